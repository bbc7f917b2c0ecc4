//! One use as a step: whether it may be taken, and its record.

use super::transform::Expanded;
use super::{Expander, Mode, Use};
use crate::definition::Value;
use crate::definition::pattern::{Pattern, PatternVariable};
use crate::diagnostic::{Problem, Result, Stop};
use crate::limits;
use crate::syntax::{Kind, Printer, Range, Site, Symbol};
use crate::tree::{Capture, CapturedPiece, Details, UseKind, UseRecord};

/// How much of a result is kept as text.
const LONGEST_TEXT: usize = 4000;

impl Expander<'_, '_> {
    /// Expands a use that stands in the program, as opposed to in a pattern.
    pub(super) fn step(&mut self, usage: Use, mode: Mode) -> Result<Option<Expanded>> {
        if self.has_no_steps_left() {
            self.halted |= mode != Mode::InfixOnly || self.rules().has_infix_rule(usage.definition);
            return Ok(None);
        }
        let (frontier, failures) = (self.syntax.frontier(), self.macros.matching.enter());
        let words = self.parser.operator_words_passed();
        let mut outcome = match self.transform(usage, mode) {
            Ok(None) if mode == Mode::Required => self.without_fitting_rule(usage, failures, words),
            outcome => outcome,
        };
        self.macros.matching.leave(failures);
        match &mut outcome {
            Err(Stop::Fatal(_)) => self.record_abandoned(usage, usage.after),
            // The uses inside this one have taken the last steps, and it may not have seen its
            // input whole.
            _ if self.has_no_steps_left() => {
                self.halted = true;
                self.parser.keep_unfinished_fragments();
                return Ok(None);
            }
            Ok(Some(expanded)) => {
                expanded.input_end = self.syntax.past_results(expanded.rest, frontier)
            }
            Err(Stop::Macro(problem) | Stop::Mismatch(problem))
                if self.macros.matching.is_idle() =>
            {
                self.record_failure(usage, problem)?
            }
            _ => {}
        }
        outcome
    }

    #[inline(never)]
    fn without_fitting_rule(
        &mut self,
        usage: Use,
        failures: usize,
        words: u32,
    ) -> Result<Option<Expanded>> {
        if self.parser.operator_words_passed() > words
            && let Some(expanded) = self.retry_with_operator_words(usage)?
        {
            return Ok(Some(expanded));
        }
        let body = self.definitions.body(usage.definition);
        if body.is_some_and(|body| body.clauses.iter().all(|clause| clause.is_jsx))
            && self.syntax[usage.at].kind != Kind::Jsx
        {
            let name = self.syntax.text(usage.name);
            let message = format!("`{name}` can only be the tag of an element, as in `<{name} />`");
            return Err(Stop::Mismatch(Box::new(Problem::new(usage.name.site(), message))));
        }
        Err(self.mismatch(usage, failures))
    }

    fn has_no_steps_left(&self) -> bool {
        self.settings.max_steps.is_some_and(|limit| self.uses.steps() >= limit)
            && !self.parser.is_in_macro_code()
    }

    /// For a use whose result has just been stored.
    #[inline]
    pub(super) fn record_of(&self, usage: Use, expanded: &Expanded) -> UseRecord {
        // What a macro's code has had in its hands is stored anew, and only its marks tell where it
        // came from.
        let by_marks = || self.uses.named_at(self.scopes.marking_of(usage.name.context)?.used_at);
        let parent = self.uses.giver_of(usage.at).or_else(by_marks);
        UseRecord {
            kind: if self.parser.is_in_macro_code() { UseKind::CompileTime } else { UseKind::Step },
            definition: usage.definition,
            rule: expanded.rule,
            name: usage.name,
            left: None,
            input: Range { start: usage.after, end: expanded.input_end },
            output: expanded.stored_from..self.syntax.frontier(),
            parent,
            depth: parent.map_or(0, |parent| self.uses[parent].depth) + 1,
            details: None,
        }
    }

    /// Ends the compile if the expansion has run away.
    #[inline]
    pub(super) fn record(&mut self, record: UseRecord) -> Result<()> {
        let (name, depth) = (record.name, record.depth);
        self.uses.push(record);
        if depth > limits::EXPANSION_DEPTH {
            let message = format!(
                "`{}` is still expanding after {} nested uses; a recursion may lack its base case",
                self.syntax.text(name),
                limits::EXPANSION_DEPTH
            );
            return Err(Stop::fatal(Problem::new(name.site(), message)));
        }
        if self.syntax.tokens.len() > self.token_budget {
            return Err(Stop::too_large(name.site()));
        }
        Ok(())
    }

    #[cold]
    fn record_failure(&mut self, usage: Use, problem: &Problem) -> Result<()> {
        let nothing = Expanded::new(Vec::new(), self.syntax.frontier(), usage.after);
        let details = Details {
            site: usage.name.site(),
            captures: Vec::new(),
            outcome: problem.message.clone(),
        };
        let details = Some(Box::new(details));
        self.record(UseRecord { kind: UseKind::Failed, details, ..self.record_of(usage, &nothing) })
    }

    #[inline]
    pub(super) fn details(&self, usage: Use, expanded: &mut Expanded) -> Option<Box<Details>> {
        if !self.settings.details {
            return None;
        }
        let left = expanded.kept.iter().flat_map(|&kept| self.parser.behind().since(kept)).copied();
        let right = self.syntax.between(Range { start: usage.after, end: expanded.input_end });
        let site = Site::around(left.chain([usage.name]).chain(right));
        Some(Box::new(Details {
            site: if site.end > site.start { site } else { usage.name.site() },
            captures: std::mem::take(&mut expanded.captures),
            outcome: Printer::new(&self.syntax)
                .tidying()
                .at_most(LONGEST_TEXT)
                .print(expanded.tokens.iter().copied()),
        }))
    }

    pub(super) fn captures(&self, pattern: &Pattern, values: &[Value]) -> Vec<Capture> {
        let bound = pattern.named(values).filter(|(_, value)| !matches!(value, Value::Missing));
        let capture = |(variable, value): (&PatternVariable, &Value)| {
            let mut pieces = Vec::new();
            self.add_pieces(
                &self.syntax.symbols[variable.name],
                variable.class_name,
                value,
                &mut pieces,
            );
            Capture { variable: variable.name, shown: value.view().show(&self.syntax), pieces }
        };
        bound.map(capture).collect()
    }

    fn add_pieces(
        &self,
        path: &str,
        class_name: Symbol,
        value: &Value,
        pieces: &mut Vec<CapturedPiece>,
    ) {
        let mut add =
            |tokens| pieces.push(CapturedPiece { path: path.to_owned(), class_name, tokens });
        match value {
            Value::Missing => {}
            // A recursive macro hands these on at every step, so they are one piece.
            Value::Each(start) => add(Range::rest(*start)),
            Value::Rounds(rounds) => {
                rounds.iter().for_each(|round| self.add_pieces(path, class_name, round, pieces))
            }
            Value::Tokens(tokens, attributes) => {
                add(*tokens);
                for attribute in attributes.as_deref().unwrap_or_default() {
                    let path = [path, &self.syntax.symbols[attribute.name]].concat();
                    self.add_pieces(&path, attribute.class_name, &attribute.value, pieces);
                }
            }
        }
    }
}
