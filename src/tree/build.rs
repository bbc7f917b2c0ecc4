//! Small trees that nobody wrote, and questions about trees that several stages ask.

use swc_atoms::Atom;
use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::*;

use crate::syntax::literal;

pub fn name(text: &str) -> Ident {
    Ident::new_no_ctxt(text.into(), DUMMY_SP)
}

pub fn string(text: &str) -> Str {
    Str { span: DUMMY_SP, value: Default::default(), raw: Some(literal::quote(text).into()) }
}

pub fn number(value: usize) -> Box<Expr> {
    Lit::Num(Number { span: DUMMY_SP, value: value as f64, raw: Some(value.to_string().into()) })
        .into()
}

pub fn array(elements: impl IntoIterator<Item = Box<Expr>>) -> Box<Expr> {
    ArrayLit {
        span: DUMMY_SP,
        elems: elements.into_iter().map(|element| Some(element.into())).collect(),
    }
    .into()
}

pub fn member(obj: Box<Expr>, property: &str) -> Box<Expr> {
    MemberExpr { span: DUMMY_SP, obj, prop: IdentName::from(name(property)).into() }.into()
}

pub fn index(obj: Box<Expr>, key: Box<Expr>) -> Box<Expr> {
    MemberExpr { span: DUMMY_SP, obj, prop: ComputedPropName { span: DUMMY_SP, expr: key }.into() }
        .into()
}

pub fn call(
    span: Span,
    callee: Box<Expr>,
    arguments: impl IntoIterator<Item = Box<Expr>>,
) -> Box<Expr> {
    CallExpr {
        span,
        callee: callee.into(),
        args: arguments.into_iter().map(Into::into).collect(),
        ..CallExpr::default()
    }
    .into()
}

/// `target` is a name or a member.
pub fn assign(target: Box<Expr>, right: Box<Expr>) -> Box<Expr> {
    AssignExpr {
        span: DUMMY_SP,
        op: AssignOp::Assign,
        left: AssignTarget::try_from(target).unwrap_or_default(),
        right,
    }
    .into()
}

pub fn statement(expr: Box<Expr>) -> Stmt {
    ExprStmt { span: DUMMY_SP, expr }.into()
}

pub fn variables(span: Span, kind: VarDeclKind, variables: Vec<(Pat, Box<Expr>)>) -> Decl {
    let decls = variables
        .into_iter()
        .map(|(name, value)| VarDeclarator {
            span: DUMMY_SP,
            name,
            init: Some(value),
            definite: false,
        })
        .collect();
    VarDecl { span, kind, decls, ..VarDecl::default() }.into()
}

pub fn constants(span: Span, constants: Vec<(Pat, Box<Expr>)>) -> Stmt {
    variables(span, VarDeclKind::Const, constants).into()
}

pub fn throw_syntax_error(span: Span, message: &str) -> Stmt {
    let error = NewExpr {
        callee: name("SyntaxError").into(),
        args: Some(vec![Expr::from(string(message)).into()]),
        ..NewExpr::default()
    };
    ThrowStmt { span, arg: error.into() }.into()
}

pub fn keyword_type(span: Span, kind: TsKeywordTypeKind) -> TsType {
    TsKeywordType { span, kind }.into()
}

pub fn type_parameter(span: Span, name: Ident, constraint: Option<Box<TsType>>) -> TsTypeParam {
    TsTypeParam {
        span,
        name,
        is_in: false,
        is_out: false,
        is_const: false,
        constraint,
        default: None,
    }
}

pub fn type_named(name: Ident) -> Box<TsType> {
    Box::new(TsTypeRef { span: name.span, type_name: name.into(), type_params: None }.into())
}

/// `taken` is an export or `*`, and its name here.
pub fn import(span: Span, specifier: &str, taken: Option<(String, Ident)>) -> ModuleItem {
    let specifiers = taken.map(|(export, local)| match &*export {
        "*" => ImportStarAsSpecifier { span: DUMMY_SP, local }.into(),
        "default" => ImportDefaultSpecifier { span: DUMMY_SP, local }.into(),
        _ => {
            let imported =
                Some(if is_word(&export) { name(&export).into() } else { string(&export).into() });
            ImportNamedSpecifier { span: DUMMY_SP, local, imported, is_type_only: false }.into()
        }
    });
    import_of(span, specifiers.into_iter().collect(), Box::new(string(specifier)))
}

/// The same for CommonJS.
pub fn require(specifier: &str, taken: Option<(String, Ident)>) -> Stmt {
    let module = call(DUMMY_SP, name("require").into(), [string(specifier).into()]);
    let Some((export, local)) = taken else { return statement(module) };
    let value = match &*export {
        "*" => module,
        "default" => default_export(module),
        word if is_word(word) => member(module, word),
        other => index(module, string(other).into()),
    };
    constants(DUMMY_SP, vec![(local.into(), value)])
}

/// That of an ES module, however `require` has come by it, and else all that a module exports:
/// `((m) => m && m.__esModule && "default" in m ? m.default : m)(module)`
fn default_export(module: Box<Expr>) -> Box<Expr> {
    let span = DUMMY_SP;
    let given = || Box::<Expr>::from(name("m"));
    let binary = |left, op, right| Box::<Expr>::from(BinExpr { span, op, left, right });
    let is_es_module = binary(given(), BinaryOp::LogicalAnd, member(given(), "__esModule"));
    let has_default = binary(string("default").into(), BinaryOp::In, given());
    let test = binary(is_es_module, BinaryOp::LogicalAnd, has_default);
    let choice = CondExpr { span, test, cons: member(given(), "default"), alt: given() };
    let body = Box::new(Box::<Expr>::from(choice).into());
    let choose = ArrowExpr { params: vec![name("m").into()], body, ..ArrowExpr::default() };
    call(span, ParenExpr { span, expr: choose.into() }.into(), [module])
}

fn is_word(text: &str) -> bool {
    text.starts_with(Ident::is_valid_start) && text.chars().all(Ident::is_valid_continue)
}

fn import_of(span: Span, specifiers: Vec<ImportSpecifier>, src: Box<Str>) -> ModuleItem {
    let phase = ImportPhase::Evaluation;
    ImportDecl { span, specifiers, src, type_only: false, with: None, phase }.into()
}

/// As it is written, if the item could be a directive.
pub fn directive(item: &ModuleItem) -> Option<&str> {
    item.as_stmt()?.as_expr()?.expr.as_lit()?.as_str()?.raw.as_deref()
}

/// How many directives and imports a program starts with.
pub fn end_of_imports(items: &[ModuleItem]) -> usize {
    let is_import = |item: &ModuleItem| item.as_module_decl().is_some_and(ModuleDecl::is_import);
    items.iter().take_while(|item| directive(item).is_some() || is_import(item)).count()
}

/// Each name is the exported one, the local one, and whether it is a type.
pub fn import_names(span: Span, names: Vec<(Atom, Atom, bool)>, src: Box<Str>) -> ModuleItem {
    let specifier = |(imported, local, is_type_only): (Atom, Atom, bool)| {
        ImportNamedSpecifier {
            span: DUMMY_SP,
            local: name(&local),
            imported: Some(name(&imported).into()),
            is_type_only,
        }
        .into()
    };
    import_of(span, names.into_iter().map(specifier).collect(), src)
}

/// Each name is the local one, the exported one, and whether it is a type.
pub fn export_names(
    names: impl Iterator<Item = (Atom, Atom, bool)>,
    src: Option<Box<Str>>,
) -> ModuleItem {
    let specifier = |(local, exported, is_type_only): (Atom, Atom, bool)| {
        ExportNamedSpecifier {
            span: DUMMY_SP,
            orig: name(&local).into(),
            exported: (local != exported).then(|| name(&exported).into()),
            is_type_only,
        }
        .into()
    };
    NamedExport {
        span: DUMMY_SP,
        specifiers: names.map(specifier).collect(),
        src,
        type_only: false,
        with: None,
    }
    .into()
}

/// SWC has no node for `do { }`. It goes as an arrow that is a generator, as no real one is.
pub fn do_expression(span: Span, block: BlockStmt) -> Box<Expr> {
    let body = Box::new(FunctionBody { span: block.span, stmts: block.stmts }.into());
    ArrowExpr { span, body, is_generator: true, ..ArrowExpr::default() }.into()
}

pub fn is_do_expression(arrow: &ArrowExpr) -> bool {
    arrow.is_generator
}

/// A tag that starts with a small letter is the platform's.
pub fn is_variable_tag(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_ascii_lowercase()) && !name.contains('-')
}

/// Where a pattern has its type, if it can have one.
pub fn annotation_of(pattern: &mut Pat) -> Option<&mut Option<Box<TsTypeAnn>>> {
    match pattern {
        Pat::Ident(BindingIdent { type_ann, .. })
        | Pat::Array(ArrayPat { type_ann, .. })
        | Pat::Object(ObjectPat { type_ann, .. })
        | Pat::Rest(RestPat { type_ann, .. }) => Some(type_ann),
        _ => None,
    }
}

pub fn bound_names(pattern: &Pat) -> Vec<Ident> {
    let mut names = Vec::new();
    in_pattern(pattern, &mut names);
    names
}

fn in_pattern(pattern: &Pat, names: &mut Vec<Ident>) {
    match pattern {
        Pat::Ident(name) => names.push(name.id.clone()),
        Pat::Array(array) => {
            array.elems.iter().flatten().for_each(|element| in_pattern(element, names))
        }
        Pat::Rest(RestPat { arg: inner, .. }) | Pat::Assign(AssignPat { left: inner, .. }) => {
            in_pattern(inner, names)
        }
        Pat::Object(object) => object.props.iter().for_each(|property| match property {
            ObjectPatProp::Assign(shorthand) => names.push(shorthand.key.id.clone()),
            ObjectPatProp::KeyValue(KeyValuePatProp { value: inner, .. })
            | ObjectPatProp::Rest(RestPat { arg: inner, .. }) => in_pattern(inner, names),
        }),
        Pat::Expr(_) | Pat::Invalid(_) => {}
    }
}

pub fn declared_names(declaration: &Decl) -> Vec<Ident> {
    let mut names = Vec::new();
    match declaration {
        Decl::Class(ClassDecl { ident, .. }) | Decl::Fn(FnDecl { ident, .. }) => {
            names.push(ident.clone())
        }
        Decl::Var(variables) => {
            variables.decls.iter().for_each(|declarator| in_pattern(&declarator.name, &mut names))
        }
        Decl::Using(using) => {
            using.decls.iter().for_each(|declarator| in_pattern(&declarator.name, &mut names))
        }
        Decl::TsInterface(interface) => names.push(interface.id.clone()),
        Decl::TsTypeAlias(alias) => names.push(alias.id.clone()),
        Decl::TsEnum(declaration) => names.push(declaration.id.clone()),
        Decl::TsModule(namespace) => {
            names.extend(namespace.id.as_ident().filter(|_| !namespace.global).cloned())
        }
    }
    names
}

/// Turns each parameter property that `wanted` picks into a field, a plain parameter and an
/// assignment.
pub fn spell_out_properties(class: &mut Class, wanted: impl Fn(&Ident) -> bool) {
    let mut fields = Vec::new();
    for constructor in class.body.iter_mut().filter_map(ClassMember::as_mut_constructor) {
        let mut assignments = Vec::new();
        for param in &mut constructor.params {
            let ParamOrTsParamProp::TsParamProp(property) = param else { continue };
            let (pat, name) = match &property.param {
                TsParamPropParam::Ident(name) => (Pat::Ident(name.clone()), Some(name)),
                TsParamPropParam::Assign(assign) => {
                    (Pat::Assign(assign.clone()), assign.left.as_ident())
                }
            };
            let Some(name) = name.filter(|name| wanted(name)) else { continue };
            assignments.push(statement(assign(
                member(ThisExpr { span: DUMMY_SP }.into(), &name.sym),
                Ident { optional: false, ..name.id.clone() }.into(),
            )));
            fields.push(ClassMember::ClassProp(ClassProp {
                key: PropName::Ident(name.sym.clone().into()),
                type_ann: name.type_ann.clone(),
                accessibility: property.accessibility,
                is_override: property.is_override,
                is_optional: name.optional,
                readonly: property.readonly,
                ..ClassProp::default()
            }));
            *param = Param {
                span: property.span,
                decorators: std::mem::take(&mut property.decorators),
                pat,
            }
            .into();
        }
        if let Some(body) = &mut constructor.body
            && !insert_after_super(&mut body.stmts, &mut assignments)
        {
            body.stmts.splice(..0, assignments);
        }
    }
    class.body.splice(..0, fields);
}

/// Looks where TypeScript does: among the statements, and in the blocks of their `try`s.
fn insert_after_super(statements: &mut Vec<Stmt>, inserted: &mut Vec<Stmt>) -> bool {
    for (at, statement) in statements.iter_mut().enumerate() {
        if let Stmt::Try(attempt) = statement
            && insert_after_super(&mut attempt.block.stmts, inserted)
        {
            return true;
        }
        let call = statement.as_expr().and_then(|each| each.expr.unwrap_parens().as_call());
        if call.is_some_and(|call| call.callee.is_super_()) {
            statements.splice(at + 1..at + 1, inserted.drain(..));
            return true;
        }
    }
    false
}
