//! What only programs written for sweet.js 0.7 need of the expander.

use super::transform::Expanded;
use super::{Expander, Mode, Use};
use crate::diagnostic::{Result, Stop};

impl Expander<'_, '_> {
    /// Tries a use that no rule fits once more, with expressions that go on through macros named by
    /// a word. If that fails too, the failures of the first try are the ones to tell.
    #[cold]
    pub(super) fn retry_with_operator_words(&mut self, usage: Use) -> Result<Option<Expanded>> {
        self.macros.matching.forget();
        let failures = self.macros.matching.enter();
        self.parser.take_operator_words(true);
        let outcome = self.transform(usage, Mode::Required);
        self.parser.take_operator_words(false);
        self.macros.matching.leave(failures);
        self.macros.matching.forget();
        match outcome {
            Err(Stop::Macro(_) | Stop::Mismatch(_)) => Ok(None),
            outcome => outcome,
        }
    }
}
