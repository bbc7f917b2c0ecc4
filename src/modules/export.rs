//! What a file exports: its macros, and the names of its values.

use swc_ecma_ast::{ExportSpecifier, ModuleDecl, ModuleExportName, ModuleItem};

use super::clause::entries;
use super::{DIRECTIVE, Module, identity};
use crate::definition::{Form, head_at, name_at, name_token};
use crate::diagnostic::{Problem, Result, Stop};
use crate::enforest::Enforester;
use crate::hygiene::{BindingId, DefinitionId, Name, Roles};
use crate::syntax::{Kind, Token, literal};
use crate::tree::{build, token_index};

impl Enforester<'_> {
    pub(super) fn require_offer(&self, at: Token) -> Result<()> {
        if self.links.offers_macros {
            return Ok(());
        }
        let message = format!(
            "importers will not look for macros in this file; start it with \"{DIRECTIVE}\"; or give it the extension .sjs"
        );
        Err(Stop::of_macro(Problem::new(at.site(), message)))
    }

    /// Takes `export` with a definition, or the `export m;` of sweet.js 0.7.
    pub(super) fn export_macros(&mut self) -> Result<bool> {
        let (keyword, next) = (self.token, self.syntax.after(self.cursor));
        if self.syntax[next].kind == Kind::Default
            && head_at(&self.syntax, self.syntax.after(next)).is_some()
        {
            let message = "a macro is exported by its name; for a default, write `export { name as default }`";
            return Err(Stop::of_macro(Problem::new(self.syntax[next].site(), message)));
        }
        if let Some(head) = head_at(&self.syntax, next) {
            let (name, id) = self.define(head)?;
            self.require_offer(keyword).or_else(|stop| self.report(stop))?;
            self.links.exports.macros.push((self.syntax.text(name).to_owned(), id));
            self.links.lost_items = true;
        } else {
            let Some((name, after)) = name_at(&self.syntax, next) else { return Ok(false) };
            let (first, follower) = (self.syntax[next], self.syntax[after]);
            let ends =
                matches!(follower.kind, Kind::Semicolon | Kind::End) || follower.starts_line();
            // `export const` may go on in the next line.
            let may_declare = first.kind.is_reserved()
                || first.kind.is_punctuator()
                || first.kind == Kind::Ident && first.symbol().is_contextual_keyword();
            let name = name_token(&mut self.syntax, name);
            if !ends || may_declare && self.definitions_named(name).is_empty() {
                return Ok(false);
            }
            self.links.promised.push(name);
            self.seek(after);
        }
        self.end_definition(keyword);
        Ok(true)
    }

    /// All that a name stands for at the top of the file: an operator may be both prefix and
    /// binary.
    fn definitions_named(&mut self, name: Token) -> Vec<DefinitionId> {
        let reached = self.scopes.reach(self.top, BindingId::LAST);
        let find = |role| self.scopes.find_macro(self.top, Name::of(name), name.symbol(), role);
        let mut found: Vec<_> = Roles::all().iter().filter_map(find).collect();
        self.scopes.reach(self.top, reached);
        found.retain(|&id| self.definitions[id].form != Form::ForSyntax);
        found
    }

    fn export_as(&mut self, name: Token, exported: &str) -> bool {
        let found = self.definitions_named(name);
        self.links.exports.macros.extend(found.iter().map(|&id| (exported.to_owned(), id)));
        for provider in &mut self.links.providers {
            provider.passed_on |= !found.is_empty()
                && provider
                    .names
                    .iter()
                    .any(|&first| self.syntax.text(name).starts_with(&self.syntax.symbols[first]));
        }
        !found.is_empty()
    }

    /// Takes the macros out of the `{ a, b }` that stands next, and says whether that left nothing.
    pub fn export_listed_macros(&mut self) -> Result<bool> {
        let list = self.token;
        let Some(entries) = entries(&self.syntax, list)
            .filter(|_| !self.scopes.macros.is_empty() && self.nesting.scope == self.top)
        else {
            return Ok(false);
        };
        let (mut kept, mut lost) = (Vec::new(), false);
        for entry in entries {
            let name = Token {
                value: self.syntax.symbols.intern(&entry.name).0,
                kind: Kind::Ident,
                ..entry.at
            };
            if !entry.is_type && self.export_as(name, &entry.alias) {
                self.require_offer(entry.at)?;
                lost = true;
            } else {
                kept.extend(
                    entry.tokens.into_iter().chain([Token::new(Kind::Comma, entry.at.site())]),
                );
            }
        }
        if lost {
            let children = self.syntax.list(&kept);
            self.replace_next(&[Token { value: children.0, ..list }]);
        }
        self.links.lost_items |= lost;
        Ok(lost && kept.is_empty())
    }

    /// The values and helpers that `export *` passes on. A module that was not expanded may have
    /// any.
    pub(super) fn export_all_of(&mut self, module: Option<&Module>) {
        let exports = &mut self.links.exports;
        exports.open |= module.is_none_or(|module| module.exports.open);
        if let Some(module) = module {
            exports.values.extend(
                module
                    .exports
                    .values
                    .iter()
                    .filter(|(name, _)| *name != "default")
                    .map(|(name, identity)| (name.clone(), *identity)),
            );
            exports.helpers.extend(module.exports.helpers.iter().cloned());
        }
    }

    /// Completes the list of exports, now that the whole file has been read.
    pub fn finish_exports(&mut self, items: &[ModuleItem]) {
        for name in std::mem::take(&mut self.links.promised) {
            let spelling = self.syntax.text(name).to_owned();
            if !self.export_as(name, &spelling) {
                self.keep(Problem::new(
                    name.site(),
                    format!("there is no macro called `{spelling}`; a variable is exported with `export {{ {spelling} }}`"),
                ));
            }
        }
        if !self.links.offers_macros {
            return;
        }
        let spell = |name: &ModuleExportName| match name {
            ModuleExportName::Ident(name) => name.sym.to_string(),
            ModuleExportName::Str(name) => {
                literal::string_value(name.raw.as_deref().unwrap_or_default())
            }
        };
        // Each export, with its own variable if it has one.
        let mut values = Vec::new();
        for item in items.iter().filter_map(ModuleItem::as_module_decl) {
            match item {
                ModuleDecl::ExportDecl(export) => values.extend(
                    build::declared_names(&export.decl)
                        .into_iter()
                        .map(|name| (name.sym.to_string(), Some(name.span))),
                ),
                ModuleDecl::ExportDefaultDecl(_) | ModuleDecl::ExportDefaultExpr(_) => {
                    values.push(("default".to_owned(), None))
                }
                ModuleDecl::ExportNamed(export) => values.extend(
                    export.specifiers.iter().filter_map(|specifier| match specifier {
                        ExportSpecifier::Named(named) => Some((
                            spell(named.exported.as_ref().unwrap_or(&named.orig)),
                            export.src.is_none().then(|| swc_common::Spanned::span(&named.orig)),
                        )),
                        ExportSpecifier::Namespace(namespace) => {
                            Some((spell(&namespace.name), None))
                        }
                        ExportSpecifier::Default(_) => None,
                    }),
                ),
                ModuleDecl::Import(_) => {}
                ModuleDecl::ExportAll(export) => self.links.exports.open |= export.type_only,
                _ => self.links.exports.open = true,
            }
        }
        // It may be CommonJS.
        let mentions = |word| self.syntax.symbols.get(word).is_some();
        self.links.exports.open |= values.is_empty() && mentions("exports");
        let file = self.loader.importer(self.syntax.sources.first().name.as_deref());
        for (name, local) in values {
            let mut own = identity(&file, &name);
            if let Some(variable) = local.and_then(|span| {
                self.scopes.variable_mut(
                    self.top,
                    Name::of(self.syntax[self.output.tokens[token_index(span.lo) as usize]]),
                )
            }) {
                own = if variable.identity == 0 { own } else { variable.identity };
                variable.identity = own;
            }
            self.links.exports.values.entry(name).or_insert(own);
        }
    }
}
