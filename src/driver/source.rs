//! A file that has been read, and is ready to be expanded.

use std::sync::Arc;

use serde::Serialize;

use super::expansion::Expansion;
use super::loader::JobLoader;
use super::{Job, Task};
use crate::definition::has_definition;
use crate::diagnostic::{Diagnostics, Problem};
use crate::expand::{Grammar, Parser, Program, Settings, Store};
use crate::module::{Module, has_module_items, offers_macros};
use crate::passes::Consumer;
use crate::protocol::{Sweet07Readtable, wire};
use crate::reader::{self, Read, ReadOptions, Readtable};
use crate::syntax::{Context, Dialect, FIRST_POSITION, File, Position, Site, SourceType, Syntax};
use crate::{limits, passes};

pub struct Source<'a> {
    job: &'a Job,
    pub store: Store<'a>,
    read: Read,
}

impl<'a> Source<'a> {
    pub fn read(mut file: Arc<File>, job: &'a Job, loader: &'a JobLoader<'a>) -> Self {
        let too_long = file.text.len() > limits::SOURCE_BYTES;
        if too_long {
            file = Arc::new(File::new(file.name.clone(), String::new()));
        }
        let name = file.name.as_deref().unwrap_or_default();
        let settings = Settings {
            dialect: Dialect::of(Some(name)),
            source_type: job.source_type.or(SourceType::of(name)),
            loses_types: job.strip_types || job.task == Task::Evaluable,
            is_all_written: job.tokens.is_none() && job.readtable.is_empty(),
            offers_macros: job.task == Task::Load || offers_macros(name, &file.text),
            explain: job.explain,
            details: matches!(job.task, Task::Trace | Task::Analyze),
            max_steps: job.max_expands,
            contains_damage: job.contains_damage(),
            probe: job.probe.map(|offset| FIRST_POSITION + file.byte_offset(offset) as Position),
        };

        let readtable = Sweet07Readtable { characters: &job.readtable, host: loader.host };
        let options = ReadOptions {
            dialect: settings.dialect,
            source_type: settings.source_type,
            readtable: (!job.readtable.is_empty()).then_some(&readtable as &dyn Readtable),
        };
        let mut syntax = Syntax::default();
        let mut read = reader::read(file.clone(), options, &mut syntax);
        let mut problems = std::mem::take(&mut read.problems);
        if too_long {
            let message = format!("the source is longer than {} MB", limits::SOURCE_BYTES >> 20);
            problems.push(Problem::new(Site::default(), message));
        }
        if let Some(tokens) = &job.tokens {
            match wire::decode(tokens, &mut syntax, Site::default(), &mut |_| Context::ROOT) {
                Ok(tokens) => read.list = syntax.list(&tokens),
                Err(problem) => problems.push(problem),
            }
        }
        let diagnostics = Diagnostics::after_reading(problems, &syntax.sources);
        let mut store = Store::new(syntax, diagnostics, settings, loader.host, loader);
        store.abandoned.extend(job.abandoned.iter().copied());
        Source { job, store, read }
    }

    pub fn token_trees(&self) -> impl Serialize {
        reader::tree::trees(&self.read, &self.store.syntax)
    }

    /// Whether it defines or imports a macro, or the job gives it some.
    pub fn has_macros(&mut self) -> bool {
        !self.job.modules.is_empty()
            || !self.job.readtable.is_empty()
            || self.store.settings.offers_macros
            || has_definition(&self.store.syntax)
            || self.store.linker().imports_macros(self.read.list)
    }

    /// `loaded` are the modules that the job has no specifier for.
    pub fn expand(self, loaded: &[Arc<Module>]) -> Expansion<'a> {
        let grammar = self.grammar();
        let Source { job, mut store, read } = self;
        let mut loaded = loaded.iter();
        for specifier in &job.modules {
            if let Some(specifier) = specifier {
                store.linker().link_ambient_specifier(specifier);
            } else if let Some(module) = loaded.next() {
                store.linker().link_ambient(module);
            }
        }

        let may_leave_bodies = job.only_copies_plain_code()
            && !store.settings.offers_macros
            && !store.diagnostics.has_errors();
        let mut parser = Parser::new(store, grammar, read.broken_elements);
        if may_leave_bodies {
            parser = parser.leaving_plain_bodies();
        }
        if job.max_expands.is_some() || job.task == Task::Expand {
            parser = parser.keeping_tokens();
        }
        if job.task == Task::Evaluable {
            parser = parser.at_compile_time();
        }
        let (mut store, mut program) = parser.parse(read.list);
        let products = store.settle_effects();
        let is_for_checker = job.is_checking && !program.output.do_expressions.is_empty();
        if job.task != Task::Expand {
            finish(job, &mut store, &mut program);
        }
        let (list, hashbang) = (read.list, read.hashbang);
        Expansion { job, store, program, products, list, hashbang, is_for_checker }
    }

    fn grammar(&self) -> Grammar {
        let Store { syntax, settings, .. } = &self.store;
        let mut grammar = Grammar::at_top(settings.source_type);
        if settings.source_type.is_none() && has_module_items(syntax, self.read.list) {
            grammar |= Grammar::STRICT;
        }
        let base_name = syntax.sources.first().display_name().rsplit(['/', '\\']).next();
        let only_declares = settings.dialect.has_types()
            && base_name.is_some_and(|name| name.to_ascii_lowercase().contains(".d."));
        grammar.set(Grammar::AMBIENT, only_declares);
        grammar
    }
}

/// Renames what clashes, connects the helpers of other modules under their final names, and leaves
/// only what the file's own language has.
fn finish(job: &Job, store: &mut Store, program: &mut Program) {
    let Program { items, output, has_borrowed_types, becomes_commonjs, .. } = program;
    let Some(items) = items else { return };
    store.linker().finish_exports(items, output);
    let Store { syntax, scopes, links, .. } = store;
    let renaming = passes::give_names(items, output, links.top(), scopes, &mut syntax.symbols);
    output.occurrences = Default::default();
    let dialect = store.settings.dialect;
    store.linker().connect_helpers(items, output, &renaming, dialect);
    let has_types = dialect.has_types();
    if has_types && !*becomes_commonjs {
        store.linker().keep_as_module(items);
    }
    let consumer = if job.is_checking {
        Consumer::Checker { has_types }
    } else if has_types && !store.settings.loses_types {
        Consumer::TypeScript
    } else {
        Consumer::Engine
    };
    for problem in passes::lower_do(items, output, &mut store.syntax, consumer) {
        store.keep(problem);
    }
    if *has_borrowed_types {
        // What Node cannot run, such as a decorator, may well be meant for another tool.
        _ = passes::strip_types(items, output, &store.syntax);
        output.has_lost_types = true;
    }
}
