//! Loops. The parts of a head that run in every round move into the body.

use swc_common::{DUMMY_SP, Spanned};
use swc_ecma_ast::*;

use super::Lowering;
use super::declarations::Declarer;
use super::make::{boolean, break_to, declarator};
use super::value::Sink;
use crate::syntax::{Kind, Symbol};
use crate::tree::{build, token_index};

impl Lowering<'_> {
    pub(super) fn has_do_in_head(&self, each: &ForStmt) -> bool {
        let in_init = match &each.init {
            Some(VarDeclOrExpr::Expr(init)) => self.has_do(init),
            other => self.has_do(&other.span()),
        };
        in_init || self.has_do(&each.test) || self.has_do(&each.update)
    }

    /// Any other statement is added as it is.
    pub(super) fn r#loop(&mut self, statement: Stmt) {
        let labels = self.take_labels(statement.span());
        let has_names = statement.is_for_stmt();
        let lowered = self.apart(|this| {
            let rebuilt = this.rebuilt(statement, labels.body);
            let labelled = this.labelled(labels.whole, rebuilt);
            this.push(labelled);
        });
        // The names of a head are not seen after the loop.
        if has_names && lowered.len() > 1 {
            let block = self.block(lowered);
            return self.push(block);
        }
        self.lowered.extend(lowered);
    }

    fn rebuilt(&mut self, mut statement: Stmt, round: Option<Ident>) -> Stmt {
        match &mut statement {
            Stmt::While(WhileStmt { test, body, .. }) if self.has_do(test) => {
                let mut stmts = self.leave_unless(std::mem::take(test));
                stmts.push(self.taken_body(body));
                return self.forever(stmts);
            }
            Stmt::DoWhile(DoWhileStmt { test, body, .. })
                if self.has_do(test) || round.is_some() =>
            {
                let body = self.taken_body(body);
                let mut stmts = vec![self.labelled(round, body)];
                stmts.extend(self.leave_unless(std::mem::take(test)));
                return self.forever(stmts);
            }
            Stmt::For(each) if self.has_do_in_head(each) => {
                return self.counting(std::mem::take(each));
            }
            Stmt::ForIn(ForInStmt { left, right, body, .. })
            | Stmt::ForOf(ForOfStmt { left, right, body, .. }) => self.each(left, right, body),
            Stmt::While(WhileStmt { body, .. })
            | Stmt::DoWhile(DoWhileStmt { body, .. })
            | Stmt::For(ForStmt { body, .. }) => self.body(body),
            _ => {}
        }
        statement
    }

    fn taken_body(&mut self, body: &mut Stmt) -> Stmt {
        self.body(body);
        std::mem::take(body)
    }

    fn leave_unless(&mut self, mut test: Box<Expr>) -> Vec<Stmt> {
        self.apart(|this| {
            this.lower(&mut test);
            let failed = this.not(test);
            let statement = this.r#if(failed, vec![break_to(None)], Vec::new());
            this.push(statement);
        })
    }

    fn forever(&mut self, statements: Vec<Stmt>) -> Stmt {
        let body = Box::new(self.block(statements).into());
        WhileStmt { span: self.tokens.span(), test: boolean(true), body }.into()
    }

    /// The update runs at the start of the next round, which has its own copy of each `let`.
    fn counting(&mut self, ForStmt { init, mut test, mut update, mut body, .. }: ForStmt) -> Stmt {
        let init = init.and_then(|init| self.first_part(init));
        let mut stmts = Vec::new();
        let moves_update = self.has_do(&update);
        if let Some(update) = update.take_if(|_| moves_update) {
            let is_first = self.declare(VarDeclKind::Let, "isFirst", None, Some(boolean(true)));
            let start = build::statement(build::assign(is_first.clone().into(), boolean(false)));
            let update = self.apart(|this| this.deliver(update, &Sink::Nowhere));
            stmts.push(self.r#if(is_first.into(), vec![start], update));
        }
        if let Some(test) = test.take_if(|test| moves_update || self.has_do(test)) {
            stmts.extend(self.leave_unless(test));
        }
        stmts.push(self.taken_body(&mut body));
        let body = Box::new(self.block(stmts).into());
        ForStmt { span: self.tokens.span(), init, test, update, body }.into()
    }

    /// Adds the first part of a `for` before it, and gives what is left for the head.
    fn first_part(&mut self, init: VarDeclOrExpr) -> Option<VarDeclOrExpr> {
        let variables = match init {
            VarDeclOrExpr::Expr(init) if self.has_do(&init) => {
                self.deliver(init, &Sink::Nowhere);
                return None;
            }
            VarDeclOrExpr::Expr(_) => return Some(init),
            VarDeclOrExpr::VarDecl(variables) => variables,
        };
        // The tree has a `using` as a `const`, whose first token tells.
        let first = self.tokens.token(token_index(variables.span.lo));
        let is_using = variables.kind == VarDeclKind::Const && first.kind != Kind::Const;
        if !is_using && !self.has_do(&variables.span) {
            return Some(VarDecl { span: DUMMY_SP, ..*variables }.into());
        }
        let declarer = match is_using {
            true => Declarer::Using { is_await: first.is(Symbol::AWAIT) },
            false => Declarer::Variables(variables.kind),
        };
        let names: Vec<_> =
            variables.decls.iter().flat_map(|each| build::bound_names(&each.name)).collect();
        let kind = variables.kind;
        variables.decls.into_iter().for_each(|each| self.bind(declarer, each));
        if kind != VarDeclKind::Let || names.is_empty() {
            return None;
        }
        let copy = |name: Ident| {
            let name = build::name(&name.sym);
            let start = self.constant(&name.sym, name.clone().into());
            declarator(name.into(), Some(start.into()))
        };
        let decls = names.into_iter().map(copy).collect();
        Some(VarDecl { kind, decls, ..VarDecl::default() }.into())
    }

    fn each(&mut self, left: &mut ForHead, right: &mut Box<Expr>, body: &mut Stmt) {
        let target = match left {
            ForHead::VarDecl(variables) => {
                let declarer = Declarer::Variables(variables.kind);
                variables.decls.first_mut().map(|only| {
                    // `for (var a = 0 in b)`
                    only.init.iter_mut().for_each(|value| self.lower(value));
                    (&mut only.name, declarer)
                })
            }
            ForHead::Pat(target) => Some((&mut **target, Declarer::Assignment)),
            ForHead::UsingDecl(_) => None,
        };
        self.lower(right);
        self.body(body);
        if let Some((pattern, declarer)) = target.filter(|(pattern, _)| self.has_do(&**pattern)) {
            let item = match declarer {
                Declarer::Assignment => self.declare(VarDeclKind::Let, "item", None, None),
                _ => self.fresh("item"),
            };
            let place = self.place(body);
            let mut stmts = self.bind_inside(pattern, item, declarer);
            stmts.push(std::mem::take(body));
            let block = self.block(stmts);
            self.tokens.stand_in(block.span, place);
            *body = block.into();
        }
    }
}
