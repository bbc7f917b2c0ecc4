//! Macros: defining them, finding their uses, and giving the results back to the enforester.
//!
//! A definition is only tokens until something needs more. Then `clause` splits it into rules,
//! `pattern` and `template` compile each, and `matcher` and `transcribe` run them. What is written
//! in JavaScript becomes a `procedure`, which the host runs.

mod class;
mod clause;
pub mod definition;
mod expand;
mod failure;
mod matcher;
mod pattern;
mod position;
mod procedure;
mod query;
mod quotation;
mod rule;
mod shadow;
mod template;
pub mod trace;
mod transcribe;
mod value;

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::hygiene::{DefinitionId, Roles, ScopeId};
use crate::limits;
use crate::syntax::{Cursor, Site, Symbol, Token};
use crate::tree::precedence::Precedence;

pub use position::Slot;
pub use procedure::Procedure;

/// What the `body` of a definition holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `rule` and `case` clauses.
    Rules,
    /// The clauses of a `macroclass`.
    Class,
    /// `function (stx) { ... }`
    Primitive,
    /// An expression whose value is a transformer or an operator's function.
    Function,
    /// An expression whose value is plainly no function.
    Value,
    /// The operands' variables and a template, as two groups.
    OperatorTemplate,
    LiteralSet,
    Conventions,
    /// A specifier and the name of an export.
    ForSyntax,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    /// Not an operator.
    None,
    Prefix,
    Postfix,
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub name: Symbol,
    pub site: Site,
    pub form: Form,
    pub body: Cursor,
    /// Of a class.
    pub parameters: Option<Cursor>,
    pub fixity: Fixity,
    pub precedence: Precedence,
    pub scope: ScopeId,
    /// The index of its own binding, which tells what was defined before it.
    pub binding: u32,
    /// Whether it has been checked for mistakes, or needs no check.
    pub checked: bool,
}

impl Definition {
    pub fn roles(&self) -> Roles {
        match (self.fixity, self.form) {
            (Fixity::Prefix, _) => Roles::PREFIX,
            (Fixity::Postfix | Fixity::Left | Fixity::Right, _) => Roles::SUFFIX,
            (_, Form::Rules | Form::Primitive | Form::Function) => Roles::MACRO,
            _ => Roles::PASSIVE,
        }
    }
}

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
    pub definitions: Vec<Definition>,
    pub procedures: Vec<Procedure>,
    /// Procedures by their code and the scope that it stands in.
    pub procedure_ids: FxHashMap<(Cursor, ScopeId), u32>,
    /// How many tokens the compile may come to hold.
    pub token_budget: usize,
    /// How often a variable has taken over the name of a macro in the same scope.
    pub shadows: u32,
    /// Set while somebody wants the program as tokens: what became of each list.
    pub replaced: Option<FxHashMap<Cursor, Cursor>>,
    pub trace: trace::Trace,
    bodies: FxHashMap<DefinitionId, Rc<clause::Body>>,
    /// The procedures that the host knows, with the variables that their templates name.
    described: FxHashMap<u32, Rc<FxHashSet<Symbol>>>,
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

    pub fn add(&mut self, definition: Definition) -> DefinitionId {
        self.definitions.push(definition);
        DefinitionId(self.definitions.len() as u32 - 1)
    }
}

impl Index<DefinitionId> for Macros {
    type Output = Definition;

    fn index(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0 as usize]
    }
}
