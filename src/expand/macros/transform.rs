//! What one use comes to, by the form of its macro.

use super::{Expander, Mode, Use};
use crate::definition::{Attributes, Fixity, Form};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::parser::RecordIndex;
use crate::hygiene::{Marker, Marking};
use crate::protocol::{Input, wire};
use crate::syntax::{CommentId, Cursor, Token};
use crate::tree::Capture;

pub(super) struct Expanded {
    pub tokens: Vec<Token>,
    /// Where the lists of the result start in the store.
    pub stored_from: Cursor,
    /// The comments at the end of the template.
    pub trailing: CommentId,
    pub rest: Cursor,
    /// `rest`, or what follows if that is in the result of a use which the pattern expanded.
    pub input_end: Cursor,
    pub rule: Option<u32>,
    /// Empty unless the job wants details.
    pub captures: Vec<Capture>,
    /// How much of the record an infix rule leaves.
    pub kept: Option<RecordIndex>,
    pub attributes: Option<Attributes>,
}

impl Expanded {
    pub(super) fn new(tokens: Vec<Token>, stored_from: Cursor, rest: Cursor) -> Expanded {
        Expanded {
            tokens,
            stored_from,
            trailing: CommentId::NONE,
            rest,
            input_end: rest,
            rule: None,
            captures: Vec::new(),
            kept: None,
            attributes: None,
        }
    }
}

impl Expander<'_, '_> {
    pub(super) fn transform(&mut self, usage: Use, mode: Mode) -> Result<Option<Expanded>> {
        let height = self.effects.height();
        let outcome = self.transform_by_form(usage, mode);
        if matches!(outcome, Ok(None)) {
            self.effects.take_back(height);
        }
        outcome
    }

    #[inline(always)]
    fn transform_by_form(&mut self, usage: Use, mode: Mode) -> Result<Option<Expanded>> {
        let definition = self.definitions[usage.definition];
        let input = match definition.form {
            Form::Rules | Form::Class | Form::OperatorTemplate => {
                return self.first_fitting_rule(usage, mode);
            }
            _ if mode == Mode::InfixOnly => return Ok(None),
            Form::Primitive => {
                let tokens =
                    [self.encode(&[usage.name], usage)?, self.encode_from(usage.after, usage)?]
                        .concat();
                Input::Primitive { tokens }
            }
            Form::Function if definition.fixity == Fixity::None => Input::Transformer {
                name: wire::encode(usage.name, &self.syntax),
                cursor: usage.after.0,
            },
            Form::Function => Input::Operator { operands: self.encode_from(usage.after, usage)? },
            _ => {
                return Err(Stop::of_macro(Problem::new(
                    usage.name.site(),
                    format!("`{}` is no macro or class", self.syntax.text(usage.name)),
                )));
            }
        };
        let procedure = self.procedure(usage.definition, definition.body, false)?;
        let mut marker = self.marker(usage);
        let Some(mut expanded) =
            self.run_for_tokens(procedure, |_| Ok(input), usage, &mut marker)?
        else {
            return Ok(None);
        };
        if expanded.rest == Cursor::NOWHERE {
            expanded.rest = self.syntax.end_of(usage.after);
        }
        Ok(Some(expanded))
    }

    pub(super) fn marker(&mut self, usage: Use) -> Marker {
        let definition = self.definitions[usage.definition];
        let step = self.uses.steps() + 1;
        self.scopes.begin(Marking {
            name: usage.name.symbol(),
            used_at: usage.name.site(),
            scope: definition.scope,
            binding: definition.binding,
            step,
        })
    }

    /// A problem in the course of a use, which need not be at the use.
    pub(super) fn during(&self, usage: Use, mut problem: Problem) -> Problem {
        if problem.site == usage.name.site() {
            return problem;
        }
        problem.notes.push((
            usage.name.site(),
            format!("in this use of `{}`", self.syntax.text(usage.name)),
        ));
        self.scopes.trace(problem, usage.name.site(), &self.syntax.symbols)
    }
}
