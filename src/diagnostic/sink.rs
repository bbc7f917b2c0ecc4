//! Where the errors and warnings of one file are collected, each of them once.

use super::{Diagnostic, Problem, Severity};
use crate::limits;
use crate::syntax::{Position, Site, Sources};

#[derive(Clone, Default)]
pub struct Diagnostics {
    /// The errors, with the position in the file that each is sorted by.
    kept: Vec<(Position, Diagnostic)>,
    warnings: Vec<(Position, Diagnostic)>,
    /// How many come from the reader. Another on the line of one of those is its echo.
    unreadable: usize,
    last_message: String,
}

impl Diagnostics {
    /// Starts with what the reader found.
    pub fn after_reading(problems: Vec<Problem>, sources: &Sources) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        for problem in problems {
            diagnostics
                .keep(problem.site.start, Problem { is_syntax: true, ..problem }.resolve(sources));
        }
        Diagnostics { unreadable: diagnostics.kept.len(), ..diagnostics }
    }

    pub fn keep(&mut self, order: Position, diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Warning {
            return self.keep_warning(order, diagnostic);
        }
        let place = &diagnostic.place;
        let mut kept = self.kept.iter().map(|(_, known)| known);
        let mut of_reader = kept.clone().take(self.unreadable);
        let echo = of_reader
            .find(|known| (&known.place.file, known.place.line) == (&place.file, place.line));
        let again = kept.find(|known| known.place == *place && known.message == diagnostic.message);
        let known = echo.or(again);
        self.last_message = known.unwrap_or(&diagnostic).summary();
        if known.is_none() {
            self.kept.push((order, diagnostic));
        }
    }

    /// Those beyond the limit are dropped.
    fn keep_warning(&mut self, order: Position, warning: Diagnostic) {
        let is_same = |(position, known): &(Position, Diagnostic)| {
            (*position, &known.place, &known.message) == (order, &warning.place, &warning.message)
        };
        if self.warnings.len() < limits::DIAGNOSTICS && !self.warnings.iter().any(is_same) {
            self.warnings.push((order, warning));
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.warnings.iter().map(|(_, warning)| warning)
    }

    pub fn has_errors(&self) -> bool {
        !self.kept.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.kept.len() >= limits::DIAGNOSTICS
    }

    /// What a statement that cannot be read throws in tolerant output.
    pub fn last_message(&self) -> &str {
        &self.last_message
    }

    /// Makes the error that was reported nearest to `site` the last.
    pub fn recall(&mut self, site: Site) {
        if let Some((_, nearest)) =
            self.kept.iter().min_by_key(|(order, _)| order.abs_diff(site.start))
        {
            self.last_message = nearest.summary();
        }
    }

    /// Each with the position in the file that leads to it.
    pub fn iter(&self) -> impl Iterator<Item = &(Position, Diagnostic)> {
        self.kept.iter().chain(&self.warnings)
    }

    /// The errors and then the warnings, each in the order of the file.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|(order, _)| *order);
        self.warnings.sort_by_key(|(order, _)| *order);
        self.kept.into_iter().chain(self.warnings).map(|(_, diagnostic)| diagnostic).collect()
    }
}
