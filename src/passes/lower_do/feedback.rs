//! Variables whose value a loop feeds back into the `do` that gives it.
//!
//! TypeScript narrows a declared type by the value. So in
//! `const next: T = do { const a = at.a; a }; at = next` the type of `a` depends on itself, which
//! is an error. An assertion to `T` keeps TypeScript from looking at the value.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;
use swc_common::Span;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::Lowering;
use super::mentions::Mentions;

/// The spans of their names.
pub(super) fn variables(items: &[ModuleItem], lowering: &Lowering) -> FxHashSet<Span> {
    let mut search = LoopSearch { lowering, feeds: None, found: FxHashSet::default() };
    items.iter().for_each(|item| item.visit_with(&mut search));
    search.found
}

struct LoopSearch<'l, 'a> {
    lowering: &'l Lowering<'a>,
    /// Those of the outermost loop around the place.
    feeds: Option<Feeds>,
    found: FxHashSet<Span>,
}

impl Visit for LoopSearch<'_, '_> {
    fn visit_stmt(&mut self, statement: &Stmt) {
        if !self.lowering.may_have_do(statement) {
            return;
        }
        use Stmt::{DoWhile, For, ForIn, ForOf, While};
        let is_loop = matches!(statement, While(_) | DoWhile(_) | For(_) | ForIn(_) | ForOf(_));
        if is_loop && self.feeds.is_none() {
            statement.visit_with(self.feeds.insert(Feeds::default()));
            statement.visit_children_with(self);
            self.feeds = None;
        } else {
            statement.visit_children_with(self);
        }
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        declarator.visit_children_with(self);
        if let (Some(feeds), Pat::Ident(name)) = (&self.feeds, &declarator.name)
            && name.type_ann.is_some()
        {
            let fed = Mentions::of(feeds.targets_of(&name.sym));
            let mut inference = Inference { lowering: self.lowering, fed, is_found: false };
            declarator.init.visit_with(&mut inference);
            self.found.extend(inference.is_found.then_some(name.span));
        }
    }
}

/// For each assignment to a variable, that variable with each name in the value.
#[derive(Default)]
struct Feeds {
    pairs: Vec<(Atom, Atom)>,
    target: Option<Atom>,
}

impl Feeds {
    fn targets_of(&self, source: &Atom) -> impl Iterator<Item = Atom> {
        self.pairs.iter().filter(move |pair| pair.1 == *source).map(|pair| pair.0.clone())
    }
}

impl Visit for Feeds {
    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        let target = assignment.left.as_ident().map(|name| name.sym.clone());
        let outer = std::mem::replace(&mut self.target, target);
        assignment.right.visit_with(self);
        self.target = outer;
    }

    fn visit_ident(&mut self, name: &Ident) {
        self.pairs.extend(self.target.clone().map(|target| (target, name.sym.clone())));
    }
}

/// Finds a variable that takes its type from what is fed.
struct Inference<'l, 'a> {
    lowering: &'l Lowering<'a>,
    fed: Mentions,
    is_found: bool,
}

impl Visit for Inference<'_, '_> {
    fn visit_var_declarator(&mut self, VarDeclarator { init, .. }: &VarDeclarator) {
        self.is_found |= init.as_ref().is_some_and(|value| self.fed.are_in(value, self.lowering));
    }
}
