//! Syntax classes: finding one by its name, giving it arguments, and its attributes.

use super::builtin::{BUILTINS, FORMS, SWEET07_CLASSES};
use super::clause::{Body, Clause};
use super::pattern::Pattern;
use super::value::path_under;
use super::{Builtin, Definition, Form, RuleCompiler};
use crate::diagnostic::{Problem, Result, Stop, closest, mistake, wrong};
use crate::hygiene::{BindingId, DefinitionId, Marker, Marking, Name, Roles, ScopeId};
use crate::syntax::{Cursor, Kind, Symbol, Token};

impl RuleCompiler<'_> {
    pub fn find_definition(&mut self, name: Token, scope: ScopeId) -> Option<DefinitionId> {
        self.scopes.find_macro(scope, Name::of(name), name.symbol(), Roles::MACRO | Roles::PASSIVE)
    }

    /// The macro or class that `name` stands for in a pattern of `owner`, unless a built-in one is
    /// meant.
    pub fn find_class(
        &mut self,
        name: Token,
        scope: ScopeId,
        owner: DefinitionId,
    ) -> Option<DefinitionId> {
        let id = self.find_definition(name, scope)?;
        let (form, text) = (self.definitions[id].form, self.syntax.text(name));
        let is_known = Builtin::named(text).is_some_and(|it| !it.yields_to_own_macro())
            || FORMS.contains(&text);
        // sweet.js 0.7 lets no macro hide its own, and macros called `expr` exist.
        let yields =
            form != Form::Class && (id == owner && is_known || SWEET07_CLASSES.contains(&text));
        (matches!(form, Form::Rules | Form::Class | Form::Primitive | Form::Function) && !yields)
            .then_some(id)
    }

    pub fn unknown_class(&self, name: Token, advice: &str) -> Stop {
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

    pub fn class_parameters(&mut self, id: DefinitionId) -> Result<Vec<Symbol>> {
        let parameters = self.definitions[id]
            .parameters
            .into_iter()
            .flat_map(|list| self.syntax.from(list))
            .filter(|token| token.kind != Kind::Comma);
        parameters
            .map(|token| {
                if self.syntax.is_variable(token) {
                    Ok(token.symbol())
                } else {
                    Err(wrong(self.syntax, token, "a parameter such as `$item`"))
                }
            })
            .collect()
    }

    /// A copy of a class with its arguments, which were written in `scope`, in place of its
    /// parameters.
    pub fn instantiate(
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
        let mut marker = self.scopes.begin(Marking {
            name: name.symbol(),
            used_at: name.site(),
            scope,
            binding: BindingId::LAST,
            step: 0,
        });
        let arguments: Vec<_> = arguments
            .into_iter()
            .map(|argument| argument.iter().map(|&token| self.marked(token, &mut marker)).collect())
            .collect();
        let definition = self.definitions[id];
        let body = self.substitute(definition.body, &parameters, &arguments);
        Ok(self.definitions.add(Definition { body, parameters: None, checked: true, ..definition }))
    }

    fn marked(&mut self, mut token: Token, marker: &mut Marker) -> Token {
        if token.kind.is_group() {
            let mut children = self.syntax.with_end(token.children());
            let end = children.pop().unwrap_or_default();
            let children: Vec<_> =
                children.into_iter().map(|child| self.marked(child, marker)).collect();
            token.value = self.syntax.store(&children, end).0;
        }
        Token { context: marker.mark(token.context, self.scopes), ..token }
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
    pub fn attribute_depth(&mut self, class: DefinitionId, path: &str) -> Result<Option<u32>> {
        if !matches!(self.definitions[class].form, Form::Rules | Form::Class) {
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
    pub fn find_variable(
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

    pub fn missing_attribute(&mut self, at: Token, class: DefinitionId, path: &str) -> Stop {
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
        let definition = self.definitions[class];
        let has = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        let message = format!(
            "the class `{}` has no attribute `{path}`; it has {has}",
            &self.syntax.symbols[definition.name]
        );
        Stop::of_macro(
            Problem::new(at.site(), message).note(definition.site, "the class is defined here"),
        )
    }

    pub fn check_attributes(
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
                        "this rule binds `{name}` under {depth} `...`, but the attribute is \
                         declared with {declared}"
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
}
