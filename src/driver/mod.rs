//! Jobs.
//!
//! A job reads a [`Source`] and expands it once. What it wants of that [`Expansion`] is up to one
//! consumer: code, an analysis, an ESTree, a trace, tokens or a module. Each has a result of its
//! own type, and [`run`] puts that in the form that goes to JavaScript.

mod analysis;
mod cache;
mod expansion;
mod job;
mod loader;
mod maps;
mod print;
mod source;
mod trace;

pub use cache::ModuleCache;
pub use job::{Job, Outcome, Report, Task};

use std::sync::Arc;

use swc_ecma_ast::ModuleItem;

use crate::diagnostic::{self, Diagnostics};
use crate::expand::Store;
use crate::module::Module;
use crate::protocol::{Host, wire};
use crate::syntax::File;
use expansion::Expansion;
use loader::JobLoader;
use source::Source;

/// Does a job. `modules` are the loaded ones among the job's. It may need
/// [`crate::limits::STACK_BYTES`] of stack.
pub fn run(
    job: Job,
    text: String,
    modules: Vec<Arc<Module>>,
    host: &dyn Host,
    cache: &ModuleCache,
) -> Outcome {
    let loader = JobLoader::new(host, &job, cache);
    let file = Arc::new(File::new(job.filename.clone(), text));
    let work = || outcome_of(Source::read(file.clone(), &job, &loader), &job, &modules);
    if job.task == Task::Evaluable { loader.reuse_or_compile(&file, work) } else { work() }
}

fn outcome_of(mut source: Source, job: &Job, modules: &[Arc<Module>]) -> Outcome {
    let mut outcome = Outcome::default();
    if job.task == Task::Read {
        let value = Some(wire::raw(&source.token_trees()));
        outcome.report = Report { value, error: None, ..report(&source.store, job) };
        return outcome;
    }
    let only_screens = job.task == Task::Screen;
    let untouched = (job.pass_through || only_screens) && !source.has_macros();
    if untouched || only_screens {
        source.store.diagnostics = Diagnostics::default();
        outcome.report = Report { untouched, ..report(&source.store, job) };
        return outcome;
    }

    let mut expansion = source.expand(modules);
    let value = match job.task {
        Task::Parse => expansion.estree().map(wire::verbatim),
        Task::Expand => Some(wire::raw(&expansion.tokens())),
        Task::Trace => Some(wire::raw(&expansion.steps())),
        Task::Evaluable => Some(wire::raw(&expansion.evaluable())),
        Task::Analyze => {
            let (code, analysis) = expansion.analyze();
            outcome.code = Some(code);
            Some(wire::raw(&analysis))
        }
        Task::Compile | Task::Load | Task::Read | Task::Screen => None,
    };
    if matches!(job.task, Task::Compile | Task::Trace | Task::Evaluable)
        && let Some(compiled) = expansion.print()
    {
        (outcome.code, outcome.source_map) = (Some(compiled.code), compiled.source_map);
    }
    let gives_module = job.task == Task::Load && !expansion.store.diagnostics.has_errors();
    let products = std::mem::take(&mut expansion.products);
    outcome.report = Report { value, products, ..report(&expansion.store, job) };
    if gives_module {
        outcome.module = Some(Arc::new(expansion.into_module()));
    }
    outcome
}

/// SWC's tree of the expanded program, unless it has errors. Literals have only their spelling.
pub fn tree(job: Job, text: String, host: &dyn Host) -> Option<Vec<ModuleItem>> {
    let cache = ModuleCache::default();
    let loader = JobLoader::new(host, &job, &cache);
    let file = Arc::new(File::new(job.filename.clone(), text));
    let Expansion { store, program, .. } = Source::read(file, &job, &loader).expand(&[]);
    program.items.filter(|_| !store.diagnostics.has_errors())
}

fn report(store: &Store, job: &Job) -> Report {
    let diagnostics = store.diagnostics.clone().into_sorted();
    let own = job.filename.as_deref().map(|name| store.loader.absolute(name));
    let others = store.links.dependencies().filter(|&path| Some(path) != own.as_ref());
    Report {
        error: diagnostic::render(&diagnostics).filter(|_| !job.tolerant),
        diagnostics,
        dependencies: others.cloned().collect(),
        ..Report::default()
    }
}
