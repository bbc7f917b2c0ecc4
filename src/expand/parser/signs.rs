//! Where in the file macros may come in. One search of its tokens tells that for every group.

use super::Parser;
use crate::syntax::{Context, Kind, Position, Syntax, Token};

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
        let is_name = |token: &&Token| {
            token.symbol().defines() || self.scopes.macros.may_start(token.symbol())
        };
        let mut signs: Vec<_> = tokens.iter().filter(is_name).map(|token| token.start).collect();
        if self.unopened.are_allowed {
            let odd = tokens.array_windows().filter(|three| lacks_its_macro(three, &self.syntax));
            signs.extend(odd.map(|[token, ..]| token.start));
        }
        signs.sort_unstable();
        signs
    }
}

/// Whether some tokens look like a use, and not like JavaScript. Unlike the next tool, we can tell
/// which macro is missing.
#[inline]
fn lacks_its_macro([first, second, third]: &[Token; 3], syntax: &Syntax) -> bool {
    use Kind::*;
    match (first.kind, second.kind, third.kind) {
        (Pipe, Gt, _) => true,
        // These are the attributes of an element.
        (Ident, Ident, Eq | Gt | Slash | Ident) => false,
        (Ident, Ident, _) => {
            first.symbol().is_plain_name()
                && second.symbol().is_plain_name()
                && !second.starts_line()
        }
        (Ident, Paren, Brace) => {
            let mut kinds = syntax.children(*third).map(|token| token.kind);
            kinds.find(|kind| matches!(kind, Arrow | Eq | Semicolon | Return)) == Some(Arrow)
        }
        _ => false,
    }
}
