//! Why a use did not match. Every rule leaves its failures as data; only the furthest are put into
//! words.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::matcher::{Matching, is_behind};
use super::{Expander, Use};
use crate::definition::Builtin;
use crate::diagnostic::{Place, Problem, RuleReport, Stop, join_with_or};
use crate::syntax::{Cursor, Kind, Printer, Symbol, Syntax, Token};

/// How many tokens of the input are ranked, and how many expectations named.
const RANKED_TOKENS: usize = 1_000_000;
const NAMED: usize = 12;

#[derive(Clone)]
pub(super) enum Expected {
    Token(Token),
    Binding(Token),
    Builtin(Builtin),
    /// What the parser wanted, inside an expression, statement or type.
    Syntax(&'static str),
    Described(Symbol),
    Anything,
    End,
    Not(Symbol),
    SameAs(Symbol),
    /// The left side of an infix rule would have split an expression.
    WholeTerm,
    Missing(Symbol),
    Message(Symbol),
    /// A use inside the input failed.
    Inner(Box<Problem>),
    TooMany(Symbol),
    Condition(Symbol),
}

impl Expected {
    /// The shape was right, so this outranks any failure of shape.
    fn is_condition(&self) -> bool {
        matches!(self, Expected::TooMany(_) | Expected::Condition(_))
    }

    /// Whether it has words of its own, which win a tie.
    fn is_message(&self) -> bool {
        self.is_condition()
            || matches!(self, Expected::Message(_) | Expected::Inner(_) | Expected::WholeTerm)
    }
}

#[derive(Clone)]
pub(super) struct Failure {
    pub cursor: Cursor,
    pub expected: Expected,
    /// The description of the transparent class that it happened in.
    pub within: Option<Symbol>,
    pub rule: u32,
    /// What had been bound, if the job explains.
    #[allow(clippy::box_collection, reason = "it is nearly always absent, and failures are many")]
    pub bindings: Option<Box<BTreeMap<String, String>>>,
}

impl Failure {
    #[inline]
    pub(super) fn new(cursor: Cursor, expected: Expected) -> Failure {
        Failure { cursor, expected, within: None, rule: 0, bindings: None }
    }

    /// Like its rank in a mismatch, but with the place in the text for its progress.
    pub(super) fn rough_rank(&self, syntax: &Syntax) -> impl Ord + use<> {
        let position = if is_behind(self.cursor) { 0 } else { syntax[self.cursor].start };
        (self.expected.is_condition(), position, self.expected.is_message())
    }
}

impl Matching {
    /// A description hides the shapes inside it, but not what the author has put into words.
    pub(super) fn hide_failures(&mut self, from: usize) {
        let inside = self.failures.split_off(from.min(self.failures.len()));
        self.failures.extend(inside.into_iter().filter(|failure| failure.expected.is_message()));
    }
}

/// How far into a use each token is, by where it is stored and, for copies, by where it was
/// written.
#[derive(Default)]
struct Ranks {
    by_cursor: FxHashMap<Cursor, usize>,
    by_position: FxHashMap<u32, usize>,
}

impl Expander<'_, '_> {
    fn progress_through(&self, start: Cursor, failures: &[Failure]) -> Ranks {
        let mut progress = Ranks::default();
        let mut sought: rustc_hash::FxHashSet<_> = failures
            .iter()
            .map(|failure| failure.cursor)
            .filter(|&cursor| !is_behind(cursor))
            .collect();
        let mut pending = vec![start];
        while let Some(cursor) =
            pending.pop().filter(|_| !sought.is_empty() && progress.by_cursor.len() < RANKED_TOKENS)
        {
            let (token, rank) = (self.syntax[cursor], progress.by_cursor.len() + 2);
            if progress.by_cursor.contains_key(&cursor) {
                continue;
            }
            sought.remove(&cursor);
            progress.by_cursor.insert(cursor, rank);
            progress.by_position.entry(token.start).or_insert(rank);
            pending.extend((token.kind != Kind::End).then(|| self.syntax.after(cursor)));
            pending.extend(token.kind.is_group().then(|| token.children()));
        }
        progress
    }

    pub(super) fn mismatch(&mut self, usage: Use, from: usize) -> Stop {
        let failures = self.macros.matching.failures.split_off(from);
        if self.syntax.from(usage.after).take(1).any(|token| token.kind == Kind::Error) {
            return Stop::Reported;
        }
        let progress = self.progress_through(usage.after, &failures);
        let rank = |failure: &&Failure| {
            let ahead = || {
                progress
                    .by_cursor
                    .get(&failure.cursor)
                    .or_else(|| progress.by_position.get(&self.syntax[failure.cursor].start))
                    .copied()
            };
            (
                failure.expected.is_condition(),
                if is_behind(failure.cursor) { 0 } else { ahead().unwrap_or(1) },
                failure.expected.is_message(),
            )
        };
        let furthest = |failures: Vec<_>| {
            let best = failures.iter().map(rank).max();
            failures.into_iter().filter(|failure| Some(rank(failure)) == best).collect::<Vec<_>>()
        };
        let clauses = self.definitions.body(usage.definition).map_or(&[][..], |body| &body.clauses);
        let best = furthest(failures.iter().collect());
        if best.first().is_some_and(|first| {
            !is_behind(first.cursor) && self.syntax[first.cursor].kind == Kind::Error
        }) {
            return Stop::Reported;
        }
        if let Some(Failure { expected: Expected::Inner(inner), .. }) = best.first() {
            return Stop::Mismatch(inner.clone());
        }

        let mut problem = self.put_into_words(usage, &best);
        problem.message = format!("{}: {}", self.syntax.text(usage.name), problem.message);
        let mut rules: Vec<_> = best
            .iter()
            .filter_map(|failure| clauses.get(failure.rule as usize))
            .map(|clause| clause.pattern)
            .collect();
        rules.dedup_by_key(|pattern| pattern.children());
        let text =
            |pattern: Token| Printer::brief(&self.syntax, 80).print(std::iter::once(pattern));
        problem.notes.extend(
            rules.into_iter().take(3).map(|pattern| {
                (pattern.site(), format!("while matching the rule {}", text(pattern)))
            }),
        );
        for (index, clause) in clauses.iter().enumerate().filter(|_| self.settings.explain) {
            let own = furthest(
                failures.iter().filter(|failure| failure.rule as usize == index).collect(),
            );
            let Some(first) = own.first() else { continue };
            let (stop, sources) = (self.put_into_words(usage, &own), &self.syntax.sources);
            problem.rules.push(RuleReport {
                rule: text(clause.pattern),
                place: Place::of(clause.pattern.site(), sources),
                stopped_at: Place::of(stop.site, sources),
                message: stop.message,
                bindings: first.bindings.as_deref().cloned().unwrap_or_default(),
            });
        }
        Stop::Mismatch(Box::new(self.during(usage, problem)))
    }

    /// One message for failures that tie.
    fn put_into_words(&self, usage: Use, failures: &[&Failure]) -> Problem {
        let symbols = &self.syntax.symbols;
        let Some(first) = failures.first() else {
            return Problem::new(usage.name.site(), "no rule matches");
        };
        let found = (!is_behind(first.cursor)).then(|| self.syntax[first.cursor]);
        // What comes on a later line, or after the list that holds the use, is no part of the use.
        let in_use = |token: &Token| {
            first.cursor != usage.after || !token.starts_line() && token.kind != Kind::End
        };
        let site = found
            .filter(in_use)
            .filter(|token| token.start != 0)
            .map_or(usage.name.site(), Token::site);
        let only = |wanted: fn(&Expected) -> bool| {
            failures.iter().map(|failure| &failure.expected).find(|expected| wanted(expected))
        };
        let is_closer = found.is_some_and(|token| token.kind == Kind::End);
        let missing = only(|expected| matches!(expected, Expected::Missing(_)));
        let all_missing = only(|expected| !matches!(expected, Expected::Missing(_))).is_none();
        let message = match missing.filter(|_| is_closer || all_missing).unwrap_or(&first.expected)
        {
            Expected::Message(text) | Expected::Condition(text) => symbols[*text].to_owned(),
            Expected::Inner(inner) => inner.message.clone(),
            Expected::TooMany(label) => format!("too many occurrences of {}", &symbols[*label]),
            Expected::Missing(label) if is_closer || all_missing => {
                format!("missing {}", &symbols[*label])
            }
            Expected::WholeTerm => {
                "what stands before it is part of a longer expression, which an infix rule \
                 cannot split"
                    .to_owned()
            }
            _ => {
                let expected = self.expectations(failures, found);
                match found {
                    // The first token of a described thing may well be right.
                    Some(_)
                        if !is_closer
                            && only(|expected| matches!(expected, Expected::Described(_)))
                                .is_some() =>
                    {
                        format!("expected {expected}")
                    }
                    Some(found) => {
                        format!("expected {expected}, found {}", self.syntax.describe(found))
                    }
                    None => format!("expected {expected} before it"),
                }
            }
        };
        let within =
            first.within.filter(|_| failures.iter().all(|failure| failure.within == first.within));
        Problem::new(
            site,
            within.map_or(message.clone(), |within| format!("{message}, in {}", &symbols[within])),
        )
    }

    fn expectations(&self, failures: &[&Failure], found: Option<Token>) -> String {
        let symbols = &self.syntax.symbols;
        let mut words: Vec<String> = Vec::new();
        for failure in failures {
            let word = match failure.expected {
                Expected::Token(token) => format!("`{}`", self.syntax.text(token)),
                Expected::Binding(name)
                    if found.is_some_and(|found| found.symbol() == name.symbol()) =>
                {
                    format!("the `{}` that the macro's definition sees", self.syntax.text(name))
                }
                Expected::Binding(name) => format!("`{}`", self.syntax.text(name)),
                Expected::Builtin(builtin) => builtin.description().to_owned(),
                Expected::Described(description) => symbols[description].to_owned(),
                Expected::Syntax(wanted) if wanted.contains(' ') => wanted.to_owned(),
                Expected::Syntax(wanted) => format!("`{wanted}`"),
                Expected::Anything
                    if failures
                        .iter()
                        .all(|failure| matches!(failure.expected, Expected::Anything)) =>
                {
                    "more".to_owned()
                }
                Expected::Not(label) => format!("something other than {}", &symbols[label]),
                Expected::SameAs(variable) => {
                    format!("the same as `{}` matched before", &symbols[variable])
                }
                _ => continue,
            };
            if !words.contains(&word) {
                words.push(word);
            }
        }
        if words.len() > NAMED {
            words.splice(NAMED - 1.., [format!("one of {} others", words.len() + 1 - NAMED)]);
        }
        let end = failures.iter().find(|failure| {
            matches!(failure.expected, Expected::End) && !is_behind(failure.cursor)
        });
        if let Some(end) = end {
            let closer = self.syntax[self.syntax.end_of(end.cursor)];
            let is_written =
                matches!(self.syntax.sources.slice(closer.start, closer.end), ")" | "]" | "}");
            words.push(if is_written {
                self.syntax.describe(closer)
            } else {
                "nothing more".to_owned()
            });
        }
        join_with_or(&words)
    }
}
