//! Variables that hide macros, as far as the first pass can see them.

use super::Parser;
use crate::hygiene::{Binding, Name, Roles, Traits, Visibility};
use crate::syntax::{Kind, Symbol, Token};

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

    /// Declares the macro names that a pattern or parameter list binds, though skimming does not
    /// open it.
    #[inline]
    pub(super) fn declare_names_in(&mut self, group: Token, traits: Traits) {
        if self.skimming && !self.scopes.macros.is_empty() {
            let tokens: Vec<_> = self.syntax.children(group).collect();
            for item in tokens.split(|token| token.kind == Kind::Comma) {
                let value = item
                    .iter()
                    .position(|token| token.kind == Kind::Colon)
                    .filter(|_| group.kind == Kind::Brace);
                self.declare_first_name(&item[value.map_or(0, |colon| colon + 1)..], traits);
            }
        }
    }

    /// The same for the head of a `for`.
    pub(super) fn declare_loop_variables(&mut self) {
        if self.skimming && self.at(Kind::Paren) {
            let head: Vec<_> = self
                .syntax
                .children(self.token)
                .take_while(|token| token.kind != Kind::Semicolon)
                .collect();
            if let [keyword, declarators @ ..] = &head[..]
                && (matches!(keyword.kind, Kind::Var | Kind::Const) || keyword.is(Symbol::LET))
            {
                let traits =
                    if keyword.kind == Kind::Var { Traits::HOISTED } else { Traits::empty() };
                declarators
                    .split(|token| token.kind == Kind::Comma)
                    .for_each(|declarator| self.declare_first_name(declarator, traits));
            }
        }
    }

    fn declare_first_name(&mut self, item: &[Token], traits: Traits) {
        let ends_name = |next: &Token| {
            matches!(next.kind, Kind::Eq | Kind::Colon | Kind::Question | Kind::In)
                || next.is(Symbol::OF)
        };
        match item {
            [dots, rest @ ..] if dots.kind == Kind::Ellipsis => {
                self.declare_first_name(rest, traits)
            }
            [name, rest @ ..] if name.kind == Kind::Ident && rest.first().is_none_or(ends_name) => {
                self.declare_provisionally(Name::of(*name), traits)
            }
            [group, ..] if matches!(group.kind, Kind::Brace | Kind::Bracket) => {
                self.declare_names_in(*group, traits)
            }
            _ => {}
        }
    }
}
