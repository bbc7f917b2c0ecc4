//! Macro modules: what is kept of one, how one is found, and what its imports and exports say.
//!
//! A module is expanded once. It keeps the entries that it added to the tables of that compile, and
//! the modules that it linked. A compile that imports from it appends a copy of each, with every
//! index moved, and from there on treats those macros as its own. So modules are immutable and
//! serve any thread, and no compile can affect another.

mod item;
mod loader;
mod outline;
mod tables;

pub use item::{
    Entry, ImportItem, entries, has_module_items, import_item_at, import_items, starts_module_item,
    sweet07_export_at, typed_import_item_at,
};
pub use loader::{LoadFailure, Loader, Visited};
pub use outline::{Outline, outline};
pub use tables::{LinkedModule, Module, Tables};

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use crate::hygiene::{DefinitionId, Identity};
use crate::syntax::extension;

pub const DIRECTIVE: &str = "lang sweet.js";
/// What a file needs for importers to look for macros in it.
pub const HOW_TO_OFFER: &str = "start it with \"lang sweet.js\"; or give it the extension .sjs";
/// The specifier of the macros that come with the package.
pub const STANDARD_MACROS: &str = "sweet-rs/macros";

/// A variable that a module exports under a reserved name, because a template may refer to it.
#[derive(Clone)]
pub struct Helper {
    pub reserved: String,
    pub is_type: bool,
}

#[derive(Default)]
pub struct Exports {
    /// An operator may have two definitions under one name. The macros of `export * as a` are
    /// called `a.name`.
    pub macros: BTreeMap<String, Vec<DefinitionId>>,
    pub values: BTreeMap<String, Identity>,
    /// Whether it may have values that are not listed.
    pub open: bool,
    /// Its own, and those that it passes on.
    pub helpers: BTreeMap<Identity, Helper>,
}

impl Exports {
    pub fn add_macro(&mut self, name: &str, definition: DefinitionId) {
        let definitions = self.macros.entry(name.to_owned()).or_default();
        if !definitions.contains(&definition) {
            definitions.push(definition);
        }
    }

    /// The names of the macros that importing `name` gives: itself, and the members of a namespace.
    pub fn macros_under<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let is_word = name.ends_with(|c: char| !c.is_ascii_punctuation() || c == '_' || c == '$');
        // `/` comes right after `.`.
        let members =
            self.macros.range(format!("{name}.")..format!("{name}/")).filter(move |_| is_word);
        self.macros.get_key_value(name).into_iter().chain(members).map(|(name, _)| name.as_str())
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
    let may_offer = match &*extension(path) {
        "sjs" => true,
        "js" | "mjs" | "cjs" | "jsx" | "ts" | "mts" | "cts" | "tsx" => {
            crate::reader::has_directive(&read(Some(HEAD_BYTES))?, DIRECTIVE) != Some(false)
        }
        _ => false,
    };
    may_offer.then(|| read(None))?.filter(|text| offers_macros(path, text))
}

/// The path that a relative specifier spells in a folder, without a look at the disk.
pub fn spelled_path(folder: &Path, specifier: &str) -> Option<PathBuf> {
    let mut path = specifier.starts_with('.').then(|| folder.to_owned())?;
    for step in specifier.split('/') {
        match step {
            "." => {}
            ".." => path.pop().then_some(())?,
            name => path.push(name),
        }
    }
    Some(path)
}

/// FNV-1a, which unlike the standard hashers is the same on every machine and in every release.
pub fn stable_hash(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// That of the export `name` of a file.
pub fn identity(file: &str, name: &str) -> Identity {
    Identity(NonZeroU64::MIN | stable_hash(file.bytes().chain([0]).chain(name.bytes())))
}
