//! The value of a `do`: that of the last statement to run, through `if`, `switch` and the like.

use swc_atoms::Atom;
use swc_common::Spanned;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::Lowering;
use super::mentions::Mentions;
use super::statements::may_be_directive;
use crate::tree::precedence::{self, fit};
use crate::tree::{build, token_index};

/// Where a value goes.
pub(super) enum Sink {
    Nowhere,
    Return,
    Variable(Ident),
}

/// The `break`s that lead to the end of the `do`.
#[derive(Clone, Default)]
struct Exits {
    plain: bool,
    labels: Vec<Atom>,
}

impl Exits {
    fn has(&self, statement: &Stmt) -> bool {
        statement.as_break_stmt().is_some_and(|jump| {
            jump.label.as_ref().map_or(self.plain, |label| self.labels.contains(&label.sym))
        })
    }
}

impl Lowering<'_> {
    /// The statement that puts a value there.
    pub(super) fn sink(&mut self, mut value: Box<Expr>, sink: &Sink) -> Stmt {
        match sink {
            Sink::Nowhere => self.expression_statement(value),
            Sink::Return => {
                let arg = Some(fit(value, precedence::SEQUENCE));
                ReturnStmt { span: self.tokens.span(), arg }.into()
            }
            Sink::Variable(name) => {
                if let Some(&kept) = self.kept_literals.get(&name.sym) {
                    self.keep_literals(&mut value, kept);
                }
                self.keep_anonymous(&mut value);
                let assignment = self.assignment(name.clone().into(), value);
                self.expression_statement(assignment)
            }
        }
    }

    /// Whether it is a `do` that ends in an expression, which can follow its statements. Only for the
    /// sake of its type does it follow a block.
    pub(super) fn has_one_value(&self, expression: &Expr) -> bool {
        let Some([before @ .., Stmt::Expr(last)]) = statements_of(expression) else { return false };
        let outlives_block = || {
            let declarations = || before.iter().filter_map(declaration_in);
            let names = declarations().flat_map(build::declared_names).map(|name| name.sym);
            declarations().all(Decl::is_var)
                && !Mentions::of(names.chain(["eval".into()])).are_in(&last.expr, self)
        };
        !needs_braces(before) || self.consumer.has_types() && outlives_block()
    }

    /// For a `do` that has one value. Where the `do` stood, that gets the type which is expected
    /// there, and can be narrowed.
    pub(super) fn only_value(&mut self, whole: &mut Expr) -> Box<Expr> {
        let mut arrow = std::mem::take(whole.unwrap_parens_mut()).expect_arrow();
        let last = arrow.body.as_mut_function_body().and_then(|body| body.stmts.pop());
        let mut value = last.and_then(Stmt::expr).map(|last| last.expr).unwrap_or_default();
        let stays = self.consumer.has_types() && !self.dereferenced.contains(&arrow.span);
        self.do_expression(arrow, &Sink::Nowhere);
        self.lower(&mut value);
        match value.unwrap_parens() {
            Expr::Array(_) | Expr::Object(_) | Expr::Arrow(_) | Expr::Fn(_) => value,
            _ if stays => ParenExpr { span: self.tokens.span(), expr: value }.into(),
            _ => self.constant("result", value).into(),
        }
    }

    pub(super) fn do_expression(&mut self, arrow: ArrowExpr, sink: &Sink) {
        self.work_for(&arrow.span);
        self.remaining.remove(&token_index(arrow.span.lo));
        let FunctionBody { span, mut stmts } = arrow.body.expect_function_body();
        if !matches!(sink, Sink::Nowhere) {
            self.sink_last(&mut stmts, true, &Exits::default(), sink);
        }
        let needs_return = matches!(sink, Sink::Return) && may_complete(&stmts);
        self.list(&mut stmts);
        if needs_braces(&stmts) {
            self.push(BlockStmt { span, stmts, ..BlockStmt::default() });
        } else {
            self.lowered.extend(stmts);
        }
        if needs_return {
            let span = self.tokens.span();
            self.push(ReturnStmt { span, arg: None });
        }
    }

    /// `is_last` says whether the `do` is over after these statements. Gives the same for the place
    /// before them.
    fn sink_last(
        &mut self,
        statements: &mut Vec<Stmt>,
        mut is_last: bool,
        exits: &Exits,
        sink: &Sink,
    ) -> bool {
        for statement in statements.iter_mut().rev().filter(|statement| !statement.is_empty()) {
            self.sink_statement(statement, is_last, exits, sink);
            is_last = exits.has(statement);
        }
        // A `return` has made the `break` after it needless.
        if let [before @ .., last] = &statements[..]
            && matches!(sink, Sink::Return)
            && exits.has(last)
            && !may_complete(before)
        {
            let place = statements.pop().and_then(|jump| self.place(&jump));
            self.tokens.stand_in_together(Vec::new(), place, statements);
        }
        is_last
    }

    fn sink_statement(&mut self, statement: &mut Stmt, is_last: bool, exits: &Exits, sink: &Sink) {
        let inside = |plain| Exits { plain, labels: exits.labels.clone() };
        match statement {
            Stmt::Expr(ExprStmt { span, expr }) if is_last => {
                let place = self.place(span);
                *statement = self.sink(std::mem::take(expr), sink);
                self.tokens.stand_in(statement.span(), place);
            }
            Stmt::Block(block) => _ = self.sink_last(&mut block.stmts, is_last, exits, sink),
            Stmt::If(IfStmt { cons, alt, .. }) => {
                for branch in std::iter::once(cons).chain(alt) {
                    self.sink_statement(branch, is_last, exits, sink);
                }
            }
            Stmt::Try(attempt) => {
                let TryStmt { block, handler, .. } = &mut **attempt;
                for block in std::iter::once(block).chain(handler.as_mut().map(|it| &mut it.body)) {
                    self.sink_last(&mut block.stmts, is_last, exits, sink);
                }
            }
            Stmt::Switch(switch) => {
                let (exits, mut is_last) = (inside(is_last), is_last);
                for clause in switch.cases.iter_mut().rev() {
                    is_last = self.sink_last(&mut clause.cons, is_last, &exits, sink);
                }
            }
            Stmt::With(with) => self.sink_statement(&mut with.body, is_last, exits, sink),
            Stmt::Labeled(LabeledStmt { label, body, .. }) => {
                let mut exits = exits.clone();
                exits.labels.extend(is_last.then(|| label.sym.clone()));
                self.sink_statement(body, is_last, &exits, sink);
                if let Stmt::Block(block) = &mut **body
                    && !is_left_by_break(block, Some(label))
                {
                    let block = self.block(std::mem::take(&mut block.stmts));
                    self.tokens.stand_in(block.span, self.place(statement));
                    *statement = block.into();
                }
            }
            Stmt::While(WhileStmt { body, .. })
            | Stmt::DoWhile(DoWhileStmt { body, .. })
            | Stmt::For(ForStmt { body, .. })
            | Stmt::ForIn(ForInStmt { body, .. })
            | Stmt::ForOf(ForOfStmt { body, .. }) => {
                self.sink_statement(body, false, &inside(false), sink);
            }
            _ => {}
        }
    }
}

/// Nothing, unless it is a `do`.
pub(super) fn statements_of(expression: &Expr) -> Option<&[Stmt]> {
    let arrow = expression.unwrap_parens().as_arrow().filter(|it| build::is_do_expression(it))?;
    Some(&arrow.body.as_function_body()?.stmts)
}

fn needs_braces(statements: &[Stmt]) -> bool {
    let is_lexical = |declaration: &Decl| {
        declaration.as_var().is_none_or(|variables| variables.kind != VarDeclKind::Var)
    };
    statements.iter().filter_map(declaration_in).any(is_lexical) || may_be_directive(statements)
}

/// A function may stand under a label.
fn declaration_in(statement: &Stmt) -> Option<&Decl> {
    statement.as_labeled().map_or(statement.as_decl(), |labelled| declaration_in(&labelled.body))
}

/// Whether control may go on after some statements. In doubt, it may.
fn may_complete(statements: &[Stmt]) -> bool {
    statements.iter().all(|statement| match statement {
        Stmt::Return(_) | Stmt::Throw(_) | Stmt::Break(_) | Stmt::Continue(_) => false,
        Stmt::Block(block) => may_complete(&block.stmts),
        Stmt::If(IfStmt { cons, alt: Some(alt), .. }) => {
            [cons, alt].into_iter().any(|branch| may_complete(std::slice::from_ref(branch)))
        }
        Stmt::Try(attempt) => {
            may_complete(&attempt.block.stmts)
                || attempt.handler.as_ref().is_some_and(|it| may_complete(&it.body.stmts))
        }
        Stmt::Switch(SwitchStmt { cases, .. }) => {
            cases.iter().all(|clause| clause.test.is_some())
                || cases.last().is_none_or(|last| may_complete(&last.cons))
                || is_left_by_break(cases, None)
        }
        _ => true,
    })
}

/// With no label to look for, any `break` counts.
fn is_left_by_break(node: &impl for<'l> VisitWith<Breaks<'l>>, label: Option<&Ident>) -> bool {
    let mut breaks = Breaks { label, is_found: false };
    node.visit_with(&mut breaks);
    breaks.is_found
}

struct Breaks<'l> {
    label: Option<&'l Ident>,
    is_found: bool,
}

impl Visit for Breaks<'_> {
    fn visit_break_stmt(&mut self, jump: &BreakStmt) {
        let is_named = |wanted: &Ident| jump.label.as_ref().is_some_and(|it| it.sym == wanted.sym);
        self.is_found |= self.label.is_none_or(is_named);
    }

    fn visit_function(&mut self, _: &Function) {}
}
