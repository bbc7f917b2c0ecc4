//! Compile-time code: expanding it into JavaScript, and having the host run it.

use std::rc::Rc;

use super::failure::{Expected, Failure};
use super::transform::Expanded;
use super::{Expander, Use};
use crate::definition::pattern::Pattern;
use crate::definition::template::encode_templates;
use crate::definition::{Form, Procedure, ProcedureId, Value, View};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::Store;
use crate::expand::parser::MacroCode;
use crate::hygiene::rename::new_name;
use crate::hygiene::{DefinitionId, Marker, Name, Roles, Scopes};
use crate::passes::Consumer;
use crate::protocol::wire::{self, WireToken, WireValue};
use crate::protocol::{Bindings, Call, Description, HostError, Import, Input, Reply, Request};
use crate::syntax::{Context, Cursor, Position, Site, Symbol, Token, literal};
use crate::{emit, limits, passes};

impl Expander<'_, '_> {
    /// The procedure for some code of a definition: statements, or else one expression.
    pub(super) fn procedure(
        &mut self,
        owner: DefinitionId,
        source: Cursor,
        statements: bool,
    ) -> Result<ProcedureId> {
        let definition = self.definitions[owner];
        if let Some(id) = self.procedures.find(source, definition.scope) {
            return Ok(id);
        }

        let height = self.effects.height();
        let procedure = self.compile_procedure(owner, source, statements)?;
        self.effects.fix_above(height);
        Ok(self.procedures.add(procedure))
    }

    fn compile_procedure(
        &mut self,
        owner: DefinitionId,
        source: Cursor,
        statements: bool,
    ) -> Result<Procedure> {
        let MacroCode { body: mut items, mut output, scope, templates, has_types } =
            self.parser.code_aside(owner, source, statements)?;
        let Store { syntax, scopes, .. } = &mut **self;
        let renaming =
            passes::give_names(&mut items, &mut output, scope, scopes, &mut syntax.symbols);
        let mut imports = Vec::new();
        for occurrence in &output.occurrences.all {
            let name = occurrence.name;
            if self.scopes.macros.may_start(name.symbol)
                && let Some(id) =
                    self.scopes.find_macro(occurrence.scope, name, name.symbol, Roles::PASSIVE)
                && self.definitions[id].form == Form::ForSyntax
                && new_name(&renaming.tokens, occurrence.at).is_none()
                && !imports.contains(&(name.symbol, id))
            {
                imports.push((name.symbol, id));
            }
        }
        let problems =
            passes::lower_do(&mut items, &mut output, &mut self.syntax, Consumer::Engine);
        if let Some(problem) = problems.into_iter().next() {
            return Err(Stop::of_macro(problem));
        }
        if has_types {
            passes::strip_types(&mut items, &output, &self.syntax).map_err(Stop::of_macro)?;
        }
        let awaits = passes::redirect_imports(&mut items) || passes::awaits(&items);
        let (code, lines) = emit::print_with_lines(items, &output, &self.syntax);
        Ok(Procedure {
            source,
            scope: self.definitions[owner].scope,
            code: code.into(),
            awaits,
            lines,
            templates,
            imports,
        })
    }

    pub(super) fn file_of(&self, site: Site) -> Option<String> {
        let name = self.syntax.sources.locate(site.start).0.name.as_deref();
        name.map(|name| self.loader.absolute(name))
    }

    /// Tells the host of the procedure too, unless it knows.
    pub(super) fn call_of(
        &mut self,
        id: ProcedureId,
        owner: DefinitionId,
        file: Option<String>,
    ) -> Call {
        if let Some(&(procedure, _)) = self.macros.described.get(&id) {
            return Call { procedure, define: None, file };
        }
        let description = self.description(id, owner);
        Call { procedure: description.id, define: Some(description), file }
    }

    fn description(&mut self, id: ProcedureId, owner: DefinitionId) -> Description {
        let first_import = self.procedures[id].imports.first().map(|&(_, import)| import);
        let shares_with_awaiting = first_import
            .is_some_and(|import| self.file_awaits(self.definitions[import].site.start));
        let procedure = &self.procedures[id];
        let (templates, variables) = encode_templates(&self.syntax, &procedure.templates);
        let import = |&(local, id): &(Symbol, DefinitionId)| {
            let definition = self.definitions[id];
            let mut parts = self
                .syntax
                .from(definition.body)
                .map(|part| literal::string_value(self.syntax.text(part)));
            let (specifier, name) =
                (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
            Import {
                local: self.syntax.symbols[local].to_owned(),
                specifier,
                name,
                importer: self.file_of(definition.site),
            }
        };
        let imports = procedure.imports.iter().map(import).collect();
        let written_at = procedure
            .lines
            .iter()
            .find(|&&position| position != 0)
            .map_or(self.definitions[owner].site, |&start| Site { start, ..Site::default() });
        let description = Description {
            id: self.loader.number_procedure(),
            code: procedure.code.to_string(),
            awaits: procedure.awaits,
            shares_with_awaiting,
            file: self.file_of(written_at),
            templates,
            imports,
        };
        self.macros.described.insert(id, (description.id, Rc::new(variables)));
        description
    }

    /// Tokens for the host, unless shared groups make them spell too much.
    pub(super) fn encode_from(&self, list: Cursor, usage: Use) -> Result<Vec<WireToken>> {
        self.encode(&self.syntax.from(list).collect::<Vec<_>>(), usage)
    }

    pub(super) fn encode(&self, tokens: &[Token], usage: Use) -> Result<Vec<WireToken>> {
        let mut count = 0;
        let mut is_last_straw = |_| {
            count += 1;
            count > limits::RESULT_TOKENS
        };
        if tokens.iter().any(|token| {
            token.kind.is_group() && self.syntax.any_within(token.children(), &mut is_last_straw)
        }) {
            return Err(Stop::too_large(usage.name.site()));
        }
        Ok(wire::encode_all(tokens.iter().copied(), &self.syntax))
    }

    /// The variables of a match, and those of their attributes that the procedure's templates name.
    pub(super) fn bindings_for(
        &mut self,
        procedure: ProcedureId,
        pattern: &Pattern,
        values: &[Value],
        usage: Use,
    ) -> Result<Bindings> {
        let mut bindings = self.encode_bindings(pattern, values, usage)?;
        if pattern.variables.iter().all(|variable| variable.class.is_none()) {
            return Ok(bindings);
        }
        let (_, named) = self.macros.described.get(&procedure).cloned().unwrap_or_default();
        for symbol in named.iter() {
            let name = self.syntax.symbols[*symbol].to_owned();
            if !bindings.contains_key(&name)
                && let Some((variable, path, Some(depth))) =
                    self.rules().find_variable(pattern, &name)?
            {
                let value = values[variable].attribute(&name[path..], &self.syntax.symbols);
                bindings.insert(name, self.encode_value(value.view(), depth, usage)?);
            }
        }
        Ok(bindings)
    }

    pub(super) fn encode_bindings(
        &self,
        pattern: &Pattern,
        values: &[Value],
        usage: Use,
    ) -> Result<Bindings> {
        let mut bindings = Bindings::new();
        for (variable, value) in pattern.named(values) {
            bindings.insert(
                self.syntax.symbols[variable.name].to_owned(),
                self.encode_value(value.view(), variable.depth, usage)?,
            );
        }
        Ok(bindings)
    }

    fn encode_value(&self, value: View, depth: u32, usage: Use) -> Result<Option<WireValue>> {
        Ok(match value {
            View::Missing => None,
            View::Tokens(range) => Some(WireValue::Tokens {
                tokens: self.encode(&self.syntax.between(range).collect::<Vec<_>>(), usage)?,
            }),
            View::Rounds(_) | View::Each(_) => {
                let rounds = value
                    .rounds(&self.syntax)
                    .map(|round| self.encode_value(round, depth.saturating_sub(1), usage))
                    .collect::<Result<_>>()?;
                Some(WireValue::Rounds { depth: depth.max(1), rounds })
            }
        })
    }

    pub(super) fn context_from_host(
        scopes: &mut Scopes,
        context: i64,
        marker: &mut Marker,
    ) -> Context {
        let plain = if context < 0 { -1 - context } else { context };
        let plain = if scopes.has_context(plain) { Context(plain as u32) } else { Context::ROOT };
        if context < 0 { marker.mark(plain, scopes) } else { plain }
    }

    pub(super) fn decode(
        &mut self,
        tokens: &[WireToken],
        usage: Use,
        marker: &mut Marker,
    ) -> Result<Vec<Token>> {
        let Store { syntax, scopes, .. } = &mut **self;
        let decoded = wire::decode(tokens, syntax, usage.name.site(), &mut |context| {
            Self::context_from_host(scopes, context, marker)
        });
        decoded.map_err(|problem| {
            let message = format!("{}: {}", self.syntax.text(usage.name), problem.message);
            Stop::of_macro(self.during(
                usage,
                Problem::new(Site { context: Context::ROOT, ..problem.site }, message),
            ))
        })
    }

    /// Gives nothing if the code declined the use with `throwSyntaxCaseError`.
    fn run(
        &mut self,
        procedure: ProcedureId,
        input: impl FnOnce(&mut Self) -> Result<Input>,
        usage: Use,
        marker: &mut Marker,
    ) -> Result<Option<Reply>> {
        let written = self.scopes.outermost_use(usage.name.site());
        let call = self.call_of(procedure, usage.definition, self.file_of(written));
        let input = match input(self) {
            Ok(input) => input,
            Err(stop) => {
                // A description that is never sent must not count as known.
                if call.define.is_some() {
                    self.macros.described.remove(&procedure);
                }
                return Err(stop);
            }
        };
        let nesting = self.parser.enter(limits::GROUP_COST)?;
        let mut query_error = None;
        let host = self.host;
        let reply = host.call(&Request::Run { input, call }, &mut |query| {
            self.answer(query, usage, marker, &mut query_error)
        });
        self.parser.leave(nesting);
        match (reply, query_error) {
            (_, Some((_, stop @ Stop::Fatal(_)))) => Err(stop),
            // The code has only passed on what went wrong in a query, and the original says more.
            (Reply::Error(error), Some((failure, stop))) if error.message.contains(&failure) => {
                Err(match stop {
                    Stop::Macro(problem) => Stop::of_macro(self.during(usage, *problem)),
                    other => other,
                })
            }
            (Reply::Error(error), _) if error.mismatch => {
                let message = self.syntax.symbols.intern(&error.message);
                self.macros
                    .matching
                    .failures
                    .push(Failure::new(usage.after, Expected::Message(message)));
                Ok(None)
            }
            (Reply::Error(error), _) => Err(self.thrown(*error, procedure, usage)),
            (reply, _) => {
                if let Reply::Tokens { files, .. } | Reply::Value { files, .. } = &reply {
                    self.links.note_files_read(files);
                }
                Ok(Some(reply))
            }
        }
    }

    pub(super) fn run_for_tokens(
        &mut self,
        procedure: ProcedureId,
        input: impl FnOnce(&mut Self) -> Result<Input>,
        usage: Use,
        marker: &mut Marker,
    ) -> Result<Option<Expanded>> {
        let Some(Reply::Tokens { tokens, cursor, .. }) =
            self.run(procedure, input, usage, marker)?
        else {
            return Ok(None);
        };
        let stored_from = self.syntax.frontier();
        let rest =
            cursor.and_then(|cursor| self.cursor_from_host(cursor)).unwrap_or(Cursor::NOWHERE);
        Ok(Some(Expanded::new(self.decode(&tokens, usage, marker)?, stored_from, rest)))
    }

    pub(super) fn run_for_truth(
        &mut self,
        procedure: ProcedureId,
        input: impl FnOnce(&mut Self) -> Result<Input>,
        usage: Use,
        marker: &mut Marker,
    ) -> Result<Option<bool>> {
        Ok(self
            .run(procedure, input, usage, marker)?
            .map(|reply| matches!(reply, Reply::Value { value, .. } if value == true)))
    }

    pub(super) fn cursor_from_host(&self, cursor: u32) -> Option<Cursor> {
        (cursor < self.syntax.frontier().0).then(|| self.syntax.land(Cursor(cursor)))
    }

    fn thrown(&self, error: HostError, procedure: ProcedureId, usage: Use) -> Stop {
        let procedure = &self.procedures[procedure];
        let name = self.syntax.text(usage.name);
        let line = error
            .line
            .and_then(|line| procedure.lines.get(line.wrapping_sub(1)).copied())
            .filter(|&start| start != 0);
        let problem = if let Some(variable) = error
            .unbound
            .as_deref()
            .and_then(|unbound| self.first_mention(procedure.source, unbound, line))
        {
            let spelling = self.syntax.text(variable);
            let is_run_time = self
                .scopes
                .resolve(self.definitions[usage.definition].scope, Name::of(variable), true)
                .is_some();
            let reason = if is_run_time {
                "is a variable of the program, which does not exist at compile time"
            } else {
                "is not defined at compile time"
            };
            Problem::new(variable.site(), format!("{name}: `{spelling}` {reason}"))
        } else if let Some(at) = &error.at {
            let context = if self.scopes.has_context(at.context) {
                Context(at.context as u32)
            } else {
                Context::ROOT
            };
            Problem::new(at.site(&self.syntax, usage.name.site(), context), error.message)
        } else {
            let named = error.message.strip_prefix(name).is_some_and(|rest| rest.starts_with(':'));
            let mut problem = Problem::new(
                usage.name.site(),
                if named { error.message } else { format!("{name}: {}", error.message) },
            );
            problem.notes.extend(line.map(|start| {
                (
                    Site { start, end: start, ..Site::default() },
                    "thrown here, in the macro's code".to_owned(),
                )
            }));
            problem
        };
        let problem = self.during(usage, problem);
        if error.fatal { Stop::fatal(problem) } else { Stop::of_macro(problem) }
    }

    /// The first token of that spelling in some code, preferably not before `near`.
    fn first_mention(&self, code: Cursor, name: &str, near: Option<Position>) -> Option<Token> {
        let symbol = self.syntax.symbols.get(name)?;
        let mut mentions = Vec::new();
        self.syntax.any_within(code, |token| {
            mentions.extend(token.is(symbol).then_some(token));
            mentions.len() > 1000
        });
        mentions
            .into_iter()
            .min_by_key(|token| (near.is_some_and(|near| token.start < near), token.start))
    }
}
