//! Checking a macro's rules, and trying them in order.

use super::matcher::Verdict;
use super::transform::Expanded;
use super::{Expander, Mode, Use};
use crate::definition::template::BoundTemplate;
use crate::definition::{Body, Clause, Product, Value};
use crate::diagnostic::{Result, Stop};
use crate::expand::Store;
use crate::hygiene::{DefinitionId, Marker};
use crate::protocol::Input;
use crate::syntax::{Kind, Token};

impl Expander<'_, '_> {
    pub(super) fn check_rules(&mut self, id: DefinitionId) -> Result<()> {
        let body = self.rules().body_of(id)?;
        // A class with parameters is checked with its arguments, wherever it is named.
        if self.definitions[id].parameters.is_some() {
            return self.rules().class_parameters(id).map(drop);
        }
        for clause in &body.clauses {
            self.check_clause(id, &body, clause).or_else(|stop| self.parser.report(stop))?;
        }
        Ok(())
    }

    fn check_clause(&mut self, id: DefinitionId, body: &Body, clause: &Clause) -> Result<()> {
        let rule = self.rules().rule(id, body, clause)?;
        self.rules().check_attributes(body, clause, &rule.pattern)?;
        for code in rule.pattern.code() {
            self.procedure(id, code, false)?;
        }
        match clause.output {
            Product::Identity => Ok(()),
            Product::Template(braces) => self.rules().template_of(&rule, braces).map(drop),
            Product::Code(braces) => self.procedure(id, braces.children(), true).map(drop),
        }
    }

    fn transcribe(
        &mut self,
        template: &BoundTemplate,
        values: &[Value],
        usage: Use,
        marker: &mut Marker,
    ) -> Result<Vec<Token>> {
        let Store { syntax, scopes, macros, .. } = &mut **self;
        let out = std::mem::take(&mut macros.spare_tokens);
        match template.fill(values, usage.name.site(), marker, syntax, scopes, out) {
            Err(Stop::Macro(mut problem)) => {
                problem.message = format!("{}: {}", self.syntax.text(usage.name), problem.message);
                Err(Stop::of_macro(self.during(usage, *problem)))
            }
            outcome => outcome,
        }
    }

    pub(super) fn first_fitting_rule(
        &mut self,
        usage: Use,
        mode: Mode,
    ) -> Result<Option<Expanded>> {
        let body = self.rules().body_of(usage.definition)?;
        let first_failure = self.macros.matching.failures.len();
        let is_tag = mode != Mode::Class && self.syntax[usage.at].kind == Kind::Jsx;
        // All the code and templates of one use share their marks.
        let mut marker = None;
        for (index, clause) in body
            .clauses
            .iter()
            .enumerate()
            .filter(|(_, clause)| clause.is_infix || mode != Mode::InfixOnly)
            .filter(|(_, clause)| clause.is_jsx == is_tag)
        {
            let rule = self.rules().rule(usage.definition, &body, clause)?;
            let start = match clause.output {
                Product::Code(_) if !is_tag => {
                    self.syntax.store(&[usage.name], Token::jump(usage.after))
                }
                _ => usage.after,
            };
            let failures = self.macros.matching.failures.len();
            let height = self.effects.height();
            let verdict =
                self.run_pattern(&rule.pattern, start, usage, mode == Mode::Class, &mut marker)?;
            let matched = match verdict {
                Verdict::Match(matched)
                    if mode == Mode::InfixOnly
                        && matched.kept == Some(self.parser.behind().end()) =>
                {
                    self.effects.take_back(height);
                    continue;
                }
                Verdict::Match(matched) => matched,
                Verdict::Fail { cut } => {
                    self.macros.matching.blame_rule(failures, index);
                    if cut {
                        self.macros.matching.failures.drain(first_failure..failures);
                        break;
                    }
                    continue;
                }
            };
            let mut marker = marker.unwrap_or_else(|| self.marker(usage));
            let stored_from = self.syntax.frontier();
            // The name of a `case` may be all that its pattern has, and must not come back as
            // input.
            let rest = if matched.rest == start { usage.after } else { matched.rest };
            let mut expanded = match clause.output {
                Product::Identity => {
                    Expanded::new(self.syntax.between(matched.whole()).collect(), stored_from, rest)
                }
                Product::Template(braces) => {
                    let template = self.rules().template_of(&rule, braces)?;
                    let stored_from = self.syntax.frontier();
                    let tokens = self.transcribe(template, &matched.values, usage, &mut marker)?;
                    Expanded {
                        trailing: template.trailing,
                        ..Expanded::new(tokens, stored_from, rest)
                    }
                }
                Product::Code(braces) => {
                    let procedure = self.procedure(usage.definition, braces.children(), true)?;
                    let input = |this: &mut Self| {
                        Ok(Input::Case {
                            bindings: this.bindings_for(
                                procedure,
                                &rule.pattern,
                                &matched.values,
                                usage,
                            )?,
                        })
                    };
                    let Some(expanded) =
                        self.run_for_tokens(procedure, input, usage, &mut marker)?
                    else {
                        return Ok(None);
                    };
                    Expanded { rest, ..expanded }
                }
            };
            expanded.rule = Some(index as u32);
            if self.settings.details && mode != Mode::Class {
                expanded.captures = self.captures(&rule.pattern, &matched.values);
            }
            expanded.kept = matched.kept;
            expanded.attributes =
                (mode == Mode::Class).then(|| rule.pattern.attributes(matched.values));
            return Ok(Some(expanded));
        }
        Ok(None)
    }
}
