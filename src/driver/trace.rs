//! An expansion as a list of steps. js/index.d.ts describes the fields.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::expansion::Expansion;
use crate::diagnostic::Place;
use crate::expand::Store;
use crate::syntax::Printer;
use crate::tree::{UseKind, UseRecord};

const LONGEST_PATTERN: usize = 4000;

#[derive(Serialize)]
pub struct TraceStep<'e> {
    r#macro: &'e str,
    rule: MatchedRule,
    r#use: Place,
    parent: Option<usize>,
    bindings: BTreeMap<&'e str, &'e str>,
    result: &'e str,
}

#[derive(Serialize)]
struct MatchedRule {
    pattern: String,
    place: Place,
}

impl Expansion<'_> {
    pub fn steps(&self) -> Vec<TraceStep<'_>> {
        let Store { syntax, uses, .. } = &self.store;
        let (mut steps, mut indices) = (Vec::new(), FxHashMap::default());
        for (id, record) in uses.iter().filter(|(_, record)| record.kind == UseKind::Step) {
            let Some(details) = &record.details else { continue };
            let captures = details.captures.iter();
            indices.insert(id, steps.len());
            steps.push(TraceStep {
                r#macro: syntax.text(record.name),
                rule: self.matched_rule(record),
                r#use: Place::of(details.site, &syntax.sources),
                parent: uses.ancestors(id).find_map(|parent| indices.get(&parent).copied()),
                bindings: captures
                    .map(|each| (&syntax.symbols[each.variable], &*each.shown))
                    .collect(),
                result: &details.outcome,
            });
        }
        steps
    }

    /// A macro without rules has only a place.
    fn matched_rule(&self, record: &UseRecord) -> MatchedRule {
        let Store { syntax, definitions, .. } = &self.store;
        let body = definitions.body(record.definition);
        let (site, pattern) = match body.zip(record.rule) {
            Some((body, rule)) => {
                let braces = body.clauses[rule as usize].pattern;
                (
                    braces.site(),
                    Printer::brief(syntax, LONGEST_PATTERN).print(syntax.children(braces)),
                )
            }
            None => (definitions[record.definition].site, String::new()),
        };
        MatchedRule { pattern, place: Place::of(site, &syntax.sources) }
    }
}
