//! TypeScript's types.

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;

use super::objects::PropertyForm;
use super::places::Extent;
use super::writer::{Estree, NO_NODES, Writer, choices, estree};

choices! {
    TsType {
        TsKeywordType, TsThisType, TsFnOrConstructorType, TsTypeRef, TsTypeQuery, TsTypeLit,
        TsArrayType, TsTupleType, TsOptionalType, TsRestType, TsUnionOrIntersectionType,
        TsConditionalType, TsInferType, TsParenthesizedType, TsTypeOperator, TsIndexedAccessType,
        TsMappedType, TsLitType, TsTypePredicate, TsImportType,
    }
    TsFnOrConstructorType { TsFnType, TsConstructorType }
    TsUnionOrIntersectionType { TsUnionType, TsIntersectionType }
    TsEntityName { TsQualifiedName, Ident }
    TsThisTypeOrIdent { TsThisType, Ident }
}

estree! {
    TsTypeAnn => |TsTypeAnn { span, type_ann }, writer| {
        writer.wrapped_type("TSTypeAnnotation", type_ann, *span)
    };
    TsTypeParamDecl => |TsTypeParamDecl { span, params }, writer| {
        writer.node("TSTypeParameterDeclaration").field("params", params).end(*span)
    };
    TsTypeParamInstantiation => |TsTypeParamInstantiation { span, params }, writer| {
        writer.node("TSTypeParameterInstantiation").field("params", params).end(*span)
    };
    TsTypeParam => |param, writer| {
        writer.node("TSTypeParameter")
            .field("name", &param.name)
            .field("constraint", &param.constraint)
            .field("default", &param.default)
            .field("in", &param.is_in)
            .field("out", &param.is_out)
            .field("const", &param.is_const)
            .end(param.span)
    };

    TsKeywordType => |keyword, writer| writer.node(keyword_type(keyword.kind)).end(keyword.span);
    TsThisType => |this, writer| writer.node("TSThisType").end(this.span);
    TsLitType => |TsLitType { span, lit }, writer| match lit {
        TsLit::Tpl(template) if !template.types.is_empty() => writer
            .node("TSTemplateLiteralType")
            .field("quasis", &template.quasis)
            .field("types", &template.types)
            .end(template.span),
        _ => writer.node("TSLiteralType").field("literal", lit).end(*span),
    };
    TsLit => |literal, writer| match literal {
        // SWC has negative literals, where ESTree has a minus and a literal.
        TsLit::Number(Number { span, raw: Some(raw), .. })
        | TsLit::BigInt(BigInt { span, raw: Some(raw), .. }) if raw.starts_with('-') => {
            let digits = Extent::token(Extent::from(*span).last);
            writer.node("UnaryExpression")
                .field("operator", "-")
                .field_with("argument", |writer| writer.numeric(&raw[1..], digits))
                .field("prefix", &true)
                .end(*span)
        }
        TsLit::Number(number) => number.write(writer),
        TsLit::BigInt(number) => number.write(writer),
        TsLit::Str(string) => string.write(writer),
        TsLit::Bool(boolean) => boolean.write(writer),
        TsLit::Tpl(template) => writer
            .node("TemplateLiteral")
            .field("quasis", &template.quasis)
            .field("expressions", &NO_NODES)
            .end(template.span),
    };
    TsTypeRef => |TsTypeRef { span, type_name, type_params }, writer| {
        writer.node("TSTypeReference")
            .field("typeName", type_name)
            .field("typeArguments", type_params)
            .end(*span)
    };
    TsQualifiedName => |TsQualifiedName { span, left, right }, writer| {
        writer.node("TSQualifiedName")
            .field_with("left", |writer| writer.this_or_name(left))
            .field("right", right)
            .end(*span)
    };
    TsTypeQuery => |TsTypeQuery { span, expr_name, type_args }, writer| {
        writer.node("TSTypeQuery")
            .field_with("exprName", |writer| match expr_name {
                TsTypeQueryExpr::TsEntityName(name) => writer.this_or_name(name),
                TsTypeQueryExpr::Import(import) => import.write(writer),
            })
            .field("typeArguments", type_args)
            .end(*span)
    };
    TsImportType => |import, writer| {
        writer.node("TSImportType")
            .field("source", &import.arg)
            .field("options", &import.attributes)
            .field("qualifier", &import.qualifier)
            .field("typeArguments", &import.type_args)
            .end(import.span)
    };
    // `{ with: { … } }`
    TsImportCallOptions => |TsImportCallOptions { span, with }, writer| {
        let key = WithKey(Extent::token(Extent::from(with.span).first.saturating_sub(2)));
        writer.node("ObjectExpression")
            .field_with("properties", |writer| {
                writer.list([with], |writer, value| {
                    writer.property(&key, value, PropertyForm::Plain { computed: false })
                })
            })
            .end(*span)
    };
    WithKey => |WithKey(word), writer| writer.identifier("with", *word);

    TsParenthesizedType => |paren, writer| {
        Extent::from(paren.span).or(paren.type_ann.write(writer))
    };
    TsArrayType => |TsArrayType { span, elem_type }, writer| {
        writer.node("TSArrayType").field("elementType", elem_type).end(*span)
    };
    TsIndexedAccessType => |access, writer| {
        writer.node("TSIndexedAccessType")
            .field("objectType", &access.obj_type)
            .field("indexType", &access.index_type)
            .end(access.span)
    };
    TsUnionType => |TsUnionType { span, types }, writer| {
        writer.node("TSUnionType").field("types", types).end(*span)
    };
    TsIntersectionType => |TsIntersectionType { span, types }, writer| {
        writer.node("TSIntersectionType").field("types", types).end(*span)
    };
    TsTypeOperator => |TsTypeOperator { span, op, type_ann }, writer| {
        writer.node("TSTypeOperator")
            .field("operator", op.as_str())
            .field("typeAnnotation", type_ann)
            .end(*span)
    };
    TsInferType => |TsInferType { span, type_param }, writer| {
        writer.node("TSInferType").field("typeParameter", type_param).end(*span)
    };
    TsConditionalType => |conditional, writer| {
        writer.node("TSConditionalType")
            .field("checkType", &conditional.check_type)
            .field("extendsType", &conditional.extends_type)
            .field("trueType", &conditional.true_type)
            .field("falseType", &conditional.false_type)
            .end(conditional.span)
    };
    TsFnType => |function, writer| {
        writer.node("TSFunctionType")
            .signature(&function.type_params, &function.params, &function.type_ann)
            .end(function.span)
    };
    TsConstructorType => |constructor, writer| {
        writer.node("TSConstructorType")
            .field("abstract", &constructor.is_abstract)
            .signature(&constructor.type_params, &constructor.params, &constructor.type_ann)
            .end(constructor.span)
    };
    TsTypePredicate => |predicate, writer| {
        // Unlike other annotations, this one does not take in what introduces it.
        let annotation = (predicate.type_ann.as_ref()).map(|it| BareAnnotation(&it.type_ann));
        writer.node("TSTypePredicate")
            .field("parameterName", &predicate.param_name)
            .field("asserts", &predicate.asserts)
            .field("typeAnnotation", &annotation)
            .end(predicate.span)
    };
    BareAnnotation<'_> => |BareAnnotation(inner), writer| {
        writer.node("TSTypeAnnotation").field("typeAnnotation", inner).end(Extent::NOWHERE)
    };
    TsTypeLit => |TsTypeLit { span, members }, writer| {
        writer.node("TSTypeLiteral").field("members", members).end(*span)
    };
    TsMappedType => |mapped, writer| {
        writer.node("TSMappedType")
            .field("key", &mapped.type_param.name)
            .field("constraint", &mapped.type_param.constraint)
            .field("nameType", &mapped.name_type)
            .field("typeAnnotation", &mapped.type_ann)
            .field("optional", mapped.optional.as_ref().map_or(&false as &dyn Estree, |sign| sign))
            .field("readonly", &mapped.readonly)
            .end(mapped.span)
    };
    TruePlusMinus => |sign, writer| match sign {
        TruePlusMinus::True => true.write(writer),
        TruePlusMinus::Plus => "+".write(writer),
        TruePlusMinus::Minus => "-".write(writer),
    };

    TsTupleType => |TsTupleType { span, elem_types }, writer| {
        writer.node("TSTupleType").field("elementTypes", elem_types).end(*span)
    };
    TsOptionalType => |TsOptionalType { span, type_ann }, writer| {
        writer.wrapped_type("TSOptionalType", type_ann, *span)
    };
    TsRestType => |TsRestType { span, type_ann }, writer| {
        writer.wrapped_type("TSRestType", type_ann, *span)
    };
    TsTupleElement => |TsTupleElement { span, label, ty }, writer| match label {
        Some(Pat::Rest(rest)) => writer.wrapped_type("TSRestType", &Named(&rest.arg, ty), *span),
        Some(label) => Named(label, ty).write(writer),
        None => ty.write(writer),
    };
    Named<'_> => |Named(label, element), writer| {
        let Some(name) = label.as_ident() else { return element.write(writer) };
        let word = Extent::token(Extent::from(name.span()).first);
        writer.node("TSNamedTupleMember")
            .field_with("label", |writer| writer.identifier(&name.sym, word))
            .field("elementType", element)
            .field("optional", &name.optional)
            .end(Extent::NOWHERE)
    };
}

struct WithKey(Extent);

struct BareAnnotation<'a>(&'a TsType);

/// An element of a tuple, with its label.
struct Named<'a>(&'a Pat, &'a TsType);

fn keyword_type(kind: TsKeywordTypeKind) -> &'static str {
    use TsKeywordTypeKind::*;
    match kind {
        TsAnyKeyword => "TSAnyKeyword",
        TsUnknownKeyword => "TSUnknownKeyword",
        TsNumberKeyword => "TSNumberKeyword",
        TsObjectKeyword => "TSObjectKeyword",
        TsBooleanKeyword => "TSBooleanKeyword",
        TsBigIntKeyword => "TSBigIntKeyword",
        TsStringKeyword => "TSStringKeyword",
        TsSymbolKeyword => "TSSymbolKeyword",
        TsVoidKeyword => "TSVoidKeyword",
        TsUndefinedKeyword => "TSUndefinedKeyword",
        TsNullKeyword => "TSNullKeyword",
        TsNeverKeyword => "TSNeverKeyword",
        TsIntrinsicKeyword => "TSIntrinsicKeyword",
    }
}

impl Writer<'_> {
    fn wrapped_type(&mut self, kind: &'static str, inner: &impl Estree, span: Span) -> Extent {
        self.node(kind).field("typeAnnotation", inner).end(span)
    }

    /// In `typeof this.x`, SWC's `this` is a name.
    fn this_or_name(&mut self, name: &TsEntityName) -> Extent {
        match name {
            TsEntityName::Ident(name) if name.sym == "this" => {
                ThisExpr { span: name.span }.write(self)
            }
            _ => name.write(self),
        }
    }
}
