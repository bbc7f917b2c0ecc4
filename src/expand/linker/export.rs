//! What a file exports: its macros, and the names of its values.

use rustc_hash::FxHashMap;
use swc_common::{Span, Spanned};
use swc_ecma_ast::{
    ExportAll, ExportNamedSpecifier, ExportSpecifier, ModuleDecl, ModuleExportName, ModuleItem,
};

use super::{Linker, PassedOn, StarredMacro};
use crate::definition::{Form, name_token};
use crate::diagnostic::{Problem, Result, mistake};
use crate::hygiene::{BindingId, DefinitionId, Name, Roles};
use crate::module::{
    HOW_TO_OFFER, ImportItem, Module, Tables, entries, identity, sweet07_export_at,
};
use crate::syntax::{Cursor, Kind, Token, literal};
use crate::tree::{Output, build, token_index};

impl Linker<'_> {
    pub(super) fn require_offer(&self, at: Token) -> Result<()> {
        if self.links.offers_macros {
            return Ok(());
        }
        mistake(at, format!("importers will not look for macros in this file; {HOW_TO_OFFER}"))
    }

    /// For `export *`. It is no error, since the values may be all that is wanted.
    pub(super) fn warn_unless_offered(&mut self, item: &ImportItem, module: &Module) {
        if !self.links.offers_macros && !module.exports.macros.is_empty() {
            let message = format!(
                "the macros of `{}` are not passed on, since importers will not look for macros \
                 in this file; {HOW_TO_OFFER}",
                item.path(self.tables.syntax)
            );
            self.report(Problem::warning(item.keyword.site(), message));
        }
    }

    /// For `export` with a definition.
    pub fn export_definition(&mut self, keyword: Token, id: DefinitionId) -> Result<()> {
        let name = &self.tables.syntax.symbols[self.tables.definitions[id].name];
        self.links.exports.add_macro(name, id);
        self.links.lost_items = true;
        self.require_offer(keyword)
    }

    /// Takes the `export m;` of sweet.js 0.7 if that starts here, and gives what follows the name.
    pub fn export_as_in_sweet07(&mut self, keyword: Cursor) -> Option<Cursor> {
        let (name, after) = sweet07_export_at(self.tables.syntax, keyword)?;
        let first = self.tables.syntax[self.tables.syntax.after(keyword)];
        // `export const` may go on in the next line.
        let may_declare = first.kind.is_reserved()
            || first.kind.is_punctuator()
            || first.kind == Kind::Ident && first.symbol().is_contextual_keyword();
        let name = name_token(self.tables.syntax, name);
        if may_declare && self.definitions_named(name).is_empty() {
            return None;
        }
        self.links.promised.push(name);
        Some(after)
    }

    /// All that a name stands for at the top of the file: an operator may be both prefix and
    /// binary.
    fn definitions_named(&mut self, name: Token) -> Vec<DefinitionId> {
        let (Tables { scopes, definitions, .. }, top) = (&mut self.tables, self.links.top);
        let reached = scopes.reach(top, BindingId::LAST);
        let find = |role| scopes.find_macro(top, Name::of(name), name.symbol(), role);
        let mut found: Vec<_> = Roles::all().iter().filter_map(find).collect();
        scopes.reach(top, reached);
        found.retain(|&id| definitions[id].form != Form::ForSyntax);
        found
    }

    /// Says whether the name is a macro's.
    fn export_as(&mut self, name: Token, exported: &str) -> bool {
        let found = self.definitions_named(name);
        if found.is_empty() {
            return false;
        }
        found.into_iter().for_each(|id| self.links.exports.add_macro(exported, id));
        let syntax = &self.tables.syntax;
        for provider in &mut self.links.providers {
            if provider
                .names
                .iter()
                .any(|&first| syntax.text(name).starts_with(&syntax.symbols[first]))
            {
                provider.passed_on = PassedOn::ByName;
            }
        }
        true
    }

    /// Takes the macros out of the braces of `export { a, b }`, and gives the braces if it has.
    pub fn export_listed_macros(&mut self, list: Token) -> Result<Option<Token>> {
        if self.tables.scopes.macros.is_empty() {
            return Ok(None);
        }
        let mut stays = Vec::new();
        for entry in entries(self.tables.syntax, list).unwrap_or_default() {
            let symbol = self.tables.syntax.symbols.intern(&entry.name);
            let name = Token::named(Kind::Ident, symbol, entry.at.site());
            let is_macro = !entry.is_type && self.export_as(name, &entry.alias);
            if is_macro {
                self.require_offer(entry.at)?;
            }
            stays.push(!is_macro);
        }
        if !stays.contains(&false) {
            return Ok(None);
        }
        self.links.lost_items = true;
        Ok(Some(self.prune_list(list, &stays)))
    }

    /// The values that `export *` passes on. A module that was not expanded may have any.
    pub(super) fn export_all_of(&mut self, module: Option<&Module>) {
        let exports = &mut self.links.exports;
        exports.open |= module.is_none_or(|module| module.exports.open);
        let values = module.iter().flat_map(|module| &module.exports.values);
        let passed = values.filter(|(name, _)| *name != "default");
        exports.values.extend(passed.map(|(name, identity)| (name.clone(), *identity)));
    }

    /// Libraries for sweet.js 0.7 export names that they no longer define, which it overlooks. But
    /// a program that names its variable means to export that.
    fn keep_promise(&mut self, name: Token) {
        let spelling = self.text(name).to_owned();
        if self.export_as(name, &spelling) {
            return;
        }
        let message = format!("there is no macro called `{spelling}`");
        let is_variable =
            self.tables.scopes.resolve(self.links.top, Name::of(name), false).is_some();
        let advice = format!("{message}; a variable is exported with `export {{ {spelling} }}`");
        self.report(match (is_variable, self.links.offers_macros) {
            (true, false) => Problem::new(name.site(), advice),
            (true, true) => Problem::warning(name.site(), advice),
            (false, _) => Problem::warning(name.site(), format!("{message} to export")),
        });
    }

    /// Where two give a name to different macros, the later one wins.
    fn export_starred(&mut self) {
        let mut starred = std::mem::take(&mut self.links.starred);
        let Tables { definitions, syntax, .. } = &self.tables;
        let clash = |a, b| definitions[a].roles().intersects(definitions[b].roles());
        let exports = &mut self.links.exports;
        starred.retain(|each| {
            let mut by_name = exports.macros.get(&each.name).into_iter().flatten();
            !by_name.any(|&id| clash(id, each.definition))
        });
        let (mut by_name, mut warnings) = (FxHashMap::<_, Vec<&StarredMacro>>::default(), vec![]);
        for later in &starred {
            let known = by_name.entry(&later.name).or_default();
            let rival = known.iter().rfind(|known| clash(known.definition, later.definition));
            if known.iter().any(|known| known.definition == later.definition) {
                continue;
            }
            if let Some(earlier) = rival {
                let (name, first) = (&later.name, syntax.text(earlier.specifier));
                let message = format!(
                    "this and {first} offer different macros called `{name}`, and importers get \
                     this one; export the one that you mean by its name"
                );
                warnings.push(Problem::warning(later.specifier.site(), message));
            }
            known.push(later);
            exports.add_macro(&later.name, later.definition);
        }
        warnings.into_iter().for_each(|warning| self.report(warning));
    }

    /// Completes the list of exports, now that the whole file has been read.
    pub fn finish_exports(&mut self, items: &[ModuleItem], output: &Output) {
        for name in std::mem::take(&mut self.links.promised) {
            self.keep_promise(name);
        }
        self.export_starred();
        if !self.links.offers_macros {
            return;
        }
        let (Tables { syntax, scopes, .. }, exports) = (&mut self.tables, &mut self.links.exports);
        let mut values = Vec::new();
        for item in items.iter().filter_map(ModuleItem::as_module_decl) {
            match exported_values(item) {
                Some(listed) => values.extend(listed),
                None => exports.open = true,
            }
        }
        // It may be CommonJS.
        exports.open |= values.is_empty() && syntax.symbols.get("exports").is_some();

        let file = self.loader.importer(syntax.sources.first().name.as_deref());
        for (name, local) in values {
            let local = local.map(|span| Name::of(syntax[output.tokens[token_index(span.lo)]]));
            let own = identity(&file, &name);
            let own = match local.and_then(|local| scopes.variable_mut(self.links.top, local)) {
                Some(variable) => *variable.identity.get_or_insert(own),
                None => own,
            };
            exports.values.entry(name).or_insert(own);
        }
    }
}

/// The names that an item exports, each with its own variable if it has one. Nothing if they cannot
/// be told.
fn exported_values(item: &ModuleDecl) -> Option<Vec<(String, Option<Span>)>> {
    let spell = |name: &ModuleExportName| match name {
        ModuleExportName::Ident(name) => name.sym.to_string(),
        ModuleExportName::Str(name) => {
            literal::string_value(name.raw.as_deref().unwrap_or_default())
        }
    };
    Some(match item {
        ModuleDecl::ExportDecl(export) => {
            let names = build::declared_names(&export.decl).into_iter();
            names.map(|name| (name.sym.to_string(), Some(name.span))).collect()
        }
        ModuleDecl::ExportDefaultDecl(_) | ModuleDecl::ExportDefaultExpr(_) => {
            vec![("default".to_owned(), None)]
        }
        ModuleDecl::ExportNamed(export) => {
            let value = |specifier: &ExportSpecifier| match specifier {
                ExportSpecifier::Named(ExportNamedSpecifier { orig, exported, .. }) => Some((
                    spell(exported.as_ref().unwrap_or(orig)),
                    export.src.is_none().then(|| orig.span()),
                )),
                ExportSpecifier::Namespace(namespace) => Some((spell(&namespace.name), None)),
                ExportSpecifier::Default(_) => None,
            };
            export.specifiers.iter().filter_map(value).collect()
        }
        ModuleDecl::Import(_) | ModuleDecl::ExportAll(ExportAll { type_only: false, .. }) => {
            Vec::new()
        }
        _ => return None,
    })
}
