//! The placeholder that an operator may allow in its right operand, as `%` in `x |> f(%, 1)`.
//!
//! Where an operand may start, it becomes a name, which the operator's template gets to declare.
//! Only the grammar knows those places, and the template is chosen in the first pass. So an operand
//! whose groups may hold one is expanded to the bottom there and then.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_ecma_ast::{Expr, Ident};

use super::{Grammar, Parser, RecordIndex};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::macros::Use;
use crate::syntax::{Context, Cursor, Kind, Symbol, Syntax, Token};
use crate::tree::token_index;

#[derive(Default)]
pub(super) struct Placeholders {
    /// Of the operands that are being read, innermost last.
    open: Vec<OpenPlaceholder>,
    /// By the template's variable, and how many operands are around.
    names: FxHashMap<(Symbol, usize), Symbol>,
}

#[derive(Clone, Copy)]
struct OpenPlaceholder {
    kind: Kind,
    /// That of the operator. What a template writes is not the user's to fill, nor the reverse.
    context: Context,
    name: Symbol,
    is_taken: bool,
}

impl OpenPlaceholder {
    fn is(&self, token: Token) -> bool {
        token.kind == self.kind && token.context == self.context
    }
}

impl Placeholders {
    #[inline]
    pub(super) fn are_allowed(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn include(&self, token: Token) -> bool {
        self.open.iter().any(|open| open.is(token))
    }
}

impl Parser<'_> {
    /// Skims the right operand of an operator. Gives the name that took the place of its
    /// placeholders, if it had any.
    pub(super) fn with_placeholder(
        &mut self,
        operator: Use,
        operand: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Option<Token>> {
        let definition = self.definitions[operator.definition];
        let Some((kind, variable)) = definition.placeholder(&self.syntax) else {
            return operand(self).map(|()| None);
        };
        let (start, context) = (self.record.end(), operator.name.context);
        let name = self.name_for_placeholder(variable);
        let placeholder = OpenPlaceholder { kind, context, name, is_taken: false };
        self.placeholders.open.push(placeholder);
        let outcome = operand(self).and_then(|()| self.fill_groups(start, placeholder));
        let is_taken = self.placeholders.open.pop().is_some_and(|open| open.is_taken);
        outcome?;
        // A rule that read it as an expression may have lost to one that took it as punctuation.
        let is_name = |token: Token| token.symbol() == name && token.context == context;
        let is_there = is_taken
            && any_list(self.record.since(start), &self.syntax, |list| {
                list.filter(|token| token.kind == Kind::Ident).any(is_name)
            });
        Ok(is_there.then(|| Token::named(Kind::Ident, name, operator.name.site())))
    }

    /// Takes the next token, which is a placeholder.
    pub(super) fn placeholder_operand(&mut self) -> Result<Box<Expr>> {
        let (token, next) = (self.token, self.peek());
        let updates = |token: Token| matches!(token.kind, Kind::PlusPlus | Kind::MinusMinus);
        let is_target = updates(next) && !next.starts_line()
            || self.record.own().last().copied().is_some_and(updates)
            || next.kind.is_assignment()
            || next.kind == Kind::Arrow;
        if let Some(open) = self.placeholders.open.iter_mut().rfind(|open| open.is(token)) {
            open.is_taken = true;
            self.token = Token { kind: Kind::Ident, value: open.name.0, ..token };
        }
        // For a pattern, its expression may end here.
        if is_target && !self.skim.matching {
            let message = no_variable(token.kind.spelling());
            return Err(Stop::Mismatch(Box::new(Problem::new(token.site(), message))));
        }
        Ok(self.leaf())
    }

    /// For a name that is assigned to.
    #[inline]
    pub(super) fn refuse_placeholder(&self, target: &Ident) -> Result<()> {
        if self.placeholders.names.is_empty() || self.skimming {
            return Ok(());
        }
        let token = self.placed(token_index(target.span.lo));
        if !self.placeholders.names.values().any(|&name| token.is(name)) {
            return Ok(());
        }
        // A macro may have made a variable with the same spelling since.
        match self.syntax.sources.slice(token.start, token.end) {
            sign @ ("%" | "^") => self.refuse(target.span, &no_variable(sign)),
            _ => Ok(()),
        }
    }

    /// It keeps the context and the place of the placeholder, so its spelling must be new.
    fn name_for_placeholder(&mut self, variable: Symbol) -> Symbol {
        let symbols = &mut self.store.syntax.symbols;
        let key = (variable, self.placeholders.open.len());
        *self.placeholders.names.entry(key).or_insert_with(|| {
            let word = symbols[variable].trim_start_matches(|c: char| !c.is_alphabetic());
            let word = if word.is_empty() { "_" } else { word };
            let (mut name, mut count) = (word.to_owned(), 1);
            while symbols.get(&name).is_some() {
                count += 1;
                name = format!("{word}{count}");
            }
            symbols.intern(&name)
        })
    }

    /// Replaces the placeholders in the groups of the operand that was recorded from `start` on.
    fn fill_groups(&mut self, start: RecordIndex, placeholder: OpenPlaceholder) -> Result<()> {
        let operand = self.record.since(start);
        if self.halted || !any_list(operand, &self.syntax, |list| self.may_hold(list, placeholder))
        {
            return Ok(());
        }
        let list = self.store.syntax.list(operand);
        // A pattern may be about to move it into another function.
        let mut grammar = Grammar::RETURN;
        grammar.set(Grammar::MAYBE_AWAIT | Grammar::YIELD, self.skim.matching);
        let outer = self.nesting.grammar;
        self.nesting.grammar |= grammar;
        let (tokens, outcome) =
            self.expanded_by(list, |this| this.expression_aside(list).map(drop));
        self.nesting.grammar = outer;
        self.record.truncate(start);
        tokens.into_iter().for_each(|token| self.record.push(token));
        let is_taken = self.placeholders.open.last().is_some_and(|open| open.is_taken);
        match outcome {
            Err(Stop::Syntax(problem) | Stop::Mismatch(problem)) if is_taken => {
                Err(Stop::Mismatch(problem))
            }
            Err(stop @ Stop::Fatal(_)) => Err(stop),
            Err(stop @ (Stop::Macro(_) | Stop::Reported)) if is_taken => Err(stop),
            // An operand without placeholders is judged in its turn, like any other.
            _ => Ok(()),
        }
    }

    /// Whether the punctuator stands anywhere but after what is plainly an operand.
    fn may_hold(&self, mut list: impl Iterator<Item = Token>, open: OpenPlaceholder) -> bool {
        let (mut follows_operand, mut follows_word) = (false, false);
        list.any(|token| {
            let found = open.is(token) && !follows_operand;
            follows_operand = match token.kind {
                Kind::Ident => {
                    token.symbol().is_plain_name() && !self.scopes.macros.may_start(token.symbol())
                }
                // In `if (a) %.b()` they are no operand.
                Kind::Paren | Kind::Bracket => follows_operand || !follows_word,
                kind => matches!(kind, Kind::Number | Kind::String),
            };
            follows_word = token.kind.is_word();
            found
        })
    }

    /// For a punctuator that stands where an operand was expected.
    pub(super) fn stray_placeholder(&self, found: Token) -> Option<String> {
        let (_, operator) = self.definitions.iter().find(|(_, definition)| {
            definition.placeholder(&self.syntax).is_some_and(|(kind, _)| kind == found.kind)
        })?;
        Some(format!(
            "it stands for a value only in the right operand of `{}`, which ends before `?`, `=` \
             or `,` unless it is in parentheses",
            &self.syntax.symbols[operator.name]
        ))
    }
}

fn no_variable(sign: &str) -> String {
    format!("`{sign}` is a value, and no variable")
}

/// Whether `test` holds of the tokens, or of the children of a group at any depth in them.
fn any_list(
    tokens: &[Token],
    syntax: &Syntax,
    mut test: impl FnMut(&mut dyn Iterator<Item = Token>) -> bool,
) -> bool {
    let children = |token: Token| token.kind.is_group().then(|| token.children());
    let mut pending: Vec<Cursor> = tokens.iter().copied().filter_map(children).collect();
    // Copies of a group share their tokens, and can be a great many.
    let mut seen = FxHashSet::default();
    while let Some(list) = pending.pop() {
        if seen.insert(list) {
            if test(&mut syntax.from(list)) {
                return true;
            }
            pending.extend(syntax.from(list).filter_map(children));
        }
    }
    test(&mut tokens.iter().copied())
}
