//! Which names could be renamed, told before all the code has been read.

use rustc_hash::FxHashSet;

use super::rename::{Occurrences, PRIVATE_PREFIX};
use super::{Origin, ScopeId, Scopes};
use crate::syntax::{Symbol, Symbols};

/// The variables that share their spelling with something from a template. No others are renamed,
/// and none of them is seen outside the function that declares it.
pub struct Contest<'a> {
    scopes: &'a Scopes,
    variables: FxHashSet<(ScopeId, Symbol)>,
    functions: FxHashSet<ScopeId>,
    /// By symbol.
    spellings: Vec<bool>,
}

impl Occurrences {
    /// With `merges`, scopes may share their variables, as the parts of a namespace do.
    pub fn contest<'a>(
        &self,
        top: ScopeId,
        merges: bool,
        scopes: &'a Scopes,
        symbols: &Symbols,
    ) -> Contest<'a> {
        let mut contest = Contest {
            scopes,
            variables: FxHashSet::default(),
            functions: FxHashSet::default(),
            spellings: vec![false; symbols.count()],
        };
        let contested =
            scopes.variables.keys().filter(|(_, name)| self.contested.contains(&name.symbol));
        for &(scope, name) in contested {
            let function = match scopes.origin(scope) {
                Origin::Ambient | Origin::Dissolved => continue,
                Origin::Here if !merges => scopes.ancestors(scope).find(|&it| !scopes.is_block(it)),
                _ => None,
            };
            let bare = symbols[name.symbol].strip_prefix(PRIVATE_PREFIX);
            let symbol = bare.and_then(|bare| symbols.get(bare)).unwrap_or(name.symbol);
            contest.variables.insert((function.unwrap_or(top), symbol));
            contest.functions.insert(function.unwrap_or(top));
            contest.spellings[symbol.index()] = true;
        }
        contest
    }
}

impl Contest<'_> {
    pub fn reaches(&self, scope: ScopeId) -> bool {
        self.scopes.ancestors(scope).any(|scope| self.functions.contains(&scope))
    }

    #[inline]
    pub fn involves(&self, scope: ScopeId, symbol: Symbol) -> bool {
        self.spellings[symbol.index()]
            && self.scopes.ancestors(scope).any(|scope| self.variables.contains(&(scope, symbol)))
    }
}
