//! Which files have a macro that awaits.
//!
//! The host runs such a macro on a thread of its own. The file's other macros must join it there if
//! they share its imports for syntax, even those that run before it is defined. So this goes by
//! tokens, and a wrong yes only costs time.

use super::Expander;
use crate::syntax::{Cursor, Kind, Position, Symbol, Syntax, Token};

impl Expander<'_, '_> {
    pub(super) fn file_awaits(&mut self, position: Position) -> bool {
        let file = self.syntax.sources.index_of(position);
        if let Some(&known) = self.macros.awaiting_files.get(&file) {
            return known;
        }
        let syntax = &self.syntax;
        let defines = |tokens: &[Token]| {
            starts_awaiting_macro(tokens, syntax)
                && syntax.sources.index_of(tokens[0].start) == file
        };
        let awaits = syntax.sources.locate(position).0.text.contains("await")
            && syntax.tokens.windows(5).any(defines);
        self.macros.awaiting_files.insert(file, awaits);
        awaits
    }
}

fn starts_awaiting_macro(tokens: &[Token], syntax: &Syntax) -> bool {
    match tokens {
        [word, _, equals, value, _] if word.is(Symbol::SYNTAX) && equals.kind == Kind::Eq => {
            value.is(Symbol::ASYNC) || value.is(Symbol::AWAIT)
        }
        [case, _, arrow, body, _] | [case, _, _, arrow, body]
            if case.kind == Kind::Case && arrow.kind == Kind::Arrow && body.kind == Kind::Brace =>
        {
            mentions_await(body.children(), false, syntax)
        }
        _ => false,
    }
}

/// Of a template, only the holes count.
fn mentions_await(list: Cursor, in_template: bool, syntax: &Syntax) -> bool {
    let mut previous: Option<Token> = None;
    syntax.from(list).any(|token| {
        let in_template = match previous.replace(token).filter(|_| token.kind == Kind::Brace) {
            Some(before) if before.kind == Kind::Hash || before.is(Symbol::SYNTAX) => true,
            Some(before) if before.is(Symbol::DOLLAR) => false,
            _ => in_template,
        };
        match token.kind.is_group() {
            true => mentions_await(token.children(), in_template, syntax),
            false => !in_template && token.is(Symbol::AWAIT),
        }
    })
}
