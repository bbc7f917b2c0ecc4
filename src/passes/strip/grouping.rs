//! The parentheses that a transformed tree lacks.
//!
//! An assertion groups what it is about, as in `a + b as number * 2`, and is gone. The transform's
//! own code comes without any.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::tree::precedence::{Opening, guard_start, of_operator};

pub fn restore(items: &mut Vec<ModuleItem>) {
    items.visit_mut_with(&mut Grouping);
}

struct Grouping;

fn group_if(expression: &mut Expr, test: impl FnOnce(&Expr) -> bool) {
    if test(expression) {
        let expr = Box::new(std::mem::take(expression));
        *expression = ParenExpr { span: DUMMY_SP, expr }.into();
    }
}

fn guard(expression: &mut Box<Expr>, opening: Opening) {
    *expression = guard_start(std::mem::take(expression), opening);
}

/// The value of an enum's member may stand in place of its name.
fn is_negative(expression: &Expr) -> bool {
    matches!(expression, Expr::Lit(Lit::Num(number)) if number.value.is_sign_negative())
}

impl VisitMut for Grouping {
    fn visit_mut_bin_expr(&mut self, binary: &mut BinExpr) {
        binary.visit_mut_children_with(self);
        let op = binary.op;
        group_if(&mut binary.left, |left| match left {
            Expr::Bin(left) if op != BinaryOp::Exp => of_operator(left.op) < of_operator(op),
            Expr::Bin(_) | Expr::Unary(_) | Expr::Await(_) => op == BinaryOp::Exp,
            _ => op == BinaryOp::Exp && is_negative(left),
        });
        group_if(&mut binary.right, Expr::is_assign);
    }

    fn visit_mut_member_expr(&mut self, member: &mut MemberExpr) {
        member.visit_mut_children_with(self);
        group_if(&mut member.obj, is_negative);
    }

    fn visit_mut_callee(&mut self, callee: &mut Callee) {
        callee.visit_mut_children_with(self);
        if let Callee::Expr(callee) = callee {
            group_if(callee, |callee| {
                callee.as_fn_expr().is_some_and(|callee| callee.function.span.is_dummy())
            });
        }
    }

    fn visit_mut_expr_stmt(&mut self, statement: &mut ExprStmt) {
        statement.visit_mut_children_with(self);
        guard(&mut statement.expr, Opening::Statement);
    }

    fn visit_mut_arrow_function_body(&mut self, body: &mut ArrowFunctionBody) {
        body.visit_mut_children_with(self);
        if let ArrowFunctionBody::Expr(body) = body {
            guard(body, Opening::ArrowBody);
        }
    }

    fn visit_mut_export_default_expr(&mut self, export: &mut ExportDefaultExpr) {
        export.visit_mut_children_with(self);
        guard(&mut export.expr, Opening::DefaultExport);
    }
}
