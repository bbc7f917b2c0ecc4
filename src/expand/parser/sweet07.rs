//! What only programs written for sweet.js 0.7 need of the parser.

use super::Parser;
use crate::hygiene::{DefinitionId, Name, Roles, Visibility};
use crate::syntax::{Context, Token};

impl Parser<'_> {
    /// A macro that a template names, defines and never uses can only be meant for the code around
    /// the use, and sweet.js 0.7 lets that see it. It takes no name from there that is bound
    /// already.
    pub(super) fn offer_to_use_site(&mut self, name: Token, id: DefinitionId) -> Option<()> {
        let result = &self.uses[self.uses.giver_of(self.cursor)?].output;
        let is_mention = |token: &Token| Name::of(*token) == Name::of(name);
        let mut mentions = self.syntax.tokens[result.start.index()..result.end.index()]
            .iter()
            .filter(|token| is_mention(token))
            .count();
        self.syntax.any_within(self.definitions[id].body, |token| {
            mentions = mentions.saturating_sub(usize::from(is_mention(&token)));
            mentions <= 1
        });
        let (scope, outside) = (
            self.nesting.scope,
            Name {
                context: self.scopes.marking_of(name.context)?.used_at.context,
                ..Name::of(name)
            },
        );
        let earlier = self.store.scopes.find_macro(scope, outside, outside.symbol, Roles::all());
        let is_taken = earlier
            .is_some_and(|earlier| self.definitions[earlier].site.context == Context::ROOT)
            || self.scopes.resolve(scope, outside, true).is_some();
        if mentions == 1 && !is_taken {
            self.linker().tables.bind(scope, outside, id, Visibility::Weakly);
        }
        Some(())
    }
}
