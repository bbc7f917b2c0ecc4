//! Statements and variable declarations.

use swc_common::Span;
use swc_ecma_ast::*;

use super::literals::{spelling, unquoted};
use super::places::Extent;
use super::writer::{Estree, NULL, Writer, choices, estree};
use crate::syntax::Symbol;

choices! {
    Stmt {
        Block, Empty, Debugger, With, Return, Labeled, Break, Continue, If, Switch, Throw, Try,
        While, DoWhile, For, ForIn, ForOf, Decl, Expr,
    }
    Decl { Class, Fn, Var, Using, TsInterface, TsTypeAlias, TsEnum, TsModule }
    ForHead { VarDecl, UsingDecl, Pat }
}

estree! {
    ExprStmt => |statement, writer| {
        writer.node("ExpressionStatement")
            .field("expression", &statement.expr)
            .ts_field("directive", &NULL)
            .end(statement.span)
    };
    BlockStmt => |block, writer| {
        writer.node("BlockStatement").field("body", &block.stmts).end(block.span)
    };
    EmptyStmt => |statement, writer| writer.node("EmptyStatement").end(statement.span);
    DebuggerStmt => |statement, writer| writer.node("DebuggerStatement").end(statement.span);
    WithStmt => |WithStmt { span, obj, body }, writer| {
        writer.node("WithStatement").field("object", obj).field("body", body).end(*span)
    };
    ReturnStmt => |ReturnStmt { span, arg }, writer| {
        writer.node("ReturnStatement").field("argument", arg).end(*span)
    };
    LabeledStmt => |LabeledStmt { span, label, body }, writer| {
        writer.node("LabeledStatement").field("label", label).field("body", body).end(*span)
    };
    BreakStmt => |BreakStmt { span, label }, writer| {
        writer.node("BreakStatement").field("label", label).end(*span)
    };
    ContinueStmt => |ContinueStmt { span, label }, writer| {
        writer.node("ContinueStatement").field("label", label).end(*span)
    };
    IfStmt => |IfStmt { span, test, cons, alt }, writer| {
        writer.node("IfStatement")
            .field("test", test)
            .field("consequent", cons)
            .field("alternate", alt)
            .end(*span)
    };
    SwitchStmt => |switch, writer| {
        writer.node("SwitchStatement")
            .field("discriminant", &switch.discriminant)
            .field("cases", &switch.cases)
            .end(switch.span)
    };
    SwitchCase => |SwitchCase { span, test, cons }, writer| {
        writer.node("SwitchCase").field("test", test).field("consequent", cons).end(*span)
    };
    ThrowStmt => |ThrowStmt { span, arg }, writer| match writer.failure(*span) {
        Some(message) => writer.node("ErrorStatement").field("message", message).end(*span),
        None => writer.node("ThrowStatement").field("argument", arg).end(*span),
    };
    TryStmt => |TryStmt { span, block, handler, finalizer }, writer| {
        writer.node("TryStatement")
            .field("block", block)
            .field("handler", handler)
            .field("finalizer", finalizer)
            .end(*span)
    };
    CatchClause => |CatchClause { span, param, body }, writer| {
        writer.node("CatchClause").field("param", param).field("body", body).end(*span)
    };

    WhileStmt => |WhileStmt { span, test, body }, writer| {
        writer.node("WhileStatement").field("test", test).field("body", body).end(*span)
    };
    DoWhileStmt => |DoWhileStmt { span, test, body }, writer| {
        writer.node("DoWhileStatement").field("body", body).field("test", test).end(*span)
    };
    ForStmt => |ForStmt { span, init, test, update, body }, writer| {
        writer.node("ForStatement")
            .field("init", init)
            .field("test", test)
            .field("update", update)
            .field("body", body)
            .end(*span)
    };
    ForInStmt => |ForInStmt { span, left, right, body }, writer| {
        writer.node("ForInStatement")
            .field("left", left)
            .field("right", right)
            .field("body", body)
            .end(*span)
    };
    ForOfStmt => |ForOfStmt { span, is_await, left, right, body }, writer| {
        writer.node("ForOfStatement")
            .field("await", is_await)
            .field("left", left)
            .field("right", right)
            .field("body", body)
            .end(*span)
    };
    // SWC's tree has no place for `for (using a = b;;)`, so only its first token tells.
    VarDeclOrExpr => |init, writer| match init {
        VarDeclOrExpr::Expr(expression) => expression.write(writer),
        VarDeclOrExpr::VarDecl(variables) => {
            let keyword = writer.token(Extent::from(variables.span).first);
            if keyword.is(Symbol::USING) || keyword.is(Symbol::AWAIT) {
                writer.using(keyword.is(Symbol::AWAIT), &variables.decls, variables.span)
            } else {
                variables.write(writer)
            }
        }
    };

    VarDecl => |variables, writer| {
        writer.node("VariableDeclaration")
            .field("kind", variables.kind.as_str())
            .field("declarations", &variables.decls)
            .ts_field("declare", &variables.declare)
            .end(variables.span)
    };
    UsingDecl => |using, writer| writer.using(using.is_await, &using.decls, using.span);
    VarDeclarator => |VarDeclarator { span, name, init, definite }, writer| {
        writer.node("VariableDeclarator")
            .field("id", name)
            .field("init", init)
            .ts_field("definite", definite)
            .end(*span)
    };
}

impl Writer<'_> {
    /// The body of a program, function or namespace, where the strings at the start are directives.
    pub fn with_directives<Item: Estree>(
        &mut self,
        body: &[Item],
        as_statement: fn(&Item) -> Option<&Stmt>,
    ) -> Extent {
        let mut in_prologue = true;
        self.list(body, |writer, item| {
            let statement = as_statement(item).filter(|_| in_prologue);
            let directive = statement.and_then(|statement| writer.as_directive(statement));
            in_prologue = directive.is_some();
            directive.unwrap_or_else(|| item.write(writer))
        })
    }

    /// Writes nothing unless the statement is a bare string.
    pub fn as_directive(&mut self, statement: &Stmt) -> Option<Extent> {
        let Stmt::Expr(ExprStmt { span, expr }) = statement else { return None };
        let Expr::Lit(Lit::Str(string)) = &**expr else { return None };
        let mut node = self.node("ExpressionStatement");
        node.field("expression", string).field("directive", unquoted(&spelling(string)));
        Some(node.end(*span))
    }

    fn using(&mut self, is_await: bool, declarators: &[VarDeclarator], span: Span) -> Extent {
        self.node("VariableDeclaration")
            .field("kind", if is_await { "await using" } else { "using" })
            .field("declarations", declarators)
            .ts_field("declare", &false)
            .end(span)
    }
}
