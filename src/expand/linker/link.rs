//! Linking modules, each once however many ways lead to it.

use std::sync::Arc;

use super::Linker;
use crate::diagnostic::{Note, Place, Problem, Stop};
use crate::hygiene::relocation::{Block, Frontiers, Table};
use crate::hygiene::{DefinitionId, Name, Origin, Visibility};
use crate::module::{LinkedModule, LoadFailure, Module};
use crate::syntax::{Context, Site};

impl Linker<'_> {
    /// Links a module and those that it needs, and gives where its entries start.
    fn link(&mut self, module: &Arc<Module>, origin: Origin) -> Frontiers {
        let key = (Arc::as_ptr(module), origin);
        if let Some(&(index, _)) = self.links.relocations.get(&key) {
            return self.links.linked[index].block.start;
        }
        let mut starts = Vec::new();
        for needed in &module.links {
            starts.push(self.link_needed(needed, origin));
        }
        let start = self.tables.frontiers();
        let relocation = self.tables.append(module, origin, &starts);
        let block = Block { start, end: self.tables.frontiers() };
        self.links.relocations.insert(key, (self.links.linked.len(), relocation));
        self.links.linked.push(LinkedModule { module: module.clone(), origin, block });
        start
    }

    fn link_needed(&mut self, needed: &LinkedModule, by: Origin) -> Frontiers {
        // What an ambient module imports has no run-time code for us either.
        self.link(&needed.module, if by == Origin::Ambient { by } else { needed.origin })
    }

    /// What a module exports under a name, as definitions of this compile. One that it only passes
    /// on needs nothing of it, nor of the others that it passes on.
    pub(super) fn definitions_from(
        &mut self,
        module: &Arc<Module>,
        origin: Origin,
        name: &str,
    ) -> Vec<DefinitionId> {
        let mut definitions = Vec::new();
        for &id in &module.exports.macros[name] {
            let block = |needed: &LinkedModule| needed.block.range(Table::Definitions);
            let before = module.links.partition_point(|needed| block(needed).end <= id.0);
            if let Some(home) = module.links.get(before).filter(|it| block(it).contains(&id.0)) {
                let start = self.link_needed(home, origin).0[Table::Definitions as usize];
                definitions.push(DefinitionId(start + id.0 - block(home).start));
            } else {
                self.link(module, origin);
                let (_, to) = &self.links.relocations[&(Arc::as_ptr(module), origin)];
                definitions.push(to.definition(id));
            }
        }
        definitions
    }

    /// Puts the exports of a module from the `modules` option in scope everywhere.
    pub fn link_ambient(&mut self, module: &Arc<Module>) {
        self.depend_on(module);
        for exported in module.exports.macros.keys() {
            let symbol = self.tables.syntax.symbols.intern(exported);
            for id in self.definitions_from(module, Origin::Ambient, exported) {
                let name = Name { symbol, context: Context::ROOT };
                self.tables.bind(self.links.prelude, name, id, Visibility::Everywhere);
            }
        }
    }

    /// The same for a specifier. As with sweet.js 0.7, it is looked for from the working folder,
    /// and then from the source.
    pub fn link_ambient_specifier(&mut self, specifier: &str) {
        let (loader, source) = (self.loader, self.tables.syntax.sources.first().clone());
        let mut importers =
            [None, source.name.as_deref()].into_iter().map(|name| loader.importer(name));
        let path = importers.find_map(|importer| loader.resolve(specifier, &importer, true));
        match path.and_then(|path| Some((loader.load(&path, true)?, path))) {
            Some((Ok(module), _)) => self.link_ambient(&module),
            Some((Err(failure), path)) => {
                if let Stop::Macro(problem) | Stop::Fatal(problem) =
                    self.failure_to_load(failure, path, Site::default())
                {
                    self.report(*problem);
                }
            }
            None => {
                let message = format!("cannot find the macro module `{specifier}`");
                self.report(Problem::new(Site::default(), message));
            }
        }
    }

    pub(super) fn depend_on(&mut self, module: &Module) {
        let own = module.file().name.as_deref().map(|name| self.loader.absolute(name));
        self.links.dependencies.extend(module.dependencies.iter().cloned().chain(own));
        for warning in &module.warnings {
            self.diagnostics.keep(0, warning.clone());
        }
    }

    pub(super) fn failure_to_load(
        &mut self,
        failure: LoadFailure,
        path: String,
        import: Site,
    ) -> Stop {
        self.links.dependencies.insert(path);
        match failure {
            LoadFailure::Cycle(files) => Stop::of_macro(Problem::new(
                import,
                format!(
                    "these modules import each other's macros in a cycle: {}",
                    files.join(" -> ")
                ),
            )),
            LoadFailure::TooDeep => {
                Stop::fatal(Problem::new(import, "macro modules import one another too deeply"))
            }
            LoadFailure::Diagnostics(diagnostics, dependencies) => {
                self.links.dependencies.extend(dependencies);
                let place = Place::of(import, &self.tables.syntax.sources);
                for mut diagnostic in diagnostics {
                    diagnostic.notes.extend((import.start != 0).then(|| Note {
                        message: "imported here".to_owned(),
                        place: place.clone(),
                    }));
                    self.diagnostics.keep(import.start, diagnostic);
                }
                Stop::Reported
            }
        }
    }
}
