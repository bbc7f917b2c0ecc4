//! Macros across files: what a file takes from others, and what it offers them.
//!
//! The names of macros are bound or passed on, and leave their import or export. The linker reads
//! tokens and the finished tree, and needs neither the parser nor the expander.

mod export;
mod helpers;
mod import;
mod index;
mod link;
mod prune;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostics, Problem};
use crate::hygiene::relocation::Relocation;
use crate::hygiene::{DefinitionId, Origin, ScopeId, ScopeKind, Scopes};
use crate::module::{Exports, LinkedModule, Loader, Module, Tables};
use crate::syntax::{Cursor, Site, Symbol, Token};

pub use import::Remainder;

/// A module that gives macros to this file, and the way that the file names it.
struct Provider {
    specifier: Token,
    module: Arc<Module>,
    /// The first tokens of the names that its macros have here.
    names: Vec<Symbol>,
    passed_on: PassedOn,
}

/// Whether the file exports a provider's macros.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PassedOn {
    No,
    ByName,
    /// `export *` stays in the output, and passes the helpers on too.
    ByStar,
}

struct StarredMacro {
    name: String,
    definition: DefinitionId,
    specifier: Token,
}

/// The linker's own state.
pub struct Links {
    /// The scope of the `modules` option, and the file's own inside it.
    prelude: ScopeId,
    top: ScopeId,
    offers_macros: bool,
    linked: Vec<LinkedModule>,
    /// By the address of the module: its index in `linked`, and how its entries moved.
    relocations: FxHashMap<(*const Module, Origin), (usize, Relocation)>,
    providers: Vec<Provider>,
    /// Where the names start of each hoisted import that takes no macro.
    plain: FxHashSet<Cursor>,
    /// Macros imported for use in compile-time code.
    for_syntax: FxHashSet<DefinitionId>,
    /// Each imported macro, by the name that it has here.
    imported: Vec<(Symbol, DefinitionId)>,
    exports: Exports,
    /// The macros of `export *`, which give way to those that are exported by name.
    starred: Vec<StarredMacro>,
    /// The names of sweet.js 0.7's `export m;`, which may be defined further down.
    promised: Vec<Token>,
    dependencies: BTreeSet<String>,
    /// By procedures.
    files_read: BTreeSet<String>,
    /// Whether an import or export of macros has been taken out.
    lost_items: bool,
}

impl Links {
    /// `offers_macros` says whether other files can import macros from this one.
    pub fn new(scopes: &mut Scopes, offers_macros: bool) -> Links {
        let prelude = scopes.open(None, ScopeKind::Function);
        Links {
            prelude,
            top: scopes.open(Some(prelude), ScopeKind::Function),
            offers_macros,
            linked: Vec::new(),
            relocations: FxHashMap::default(),
            providers: Vec::new(),
            plain: FxHashSet::default(),
            for_syntax: FxHashSet::default(),
            imported: Vec::new(),
            exports: Exports::default(),
            starred: Vec::new(),
            promised: Vec::new(),
            dependencies: BTreeSet::new(),
            files_read: BTreeSet::new(),
            lost_items: false,
        }
    }

    /// The file's own scope.
    #[inline]
    pub fn top(&self) -> ScopeId {
        self.top
    }

    /// The scope in which to read the top of this file, or else of another.
    pub fn top_of(&self, is_this_file: bool) -> ScopeId {
        if is_this_file { self.top } else { self.prelude }
    }

    pub fn is_imported_for_syntax(&self, definition: DefinitionId) -> bool {
        self.for_syntax.contains(&definition)
    }

    pub fn imported(&self) -> &[(Symbol, DefinitionId)] {
        &self.imported
    }

    pub fn exports(&self) -> &Exports {
        &self.exports
    }

    pub fn note_files_read(&mut self, files: &[String]) {
        self.files_read.extend(files.iter().cloned());
    }

    /// What could not be read may have exported anything.
    pub fn allow_unknown_exports(&mut self) {
        self.exports.open = true;
    }

    pub fn files_read(&self) -> &BTreeSet<String> {
        &self.files_read
    }

    pub fn dependencies(&self) -> impl Iterator<Item = &String> {
        self.dependencies.union(&self.files_read)
    }
}

pub struct Linker<'s> {
    pub tables: Tables<'s>,
    pub diagnostics: &'s mut Diagnostics,
    /// The text that leaves the program.
    pub removed: &'s mut Vec<Site>,
    pub loader: &'s dyn Loader,
    pub links: &'s mut Links,
}

impl Linker<'_> {
    fn report(&mut self, problem: Problem) {
        self.tables.scopes.report(problem, self.tables.syntax, self.diagnostics);
    }

    fn text(&self, token: Token) -> &str {
        self.tables.syntax.text(token)
    }

    pub fn into_module(self) -> Module {
        let links = self.links;
        let dependencies = links.dependencies().cloned().collect();
        let (linked, exports) =
            (std::mem::take(&mut links.linked), std::mem::take(&mut links.exports));
        let warnings = self.diagnostics.warnings().cloned().collect();
        self.tables.into_module(links.top, linked, exports, dependencies, warnings)
    }
}
