//! Hygienic macros for JavaScript, TypeScript and JSX.
//!
//! ```text
//! source ─ reader ─▶ token trees ─ enforest, macros, modules ─▶ tree ─ hygiene ─▶ tree ─ emit ─▶ code and map
//! ```
//!
//! The core knows nothing of Node. It asks a [`Host`] for files, and to run JavaScript.

mod compile;
mod definition;
mod diagnostic;
mod driver;
mod emit;
mod enforest;
mod estree;
mod hygiene;
pub mod job;
pub mod limits;
mod linker;
mod macros;
mod module;
#[cfg(all(feature = "node", not(test)))]
mod node;
mod passes;
pub mod protocol;
mod reader;
mod syntax;
mod tree;

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::compile::Compile;
use crate::driver::JobLoader;
use crate::syntax::File;

pub use diagnostic::Diagnostic;
pub use driver::ModuleCache;
pub use job::{Job, Outcome, Task};
pub use module::{Module, offers_macros, read_if_offers_macros};
pub use protocol::Host;
pub use syntax::SourceType;

/// Does a job. `modules` are the loaded ones among the job's. It may need [`limits::STACK_BYTES`]
/// of stack.
pub fn run(
    job: Job,
    source: String,
    modules: Vec<Arc<Module>>,
    host: &dyn Host,
    cache: &ModuleCache,
) -> Outcome {
    let loader = JobLoader::new(host, &job, cache);
    let mut compile =
        Compile::read(Arc::new(File::new(job.filename.clone(), source)), &loader, &job);
    if job.task == Task::Read {
        return compile.token_trees();
    }
    if job.pass_through && !compile.has_macros() {
        return compile.untouched();
    }
    compile.link_modules(modules);
    let Some(mut items) = compile.expand() else { return compile.expanded_tokens() };
    compile.give_names(&mut items);
    match job.task {
        Task::Load => compile.into_module(),
        Task::Parse => compile.estree(&items),
        _ => compile.print(items),
    }
}

/// SWC's tree of the expanded program, unless it has errors. Literals have only their spelling.
pub fn tree(job: Job, source: String, host: &dyn Host) -> Option<Vec<swc_ecma_ast::ModuleItem>> {
    let cache = ModuleCache::default();
    let loader = JobLoader::new(host, &job, &cache);
    let mut compile =
        Compile::read(Arc::new(File::new(job.filename.clone(), source)), &loader, &job);
    let mut items = compile.expand()?;
    compile.give_names(&mut items);
    compile.into_module().module.map(|_| items)
}

/// With the files that its macros read. The failure has the files that it got as far as needing.
type Loaded = Result<(Arc<Module>, BTreeSet<String>), (Vec<Diagnostic>, BTreeSet<String>)>;

/// Expands a module that another imports macros from.
fn load_module(file: Arc<File>, loader: &JobLoader, job: &Job) -> Loaded {
    let mut compile = Compile::read(file, loader, job);
    let mut items = compile.expand().unwrap_or_default();
    compile.give_names(&mut items);
    let files_read = compile.files_read();
    let Outcome { module, report, .. } = compile.into_module();
    module
        .map(|module| (module, files_read))
        .ok_or_else(|| (report.diagnostics, report.dependencies.into_iter().collect()))
}
