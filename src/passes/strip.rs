//! Removing TypeScript's types from code that is about to run.
//!
//! Like Node's own stripping it needs `import type` for types. Unlike that, it translates enums and
//! parameter properties. Namespaces with values are refused.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::diagnostic::Problem;
use crate::syntax::{Syntax, literal};
use crate::tree::{Output, build, token_index};

#[derive(Default)]
struct Strip {
    refused: Option<Span>,
}

pub fn strip_types(
    items: &mut Vec<ModuleItem>,
    output: &Output,
    syntax: &Syntax,
) -> Result<(), Problem> {
    let mut strip = Strip::default();
    items.visit_mut_with(&mut strip);
    strip.refused.map_or(Ok(()), |span| {
        let token = syntax[output.tokens[token_index(span.lo)]];
        Err(Problem::new(token.site(), "this needs the TypeScript compiler, since it is more than a type; use a module instead"))
    })
}

fn is_only_type(declaration: &Decl) -> bool {
    match declaration {
        Decl::TsInterface(_) | Decl::TsTypeAlias(_) => true,
        Decl::Class(class) => class.declare,
        Decl::Fn(function) => function.function.body.is_none(),
        Decl::Var(variables) => variables.declare,
        Decl::TsEnum(declaration) => declaration.declare,
        Decl::TsModule(namespace) => {
            namespace.declare || namespace.body.as_ref().is_none_or(holds_only_types)
        }
        Decl::Using(_) => false,
    }
}

fn holds_only_types(body: &TsNamespaceBody) -> bool {
    match body {
        TsNamespaceBody::TsModuleBlock(block) => block.body.iter().all(is_erased),
        TsNamespaceBody::TsNamespaceDecl(inner) => holds_only_types(&inner.body),
    }
}

fn is_erased(item: &ModuleItem) -> bool {
    match item {
        ModuleItem::Stmt(statement) => statement.as_decl().is_some_and(is_only_type),
        ModuleItem::ModuleDecl(declaration) => match declaration {
            ModuleDecl::Import(ImportDecl { type_only, .. })
            | ModuleDecl::ExportNamed(NamedExport { type_only, .. })
            | ModuleDecl::ExportAll(ExportAll { type_only, .. }) => *type_only,
            ModuleDecl::ExportDecl(export) => is_only_type(&export.decl),
            ModuleDecl::ExportDefaultDecl(export) => {
                export.decl.is_ts_interface_decl()
                    || export
                        .decl
                        .as_fn_expr()
                        .is_some_and(|overload| overload.function.body.is_none())
            }
            ModuleDecl::TsImportEquals(import) => import.is_type_only,
            other => other.is_ts_namespace_export(),
        },
    }
}

/// `var E = ((E) => { const A = E["A"] = 0; if (typeof A !== "string") E[A] = "A"; return E; })(E
/// ?? {})`
fn translate_enum(declaration: TsEnumDecl) -> Decl {
    let object = || Box::<Expr>::from(declaration.id.clone());
    let binary = |op, left, right| Box::<Expr>::from(BinExpr { span: DUMMY_SP, op, left, right });
    let (mut stmts, mut next) = (Vec::new(), build::number(0));
    for member in &declaration.members {
        let name = match &member.id {
            TsEnumMemberId::Ident(name) => name.sym.to_string(),
            TsEnumMemberId::Str(name) => {
                literal::string_value(name.raw.as_deref().unwrap_or_default())
            }
        };
        let slot = || build::index(object(), build::string(&name).into());
        let assignment = build::assign(slot(), member.init.clone().unwrap_or(next));
        let variable = member.id.as_ident().filter(|local| {
            Ident::verify_symbol(&local.sym).is_ok() && local.sym != declaration.id.sym
        });
        stmts.push(match variable {
            Some(local) => build::constants(member.span, vec![(local.clone().into(), assignment)]),
            None => build::statement(assignment),
        });
        let test = binary(
            BinaryOp::NotEqEq,
            UnaryExpr { span: DUMMY_SP, op: UnaryOp::TypeOf, arg: slot() }.into(),
            build::string("string").into(),
        );
        let cons = Box::new(build::statement(build::assign(
            build::index(object(), slot()),
            build::string(&name).into(),
        )));
        stmts.push(IfStmt { span: DUMMY_SP, test, cons, alt: None }.into());
        next = binary(BinaryOp::Add, slot(), build::number(1));
    }
    stmts.push(ReturnStmt { span: DUMMY_SP, arg: Some(object()) }.into());
    let fill = ArrowExpr {
        params: vec![declaration.id.clone().into()],
        body: Box::new(FunctionBody { span: DUMMY_SP, stmts }.into()),
        ..ArrowExpr::default()
    };
    let value = build::call(
        DUMMY_SP,
        ParenExpr { span: DUMMY_SP, expr: fill.into() }.into(),
        [binary(BinaryOp::NullishCoalescing, object(), ObjectLit::default().into())],
    );
    build::variables(declaration.span, VarDeclKind::Var, vec![(declaration.id.into(), value)])
}

/// What an assertion or instantiation is about.
fn untyped(expression: &mut Expr) -> Option<Box<Expr>> {
    match expression {
        Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
        | Expr::TsInstantiation(TsInstantiation { expr, .. }) => Some(std::mem::take(expr)),
        // Without its type in front, an object might start a statement.
        Expr::TsTypeAssertion(assertion) => Some(
            ParenExpr { span: assertion.span, expr: std::mem::take(&mut assertion.expr) }.into(),
        ),
        _ => None,
    }
}

impl VisitMut for Strip {
    fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
        items.retain(|item| !is_erased(item));
        items.visit_mut_children_with(self);
    }

    fn visit_mut_module_decl(&mut self, declaration: &mut ModuleDecl) {
        match declaration {
            ModuleDecl::Import(import) => {
                import.specifiers.retain(|specifier| !specifier.is_type_only())
            }
            ModuleDecl::ExportNamed(export) => export
                .specifiers
                .retain(|specifier| !specifier.as_named().is_some_and(|named| named.is_type_only)),
            ModuleDecl::TsImportEquals(import) => self.refused = Some(import.span),
            ModuleDecl::TsExportAssignment(export) => self.refused = Some(export.span),
            _ => declaration.visit_mut_children_with(self),
        }
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.retain(|statement| !statement.as_decl().is_some_and(is_only_type));
        statements.visit_mut_children_with(self);
    }

    fn visit_mut_decl(&mut self, declaration: &mut Decl) {
        match declaration {
            Decl::TsEnum(written) => *declaration = translate_enum((**written).clone()),
            Decl::TsModule(namespace) => self.refused = Some(namespace.span),
            _ => {}
        }
        declaration.visit_mut_children_with(self);
    }

    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        while let Some(inner) = untyped(expression) {
            *expression = *inner;
        }
        expression.visit_mut_children_with(self);
    }

    fn visit_mut_simple_assign_target(&mut self, target: &mut SimpleAssignTarget) {
        let invalid = || SimpleAssignTarget::Invalid(Invalid { span: DUMMY_SP });
        let mut expression = Box::<Expr>::from(std::mem::replace(target, invalid()));
        expression.visit_mut_with(self);
        *target = SimpleAssignTarget::try_from(expression).unwrap_or_else(|_| invalid());
    }

    fn visit_mut_class(&mut self, class: &mut Class) {
        class.body.retain(|member| match member {
            ClassMember::Constructor(constructor) => constructor.body.is_some(),
            ClassMember::Method(ClassMethod { function, .. })
            | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => function.body.is_some(),
            ClassMember::ClassProp(field) => !field.declare && !field.is_abstract,
            ClassMember::AutoAccessor(accessor) => !accessor.is_abstract,
            other => !other.is_ts_index_signature(),
        });
        build::spell_out_properties(class, |_| true);
        (class.is_abstract, class.implements) = (false, Vec::new());
        for member in &mut class.body {
            match member {
                ClassMember::Method(ClassMethod { is_optional, is_override, .. })
                | ClassMember::PrivateMethod(PrivateMethod { is_optional, is_override, .. }) => {
                    (*is_optional, *is_override) = (false, false);
                }
                ClassMember::ClassProp(ClassProp {
                    is_optional, is_override, readonly, ..
                })
                | ClassMember::PrivateProp(PrivateProp {
                    is_optional,
                    is_override,
                    readonly,
                    ..
                }) => {
                    (*is_optional, *is_override, *readonly) = (false, false, false);
                }
                ClassMember::AutoAccessor(accessor) => accessor.is_override = false,
                _ => {}
            }
        }
        class.visit_mut_children_with(self);
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        function.this_param = None;
        function.visit_mut_children_with(self);
    }

    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        declarator.definite = false;
        declarator.visit_mut_children_with(self);
    }

    fn visit_mut_pat(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(BindingIdent { id: Ident { optional, .. }, .. })
            | Pat::Array(ArrayPat { optional, .. })
            | Pat::Object(ObjectPat { optional, .. }) => *optional = false,
            _ => {}
        }
        pattern.visit_mut_children_with(self);
    }

    fn visit_mut_opt_accessibility(&mut self, accessibility: &mut Option<Accessibility>) {
        *accessibility = None;
    }

    fn visit_mut_opt_ts_type_ann(&mut self, annotation: &mut Option<Box<TsTypeAnn>>) {
        *annotation = None;
    }

    fn visit_mut_opt_ts_type_param_decl(&mut self, parameters: &mut Option<Box<TsTypeParamDecl>>) {
        *parameters = None;
    }

    fn visit_mut_opt_ts_type_param_instantiation(
        &mut self,
        arguments: &mut Option<Box<TsTypeParamInstantiation>>,
    ) {
        *arguments = None;
    }
}
