//! Macros: defining them, finding their uses, and giving the results back to the enforester.
//!
//! A definition is only tokens until something needs more. Then `clause` splits it into rules,
//! `pattern` and `template` compile each, and `matcher` and `transcribe` run them. What is written
//! in JavaScript becomes a `procedure`, which the host runs.

mod define;
mod expand;
mod failure;
mod matcher;

mod position;
mod procedure;
mod query;
mod quotation;
mod rule;
mod shadow;

pub mod trace;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::definition::ProcedureId;
use crate::hygiene::DefinitionId;
use crate::limits;
use crate::syntax::{Cursor, Symbol, Token};

pub use position::Slot;

#[derive(Clone, Copy)]
pub struct Use {
    pub definition: DefinitionId,
    /// One token, even if the name is written as several.
    pub name: Token,
    pub at: Cursor,
    pub after: Cursor,
}

#[derive(Default)]
pub struct Macros {
    /// How many tokens the compile may come to hold.
    pub token_budget: usize,
    /// How often a variable has taken over the name of a macro in the same scope.
    pub shadows: u32,
    /// Set while somebody wants the program as tokens: what became of each list.
    pub replaced: Option<FxHashMap<Cursor, Cursor>>,
    pub trace: trace::Trace,

    /// The procedures that the host knows, with the variables that their templates name.
    described: FxHashMap<ProcedureId, Rc<FxHashSet<Symbol>>>,
    quoting: Option<quotation::Quoting>,
    /// The definitions whose code is being read, innermost last.
    compiling: Vec<DefinitionId>,
    matching: matcher::Shared,
}

impl Macros {
    pub fn new(source_tokens: usize) -> Macros {
        Macros {
            token_budget: limits::ADDED_TOKENS
                + (limits::ADDED_TOKENS / 1_000_000).saturating_mul(source_tokens),
            ..Macros::default()
        }
    }
}
