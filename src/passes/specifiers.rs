//! Making relative specifiers name the compiled files.

use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::syntax::OutputIndex;
use crate::tree::{Edit, Output, token_index};

const MACROS: [(&str, &str); 1] = [(".sjs", ".js")];
const TYPES: [(&str, &str); 4] =
    [(".ts", ".js"), (".mts", ".mjs"), (".cts", ".cjs"), (".tsx", ".jsx")];

struct Rewrite<'a> {
    types_too: bool,
    edits: &'a mut Vec<(OutputIndex, Edit)>,
}

pub fn rewrite_extensions(items: &mut Vec<ModuleItem>, output: &mut Output, types_too: bool) {
    items.visit_mut_with(&mut Rewrite { types_too, edits: &mut output.edits });
}

impl Rewrite<'_> {
    fn rewrite(&mut self, specifier: &mut Str) {
        let Some(raw) =
            specifier.raw.as_deref().filter(|raw| raw.len() > 2 && raw[1..].starts_with('.'))
        else {
            return;
        };
        let (path, quote) = raw.split_at(raw.len() - 1);
        let mut extensions = MACROS.iter().chain(TYPES.iter().filter(|_| self.types_too));
        let (stem, extension) = path.split_at(path.rfind('.').unwrap_or(0));
        if let Some((_, new)) = extensions.find(|(old, _)| old.eq_ignore_ascii_case(extension)) {
            let rewritten = [stem, new, quote].concat();
            self.edits
                .push((token_index(specifier.span.lo), Edit::Respell(rewritten.as_str().into())));
            specifier.raw = Some(rewritten.into());
        }
    }
}

impl VisitMut for Rewrite<'_> {
    fn visit_mut_module_decl(&mut self, item: &mut ModuleDecl) {
        match item {
            ModuleDecl::Import(ImportDecl { src, .. })
            | ModuleDecl::ExportAll(ExportAll { src, .. })
            | ModuleDecl::ExportNamed(NamedExport { src: Some(src), .. }) => self.rewrite(src),
            _ => item.visit_mut_children_with(self),
        }
    }

    fn visit_mut_call_expr(&mut self, call: &mut CallExpr) {
        let loads = call.callee.is_import()
            || call.callee.as_expr().is_some_and(|callee| callee.is_ident_ref_to("require"));
        if let Some(Expr::Lit(Lit::Str(specifier))) =
            call.args.first_mut().filter(|_| loads).map(|argument| &mut *argument.expr)
        {
            self.rewrite(specifier);
        }
        call.visit_mut_children_with(self);
    }
}
