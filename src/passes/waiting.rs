//! `await`, `import()` and `import.meta` in compile-time code, which the host runs as a function.

use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitMut, VisitMutWith, VisitWith};

use crate::tree::build;

/// Whether some code awaits outside the functions in it.
pub fn awaits(code: &impl VisitWith<Awaits>) -> bool {
    let mut search = Awaits(false);
    code.visit_with(&mut search);
    search.0
}

pub struct Awaits(bool);

impl Visit for Awaits {
    fn visit_await_expr(&mut self, _: &AwaitExpr) {
        self.0 = true;
    }

    fn visit_for_of_stmt(&mut self, statement: &ForOfStmt) {
        self.0 |= statement.is_await;
        statement.visit_children_with(self);
    }

    fn visit_using_decl(&mut self, declaration: &UsingDecl) {
        self.0 |= declaration.is_await;
        declaration.visit_children_with(self);
    }

    fn visit_function(&mut self, _: &Function) {}

    fn visit_arrow_expr(&mut self, _: &ArrowExpr) {}
}

/// Leaves `import()` and `import.meta` to the host, which knows the code's file. Gives whether the
/// code may call the first, and can be the body of an async function.
pub fn redirect_imports(items: &mut Vec<ModuleItem>) -> bool {
    let mut redirect = Redirect::default();
    items.visit_mut_with(&mut redirect);
    redirect.imports && !redirect.has_await_as_name
}

#[derive(Default)]
struct Redirect {
    imports: bool,
    has_await_as_name: bool,
}

impl VisitMut for Redirect {
    fn visit_mut_callee(&mut self, callee: &mut Callee) {
        let Callee::Import(import) = callee else { return callee.visit_mut_children_with(self) };
        self.imports = true;
        *callee = Callee::Expr(Ident { span: import.span, ..build::name("$$importLater") }.into());
    }

    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        match *expression {
            Expr::MetaProp(MetaPropExpr { span, kind: MetaPropKind::ImportMeta }) => {
                *expression = *build::call(span, build::name("$$importMeta").into(), []);
            }
            _ => expression.visit_mut_children_with(self),
        }
    }

    fn visit_mut_ident(&mut self, name: &mut Ident) {
        self.has_await_as_name |= name.sym == "await";
    }
}
