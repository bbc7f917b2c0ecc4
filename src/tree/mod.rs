//! What expansion leaves: SWC's nodes, and the tables that say where they came from.
//!
//! The tree says what the source says, with two additions: the parentheses and braces that keep a
//! macro's result in one piece. Those have no span.

pub mod build;
pub mod precedence;
mod span;
mod uses;

use rustc_hash::FxHashMap;

use crate::hygiene::rename::Occurrences;
use crate::syntax::{CommentId, Cursor};

pub use span::{phase, span_of, text_span, token_index};
pub use uses::{Capture, Details, UseKind, UseRecord, Uses};

/// What the parser notes beside the tree. A node's span counts in `tokens`.
pub struct Output {
    /// Every token of the program in order, closers too. The first is a dummy.
    pub tokens: Vec<Cursor>,
    pub comments: Vec<(u32, CommentId)>,
    pub occurrences: Occurrences,
    /// The names from templates that are assigned to.
    pub assigned: Vec<u32>,
    /// What could not be read, with the reason.
    pub broken: Vec<(u32, String)>,
    /// Keywords that the printer cannot print, by the start of their node and what it prints
    /// instead.
    pub respelled: FxHashMap<(u32, &'static str), &'static str>,

    /// Whether the tree has something that the printer would drop.
    pub needs_mending: bool,
}

impl Default for Output {
    fn default() -> Output {
        let (comments, occurrences, assigned, broken, respelled) = Default::default();
        Output {
            tokens: vec![Cursor(0)],
            comments,
            occurrences,
            assigned,
            broken,
            respelled,
            needs_mending: false,
        }
    }
}
