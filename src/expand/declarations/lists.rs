//! What a list of statements declares, as far as its tokens tell.

use super::{Declaration, DeclarationKind};
use crate::hygiene::Meaning;
use crate::syntax::binding::bound_names;
use crate::syntax::{Cursor, Kind, Symbol, Syntax, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Export {
    No,
    Named,
    Default,
}

pub(super) struct Candidate {
    pub name: Symbol,
    pub export: Export,
}

/// Whether a token is the first of a statement, although no semicolon comes before it.
pub(super) fn starts_anew(previous: Token, token: Token) -> bool {
    token.starts_line()
        && token.kind.is_word()
        && !is_infix_word(token)
        && !is_operand_after(previous, token)
}

pub(super) fn is_infix_word(token: Token) -> bool {
    matches!(token.kind, Kind::Extends | Kind::In | Kind::Instanceof)
        || [Symbol::IMPLEMENTS, Symbol::AS, Symbol::SATISFIES].contains(&token.symbol())
}

pub(super) fn is_operand_after(previous: Token, token: Token) -> bool {
    use Kind::*;
    match previous.kind {
        Semicolon | Gt | GtGt | GtGtGt | PlusPlus | MinusMinus | Bang => false,
        Return => !token.starts_line(),
        New | Extends | Typeof => true,
        kind => kind.is_punctuator(),
    }
}

pub(super) fn may_be_operand(keyword: Token) -> bool {
    matches!(keyword.kind, Kind::Function | Kind::Class)
}

pub(super) fn is_modifier(token: Token) -> bool {
    [Symbol::DECLARE, Symbol::ABSTRACT, Symbol::ASYNC].contains(&token.symbol())
}

/// The names that the keyword at the start of some tokens declares, and as what.
fn declared_by(tokens: &[Token], syntax: &Syntax) -> Option<(Vec<Token>, Meaning)> {
    let [keyword, next, rest @ ..] = tokens else { return None };
    let named = |name: &Token, meaning| Some((vec![*name], meaning));
    let is_named = next.kind == Kind::Ident && !next.starts_line();
    let goes_on_with = |kinds: &[Kind]| rest.first().is_some_and(|it| kinds.contains(&it.kind));
    match (keyword.kind, keyword.symbol()) {
        (Kind::Function, _) if next.kind == Kind::Star => named(rest.first()?, Meaning::Value),
        (Kind::Function, _) => named(next, Meaning::Value),
        (Kind::Class | Kind::Enum, _) => named(next, Meaning::Either),
        (_, Symbol::NAMESPACE | Symbol::MODULE) if is_named => named(next, Meaning::Either),
        (_, Symbol::INTERFACE) if is_named => named(next, Meaning::Type),
        (_, Symbol::TYPE) if is_named && goes_on_with(&[Kind::Eq, Kind::Lt]) => {
            named(next, Meaning::Type)
        }
        (Kind::Var | Kind::Const, _) | (_, Symbol::LET) => {
            Some((variables(&tokens[1..], syntax), Meaning::Value))
        }
        (_, Symbol::USING) if is_named => Some((variables(&tokens[1..], syntax), Meaning::Value)),
        _ => None,
    }
}

fn variables(declarators: &[Token], syntax: &Syntax) -> Vec<Token> {
    let mut names = Vec::new();
    bound_names(declarators[0], syntax, &mut names);
    let mut angles = 0;
    for pair in declarators.windows(2) {
        angles = (angles + pair[0].angles()).max(0);
        match pair[0].kind {
            Kind::Semicolon => break,
            _ if starts_anew(pair[0], pair[1]) => break,
            Kind::Comma if angles == 0 => _ = bound_names(pair[1], syntax, &mut names),
            _ => {}
        }
    }
    names
}

/// Where both a type and a value would do, these are the types.
pub(super) fn in_list(
    syntax: &Syntax,
    list: Cursor,
    wanted: Meaning,
    is_wanted: impl Fn(Candidate) -> bool,
) -> Vec<Declaration> {
    let cursors: Vec<_> = syntax.cursors(list).collect();
    let tokens: Vec<_> = cursors.iter().map(|&at| syntax[at]).collect();
    let mut found = Vec::new();
    for at in (0..tokens.len()).filter(|&at| tokens[at].kind.is_word()) {
        let Some((names, meaning)) = declared_by(&tokens[at..], syntax) else { continue };
        let is_enum = tokens[at].kind == Kind::Enum;
        let modifiers = tokens[..at].iter().rev();
        let is_part = |token: &&Token| is_modifier(**token) || is_enum && token.kind == Kind::Const;
        let start = at - modifiers.take_while(is_part).count();
        let previous = start.checked_sub(1).map_or(Token::default(), |before| tokens[before]);
        let follows_case =
            || tokens[..at].iter().any(|it| matches!(it.kind, Kind::Case | Kind::Default));
        let is_operand = is_operand_after(previous, tokens[start])
            && (previous.kind != Kind::Colon || may_be_operand(tokens[at]) && !follows_case())
            || previous.kind == Kind::Import
            || previous.is(Symbol::AS);
        if is_operand || ![meaning, wanted].contains(&Meaning::Either) && meaning != wanted {
            continue;
        }
        let export = export_before(&tokens[..start]);
        let mut names = names.iter().map(|name| name.symbol());
        if let Some(name) = names.find(|&name| is_wanted(Candidate { name, export })) {
            let at = cursors[start];
            found.push((Declaration { kind: DeclarationKind::Item, at, name }, meaning));
        }
    }
    if wanted == Meaning::Either && found.iter().any(|&(_, meaning)| meaning != Meaning::Value) {
        found.retain(|&(_, meaning)| meaning != Meaning::Value);
    }
    found.into_iter().map(|(declaration, _)| declaration).collect()
}

/// Whether it has an `export` that declares nothing, such as `export {}`.
pub(super) fn has_list_of_exports(syntax: &Syntax, list: Cursor) -> bool {
    syntax.cursors(list).filter(|&at| syntax[at].kind == Kind::Export).any(|at| {
        let next = syntax.from(at).skip(1).find(|token| !token.is(Symbol::TYPE));
        next.is_some_and(|next| matches!(next.kind, Kind::Brace | Kind::Star | Kind::Eq))
    })
}

/// Decorators, and macros that look like them, may stand between.
fn export_before(mut tokens: &[Token]) -> Export {
    loop {
        match tokens.iter().rev().take(3).map(|token| token.kind).collect::<Vec<_>>()[..] {
            [Kind::Default, Kind::Export, ..] => return Export::Default,
            [Kind::Export, ..] => return Export::Named,
            [Kind::Ident, Kind::At | Kind::Dot, ..] => tokens = &tokens[..tokens.len() - 2],
            [Kind::Paren, Kind::Ident, Kind::At | Kind::Dot] => {
                tokens = &tokens[..tokens.len() - 3]
            }
            _ => return Export::No,
        }
    }
}
