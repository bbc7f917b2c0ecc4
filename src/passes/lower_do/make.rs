//! The nodes that the lowering makes. Those that may hold a moved node have tokens of their own.

use swc_common::{DUMMY_SP, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::VisitMutWith;

use super::Lowering;
use crate::tree::precedence::{self, Opening, Precedence, fit};
use crate::tree::{TokenRun, Unplace, build};

/// An operand, in parentheses if it does not bind as tightly as `needed`.
pub(super) fn operand(expr: Box<Expr>, needed: Precedence) -> Box<Expr> {
    fit(ParenExpr { span: DUMMY_SP, expr: fit(expr, needed) }.into(), needed)
}

/// A second copy of a node. The tokens stay with the first.
pub(super) fn copy<T: Clone + VisitMutWith<Unplace>>(node: &T) -> T {
    let mut copy = node.clone();
    copy.visit_mut_with(&mut Unplace);
    copy
}

pub(super) fn boolean(value: bool) -> Box<Expr> {
    Lit::Bool(Bool { span: DUMMY_SP, value }).into()
}

pub(super) fn break_to(label: Option<&Ident>) -> Stmt {
    BreakStmt { span: DUMMY_SP, label: label.cloned() }.into()
}

pub(super) fn computed(key: Box<Expr>) -> PropName {
    ComputedPropName { span: DUMMY_SP, expr: operand(key, precedence::ASSIGNMENT) }.into()
}

pub(super) fn object_with(key: PropName, value: Box<Expr>) -> Box<Expr> {
    let property = Prop::from(KeyValueProp { key, value: operand(value, precedence::ASSIGNMENT) });
    ObjectLit { span: DUMMY_SP, props: vec![property.into()] }.into()
}

pub(super) fn type_of(variable: &Ident) -> Box<TsType> {
    let expr_name = TsEntityName::from(copy(variable)).into();
    Box::new(TsTypeQuery { span: DUMMY_SP, expr_name, type_args: None }.into())
}

pub(super) fn annotation(type_ann: Box<TsType>) -> Box<TsTypeAnn> {
    Box::new(TsTypeAnn { span: DUMMY_SP, type_ann })
}

impl Lowering<'_> {
    /// A global, under a name that the file has not taken.
    pub(super) fn global(&self, name: &str) -> Box<Expr> {
        match self.names.is_taken(&name.into()) {
            true => build::member(build::name("globalThis").into(), name),
            false => build::name(name).into(),
        }
    }

    /// A value that a checker takes for any type.
    pub(super) fn unchecked(&self, expr: Box<Expr>) -> Box<Expr> {
        if !self.consumer.has_types() {
            return expr;
        }
        let any = build::keyword_type(DUMMY_SP, TsKeywordTypeKind::TsAnyKeyword);
        TsAsExpr { span: DUMMY_SP, expr, type_ann: any.into() }.into()
    }

    /// A name that nothing in the compile has.
    pub(super) fn fresh(&mut self, word: &str) -> Ident {
        let symbols = &mut self.tokens.syntax.symbols;
        let name =
            if symbols.get(word).is_none() { symbols.intern(word) } else { symbols.coin(word) };
        build::name(&symbols[name])
    }

    /// Has an expression take a place in its parent.
    pub(super) fn standing_in(&mut self, mut new: Box<Expr>, place: Option<TokenRun>) -> Box<Expr> {
        if self.place(&new) == place {
            return new;
        }
        match &mut *new {
            Expr::Ident(name) if name.span.is_dummy() => *name = self.tokens.name(name.sym.clone()),
            made if self.tokens.is_made(made.span()) => {}
            other if other.span().is_dummy() && !other.is_paren() => {
                other.set_span(self.tokens.span())
            }
            _ => new = ParenExpr { span: self.tokens.span(), expr: new }.into(),
        }
        self.tokens.stand_in(new.span(), place);
        new
    }

    pub(super) fn replace(
        &mut self,
        slot: &mut Box<Expr>,
        with: impl FnOnce(&mut Self, Box<Expr>) -> Box<Expr>,
    ) {
        let place = self.place(slot);
        let new = with(self, std::mem::take(slot));
        *slot = self.standing_in(new, place);
    }

    pub(super) fn declaration(&mut self, kind: VarDeclKind, only: VarDeclarator) -> VarDecl {
        VarDecl {
            span: self.tokens.span_on_new_line(),
            kind,
            decls: vec![only],
            ..VarDecl::default()
        }
    }

    /// Adds the declaration of a new variable.
    pub(super) fn declare(
        &mut self,
        kind: VarDeclKind,
        word: &str,
        type_ann: Option<Box<TsTypeAnn>>,
        mut value: Option<Box<Expr>>,
    ) -> Ident {
        value.iter_mut().for_each(|value| self.keep_anonymous(value));
        let id = self.fresh(word);
        let name = BindingIdent { id: id.clone(), type_ann }.into();
        let declaration = self.declaration(kind, declarator(name, value));
        self.push(declaration);
        id
    }

    pub(super) fn constant(&mut self, word: &str, value: Box<Expr>) -> Ident {
        self.declare(VarDeclKind::Const, word, None, Some(value))
    }

    pub(super) fn assignment(&mut self, left: AssignTarget, right: Box<Expr>) -> Box<Expr> {
        let right = operand(right, precedence::ASSIGNMENT);
        AssignExpr { span: self.tokens.span(), op: AssignOp::Assign, left, right }.into()
    }

    pub(super) fn binary(&mut self, left: Box<Expr>, op: BinaryOp, right: Box<Expr>) -> Box<Expr> {
        let [left, right] = [left, right]
            .map(|each| ParenExpr { span: DUMMY_SP, expr: fit(each, precedence::SEQUENCE) }.into());
        let (left, right) = precedence::fit_operands(op, left, right);
        BinExpr { span: self.tokens.span(), op, left, right }.into()
    }

    pub(super) fn not(&mut self, test: Box<Expr>) -> Box<Expr> {
        let arg = operand(test, precedence::UNARY);
        UnaryExpr { span: self.tokens.span(), op: UnaryOp::Bang, arg }.into()
    }

    pub(super) fn expression_statement(&mut self, expression: Box<Expr>) -> Stmt {
        let expr = fit(expression, precedence::SEQUENCE);
        let expr = precedence::guard_start(expr, Opening::Statement);
        ExprStmt { span: self.tokens.span(), expr }.into()
    }

    pub(super) fn block(&mut self, mut stmts: Vec<Stmt>) -> BlockStmt {
        if let [Stmt::Block(only)] = &mut stmts[..] {
            stmts = std::mem::take(&mut only.stmts);
        }
        BlockStmt { span: self.tokens.span(), stmts, ..BlockStmt::default() }
    }

    pub(super) fn labelled(&mut self, label: Option<Ident>, body: Stmt) -> Stmt {
        match label {
            Some(label) => {
                LabeledStmt { span: self.tokens.span(), label, body: body.into() }.into()
            }
            None => body,
        }
    }

    pub(super) fn r#if(&mut self, test: Box<Expr>, then: Vec<Stmt>, or: Vec<Stmt>) -> Stmt {
        let cons = match <[Stmt; 1]>::try_from(then) {
            Ok([only @ Stmt::Break(_)]) => only,
            Ok(only) => self.block(only.into()).into(),
            Err(then) => self.block(then).into(),
        };
        let alt = match <[Stmt; 1]>::try_from(or) {
            Ok([only @ Stmt::If(_)]) => Some(only),
            Ok(only) => Some(self.block(only.into()).into()),
            Err(or) => (!or.is_empty()).then(|| self.block(or).into()),
        };
        let (span, test) = (self.tokens.span(), fit(test, precedence::SEQUENCE));
        IfStmt { span, test, cons: cons.into(), alt: alt.map(Box::new) }.into()
    }
}

pub(super) fn declarator(name: Pat, value: Option<Box<Expr>>) -> VarDeclarator {
    let init = value.map(|value| operand(value, precedence::ASSIGNMENT));
    VarDeclarator { span: DUMMY_SP, name, init, definite: false }
}
