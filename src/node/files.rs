//! The file system, as Node and TypeScript see it.

use std::io::{self, Read};
use std::path::Path;

use super::finder::{FileFinder, decoded};
use super::yarn;

/// Serves one job, so that what it remembers of the disk cannot go stale.
#[derive(Default)]
pub struct Files {
    finder: FileFinder,
}

impl Files {
    /// A module of Node's own gives its name. A specifier is a URL to Node, a path to a bundler.
    pub fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        let importer = Path::new(importer);
        let find = |specifier: &str| {
            yarn::find(specifier, importer).or_else(|| self.finder.find(specifier, importer))
        };
        let as_url = decoded(specifier).filter(|_| !specifier.starts_with("file:"));
        as_url.and_then(|path| find(&path)).or_else(|| find(specifier))
    }

    pub fn resolve_types(&self, specifier: &str, importer: &str) -> Option<String> {
        self.finder.find_types(specifier, Path::new(importer))
    }

    /// Bytes that are not UTF-8 become U+FFFD, of which the reader complains where it matters.
    pub fn read(path: &str, limit: Option<usize>) -> Option<String> {
        let bytes = read_bytes(path, limit).ok().or_else(|| yarn::read(path))?;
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

fn read_bytes(path: &str, limit: Option<usize>) -> io::Result<Vec<u8>> {
    let Some(limit) = limit else { return std::fs::read(path) };
    let mut bytes = Vec::with_capacity(limit);
    std::fs::File::open(path)?.take(limit as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
