//! What has no translation that Node runs.

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

const DECORATOR: &str = "Node cannot run decorators, and stripping types does not translate them; \
    this needs the TypeScript compiler";
const ACCESSOR: &str = "Node cannot run `accessor`, and stripping types does not translate it; \
    write a getter and a setter";
const IMPORT_REQUIRE: &str = "Node cannot run `import … = require()`, and stripping types does \
    not translate it; write `import … from` or `const … = require()`";
const EXPORT_ASSIGNMENT: &str = "Node cannot run `export =`, and stripping types does not \
    translate it; write `export default` or `module.exports =`";
const QUOTED_MODULE: &str = "a module with a quoted name needs `declare`";
const MODULE_ITEM: &str = "a namespace can export only declarations, and import only aliases";

pub type Refusal = (Span, &'static str);

/// Gives the first. Takes out those that are not TypeScript either, which the transform does not
/// expect.
pub fn find(items: &mut Vec<ModuleItem>) -> Option<Refusal> {
    let mut refusals = Refusals { first: None };
    items.visit_mut_with(&mut refusals);
    refusals.first
}

struct Refusals {
    first: Option<Refusal>,
}

impl Refusals {
    fn refuse(&mut self, span: Span, message: &'static str) {
        if self.first.is_none_or(|(first, _)| span.lo < first.lo) {
            self.first = Some((span, message));
        }
    }
}

fn fits_in_namespace(declaration: &ModuleDecl) -> bool {
    match declaration {
        ModuleDecl::ExportDecl(_) | ModuleDecl::TsImportEquals(_) => true,
        ModuleDecl::Import(ImportDecl { type_only, .. })
        | ModuleDecl::ExportNamed(NamedExport { type_only, .. })
        | ModuleDecl::ExportAll(ExportAll { type_only, .. }) => *type_only,
        _ => false,
    }
}

impl VisitMut for Refusals {
    noop_visit_mut_type!();

    fn visit_mut_decorator(&mut self, decorator: &mut Decorator) {
        self.refuse(decorator.span, DECORATOR);
        decorator.visit_mut_children_with(self);
    }

    fn visit_mut_auto_accessor(&mut self, accessor: &mut AutoAccessor) {
        accessor.visit_mut_children_with(self);
        if !accessor.is_abstract {
            self.refuse(accessor.span, ACCESSOR);
        }
    }

    fn visit_mut_module_decl(&mut self, declaration: &mut ModuleDecl) {
        match declaration {
            ModuleDecl::TsImportEquals(import)
                if !import.is_type_only && import.module_ref.is_ts_external_module_ref() =>
            {
                self.refuse(import.span, IMPORT_REQUIRE)
            }
            ModuleDecl::TsExportAssignment(export) => self.refuse(export.span, EXPORT_ASSIGNMENT),
            _ => {}
        }
        declaration.visit_mut_children_with(self);
    }

    fn visit_mut_decl(&mut self, declaration: &mut Decl) {
        match declaration {
            Decl::Class(class) if class.declare => {}
            Decl::TsModule(namespace) if namespace.declare => {}
            Decl::TsModule(namespace) if namespace.id.is_str() => {
                self.refuse(namespace.span, QUOTED_MODULE);
                namespace.declare = true;
            }
            _ => declaration.visit_mut_children_with(self),
        }
    }

    fn visit_mut_ts_module_block(&mut self, block: &mut TsModuleBlock) {
        block.body.retain(|item| {
            let fits = item.as_module_decl().is_none_or(fits_in_namespace);
            if !fits {
                // The export of a renamed variable has no place of its own.
                let span = if item.span().is_dummy() { block.span } else { item.span() };
                self.refuse(span, MODULE_ITEM);
            }
            fits
        });
        block.visit_mut_children_with(self);
    }
}
