//! Classes and their members.

use swc_common::Span;
use swc_ecma_ast::*;

use super::places::Extent;
use super::writer::{Estree, Node, Writer, choices, estree};

choices! {
    ClassMember {
        Constructor, Method, PrivateMethod, ClassProp, PrivateProp, TsIndexSignature, Empty,
        StaticBlock, AutoAccessor,
    }
    Key { Private, Public }
}

/// What every member starts with.
struct MemberHead<'a> {
    decorators: &'a [Decorator],
    key: &'a dyn Estree,
    computed: bool,
    is_static: bool,
    is_override: bool,
    is_optional: bool,
    accessibility: Option<Accessibility>,
}

/// What follows the head of a field.
struct Field<'a> {
    value: &'a Option<Box<Expr>>,
    annotation: &'a Option<Box<TsTypeAnn>>,
    declare: bool,
    definite: bool,
    readonly: bool,
}

estree! {
    ClassDecl => |ClassDecl { ident, declare, class }, writer| {
        writer.class("ClassDeclaration", Some(ident), class, *declare)
    };
    ClassExpr => |ClassExpr { ident, class }, writer| {
        writer.class("ClassExpression", ident.as_ref(), class, false)
    };
    Decorator => |decorator, writer| {
        writer.node("Decorator").field("expression", &decorator.expr).end(decorator.span)
    };
    Accessibility => |accessibility, writer| match accessibility {
        Accessibility::Public => "public".write(writer),
        Accessibility::Protected => "protected".write(writer),
        Accessibility::Private => "private".write(writer),
    };

    Constructor => |constructor, writer| {
        let mut node = writer.node("MethodDefinition");
        let head = MemberHead {
            decorators: &[],
            key: &constructor.key,
            computed: constructor.key.is_computed(),
            is_static: false,
            is_override: false,
            is_optional: constructor.is_optional,
            accessibility: constructor.accessibility,
        };
        let value = node.head(head, constructor.span);
        node.field_with("value", |writer| writer.constructor_value(constructor, value))
            .field("kind", "constructor")
            .end(constructor.span)
    };
    ClassMethod => |method, writer| {
        let head = MemberHead {
            decorators: &method.function.decorators,
            key: &method.key,
            computed: method.key.is_computed(),
            is_static: method.is_static,
            is_override: method.is_override,
            is_optional: method.is_optional,
            accessibility: method.accessibility,
        };
        writer.method(head, method.is_abstract, method.kind, &method.function, method.span)
    };
    PrivateMethod => |method, writer| {
        let head = MemberHead {
            decorators: &method.function.decorators,
            key: &method.key,
            computed: false,
            is_static: method.is_static,
            is_override: method.is_override,
            is_optional: method.is_optional,
            accessibility: method.accessibility,
        };
        writer.method(head, method.is_abstract, method.kind, &method.function, method.span)
    };
    ClassProp => |property, writer| {
        let &ClassProp { declare, definite, readonly, is_abstract, .. } = property;
        let head = MemberHead {
            decorators: &property.decorators,
            key: &property.key,
            computed: property.key.is_computed(),
            is_static: property.is_static,
            is_override: property.is_override,
            is_optional: property.is_optional,
            accessibility: property.accessibility,
        };
        let (value, annotation) = (&property.value, &property.type_ann);
        let field = Field { value, annotation, declare, definite, readonly };
        let kind = if is_abstract { "TSAbstractPropertyDefinition" } else { "PropertyDefinition" };
        writer.class_field(kind, head, field, property.span)
    };
    PrivateProp => |property, writer| {
        let &PrivateProp { definite, readonly, .. } = property;
        let head = MemberHead {
            decorators: &property.decorators,
            key: &property.key,
            computed: false,
            is_static: property.is_static,
            is_override: property.is_override,
            is_optional: property.is_optional,
            accessibility: property.accessibility,
        };
        let (value, annotation) = (&property.value, &property.type_ann);
        let field = Field { value, annotation, declare: false, definite, readonly };
        writer.class_field("PropertyDefinition", head, field, property.span)
    };
    AutoAccessor => |accessor, writer| {
        let &AutoAccessor { definite, is_abstract, .. } = accessor;
        let head = MemberHead {
            decorators: &accessor.decorators,
            key: &accessor.key,
            computed: matches!(accessor.key, Key::Public(PropName::Computed(_))),
            is_static: accessor.is_static,
            is_override: accessor.is_override,
            is_optional: false,
            accessibility: accessor.accessibility,
        };
        let (value, annotation) = (&accessor.value, &accessor.type_ann);
        let field = Field { value, annotation, declare: false, definite, readonly: false };
        let kind = if is_abstract { "TSAbstractAccessorProperty" } else { "AccessorProperty" };
        writer.class_field(kind, head, field, accessor.span)
    };
    StaticBlock => |block, writer| match writer.failure(block.span) {
        Some(message) => writer.node("ErrorMember").field("message", message).end(block.span),
        None => writer.node("StaticBlock").field("body", &block.body.stmts).end(block.span),
    };
}

struct Implements<'a>(&'a [TsExprWithTypeArgs]);

impl Estree for Implements<'_> {
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.list(self.0, |writer, heritage| writer.heritage("TSClassImplements", heritage))
    }

    fn is_blank(&self) -> bool {
        self.0.is_empty()
    }
}

impl Writer<'_> {
    pub fn class(
        &mut self,
        kind: &'static str,
        name: Option<&Ident>,
        class: &Class,
        declare: bool,
    ) -> Extent {
        let whole = Extent::from(class.span);
        let mut node = self.node(kind);
        let decorators = node.child("decorators", &class.decorators);
        let head = (node.child("id", &name))
            .union(node.ts_child("typeParameters", &class.type_params))
            .union(node.child("superClass", &class.super_class))
            .union(node.ts_child("superTypeArguments", &class.super_type_params))
            .union(node.ts_child("implements", &Implements(&class.implements)));
        let keywords = 1 + u32::from(class.is_abstract);
        let body = if head.is_somewhere() {
            whole.after(head.last, 1)
        } else if decorators.last >= whole.first {
            whole.after(decorators.last, 1 + keywords)
        } else {
            whole.after(whole.first, keywords)
        };
        node.field_with("body", |writer| writer.class_body(&class.body, body))
            .ts_field("abstract", &class.is_abstract)
            .ts_field("declare", &declare)
            .end(whole)
    }

    fn class_body(&mut self, members: &[ClassMember], extent: Extent) -> Extent {
        let members = members.iter().filter(|member| !matches!(member, ClassMember::Empty(_)));
        self.node("ClassBody")
            .field_with("body", |writer| writer.list(members, |writer, item| item.write(writer)))
            .end(extent)
    }

    fn method(
        &mut self,
        head: MemberHead,
        is_abstract: bool,
        kind: MethodKind,
        function: &Function,
        span: Span,
    ) -> Extent {
        let kind = match kind {
            MethodKind::Method => "method",
            MethodKind::Getter => "get",
            MethodKind::Setter => "set",
        };
        let mut node =
            self.node(if is_abstract { "TSAbstractMethodDefinition" } else { "MethodDefinition" });
        let value = node.head(head, span);
        node.field_with("value", |writer| writer.method_value(function, value))
            .field("kind", kind)
            .end(span)
    }

    fn class_field(
        &mut self,
        kind: &'static str,
        head: MemberHead,
        field: Field,
        span: Span,
    ) -> Extent {
        let mut node = self.node(kind);
        node.head(head, span);
        node.field("value", field.value)
            .ts_field("typeAnnotation", field.annotation)
            .ts_field("declare", &field.declare)
            .ts_field("definite", &field.definite)
            .ts_field("readonly", &field.readonly)
            .end(span)
    }
}

impl Node<'_, '_> {
    /// Gives the rest of the member.
    fn head(&mut self, head: MemberHead, member: Span) -> Extent {
        let key = self.field("decorators", head.decorators).child("key", head.key);
        self.field("computed", &head.computed)
            .field("static", &head.is_static)
            .ts_field("override", &head.is_override)
            .ts_field("optional", &head.is_optional)
            .ts_field("accessibility", &head.accessibility);
        Extent::from(member).after(key.last, 1 + u32::from(head.is_optional))
    }
}
