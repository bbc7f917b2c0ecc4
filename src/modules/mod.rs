//! Macros across files.
//!
//! A macro module is expanded once, and what its enforester knew is kept as a [`Module`]. A compile
//! that imports from it appends a copy of that to its own tables, with every index moved, and from
//! there on treats those macros as its own. So modules are immutable and serve any thread, and no
//! compile can affect another.

mod clause;
mod export;
mod helpers;
mod import;
mod link;
mod loader;
mod outline;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::definition::{Definition, Procedure};
use crate::hygiene::{DefinitionId, ScopeId, Scopes};
use crate::syntax::{Symbol, Syntax, Token};

pub use loader::Loader;

pub const DIRECTIVE: &str = "lang sweet.js";

/// A variable that a module exports under a reserved name, because a template may refer to it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Helper {
    pub reserved: String,
    pub is_type: bool,
}

#[derive(Default)]
pub struct Exports {
    /// An operator may have two definitions under one name. The macros of `export * as a` are
    /// called `a.name`.
    pub macros: Vec<(String, DefinitionId)>,
    /// With the identity of each.
    pub values: BTreeMap<String, u64>,
    /// Whether it may have values that are not listed.
    pub open: bool,
    /// Its own, and those that it passes on.
    pub helpers: BTreeSet<Helper>,
}

pub struct Module {
    syntax: Syntax,
    scopes: Scopes,
    definitions: Vec<Definition>,
    procedures: Vec<Procedure>,

    exports: Exports,
    /// The files that it was made from, apart from its own.
    dependencies: BTreeSet<String>,
}

/// A module that gives macros to this file, and the way that the file names it.
struct Provider {
    specifier: Token,
    module: Arc<Module>,
    /// The first tokens of the names that its macros have here.
    names: Vec<Symbol>,
    /// Whether the file exports any of them.
    passed_on: bool,
}

/// What a file has taken from others and offers to them.
pub struct Links {
    /// The scope of the `modules` option.
    prelude: ScopeId,
    /// With where the definitions of each start.
    linked: Vec<(Arc<Module>, u32)>,
    providers: Vec<Provider>,
    /// Macros imported for use in compile-time code.
    pub for_syntax: Vec<DefinitionId>,
    /// Whether other files can import macros from this one.
    pub offers_macros: bool,
    exports: Exports,
    /// The names of `export m;`, which may be defined further down.
    promised: Vec<Token>,
    pub dependencies: BTreeSet<String>,
    /// By procedures.
    pub files_read: BTreeSet<String>,
    /// Whether an import or export of macros has been taken out.
    lost_items: bool,
}

impl Links {
    pub fn new(prelude: ScopeId) -> Links {
        Links {
            prelude,
            linked: Vec::new(),
            providers: Vec::new(),
            for_syntax: Vec::new(),
            offers_macros: false,
            exports: Exports::default(),
            promised: Vec::new(),
            dependencies: BTreeSet::new(),
            files_read: BTreeSet::new(),
            lost_items: false,
        }
    }
}

pub fn offers_macros(filename: &str, source: &str) -> bool {
    filename.ends_with(".sjs") || crate::reader::has_directive(source, DIRECTIVE) == Some(true)
}

/// The text of a file that offers macros. `read` gives its first bytes, or all. Of most files, only
/// the head is read.
pub fn read_if_offers_macros(
    path: &str,
    read: impl Fn(Option<usize>) -> Option<String>,
) -> Option<String> {
    const HEAD_BYTES: usize = 2048;
    let may_offer = match path.rsplit_once('.')?.1 {
        "sjs" => true,
        "js" | "mjs" | "cjs" | "jsx" | "ts" | "mts" | "cts" | "tsx" => {
            crate::reader::has_directive(&read(Some(HEAD_BYTES))?, DIRECTIVE) != Some(false)
        }
        _ => false,
    };
    may_offer.then(|| read(None))?.filter(|text| offers_macros(path, text))
}

/// FNV-1a, which unlike the standard hashers is the same on every machine and in every release.
fn stable_hash(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// Tells the export `name` of one file from all other variables.
fn identity(file: &str, name: &str) -> u64 {
    stable_hash(file.bytes().chain([0]).chain(name.bytes())) | 1
}
