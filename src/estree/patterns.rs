//! Binding names and destructuring. ESTree has no node for a parameter, so a pattern also carries
//! the decorators of the parameter that it is.

use swc_ecma_ast::*;

use super::objects::PropertyForm;
use super::places::Extent;
use super::writer::{Estree, NO_NODES, NULL, Node, Writer, choices, estree};

type Annotation = Option<Box<TsTypeAnn>>;

choices! {
    ObjectPatProp { KeyValue, Assign, Rest }
    TsFnParam { Ident, Array, Rest, Object }
    TsParamPropParam { Ident, Assign }
}

estree! {
    Pat => |pattern, writer| writer.pattern(pattern, &[]);
    BindingIdent => |name, writer| writer.binding(&name.id, &name.type_ann, &[]);
    ArrayPat => |array, writer| writer.array_pattern(array, &[]);
    ObjectPat => |object, writer| writer.object_pattern(object, &[]);
    RestPat => |rest, writer| writer.rest(rest, &[]);
    AssignPat => |pattern, writer| {
        writer.with_default(&pattern.left, &pattern.right, &[], pattern.span.into())
    };
    KeyValuePatProp => |KeyValuePatProp { key, value }, writer| {
        writer.property(key, value, PropertyForm::Plain { computed: key.is_computed() })
    };
    AssignPatProp => |property, writer| writer.shorthand(&property.key, property.value.as_deref());
}

impl Writer<'_> {
    pub fn pattern(&mut self, pattern: &Pat, decorators: &[Decorator]) -> Extent {
        match pattern {
            Pat::Ident(name) => self.binding(&name.id, &name.type_ann, decorators),
            Pat::Array(array) => self.array_pattern(array, decorators),
            Pat::Object(object) => self.object_pattern(object, decorators),
            Pat::Rest(rest) => self.rest(rest, decorators),
            Pat::Assign(AssignPat { span, left, right }) => {
                self.with_default(left, right, decorators, (*span).into())
            }
            Pat::Expr(expression) => expression.write(self),
            Pat::Invalid(invalid) => invalid.write(self),
        }
    }

    pub fn binding(
        &mut self,
        name: &Ident,
        annotation: &Annotation,
        decorators: &[Decorator],
    ) -> Extent {
        let mut extent = Extent::from(name.span);
        if name.optional && extent.is_somewhere() && extent.first == extent.last {
            // The `?`
            extent.last += 1;
        }
        let mut node = self.node("Identifier");
        node.field("name", name.sym.as_str());
        node.end_pattern(extent, decorators, name.optional, annotation)
    }

    fn array_pattern(&mut self, array: &ArrayPat, decorators: &[Decorator]) -> Extent {
        let mut node = self.node("ArrayPattern");
        node.field("elements", &array.elems);
        node.end_pattern(array.span.into(), decorators, array.optional, &array.type_ann)
    }

    fn object_pattern(&mut self, object: &ObjectPat, decorators: &[Decorator]) -> Extent {
        let mut node = self.node("ObjectPattern");
        node.field("properties", &object.props);
        node.end_pattern(object.span.into(), decorators, object.optional, &object.type_ann)
    }

    fn rest(&mut self, rest: &RestPat, decorators: &[Decorator]) -> Extent {
        let mut node = self.node("RestElement");
        node.field("argument", &rest.arg).ts_field("value", &NULL);
        node.end_pattern(rest.span.into(), decorators, false, &rest.type_ann)
    }

    pub fn with_default(
        &mut self,
        left: &impl Estree,
        right: &Expr,
        decorators: &[Decorator],
        extent: Extent,
    ) -> Extent {
        let mut node = self.node("AssignmentPattern");
        node.field("left", left).field("right", right);
        node.end_pattern(extent, decorators, false, &None)
    }

    pub fn this_parameter(&mut self, this: &TsThisParam) -> Extent {
        self.node("Identifier")
            .field("name", "this")
            .ts_field("decorators", &NO_NODES)
            .ts_field("optional", &false)
            .ts_field("typeAnnotation", &this.type_ann)
            .end(this.span)
    }
}

impl Node<'_, '_> {
    /// A pattern's range takes in its type. As in oxc-parser, only then does it take in its
    /// decorators.
    fn end_pattern(
        &mut self,
        mut extent: Extent,
        decorators: &[Decorator],
        optional: bool,
        annotation: &Annotation,
    ) -> Extent {
        let decorators = self.ts_child("decorators", decorators);
        self.ts_field("optional", &optional);
        let type_extent = self.ts_child("typeAnnotation", annotation);
        if annotation.is_some() {
            extent = extent.through(type_extent);
        }
        if decorators.is_somewhere() && (optional || annotation.is_some()) {
            extent = decorators.through(extent);
        }
        self.end(extent)
    }
}
