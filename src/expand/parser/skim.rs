//! The first pass: expanding one list of tokens without opening its groups.
//!
//! It reports no syntax error. It steps over what it cannot read, since an infix macro further on
//! may claim that (`3 2 1 m`), and the second pass will complain of whatever is left.

use swc_ecma_ast::{Expr, Stmt};

use super::group::Holds;
use super::statement::{braced, trailing_statement};
use super::sweet07::OperatorWords;
use super::{Grammar, Parser, RecordIndex};
use crate::diagnostic::{Result, Stop};
use crate::expand::macros::Expander;
use crate::hygiene::{ScopeId, ScopeKind};
use crate::limits;
use crate::syntax::{CommentId, Cursor, FIRST_POSITION, Flags, Kind, Range, Site, Token};
use crate::tree::Output;

#[derive(Default)]
pub(super) struct Skim {
    pub holds: Holds,
    /// Whether a pattern has asked for the tokens being read.
    pub matching: bool,
    /// Where the last token that was taken led, before anything there was expanded.
    pub arrived: Cursor,
    /// Where the last fragment, or a part that it left out, could not go on, and what it wanted
    /// there.
    pub stuck: Option<(Cursor, &'static str)>,
    pub operator_words: OperatorWords,
    /// For each `if` whose first branch is being read, the frontier at its start and how many
    /// groups are around it.
    consequents: Vec<(Cursor, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fragment {
    Expression,
    /// An expression that stops before `=>`.
    BeforeArrow,
    /// Expressions with commas between them.
    Sequence,
    Statement,
    /// A statement, an import or an export.
    Item,
    Type,
    Member,
    Parameter,
}

pub struct Parsed {
    /// One unit. A member and a parameter stay as they are, since nothing can run into them.
    pub tokens: Cursor,
    pub rest: Cursor,
    pub root: Root,
}

/// The outermost node of a fragment. Its groups have not been opened.
pub enum Root {
    Expression(Box<Expr>),
    Statement(Box<Stmt>),
    Type,
    Other,
}

impl Parser<'_> {
    /// Gives the list that is left when the macros in `list` itself are defined and expanded.
    pub(super) fn expand_list(
        &mut self,
        list: Cursor,
        holds: Holds,
        production: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<Cursor> {
        let (bindings, definitions) =
            (self.scopes.macros.next_binding(), self.definitions.next_id());
        let expanded = self.skim_from(list, holds, false, |this| {
            this.skim_to_end(production)?;
            Ok(this.store.syntax.store(this.record.own(), this.token))
        })?;
        if let Some(replaced) = &mut self.replaced {
            replaced.insert(list, expanded);
        }
        if self.halted {
            return Err(Stop::Halt);
        }
        if self.definitions.next_id() != definitions {
            Expander::new(self).check_definitions(definitions)?;
        }
        if self.scopes.macros.next_binding() > bindings && holds == Holds::Statements {
            self.store.scopes.reach(self.nesting.scope, bindings);
        }
        Ok(expanded)
    }

    /// Skims with a record of its own, and leaves everything as it was.
    fn skim_from<T>(
        &mut self,
        start: Cursor,
        holds: Holds,
        matching: bool,
        skim: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let checkpoint = self.checkpoint();
        let outer = (self.skimming, self.skim.holds, self.skim.matching, self.skim.arrived);
        let outer_record = (self.record.floor, self.record.expression);
        (self.skimming, self.skim.holds, self.skim.matching) = (true, holds, matching);
        (self.record.floor, self.record.expression) = (self.record.end(), self.record.end());
        self.seek(start);
        let outcome = skim(self);
        self.restore(checkpoint);
        (self.skimming, self.skim.holds, self.skim.matching, self.skim.arrived) = outer;
        (self.record.floor, self.record.expression) = outer_record;
        outcome
    }

    fn skim_to_end(&mut self, production: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let nesting = self.nesting;
        while !self.at(Kind::End) {
            let before = self.cursor;
            let outcome = production(self).or_else(|stop| {
                if stop.is_syntax() || self.at(Kind::Error) && matches!(stop, Stop::Reported) {
                    Ok(())
                } else {
                    Err(stop)
                }
            });
            self.nesting = nesting;
            match outcome
                .and_then(|()| if self.cursor == before { self.step_over() } else { Ok(()) })
            {
                Ok(()) | Err(Stop::Rewind) => {}
                Err(stop) if self.allows(Grammar::TENTATIVE) => return Err(stop),
                Err(stop) => {
                    self.report(stop)?;
                    self.drop_failed_use();
                }
            }
        }
        Ok(())
    }

    fn step_over(&mut self) -> Result<()> {
        if !self.expand()? && !self.at(Kind::End) {
            self.bump();
        }
        Ok(())
    }

    /// Leaves one error token in place of a failed use and the rest of its line or item.
    fn drop_failed_use(&mut self) {
        self.record.push(Token {
            kind: Kind::Error,
            value: 0,
            flags: self.token.flags & Flags::LAYOUT,
            ..self.token
        });
        let separator = if self.skim.holds == Holds::Items { Kind::Comma } else { Kind::Semicolon };
        let (first, mut last) = (self.token, self.token);
        while !self.at(Kind::End) {
            last = self.token;
            self.seek(self.cursor.next());
            if self.at(separator) || self.token.starts_line() && separator == Kind::Semicolon {
                break;
            }
        }
        self.removed.push(Site { start: first.end, ..Site::around([first, last].into_iter()) });
    }

    /// Reads a fragment at `start` for a pattern.
    pub(super) fn read_fragment(&mut self, start: Cursor, fragment: Fragment) -> Result<Parsed> {
        let holds = match fragment {
            Fragment::Statement | Fragment::Item => Holds::Statements,
            Fragment::Member => Holds::Members,
            Fragment::Parameter => Holds::Items,
            _ => self.skim.holds,
        };
        self.skim_from(start, holds, true, |this| {
            this.nesting.grammar = (this.nesting.grammar - Grammar::LOCAL) | Grammar::TENTATIVE;
            this.descend(limits::GROUP_COST)?;
            this.skim.stuck = None;
            let (frontier, steps) = (this.syntax.frontier(), this.uses.steps());
            let root = this.root_of(fragment);
            if let Err(stop) = &root {
                this.note_stuck(stop);
            }
            if this.settings.max_steps.is_some() && this.uses.steps() > steps {
                let so_far = this.record.own();
                this.unfinished
                    .push((start, this.store.syntax.store(so_far, Token::jump(this.cursor))));
            }
            let root = root?;
            let has_expanded = this.syntax.frontier() > frontier;
            let kind = match fragment {
                Fragment::Statement | Fragment::Item => Kind::Brace,
                Fragment::Member | Fragment::Parameter => {
                    let tokens = this.store.syntax.list(this.record.own());
                    return Ok(Parsed { tokens, rest: this.cursor, root });
                }
                _ => Kind::Paren,
            };
            let mut unit = this.store.syntax.unit(kind, this.record.own());
            unit.flags.set(Flags::TYPE, fragment == Fragment::Type);
            // It stands where its input was written, whatever the macros in it came to.
            if has_expanded && this.cursor < frontier {
                let site = Site::around(this.syntax.between(Range { start, end: this.cursor }));
                (unit.start, unit.end, unit.context) = (site.start, site.end, site.context);
            }
            Ok(Parsed { tokens: this.syntax.list(&[unit]), rest: this.cursor, root })
        })
    }

    fn root_of(&mut self, fragment: Fragment) -> Result<Root> {
        Ok(match fragment {
            Fragment::Expression => Root::Expression(self.assignment()?),
            Fragment::BeforeArrow => Root::Expression(self.with_grammar(
                Grammar::NO_ARROW,
                Grammar::empty(),
                Self::assignment,
            )?),
            Fragment::Sequence => Root::Expression(self.expression()?),
            Fragment::Type => {
                self.with_types(|this| this.resumable(Self::r#type)).map(|_| Root::Type)?
            }
            Fragment::Item => {
                self.nesting.grammar |= Grammar::RETURN;
                self.in_scope(ScopeKind::Function, Self::item_for_pattern).map(|()| Root::Other)?
            }
            Fragment::Member => {
                self.nesting.grammar |= Grammar::STRICT;
                self.in_scope(ScopeKind::Block, Self::member_for_pattern).map(|()| Root::Other)?
            }
            Fragment::Parameter => self
                .in_scope(ScopeKind::Function, Self::parameter_for_pattern)
                .map(|()| Root::Other)?,
            Fragment::Statement => {
                self.nesting.grammar |= Grammar::RETURN;
                Root::Statement(Box::new(
                    self.in_scope(ScopeKind::Function, Self::statement_for_pattern)?,
                ))
            }
        })
    }

    /// One statement, or all that a use gives.
    fn statement_for_pattern(&mut self) -> Result<Stmt> {
        let frontier = self.syntax.frontier();
        let is_use = self.expand()?;
        if is_use && self.at(Kind::End) {
            return Ok(braced(Vec::new()));
        }
        let mut statement = self.statement()?;
        self.terminate(&statement);
        if is_use && self.use_goes_on(frontier) {
            let mut statements = vec![statement];
            while self.use_goes_on(frontier) {
                let next = self.statement()?;
                self.terminate(&next);
                statements.push(next);
            }
            statement = braced(statements);
        }
        if is_use {
            self.drop_semicolon_after_use();
        }
        Ok(statement)
    }

    pub(super) fn add_semicolon(&mut self) {
        if let Some(&last) = self.record.last().filter(|last| last.kind != Kind::Semicolon) {
            self.record.push(Token::new(Kind::Semicolon, last.site().at_end()));
        }
    }

    /// Results are stored after everything else, so a use is over when the tokens come from before
    /// `frontier`.
    pub(super) fn use_goes_on(&self, frontier: Cursor) -> bool {
        self.skim.arrived >= frontier && !self.at(Kind::End)
    }

    pub(super) fn drop_semicolon_after_use(&mut self) {
        if self.at(Kind::Semicolon) {
            self.seek(self.cursor.next());
            self.skim.arrived = self.cursor;
        }
    }

    pub(super) fn note_stuck(&mut self, stop: &Stop) {
        if let Stop::Unexpected(unexpected) = stop {
            self.skim.stuck = Some((self.cursor, unexpected.1));
        }
    }

    /// Builds a tree of its own in a new scope, in the middle of whatever is going on. The first
    /// error ends it.
    pub(super) fn aside<T>(
        &mut self,
        parent: ScopeId,
        grammar: Grammar,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Output)> {
        let checkpoint = self.checkpoint();
        let skimming = std::mem::take(&mut self.skimming);
        let output = std::mem::take(&mut self.output);
        self.nesting.scope = self.store.scopes.open(Some(parent), ScopeKind::Function);
        self.nesting.grammar = grammar | Grammar::TENTATIVE;
        let node =
            self.descend(limits::GROUP_COST).and_then(|()| read(self)).map_err(|stop| match stop {
                Stop::Unexpected(unexpected) => {
                    Stop::Syntax(Box::new(self.explain_unexpected(unexpected.0, unexpected.1)))
                }
                other => other,
            });
        let own = std::mem::replace(&mut self.output, output);
        self.skimming = skimming;
        self.restore(checkpoint);
        Ok((node?, own))
    }

    /// Writes out a semicolon that a line break stood for, since the statement is going elsewhere.
    pub(super) fn terminate(&mut self, statement: &Stmt) {
        let Some(&last) = self.record.last() else { return };
        let mut tail = statement;
        while let Some(body) = trailing_statement(tail) {
            tail = body;
        }
        let ends_in_block = match tail {
            Stmt::Decl(declaration) => {
                !(declaration.is_var() || declaration.is_using() || declaration.is_ts_type_alias())
            }
            _ => tail.is_block() || tail.is_switch() || tail.is_try_stmt() || tail.is_empty(),
        };
        if !(last.kind == Kind::Brace && ends_in_block) {
            self.add_semicolon();
        }
    }

    /// Runs a production again from its start whenever an infix macro takes some of what it has
    /// read.
    #[inline]
    pub(super) fn resumable<T>(
        &mut self,
        mut production: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (start, nesting, height) = (self.record.end(), self.nesting, self.height);
        loop {
            match production(self) {
                Err(Stop::Rewind) if start <= self.record.end() => {
                    (self.nesting, self.height) = (nesting, height);
                    self.replay(start);
                }
                outcome => return outcome,
            }
        }
    }

    fn replay(&mut self, start: RecordIndex) {
        if start < self.record.end() {
            let list = self.store.syntax.store(self.record.since(start), Token::jump(self.cursor));
            self.record.truncate(start);
            self.seek(list);
        }
    }

    /// Skims an expression as one that infix macros can look back over.
    pub(super) fn skim_expression<T>(
        &mut self,
        mut production: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (start, outer) = (self.record.end(), self.record.expression);
        let outcome = self.resumable(|this| {
            this.record.expression = start;
            let node = production(this)?;
            this.finish_term(start);
            Ok(node)
        });
        self.record.expression = outer;
        outcome
    }

    #[inline]
    pub(super) fn finish_term(&mut self, start: RecordIndex) {
        if self.skimming {
            self.record.finish_term(start);
        }
    }

    /// Replaces the record from `start` on with one token.
    pub(super) fn collapse(&mut self, start: RecordIndex, token: Token) {
        self.record.truncate(start);
        self.record.push(token);
        self.finish_term(start);
    }

    /// Skims the body of an `if` or a loop that starts with a macro use. All that the use gives is
    /// the body.
    pub(super) fn skim_body_of_use(&mut self, start: RecordIndex, frontier: Cursor) -> Result<()> {
        let layout = self.token.flags;
        while self.use_goes_on(frontier) {
            if !self.expand()? {
                self.statement()?;
            }
        }
        let mut body =
            self.store.syntax.unit(Kind::Brace, self.record.since(start)).with_layout(layout);
        // At position 0 nobody would have written the body, and an error about it would have no
        // place.
        body.start = body.start.max(FIRST_POSITION);
        self.record.truncate(start);
        self.record.push(body);
        self.drop_semicolon_after_use();
        Ok(())
    }

    /// Reads the first branch of an `if`.
    #[inline]
    pub(super) fn skim_consequent<T>(&mut self, production: impl FnOnce(&mut Self) -> T) -> T {
        if !self.skimming {
            return production(self);
        }
        self.skim.consequents.push((self.syntax.frontier(), self.nesting.groups));
        let branch = production(self);
        self.skim.consequents.pop();
        branch
    }

    /// In `if (a) use; else b`, an `if` that the use gives along with its body does not get the
    /// `else`.
    #[inline]
    pub(super) fn else_is_for_outer_if(&self, body_start: Cursor) -> bool {
        let outer = self
            .skim
            .consequents
            .iter()
            .rev()
            .take_while(|(_, groups)| *groups == self.nesting.groups);
        outer
            .map(|&(frontier, _)| frontier)
            .any(|frontier| self.cursor < frontier && frontier <= body_start)
    }

    /// Records that the statement just read made macro bindings. `comments` stood before a
    /// definition.
    pub(super) fn mark_definitions(&mut self, site: Site, comments: CommentId) {
        let marker = Token {
            value: self.scopes.macros.next_binding().0,
            comments,
            flags: Flags::NEWLINE,
            ..Token::new(Kind::Defined, site)
        };
        self.record.push(marker);
    }
}
