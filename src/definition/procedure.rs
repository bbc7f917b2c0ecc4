//! Compile-time code, expanded and printed for the host to run.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::template::Notation;
use crate::hygiene::{DefinitionId, ScopeId};
use crate::syntax::{Cursor, Position, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ProcedureId(pub u32);

#[derive(Clone)]
pub struct Procedure {
    /// The tokens that it was made from, and the scope that they stand in.
    pub source: Cursor,
    pub scope: ScopeId,
    pub code: Arc<str>,
    /// Whether the code is the body of an async function.
    pub awaits: bool,
    /// For each line of the code, where it was written.
    pub lines: Vec<Position>,
    pub templates: Vec<(Cursor, Notation)>,
    /// The names imported for syntax that it uses.
    pub imports: Vec<(Symbol, DefinitionId)>,
}

#[derive(Default)]
pub struct Procedures {
    all: Vec<Procedure>,
    by_source: FxHashMap<(Cursor, ScopeId), ProcedureId>,
}

impl Procedures {
    pub fn find(&self, source: Cursor, scope: ScopeId) -> Option<ProcedureId> {
        self.by_source.get(&(source, scope)).copied()
    }

    pub fn add(&mut self, procedure: Procedure) -> ProcedureId {
        let id = ProcedureId(self.count());
        self.by_source.insert((procedure.source, procedure.scope), id);
        self.all.push(procedure);
        id
    }

    pub fn count(&self) -> u32 {
        self.all.len() as u32
    }

    pub fn into_vec(self) -> Vec<Procedure> {
        self.all
    }
}

impl Index<ProcedureId> for Procedures {
    type Output = Procedure;

    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.all[id.0 as usize]
    }
}
