//! Programs, imports and exports.

use swc_common::Span;
use swc_ecma_ast::*;

use super::places::{Extent, Location, Places};
use super::writer::{Estree, NO_NODES, NULL, Writer, choices, estree};

choices! {
    ModuleItem { ModuleDecl, Stmt }
    ModuleDecl {
        Import, ExportDecl, ExportNamed, ExportDefaultDecl, ExportDefaultExpr, ExportAll,
        TsImportEquals, TsExportAssignment, TsNamespaceExport,
    }
    ImportSpecifier { Named, Default, Namespace }
    ExportSpecifier { Namespace, Default, Named }
    ModuleExportName { Ident, Str }
    TsModuleRef { TsEntityName, TsExternalModuleRef }
}

/// An `importKind` or `exportKind`.
struct TypeOnly(bool);

impl Estree for TypeOnly {
    fn write(&self, writer: &mut Writer) -> Extent {
        (if self.0 { "type" } else { "value" }).write(writer)
    }

    fn is_blank(&self) -> bool {
        !self.0
    }
}

/// `with { type: "json" }`
struct ImportAttributes<'a>(&'a Option<Box<ObjectLit>>);

/// With its `#!`.
struct Hashbang<'a>(&'a str);

estree! {
    Hashbang<'_> => |Hashbang(line), writer| {
        let end = Location::START_OF_FILE.start.moved(line.encode_utf16().count() as i32);
        let place = writer.places().map(|_| Location { end, ..Location::START_OF_FILE });
        writer.node("Hashbang").field("value", &line["#!".len()..]).end_at(place)
    };
    ImportAttributes<'_> => |ImportAttributes(with), writer| {
        writer.list(with.iter().flat_map(|object| &object.props), |writer, attribute| {
            match attribute.as_prop().and_then(|property| property.as_key_value()) {
                Some(KeyValueProp { key, value }) => writer
                    .node("ImportAttribute")
                    .field("key", key)
                    .field("value", value)
                    .end(Extent::NOWHERE),
                None => attribute.write(writer),
            }
        })
    };

    ImportDecl => |import, writer| {
        writer.node("ImportDeclaration")
            .field("specifiers", &import.specifiers)
            .field("source", &import.src)
            .field("phase", &import.phase)
            .field("attributes", &ImportAttributes(&import.with))
            .ts_field("importKind", &TypeOnly(import.type_only))
            .end(import.span)
    };
    ImportDefaultSpecifier => |ImportDefaultSpecifier { span, local }, writer| {
        writer.node("ImportDefaultSpecifier").field("local", local).end(*span)
    };
    ImportStarAsSpecifier => |ImportStarAsSpecifier { span, local }, writer| {
        writer.node("ImportNamespaceSpecifier").field("local", local).end(*span)
    };
    ImportNamedSpecifier => |ImportNamedSpecifier { span, local, imported, is_type_only }, writer| {
        writer.node("ImportSpecifier")
            .field("imported", imported.as_ref().map_or(local as &dyn Estree, |name| name))
            .field("local", local)
            .ts_field("importKind", &TypeOnly(*is_type_only))
            .end(*span)
    };

    ExportDecl => |ExportDecl { span, decl }, writer| {
        writer.export_declaration(|writer| decl.write(writer), is_only_a_type(decl), *span)
    };
    ExportAll => |ExportAll { span, src, type_only, with }, writer| {
        writer.export_all(None, Some(src), with, *type_only, *span)
    };
    NamedExport => |NamedExport { span, specifiers, src, type_only, with }, writer| {
        if let [ExportSpecifier::Namespace(all)] = &specifiers[..] {
            return writer.export_all(Some(&all.name), src.as_deref(), with, *type_only, *span);
        }
        writer.node("ExportNamedDeclaration")
            .field("declaration", &NULL)
            .field("specifiers", specifiers)
            .field("source", src)
            .field("attributes", &ImportAttributes(with))
            .ts_field("exportKind", &TypeOnly(*type_only))
            .end(*span)
    };
    ExportNamedSpecifier => |ExportNamedSpecifier { span, orig, exported, is_type_only }, writer| {
        writer.node("ExportSpecifier")
            .field("local", orig)
            .field("exported", exported.as_ref().unwrap_or(orig))
            .ts_field("exportKind", &TypeOnly(*is_type_only))
            .end(*span)
    };
    // In a list, these two belong to a proposal that the parser does not read.
    ExportNamespaceSpecifier => |ExportNamespaceSpecifier { span, name }, writer| {
        writer.node("ExportNamespaceSpecifier").field("exported", name).end(*span)
    };
    ExportDefaultSpecifier => |ExportDefaultSpecifier { exported }, writer| {
        writer.node("ExportDefaultSpecifier").field("exported", exported).end(exported.span)
    };
    ExportDefaultExpr => |export, writer| writer.export_default(&export.expr, export.span);
    ExportDefaultDecl => |export, writer| writer.export_default(&export.decl, export.span);
    DefaultDecl => |declaration, writer| match declaration {
        DefaultDecl::Class(ClassExpr { ident, class }) => {
            writer.class("ClassDeclaration", ident.as_ref(), class, false)
        }
        DefaultDecl::Fn(FnExpr { ident, function }) => {
            writer.function_declaration(ident.as_ref(), function, false)
        }
        DefaultDecl::TsInterfaceDecl(interface) => interface.write(writer),
    };

    TsImportEqualsDecl => |import, writer| {
        let whole = Extent::from(import.span);
        if !import.is_export {
            return writer.import_equals(import, whole);
        }
        let rest = whole.after(whole.first, 1);
        writer.export_declaration(|writer| writer.import_equals(import, rest), false, import.span)
    };
    TsExternalModuleRef => |TsExternalModuleRef { span, expr }, writer| {
        writer.node("TSExternalModuleReference").field("expression", expr).end(*span)
    };
    TsExportAssignment => |TsExportAssignment { span, expr }, writer| {
        writer.node("TSExportAssignment").field("expression", expr).end(*span)
    };
    TsNamespaceExportDecl => |TsNamespaceExportDecl { span, id }, writer| {
        writer.node("TSNamespaceExportDeclaration").field("id", id).end(*span)
    };
}

fn is_only_a_type(declaration: &Decl) -> bool {
    match declaration {
        Decl::TsInterface(_) | Decl::TsTypeAlias(_) => true,
        Decl::Class(ClassDecl { declare, .. }) | Decl::Fn(FnDecl { declare, .. }) => *declare,
        Decl::Var(variables) => variables.declare,
        Decl::TsEnum(enumeration) => enumeration.declare,
        Decl::TsModule(namespace) => namespace.declare,
        Decl::Using(_) => false,
    }
}

impl Writer<'_> {
    pub fn program(
        &mut self,
        body: &[ModuleItem],
        is_module: bool,
        hashbang: Option<&str>,
    ) -> Extent {
        let is_module = is_module || body.iter().any(ModuleItem::is_module_decl);
        let place = self.places().map(Places::whole_file);
        self.node("Program")
            .field_with("body", |writer| writer.with_directives(body, ModuleItem::as_stmt))
            .field("sourceType", if is_module { "module" } else { "script" })
            .field("hashbang", &hashbang.map(Hashbang))
            .end_at(place)
    }

    fn export_declaration(
        &mut self,
        declaration: impl FnOnce(&mut Self) -> Extent,
        type_only: bool,
        span: Span,
    ) -> Extent {
        self.node("ExportNamedDeclaration")
            .field_with("declaration", declaration)
            .field("specifiers", &NO_NODES)
            .field("source", &NULL)
            .field("attributes", &NO_NODES)
            .ts_field("exportKind", &TypeOnly(type_only))
            .end(span)
    }

    fn export_all(
        &mut self,
        name: Option<&ModuleExportName>,
        source: Option<&Str>,
        with: &Option<Box<ObjectLit>>,
        type_only: bool,
        span: Span,
    ) -> Extent {
        self.node("ExportAllDeclaration")
            .field("exported", &name)
            .field("source", &source)
            .field("attributes", &ImportAttributes(with))
            .ts_field("exportKind", &TypeOnly(type_only))
            .end(span)
    }

    fn export_default(&mut self, declaration: &impl Estree, span: Span) -> Extent {
        self.node("ExportDefaultDeclaration")
            .field("declaration", declaration)
            .ts_field("exportKind", &TypeOnly(false))
            .end(span)
    }

    fn import_equals(&mut self, import: &TsImportEqualsDecl, extent: Extent) -> Extent {
        self.node("TSImportEqualsDeclaration")
            .field("id", &import.id)
            .field("moduleReference", &import.module_ref)
            .field("importKind", &TypeOnly(import.is_type_only))
            .end(extent)
    }
}
