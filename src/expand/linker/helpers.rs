//! The run-time variables that templates bring with them into other files.
//!
//! A module exports each under a reserved name, and an importer imports it through the specifier
//! that it wrote for the macro, since an exports map may hide the file that has it.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::DUMMY_SP;
use swc_ecma_ast::{ModuleItem, Str};

use super::{Linker, PassedOn, Provider};
use crate::diagnostic::Problem;
use crate::hygiene::rename::{HelperUse, Renaming};
use crate::hygiene::{Identity, Name, Traits};
use crate::limits;
use crate::module::{DIRECTIVE, Helper, Tables, identity, stable_hash};
use crate::syntax::{Context, Dialect, Kind, OutputIndex, Token, literal};
use crate::tree::{Output, build, span_of};

impl Linker<'_> {
    /// Adds the imports and exports of helpers to the finished program.
    pub fn connect_helpers(
        &mut self,
        items: &mut Vec<ModuleItem>,
        output: &Output,
        renaming: &Renaming,
        dialect: Dialect,
    ) {
        items.retain(|item| {
            build::directive(item).is_none_or(|raw| literal::string_value(raw) != DIRECTIVE)
        });
        let at = build::end_of_imports(items);
        let imports = self.import_helpers(&renaming.helpers, output, at == 0, dialect);
        items.splice(at..at, imports);
        if self.links.offers_macros && !self.links.exports.macros.is_empty() {
            let names = self.names_in_definitions();
            items.extend(self.export_own_helpers(&names, renaming));
            items.extend(self.pass_on_helpers(&names));
        }
    }

    /// TypeScript takes a file that has lost all its imports and exports for a global script.
    pub fn keep_as_module(&self, items: &mut Vec<ModuleItem>) {
        if self.links.lost_items && !items.iter().any(ModuleItem::is_module_decl) {
            items.push(build::export_names(std::iter::empty(), None));
        }
    }

    fn source_of(&self, specifier: Token) -> Box<Str> {
        Box::new(Str {
            span: DUMMY_SP,
            value: Default::default(),
            raw: Some(self.text(specifier).into()),
        })
    }

    /// The provider to import each helper through: the first that has it. Of two specifiers for one
    /// module the relative one is taken, since the other may be an alias that no runtime knows.
    fn sources_of_helpers(&self) -> FxHashMap<Identity, usize> {
        let (mut relative, mut sources) = (FxHashMap::default(), FxHashMap::default());
        let providers = || self.links.providers.iter().enumerate().rev();
        for (index, Provider { specifier, module, .. }) in providers() {
            if literal::string_value(self.text(*specifier)).starts_with('.') {
                relative.insert(Arc::as_ptr(module), index);
            }
        }
        for (index, Provider { module, .. }) in providers() {
            let index = relative.get(&Arc::as_ptr(module)).map_or(index, |&other| other);
            sources.extend(module.exports.helpers.keys().map(|&identity| (identity, index)));
        }
        sources
    }

    fn import_helpers(
        &mut self,
        helpers: &[HelperUse],
        output: &Output,
        at_top: bool,
        dialect: Dialect,
    ) -> Vec<ModuleItem> {
        if helpers.is_empty() {
            return Vec::new();
        }
        let sources = self.sources_of_helpers();
        let mut wanted = vec![Vec::new(); self.links.providers.len()];
        for helper in helpers {
            let source =
                helper.identity.and_then(|identity| Some((identity, *sources.get(&identity)?)));
            let assignment = helper.occurrences.iter().find(|at| output.assigned.contains(at));
            let reason = match (source, assignment) {
                (Some((identity, index)), None) => {
                    let Helper { reserved, is_type } =
                        &self.links.providers[index].module.exports.helpers[&identity];
                    let local = &self.tables.syntax.symbols[helper.local];
                    if dialect.has_types() || !is_type {
                        wanted[index].push((reserved.as_str().into(), local.into(), *is_type));
                    }
                    continue;
                }
                (_, Some(_)) => {
                    "belongs to another module, so a template cannot assign to it; \
                    call a function of that module that does"
                }
                (None, None) => {
                    "belongs to a module that does not export it for its templates, \
                    since none of its macros spells that name"
                }
            };
            let token =
                self.tables.syntax[output.tokens[*assignment.unwrap_or(&helper.occurrences[0])]];
            self.report(Problem::new(token.site(), format!("`{}` {reason}", self.text(token))));
        }
        // The comments at the top of the file stay there.
        let span = if at_top { span_of(OutputIndex::FIRST, OutputIndex::FIRST) } else { DUMMY_SP };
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
    fn names_in_definitions(&self) -> FxHashSet<Name> {
        let Tables { syntax, definitions, .. } = &self.tables;
        let mut names = FxHashSet::default();
        for (_, definition) in definitions.iter().filter(|(_, each)| each.scope == self.links.top) {
            let mut count = 0;
            syntax.any_within(definition.body, |token| {
                let symbol = match token.kind {
                    Kind::String => syntax.symbols.get(&literal::string_value(syntax.text(token))),
                    kind => kind.is_name().then(|| token.symbol()),
                };
                names.extend(symbol.map(|symbol| Name { symbol, context: token.context }));
                count += 1;
                count > limits::ADDED_TOKENS + syntax.tokens.len()
            });
        }
        names
    }

    fn export_own_helpers(
        &mut self,
        names: &FxHashSet<Name>,
        renaming: &Renaming,
    ) -> Option<ModuleItem> {
        let (Tables { syntax, scopes, .. }, top) = (&mut self.tables, self.links.top);
        let file = syntax.sources.first();
        let path = self.loader.importer(file.name.as_deref());
        // The same however the file was saved.
        let text = file.text.trim_start_matches('\u{feff}').trim_end();
        let hash = stable_hash(text.bytes().filter(|byte| !matches!(byte, b'\r' | b'\n'))) >> 32;
        let mut exported = Vec::new();
        for &name in names {
            let Some(key) = scopes.resolve(top, name, false).filter(|(scope, _)| *scope == top)
            else {
                continue;
            };
            let local =
                &syntax.symbols[renaming.variables.get(&key).copied().unwrap_or(key.1.symbol)];
            let variable = scopes.variable_mut(top, key.1)?;
            let is_type = variable.traits.contains(Traits::TYPE);
            if variable.helper.is_none() {
                let reserved = format!("{local}${hash:08x}");
                let identity = *variable.helper.insert(identity(&path, &reserved));
                exported.push((Atom::from(local), reserved.as_str().into(), is_type));
                self.links.exports.helpers.insert(identity, Helper { reserved, is_type });
            }
        }
        exported.sort();
        (!exported.is_empty()).then(|| build::export_names(exported.into_iter(), None))
    }

    /// A module that passes a macro on, or uses it in a template, passes its helpers on.
    fn pass_on_helpers(&mut self, names: &FxHashSet<Name>) -> Vec<ModuleItem> {
        let symbols: FxHashSet<_> = names.iter().map(|name| name.symbol).collect();
        // A definition that a macro wrote may spell the helpers of that macro.
        let has_generated = names.iter().any(|name| name.context != Context::ROOT);
        let is_needed = |provider: &&Provider| {
            provider.passed_on != PassedOn::No
                || has_generated
                || provider.names.iter().any(|name| symbols.contains(name))
        };
        let mut providers: Vec<_> = self.links.providers.iter().filter(is_needed).collect();
        providers.sort_by_key(|provider| provider.passed_on != PassedOn::ByStar);

        let mut passed = std::mem::take(&mut self.links.exports.helpers);
        let shared = shared_names(&passed, &providers);
        let mut items = Vec::new();
        for provider in providers {
            let mut specifiers = Vec::new();
            for (&identity, helper) in &provider.module.exports.helpers {
                if passed.contains_key(&identity) {
                    continue;
                }
                let mut here = helper.clone();
                if shared.contains(&helper.reserved) {
                    here.reserved = format!("{}${}", helper.reserved, items.len() + 1);
                }
                if provider.passed_on != PassedOn::ByStar || here.reserved != helper.reserved {
                    specifiers.push((
                        Atom::from(&*helper.reserved),
                        Atom::from(&*here.reserved),
                        helper.is_type,
                    ));
                }
                passed.insert(identity, here);
            }
            if !specifiers.is_empty() {
                specifiers.sort();
                items.push(build::export_names(
                    specifiers.into_iter(),
                    Some(self.source_of(provider.specifier)),
                ));
            }
        }
        self.links.exports.helpers = passed;
        items
    }
}

/// The reserved names that different helpers have, as those of two modules with the same text do.
fn shared_names(own: &BTreeMap<Identity, Helper>, providers: &[&Provider]) -> FxHashSet<String> {
    let (mut owners, mut shared) = (FxHashMap::default(), FxHashSet::default());
    let provided = providers.iter().flat_map(|provider| &provider.module.exports.helpers);
    for (identity, helper) in own.iter().chain(provided) {
        if *owners.entry(&helper.reserved).or_insert(identity) != identity {
            shared.insert(helper.reserved.clone());
        }
    }
    shared
}
