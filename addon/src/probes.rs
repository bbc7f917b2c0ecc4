//! The file system for a resolver, which notes what its answers rest on.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError};
use rustc_hash::FxHashSet;

use crate::stamp::{Sighting, Stamps};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Probed {
    /// Whether there is something of that name, and of which kind.
    Name,
    /// The same, where it was a folder.
    Folder,
    /// What a file holds, or what a link leads to.
    Content,
}

#[derive(Clone)]
pub struct Probes {
    system: FileSystemOs,
    log: Arc<Mutex<Vec<(PathBuf, Probed)>>>,
}

impl Probes {
    pub fn of(system: FileSystemOs) -> Probes {
        Probes { system, log: Arc::default() }
    }

    fn note(&self, path: &Path, probed: Probed) {
        self.log.lock().unwrap_or_else(PoisonError::into_inner).push((path.to_owned(), probed));
    }

    pub fn take(&self) -> ProbeLog {
        ProbeLog(std::mem::take(&mut self.log.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

pub struct ProbeLog(Vec<(PathBuf, Probed)>);

impl ProbeLog {
    /// A resolver looks for the package of each file that it finds, though that changes no path.
    pub fn without_packages(&self) -> ProbeLog {
        ProbeLog(
            self.0.iter().filter(|(path, _)| !path.ends_with("package.json")).cloned().collect(),
        )
    }

    /// What must stay as it is for each probe to find the same. Nothing if some is in flux.
    pub fn evidence(&self, stamps: &Stamps) -> Option<Vec<Sighting>> {
        let parents: FxHashSet<_> = self.0.iter().filter_map(|(path, _)| path.parent()).collect();
        let mut evidence = Vec::new();
        for (path, probed) in &self.0 {
            // One look at a folder tells of all the names in it.
            let folder = || stamps.settled(path.parent()?);
            let own = || stamps.settled(path);
            match probed {
                Probed::Folder if parents.contains(&**path) => {}
                Probed::Content => evidence.push(own()?),
                _ => evidence.push(folder().or_else(own)?),
            }
        }
        evidence.sort_by(|(a, _), (b, _)| a.cmp(b));
        evidence.dedup();
        Some(evidence)
    }
}

impl FileSystem for Probes {
    fn new(yarn_pnp: bool) -> Probes {
        Probes::of(FileSystemOs::new(yarn_pnp))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.system.read(path);
        let is_missing = bytes.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
        let probed = if is_missing && !path.is_symlink() { Probed::Name } else { Probed::Content };
        self.note(path, probed);
        bytes
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        self.read(path).and_then(FileSystemOs::validate_string)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let own = self.symlink_metadata(path)?;
        if !own.is_symlink() {
            return Ok(own);
        }
        self.note(path, Probed::Content);
        self.system.metadata(path)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let found = self.system.symlink_metadata(path);
        let is_folder = found.as_ref().is_ok_and(|found| found.is_dir());
        self.note(path, if is_folder { Probed::Folder } else { Probed::Name });
        found
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        self.note(path, Probed::Name);
        self.system.read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.note(path, Probed::Content);
        self.system.canonicalize(path)
    }
}
