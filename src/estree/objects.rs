//! Object literals, and the properties that patterns share with them.

use swc_common::Span;
use swc_ecma_ast::*;

use super::places::Extent;
use super::writer::{Estree, Node, Writer, choices, estree};

choices! {
    PropOrSpread { Spread, Prop }
    PropName { Ident, Str, Num, Computed, BigInt }
}

estree! {
    ObjectLit => |object, writer| {
        writer.node("ObjectExpression").field("properties", &object.props).end(object.span)
    };
    SpreadElement => |spread, writer| writer.spread(spread.dot3_token, &spread.expr);
    Prop => |property, writer| match property {
        Prop::Shorthand(name) => writer.shorthand(name, None),
        Prop::Assign(AssignProp { key, value, .. }) => writer.shorthand(key, Some(value)),
        Prop::KeyValue(KeyValueProp { key, value }) => {
            writer.property(key, value, PropertyForm::Plain { computed: key.is_computed() })
        }
        Prop::Getter(GetterProp { span, key, function }) => {
            writer.function_property(MethodKind::Getter, key, function, *span)
        }
        Prop::Setter(SetterProp { span, key, function }) => {
            writer.function_property(MethodKind::Setter, key, function, *span)
        }
        Prop::Method(MethodProp { key, function }) => {
            writer.function_property(MethodKind::Method, key, function, function.span)
        }
    };
}

#[derive(Clone, Copy, PartialEq)]
pub enum PropertyForm {
    Plain { computed: bool },
    Method { computed: bool },
    Shorthand,
}

/// The `a = 1` of `{ a = 1 }`.
struct Defaulted<'a, Name>(&'a Name, &'a Expr);

impl<Name: Estree> Estree for Defaulted<'_, Name> {
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.with_default(self.0, self.1, &[], Extent::NOWHERE)
    }
}

impl Writer<'_> {
    pub fn property(
        &mut self,
        key: &impl Estree,
        value: &impl Estree,
        form: PropertyForm,
    ) -> Extent {
        let mut node = self.node("Property");
        node.field("kind", "init");
        let extent = node.child("key", key).through(node.child("value", value));
        node.end_property(form, extent)
    }

    pub fn shorthand(&mut self, name: &impl Estree, default: Option<&Expr>) -> Extent {
        match default {
            Some(default) => {
                self.property(name, &Defaulted(name, default), PropertyForm::Shorthand)
            }
            None => self.property(name, name, PropertyForm::Shorthand),
        }
    }

    fn function_property(
        &mut self,
        kind: MethodKind,
        key: &PropName,
        function: &Function,
        span: Span,
    ) -> Extent {
        let computed = key.is_computed();
        let (kind, form) = match kind {
            MethodKind::Method => ("init", PropertyForm::Method { computed }),
            MethodKind::Getter => ("get", PropertyForm::Plain { computed }),
            MethodKind::Setter => ("set", PropertyForm::Plain { computed }),
        };
        let mut node = self.node("Property");
        let key = node.field("kind", kind).child("key", key);
        let value = Extent::from(span).after(key.last, 1);
        node.field_with("value", |writer| writer.method_value(function, value));
        node.end_property(form, span.into())
    }
}

impl Node<'_, '_> {
    fn end_property(&mut self, form: PropertyForm, extent: Extent) -> Extent {
        let computed = matches!(
            form,
            PropertyForm::Plain { computed: true } | PropertyForm::Method { computed: true }
        );
        self.field("method", &matches!(form, PropertyForm::Method { .. }))
            .field("shorthand", &(form == PropertyForm::Shorthand))
            .field("computed", &computed)
            .ts_field("optional", &false)
            .end(extent)
    }
}
