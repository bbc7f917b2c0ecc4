//! TypeScript's aliases, interfaces, enums and namespaces.

use swc_common::Span;
use swc_ecma_ast::*;

use super::places::Extent;
use super::writer::{Estree, NO_NODES, NULL, Node, Writer, choices, estree};

choices! {
    TsTypeElement {
        TsCallSignatureDecl, TsConstructSignatureDecl, TsPropertySignature, TsGetterSignature,
        TsSetterSignature, TsMethodSignature, TsIndexSignature,
    }
    TsEnumMemberId { Ident, Str }
    TsModuleName { Ident, Str }
}

estree! {
    TsTypeAliasDecl => |alias, writer| {
        writer.node("TSTypeAliasDeclaration")
            .field("id", &alias.id)
            .field("typeParameters", &alias.type_params)
            .field("typeAnnotation", &alias.type_ann)
            .field("declare", &alias.declare)
            .end(alias.span)
    };
    TsInterfaceDecl => |interface, writer| {
        writer.node("TSInterfaceDeclaration")
            .field("id", &interface.id)
            .field("typeParameters", &interface.type_params)
            .field("extends", &interface.extends)
            .field("body", &interface.body)
            .field("declare", &interface.declare)
            .end(interface.span)
    };
    TsExprWithTypeArgs => |heritage, writer| writer.heritage("TSInterfaceHeritage", heritage);
    TsInterfaceBody => |TsInterfaceBody { span, body }, writer| {
        writer.node("TSInterfaceBody").field("body", body).end(*span)
    };

    TsPropertySignature => |property, writer| {
        writer.node("TSPropertySignature")
            .field("computed", &property.computed)
            .field("optional", &property.optional)
            .field("readonly", &property.readonly)
            .field("key", &property.key)
            .field("typeAnnotation", &property.type_ann)
            .field("accessibility", &NULL)
            .field("static", &false)
            .end(property.span)
    };
    TsMethodSignature => |method, writer| {
        writer.method_signature("method", &method.key, method.computed, method.optional)
            .signature(&method.type_params, &method.params, &method.type_ann)
            .end_method_signature(method.span)
    };
    TsGetterSignature => |getter, writer| {
        writer.method_signature("get", &getter.key, getter.computed, false)
            .signature(&NULL, &NO_NODES, &getter.type_ann)
            .end_method_signature(getter.span)
    };
    TsSetterSignature => |setter, writer| {
        writer.method_signature("set", &setter.key, setter.computed, false)
            .signature(&NULL, std::slice::from_ref(&setter.param), &NULL)
            .end_method_signature(setter.span)
    };
    TsCallSignatureDecl => |call, writer| {
        writer.node("TSCallSignatureDeclaration")
            .signature(&call.type_params, &call.params, &call.type_ann)
            .end(call.span)
    };
    TsConstructSignatureDecl => |new, writer| {
        writer.node("TSConstructSignatureDeclaration")
            .signature(&new.type_params, &new.params, &new.type_ann)
            .end(new.span)
    };
    TsIndexSignature => |index, writer| {
        writer.node("TSIndexSignature")
            .field("parameters", &index.params)
            .field("typeAnnotation", &index.type_ann)
            .field("readonly", &index.readonly)
            .field("static", &index.is_static)
            .field("accessibility", &NULL)
            .end(index.span)
    };

    TsEnumDecl => |TsEnumDecl { span, declare, is_const, id, members }, writer| {
        let mut node = writer.node("TSEnumDeclaration");
        let body = Extent::from(*span).after(node.child("id", id).last, 1);
        node.field_with("body", |writer| {
            writer.node("TSEnumBody").field("members", members).end(body)
        });
        node.field("const", is_const).field("declare", declare).end(*span)
    };
    TsEnumMember => |TsEnumMember { span, id, init }, writer| {
        writer.node("TSEnumMember")
            .field("id", id)
            .field("initializer", init)
            .field("computed", &false)
            .end(*span)
    };

    // SWC nests `namespace a.b.c`, where ESTree qualifies its name.
    TsModuleDecl => |namespace, writer| {
        let (mut inner_names, mut body) = (Vec::new(), namespace.body.as_ref());
        while let Some(TsNamespaceBody::TsNamespaceDecl(inner)) = body {
            inner_names.push(&inner.id);
            body = Some(&inner.body);
        }
        let kind = match namespace {
            TsModuleDecl { global: true, .. } => "global",
            TsModuleDecl { namespace: true, .. } => "namespace",
            _ => "module",
        };
        let mut node = writer.node("TSModuleDeclaration");
        node.field_with("id", |writer| writer.namespace_name(&namespace.id, &inner_names));
        if let Some(TsNamespaceBody::TsModuleBlock(block)) = body {
            node.field("body", block);
        }
        node.field("kind", kind)
            .field("declare", &namespace.declare)
            .field("global", &namespace.global)
            .end(namespace.span)
    };
    TsModuleBlock => |TsModuleBlock { span, body }, writer| {
        writer.node("TSModuleBlock")
            .field_with("body", |writer| writer.with_directives(body, ModuleItem::as_stmt))
            .end(*span)
    };
}

impl<'a> Writer<'a> {
    pub fn heritage(&mut self, kind: &'static str, heritage: &TsExprWithTypeArgs) -> Extent {
        self.node(kind)
            .field("expression", &heritage.expr)
            .field("typeArguments", &heritage.type_args)
            .end(heritage.span)
    }

    fn method_signature(
        &mut self,
        kind: &str,
        key: &Expr,
        computed: bool,
        optional: bool,
    ) -> Node<'_, 'a> {
        let mut node = self.node("TSMethodSignature");
        node.field("key", key)
            .field("computed", &computed)
            .field("optional", &optional)
            .field("kind", kind);
        node
    }

    fn namespace_name(&mut self, outermost: &TsModuleName, inner: &[&Ident]) -> Extent {
        let Some((last, before)) = inner.split_last() else { return outermost.write(self) };
        self.node("TSQualifiedName")
            .field_with("left", |writer| writer.namespace_name(outermost, before))
            .field("right", last)
            .end(Extent::NOWHERE)
    }
}

impl Node<'_, '_> {
    pub fn signature(
        &mut self,
        type_parameters: &impl Estree,
        params: &(impl Estree + ?Sized),
        return_type: &impl Estree,
    ) -> &mut Self {
        self.field("typeParameters", type_parameters)
            .field("params", params)
            .field("returnType", return_type)
    }

    fn end_method_signature(&mut self, span: Span) -> Extent {
        self.field("accessibility", &NULL)
            .field("readonly", &false)
            .field("static", &false)
            .end(span)
    }
}
