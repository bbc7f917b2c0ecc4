//! Functions and their parameters.

use swc_ecma_ast::*;

use super::places::Extent;
use super::writer::{Estree, NULL, Writer, choices, estree};
use crate::tree::build;

choices! {
    ArrowFunctionBody { FunctionBody, Expr }
    ParamOrTsParamProp { TsParamProp, Param }
}

estree! {
    FnDecl => |FnDecl { ident, declare, function }, writer| {
        writer.function_declaration(Some(ident), function, *declare)
    };
    FnExpr => |FnExpr { ident, function }, writer| {
        let extent = function.span.into();
        writer.function("FunctionExpression", ident.as_ref(), function, false, extent)
    };
    ArrowExpr => |arrow, writer| {
        if build::is_do_expression(arrow) {
            return writer.node("DoExpression").field("body", &arrow.body).end(arrow.span);
        }
        writer.node("ArrowFunctionExpression")
            .field("id", &NULL)
            .field("generator", &false)
            .field("async", &arrow.is_async)
            .field("params", &arrow.params)
            .field("body", &arrow.body)
            .field("expression", &matches!(*arrow.body, ArrowFunctionBody::Expr(_)))
            .ts_field("typeParameters", &arrow.type_params)
            .ts_field("returnType", &arrow.return_type)
            .end(arrow.span)
    };
    FunctionBody => |body, writer| {
        writer.node("BlockStatement")
            .field_with("body", |writer| writer.with_directives(&body.stmts, |item| Some(item)))
            .end(body.span)
    };
    Param => |param, writer| writer.pattern(&param.pat, &param.decorators);
    TsParamProp => |property, writer| {
        writer.node("TSParameterProperty")
            .field("accessibility", &property.accessibility)
            .field("decorators", &property.decorators)
            .field("override", &property.is_override)
            .field("parameter", &property.param)
            .field("readonly", &property.readonly)
            .field("static", &false)
            .end(property.span)
    };
    TsThisParam => |this, writer| writer.this_parameter(this);
}

fn method_kind(body: &Option<FunctionBody>) -> &'static str {
    if body.is_some() { "FunctionExpression" } else { "TSEmptyBodyFunctionExpression" }
}

impl Writer<'_> {
    pub fn function_declaration(
        &mut self,
        name: Option<&Ident>,
        function: &Function,
        declare: bool,
    ) -> Extent {
        let kind =
            if function.body.is_some() { "FunctionDeclaration" } else { "TSDeclareFunction" };
        self.function(kind, name, function, declare, function.span.into())
    }

    pub fn method_value(&mut self, function: &Function, extent: Extent) -> Extent {
        self.function(method_kind(&function.body), None, function, false, extent)
    }

    pub fn constructor_value(&mut self, constructor: &Constructor, extent: Extent) -> Extent {
        self.node(method_kind(&constructor.body))
            .field("id", &NULL)
            .field("generator", &false)
            .field("async", &false)
            .field("params", &constructor.params)
            .field("body", &constructor.body)
            .field("expression", &false)
            .ts_field("declare", &false)
            .ts_field("typeParameters", &NULL)
            .ts_field("returnType", &NULL)
            .end(extent)
    }

    fn function(
        &mut self,
        kind: &'static str,
        name: Option<&Ident>,
        function: &Function,
        declare: bool,
        extent: Extent,
    ) -> Extent {
        let this = function.this_param.iter().map(|this| this as &dyn Estree);
        let params = this.chain(function.params.iter().map(|param| param as &dyn Estree));
        self.node(kind)
            .field("id", &name)
            .field("generator", &function.is_generator)
            .field("async", &function.is_async)
            .field_with("params", |writer| writer.list(params, |writer, param| param.write(writer)))
            .field("body", &function.body)
            .field("expression", &false)
            .ts_field("declare", &declare)
            .ts_field("typeParameters", &function.type_params)
            .ts_field("returnType", &function.return_type)
            .end(extent)
    }
}
