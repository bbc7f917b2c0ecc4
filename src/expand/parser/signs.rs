//! Where in the file macros may come in. One search of its tokens tells that for every group.

use super::Parser;
use super::hints::may_get_hint;
use crate::definition::may_be_in_head;
use crate::syntax::{Context, Cursor, Position, Symbol, Token};

/// Each new macro name calls for another search. After so many, every group is taken to have one.
const MOST_SEARCHES: u32 = 16;

#[derive(Default)]
pub(super) struct Signs {
    /// In order.
    positions: Vec<Position>,
    /// How many tokens could start a macro's name when they were searched for.
    names: Option<usize>,
    searches: u32,
}

impl Parser<'_> {
    /// Whether a group is the file's own, and nothing at any depth of it can be a use, a
    /// definition or a placeholder.
    #[inline]
    pub(super) fn is_plain(&mut self, group: Token) -> bool {
        // The reader stores the list of the file after all that it holds.
        let is_as_read = self.settings.is_all_written
            && group.context == Context::ROOT
            && group.children() < self.file
            && !self.nesting.is_in_result;
        is_as_read && !self.placeholders.are_allowed() && self.has_current_signs() && {
            let signs = &self.signs.positions;
            let next = signs.get(signs.partition_point(|&sign| sign < group.start));
            next.is_none_or(|&sign| sign >= group.end)
        }
    }

    fn has_current_signs(&mut self) -> bool {
        let names = Some(self.scopes.macros.start_count());
        if self.signs.names != names && self.signs.searches < MOST_SEARCHES {
            self.signs =
                Signs { positions: self.search(), names, searches: self.signs.searches + 1 };
        }
        self.signs.names == names
    }

    fn search(&self) -> Vec<Position> {
        let tokens = &self.syntax.tokens[..self.file.index()];
        let may_start = |symbol| self.scopes.macros.may_start(symbol);
        // One lookup for every kind of token, since a branch on the kind cannot be predicted.
        let symbols = (0..self.syntax.symbols.count() as u32).map(Symbol);
        let is_candidate: Vec<_> = symbols.map(|it| it.defines() || may_start(it)).collect();
        let is_name = |&(at, token): &(u32, &Token)| {
            is_candidate.get(token.symbol().index()) == Some(&true)
                && (may_start(token.symbol()) || may_be_in_head(&self.syntax, Cursor(at)))
        };
        let names = (0..).zip(tokens).filter(is_name);
        let mut signs: Vec<_> = names.map(|(_, token)| token.start).collect();
        if self.unopened.are_allowed {
            let odd = tokens.array_windows().filter(|three| may_get_hint(three, &self.syntax));
            signs.extend(odd.map(|[token, ..]| token.start));
        }
        signs.sort_unstable();
        signs
    }
}
