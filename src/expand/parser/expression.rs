//! Expressions down to unary operators, by precedence climbing.

use swc_common::Spanned;
use swc_ecma_ast::*;

use super::pattern::Target;
use super::{Grammar, Parser, RecordIndex};
use crate::definition::Fixity;
use crate::diagnostic::{Result, Stop};
use crate::expand::macros::Use;
use crate::hygiene::Roles;
use crate::syntax::{Flags, Kind, OutputIndex, Symbol, Token};
use crate::tree::build;
use crate::tree::precedence::{self, Opening, Precedence, fit};

impl Parser<'_> {
    /// `Expression`
    #[inline]
    pub(super) fn expression(&mut self) -> Result<Box<Expr>> {
        let start = self.start();
        let first = self.assignment()?;
        if !self.at(Kind::Comma) {
            return Ok(fit(first, precedence::SEQUENCE));
        }
        self.sequence(start, first)
    }

    #[inline(never)]
    fn sequence(&mut self, start: OutputIndex, first: Box<Expr>) -> Result<Box<Expr>> {
        let mut exprs = vec![first];
        while self.eat(Kind::Comma) {
            exprs.push(self.assignment()?);
        }
        Ok(SeqExpr { span: self.span_from(start), exprs }.into())
    }

    /// An expression at the start of a statement or the like.
    #[inline]
    pub(super) fn opening(
        &mut self,
        opening: Opening,
        production: impl FnOnce(&mut Self) -> Result<Box<Expr>>,
    ) -> Result<Box<Expr>> {
        let is_disguised = self.token.is_disguised();
        let expression = production(self)?;
        Ok(if is_disguised { precedence::guard_start(expression, opening) } else { expression })
    }

    /// `AssignmentExpression`
    #[inline]
    pub(super) fn assignment(&mut self) -> Result<Box<Expr>> {
        match (self.at_lone_leaf(), self.skimming) {
            (true, false) => Ok(self.leaf()),
            (true, true) => self.skim_lone_leaf(),
            (false, _) => self.compound_assignment(),
        }
    }

    #[inline(never)]
    fn skim_lone_leaf(&mut self) -> Result<Box<Expr>> {
        self.skim_expression(|this| Ok(this.leaf()))
    }

    #[inline(never)]
    fn compound_assignment(&mut self) -> Result<Box<Expr>> {
        let expression = if self.skimming {
            self.skim_expression(Self::assignment_or_higher)
        } else {
            self.sibling(Self::assignment_or_higher)
        };
        Ok(fit(expression?, precedence::ASSIGNMENT))
    }

    #[inline(always)]
    fn assignment_or_higher(&mut self) -> Result<Box<Expr>> {
        self.expand()?;
        let start = self.start();
        match self.token.kind {
            Kind::Ident if self.token.is(Symbol::YIELD) && self.at_yield()? => {
                return self.r#yield();
            }
            Kind::Ident | Kind::Paren | Kind::Lt => {
                let term = self.record.end();
                if let Some(arrow) = self.arrow()? {
                    return self.after_arrow(term, arrow);
                }
            }
            _ => {}
        }
        if self.token.kind.is_group()
            && !self.skimming
            && self.peek().kind == Kind::Eq
            && self.at_pattern()
        {
            let left = match self.pattern(Target::Assignment)? {
                Pat::Array(array) => AssignTargetPat::Array(array),
                Pat::Object(object) => AssignTargetPat::Object(object),
                _ => unreachable!("`at_pattern` saw brackets or braces"),
            };
            return self.assigned_value(start, left.into());
        }
        let left = self.binary(precedence::LOWEST)?;
        match self.token.kind {
            Kind::Question => self.tail(left, |this, test| this.conditional(start, test)),
            kind if kind.is_assignment() => self.tail(left, |this, left| {
                let left = this.simple_target(left)?;
                this.assigned_value(start, left.into())
            }),
            _ => Ok(left),
        }
    }

    /// No built-in operator can follow an arrow's block, but a defined one or an infix macro can.
    #[inline(never)]
    fn after_arrow(&mut self, term: RecordIndex, arrow: Box<Expr>) -> Result<Box<Expr>> {
        if self.skimming && self.record.last().is_some_and(|last| last.kind == Kind::Brace) {
            self.finish_term(term);
            self.expand_after_operand()?;
            while let Some(operator) = self.find_operator(Roles::SUFFIX) {
                self.custom_operation(operator, term)?;
            }
        }
        Ok(arrow)
    }

    /// Reads what continues `left`. For a pattern, the expression ends here if that is no
    /// expression: `a` in `a -> b`.
    #[inline]
    fn tail(
        &mut self,
        left: Box<Expr>,
        rest: impl FnOnce(&mut Self, Box<Expr>) -> Result<Box<Expr>>,
    ) -> Result<Box<Expr>> {
        if !(self.skimming && self.skim.matching) {
            return rest(self, left);
        }
        let start = self.checkpoint();
        match rest(self, left) {
            Err(stop) if stop.is_syntax() => {
                self.note_stuck(&stop);
                self.restore(start);
                Ok(Box::default())
            }
            outcome => outcome,
        }
    }

    #[inline(never)]
    fn assigned_value(&mut self, start: OutputIndex, left: AssignTarget) -> Result<Box<Expr>> {
        let op = precedence::assignment_operator(self.bump().kind);
        let right = self.recurse(Self::assignment)?;
        Ok(AssignExpr { span: self.span_from(start), op, left, right }.into())
    }

    /// What can be assigned to without destructuring.
    pub(super) fn simple_target(&mut self, target: Box<Expr>) -> Result<SimpleAssignTarget> {
        let target = fit(target, precedence::CALL);
        self.check_assignable(&target)?;
        Ok(SimpleAssignTarget::try_from(target)
            .unwrap_or_else(|target| SimpleAssignTarget::Invalid(Invalid { span: target.span() })))
    }

    pub(super) fn check_assignable(&mut self, target: &Expr) -> Result<()> {
        match target {
            Expr::Ident(name) => {
                self.refuse_placeholder(name)?;
                self.assigned(name);
            }
            Expr::Member(_) | Expr::SuperProp(_) => {}
            Expr::Paren(ParenExpr { expr, .. })
            | Expr::TsAs(TsAsExpr { expr, .. })
            | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
            | Expr::TsNonNull(TsNonNullExpr { expr, .. })
            | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. }) => self.check_assignable(expr)?,
            _ => self.refuse(target.span(), "this cannot be assigned to")?,
        }
        Ok(())
    }

    #[inline(never)]
    fn conditional(&mut self, start: OutputIndex, test: Box<Expr>) -> Result<Box<Expr>> {
        self.bump();
        self.recurse(|this| {
            let cons = this.with_grammar(Grammar::CONSEQUENT, Grammar::NO_IN, Self::assignment)?;
            this.expect(Kind::Colon)?;
            let alt = this.assignment()?;
            Ok(CondExpr {
                span: this.span_from(start),
                test: fit(test, precedence::COALESCE),
                cons,
                alt,
            }
            .into())
        })
    }

    /// Whether the word before an operand can only be an operator. A pattern may move it into a
    /// function where it is one.
    pub(super) fn stands_before_operand(&self) -> bool {
        let next = self.peek();
        if self.placeholders.include(next) {
            return !self.peek_second().kind.only_starts_operand();
        }
        !next.starts_line()
            && next.kind.only_starts_operand()
            && next.kind != Kind::Brace
            && !next.is(Symbol::OF)
            && !next.is(Symbol::AS)
    }

    fn at_yield(&self) -> Result<bool> {
        if self.allows(Grammar::YIELD) || self.skimming && self.stands_before_operand() {
            return Ok(true);
        }
        self.refuse_captured_suspension().map(|()| false)
    }

    #[inline(never)]
    fn r#yield(&mut self) -> Result<Box<Expr>> {
        let start = self.start();
        self.keyword_before_value()?;
        if !self.token.starts_line() {
            self.expand()?;
        }
        let delegate = !self.token.starts_line() && self.eat(Kind::Star);
        let has_operand = delegate
            || !self.token.starts_line()
                && (self.token.kind.starts_operand()
                    || self.at_do_expression()
                    || self.placeholders.include(self.token)
                    || self.find_use(Roles::PREFIX).is_some());
        let arg = if has_operand { Some(self.recurse(Self::assignment)?) } else { None };
        Ok(YieldExpr { span: self.span_from(start), arg, delegate }.into())
    }

    /// An operand with all the operators that bind tighter than `floor`.
    #[inline(always)]
    pub(super) fn binary(&mut self, floor: Precedence) -> Result<Box<Expr>> {
        let (start, term) = (self.start(), self.record.end());
        let left = if self.at_leaf_operand() {
            let leaf = self.leaf();
            self.finish_term(term);
            leaf
        } else {
            self.unary()?
        };
        let may_go_on = (Kind::Plus..=Kind::GtGtGt).contains(&self.token.kind)
            || self.token.kind.is_word()
            || self.may_be_at_use();
        if may_go_on { self.operators(start, term, left, floor) } else { Ok(left) }
    }

    #[inline(never)]
    fn operators(
        &mut self,
        start: OutputIndex,
        term: RecordIndex,
        mut left: Box<Expr>,
        floor: Precedence,
    ) -> Result<Box<Expr>> {
        loop {
            if let Some(operator) = self.find_operator(Roles::SUFFIX) {
                if self.definitions[operator.definition].precedence <= floor {
                    return Ok(left);
                }
                self.custom_operation(operator, term)?;
                continue;
            }
            let Some(op) = precedence::binary_operator(self.token.kind) else {
                if precedence::RELATIONAL > floor && self.at_type_operator() {
                    left = self.type_operation(start, left)?;
                    self.finish_term(term);
                    self.expand_after_operand()?;
                    continue;
                }
                return Ok(left);
            };
            let precedence = precedence::of_operator(op);
            if precedence <= floor
                || op == BinaryOp::In && self.allows(Grammar::NO_IN)
                || self.token.flags.contains(Flags::FRESH_LINE)
            {
                return Ok(left);
            }
            let before = self.cursor;
            left = self.tail(left, |this, left| {
                this.bump();
                let floor = precedence - Precedence::from(op == BinaryOp::Exp);
                let right = this.recurse(|this| {
                    if this.skimming { this.skim_operand(floor) } else { this.binary(floor) }
                })?;
                this.check_operands(op, &left, &right)?;
                let (left, right) = precedence::fit_operands(op, left, right);
                if matches!(op, BinaryOp::Gt | BinaryOp::RShift | BinaryOp::ZeroFillRShift) {
                    this.notice_closing_angle(op, &right);
                }
                Ok(BinExpr { span: this.span_from(start), op, left, right }.into())
            })?;
            if self.cursor == before {
                return Ok(left);
            }
            self.link()?;
            self.finish_term(term);
        }
    }

    /// An infix macro that takes no more than this operand has only this operand read again.
    #[inline(never)]
    fn skim_operand(&mut self, floor: Precedence) -> Result<Box<Expr>> {
        self.resumable(|this| this.binary(floor))
    }

    #[inline]
    fn check_operands(&self, op: BinaryOp, left: &Expr, right: &Expr) -> Result<()> {
        let logical = |operand: &&Expr| {
            operand.as_bin().is_some_and(|binary| {
                matches!(binary.op, BinaryOp::LogicalAnd | BinaryOp::LogicalOr)
            })
        };
        match op {
            _ if right.is_private_name() || left.is_private_name() && op != BinaryOp::In => self
                .refuse(
                    if right.is_private_name() { right } else { left }.span(),
                    "a private name can only stand before `in`",
                ),
            BinaryOp::Exp
                if matches!(left, Expr::Unary(_) | Expr::Await(_) | Expr::TsTypeAssertion(_)) =>
            {
                self.refuse(left.span(), "a unary operation needs parentheses to the left of `**`")
            }
            BinaryOp::NullishCoalescing => match [left, right].into_iter().find(logical) {
                Some(operand) => self.refuse(
                    operand.span(),
                    "`??` cannot be mixed with `&&` or `||` without parentheses",
                ),
                None => Ok(()),
            },
            _ => Ok(()),
        }
    }

    /// Applies a defined operator. `term` is where its left operand starts, or would.
    #[inline(never)]
    fn custom_operation(&mut self, operator: Use, term: RecordIndex) -> Result<()> {
        let definition = self.definitions[operator.definition];
        let name = self.record.end();
        while self.cursor != operator.after {
            self.bump();
        }
        let right = self.record.end();
        let mut placeholder = None;
        if definition.fixity != Fixity::Postfix {
            let floor =
                definition.precedence - Precedence::from(definition.fixity == Fixity::Right);
            match self.with_placeholder(operator, |this| this.right_operand(floor)) {
                Ok(name) => placeholder = name,
                Err(stop) => return self.fail_operation(operator, term, stop),
            }
        }
        let Parser { record, store, .. } = self;
        let mut unit =
            |tokens: &[Token]| (!tokens.is_empty()).then(|| store.syntax.unit(Kind::Paren, tokens));
        let operands = [unit(record.between(term, name)), placeholder, unit(record.since(right))];
        let operands: Vec<_> = operands.into_iter().flatten().collect();
        if let Some(result) = self.operate(operator, &operands)? {
            let result = result.with_layout(self.record.since(term)[0].flags);
            self.collapse(term, result);
        }
        // No right operand has taken the members and calls that follow.
        if definition.fixity == Fixity::Postfix {
            let operand = self.subscripts(self.start(), term, Box::default(), true)?;
            self.postfix_update(self.start(), term, operand)?;
        }
        Ok(())
    }

    fn right_operand(&mut self, floor: Precedence) -> Result<()> {
        self.recurse(|this| {
            this.resumable(|this| {
                this.expand()?;
                if this.token.is(Symbol::YIELD) && this.allows(Grammar::YIELD) {
                    return this.unexpected("an operand in parentheses");
                }
                if this.arrow()?.is_none() { this.binary(floor).map(drop) } else { Ok(()) }
            })
        })
    }

    /// The second pass would not know the operator, and would blame that.
    #[cold]
    fn fail_operation(&mut self, operator: Use, term: RecordIndex, stop: Stop) -> Result<()> {
        match stop {
            Stop::Unexpected(unexpected) => {
                let mut problem = self.explain_unexpected(unexpected.0, unexpected.1);
                problem.message =
                    format!("{}: {}", self.syntax.text(operator.name), problem.message);
                self.lack_operand(operator, term, problem)
            }
            Stop::Mismatch(problem) | Stop::Macro(problem) if self.contains_damage() => {
                self.lack_operand(operator, term, *problem)
            }
            other => Err(other),
        }
    }

    fn at_type_operator(&self) -> bool {
        self.dialect.has_types()
            && !self.token.starts_line()
            && (self.token.is(Symbol::AS) || self.token.is(Symbol::SATISFIES))
    }

    /// `as Type`, `as const` or `satisfies Type`
    #[inline(never)]
    fn type_operation(&mut self, start: OutputIndex, operand: Box<Expr>) -> Result<Box<Expr>> {
        let expr = fit(operand, precedence::RELATIONAL);
        let is_as = self.bump().is(Symbol::AS);
        self.link()?;
        if is_as && self.eat(Kind::Const) {
            return Ok(TsConstAssertion { span: self.span_from(start), expr }.into());
        }
        let type_ann = self.r#type()?;
        let span = self.span_from(start);
        Ok(if is_as {
            TsAsExpr { span, expr, type_ann }.into()
        } else {
            TsSatisfiesExpr { span, expr, type_ann }.into()
        })
    }

    /// `UnaryExpression`
    #[inline(never)]
    fn unary(&mut self) -> Result<Box<Expr>> {
        if self.skimming {
            self.expand()?;
            if let Some(operator) = self.find_operator(Roles::PREFIX) {
                self.custom_operation(operator, self.record.end())?;
                return Ok(Box::default());
            }
        }
        let op = match self.token.kind {
            Kind::Bang => UnaryOp::Bang,
            Kind::Tilde => UnaryOp::Tilde,
            Kind::Plus => UnaryOp::Plus,
            Kind::Minus => UnaryOp::Minus,
            Kind::Typeof => UnaryOp::TypeOf,
            Kind::Void => UnaryOp::Void,
            Kind::Delete => UnaryOp::Delete,
            Kind::PlusPlus | Kind::MinusMinus => return self.prefix_update(),
            Kind::Ident if self.token.is(Symbol::AWAIT) && self.at_await()? => {
                return self.r#await();
            }
            Kind::Lt if !self.dialect.has_jsx() => return self.type_assertion(),
            _ => return self.postfix(),
        };
        let (start, term) = (self.start(), self.record.end());
        self.bump();
        let arg = self.unary_operand(term)?;
        Ok(UnaryExpr { span: self.span_from(start), op, arg }.into())
    }

    fn unary_operand(&mut self, term: RecordIndex) -> Result<Box<Expr>> {
        let operand = self.recurse(|this| this.binary(precedence::UNARY))?;
        self.finish_term(term);
        Ok(fit(operand, precedence::UNARY))
    }

    fn at_await(&self) -> Result<bool> {
        // At the top of a source of unknown type it is a name only in a script that declares one.
        let declared = || {
            self.scopes
                .resolve(self.nesting.scope, crate::hygiene::Name::of(self.token), true)
                .is_some()
        };
        let next = self.peek();
        let has_operand = next.kind.starts_operand()
            || next.kind == Kind::Do && !next.starts_line()
            || self.placeholders.include(next);
        if self.allows(Grammar::AWAIT)
            || self.allows(Grammar::MAYBE_AWAIT) && has_operand && !declared()
            || self.skimming && self.stands_before_operand()
        {
            return Ok(true);
        }
        self.refuse_captured_suspension().map(|()| false)
    }

    fn r#await(&mut self) -> Result<Box<Expr>> {
        let (start, term) = (self.start(), self.record.end());
        self.bump();
        let arg = self.unary_operand(term)?;
        Ok(AwaitExpr { span: self.span_from(start), arg }.into())
    }

    /// `<Type> operand`
    fn type_assertion(&mut self) -> Result<Box<Expr>> {
        let (start, term) = (self.start(), self.record.end());
        self.bump();
        let type_ann = if self.at(Kind::Const) {
            build::type_named(self.word()?.into())
        } else {
            self.r#type()?
        };
        self.close_angle()?;
        let expr = self.unary_operand(term)?;
        Ok(TsTypeAssertion { span: self.span_from(start), expr, type_ann }.into())
    }

    fn update_operator(&mut self) -> UpdateOp {
        if self.bump().kind == Kind::PlusPlus { UpdateOp::PlusPlus } else { UpdateOp::MinusMinus }
    }

    fn prefix_update(&mut self) -> Result<Box<Expr>> {
        let (start, term) = (self.start(), self.record.end());
        let op = self.update_operator();
        let arg = self.unary_operand(term)?;
        self.check_assignable(&arg)?;
        Ok(UpdateExpr { span: self.span_from(start), op, prefix: true, arg }.into())
    }

    #[inline]
    fn postfix(&mut self) -> Result<Box<Expr>> {
        let (start, term) = (self.start(), self.record.end());
        let operand = self.left_hand_side()?;
        self.postfix_update(start, term, operand)
    }

    #[inline(always)]
    fn postfix_update(
        &mut self,
        start: OutputIndex,
        term: RecordIndex,
        operand: Box<Expr>,
    ) -> Result<Box<Expr>> {
        if !matches!(self.token.kind, Kind::PlusPlus | Kind::MinusMinus)
            || self.token.starts_line()
            || self.find_operator(Roles::SUFFIX).is_some()
        {
            return Ok(operand);
        }
        let arg = fit(operand, precedence::CALL);
        self.check_assignable(&arg)?;
        let op = self.update_operator();
        self.finish_term(term);
        self.expand_after_operand()?;
        Ok(UpdateExpr { span: self.span_from(start), op, prefix: false, arg }.into())
    }
}
