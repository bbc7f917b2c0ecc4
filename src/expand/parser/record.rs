//! The tokens that the first pass has gone by, which infix macros look back over.

use crate::syntax::Token;

/// A place between two tokens of a [`Record`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct RecordIndex(pub u32);

impl RecordIndex {
    pub(super) fn next(self) -> RecordIndex {
        RecordIndex(self.0 + 1)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A finished piece of an expression.
#[derive(Clone, Copy)]
struct Term {
    start: RecordIndex,
    end: RecordIndex,
    /// The start of the longest expression that ends where this term does.
    expression: RecordIndex,
}

/// The expanded tokens so far. Fragments that a pattern asks for are recorded on top.
#[derive(Default)]
pub struct Record {
    tokens: Vec<Token>,
    /// In order, and none inside another.
    terms: Vec<Term>,
    /// How far back an infix macro may look.
    pub(super) floor: RecordIndex,
    /// Where the expression being read starts.
    pub(super) expression: RecordIndex,
}

impl Record {
    #[inline]
    pub fn end(&self) -> RecordIndex {
        RecordIndex(self.tokens.len() as u32)
    }

    #[inline]
    pub fn floor(&self) -> RecordIndex {
        self.floor
    }

    #[inline]
    pub fn since(&self, start: RecordIndex) -> &[Token] {
        &self.tokens[start.index()..]
    }

    #[inline]
    pub fn between(&self, start: RecordIndex, end: RecordIndex) -> &[Token] {
        &self.tokens[start.index()..end.index()]
    }

    /// Whether `index` lies inside a finished term.
    pub fn splits_term(&self, index: RecordIndex) -> bool {
        let after = self.terms.partition_point(|term| term.end <= index);
        self.terms.get(after).is_some_and(|term| term.start < index)
    }

    /// The start of the longest expression that ends at `end`.
    pub fn expression_before(&self, end: RecordIndex) -> Option<RecordIndex> {
        let term = self.terms.get(self.terms.partition_point(|term| term.end < end))?;
        (term.end == end).then_some(term.expression.min(term.start).max(self.floor))
    }

    /// Those of the list or fragment being read.
    #[inline]
    pub(super) fn own(&self) -> &[Token] {
        self.since(self.floor)
    }

    #[inline]
    pub(super) fn last(&self) -> Option<&Token> {
        self.tokens.last()
    }

    #[inline]
    pub(super) fn push(&mut self, token: Token) {
        self.tokens.push(token);
    }

    #[inline]
    pub(super) fn truncate(&mut self, end: RecordIndex) {
        self.tokens.truncate(end.index());
        while self.terms.pop_if(|term| term.end > end).is_some() {}
    }

    #[inline]
    pub(super) fn finish_term(&mut self, start: RecordIndex) {
        while self.terms.pop_if(|term| term.start >= start).is_some() {}
        self.terms.push(Term { start, end: self.end(), expression: self.expression });
    }
}
