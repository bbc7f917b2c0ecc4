//! What jobs have learnt of the disk, each piece with the stamps that tell whether it still holds.

use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::stamp::Sighting;

/// When a table has taken in this many bytes, all of it is let go.
const CAPACITY: usize = 16 << 20;
/// About what an entry takes besides its answer.
const ENTRY_BYTES: usize = 512;

pub type Evidence = Arc<[Sighting]>;
/// Where a specifier is looked for from, and that specifier.
pub type PathQuestion = (String, String);

#[derive(Default)]
pub struct DiskMemory {
    pub paths: Recollections<PathQuestion>,
    /// By a file, and how much of it was asked for.
    pub texts: Recollections<(String, Option<usize>)>,
}

#[derive(Clone)]
pub struct Recollection {
    pub answer: Option<Arc<str>>,
    pub evidence: Evidence,
}

#[derive(Default)]
pub struct Recollections<K>(Mutex<(FxHashMap<K, Recollection>, usize)>);

impl<K: Hash + Eq> Recollections<K> {
    pub fn get(&self, question: &K) -> Option<Recollection> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).0.get(question).cloned()
    }

    pub fn keep(&self, question: K, answer: Option<&str>, evidence: Evidence) {
        let size = ENTRY_BYTES + answer.map_or(0, str::len);
        if size > CAPACITY / 16 {
            return;
        }
        let (entries, bytes) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *bytes + size > CAPACITY {
            (*entries, *bytes) = Default::default();
        }
        *bytes += size;
        entries.insert(question, Recollection { answer: answer.map(Arc::from), evidence });
    }
}
