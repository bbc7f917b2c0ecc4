//! Syntax classes, literal sets and conventions: what the names in a pattern stand for.

use super::clause::{Body, Clause};
use super::pattern::Pattern;
use super::value::path_under;
use super::{Definition, Form};
use crate::diagnostic::{Problem, Result, Stop, closest, mistake, wrong};
use crate::enforest::Enforester;
use crate::hygiene::{DefinitionId, Expansion, Marker, Name, Roles, ScopeId};
use crate::syntax::{Cursor, Kind, Symbol, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    Ident,
    Lit,
    Expr,
    Stmt,
    Block,
    Binding,
    Type,
    Keyword,
    Num,
    Str,
    Regex,
    Template,
    Jsx,
    Static,
}

/// With their names in patterns and in errors.
const BUILTINS: [(Builtin, &str, &str); 14] = [
    (Builtin::Ident, "ident", "identifier"),
    (Builtin::Lit, "lit", "literal"),
    (Builtin::Expr, "expr", "expression"),
    (Builtin::Stmt, "stmt", "statement"),
    (Builtin::Block, "block", "block"),
    (Builtin::Binding, "binding", "binding pattern"),
    (Builtin::Type, "type", "type"),
    (Builtin::Keyword, "keyword", "keyword"),
    (Builtin::Num, "num", "number"),
    (Builtin::Str, "str", "string"),
    (Builtin::Regex, "regex", "regular expression"),
    (Builtin::Template, "template", "template literal"),
    (Builtin::Jsx, "jsx", "JSX element"),
    (Builtin::Static, "static", "the name of a compile-time value"),
];

pub(super) const FORMS: [&str; 13] = [
    "or",
    "and",
    "not",
    "optional",
    "once",
    "describe",
    "cut",
    "fail",
    "bind",
    "literal",
    "invoke",
    "invokeRec",
    "invokeOnce",
];

impl Builtin {
    pub fn named(name: &str) -> Option<Builtin> {
        BUILTINS.iter().find(|(_, known, _)| *known == name).map(|(builtin, ..)| *builtin)
    }

    pub fn description(self) -> &'static str {
        BUILTINS[self as usize].2
    }
}

/// A default class for the variables that `applies_to` picks.
pub(super) struct Convention {
    applies_to: Selector,
    /// The class as it would be written after the colon, and an end.
    pub class: Vec<Token>,
    pub scope: ScopeId,
}

enum Selector {
    Name(Symbol),
    Regex(regex_lite::Regex),
}

impl Convention {
    pub fn applies(&self, variable: Symbol, spelling: &str) -> bool {
        match &self.applies_to {
            Selector::Name(name) => *name == variable,
            Selector::Regex(regex) => regex.is_match(spelling),
        }
    }
}

impl Enforester<'_> {
    pub(super) fn find_definition(&mut self, name: Token, scope: ScopeId) -> Option<DefinitionId> {
        self.scopes.find_macro(scope, Name::of(name), name.symbol(), Roles::MACRO | Roles::PASSIVE)
    }

    /// The macro or class that `name` stands for in a pattern of `owner`, unless a built-in one is
    /// meant.
    pub(super) fn find_class(
        &mut self,
        name: Token,
        scope: ScopeId,
        owner: DefinitionId,
    ) -> Option<DefinitionId> {
        let id = self.find_definition(name, scope)?;
        let (form, text) = (self.macros[id].form, self.syntax.text(name));
        let is_known = Builtin::named(text).is_some() || FORMS.contains(&text);
        // sweet.js 0.7 lets no macro hide its own three, and macros called `expr` exist.
        let yields = form != Form::Class
            && (id == owner && is_known
                || matches!(text, "expr" | "ident" | "lit" | "invoke" | "invokeRec"));
        (matches!(form, Form::Rules | Form::Class | Form::Primitive | Form::Function) && !yields)
            .then_some(id)
    }

    pub(super) fn unknown_class(&self, name: Token, advice: &str) -> Stop {
        let text = self.syntax.text(name);
        let own = self.scopes.macro_symbols().map(|symbol| &self.syntax.symbols[symbol]);
        let by_description = BUILTINS
            .iter()
            .find(|(.., description)| *description == text)
            .map(|(_, name, _)| *name);
        let guess = by_description.or_else(|| {
            closest(text, BUILTINS.iter().map(|(_, name, _)| *name).chain(FORMS).chain(own))
        });
        let hint = guess.map_or(advice.to_owned(), |guess| format!("; did you mean `{guess}`?"));
        Stop::of_macro(Problem::new(
            name.site(),
            format!("there is no class called `{text}`{hint}"),
        ))
    }

    pub(super) fn class_parameters(&mut self, id: DefinitionId) -> Result<Vec<Symbol>> {
        let parameters = self.macros[id]
            .parameters
            .into_iter()
            .flat_map(|list| self.syntax.from(list))
            .filter(|token| token.kind != Kind::Comma);
        parameters
            .map(|token| {
                if self.syntax.is_variable(token) {
                    Ok(token.symbol())
                } else {
                    Err(wrong(&self.syntax, token, "a parameter such as `$item`"))
                }
            })
            .collect()
    }

    /// A copy of a class with its arguments, which were written in `scope`, in place of its
    /// parameters.
    pub(super) fn instantiate(
        &mut self,
        id: DefinitionId,
        name: Token,
        arguments: Option<Token>,
        scope: ScopeId,
    ) -> Result<DefinitionId> {
        let parameters = self.class_parameters(id)?;
        let tokens: Vec<_> =
            arguments.into_iter().flat_map(|group| self.syntax.children(group)).collect();
        // A lone comma is an argument, as in `listOf(,)`.
        let arguments: Vec<_> = if parameters.len() == 1 {
            vec![&tokens[..]]
        } else {
            tokens.splitn(parameters.len(), |token| token.kind == Kind::Comma).collect()
        };
        if arguments.len() != parameters.len()
            || arguments.iter().any(|argument| argument.is_empty())
        {
            let count = parameters.len();
            return mistake(
                name,
                format!(
                    "`{}` takes {count} argument{}, in parentheses right after its name",
                    self.syntax.text(name),
                    if count == 1 { "" } else { "s" }
                ),
            );
        }
        let mut marker = self.scopes.begin(Expansion {
            name: name.symbol(),
            used_at: name.site(),
            scope,
            binding: u32::MAX,
            step: 0,
        });
        let arguments: Vec<_> = arguments
            .into_iter()
            .map(|argument| argument.iter().map(|&token| self.marked(token, &mut marker)).collect())
            .collect();
        let definition = self.macros[id];
        let body = self.substitute(definition.body, &parameters, &arguments);
        Ok(self.macros.add(Definition { body, parameters: None, checked: true, ..definition }))
    }

    fn marked(&mut self, mut token: Token, marker: &mut Marker) -> Token {
        if token.kind.is_group() {
            let mut children = self.syntax.with_end(token.children());
            let end = children.pop().unwrap_or_default();
            let children: Vec<_> =
                children.into_iter().map(|child| self.marked(child, marker)).collect();
            token.value = self.syntax.store(&children, end).0;
        }
        Token { context: marker.mark(token.context, &mut self.scopes), ..token }
    }

    fn substitute(
        &mut self,
        list: Cursor,
        parameters: &[Symbol],
        arguments: &[Vec<Token>],
    ) -> Cursor {
        let mut tokens: Vec<Token> = Vec::new();
        for token in self.syntax.with_end(list) {
            let argument = parameters
                .iter()
                .position(|&parameter| token.is(parameter))
                .map(|index| &arguments[index][..]);
            let as_class = tokens.last().is_some_and(|colon| colon.kind == Kind::Colon)
                && token.touches_previous();
            match argument {
                _ if token.kind == Kind::End => return self.syntax.store(&tokens, token),
                Some(argument @ [first, others @ ..])
                    if as_class
                        && (first.kind != Kind::Ident
                            || self.syntax.is_variable(*first)
                            || others.iter().any(|other| other.kind != Kind::Paren)) =>
                {
                    tokens.push(Token::group(
                        Kind::Paren,
                        self.syntax.list(argument),
                        token.site(),
                    ));
                }
                Some([first, others @ ..]) => tokens.extend(
                    std::iter::once(first.with_layout(token.flags)).chain(others.iter().copied()),
                ),
                _ if token.kind.is_group() => tokens.push(Token {
                    value: self.substitute(token.children(), parameters, arguments).0,
                    ..token
                }),
                _ => tokens.push(token),
            }
        }
        unreachable!("a list has an end")
    }

    /// How many repetitions deep the attribute at `path` is within a match of the class.
    pub(super) fn attribute_depth(
        &mut self,
        class: DefinitionId,
        path: &str,
    ) -> Result<Option<u32>> {
        if !matches!(self.macros[class].form, Form::Rules | Form::Class) {
            return Ok(None);
        }
        let body = self.body_of(class)?;
        if body.attributes.as_ref().is_some_and(|declared| {
            declared.iter().all(|(name, _)| path_under(path, self.syntax.text(*name)).is_none())
        }) {
            return Ok(None);
        }
        for clause in &body.clauses {
            let rule = self.rule(class, &body, clause)?;
            if let Some((_, _, Some(depth))) = self.find_variable(&rule.pattern, path)? {
                return Ok(Some(depth));
            }
        }
        Ok(None)
    }

    /// The variable that `name` is or is an attribute of, where that attribute starts, and its
    /// depth if it exists.
    pub(super) fn find_variable(
        &mut self,
        pattern: &Pattern,
        name: &str,
    ) -> Result<Option<(usize, usize, Option<u32>)>> {
        let under = pattern.variables.iter().enumerate().filter_map(|(slot, variable)| {
            let path = path_under(name, &self.syntax.symbols[variable.name])
                .filter(|_| variable.name != Symbol::NONE)?;
            (path.is_empty() || variable.class.is_some()).then_some((slot, path))
        });
        let Some((slot, path)) = under.min_by_key(|(_, path)| path.len()) else { return Ok(None) };
        let variable = &pattern.variables[slot];
        let within = match variable.class {
            Some(class) if !path.is_empty() => self.attribute_depth(class, path)?,
            _ => Some(0),
        };
        Ok(Some((slot, name.len() - path.len(), within.map(|depth| depth + variable.depth))))
    }

    pub(super) fn missing_attribute(&mut self, at: Token, class: DefinitionId, path: &str) -> Stop {
        let mut known = Vec::new();
        if let Ok(body) = self.body_of(class) {
            known.extend(body.attributes.iter().flatten().map(|(name, _)| name.symbol()));
            for clause in body.clauses.iter().filter(|_| body.attributes.is_none()) {
                known.extend(
                    clause
                        .compiled
                        .get()
                        .iter()
                        .flat_map(|rule| &rule.pattern.variables)
                        .map(|variable| variable.name),
                );
            }
        }
        let mut known: Vec<_> = known
            .into_iter()
            .filter(|&name| name != Symbol::NONE)
            .map(|name| format!("`{}`", &self.syntax.symbols[name]))
            .collect();
        known.sort();
        known.dedup();
        let definition = self.macros[class];
        let has = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        let message = format!(
            "the class `{}` has no attribute `{path}`; it has {has}",
            &self.syntax.symbols[definition.name]
        );
        Stop::of_macro(
            Problem::new(at.site(), message).note(definition.site, "the class is defined here"),
        )
    }

    pub(super) fn check_attributes(
        &mut self,
        body: &Body,
        clause: &Clause,
        pattern: &Pattern,
    ) -> Result<()> {
        for &(attribute, declared) in body.attributes.iter().flatten() {
            let name = self.syntax.text(attribute).to_owned();
            let message = match self.find_variable(pattern, &name)? {
                Some((_, _, Some(depth))) if depth == declared => continue,
                Some((_, _, Some(depth))) => {
                    format!(
                        "this rule binds `{name}` under {depth} `...`, but the attribute is declared with {declared}"
                    )
                }
                _ => format!("this rule does not bind the attribute `{name}`"),
            };
            return Err(Stop::of_macro(
                Problem::new(clause.pattern.site(), message)
                    .note(attribute.site(), "it is declared here"),
            ));
        }
        Ok(())
    }

    /// The entries of a definition's body, each with an end.
    fn entries(&self, id: DefinitionId) -> Vec<Vec<Token>> {
        let tokens = self.syntax.with_end(self.macros[id].body);
        tokens
            .split_inclusive(|token| token.kind == Kind::Comma)
            .filter(|entry| entry.len() > 1)
            .map(<[Token]>::to_vec)
            .collect()
    }

    /// Each word of a literal set, with the name whose binding it asks for.
    pub(super) fn literal_set(&self, id: DefinitionId) -> Result<Vec<(Symbol, Token)>> {
        let entry = |entry: Vec<Token>| match entry[..] {
            [word, _] if word.kind.is_word() => Ok((word.symbol(), word)),
            [word, colon, name, _]
                if word.kind.is_word() && colon.kind == Kind::Colon && name.kind.is_word() =>
            {
                Ok((word.symbol(), name))
            }
            _ => {
                mistake(entry[0], "an entry of a literal set is `name` or `word: name`".to_owned())
            }
        };
        self.entries(id).into_iter().map(entry).collect()
    }

    pub(super) fn conventions(&self, id: DefinitionId) -> Result<Vec<Convention>> {
        let entry = |entry: Vec<Token>| {
            let applies_to = match entry[..] {
                [name, colon, _, _, ..]
                    if colon.kind == Kind::Colon && self.syntax.is_variable(name) =>
                {
                    Selector::Name(name.symbol())
                }
                [regex, colon, _, _, ..]
                    if colon.kind == Kind::Colon && regex.kind == Kind::Regex =>
                {
                    let (source, flags) =
                        self.syntax.text(regex)[1..].rsplit_once('/').unwrap_or_default();
                    let built = regex_lite::RegexBuilder::new(source)
                        .case_insensitive(flags.contains('i'))
                        .build();
                    Selector::Regex(built.or_else(|error| {
                        mistake(
                            regex,
                            format!("this regular expression cannot be used here: {error}"),
                        )
                    })?)
                }
                _ => {
                    return mistake(
                        entry[0],
                        "an entry of conventions is `$name: class` or `/regex/: class`".to_owned(),
                    );
                }
            };
            Ok(Convention { applies_to, class: entry[2..].to_vec(), scope: self.macros[id].scope })
        };
        self.entries(id).into_iter().map(entry).collect()
    }

    pub(super) fn check_conventions(&mut self, id: DefinitionId) -> Result<()> {
        for Convention { class, scope, .. } in self.conventions(id)? {
            if Builtin::named(self.syntax.text(class[0])).is_none()
                && self.find_class(class[0], scope, id).is_none()
            {
                return Err(self.unknown_class(class[0], ""));
            }
        }
        Ok(())
    }
}
