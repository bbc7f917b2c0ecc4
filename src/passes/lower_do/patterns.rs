//! Patterns that have a `do` in a default, a key or a target.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::declarations::Declarer;
use super::literals::KeptLiterals;
use super::make::{self, declarator};
use super::operands::of_key;
use super::properties::is_anonymous;
use super::value::Sink;
use crate::tree::{build, precedence};

/// How a pattern is taken apart.
#[derive(Clone, Copy)]
pub(super) struct Taker {
    pub declarer: Declarer,
    /// Whether a pattern without a `do` is too, so that no declaration of the user's can throw.
    pub goes_to_names: bool,
}

impl Lowering<'_> {
    /// Gives the value of the assignment.
    pub(super) fn assign_by_pattern(&mut self, pattern: Pat, mut value: Box<Expr>) -> Box<Expr> {
        self.lower(&mut value);
        let source = self.constant("source", value);
        self.destructure(Declarer::Assignment.into(), pattern, &source);
        source.into()
    }

    pub(super) fn destructure(&mut self, taker: Taker, mut pattern: Pat, source: &Ident) {
        if let Pat::Object(object) = &mut pattern {
            object.props.iter_mut().for_each(spell_out);
        }
        match pattern {
            Pat::Object(object) if !has_rest(&object) => self.one_by_one(taker, object, source),
            _ if self.saves() => self.step_by_step(taker, pattern, source),
            Pat::Object(object) => self.read_at_once(taker, object_of(object.props), source),
            Pat::Array(array) => {
                self.read_at_once(taker, ArrayPat { span: DUMMY_SP, ..array }.into(), source);
            }
            _ => {}
        }
    }

    fn one_by_one(&mut self, taker: Taker, mut object: ObjectPat, source: &Ident) {
        let first = object.props.first_mut().and_then(ObjectPatProp::as_mut_key_value);
        if first.is_none_or(|first| first.key.is_computed()) && self.saves() {
            // `null` is refused before any key is evaluated.
            let check = declarator(object_of(Vec::new()), Some(source.clone().into()));
            self.bind(Declarer::Variables(VarDeclKind::Const), check);
        }
        for mut property in object.props {
            if let ObjectPatProp::KeyValue(KeyValuePatProp { key, value }) = &mut property
                && self.saves()
                && self.has_do(value)
                && let Some(target) = member_in(value)
            {
                of_key(key).into_iter().for_each(|key| self.operand(key, true));
                self.fix_target(target);
            }
            self.read_at_once(taker, object_of(vec![property]), source);
        }
    }

    /// Reads each part into a constant, and then gives that to the part's own pattern.
    fn read_at_once(&mut self, taker: Taker, mut pattern: Pat, source: &Ident) {
        let mut parts: Vec<&mut Pat> = Vec::new();
        match &mut pattern {
            Pat::Array(array) => parts.extend(array.elems.iter_mut().flatten()),
            Pat::Object(object) => {
                let keys = object.props.iter_mut().filter_map(ObjectPatProp::as_mut_key_value);
                self.in_order(keys.filter_map(|each| of_key(&mut each.key)).collect());
                parts.extend(object.props.iter_mut().filter_map(|property| match property {
                    ObjectPatProp::KeyValue(each) => Some(&mut *each.value),
                    ObjectPatProp::Rest(rest) => Some(&mut *rest.arg),
                    ObjectPatProp::Assign(_) => None,
                }));
            }
            _ => {}
        }
        if !taker.goes_to_names && !parts.iter().any(|part| self.has_do(&**part)) {
            return self.bind(taker.declarer, declarator(pattern, Some(source.clone().into())));
        }
        let mut later = Vec::new();
        for part in parts {
            let part = match part {
                Pat::Rest(rest) => {
                    // Its tokens go with its name.
                    rest.span = DUMMY_SP;
                    &mut *rest.arg
                }
                other => other,
            };
            let name = self.fresh("part");
            later.push((std::mem::replace(part, name.clone().into()), name));
        }
        let whole = declarator(pattern, Some(source.clone().into()));
        self.bind(Declarer::Variables(VarDeclKind::Const), whole);
        later.into_iter().for_each(|(part, value)| self.give(taker, part, value));
    }

    /// Gives a part the value that has been read for it.
    pub(super) fn give(&mut self, taker: Taker, part: Pat, value: Ident) {
        match part {
            Pat::Assign(AssignPat { left, mut right, .. }) => {
                let is_constant = matches!(taker.declarer, Declarer::Variables(VarDeclKind::Const));
                if is_constant && self.consumer.has_types() && !self.has_do(&right) {
                    self.keep_literals(&mut right, KeptLiterals::Outer);
                }
                let value = self.or_default(value, right, left.as_ident().map(|name| &name.id));
                self.give(taker, *left, value);
            }
            Pat::Array(_) | Pat::Object(_) if taker.goes_to_names || self.has_do(&part) => {
                self.destructure(taker, part, &value);
            }
            _ => self.bind(taker.declarer, declarator(part, Some(value.into()))),
        }
    }

    fn is_undefined(&mut self, name: &Ident) -> Box<Expr> {
        self.binary(name.clone().into(), BinaryOp::EqEqEq, Expr::undefined(DUMMY_SP))
    }

    fn or_default(&mut self, given: Ident, mut default: Box<Expr>, name: Option<&Ident>) -> Ident {
        let name = name.filter(|_| is_anonymous(&mut default) && self.saves());
        let key = name.map(|name| PropName::from(build::name(&name.sym)));
        if !self.has_do(&default) {
            key.iter().for_each(|key| self.name_after(&mut default, key));
            let test = self.is_undefined(&given);
            let cons = make::operand(default, precedence::ASSIGNMENT);
            let choice = CondExpr { span: self.tokens.span(), test, cons, alt: given.into() };
            return self.constant("value", choice.into());
        }
        let value = self.declare(VarDeclKind::Let, "value", None, Some(given.into()));
        let otherwise = self.apart(|this| {
            if let Some(key) = &key {
                this.lower(&mut default);
                this.name_after(&mut default, key);
            }
            this.deliver(default, &Sink::Variable(value.clone()));
        });
        let test = self.is_undefined(&value);
        let statement = self.r#if(test, otherwise, Vec::new());
        self.push(statement);
        value
    }
}

impl From<Declarer> for Taker {
    fn from(declarer: Declarer) -> Taker {
        Taker { declarer, goes_to_names: false }
    }
}

fn has_rest(object: &ObjectPat) -> bool {
    object.props.iter().any(ObjectPatProp::is_rest)
}

/// A step reads the `value` that the iterator gives, which a hole must not.
pub(super) fn array_has_hole(array: &ArrayPat) -> bool {
    array.elems.iter().any(|item| item.as_ref().is_none_or(has_hole))
}

fn has_hole(pattern: &Pat) -> bool {
    match pattern {
        Pat::Array(array) => array_has_hole(array),
        Pat::Object(object) => {
            let mut properties = object.props.iter().filter_map(ObjectPatProp::as_key_value);
            properties.any(|each| has_hole(&each.value))
        }
        Pat::Assign(AssignPat { left: inner, .. }) | Pat::Rest(RestPat { arg: inner, .. }) => {
            has_hole(inner)
        }
        _ => false,
    }
}

/// The target of a part, if that is evaluated before the part is read.
pub(super) fn member_in(part: &mut Pat) -> Option<&mut Expr> {
    match part {
        Pat::Assign(assign) => member_in(&mut assign.left),
        Pat::Expr(target) => Some(target),
        _ => None,
    }
}

pub(super) fn object_of(props: Vec<ObjectPatProp>) -> Pat {
    ObjectPat { span: DUMMY_SP, props, optional: false, type_ann: None }.into()
}

/// `{ a = 1 }` becomes `{ a: a = 1 }`.
fn spell_out(property: &mut ObjectPatProp) {
    let ObjectPatProp::Assign(AssignPatProp { span, key, value }) = property else { return };
    let left = Box::new(Pat::from(key.clone()));
    let value = match value.take() {
        Some(right) => AssignPat { span: *span, left, right }.into(),
        None => left,
    };
    *property = KeyValuePatProp { key: build::name(&key.sym).into(), value }.into();
}
