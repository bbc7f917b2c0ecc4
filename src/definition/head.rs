//! Recognising a definition by its first tokens.
//!
//! The words that start one are ordinary names unless the rest of a definition follows.

use super::{Fixity, Form};
use crate::hygiene::Visibility;
use crate::syntax::{Cursor, Kind, Range, Symbol, Syntax, Token, literal};
use crate::tree::precedence::Precedence;

/// A definition as far as it can be told without parsing.
pub struct Head {
    pub name: Range,
    pub form: Form,
    pub visibility: Visibility,
    pub fixity: Fixity,
    pub precedence: Precedence,
    pub parameters: Option<Cursor>,
    /// A group, or the start of an expression.
    pub body: Cursor,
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

/// A name as one token.
pub fn name_token(syntax: &mut Syntax, name: Range) -> Token {
    let (first, text) = (syntax[syntax.land(name.start)], spell(syntax, name));
    let last = syntax.between(name).last().unwrap_or(first);
    Token { value: syntax.symbols.intern(&text).0, end: last.end.max(first.end), ..first }
}

/// Whether a definition stands anywhere among the tokens.
pub fn has_definition(syntax: &Syntax) -> bool {
    // Most are at the top level, whose list is stored last.
    let mut words = syntax.tokens.iter().enumerate().filter(|(_, token)| token.symbol().defines());
    words.rfind(|&(at, _)| may_be_in_head(syntax, Cursor(at as u32))).is_some()
}

/// For a word such as `operator`, which is more often a variable.
pub fn may_be_in_head(syntax: &Syntax, word: Cursor) -> bool {
    /// `let m = macro` starts before its word, by as much as a long name takes.
    const REACH: u32 = 8;
    let mut near = (word.0.saturating_sub(REACH)..=word.0).map(Cursor);
    near.any(|at| syntax[at].kind == Kind::Ident && head_at(syntax, at).is_some())
}
