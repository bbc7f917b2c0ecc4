//! Text to token trees, with no help from the parser.
//!
//! Whether `/` starts a regular expression and `<` an element is decided in `operand`, from the
//! trees already read. Reading never fails: what cannot be read becomes an `Error` token with a
//! problem beside it, and `repair` guesses where unbalanced delimiters end. So delimiters always
//! balance, and no later stage checks again.

mod characters;
mod jsx;
mod literals;
mod operand;

mod readtable;
mod repair;
mod template;
pub mod tree;
mod trivia;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Problem;
use crate::limits;
use crate::syntax::{
    CommentId, Context, Cursor, Dialect, FIRST_POSITION, File, Flags, Kind, Position, Site,
    SourceType, Syntax, Token, punctuator,
};

pub use literals::is_one_token;

pub use readtable::{Readtable, Text};
pub use trivia::{has_directive, trivia_length};

#[derive(Clone, Copy, Default)]
pub struct ReadOptions<'a> {
    pub dialect: Dialect,
    pub source_type: Option<SourceType>,
    pub readtable: Option<&'a dyn Readtable>,
}

pub struct Read {
    pub list: Cursor,
    pub hashbang: Option<Site>,
    pub problems: Vec<Problem>,
    /// For each `<` that looked like the start of an element, why it is none.
    pub broken_elements: FxHashMap<Position, Problem>,
}

pub fn read(file: Arc<File>, settings: ReadOptions, syntax: &mut Syntax) -> Read {
    let base = syntax.sources.add(file.clone());
    // No more, since a build may have thousands of jobs waiting, and huge pages make all room real.
    syntax.tokens.reserve(file.text.len() / 4 + 256);
    let mut reader = Reader::new(&file, base, settings, syntax);
    reader.pending.reserve(256);
    reader.frames.reserve(32);
    let hashbang = reader.hashbang();
    let start = reader.bookmark();
    let list = reader.children(Kind::End, reader.at).unwrap_or_else(|Unbalanced| {
        reader.restore(start);
        reader.repairing = true;
        reader.children(Kind::End, reader.at).expect("repair closes every group")
    });
    if base == FIRST_POSITION {
        reader.syntax.comments_of_first = reader.syntax.comments.len();
    }
    Read { list, hashbang, problems: reader.problems, broken_elements: reader.broken_elements }
}

/// A delimiter has no partner. Never happens while repairing.
#[derive(Debug)]
struct Unbalanced;

/// A list that is being read.
#[derive(Clone, Copy)]
struct OpenList {
    /// Of the group. `End` stands for the file.
    kind: Kind,
    opener: usize,
    /// Where its tokens start in `Reader::pending`.
    first: usize,
    shape: Option<repair::Shape>,
}

#[derive(Clone, Copy)]
struct Bookmark {
    at: usize,
    flags: Flags,
    comments: CommentId,
    lengths: [usize; 5],
}

struct Reader<'a> {
    file: &'a File,
    text: &'a str,
    /// The position of the first byte.
    base: Position,
    at: usize,
    settings: ReadOptions<'a>,
    syntax: &'a mut Syntax,
    /// The tokens of all open lists, outermost first.
    pending: Vec<Token>,
    frames: Vec<OpenList>,
    /// What stands between the last token and the next.
    flags: Flags,
    comments: CommentId,
    problems: Vec<Problem>,
    broken_elements: FxHashMap<Position, Problem>,
    repairing: bool,
    /// Openers of groups that did not balance.
    suspects: FxHashSet<usize>,
    /// How many more lines repair may look ahead in all. Each suspect may look to the end of the
    /// file.
    lines_to_scan: usize,
    /// How many syntax templates of sweet.js 3 are open.
    quotes: u32,
    /// Nothing more is reported, since the rest of the text has been given up.
    abandoned: bool,
}

impl<'a> Reader<'a> {
    fn new(
        file: &'a File,
        base: Position,
        settings: ReadOptions<'a>,
        syntax: &'a mut Syntax,
    ) -> Self {
        Reader {
            file,
            text: &file.text,
            base,
            at: 0,
            settings,
            syntax,
            pending: Vec::new(),
            frames: Vec::new(),
            flags: Flags::empty(),
            comments: CommentId::NONE,
            problems: Vec::new(),
            broken_elements: FxHashMap::default(),
            repairing: false,
            suspects: FxHashSet::default(),
            lines_to_scan: 100_000 + file.text.len(),
            quotes: 0,
            abandoned: false,
        }
    }

    #[inline]
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn at_end(&self) -> bool {
        self.at >= self.text.len()
    }

    #[inline]
    fn site(&self, start: usize, end: usize) -> Site {
        Site {
            start: self.base + start as u32,
            end: self.base + end as u32,
            context: Context::ROOT,
        }
    }

    fn bookmark(&self) -> Bookmark {
        let lengths = [
            self.pending.len(),
            self.frames.len(),
            self.problems.len(),
            self.syntax.tokens.len(),
            self.syntax.comments.len(),
        ];
        Bookmark { at: self.at, flags: self.flags, comments: self.comments, lengths }
    }

    fn restore(&mut self, bookmark: Bookmark) {
        let Bookmark {
            at,
            flags,
            comments,
            lengths: [pending, frames, problems, tokens, all_comments],
        } = bookmark;
        (self.at, self.flags, self.comments, self.abandoned) = (at, flags, comments, false);
        self.pending.truncate(pending);
        self.frames.truncate(frames);
        self.problems.truncate(problems);
        self.syntax.tokens.truncate(tokens);
        self.syntax.comments.truncate(all_comments);
    }

    /// Gives `token` what stands before it.
    #[inline]
    fn led(&mut self, mut token: Token) -> Token {
        token.flags |= std::mem::take(&mut self.flags);
        token.comments = std::mem::take(&mut self.comments);
        token
    }

    /// Adds the token that was read from `start`.
    #[inline]
    fn push(&mut self, kind: Kind, start: usize) {
        let token = self.led(Token::new(kind, self.site(start, self.at)));
        self.pending.push(token);
    }

    #[inline]
    fn push_byte(&mut self, kind: Kind) {
        self.at += 1;
        self.push(kind, self.at - 1);
    }

    /// One problem a line: the others are nearly always its echoes.
    #[cold]
    fn report(&mut self, problem: Problem) {
        let line = |problem: &Problem| self.file.line(problem.site.start.saturating_sub(self.base));
        let echo = self.problems.last().is_some_and(|last| line(last) == line(&problem));
        if !echo && !self.abandoned && self.problems.len() <= limits::DIAGNOSTICS {
            self.problems.push(problem);
        }
    }

    /// Gives up on the text from `start` to here.
    #[cold]
    fn push_error(&mut self, start: usize, message: impl Into<String>) {
        self.report(Problem::new(self.site(start, self.at), message));
        self.push(Kind::Error, start);
    }

    #[cold]
    fn abandon(&mut self, problem: Problem) {
        self.problems.push(problem);
        let start = std::mem::replace(&mut self.at, self.text.len());
        self.push(Kind::Error, start);
        self.abandoned = true;
    }

    fn open(&mut self, kind: Kind, opener: usize) {
        let shape = (self.repairing && kind != Kind::End).then(|| self.shape(kind, opener));
        self.frames.push(OpenList { kind, opener, first: self.pending.len(), shape });
        if self.frames.len() > limits::NESTING as usize + 1 {
            let message = format!("this is nested more than {} levels deep", limits::NESTING);
            self.abandon(Problem::new(self.site(opener, opener + 1), message));
        }
    }

    /// Stores the innermost list.
    #[inline]
    fn close(&mut self, closer: Token) -> Cursor {
        let first = self.frames.pop().map_or(0, |frame| frame.first);
        let list = self.syntax.store(&self.pending[first..], closer);
        self.pending.truncate(first);
        list
    }

    /// Reads a list up to and including its closer.
    fn children(&mut self, kind: Kind, opener: usize) -> Result<Cursor, Unbalanced> {
        self.open(kind, opener);
        loop {
            self.skip_trivia();
            if self.repairing
                && let Some(list) = self.repair()
            {
                return Ok(list);
            }
            let closes = match self.byte(0) {
                b')' => Kind::Paren,
                b']' => Kind::Bracket,
                b'}' => Kind::Brace,
                b'`' | b'\\' if kind == Kind::Quote && self.at_quote_end() => Kind::Quote,
                0 if self.at_end() => Kind::End,
                _ => {
                    self.tree()?;
                    continue;
                }
            };
            if closes != kind {
                return self.unbalanced();
            }
            let start = self.at;
            self.at += if closes == Kind::End { 0 } else { 1 + usize::from(self.byte(0) == b'\\') };
            let closer = self.led(Token::new(Kind::End, self.site(start, self.at)));
            return Ok(self.close(closer));
        }
    }

    #[inline(always)]
    fn tree(&mut self) -> Result<(), Unbalanced> {
        match self.byte(0) {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' => self.word(),
            b'(' => return self.group(Kind::Paren, 1),
            b'[' => return self.group(Kind::Bracket, 1),
            b'{' => return self.group(Kind::Brace, 1),
            b'0'..=b'9' => self.number(),
            b'.' if self.byte(1).is_ascii_digit() => self.number(),
            b'"' | b'\'' => self.string(),
            b'`' => return self.template(),
            b'\\' if self.quotes > 0 && matches!(self.byte(1), b'`' | b'$') => {
                return self.escaped_in_quote();
            }
            b'\\' | 0x80.. => self.unusual_word(),
            _ if self.settings.readtable.is_some() && self.readtable_entry() => {}
            b',' => self.push_byte(Kind::Comma),
            b';' => self.push_byte(Kind::Semicolon),
            _ => return self.punctuation(),
        }
        Ok(())
    }

    #[inline]
    fn punctuation(&mut self) -> Result<(), Unbalanced> {
        match self.byte(0) {
            b'/' if self.operand_may_start() && self.regex() => {}
            b'<' if self.settings.dialect.has_jsx() && self.element() => {}
            b'#' if self.byte(1) == b'`' || self.quotes > 0 && self.rest().starts_with("#\\`") => {
                return self.quote();
            }
            b'<' | b'=' | b'>' | b'|'
                if self.flags.contains(Flags::NEWLINE) | (self.at == 0)
                    && self.conflict_marker() => {}
            _ => match punctuator(&self.text.as_bytes()[self.at..]) {
                Some((kind, length)) => {
                    self.at += length;
                    self.push(kind, self.at - length);
                }
                None => self.stray_character(),
            },
        }
        Ok(())
    }

    /// Reads a group whose opener is `width` bytes long.
    #[inline]
    fn group(&mut self, kind: Kind, width: usize) -> Result<(), Unbalanced> {
        if self.repairing && self.read_if_sound(|reader| reader.group(kind, width)) {
            return Ok(());
        }
        let start = self.at;
        let mut token = self.led(Token::new(kind, self.site(start, start)));
        self.at += width;
        token.value = self.children(kind, start)?.0;
        token.end = self.syntax.tokens.last().map_or(token.start, |closer| closer.end);
        self.pending.push(token);
        Ok(())
    }
}
