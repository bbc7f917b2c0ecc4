//! The expander: from a use to the tokens that take its place.
//!
//! `rule` tries a macro's rules in order, `matcher` runs their patterns, and `failure` says why
//! none fits. What is written in JavaScript becomes a `procedure`, which the host runs and which
//! may put a `query` back. `step` keeps the table of uses. This file is all that the parser sees.

mod effect;
mod failure;
mod matcher;
mod procedure;
mod query;
mod rule;
mod step;
mod surroundings;
mod sweet07;
mod transform;
mod waiting;

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::RecordIndex;
use super::{Parser, Store};
use crate::definition::{Fixity, Form, ProcedureId};
use crate::diagnostic::Result;
use crate::hygiene::DefinitionId;
use crate::syntax::{Context, Cursor, Flags, Kind, Range, Site, Symbol, Token};
use crate::tree::{UseKind, UseRecord};
use matcher::Matching;
use transform::Expanded;

#[derive(Clone, Copy)]
pub struct Use {
    pub definition: DefinitionId,
    /// One token, even if the name is written as several.
    pub name: Token,
    pub at: Cursor,
    pub after: Cursor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It is an error if no rule fits.
    Required,
    Optional,
    InfixOnly,
    /// For a pattern, which takes the failures as its own.
    Class,
}

pub struct Replacement {
    /// The result, which goes on with what follows the use.
    pub list: Cursor,
    /// How many of the tokens behind the parser are left, if an infix rule took some.
    pub kept: Option<RecordIndex>,
}

/// The expander's own state.
#[derive(Default)]
pub struct Machinery {
    /// The procedures that the host knows, with its number for each and the variables that their
    /// templates name.
    described: FxHashMap<ProcedureId, (u32, Rc<FxHashSet<Symbol>>)>,
    /// By their index among the sources.
    awaiting_files: FxHashMap<usize, bool>,
    matching: Matching,
    /// The room of the last result, for the next.
    spare_tokens: Vec<Token>,
}

pub struct Expander<'p, 'a> {
    parser: &'p mut Parser<'a>,
}

impl<'p, 'a> Expander<'p, 'a> {
    #[inline]
    pub fn new(parser: &'p mut Parser<'a>) -> Self {
        Expander { parser }
    }

    /// Gives nothing if `mode` lets the use stand, or `max_steps` is reached.
    pub fn expand(&mut self, usage: Use, mode: Mode) -> Result<Option<Replacement>> {
        let Some(mut expanded) = self.step(usage, mode)? else { return Ok(None) };
        let behind = self.parser.behind();
        let kept = expanded.kept.filter(|&kept| kept < behind.end());
        let left = kept.map(|kept| behind.since(kept)[0]);
        let details = self.details(usage, &mut expanded);

        // The result stands where the use started.
        let lead = left.unwrap_or(usage.name);
        let mut jump = Token { comments: expanded.trailing, ..Token::jump(expanded.rest) };
        if let Some(first) = expanded.tokens.first_mut() {
            *first = first.with_layout(lead.flags);
            first.flags |= lead.flags & Flags::FRESH_LINE;
            let mark = left.and_then(|left| self.syntax.operand_mark(left.comments, left.start));
            let comments = mark.map_or(lead.comments, |mark| mark.previous);
            first.comments = self.syntax.join_comments(comments, first.comments);
        } else {
            jump.flags = lead.flags & Flags::LAYOUT;
            jump.comments = self.syntax.join_comments(lead.comments, jump.comments);
        }
        let list = self.syntax.store(&expanded.tokens, jump);
        let left = left.map(|left| self.syntax.list(&[left]));
        self.record(UseRecord { left, details, ..self.record_of(usage, &expanded) })?;
        self.recycle(expanded.tokens);
        Ok(Some(Replacement { list, kept }))
    }

    #[inline]
    fn recycle(&mut self, mut tokens: Vec<Token>) {
        tokens.clear();
        self.macros.spare_tokens = tokens;
    }

    /// Gives the one operand that an operation comes to, or nothing once `max_steps` is reached.
    pub fn operate(&mut self, usage: Use, operands: &[Token]) -> Result<Option<Token>> {
        let usage = Use { after: self.syntax.list(operands), ..usage };
        let Some(mut expanded) = self.step(usage, Mode::Required)? else { return Ok(None) };
        let has_left = self.definitions[usage.definition].fixity != Fixity::Prefix;
        let (left, right) = operands.split_at(usize::from(has_left).min(operands.len()));
        let site = Site::around(left.iter().chain([&usage.name]).chain(right).copied());
        let mut details = self.details(usage, &mut expanded);
        if let Some(details) = details.as_mut().filter(|_| site.end > site.start) {
            details.site = site;
        }
        let unit = self.syntax.unit(Kind::Paren, &expanded.tokens);
        let input = Range::rest(usage.after);
        self.record(UseRecord { input, details, ..self.record_of(usage, &expanded) })?;
        self.recycle(expanded.tokens);
        Ok(Some(Token { start: site.start, end: site.end, context: site.context, ..unit }))
    }

    /// The same for an element whose tag is the macro's name.
    pub fn expand_tag(&mut self, usage: Use) -> Result<Option<Vec<Token>>> {
        let Some(mut expanded) = self.step(usage, Mode::Required)? else { return Ok(None) };
        let mut details = self.details(usage, &mut expanded);
        if let Some(details) = &mut details {
            details.site = self.syntax[usage.after].site();
        }
        let input = Range::rest(usage.after);
        self.record(UseRecord { input, details, ..self.record_of(usage, &expanded) })?;
        Ok(Some(expanded.tokens))
    }

    /// The context of a token that the parser adds to the result of a use.
    pub fn mark(&mut self, usage: Use, context: Context) -> Context {
        self.marker(usage).mark(context, &mut self.scopes)
    }

    /// Notes that the parser has given up a use, and taken it to reach as far as `end`.
    pub fn record_abandoned(&mut self, usage: Use, end: Cursor) {
        let nothing = Expanded::new(Vec::new(), self.syntax.frontier(), end);
        let record = UseRecord { kind: UseKind::Failed, ..self.record_of(usage, &nothing) };
        self.uses.push(record);
    }

    /// Reports the mistakes in the definitions from `first` on, used or not. Their scope is
    /// complete by now.
    pub fn check_definitions(&mut self, first: DefinitionId) -> Result<()> {
        for id in (first.0..self.definitions.next_id().0).map(DefinitionId) {
            if !std::mem::replace(&mut self.definitions[id].checked, true) {
                self.check(id).or_else(|stop| self.parser.report(stop))?;
            }
        }
        Ok(())
    }

    fn check(&mut self, id: DefinitionId) -> Result<()> {
        let definition = self.definitions[id];
        match definition.form {
            Form::Rules | Form::Class | Form::OperatorTemplate => self.check_rules(id),
            Form::Primitive | Form::Function | Form::Value => {
                self.procedure(id, definition.body, false).map(drop)
            }
            Form::LiteralSet => self.rules().literal_set(id).map(drop),
            Form::Conventions => self.rules().check_conventions(id),
            Form::ForSyntax => Ok(()),
        }
    }
}

impl<'a> Deref for Expander<'_, 'a> {
    type Target = Store<'a>;

    #[inline(always)]
    fn deref(&self) -> &Store<'a> {
        self.parser
    }
}

impl<'a> DerefMut for Expander<'_, 'a> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Store<'a> {
        self.parser
    }
}
