//! The parameters and type parameters that hold at a place, as far as tokens tell.

use super::lists::{angles_of, in_list, is_modifier, may_be_operand, starts_anew};
use super::{Declaration, DeclarationKind};
use crate::hygiene::Meaning;
use crate::syntax::binding::bound_names;
use crate::syntax::{Cursor, Kind, Position, Symbol, Syntax, Token};

/// A list around a place.
pub(super) struct Level {
    pub list: Cursor,
    /// Only braces can. What the head of a loop declares, the list around it says.
    may_have_statements: bool,
    /// From the start of the statement, member or item that has the place, to the end of the list.
    cursors: Vec<Cursor>,
    /// Which of those has the place.
    index: usize,
    /// Whether it is the body of a class, an object or a type, where `name() {}` is a method.
    has_members: bool,
}

/// From the file's own list inwards.
pub(super) fn levels(syntax: &Syntax, mut list: Cursor, position: Position) -> Vec<Level> {
    let (mut levels, mut has_members, mut may_have_statements) = (Vec::new(), false, true);
    loop {
        let mut cursors: Vec<_> = syntax.cursors(list).collect();
        let index = cursors.partition_point(|&at| syntax[at].start <= position).saturating_sub(1);
        let tokens: Vec<_> = cursors.iter().take(index + 1).map(|&at| syntax[at]).collect();
        let start = start_of_item(&tokens);
        cursors.drain(..start);
        levels.push(Level {
            list,
            may_have_statements,
            cursors,
            index: index - start,
            has_members,
        });
        match tokens[start..].split_last() {
            Some((group, head)) if group.kind.is_group() && position < group.end => {
                let is_operand = head.last().map_or(levels.len() > 1 && start == 0, |previous| {
                    previous.kind == Kind::Return
                        || previous.kind.is_punctuator() && previous.kind != Kind::Arrow
                });
                has_members = group.kind == Kind::Brace && (is_operand || declares_members(head));
                may_have_statements = group.kind == Kind::Brace;
                list = group.children();
            }
            _ => return levels,
        }
    }
}

fn is_head_of_loop(before: &[Token], group: Token) -> bool {
    let keyword = before.iter().rfind(|token| !token.is(Symbol::AWAIT));
    group.kind == Kind::Paren && keyword.is_some_and(|keyword| keyword.kind == Kind::For)
}

fn declares_members(head: &[Token]) -> bool {
    head.iter().any(|token| token.kind == Kind::Class || token.is(Symbol::INTERFACE))
}

/// Where the statement, member or item starts that the last token is in.
fn start_of_item(tokens: &[Token]) -> usize {
    let (mut start, mut angles) = (0, 0);
    for (at, pair) in tokens.windows(2).enumerate() {
        let opens_arrow = pair[0].kind == Kind::Lt && pair[1].touches_previous();
        angles = (angles + if opens_arrow { 1 } else { angles_of(pair[0]) }).max(0);
        let is_over = match pair[0].kind {
            Kind::Semicolon => true,
            Kind::Comma => angles == 0 && !declares_members(&tokens[start..at]),
            _ => angles == 0 && starts_anew(pair[0], pair[1]),
        };
        if is_over {
            (start, angles) = (at + 1, 0);
        }
    }
    start
}

/// The starts of the items of a list that goes on until its angle bracket closes, and its length.
fn items_of(tokens: &[Token]) -> (Vec<usize>, usize) {
    let (mut starts, mut angles) = (vec![0], 0);
    for (at, &token) in tokens.iter().enumerate() {
        angles += angles_of(token);
        match token.kind {
            _ if angles < 0 => return (starts, at),
            Kind::Comma if angles == 0 => starts.push(at + 1),
            _ => {}
        }
    }
    (starts, tokens.len())
}

/// The target of a parameter, after its modifiers and decorators.
fn target_of(parameter: &[Token]) -> Option<Token> {
    let ends = |token: &Token| {
        matches!(token.kind, Kind::Colon | Kind::Eq | Kind::Question | Kind::Comma | Kind::Extends)
            || angles_of(*token) < 0
    };
    parameter.iter().take_while(|token| !ends(token)).last().copied()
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

    /// Where the statement, member or item starts that has the place, and its token that has it.
    pub fn item(&self) -> Option<(Cursor, Cursor)> {
        Some((*self.cursors.first()?, *self.cursors.get(self.index)?))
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
        match tokens[at].kind {
            Kind::Ident if tokens[at].is(Symbol::INFER) => {
                rest.first().filter(|it| it.symbol() == name).map(|_| self.cursors[at + 1])
            }
            // The key of a mapped type.
            Kind::Bracket => Some(tokens[at].children()).filter(|&key| {
                syntax[key].symbol() == name && syntax[syntax.after(key)].kind == Kind::In
            }),
            Kind::Lt => {
                let (starts, length) = items_of(rest);
                let is_declarer = |token: &Token| {
                    matches!(token.kind, Kind::Class | Kind::Function)
                        || token.is(Symbol::INTERFACE)
                        || token.is(Symbol::TYPE)
                };
                let declares = tokens[..at].iter().rev().take(2).any(is_declarer)
                    || self.is_parameter_list(tokens, at + length + 2);
                let target = starts.iter().filter_map(|&start| target_of(rest.get(start..)?));
                let own = target.filter(|_| declares).find(|target| target.symbol() == name)?;
                self.cursors.iter().copied().find(|&each| syntax[each].start == own.start)
            }
            _ => None,
        }
    }

    fn is_parameter_list(&self, tokens: &[Token], at: usize) -> bool {
        let Some([list, next, ..]) = tokens.get(at..) else { return false };
        let head = &tokens[..at];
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
                Kind::Arrow => true,
                Kind::Brace => is_function,
                Kind::Colon => is_function || has_arrow(),
                _ => false,
            }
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
        let binds = |&start: &usize| {
            let mut names = Vec::new();
            target_of(&list[start..]).map(|target| bound_names(target, syntax, &mut names));
            names.iter().any(|bound| bound.symbol() == name)
        };
        parameter(cursors[items_of(&list).0.into_iter().find(binds)?])
    }
}
