//! What expansion leaves: SWC's nodes, and the tables that say where they came from.
//!
//! The tree says what the source says, with two additions: the parentheses and braces that keep a
//! macro's result in one piece. Those have no span.

pub mod build;
pub mod comparisons;
mod cuts;
pub mod precedence;
mod rearrange;
mod span;
mod unopened;
mod uses;

use std::ops::Index;

use swc_atoms::Atom;

use crate::hygiene::rename::Occurrences;
use crate::syntax::{CommentId, Cursor, OutputIndex, Symbol};

pub use cuts::{CutId, Cuts, Stretch};
pub use rearrange::{Rearrangement, insert_runs};
pub use span::{TokenRun, Unplace, phase, span_of, text_span, token_index};
pub use unopened::each_mention;
pub use uses::{Capture, CapturedPiece, Details, UseKind, UseRecord, Uses};

/// What the parser notes beside the tree. A node's span counts in `tokens`.
#[derive(Default)]
pub struct Output {
    pub tokens: OutputTokens,
    pub comments: Vec<(OutputIndex, CommentId)>,
    pub occurrences: Occurrences,
    /// The names from templates that are assigned to.
    pub assigned: Vec<OutputIndex>,
    pub broken: Vec<Broken>,
    /// The openers of the units that stand for no more than what they hold. Where that needs
    /// brackets, the tree has some.
    pub bare_units: Vec<OutputIndex>,
    /// New names, in order.
    pub renamed: Vec<(OutputIndex, Symbol)>,
    pub edits: Vec<(OutputIndex, Edit)>,
    /// Whether the tree lacks types that the tokens of templates have.
    pub has_lost_types: bool,
    /// The keyword of each `do` expression that is still to be lowered.
    pub do_expressions: Vec<OutputIndex>,
    /// The imports and constants that macros have added at the top.
    pub lifted: Vec<TokenRun>,
    /// Whether nodes have been moved, so that the tokens may go back in the file.
    pub is_rearranged: bool,
}

/// A statement or member that could not be read.
pub struct Broken {
    pub first: OutputIndex,
    pub last: OutputIndex,
    pub reason: String,
}

/// What a pass has changed in the tree, said of a token for the sake of the layout that copies
/// them.
pub enum Edit {
    Before(String),
    After(String),
    Respell(Atom),
    /// The node that has this token is no longer what its tokens say.
    Reprint,
}

/// Every token of the program in order, closers too. A dummy stands at [`OutputIndex::NOWHERE`].
pub struct OutputTokens(Vec<Cursor>);

impl Default for OutputTokens {
    fn default() -> OutputTokens {
        OutputTokens(vec![Cursor(0)])
    }
}

impl OutputTokens {
    /// The index that the next token will have.
    #[inline]
    pub fn end(&self) -> OutputIndex {
        OutputIndex(self.0.len() as u32)
    }

    #[inline]
    pub fn get(&self, at: OutputIndex) -> Option<Cursor> {
        self.0.get(at.index()).copied()
    }

    #[inline]
    pub fn since(&self, at: OutputIndex) -> &[Cursor] {
        self.0.get(at.index()..).unwrap_or_default()
    }

    #[inline]
    pub fn push(&mut self, cursor: Cursor) {
        self.0.push(cursor);
    }

    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    #[inline]
    pub fn truncate(&mut self, end: OutputIndex) {
        self.0.truncate(end.index());
    }
}

impl Index<OutputIndex> for OutputTokens {
    type Output = Cursor;

    #[inline]
    fn index(&self, at: OutputIndex) -> &Cursor {
        &self.0[at.index()]
    }
}
