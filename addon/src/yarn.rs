//! Yarn's Plug'n'Play: a manifest tells where each package is, and most are inside zip archives.
//!
//! The manifest of a large project has megabytes, so the process keeps the last one that it read.

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::SystemTime;

use oxc_resolver::{FileSystem, FileSystemOs};
use pnp::fs::VPath;

use crate::finder::{FileFinder, YarnSettings};

const MANIFEST: &str = ".pnp.cjs";
/// Where the manifest is with `pnpEnableInlining: false`.
const SEPARATE_MANIFEST: &str = ".pnp.data.json";

/// An archive's name has a hash of its content, so those that this keeps open do not go stale.
static ARCHIVES: LazyLock<FileSystemOs> = LazyLock::new(|| FileSystemOs::new(true));

static LAST: Mutex<Option<Loaded>> = Mutex::new(None);

#[derive(Clone, PartialEq)]
struct Project {
    root: PathBuf,
    is_inlined: bool,
    installed_at: SystemTime,
}

struct Loaded {
    project: Project,
    finder: FileFinder,
    separate_manifest: Option<pnp::Manifest>,
}

impl Project {
    fn around(folder: &Path, exists: impl Fn(&Path) -> bool) -> Option<Project> {
        let script = folder.ancestors().map(|it| it.join(MANIFEST)).find(|it| exists(it))?;
        let separate = script.with_file_name(SEPARATE_MANIFEST).metadata();
        Some(Project {
            root: script.parent()?.to_owned(),
            is_inlined: separate.is_err(),
            installed_at: separate.or_else(|_| script.metadata()).ok()?.modified().ok()?,
        })
    }
}

impl Loaded {
    fn new(project: Project) -> Loaded {
        let file = project.root.join(SEPARATE_MANIFEST);
        let text = std::fs::read(&file).ok();
        let mut separate_manifest = text.and_then(|text| serde_json::from_slice(&text).ok());
        if let Some(manifest) = &mut separate_manifest {
            pnp::init_pnp_manifest(manifest, &file);
        }
        let finder = FileFinder::under_yarn(YarnSettings {
            root: project.root.clone(),
            is_inlined: project.is_inlined,
            archives: ARCHIVES.clone(),
        });
        Loaded { finder, project, separate_manifest }
    }

    /// From inside a package, its name leads to its `exports`, and a path to its other files.
    fn find_separately(&self, specifier: &str, importer: &Path) -> Option<String> {
        let manifest = self.separate_manifest.as_ref()?;
        let found = pnp::resolve_to_unqualified_via_manifest(manifest, specifier, importer).ok()?;
        let pnp::Resolution::Resolved(folder, subpath) = found else { return None };
        let inside = folder.join("package.json");
        let path = format!("./{}", subpath.unwrap_or_default());
        self.finder.find(specifier, &inside).or_else(|| self.finder.find(&path, &inside))
    }
}

/// Whether the path leads into an archive, or through one of Yarn's virtual folders.
pub fn is_mapped(path: &Path) -> bool {
    // Every import asks, and to take a path apart costs more than to rule it out.
    path.to_str().is_some_and(|path| path.contains(".zip") || path.contains("__virtual__"))
        && VPath::from(path).is_ok_and(|path| !matches!(path, VPath::Native(_)))
}

/// Gives nothing outside such a project.
pub fn find(specifier: &str, importer: &Path, exists: impl Fn(&Path) -> bool) -> Option<String> {
    let is_mapped = is_mapped(importer);
    let is_path = specifier.starts_with('.')
        || Path::new(specifier).is_absolute() && !self::is_mapped(Path::new(specifier));
    if is_path && !is_mapped {
        return None;
    }
    let around = Project::around(importer.parent()?, &exists);
    if around.is_none() && !is_mapped {
        return None;
    }
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    // The cache that projects share lies outside them all.
    let project = around
        .or_else(|| last.as_ref().map(|loaded| loaded.project.clone()))
        .or_else(|| Project::around(&std::env::current_dir().ok()?, &exists))?;
    last.take_if(|loaded| loaded.project != project);
    let loaded = last.get_or_insert_with(|| Loaded::new(project));
    loaded.finder.forget();
    loaded.find_separately(specifier, importer).or_else(|| loaded.finder.find(specifier, importer))
}

/// For a path that the system does not know.
pub fn read(path: &str) -> Option<Vec<u8>> {
    let path = Path::new(path);
    is_mapped(path).then(|| ARCHIVES.read(path).ok())?
}
