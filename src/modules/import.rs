//! Imports and re-exports of macros. Their names are bound or passed on, and leave the item.

use std::sync::Arc;

use super::clause::{Clause, Entry, clause_at, clauses};
use super::loader::Failure;
use super::{Module, Provider, identity};
use crate::definition::{Definition, Fixity, Form};
use crate::diagnostic::{Problem, Result, Stop, closest, mistake};
use crate::enforest::Enforester;
use crate::hygiene::{DefinitionId, Name, Origin, Roles, Traits, Visibility};
use crate::syntax::{CommentId, Cursor, Flags, Kind, Range, Site, Symbol, Token, literal};

/// The host has these even when no package gives them.
const BUILT_IN_FOR_SYNTAX: [&str; 3] =
    ["@sweet-js/helpers", "sweet.js/helpers", "sweet-rs/helpers"];

/// What is left of an exported macro's name after `name`: nothing, or the members of a namespace.
fn member_of<'n>(exported: &'n str, name: &str) -> Option<&'n str> {
    exported.strip_prefix(name).filter(|rest| {
        rest.is_empty()
            || rest.starts_with('.')
                && name.ends_with(|c: char| !c.is_ascii_punctuation() || c == '_' || c == '$')
    })
}

impl Enforester<'_> {
    /// A specifier means what it does in the file where it was written.
    fn importer_of(&self, specifier: Token) -> String {
        self.loader.importer(self.syntax.sources.locate(specifier.start).0.name.as_deref())
    }

    /// Imports are hoisted, so their macros are bound before anything is expanded. Errors wait for
    /// the item's turn.
    pub fn hoist_imports(&mut self, list: Cursor) -> Result<()> {
        let clauses = self.prefetch_imports(list)?;
        let import = Name { symbol: Symbol::of(Kind::Import), context: Default::default() };
        if self.scopes.find_macro(self.top, import, import.symbol, Roles::MACRO).is_none() {
            for clause in clauses.iter().filter(|clause| clause.keyword.kind == Kind::Import) {
                _ = self.module_for(clause, false).map(|module| self.take_macros(clause, module));
            }
        }
        Ok(())
    }

    fn prefetch_imports(&mut self, list: Cursor) -> Result<Vec<Clause>> {
        let clauses = clauses(&self.syntax, list);
        let asks = |clause: &&Clause| {
            !clause.for_syntax && (clause.star.is_some() || !clause.entries.is_empty())
        };
        if let Some(first) = clauses.first().filter(|_| self.loader.asks_resolver()) {
            let specifiers =
                clauses.iter().filter(asks).map(|clause| clause.path(&self.syntax)).collect();
            let failed = |message| {
                Stop::fatal(Problem::new(
                    first.specifier.site(),
                    format!("the resolver failed: {message}"),
                ))
            };
            self.loader.prefetch(specifiers, &self.importer_of(first.specifier)).map_err(failed)?;
        }
        Ok(clauses)
    }

    /// Whether any item of the list takes a macro from another module, or fails in trying.
    pub fn imports_macros(&mut self, list: Cursor) -> Result<bool> {
        Ok(self.prefetch_imports(list)?.iter().any(|clause| {
            let takes_macro = |module: Arc<Module>| {
                let is_named = |name: &str| {
                    clause.entries.iter().any(|entry| member_of(name, &entry.name).is_some())
                };
                clause.entries.iter().any(|entry| !module.exports.values.contains_key(&entry.name))
                    || module
                        .exports
                        .macros
                        .iter()
                        .any(|(name, _)| clause.star.is_some() || is_named(name))
            };
            clause.for_syntax
                || self
                    .module_for(clause, false)
                    .map_or(true, |module| module.is_some_and(takes_macro))
        }))
    }

    /// For each other mention of a namespace, the member that it takes, if it takes one.
    fn members_used(&self, namespace: Token) -> impl Iterator<Item = Option<&str>> {
        let mentions = self.syntax.tokens.windows(3).filter(move |tokens| {
            tokens[0].is(namespace.symbol()) && tokens[0].start != namespace.start
        });
        mentions.map(|tokens| {
            (tokens[1].kind == Kind::Dot && tokens[2].kind.is_word())
                .then(|| self.syntax.text(tokens[2]))
        })
    }

    fn uses_only_macros_of(&self, clause: &Clause, module: &Module) -> bool {
        let is_macro = |member: &str| {
            module.exports.macros.iter().any(|(name, _)| member_of(name, member).is_some())
                && !module.exports.values.contains_key(member)
        };
        let namespace = clause
            .star
            .flatten()
            .filter(|_| clause.keyword.kind == Kind::Import && !clause.for_syntax);
        namespace.is_some_and(|namespace| {
            self.members_used(namespace).all(|member| member.is_some_and(is_macro))
        })
    }

    /// The macro module behind a clause, if the clause may take a macro from it.
    fn module_for(&mut self, clause: &Clause, report: bool) -> Result<Option<Arc<Module>>> {
        let specifier = clause.path(&self.syntax);
        if clause.star.is_none() && clause.entries.is_empty() && !clause.for_syntax {
            return Ok(None);
        }
        let Some(path) =
            self.loader.resolve(&specifier, &self.importer_of(clause.specifier), clause.for_syntax)
        else {
            let must_exist = specifier.ends_with(".sjs")
                || clause.for_syntax && !BUILT_IN_FOR_SYNTAX.contains(&specifier.as_str());
            return if must_exist {
                mistake(clause.specifier, format!("cannot find the module `{specifier}`"))
            } else {
                Ok(None)
            };
        };
        let mut seen = Vec::new();
        let mut only_values = match clause.star {
            None => true,
            Some(Some(namespace)) if clause.keyword.kind == Kind::Import => {
                !self.loader.offers_macros(&path)
                    || self
                        .members_used(namespace)
                        .flatten()
                        .all(|name| self.loader.value_behind(&path, name, &mut seen).is_some())
            }
            Some(_) => self.loader.lacks_macros(&path),
        };
        for entry in clause.entries.iter().filter(|entry| !entry.is_type) {
            let value = self.loader.value_behind(&path, &entry.name, &mut seen);
            only_values &= value.is_some();
            if let Some((file, name)) = value {
                self.note_identity(clause, entry, identity(&file, &name));
            }
        }
        self.links.dependencies.extend(seen.into_iter().map(|(path, _)| path));
        match if only_values { None } else { self.loader.load(&path, false) } {
            None => Ok(None),
            Some(Ok(module)) => {
                self.depend_on(&module);
                Ok(Some(module))
            }
            // Compile-time code has a language of its own, and running it will tell what is wrong.
            Some(Err(Failure::Diagnostics(..))) if clause.for_syntax => Ok(None),
            Some(Err(_)) if !report => Err(Stop::Reported),
            Some(Err(failure)) => Err(self.report_failure(failure, path, clause.specifier.site())),
        }
    }

    pub fn report_failure(&mut self, failure: Failure, path: String, import: Site) -> Stop {
        self.links.dependencies.insert(path);
        match failure {
            Failure::Cycle(files) => Stop::of_macro(Problem::new(
                import,
                format!(
                    "these modules import each other's macros in a cycle: {}",
                    files.join(" -> ")
                ),
            )),
            Failure::TooDeep => {
                Stop::fatal(Problem::new(import, "macro modules import one another too deeply"))
            }
            Failure::Diagnostics(diagnostics, dependencies) => {
                self.links.dependencies.extend(dependencies);
                let place = crate::diagnostic::Place::of(import, &self.syntax.sources);
                for mut diagnostic in diagnostics {
                    diagnostic.notes.extend((import.start != 0).then(|| crate::diagnostic::Note {
                        message: "imported here".to_owned(),
                        place: place.clone(),
                    }));
                    self.diagnostics.keep(import.start, diagnostic);
                }
                Stop::Reported
            }
        }
    }

    /// Lets `$:literal` see that an import is the variable that its module exports.
    fn note_identity(&mut self, clause: &Clause, entry: &Entry, identity: u64) {
        if clause.keyword.kind == Kind::Export {
            self.links.exports.values.insert(entry.alias.clone(), identity);
        } else if entry.alias_at.kind == Kind::Ident && !clause.for_syntax {
            let name = Name::of(entry.alias_at);
            self.scopes.declare(self.top, name, Traits::PROVISIONAL | Traits::TYPE);
            self.scopes
                .variable_mut(self.top, name)
                .into_iter()
                .for_each(|variable| variable.identity = identity);
        }
    }

    /// Binds or passes on the macros that a clause names, and says for each entry whether it stays.
    fn take_macros(&mut self, clause: &Clause, module: Option<Arc<Module>>) -> Result<Vec<bool>> {
        let mut taken: Vec<(String, Token, &str)> = Vec::new();
        let mut stays = Vec::new();
        let exported =
            module.iter().flat_map(|module| &module.exports.macros).map(|(name, _)| name.as_str());
        for entry in &clause.entries {
            let before = taken.len();
            taken.extend(exported.clone().filter(|_| !entry.is_type).filter_map(|name| {
                Some(([&entry.alias, member_of(name, &entry.name)?].concat(), entry.alias_at, name))
            }));
            let value = module.as_ref().and_then(|module| module.exports.values.get(&entry.name));
            value.into_iter().for_each(|&identity| self.note_identity(clause, entry, identity));
            if let Some(module) = module
                .as_ref()
                .filter(|module| taken.len() == before && value.is_none() && !module.exports.open)
            {
                let names =
                    exported.clone().chain(module.exports.values.keys().map(String::as_str));
                let hint = closest(&entry.name, names)
                    .map_or(String::new(), |guess| format!("; did you mean `{guess}`?"));
                return mistake(
                    entry.at,
                    format!(
                        "`{}` does not export `{}`{hint}",
                        clause.path(&self.syntax),
                        entry.name
                    ),
                );
            }
            stays.push(taken.len() == before || value.is_some());
        }
        match clause.star {
            Some(Some(namespace)) => {
                taken.extend(exported.map(|name| {
                    (format!("{}.{name}", self.syntax.text(namespace)), namespace, name)
                }))
            }
            Some(None) if self.links.offers_macros => taken.extend(
                exported
                    .filter(|&name| name != "default")
                    .map(|name| (name.to_owned(), clause.keyword, name)),
            ),
            _ => {}
        }
        let Some(module) = module.as_ref().filter(|_| !taken.is_empty()) else { return Ok(stays) };

        let passed_on = clause.keyword.kind == Kind::Export;
        if passed_on && clause.star.is_none() {
            self.require_offer(taken[0].1)?;
        }
        let definitions = self.definitions_from(module, Origin::Imported);
        let mut names = Vec::new();
        for (local, at, name) in taken {
            for &(_, id) in definitions.iter().filter(|(exported, _)| *exported == name) {
                if passed_on {
                    self.links.exports.macros.push((local.clone(), id));
                } else {
                    names.push(if at.kind == Kind::Paren {
                        self.syntax[at.children()].symbol()
                    } else {
                        at.symbol()
                    });
                    self.import_macro(&local, at, id, clause.for_syntax);
                }
            }
        }
        self.links.providers.push(Provider {
            specifier: clause.specifier,
            module: module.clone(),
            names,
            passed_on: passed_on && clause.star.is_none_or(|name| name.is_some()),
        });
        Ok(stays)
    }

    fn import_macro(&mut self, local: &str, at: Token, id: DefinitionId, for_syntax: bool) {
        let name = Name { symbol: self.syntax.symbols.intern(local), context: at.context };
        self.bind(name, id, Visibility::Everywhere);
        self.links.for_syntax.extend(for_syntax.then_some(id));
    }

    /// Binds a name that compile-time code can use.
    fn import_for_syntax(&mut self, clause: &Clause, local: Token, export: &str) {
        let export = Token::named(
            Kind::String,
            self.syntax.symbols.intern(&literal::quote(export)),
            local.site(),
        );
        let definition = Definition {
            name: local.symbol(),
            site: clause.specifier.site(),
            extent: local.site(),
            comments: CommentId::NONE,
            form: Form::ForSyntax,
            body: self.syntax.list(&[clause.specifier, export]),
            parameters: None,
            fixity: Fixity::None,
            precedence: 0,
            scope: self.top,
            binding: self.scopes.macros.next_binding(),
            checked: true,
        };
        let id = self.definitions.add(definition);
        self.bind(Name::of(local), id, Visibility::Everywhere);
    }

    /// Deals with the macros of the import or export that stands next, and says whether it took the
    /// item.
    pub fn link_item(&mut self) -> Result<bool> {
        if self.find_use(Roles::MACRO).is_some() && self.at(Kind::Import) {
            return Ok(false);
        }
        let Some(mut clause) = clause_at(&self.syntax, self.cursor) else {
            return if self.at(Kind::Export) { self.export_macros() } else { Ok(false) };
        };
        let first = self.token;
        let module = self.module_for(&clause, true)?;
        if clause.keyword.kind == Kind::Export && matches!(clause.star, Some(None)) {
            self.export_all_of(module.as_deref());
        }
        let lost_namespace =
            module.as_ref().is_some_and(|module| self.uses_only_macros_of(&clause, module));
        let stays = self.take_macros(&clause, module)?;
        clause.star = clause.star.filter(|_| !lost_namespace);
        let kept: Vec<_> = clause
            .entries
            .iter()
            .zip(&stays)
            .filter(|(_, stays)| **stays)
            .map(|(entry, _)| entry)
            .collect();
        if clause.for_syntax {
            kept.iter()
                .for_each(|entry| self.import_for_syntax(&clause, entry.alias_at, &entry.name));
            clause
                .star
                .flatten()
                .into_iter()
                .for_each(|namespace| self.import_for_syntax(&clause, namespace, "*"));
        } else if kept.len() == stays.len() && !lost_namespace {
            return Ok(false);
        } else if !kept.is_empty() || clause.star.is_some() {
            self.keep_rest_of(&clause, &kept);
            return Ok(true);
        }
        self.links.lost_items = true;
        self.seek(clause.end);
        self.end_definition(first);
        Ok(true)
    }

    /// Puts the item back with only the entries that are no macros.
    fn keep_rest_of(&mut self, clause: &Clause, kept: &[&Entry]) {
        let comma = Token::new(Kind::Comma, clause.keyword.site());
        let default = clause.default.filter(|_| kept.iter().any(|entry| entry.tokens.is_empty()));
        let listed: Vec<_> = kept
            .iter()
            .filter(|entry| !entry.tokens.is_empty())
            .flat_map(|entry| entry.tokens.iter().copied().chain([comma]))
            .collect();
        let list = clause
            .list
            .filter(|_| !listed.is_empty())
            .map(|list| Token { value: self.syntax.list(&listed).0, ..list });
        let written = Range { start: self.cursor, end: clause.after_specifier };
        let mut tokens = vec![self.token];
        tokens.extend(
            default
                .into_iter()
                .chain(
                    (default.is_some() && (list.is_some() || clause.star.is_some()))
                        .then_some(comma),
                )
                .chain(list),
        );
        tokens.extend(
            self.syntax
                .between(written)
                .filter(|_| clause.star.is_some())
                .skip_while(|token| token.kind != Kind::Star)
                .take(3),
        );
        tokens.extend([
            Token {
                flags: Flags::SPACE,
                ..Token::named(Kind::Ident, Symbol::FROM, clause.specifier.site())
            },
            clause.specifier,
        ]);
        let rest = self.syntax.store(&tokens, Token::jump(clause.after_specifier));
        self.seek(rest);
    }
}
