//! What only programs written for sweet.js 0.7 need of the parser.

use super::Parser;
use crate::expand::macros::Use;
use crate::hygiene::{DefinitionId, Name, Roles, Visibility};
use crate::syntax::{Context, Cursor, Range, Token};

/// In `total equals 4`, where the macro `equals` gives `===`, the `:expr` of sweet.js 0.7 takes
/// all. Ours ends before the word, which a pattern may want, unless no rule fits that way.
#[derive(Default)]
pub(super) struct OperatorWords {
    pub passed: u32,
    pub taken: bool,
}

impl Parser<'_> {
    /// A macro that a template names, defines and never uses can only be meant for the code around
    /// the use, and sweet.js 0.7 lets that see it. It takes no name from there that is bound
    /// already.
    pub(super) fn offer_to_use_site(
        &mut self,
        name: Token,
        spelling: Range,
        id: DefinitionId,
    ) -> Option<()> {
        let result = &self.uses[self.uses.giver_of(self.cursor)?].output;
        let is_mention = |at: &Cursor| self.spells_name(*at, spelling);
        let mut mentions = (result.start.0..result.end.0).map(Cursor).filter(is_mention).count();
        let mut lists = vec![self.definitions[id].body];
        while let Some(list) = lists.pop().filter(|_| mentions > 1) {
            mentions =
                mentions.saturating_sub(self.syntax.cursors(list).filter(is_mention).count());
            let groups = self.syntax.from(list).filter(|token| token.kind.is_group());
            lists.extend(groups.map(Token::children));
        }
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

    /// Whether the tokens of a name stand at `at`, as they do in a use or in its definition.
    fn spells_name(&self, at: Cursor, name: Range) -> bool {
        let mut parts = self.syntax.between(name);
        let mut rest = self.syntax.from(at).skip(1);
        let is_definition = at == self.syntax.land(name.start);
        parts.next().is_some_and(|first| Name::of(first) == Name::of(self.syntax[at]))
            && parts.all(|part| {
                rest.next().is_some_and(|token| {
                    token.symbol() == part.symbol() && (is_definition || token.touches_previous())
                })
            })
    }

    /// For a word after an operand in a fragment.
    pub(super) fn takes_as_operator(&mut self, usage: Use) -> bool {
        let words = &mut self.skim.operator_words;
        let may_be = !usage.name.starts_line();
        words.passed += u32::from(may_be && !words.taken);
        may_be && words.taken
    }
}
