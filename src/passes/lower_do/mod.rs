//! Turning `do { }` expressions into statements.
//!
//! The statements go before the one that the expression was in, and a variable carries the value.
//! Whatever was evaluated before the `do` is saved in constants first, and whatever decided if it
//! was evaluated becomes an `if`.
//!
//! The statements of the file that hold none are set aside. In the others, `jumps` settles where
//! each `break` and `continue` leads, and which `do`s something leaves. `enclose` gives a function
//! to those that need one. Then each function is lowered, inner ones first, by the other files.

mod assignments;
mod branches;
mod calls;
mod classes;
mod declarations;
mod elements;
mod enclose;
mod feedback;
mod jumps;
mod literals;
mod loops;
mod make;
mod mentions;
mod operands;
mod patterns;
mod properties;
mod spelled;
mod statements;
mod steady;
mod steps;
mod switches;
mod untouched;
mod value;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::{Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::diagnostic::Problem;
use crate::syntax::{OutputIndex, Syntax};
use crate::tree::{Output, Rearrangement, TokenRun, build, token_index};
use jumps::{Labels, Survey};
use literals::KeptLiterals;
use steady::Names;
use untouched::Untouched;
use value::Sink;

/// Who reads the code next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumer {
    Engine,
    /// It will be checked, and then run.
    TypeScript,
    /// It will never run, so the order of evaluation matters less than its likeness to the source.
    Checker {
        has_types: bool,
    },
}

impl Consumer {
    fn has_types(self) -> bool {
        matches!(self, Consumer::TypeScript | Consumer::Checker { has_types: true })
    }
}

struct Lowering<'a> {
    tokens: Rearrangement<'a>,
    consumer: Consumer,
    /// Whether the whole file is in strict mode.
    is_strict: bool,
    /// The keywords of the expressions that have not been lowered yet, and the ends of the
    /// statements that lack their labels.
    remaining: BTreeSet<OutputIndex>,
    /// The statements so far of what is being lowered.
    lowered: Vec<Stmt>,
    /// By the span of a loop or a `switch`.
    labels: FxHashMap<Span, Labels>,
    /// The links of optional chains whose test has become an `if`.
    tested_links: FxHashSet<Span>,
    /// The `do`s in whose place a reference would mean more than its value.
    dereferenced: FxHashSet<Span>,
    names: Names,
    /// By the variable that carries a value.
    kept_literals: FxHashMap<Atom, KeptLiterals>,
    /// See [`feedback`].
    fed_back: FxHashSet<Span>,
    /// In an async generator, `return` awaits, which a `try` in the `do` must not see fail.
    return_awaits: bool,
    depth: u32,
    problems: Vec<Problem>,
}

/// Comes after renaming, so that a name which is new to the compile can clash with nothing.
pub fn lower_do(
    items: &mut Vec<ModuleItem>,
    output: &mut Output,
    syntax: &mut Syntax,
    consumer: Consumer,
) -> Vec<Problem> {
    if output.do_expressions.is_empty() {
        return Vec::new();
    }
    let remaining = output.do_expressions.drain(..).collect();
    let last = output.tokens.end().previous();
    let is_module = items.iter().any(ModuleItem::is_module_decl);
    let mut lowering = Lowering {
        tokens: Rearrangement::new(output, syntax, last),
        consumer,
        is_strict: is_module || statements::asks_for_strict_mode(items),
        remaining,
        lowered: Vec::new(),
        labels: FxHashMap::default(),
        tested_links: FxHashSet::default(),
        dereferenced: FxHashSet::default(),
        names: Names::default(),
        kept_literals: FxHashMap::default(),
        fed_back: FxHashSet::default(),
        return_awaits: false,
        depth: 0,
        problems: Vec::new(),
    };
    let untouched = Untouched::take(items, &lowering);
    let Survey { escapes, has_operands } = jumps::settle(items, is_module, &mut lowering);
    // In TypeScript, only arithmetic saves anything for a `do` that nothing leaves. It can do
    // without knowing which names are steady.
    if has_operands && (consumer == Consumer::Engine || !escapes.is_empty()) {
        lowering.names = Names::of(items, &untouched, &lowering.tokens);
    }
    if consumer.has_types() {
        lowering.fed_back = feedback::variables(items, &lowering);
    }
    enclose::where_needed(items, &escapes, &mut lowering);
    items.visit_mut_with(&mut lowering);
    lowering.tokens.finish(items);
    untouched.put_back(items);
    lowering.problems
}

/// What the lowering can ask for the tokens of. The parser's own brackets have no span.
trait HasPlace {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun>;
}

impl HasPlace for Span {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun> {
        tokens.place_of(*self)
    }
}

impl HasPlace for Expr {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun> {
        self.span().place(tokens).or_else(|| self.as_paren()?.expr.place(tokens))
    }
}

impl HasPlace for Stmt {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun> {
        self.span().place(tokens).or_else(|| {
            let places = self.as_block()?.stmts.iter().filter_map(|each| each.place(tokens));
            places.reduce(TokenRun::through)
        })
    }
}

impl HasPlace for Pat {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun> {
        self.as_expr().map_or(self.span().place(tokens), |target| target.place(tokens))
    }
}

impl<T: HasPlace> HasPlace for Box<T> {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun> {
        T::place(self, tokens)
    }
}

impl<T: HasPlace> HasPlace for Option<T> {
    fn place(&self, tokens: &Rearrangement) -> Option<TokenRun> {
        self.as_ref()?.place(tokens)
    }
}

impl Lowering<'_> {
    fn place(&self, node: &impl HasPlace) -> Option<TokenRun> {
        node.place(&self.tokens)
    }

    fn first_do(&self, TokenRun { first, last }: TokenRun) -> Option<OutputIndex> {
        self.remaining.range(first..).next().copied().filter(|&at| at <= last)
    }

    fn has_do(&self, node: &impl HasPlace) -> bool {
        self.place(node).and_then(|place| self.first_do(place)).is_some()
    }

    /// A made node that stands in for nothing does not tell.
    fn may_have_do(&self, node: &impl HasPlace) -> bool {
        self.place(node).is_none_or(|place| self.first_do(place).is_some())
    }

    /// What is made from now on comes from the first `do` in a node.
    fn work_for(&mut self, node: &impl HasPlace) {
        if let Some(at) = self.place(node).and_then(|place| self.first_do(place)) {
            self.tokens.site = self.tokens.token(at).site();
        }
    }

    fn take_labels(&mut self, statement: Span) -> Labels {
        let labels = self.labels.remove(&statement);
        labels
            .inspect(|_| _ = self.remaining.remove(&token_index(statement.hi)))
            .unwrap_or_default()
    }

    fn refuse(&mut self, at: OutputIndex, message: String) {
        self.problems.push(Problem::new(self.tokens.token(at).site(), message));
    }

    fn push(&mut self, statement: impl Into<Stmt>) {
        self.lowered.push(statement.into());
    }

    /// The statements that `lower` comes to.
    fn apart(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        let (outer, site) = (std::mem::take(&mut self.lowered), self.tokens.site);
        lower(self);
        self.tokens.site = site;
        std::mem::replace(&mut self.lowered, outer)
    }

    /// The body of a function does for the braces of a `do` that is all of it.
    fn function_statements<'p>(
        &mut self,
        mut statements: Vec<Stmt>,
        parameters: impl Iterator<Item = &'p Pat>,
    ) -> Vec<Stmt> {
        let taken: Vec<_> = parameters.flat_map(build::bound_names).map(|name| name.sym).collect();
        let is_apart = |block: &BlockStmt| {
            let declarations = block.stmts.iter().filter_map(Stmt::as_decl);
            declarations.flat_map(build::declared_names).all(|name| !taken.contains(&name.sym))
                && !statements::may_be_directive(&block.stmts)
        };
        let is_bare_return = |last: &mut Stmt| {
            last.as_return_stmt()
                .is_some_and(|each| each.arg.is_none() && self.tokens.is_made(each.span))
        };
        statements.pop_if(is_bare_return);
        match &mut statements[..] {
            [Stmt::Block(only)] if is_apart(only) => std::mem::take(&mut only.stmts),
            _ => statements,
        }
    }
}

impl VisitMut for Lowering<'_> {
    fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
        items.visit_mut_children_with(self);
        self.module_items(items);
    }

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        if self.may_have_do(statement) {
            statement.visit_mut_children_with(self);
        }
    }

    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        if self.may_have_do(expression) {
            expression.visit_mut_children_with(self);
        }
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        function.visit_mut_children_with(self);
        let Some(body) = function.body.as_mut().filter(|body| self.has_do(&body.span)) else {
            return;
        };
        self.return_awaits = function.is_async && function.is_generator;
        match &body.stmts[..] {
            [only @ Stmt::Return(_)] => {
                let place = self.place(only);
                let lowered = self.apart(|this| this.statement(body.stmts.remove(0)));
                let parameters = function.params.iter().map(|parameter| &parameter.pat);
                let lowered = self.function_statements(lowered, parameters);
                self.tokens.stand_in_together(lowered, place, &mut body.stmts);
            }
            _ => self.list(&mut body.stmts),
        }
        self.return_awaits = false;
    }

    fn visit_mut_constructor(&mut self, constructor: &mut Constructor) {
        constructor.visit_mut_children_with(self);
        if let Some(body) = &mut constructor.body {
            self.list(&mut body.stmts);
        }
    }

    fn visit_mut_static_block(&mut self, block: &mut StaticBlock) {
        block.visit_mut_children_with(self);
        self.list(&mut block.body.stmts);
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        arrow.visit_mut_children_with(self);
        if build::is_do_expression(arrow) {
            return;
        }
        match &mut *arrow.body {
            ArrowFunctionBody::FunctionBody(body) => self.list(&mut body.stmts),
            ArrowFunctionBody::Expr(value) if self.has_do(value) => {
                self.work_for(value);
                let (span, place) = (self.tokens.span(), self.place(value));
                self.tokens.stand_in(span, place);
                let lowered = self.apart(|this| this.deliver(std::mem::take(value), &Sink::Return));
                let stmts = self.function_statements(lowered, arrow.params.iter());
                *arrow.body = FunctionBody { span, stmts }.into();
            }
            ArrowFunctionBody::Expr(_) => {}
        }
    }
}
