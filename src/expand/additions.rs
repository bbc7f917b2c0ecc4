//! The constants and imports that macros ask for at the top of the file.
//!
//! Each has a name that is new to the compile, so it needs no hygiene. It is only declared if that
//! name reaches the program, which the result of a use that was merely tried does not.

use rustc_hash::FxHashMap;

use crate::hygiene::Name;
use crate::syntax::{Cursor, Site, Symbol, Symbols};

#[derive(Clone)]
pub enum Added {
    Constant {
        value: Cursor,
    },
    /// `name` is an export, or `*`.
    Import {
        specifier: String,
        name: String,
    },
}

#[derive(Clone)]
pub struct Addition {
    pub added: Added,
    /// As the use that asked for it first has it.
    pub name: Name,
    pub site: Site,
}

#[derive(PartialEq, Eq, Hash)]
pub enum AdditionKey {
    /// With the index of the file that defines the macro.
    Constant(usize, String),
    Import(String, String),
    /// Another addition, under a name that can be a tag.
    Tag(Symbol),
}

#[derive(Default)]
pub struct Additions {
    by_name: FxHashMap<Symbol, Addition>,
    by_key: FxHashMap<AdditionKey, Symbol>,
}

impl Additions {
    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    pub fn get(&self, name: Symbol) -> Option<&Addition> {
        self.by_name.get(&name)
    }

    pub fn named_by(&self, key: &AdditionKey) -> Option<Symbol> {
        self.by_key.get(key).copied()
    }

    /// The name is made of the last word of `hint` that could be one, and comes from `site`.
    pub fn add(
        &mut self,
        added: Added,
        key: Option<AdditionKey>,
        hint: &str,
        site: Site,
        symbols: &mut Symbols,
    ) -> Symbol {
        let mut words = hint.rsplit(|each: char| !each.is_ascii_alphanumeric() && each != '_');
        let word = words.find(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()));
        let symbol = symbols.coin(word.unwrap_or("lifted"));
        let name = Name { symbol, context: site.context };
        self.by_name.insert(symbol, Addition { added, name, site });
        self.by_key.extend(key.map(|key| (key, symbol)));
        symbol
    }
}
