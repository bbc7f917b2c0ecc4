//! Array patterns, and object patterns with a rest, which cannot be written as several patterns.
//!
//! The engine still takes the value apart, but in a generator that stops before each part:
//!
//! ```js
//! const steps = (function* () { [(yield).value, ...(yield).value] = source; })();
//! ```
//!
//! So a `do` can run between two parts, and to end the generator is to close the iterator.

use swc_atoms::Atom;
use swc_common::{DUMMY_SP, Spanned};
use swc_ecma_ast::*;

use super::Lowering;
use super::declarations::Declarer;
use super::make::{self, boolean, computed, copy, declarator, object_with};
use super::operands::of_key;
use super::patterns::{Taker, member_in, object_of};
use crate::tree::build;

/// Which part of the value one is.
#[derive(Clone)]
enum Portion {
    Item,
    OtherItems,
    Property(PropName),
    OtherProperties,
}

/// A hole has no pattern.
fn parts_of(pattern: Pat) -> Vec<(Portion, Option<Pat>)> {
    let of_item = |item| match item {
        Some(Pat::Rest(rest)) => (Portion::OtherItems, Some(*rest.arg)),
        other => (Portion::Item, other),
    };
    let of_property = |property| match property {
        ObjectPatProp::KeyValue(each) => (Portion::Property(each.key), Some(*each.value)),
        ObjectPatProp::Rest(rest) => (Portion::OtherProperties, Some(*rest.arg)),
        ObjectPatProp::Assign(_) => unreachable!("`destructure` has spelled it out"),
    };
    match pattern {
        Pat::Array(array) => array.elems.into_iter().map(of_item).collect(),
        other => other.expect_object().props.into_iter().map(of_property).collect(),
    }
}

fn pattern_of(parts: impl Iterator<Item = (Portion, Option<Pat>)>) -> Pat {
    let (mut elems, mut props) = (Vec::new(), Vec::new());
    for (portion, part) in parts {
        let rest = |part: Option<Pat>| RestPat {
            span: DUMMY_SP,
            dot3_token: DUMMY_SP,
            arg: Box::new(part.unwrap_or_default()),
            type_ann: None,
        };
        match portion {
            Portion::Item => elems.push(part),
            Portion::OtherItems => elems.push(Some(rest(part).into())),
            Portion::Property(key) => {
                props.push(KeyValuePatProp { key, value: part.unwrap_or_default().into() }.into());
            }
            Portion::OtherProperties => props.push(rest(part).into()),
        }
    }
    match props.is_empty() && !elems.is_empty() {
        true => ArrayPat { span: DUMMY_SP, elems, optional: false, type_ann: None }.into(),
        false => object_of(props),
    }
}

fn pause() -> Box<Expr> {
    YieldExpr { span: DUMMY_SP, arg: None, delegate: false }.into()
}

fn resume(steps: &Ident, method: &str, value: Option<Box<Expr>>) -> Box<Expr> {
    build::call(DUMMY_SP, build::member(steps.clone().into(), method), value)
}

impl Lowering<'_> {
    pub(super) fn step_by_step(&mut self, mut taker: Taker, pattern: Pat, source: &Ident) {
        let is_array = pattern.is_array();
        taker.goes_to_names |= is_array && !matches!(taker.declarer, Declarer::Assignment);
        let names: Vec<_> = build::bound_names(&pattern).into_iter().map(|it| it.sym).collect();
        let parts = parts_of(pattern);
        let mut portions: Vec<_> = parts.iter().map(|(each, _)| each.clone()).collect();
        // The iterator stays open while the last part gets its value.
        if is_array && !matches!(portions.last(), Some(Portion::OtherItems)) {
            portions.push(Portion::Item);
        }
        let steps = self.start_steps(portions, source);
        let statements = self.apart(|this| this.take_steps(taker, parts, &steps, source));
        if !is_array {
            return self.lowered.extend(statements);
        }
        self.closing_on_exit(statements, &names, &steps);
        self.push_expression(resume(&steps, "return", None));
    }

    fn push_expression(&mut self, expression: Box<Expr>) {
        let statement = self.expression_statement(expression);
        self.push(statement);
    }

    fn any(&self) -> Option<Box<TsTypeAnn>> {
        let any = build::keyword_type(DUMMY_SP, TsKeywordTypeKind::TsAnyKeyword);
        self.consumer.has_types().then(|| make::annotation(any.into()))
    }

    fn start_steps(&mut self, portions: Vec<Portion>, source: &Ident) -> Ident {
        let pattern = pattern_of(portions.into_iter().map(|portion| {
            let slot = ParenExpr { span: DUMMY_SP, expr: pause() }.into();
            let portion = match portion {
                Portion::Property(PropName::Computed(_)) => Portion::Property(computed(pause())),
                Portion::Property(key) => Portion::Property(copy(&key)),
                other => other,
            };
            (portion, Some(Pat::Expr(build::member(slot, "value"))))
        }));
        let target = AssignTarget::try_from(pattern).unwrap_or_default();
        let assignment = self.assignment(target, self.unchecked(source.clone().into()));
        let stmts = vec![self.expression_statement(assignment)];
        let function = Function {
            body: Some(FunctionBody { span: self.tokens.span(), stmts }),
            is_generator: true,
            return_type: self.any(),
            ..Function::default()
        };
        let expr = FnExpr { ident: None, function: Box::new(function) }.into();
        let generator = ParenExpr { span: DUMMY_SP, expr }.into();
        let steps = self.constant("steps", build::call(DUMMY_SP, generator, []));
        self.push_expression(resume(&steps, "next", None));
        steps
    }

    fn take_steps(
        &mut self,
        taker: Taker,
        parts: Vec<(Portion, Option<Pat>)>,
        steps: &Ident,
        source: &Ident,
    ) {
        let empty = ObjectLit { span: DUMMY_SP, props: Vec::new() }.into();
        let slot = self.declare(VarDeclKind::Const, "slot", self.any(), Some(empty));
        let mut passed = Vec::new();
        for (mut portion, mut part) in parts {
            if let Portion::Property(key) = &mut portion {
                of_key(key).into_iter().for_each(|key| self.operand(key, true));
                *key = copy(key);
                if let PropName::Computed(key) = key {
                    self.push_expression(resume(steps, "next", Some(key.expr.clone())));
                }
            }
            if let Some(target) = part.as_mut().and_then(member_in) {
                self.fix_target(target);
            }
            self.push_expression(resume(steps, "next", Some(slot.clone().into())));
            if let Some(part) = part {
                let value = build::member(slot.clone().into(), "value");
                let value = match self.consumer.has_types() {
                    true => self.typed_part(value, portion.clone(), &passed, source),
                    false => self.constant("part", value),
                };
                self.give(taker, part, value);
            }
            passed.push(portion);
        }
    }

    /// It gets its type by being taken out of a value that passes for the source.
    fn typed_part(
        &mut self,
        value: Box<Expr>,
        portion: Portion,
        passed: &[Portion],
        source: &Ident,
    ) -> Ident {
        let (holder, skipped) = match &portion {
            Portion::Property(key) => (object_with(key.clone(), value), &[][..]),
            Portion::OtherProperties => (value, passed),
            items => {
                let spread = matches!(items, Portion::OtherItems).then_some(DUMMY_SP);
                let mut elems = vec![None; passed.len()];
                elems.push(Some(ExprOrSpread { spread, expr: value }));
                (ArrayLit { span: DUMMY_SP, elems }.into(), passed)
            }
        };
        let name = self.fresh("part");
        let skipped = skipped.iter().map(|each| {
            let is_property = matches!(each, Portion::Property(_));
            (each.clone(), is_property.then(|| self.fresh("_taken").into()))
        });
        let pattern = pattern_of(skipped.chain([(portion, Some(name.clone().into()))]));
        let expr = self.unchecked(holder);
        let cast = TsAsExpr { span: DUMMY_SP, expr, type_ann: make::type_of(source) };
        self.bind(Declarer::Variables(VarDeclKind::Const), declarator(pattern, Some(cast.into())));
        name
    }

    /// A `try` would hide the declarations of `names`, so it goes around all that is between them.
    fn closing_on_exit(&mut self, statements: Vec<Stmt>, names: &[Atom], steps: &Ident) {
        let mut between = Vec::new();
        for mut statement in statements {
            let declared = statement.as_decl().map(build::declared_names).unwrap_or_default();
            if declared.iter().any(|name| names.contains(&name.sym))
                && self.tokens.is_made(statement.span())
            {
                self.try_or_close(std::mem::take(&mut between), steps);
                self.push(statement);
                continue;
            }
            if let Stmt::Decl(Decl::Var(temporary)) = &mut statement
                && temporary.kind != VarDeclKind::Var
            {
                temporary.kind = VarDeclKind::Var;
                for each in &mut temporary.decls {
                    each.init.get_or_insert_with(|| build::name("undefined").into());
                }
            }
            between.push(statement);
        }
        self.try_or_close(between, steps);
    }

    fn try_or_close(&mut self, mut statements: Vec<Stmt>, steps: &Ident) {
        if statements.is_empty() {
            return;
        }
        let is_left = self.declare(VarDeclKind::Let, "isLeft", None, Some(boolean(true)));
        let completes = build::assign(is_left.clone().into(), boolean(false));
        statements.push(self.expression_statement(completes));
        let error = self.fresh("error");
        let arg = resume(steps, "throw", Some(error.clone().into()));
        let body = self.block(vec![ThrowStmt { span: DUMMY_SP, arg }.into()]);
        let handler = Some(CatchClause { span: DUMMY_SP, param: Some(error.into()), body });
        let closes = vec![build::statement(resume(steps, "return", None))];
        let closes = self.r#if(is_left.into(), closes, Vec::new());
        let (block, finalizer) = (self.block(statements), Some(self.block(vec![closes])));
        let span = self.tokens.span_on_new_line();
        self.push(TryStmt { span, block, handler, finalizer });
    }
}
