//! An expansion as code.

use swc_ecma_ast::ModuleItem;

use super::Task;
use super::expansion::Expansion;
use crate::diagnostic::Problem;
use crate::emit::{self, Printed, Style};
use crate::expand::Store;
use crate::passes;
use crate::syntax::{Printer, Site};

pub struct Compiled {
    pub code: String,
    pub source_map: Option<String>,
}

impl Expansion<'_> {
    /// Gives nothing for a program with errors, unless the job is tolerant. Takes the tree.
    pub fn print(&mut self) -> Option<Compiled> {
        let job = self.job;
        // An expansion that does not parse is what a stepper most needs to show.
        let is_broken = job.tolerant && !self.store.diagnostics.is_empty();
        let shows_tokens = job.max_expands.is_some() && (job.step_hygiene || is_broken);
        let Some(mut items) = self.program.items.take().filter(|_| !shows_tokens) else {
            return Some(Compiled { code: self.spell_tokens(), source_map: None });
        };
        self.run_passes(&mut items);
        if !job.tolerant && !self.store.diagnostics.is_empty() {
            return None;
        }

        let syntax = &self.store.syntax;
        let hashbang = self.hashbang.filter(|_| job.task != Task::Evaluable);
        let style = Style {
            hashbang: hashbang.map(|site| syntax.sources.slice(site.start, site.end)),
            indent: job.indent.unwrap_or(2).into(),
            maps: job.source_map,
        };
        let printed = emit::print(items, &self.program.output, syntax, style);
        let source_map = if job.source_map { self.source_map(&printed) } else { None };
        Some(Compiled { code: printed.code.text, source_map })
    }

    fn run_passes(&mut self, items: &mut Vec<ModuleItem>) {
        let (job, runs_now) = (self.job, self.job.task == Task::Evaluable);
        if (job.strip_types || runs_now)
            && let Err(problem) =
                passes::strip_types(items, &self.program.output, &self.store.syntax)
        {
            self.store.keep(problem);
        }
        if job.rewrite_extensions {
            passes::rewrite_extensions(items, &mut self.program.output, job.strip_types);
        }
        if runs_now {
            passes::make_evaluable(items);
        }
    }

    fn source_map(&mut self, printed: &Printed) -> Option<String> {
        let input = self.job.input_source_map.as_deref();
        match emit::source_map(printed, &self.store.syntax.sources, input) {
            Ok(map) => Some(map),
            Err(error) => {
                let message = format!("`inputSourceMap` is not a source map: {error}");
                self.store.keep(Problem::new(Site::default(), message));
                None
            }
        }
    }

    /// The program as far as it has been expanded.
    fn spell_tokens(&self) -> String {
        let Store { syntax, scopes, .. } = &self.store;
        let replaced = |list| self.program.replaced.of(list);
        let step =
            |context| Some(scopes.marking_of(context).filter(|_| self.job.step_hygiene)?.step);
        let printer = Printer::new(syntax).replacing(&replaced).showing(&step);
        printer.print(syntax.from(replaced(self.list))) + "\n"
    }
}
