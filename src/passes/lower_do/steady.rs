//! Which names mean the same after a `do` as before it, and so need not be saved.
//!
//! It goes by spelling, over the whole file. That errs towards saving.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use crate::syntax::{Kind, Syntax};
use crate::tree::{Output, build, each_mention};

/// How likely a name is to change, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    Never,
    /// Only a property of the global object could change it.
    Global,
    /// Only its own module could.
    Imported,
    Assigned,
}

#[derive(Default)]
pub(super) struct Names {
    known: FxHashMap<Atom, Change>,
    /// Whether `eval`, `with` or `arguments` may change a variable without its name being seen.
    has_back_door: bool,
    is_in_target: bool,
}

impl Names {
    pub fn of(items: &[ModuleItem], output: &Output, syntax: &Syntax) -> Names {
        let mut names = Names::default();
        items.visit_with(&mut names);
        for (_, body) in output.unopened(syntax) {
            each_mention(syntax, body, &mut |name, next| {
                names.note_mention(syntax.text(name), next)
            });
        }
        names
    }

    /// Without a tree, any name may be a target unless an operand goes on from it.
    fn note_mention(&mut self, name: &str, next: Kind) {
        self.has_back_door |= matches!(name, "eval" | "arguments" | "with");
        if !matches!(next, Kind::Paren | Kind::Bracket | Kind::Dot | Kind::QuestionDot)
            && name != "undefined"
        {
            self.known.insert(name.into(), Change::Assigned);
        }
    }

    pub fn change_of(&self, name: &Ident) -> Change {
        match self.known.get(&name.sym) {
            Some(Change::Never) if self.has_back_door => Change::Assigned,
            Some(&change) => change,
            None if name.sym == "undefined" => Change::Never,
            None => Change::Global,
        }
    }

    fn note(&mut self, name: &Ident, change: Change) {
        let known = self.known.entry(name.sym.clone()).or_insert(change);
        *known = change.max(*known);
    }

    fn target(&mut self, target: &impl VisitWith<Self>) {
        let outer = std::mem::replace(&mut self.is_in_target, true);
        target.visit_children_with(self);
        self.is_in_target = outer;
    }
}

impl Visit for Names {
    fn visit_binding_ident(&mut self, name: &BindingIdent) {
        self.note(name, if self.is_in_target { Change::Assigned } else { Change::Never });
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Ident(name) if matches!(&*name.sym, "eval" | "arguments") => {
                self.has_back_door = true
            }
            Expr::Ident(name) if self.is_in_target => self.note(name, Change::Assigned),
            Expr::Update(update) => self.target(update),
            _ => expression.visit_children_with(self),
        }
    }

    fn visit_member_expr(&mut self, member: &MemberExpr) {
        let outer = std::mem::take(&mut self.is_in_target);
        member.visit_children_with(self);
        self.is_in_target = outer;
    }

    fn visit_assign_target(&mut self, target: &AssignTarget) {
        self.target(target);
    }

    fn visit_for_head(&mut self, head: &ForHead) {
        if head.is_pat() { self.target(head) } else { head.visit_children_with(self) }
    }

    /// A `var` may be given a value by several declarations, or by one in a loop.
    fn visit_var_decl(&mut self, variables: &VarDecl) {
        if variables.kind == VarDeclKind::Var || variables.declare {
            let names = variables.decls.iter().flat_map(|each| build::bound_names(&each.name));
            names.for_each(|name| self.note(&name, Change::Assigned));
        }
        variables.visit_children_with(self);
    }

    fn visit_fn_decl(&mut self, function: &FnDecl) {
        self.note(&function.ident, Change::Never);
        function.visit_children_with(self);
    }

    fn visit_class_decl(&mut self, class: &ClassDecl) {
        self.note(&class.ident, Change::Never);
        class.visit_children_with(self);
    }

    fn visit_import_specifier(&mut self, specifier: &ImportSpecifier) {
        self.note(specifier.local(), Change::Imported);
    }

    fn visit_with_stmt(&mut self, statement: &WithStmt) {
        self.has_back_door = true;
        statement.visit_children_with(self);
    }

    /// What a namespace exports can be assigned as its property.
    fn visit_ts_module_block(&mut self, block: &TsModuleBlock) {
        let exports = block.body.iter().filter_map(|item| item.as_module_decl()?.as_export_decl());
        for name in exports.flat_map(|export| build::declared_names(&export.decl)) {
            self.note(&name, Change::Imported);
        }
        block.visit_children_with(self);
    }
}
