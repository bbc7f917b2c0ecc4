//! Writing new names into the tree, without changing what is seen from outside: keys, imported and
//! exported names, and the fields of parameter properties.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::hygiene::rename::{Renaming, new_name, rename};
use crate::hygiene::{ScopeId, Scopes};
use crate::syntax::{OutputIndex, Symbol, Symbols};
use crate::tree::{Edit, Output, build, token_index};

struct Renames<'a> {
    /// Those within the function being visited.
    tokens: &'a [(OutputIndex, Symbol)],
    symbols: &'a Symbols,
    edits: &'a mut Vec<(OutputIndex, Edit)>,
}

/// The declarations of one exported variable.
#[derive(Clone, Copy)]
struct Exported {
    last: usize,
    is_type: bool,
}

/// Renames the variables that clash.
pub fn give_names(
    items: &mut Vec<ModuleItem>,
    output: &mut Output,
    top: ScopeId,
    scopes: &mut Scopes,
    symbols: &mut Symbols,
) -> Renaming {
    let renaming = rename(&output.occurrences, top, scopes, symbols);
    if !renaming.tokens.is_empty() {
        items.visit_mut_with(&mut Renames {
            tokens: &renaming.tokens,
            symbols,
            edits: &mut output.edits,
        });
        output.renamed = renaming.tokens.clone();
    }
    renaming
}

impl Renames<'_> {
    fn at(&self, span: Span) -> Option<Atom> {
        new_name(self.tokens, token_index(span.lo)).map(|symbol| self.symbols[symbol].into())
    }

    fn name_of(&self, name: &Ident) -> Atom {
        self.at(name.span).unwrap_or_else(|| name.sym.clone())
    }

    fn renamed(&self, name: &Ident) -> Option<Ident> {
        self.at(name.span).map(|sym| Ident { sym, ..name.clone() })
    }

    fn edit(&mut self, at: BytePos, edit: Edit) {
        self.edits.push((token_index(at), edit));
    }
}

impl VisitMut for Renames<'_> {
    /// Most bodies have nothing to rename, and are not entered.
    fn visit_mut_function(&mut self, function: &mut Function) {
        let Some(mut body) = function.body.take() else {
            return function.visit_mut_children_with(self);
        };
        function.visit_mut_children_with(self);
        let [first, last] = [body.span.lo, body.span.hi]
            .map(|end| self.tokens.partition_point(|&(at, _)| at < token_index(end)));
        if first < last {
            body.visit_mut_with(&mut Renames {
                tokens: &self.tokens[first..last],
                symbols: self.symbols,
                edits: self.edits,
            });
        }
        function.body = Some(body);
    }

    fn visit_mut_ident(&mut self, name: &mut Ident) {
        if let Some(sym) = self.at(name.span) {
            name.sym = sym;
        }
    }

    fn visit_mut_private_name(&mut self, private: &mut PrivateName) {
        if let Some(name) = self.at(private.span) {
            private.name = name;
        }
    }

    fn visit_mut_prop(&mut self, property: &mut Prop) {
        if let Prop::Shorthand(name) = property
            && let Some(renamed) = self.renamed(name)
        {
            // `__proto__: value` would set the prototype.
            let written = if name.sym == "__proto__" { "[\"__proto__\"]" } else { &name.sym };
            self.edit(name.span.lo, Edit::Before(format!("{written}: ")));
            let key = match &*name.sym {
                "__proto__" => {
                    ComputedPropName { span: name.span, expr: build::string("__proto__").into() }
                        .into()
                }
                _ => name.clone().into(),
            };
            *property = KeyValueProp { key, value: renamed.into() }.into();
        }
        property.visit_mut_children_with(self);
    }

    fn visit_mut_object_pat_prop(&mut self, property: &mut ObjectPatProp) {
        if let ObjectPatProp::Assign(AssignPatProp { span, key, value }) = property
            && let Some(renamed) = self.renamed(key)
        {
            self.edit(key.span.lo, Edit::Before(format!("{}: ", key.sym)));
            let left = Box::new(Pat::from(renamed));
            let value = match value.take() {
                Some(right) => AssignPat { span: *span, left, right }.into(),
                None => left,
            };
            *property = KeyValuePatProp { key: key.id.clone().into(), value }.into();
        }
        property.visit_mut_children_with(self);
    }

    fn visit_mut_import_named_specifier(&mut self, specifier: &mut ImportNamedSpecifier) {
        if let Some(renamed) = self.renamed(&specifier.local) {
            let written = std::mem::replace(&mut specifier.local, renamed);
            if specifier.imported.is_none() {
                self.edit(written.span.lo, Edit::Before(format!("{} as ", written.sym)));
                specifier.imported = Some(written.into());
            }
        }
    }

    fn visit_mut_export_named_specifier(&mut self, specifier: &mut ExportNamedSpecifier) {
        if let ModuleExportName::Ident(name) = &mut specifier.orig
            && let Some(renamed) = self.renamed(name)
        {
            let written = std::mem::replace(name, renamed);
            if specifier.exported.is_none() {
                self.edit(written.span.lo, Edit::After(format!(" as {}", written.sym)));
                specifier.exported = Some(written.into());
            }
        }
    }

    fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
        // Overloads and merged declarations share one export, which follows the last of them.
        let mut exported: FxHashMap<Atom, Exported> = FxHashMap::default();
        for (index, item) in items.iter().enumerate() {
            let Some(export) = item.as_module_decl().and_then(ModuleDecl::as_export_decl) else {
                continue;
            };
            let is_type = matches!(export.decl, Decl::TsInterface(_) | Decl::TsTypeAlias(_));
            for name in build::declared_names(&export.decl) {
                let entry = exported
                    .entry(self.name_of(&name))
                    .or_insert(Exported { last: index, is_type });
                *entry = Exported { last: index, is_type: is_type && entry.is_type };
            }
        }
        for (index, mut item) in std::mem::take(items).into_iter().enumerate() {
            let mut export = None;
            if let ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. })) =
                &mut item
            {
                let names = build::declared_names(decl);
                if names.iter().any(|name| self.at(name.span).is_some()) {
                    let due = names.iter().filter_map(|name| {
                        let local = self.name_of(name);
                        let Exported { last, is_type } = exported[&local];
                        (last == index).then(|| (local, name.sym.clone(), is_type))
                    });
                    let mut due = due.peekable();
                    export = due.peek().is_some().then(|| build::export_names(due, None));
                    // The `export` may stand among the tokens of the class, after its decorators.
                    if let Some(class) =
                        decl.as_class().filter(|class| !class.class.decorators.is_empty())
                    {
                        self.edit(class.class.span.hi, Edit::Reprint);
                    }
                    item = Stmt::Decl(std::mem::replace(
                        decl,
                        Decl::Var(Box::new(VarDecl { span: DUMMY_SP, ..VarDecl::default() })),
                    ))
                    .into();
                }
            }
            item.visit_mut_with(self);
            items.extend(std::iter::once(item).chain(export));
        }
    }

    fn visit_mut_class(&mut self, class: &mut Class) {
        let members = class.body.len();
        build::spell_out_properties(class, |name| self.at(name.span).is_some());
        if class.body.len() > members {
            self.edit(class.span.hi, Edit::Reprint);
            for constructor in class.body.iter().filter_map(ClassMember::as_constructor) {
                self.edit(constructor.key.span().lo, Edit::Reprint);
                if let Some(body) = &constructor.body {
                    self.edit(body.span.hi, Edit::Reprint);
                }
            }
        }
        class.visit_mut_children_with(self);
    }
}
