//! What can be told of a binding pattern from its tokens, where its group must not be opened.

use super::{Kind, Syntax, Token};

/// Whether brackets or braces could be a binding pattern. Those of a tuple or object type mostly
/// could not.
pub fn is_pattern(group: Token, syntax: &Syntax) -> bool {
    bound_names(group, syntax, &mut Vec::new())
}

/// Adds the names that a name or a pattern binds, and says whether all of it could be read.
pub fn bound_names(target: Token, syntax: &Syntax, names: &mut Vec<Token>) -> bool {
    match target.kind {
        Kind::Ident => {
            names.push(target);
            true
        }
        Kind::Paren if target.is_unit() => {
            syntax.only_child(target).is_some_and(|only| bound_names(only, syntax, names))
        }
        Kind::Bracket | Kind::Brace => {
            let tokens: Vec<_> = syntax.children(target).collect();
            let mut is_whole = true;
            for item in tokens.split(|token| token.kind == Kind::Comma) {
                let element = match item {
                    [dots, rest @ ..] if dots.kind == Kind::Ellipsis => rest,
                    [_, colon, rest @ ..]
                        if colon.kind == Kind::Colon && target.kind == Kind::Brace =>
                    {
                        rest
                    }
                    _ => item,
                };
                if let [first, rest @ ..] = element {
                    is_whole &= rest.first().is_none_or(|next| next.kind == Kind::Eq)
                        && bound_names(*first, syntax, names);
                }
            }
            is_whole
        }
        _ => false,
    }
}
