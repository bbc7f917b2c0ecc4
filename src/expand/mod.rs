//! From token trees to a tree without macros.
//!
//! Three owners work on one [`Store`]. The `parser` drives: it knows the grammar, and so where a
//! name is a use. It has `macros` expand that use, which may ask the parser for the expression that
//! a pattern wants. That is the only circle in the core, and each side shows the other one file:
//! `macros/mod.rs` and `parser/services.rs`. The `linker` serves imports and exports, and calls
//! neither.

mod additions;
mod declarations;
mod effects;
mod linker;
mod macros;
mod parser;

use rustc_hash::FxHashMap;

use crate::definition::{Definitions, Procedures, RuleCompiler};
use crate::diagnostic::{Diagnostics, Problem};
use crate::hygiene::Scopes;
use crate::limits;
use crate::module::{Loader, Tables};
use crate::protocol::Host;
use crate::syntax::{Dialect, Position, Site, SourceType, Symbol, Syntax};
use crate::tree::Uses;
use additions::Additions;
use declarations::ReadFiles;
use effects::Effects;
use linker::{Linker, Links};
use macros::Machinery;

pub use effects::Products;
pub use parser::{Grammar, PLACEHOLDER, Parser, Program};

/// What a job asks of the expansion.
#[derive(Clone, Copy)]
pub struct Settings {
    pub dialect: Dialect,
    pub source_type: Option<SourceType>,
    /// Whether the output runs as it is. Otherwise TypeScript turns its imports into what can.
    pub loses_types: bool,
    /// Whether each token of the file stands where its text does, which a host's need not.
    pub is_all_written: bool,
    /// Whether other files can import macros from this one.
    pub offers_macros: bool,
    /// Whether a failed use tells how far each rule got.
    pub explain: bool,
    /// Whether uses are recorded with their [`crate::tree::Details`].
    pub details: bool,
    pub max_steps: Option<u32>,
    /// Whether a use that fails becomes a placeholder, and what cannot be read keeps its tokens.
    pub contains_damage: bool,
    /// Where to note what patterns expect.
    pub probe: Option<Position>,
}

/// What a pattern has tried at the probe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expectation {
    /// A word, a punctuator or an opener.
    Token(Symbol),
    Class(Symbol),
}

/// What the owners share. Each of them dereferences to it.
pub struct Store<'a> {
    pub host: &'a dyn Host,
    pub loader: &'a dyn Loader,
    pub settings: Settings,
    pub syntax: Syntax,
    pub scopes: Scopes,
    pub definitions: Definitions,
    pub procedures: Procedures,
    pub uses: Uses,
    /// Definitions, and what imports and exports macros: the text that leaves the program.
    pub removed: Vec<Site>,
    pub diagnostics: Diagnostics,
    /// Uses that have failed in an earlier job, by the position of their name, with where they end.
    pub abandoned: FxHashMap<Position, Position>,
    pub expectations: Vec<Expectation>,
    /// What the macros' code has read besides files, as only the host understands it.
    pub facts: Option<serde_json::Value>,
    effects: Effects,
    /// The linker's own, and the expander's.
    pub links: Links,
    macros: Machinery,
    additions: Additions,
    read_files: ReadFiles,
    /// How many tokens the compile may come to hold.
    token_budget: usize,
    /// Whether a use was left alone because of `max_steps`.
    halted: bool,
}

impl<'a> Store<'a> {
    pub fn new(
        syntax: Syntax,
        diagnostics: Diagnostics,
        settings: Settings,
        host: &'a dyn Host,
        loader: &'a dyn Loader,
    ) -> Self {
        let mut scopes = Scopes::default();
        let for_source = (limits::ADDED_TOKENS / 1_000_000).saturating_mul(syntax.tokens.len());
        Store {
            host,
            loader,
            settings,
            syntax,
            links: Links::new(&mut scopes, settings.offers_macros),
            scopes,
            definitions: Definitions::default(),
            procedures: Procedures::default(),
            uses: Uses::default(),
            removed: Vec::new(),
            abandoned: FxHashMap::default(),
            expectations: Vec::new(),
            facts: None,
            effects: Effects::default(),
            diagnostics,
            macros: Machinery::default(),
            additions: Additions::default(),
            read_files: ReadFiles::default(),
            token_budget: limits::ADDED_TOKENS + for_source,
            halted: false,
        }
    }

    pub fn linker(&mut self) -> Linker<'_> {
        let Store { syntax, scopes, definitions, procedures, diagnostics, removed, links, .. } =
            self;
        let tables = Tables { syntax, scopes, definitions, procedures };
        Linker { tables, diagnostics, removed, loader: self.loader, links }
    }

    #[inline]
    fn rules(&mut self) -> RuleCompiler<'_> {
        let Store { syntax, scopes, definitions, .. } = self;
        RuleCompiler { syntax, scopes, definitions }
    }

    /// Once all is expanded: keeps the warnings of the macros, and gives what else they have made.
    pub fn settle_effects(&mut self) -> Products {
        let (warnings, products) = self.effects.settle();
        for warning in warnings {
            self.keep(warning);
        }
        products
    }

    /// Adds a problem to the diagnostics, with the uses that led to it.
    pub fn keep(&mut self, problem: Problem) {
        self.scopes.report(problem, &self.syntax, &mut self.diagnostics);
    }
}
