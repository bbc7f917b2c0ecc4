//! Comparisons that TypeScript would read as type arguments.
//!
//! Macros can put `a < b` and `c > (d)` side by side, and `a < b, c > (d)` is a call. So the walk
//! goes from right to left, counts the `>` that could close type arguments for as long as what it
//! passes could be types, and puts the comparison whose `<` would open them in parentheses.

use swc_common::{DUMMY_SP, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use super::precedence::left_spine;
use super::{Edit, Output, token_index};
use crate::syntax::{OutputIndex, Syntax};

/// How many lists of type arguments this operator would close.
pub fn closed_angles(operator: BinaryOp, right: &Expr, output: &Output, syntax: &Syntax) -> u8 {
    let angles = match operator {
        BinaryOp::Gt => 1,
        BinaryOp::RShift => 2,
        BinaryOp::ZeroFillRShift => 3,
        _ => return 0,
    };
    let first = left_spine(right).last().unwrap_or(right);
    let starts_line = || {
        output.tokens.get(token_index(first.span().lo)).is_some_and(|at| syntax[at].starts_line())
    };
    let may_follow = matches!(first, Expr::Paren(_) | Expr::Tpl(_) | Expr::Lit(Lit::Regex(_)));
    if may_follow || starts_line() { angles } else { 0 }
}

pub fn keep_apart(items: &mut Vec<ModuleItem>, output: &mut Output, syntax: &Syntax) {
    let mut comparisons = Comparisons { output, syntax, wrapped: Vec::new() };
    items.visit_mut_with(&mut comparisons);
    // The comparison may be the user's own, which would be copied without its parentheses.
    let wrapped = comparisons.wrapped;
    output.edits.extend(wrapped.into_iter().map(|at| (at, Edit::Reprint)));
}

/// It may say so of more than it need.
fn reads_as_type(expression: &Expr) -> bool {
    match expression {
        Expr::Paren(ParenExpr { expr, .. }) | Expr::TsNonNull(TsNonNullExpr { expr, .. }) => {
            reads_as_type(expr)
        }
        Expr::Member(member) => reads_as_type(&member.obj),
        Expr::Bin(binary) => matches!(binary.op, BinaryOp::BitOr | BinaryOp::BitAnd),
        Expr::Unary(unary) => matches!(unary.op, UnaryOp::TypeOf | UnaryOp::Minus | UnaryOp::Bang),
        Expr::Call(call) => call.callee.is_import(),
        Expr::Ident(_)
        | Expr::This(_)
        | Expr::Lit(_)
        | Expr::Tpl(_)
        | Expr::Array(_)
        | Expr::Object(_)
        | Expr::Arrow(_)
        | Expr::TsInstantiation(_) => true,
        _ => false,
    }
}

struct Comparisons<'a> {
    output: &'a Output,
    syntax: &'a Syntax,
    /// The first token of each comparison that has got parentheses.
    wrapped: Vec<OutputIndex>,
}

/// Each method takes the count to the right of a node, and gives that to its left.
impl Comparisons<'_> {
    fn expression(&mut self, expression: &mut Expr, after: u8) -> u8 {
        match expression {
            Expr::Bin(BinExpr { op, left, right, .. }) => {
                let between = self.expression(right, after);
                let before = match *op {
                    BinaryOp::Lt => between.saturating_sub(1),
                    BinaryOp::BitOr | BinaryOp::BitAnd => between,
                    _ => closed_angles(*op, right, self.output, self.syntax),
                };
                let opens = *op == BinaryOp::Lt && between == 1;
                let before = self.expression(left, before);
                if !opens {
                    return before;
                }
                self.wrapped.push(token_index(expression.span().lo));
                parenthesize(expression);
                0
            }
            Expr::Seq(sequence) => {
                sequence.exprs.iter_mut().rfold(after, |after, each| self.expression(each, after))
            }
            Expr::Cond(conditional) => {
                self.expression(&mut conditional.alt, after);
                self.expression(&mut conditional.cons, 0);
                self.expression(&mut conditional.test, 0)
            }
            Expr::TsAs(TsAsExpr { expr, .. })
            | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
            | Expr::TsConstAssertion(TsConstAssertion { expr, .. }) => self.expression(expr, 0),
            Expr::Assign(AssignExpr { left, right, .. }) => {
                left.visit_mut_with(self);
                self.expression(right, after);
                0
            }
            Expr::Yield(YieldExpr { arg: Some(value), .. }) => {
                self.expression(value, after);
                0
            }
            Expr::Arrow(ArrowExpr { params, body, .. }) => {
                params.visit_mut_with(self);
                if let Some(body) = body.as_mut_expr() {
                    return self.expression(body, after);
                }
                body.visit_mut_with(self);
                after
            }
            _ => self.operand(expression, after),
        }
    }

    #[inline(never)]
    fn operand(&mut self, expression: &mut Expr, after: u8) -> u8 {
        expression.visit_mut_children_with(self);
        if after > 0 && reads_as_type(expression) { after } else { 0 }
    }

    fn item(&mut self, item: &mut ExprOrSpread, after: u8) -> u8 {
        let before = self.expression(&mut item.expr, after);
        if item.spread.is_some() { 0 } else { before }
    }
}

#[inline(never)]
fn parenthesize(expression: &mut Expr) {
    *expression = ParenExpr { span: DUMMY_SP, expr: Box::new(std::mem::take(expression)) }.into();
}

impl VisitMut for Comparisons<'_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        self.expression(expression, 0);
    }

    fn visit_mut_expr_or_spreads(&mut self, arguments: &mut Vec<ExprOrSpread>) {
        arguments.iter_mut().rfold(0, |after, argument| self.item(argument, after));
    }

    fn visit_mut_array_lit(&mut self, array: &mut ArrayLit) {
        array.elems.iter_mut().flatten().rfold(0, |after, element| self.item(element, after));
    }
}
