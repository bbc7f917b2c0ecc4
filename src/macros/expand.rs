//! Expanding one use, and putting the result in its place.

use super::Use;
use crate::definition::{Attributes, Fixity, Form};
use crate::diagnostic::{Problem, Result, Stop};
use crate::enforest::Enforester;
use crate::hygiene::{Marker, Marking};
use crate::limits;
use crate::protocol::{Input, wire};
use crate::syntax::{CommentId, Cursor, Flags, Kind, Site, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// It is an error if no rule fits.
    Required,
    Optional,
    InfixOnly,
    /// For a pattern, which takes the failures as its own.
    Class,
}

pub(super) struct Expanded {
    pub tokens: Vec<Token>,
    /// Where the lists of the result start in the store.
    pub stored_from: Cursor,
    /// The comments at the end of the template.
    pub trailing: CommentId,
    pub rest: Cursor,
    /// How much of the record an infix rule leaves.
    pub kept: Option<usize>,
    pub attributes: Option<Attributes>,
}

impl Expanded {
    pub fn new(tokens: Vec<Token>, stored_from: Cursor, rest: Cursor) -> Expanded {
        Expanded {
            tokens,
            stored_from,
            trailing: CommentId::NONE,
            rest,
            kept: None,
            attributes: None,
        }
    }
}

impl Enforester<'_> {
    /// Replaces a use with its result, and says whether it did.
    pub(super) fn apply(&mut self, usage: Use, mode: Mode) -> Result<bool> {
        let Some(expanded) = self.step(usage, mode)? else { return Ok(false) };
        let Expanded { mut tokens, stored_from, trailing, rest, kept, .. } = expanded;
        let replaced = kept.and_then(|kept| self.skim.record.get(kept).copied());
        let lead = replaced.unwrap_or(usage.name);
        let mut jump = Token { comments: trailing, ..Token::jump(rest) };
        match tokens.first_mut() {
            Some(first) => {
                *first = first.with_layout(lead.flags);
                first.flags |= lead.flags & Flags::FRESH_LINE;
                first.comments = self.syntax.join_comments(lead.comments, first.comments);
            }
            None => {
                (jump.flags, jump.comments) =
                    (lead.flags & Flags::LAYOUT, self.syntax.join_comments(lead.comments, trailing))
            }
        }
        let result = self.syntax.store(&tokens, jump);
        self.note_result(usage, stored_from)?;
        self.seek(result);
        if tokens.is_empty() {
            self.skim.arrived = self.cursor;
        }
        match kept {
            Some(kept) if replaced.is_some() => {
                self.skim.truncate(kept);
                Err(Stop::Rewind)
            }
            _ => Ok(true),
        }
    }

    /// Gives the one operand that an operation comes to. Gives nothing once `maxExpands` is
    /// reached.
    pub fn apply_operator(&mut self, usage: Use, operands: &[Token]) -> Result<Option<Token>> {
        let after = self.syntax.list(operands);
        let Some(Expanded { tokens, stored_from, .. }) =
            self.step(Use { after, ..usage }, Mode::Required)?
        else {
            return Ok(None);
        };
        let unit = self.syntax.unit(Kind::Paren, &tokens);
        self.note_result(usage, stored_from)?;
        let (left, right) = operands.split_at(
            usize::from(self.definitions[usage.definition].fixity != Fixity::Prefix)
                .min(operands.len()),
        );
        let Site { start, end, context } =
            Site::around(left.iter().chain([&usage.name]).chain(right).copied());
        Ok(Some(Token { start, end, context, ..unit }))
    }

    /// Expands a use that stands in the program, as opposed to in a pattern.
    fn step(&mut self, usage: Use, mode: Mode) -> Result<Option<Expanded>> {
        if !self.may_take_step(usage, mode) {
            return Ok(None);
        }
        let failures = self.macros.matching.enter();
        let outcome = match self.transform(usage, mode) {
            Ok(None) if mode == Mode::Required => Err(self.mismatch(usage, failures)),
            outcome => outcome,
        };
        self.macros.matching.leave(failures);
        if let Ok(Some(expanded)) = &outcome {
            self.finish_step(usage, expanded);
        }
        outcome
    }

    pub(super) fn transform(&mut self, usage: Use, mode: Mode) -> Result<Option<Expanded>> {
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
        let step = self.macros.trace.count + 1;
        self.scopes.begin(Marking {
            name: usage.name.symbol(),
            used_at: usage.name.site(),
            scope: definition.scope,
            binding: definition.binding,
            step,
        })
    }

    pub(super) fn note_result(&mut self, usage: Use, stored_from: Cursor) -> Result<()> {
        let depth = self.scopes.result_at(usage.at).map_or(0, |(_, depth)| *depth) + 1;
        self.scopes.note_result(stored_from..self.syntax.frontier(), depth);
        if depth > limits::EXPANSION_DEPTH {
            let message = format!(
                "`{}` is still expanding after {} nested uses; a recursion may lack its base case",
                self.syntax.text(usage.name),
                limits::EXPANSION_DEPTH
            );
            return Err(Stop::fatal(Problem::new(usage.name.site(), message)));
        }
        if self.syntax.tokens.len() > self.macros.token_budget {
            Err(Stop::too_large(usage.name.site()))
        } else {
            Ok(())
        }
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
