//! Imports and re-exports of macros.

use std::path::Path;
use std::sync::Arc;

use super::index::Home;
use super::{Linker, PassedOn, Provider, StarredMacro};
use crate::definition::{Definition, Fixity, Form};
use crate::diagnostic::{Problem, Result, Stop, closest, mistake};
use crate::hygiene::{Identity, Name, Origin, Roles, Traits, Visibility};
use crate::module::{
    Entry, Exports, ImportItem, LoadFailure, Module, Tables, Visited, import_items, spelled_path,
};
use crate::syntax::{CommentId, Context, Cursor, Kind, Symbol, Syntax, Token, literal};

/// The host has these even when no package gives them.
const BUILT_IN_FOR_SYNTAX: [&str; 3] =
    ["@sweet-js/helpers", "sweet.js/helpers", "sweet-rs/helpers"];

/// What is left of an item when its macros are taken out.
pub enum Remainder {
    All,
    /// The item anew, which goes on with what follows it.
    Part(Cursor),
    Nothing,
}

/// Where an item may take macros from.
enum Offer {
    Nothing,
    Module(Arc<Module>),
    /// It names nothing else, and needs nothing of its own module.
    Homes(Vec<Home>),
}

/// A macro that an item names.
pub(super) struct NamedMacro<'m> {
    local: String,
    at: Token,
    exported: &'m str,
}

impl<'m> NamedMacro<'m> {
    /// Those that an entry takes from a module in which it is called `name`.
    pub fn all_of(
        entry: &Entry,
        name: &'m str,
        exports: &'m Exports,
    ) -> impl Iterator<Item = Self> {
        exports.macros_under(name).filter(|_| !entry.is_type).map(|exported| NamedMacro {
            local: [&entry.alias, &exported[name.len()..]].concat(),
            at: entry.alias_at,
            exported,
        })
    }
}

impl Linker<'_> {
    /// Whether any item of the list takes a macro from another module, or fails in trying.
    pub fn imports_macros(&mut self, list: Cursor) -> bool {
        let Ok(items) = self.prefetched_items(list) else { return true };
        let takes_macro = |item: &ImportItem, exports: &Exports| {
            let is_no_value = |entry: &Entry| {
                !exports.values.contains_key(&entry.name)
                    || exports.macros_under(&entry.name).next().is_some()
            };
            item.star.is_some() && !exports.macros.is_empty()
                || item.entries.iter().any(is_no_value)
        };
        items.iter().any(|item| {
            item.for_syntax
                || match self.offer_for(item, false) {
                    Ok(Offer::Nothing) => false,
                    Ok(Offer::Module(module)) => takes_macro(item, &module.exports),
                    Ok(Offer::Homes(_)) | Err(_) => true,
                }
        })
    }

    /// Imports are hoisted, so their macros are bound before anything is expanded. Errors wait for
    /// the item's turn.
    pub fn hoist_imports(&mut self, list: Cursor) -> Result<()> {
        let items = self.prefetched_items(list)?;
        let import = Name { symbol: Symbol::of(Kind::Import), context: Context::ROOT };
        if self
            .tables
            .scopes
            .find_macro(self.links.top, import, import.symbol, Roles::MACRO)
            .is_some()
        {
            return Ok(());
        }
        for item in items.iter().filter(|item| item.is_import()) {
            match self.offer_for(item, false) {
                Ok(Offer::Module(module)) => _ = self.take_macros(item, &module),
                Ok(Offer::Homes(homes)) => _ = self.take_from_homes(item, &homes),
                Ok(Offer::Nothing) if !item.for_syntax => {
                    self.links.plain.insert(item.names.start);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Binds or passes on the macros that an item names.
    pub fn link_item(&mut self, item: &ImportItem) -> Result<Remainder> {
        if self.links.plain.contains(&item.names.start) {
            return Ok(Remainder::All);
        }
        let module = match self.offer_for(item, true)? {
            Offer::Nothing => None,
            Offer::Module(module) => Some(module),
            Offer::Homes(homes) => {
                self.links.lost_items = true;
                return self.take_from_homes(item, &homes).map(|()| Remainder::Nothing);
            }
        };
        if !item.is_import() && matches!(item.star, Some(None)) {
            self.export_all_of(module.as_deref());
        }
        if let Some(module) = module.as_ref().filter(|_| !item.is_import() && item.star.is_some()) {
            self.warn_unless_offered(item, module);
        }
        let namespace_goes =
            module.as_ref().is_some_and(|module| self.uses_only_macros_of(item, module));
        let stays = match &module {
            Some(module) => self.take_macros(item, module)?,
            None => vec![true; item.entries.len()],
        };
        let star_stays = item.star.is_some() && !namespace_goes;
        if item.for_syntax {
            for (entry, _) in item.entries.iter().zip(&stays).filter(|(_, stays)| **stays) {
                self.import_for_syntax(item, entry.alias_at, &entry.name);
            }
            if let Some(Some(namespace)) = item.star {
                self.import_for_syntax(item, namespace, "*");
            }
        } else if !stays.contains(&false) && !namespace_goes {
            return Ok(Remainder::All);
        } else if stays.contains(&true) || star_stays {
            return Ok(Remainder::Part(self.rest_of(item, &stays, star_stays)));
        }
        self.links.lost_items = true;
        Ok(Remainder::Nothing)
    }

    fn rest_of(&mut self, item: &ImportItem, stays: &[bool], star_stays: bool) -> Cursor {
        let (listed, default) = stays.split_at(stays.len() - usize::from(item.default.is_some()));
        let mut names: Vec<_> = self.tables.syntax.between(item.names).collect();
        if let Some(list) = item.list.filter(|_| listed.contains(&true)) {
            names.pop();
            names.push(self.prune_list(list, listed));
        }
        let parts_stay = [default, &[star_stays || listed.contains(&true)]].concat();
        let tokens = [vec![item.keyword], self.prune(&names, &parts_stay)].concat();
        self.tables.syntax.store(&tokens, Token::jump(item.names.end))
    }

    /// A specifier means what it does in the file where it was written.
    fn importer_of(&self, specifier: Token) -> String {
        self.loader.importer(self.tables.syntax.sources.locate(specifier.start).0.name.as_deref())
    }

    fn prefetched_items(&mut self, list: Cursor) -> Result<Vec<ImportItem>> {
        let syntax = &self.tables.syntax;
        let items = import_items(syntax, list);
        let Some(first) = items.first() else { return Ok(items) };
        let asked = items.iter().filter(|item| !item.for_syntax && item.has_names());
        let mut specifiers = asked.map(|item| item.path(syntax));
        if let Err(message) =
            self.loader.prefetch(&mut specifiers, &self.importer_of(first.specifier))
        {
            let message = format!("the resolver failed: {message}");
            return Err(Stop::fatal(Problem::new(first.specifier.site(), message)));
        }
        Ok(items)
    }

    /// For each other mention of a namespace in its file, the member that it takes, if it takes
    /// one.
    fn members_used(&self, namespace: Token) -> impl Iterator<Item = Option<&str>> {
        let Syntax { tokens, sources, .. } = &*self.tables.syntax;
        let file = sources.index_of(namespace.start);
        let mentions = tokens.windows(3).filter(move |tokens| {
            let name = tokens[0];
            name.is(namespace.symbol())
                && name.start != namespace.start
                && sources.index_of(name.start) == file
        });
        mentions.map(|tokens| {
            (tokens[1].kind == Kind::Dot && tokens[2].kind.is_word()).then(|| self.text(tokens[2]))
        })
    }

    fn uses_only_macros_of(&self, item: &ImportItem, module: &Module) -> bool {
        let exports = &module.exports;
        let is_macro = |member: &str| {
            exports.macros_under(member).next().is_some() && !exports.values.contains_key(member)
        };
        let namespace = item.star.flatten().filter(|_| item.is_import() && !item.for_syntax);
        namespace.is_some_and(|namespace| {
            self.members_used(namespace).all(|member| member.is_some_and(is_macro))
        })
    }

    fn offer_for(&mut self, item: &ImportItem, report: bool) -> Result<Offer> {
        if !item.has_names() && !item.for_syntax {
            return Ok(Offer::Nothing);
        }
        let specifier = item.path(self.tables.syntax);
        let importer = self.importer_of(item.specifier);
        let Some(path) = self.loader.resolve(&specifier, &importer, item.for_syntax) else {
            let is_built_in = BUILT_IN_FOR_SYNTAX.contains(&specifier.as_str());
            if specifier.ends_with(".sjs") || item.for_syntax && !is_built_in {
                // A watcher waits for it.
                let absent =
                    Path::new(&importer).parent().and_then(|it| spelled_path(it, &specifier));
                self.links.dependencies.extend(absent.map(|path| path.display().to_string()));
                return mistake(item.specifier, format!("cannot find the module `{specifier}`"));
            }
            return Ok(Offer::Nothing);
        };

        let mut visited = Visited::default();
        let only_values = self.takes_only_values(item, &path, &mut visited);
        if !only_values && let Some(homes) = self.homes_behind(&path, item) {
            return Ok(Offer::Homes(homes));
        }
        let loaded = if only_values { None } else { self.loader.load(&path, false) };
        for entry in item.entries.iter().filter(|entry| !entry.is_type) {
            let is_known = |loaded: &std::result::Result<Arc<Module>, _>| {
                loaded.as_ref().is_ok_and(|module| module.exports.macros.contains_key(&entry.name))
            };
            if !loaded.as_ref().is_some_and(is_known)
                && let Some(identity) = self.value_behind(&path, &entry.name, &mut visited)
            {
                self.note_identity(item, entry, identity);
            }
        }
        self.links.dependencies.extend(visited.into_iter().map(|(path, _)| path));
        match loaded {
            None => Ok(Offer::Nothing),
            Some(Ok(module)) => {
                self.depend_on(&module);
                Ok(Offer::Module(module))
            }
            // Compile-time code has a language of its own, and running it will tell what is wrong.
            Some(Err(LoadFailure::Diagnostics(..))) if item.for_syntax => Ok(Offer::Nothing),
            Some(Err(_)) if !report => Err(Stop::Reported),
            Some(Err(failure)) => Err(self.failure_to_load(failure, path, item.specifier.site())),
        }
    }

    /// Such a module is not expanded, which lets modules import each other's values in a cycle.
    fn takes_only_values(&self, item: &ImportItem, path: &str, visited: &mut Visited) -> bool {
        if !self.loader.offers_macros(path) {
            return true;
        }
        let mut is_value = |name: &str| self.value_behind(path, name, visited).is_some();
        let star_does = match item.star {
            None => true,
            Some(Some(namespace)) if item.is_import() => {
                self.members_used(namespace).flatten().all(&mut is_value)
            }
            Some(_) => self.loader.lacks_macros(path),
        };
        star_does && item.entries.iter().all(|entry| entry.is_type || is_value(&entry.name))
    }

    fn value_behind(&self, path: &str, name: &str, all_visited: &mut Visited) -> Option<Identity> {
        let mut visited = Visited::default();
        let identity = self.loader.value_behind(path, name, &mut visited);
        all_visited.extend(visited);
        identity
    }

    /// Lets `$:literal` see that an import is the variable that its module exports.
    fn note_identity(&mut self, item: &ImportItem, entry: &Entry, identity: Identity) {
        if !item.is_import() {
            self.links.exports.values.insert(entry.alias.clone(), identity);
        } else if entry.alias_at.kind == Kind::Ident && !item.for_syntax {
            let (scopes, name) = (&mut self.tables.scopes, Name::of(entry.alias_at));
            scopes.declare(self.links.top, name, Traits::PROVISIONAL | Traits::TYPE);
            if let Some(variable) = scopes.variable_mut(self.links.top, name) {
                variable.identity = Some(identity);
            }
        }
    }

    /// Says for each entry whether it stays.
    fn take_macros(&mut self, item: &ImportItem, module: &Arc<Module>) -> Result<Vec<bool>> {
        let exports = &module.exports;
        let (mut taken, mut stays) = (Vec::new(), Vec::new());
        for entry in &item.entries {
            let before = taken.len();
            taken.extend(NamedMacro::all_of(entry, &entry.name, exports));
            let (is_macro, value) = (taken.len() > before, exports.values.get(&entry.name));
            match value {
                Some(&identity) => self.note_identity(item, entry, identity),
                None if is_macro || exports.open => {}
                None => self.report(self.not_exported(item, entry, exports)),
            }
            stays.push(!is_macro || value.is_some());
        }
        for exported in exports.macros.keys().filter(|_| item.star.is_some()) {
            let (local, at) = match item.star.flatten() {
                Some(namespace) => (format!("{}.{exported}", self.text(namespace)), namespace),
                None if self.links.offers_macros && exported != "default" => {
                    (exported.clone(), item.keyword)
                }
                None => continue,
            };
            taken.push(NamedMacro { local, at, exported });
        }
        if !taken.is_empty() {
            self.provide(item, module, &taken)?;
        }
        Ok(stays)
    }

    fn not_exported(&self, item: &ImportItem, entry: &Entry, exports: &Exports) -> Problem {
        let names = exports.macros.keys().chain(exports.values.keys()).map(String::as_str);
        let hint = closest(&entry.name, names)
            .map_or(String::new(), |guess| format!("; did you mean `{guess}`?"));
        let message =
            format!("`{}` does not export `{}`{hint}", item.path(self.tables.syntax), entry.name);
        Problem::new(entry.at.site(), message)
    }

    pub(super) fn provide(
        &mut self,
        item: &ImportItem,
        module: &Arc<Module>,
        taken: &[NamedMacro],
    ) -> Result<()> {
        let passed_on = match item.star {
            _ if item.is_import() => PassedOn::No,
            Some(None) => PassedOn::ByStar,
            Some(Some(_)) => PassedOn::ByName,
            None => self.require_offer(taken[0].at).map(|()| PassedOn::ByName)?,
        };
        let mut names = Vec::new();
        for NamedMacro { local, at, exported } in taken {
            for id in self.definitions_from(module, Origin::Imported, exported) {
                if passed_on == PassedOn::ByStar {
                    let (name, specifier) = (local.clone(), item.specifier);
                    self.links.starred.push(StarredMacro { name, definition: id, specifier });
                    continue;
                }
                if !item.is_import() {
                    self.links.exports.add_macro(local, id);
                    continue;
                }
                let syntax = &mut self.tables.syntax;
                names.push(if at.kind == Kind::Paren {
                    syntax[at.children()].symbol()
                } else {
                    at.symbol()
                });
                let name = Name { symbol: syntax.symbols.intern(local), context: at.context };
                self.tables.bind(self.links.top, name, id, Visibility::Everywhere);
                self.links.imported.push((name.symbol, id));
                self.links.for_syntax.extend(item.for_syntax.then_some(id));
            }
        }
        self.links.providers.push(Provider {
            specifier: item.specifier,
            module: module.clone(),
            names,
            passed_on,
        });
        Ok(())
    }

    /// Binds a name that compile-time code can use.
    fn import_for_syntax(&mut self, item: &ImportItem, local: Token, export: &str) {
        let Tables { syntax, scopes, definitions, .. } = &mut self.tables;
        let export = Token::named(
            Kind::String,
            syntax.symbols.intern(&literal::quote(export)),
            local.site(),
        );
        let id = definitions.add(Definition {
            name: local.symbol(),
            site: item.specifier.site(),
            extent: local.site(),
            comments: CommentId::NONE,
            form: Form::ForSyntax,
            body: syntax.list(&[item.specifier, export]),
            parameters: None,
            fixity: Fixity::None,
            precedence: 0,
            scope: self.links.top,
            binding: scopes.macros.next_binding(),
            checked: true,
        });
        self.tables.bind(self.links.top, Name::of(local), id, Visibility::Everywhere);
    }
}
