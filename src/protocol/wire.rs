//! Tokens on their way to and from JavaScript.

use compact_str::CompactString;
use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::diagnostic::Problem;
use crate::reader::is_one_token;
use crate::syntax::{CommentId, Context, Flags, Kind, Position, Site, Syntax, Token, punctuator};

/// By their number on the wire. The first three stand for all words and punctuators.
const KINDS: [Kind; 17] = {
    use Kind::*;
    [
        Ident,
        Null,
        Comma,
        Number,
        String,
        Regex,
        Template,
        TemplateText,
        Paren,
        Bracket,
        Brace,
        Jsx,
        JsxText,
        JsxString,
        Quote,
        Error,
        End,
    ]
};

const UNREADABLE: u8 = 15;
const CLOSER: u8 = 16;

#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Content {
    Text(CompactString),
    Children(Vec<WireToken>),
}

#[derive(Clone)]
pub struct WireToken {
    pub kind: u8,
    pub content: Content,
    pub flags: u8,
    pub context: i64,
    pub start: Position,
    pub end: Position,
    pub line: u32,
    pub comments: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum WireValue {
    Tokens { tokens: Vec<WireToken> },
    Rounds { depth: u32, rounds: Vec<Option<WireValue>> },
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum WireItem {
    Token {
        token: WireToken,
    },
    Group {
        group: WireToken,
        items: Vec<WireItem>,
    },
    Variable {
        variable: WireToken,
    },
    Sequence {
        sequence: Vec<WireItem>,
        flags: u8,
        mentions: Vec<WireToken>,
    },
    Repeat {
        repeat: Box<WireItem>,
        separator: Option<WireToken>,
        otherwise: Vec<WireToken>,
        tiers: Vec<Vec<(WireToken, u32)>>,
    },
    Or {
        or: Vec<Vec<WireItem>>,
        needs: Vec<Vec<WireNeed>>,
        at: WireToken,
    },
    Hole {
        hole: usize,
        at: WireToken,
    },
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum WireNeed {
    Bound(String),
    Any(Vec<Vec<WireNeed>>),
}

/// A token without its children.
pub fn encode_alone(token: Token, syntax: &Syntax) -> WireToken {
    let kind = match token.kind {
        kind if kind.is_reserved() => Kind::Null,
        kind if kind.is_punctuator() => Kind::Comma,
        kind => kind,
    };
    let (file, offset) = syntax.sources.locate(token.start);
    let has_comments = token.comments != CommentId::NONE;
    let comments = if has_comments { syntax.comment_chain(token.comments) } else { Vec::new() };
    WireToken {
        kind: KINDS.iter().position(|&other| other == kind).map_or(UNREADABLE, |index| index as u8),
        content: if kind.is_group() {
            Content::Children(Vec::new())
        } else {
            Content::Text(syntax.text(token).into())
        },
        flags: token.flags.bits(),
        context: token.context.0.into(),
        start: token.start,
        end: token.end,
        line: file.line(offset) + 1,
        comments: comments
            .iter()
            .map(|comment| syntax.sources.slice(comment.start, comment.end).to_owned())
            .collect(),
    }
}

pub fn encode(token: Token, syntax: &Syntax) -> WireToken {
    let mut wire = encode_alone(token, syntax);
    if token.kind.is_group() {
        let mut children = encode_all(syntax.children(token), syntax);
        children.extend(encode_closer(syntax.closer(token), syntax));
        wire.content = Content::Children(children);
    }
    wire
}

/// A closer only travels for the sake of its comments.
pub fn encode_closer(closer: Token, syntax: &Syntax) -> Option<WireToken> {
    (closer.comments != CommentId::NONE).then(|| encode_alone(closer, syntax))
}

pub fn encode_all(tokens: impl Iterator<Item = Token>, syntax: &Syntax) -> Vec<WireToken> {
    tokens.filter(|token| token.kind != Kind::Defined).map(|token| encode(token, syntax)).collect()
}

impl WireToken {
    /// The same as a token of a template, which is marked when it comes back.
    pub fn in_template(self) -> WireToken {
        WireToken { context: -1 - self.context, ..self }
    }

    /// A token without a position, or with one that is none of ours, gets `fallback`'s.
    pub fn site(&self, syntax: &Syntax, fallback: Site, context: Context) -> Site {
        let known = (1..syntax.sources.frontier()).contains(&self.start);
        if known {
            Site { start: self.start, end: self.end.max(self.start), context }
        } else {
            Site { context, ..fallback }
        }
    }
}

/// Checks every spelling, so that text which a macro made stays the one token it claims to be.
pub fn decode(
    wire: &[WireToken],
    syntax: &mut Syntax,
    fallback: Site,
    context: &mut dyn FnMut(i64) -> Context,
) -> Result<Vec<Token>, Problem> {
    let mut tokens = Vec::with_capacity(wire.len());
    decode_into(&mut tokens, wire, Kind::End, &mut Decoding { syntax, fallback, context })?;
    Ok(tokens)
}

struct Decoding<'a> {
    syntax: &'a mut Syntax,
    fallback: Site,
    context: &'a mut dyn FnMut(i64) -> Context,
}

fn decode_into(
    tokens: &mut Vec<Token>,
    wire: &[WireToken],
    parent: Kind,
    decoding: &mut Decoding,
) -> Result<(), Problem> {
    for each in wire {
        let site = each.site(decoding.syntax, decoding.fallback, (decoding.context)(each.context));
        let first = tokens.len();
        match (KINDS.get(each.kind as usize).copied(), &each.content) {
            (Some(kind), Content::Children(children)) if kind.is_group() => {
                let (children, comments) = match children.split_last() {
                    Some((last, others)) if last.kind == CLOSER => (others, &last.comments[..]),
                    _ => (&children[..], &[][..]),
                };
                decode_into(tokens, children, kind, decoding)?;
                let mut closer = Token::new(Kind::End, closer_of(kind, site, decoding.syntax));
                closer.comments = decode_comments(comments, closer.start, decoding.syntax);
                let list = decoding.syntax.store(&tokens[first..], closer);
                tokens.truncate(first);
                tokens.push(Token::group(kind, list, site));
            }
            (Some(kind), Content::Text(text)) if !kind.is_group() => {
                decode_leaf(tokens, kind, text, site, parent, decoding.syntax)?
            }
            _ => return Err(Problem::new(decoding.fallback, "its result is not syntax")),
        }
        let token = &mut tokens[first];
        token.flags = Flags::from_bits_truncate(each.flags) - Flags::UNOPENED;
        if !token.kind.is_group() {
            token.flags -= Flags::UNIT;
        }
        token.comments = decode_comments(&each.comments, site.start, decoding.syntax);
    }
    Ok(())
}

fn decode_leaf(
    tokens: &mut Vec<Token>,
    kind: Kind,
    text: &str,
    site: Site,
    parent: Kind,
    syntax: &mut Syntax,
) -> Result<(), Problem> {
    let refusal = |what: &str| Err(Problem::new(site, format!("`{text}` is not {what}")));
    match kind {
        Kind::Ident | Kind::Null => {
            let valid = is_one_token(Kind::Ident, text, syntax)
                || parent == Kind::Jsx
                    && is_one_token(Kind::Ident, &text.replace('-', "_"), syntax);
            if !valid {
                return refusal("a valid name");
            }
            tokens.push(syntax.word(text, site));
        }
        Kind::Comma => {
            let mut rest = text.as_bytes();
            loop {
                let Some((kind, length)) = punctuator(rest) else { return refusal("punctuation") };
                tokens.push(Token::new(kind, site));
                rest = &rest[length..];
                if rest.is_empty() {
                    break;
                }
            }
        }
        Kind::Error if syntax.sources.slice(site.start, site.end) == text => {
            tokens.push(Token::new(kind, site))
        }
        _ if !is_one_token(kind, text, syntax) => return refusal("a valid literal"),
        _ if text.is_empty() => tokens.push(Token::new(kind, site.at_end())),
        _ => tokens.push(Token::named(kind, syntax.symbols.intern(text), site)),
    }
    Ok(())
}

/// Where the closer of the group at `site` was written.
fn closer_of(kind: Kind, site: Site, syntax: &Syntax) -> Site {
    let element = if kind == Kind::Jsx { syntax.sources.slice(site.start, site.end) } else { "" };
    let closing_tag =
        element.rfind("</").filter(|_| !element.ends_with("/>") || element.ends_with("</>"));
    let start =
        closing_tag.map_or(site.end.saturating_sub(1), |offset| site.start + offset as Position);
    Site { start: start.max(site.start), ..site }
}

/// Comments that come back as they were written before `position` keep their place in the file.
#[inline]
fn decode_comments(texts: &[String], position: Position, syntax: &mut Syntax) -> CommentId {
    if texts.is_empty() {
        return CommentId::NONE;
    }
    let written = syntax.comments_before(position);
    if syntax
        .comment_chain(written)
        .into_iter()
        .map(|comment| syntax.comment_text(comment))
        .eq(texts)
    {
        return written;
    }
    texts.iter().fold(CommentId::NONE, |previous, text| decode_comment(text, previous, syntax))
}

/// Text that would end a comment early is kept inside it.
fn decode_comment(text: &str, previous: CommentId, syntax: &mut Syntax) -> CommentId {
    if let Some(inside) = text.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) {
        return syntax.add_comment_text(&format!("/*{}*/", inside.replace("*/", "* /")), previous);
    }
    let lines = text.strip_prefix("//").unwrap_or(text).split(['\n', '\r', '\u{2028}', '\u{2029}']);
    lines.fold(previous, |previous, line| syntax.add_comment_text(&format!("//{line}"), previous))
}

pub fn for_each_token(tokens: &mut [WireToken], visit: &mut impl FnMut(&mut WireToken)) {
    for token in tokens {
        visit(token);
        if let Content::Children(children) = &mut token.content {
            for_each_token(children, visit);
        }
    }
}

/// JSON that is ready to go into a message.
pub fn raw(value: &impl Serialize) -> Box<serde_json::value::RawValue> {
    serde_json::value::to_raw_value(value).expect("messages are plain data")
}

pub fn verbatim(json: String) -> Box<serde_json::value::RawValue> {
    serde_json::value::RawValue::from_string(json).expect("the core writes valid JSON")
}

/// Reads JSON of any depth: the host's own stack has already bounded it.
pub fn from_json<'a, T: Deserialize<'a>>(json: &'a str) -> serde_json::Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(json);
    deserializer.disable_recursion_limit();
    T::deserialize(&mut deserializer)
}

impl Serialize for WireToken {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_seq(None)?;
        fields.serialize_element(&self.kind)?;
        fields.serialize_element(&self.content)?;
        fields.serialize_element(&self.flags)?;
        fields.serialize_element(&self.context)?;
        for number in [self.start, self.end, self.line] {
            fields.serialize_element(&number)?;
        }
        if !self.comments.is_empty() {
            fields.serialize_element(&self.comments)?;
        }
        fields.end()
    }
}

impl<'de> Deserialize<'de> for WireToken {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct TokenFields(
            u8,
            Content,
            u8,
            i64,
            Position,
            Position,
            de::IgnoredAny,
            #[serde(default)] Option<Vec<String>>,
        );

        let TokenFields(kind, content, flags, context, start, end, _, comments) =
            TokenFields::deserialize(deserializer)?;
        Ok(WireToken {
            kind,
            content,
            flags,
            context,
            start,
            end,
            line: 0,
            comments: comments.unwrap_or_default(),
        })
    }
}

impl<'de> Deserialize<'de> for Content {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = Content;

            fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str("a spelling or a list of tokens")
            }

            fn visit_str<E>(self, text: &str) -> Result<Content, E> {
                Ok(Content::Text(text.into()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, children: A) -> Result<Content, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(children))
                    .map(Content::Children)
            }
        }

        deserializer.deserialize_any(Either)
    }
}
