//! Token trees and the text they came from.
//!
//! All tokens of a compile live in one vector that only grows. A list of siblings is a run of it
//! that ends in `End`, and a group is a single token that points at the list of its children, so
//! copying a group copies one token. A list may also end in `Jump`, which goes on in another list:
//! that is how a macro's result is put in front of what follows the use. A place in the input is
//! therefore one number, and backtracking resets it.

pub mod binding;
pub mod comment;
mod dialect;
mod kind;
pub mod literal;
mod print;
mod punctuator;
mod source;
mod spacing;
mod symbol;
mod token;

use std::ops::Index;

pub use comment::Comment;
pub use dialect::{Dialect, SourceType, extension};
pub use kind::Kind;
pub use print::Printer;
pub use punctuator::punctuator;
pub use source::{FIRST_POSITION, File, Position, Sources};
pub use symbol::{Symbol, Symbols};
pub use token::{CommentId, Context, Cursor, Flags, OutputIndex, Range, Site, Token};

#[derive(Default)]
pub struct Syntax {
    pub sources: Sources,
    pub symbols: Symbols,
    pub tokens: Vec<Token>,
    pub comments: Vec<Comment>,
    /// How many of them the reader found in the first file.
    pub comments_of_first: usize,
}

impl Index<Cursor> for Syntax {
    type Output = Token;

    #[inline]
    fn index(&self, cursor: Cursor) -> &Token {
        &self.tokens[cursor.index()]
    }
}

impl Syntax {
    /// Where the next list will start.
    pub fn frontier(&self) -> Cursor {
        Cursor(self.tokens.len() as u32)
    }

    /// Stores `tokens` and then `last`, which is an `End` or a `Jump`.
    #[inline]
    pub fn store(&mut self, tokens: &[Token], last: Token) -> Cursor {
        let start = self.frontier();
        self.tokens.extend_from_slice(tokens);
        self.tokens.push(last);
        start
    }

    /// Stores `tokens` as a list of their own.
    pub fn list(&mut self, tokens: &[Token]) -> Cursor {
        let end = tokens.last().map_or(Site::default(), |last| last.site().at_end());
        self.store(tokens, Token::new(Kind::End, end))
    }

    /// A group that stands for one matched expression, type or statement.
    pub fn unit(&mut self, kind: Kind, tokens: &[Token]) -> Token {
        let first = tokens.first().copied().unwrap_or_default();
        let mut unit = Token::group(kind, self.list(tokens), Site::around(tokens.iter().copied()));
        unit.flags = (first.flags & Flags::LAYOUT) | Flags::UNIT;
        unit
    }

    #[inline]
    pub fn land(&self, mut cursor: Cursor) -> Cursor {
        while self[cursor].kind == Kind::Jump {
            cursor = self[cursor].children();
        }
        cursor
    }

    /// The next sibling. The end of a list is its own successor.
    #[inline]
    pub fn after(&self, cursor: Cursor) -> Cursor {
        if self[cursor].kind == Kind::End { cursor } else { self.land(cursor.next()) }
    }

    /// The first place from `cursor` on that was stored before `frontier`: what follows when the
    /// results that macros have given since are passed over.
    pub fn past_results(&self, mut cursor: Cursor, frontier: Cursor) -> Cursor {
        while cursor >= frontier && self[cursor].kind != Kind::End {
            cursor = self.after(cursor);
        }
        cursor
    }

    /// The tokens from `cursor` to the end of its list.
    pub fn from(&self, cursor: Cursor) -> impl Iterator<Item = Token> + Clone + '_ {
        self.between(Range { start: cursor, end: Cursor::NOWHERE })
    }

    /// The places of those tokens.
    pub fn cursors(&self, start: Cursor) -> impl Iterator<Item = Cursor> + '_ {
        std::iter::successors(Some(self.land(start)), |&at| Some(self.after(at)))
            .take_while(|&at| self[at].kind != Kind::End)
    }

    pub fn between(&self, range: Range) -> impl Iterator<Item = Token> + Clone + '_ {
        let mut cursor = self.land(range.start);
        std::iter::from_fn(move || {
            let token = self[cursor];
            if cursor == range.end || token.kind == Kind::End {
                return None;
            }
            cursor = self.land(cursor.next());
            Some(token)
        })
    }

    /// Adds the tokens from `cursor` to the end of its list, a run between jumps at a time.
    #[inline]
    pub fn copy_rest(&self, mut cursor: Cursor, out: &mut Vec<Token>) {
        while self[cursor].kind != Kind::End {
            let run = &self.tokens[cursor.index()..];
            let length = run
                .iter()
                .take_while(|token| !matches!(token.kind, Kind::End | Kind::Jump))
                .count();
            out.extend_from_slice(&run[..length]);
            cursor = self.land(Cursor(cursor.0 + length as u32));
        }
    }

    pub fn children(&self, group: Token) -> impl Iterator<Item = Token> + Clone + '_ {
        self.from(group.children())
    }

    pub fn only_child(&self, group: Token) -> Option<Token> {
        let mut children = self.children(group);
        children.next().filter(|_| children.next().is_none())
    }

    pub fn end_of(&self, mut cursor: Cursor) -> Cursor {
        cursor = self.land(cursor);
        while self[cursor].kind != Kind::End {
            cursor = self.land(cursor.next());
        }
        cursor
    }

    /// The closer of a group.
    pub fn closer(&self, group: Token) -> Token {
        self[self.end_of(group.children())]
    }

    /// A list with its end, so that there is always a token to look at and to blame.
    pub fn with_end(&self, list: Cursor) -> Vec<Token> {
        self.from(list).chain([self[self.end_of(list)]]).collect()
    }

    /// Whether a token is spelled like a pattern variable.
    pub fn is_variable(&self, token: Token) -> bool {
        token.kind == Kind::Ident
            && token.symbol() != Symbol::DOLLAR
            && self.text(token).starts_with('$')
    }

    /// Visits every token under `list`, in no particular order, until `found` says so.
    pub fn any_within(&self, list: Cursor, mut found: impl FnMut(Token) -> bool) -> bool {
        let mut pending = vec![list];
        while let Some(list) = pending.pop() {
            for token in self.from(list) {
                if found(token) {
                    return true;
                }
                if token.kind.is_group() {
                    pending.push(token.children());
                }
            }
        }
        false
    }

    /// The spelling of a token, or of a group's opener.
    pub fn text(&self, token: Token) -> &str {
        match token.symbol() {
            _ if token.kind.is_group() => token.kind.delimiters().0,
            Symbol::NONE if token.kind.is_spelled_in_source() => {
                self.sources.slice(token.start, token.end)
            }
            symbol => &self.symbols[symbol],
        }
    }

    pub fn word(&mut self, text: &str, site: Site) -> Token {
        let symbol = self.symbols.intern(text);
        Token::named(symbol.kind(), symbol, site)
    }

    /// Whether two trees are spelled alike.
    pub fn same(&self, a: Token, b: Token) -> bool {
        if a.kind.is_group() || b.kind.is_group() {
            return a.kind == b.kind
                && (a.value == b.value || self.same_lists(self.children(a), self.children(b)));
        }
        if a.kind.is_spelled_in_source() || b.kind.is_spelled_in_source() {
            return literal::same_value(a.kind, self.text(a), b.kind, self.text(b));
        }
        a.symbol() == b.symbol()
    }

    pub fn same_lists(
        &self,
        mut a: impl Iterator<Item = Token>,
        mut b: impl Iterator<Item = Token>,
    ) -> bool {
        a.all(|a| b.next().is_some_and(|b| self.same(a, b))) && b.next().is_none()
    }
}
