//! The macro modules that have been expanded, and the compile-time code that has been compiled, for
//! later jobs to use again.
//!
//! One is used again if its text, the files and facts that its macros read and the answers to all
//! its questions about other modules are what they were.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Outcome;
use crate::module::{Module, Outline, outline};
use crate::syntax::File;

/// When this many are kept, all are let go.
const CAPACITY: usize = 2000;

/// Jobs on any thread may share one.
#[derive(Default)]
pub struct ModuleCache {
    versions: Mutex<FxHashMap<String, Arc<Version>>>,
    evaluables: Mutex<FxHashMap<String, Arc<KeptEvaluable>>>,
}

impl ModuleCache {
    /// The version of a file that has this text. It takes the place of any other.
    pub(super) fn version(&self, path: &str, text: String) -> Arc<Version> {
        let mut versions = self.versions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = versions.get(path).filter(|known| known.file.text == text) {
            return known.clone();
        }
        if versions.len() >= CAPACITY {
            versions.clear();
        }
        let file = Arc::new(File::new(Some(path.to_owned()), text));
        let version = Arc::new(Version { file, outline: OnceLock::new(), kept: Mutex::default() });
        versions.insert(path.to_owned(), version.clone());
        version
    }

    pub(super) fn evaluable(&self, path: &str, text: &str) -> Option<Arc<KeptEvaluable>> {
        let evaluables = self.evaluables.lock().unwrap_or_else(PoisonError::into_inner);
        evaluables.get(path).filter(|kept| kept.file.text == text).cloned()
    }

    pub(super) fn keep_evaluable(&self, path: &str, kept: KeptEvaluable) {
        let mut evaluables = self.evaluables.lock().unwrap_or_else(PoisonError::into_inner);
        if evaluables.len() >= CAPACITY {
            evaluables.clear();
        }
        evaluables.insert(path.to_owned(), Arc::new(kept));
    }
}

/// What came of a module that is imported for syntax.
pub(super) struct KeptEvaluable {
    pub file: Arc<File>,
    pub questions: Vec<Question>,
    pub outcome: Outcome,
}

/// One version of a file that offers macros.
pub(super) struct Version {
    pub file: Arc<File>,
    outline: OnceLock<Outline>,
    kept: Mutex<Option<Arc<KeptModule>>>,
}

pub(super) struct KeptModule {
    pub module: Arc<Module>,
    pub questions: Vec<Question>,
    /// With the hash of each.
    pub files_read: Vec<(String, Option<u64>)>,
    pub facts: Option<serde_json::Value>,
    pub readtable: String,
}

/// Something that expanding a module asked, with the answer.
#[derive(Clone)]
pub(super) enum Question {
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

impl Version {
    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| outline(&self.file))
    }

    pub fn kept(&self) -> MutexGuard<'_, Option<Arc<KeptModule>>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
