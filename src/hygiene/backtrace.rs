//! The uses that led to a token, as errors tell of them.

use super::{Marking, Scopes};
use crate::diagnostic::{Diagnostics, Problem};
use crate::syntax::{Site, Symbols, Syntax};

impl Scopes {
    /// The uses that led to `site`, innermost first.
    pub fn uses(&self, site: Site) -> impl Iterator<Item = &Marking> {
        std::iter::successors(self.marking_of(site.context), |marking| {
            self.marking_of(marking.used_at.context)
        })
    }

    /// Adds the chain of uses to a problem. Of a long chain, the two ends are the telling part.
    pub fn trace(&self, mut problem: Problem, site: Site, symbols: &Symbols) -> Problem {
        const AT_EACH_END: usize = 3;
        let uses: Vec<_> = self.uses(site).collect();
        for (index, each) in uses.iter().enumerate() {
            let hidden = uses.len().saturating_sub(2 * AT_EACH_END);
            let note = match index.checked_sub(AT_EACH_END) {
                Some(0) if hidden > 1 => format!("in {hidden} more expansions"),
                Some(skipped) if hidden > 1 && skipped < hidden => continue,
                _ => format!("in the expansion of `{}`", &symbols[each.name]),
            };
            if !problem.notes.contains(&(each.used_at, note.clone())) {
                problem.notes.push((each.used_at, note));
            }
        }
        problem
    }

    /// The use that the user wrote and that led to `site`, or else `site` itself.
    pub fn outermost_use(&self, site: Site) -> Site {
        self.uses(site).last().map_or(site, |marking| marking.used_at)
    }

    /// Keeps a problem with its chain of uses, sorted by where the file being compiled leads to it.
    pub fn report(&self, problem: Problem, syntax: &Syntax, diagnostics: &mut Diagnostics) {
        let site = problem.site;
        let problem = self.trace(problem, site, &syntax.symbols);
        let notes = problem.notes.iter().rev().map(|(site, _)| *site);
        let mut places = std::iter::once(self.outermost_use(site)).chain(notes);
        let order = places.find(|site| syntax.sources.is_in_first(site.start)).unwrap_or(site);
        diagnostics.keep(order.start, problem.resolve(&syntax.sources));
    }
}
