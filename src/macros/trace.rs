//! Counting expansions as steps, to list them or to stop after some.
//!
//! A use that a pattern expands for itself, as `:expr` does, is part of the step of that pattern's
//! macro.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Use;
use super::expand::{Expanded, Mode};
use crate::definition::Form;
use crate::diagnostic::{Place, Result, Stop};
use crate::enforest::Enforester;
use crate::syntax::{Cursor, Printer, Range, Site, Token};

const LONGEST_TEXT: usize = 4000;

#[derive(Serialize)]
pub struct Step {
    r#macro: String,
    rule: MatchedRule,
    r#use: Place,
    bindings: BTreeMap<String, String>,
    result: String,
}

#[derive(Serialize)]
struct MatchedRule {
    pattern: String,
    place: Place,
}

#[derive(Default)]
pub struct Trace {
    pub count: u32,
    pub limit: Option<u32>,
    /// Whether a use was left alone because of the limit.
    pub halted: bool,
    pub steps: Option<Vec<Step>>,
    /// The rule that matched last.
    matched: Option<(Site, String, BTreeMap<String, String>)>,
}

impl Enforester<'_> {
    fn is_step(&self) -> bool {
        self.macros.matching.is_idle() && self.macros.compiling.is_empty()
    }

    pub(super) fn may_take_step(&mut self, usage: Use, mode: Mode) -> bool {
        let stop = self.macros.trace.limit.is_some_and(|limit| self.macros.trace.count >= limit)
            && self.is_step();
        let could_apply = |this: &mut Self| {
            this.definitions[usage.definition].form == Form::Rules
                && this.rules().body_of(usage.definition).is_ok_and(|body| body.has_infix)
        };
        if stop && (mode != Mode::InfixOnly || could_apply(self)) {
            self.macros.trace.halted = true;
        }
        !stop
    }

    pub(super) fn trace_match(
        &mut self,
        pattern: Token,
        bindings: impl FnOnce(&Self) -> BTreeMap<String, String>,
    ) {
        if self.macros.trace.steps.is_some() && self.macros.matching.is_outermost() {
            let text =
                Printer::brief(&self.syntax, LONGEST_TEXT).print(self.syntax.children(pattern));
            self.macros.trace.matched = Some((pattern.site(), text, bindings(self)));
        }
    }

    pub(super) fn finish_step(&mut self, usage: Use, expanded: &Expanded) {
        if !self.is_step() {
            return;
        }
        let (trace, sources) = (&mut self.macros.trace, &self.syntax.sources);
        trace.count += 1;
        let Some(steps) = &mut trace.steps else { return };
        let (site, pattern, bindings) = trace.matched.take().unwrap_or((
            self.definitions[usage.definition].site,
            String::new(),
            BTreeMap::new(),
        ));
        let left =
            self.skim.record[expanded.kept.unwrap_or(self.skim.record.len())..].iter().copied();
        let whole = Site::around(
            left.chain([usage.name])
                .chain(self.syntax.between(Range { start: usage.after, end: expanded.rest })),
        );
        steps.push(Step {
            r#macro: self.syntax.text(usage.name).to_owned(),
            rule: MatchedRule { pattern, place: Place::of(site, sources) },
            r#use: Place::of(
                if whole.end > whole.start { whole } else { usage.name.site() },
                sources,
            ),
            bindings,
            result: Printer::new(&self.syntax)
                .at_most(LONGEST_TEXT)
                .print(expanded.tokens.iter().copied()),
        });
    }

    /// Keeps what became of a list, if anybody asked, and ends the compile if it was the last to be
    /// expanded.
    pub fn note_expanded(&mut self, list: Cursor, expanded: Cursor) -> Result<()> {
        if let Some(replaced) = &mut self.macros.replaced {
            replaced.insert(list, expanded);
        }
        if self.macros.trace.halted { Err(Stop::Halt) } else { Ok(()) }
    }
}
