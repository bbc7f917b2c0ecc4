//! The parameters and type parameters that hold at a place, as far as tokens tell.

use super::levels::Level;
use super::lists::{in_list, is_modifier, may_be_operand};
use super::{Declaration, DeclarationKind};
use crate::hygiene::Meaning;
use crate::syntax::binding::bound_names;
use crate::syntax::{Cursor, Kind, Symbol, Syntax, Token};

/// The starts of the items of a list that goes on until its angle bracket closes, and its length.
fn items_of(tokens: &[Token]) -> (Vec<usize>, usize) {
    let (mut starts, mut angles) = (vec![0], 0);
    for (at, &token) in tokens.iter().enumerate() {
        angles += token.angles();
        match token.kind {
            _ if angles < 0 => return (starts, at),
            Kind::Comma if angles == 0 => starts.push(at + 1),
            _ => {}
        }
    }
    (starts, tokens.len())
}

/// Where each parameter of a list has its target, after its modifiers and decorators.
fn targets_of(list: &[Token]) -> impl Iterator<Item = usize> {
    let ends = |token: Token| {
        matches!(token.kind, Kind::Colon | Kind::Eq | Kind::Question | Kind::Comma | Kind::Extends)
            || token.angles() < 0
    };
    let target = move |start| (start..list.len()).take_while(|&at| !ends(list[at])).last();
    items_of(list).0.into_iter().filter_map(target)
}

fn without_type_parameters(head: &[Token]) -> &[Token] {
    let mut open = 0;
    let start = head.iter().rposition(|&token| {
        open -= if token.kind == Kind::Lt { 1 } else { token.angles() };
        open <= 0
    });
    start.filter(|&at| head[at].kind == Kind::Lt).map_or(head, |at| &head[..at])
}

fn is_head_of_loop(before: &[Token], group: Token) -> bool {
    let keyword = before.iter().rfind(|token| !token.is(Symbol::AWAIT));
    group.kind == Kind::Paren && keyword.is_some_and(|keyword| keyword.kind == Kind::For)
}

/// The name of an `infer`, at any depth of a list.
fn inferred(syntax: &Syntax, list: Cursor, name: Symbol) -> Option<Cursor> {
    syntax.cursors(list).find_map(|at| match syntax[at] {
        group if group.kind.is_group() => inferred(syntax, group.children(), name),
        word if word.is(Symbol::INFER) => Some(syntax.after(at)).filter(|&it| syntax[it].is(name)),
        _ => None,
    })
}

/// Whether the `:` of a conditional around an arrow comes among the tokens after it.
fn ends_branch(before: &[Token], after: &[Token]) -> bool {
    let mut open = 0;
    before.iter().any(|token| token.kind == Kind::Question)
        && after.iter().any(|token| {
            open += i32::from(token.kind == Kind::Question) - i32::from(token.kind == Kind::Colon);
            open < 0
        })
}

fn in_loop_head(syntax: &Syntax, head: Cursor, name: Symbol) -> Option<Declaration> {
    let found = in_list(syntax, head, Meaning::Value, |each| each.name == name).pop()?;
    Some(match syntax.from(head).any(|token| token.kind == Kind::Semicolon) {
        true => found,
        false => Declaration { kind: DeclarationKind::Parameter, at: syntax.after(head), name },
    })
}

/// Whether braces after these tokens are a block, as against a function's body or some members.
fn opens_block(before: &[Token], braces: Token) -> bool {
    use Kind::*;
    match before {
        [head @ .., last] if last.kind == Paren => {
            let is_keyword = |it: &Token| matches!(it.kind, If | While | With | Switch | Catch);
            is_head_of_loop(head, *last) || head.last().is_some_and(is_keyword)
        }
        [.., last] if last.kind == Brace => braces.starts_line(),
        [.., last] => matches!(last.kind, Else | Do | Try | Catch | Finally | Colon | Semicolon),
        [] => true,
    }
}

/// A `var` in the blocks and loop heads of a list, at any depth.
fn hoisted(syntax: &Syntax, list: Cursor, name: Symbol) -> Option<Declaration> {
    let is_var = |found: &Declaration| syntax[found.at].kind == Kind::Var;
    let tokens: Vec<_> = syntax.from(list).collect();
    tokens.iter().enumerate().find_map(|(at, &group)| match group.kind {
        Kind::Brace if opens_block(&tokens[..at], group) => {
            let own = in_list(syntax, group.children(), Meaning::Value, |each| each.name == name);
            own.into_iter().find(is_var).or_else(|| hoisted(syntax, group.children(), name))
        }
        Kind::Paren if is_head_of_loop(&tokens[..at], group) => {
            in_loop_head(syntax, group.children(), name)
                .filter(|_| syntax[group.children()].kind == Kind::Var)
        }
        _ => None,
    })
}

impl Level {
    /// What the list declares for the place, apart from parameters. With `is_hidden`, only the
    /// statement that has the place counts.
    pub fn declarations(
        &self,
        syntax: &Syntax,
        name: Symbol,
        wanted: Meaning,
        is_hidden: bool,
    ) -> Vec<Declaration> {
        let declared = |meaning| in_list(syntax, self.list, meaning, |each| each.name == name);
        let is_operand = |own: &Declaration| {
            !self.may_have_statements || declared(Meaning::Value).iter().all(|it| it.at != own.at)
        };
        if let Some(own) = self.own_name(syntax, name, wanted).filter(is_operand) {
            return vec![own];
        }
        if !self.may_have_statements {
            return Vec::new();
        }
        let mut found = declared(wanted);
        if found.is_empty() && wanted != Meaning::Type {
            found.extend(hoisted(syntax, self.list, name));
        }
        // One that is being read for a macro has its name in a scope of its own.
        let item = self.cursors.get(..self.index).unwrap_or_default();
        found.retain(|each| !is_hidden || item.contains(&each.at));
        found
    }

    /// The function or class of that name which has the place, be it a statement or an operand.
    fn own_name(&self, syntax: &Syntax, name: Symbol, wanted: Meaning) -> Option<Declaration> {
        let tokens: Vec<_> = self.cursors.iter().take(self.index).map(|&at| syntax[at]).collect();
        let at = tokens.iter().rposition(|&token| may_be_operand(token))?;
        let mut head = tokens[at + 1..].iter().skip_while(|token| token.kind == Kind::Star);
        let is_it = head.next()?.symbol() == name
            && head.all(|token| token.kind != Kind::Brace)
            && (wanted != Meaning::Type || tokens[at].kind == Kind::Class);
        let start = at - tokens[..at].iter().rev().take_while(|&&it| is_modifier(it)).count();
        is_it.then(|| Declaration { kind: DeclarationKind::Item, at: self.cursors[start], name })
    }

    /// The innermost that the tokens before the place declare.
    pub fn parameter(&self, syntax: &Syntax, name: Symbol, wanted: Meaning) -> Option<Declaration> {
        let tokens: Vec<_> = self.cursors.iter().map(|&at| syntax[at]).collect();
        (0..tokens.len().min(self.index + 1)).rev().find_map(|at| {
            let value = || self.value_at(&tokens, at, syntax, name);
            let r#type = || {
                let at = self.type_at(&tokens, at, syntax, name)?;
                Some(Declaration { kind: DeclarationKind::TypeParameter, at, name })
            };
            match wanted {
                Meaning::Value => value(),
                Meaning::Type => r#type(),
                Meaning::Either => r#type().or_else(value),
            }
        })
    }

    fn type_at(
        &self,
        tokens: &[Token],
        at: usize,
        syntax: &Syntax,
        name: Symbol,
    ) -> Option<Cursor> {
        let rest = &tokens[at + 1..];
        let is_in_test = || {
            tokens[..at].iter().any(|token| token.kind == Kind::Extends)
                && tokens[at..self.index].iter().any(|token| token.kind == Kind::Question)
        };
        match tokens[at].kind {
            Kind::Ident if tokens[at].is(Symbol::INFER) => {
                rest.first().filter(|it| it.symbol() == name).map(|_| self.cursors[at + 1])
            }
            kind if kind.is_group() && is_in_test() => {
                inferred(syntax, tokens[at].children(), name)
            }
            // The key of a mapped type.
            Kind::Bracket => Some(tokens[at].children()).filter(|&key| {
                syntax[key].symbol() == name && syntax[syntax.after(key)].kind == Kind::In
            }),
            Kind::Lt => {
                let (_, length) = items_of(rest);
                let is_declarer = |token: &Token| {
                    matches!(token.kind, Kind::Class | Kind::Function)
                        || token.is(Symbol::INTERFACE)
                        || token.is(Symbol::TYPE)
                };
                let declares = tokens[..at].iter().rev().take(2).any(is_declarer)
                    || self.is_parameter_list(tokens, at + length + 2);
                let own = targets_of(rest).find(|&it| declares && rest[it].symbol() == name)?;
                Some(self.cursors[at + 1 + own])
            }
            _ => None,
        }
    }

    fn is_parameter_list(&self, tokens: &[Token], at: usize) -> bool {
        let Some([list, next, ..]) = tokens.get(at..) else { return false };
        let head = without_type_parameters(&tokens[..at]);
        let is_function = head
            .iter()
            .rev()
            .take_while(|token| token.kind != Kind::Brace)
            .any(|token| matches!(token.kind, Kind::Function | Kind::Catch))
            || self.has_members
                && !head.iter().any(|token| matches!(token.kind, Kind::Eq | Kind::Colon));
        let has_arrow =
            || tokens[at..].iter().take(self.index + 1).any(|it| it.kind == Kind::Arrow);
        list.kind == Kind::Paren
            && match next.kind {
                Kind::Arrow => self.is_in_arrow(tokens, at + 1),
                Kind::Brace => is_function && self.index <= at + 1,
                Kind::Colon => is_function || has_arrow(),
                _ => false,
            }
    }

    fn is_in_arrow(&self, tokens: &[Token], arrow: usize) -> bool {
        !ends_branch(&tokens[..arrow], tokens.get(arrow..self.index).unwrap_or_default())
    }

    fn value_at(
        &self,
        tokens: &[Token],
        at: usize,
        syntax: &Syntax,
        name: Symbol,
    ) -> Option<Declaration> {
        let token = tokens[at];
        let parameter = |at| Some(Declaration { kind: DeclarationKind::Parameter, at, name });
        let is_return_type = || match tokens[..at] {
            [.., list, colon] if (list.kind, colon.kind) == (Kind::Paren, Kind::Colon) => true,
            [.., last] => matches!(last.kind, Kind::Pipe | Kind::Amp) || last.is(Symbol::IS),
            [] => false,
        };
        if token.symbol() == name
            && at < self.index
            && tokens[at + 1].kind == Kind::Arrow
            && !is_return_type()
            && self.is_in_arrow(tokens, at + 1)
        {
            return parameter(self.cursors[at]);
        }
        if is_head_of_loop(&tokens[..at], token) {
            return in_loop_head(syntax, token.children(), name);
        }
        if !self.is_parameter_list(tokens, at) {
            return None;
        }
        let cursors: Vec<_> = syntax.cursors(token.children()).collect();
        let list: Vec<_> = syntax.children(token).collect();
        let binds = |&target: &usize| {
            let mut names = Vec::new();
            bound_names(list[target], syntax, &mut names);
            names.iter().any(|bound| bound.symbol() == name)
        };
        let target = targets_of(&list).find(binds)?;
        let is_rest = list[..target].last().is_some_and(|token| token.kind == Kind::Ellipsis);
        parameter(cursors[target - usize::from(is_rest)])
    }
}
