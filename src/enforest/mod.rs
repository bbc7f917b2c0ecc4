//! The parser, which expands macros as it goes.
//!
//! Every list of tokens is read by one production. If no name in the list can be a macro, the
//! production simply runs. Otherwise it runs twice. The first pass *skims*: it steps over groups
//! without opening them, carries out definitions, expands uses and records the tokens that are
//! left. The second pass builds the tree from that record and opens the groups, which therefore see
//! every macro that the list defines. Skimming also serves `:expr`, which needs the extent of an
//! expression, and infix macros, which look back over the record.
//!
//! `cursor`, `group`, `skim` and `recovery` are the machinery; the other files are the grammar.

mod class;
mod cursor;
mod declaration;
mod expression;
mod function;
mod group;
mod jsx;
mod module_item;
mod names;
mod object;
mod operand;
mod pattern;

mod recovery;
mod skim;
mod statement;
mod type_declaration;
mod type_member;
mod types;

use rustc_hash::FxHashMap;
use swc_atoms::{Atom, AtomStore};

use crate::definition::{Definitions, Procedures, RuleCompiler};
use crate::diagnostic::{Diagnostics, Problem};
use crate::hygiene::{ScopeId, Scopes};
use crate::job::Job;
use crate::linker::{Linker, Links};
use crate::macros::Macros;
use crate::module::{Loader, Tables};
use crate::protocol::Host;
use crate::syntax::{Cursor, Dialect, Position, Site, SourceType, Syntax, Token};
use crate::tree::Output;

pub use group::Holds;
pub use pattern::Target;
pub use skim::{Fragment, Root, Skim};

bitflags::bitflags! {
    /// The parameters of the grammar's productions.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Grammar: u16 {
        const AWAIT = 1;
        const YIELD = 1 << 1;
        const RETURN = 1 << 2;
        const STRICT = 1 << 3;
        const MODULE = 1 << 4;
        /// The top level of a source that may be either a script or a module.
        const MAYBE_AWAIT = 1 << 5;
        /// `in` ends the expression.
        const NO_IN = 1 << 6;
        /// `extends` ends the type.
        const NO_CONDITIONAL_TYPE = 1 << 7;
        /// A `:` may belong to a conditional rather than start a return type.
        const CONSEQUENT = 1 << 8;
        /// The pattern that asks for this expression goes on with `=>`.
        const NO_ARROW = 1 << 9;
        /// Errors are not reported, since another reading will be tried.
        const TENTATIVE = 1 << 10;
        /// Under `declare`.
        const AMBIENT = 1 << 11;
        /// `case` ends the statements.
        const IN_SWITCH = 1 << 12;
        /// What delimiters keep out.
        const LOCAL = Self::IN_SWITCH.bits() | Self::NO_IN.bits() | Self::NO_CONDITIONAL_TYPE.bits() | Self::CONSEQUENT.bits() | Self::NO_ARROW.bits();
    }
}

/// Where in the grammar the enforester stands. A production that fails leaves this for its catcher
/// to restore.
#[derive(Clone, Copy)]
pub struct Nesting {
    pub scope: ScopeId,
    pub grammar: Grammar,
    /// The stack in use, in the unit of [`crate::limits::HEIGHT`].
    depth: u32,
    groups: u32,
}

pub struct Enforester<'a> {
    pub job: &'a Job,
    pub loader: &'a dyn Loader,
    pub host: &'a dyn Host,
    pub removed: Vec<Site>,
    pub dialect: Dialect,
    pub syntax: Syntax,
    pub scopes: Scopes,
    pub definitions: Definitions,
    pub procedures: Procedures,
    pub macros: Macros,
    pub links: Links,
    /// The file's own scope.
    pub top: ScopeId,

    /// The next token, with any layout that jumps on the way to it carried.
    pub token: Token,
    pub cursor: Cursor,
    pub nesting: Nesting,
    /// The height of the tallest tree in the current expression, with the stack below it.
    height: u32,
    /// How many readings have been tried out. Nested ones can multiply.
    attempts: usize,
    pub skimming: bool,
    pub skim: Skim,
    pub output: Output,
    atoms: Vec<Option<Atom>>,
    atom_store: AtomStore,

    pub diagnostics: Diagnostics,
    pub broken_elements: FxHashMap<Position, Problem>,
}

impl<'a> Enforester<'a> {
    pub fn new(
        mut syntax: Syntax,
        dialect: Dialect,
        host: &'a dyn Host,
        loader: &'a dyn Loader,
        job: &'a Job,
        offers_macros: bool,
    ) -> Self {
        let mut scopes = Scopes::default();
        let links = Links::new(&mut scopes, offers_macros);
        let top = links.top();
        let cursor = syntax.list(&[]);
        Enforester {
            job,
            loader,
            dialect,
            macros: Macros::new(syntax.tokens.len()),
            syntax,
            scopes,
            definitions: Definitions::default(),
            procedures: Procedures::default(),
            links,
            host,
            removed: Vec::new(),
            top,
            token: Token::default(),
            cursor,
            nesting: Nesting { scope: top, grammar: Grammar::empty(), depth: 0, groups: 0 },
            height: 0,
            attempts: 0,
            skimming: false,
            skim: Skim::default(),
            output: Output::default(),
            atoms: Vec::new(),
            atom_store: AtomStore::default(),
            diagnostics: Diagnostics::default(),
            broken_elements: FxHashMap::default(),
        }
    }

    pub fn rules(&mut self) -> RuleCompiler<'_> {
        let Self { syntax, scopes, definitions, .. } = self;
        RuleCompiler { syntax, scopes, definitions }
    }

    pub fn linker(&mut self) -> Linker<'_> {
        let Self {
            syntax,
            scopes,
            definitions,
            procedures,
            diagnostics,
            removed,
            links,
            loader,
            ..
        } = self;
        let tables = Tables { syntax, scopes, definitions, procedures };
        Linker { tables, diagnostics, removed, loader: *loader, links }
    }

    pub fn tables(&mut self) -> Tables<'_> {
        self.linker().tables
    }
}

impl Grammar {
    pub fn at_top(source_type: Option<SourceType>) -> Grammar {
        match source_type {
            Some(SourceType::Module) => Grammar::MODULE | Grammar::STRICT | Grammar::AWAIT,
            Some(SourceType::Script) => Grammar::empty(),
            // CommonJS allows `return`.
            None => Grammar::MAYBE_AWAIT | Grammar::RETURN,
        }
    }
}
