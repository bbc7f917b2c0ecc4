//! Reading a template. Rules fill theirs in `transcribe`; the host fills those of procedures.

use rustc_hash::FxHashSet;

use super::pattern::separator_at;
use crate::enforest::Enforester;
use crate::protocol::wire::{self, WireItem};
use crate::syntax::{Cursor, Flags, Kind, Symbol, Token};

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

pub(super) enum Item {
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

pub(super) struct Template {
    pub items: Vec<Item>,
    /// The braces of each.
    pub holes: Vec<Token>,
}

impl Enforester<'_> {
    pub(super) fn template(&self, list: Cursor, notation: Notation) -> Template {
        let mut holes = Vec::new();
        let items =
            self.template_items(&self.syntax.from(list).collect::<Vec<_>>(), notation, &mut holes);
        Template { items, holes }
    }

    fn template_group(
        &self,
        group: Token,
        notation: Notation,
        holes: &mut Vec<Token>,
    ) -> Vec<Item> {
        self.template_items(&self.syntax.children(group).collect::<Vec<_>>(), notation, holes)
    }

    fn template_items(
        &self,
        mut tokens: &[Token],
        notation: Notation,
        holes: &mut Vec<Token>,
    ) -> Vec<Item> {
        let substitutes = matches!(notation, Notation::Rule | Notation::Case);
        let mut items: Vec<Item> = Vec::new();
        while let [first, rest @ ..] = tokens {
            let separator = separator_at(self, tokens);
            let is_spread =
                matches!(items.last(), Some(Item::Token(comma)) if comma.kind == Kind::Comma);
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
                && let Some((item, rest)) = self.dollar_form(*first, rest, notation, holes)
            {
                items.push(item);
                tokens = rest;
                continue;
            }
            items.push(match first.kind {
                kind if kind.is_group() => {
                    // The holes of a template inside this one are its own.
                    let is_nested =
                        kind == Kind::Brace && matches!(items.last(), Some(Item::Token(hash)) if hash.kind == Kind::Hash);
                    let inner = if is_nested && notation == Notation::Case { Notation::Rule } else { notation };
                    Item::Group(
                        *first,
                        self.template_group(*first, inner, holes),
                        self.syntax.closer(*first),
                    )
                }
                Kind::Ident if substitutes && self.syntax.is_variable(*first) => Item::Variable(*first),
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
        &self,
        dollar: Token,
        tokens: &'t [Token],
        notation: Notation,
        holes: &mut Vec<Token>,
    ) -> Option<(Item, &'t [Token])> {
        let (&group, rest) = tokens.split_first()?;
        let substitutes = matches!(notation, Notation::Rule | Notation::Case);
        let repeats = rest.first().is_some_and(|dots| dots.kind == Kind::Ellipsis)
            || separator_at(self, rest).is_some();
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
                Item::Sequence(dollar, group, self.template_group(group, notation, holes))
            }
            _ if !group.touches_previous() => return None,
            (Kind::Bracket, _) if substitutes => {
                Item::Sequence(dollar, group, self.template_group(group, Notation::Verbatim, holes))
            }
            (Kind::Brace, _) if matches!(notation, Notation::Case | Notation::Holes) => {
                holes.push(group);
                Item::Hole(dollar, holes.len() - 1)
            }
            (Kind::Colon, [or, group, rest @ ..])
                if substitutes && or.is(Symbol::OR) && group.kind == Kind::Paren =>
            {
                let tokens: Vec<_> = self.syntax.children(*group).collect();
                let alternatives = tokens
                    .split(|token| token.kind == Kind::Pipe)
                    .map(|tokens| self.template_items(tokens, notation, holes));
                return Some((Item::Or(dollar, alternatives.collect()), rest));
            }
            _ => return None,
        };
        Some((item, rest))
    }

    /// Also notes the names of the variables.
    pub(super) fn encode_items(
        &self,
        items: &[Item],
        variables: &mut FxHashSet<Symbol>,
    ) -> Vec<WireItem> {
        items.iter().map(|item| self.encode_item(item, variables)).collect()
    }

    fn encode_item(&self, item: &Item, variables: &mut FxHashSet<Symbol>) -> WireItem {
        let alone = |token: &Token| wire::encode_alone(*token, &self.syntax).in_template();
        match item {
            Item::Token(token) => WireItem::Token { token: alone(token) },
            Item::Group(group, items, _) => {
                WireItem::Group { group: alone(group), items: self.encode_items(items, variables) }
            }
            Item::Variable(name) => {
                variables.insert(name.symbol());
                WireItem::Variable { variable: alone(name) }
            }
            Item::Sequence(dollar, _, items) => WireItem::Sequence {
                sequence: self.encode_items(items, variables),
                flags: dollar.flags.bits(),
            },
            Item::Repeat(item, separator, written) => WireItem::Repeat {
                repeat: Box::new(self.encode_item(item, variables)),
                separator: separator.as_ref().map(alone),
                otherwise: written
                    .iter()
                    .map(|token| wire::encode(*token, &self.syntax).in_template())
                    .collect(),
            },
            Item::Or(at, alternatives) => WireItem::Or {
                or: alternatives.iter().map(|items| self.encode_items(items, variables)).collect(),
                at: alone(at),
            },
            Item::Hole(at, hole) => WireItem::Hole { hole: *hole, at: alone(at) },
        }
    }
}
