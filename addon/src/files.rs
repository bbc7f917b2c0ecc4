//! The file system, as Node and TypeScript see it.

use std::cell::RefCell;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sweet_rs::{Dialect, read_if_offers_macros, spelled_path};

use crate::finder::{FileFinder, SOURCES, decoded};
use crate::memory::{DiskMemory, Evidence, PathQuestion, Recollection};
use crate::probes::ProbeLog;
use crate::stamp::{Sighting, Stamps};
use crate::yarn;

type Finding = (PathQuestion, Option<String>);

/// Serves one job. It takes from the memory only what the disk confirms during that job.
pub struct Files {
    finder: FileFinder,
    memory: Arc<DiskMemory>,
    stamps: Stamps,
    /// Much is known on the same evidence. Each is held, so that no other gets its address.
    verdicts: RefCell<FxHashMap<*const Sighting, (Evidence, bool)>>,
    /// The finder's answers share what it has probed, so they go to the memory together.
    found: RefCell<Vec<Finding>>,
}

impl Files {
    pub fn new(memory: Arc<DiskMemory>) -> Files {
        let (verdicts, found) = Default::default();
        Files { finder: FileFinder::default(), memory, stamps: Stamps::new(), verdicts, found }
    }

    /// A module of Node's own gives its name. A specifier is a URL to Node, a path to a bundler.
    pub fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        let exists = |path: &Path| self.read(&path.to_string_lossy(), Some(0)).is_some();
        let find = |specifier: &str| {
            yarn::find(specifier, Path::new(importer), exists)
                .or_else(|| self.find(specifier, importer))
        };
        let as_url = decoded(specifier).filter(|_| !specifier.starts_with("file:"));
        let path = as_url.and_then(|path| find(&path)).or_else(|| find(specifier))?;
        Some(self.macro_source_of(&path, importer).unwrap_or(path))
    }

    /// TypeScript looks past JavaScript to the source beside it, which alone has the macros.
    fn macro_source_of(&self, path: &str, importer: &str) -> Option<String> {
        let has_types = Dialect::of(Some(importer)).has_types();
        let (stem, extension) = path.rsplit_once('.').filter(|_| has_types)?;
        let (_, meant) = SOURCES.iter().find(|(written, _)| written[1..] == *extension)?;
        let offers =
            |file: &str| read_if_offers_macros(file, |limit| self.read(file, limit)).is_some();
        let mut sources =
            meant.iter().filter(|it| it.contains("ts")).map(|it| format!("{stem}{it}"));
        sources.find(|source| offers(source))
    }

    fn find(&self, specifier: &str, importer: &str) -> Option<String> {
        // A tsconfig.json may speak for only some files of a folder.
        let folder = Path::new(importer).parent().filter(|_| specifier.starts_with('.'));
        let from = folder.and_then(Path::to_str).unwrap_or(importer);
        let question = (from.to_owned(), specifier.to_owned());
        self.confirmed(self.memory.paths.get(&question)).unwrap_or_else(|| {
            let path = self.finder.find(specifier, Path::new(importer));
            self.found.borrow_mut().push((question, path.clone()));
            path
        })
    }

    fn confirmed(&self, recollection: Option<Recollection>) -> Option<Option<String>> {
        let Recollection { answer, evidence } = recollection?;
        let mut verdicts = self.verdicts.borrow_mut();
        let (_, holds) = verdicts.entry(evidence.as_ptr()).or_insert_with(|| {
            let holds = evidence.iter().all(|sighting| self.stamps.confirms(sighting));
            (evidence, holds)
        });
        holds.then(|| answer.as_deref().map(str::to_owned))
    }

    pub fn resolve_types(&self, specifier: &str, importer: &str) -> Option<String> {
        self.finder.find_types(specifier, Path::new(importer))
    }

    pub fn read(&self, path: &str, limit: Option<usize>) -> Option<String> {
        let question = (path.to_owned(), limit);
        self.confirmed(self.memory.texts.get(&question)).unwrap_or_else(|| {
            let text = read_text(path, limit);
            if let Some(sighting) = self.evidence_of(Path::new(path), text.is_some()) {
                self.memory.texts.keep(question, text.as_deref(), Arc::new([sighting]));
            }
            text
        })
    }

    fn remember(&self, found: Vec<Finding>, probes: &ProbeLog) {
        let evidence = (!found.is_empty()).then(|| probes.evidence(&self.stamps)).flatten();
        let Some(evidence) = evidence.map(Evidence::from) else { return };
        for (question, path) in found {
            self.memory.paths.keep(question, path.as_deref(), evidence.clone());
        }
    }

    /// A file in an archive has no stamp, and one that is there but cannot be read may be next time.
    fn evidence_of(&self, file: &Path, was_read: bool) -> Option<Sighting> {
        let own = self.stamps.settled(file)?;
        match (was_read, own.1) {
            (true, Some(_)) => Some(own),
            (false, None) if file.is_symlink() => Some(own),
            // One look at a folder tells of all the names that it lacks.
            (false, None) if !yarn::is_mapped(file) => {
                self.stamps.settled(file.parent()?).or(Some(own))
            }
            _ => None,
        }
    }
}

impl Drop for Files {
    fn drop(&mut self) {
        let found = self.found.take();
        if found.is_empty() {
            return;
        }
        let probes = self.finder.take_probes();
        let (files, others) = found.into_iter().partition(names_its_file);
        self.remember(files, &probes.without_packages());
        self.remember(others, &probes);
    }
}

/// Whether a relative specifier has led straight to a file, with no package in between.
fn names_its_file(((from, specifier), path): &Finding) -> bool {
    let Some(path) = path.as_deref().filter(|path| !path.ends_with("package.json")) else {
        return false;
    };
    let stem = Path::new(path).with_extension("");
    spelled_path(Path::new(from), specifier)
        .is_some_and(|named| stem == named || stem == named.with_extension(""))
}

/// Bytes that are not UTF-8 become U+FFFD, of which the reader complains where it matters.
pub fn read_text(path: &str, limit: Option<usize>) -> Option<String> {
    let bytes = read_bytes(path, limit).ok().or_else(|| yarn::read(path))?;
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => {
            return Some(
                String::from_utf8(bytes)
                    .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
            );
        }
    };
    Some(String::from_utf16_lossy(
        &bytes[2..].as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
    ))
}

fn read_bytes(path: &str, limit: Option<usize>) -> io::Result<Vec<u8>> {
    let Some(limit) = limit else { return std::fs::read(path) };
    let mut bytes = Vec::with_capacity(limit);
    std::fs::File::open(path)?.take(limit as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
