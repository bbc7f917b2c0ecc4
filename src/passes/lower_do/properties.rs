//! What a key or a variable does to a value on the spot: an object that is a key becomes a string,
//! and a function without a name takes one.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::literals::Destination;
use super::make::{self, computed, copy, object_with};
use super::operands::{of_key, unwrapped};
use super::steady::Change;
use crate::tree::{build, precedence};

/// Whether it is a function or a class that takes its name from where it stands.
pub(super) fn is_anonymous(expression: &mut Expr) -> bool {
    match unwrapped(expression) {
        Expr::Arrow(arrow) => !build::is_do_expression(arrow),
        Expr::Fn(FnExpr { ident, .. }) | Expr::Class(ClassExpr { ident, .. }) => ident.is_none(),
        _ => false,
    }
}

fn is_primitive(key: &Expr) -> bool {
    match key.unwrap_parens() {
        Expr::Lit(literal) => !literal.is_regex(),
        Expr::Bin(binary) => !binary.op.may_short_circuit(),
        other => other.is_tpl() || other.is_unary() || other.is_update(),
    }
}

fn value_of(key: &PropName) -> Box<Expr> {
    match copy(key) {
        PropName::Ident(name) => build::string(&name.sym).into(),
        PropName::Str(text) => text.into(),
        PropName::Num(number) => number.into(),
        PropName::BigInt(number) => number.into(),
        PropName::Computed(key) => key.expr,
    }
}

impl Lowering<'_> {
    /// Keeps a function from taking the name of the variable that carries it.
    pub(super) fn keep_anonymous(&mut self, slot: &mut Box<Expr>) {
        if !self.saves() || !is_anonymous(slot) || self.has_do(slot) {
            return;
        }
        // TypeScript refuses a plain `0` before a comma.
        let nothing = match self.consumer.has_types() {
            true => Expr::undefined(DUMMY_SP),
            false => build::number(0),
        };
        self.replace(slot, |this, value| {
            let exprs = vec![nothing, make::operand(value, precedence::ASSIGNMENT)];
            let expr = SeqExpr { span: this.tokens.span(), exprs }.into();
            ParenExpr { span: this.tokens.span(), expr }.into()
        });
    }

    /// For a place that names what was written there, but not the value of a `do`.
    pub(super) fn lower_named(&mut self, slot: &mut Box<Expr>, destination: Destination) {
        let takes_name = is_anonymous(slot);
        self.lower_for(slot, destination);
        if !takes_name {
            self.keep_anonymous(slot);
        }
    }

    /// Has a function take its name from a key that can be evaluated twice.
    pub(super) fn name_after(&mut self, slot: &mut Box<Expr>, key: &PropName) {
        self.replace(slot, |this, value| {
            let own_key = ComputedPropName { span: this.tokens.span(), expr: value_of(key) };
            let mut holder = object_with(own_key.into(), value);
            holder.set_span(this.tokens.span());
            let mut named = build::index(holder, value_of(key));
            named.set_span(this.tokens.span());
            named
        });
    }

    pub(super) fn property(&mut self, property: &mut KeyValueProp, is_before_do: bool) {
        let KeyValueProp { key, value } = property;
        if let Some(key) = of_key(key) {
            self.operand(key, is_before_do || self.has_do(value));
        }
        self.lower_named(value, Destination::Operand);
        if is_before_do && self.saves() {
            if is_anonymous(value) && !self.is_inert(value) {
                self.name_after(value, key);
            }
            self.save(value);
        }
    }

    /// Only an object literal can tell whether a key comes to a string or a symbol.
    pub(super) fn save_key(&mut self, slot: &mut Box<Expr>) {
        if is_primitive(slot) {
            return self.save(slot);
        }
        // A name is read just once here, and a copy of a `unique symbol` would lose its type.
        let name = self.name_for(slot, Change::Assigned);
        let own_type = name.as_ident().filter(|_| self.consumer.has_types()).map(make::type_of);
        self.replace(slot, |this, key| {
            let holder = object_with(computed(key), build::number(0));
            let own_keys = build::member(this.global("Reflect"), "ownKeys");
            let keys = build::call(this.tokens.span(), own_keys, [holder]);
            let key = this.unchecked(build::index(keys, build::number(0)));
            this.declare(VarDeclKind::Const, "key", own_type.map(make::annotation), Some(key))
                .into()
        });
    }
}
