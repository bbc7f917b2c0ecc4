//! The calls of case macros as 32-bit words, which cost a fraction of what their JSON does.
//!
//! js/protocol/packed.js is the other half, and gives the layout.

use compact_str::CompactString;
use smallvec::SmallVec;
use sweet_rs::protocol::wire::{Content, WireToken, WireValue};
use sweet_rs::protocol::{Answer, AnswerValue, Call, Incoming, Input, Query, Reply, Request};

/// How many words a message may have. A longer one goes as JSON.
pub const CAPACITY: usize = 1 << 18;

const CASE: i32 = 0;
const CONDITION: i32 = 1;
const TEXT: i32 = 2;
const TREE: i32 = 3;
const EXPAND: i32 = 4;
const STORE: i32 = 5;
const LIFT: i32 = 6;
const READ: i32 = 7;
const ANSWER: i32 = 8;
const NONE: i32 = -1;
const TOKENS: i32 = 0;

/// Gives nothing for a request that has no packed form.
pub fn pack(request: &Request, mut words: Vec<i32>) -> Option<Vec<i32>> {
    let Request::Run { input, call: Call { procedure, define: None, file } } = request else {
        return None;
    };
    let (kind, bindings) = match input {
        Input::Case { bindings } => (CASE, bindings),
        Input::Condition { bindings } => (CONDITION, bindings),
        _ => return None,
    };
    words.clear();
    words.extend([kind, *procedure as i32]);
    match file {
        Some(file) => push_text(&mut words, file),
        None => words.push(NONE),
    }
    words.push(bindings.len() as i32);
    for (name, value) in bindings {
        push_text(&mut words, name);
        push_value(&mut words, value.as_ref());
    }
    (words.len() <= CAPACITY).then_some(words)
}

/// Likewise for an answer.
pub fn pack_answer(answer: &Answer, mut words: Vec<i32>) -> Option<Vec<i32>> {
    let Ok(AnswerValue::Tokens(tokens)) = answer else { return None };
    words.clear();
    words.extend([ANSWER, tokens.len() as i32]);
    tokens.iter().for_each(|token| push_token(&mut words, token));
    (words.len() <= CAPACITY).then_some(words)
}

fn push_text(words: &mut Vec<i32>, text: &str) {
    let start = words.len();
    words.push(0);
    words.extend(text.encode_utf16().map(i32::from));
    words[start] = (words.len() - start - 1) as i32;
}

fn push_value(words: &mut Vec<i32>, value: Option<&WireValue>) {
    match value {
        None => words.push(NONE),
        Some(WireValue::Tokens { tokens }) => {
            words.extend([TOKENS, tokens.len() as i32]);
            tokens.iter().for_each(|token| push_token(words, token));
        }
        Some(WireValue::Rounds { depth, rounds }) => {
            words.extend([*depth as i32, rounds.len() as i32]);
            rounds.iter().for_each(|round| push_value(words, round.as_ref()));
        }
    }
}

fn push_token(words: &mut Vec<i32>, token: &WireToken) {
    words.push(token.kind.into());
    match &token.content {
        Content::Text(text) => push_text(words, text),
        Content::Children(children) => {
            words.push(!(children.len() as i32));
            children.iter().for_each(|child| push_token(words, child));
        }
    }
    let WireToken { flags, context, start, end, line, .. } = *token;
    words.extend([
        flags.into(),
        context as i32,
        start as i32,
        end as i32,
        line as i32,
        token.comments.len() as i32,
    ]);
    token.comments.iter().for_each(|comment| push_text(words, comment));
}

pub fn unpack(words: &[i32]) -> Incoming {
    let unreadable = || Incoming::Reply(Reply::failure("its result is not syntax"));
    Words(words).message().unwrap_or_else(unreadable)
}

/// Those that are left to read.
struct Words<'a>(&'a [i32]);

impl Words<'_> {
    fn take<const N: usize>(&mut self) -> Option<[i32; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn message(&mut self) -> Option<Incoming> {
        let (cursor, files) = (None, Vec::new());
        Some(match self.take()? {
            [CASE, count] => {
                Incoming::Reply(Reply::Tokens { tokens: self.tokens(count)?, cursor, files })
            }
            [CONDITION, holds] => {
                Incoming::Reply(Reply::Value { value: (holds != 0).into(), files })
            }
            [TEXT, count] => Incoming::Query(Query::Text { tokens: self.tokens(count)? }),
            [TREE, count] => Incoming::Query(Query::Tree { tokens: self.tokens(count)? }),
            [EXPAND, count] => Incoming::Query(Query::Expand { tokens: self.tokens(count)? }),
            [STORE, count] => Incoming::Query(Query::Store { tokens: self.tokens(count)? }),
            [LIFT, count] => {
                let (tokens, [length]) = (self.tokens(count)?, self.take()?);
                let key = if length == NONE { None } else { Some(self.text(length)?.into()) };
                Incoming::Query(Query::Lift { tokens, key })
            }
            [READ, length] => Incoming::Query(Query::Read { text: self.text(length)?.into() }),
            _ => return None,
        })
    }

    fn tokens(&mut self, count: i32) -> Option<Vec<WireToken>> {
        let mut tokens = Vec::with_capacity(self.0.len().min(count as usize));
        for _ in 0..count {
            let [kind, size] = self.take()?;
            let content = if size < 0 {
                Content::Children(self.tokens(!size)?)
            } else {
                Content::Text(self.text(size)?)
            };
            let [flags, context, start, end, comments] = self.take()?;
            let comments = self.comments(comments)?;
            let (kind, flags, context) = (kind as u8, flags as u8, context.into());
            tokens.push(WireToken {
                kind,
                content,
                flags,
                context,
                start: start as u32,
                end: end as u32,
                line: 0,
                comments,
            });
        }
        Some(tokens)
    }

    fn comments(&mut self, count: i32) -> Option<Vec<String>> {
        let mut comments = Vec::new();
        for _ in 0..count {
            let [length] = self.take()?;
            comments.push(self.text(length)?.into());
        }
        Some(comments)
    }

    fn text(&mut self, length: i32) -> Option<CompactString> {
        let units = self.0.split_off(..length as usize)?;
        if units.iter().all(|unit| (0..0x80).contains(unit)) {
            let bytes: SmallVec<[u8; 32]> = units.iter().map(|&unit| unit as u8).collect();
            return CompactString::from_utf8(bytes).ok();
        }
        char::decode_utf16(units.iter().map(|&unit| unit as u16)).collect::<Result<_, _>>().ok()
    }
}
