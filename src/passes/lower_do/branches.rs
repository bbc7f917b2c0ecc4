//! Expressions that decide whether a `do` in them is evaluated. They become statements too.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::*;

use super::make::{self, boolean};
use super::steady::Change;
use super::value::Sink;
use super::{Consumer, Lowering};
use crate::tree::{TokenRun, build};

/// What a link of an optional chain applies to.
fn base_of(link: &mut OptChainExpr) -> &mut Box<Expr> {
    match &mut *link.base {
        OptChainBase::Member(member) => &mut member.obj,
        OptChainBase::Call(call) => &mut call.callee,
    }
}

/// The link that an expression is. A `!` does not end a chain.
fn as_link(expression: &mut Expr) -> Option<&mut OptChainExpr> {
    match expression {
        Expr::TsNonNull(asserted) => as_link(&mut asserted.expr),
        other => other.as_mut_opt_chain(),
    }
}

/// The last link of the chain whose `?.` skips all of an expression.
fn chain_of(expression: &mut Expr) -> Option<&mut OptChainExpr> {
    match expression {
        Expr::Unary(UnaryExpr { op: UnaryOp::Delete, arg, .. }) => as_link(arg.unwrap_parens_mut()),
        other => as_link(other),
    }
}

/// Whether it is made of what can narrow a type.
fn is_plain_test(expression: &Expr) -> bool {
    match expression.unwrap_parens() {
        Expr::Bin(binary) => is_plain_test(&binary.left) && is_plain_test(&binary.right),
        Expr::Unary(unary) => is_plain_test(&unary.arg),
        Expr::Member(member) => is_plain_test(&member.obj),
        Expr::OptChain(link) => link.base.as_member().is_some_and(|it| is_plain_test(&it.obj)),
        Expr::Call(call) => {
            call.callee.as_expr().is_some_and(|callee| is_plain_test(callee))
                && call.args.iter().all(|argument| is_plain_test(&argument.expr))
        }
        other => other.is_ident() || other.is_this() || other.is_lit(),
    }
}

impl Lowering<'_> {
    /// Whether an expression becomes statements as a whole.
    pub(super) fn branches(&self, expression: &mut Expr) -> bool {
        match expression.unwrap_parens_mut() {
            Expr::Arrow(arrow) => build::is_do_expression(arrow),
            Expr::Cond(each) => self.has_do(&each.cons) || self.has_do(&each.alt),
            Expr::Seq(sequence) => self.has_do(&sequence.span),
            Expr::Bin(binary) => self.decides(binary) && !self.stays_for_checker(binary),
            Expr::Assign(each) => each.op.may_short_circuit() && self.has_do(&each.right),
            other => self.untested_link(other).is_some(),
        }
    }

    pub(super) fn decides(&self, binary: &BinExpr) -> bool {
        binary.op.may_short_circuit() && self.has_do(&binary.right)
    }

    fn stays_for_checker(&self, binary: &BinExpr) -> bool {
        self.consumer == Consumer::Checker { has_types: true } && is_plain_test(&binary.left)
    }

    /// What the left operand tells of types must hold both in the `do` and after the operator. So
    /// a checker gets that operand twice, and the operator where it was.
    pub(super) fn short_circuit_in_place(&mut self, binary: &mut BinExpr) {
        self.lower(&mut binary.left);
        let result = self.declare(VarDeclKind::Let, "result", None, None);
        let test = self.test_for(make::copy(&binary.left), binary.op);
        let type_ann = Box::new(build::keyword_type(DUMMY_SP, TsKeywordTypeKind::TsNeverKeyword));
        let never = TsAsExpr { span: DUMMY_SP, expr: Expr::undefined(DUMMY_SP), type_ann };
        self.replace(&mut binary.right, |this, right| {
            this.choose(test, right, never.into(), &Sink::Variable(result.clone()));
            result.into()
        });
    }

    /// Adds statements that evaluate an expression and put its value in the sink.
    pub(super) fn deliver(&mut self, mut value: Box<Expr>, sink: &Sink) {
        if !self.branches(&mut value) {
            self.lower(&mut value);
            if !matches!(sink, Sink::Nowhere) || !self.is_inert(&value) {
                let statement = self.sink(value, sink);
                self.push(statement);
            }
            return;
        }
        match *value {
            Expr::Paren(paren) => self.deliver(paren.expr, sink),
            Expr::Arrow(arrow) => self.do_expression(arrow, sink),
            Expr::Cond(CondExpr { mut test, cons, alt, .. }) => {
                self.lower(&mut test);
                self.choose(test, cons, alt, sink);
            }
            Expr::Seq(SeqExpr { exprs, .. }) => {
                let last = exprs.len() - 1;
                for (index, each) in exprs.into_iter().enumerate() {
                    self.deliver(each, if index == last { sink } else { &Sink::Nowhere });
                }
            }
            Expr::Bin(BinExpr { op, left, right, .. }) => self.short_circuit(left, op, right, sink),
            Expr::Assign(AssignExpr { op, left, right, span }) => {
                let (target, current) = self.target_and_value(left);
                let assignment = self.assignment(target, right);
                let assignment = self.standing_in(assignment, self.place(&span));
                let op = op.to_update().unwrap_or(BinaryOp::LogicalOr);
                self.short_circuit(current, op, assignment, sink);
            }
            chain => self.optional_chain(chain.into(), sink),
        }
    }

    fn choose(&mut self, test: Box<Expr>, then: Box<Expr>, or: Box<Expr>, sink: &Sink) {
        let then = self.apart(|this| this.deliver(then, sink));
        let or = self.apart(|this| this.deliver(or, sink));
        let statement = self.r#if(test, then, or);
        self.push(statement);
    }

    fn short_circuit(&mut self, mut left: Box<Expr>, op: BinaryOp, right: Box<Expr>, sink: &Sink) {
        self.lower(&mut left);
        let otherwise = match sink {
            Sink::Nowhere => boolean(false),
            // It may have a getter. Assigned in the test, it still has its type narrowed.
            _ if self.saves() && self.is_global(&left) => {
                let value = self.declare(VarDeclKind::Let, "value", None, None);
                left = self.assignment(value.clone().into(), left);
                value.into()
            }
            _ => self.name_for(&mut left, Change::Assigned),
        };
        let test = self.test_for(left, op);
        self.choose(test, right, otherwise, sink);
    }

    fn is_global(&self, expression: &Expr) -> bool {
        expression.unwrap_parens().as_ident().is_some_and(|name| {
            self.changes_at_most(name, Change::Global) && !self.changes_at_most(name, Change::Never)
        })
    }

    /// Whether the right operand is evaluated.
    fn test_for(&mut self, left: Box<Expr>, op: BinaryOp) -> Box<Expr> {
        match op {
            BinaryOp::LogicalAnd => left,
            BinaryOp::LogicalOr => self.not(left),
            _ => self.compare_to_null(left, BinaryOp::EqEq),
        }
    }

    fn compare_to_null(&mut self, value: Box<Expr>, op: BinaryOp) -> Box<Expr> {
        self.binary(value, op, Lit::Null(Null { span: DUMMY_SP }).into())
    }

    /// The first `?.` of a chain that decides on a `do`.
    fn untested_link(&self, expression: &mut Expr) -> Option<Span> {
        let mut next = chain_of(expression);
        let last = self.place(&next.as_ref()?.span)?.last;
        let mut first = None;
        while let Some(link) = next {
            let (span, is_optional) = (link.span, link.optional);
            let base = base_of(link);
            let skipped = TokenRun { first: self.place(base)?.last.next(), last };
            if is_optional && !self.tested_links.contains(&span) && self.first_do(skipped).is_some()
            {
                first = Some(span);
            }
            next = as_link(base);
        }
        first
    }

    /// The `?.` stays, and does nothing under the `if`.
    fn optional_chain(&mut self, mut chain: Box<Expr>, sink: &Sink) {
        let wanted = self.untested_link(&mut chain);
        self.tested_links.extend(wanted);
        let skipped = if chain.is_unary() { boolean(true) } else { Expr::undefined(DUMMY_SP) };
        let mut next = chain_of(&mut chain);
        let link = loop {
            let link = next.expect("`branches` has found a link");
            if Some(link.span) == wanted {
                break link;
            }
            next = as_link(base_of(link));
        };
        let is_call = link.base.is_call();
        let base = base_of(link);
        self.lower(base);
        let subject = match is_call.then(|| self.bind_method(base)).flatten() {
            Some(method) => method.into(),
            None => self.name_for(base, Change::Never),
        };
        let test = self.compare_to_null(make::copy(&subject), BinaryOp::NotEq);
        self.choose(test, chain, skipped, sink);
    }
}
