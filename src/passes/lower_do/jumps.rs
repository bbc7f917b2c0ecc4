//! Where `break` and `continue` lead, and what leaves each `do`.
//!
//! A jump means what it means at the use. So it gets a label where a loop or a `switch` that its
//! author cannot see would catch it: the loop whose head it is in, or the `switch` of a template
//! around its `do`.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_common::{Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Consumer, Lowering};
use crate::syntax::{Context, OutputIndex};
use crate::tree::{build, token_index};

/// Those that a loop or a `switch` must be given.
#[derive(Default)]
pub(super) struct Labels {
    pub whole: Option<Ident>,
    /// Of a `do ... while` whose test moves into its body, where `continue` would skip it.
    pub body: Option<Ident>,
}

/// What would mean something else if the `do` had a function around it.
#[derive(Clone, Copy)]
pub(super) enum Escape {
    Keyword(&'static str, OutputIndex),
    /// Any declaration that reaches out of the braces.
    Var,
}

/// By the keyword of the `do`.
pub(super) type Escapes = FxHashMap<OutputIndex, Escape>;

#[derive(Default)]
pub(super) struct Survey {
    pub escapes: Escapes,
    /// Whether any `do` is part of an expression or a pattern, which may have other operands.
    pub has_operands: bool,
}

enum Around {
    Do(OutputIndex),
    Label(Atom),
    Loop {
        span: Span,
        is_rebuilt: bool,
        tests_last: bool,
    },
    /// The part of a loop's head that comes to stand in its body.
    Head,
    Clause {
        switch: Span,
        author: Context,
    },
}

struct Jumps<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// Up to the nearest function.
    around: Vec<Around>,
    /// Whether that is the top of a module, where nothing can return.
    is_in_module: bool,
    /// Whether `eval`, or a function in a block, may declare a `var`.
    may_be_sloppy: bool,
    is_in_operand: bool,
    survey: Survey,
}

pub(super) fn settle(
    items: &mut Vec<ModuleItem>,
    is_module: bool,
    lowering: &mut Lowering,
) -> Survey {
    let mut jumps = Jumps {
        may_be_sloppy: !is_module && lowering.consumer == Consumer::Engine,
        lowering,
        around: Vec::new(),
        is_in_module: is_module,
        is_in_operand: false,
        survey: Survey::default(),
    };
    items.visit_mut_with(&mut jumps);
    jumps.survey
}

impl Jumps<'_, '_> {
    fn within(&mut self, around: Around, node: &mut impl VisitMutWith<Self>) {
        self.around.push(around);
        node.visit_mut_with(self);
        self.around.pop();
    }

    fn children(&mut self, are_operands: bool, node: &mut impl VisitMutWith<Self>) {
        let outer = std::mem::replace(&mut self.is_in_operand, are_operands);
        node.visit_mut_children_with(self);
        self.is_in_operand = outer;
    }

    fn in_function(&mut self, span: Span, node: &mut impl VisitMutWith<Self>) {
        if self.lowering.may_have_do(&span) {
            let outer = (std::mem::take(&mut self.around), std::mem::take(&mut self.is_in_module));
            self.children(false, node);
            (self.around, self.is_in_module) = outer;
        }
    }

    /// Notes what leaves all that is around it from `depth` on.
    fn escape(&mut self, depth: usize, escape: Escape) {
        for around in &self.around[depth..] {
            if let Around::Do(at) = around {
                let known = self.survey.escapes.entry(*at).or_insert(escape);
                if matches!(known, Escape::Var) {
                    *known = escape;
                }
            }
        }
    }

    fn leave_function(&mut self, keyword: &'static str, span: Span) {
        self.escape(0, Escape::Keyword(keyword, token_index(span.lo)));
    }

    fn author(&self, span: Span) -> Context {
        self.lowering.tokens.token(token_index(span.lo)).context
    }

    /// The target of a jump without a label, and whether something else would catch it.
    fn nearest(&self, is_break: bool, span: Span) -> (Option<usize>, bool) {
        let (mut has_left_do, mut would_be_caught) = (false, false);
        for (depth, around) in self.around.iter().enumerate().rev() {
            match *around {
                Around::Do(_) => has_left_do = true,
                Around::Head => would_be_caught = true,
                Around::Clause { author, .. } if is_break => {
                    if !has_left_do || author == Context::ROOT || author == self.author(span) {
                        return (Some(depth), would_be_caught);
                    }
                    would_be_caught = true;
                }
                Around::Loop { .. } => return (Some(depth), would_be_caught),
                Around::Clause { .. } | Around::Label(_) => {}
            }
        }
        (None, would_be_caught)
    }

    /// The target of a jump with a label, and whether the label will be parted from it.
    fn named(&self, is_break: bool, label: &Ident) -> (Option<usize>, bool) {
        let is_it = |around: &Around| matches!(around, Around::Label(name) if *name == label.sym);
        let Some(depth) = self.around.iter().rposition(is_it) else { return (None, false) };
        let mut inside = self.around.iter().enumerate().skip(depth);
        match inside.find(|(_, around)| !matches!(around, Around::Label(_))) {
            Some((depth, &Around::Loop { is_rebuilt, .. })) if !is_break => {
                (Some(depth), is_rebuilt)
            }
            _ => (Some(depth), false),
        }
    }

    /// What a jump must become, if it cannot stay.
    fn redirect(&mut self, is_break: bool, label: Option<&Ident>, span: Span) -> Option<Stmt> {
        let (keyword, at) = (if is_break { "break" } else { "continue" }, token_index(span.lo));
        let (target, needs_label) =
            label.map_or_else(|| self.nearest(is_break, span), |label| self.named(is_break, label));
        self.escape(target.unwrap_or(0), Escape::Keyword(keyword, at));
        let (statement, ends_body) = match target.map(|depth| &self.around[depth]) {
            Some(&Around::Loop { span, tests_last, .. }) => (span, tests_last && !is_break),
            Some(&Around::Clause { switch, .. }) => (switch, false),
            None if needs_label => {
                self.lowering.refuse(at, format!("this `{keyword}` has no loop around it"));
                return None;
            }
            _ => return None,
        };
        if !needs_label && !ends_body {
            return None;
        }

        let lowering = &mut *self.lowering;
        let mut labels = lowering.labels.remove(&statement).unwrap_or_default();
        let (slot, word) =
            if ends_body { (&mut labels.body, "round") } else { (&mut labels.whole, "outer") };
        let label = Some(slot.get_or_insert_with(|| lowering.fresh(word)).clone());
        lowering.labels.insert(statement, labels);
        // It needs its labels even if its own `do` is given a function.
        lowering.remaining.insert(token_index(statement.hi));
        let made = lowering.tokens.span();
        lowering.tokens.stand_in(made, lowering.place(&span));
        Some(match is_break || ends_body {
            true => BreakStmt { span: made, label }.into(),
            false => ContinueStmt { span: made, label }.into(),
        })
    }

    fn loop_body(&mut self, span: Span, is_rebuilt: bool, body: &mut Stmt) {
        self.within(Around::Loop { span, is_rebuilt, tests_last: false }, body);
    }

    fn each(&mut self, span: Span, left: &mut ForHead, right: &mut Expr, body: &mut Stmt) {
        self.within(Around::Head, left);
        right.visit_mut_with(self);
        let is_rebuilt = self.lowering.has_do(&left.span()) || self.lowering.has_do(right);
        self.loop_body(span, is_rebuilt, body);
    }
}

impl VisitMut for Jumps<'_, '_> {
    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        if self.around.is_empty() && !self.lowering.may_have_do(statement) {
            return;
        }
        self.lowering.work_for(statement);
        let redirected = match statement {
            Stmt::Break(jump) => self.redirect(true, jump.label.as_ref(), jump.span),
            Stmt::Continue(jump) => self.redirect(false, jump.label.as_ref(), jump.span),
            _ => return self.children(false, statement),
        };
        if let Some(redirected) = redirected {
            *statement = redirected;
        }
    }

    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        if self.around.is_empty() && !self.lowering.may_have_do(expression) {
            return;
        }
        let callee = expression.as_call().and_then(|call| call.callee.as_expr());
        if self.may_be_sloppy && callee.is_some_and(|callee| callee.is_ident_ref_to("eval")) {
            self.escape(0, Escape::Var);
        }
        let has_operands = !matches!(expression, Expr::Paren(_) | Expr::Arrow(_) | Expr::Cond(_));
        self.children(self.is_in_operand || has_operands, expression);
    }

    fn visit_mut_pat(&mut self, pattern: &mut Pat) {
        self.children(true, pattern);
    }

    fn visit_mut_class(&mut self, class: &mut Class) {
        self.children(true, class);
    }

    fn visit_mut_fn_decl(&mut self, function: &mut FnDecl) {
        if self.may_be_sloppy {
            self.escape(0, Escape::Var);
        }
        function.visit_mut_children_with(self);
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        self.survey.has_operands |= self.is_in_operand && build::is_do_expression(arrow);
        match build::is_do_expression(arrow) {
            true => self.within(Around::Do(token_index(arrow.span.lo)), &mut *arrow.body),
            false => self.in_function(arrow.span, arrow),
        }
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        self.in_function(function.span, function);
    }

    fn visit_mut_constructor(&mut self, constructor: &mut Constructor) {
        self.in_function(constructor.span, constructor);
    }

    fn visit_mut_static_block(&mut self, block: &mut StaticBlock) {
        self.in_function(block.span, block);
    }

    fn visit_mut_labeled_stmt(&mut self, labelled: &mut LabeledStmt) {
        self.within(Around::Label(labelled.label.sym.clone()), &mut *labelled.body);
    }

    fn visit_mut_while_stmt(&mut self, each: &mut WhileStmt) {
        self.within(Around::Head, &mut *each.test);
        self.loop_body(each.span, self.lowering.has_do(&each.test), &mut each.body);
    }

    fn visit_mut_do_while_stmt(&mut self, each: &mut DoWhileStmt) {
        let (span, is_rebuilt) = (each.span, self.lowering.has_do(&each.test));
        self.within(Around::Loop { span, is_rebuilt, tests_last: is_rebuilt }, &mut *each.body);
        self.within(Around::Head, &mut *each.test);
    }

    fn visit_mut_for_stmt(&mut self, each: &mut ForStmt) {
        each.init.visit_mut_with(self);
        self.within(Around::Head, &mut each.test);
        self.within(Around::Head, &mut each.update);
        self.loop_body(each.span, self.lowering.has_do_in_head(each), &mut each.body);
    }

    fn visit_mut_for_in_stmt(&mut self, each: &mut ForInStmt) {
        self.each(each.span, &mut each.left, &mut each.right, &mut each.body);
    }

    fn visit_mut_for_of_stmt(&mut self, each: &mut ForOfStmt) {
        if each.is_await {
            self.leave_function("await", each.span);
        }
        self.each(each.span, &mut each.left, &mut each.right, &mut each.body);
    }

    fn visit_mut_switch_stmt(&mut self, switch: &mut SwitchStmt) {
        switch.discriminant.visit_mut_with(self);
        for clause in &mut switch.cases {
            clause.test.visit_mut_with(self);
            let author = self.author(clause.span);
            self.within(Around::Clause { switch: switch.span, author }, &mut clause.cons);
        }
    }

    fn visit_mut_return_stmt(&mut self, statement: &mut ReturnStmt) {
        if self.is_in_module && self.around.iter().any(|around| matches!(around, Around::Do(_))) {
            let message = "`return` can only stand in a function".to_owned();
            self.lowering.refuse(token_index(statement.span.lo), message);
        }
        self.leave_function("return", statement.span);
        statement.visit_mut_children_with(self);
    }

    fn visit_mut_await_expr(&mut self, wait: &mut AwaitExpr) {
        self.leave_function("await", wait.span);
        wait.visit_mut_children_with(self);
    }

    fn visit_mut_yield_expr(&mut self, step: &mut YieldExpr) {
        self.leave_function("yield", step.span);
        step.visit_mut_children_with(self);
    }

    fn visit_mut_using_decl(&mut self, using: &mut UsingDecl) {
        if using.is_await {
            self.leave_function("await", using.span);
        }
        using.visit_mut_children_with(self);
    }

    fn visit_mut_var_decl(&mut self, variables: &mut VarDecl) {
        if variables.kind == VarDeclKind::Var {
            self.escape(0, Escape::Var);
        }
        variables.visit_mut_children_with(self);
    }
}
