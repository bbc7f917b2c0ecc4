//! Choosing the names of the output.
//!
//! Only spellings that came out of a template can clash. Two variables clash if they share a scope,
//! or if one stands between a reference and its declaration. Then the macro's gives way; if both
//! are the user's, the inner one does. A new name is new to the whole compile, so it starts no new
//! clash.

use compact_str::CompactString;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::aliases::HeldBack;
use super::{Identity, Meaning, Name, Origin, ScopeId, Scopes, Traits};
use crate::syntax::{Context, OutputIndex, Symbol, Symbols};

/// A declaration of a variable, type, label or private name, or a reference to one.
#[derive(Clone, Copy)]
pub struct Occurrence {
    /// Labels and private names have a prefix, which keeps them apart from variables.
    pub name: Name,
    pub scope: ScopeId,
    pub at: OutputIndex,
    pub meaning: Meaning,
}

#[derive(Default)]
pub struct Occurrences {
    pub all: Vec<Occurrence>,
    /// The spellings that occur with a mark. No others can clash.
    pub(super) contested: FxHashSet<Symbol>,
}

impl Occurrences {
    #[inline]
    pub fn push(&mut self, occurrence: Occurrence) {
        if occurrence.name.context != Context::ROOT {
            self.contested.insert(occurrence.name.symbol);
        }
        self.all.push(occurrence);
    }
}

pub const LABEL_PREFIX: &str = ":";
pub const PRIVATE_PREFIX: &str = "#";

/// A variable of another module that a template refers to.
pub struct HelperUse {
    /// Nothing if its module does not export it.
    pub identity: Option<Identity>,
    pub local: Symbol,
    pub occurrences: Vec<OutputIndex>,
}

#[derive(Default)]
pub struct Renaming {
    /// New names by the index of their token, in its order.
    pub tokens: Vec<(OutputIndex, Symbol)>,
    pub variables: FxHashMap<(ScopeId, Name), Symbol>,
    pub helpers: Vec<HelperUse>,
}

pub fn new_name(tokens: &[(OutputIndex, Symbol)], token: OutputIndex) -> Option<Symbol> {
    tokens.binary_search_by_key(&token, |&(at, _)| at).ok().map(|index| tokens[index].1)
}

/// The variables that have one name in the output.
struct Entity {
    region: ScopeId,
    symbol: Symbol,
    by_macro: bool,
    traits: Traits,
    renamed: bool,
    helper: Option<usize>,
}

struct Renamer<'a> {
    scopes: &'a Scopes,
    top: ScopeId,
    entities: Vec<Entity>,
    known: FxHashMap<(ScopeId, Name), usize>,
    helpers: Vec<HelperUse>,
    /// Who keeps each spelling in each scope.
    keepers: FxHashMap<(ScopeId, Symbol), usize>,
}

/// `top` is the outermost scope of the code; what is declared outside it counts as global.
pub fn rename(
    occurrences: &Occurrences,
    top: ScopeId,
    scopes: &mut Scopes,
    symbols: &mut Symbols,
) -> Renaming {
    let held_back = scopes.hoist_functions(top);
    if occurrences.contested.is_empty() {
        return Renaming::default();
    }
    let mut contested = vec![false; symbols.count()];
    for symbol in &occurrences.contested {
        contested[symbol.index()] = true;
    }

    let occurrences =
        occurrences.all.iter().filter(|occurrence| contested[occurrence.name.symbol.index()]);
    let expected = occurrences.clone().count().min(scopes.variables.len()) / 2;
    let mut renamer = Renamer {
        scopes,
        top,
        entities: Vec::with_capacity(expected),
        known: FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher),
        helpers: Vec::new(),
        keepers: FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher),
    };
    let resolved: Vec<_> =
        occurrences.map(|occurrence| (occurrence, renamer.entity(occurrence, symbols))).collect();
    renamer.separate_neighbours();
    for &(occurrence, target) in &resolved {
        renamer.clear_path(occurrence, target);
    }
    held_back.iter().for_each(|function| renamer.keep_held_back(function));

    let names: Vec<_> = renamer
        .entities
        .iter()
        .map(|entity| entity.renamed.then(|| fresh(entity.symbol, symbols)))
        .collect();
    for (entity, name) in renamer.entities.iter().zip(&names) {
        if let (Some(helper), Some(name)) = (entity.helper, name) {
            renamer.helpers[helper].local = *name;
        }
    }
    let mut tokens: Vec<_> = resolved
        .iter()
        .filter_map(|&(occurrence, target)| Some((occurrence.at, names[target?]?)))
        .collect();
    tokens.sort_unstable();
    Renaming {
        tokens,
        variables: renamer
            .known
            .iter()
            .filter(|((scope, _), _)| *scope == top)
            .filter_map(|(&key, &entity)| Some((key, names[entity]?)))
            .collect(),
        helpers: renamer.helpers,
    }
}

fn fresh(symbol: Symbol, symbols: &mut Symbols) -> Symbol {
    let word = CompactString::new(symbols[symbol].trim_start_matches([':', '#']));
    symbols.coin(&word)
}

impl Renamer<'_> {
    /// What an occurrence refers to. `None` is a global.
    fn entity(&mut self, occurrence: &Occurrence, symbols: &Symbols) -> Option<usize> {
        let Occurrence { name, scope, at, meaning } = *occurrence;
        let by_spelling = || {
            // There are no global labels or private names, so a template can only mean those around
            // the use.
            let prefixed = symbols[name.symbol].starts_with([':', '#']);
            prefixed.then(|| {
                self.scopes.resolve_as(scope, Name { context: Context::ROOT, ..name }, meaning)
            })?
        };
        let (scope, name) = self.scopes.resolve_as(scope, name, meaning).or_else(by_spelling)?;
        let variable = self.scopes.variable(scope, name)?;
        let imported = match self.scopes.origin(scope) {
            Origin::Imported => true,
            Origin::Here if scope >= self.top => false,
            _ => return None,
        };

        let home = self.scopes.home(scope, name);
        let index = *self.known.entry((home, name)).or_insert_with(|| {
            let helper = imported.then(|| {
                self.helpers.push(HelperUse {
                    identity: variable.helper,
                    local: name.symbol,
                    occurrences: Vec::new(),
                });
                self.helpers.len() - 1
            });
            self.entities.push(Entity {
                region: if imported { self.top } else { home },
                symbol: name.symbol,
                by_macro: imported || name.context != Context::ROOT,
                traits: if imported { Traits::empty() } else { variable.traits },
                renamed: false,
                helper,
            });
            self.entities.len() - 1
        });
        let entity = &mut self.entities[index];
        match entity.helper {
            Some(helper) => self.helpers[helper].occurrences.push(at),
            None => entity.traits = entity.traits.merged_with(variable.traits),
        }
        Some(index)
    }

    /// The higher, the sooner an entity gives way.
    fn pliancy(&self, index: usize) -> u8 {
        let entity = &self.entities[index];
        if entity.traits.contains(Traits::PINNED) { 0 } else { 1 + u8::from(entity.by_macro) }
    }

    fn separate_neighbours(&mut self) {
        for index in 0..self.entities.len() {
            let key = (self.entities[index].region, self.entities[index].symbol);
            let keeper = *self.keepers.entry(key).or_insert(index);
            if keeper == index {
                continue;
            }
            if self.pliancy(index) == 0 && self.pliancy(keeper) == 0 {
                let traits = self.entities[index].traits;
                self.entities[keeper].traits = self.entities[keeper].traits.merged_with(traits);
            } else if self.pliancy(index) < self.pliancy(keeper) {
                self.keepers.insert(key, index);
                self.entities[keeper].renamed = true;
            } else {
                self.entities[index].renamed = true;
            }
        }
    }

    /// Under a new name, a function may leave its block without harm.
    fn keep_held_back(&mut self, &HeldBack { name, block, by }: &HeldBack) {
        let entity = |scope| self.known.get(&(self.scopes.home(scope, name), name)).copied();
        if let (Some(function), Some(variable)) = (entity(block), entity(by)) {
            self.entities[function].renamed |= self.entities[variable].renamed;
        }
    }

    /// Sees to it that nothing between an occurrence and its declaration has its spelling.
    fn clear_path(&mut self, occurrence: &Occurrence, target: Option<usize>) {
        if target.is_some_and(|target| self.entities[target].renamed) {
            return;
        }
        // A label may not even be nested in one of the same name.
        let home = target
            .map(|target| &self.entities[target])
            .filter(|entity| !entity.traits.contains(Traits::LABEL));
        let home = home.map(|entity| entity.region);
        for scope in self
            .scopes
            .ancestors(occurrence.scope)
            .map(|scope| self.scopes.holder(scope))
            .take_while(|&scope| Some(scope) != home && scope >= self.top)
        {
            let Some(&rival) = self.keepers.get(&(scope, occurrence.name.symbol)) else { continue };
            let Entity { by_macro, traits, renamed, .. } = self.entities[rival];
            let unrelated_to_macros = !by_macro && occurrence.name.context == Context::ROOT;
            let captures = !renamed && traits.allow(occurrence.meaning);
            if Some(rival) == target || !captures || unrelated_to_macros {
                continue;
            }
            match target {
                Some(target) if self.pliancy(target) > self.pliancy(rival) => {
                    return self.entities[target].renamed = true;
                }
                _ => {
                    self.entities[rival].renamed =
                        !self.entities[rival].traits.contains(Traits::PINNED)
                }
            }
        }
    }
}
