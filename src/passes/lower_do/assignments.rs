//! Assignments, whose target is found, and may be read, before their value is evaluated.

use swc_common::Spanned;
use swc_ecma_ast::*;

use super::Lowering;
use super::literals::Destination;
use super::make::copy;
use super::operands::{Evaluated, of, unwrapped};
use super::steady::Change;

impl Lowering<'_> {
    /// Evaluates the object and the key of a target, so that it can be named again later.
    pub(super) fn fix_target(&mut self, target: &mut Expr) {
        for operand in of(unwrapped(target)) {
            if let Evaluated::Value(slot) = operand {
                self.lower(slot);
                if !slot.is_lit() {
                    self.name_for(slot, Change::Never);
                }
            }
        }
    }

    /// For an assignment that reads its target: the target, and an expression for its value.
    pub(super) fn target_and_value(&mut self, target: AssignTarget) -> (AssignTarget, Box<Expr>) {
        let mut target: Box<Expr> = target.expect_simple().into();
        self.fix_target(&mut target);
        let value = copy(&target);
        (AssignTarget::try_from(target).unwrap_or_default(), value)
    }

    pub(super) fn assign(
        &mut self,
        AssignExpr { span, op, left, mut right }: AssignExpr,
    ) -> Box<Expr> {
        let reads_first = self.has_do(&right) && self.saves();
        let left = match (left, op.to_update()) {
            (AssignTarget::Pat(pattern), _) if self.has_do(&pattern.span()) => {
                return self.assign_by_pattern(pattern.into(), right);
            }
            (left @ AssignTarget::Simple(_), Some(op)) if reads_first => {
                let (target, current) = self.target_and_value(left);
                let current = self.constant("current", current);
                self.lower(&mut right);
                let value = self.binary(current.into(), op, right);
                return self.assignment(target, value);
            }
            (AssignTarget::Simple(target), _) => {
                let mut target: Box<Expr> = target.into();
                match reads_first {
                    true => self.fix_target(&mut target),
                    false => self.in_order(of(unwrapped(&mut target))),
                }
                AssignTarget::try_from(target).unwrap_or_default()
            }
            (pattern, _) => pattern,
        };
        self.lower_named(&mut right, Destination::Operand);
        AssignExpr { span, op, left, right }.into()
    }
}
