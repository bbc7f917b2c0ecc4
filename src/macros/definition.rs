//! Recognising definitions, and binding their names.
//!
//! The words that start them are ordinary names unless the rest of a definition follows.

use super::{Definition, Fixity, Form};
use crate::diagnostic::{Problem, Result, Stop, wrong};
use crate::enforest::{Enforester, Fragment};
use crate::hygiene::{Binding, DefinitionId, Name, Roles, Visibility};
use crate::syntax::{
    CommentId, Context, Cursor, Flags, Kind, Range, Symbol, Syntax, Token, literal,
};
use crate::tree::precedence::Precedence;

/// A definition as far as it can be told without parsing.
pub struct Head {
    pub name: Range,
    form: Form,
    visibility: Visibility,
    fixity: Fixity,
    precedence: Precedence,
    parameters: Option<Cursor>,
    /// A group, or the start of an expression.
    body: Cursor,
}

/// The tokens of a name: one word, a run of punctuation, or anything in parentheses. Also gives
/// what follows.
pub fn name_at(syntax: &Syntax, at: Cursor) -> Option<(Range, Cursor)> {
    let first = syntax[at];
    let mut end = syntax.after(at);
    if first.kind == Kind::Paren {
        let mut parts = syntax.children(first).peekable();
        return (parts.peek().is_some() && parts.all(|part| part.kind.is_name()))
            .then_some((Range::rest(first.children()), end));
    }
    let continues = |token: Token| {
        token.kind.is_punctuator()
            && token.touches_previous()
            && !matches!(token.kind, Kind::Eq | Kind::Semicolon)
    };
    while first.kind.is_punctuator() && continues(syntax[end]) {
        end = syntax.after(end);
    }
    first.kind.is_name().then_some((Range { start: at, end }, end))
}

pub fn spell(syntax: &Syntax, name: Range) -> String {
    syntax.between(name).map(|part| syntax.text(part)).collect()
}

fn form_of_body(syntax: &Syntax, body: Token) -> Option<Form> {
    let mut tokens = syntax.children(Some(body).filter(|body| body.kind == Kind::Brace)?);
    match tokens.next()? {
        first if first.kind == Kind::Case || first.is(Symbol::RULE) || first.is(Symbol::USE) => {
            Some(Form::Rules)
        }
        first if first.kind == Kind::Function && tokens.next()?.kind == Kind::Paren => {
            Some(Form::Primitive)
        }
        _ => None,
    }
}

#[inline(always)]
pub fn head_at(syntax: &Syntax, at: Cursor) -> Option<Head> {
    if syntax[at].symbol().defines() || syntax[at].is(Symbol::LET) {
        head_after(syntax, at)
    } else {
        None
    }
}

fn head_after(syntax: &Syntax, at: Cursor) -> Option<Head> {
    let keyword = syntax[at];
    let name_start = syntax.after(at);
    if syntax[name_start].starts_line() {
        return None;
    }
    let (name, next) = name_at(syntax, name_start)?;
    let place = |ahead: usize| (0..ahead).fold(next, |cursor, _| syntax.after(cursor));
    let token = |ahead: usize| syntax[place(ahead)];
    let head = Head {
        name,
        form: Form::Rules,
        visibility: Visibility::Everywhere,
        fixity: Fixity::None,
        precedence: 0,
        parameters: None,
        body: next,
    };
    let is_identifier = syntax[name_start].kind == Kind::Ident
        && !matches!(syntax[name_start].symbol(), Symbol::AS | Symbol::SATISFIES);
    let braces = |form| (is_identifier && token(0).kind == Kind::Brace).then_some(form);
    let precedence = |token: Token| {
        (token.kind == Kind::Number)
            .then(|| literal::number_value(syntax.text(token)))?
            .map(|level| (level.min(1e6) * 10.0) as Precedence)
    };
    let fixity = |token: Token| match token.symbol() {
        Symbol::LEFT => Some(Fixity::Left),
        Symbol::RIGHT => Some(Fixity::Right),
        Symbol::PREFIX => Some(Fixity::Prefix),
        Symbol::POSTFIX => Some(Fixity::Postfix),
        _ => None,
    };
    Some(match keyword.symbol() {
        Symbol::MACRO => {
            Head { form: form_of_body(syntax, token(0)).or(braces(Form::Rules))?, ..head }
        }
        Symbol::LET if token(0).kind == Kind::Eq && token(1).is(Symbol::MACRO) => Head {
            form: form_of_body(syntax, token(2))?,
            visibility: Visibility::Afterwards,
            body: place(2),
            ..head
        },
        Symbol::MACROCLASS
            if is_identifier && (token(0).kind, token(1).kind) == (Kind::Paren, Kind::Brace) =>
        {
            Head {
                form: Form::Class,
                parameters: Some(token(0).children()),
                body: place(1),
                ..head
            }
        }
        Symbol::MACROCLASS => Head {
            form: (token(0).kind == Kind::Brace
                && syntax[name_start].kind.is_word()
                && !token(0).starts_line())
            .then_some(Form::Class)
            .or(braces(Form::Class))?,
            ..head
        },
        Symbol::LITERALSET => Head { form: braces(Form::LiteralSet)?, ..head },
        Symbol::CONVENTIONS => Head { form: braces(Form::Conventions)?, ..head },
        word @ (Symbol::SYNTAX | Symbol::SYNTAXREC) if token(0).kind == Kind::Eq => {
            let visibility = if word == Symbol::SYNTAX {
                Visibility::NotInItself
            } else {
                Visibility::Everywhere
            };
            Head { form: Form::Function, visibility, body: place(1), ..head }
        }
        // The scale of sweet.js 3 is one step above that of 0.7.
        Symbol::OPERATOR if token(2).kind == Kind::Eq && fixity(token(0)).is_some() => Head {
            form: Form::Function,
            visibility: Visibility::NotInItself,
            fixity: fixity(token(0))?,
            precedence: precedence(token(1))? - 10,
            body: place(3),
            ..head
        },
        word @ (Symbol::OPERATOR | Symbol::UNARYOP | Symbol::BINARYOP) => {
            let (fixity, body) = fixity(token(1)).map_or((Fixity::Prefix, 1), |fixity| (fixity, 2));
            let complete = token(body).kind == Kind::Brace
                && (word != Symbol::OPERATOR || token(body + 1).kind == Kind::Arrow);
            let form = complete.then_some(if word == Symbol::OPERATOR {
                Form::OperatorTemplate
            } else {
                Form::Rules
            })?;
            Head {
                form,
                visibility: Visibility::NotInItself,
                fixity,
                precedence: precedence(token(0))?,
                body: place(body),
                ..head
            }
        }
        _ => return None,
    })
}

impl Enforester<'_> {
    /// Carries out the definitions, imports and macro uses that stand before the next statement.
    pub fn skim_definitions(&mut self) -> Result<()> {
        let mut expanded = false;
        loop {
            let first = self.token;
            if !self.skim.matching {
                if let Some(head) = head_at(&self.syntax, self.cursor) {
                    self.define(head)?;
                    self.end_definition(first);
                    continue;
                }
                if matches!(first.kind, Kind::Import | Kind::Export)
                    && self.nesting.scope == self.top
                    && self.link_item()?
                {
                    continue;
                }
            }
            if self.expand()? {
                expanded = true;
            } else if !self.drop_spare_semicolon(expanded) {
                return Ok(());
            }
        }
    }

    /// The `;` after a use would be an empty statement if the result is complete without it.
    fn drop_spare_semicolon(&mut self, expanded: bool) -> bool {
        let last = self.skim.record[self.skim.floor..].last();
        let is_complete = last
            .is_none_or(|last| matches!(last.kind, Kind::Semicolon | Kind::Brace | Kind::Defined));
        let is_spare = self.at(Kind::Semicolon)
            && is_complete
            && (expanded || last.is_some_and(|last| last.context != self.token.context));
        if is_spare && self.token.comments == CommentId::NONE {
            self.seek(self.cursor.next());
            self.token.flags |= Flags::NEWLINE;
            return true;
        }
        false
    }

    /// Leaves a marker in place of the definition that started with `first`, and drops a semicolon
    /// after it.
    pub fn end_definition(&mut self, first: Token) {
        if self.at(Kind::Semicolon) {
            self.seek(self.cursor.next());
        }
        self.mark_definitions(first.site(), first.comments);
    }

    /// A name as one token.
    pub fn name_token(&mut self, name: Range) -> Token {
        let (first, text) = (self.syntax[self.syntax.land(name.start)], spell(&self.syntax, name));
        let last = self.syntax.between(name).last().unwrap_or(first);
        Token { value: self.syntax.symbols.intern(&text).0, end: last.end.max(first.end), ..first }
    }

    /// Binds the definition and moves past it.
    pub fn define(&mut self, head: Head) -> Result<(Token, DefinitionId)> {
        let Head { mut form, visibility, fixity, precedence, parameters, .. } = head;
        let name = self.name_token(head.name);
        let group = self.syntax[head.body];
        let (body, end) = match form {
            Form::Function => {
                let (body, end) = self.initializer_of_syntax(head.body)?;
                let is_data = self.syntax.only_child(body).is_some_and(|only| {
                    matches!(only.kind, Kind::Brace | Kind::Bracket | Kind::String | Kind::Number)
                });
                form = if is_data && fixity == Fixity::None { Form::Value } else { form };
                (body.children(), end)
            }
            Form::OperatorTemplate => self.operator_template(head.body)?,
            // `binaryop (+) 12 left { macro { ... } }`
            _ if fixity != Fixity::None => {
                match self.syntax.children(group).collect::<Vec<_>>()[..] {
                    [keyword, rules] if keyword.is(Symbol::MACRO) && rules.kind == Kind::Brace => {
                        (rules.children(), self.syntax.after(head.body))
                    }
                    _ => {
                        return Err(Stop::of_macro(Problem::new(
                            group.site(),
                            "expected `{ macro { rules } }` as the body of this operator",
                        )));
                    }
                }
            }
            _ => (group.children(), self.syntax.after(head.body)),
        };
        let (scope, binding) = (self.nesting.scope, self.scopes.macros.count());
        let definition = Definition {
            name: name.symbol(),
            site: name.site(),
            form,
            body,
            parameters,
            fixity,
            precedence,
            scope,
            binding,
            checked: false,
        };
        let id = self.macros.add(definition);
        self.bind(Name::of(name), id, visibility);
        if name.context != Context::ROOT {
            self.offer_to_use_site(name, id);
        }
        self.seek(end);
        Ok((name, id))
    }

    /// A macro that a template names, defines and never uses can only be meant for the code around
    /// the use, and sweet.js 0.7 lets that see it. It takes no name from there that is bound
    /// already.
    fn offer_to_use_site(&mut self, name: Token, id: DefinitionId) -> Option<()> {
        let (result, _) = self.scopes.result_at(self.cursor)?;
        let is_mention = |token: &Token| Name::of(*token) == Name::of(name);
        let mut mentions = self.syntax.tokens[result.start.index()..result.end.index()]
            .iter()
            .filter(|token| is_mention(token))
            .count();
        self.syntax.any_within(self.macros[id].body, |token| {
            mentions = mentions.saturating_sub(usize::from(is_mention(&token)));
            mentions <= 1
        });
        let (scope, outside) = (
            self.nesting.scope,
            Name {
                context: self.scopes.expansion_of(name.context)?.used_at.context,
                ..Name::of(name)
            },
        );
        let earlier = self.scopes.find_macro(scope, outside, outside.symbol, Roles::all());
        let is_taken = earlier
            .is_some_and(|earlier| self.macros[earlier].site.context == Context::ROOT)
            || self.scopes.resolve(scope, outside, true).is_some();
        (mentions == 1 && !is_taken).then(|| self.bind(outside, id, Visibility::Weakly))
    }

    pub fn bind(&mut self, name: Name, id: DefinitionId, visibility: Visibility) {
        let binding = Binding {
            scope: self.nesting.scope,
            definition: Some(id),
            roles: self.macros[id].roles(),
            visibility,
            previous: None,
        };
        self.scopes.bind_macro(name, binding, &mut self.syntax.symbols);
    }

    fn initializer_of_syntax(&mut self, start: Cursor) -> Result<(Token, Cursor)> {
        let parsed = self.while_quoting(true, |this| this.fragment(start, Fragment::Expression)).0;
        parsed.map(|parsed| (parsed.unit, parsed.rest)).map_err(|stop| self.blame_macro(stop))
    }

    /// `{ $left, $right } => #{ template }`
    fn operator_template(&mut self, operands: Cursor) -> Result<(Cursor, Cursor)> {
        let mut template = self.syntax.after(self.syntax.after(operands));
        if self.syntax[template].kind == Kind::Hash {
            template = self.syntax.after(template);
        }
        let groups = [self.syntax[operands], self.syntax[template]];
        if groups[1].kind != Kind::Brace {
            return Err(wrong(
                &self.syntax,
                groups[1],
                "the template of this operator, as `#{ ... }`",
            ));
        }
        Ok((self.syntax.list(&groups), self.syntax.after(template)))
    }

    /// Turns a syntax error in a macro's own code into one that skimming does not step over.
    pub fn blame_macro(&self, stop: Stop) -> Stop {
        match stop {
            Stop::Unexpected(unexpected) => {
                Stop::of_macro(self.explain_unexpected(unexpected.0, unexpected.1))
            }
            Stop::Syntax(problem) | Stop::Mismatch(problem) => Stop::Macro(problem),
            other => other,
        }
    }

    /// Reports the mistakes in the definitions from `first` on, used or not. Their scope is
    /// complete by now.
    pub fn check_definitions(&mut self, first: usize) -> Result<()> {
        for index in first..self.macros.definitions.len() {
            if !std::mem::replace(&mut self.macros.definitions[index].checked, true) {
                self.check(DefinitionId(index as u32)).or_else(|stop| self.report(stop))?;
            }
        }
        Ok(())
    }

    fn check(&mut self, id: DefinitionId) -> Result<()> {
        let definition = self.macros[id];
        match definition.form {
            Form::Rules | Form::Class | Form::OperatorTemplate => self.check_rules(id),
            Form::Primitive | Form::Function | Form::Value => {
                self.procedure(id, definition.body, false).map(drop)
            }
            Form::LiteralSet => self.literal_set(id).map(drop),
            Form::Conventions => self.check_conventions(id),
            Form::ForSyntax => Ok(()),
        }
    }
}
