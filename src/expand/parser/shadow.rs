//! Variables that hide macros, as far as the first pass can see them.

use super::Parser;
use crate::hygiene::{Binding, Name, Roles, Traits, Visibility};
use crate::limits;
use crate::syntax::{Cursor, Kind, Symbol, Token};

/// The names of a pattern. Copies of a group share their tokens, so the search has a budget.
pub(super) struct Bound {
    pub names: Vec<Name>,
    groups_left: usize,
}

impl Parser<'_> {
    pub(super) fn declare_provisionally(&mut self, name: Name, traits: Traits) {
        let scope =
            self.store.scopes.declare(self.nesting.scope, name, traits | Traits::PROVISIONAL);
        // As in sweet.js 0.7, a `var` does not hide the macro beside it.
        if !traits.intersects(Traits::HOISTED | Traits::TYPE)
            && self.scopes.binds_macro(scope, name)
        {
            let binding = Binding {
                scope,
                definition: None,
                roles: Roles::MACRO | Roles::PREFIX | Roles::SUFFIX,
                visibility: Visibility::Afterwards,
                previous: None,
            };
            self.store.scopes.bind_macro(name, binding, &mut self.store.syntax.symbols);
            self.shadows += 1;
        }
    }

    /// Declares the names that a pattern or a parameter list binds, before it is opened.
    #[inline]
    pub(super) fn declare_names_in(&mut self, group: Token, traits: Traits) {
        if !self.scopes.macros.is_empty() {
            let mut bound = self.no_names();
            self.names_bound_in(group.children(), group.kind, 0, &mut bound);
            self.declare_ahead(bound.names, traits);
        }
    }

    /// The same for the head of a `for`.
    pub(super) fn declare_loop_variables(&mut self) {
        if self.scopes.macros.is_empty() || !self.at(Kind::Paren) {
            return;
        }
        let mut at = self.syntax.land(self.token.children());
        if self.syntax[at].is(Symbol::AWAIT) {
            at = self.syntax.after(at);
        }
        let traits = match (self.syntax[at].kind, self.syntax[at].symbol()) {
            (Kind::Var, _) => Traits::VALUE | Traits::HOISTED,
            (Kind::Const, _) | (Kind::Ident, Symbol::LET | Symbol::USING) => Traits::VALUE,
            _ => return,
        };
        let mut bound = self.no_names();
        self.names_bound_in(self.syntax.after(at), Kind::Paren, 0, &mut bound);
        self.declare_ahead(bound.names, traits);
    }

    pub(super) fn no_names(&self) -> Bound {
        Bound { names: Vec::new(), groups_left: self.syntax.tokens.len() }
    }

    fn declare_ahead(&mut self, names: Vec<Name>, traits: Traits) {
        for name in names {
            if self.skimming {
                self.declare_provisionally(name, traits);
            } else {
                self.store.scopes.declare(self.nesting.scope, name, traits | Traits::PROVISIONAL);
            }
        }
    }

    /// Goes through items with commas between them, up to any semicolon.
    fn names_bound_in(&self, list: Cursor, group: Kind, depth: u32, bound: &mut Bound) {
        let ends_item =
            |at: &Cursor| matches!(self.syntax[*at].kind, Kind::Comma | Kind::Semicolon);
        let mut item = Some(self.syntax.land(list));
        while let Some(mut at) = item {
            let after_key = self.syntax.after(at);
            if group == Kind::Brace && self.syntax[after_key].kind == Kind::Colon {
                at = self.syntax.after(after_key);
            }
            self.names_bound_at(at, depth, bound);
            let end = self.syntax.cursors(at).find(ends_item);
            item = end
                .filter(|&end| self.syntax[end].kind == Kind::Comma)
                .map(|comma| self.syntax.after(comma));
        }
    }

    /// The names that the parameter or declarator at `at` binds.
    pub(super) fn names_bound_at(&self, mut at: Cursor, depth: u32, bound: &mut Bound) {
        while self.syntax[at].kind == Kind::Ellipsis || self.is_modifier(at) {
            at = self.syntax.after(at);
        }
        let (first, after) = (self.syntax[at], self.syntax.after(at));
        let next = self.syntax[after];
        let ends_name = matches!(next.kind, Kind::End | Kind::Comma | Kind::Semicolon | Kind::Eq)
            || matches!(next.kind, Kind::Colon | Kind::Question | Kind::Bang | Kind::In)
            || next.is(Symbol::OF)
            || next.starts_line() && !next.kind.is_group();
        if !ends_name || next.kind == Kind::Comma && self.is_type_argument(after) {
            return;
        }
        match first.kind {
            Kind::Ident if self.skimming || self.scopes.macros.may_start(first.symbol()) => {
                bound.names.push(Name::of(first))
            }
            Kind::Brace | Kind::Bracket if depth < limits::NESTING && bound.groups_left > 0 => {
                bound.groups_left -= 1;
                self.names_bound_in(first.children(), first.kind, depth + 1, bound)
            }
            _ => {}
        }
    }

    fn is_modifier(&self, at: Cursor) -> bool {
        use Symbol as S;
        self.syntax[at].kind == Kind::Ident
            && matches!(
                self.syntax[at].symbol(),
                S::PUBLIC | S::PROTECTED | S::PRIVATE | S::OVERRIDE | S::READONLY
            )
            && self.syntax[self.syntax.after(at)].kind == Kind::Ident
    }

    /// Whether the comma at `at` is one of `Map<A, B, C>`, which no value or annotation follows
    /// before the `>`.
    fn is_type_argument(&self, at: Cursor) -> bool {
        const REACH: usize = 64;
        let telling = |kind: &Kind| {
            matches!(kind, Kind::Colon | Kind::Semicolon) || (Kind::Gt..=Kind::Eq).contains(kind)
        };
        let kinds = self.syntax.from(at).take(REACH).map(|token| token.kind);
        self.dialect.has_types()
            && kinds
                .into_iter()
                .find(telling)
                .is_some_and(|kind| (Kind::Gt..Kind::Eq).contains(&kind))
    }
}
