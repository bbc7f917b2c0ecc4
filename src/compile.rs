//! The stages of one job, and the ways that it can end.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::json;
use swc_common::DUMMY_SP;
use swc_ecma_ast::ModuleItem;

use crate::definition::head_at;
use crate::definition::template::encode_templates;
use crate::diagnostic::{self, Diagnostics, Problem, Stop};
use crate::driver::JobLoader;
use crate::emit::{self, Style};
use crate::enforest::{Enforester, Grammar};
use crate::estree::{self, Audience, Code};
use crate::job::{Job, Outcome, Report, Task};
use crate::module::{Module, has_module_items, offers_macros};
use crate::protocol::{Sweet07Readtable, wire};
use crate::reader::{self, Read, Readtable, Settings};
use crate::syntax::{Context, Cursor, Dialect, File, Kind, Printer, Site, SourceType, Syntax};
use crate::tree::{Output, build};
use crate::{limits, passes};

pub struct Compile<'a> {
    job: &'a Job,
    enforester: Enforester<'a>,
    read: Read,
    /// Of an `evaluable` module.
    templates: Option<Box<serde_json::value::RawValue>>,
}

fn source_type_by_name(filename: &str) -> Option<SourceType> {
    filename.ends_with(".mjs").then_some(SourceType::Module)
}

impl<'a> Compile<'a> {
    pub fn read(mut file: Arc<File>, loader: &'a JobLoader<'a>, job: &'a Job) -> Self {
        let too_long = file.text.len() > limits::SOURCE_BYTES;
        if too_long {
            file = Arc::new(File::new(file.name.clone(), String::new()));
        }
        let name = file.name.as_deref().unwrap_or_default();
        let (dialect, source_type) =
            (Dialect::of(Some(name)), job.source_type.or(source_type_by_name(name)));
        let readtable = Sweet07Readtable { characters: &job.readtable, host: loader.host };
        let readtable = (!job.readtable.is_empty()).then_some(&readtable as &dyn Readtable);
        let mut syntax = Syntax::default();
        let mut read =
            reader::read(file.clone(), Settings { dialect, source_type, readtable }, &mut syntax);
        read.problems.extend(too_long.then(|| {
            Problem::new(
                Site::default(),
                format!("the source is longer than {} MB", limits::SOURCE_BYTES >> 20),
            )
        }));
        match job.tokens.as_deref().map(|tokens| {
            wire::decode(tokens, &mut syntax, Site::default(), &mut |_| Context::ROOT)
        }) {
            Some(Ok(tokens)) => read.list = syntax.list(&tokens),
            Some(Err(problem)) => read.problems.push(problem),
            None => {}
        }

        let mut grammar = Grammar::at_top(source_type);
        if source_type.is_none() && has_module_items(&syntax, read.list) {
            grammar |= Grammar::STRICT;
        }
        grammar.set(
            Grammar::AMBIENT,
            dialect.has_types()
                && name.rsplit(['/', '\\']).next().is_some_and(|base| base.contains(".d.")),
        );

        let offers_macros = job.task == Task::Load || offers_macros(name, &file.text);
        let mut enforester =
            Enforester::new(syntax, dialect, loader.host, loader, job, offers_macros);
        enforester.nesting.grammar = grammar;

        enforester.broken_elements = std::mem::take(&mut read.broken_elements);
        enforester.diagnostics = Diagnostics::after_reading(
            std::mem::take(&mut read.problems),
            &enforester.syntax.sources,
        );
        Compile { job, enforester, read, templates: None }
    }

    /// Whether the source defines or imports a macro.
    pub fn has_macros(&mut self) -> bool {
        let syntax = &self.enforester.syntax;
        let given = !self.job.modules.is_empty()
            || !self.job.readtable.is_empty()
            || self.enforester.links.offers_macros();
        // `let m = macro` starts three tokens before its word.
        let defines = |(at, _): (usize, _)| {
            (at.saturating_sub(8)..=at).any(|at| {
                syntax.tokens[at].kind == Kind::Ident
                    && head_at(syntax, Cursor(at as u32)).is_some()
            })
        };
        given
            || syntax
                .tokens
                .iter()
                .enumerate()
                .filter(|(_, token)| token.symbol().defines())
                .any(defines)
            || self.enforester.linker().imports_macros(self.read.list)
    }

    pub fn link_modules(&mut self, loaded: Vec<Arc<Module>>) {
        let (mut linker, mut loaded) = (self.enforester.linker(), loaded.iter());
        for specifier in &self.job.modules {
            match specifier {
                Some(specifier) => linker.link_ambient_specifier(specifier),
                None => loaded.next().into_iter().for_each(|module| linker.link_ambient(module)),
            }
        }
    }

    /// Gives nothing if the job wants tokens, or has stopped short.
    pub fn expand(&mut self) -> Option<Vec<ModuleItem>> {
        let (job, enforester, list) = (self.job, &mut self.enforester, self.read.list);
        enforester.macros.trace.limit = job.max_expands;
        enforester.macros.trace.steps = (job.task == Task::Trace).then(Vec::new);
        enforester.macros.replaced =
            (job.max_expands.is_some() || job.task == Task::Expand).then(FxHashMap::default);
        let program = |enforester: &mut Enforester| {
            enforester.linker().hoist_imports(list).and_then(|()| enforester.program(list))
        };
        let items = if job.task == Task::Evaluable {
            let (items, templates) = enforester.while_quoting(false, program);
            self.templates = Some(wire::raw(
                &json!({ "templates": encode_templates(&enforester.syntax, &templates).0 }),
            ));
            items
        } else {
            program(enforester)
        };
        match items {
            // An expansion that does not parse is what a stepper most needs to show.
            Ok(_)
                if job.task == Task::Expand
                    || job.max_expands.is_some()
                        && (job.step_hygiene
                            || job.tolerant && !enforester.diagnostics.is_empty()) =>
            {
                None
            }
            Ok(items) => Some(items),
            Err(Stop::Halt) => None,
            Err(stop) => {
                if let Err(Stop::Fatal(problem)) = enforester.report(stop) {
                    enforester.keep(*problem);
                }
                enforester.output = Default::default();
                Some(vec![
                    build::throw_syntax_error(DUMMY_SP, enforester.diagnostics.last_message())
                        .into(),
                ])
            }
        }
    }

    pub fn give_names(&mut self, items: &mut Vec<ModuleItem>) {
        let enforester = &mut self.enforester;
        let (output, dialect) = (std::mem::take(&mut enforester.output), enforester.dialect);
        enforester.linker().finish_exports(items, &output);
        let renaming = passes::give_names(
            items,
            &output,
            enforester.top,
            &enforester.scopes,
            &mut enforester.syntax.symbols,
        );
        enforester.linker().connect_helpers(items, &output, &renaming, dialect);
        enforester.output = Output { occurrences: Default::default(), ..output };
    }

    pub fn files_read(&self) -> BTreeSet<String> {
        self.enforester.links.files_read().clone()
    }

    fn report(&mut self) -> Report {
        let Enforester { diagnostics, links, loader, .. } = &mut self.enforester;
        let diagnostics = std::mem::take(diagnostics).into_sorted();
        let own = self.job.filename.as_deref().map(|name| loader.absolute(name));
        let dependencies =
            links.dependencies().filter(|&path| Some(path) != own.as_ref()).cloned().collect();
        let fails = !diagnostics.is_empty() && !self.job.tolerant && self.job.task != Task::Read;
        let steps = self.enforester.macros.trace.steps.as_ref().map(wire::raw);
        Report {
            error: fails.then(|| diagnostic::render(&diagnostics)),
            diagnostics,
            dependencies,
            untouched: false,
            value: steps.or(self.templates.take()),
        }
    }

    pub fn token_trees(mut self) -> Outcome {
        let value = Some(wire::raw(&reader::tree::trees(&self.read, &self.enforester.syntax)));
        Outcome { report: Report { value, ..self.report() }, ..Outcome::default() }
    }

    pub fn untouched(mut self) -> Outcome {
        self.enforester.diagnostics = Diagnostics::default();
        Outcome { report: Report { untouched: true, ..self.report() }, ..Outcome::default() }
    }

    /// The program as tokens, or as their text.
    pub fn expanded_tokens(mut self) -> Outcome {
        let mut report = self.report();
        let enforester = &mut self.enforester;
        let replaced = enforester.macros.replaced.take().unwrap_or_default();
        if self.job.task == Task::Expand {
            let tokens = enforester.with_replacements(self.read.list, &replaced);
            report.value =
                Some(wire::raw(&wire::encode_all(tokens.into_iter(), &enforester.syntax)));
            return Outcome { report, ..Outcome::default() };
        }
        let step = |context| {
            enforester
                .scopes
                .marking_of(context)
                .filter(|_| self.job.step_hygiene)
                .map(|expansion| expansion.step)
        };
        let list = replaced.get(&self.read.list).copied().unwrap_or(self.read.list);
        let code = Printer::new(&enforester.syntax)
            .replacing(&replaced)
            .showing(&step)
            .print(enforester.syntax.from(list));
        Outcome { report, code: Some(code + "\n"), ..Outcome::default() }
    }

    pub fn into_module(mut self) -> Outcome {
        let report = self.report();
        let module =
            report.diagnostics.is_empty().then(|| Arc::new(self.enforester.linker().into_module()));
        Outcome { report, module, ..Outcome::default() }
    }

    pub fn estree(mut self, body: &[ModuleItem]) -> Outcome {
        let report = self.report();
        let Enforester { output, syntax, dialect, .. } = &self.enforester;
        let hashbang = self.read.hashbang.map(|site| syntax.sources.slice(site.start, site.end));
        let by_name = self.job.filename.as_deref().and_then(source_type_by_name);
        let is_module = self.job.source_type.or(by_name) == Some(SourceType::Module);
        let program = Code::Program { body, is_module, hashbang };
        let json = estree::to_json(program, output, syntax, Audience::Tool(*dialect));
        let value = Some(wire::verbatim(json));
        Outcome { report: Report { value, ..report }, ..Outcome::default() }
    }

    pub fn print(mut self, mut items: Vec<ModuleItem>) -> Outcome {
        let (job, enforester) = (self.job, &mut self.enforester);
        let runs_now = job.task == Task::Evaluable;
        if (job.strip_types || runs_now)
            && let Err(problem) =
                passes::strip_types(&mut items, &enforester.output, &enforester.syntax)
        {
            enforester.keep(problem);
        }
        if job.rewrite_extensions {
            passes::rewrite_extensions(&mut items, job.strip_types);
        }
        if runs_now {
            passes::make_evaluable(&mut items);
        }
        let (mut code, mut source_map) = (None, None);
        if job.tolerant || enforester.diagnostics.is_empty() {
            let syntax = &enforester.syntax;
            let hashbang = self
                .read
                .hashbang
                .filter(|_| !runs_now)
                .map(|site| syntax.sources.slice(site.start, site.end));
            let printed = emit::print(
                items,
                &enforester.output,
                syntax,
                Style { hashbang, indent: job.indent.unwrap_or(2).into(), maps: job.source_map },
            );
            match job.source_map.then(|| {
                emit::source_map(&printed, &syntax.sources, job.input_source_map.as_deref())
            }) {
                Some(Err(error)) => enforester.keep(Problem::new(
                    Site::default(),
                    format!("`inputSourceMap` is not a source map: {error}"),
                )),
                map => source_map = map.and_then(Result::ok),
            }
            code = Some(printed.code.text);
        }
        Outcome { report: self.report(), code, source_map, module: None }
    }
}
