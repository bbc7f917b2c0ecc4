//! The body of a macro or class, split into its clauses.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rule::Rule;
use super::{Fixity, Form, RuleCompiler};
use crate::diagnostic::{Result, mistake, wrong};
use crate::hygiene::DefinitionId;
use crate::syntax::{Cursor, Kind, Symbol, Token, literal};

#[derive(Default)]
pub struct Body {
    pub clauses: Vec<Clause>,
    pub has_infix: bool,
    /// The names of literal sets and conventions.
    pub uses: Vec<Token>,
    pub description: Option<Symbol>,
    pub transparent: bool,
    /// With their depths.
    pub attributes: Option<Vec<(Token, u32)>>,
}

pub struct Clause {
    /// The braces around it.
    pub pattern: Token,
    pub is_infix: bool,
    /// Whether it is for an element that has the macro as its tag.
    pub is_jsx: bool,
    pub directives: Vec<Directive>,
    pub output: Product,
    pub compiled: OnceCell<Rc<Rule>>,
}

pub enum Directive {
    Where { condition: Cursor, message: Option<Symbol> },
    With { pattern: Vec<Token>, code: Cursor },
}

#[derive(Clone, Copy)]
pub enum Product {
    /// What was matched.
    Identity,
    Template(Token),
    /// The body of a `case`.
    Code(Token),
}

impl RuleCompiler<'_> {
    #[inline]
    pub fn body_of(&mut self, id: DefinitionId) -> Result<Rc<Body>> {
        self.definitions.body(id).cloned().map_or_else(|| self.read_body(id), Ok)
    }

    #[inline(never)]
    fn read_body(&mut self, id: DefinitionId) -> Result<Rc<Body>> {
        let definition = self.definitions[id];
        let tokens = self.syntax.with_end(definition.body);
        let mut body = Body::default();
        if definition.form == Form::OperatorTemplate {
            if let [operands, _, _, name, template, _] = tokens[..] {
                body.clauses.push(self.operator_clause(id, operands, Some(name), template)?);
            }
            body.clauses.push(self.operator_clause(id, tokens[0], None, tokens[1])?);
        } else {
            self.clauses(&tokens, definition.form == Form::Class, &mut body)?;
        }
        if body.clauses.is_empty() {
            return Err(wrong(self.syntax, tokens[tokens.len() - 1], "at least one `rule`"));
        }
        body.has_infix = body.clauses.iter().any(|clause| clause.is_infix);
        Ok(self.definitions.bodies.entry(id).or_insert(Rc::new(body)).clone())
    }

    pub fn text_of_string(&mut self, token: Token, what: &str) -> Result<Symbol> {
        if token.kind != Kind::String {
            return Err(wrong(self.syntax, token, &format!("{what}, as a string")));
        }
        let text = literal::string_value(self.syntax.text(token));
        Ok(self.syntax.symbols.intern(&text))
    }

    fn clauses(&mut self, mut tokens: &[Token], is_class: bool, body: &mut Body) -> Result<()> {
        while let [first, rest @ ..] = tokens {
            tokens = match (first.kind, first.symbol()) {
                (Kind::End, _) => break,
                (Kind::Semicolon, _) => rest,
                (Kind::Case, _) | (_, Symbol::RULE) => {
                    self.clause(first.kind == Kind::Case, rest, body)?
                }
                (_, Symbol::USE) => self.uses(rest, body)?,
                (_, Symbol::PATTERN) if is_class && rest[0].kind == Kind::Brace => {
                    self.clauses(&self.syntax.with_end(rest[0].children()), true, body)?;
                    &rest[1..]
                }
                (_, Symbol::DESCRIBE) if is_class => {
                    body.description = Some(self.text_of_string(rest[0], "a description")?);
                    &rest[1..]
                }
                (_, Symbol::TRANSPARENT) if is_class => {
                    body.transparent = true;
                    rest
                }
                (_, Symbol::ATTRIBUTES) if is_class => {
                    self.attributes(rest, body.attributes.get_or_insert_default())
                }
                _ => {
                    return Err(wrong(
                        self.syntax,
                        *first,
                        if is_class {
                            "`rule`, `pattern`, `describe`, `transparent`, `attributes` or `use`"
                        } else {
                            "`rule` or `case`"
                        },
                    ));
                }
            };
        }
        Ok(())
    }

    fn uses<'t>(&mut self, mut tokens: &'t [Token], body: &mut Body) -> Result<&'t [Token]> {
        loop {
            if tokens[0].kind != Kind::Ident {
                return Err(wrong(
                    self.syntax,
                    tokens[0],
                    "the name of a literal set or of conventions",
                ));
            }
            body.uses.push(tokens[0]);
            if tokens[1].kind != Kind::Comma {
                return Ok(&tokens[1..]);
            }
            tokens = &tokens[2..];
        }
    }

    fn attributes<'t>(
        &self,
        mut tokens: &'t [Token],
        attributes: &mut Vec<(Token, u32)>,
    ) -> &'t [Token] {
        loop {
            match (tokens[0], attributes.last_mut()) {
                (name, _) if self.syntax.is_variable(name) => attributes.push((name, 0)),
                (dots, Some((_, depth))) if dots.kind == Kind::Ellipsis => *depth += 1,
                (comma, _) if comma.kind == Kind::Comma => {}
                _ => return tokens,
            }
            tokens = &tokens[1..];
        }
    }

    /// What follows `rule` or `case`.
    fn clause<'t>(
        &mut self,
        is_case: bool,
        tokens: &'t [Token],
        body: &mut Body,
    ) -> Result<&'t [Token]> {
        let is_infix = tokens[0].is(Symbol::INFIX);
        let is_jsx = tokens[0].kind == Kind::Ident && self.syntax.text(tokens[0]) == "jsx";
        let tokens = &tokens[usize::from(is_infix || is_jsx)..];
        let pattern = tokens[0];
        // sweet.js 0.7 takes parentheses too.
        if !matches!(pattern.kind, Kind::Brace | Kind::Paren) {
            return Err(wrong(self.syntax, pattern, "a pattern in braces"));
        }
        let mut directives = Vec::new();
        let mut rest = self.directives(&tokens[1..], &mut directives)?;
        let output = match rest {
            [arrow, hash, braces, after @ ..]
                if !is_case
                    && (arrow.kind, hash.kind, braces.kind)
                        == (Kind::Arrow, Kind::Hash, Kind::Brace) =>
            {
                rest = after;
                Product::Template(*braces)
            }
            [arrow, braces, after @ ..] if arrow.kind == Kind::Arrow => {
                if braces.kind != Kind::Brace {
                    return Err(wrong(
                        self.syntax,
                        *braces,
                        if is_case { "a body in braces" } else { "a template in braces" },
                    ));
                }
                rest = after;
                if is_case { Product::Code(*braces) } else { Product::Template(*braces) }
            }
            _ if is_case || rest[0].kind == Kind::Brace => {
                return Err(wrong(self.syntax, rest[0], "`=>`"));
            }
            _ => Product::Identity,
        };
        body.clauses.push(Clause {
            pattern,
            is_infix,
            is_jsx,
            directives,
            output,
            compiled: OnceCell::new(),
        });
        Ok(rest)
    }

    fn directives<'t>(
        &mut self,
        mut tokens: &'t [Token],
        directives: &mut Vec<Directive>,
    ) -> Result<&'t [Token]> {
        loop {
            tokens = match tokens {
                [semicolon, next, ..]
                    if semicolon.kind == Kind::Semicolon
                        && (matches!(next.kind, Kind::With | Kind::Arrow)
                            || next.is(Symbol::WHERE)) =>
                {
                    &tokens[1..]
                }
                [keyword, condition, rest @ ..] if keyword.is(Symbol::WHERE) => {
                    if condition.kind != Kind::Paren {
                        return Err(wrong(self.syntax, *condition, "a condition in parentheses"));
                    }
                    let message = if rest[0].kind == Kind::Else {
                        Some(self.text_of_string(rest[1], "a message")?)
                    } else {
                        None
                    };
                    directives.push(Directive::Where { condition: condition.children(), message });
                    &rest[if message.is_some() { 2 } else { 0 }..]
                }
                [keyword, rest @ ..]
                    if keyword.kind == Kind::With
                        || keyword.kind == Kind::Comma
                            && matches!(directives.last(), Some(Directive::With { .. })) =>
                {
                    let (directive, rest) = self.with(rest)?;
                    directives.push(directive);
                    rest
                }
                _ => return Ok(tokens),
            };
        }
    }

    /// `pattern = code`, where the code ends before whatever else a body can hold.
    pub fn with<'t>(&mut self, tokens: &'t [Token]) -> Result<(Directive, &'t [Token])> {
        let equals = tokens
            .iter()
            .position(|token| {
                matches!(token.kind, Kind::Eq | Kind::Arrow | Kind::Semicolon | Kind::End)
            })
            .unwrap_or(0);
        if equals == 0 || tokens[equals].kind != Kind::Eq {
            return Err(wrong(
                self.syntax,
                tokens[equals],
                if equals == 0 { "a pattern variable" } else { "`=`" },
            ));
        }
        let code = &tokens[equals + 1..];
        let ends = |at: usize| match code[at].kind {
            Kind::End | Kind::Semicolon | Kind::Comma | Kind::Arrow => true,
            _ if at == 0 || matches!(code[at - 1].kind, Kind::Dot | Kind::QuestionDot) => false,
            Kind::With | Kind::Case => true,
            _ => {
                matches!(code[at].symbol(), Symbol::RULE | Symbol::PATTERN | Symbol::WHERE)
                    && (code[at + 1].kind.is_group() || code[at + 1].is(Symbol::INFIX))
            }
        };
        let length = (0..code.len()).find(|&at| ends(at)).unwrap_or(0);
        if length == 0 {
            return Err(wrong(self.syntax, code[0], "an expression"));
        }
        Ok((
            Directive::With {
                pattern: tokens[..equals].to_vec(),
                code: self.syntax.list(&code[..length]),
            },
            &code[length..],
        ))
    }

    /// An operator is a rule that gets its operands as one token each. The name that took the place
    /// of placeholders comes before the right one.
    fn operator_clause(
        &mut self,
        id: DefinitionId,
        operands: Token,
        placeholder: Option<Token>,
        template: Token,
    ) -> Result<Clause> {
        let mut variables: Vec<_> =
            self.syntax.children(operands).filter(|token| token.kind != Kind::Comma).collect();
        if let Some(other) = variables.iter().find(|token| !self.syntax.is_variable(**token)) {
            return Err(wrong(self.syntax, *other, "a pattern variable for an operand"));
        }
        let is_binary = matches!(self.definitions[id].fixity, Fixity::Left | Fixity::Right);
        if variables.len() != 1 + usize::from(is_binary) {
            let message = if is_binary {
                "a binary operator has two operands"
            } else {
                "an operator with two operands needs `left` or `right` after its precedence"
            };
            return mistake(operands, message);
        }
        if let Some(name) = placeholder {
            variables.insert(usize::from(is_binary), name);
        }
        let pattern = Token { value: self.syntax.list(&variables).0, ..operands };
        Ok(Clause {
            pattern,
            is_infix: false,
            is_jsx: false,
            directives: Vec::new(),
            output: Product::Template(template),
            compiled: OnceCell::new(),
        })
    }
}
