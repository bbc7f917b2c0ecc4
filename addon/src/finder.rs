//! Finds the file of an import, as Node and TypeScript do.
//!
//! Nobody can tell that an import which is not found would have brought macros. So where a package
//! has nothing for `import`, what it has for `require` is taken.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use oxc_resolver::{
    FileSystem, FileSystemOs, Resolution, ResolveContext, ResolveError, ResolveOptions,
    ResolverGeneric, TsconfigDiscovery,
};
use percent_encoding::percent_decode_str;

use crate::probes::{ProbeLog, Probes};

type Resolver = ResolverGeneric<Probes>;

/// The files that an import with each extension may mean.
pub const SOURCES: [(&str, &[&str]); 4] = [
    (".js", &[".js", ".ts", ".tsx", ".sjs"]),
    (".jsx", &[".jsx", ".tsx"]),
    (".mjs", &[".mjs", ".mts"]),
    (".cjs", &[".cjs", ".cts"]),
];

#[derive(Default)]
pub struct FileFinder {
    system: OnceCell<Probes>,
    yarn: Option<YarnSettings>,
    plain: OnceCell<Resolver>,
    with_tsconfig: OnceCell<Resolver>,
}

pub struct YarnSettings {
    pub root: PathBuf,
    /// Whether `.pnp.cjs` holds the manifest. The resolver reads no other.
    pub is_inlined: bool,
    pub archives: FileSystemOs,
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

/// `kind` is `import` or `require`. With both on, the order of a package's keys would decide.
fn conditions(kind: &str) -> Vec<String> {
    strings(&["sweet", "node", "node-addons", "module-sync", kind])
}

impl FileFinder {
    pub fn under_yarn(settings: YarnSettings) -> FileFinder {
        FileFinder { yarn: Some(settings), ..FileFinder::default() }
    }

    pub fn find(&self, specifier: &str, importer: &Path) -> Option<String> {
        let plain = || self.plain.get_or_init(|| self.resolver(None));
        if specifier.starts_with('.') {
            return name_of(plain().resolve_file(importer, specifier));
        }
        let with_tsconfig =
            self.with_tsconfig.get_or_init(|| self.resolver(Some(TsconfigDiscovery::Auto)));
        // A broken tsconfig.json is not ours to complain of.
        name_of(with_tsconfig.resolve_file(importer, specifier))
            .or_else(|| find_package(plain(), specifier, importer))
            .or_else(|| {
                let options = plain().options().clone();
                let options = ResolveOptions { condition_names: conditions("require"), ..options };
                find_package(&plain().clone_with_options(options), specifier, importer)
            })
    }

    pub fn find_types(&self, specifier: &str, importer: &Path) -> Option<String> {
        let resolver =
            self.with_tsconfig.get_or_init(|| self.resolver(Some(TsconfigDiscovery::Auto)));
        name_of(resolver.resolve_dts(importer, specifier))
    }

    /// Forgets all of the disk but Yarn's manifest.
    pub fn forget(&self) {
        self.plain
            .get()
            .into_iter()
            .chain(self.with_tsconfig.get())
            .for_each(|it| it.clear_cache());
        self.take_probes();
    }

    pub fn take_probes(&self) -> ProbeLog {
        self.system().take()
    }

    fn system(&self) -> &Probes {
        self.system.get_or_init(|| match &self.yarn {
            Some(yarn) => Probes::of(yarn.archives.clone()),
            None => Probes::new(false),
        })
    }

    fn resolver(&self, tsconfig: Option<TsconfigDiscovery>) -> Resolver {
        let options = ResolveOptions {
            tsconfig,
            condition_names: conditions("import"),
            extensions: strings(&[
                ".js", ".sjs", ".ts", ".tsx", ".jsx", ".mjs", ".mts", ".cjs", ".cts", ".json",
            ]),
            extension_alias: SOURCES
                .into_iter()
                .map(|(written, meant)| (written.to_owned(), strings(meant)))
                .collect(),
            builtin_modules: true,
            cwd: self.yarn.as_ref().map(|yarn| yarn.root.clone()),
            yarn_pnp: self.yarn.as_ref().is_some_and(|yarn| yarn.is_inlined),
            ..ResolveOptions::default()
        };
        Resolver::new_with_file_system(self.system().clone(), options)
    }
}

/// The targets in a package's `exports` and `imports` are URLs, which the resolver takes for paths.
fn find_package(resolver: &Resolver, specifier: &str, importer: &Path) -> Option<String> {
    let mut tried = ResolveContext::default();
    let folder = importer.parent()?;
    name_of(resolver.resolve_with_context(folder, specifier, None, &mut tried)).or_else(|| {
        tried.missing_dependencies.iter().find_map(|target| {
            let known = target.ancestors().find(|folder| folder.exists())?;
            let rest = decoded(target.strip_prefix(known).ok()?.to_str()?)?;
            name_of(resolver.resolve(known, &format!("./{rest}")))
        })
    })
}

/// What a URL with escapes stands for, as a specifier that the resolver takes literally.
pub fn decoded(url: &str) -> Option<String> {
    if !url.contains('%') {
        return None;
    }
    // The resolver's own escape, without which `#` starts a fragment.
    let url = url.replace("%23", "\0#");
    Some(percent_decode_str(&url).decode_utf8().ok()?.into_owned())
}

fn name_of(outcome: Result<Resolution, ResolveError>) -> Option<String> {
    match outcome {
        Ok(resolution) => Some(resolution.into_path_buf().to_string_lossy().into_owned()),
        Err(ResolveError::Builtin { resolved, .. }) => Some(resolved),
        Err(_) => None,
    }
}
