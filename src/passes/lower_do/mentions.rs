//! Whether an expression may name something, which keeps it in the scope of that.

use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::Lowering;
use crate::syntax::{Flags, OutputIndex};

pub(super) struct Mentions {
    names: Vec<Atom>,
    counts_private_names: bool,
    is_found: bool,
}

impl Mentions {
    pub fn of(names: impl IntoIterator<Item = Atom>) -> Mentions {
        let names = names.into_iter().collect();
        Mentions { names, counts_private_names: false, is_found: false }
    }

    pub fn or_private_names(self) -> Mentions {
        Mentions { counts_private_names: true, ..self }
    }

    /// A body without a tree may name anything.
    pub fn are_in(&mut self, expression: &Expr, lowering: &Lowering) -> bool {
        if self.names.is_empty() && !self.counts_private_names {
            return false;
        }
        expression.visit_with(self);
        let is_unopened = |at| lowering.tokens.token(at).flags.contains(Flags::UNOPENED);
        let place = lowering.place(expression);
        self.is_found
            || place.is_some_and(|run| (run.first.0..run.last.0).map(OutputIndex).any(is_unopened))
    }
}

impl Visit for Mentions {
    fn visit_ident(&mut self, name: &Ident) {
        self.is_found |= self.names.contains(&name.sym);
    }

    fn visit_private_name(&mut self, _: &PrivateName) {
        self.is_found |= self.counts_private_names;
    }
}
