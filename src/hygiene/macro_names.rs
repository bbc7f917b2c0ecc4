//! Which names are macros, and where.

use rustc_hash::FxHashMap;

use super::{Name, ScopeId, Scopes, Viewpoint};
use crate::syntax::{Symbol, Symbols, punctuator};

bitflags::bitflags! {
    /// A name can be a prefix and a binary operator at once, so a lookup says which it wants.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Roles: u8 {
        const MACRO = 1;
        const PREFIX = 2;
        /// Binary or postfix.
        const SUFFIX = 4;
        /// Has a meaning only in patterns or in compile-time code.
        const PASSIVE = 8;
        /// Of a lookup: a type may stand there, so a type of the name hides a macro too.
        const IN_TYPE = 16;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Everywhere,
    /// Not in its own templates, like `syntax`.
    NotInItself,
    /// Only in what follows it, like `let`.
    Afterwards,
    /// Everywhere, but any variable of its name goes first.
    Weakly,
}

/// What a macro's name is bound to. Hygiene does not look inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionId(pub u32);

/// Macro bindings are numbered in the order in which they are made, so this also names the moment
/// before one was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BindingId(pub u32);

impl BindingId {
    /// After all bindings, those still to come too.
    pub const LAST: BindingId = BindingId(u32::MAX);
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub scope: ScopeId,
    /// `None` for a variable that takes over the name in the macro's own scope.
    pub definition: Option<DefinitionId>,
    pub roles: Roles,
    pub visibility: Visibility,
    /// The binding of the same name in the same scope before this one.
    pub previous: Option<BindingId>,
}

#[derive(Default)]
pub struct MacroNames {
    /// In the order in which they were made.
    pub(super) bindings: Vec<Binding>,
    pub(super) latest: FxHashMap<(ScopeId, Name), BindingId>,
    /// By symbol, for those that the name of some macro starts with.
    starts: Vec<Option<Box<NameStart>>>,
    start_count: usize,
    /// How often the second pass has gone by definitions, which outdates every lookup.
    epoch: u32,
}

#[derive(Default)]
struct NameStart {
    /// The names of several tokens, with the tokens after the first. The longest come first.
    compounds: Vec<(Symbol, Vec<Symbol>)>,
    /// The last lookup. Uses come in runs, and a search costs a step for each scope.
    recent: Option<(Lookup, Option<DefinitionId>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Lookup {
    view: Viewpoint,
    roles: Roles,
    epoch: u32,
}

impl MacroNames {
    #[inline]
    pub fn may_start(&self, symbol: Symbol) -> bool {
        self.start(symbol).is_some()
    }

    /// For how many symbols [`MacroNames::may_start`] holds.
    #[inline]
    pub fn start_count(&self) -> usize {
        self.start_count
    }

    #[inline]
    fn start(&self, symbol: Symbol) -> Option<&NameStart> {
        self.starts.get(symbol.index())?.as_deref()
    }

    #[inline]
    fn remember(&mut self, symbol: Symbol, lookup: Option<(Lookup, Option<DefinitionId>)>) {
        if let Some(Some(start)) = self.starts.get_mut(symbol.index()) {
            start.recent = lookup;
        }
    }

    #[inline]
    pub fn next_binding(&self) -> BindingId {
        BindingId(self.bindings.len() as u32)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    fn binding(&self, id: BindingId) -> &Binding {
        &self.bindings[id.0 as usize]
    }

    pub fn compounds(&self, first: Symbol) -> &[(Symbol, Vec<Symbol>)] {
        self.start(first).map_or(&[], |start| &start.compounds)
    }

    #[inline]
    pub(super) fn forget(&mut self, symbol: Symbol) {
        self.remember(symbol, None);
    }

    /// Makes the parser look twice at the tokens that spell `name`.
    pub(super) fn announce(&mut self, name: Symbol, symbols: &mut Symbols) {
        let text = symbols[name].to_owned();
        let mut rest = text.as_str();
        let mut parts = Vec::new();
        while !rest.is_empty() {
            let word = || {
                rest.find(|c: char| c.is_ascii_punctuation() && !matches!(c, '_' | '$'))
                    .unwrap_or(rest.len())
                    .max(1)
            };
            let (part, after) =
                rest.split_at(punctuator(rest.as_bytes()).map_or_else(word, |(_, length)| length));
            parts.push(symbols.intern(part));
            rest = after;
        }
        let Some((&first, others)) = parts.split_first() else { return };
        if self.starts.len() <= first.index() {
            self.starts.resize_with(first.index() + 1, || None);
        }
        self.start_count += usize::from(!self.may_start(first));
        let NameStart { compounds, recent } =
            &mut **self.starts[first.index()].get_or_insert_default();
        *recent = None;
        if !others.is_empty() && compounds.iter().all(|(known, _)| *known != name) {
            compounds.push((name, others.to_vec()));
            compounds.sort_by_key(|(_, others)| std::cmp::Reverse(others.len()));
        }
    }
}

impl Scopes {
    pub fn bind_macro(&mut self, name: Name, binding: Binding, symbols: &mut Symbols) {
        self.note_binding(name.context);
        self.macros.announce(name.symbol, symbols);
        let previous = self.macros.latest.insert((binding.scope, name), self.macros.next_binding());
        self.macros.bindings.push(Binding { previous, ..binding });
    }

    pub fn binds_macro(&self, scope: ScopeId, name: Name) -> bool {
        self.macros.latest.contains_key(&(scope, name))
    }

    /// Says that the code being read stands just before the binding `next`, and gives where it
    /// stood.
    pub fn reach(&mut self, scope: ScopeId, next: BindingId) -> BindingId {
        self.macros.epoch += 1;
        std::mem::replace(&mut self.scopes[scope.0 as usize].reached, next)
    }

    /// The macro that `name` refers to. A variable called `first`, which is the name's first token,
    /// hides it.
    #[inline]
    pub fn find_macro(
        &mut self,
        from: ScopeId,
        name: Name,
        first: Symbol,
        roles: Roles,
    ) -> Option<DefinitionId> {
        let lookup = Lookup { view: self.viewpoint(from, name), roles, epoch: self.macros.epoch };
        if let Some((known, found)) = self.macros.start(first).and_then(|start| start.recent)
            && known == lookup
        {
            return found;
        }
        let found = self.search_macro(lookup.view, first, roles);
        self.macros.remember(first, Some((lookup, found)));
        found
    }

    #[inline(never)]
    fn search_macro(&self, view: Viewpoint, first: Symbol, roles: Roles) -> Option<DefinitionId> {
        let in_type = roles.contains(Roles::IN_TYPE);
        let found = self.search(view, |Viewpoint { scope, name, user }| {
            let binding = self.visible(scope, name, roles, user);
            let is_variable = || {
                let variable = self.variable(scope, Name { symbol: first, ..name });
                variable.is_some_and(|variable| in_type || variable.hides_in_expressions)
            };
            let binding = binding
                .filter(|binding| binding.visibility != Visibility::Weakly || !is_variable());
            binding.map(|binding| binding.definition).or_else(|| is_variable().then_some(None))
        });
        found.flatten()
    }

    /// The last binding that stands before the place of use, or else the first after it that
    /// reaches back.
    fn visible(
        &self,
        scope: ScopeId,
        name: Name,
        roles: Roles,
        user: Option<BindingId>,
    ) -> Option<&Binding> {
        let latest = self.macros.latest.get(&(scope, name)).copied();
        let reached = self.scope(scope).reached;
        let mut later = None;
        for index in std::iter::successors(latest, |&index| self.macros.binding(index).previous) {
            let binding = self.macros.binding(index);
            let before_user = user.is_some_and(|user| index < user);
            match binding.visibility {
                _ if !binding.roles.intersects(roles) => {}
                Visibility::NotInItself if user == Some(index) => {}
                Visibility::Afterwards
                    if user.is_some() && !before_user || user.is_none() && index >= reached => {}
                _ if index < reached || before_user || user == Some(index) => return Some(binding),
                _ => later = Some(binding),
            }
        }
        later
    }

    /// Where a macro of this name is defined further down, for a use that came too early.
    pub fn defined_later(&self, from: ScopeId, name: Name) -> Option<DefinitionId> {
        self.search(self.viewpoint(from, name), |Viewpoint { scope, name, .. }| {
            let index = *self.macros.latest.get(&(scope, name))?;
            self.macros.binding(index).definition.filter(|_| index >= self.scope(scope).reached)
        })
    }

    /// The last definition of a name in each scope around `from`.
    pub fn definitions_named(
        &self,
        from: ScopeId,
        name: Name,
    ) -> impl Iterator<Item = DefinitionId> {
        self.ancestors(from).filter_map(move |scope| {
            self.macros.binding(*self.macros.latest.get(&(scope, name))?).definition
        })
    }

    /// The names of all macros that are spelled like variables, for suggestions.
    pub fn macro_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.macros.latest.keys().map(|(_, name)| name.symbol)
    }
}
