//! The members of namespaces. `namespace A.B { }` declares `A`, and a `B` in that.

use super::Declaration;
use super::levels::Level;
use super::lists::{Candidate, Export, in_list, is_modifier};
use crate::hygiene::Meaning;
use crate::syntax::{Cursor, Kind, Symbol, Syntax, Token};

struct Namespace {
    names: Vec<Symbol>,
    body: Token,
    is_ambient: bool,
}

fn namespace_at(syntax: &Syntax, at: Cursor) -> Option<Namespace> {
    let is_prefix = |token: &Token| token.kind == Kind::Export || is_modifier(*token);
    let is_ambient = syntax.from(at).take_while(is_prefix).any(|token| token.is(Symbol::DECLARE));
    let mut tokens = syntax.from(at).skip_while(is_prefix);
    tokens.next().filter(|keyword| keyword.is(Symbol::NAMESPACE) || keyword.is(Symbol::MODULE))?;
    let mut names = Vec::new();
    loop {
        names.push(tokens.next().filter(|name| name.kind.is_word())?.symbol());
        match tokens.next()? {
            body if body.kind == Kind::Brace => return Some(Namespace { names, body, is_ambient }),
            dot if dot.kind == Kind::Dot => {}
            _ => return None,
        }
    }
}

/// What `path` means in the namespaces among `outer`.
pub(super) fn members(
    syntax: &Syntax,
    outer: &[Declaration],
    path: &[Symbol],
    meaning: Meaning,
    sees_all: bool,
) -> Vec<Declaration> {
    let in_one = |declaration: &Declaration| {
        let Namespace { names, body, is_ambient } = namespace_at(syntax, declaration.at)?;
        let inner = &names[names.iter().position(|&name| name == declaration.name)? + 1..];
        if inner.starts_with(path) {
            return Some(vec![Declaration { name: *path.last()?, ..*declaration }]);
        }
        let (&name, rest) = path.strip_prefix(inner)?.split_first()?;
        let sees_all = sees_all || is_ambient;
        let is_it = |each: Candidate| each.name == name && (sees_all || each.export != Export::No);
        let wanted = if rest.is_empty() { meaning } else { Meaning::Either };
        let found = in_list(syntax, body.children(), wanted, is_it);
        Some(if rest.is_empty() { found } else { members(syntax, &found, rest, meaning, sees_all) })
    };
    outer.iter().filter_map(in_one).flatten().collect()
}

/// For a place in a namespace: what the other blocks of that one, or of one around it, export.
pub(super) fn shared_with(
    syntax: &Syntax,
    level: &Level,
    name: Symbol,
    meaning: Meaning,
    is_ambient: bool,
) -> Vec<Declaration> {
    let around = level.item().and_then(|(start, place)| {
        namespace_at(syntax, start).filter(|it| it.body.start == syntax[place].start)
    });
    let Some(Namespace { names, .. }) = around else { return Vec::new() };
    let blocks = in_list(syntax, level.list, Meaning::Either, |each| each.name == names[0]);
    let mut found = (1..=names.len()).rev().map(|depth| {
        members(syntax, &blocks, &[&names[1..depth], &[name]].concat(), meaning, is_ambient)
    });
    found.find(|each| !each.is_empty()).unwrap_or_default()
}
