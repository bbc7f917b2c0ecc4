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
pub mod precedence;
mod recovery;
mod skim;
mod statement;
mod type_declaration;
mod type_member;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::{Atom, AtomStore};

use crate::diagnostic::{Diagnostic, Problem};
use crate::hygiene::rename::Occurrence;
use crate::hygiene::{ScopeId, ScopeKind, Scopes};
use crate::job::{Dialect, Job, SourceType};
use crate::macros::Macros;
use crate::modules::{Links, Loader};
use crate::syntax::{CommentId, Cursor, Position, Symbol, Syntax, Token};

pub use group::Holds;
pub use pattern::Target;
pub use skim::{Fragment, Root, Skim};

/// Why a production did not finish.
pub enum Stop {
    /// The tokens are not JavaScript. The error is worded only if it is shown, since skimming meets
    /// many.
    Unexpected(Box<(Token, &'static str)>),
    Syntax(Box<Problem>),
    /// No rule fits a macro use.
    Mismatch(Box<Problem>),
    /// A macro is wrong, or has refused its input.
    Macro(Box<Problem>),
    /// An error that has been reported already.
    Reported,
    /// An infix macro took tokens that the current production had read.
    Rewind,
    /// The compile cannot go on.
    Fatal(Box<Problem>),
    /// `maxExpands` is reached.
    Halt,
}

pub type Result<T> = std::result::Result<T, Stop>;

impl Stop {
    pub fn is_syntax(&self) -> bool {
        matches!(self, Stop::Unexpected(_) | Stop::Syntax(_))
    }

    pub fn of_macro(problem: Problem) -> Stop {
        Stop::Macro(Box::new(problem))
    }

    pub fn fatal(problem: Problem) -> Stop {
        Stop::Fatal(Box::new(problem))
    }
}

/// Stops at a token of a macro's definition or use.
pub fn mistake<T>(at: Token, message: impl Into<String>) -> Result<T> {
    Err(Stop::of_macro(Problem::new(at.site(), message)))
}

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

/// What the second pass notes beside the tree. A node's span counts in `tokens`.
pub struct Output {
    /// Every token of the program in order, closers too. The first is a dummy.
    pub tokens: Vec<Cursor>,
    pub comments: Vec<(u32, CommentId)>,
    pub occurrences: Vec<Occurrence>,
    /// The spellings that occur with a mark. No others can clash.
    pub contested: FxHashSet<Symbol>,
    /// The names from templates that are assigned to.
    pub assigned: Vec<u32>,
    /// What could not be read, with the reason.
    pub broken: Vec<(u32, String)>,
    /// Keywords that the printer cannot print, by the start of their node and what it prints
    /// instead.
    pub respelled: FxHashMap<(u32, &'static str), &'static str>,
    /// The scope of each namespace's exports, which all its blocks see, by where it is declared and
    /// its name.
    pub namespaces: FxHashMap<(ScopeId, Symbol), ScopeId>,
    /// Whether the tree has something that the printer would drop.
    pub needs_mending: bool,
}

impl Default for Output {
    fn default() -> Output {
        let (comments, occurrences, contested, assigned, broken, respelled, namespaces) =
            Default::default();
        Output {
            tokens: vec![Cursor(0)],
            comments,
            occurrences,
            contested,
            assigned,
            broken,
            respelled,
            namespaces,
            needs_mending: false,
        }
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
    pub loader: &'a Loader<'a>,
    pub dialect: Dialect,
    pub syntax: Syntax,
    pub scopes: Scopes,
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

    /// With the position in the file that each is sorted by.
    pub diagnostics: Vec<(Position, Diagnostic)>,
    pub broken_elements: FxHashMap<Position, Problem>,
    /// How many diagnostics come from the reader.
    pub unreadable: usize,
    /// What a statement that cannot be read throws.
    pub last_message: String,
}

impl<'a> Enforester<'a> {
    pub fn new(mut syntax: Syntax, dialect: Dialect, loader: &'a Loader<'a>, job: &'a Job) -> Self {
        let mut scopes = Scopes::default();
        let prelude = scopes.open(None, ScopeKind::Function);
        let top = scopes.open(Some(prelude), ScopeKind::Function);
        let cursor = syntax.list(&[]);
        Enforester {
            job,
            loader,
            dialect,
            macros: Macros::new(syntax.tokens.len()),
            syntax,
            scopes,
            links: Links::new(prelude),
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
            diagnostics: Vec::new(),
            broken_elements: FxHashMap::default(),
            unreadable: 0,
            last_message: String::new(),
        }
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
