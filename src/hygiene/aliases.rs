//! Declarations in different scopes that the language ties together by their spelling.
//!
//! Such variables must have one name in the output, so the inner has the scope of the outer as its
//! *home*. They are a caught error and a `var` that repeats it, a function in a block of sloppy
//! code and the variable that it escapes to, and an export of a namespace and that member.

use rustc_hash::FxHashMap;

use super::{Meaning, Name, ScopeId, ScopeKind, Scopes, Traits};

#[derive(Default)]
pub(super) struct Aliases {
    homes: FxHashMap<(ScopeId, Name), ScopeId>,
    /// Functions in blocks. Whether one gets out depends on declarations that may follow it.
    escaping: Vec<(ScopeId, Name)>,
    /// For a scope of members, the first of those that it is merged with, which holds them all.
    holders: FxHashMap<ScopeId, ScopeId>,
}

/// A function that stays in its block only as long as the variable in `by` has its name.
pub(super) struct HeldBack {
    pub name: Name,
    pub block: ScopeId,
    pub by: ScopeId,
}

impl Scopes {
    fn landing(&self, from: ScopeId) -> ScopeId {
        self.ancestors(from).find(|&scope| !self.is_block(scope)).unwrap_or(from)
    }

    /// Gives the scope that a `var` lands in, and ties the caught errors on its way to it.
    pub(super) fn hoist(&mut self, from: ScopeId, name: Name) -> ScopeId {
        let landing = self.landing(from);
        let mut scope = from;
        while let Some(parent) = self.scope(scope).parent.filter(|_| scope != landing) {
            if self.scope(scope).kind == ScopeKind::Caught && self.variable(scope, name).is_some() {
                self.aliases.homes.insert((scope, name), landing);
            }
            scope = parent;
        }
        landing
    }

    /// Notes that a function which is declared in `scope` is sloppy code's.
    pub fn let_escape(&mut self, scope: ScopeId, name: Name) {
        if self.is_block(scope) {
            self.aliases.escaping.push((scope, name));
        }
    }

    /// Hoists the functions in the blocks under `top`, once all of it has been read. Gives those
    /// that a variable of their name holds back.
    pub(super) fn hoist_functions(&mut self, top: ScopeId) -> Vec<HeldBack> {
        let mut held_back = Vec::new();
        while let Some((block, name)) = self.aliases.escaping.pop_if(|(block, _)| *block >= top) {
            let landing = self.landing(block);
            let last = self.region(landing);
            let holds_back = |&scope: &ScopeId| {
                let passable = Traits::HOISTED | Traits::REDECLARABLE;
                self.scope(scope).kind != ScopeKind::Caught
                    && self.variable(scope, name).is_some_and(|variable| {
                        variable.stands_for(Meaning::Value) && !variable.traits.intersects(passable)
                    })
            };

            let by =
                self.ancestors(block).skip(1).take_while(|&scope| scope >= last).find(holds_back);
            if let Some(by) = by {
                held_back.push(HeldBack { name, block, by });
            } else {
                self.declare(landing, name, Traits::VALUE | Traits::HOISTED);
                self.aliases.homes.insert((block, name), landing);
            }
        }
        held_back
    }

    /// Opens the scope of the members of an enum or a namespace, which all its declarations see.
    /// `first` is that of the first declaration.
    pub fn open_members(&mut self, parent: ScopeId, first: Option<ScopeId>) -> ScopeId {
        let scope = self.open(Some(parent), ScopeKind::Members);
        self.aliases.holders.extend(first.map(|first| (scope, first)));
        scope
    }

    /// Where the variables of a scope are kept.
    #[inline]
    pub fn holder(&self, scope: ScopeId) -> ScopeId {
        match self.scope(scope).kind {
            ScopeKind::Members => self.aliases.holders.get(&scope).copied().unwrap_or(scope),
            _ => scope,
        }
    }

    /// If this is a block of a namespace, where the members of that are kept.
    pub fn members_around(&self, block: ScopeId) -> Option<ScopeId> {
        let parent = self.scope(block).parent?;
        (self.scope(parent).kind == ScopeKind::Members).then(|| self.holder(parent))
    }

    /// Makes a variable of a namespace's block a member of the namespace.
    pub fn make_member(&mut self, block: ScopeId, name: Name) {
        let (Some(variable), Some(members)) =
            (self.variable(block, name), self.members_around(block))
        else {
            return;
        };
        let traits = (variable.traits - Traits::PROVISIONAL - Traits::HOISTED) | Traits::PINNED;
        self.declare(block, name, traits);
        self.declare(members, name, traits);
        self.aliases.homes.insert((block, name), members);
    }

    /// The scope within which a spelling can be declared once.
    pub(super) fn region(&self, scope: ScopeId) -> ScopeId {
        let inner = self.scope(scope);
        match inner.kind {
            ScopeKind::Body | ScopeKind::CatchBody => inner.parent.unwrap_or(scope),
            _ => self.holder(scope),
        }
    }

    /// The region of the outermost variable that this one shares its name with.
    pub(super) fn home(&self, mut scope: ScopeId, name: Name) -> ScopeId {
        let homes = &self.aliases.homes;
        while let Some(&home) =
            homes.get(&(scope, name)).or_else(|| homes.get(&(self.region(scope), name)))
        {
            scope = home;
        }
        self.region(scope)
    }
}
