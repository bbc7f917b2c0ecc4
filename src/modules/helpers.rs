//! The run-time variables that templates bring with them into other files.
//!
//! A module exports each under a reserved name, and an importer imports it through the specifier
//! that it wrote for the macro, since an exports map may hide the file that has it.

use rustc_hash::FxHashSet;
use swc_common::DUMMY_SP;
use swc_ecma_ast::{ModuleDecl, ModuleItem, Str};

use super::{DIRECTIVE, Helper, stable_hash};
use crate::diagnostic::Problem;
use crate::enforest::Enforester;
use crate::hygiene::rename::{HelperUse, Renaming};
use crate::hygiene::{Name, Traits};
use crate::syntax::{Context, Kind, Symbol, Token, literal};
use crate::tree::{build, span_of};

fn directive(item: &ModuleItem) -> Option<&str> {
    item.as_stmt()?.as_expr()?.expr.as_lit()?.as_str()?.raw.as_deref()
}

impl Enforester<'_> {
    /// Adds the imports and exports of helpers to the finished program.
    pub fn connect_helpers(&mut self, items: &mut Vec<ModuleItem>, renaming: &Renaming) {
        items.retain(|item| {
            directive(item).is_none_or(|raw| literal::string_value(raw) != DIRECTIVE)
        });
        let at = items
            .iter()
            .take_while(|item| {
                directive(item).is_some()
                    || item.as_module_decl().is_some_and(ModuleDecl::is_import)
            })
            .count();
        let imports = self.import_helpers(&renaming.helpers, at == 0);
        items.splice(at..at, imports);
        if self.links.offers_macros && !self.links.exports.macros.is_empty() {
            let names = self.names_in_definitions();
            items.extend(self.export_own_helpers(&names, renaming));
            items.extend(self.pass_on_helpers(&names));
        }
        // Without any, TypeScript would take the file for a global script.
        if self.links.lost_items
            && self.dialect.has_types()
            && !items.iter().any(ModuleItem::is_module_decl)
        {
            items.push(build::export_names(std::iter::empty(), None));
        }
    }

    fn source_of(&self, specifier: Token) -> Box<Str> {
        Box::new(Str {
            span: DUMMY_SP,
            value: Default::default(),
            raw: Some(self.syntax.text(specifier).into()),
        })
    }

    fn import_helpers(&mut self, helpers: &[HelperUse], at_top: bool) -> Vec<ModuleItem> {
        let mut wanted = vec![Vec::new(); self.links.providers.len()];
        for helper in helpers {
            let reserved = &self.syntax.symbols[helper.reserved];
            let mut providers = self.links.providers.iter().enumerate();
            let provided = providers.find_map(|(index, provider)| {
                Some((
                    index,
                    provider
                        .module
                        .exports
                        .helpers
                        .iter()
                        .find(|each| each.reserved == reserved)?
                        .is_type,
                ))
            });
            let assignment = helper.occurrences.iter().find(|at| self.output.assigned.contains(at));
            let token = self.placed(*assignment.unwrap_or(&helper.occurrences[0]));
            let reason = match (provided, assignment) {
                (Some((index, is_type)), None) => {
                    wanted[index].push((
                        reserved.into(),
                        self.syntax.symbols[helper.local].into(),
                        is_type,
                    ));
                    continue;
                }
                (_, Some(_)) => {
                    "belongs to another module, so a template cannot assign to it; call a function of that module that does"
                }
                (None, None) => {
                    "belongs to a module that does not export it for its templates, since none of its macros spells that name"
                }
            };
            self.keep(Problem::new(
                token.site(),
                format!("`{}` {reason}", self.syntax.text(token)),
            ));
        }
        // The comments at the top of the file stay there.
        let span = if at_top { span_of(1, 1) } else { DUMMY_SP };
        let imports =
            wanted.into_iter().zip(&self.links.providers).filter(|(names, _)| !names.is_empty());
        imports
            .map(|(names, provider)| {
                build::import_names(span, names, self.source_of(provider.specifier))
            })
            .collect()
    }

    /// Every name that a definition at the top of this file spells, also as a string for
    /// `makeIdent`.
    fn names_in_definitions(&self) -> Vec<Name> {
        let mut names = FxHashSet::default();
        for (_, definition) in
            self.definitions.iter().filter(|(_, definition)| definition.scope == self.top)
        {
            let mut count = 0;
            self.syntax.any_within(definition.body, |token| {
                let symbol = match token.kind {
                    Kind::String => {
                        self.syntax.symbols.get(&literal::string_value(self.syntax.text(token)))
                    }
                    kind => kind.is_name().then(|| token.symbol()),
                };
                names.extend(symbol.map(|symbol| Name { symbol, context: token.context }));
                count += 1;
                count > self.macros.token_budget
            });
        }
        names.into_iter().collect()
    }

    fn export_own_helpers(&mut self, names: &[Name], renaming: &Renaming) -> Option<ModuleItem> {
        // The same however the file was saved.
        let text = self.syntax.sources.first().text.trim_start_matches('\u{feff}').trim_end();
        let hash = stable_hash(text.bytes().filter(|byte| !matches!(byte, b'\r' | b'\n'))) >> 32;
        let mut exported = Vec::new();
        for &name in names {
            let Some(key @ (scope, name)) =
                self.scopes.resolve(self.top, name, false).filter(|(scope, _)| *scope == self.top)
            else {
                continue;
            };
            let local = self.syntax.symbols
                [renaming.variables.get(&key).copied().unwrap_or(name.symbol)]
            .to_owned();
            let reserved = format!("{local}${hash:08x}");
            let variable = self.scopes.variable_mut(scope, name)?;
            // What `declare` describes does not exist to be exported.
            if variable.traits.contains(Traits::PINNED) && !variable.traits.contains(Traits::TYPE) {
                variable.traits |= Traits::PROVISIONAL;
            } else if variable.helper == Symbol::NONE {
                variable.helper = self.syntax.symbols.intern(&reserved);
                exported.push((
                    local,
                    Helper { reserved, is_type: variable.traits.contains(Traits::TYPE) },
                ));
            }
        }
        exported.sort();
        self.links.exports.helpers.extend(exported.iter().map(|(_, helper)| helper.clone()));
        (!exported.is_empty()).then(|| {
            build::export_names(
                exported
                    .into_iter()
                    .map(|(local, helper)| (local.into(), helper.reserved.into(), helper.is_type)),
                None,
            )
        })
    }

    /// A module that passes a macro on, or uses it in a template, passes its helpers on.
    fn pass_on_helpers(&mut self, names: &[Name]) -> Vec<ModuleItem> {
        let mut items = Vec::new();
        let mut passed = std::mem::take(&mut self.links.exports.helpers);
        // A definition that a macro wrote may spell the helpers of that macro.
        let has_generated = names.iter().any(|name| name.context != Context::ROOT);
        for provider in &self.links.providers {
            if provider.passed_on
                || has_generated
                || names.iter().any(|name| provider.names.contains(&name.symbol))
            {
                let fresh: Vec<_> = provider
                    .module
                    .exports
                    .helpers
                    .iter()
                    .filter(|&helper| passed.insert(helper.clone()))
                    .collect();
                let specifiers = fresh.iter().map(|helper| {
                    (
                        helper.reserved.as_str().into(),
                        helper.reserved.as_str().into(),
                        helper.is_type,
                    )
                });
                items.extend((!fresh.is_empty()).then(|| {
                    build::export_names(specifiers, Some(self.source_of(provider.specifier)))
                }));
            }
        }
        self.links.exports.helpers = passed;
        items
    }
}
