//! Imports through an index: a module that only passes names on.
//!
//! Such an import needs only the modules that its own macros come from. The others are not expanded
//! for it, nor looked at again for each file, and an edit of theirs leaves its file alone.

use std::sync::Arc;

use super::Linker;
use super::import::NamedMacro;
use crate::diagnostic::Result;
use crate::module::{Entry, ImportItem, Module, Visited};

/// The module that an index takes a macro from, and its name there.
pub(super) struct Home {
    module: Arc<Module>,
    exported: String,
    /// Those that lie on the way to it.
    indexes: Vec<String>,
}

impl Linker<'_> {
    /// One for each entry, unless `index` is none or must be expanded after all.
    pub(super) fn homes_behind(&mut self, index: &str, item: &ImportItem) -> Option<Vec<Home>> {
        if !item.is_import() || item.for_syntax || item.star.is_some() {
            return None;
        }
        let homes = item.entries.iter().map(|entry| self.home_of(entry, index));
        let homes: Vec<_> = homes.collect::<Option<_>>()?;
        for home in &homes {
            self.links.dependencies.extend(home.indexes.iter().cloned());
            self.depend_on(&home.module);
        }
        Some(homes)
    }

    /// Nothing where the index has a part to play: in what runs, in naming helpers, or in an error.
    fn home_of(&self, entry: &Entry, index: &str) -> Option<Home> {
        let (mut path, mut exported) = (index.to_owned(), entry.name.clone());
        let mut indexes = Vec::new();
        while let Some((next, name)) = self.loader.behind_index(&path, &exported) {
            if indexes.contains(&path) {
                return None;
            }
            indexes.push(std::mem::replace(&mut path, next));
            exported = name;
        }
        let is_value = || self.loader.value_behind(&path, &exported, &mut Visited::default());
        if indexes.is_empty() || entry.is_type || is_value().is_some() {
            return None;
        }
        let module = self.loader.load(&path, false)?.ok()?;
        let exports = &module.exports;
        let is_only_macro =
            exports.macros.contains_key(&exported) && !exports.values.contains_key(&exported);
        (is_only_macro && exports.helpers.is_empty()).then_some(Home { module, exported, indexes })
    }

    pub(super) fn take_from_homes(&mut self, item: &ImportItem, homes: &[Home]) -> Result<()> {
        for (entry, Home { module, exported, .. }) in item.entries.iter().zip(homes) {
            let taken: Vec<_> = NamedMacro::all_of(entry, exported, &module.exports).collect();
            self.provide(item, module, &taken)?;
        }
        Ok(())
    }
}
