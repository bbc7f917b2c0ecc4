//! The file system, as Node and TypeScript see it.

use std::cell::OnceCell;
use std::io::Read;

use oxc_resolver::{ResolveError, ResolveOptions, Resolver, TsconfigDiscovery};

/// Serves one job, so that what it remembers of the disk cannot go stale.
#[derive(Default)]
pub struct Files {
    /// With and without tsconfig.json.
    resolvers: [OnceCell<Resolver>; 2],
}

fn options(tsconfig: Option<TsconfigDiscovery>) -> ResolveOptions {
    let strings = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect::<Vec<_>>();
    let aliases = [
        (".js", &[".js", ".ts", ".tsx", ".sjs"][..]),
        (".jsx", &[".jsx", ".tsx"]),
        (".mjs", &[".mjs", ".mts"]),
        (".cjs", &[".cjs", ".cts"]),
    ];
    ResolveOptions {
        tsconfig,
        condition_names: strings(&["sweet", "node", "import", "require"]),
        extensions: strings(&[
            ".js", ".sjs", ".ts", ".tsx", ".jsx", ".mjs", ".mts", ".cjs", ".cts", ".json",
        ]),
        extension_alias: aliases
            .into_iter()
            .map(|(written, meant)| (written.to_owned(), strings(meant)))
            .collect(),
        builtin_modules: true,
        ..ResolveOptions::default()
    }
}

impl Files {
    /// A module of Node's own gives its name.
    pub fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        let attempt = |with_paths: bool| {
            let resolver = self.resolvers[usize::from(with_paths)].get_or_init(|| {
                Resolver::new(options(with_paths.then_some(TsconfigDiscovery::Auto)))
            });
            match resolver.resolve_file(importer, specifier) {
                Ok(resolution) => Some(resolution.into_path_buf().to_string_lossy().into_owned()),
                Err(ResolveError::Builtin { resolved, .. }) => Some(resolved),
                Err(_) => None,
            }
        };
        // `paths` do not apply to relative specifiers, and a broken tsconfig.json is not ours to
        // complain of.
        (!specifier.starts_with('.')).then(|| attempt(true)).flatten().or_else(|| attempt(false))
    }

    /// Bytes that are not UTF-8 become U+FFFD, of which the reader complains where it matters.
    pub fn read(path: &str, limit: Option<usize>) -> Option<String> {
        let mut bytes = Vec::with_capacity(limit.unwrap_or(0));
        match limit {
            Some(limit) => {
                _ = std::fs::File::open(path)
                    .ok()?
                    .take(limit as u64)
                    .read_to_end(&mut bytes)
                    .ok()?
            }
            None => bytes = std::fs::read(path).ok()?,
        }
        let unit: fn([u8; 2]) -> u16 = match bytes[..] {
            [0xFF, 0xFE, ..] => u16::from_le_bytes,
            [0xFE, 0xFF, ..] => u16::from_be_bytes,
            _ => {
                return Some(String::from_utf8(bytes).unwrap_or_else(|error| {
                    String::from_utf8_lossy(error.as_bytes()).into_owned()
                }));
            }
        };
        Some(String::from_utf16_lossy(
            &bytes[2..].as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
        ))
    }
}
