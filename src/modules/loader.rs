//! Finding macro modules, and expanding each once.
//!
//! The process keeps the modules that it has expanded. One is used again if its text, the files
//! that its macros read and the answers to all its questions about other modules are what they
//! were.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::outline::{Outline, outline};
use super::{Module, read_if_offers_macros, stable_hash};
use crate::diagnostic::Diagnostic;
use crate::job::Job;
use crate::limits;
use crate::protocol::{Host, Reply, Request};
use crate::syntax::File;

const KEPT_MODULES: usize = 2000;

static KEPT: LazyLock<Mutex<FxHashMap<String, Arc<Source>>>> = LazyLock::new(Mutex::default);

/// One version of a file that offers macros.
struct Source {
    file: Arc<File>,
    outline: OnceLock<Outline>,
    expanded: Mutex<Option<Arc<Expanded>>>,
}

struct Expanded {
    module: Arc<Module>,
    questions: Vec<Question>,
    /// With the hash of each.
    files_read: Vec<(String, Option<u64>)>,
    readtable: String,
}

/// Something that expanding a module asked, with the answer.
#[derive(Clone)]
enum Question {
    Resolve {
        specifier: String,
        importer: String,
        natively: bool,
        path: Option<String>,
    },
    /// Only the text of another module was needed, or that it offers no macros.
    Text(String, Option<Arc<File>>),
    Load(String, Arc<Module>),
}

#[derive(Clone)]
pub enum Failure {
    Diagnostics(Vec<Diagnostic>, BTreeSet<String>),
    /// The files from the first that is met again.
    Cycle(Vec<String>),
    TooDeep,
}

pub struct Loader<'a> {
    pub host: &'a dyn Host,
    job: &'a Job,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    resolved: FxHashMap<(String, String), Option<String>>,
    /// What the job's own resolver said. `None` leaves it to the host.
    chosen: FxHashMap<(String, String), Option<Option<String>>>,
    sources: FxHashMap<String, Option<Arc<Source>>>,
    loaded: FxHashMap<String, Result<Arc<Module>, Failure>>,
    /// The files being expanded, outermost first, with what each has asked.
    busy: Vec<(String, Vec<Question>)>,
}

impl<'a> Loader<'a> {
    pub fn new(host: &'a dyn Host, job: &'a Job) -> Self {
        let loader = Loader { host, job, state: RefCell::default() };
        loader.state.borrow_mut().busy.push((loader.importer(job.filename.as_deref()), Vec::new()));
        loader
    }

    pub fn absolute(&self, name: &str) -> String {
        if Path::new(name).has_root() {
            name.to_owned()
        } else {
            Path::new(&self.job.cwd)
                .join(name.trim_start_matches("./"))
                .to_string_lossy()
                .into_owned()
        }
    }

    /// Where the imports of a file start.
    pub fn importer(&self, name: Option<&str>) -> String {
        self.absolute(name.unwrap_or("input.js"))
    }

    fn note(&self, question: Question) {
        // The file being compiled is not kept, so nobody needs its questions.
        if let [_, .., (_, questions)] = &mut self.state.borrow_mut().busy[..] {
            questions.push(question);
        }
    }

    pub fn asks_resolver(&self) -> bool {
        self.job.resolves
    }

    /// Puts all the specifiers of a file to the job's resolver at once.
    pub fn prefetch(&self, mut specifiers: Vec<String>, importer: &str) -> Result<(), String> {
        if !self.job.resolves {
            return Ok(());
        }
        specifiers.retain(|specifier| {
            !self.state.borrow().chosen.contains_key(&(specifier.clone(), importer.to_owned()))
        });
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

    /// With `natively`, the job's own resolver is not asked.
    pub fn resolve(&self, specifier: &str, importer: &str, natively: bool) -> Option<String> {
        let key = (specifier.to_owned(), importer.to_owned());
        let asked =
            !natively && self.job.resolves && self.prefetch(vec![key.0.clone()], importer).is_ok();
        let chosen =
            if asked { self.state.borrow().chosen.get(&key).cloned().flatten() } else { None };
        let path = chosen.unwrap_or_else(|| {
            let own = || self.job.bundled_macros.clone().filter(|_| specifier == "sweet-rs/macros");
            self.state
                .borrow_mut()
                .resolved
                .entry(key.clone())
                .or_insert_with(|| self.host.resolve(specifier, importer).or_else(own))
                .clone()
        });
        self.note(Question::Resolve {
            specifier: key.0,
            importer: key.1,
            natively,
            path: path.clone(),
        });
        path
    }

    fn source(&self, path: &str, anyway: bool) -> Option<Arc<Source>> {
        let known = self
            .state
            .borrow()
            .sources
            .get(path)
            .cloned()
            .filter(|known| known.is_some() || !anyway);
        let source = known.unwrap_or_else(|| {
            let read = |limit| self.host.read(path, limit);
            let source =
                if anyway { read(None) } else { read_if_offers_macros(path, read) }.map(|text| {
                    let mut kept = KEPT.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
                    if kept.len() >= KEPT_MODULES {
                        kept.clear();
                    }
                    if kept.get(path).is_none_or(|kept| kept.file.text != text) {
                        let file = Arc::new(File::new(Some(path.to_owned()), text));
                        kept.insert(
                            path.to_owned(),
                            Arc::new(Source {
                                file,
                                outline: OnceLock::new(),
                                expanded: Mutex::default(),
                            }),
                        );
                    }
                    kept[path].clone()
                });
            self.state.borrow_mut().sources.insert(path.to_owned(), source.clone());
            source
        });
        self.note(Question::Text(
            path.to_owned(),
            source.as_ref().map(|source| source.file.clone()),
        ));
        source
    }

    pub fn offers_macros(&self, path: &str) -> bool {
        self.source(path, false).is_some()
    }

    /// The file and name that an export comes from, if it is plainly a value. Adds the macro
    /// modules that say so to `seen`.
    pub fn value_behind(
        &self,
        path: &str,
        name: &str,
        seen: &mut Vec<(String, String)>,
    ) -> Option<(String, String)> {
        let here = (path.to_owned(), name.to_owned());
        let Some(source) = self.source(path, false) else { return Some(here) };
        if seen.contains(&here) {
            return None;
        }
        seen.push(here.clone());
        let outline = source.outline.get_or_init(|| outline(&source.file));
        if outline.values.contains(name) {
            return Some(here);
        }
        if let Some((specifier, name)) = outline.borrowed.get(name) {
            return self
                .resolve(specifier, path, false)
                .map_or(Some(here), |target| self.value_behind(&target, name, seen));
        }
        let stars = outline
            .stars
            .iter()
            .filter(|_| !outline.macros.contains(name))
            .filter_map(|specifier| self.resolve(specifier, path, false));
        // A plain module says nothing of the name, which another's macro may have.
        stars
            .filter(|target| self.offers_macros(target))
            .find_map(|target| self.value_behind(&target, name, seen))
    }

    /// Whether a module has no definition and passes nothing on that could be one.
    pub fn lacks_macros(&self, path: &str) -> bool {
        self.source(path, false).is_none_or(|source| {
            let outline = source.outline.get_or_init(|| outline(&source.file));
            let is_plain = |specifier: &String| {
                self.resolve(specifier, path, false)
                    .is_none_or(|target| !self.offers_macros(&target))
            };
            outline.macros.is_empty()
                && outline.stars.iter().all(is_plain)
                && outline
                    .borrowed
                    .keys()
                    .all(|name| self.value_behind(path, name, &mut Vec::new()).is_some())
        })
    }

    /// Gives nothing for a file that cannot be read, or, unless `anyway`, that offers no macros.
    pub fn load(&self, path: &str, anyway: bool) -> Option<Result<Arc<Module>, Failure>> {
        let source = self.source(path, anyway)?;
        let state = self.state.borrow();
        if let Some(first) = state.busy.iter().position(|(busy, _)| busy == path) {
            return Some(Err(Failure::Cycle(
                state.busy[first..]
                    .iter()
                    .map(|(path, _)| path.clone())
                    .chain([path.to_owned()])
                    .collect(),
            )));
        }
        if state.busy.len() > limits::IMPORT_DEPTH {
            return Some(Err(Failure::TooDeep));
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
            self.note(Question::Load(path.to_owned(), module.clone()));
        }
        Some(loaded)
    }

    fn hash_of(&self, path: &str) -> Option<u64> {
        self.host.read(path, None).map(|text| stable_hash(text.bytes()))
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

    fn reuse_or_expand(&self, source: &Source) -> Result<Arc<Module>, Failure> {
        let slot = || source.expanded.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let kept = slot().clone().filter(|kept| kept.readtable == self.job.readtable);
        if let Some(kept) = kept
            && kept.questions.iter().all(|question| self.still_holds(question))
            && kept.files_read.iter().all(|(path, hash)| self.hash_of(path) == *hash)
        {
            return Ok(kept.module.clone());
        }
        let take_questions = || {
            self.state
                .borrow_mut()
                .busy
                .last_mut()
                .map(|(_, questions)| std::mem::take(questions))
                .unwrap_or_default()
        };
        take_questions();
        let job = Job {
            task: crate::Task::Load,
            readtable: self.job.readtable.clone(),
            ..Job::default()
        };
        let (module, files_read) = crate::load_module(source.file.clone(), self, &job)
            .map_err(|(diagnostics, files)| Failure::Diagnostics(diagnostics, files))?;
        let files_read = files_read
            .into_iter()
            .map(|path| (self.hash_of(&path), path))
            .map(|(hash, path)| (path, hash))
            .collect();
        *slot() = Some(Arc::new(Expanded {
            module: module.clone(),
            questions: take_questions(),
            files_read,
            readtable: job.readtable,
        }));
        Ok(module)
    }
}
