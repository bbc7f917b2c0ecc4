//! Answering what a running procedure asks: `getExpr`, `localExpand`, `toAst`, a context's `next`
//! and the like.

use std::sync::Arc;

use serde_json::value::RawValue;
use serde_json::{Value as Json, json};

use super::matcher::Verdict;
use super::{Expander, Use};
use crate::definition::Builtin;
use crate::diagnostic::{Problem, Result, Stop};
use crate::estree::{Audience, Code, to_json, type_of_expression, type_of_statement};
use crate::expand::effects::Effect;
use crate::expand::parser::{Fragment, Root};
use crate::hygiene::Marker;
use crate::protocol::wire::{self, WireToken};
use crate::protocol::{Answer, AnswerValue, Query};
use crate::reader;
use crate::syntax::{Context, Cursor, File, Flags, Kind, Printer, Syntax, Token};

impl Expander<'_, '_> {
    /// What went wrong is also left in `error`, since the host only gets its wording.
    pub(super) fn answer(
        &mut self,
        query: Query,
        usage: Use,
        marker: &mut Marker,
        error: &mut Option<(String, Stop)>,
    ) -> Answer {
        let height = self.effects.height();
        self.try_answer(query, usage, marker).map_err(|stop| {
            self.effects.take_back(height);
            let stop = self.parser.blame_macro(stop);
            let failure = if let Stop::Macro(problem) | Stop::Fatal(problem) = &stop {
                problem.message.clone()
            } else {
                "the input cannot be read".to_owned()
            };
            *error = Some((failure.clone(), stop));
            failure
        })
    }

    fn try_answer(&mut self, query: Query, usage: Use, marker: &mut Marker) -> Result<AnswerValue> {
        let refusal = |message: &str| Stop::of_macro(Problem::new(usage.name.site(), message));
        let place = |this: &Self, cursor| {
            this.cursor_from_host(cursor)
                .ok_or_else(|| refusal("a macro asked for a place that does not exist"))
        };
        let stored = |this: &mut Self, tokens: &[WireToken], marker: &mut Marker| {
            this.decode(tokens, usage, marker).map(|tokens| this.syntax.list(&tokens))
        };
        Ok(AnswerValue::Json(match query {
            Query::Next { cursor } => {
                let cursor = place(self, cursor)?;
                let token = self
                    .syntax
                    .from(cursor)
                    .next()
                    .map(|token| self.encode(&[token], usage))
                    .transpose()?;
                wire::raw(
                    &token
                        .and_then(|mut token| token.pop())
                        .map(|token| NextAnswer { token, cursor: self.syntax.after(cursor).0 }),
                )
            }
            Query::Store { tokens } => wire::raw(&stored(self, &tokens, marker)?.0),
            Query::Rest { cursor } => wire::raw(&self.encode_from(place(self, cursor)?, usage)?),
            Query::Parse { cursor, class } => {
                wire::raw(&self.parse_for_host(place(self, cursor)?, &class, usage)?)
            }
            Query::Expand { tokens } => {
                let list = stored(self, &tokens, marker)?;
                let expanded = self.parser.expand_locally(list)?;
                return self.encode(&expanded, usage).map(AnswerValue::Tokens);
            }
            Query::Match { pattern, tokens, whole, reverse } => {
                let pattern = self.decode(&pattern, usage, marker)?;
                let list = stored(self, &tokens, marker)?;
                wire::raw(&self.match_for_host(&pattern, list, whole, reverse, usage)?)
            }
            Query::Text { tokens } => {
                let tokens = self.decode(&tokens, usage, marker)?;
                wire::raw(&self.source_text(&tokens))
            }
            Query::Tree { tokens } => {
                let list = stored(self, &tokens, marker)?;
                self.tree_for_host(list)?
            }
            Query::Read { text } => {
                let tokens = self.read_for_host(text).map_err(|message| refusal(&message));
                return tokens.map(AnswerValue::Tokens);
            }
            Query::Source { path, text } => {
                wire::raw(&self.parser.add_source(File::new(Some(path), text)))
            }
            Query::Static { token } => {
                let name = self.decode(&[token], usage, marker)?[0];
                let Some(id) = self.static_definition(name) else {
                    return Ok(AnswerValue::Json(wire::raw(&Json::Null)));
                };
                let procedure = self.procedure(id, self.definitions[id].body, false)?;
                wire::raw(&self.call_of(procedure, id, None))
            }
            Query::Locate { at } => wire::raw(&self.location(at.as_ref(), usage)),
            Query::Warn { message, at, lasting } => {
                let warning = self.warning(message, at.as_ref(), usage);
                self.record_effect(warning, lasting, usage, marker);
                wire::raw(&Json::Null)
            }
            Query::Produce { text, lasting } => {
                self.record_effect(Effect::Product(text), lasting, usage, marker);
                wire::raw(&Json::Null)
            }
            Query::Lift { tokens, key } => {
                let value = stored(self, &tokens, marker)?;
                wire::raw(&self.lift(value, key, usage, marker))
            }
            Query::Import { specifier, name } => {
                wire::raw(&self.add_import(specifier, name, usage, marker))
            }
            Query::Declarations { names, position, meaning, follow } => {
                wire::raw(&self.declarations(&names, position, (&meaning, follow), usage))
            }
            Query::Declared { cursor, kind } => {
                self.tree_of_declaration(place(self, cursor)?, &kind)?
            }
            Query::Assume { facts } => {
                self.facts = Some(facts);
                wire::raw(&Json::Null)
            }
            Query::Token { .. } => return Err(refusal("only a readtable can read text")),
        }))
    }

    fn parse_for_host(
        &mut self,
        cursor: Cursor,
        class: &str,
        usage: Use,
    ) -> Result<Option<ParsedAnswer>> {
        let fragment = match (class, Builtin::named(class)) {
            ("expression", _) => Fragment::Sequence,
            (_, Some(builtin)) if let Some(fragment) = Fragment::of(builtin) => fragment,
            (_, Some(builtin)) => {
                let token = self.syntax[cursor];
                let tokens = if self.is_a(builtin, token)? {
                    self.encode(&[token], usage)?
                } else {
                    return Ok(None);
                };
                return Ok(Some(ParsedAnswer {
                    tokens,
                    cursor: self.syntax.after(cursor).0,
                    node: "",
                }));
            }
            _ => {
                return Err(Stop::of_macro(Problem::new(
                    usage.name.site(),
                    format!("there is no class called `{class}`"),
                )));
            }
        };
        let height = self.effects.height();
        match self.parser.fragment(cursor, fragment).0 {
            Ok(parsed) => Ok(Some(ParsedAnswer {
                tokens: self.encode_from(parsed.tokens, usage)?,
                cursor: parsed.rest.0,
                node: match &parsed.root {
                    Root::Expression(expression) => type_of_expression(expression),
                    Root::Statement(statement) => type_of_statement(statement),
                    Root::Type => "TSType",
                    Root::Other => "",
                },
            })),
            Err(stop) if stop.is_syntax() => {
                self.effects.take_back(height);
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    fn match_for_host(
        &mut self,
        pattern: &[Token],
        list: Cursor,
        whole: bool,
        reverse: bool,
        usage: Use,
    ) -> Result<Json> {
        let scope = self.parser.scope();
        let pattern =
            self.rules().compile_loose_pattern(usage.definition, scope, pattern, reverse)?;
        let failures = self.macros.matching.enter();
        let verdict = self.run_pattern(&pattern, list, usage, true, &mut None);
        self.macros.matching.leave(failures);
        let Verdict::Match(matched) = verdict? else { return Ok(Json::Null) };
        let rest = self.encode_from(matched.rest, usage)?;
        let tokens =
            self.encode(&self.syntax.between(matched.whole()).collect::<Vec<_>>(), usage)?;
        if whole && !rest.is_empty() {
            return Ok(Json::Null);
        }
        let bindings = self.encode_bindings(&pattern, &matched.values, usage)?;
        Ok(json!({ "bindings": bindings, "tokens": tokens, "rest": rest }))
    }

    fn tree_for_host(&mut self, list: Cursor) -> Result<Box<RawValue>> {
        if self.syntax[list].flags.contains(Flags::TYPE) {
            match self.parser.type_aside(list) {
                Ok((r#type, output)) => {
                    let json = to_json(Code::Type(&r#type), &output, &self.syntax, Audience::Macro);
                    return Ok(wire::verbatim(json));
                }
                Err(stop) if !stop.is_syntax() => return Err(stop),
                Err(_) => {}
            }
        }
        let head: Vec<_> = self
            .syntax
            .from(list)
            .map(|token| token.kind)
            .filter(|&kind| kind != Kind::Star)
            .take(3)
            .collect();
        let declares = matches!(
            head[..],
            [Kind::Function | Kind::Class, Kind::Ident, ..]
                | [Kind::Ident, Kind::Function, Kind::Ident]
        );
        let is_statement =
            declares || self.syntax[list].kind == Kind::Brace && self.syntax[list].is_unit();
        let json = match if is_statement { None } else { Some(self.parser.expression_aside(list)) }
        {
            Some(Ok((expression, output))) => {
                to_json(Code::Expression(&expression), &output, &self.syntax, Audience::Macro)
            }
            Some(Err(stop)) if !stop.is_syntax() => return Err(stop),
            _ => {
                let (statements, output) = self.parser.statements_aside(list)?;
                to_json(Code::Statements(&statements), &output, &self.syntax, Audience::Macro)
            }
        };
        Ok(wire::verbatim(json))
    }

    /// The text that the tokens were read from, if they are still a run of it. Otherwise they are
    /// printed.
    fn source_text(&self, tokens: &[Token]) -> String {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            return String::new();
        };
        let text = self.syntax.sources.slice(first.start, last.end);
        if !text.is_empty() && self.are_as_written(tokens) {
            return text.to_owned();
        }
        match tokens {
            [unit] if unit.is_unit() => {
                Printer::new(&self.syntax).print(self.syntax.children(*unit))
            }
            _ => Printer::new(&self.syntax).print(tokens.iter().copied()),
        }
    }

    fn are_as_written(&self, tokens: &[Token]) -> bool {
        let sources = &self.syntax.sources;
        let is_gap = |text: &str| {
            text.trim().is_empty() || text.trim().starts_with("//") || text.trim().starts_with("/*")
        };
        let in_order = tokens.windows(2).all(|pair| {
            pair[0].end <= pair[1].start && is_gap(sources.slice(pair[0].end, pair[1].start))
        });
        in_order
            && tokens.iter().all(|&token| {
                let written = sources.slice(token.start, token.end);
                match token.kind {
                    _ if token.is_unit() => token.context == Context::ROOT && !written.is_empty(),
                    kind if kind.is_group() => {
                        written.starts_with(self.syntax.text(token)) && self.is_unsubstituted(token)
                    }
                    _ => written == self.syntax.text(token),
                }
            })
    }

    /// A group of a template holds what the use gave, not the `$x` that was written.
    fn is_unsubstituted(&self, group: Token) -> bool {
        !self.syntax.any_within(group.children(), |token| {
            token.start < group.start || token.end > group.end
        })
    }

    fn read_for_host(&self, text: String) -> std::result::Result<Vec<WireToken>, String> {
        let mut syntax = Syntax::default();
        let read = reader::read(
            Arc::new(File::new(None, text)),
            reader::ReadOptions { dialect: self.settings.dialect, ..Default::default() },
            &mut syntax,
        );
        if let Some(problem) = read.problems.into_iter().next() {
            return Err(format!("the text that a macro gave cannot be read: {}", problem.message));
        }
        let mut tokens = wire::encode_all(syntax.from(read.list), &syntax);
        wire::for_each_token(&mut tokens, &mut |token| {
            (token.start, token.end, token.context) = (0, 0, Context::ROOT.0.into())
        });
        Ok(tokens)
    }
}

#[derive(serde::Serialize)]
struct NextAnswer {
    token: WireToken,
    cursor: u32,
}

#[derive(serde::Serialize)]
struct ParsedAnswer {
    tokens: Vec<WireToken>,
    cursor: u32,
    node: &'static str,
}
