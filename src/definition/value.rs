//! What pattern variables are bound to.

use std::rc::Rc;

use crate::syntax::{Cursor, Kind, Printer, Range, Symbol, Symbols, Syntax};

/// The variables of the rule that a class matched with.
pub type Attributes = Rc<[Attribute]>;

pub struct Attribute {
    pub name: Symbol,
    pub class_name: Symbol,
    pub value: Value,
}

#[derive(Clone, Default)]
pub enum Value {
    /// Its part of the pattern was not taken.
    #[default]
    Missing,
    Tokens(Range, Option<Attributes>),
    Rounds(Vec<Value>),
    /// A round for each token from there to the end of its list.
    Each(Cursor),
}

/// A value without its attributes, or the rounds of it that are still to come.
#[derive(Clone, Copy)]
pub enum View<'v> {
    Missing,
    Tokens(Range),
    Rounds(&'v [Value]),
    Each(Cursor),
}

impl<'v> View<'v> {
    /// How many rounds it has, if it repeats.
    #[inline]
    pub fn count(self, syntax: &Syntax) -> Option<usize> {
        match self {
            View::Rounds(rounds) => Some(rounds.len()),
            View::Each(start) => Some(syntax.cursors(start).count()),
            _ => None,
        }
    }

    #[inline]
    pub fn next_round(&mut self, syntax: &Syntax) -> Option<View<'v>> {
        match self {
            View::Rounds(rounds) => rounds.split_off_first().map(Value::view),
            View::Each(start) if syntax[*start].kind != Kind::End => {
                let end = syntax.after(*start);
                Some(View::Tokens(Range { start: std::mem::replace(start, end), end }))
            }
            _ => None,
        }
    }

    pub fn rounds(mut self, syntax: &Syntax) -> impl Iterator<Item = View<'v>> {
        std::iter::from_fn(move || self.next_round(syntax))
    }

    pub fn same(self, other: View, syntax: &Syntax) -> bool {
        match (self, other) {
            (View::Missing, _) | (_, View::Missing) => true,
            (View::Tokens(a), View::Tokens(b)) => {
                syntax.same_lists(syntax.between(a), syntax.between(b))
            }
            _ => {
                self.count(syntax) == other.count(syntax)
                    && self.rounds(syntax).zip(other.rounds(syntax)).all(|(a, b)| a.same(b, syntax))
            }
        }
    }

    pub fn show(self, syntax: &Syntax) -> String {
        const SHOWN_ROUNDS: usize = 50;
        match self {
            View::Missing => String::new(),
            View::Tokens(range) => Printer::brief(syntax, 400).print(syntax.between(range)),
            _ => {
                let mut rounds = self.rounds(syntax);
                let mut shown: Vec<_> =
                    rounds.by_ref().take(SHOWN_ROUNDS).map(|round| round.show(syntax)).collect();
                shown.extend(rounds.next().map(|_| "…".to_owned()));
                format!("[{}]", shown.join(", "))
            }
        }
    }
}

/// What is left of `path` after the variable `name`, if `path` is that variable or one of its
/// attributes.
pub fn path_under<'p>(path: &'p str, name: &str) -> Option<&'p str> {
    path.strip_prefix(name).filter(|rest| rest.is_empty() || rest.starts_with('$'))
}

impl Value {
    #[inline]
    pub fn view(&self) -> View<'_> {
        match self {
            Value::Missing => View::Missing,
            Value::Tokens(range, _) => View::Tokens(*range),
            Value::Rounds(rounds) => View::Rounds(rounds),
            Value::Each(start) => View::Each(*start),
        }
    }

    /// The attribute at `path`, such as `$key$name`, of each match in this value.
    pub fn attribute(&self, path: &str, symbols: &Symbols) -> Value {
        match self {
            _ if path.is_empty() => self.clone(),
            Value::Rounds(rounds) => {
                Value::Rounds(rounds.iter().map(|round| round.attribute(path, symbols)).collect())
            }
            Value::Tokens(_, Some(attributes)) => {
                let under = attributes
                    .iter()
                    .filter_map(|each| Some((path_under(path, &symbols[each.name])?, &each.value)));
                under
                    .min_by_key(|(rest, _)| rest.len())
                    .map_or(Value::Missing, |(rest, value)| value.attribute(rest, symbols))
            }
            _ => Value::Missing,
        }
    }
}
