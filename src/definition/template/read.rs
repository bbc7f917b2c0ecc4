//! From the tokens of a template to its items.

use smallvec::SmallVec;

use crate::syntax::{Cursor, Flags, Kind, Symbol, Syntax, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// Variables and repetition.
    Rule,
    /// Those, and `${ }` holes.
    Case,
    /// Holes alone, as in sweet.js 3.
    Holes,
    Verbatim,
}

pub enum Item {
    Token(Token),
    /// With its closer.
    Group(Token, Vec<Item>, Token),
    Variable(Token),
    /// `$( )` or `$[ ]`, with the `$` and the group as written.
    Sequence(Token, Token, Vec<Item>),
    /// With the separator, and the `(,) ...` as written.
    Repeat(Box<Item>, Option<Token>, Vec<Token>),
    Or(Token, Vec<Vec<Item>>),
    /// With its index among the holes.
    Hole(Token, usize),
}

pub struct Template {
    pub items: Vec<Item>,
    /// The braces of each.
    pub holes: Vec<Token>,
}

pub fn read_template(syntax: &Syntax, list: Cursor, notation: Notation) -> Template {
    let mut reader = TemplateReader { syntax, holes: Vec::new() };
    let items = reader.items(&syntax.from(list).collect::<Vec<_>>(), notation);
    Template { items, holes: reader.holes }
}

/// The separator in `(,) ...`, if `tokens` start with that.
pub fn separator_at(syntax: &Syntax, tokens: &[Token]) -> Option<Token> {
    let [group, dots, ..] = tokens else { return None };
    let only = (group.kind == Kind::Paren && dots.kind == Kind::Ellipsis && !group.is_unit())
        .then(|| syntax.only_child(*group))?;
    only.filter(|&only| !syntax.is_variable(only) && !only.kind.is_group())
}

fn ends_with(items: &[Item], kind: Kind) -> bool {
    matches!(items.last(), Some(Item::Token(last)) if last.kind == kind)
}

struct TemplateReader<'s> {
    syntax: &'s Syntax,
    holes: Vec<Token>,
}

impl TemplateReader<'_> {
    fn children(&mut self, group: Token, notation: Notation) -> Vec<Item> {
        self.items(&self.syntax.children(group).collect::<SmallVec<[_; 16]>>(), notation)
    }

    fn items(&mut self, mut tokens: &[Token], notation: Notation) -> Vec<Item> {
        let substitutes = matches!(notation, Notation::Rule | Notation::Case);
        let mut items: Vec<Item> = Vec::with_capacity(tokens.len());
        while let [first, rest @ ..] = tokens {
            let separator = separator_at(self.syntax, tokens);
            let is_spread = ends_with(&items, Kind::Comma);
            if substitutes
                && (separator.is_some() || first.kind == Kind::Ellipsis)
                && !is_spread
                && let Some(repeated) = items.pop()
            {
                let (written, rest) = tokens.split_at(1 + usize::from(separator.is_some()));
                items.push(Item::Repeat(Box::new(repeated), separator, written.to_vec()));
                tokens = rest;
                continue;
            }
            if first.is(Symbol::DOLLAR)
                && let Some((item, rest)) = self.dollar_form(*first, rest, notation)
            {
                items.push(item);
                tokens = rest;
                continue;
            }
            items.push(match first.kind {
                kind if kind.is_group() => {
                    // The holes of a template inside this one are its own.
                    let is_nested = kind == Kind::Brace && ends_with(&items, Kind::Hash);
                    let inner = if is_nested && notation == Notation::Case {
                        Notation::Rule
                    } else {
                        notation
                    };
                    Item::Group(*first, self.children(*first, inner), self.syntax.closer(*first))
                }
                Kind::Ident if substitutes && self.syntax.is_variable(*first) => {
                    Item::Variable(*first)
                }
                // One level of a nested syntax template's escapes is spent here.
                Kind::Ident if first.symbol() == Symbol::DOLLAR && notation == Notation::Holes => {
                    Item::Token(Token { flags: first.flags - Flags::ESCAPED, ..*first })
                }
                _ => Item::Token(*first),
            });
            tokens = rest;
        }
        items
    }

    fn dollar_form<'t>(
        &mut self,
        dollar: Token,
        tokens: &'t [Token],
        notation: Notation,
    ) -> Option<(Item, &'t [Token])> {
        let (&group, rest) = tokens.split_first()?;
        let substitutes = matches!(notation, Notation::Rule | Notation::Case);
        let repeats = rest.first().is_some_and(|dots| dots.kind == Kind::Ellipsis)
            || separator_at(self.syntax, rest).is_some();
        // `$("#id")` is a call, since as a group it would have no point.
        let has_variable = || {
            self.syntax.any_within(group.children(), |token| {
                token.kind == Kind::Ident && self.syntax.text(token).starts_with('$')
            })
        };
        let item = match (group.kind, rest) {
            (Kind::Paren, _)
                if substitutes && (repeats || group.touches_previous() && has_variable()) =>
            {
                Item::Sequence(dollar, group, self.children(group, notation))
            }
            _ if !group.touches_previous() => return None,
            (Kind::Bracket, _) if substitutes => {
                Item::Sequence(dollar, group, self.children(group, Notation::Verbatim))
            }
            (Kind::Brace, _) if matches!(notation, Notation::Case | Notation::Holes) => {
                self.holes.push(group);
                Item::Hole(dollar, self.holes.len() - 1)
            }
            (Kind::Colon, [or, group, rest @ ..])
                if substitutes && or.is(Symbol::OR) && group.kind == Kind::Paren =>
            {
                let tokens: Vec<_> = self.syntax.children(*group).collect();
                let alternatives = tokens
                    .split(|token| token.kind == Kind::Pipe)
                    .map(|tokens| self.items(tokens, notation));
                return Some((Item::Or(dollar, alternatives.collect()), rest));
            }
            _ => return None,
        };
        Some((item, rest))
    }
}
