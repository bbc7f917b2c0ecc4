//! The parser, which expands macros as it goes.
//!
//! Every list of tokens is read by one production. If no name in the list can be a macro, the
//! production simply runs. Otherwise it runs twice. The first pass *skims*: it steps over groups
//! without opening them, carries out definitions, expands uses and records the tokens that are
//! left. The second pass builds the tree from that record and opens the groups, which therefore see
//! every macro that the list defines. Skimming also serves `:expr`, which needs the extent of an
//! expression, and infix macros, which look back over the record.
//!
//! `cursor`, `group`, `skim`, `signs`, `unopened`, `recovery` and `hints` are the machinery.
//! `slot`, `definition`, `exported_use`, `dialect`, `shadow`, `foresight`, `quotation`,
//! `do_expression`, `tags`, `placeholder` and `lifted` are what macros add to the grammar, and
//! `services` is what the expander may ask for. The other files are JavaScript and TypeScript.

mod class;
mod cursor;
mod damage;
mod declaration;
mod definition;
mod dialect;
mod do_expression;
mod exported_use;
mod expression;
mod foresight;
mod function;
mod group;
mod hints;
mod jsx;
mod lifted;
mod module_item;
mod names;
mod object;
mod operand;
mod parts;
mod pattern;
mod placeholder;
mod quotation;
mod services;
mod shadow;
mod signs;
mod slot;
mod sweet07;
mod tags;

mod record;
mod recovery;
mod skim;
mod statement;
mod type_declaration;
mod type_member;
mod types;
mod unopened;

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;
use swc_atoms::{Atom, AtomStore};
use swc_common::DUMMY_SP;
use swc_ecma_ast::ModuleItem;

use super::Store;
use crate::definition::template::Notation;
use crate::diagnostic::{Problem, Stop};
use crate::hygiene::{DefinitionId, ScopeId};
use crate::syntax::{Cursor, Dialect, Position, Site, SourceType, Token};
use crate::tree::{Output, build, comparisons};
use dialect::Mixture;
use placeholder::Placeholders;
use quotation::Quoting;
use record::Record;
use signs::Signs;
use skim::Skim;
use unopened::UnopenedBodies;

pub use damage::PLACEHOLDER;
pub(super) use record::RecordIndex;
pub(super) use services::MacroCode;
pub use services::Replacements;
pub(super) use skim::{Fragment, Root};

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
        /// Some function around is async, or a generator, be it the nearest or not.
        const IN_ASYNC = 1 << 13;
        const IN_GENERATOR = 1 << 14;
        /// What delimiters keep out.
        const LOCAL = Self::IN_SWITCH.bits()
            | Self::NO_IN.bits()
            | Self::NO_CONDITIONAL_TYPE.bits()
            | Self::CONSEQUENT.bits()
            | Self::NO_ARROW.bits();
    }
}

/// Where in the grammar the parser stands. A production that fails leaves this for its catcher
/// to restore.
#[derive(Clone, Copy)]
pub struct Nesting {
    scope: ScopeId,
    grammar: Grammar,
    /// The stack in use, in the unit of [`limits::HEIGHT`].
    depth: u32,
    groups: u32,
    /// Whether a macro has made some group around.
    is_in_result: bool,
    /// Whether some group around has no macro at any depth.
    is_plain: bool,
}

// `token` is written at every step. Left to chance it can lie across two pages of the stack, which
// slows a whole compile by a tenth. So it starts a cache line.
#[repr(C, align(64))]
pub struct Parser<'a> {
    /// The next token, with any layout that jumps on the way to it carried.
    token: Token,
    cursor: Cursor,
    nesting: Nesting,
    store: Store<'a>,
    /// That of the next token.
    dialect: Dialect,
    mixture: Mixture,
    /// The file as it was read.
    file: Cursor,
    /// The height of the tallest tree in the current expression, with the stack below it.
    height: u32,
    /// How many readings have been tried out. Nested ones can multiply.
    attempts: usize,
    skimming: bool,
    skim: Skim,
    record: Record,
    placeholders: Placeholders,
    /// How often a variable has taken over the name of a macro in the same scope.
    shadows: u32,
    /// How many tokens have been searched for declarations ahead.
    foreseen: usize,
    /// Set while compile-time code is read.
    quoting: Option<Quoting>,
    /// The definitions whose code is being read, innermost last.
    compiling: Vec<DefinitionId>,
    /// Set while somebody wants the program as tokens.
    replaced: Option<Replacements>,
    /// Under `max_steps`, the fragments in which a step was taken, and what they came to.
    unfinished: Vec<(Cursor, Cursor)>,
    /// The first scope of members of each enum and namespace.
    merged: FxHashMap<type_declaration::Merged, ScopeId>,
    /// Why the reader took a `<` for an operator, by its position.
    broken_elements: FxHashMap<Position, Problem>,
    signs: Signs,
    unopened: UnopenedBodies,
    output: Output,
    atoms: Vec<Option<Atom>>,
    atom_store: AtomStore,
}

/// What a file comes to.
#[derive(Default)]
pub struct Program {
    /// Nothing if `max_steps` has stopped it short.
    pub items: Option<Vec<ModuleItem>>,
    pub output: Output,
    /// Empty unless they were asked for.
    pub replaced: Replacements,
    /// Where the error is that ended the compile.
    pub fatal_at: Option<Site>,
    /// Whether it is JavaScript in which the templates of TypeScript modules may have left types.
    pub has_borrowed_types: bool,
    /// Whether it is TypeScript that will run as CommonJS once it has lost its types.
    pub becomes_commonjs: bool,
    /// Of a file that is compile-time code.
    pub templates: Vec<(Cursor, Notation)>,
}

impl<'a> Parser<'a> {
    pub fn new(
        mut store: Store<'a>,
        grammar: Grammar,
        broken_elements: FxHashMap<Position, Problem>,
    ) -> Self {
        Parser {
            dialect: store.settings.dialect,
            mixture: Mixture::default(),
            file: Cursor::NOWHERE,
            token: Token::default(),
            cursor: store.syntax.list(&[]),
            nesting: Nesting {
                scope: store.links.top(),
                grammar,
                depth: 0,
                groups: 0,
                is_in_result: false,
                is_plain: false,
            },
            height: 0,
            attempts: 0,
            skimming: false,
            skim: Skim::default(),
            record: Record::default(),
            placeholders: Placeholders::default(),
            shadows: 0,
            foreseen: 0,
            quoting: None,
            compiling: Vec::new(),
            replaced: None,
            unfinished: Vec::new(),
            merged: FxHashMap::default(),
            broken_elements,
            signs: Signs::default(),
            unopened: UnopenedBodies::default(),
            output: Output::default(),
            atoms: Vec::new(),
            atom_store: AtomStore::default(),
            store,
        }
    }

    /// Also notes what becomes of each list.
    pub fn keeping_tokens(self) -> Self {
        Parser { replaced: Some(Replacements::default()), ..self }
    }

    /// Builds no tree for the bodies that macros have nothing to do with.
    pub fn leaving_plain_bodies(mut self) -> Self {
        self.unopened.are_allowed = true;
        self
    }

    /// Reads the file as compile-time code, which may have syntax templates.
    pub fn at_compile_time(self) -> Self {
        Parser { quoting: Some(Quoting::default()), ..self }
    }

    /// An error that ends the compile leaves a program which throws it.
    pub fn parse(mut self, list: Cursor) -> (Store<'a>, Program) {
        let mut fatal_at = None;
        let hoisted = self.linker().hoist_imports(list);
        self.file = list;
        self.notice_typed_modules();
        let items = match hoisted.and_then(|()| self.program(list)) {
            Ok(mut items) => {
                if self.mixture.has_closing_angle {
                    comparisons::keep_apart(&mut items, &mut self.output, &self.store.syntax);
                }
                Some(items)
            }
            Err(Stop::Halt) => None,
            Err(stop) => {
                if let Err(Stop::Fatal(problem)) = self.report(stop) {
                    fatal_at = Some(problem.site);
                    self.keep(*problem);
                }
                self.output = Output::default();
                Some(vec![
                    build::throw_syntax_error(DUMMY_SP, self.diagnostics.last_message()).into(),
                ])
            }
        };
        let becomes_commonjs = self.settings.loses_types
            && self.settings.dialect.has_types()
            && fatal_at.is_none()
            && items.as_deref().is_some_and(|items| self.is_commonjs(items));
        let templates = self.quoting.map(|quoting| quoting.templates).unwrap_or_default();
        let replaced = self.replaced.unwrap_or_default();
        let (output, has_borrowed_types) = (self.output, self.mixture.has_borrowed_types);
        (
            self.store,
            Program {
                items,
                output,
                replaced,
                templates,
                fatal_at,
                has_borrowed_types,
                becomes_commonjs,
            },
        )
    }

    fn is_at_top(&self) -> bool {
        self.nesting.scope == self.links.top()
    }
}

impl<'a> Deref for Parser<'a> {
    type Target = Store<'a>;

    #[inline(always)]
    fn deref(&self) -> &Store<'a> {
        &self.store
    }
}

impl<'a> DerefMut for Parser<'a> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Store<'a> {
        &mut self.store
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
