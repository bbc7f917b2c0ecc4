//! Which names mean the same after a `do` as before it, and so need not be saved.
//!
//! Assignments go by spelling, which errs towards saving. Of the statements that hold no `do`, only
//! those are read whose tokens may assign to a name that matters.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::{BytePos, Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::untouched::Untouched;
use crate::syntax::{Kind, OutputIndex, Symbol};
use crate::tree::{Rearrangement, TokenRun, build, each_mention, token_index};

/// The globals that lowered code calls on.
const NEEDED: [&str; 2] = ["Function", "Reflect"];

const EVERYWHERE: Span = Span { lo: BytePos(0), hi: BytePos(u32::MAX) };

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
    /// The scopes that declare each name, by their starts.
    declared: FxHashMap<Atom, Vec<(Span, Change)>>,
    assigned: FxHashSet<Atom>,
    read: FxHashSet<Atom>,
    /// The bodies of `with` statements, where any name may be a property.
    withs: Vec<Span>,
    /// Whether `eval` or `arguments` may change a variable without its name being seen.
    has_back_door: bool,
    scope: Option<Span>,
    is_in_target: bool,
}

impl Names {
    pub fn of(items: &[ModuleItem], untouched: &Untouched, tokens: &Rearrangement) -> Names {
        let mut names = Names::default();
        items.visit_with(&mut names);

        let symbols = &tokens.syntax.symbols;
        let mut suspects: FxHashSet<_> = NEEDED.iter().filter_map(|it| symbols.get(it)).collect();
        let all = items.iter().chain(untouched.items());
        for (name, is_constant) in all.flat_map(declared_at_top) {
            if names.read.contains(&name.sym) || NEEDED.contains(&&*name.sym) {
                names.declare(&name, Change::Never);
                let written = tokens.token(token_index(name.span.lo)).symbol();
                suspects.extend((!is_constant && written != Symbol::NONE).then_some(written));
            }
        }
        for item in untouched.items() {
            if TokenRun::of(item.span()).is_some_and(|run| may_assign(run, &suspects, tokens)) {
                item.visit_with(&mut names);
            }
        }
        for (_, body) in tokens.output.unopened(tokens.syntax) {
            each_mention(tokens.syntax, body, &mut |name, next| {
                names.note_mention(tokens.syntax.text(name), next)
            });
        }
        for scopes in names.declared.values_mut() {
            scopes.sort_by_key(|&(scope, change)| (scope.lo, change));
        }
        names
    }

    /// Without a tree, any mention of one of the file's variables may assign to it.
    fn note_mention(&mut self, name: &str, next: Kind) {
        self.has_back_door |= matches!(name, "eval" | "arguments");
        if goes_on(next) {
            return;
        }
        let name = Atom::from(name);
        let scopes = self.declared.get(&name).map_or(&[][..], Vec::as_slice);
        if scopes.iter().any(|&(_, change)| change == Change::Never) {
            self.assigned.insert(name);
        }
    }

    pub fn change_of(&self, name: &Ident) -> Change {
        if self.assigned.contains(&name.sym) || self.is_under_with(name) {
            return Change::Assigned;
        }
        let scopes = self.declared.get(&name.sym).map_or(&[][..], Vec::as_slice);
        let opened = &scopes[..scopes.partition_point(|(scope, _)| scope.lo <= name.span.lo)];
        match opened.iter().rfind(|(scope, _)| name.span.lo <= scope.hi) {
            Some((_, Change::Never)) if self.has_back_door => Change::Assigned,
            Some(&(_, change)) => change,
            None if name.sym == "undefined" => Change::Never,
            None => Change::Global,
        }
    }

    pub fn is_under_with(&self, name: &Ident) -> bool {
        self.withs.iter().any(|body| body.lo <= name.span.lo && name.span.lo <= body.hi)
    }

    /// Whether one of [`NEEDED`] may mean something of the file's own.
    pub fn is_taken(&self, name: &Atom) -> bool {
        self.declared.contains_key(name) || self.assigned.contains(name)
    }

    fn declare(&mut self, name: &Ident, change: Change) {
        let scope = self.scope.unwrap_or(EVERYWHERE);
        self.declared.entry(name.sym.clone()).or_default().push((scope, change));
    }

    fn in_scope(&mut self, span: Span, node: &impl VisitWith<Self>) {
        let outer = (self.scope, std::mem::take(&mut self.is_in_target));
        self.scope = Some(span).filter(|span| !span.is_dummy()).or(self.scope);
        node.visit_children_with(self);
        (self.scope, self.is_in_target) = outer;
    }

    fn target(&mut self, target: &impl VisitWith<Self>) {
        let outer = std::mem::replace(&mut self.is_in_target, true);
        target.visit_children_with(self);
        self.is_in_target = outer;
    }
}

/// The names that a statement gives a value to, and whether that is for good.
fn declared_at_top(item: &ModuleItem) -> Vec<(Ident, bool)> {
    let declaration = match item {
        ModuleItem::Stmt(Stmt::Decl(decl))
        | ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. })) => decl,
        ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(default)) => {
            let (DefaultDecl::Fn(FnExpr { ident, .. })
            | DefaultDecl::Class(ClassExpr { ident, .. })) = &default.decl
            else {
                return Vec::new();
            };
            return ident.iter().map(|name| (name.clone(), false)).collect();
        }
        _ => return Vec::new(),
    };
    let is_constant = match declaration {
        Decl::Var(variables) if !variables.declare => variables.kind == VarDeclKind::Const,
        Decl::Fn(FnDecl { declare: false, .. }) | Decl::Class(ClassDecl { declare: false, .. }) => {
            false
        }
        Decl::Using(_) | Decl::TsEnum(_) | Decl::TsModule(_) => true,
        _ => return Vec::new(),
    };
    build::declared_names(declaration).into_iter().map(|name| (name, is_constant)).collect()
}

/// A name that is called, or whose member is taken, is not assigned to.
fn goes_on(next: Kind) -> bool {
    matches!(next, Kind::Paren | Kind::Bracket | Kind::Dot | Kind::QuestionDot)
}

fn may_assign(run: TokenRun, suspects: &FxHashSet<Symbol>, tokens: &Rearrangement) -> bool {
    (run.first.0..run.last.0).map(OutputIndex).any(|at| {
        let token = tokens.token(at);
        token.kind == Kind::Ident
            && (token.symbol() == Symbol::EVAL
                || suspects.contains(&token.symbol()) && !goes_on(tokens.token(at.next()).kind))
    })
}

macro_rules! scopes {
    ($($visit:ident $node:ident)*) => {
        $(fn $visit(&mut self, node: &$node) {
            self.in_scope(node.span, node);
        })*
    };
}

impl Visit for Names {
    scopes! {
        visit_function Function
        visit_constructor Constructor
        visit_arrow_expr ArrowExpr
        visit_function_body FunctionBody
        visit_block_stmt BlockStmt
        visit_catch_clause CatchClause
        visit_switch_stmt SwitchStmt
        visit_for_stmt ForStmt
        visit_for_in_stmt ForInStmt
        visit_for_of_stmt ForOfStmt
    }

    fn visit_binding_ident(&mut self, name: &BindingIdent) {
        match self.is_in_target {
            true => _ = self.assigned.insert(name.sym.clone()),
            false => self.declare(name, Change::Never),
        }
    }

    fn visit_ident(&mut self, name: &Ident) {
        self.read.insert(name.sym.clone());
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Ident(name) if matches!(&*name.sym, "eval" | "arguments") => {
                self.has_back_door = true
            }
            Expr::Ident(name) if self.is_in_target => _ = self.assigned.insert(name.sym.clone()),
            Expr::Update(update) => self.target(update),
            // In a target, these can only be a default or a key.
            Expr::Bin(_) | Expr::Call(_) | Expr::Cond(_) | Expr::New(_) => {
                let outer = std::mem::take(&mut self.is_in_target);
                expression.visit_children_with(self);
                self.is_in_target = outer;
            }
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
        if variables.declare {
            return;
        }
        if variables.kind == VarDeclKind::Var {
            let names = variables.decls.iter().flat_map(|each| build::bound_names(&each.name));
            self.assigned.extend(names.map(|name| name.sym));
        }
        variables.visit_children_with(self);
    }

    fn visit_fn_decl(&mut self, function: &FnDecl) {
        if !function.declare {
            self.declare(&function.ident, Change::Never);
            function.function.visit_with(self);
        }
    }

    fn visit_class_decl(&mut self, class: &ClassDecl) {
        if !class.declare {
            self.declare(&class.ident, Change::Never);
            class.class.visit_with(self);
        }
    }

    fn visit_import_specifier(&mut self, specifier: &ImportSpecifier) {
        self.declare(specifier.local(), Change::Imported);
    }

    fn visit_with_stmt(&mut self, statement: &WithStmt) {
        self.withs.push(Span { lo: statement.obj.span().hi, hi: statement.span.hi });
        statement.visit_children_with(self);
    }

    /// What a namespace exports can be assigned as its property.
    fn visit_ts_module_block(&mut self, block: &TsModuleBlock) {
        let outer = self.scope.replace(block.span);
        let exports = block.body.iter().filter_map(|item| item.as_module_decl()?.as_export_decl());
        for name in exports.flat_map(|export| build::declared_names(&export.decl)) {
            self.declare(&name, Change::Imported);
        }
        block.visit_children_with(self);
        self.scope = outer;
    }

    fn visit_ts_type(&mut self, _: &TsType) {}

    fn visit_ts_interface_decl(&mut self, _: &TsInterfaceDecl) {}
}
