//! The statements of a file that hold no `do`. They are set aside, so that no walk comes by them.

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::Lowering;
use crate::syntax::OutputIndex;
use crate::tree::{TokenRun, token_index};

/// The runs of them. Each leaves an `export {}` in the file, with the span of its first statement.
pub(super) struct Untouched(Vec<Vec<ModuleItem>>);

impl Untouched {
    pub fn take(items: &mut Vec<ModuleItem>, lowering: &Lowering) -> Untouched {
        let (mut runs, mut is_in_run) = (Vec::<Vec<_>>::new(), false);
        // A decorator may stand before the span of its statement.
        let mut first = OutputIndex::FIRST;
        for item in std::mem::take(items) {
            let place = TokenRun::of(item.span()).filter(|_| !is_import(&item));
            let reach = place.map(|own| TokenRun {
                first: std::mem::replace(&mut first, own.last.next()),
                ..own
            });
            let is_untouched = reach.is_some_and(|reach| lowering.first_do(reach).is_none());
            if is_untouched && !is_in_run {
                items.push(placeholder(item.span()));
                runs.push(Vec::new());
            }
            is_in_run = is_untouched;
            match runs.last_mut() {
                Some(run) if is_untouched => run.push(item),
                _ => items.push(item),
            }
        }
        Untouched(runs)
    }

    pub fn items(&self) -> impl Iterator<Item = &ModuleItem> {
        self.0.iter().flatten()
    }

    /// The tokens have new numbers by now, and those of a run have all moved as far as its first.
    pub fn put_back(self, items: &mut Vec<ModuleItem>) {
        let mut runs = self.0.into_iter();
        for item in std::mem::take(items) {
            let is_placeholder = !item.span().is_dummy()
                && item.as_module_decl().is_some_and(ModuleDecl::is_export_named);
            let Some(mut run) = is_placeholder.then(|| runs.next()).flatten() else {
                items.push(item);
                continue;
            };
            let distance = item.span().lo.0.wrapping_sub(run[0].span().lo.0);
            if distance != 0 {
                run.visit_mut_with(&mut Displacement(distance));
            }
            items.append(&mut run);
        }
    }
}

/// One that was added may have borrowed the place of other tokens.
fn is_import(item: &ModuleItem) -> bool {
    item.as_module_decl().is_some_and(ModuleDecl::is_import)
}

fn placeholder(span: Span) -> ModuleItem {
    NamedExport { span, specifiers: Vec::new(), src: None, type_only: false, with: None }.into()
}

struct Displacement(u32);

impl VisitMut for Displacement {
    fn visit_mut_span(&mut self, span: &mut Span) {
        for position in [&mut span.lo, &mut span.hi] {
            if token_index(*position) != OutputIndex::NOWHERE {
                position.0 = position.0.wrapping_add(self.0);
            }
        }
    }
}
