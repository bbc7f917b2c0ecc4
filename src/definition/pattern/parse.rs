//! From the tokens of a pattern to its tree.

use super::{Element, Pattern, Test};
use crate::definition::builtin::{FORMS, SWEET07_CLASSES};
use crate::definition::clause::Directive;
use crate::definition::sets::Convention;
use crate::definition::template::separator_at;
use crate::definition::{Body, Builtin, Clause, Form, Product, RuleCompiler, name_token};
use crate::diagnostic::{Result, mistake, wrong};
use crate::hygiene::{DefinitionId, ScopeId};
use crate::syntax::{Kind, Printer, Range, Symbol, Token};

struct PatternReader<'p, 'a> {
    compiler: &'p mut RuleCompiler<'a>,
    owner: DefinitionId,
    scope: ScopeId,
    literals: Vec<(Symbol, Token, ScopeId)>,
    conventions: Vec<Convention>,
}

impl RuleCompiler<'_> {
    pub fn compile_pattern(
        &mut self,
        id: DefinitionId,
        body: &Body,
        clause: &Clause,
    ) -> Result<Pattern> {
        let tokens: Vec<_> = self.syntax.children(clause.pattern).collect();
        let mut reader = PatternReader {
            scope: self.definitions[id].scope,
            compiler: self,
            owner: id,
            literals: Vec::new(),
            conventions: Vec::new(),
        };
        body.uses.iter().try_for_each(|&name| reader.use_set(name))?;
        let (left, right) = match tokens.iter().position(|token| token.kind == Kind::Pipe) {
            Some(bar) if clause.is_infix => {
                (Some(reader.sequence(&tokens[..bar])?), reader.sequence(&tokens[bar + 1..])?)
            }
            None if clause.is_infix => {
                return mistake(
                    clause.pattern,
                    "an infix pattern needs a `|` where the macro's name stands",
                );
            }
            _ => (None, reader.sequence(&tokens)?),
        };
        let directives = clause
            .directives
            .iter()
            .map(|directive| reader.directive(directive))
            .collect::<Result<_>>()?;
        self.assemble(left, right, directives, matches!(clause.output, Product::Identity))
    }

    /// A pattern that a macro's code made up. It keeps what it matched.
    pub fn compile_loose_pattern(
        &mut self,
        owner: DefinitionId,
        scope: ScopeId,
        tokens: &[Token],
        reverse: bool,
    ) -> Result<Pattern> {
        let mut reader = PatternReader {
            scope,
            compiler: self,
            owner,
            literals: Vec::new(),
            conventions: Vec::new(),
        };
        let mut nodes = reader.sequence(tokens)?;
        if reverse {
            nodes.reverse();
        }
        self.assemble(None, nodes, Vec::new(), true)
    }
}

impl PatternReader<'_, '_> {
    fn use_set(&mut self, name: Token) -> Result<()> {
        let found = self
            .compiler
            .find_definition(name, self.scope)
            .map(|id| (id, self.compiler.definitions[id]));
        match found {
            Some((id, set)) if set.form == Form::LiteralSet => {
                self.literals.extend(
                    self.compiler
                        .literal_set(id)?
                        .into_iter()
                        .map(|(word, name)| (word, name, set.scope)),
                );
            }
            Some((id, set)) if set.form == Form::Conventions => {
                self.conventions.extend(self.compiler.conventions(id)?)
            }
            _ => {
                return mistake(
                    name,
                    format!("there is no literal set or conventions called `{}`", self.text(name)),
                );
            }
        }
        Ok(())
    }

    fn text(&self, token: Token) -> &str {
        self.compiler.syntax.text(token)
    }

    fn children(&self, group: Token) -> Vec<Token> {
        self.compiler.syntax.children(group).collect()
    }

    fn directive(&mut self, directive: &Directive) -> Result<Element> {
        Ok(match directive {
            Directive::Where { condition, message } => {
                let message = message.unwrap_or_else(|| {
                    let text = Printer::brief(self.compiler.syntax, 80)
                        .print(self.compiler.syntax.from(*condition));
                    self.compiler
                        .syntax
                        .symbols
                        .intern(&format!("the condition `{text}` does not hold"))
                });
                Element::Fail { message, code: Some(*condition), when: false }
            }
            Directive::With { pattern, code } => match pattern[..] {
                [variable] if self.compiler.syntax.is_variable(variable) => Element::Compute(
                    *code,
                    Box::new(Element::Named(variable, Box::new(Element::Take(Test::Rest)))),
                ),
                _ => Element::Compute(*code, Box::new(Element::Sequence(self.sequence(pattern)?))),
            },
        })
    }

    fn sequence(&mut self, mut tokens: &[Token]) -> Result<Vec<Element>> {
        let mut nodes: Vec<Element> = Vec::new();
        let mut after_comma = false;
        while let [first, rest @ ..] = tokens {
            let separator = separator_at(self.compiler.syntax, tokens);
            let is_spread = after_comma
                && rest.first().is_some_and(|next| {
                    next.touches_previous() && (next.kind == Kind::Ident || next.kind.is_group())
                });
            after_comma = first.kind == Kind::Comma;
            if (separator.is_some() || first.kind == Kind::Ellipsis && !is_spread)
                && let Some(repeated) = nodes.pop()
            {
                nodes.push(Element::Repeat(Box::new(repeated), separator));
                tokens = &rest[usize::from(separator.is_some())..];
                continue;
            }
            let (mut node, rest) = self.node(*first, rest)?;
            if rest.first().is_some_and(|next| next.kind == Kind::Arrow)
                && let Element::Named(_, class) = &mut node
                && let Element::Take(test @ Test::Builtin(Builtin::Expr)) = &mut **class
            {
                *test = Test::ExpressionBeforeArrow;
            }
            nodes.push(node);
            tokens = rest;
        }
        Ok(nodes)
    }

    fn node<'t>(&mut self, first: Token, rest: &'t [Token]) -> Result<(Element, &'t [Token])> {
        let is_dollar = first.is(Symbol::DOLLAR);
        match rest {
            [group, after @ ..]
                if is_dollar
                    && (group.touches_previous() || self.repeats(after))
                    && group.kind == Kind::Paren =>
            {
                return Ok((Element::Sequence(self.sequence(&self.children(*group))?), after));
            }
            [group, after @ ..]
                if is_dollar && group.touches_previous() && group.kind == Kind::Bracket =>
            {
                return Ok((self.verbatim(*group), after));
            }
            [colon, class, after @ ..]
                if (is_dollar || self.compiler.syntax.is_variable(first))
                    && self.introduces_class(first, *colon, *class) =>
            {
                let (node, after) = self.class(*class, after, self.scope)?;
                return Ok((
                    if is_dollar { node } else { Element::Named(first, Box::new(node)) },
                    after,
                ));
            }
            _ => {}
        }
        let node = match first.kind {
            Kind::Ident if first.is(Symbol::UNDERSCORE) => Element::Take(Test::Any),
            Kind::Ident if self.compiler.syntax.is_variable(first) => {
                Element::Named(first, Box::new(self.default_class(first)?))
            }
            kind if kind.is_group() => Element::Group(first, self.sequence(&self.children(first))?),
            _ => match self
                .literals
                .iter()
                .find(|(word, ..)| *word == first.symbol() && first.kind.is_word())
            {
                Some(&(_, name, scope)) => Element::Take(Test::SameBinding(name, scope)),
                None => Element::Take(Test::Literal(first)),
            },
        };
        Ok((node, rest))
    }

    fn repeats(&self, tokens: &[Token]) -> bool {
        tokens.first().is_some_and(|dots| dots.kind == Kind::Ellipsis)
            || separator_at(self.compiler.syntax, tokens).is_some()
    }

    /// With space around it, a colon is a plain one unless a known class follows.
    fn introduces_class(&mut self, variable: Token, colon: Token, class: Token) -> bool {
        let tight = colon.touches_previous() && class.touches_previous();
        match class.kind {
            _ if colon.kind != Kind::Colon => false,
            Kind::Paren | Kind::Bracket => tight,
            kind if !kind.is_word() || class.is(Symbol::DOLLAR) => false,
            // It is another variable, as in `$key:$value`, unless a class has that name.
            _ if self.compiler.syntax.is_variable(class) => self
                .compiler
                .find_class(class, self.scope, self.owner)
                .is_some_and(|id| tight || self.compiler.definitions[id].form == Form::Class),
            _ if tight || variable.is(Symbol::DOLLAR) => tight,
            _ => {
                SWEET07_CLASSES.contains(&self.text(class))
                    || self.compiler.find_class(class, self.scope, self.owner).is_some()
            }
        }
    }

    fn default_class(&mut self, variable: Token) -> Result<Element> {
        match self
            .conventions
            .iter()
            .find(|convention| convention.applies(variable.symbol(), self.text(variable)))
        {
            Some(convention) => {
                let (class, scope) = (convention.class.clone(), convention.scope);
                Ok(self.class(class[0], &class[1..], scope)?.0)
            }
            None => Ok(Element::Take(Test::Any)),
        }
    }

    /// The contents of `$[ ]`.
    fn verbatim(&self, group: Token) -> Element {
        Element::Sequence(
            self.compiler
                .syntax
                .children(group)
                .map(|token| Element::Take(Test::Literal(token)))
                .collect(),
        )
    }

    /// What follows the colon.
    fn class<'t>(
        &mut self,
        name: Token,
        rest: &'t [Token],
        scope: ScopeId,
    ) -> Result<(Element, &'t [Token])> {
        match name.kind {
            Kind::Paren => {
                return Ok((Element::Sequence(self.sequence(&self.children(name))?), rest));
            }
            Kind::Bracket => return Ok((self.verbatim(name), rest)),
            _ => {}
        }
        let arguments = rest
            .first()
            .copied()
            .filter(|group| group.kind == Kind::Paren && group.touches_previous());
        let text = self.text(name).to_owned();
        let own = self.compiler.find_class(name, scope, self.owner);
        // A macro that happens to be called `or` or `describe` takes no arguments.
        let is_form = FORMS.contains(&text.as_str())
            && own.is_none_or(|id| {
                self.compiler.definitions[id].form != Form::Class
                    && arguments.is_some()
                    && separator_at(self.compiler.syntax, rest).is_none()
            });
        match (own, Builtin::named(&text)) {
            _ if is_form && text == "cut" => Ok((Element::Cut, rest)),
            _ if is_form => match rest.first().filter(|group| group.kind == Kind::Paren) {
                Some(&group) => Ok((self.form(&text, name, group)?, &rest[1..])),
                None => mistake(name, format!("`{text}` needs parentheses after it")),
            },
            (Some(id), _) if self.compiler.definitions[id].parameters.is_some() => {
                let id = self.compiler.instantiate(id, name, arguments, scope)?;
                Ok((
                    Element::Take(Test::Class { id, name, recursive: false }),
                    &rest[usize::from(arguments.is_some())..],
                ))
            }
            (Some(id), _) => Ok((Element::Take(Test::Class { id, name, recursive: false }), rest)),
            (None, Some(builtin)) => Ok((Element::Take(Test::Builtin(builtin)), rest)),
            (None, None) if text == "token" => Ok((Element::Take(Test::Any), rest)),
            (None, None) => Err(self
                .compiler
                .unknown_class(name, "; for a literal colon, put a space after it")),
        }
    }

    fn form(&mut self, form: &str, name: Token, group: Token) -> Result<Element> {
        let with_end = self.compiler.syntax.with_end(group.children());
        let tokens = &with_end[..with_end.len() - 1];
        let after_message = |this: &Self, needed: bool| match with_end.get(1) {
            Some(comma) if comma.kind == Kind::Comma => Ok(Some(&tokens[2..])),
            Some(end) if end.kind == Kind::End && !needed => Ok(None),
            _ => Err(wrong(this.compiler.syntax, with_end[with_end.len().min(2) - 1], "`,`")),
        };
        Ok(match form {
            "or" => Element::Or(self.alternatives(tokens, Kind::Pipe)?),
            "and" => Element::And(self.alternatives(tokens, Kind::Amp)?),
            "not" | "optional" | "once" => {
                let nodes = self.sequence(tokens)?;
                let label = match nodes[..] {
                    [Element::Describe(description, _)] => description,
                    _ => {
                        let text =
                            Printer::brief(self.compiler.syntax, 60).print(tokens.iter().copied());
                        self.compiler.syntax.symbols.intern(&format!("`{text}`"))
                    }
                };
                let inner = Box::new(Element::Sequence(nodes));
                match form {
                    "not" => Element::Not(inner, label),
                    "optional" => Element::Optional(inner, label),
                    _ => Element::Once(inner, label, name),
                }
            }
            "describe" => {
                let description = self.compiler.text_of_string(with_end[0], "a description")?;
                let described = after_message(self, true)?.unwrap_or_default();
                Element::Describe(
                    description,
                    Box::new(Element::Sequence(self.sequence(described)?)),
                )
            }
            "fail" => {
                let message = self.compiler.text_of_string(with_end[0], "a message")?;
                let code = after_message(self, false)?
                    .map(|condition| self.compiler.syntax.list(condition));
                Element::Fail { message, code, when: true }
            }
            "bind" => self.binds(&with_end)?,
            "literal" => match tokens {
                [word] if word.kind.is_name() => {
                    Element::Take(Test::SameBinding(*word, self.scope))
                }
                _ => return mistake(group, "`literal` takes one name"),
            },
            _ => self.invoke(group, form == "invokeRec")?,
        })
    }

    fn alternatives(&mut self, tokens: &[Token], joint: Kind) -> Result<Vec<Element>> {
        let alone = |nodes: Vec<Element>| {
            <[Element; 1]>::try_from(nodes).map_or_else(Element::Sequence, |[only]| only)
        };
        tokens
            .split(|token| token.kind == joint)
            .map(|tokens| self.sequence(tokens).map(alone))
            .collect()
    }

    fn binds(&mut self, mut tokens: &[Token]) -> Result<Element> {
        let mut nodes = Vec::new();
        loop {
            let (directive, rest) = self.compiler.with(tokens)?;
            nodes.push(self.directive(&directive)?);
            match rest[0].kind {
                Kind::Comma => tokens = &rest[1..],
                Kind::End => return Ok(Element::Sequence(nodes)),
                _ => return Err(wrong(self.compiler.syntax, rest[0], "`,` or `)`")),
            }
        }
    }

    fn invoke(&mut self, group: Token, recursive: bool) -> Result<Element> {
        if !self.compiler.syntax[group.children()].kind.is_name() {
            return mistake(group, "expected the name of a macro in these parentheses");
        }
        let name = name_token(self.compiler.syntax, Range::rest(group.children()));
        match self.compiler.find_definition(name, self.scope) {
            Some(id) => Ok(Element::Take(Test::Class { id, name, recursive })),
            None => mistake(name, format!("there is no macro called `{}`", self.text(name))),
        }
    }
}
