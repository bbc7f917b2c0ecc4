//! Turning a module into the body of a function, so that the host can run it at compile time.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use crate::tree::build::{self, name};

const DEFAULT: &str = "$$default";

fn import(source: &Str) -> Box<Expr> {
    build::call(DUMMY_SP, name("$$import").into(), [source.clone().into()])
}

fn key(export: &ModuleExportName) -> Str {
    match export {
        ModuleExportName::Ident(export) => build::string(&export.sym),
        ModuleExportName::Str(export) => export.clone(),
    }
}

/// `local: [specifier, export]`. The host makes a live binding of each.
fn imported(specifier: ImportSpecifier, source: &Str) -> PropOrSpread {
    let (local, export) = match specifier {
        ImportSpecifier::Namespace(namespace) => (namespace.local, build::string("*")),
        ImportSpecifier::Default(default) => (default.local, build::string("default")),
        ImportSpecifier::Named(ImportNamedSpecifier { local, imported, .. }) => {
            (local.clone(), key(&imported.unwrap_or(local.into())))
        }
    };
    Prop::from(KeyValueProp {
        key: local.into(),
        value: build::array([source.clone().into(), export.into()]),
    })
    .into()
}

fn exported(specifier: ExportSpecifier, source: Option<&Str>) -> Option<(Str, Box<Expr>)> {
    Some(match (specifier, source) {
        (ExportSpecifier::Namespace(namespace), Some(source)) => {
            (key(&namespace.name), import(source))
        }
        (ExportSpecifier::Named(ExportNamedSpecifier { orig, exported, .. }), _) => {
            let export = key(exported.as_ref().unwrap_or(&orig));
            (
                export,
                match (source, orig) {
                    (Some(source), orig) => build::index(import(source), key(&orig).into()),
                    (None, ModuleExportName::Ident(local)) => local.into(),
                    (None, _) => return None,
                },
            )
        }
        _ => return None,
    })
}

pub fn make_evaluable(items: &mut Vec<ModuleItem>) {
    if !items.iter().any(ModuleItem::is_module_decl) {
        return;
    }
    let (mut imports, mut exports, mut body) = (Vec::new(), Vec::new(), Vec::new());
    for item in std::mem::take(items) {
        let (local, value): (Option<Ident>, Box<Expr>) = match item {
            ModuleItem::Stmt(statement) => {
                body.push(statement);
                continue;
            }
            ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultExpr(export)) => (None, export.expr),
            ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(ExportDefaultDecl {
                decl: DefaultDecl::Class(class),
                ..
            })) => (class.ident.clone(), class.into()),
            ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(ExportDefaultDecl {
                decl: DefaultDecl::Fn(FnExpr { ident, function }),
                ..
            })) => {
                let ident = ident.unwrap_or_else(|| name(DEFAULT));
                exports.push((build::string("default"), ident.clone().into()));
                body.push(FnDecl { ident, declare: false, function }.into());
                continue;
            }
            ModuleItem::ModuleDecl(declaration) => {
                link(declaration, &mut imports, &mut exports, &mut body);
                continue;
            }
        };
        let local = local.unwrap_or_else(|| name(DEFAULT));
        exports.push((build::string("default"), local.clone().into()));
        body.push(build::constants(DUMMY_SP, vec![(local.into(), value)]));
    }
    let getter = |(export, value): (Str, Box<Expr>)| {
        let getter = ArrowExpr { body: Box::new(value.into()), ..ArrowExpr::default() };
        Prop::from(KeyValueProp { key: export.into(), value: getter.into() }).into()
    };
    let getters = ObjectLit { span: DUMMY_SP, props: exports.into_iter().map(getter).collect() };
    let prologue = [
        build::string("use strict").into(),
        build::call(DUMMY_SP, name("$$export").into(), [getters.into()]),
    ]
    .map(build::statement);
    items.extend(prologue.into_iter().chain(imports).chain(body).map(ModuleItem::from));
}

fn link(
    declaration: ModuleDecl,
    imports: &mut Vec<Stmt>,
    exports: &mut Vec<(Str, Box<Expr>)>,
    body: &mut Vec<Stmt>,
) {
    match declaration {
        ModuleDecl::Import(ImportDecl { specifiers, src, .. }) if specifiers.is_empty() => {
            imports.push(build::statement(import(&src)))
        }
        ModuleDecl::Import(ImportDecl { specifiers, src, .. }) => {
            let names = ObjectLit {
                span: DUMMY_SP,
                props: specifiers.into_iter().map(|specifier| imported(specifier, &src)).collect(),
            };
            imports.push(build::statement(build::call(
                DUMMY_SP,
                name("$$link").into(),
                [names.into()],
            )));
        }
        ModuleDecl::ExportAll(export) => imports.push(build::statement(build::call(
            DUMMY_SP,
            name("$$exportAll").into(),
            [import(&export.src)],
        ))),
        ModuleDecl::ExportNamed(NamedExport { specifiers, src, .. }) => {
            imports.extend(src.as_deref().map(import).map(build::statement));
            exports.extend(
                specifiers.into_iter().filter_map(|specifier| exported(specifier, src.as_deref())),
            );
        }
        ModuleDecl::ExportDecl(export) => {
            exports.extend(
                build::declared_names(&export.decl)
                    .into_iter()
                    .map(|local| (build::string(&local.sym), local.into())),
            );
            body.push(export.decl.into());
        }
        _ => {}
    }
}
