//! The type that a node has in an ESTree, for those who need no more of it.

use swc_ecma_ast::{Decl, Expr, Lit, Stmt};

use crate::tree::build;

pub fn type_of_expression(expression: &Expr) -> &'static str {
    match expression {
        Expr::Ident(_) => "Identifier",
        Expr::Lit(Lit::JSXText(_)) | Expr::JSXElement(_) | Expr::JSXFragment(_) => "JSXElement",
        Expr::Lit(_) => "Literal",
        Expr::This(_) => "ThisExpression",
        Expr::Array(_) => "ArrayExpression",
        Expr::Object(_) => "ObjectExpression",
        Expr::Fn(_) => "FunctionExpression",
        Expr::Arrow(arrow) if build::is_do_expression(arrow) => "DoExpression",
        Expr::Arrow(_) => "ArrowFunctionExpression",
        Expr::Class(_) => "ClassExpression",
        Expr::Unary(_) => "UnaryExpression",
        Expr::Update(_) => "UpdateExpression",
        Expr::Bin(binary) if binary.op.may_short_circuit() => "LogicalExpression",
        Expr::Bin(_) => "BinaryExpression",
        Expr::Assign(_) => "AssignmentExpression",
        Expr::Member(_) | Expr::SuperProp(_) => "MemberExpression",
        Expr::OptChain(_) => "ChainExpression",
        Expr::Cond(_) => "ConditionalExpression",
        Expr::Call(_) => "CallExpression",
        Expr::New(_) => "NewExpression",
        Expr::Seq(_) => "SequenceExpression",
        Expr::Tpl(_) => "TemplateLiteral",
        Expr::TaggedTpl(_) => "TaggedTemplateExpression",
        Expr::Yield(_) => "YieldExpression",
        Expr::Await(_) => "AwaitExpression",
        Expr::MetaProp(_) => "MetaProperty",
        _ => "ParenthesizedExpression",
    }
}

pub fn type_of_statement(statement: &Stmt) -> &'static str {
    match statement {
        Stmt::Block(_) => "BlockStatement",
        Stmt::Empty(_) => "EmptyStatement",
        Stmt::Debugger(_) => "DebuggerStatement",
        Stmt::With(_) => "WithStatement",
        Stmt::Return(_) => "ReturnStatement",
        Stmt::Labeled(_) => "LabeledStatement",
        Stmt::Break(_) => "BreakStatement",
        Stmt::Continue(_) => "ContinueStatement",
        Stmt::If(_) => "IfStatement",
        Stmt::Switch(_) => "SwitchStatement",
        Stmt::Throw(_) => "ThrowStatement",
        Stmt::Try(_) => "TryStatement",
        Stmt::While(_) => "WhileStatement",
        Stmt::DoWhile(_) => "DoWhileStatement",
        Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) => "ForStatement",
        Stmt::Expr(_) => "ExpressionStatement",
        Stmt::Decl(Decl::Fn(_)) => "FunctionDeclaration",
        Stmt::Decl(Decl::Class(_)) => "ClassDeclaration",
        Stmt::Decl(Decl::Var(_) | Decl::Using(_)) => "VariableDeclaration",
        Stmt::Decl(_) => "TSDeclaration",
    }
}
