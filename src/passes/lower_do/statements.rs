//! Lists of statements, and the statements that are not loops.

use swc_common::Spanned;
use swc_ecma_ast::*;

use super::Lowering;
use super::declarations::Declarer;
use super::literals::Destination;
use super::make::declarator;
use super::operands::of_class;
use super::value::Sink;
use crate::tree::build;

/// Whether statements would start with a directive, if they came first in a function.
pub(super) fn may_be_directive(statements: &[Stmt]) -> bool {
    let first = statements.iter().find(|statement| !statement.is_empty());
    first.and_then(|first| first.as_expr()?.expr.as_lit()).is_some_and(Lit::is_str)
}

pub(super) fn asks_for_strict_mode(items: &[ModuleItem]) -> bool {
    let mut directives =
        items.iter().map_while(|item| item.as_stmt()?.as_expr()?.expr.as_lit()?.as_str());
    directives.any(|it| matches!(it.raw.as_deref(), Some("'use strict'" | "\"use strict\"")))
}

impl Lowering<'_> {
    pub(super) fn module_items(&mut self, items: &mut Vec<ModuleItem>) {
        for item in std::mem::take(items) {
            match item {
                ModuleItem::Stmt(statement) => self.add_to(items, statement),
                ModuleItem::ModuleDecl(export) if self.has_do(&export.span()) => {
                    let place = self.place(&export.span());
                    let lowered = self.export(export);
                    self.tokens.stand_in_together(lowered, place, items);
                }
                other => items.push(other),
            }
        }
    }

    fn export(&mut self, export: ModuleDecl) -> Vec<ModuleItem> {
        self.work_for(&export.span());
        let (mut names, mut whole) = (Vec::new(), None);
        let lowered = self.apart(|this| match export {
            ModuleDecl::ExportDecl(ExportDecl { span, decl }) => {
                names.extend(build::declared_names(&decl).into_iter().map(|name| name.sym));
                whole = this.lower_declaration(decl).map(|decl| ExportDecl { span, decl }.into());
            }
            mut other => {
                match &mut other {
                    ModuleDecl::ExportDefaultExpr(ExportDefaultExpr { expr, .. })
                    | ModuleDecl::TsExportAssignment(TsExportAssignment { expr, .. }) => {
                        this.lower_named(expr, Destination::Operand)
                    }
                    ModuleDecl::ExportDefaultDecl(ExportDefaultDecl {
                        decl: DefaultDecl::Class(class),
                        ..
                    }) => this.in_order(of_class(&mut class.class)),
                    _ => {}
                }
                whole = Some(other.into());
            }
        });
        let is_exported = |part: &Decl| {
            whole.is_none() && build::declared_names(part).iter().any(|it| names.contains(&it.sym))
        };
        let item = |statement| match statement {
            Stmt::Decl(decl) if is_exported(&decl) => {
                ExportDecl { span: self.tokens.span(), decl }.into()
            }
            other => ModuleItem::Stmt(other),
        };
        let mut items: Vec<_> = lowered.into_iter().map(item).collect();
        items.extend(whole);
        items
    }

    pub(super) fn list(&mut self, statements: &mut Vec<Stmt>) {
        if statements.iter().any(|statement| self.has_do(statement)) {
            std::mem::take(statements).into_iter().for_each(|each| self.add_to(statements, each));
        }
    }

    fn add_to<T: From<Stmt>>(&mut self, list: &mut Vec<T>, statement: Stmt) {
        // The mark before statements that stand in together has their place.
        if statement.is_empty() || !self.has_do(&statement) {
            return list.push(statement.into());
        }
        let place = self.place(&statement);
        match self.lowered_alone(statement) {
            Ok(same) => list.push(same.into()),
            Err(several) => {
                let several = several.into_iter().map(T::from).collect();
                self.tokens.stand_in_together(several, place, list);
            }
        }
    }

    /// The one statement under an `if`, a loop or a label.
    pub(super) fn body(&mut self, body: &mut Stmt) {
        if !self.has_do(body) {
            return;
        }
        let place = self.place(body);
        *body = self.lowered_alone(std::mem::take(body)).unwrap_or_else(|several| {
            let block = self.block(several);
            self.tokens.stand_in(block.span, place);
            block.into()
        });
    }

    /// The same statement, if only what it has inside has changed.
    fn lowered_alone(&mut self, statement: Stmt) -> Result<Stmt, Vec<Stmt>> {
        let span = statement.span();
        self.work_for(&statement);
        let mut lowered = self.apart(|this| this.statement(statement));
        match &lowered[..] {
            [only] if only.span() == span && !span.is_dummy() => Ok(lowered.remove(0)),
            _ => Err(lowered),
        }
    }

    /// Adds what a statement comes to.
    pub(super) fn statement(&mut self, mut statement: Stmt) {
        self.work_for(&statement);
        match &mut statement {
            Stmt::Expr(ExprStmt { expr, .. }) => match &mut **expr {
                // The last statement of another `do`.
                Expr::Assign(each) if self.tokens.is_made(each.span) => {
                    let name = each.left.as_ident().map(|name| name.id.clone());
                    let sink = name.map_or(Sink::Nowhere, Sink::Variable);
                    return self.deliver(std::mem::take(&mut each.right), &sink);
                }
                whole => match self.branches(whole) {
                    true => return self.deliver(std::mem::take(expr), &Sink::Nowhere),
                    false => self.lower(expr),
                },
            },
            Stmt::Return(ReturnStmt { arg: Some(value), .. }) => {
                if self.branches(value) && !self.return_awaits {
                    return self.deliver(std::mem::take(value), &Sink::Return);
                }
                self.lower(value);
            }
            Stmt::Throw(throw) => self.lower(&mut throw.arg),
            Stmt::Block(block) => self.list(&mut block.stmts),
            Stmt::Labeled(labelled) => self.body(&mut labelled.body),
            Stmt::With(with) => {
                self.lower(&mut with.obj);
                self.body(&mut with.body);
            }
            Stmt::If(IfStmt { test, cons, alt, .. }) => {
                self.lower(test);
                std::iter::once(cons).chain(alt).for_each(|branch| self.body(branch));
            }
            Stmt::Try(attempt) => self.attempt(attempt),
            Stmt::Decl(_) => {
                let whole = self.lower_declaration(statement.expect_decl());
                return self.lowered.extend(whole.map(Stmt::Decl));
            }
            Stmt::Switch(_) => return self.switch(statement.expect_switch()),
            _ => return self.r#loop(statement),
        }
        self.push(statement);
    }

    fn attempt(&mut self, TryStmt { block, handler, finalizer, .. }: &mut TryStmt) {
        self.list(&mut block.stmts);
        if let Some(CatchClause { param, body, .. }) = handler {
            self.list(&mut body.stmts);
            if let Some(pattern) = param.as_mut().filter(|pattern| self.has_do(&**pattern)) {
                let place = self.place(&body.span);
                let name = self.fresh("error");
                let mut stmts =
                    self.bind_inside(pattern, name, Declarer::Variables(VarDeclKind::Let));
                stmts.push(std::mem::take(body).into());
                *body = self.block(stmts);
                self.tokens.stand_in(body.span, place);
            }
        }
        if let Some(finalizer) = finalizer {
            self.list(&mut finalizer.stmts);
        }
    }

    /// Puts a name in the place of a pattern, and gives the statements that take it apart.
    pub(super) fn bind_inside(
        &mut self,
        pattern: &mut Pat,
        name: Ident,
        by: Declarer,
    ) -> Vec<Stmt> {
        let stand_in = self.tokens.name(name.sym.clone());
        self.tokens.stand_in(stand_in.span, self.place(pattern));
        let pattern = std::mem::replace(pattern, stand_in.into());
        self.apart(|this| this.bind(by, declarator(pattern, Some(name.into()))))
    }
}
