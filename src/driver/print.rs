//! An expansion as code.

use std::cell::LazyCell;

use swc_ecma_ast::ModuleItem;

use super::Task;
use super::expansion::Expansion;
use super::maps::Packages;
use crate::emit::{self, Damage, Style};
use crate::expand::Store;
use crate::passes;
use crate::syntax::Printer;
use crate::tree::Cuts;

pub struct Compiled {
    pub code: String,
    pub source_map: Option<String>,
}

impl Expansion<'_> {
    /// Gives nothing for a program with errors, unless the job is tolerant. Takes the tree.
    pub fn print(&mut self) -> Option<Compiled> {
        let job = self.job;
        // An expansion that does not parse is what a stepper most needs to show.
        let is_broken = job.tolerant && self.store.diagnostics.has_errors();
        let shows_tokens = job.max_expands.is_some() && (job.step_hygiene || is_broken);
        let Some(mut items) = self.program.items.take().filter(|_| !shows_tokens) else {
            return Some(Compiled { code: self.spell_tokens(), source_map: None });
        };
        self.run_passes(&mut items);
        if !job.tolerant && self.store.diagnostics.has_errors() {
            return None;
        }

        let input_map = self.take_input_map();
        let Store { syntax, scopes, uses, removed, .. } = &self.store;
        let output = &self.program.output;
        let keeps_layout = job.keeps_layout() && self.program.fatal_at.is_none();
        let cuts = LazyCell::new(|| Cuts::new(syntax, scopes, uses, removed));
        let mut packages =
            Packages::new(self.store.host, self.store.loader, syntax.sources.first());
        let places = match job.source_map && syntax.sources.files().len() > 1 {
            true => {
                emit::attribute(&items, output, syntax, &cuts, |file| packages.is_foreign(file))
            }
            false => Vec::new(),
        };
        let strays =
            if uses.steps() > 0 { emit::find_strays(output, syntax, || &cuts) } else { Vec::new() };
        let hashbang = self.hashbang.filter(|_| job.task != Task::Evaluable);
        let style = Style {
            hashbang: hashbang.map(|site| syntax.sources.slice(site.start, site.end)),
            indent: job.indent.unwrap_or(2).into(),
            maps: job.source_map,
            places: &places,
            strays: &strays,
            is_checking: false,
        };
        let printed = match keeps_layout {
            true => emit::keep_layout(items, output, syntax, &cuts, style, Damage::Throws).0,
            false => emit::print(items, output, syntax, style),
        };
        let source_map =
            job.source_map.then(|| emit::source_map(&printed, output, syntax, input_map.as_ref()));
        Some(Compiled { code: printed.code.text, source_map })
    }

    fn run_passes(&mut self, items: &mut Vec<ModuleItem>) {
        let job = self.job;
        if self.store.settings.loses_types
            && let Err(problem) =
                passes::strip_types(items, &self.program.output, &self.store.syntax)
        {
            self.store.keep(problem);
        }
        if job.rewrite_extensions {
            passes::rewrite_extensions(items, &mut self.program.output, job.strip_types);
        }
        if job.task == Task::Evaluable {
            passes::redirect_imports(items);
            passes::make_evaluable(items);
        }
    }

    /// The program as far as it has been expanded.
    fn spell_tokens(&self) -> String {
        let Store { syntax, scopes, .. } = &self.store;
        let replaced = |list| self.program.replaced.of(list);
        let step =
            |context| Some(scopes.marking_of(context).filter(|_| self.job.step_hygiene)?.step);
        let printer = Printer::new(syntax).tidying().replacing(&replaced).showing(&step);
        printer.print(syntax.from(replaced(self.list))) + "\n"
    }
}
