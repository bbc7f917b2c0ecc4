//! What a running procedure asks and tells of its use: places, warnings and products.

use serde::Serialize;

use super::{Expander, Use};
use crate::diagnostic::{Place, Problem};
use crate::expand::effects::Effect;
use crate::hygiene::Marker;
use crate::protocol::wire::WireToken;
use crate::syntax::{Context, Site};

#[derive(Serialize)]
pub(super) struct UseLocation {
    file: Option<String>,
    line: u32,
    column: u32,
}

impl Expander<'_, '_> {
    /// Without a token, or for one that nobody wrote, that is the use which the user wrote.
    fn site_for_host(&self, at: Option<&WireToken>, usage: Use) -> Site {
        let written = self.scopes.outermost_use(usage.name.site());
        let Some(at) = at else { return written };
        let is_known = self.scopes.has_context(at.context);
        let context = if is_known { Context(at.context as u32) } else { Context::ROOT };
        at.site(&self.syntax, written, context)
    }

    pub(super) fn location(&self, at: Option<&WireToken>, usage: Use) -> UseLocation {
        let site = self.site_for_host(at, usage);
        let Place { line, column, .. } = Place::of(site, &self.syntax.sources);
        UseLocation { file: self.file_of(site), line, column }
    }

    pub(super) fn warning(&self, message: String, at: Option<&WireToken>, usage: Use) -> Effect {
        let problem = Problem::warning(self.site_for_host(at, usage), message);
        let is_at_use = problem.site == self.scopes.outermost_use(usage.name.site());
        Effect::Warning(Box::new(if is_at_use { problem } else { self.during(usage, problem) }))
    }

    pub(super) fn record_effect(
        &mut self,
        effect: Effect,
        lasting: bool,
        usage: Use,
        marker: &Marker,
    ) {
        let outer = self.scopes.uses(usage.name.site()).map(|marking| marking.used_at.start);
        let mut uses: Vec<_> = std::iter::once(usage.name.start).chain(outer).collect();
        uses.reverse();
        let height = self.effects.height();
        self.effects.record(effect, uses, marker.marking());
        if lasting {
            self.effects.fix_above(height);
        }
    }
}
