//! Spans, which count the tokens of the output and not the bytes of a file.
//!
//! A template's tokens appear many times and come from many files, and each copy needs its own
//! comments and mapping. A token has four positions.

use swc_common::{BytePos, DUMMY_SP, Span};
use swc_ecma_visit::VisitMut;

use crate::syntax::OutputIndex;

/// What a position says of its token.
pub mod phase {
    pub const START: u32 = 0;
    /// The printer asks for `hi - 1` when it is about to print a closer.
    pub const CLOSER: u32 = 1;
    pub const END: u32 = 2;
    /// The start of literal text, where no comment can go.
    pub const TEXT: u32 = 3;
}

#[inline]
pub fn span_of(OutputIndex(first): OutputIndex, OutputIndex(last): OutputIndex) -> Span {
    Span { lo: BytePos(first << 2 | phase::START), hi: BytePos(last.max(first) << 2 | phase::END) }
}

pub fn text_span(span: Span) -> Span {
    let position = BytePos(span.lo.0 | phase::TEXT);
    Span { lo: position, hi: position }
}

#[inline]
pub fn token_index(position: BytePos) -> OutputIndex {
    OutputIndex(position.0 >> 2)
}

/// Makes a node one that nobody wrote.
pub struct Unplace;

impl VisitMut for Unplace {
    fn visit_mut_span(&mut self, span: &mut Span) {
        *span = DUMMY_SP;
    }
}

/// Tokens of the output, from the first to the last. Empty if those are the wrong way round.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TokenRun {
    pub first: OutputIndex,
    pub last: OutputIndex,
}

impl TokenRun {
    /// Nothing for a node that nobody wrote.
    pub fn of(span: Span) -> Option<TokenRun> {
        let run = TokenRun { first: token_index(span.lo), last: token_index(span.hi) };
        (run.first != OutputIndex::NOWHERE).then_some(run)
    }

    pub fn through(self, other: TokenRun) -> TokenRun {
        TokenRun { first: self.first, last: other.last }
    }

    pub fn span(self) -> Span {
        span_of(self.first, self.last)
    }
}
