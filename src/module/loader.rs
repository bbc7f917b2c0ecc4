//! What a compile needs to know of other files.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Module;
use crate::diagnostic::Diagnostic;
use crate::hygiene::Identity;

/// The exports that have been looked at, each as its file and name.
pub type Visited = FxHashSet<(String, String)>;

#[derive(Clone)]
pub enum LoadFailure {
    /// With the files that it got as far as needing.
    Diagnostics(Vec<Diagnostic>, BTreeSet<String>),
    /// The files from the first that is met again.
    Cycle(Vec<String>),
    TooDeep,
}

pub trait Loader {
    fn absolute(&self, name: &str) -> String;

    /// A new number for the host to know a procedure by. The modules that are expanded for one job
    /// share its host, and each has ids of its own.
    fn number_procedure(&self) -> u32;

    /// Where the imports of a file start.
    fn importer(&self, name: Option<&str>) -> String {
        self.absolute(name.unwrap_or("input.js"))
    }

    /// Puts all the specifiers of a file to the job's resolver at once, if it has one.
    fn prefetch(
        &self,
        specifiers: &mut dyn Iterator<Item = String>,
        importer: &str,
    ) -> Result<(), String>;

    /// With `natively`, the job's own resolver is not asked.
    fn resolve(&self, specifier: &str, importer: &str, natively: bool) -> Option<String>;

    /// The same for the file that TypeScript would read, which may be one of declarations.
    fn resolve_declarations(&self, specifier: &str, importer: &str) -> Option<String>;

    fn text(&self, path: &str) -> Option<String>;

    fn offers_macros(&self, path: &str) -> bool;

    /// Whether a module has no definition and passes nothing on that could be one.
    fn lacks_macros(&self, path: &str) -> bool;

    /// Whether a file defines or passes on a macro of this name, with the directive or without. It
    /// reads whole files, and is meant for wording an error.
    fn would_offer(&self, path: &str, name: &str, visited: &mut Visited) -> bool;

    /// The variable behind an export, if it is plainly a value. Adds the exports of macro modules
    /// that say so to `visited`.
    fn value_behind(&self, path: &str, name: &str, visited: &mut Visited) -> Option<Identity>;

    /// If a module only passes names on, the file that it takes one from, and the name there.
    fn behind_index(&self, path: &str, name: &str) -> Option<(String, String)>;

    /// Gives nothing for a file that cannot be read, or, unless `anyway`, that offers no macros.
    fn load(&self, path: &str, anyway: bool) -> Option<Result<Arc<Module>, LoadFailure>>;
}
