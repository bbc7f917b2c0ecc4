//! Reporting errors, and going on after them at the next statement, member or item.

use swc_ecma_ast::Stmt;

use super::cursor::Checkpoint;
use super::{Grammar, Nesting, Parser};
use crate::diagnostic::{Problem, Result, Stop};
use crate::syntax::{Context, Cursor, Kind, Range, Site, Token};
use crate::tree::{Broken, build};

impl Parser<'_> {
    pub(super) fn explain_unexpected(&self, found: Token, expected: &str) -> Problem {
        if let Some(problem) =
            self.broken_elements.get(&found.start).filter(|_| found.kind == Kind::Lt)
        {
            return problem.clone();
        }
        if matches!(found.kind, Kind::Slash | Kind::SlashEq)
            && expected == "an expression"
            && self.peek().touches_previous()
        {
            return Problem::new(found.site(), "this regular expression is never closed");
        }
        if let Some(problem) = self.use_before_definition() {
            return problem;
        }
        if expected == "an expression"
            && let Some(hint) = self.stray_placeholder(found)
        {
            let found_text = self.syntax.describe(found);
            let message = format!("expected {expected}, found {found_text}; {hint}");
            return Problem::new(found.site(), message);
        }
        let expected =
            if expected.contains(' ') { expected.to_owned() } else { format!("`{expected}`") };
        let problem = Problem::new(
            found.site(),
            format!("expected {expected}, found {}", self.syntax.describe(found)),
        );
        if self.skimming { problem } else { self.with_hints(problem, found) }
    }

    fn recovers(&self) -> bool {
        !self.skimming && !self.allows(Grammar::TENTATIVE)
    }

    /// Reports why the statement or member at `start` failed, skips it, and gives one that throws
    /// in its place.
    #[cold]
    pub(super) fn recover(&mut self, stop: Stop, start: Checkpoint) -> Result<Stmt> {
        self.nesting.grammar = start.nesting.grammar;
        if !self.recovers() {
            return Err(stop);
        }
        let failed_at = self.last_cursor_in_list(start);
        let end = self.end_of_statement(start.cursor, failed_at);
        let damage = self
            .syntax
            .between(Range { start: start.cursor, end })
            .find_map(|token| self.damage_in(token));
        match damage {
            // What the parser makes of text that could not be read says nothing new.
            Some(site) if stop.is_syntax() || matches!(stop, Stop::Reported) => {
                self.diagnostics.recall(site)
            }
            _ => self.report(stop)?,
        }
        self.restore(start);
        let reason = self.diagnostics.last_message().to_owned();
        while self.cursor != end && !self.at(Kind::End) {
            if self.contains_damage() {
                self.salvage()?;
            } else {
                self.bump();
            }
        }
        let throw = build::throw_syntax_error(self.span_from(start.placed), &reason);
        self.output.broken.push(Broken {
            first: start.placed,
            last: self.start().previous(),
            reason,
        });
        Ok(throw)
    }

    /// An error token in `token`, unless it is in a statement of its own.
    fn damage_in(&self, token: Token) -> Option<Site> {
        match token.kind {
            Kind::Error => Some(token.site()),
            Kind::Brace => self
                .syntax
                .children(token)
                .last()
                .filter(|last| last.kind == Kind::Error)
                .map(Token::site),
            kind if kind.is_group() && !token.is_unit() && token.context == Context::ROOT => {
                self.syntax.children(token).find_map(|child| self.damage_in(child))
            }
            _ => None,
        }
    }

    /// The token of the statement's own list at or in which it failed.
    fn last_cursor_in_list(&self, start: Checkpoint) -> Cursor {
        let mut cursor = start.cursor;
        for &placed in self.output.tokens.since(start.placed) {
            if placed == self.syntax.after(cursor) {
                cursor = placed;
            }
        }
        if self.syntax.after(cursor) == self.cursor { self.cursor } else { cursor }
    }

    /// A broken statement ends at a semicolon after the fault, or before the first line that is not
    /// indented under it.
    fn end_of_statement(&self, start: Cursor, failed_at: Cursor) -> Cursor {
        let indent = self.indent_of(self.syntax[start]);
        let (mut cursor, mut past_fault) = (start, false);
        loop {
            past_fault |= cursor == failed_at;
            let next = self.syntax.after(cursor);
            let token = self.syntax[next];
            let continues =
                matches!(token.kind, Kind::Else | Kind::Catch | Kind::Finally | Kind::Brace)
                    || token.kind.is_punctuator()
                        && !token.kind.starts_operand()
                        && token.kind != Kind::Star;
            let ended = past_fault
                && self.syntax[cursor].kind == Kind::Semicolon
                && token.kind != Kind::Else;
            let dedents = || token.starts_line() && !continues && self.indent_of(token) <= indent;
            if ended || matches!(token.kind, Kind::End | Kind::Defined) || dedents() {
                return next;
            }
            cursor = next;
        }
    }

    fn indent_of(&self, token: Token) -> usize {
        let site = self.scopes.outermost_use(token.site());
        let (file, offset) = self.syntax.sources.locate(site.start);
        file.text.as_bytes()[file.line_bounds(file.line(offset)).start as usize..]
            .iter()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count()
    }

    /// Reports the failed item at `start` and any others after it. The statement around them is
    /// lost all the same.
    #[cold]
    pub(super) fn report_other_items(
        &mut self,
        mut stop: Stop,
        mut start: Cursor,
        nesting: Nesting,
        item: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Stop {
        self.nesting.grammar = nesting.grammar;
        // Where the reader had to guess, the items are guesses too. Type arguments have commas of
        // their own.
        let unsure = |token: Token| {
            token.kind == Kind::Error && token.start == token.end
                || token.kind == Kind::Lt && self.dialect.has_types()
        };
        if !self.recovers() || self.syntax.from(start).any(unsure) {
            return stop;
        }
        loop {
            if let Err(fatal) = self.report(stop) {
                return fatal;
            }
            self.nesting = nesting;
            self.seek(start);
            while !self.at(Kind::End) && self.bump().kind != Kind::Comma {}
            stop = loop {
                start = self.cursor;
                if self.at(Kind::End) {
                    return Stop::Reported;
                }
                if let Err(stop) = item(self).and_then(|()| self.comma()) {
                    break stop;
                }
            };
        }
    }
}
