//! Keeping damage small, for an analysis.
//!
//! A use that fails gives way to a name, which can stand as an operand, a type, a statement, a key,
//! a member or a binder alike. A statement that cannot be read keeps its tokens, for a checker to
//! make of them what it can.

use super::group::Holds;
use super::slot::Slot;
use super::{Grammar, Parser, RecordIndex};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::macros::{Expander, Use};
use crate::hygiene::Name;
use crate::syntax::{Context, Cursor, Flags, Kind, Position, Symbol, Token};

pub const PLACEHOLDER: &str = "__failed_use";

impl Parser<'_> {
    /// Not where a failure only means that another reading is to be tried.
    pub(super) fn contains_damage(&self) -> bool {
        self.settings.contains_damage && !self.allows(Grammar::TENTATIVE)
    }

    /// Where a use ends that an earlier job has given up.
    pub(super) fn abandoned_until(&self, usage: Use) -> Option<Position> {
        self.abandoned
            .get(&usage.name.start)
            .copied()
            .filter(|_| usage.name.context == Context::ROOT)
    }

    pub(super) fn placeholder(&mut self, usage: Use) -> Token {
        let name = self.syntax.word(PLACEHOLDER, usage.name.site());
        Token { flags: usage.name.flags & Flags::LAYOUT, comments: usage.name.comments, ..name }
    }

    pub(super) fn skip_line(&mut self) {
        self.seek(self.cursor.next());
        while !matches!(self.token.kind, Kind::End | Kind::Semicolon) && !self.token.starts_line() {
            self.seek(self.cursor.next());
        }
    }

    /// Reports a failure, and gives the position up to which the input was understood.
    pub(super) fn report_failed_use(&mut self, mut stop: Stop, usage: Use) -> Result<Position> {
        // A mistake in another file's definition shows here only through its uses.
        if let Stop::Macro(problem) = &mut stop
            && problem.notes.is_empty()
            && !self.syntax.sources.is_in_first(problem.site.start)
        {
            problem.notes.push((
                usage.name.site(),
                format!("in this use of `{}`", self.syntax.text(usage.name)),
            ));
        }
        let understood = match &stop {
            Stop::Macro(problem) | Stop::Mismatch(problem)
                if problem.site.context == usage.name.context =>
            {
                problem.site.start
            }
            _ => 0,
        };
        self.report(stop)?;
        Ok(understood)
    }

    /// Puts a placeholder where a use stands. After an operand, in no `slot`, it puts nothing.
    pub(super) fn give_up(&mut self, usage: Use, slot: Option<Slot>, understood: Position) {
        let rest = self.end_of_failed_use(usage, slot, understood);
        let mut placeholder = self.placeholder(usage);
        if self.record.last().is_some_and(|last| last.kind == Kind::Export) {
            placeholder =
                Token { kind: Kind::Brace, value: self.syntax.list(&[]).0, ..placeholder };
        }
        let tokens = slot.map(|_| placeholder);
        let list = self.syntax.store(tokens.as_slice(), Token::jump(rest));
        Expander::new(self).record_abandoned(usage, rest);
        self.seek(list);
    }

    /// For an operator whose left operand, if it has one, starts at `term`.
    pub(super) fn lack_operand(
        &mut self,
        operator: Use,
        term: RecordIndex,
        problem: Problem,
    ) -> Result<()> {
        let stop = Stop::Mismatch(Box::new(problem));
        if !self.contains_damage() {
            self.record.truncate(term);
            return Err(stop);
        }
        self.report(stop)?;
        let after = self.store.syntax.list(self.record.since(term));
        Expander::new(self).record_abandoned(Use { after, ..operator }, Cursor::NOWHERE);
        let placeholder = self.placeholder(operator).with_layout(self.syntax[after].flags);
        self.collapse(term, placeholder);
        Ok(())
    }

    /// No pattern says where it ends. It has what was understood and the groups after that, and if
    /// JavaScript cannot go on from there, the rest of its line or item.
    fn end_of_failed_use(&self, usage: Use, slot: Option<Slot>, understood: Position) -> Cursor {
        let skip = |from: Cursor, is_part: &dyn Fn(Token) -> bool| {
            let mut cursors = self.syntax.cursors(from);
            cursors
                .find(|&at| !is_part(self.syntax[at]))
                .unwrap_or_else(|| self.syntax.end_of(from))
        };
        let is_understood = |token: Token| {
            token.context == usage.name.context
                && token.start >= usage.name.end
                && (token.start < understood
                    || token.start == understood
                        && !token.starts_line()
                        && !token.kind.is_punctuator())
        };
        let mut rest = skip(self.after_angles(usage.after), &is_understood);
        let is_attached = |token: Token| token.kind.is_group() && !token.starts_line();
        if matches!(slot, Some(Slot::FunctionName | Slot::ClassName)) {
            // The groups that follow are the function's or the class's.
            let lacks_input = rest == usage.after && self.syntax[rest].kind == Kind::Paren;
            return if lacks_input { self.syntax.after(rest) } else { rest };
        }
        rest = skip(rest, &is_attached);
        let next = self.syntax[rest];
        let joins =
            matches!(
                next.kind,
                Kind::In | Kind::Instanceof | Kind::Else | Kind::While | Kind::Extends
            ) || [Symbol::AS, Symbol::SATISFIES, Symbol::OF].into_iter().any(|word| next.is(word));
        if next.kind.is_punctuator() || joins {
            rest
        } else {
            skip(rest, &|token| !ends_item(token))
        }
    }

    /// Passes over what looks like type arguments, which no group holds together.
    fn after_angles(&self, start: Cursor) -> Cursor {
        if self.syntax[start].angles() != 1 {
            return start;
        }
        let mut open = 0;
        let mut inside =
            self.syntax.cursors(start).take_while(|&at| self.syntax[at].kind != Kind::Semicolon);
        let closer = inside.find(|&at| {
            open += self.syntax[at].angles();
            open <= 0
        });
        let after = closer.map(|at| self.syntax.after(at));
        after.filter(|&at| self.syntax[at].kind == Kind::Paren).unwrap_or(start)
    }

    /// Places the next token with all that it holds, and expands the uses there.
    pub(super) fn salvage(&mut self) -> Result<()> {
        let kind = self.token.kind;
        if !kind.is_group() {
            let previous = self.placed(self.start().previous());
            let (name, span) = (Name::of(self.token), self.bump_span());
            if kind == Kind::Ident && !matches!(previous.kind, Kind::Dot | Kind::QuestionDot) {
                self.occurs(name, span);
            }
            return Ok(());
        }
        let holds = match kind {
            Kind::Brace => Holds::Statements,
            Kind::Paren | Kind::Bracket => Holds::Items,
            _ => Holds::Names,
        };
        let contents = |this: &mut Self| {
            match this.skimming {
                true if kind == Kind::Brace => drop(this.statements()?),
                true => drop(this.expression()?),
                false => {
                    while !this.at(Kind::End) {
                        this.salvage()?;
                    }
                }
            }
            Ok(None::<()>)
        };
        self.inside(kind, holds, contents).map(drop)
    }
}

fn ends_item(token: Token) -> bool {
    token.starts_line() || matches!(token.kind, Kind::Comma | Kind::Semicolon)
}
