//! Keeping the variables that the transform adds apart from the author's.
//!
//! An enum or a namespace becomes a function that fills an object. The function's parameter has
//! the object's name, and so may something inside it: `namespace Tree { export class Tree {} }`.
//! Only their syntax contexts differ, and those are not printed. The parameter gives way.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_transforms_base::rename::rename;
use swc_ecma_visit::{VisitMut, VisitMutWith};

pub fn separate(items: &mut Vec<ModuleItem>) {
    items.visit_mut_with(&mut Separate);
}

struct Separate;

/// Every variable that is declared or used.
#[derive(Default)]
struct Variables(FxHashSet<Id>);

impl VisitMut for Variables {
    fn visit_mut_ident(&mut self, name: &mut Ident) {
        self.0.insert(name.to_id());
    }
}

fn free_parameter(function: &mut Function) {
    let Some(parameter) = function.params.first().and_then(|first| first.pat.as_ident()) else {
        return;
    };
    let (name, context) = parameter.to_id();
    let mut variables = Variables::default();
    function.visit_mut_with(&mut variables);
    if !variables.0.iter().any(|other| other.0 == name && other.1 != context) {
        return;
    }
    let taken: FxHashSet<Atom> = variables.0.into_iter().map(|(name, _)| name).collect();
    let fresh = (1..)
        .map(|count| Atom::from(format!("{name}${count}")))
        .find(|candidate| !taken.contains(candidate));
    let names = FxHashMap::from_iter(fresh.map(|fresh| ((name, context), fresh)));
    function.visit_mut_with(&mut rename(&names));
}

/// The `var` that the transform puts at the end of a list, for the namespaces in it.
fn declares_namespaces(variables: &VarDecl) -> bool {
    variables.span.is_dummy() && variables.decls.iter().all(|each| each.init.is_none())
}

impl VisitMut for Separate {
    fn visit_mut_call_expr(&mut self, call: &mut CallExpr) {
        call.visit_mut_children_with(self);
        if let Some(filler) = call.callee.as_mut_expr().and_then(|callee| callee.as_mut_fn_expr())
            && filler.function.span.is_dummy()
        {
            free_parameter(&mut filler.function);
        }
    }

    /// A namespace belongs to its block, which a `var` would not.
    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.visit_mut_children_with(self);
        if let Some(Stmt::Decl(Decl::Var(variables))) = statements.last_mut()
            && declares_namespaces(variables)
        {
            variables.kind = VarDeclKind::Let;
            let directives = statements.iter().take_while(|each| each.can_precede_directive());
            let start = directives.count();
            statements[start..].rotate_right(1);
        }
    }
}
