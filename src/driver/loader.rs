//! Finding macro modules for one job, and expanding those that the cache does not have.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cache::{KeptEvaluable, KeptModule, Question, Version};
use super::source::Source;
use super::{Job, ModuleCache, Outcome, Task};
use crate::expand::Store;
use crate::hygiene::Identity;
use crate::limits;
use crate::module::{
    LoadFailure, Loader, Module, STANDARD_MACROS, Visited, identity, outline,
    read_if_offers_macros, spelled_path, stable_hash,
};
use crate::protocol::{Host, Reply, Request};
use crate::syntax::{Dialect, File};

pub struct JobLoader<'a> {
    pub host: &'a dyn Host,
    job: &'a Job,
    cache: &'a ModuleCache,
    state: RefCell<Answers>,
    procedures: Cell<u32>,
}

#[derive(Default)]
struct Answers {
    resolved: FxHashMap<(String, String), Option<String>>,
    /// What the job's own resolver said. `None` leaves it to the host.
    chosen: FxHashMap<(String, String), Option<Option<String>>>,
    sources: FxHashMap<String, Option<Arc<Version>>>,
    loaded: FxHashMap<String, Result<Arc<Module>, LoadFailure>>,
    /// The files being expanded, outermost first, with what each has asked.
    busy: Vec<(String, Vec<Question>)>,
}

impl<'a> JobLoader<'a> {
    pub fn new(host: &'a dyn Host, job: &'a Job, cache: &'a ModuleCache) -> Self {
        let loader =
            JobLoader { host, job, cache, state: RefCell::default(), procedures: Cell::new(0) };
        loader.state.borrow_mut().busy.push((loader.importer(job.filename.as_deref()), Vec::new()));
        loader
    }

    fn note(&self, question: impl FnOnce() -> Question) {
        let busy = &mut self.state.borrow_mut().busy;
        // Of the job's own files, only compile-time code is kept.
        if (busy.len() > 1 || self.job.task == Task::Evaluable)
            && let Some((_, questions)) = busy.last_mut()
        {
            questions.push(question());
        }
    }

    /// Those that the innermost file has asked so far.
    fn take_questions(&self) -> Vec<Question> {
        let busy = &mut self.state.borrow_mut().busy;
        busy.last_mut().map(|(_, questions)| std::mem::take(questions)).unwrap_or_default()
    }

    /// Text that the job brings goes before that on the disk.
    fn read(&self, path: &str, limit: Option<usize>) -> Option<String> {
        self.job.files.get(path).cloned().or_else(|| self.host.read(path, limit))
    }

    /// A file that has never been saved is found by its whole name, relative to its importer.
    fn unsaved(&self, specifier: &str, importer: &str) -> Option<String> {
        let path = spelled_path(Path::new(importer).parent()?, specifier)?;
        self.job.files.get_key_value(path.to_str()?).map(|(path, _)| path.clone())
    }

    fn source(&self, path: &str, anyway: bool) -> Option<Arc<Version>> {
        let known = self.state.borrow().sources.get(path).cloned();
        let source = match known {
            Some(source) if source.is_some() || !anyway => source,
            _ => {
                let read = |limit| self.read(path, limit);
                let text = if anyway { read(None) } else { read_if_offers_macros(path, read) };
                let source = text.map(|text| self.cache.version(path, text));
                self.state.borrow_mut().sources.insert(path.to_owned(), source.clone());
                source
            }
        };
        self.note(|| {
            Question::Text(path.to_owned(), source.as_ref().map(|source| source.file.clone()))
        });
        source
    }

    fn hash_of(&self, path: &str) -> Option<u64> {
        self.read(path, None).map(|text| stable_hash(text.bytes()))
    }

    fn still_holds(&self, question: &Question) -> bool {
        match question {
            Question::Resolve { specifier, importer, natively, path } => {
                self.resolve(specifier, importer, *natively) == *path
            }
            Question::Text(path, file) => {
                self.source(path, false).map(|source| Arc::as_ptr(&source.file))
                    == file.as_ref().map(Arc::as_ptr)
            }
            Question::Load(path, module) => self
                .load(path, false)
                .is_some_and(|loaded| loaded.is_ok_and(|loaded| Arc::ptr_eq(&loaded, module))),
        }
    }

    fn all_still_hold(&self, questions: &[Question], asker: &File) -> bool {
        let asker = self.importer(asker.name.as_deref());
        let mut specifiers = questions.iter().filter_map(|question| match question {
            Question::Resolve { specifier, importer, natively: false, .. }
                if *importer == asker =>
            {
                Some(specifier.clone())
            }
            _ => None,
        });
        // If the resolver fails, that comes up again where it has a place.
        _ = self.prefetch(&mut specifiers, &asker);
        questions.iter().all(|question| self.still_holds(question))
    }

    fn are_true(&self, facts: &serde_json::Value) -> bool {
        let request = Request::Verify { facts: facts.clone() };
        let reply = self.host.call(&request, &mut |_| Err("nothing can be asked now".to_owned()));
        matches!(reply, Reply::Value { value, .. } if value == true)
    }

    /// For the job's own file, where that is compile-time code. Every file that uses a macro
    /// imports the same.
    pub fn reuse_or_compile(&self, file: &Arc<File>, compile: impl FnOnce() -> Outcome) -> Outcome {
        let path = self.importer(file.name.as_deref());
        if let Some(kept) = self.cache.evaluable(&path, &file.text)
            && self.all_still_hold(&kept.questions, file)
        {
            return kept.outcome.clone();
        }
        self.take_questions();
        let outcome = compile();
        // What a procedure does need not be the same the next time.
        if outcome.report.error.is_none() && self.procedures.get() == 0 {
            let (file, questions, outcome) = (file.clone(), self.take_questions(), outcome.clone());
            self.cache.keep_evaluable(&path, KeptEvaluable { file, questions, outcome });
        }
        outcome
    }

    fn reuse_or_expand(&self, source: &Version) -> Result<Arc<Module>, LoadFailure> {
        let kept = source.kept().clone().filter(|kept| kept.readtable == self.job.readtable);
        if let Some(kept) = kept
            && self.all_still_hold(&kept.questions, &source.file)
            && kept.files_read.iter().all(|(path, hash)| self.hash_of(path) == *hash)
            && kept.facts.as_ref().is_none_or(|facts| self.are_true(facts))
        {
            return Ok(kept.module.clone());
        }
        self.take_questions();
        let job = Job {
            task: Task::Load,
            serves_analysis: self.job.contains_damage(),
            readtable: self.job.readtable.clone(),
            ..Job::default()
        };
        let mut expansion = Source::read(source.file.clone(), &job, self).expand(&[]);
        let Store { diagnostics, links, .. } = &mut expansion.store;
        // An analysis goes on with the macros that are sound, and nobody else may get those.
        if diagnostics.has_errors() && job.serves_analysis {
            links.allow_unknown_exports();
            return Ok(Arc::new(expansion.into_module()));
        }
        if diagnostics.has_errors() {
            let diagnostics = std::mem::take(diagnostics).into_sorted();
            return Err(LoadFailure::Diagnostics(
                diagnostics,
                links.dependencies().cloned().collect(),
            ));
        }
        let files_read =
            links.files_read().iter().map(|path| (path.clone(), self.hash_of(path))).collect();
        let facts = expansion.store.facts.take();
        let module = Arc::new(expansion.into_module());
        *source.kept() = Some(Arc::new(KeptModule {
            module: module.clone(),
            questions: self.take_questions(),
            files_read,
            facts,
            readtable: job.readtable.clone(),
        }));
        Ok(module)
    }
}

impl Loader for JobLoader<'_> {
    fn number_procedure(&self) -> u32 {
        self.procedures.replace(self.procedures.get() + 1)
    }

    fn absolute(&self, name: &str) -> String {
        if Path::new(name).has_root() {
            name.to_owned()
        } else {
            Path::new(&self.job.cwd)
                .join(name.trim_start_matches("./"))
                .to_string_lossy()
                .into_owned()
        }
    }

    fn prefetch(
        &self,
        specifiers: &mut dyn Iterator<Item = String>,
        importer: &str,
    ) -> Result<(), String> {
        if !self.job.resolves {
            return Ok(());
        }
        let is_new = |specifier: &String| {
            !self.state.borrow().chosen.contains_key(&(specifier.clone(), importer.to_owned()))
        };
        let specifiers: Vec<_> = specifiers.filter(is_new).collect();
        if specifiers.is_empty() {
            return Ok(());
        }
        let request = Request::Resolve {
            specifiers: specifiers.clone(),
            importer: Some(importer.to_owned()),
        };
        let answers = match self
            .host
            .call(&request, &mut |_| Err("a resolver cannot ask anything".to_owned()))
        {
            Reply::Value { value: serde_json::Value::Array(answers), .. } => answers,
            Reply::Error(error) => return Err(error.message),
            _ => Vec::new(),
        };
        let answers = answers
            .into_iter()
            .map(|answer| (!answer.is_null()).then(|| answer.as_str().map(str::to_owned)))
            .chain(std::iter::repeat(None));
        self.state.borrow_mut().chosen.extend(
            specifiers.into_iter().map(|specifier| (specifier, importer.to_owned())).zip(answers),
        );
        Ok(())
    }

    fn resolve(&self, specifier: &str, importer: &str, natively: bool) -> Option<String> {
        let key = (specifier.to_owned(), importer.to_owned());
        let asked = !natively
            && self.job.resolves
            && self.prefetch(&mut std::iter::once(key.0.clone()), importer).is_ok();
        let chosen =
            if asked { self.state.borrow().chosen.get(&key).cloned().flatten() } else { None };
        let path = chosen.unwrap_or_else(|| {
            let own = || self.job.bundled_macros.clone().filter(|_| specifier == STANDARD_MACROS);
            self.state
                .borrow_mut()
                .resolved
                .entry(key)
                .or_insert_with(|| {
                    self.host
                        .resolve(specifier, importer)
                        .or_else(own)
                        .or_else(|| self.unsaved(specifier, importer))
                })
                .clone()
        });
        self.note(|| Question::Resolve {
            specifier: specifier.to_owned(),
            importer: importer.to_owned(),
            natively,
            path: path.clone(),
        });
        path
    }

    fn resolve_declarations(&self, specifier: &str, importer: &str) -> Option<String> {
        let source = self.resolve(specifier, importer, false);
        if source.as_deref().is_some_and(|path| Dialect::of(Some(path)).has_types()) {
            return source;
        }
        self.host.resolve_types(specifier, importer).or(source)
    }

    fn text(&self, path: &str) -> Option<String> {
        self.read(path, None)
    }

    fn offers_macros(&self, path: &str) -> bool {
        self.source(path, false).is_some()
    }

    fn lacks_macros(&self, path: &str) -> bool {
        self.source(path, false).is_none_or(|source| {
            let outline = source.outline();
            let is_plain = |specifier: &String| {
                self.resolve(specifier, path, false)
                    .is_none_or(|target| !self.offers_macros(&target))
            };
            outline.macros.is_empty()
                && outline.stars.iter().chain(&outline.definers).all(is_plain)
                && outline
                    .borrowed
                    .keys()
                    .all(|name| self.value_behind(path, name, &mut Visited::default()).is_some())
        })
    }

    fn would_offer(&self, path: &str, name: &str, visited: &mut Visited) -> bool {
        let is_new = visited.insert((path.to_owned(), name.to_owned()));
        let Some(text) = self.host.read(path, None).filter(|_| is_new) else { return false };
        let outline = outline(&Arc::new(File::new(Some(path.to_owned()), text)));
        let named = outline.borrowed.get(name).map(|(specifier, name)| (specifier, name.as_str()));
        let stars = outline.stars.iter().map(|specifier| (specifier, name));
        outline.macros.contains(name)
            || named.into_iter().chain(stars).any(|(specifier, name)| {
                self.resolve(specifier, path, true)
                    .is_some_and(|target| self.would_offer(&target, name, visited))
            })
    }

    fn value_behind(&self, path: &str, name: &str, visited: &mut Visited) -> Option<Identity> {
        let here = identity(path, name);
        let Some(source) = self.source(path, false) else { return Some(here) };
        if !visited.insert((path.to_owned(), name.to_owned())) {
            return None;
        }
        let outline = source.outline();
        if outline.values.contains(name) {
            return Some(here);
        }
        if let Some((specifier, name)) = outline.borrowed.get(name) {
            return match self.resolve(specifier, path, false) {
                Some(target) => self.value_behind(&target, name, visited),
                // Expanding the module will tell that this one is missing.
                None if specifier.ends_with(".sjs") => None,
                None => Some(here),
            };
        }
        let stars = outline
            .stars
            .iter()
            .filter(|_| !outline.macros.contains(name))
            .filter_map(|specifier| self.resolve(specifier, path, false));
        // A plain module says nothing of the name, which another's macro may have.
        stars
            .filter(|target| self.offers_macros(target))
            .find_map(|target| self.value_behind(&target, name, visited))
    }

    fn behind_index(&self, path: &str, name: &str) -> Option<(String, String)> {
        let source = self.source(path, false)?;
        let outline = Some(source.outline()).filter(|outline| outline.is_index)?;
        let (specifier, name) = outline.borrowed.get(name)?;
        Some((self.resolve(specifier, path, false)?, name.clone()))
    }

    fn load(&self, path: &str, anyway: bool) -> Option<Result<Arc<Module>, LoadFailure>> {
        let source = self.source(path, anyway)?;
        let state = self.state.borrow();
        if let Some(first) = state.busy.iter().position(|(busy, _)| busy == path) {
            return Some(Err(LoadFailure::Cycle(
                state.busy[first..]
                    .iter()
                    .map(|(path, _)| path.clone())
                    .chain([path.to_owned()])
                    .collect(),
            )));
        }
        if state.busy.len() > limits::IMPORT_DEPTH {
            return Some(Err(LoadFailure::TooDeep));
        }
        let known = state.loaded.get(path).cloned();
        drop(state);
        let loaded = known.unwrap_or_else(|| {
            self.state.borrow_mut().busy.push((path.to_owned(), Vec::new()));
            let loaded = self.reuse_or_expand(&source);
            let mut state = self.state.borrow_mut();
            state.busy.pop();
            state.loaded.insert(path.to_owned(), loaded.clone());
            loaded
        });
        if let Ok(module) = &loaded {
            self.note(|| Question::Load(path.to_owned(), module.clone()));
        }
        Some(loaded)
    }
}
