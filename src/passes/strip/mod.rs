//! Turning TypeScript into the JavaScript that `tsc` would write, for code that is about to run.
//!
//! SWC's transform does the work. The modules here give it what it expects of a tree, and make what
//! it leaves fit to print. They stand in for SWC's `hygiene` and `fixer`, which would rename the
//! author's classes and functions, and drop the author's parentheses.

mod enums;
mod grouping;
mod links;
mod refusals;
mod scopes;

use swc_common::{DUMMY_SP, GLOBALS, Globals, Mark};
use swc_ecma_ast::{CallExpr, Module, ModuleItem, Program, VarDeclarator};
use swc_ecma_transforms_base::resolver;
use swc_ecma_transforms_typescript::{Config, ImportsNotUsedAsValues, typescript};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::diagnostic::Problem;
use crate::syntax::{Kind, OutputIndex, Symbol, Syntax, Token};
use crate::tree::{Output, token_index};

/// Gives the first thing that Node could not run. The rest is stripped all the same.
pub fn strip_types(
    items: &mut Vec<ModuleItem>,
    output: &Output,
    syntax: &Syntax,
) -> Result<(), Problem> {
    // The tokens tell far sooner than the tree that a step has nothing to do.
    let mentions = |test: fn(Token) -> bool| {
        output.tokens.since(OutputIndex::FIRST).iter().any(|&cursor| test(syntax[cursor]))
    };
    let has_enum = mentions(|token| token.kind == Kind::Enum);
    let has_namespace = mentions(|token| token.is(Symbol::NAMESPACE) || token.is(Symbol::MODULE));

    let refusal = refusals::find(items);
    GLOBALS.set(&Globals::new(), || {
        links::preserving(items, |items| transform(items, has_enum));
        if has_enum || has_namespace {
            scopes::separate(items);
        }
    });
    items.visit_mut_with(&mut Leftovers);
    grouping::restore(items);

    refusal.map_or(Ok(()), |(span, message)| {
        Err(Problem::new(syntax[output.tokens[token_index(span.lo)]].site(), message))
    })
}

fn transform(items: &mut Vec<ModuleItem>, has_enum: bool) {
    let (unresolved, top_level) = (Mark::new(), Mark::new());
    let config = Config {
        import_not_used_as_values: ImportsNotUsedAsValues::Preserve,
        native_class_properties: true,
        no_empty_export: true,
        ts_enum_is_mutable: true,
        ..Config::default()
    };
    let mut program = Program::Module(Module { body: std::mem::take(items), ..Module::default() });
    program.mutate(resolver(unresolved, top_level, true));
    if has_enum {
        enums::prepare(&mut program);
    }
    program.mutate(typescript(config, unresolved, top_level));
    *items = program.expect_module().body;
}

/// What the transform leaves for SWC's own printing to overlook.
struct Leftovers;

impl VisitMut for Leftovers {
    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        declarator.definite = false;
        declarator.visit_mut_children_with(self);
    }

    /// The mark of a pure call is a position past every token.
    fn visit_mut_call_expr(&mut self, call: &mut CallExpr) {
        if call.span.is_pure() {
            call.span = DUMMY_SP;
        }
        call.visit_mut_children_with(self);
    }
}
