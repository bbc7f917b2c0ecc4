//! The lists around a place, and the item of each that has it, as far as tokens tell.

use super::lists::{is_infix_word, is_operand_after, starts_anew};
use crate::syntax::{Cursor, Kind, Position, Symbol, Syntax, Token};

/// A list around a place.
pub(super) struct Level {
    pub list: Cursor,
    /// Only braces can. What the head of a loop declares, the list around it says.
    pub may_have_statements: bool,
    /// From the start of the statement, member or item that has the place, to the end of the list.
    pub cursors: Vec<Cursor>,
    /// Which of those has the place.
    pub index: usize,
    /// Whether it is the body of a class, an object or a type, where `name() {}` is a method.
    pub has_members: bool,
}

impl Level {
    /// Where the statement, member or item starts that has the place, and its token that has it.
    pub fn item(&self) -> Option<(Cursor, Cursor)> {
        Some((*self.cursors.first()?, *self.cursors.get(self.index)?))
    }
}

/// From the file's own list inwards.
pub(super) fn levels(syntax: &Syntax, mut list: Cursor, position: Position) -> Vec<Level> {
    let (mut levels, mut has_members, mut may_have_statements) = (Vec::new(), false, true);
    loop {
        let mut cursors: Vec<_> = syntax.cursors(list).collect();
        let index = cursors.partition_point(|&at| syntax[at].start <= position).saturating_sub(1);
        let tokens: Vec<_> = cursors.iter().take(index + 1).map(|&at| syntax[at]).collect();
        let start = start_of_item(&tokens, has_members);
        cursors.drain(..start);
        let index = index - start;
        levels.push(Level { list, may_have_statements, cursors, index, has_members });
        match tokens[start..].split_last() {
            Some((&group, head)) if group.kind.is_group() && position < group.end => {
                let follows_comma = tokens[..start].last().is_some_and(|it| it.kind == Kind::Comma);
                let is_statement = may_have_statements && !has_members && !follows_comma;
                may_have_statements = group.kind == Kind::Brace;
                has_members = may_have_statements
                    && (is_operand(head, group, is_statement) || declares_members(head));
                list = group.children();
            }
            _ => return levels,
        }
    }
}

/// For braces after the start of a statement, or of some other item.
fn is_operand(head: &[Token], braces: Token, is_statement: bool) -> bool {
    let [before @ .., previous] = head else { return !is_statement };
    let is_label = || {
        let keyword = before.iter().rposition(|it| matches!(it.kind, Kind::Case | Kind::Default));
        keyword.map_or(before.len() == 1, |at| before[at..].iter().all(|it| it.kind != Kind::Colon))
    };
    match previous.kind {
        Kind::Arrow => false,
        Kind::Colon => !(is_statement && is_label()),
        Kind::Default => true,
        _ if previous.is(Symbol::YIELD) || previous.is(Symbol::AWAIT) => true,
        _ => is_operand_after(*previous, braces),
    }
}

fn declares_members(head: &[Token]) -> bool {
    head.iter().any(|token| token.kind == Kind::Class || token.is(Symbol::INTERFACE))
}

/// Where the statement, member or item starts that the last token is in.
fn start_of_item(tokens: &[Token], has_members: bool) -> usize {
    let (mut start, mut angles) = (0, 0);
    for (at, pair) in tokens.windows(2).enumerate() {
        let opens_arrow = pair[0].kind == Kind::Lt && pair[1].touches_previous();
        angles = (angles + if opens_arrow { 1 } else { pair[0].angles() }).max(0);
        let is_over = match pair[0].kind {
            Kind::Semicolon => true,
            _ if angles > 0 => false,
            Kind::Comma => !declares_members(&tokens[start..at]),
            Kind::Brace if has_members && !is_operand(&tokens[start..at], pair[0], false) => {
                may_start_member(pair[1])
            }
            Kind::Brace => pair[1].kind.is_word() && !goes_on_after_braces(pair[1]),
            _ => starts_anew(pair[0], pair[1]),
        };
        if is_over {
            (start, angles) = (at + 1, 0);
        }
    }
    start
}

fn may_start_member(token: Token) -> bool {
    use Kind::*;
    token.kind.is_word() || matches!(token.kind, String | Number | Bracket | Hash | At | Star)
}

fn goes_on_after_braces(word: Token) -> bool {
    is_infix_word(word)
        || matches!(word.kind, Kind::Else | Kind::Catch | Kind::Finally)
        || word.is(Symbol::OF)
        || word.is(Symbol::FROM)
}
