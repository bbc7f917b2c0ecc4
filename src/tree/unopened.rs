//! Bodies of functions, classes and object types that have no tree, since no macro has anything to do with them.
//!
//! In the output such a body is only its two braces, of which the first has
//! [`Flags::UNOPENED`]. So it must be copied from the file, and a pass that needs to know what it
//! holds goes by its tokens.

use super::Output;
use crate::syntax::{Flags, Kind, OutputIndex, Syntax, Token};

impl Output {
    /// Their openers, in order.
    pub fn unopened(&self, syntax: &Syntax) -> impl Iterator<Item = (OutputIndex, Token)> {
        let tokens = self.tokens.since(OutputIndex::FIRST).iter().map(|&cursor| syntax[cursor]);
        let placed = (OutputIndex::FIRST.0..).map(OutputIndex).zip(tokens);
        placed.filter(|(_, token)| token.flags.contains(Flags::UNOPENED))
    }
}

/// Visits each name in a group that may be a variable's, with the kind of the token after it.
pub fn each_mention(syntax: &Syntax, group: Token, visit: &mut impl FnMut(Token, Kind)) {
    let mut previous = Kind::Comma;
    for pair in syntax.tokens[group.children().index()..].windows(2) {
        let (token, next) = (pair[0], pair[1].kind);
        let is_key = previous == Kind::Comma && next == Kind::Colon;
        match token.kind {
            Kind::End => return,
            Kind::Ident | Kind::With if is_key => {}
            Kind::Ident | Kind::With if matches!(previous, Kind::Dot | Kind::QuestionDot) => {}
            Kind::Ident | Kind::With => visit(token, next),
            kind if kind.is_reserved() && previous == Kind::Hash => visit(token, next),
            kind if kind.is_group() => each_mention(syntax, token, visit),
            _ => {}
        }
        previous = token.kind;
    }
}
