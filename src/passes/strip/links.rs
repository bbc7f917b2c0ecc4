//! Which imports and exports outlive the transform.
//!
//! An import goes only if it says `type`, since loading a module may have effects, and a macro's
//! code may use it unseen. The transform has a setting for that, but it would also keep the exports
//! and aliases of interfaces, which then name nothing. So it is shown a use of every import.

use swc_common::Spanned;
use swc_common::util::take::Take;
use swc_ecma_ast::*;

use crate::tree::build;

pub fn preserving(items: &mut Vec<ModuleItem>, transform: impl FnOnce(&mut Vec<ModuleItem>)) {
    let mut imported = Vec::new();
    let mut last_export = None;
    for declaration in items.iter_mut().filter_map(ModuleItem::as_mut_module_decl) {
        match declaration {
            ModuleDecl::Import(import) if !import.type_only => {
                let values = import.specifiers.iter().filter(|each| !each.is_type_only());
                imported.extend(values.map(|each| Box::<Expr>::from(each.local().clone())));
            }
            ModuleDecl::ExportNamed(export) if !export.type_only => {
                last_export = Some(export.span);
                if let Some(import) = bare_import(export) {
                    *declaration = import.into();
                }
            }
            ModuleDecl::ExportDefaultExpr(export) => last_export = Some(export.span),
            _ => {}
        }
    }

    items.insert(0, build::statement(build::array(imported)).into());
    transform(items);
    items.remove(0);

    // `export {}` is how a file says that it is a module.
    if let Some(span) = last_export.filter(|_| !items.iter().any(ModuleItem::is_module_decl)) {
        let at = items.iter().take_while(|item| item.span().lo < span.lo).count();
        items.insert(at, NamedExport { span, ..NamedExport::dummy() }.into());
    }
}

/// What `export { type T } from "m"` comes to.
fn bare_import(export: &NamedExport) -> Option<ImportDecl> {
    let is_type = |each: &ExportSpecifier| each.as_named().is_some_and(|named| named.is_type_only);
    let src = export.src.as_ref().filter(|_| export.specifiers.iter().all(is_type))?;
    Some(ImportDecl {
        span: export.span,
        specifiers: Vec::new(),
        src: src.clone(),
        type_only: false,
        with: export.with.clone(),
        phase: ImportPhase::Evaluation,
    })
}
