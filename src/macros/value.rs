//! What pattern variables are bound to.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::pattern::Pattern;
use crate::enforest::Enforester;
use crate::syntax::{Printer, Range, Symbol, Symbols, Syntax};

/// The variables of the rule that a class matched with.
pub(super) type Attributes = Rc<[(Symbol, Value)]>;

#[derive(Clone, Default)]
pub(super) enum Value {
    /// Its part of the pattern was not taken.
    #[default]
    Missing,
    Tokens(Range, Option<Attributes>),
    Rounds(Vec<Value>),
}

/// What is left of `path` after the variable `name`, if `path` is that variable or one of its attributes.
pub(super) fn path_under<'p>(path: &'p str, name: &str) -> Option<&'p str> {
    path.strip_prefix(name).filter(|rest| rest.is_empty() || rest.starts_with('$'))
}

impl Value {
    /// The attribute at `path`, such as `$key$name`, of each match in this value.
    pub fn attribute(&self, path: &str, symbols: &Symbols) -> Value {
        match self {
            _ if path.is_empty() => self.clone(),
            Value::Rounds(rounds) => Value::Rounds(rounds.iter().map(|round| round.attribute(path, symbols)).collect()),
            Value::Tokens(_, Some(attributes)) => {
                let under = attributes.iter().filter_map(|(name, value)| Some((path_under(path, &symbols[*name])?, value)));
                under.min_by_key(|(rest, _)| rest.len()).map_or(Value::Missing, |(rest, value)| value.attribute(rest, symbols))
            }
            _ => Value::Missing,
        }
    }

    pub fn same(&self, other: &Value, syntax: &Syntax) -> bool {
        match (self, other) {
            (Value::Tokens(a, _), Value::Tokens(b, _)) => syntax.same_lists(syntax.between(*a), syntax.between(*b)),
            (Value::Rounds(a), Value::Rounds(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.same(b, syntax)),
            _ => matches!(self, Value::Missing) || matches!(other, Value::Missing),
        }
    }

    fn show(&self, syntax: &Syntax) -> String {
        const SHOWN_ROUNDS: usize = 50;
        match self {
            Value::Missing => String::new(),
            Value::Tokens(range, _) => Printer::brief(syntax, 400).print(syntax.between(*range)),
            Value::Rounds(rounds) => {
                let shown = rounds.iter().take(SHOWN_ROUNDS).map(|round| round.show(syntax));
                format!("[{}]", shown.chain((rounds.len() > SHOWN_ROUNDS).then(|| "…".to_owned())).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

impl Enforester<'_> {
    pub(super) fn show_bindings(&self, pattern: &Pattern, values: &[Value]) -> BTreeMap<String, String> {
        let bound = pattern.named(values).filter(|(_, value)| !matches!(value, Value::Missing));
        bound.map(|(variable, value)| (self.syntax.symbols[variable.name].to_owned(), value.show(&self.syntax))).collect()
    }
}
