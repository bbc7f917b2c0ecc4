//! Where a macro's name is a use of it.
//!
//! The grammar calls in here wherever something may start or go on. As a key, a member or a binder,
//! the name is an ordinary one if what follows it lets ordinary JavaScript be read.

use super::Parser;
use super::group::Holds;
use crate::definition::head_at;
use crate::diagnostic::{Result, Stop};
use crate::expand::macros::{Expander, Mode, Replacement, Use};
use crate::hygiene::{Name, Roles};
use crate::syntax::{Cursor, Flags, Kind, Symbol, Token};
use crate::tree::precedence::binary_operator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Operand,
    Key,
    Member,
    TypeMember,
    Binder,
    FunctionName,
    ClassName,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn may_be_at_use(&self) -> bool {
        self.skimming && self.scopes.macros.may_start(self.token.symbol())
    }

    /// Expands the uses that stand next, and says whether there were any.
    #[inline]
    pub(super) fn expand(&mut self) -> Result<bool> {
        self.expand_in(Slot::Operand)
    }

    #[inline]
    pub(super) fn expand_in(&mut self, slot: Slot) -> Result<bool> {
        if self.may_be_at_use() { self.expand_uses(slot, Roles::PREFIX) } else { Ok(false) }
    }

    /// The same where a type stands.
    #[inline]
    pub(super) fn expand_type(&mut self) -> Result<bool> {
        Ok(self.may_be_at_use()
            && self.expand_uses(Slot::Operand, Roles::PREFIX | Roles::IN_TYPE)?)
    }

    #[inline(never)]
    fn expand_uses(&mut self, slot: Slot, rivals: Roles) -> Result<bool> {
        let mut expanded = false;
        while let Some(usage) = self.find_macro_use(rivals) {
            if self.is_ordinary(usage, slot) || !self.apply(usage, Mode::Required, Some(slot))? {
                break;
            }
            expanded = true;
        }
        Ok(expanded)
    }

    /// Expands what follows a declared name. Its `=` assigns nothing, and stays if no rule fits.
    #[inline]
    pub(super) fn expand_before_initializer(&mut self) -> Result<()> {
        if self.may_be_at_use() { self.expand_initializer() } else { Ok(()) }
    }

    fn expand_initializer(&mut self) -> Result<()> {
        while let Some(usage) = self.find_macro_use(Roles::PREFIX) {
            let is_equals = usage.name.symbol() == Symbol::of(Kind::Eq);
            let mode = if is_equals { Mode::Optional } else { Mode::Required };
            if self.is_ordinary(usage, Slot::Operand)
                || !self.apply(usage, mode, Some(Slot::Operand))?
            {
                break;
            }
        }
        Ok(())
    }

    /// Takes `return` or the like. A template's line break does not part it from what the user
    /// wrote right after it.
    #[inline]
    pub(super) fn keyword_before_value(&mut self) -> Result<Token> {
        let keyword = self.bump();
        if self.token.starts_line() && self.uses.steps() > 0 {
            self.rejoin_line(keyword)?;
        }
        Ok(keyword)
    }

    #[cold]
    fn rejoin_line(&mut self, keyword: Token) -> Result<()> {
        // A macro that walks through its input hands the rest to itself.
        if self.token.context != keyword.context && !self.skim.matching {
            self.expand()?;
        }
        if self.was_written_after(keyword) && !self.at(Kind::End) {
            self.replace_next(&[self.token.with_layout(Flags::SPACE)]);
        }
        Ok(())
    }

    /// Whether the next token stood right after `previous`, on its line.
    fn was_written_after(&self, previous: Token) -> bool {
        let gap = self.syntax.sources.slice(previous.end, self.token.start);
        let is_blank = |gap: &str| gap.is_empty() || gap.starts_with("/*") && gap.ends_with("*/");
        self.token.context == previous.context
            && self.token.start == previous.end + gap.len() as u32
            && is_blank(gap.trim())
            && !gap.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
    }

    /// Replaces a use with its result, and says whether it did. One after an operand has no slot.
    fn apply(&mut self, usage: Use, mode: Mode, slot: Option<Slot>) -> Result<bool> {
        if self.contains_damage()
            && let Some(end) = self.abandoned_until(usage)
        {
            self.give_up(usage, slot, end - 1);
            return Ok(true);
        }
        let Replacement { list, kept } = match Expander::new(self).expand(usage, mode) {
            Ok(Some(replacement)) => replacement,
            Ok(None) => return Ok(false),
            Err(stop) if self.contains_damage() => {
                let understood = self.report_failed_use(stop, usage)?;
                self.give_up(usage, slot, understood);
                return Ok(true);
            }
            Err(stop) => return Err(stop),
        };
        if !self.skim.matching {
            self.unfinished.clear();
        }
        self.seek(list);
        if self.syntax[list].kind == Kind::Jump {
            self.skim.arrived = self.cursor;
        }
        if let Some(kept) = kept {
            self.record.truncate(kept);
        }
        if self.skim.holds == Holds::Statements {
            self.foresee_in_result(list);
        }
        if kept.is_some() { Err(Stop::Rewind) } else { Ok(true) }
    }

    /// The one operand that an operation comes to. Nothing once `max_steps` is reached.
    pub(super) fn operate(&mut self, operator: Use, operands: &[Token]) -> Result<Option<Token>> {
        if !self.contains_damage() {
            return Expander::new(self).operate(operator, operands);
        }
        if self.abandoned_until(operator).is_none() {
            match Expander::new(self).operate(operator, operands) {
                Ok(result) => return Ok(result),
                Err(stop) => self.report(stop)?,
            }
        }
        let after = self.syntax.list(operands);
        Expander::new(self).record_abandoned(Use { after, ..operator }, Cursor::NOWHERE);
        Ok(Some(self.placeholder(operator)))
    }

    /// Expands uses where an operand has just ended.
    #[inline]
    pub(super) fn expand_after_operand(&mut self) -> Result<()> {
        if self.may_be_at_use() { self.expand_continuations() } else { Ok(()) }
    }

    #[inline(never)]
    fn expand_continuations(&mut self) -> Result<()> {
        while let Some(usage) = self.find_macro_use(Roles::SUFFIX) {
            let kind = usage.name.kind;
            let is_operator = kind.is_punctuator()
                && !matches!(kind, Kind::At | Kind::Hash | Kind::Bang | Kind::Tilde)
                || binary_operator(kind).is_some();
            let next_line =
                usage.name.starts_line() && !is_operator && self.skim.holds != Holds::Items;
            // What follows a pattern's expression, or the line of a member, is not this
            // expression's to expand.
            let foreign = self.skim.matching && !is_operator && !self.takes_as_operator(usage)
                || next_line && self.skim.holds == Holds::Members;
            let mode = match foreign {
                true => Mode::InfixOnly,
                false if self.skim.matching => Mode::Optional,
                false => Mode::Required,
            };
            if self.is_ordinary(usage, Slot::Operand) || !self.apply(usage, mode, None)? {
                break;
            }
            if next_line {
                return self.keep_line_apart();
            }
        }
        Ok(())
    }

    /// The use began a line, where its name would have had a semicolon put before it. Its result
    /// must not undo that.
    fn keep_line_apart(&mut self) -> Result<()> {
        if !self.skim.matching {
            self.expand()?;
        }
        if self.token.kind.starts_operand() && !self.token.kind.only_starts_operand() {
            self.token.flags |= Flags::FRESH_LINE;
        }
        Ok(())
    }

    /// After a dot, a name is a use only if an infix rule takes the dot, or if nothing else can be
    /// read.
    #[inline]
    pub(super) fn expand_after_dot(&mut self) -> Result<()> {
        if self.may_be_at_use() { self.expand_property() } else { Ok(()) }
    }

    fn expand_property(&mut self) -> Result<()> {
        while let Some(usage) = self.find_macro_use(Roles::empty()) {
            let next = self.syntax[usage.after];
            let joins = matches!(
                next.symbol(),
                Symbol::AS | Symbol::SATISFIES | Symbol::OF | Symbol::IMPLEMENTS
            ) || self
                .find_use_at(usage.after, Roles::MACRO | Roles::SUFFIX)
                .is_some_and(|next| self.may_follow_operand(next));
            let stranded = !next.starts_line()
                && next.kind.only_starts_operand()
                && !matches!(next.kind, Kind::Brace | Kind::Bang | Kind::At);
            let unreadable = !usage.name.kind.is_word() && usage.name.kind != Kind::Hash
                || stranded && !joins && !self.skim.matching;
            if !self.apply(
                usage,
                if unreadable { Mode::Optional } else { Mode::InfixOnly },
                Some(Slot::Key),
            )? {
                break;
            }
        }
        Ok(())
    }

    fn may_follow_operand(&mut self, usage: Use) -> bool {
        let definition = self.definitions[usage.definition];
        definition.roles() == Roles::SUFFIX || self.rules().has_infix_rule(usage.definition)
    }

    pub(super) fn is_ordinary(&mut self, usage: Use, slot: Slot) -> bool {
        let (next, then) = (self.syntax[usage.after], self.syntax[self.syntax.after(usage.after)]);
        let has_types = self.dialect.has_types();
        let is_method = next.kind == Kind::Paren
            && (then.kind == Kind::Brace
                || has_types && then.kind == Kind::Colon && self.has_body_after(usage.after));
        let is_generic = has_types && next.kind == Kind::Lt;
        let ends =
            matches!(next.kind, Kind::End | Kind::Comma | Kind::Semicolon | Kind::Eq | Kind::Colon);
        let is_marked = has_types && matches!(next.kind, Kind::Question | Kind::Bang);
        match slot {
            Slot::Operand => {
                let binds = usage.name.kind == Kind::Ident
                    && next.kind == Kind::Arrow
                    && self.is_builtin_arrow(usage.after);
                let labels = next.kind == Kind::Colon
                    && matches!(then.kind, Kind::For | Kind::While | Kind::Do)
                    && !self.is_in_case_test();
                binds
                    || labels
                    || head_at(&self.syntax, usage.at).is_some()
                    || usage.name.kind == Kind::Hash && self.at_quotation()
            }
            Slot::Key | Slot::Member if usage.name.kind == Kind::Hash => {
                next.kind.is_word() && next.touches_previous() && slot == Slot::Member
            }
            _ if !usage.name.kind.is_word() || usage.after != self.syntax.after(usage.at) => false,
            Slot::Key => {
                ends && (usage.name.kind == Kind::Ident || next.kind == Kind::Colon)
                    || is_method
                    || is_generic
            }
            Slot::Member => {
                let is_signature =
                    has_types && next.kind == Kind::Paren && then.kind == Kind::Colon;
                ends || is_method
                    || is_signature
                    || is_generic
                    || is_marked
                    || next.starts_line() && !next.kind.is_group()
            }
            Slot::TypeMember => {
                ends || is_generic
                    || is_marked
                    || next.kind == Kind::Paren && then.kind == Kind::Colon
            }
            _ if usage.name.kind != Kind::Ident => false,
            Slot::Binder => {
                ends || is_marked
                    || next.kind == Kind::In
                    || next.is(Symbol::OF)
                    || next.starts_line()
            }
            Slot::FunctionName => {
                is_method
                    || is_generic
                    || has_types && next.kind == Kind::Paren && then.kind != Kind::Paren
            }
            Slot::ClassName => {
                ends || is_generic
                    || matches!(next.kind, Kind::Brace | Kind::Extends | Kind::Gt | Kind::Dot)
                    || next.is(Symbol::IMPLEMENTS)
            }
        }
    }

    fn is_in_case_test(&self) -> bool {
        let mut behind =
            self.record.since(self.record.floor()).iter().rev().map(|token| token.kind);
        behind.find(|kind| matches!(kind, Kind::Case | Kind::Colon | Kind::Semicolon))
            == Some(Kind::Case)
    }

    /// `m(a): T {}` is a method, but `m(a): value` has a computed key.
    fn has_body_after(&self, parameters: Cursor) -> bool {
        let mut angles = 0;
        let return_type = self.syntax.from(parameters).skip(3).take_while(|token| {
            angles += token
                .kind
                .spelling()
                .bytes()
                .map(|byte| {
                    i32::from(byte == b'<') - i32::from(byte == b'>' && token.kind != Kind::Arrow)
                })
                .sum::<i32>();
            token.kind != Kind::Semicolon && (token.kind != Kind::Comma || angles > 0)
        });
        return_type.into_iter().any(|token| token.kind == Kind::Brace)
    }

    pub(super) fn is_builtin_arrow(&mut self, arrow: Cursor) -> bool {
        !self.skimming || self.find_use_at(arrow, Roles::MACRO | Roles::SUFFIX).is_none()
    }

    /// A use of a macro, unless a longer or nearer name makes it one of the `rivals`.
    pub(super) fn find_macro_use(&mut self, rivals: Roles) -> Option<Use> {
        self.find_use(Roles::MACRO | rivals)
            .filter(|usage| self.definitions[usage.definition].roles() == Roles::MACRO)
    }

    #[inline(always)]
    pub(super) fn find_operator(&mut self, role: Roles) -> Option<Use> {
        if self.may_be_at_use() && !self.halted { self.operator_use(role) } else { None }
    }

    #[inline(never)]
    fn operator_use(&mut self, role: Roles) -> Option<Use> {
        self.find_use(role | Roles::MACRO).filter(|usage| {
            self.definitions[usage.definition].roles() == role && !self.at_quotation()
        })
    }

    /// Whether a token only starts the name of a macro or an operator, as `:` does in `a := 1`.
    pub(super) fn starts_longer_name(&mut self, at: Cursor) -> bool {
        self.skimming
            && self
                .find_use_at(at, Roles::MACRO | Roles::SUFFIX)
                .is_some_and(|usage| usage.after != self.syntax.after(at))
    }

    pub(super) fn find_use(&mut self, roles: Roles) -> Option<Use> {
        let usage = self.find_use_at(self.cursor, roles).filter(|_| self.skimming)?;
        Some(Use {
            name: Token { flags: self.token.flags, comments: self.token.comments, ..usage.name },
            ..usage
        })
    }

    pub(super) fn find_use_at(&mut self, at: Cursor, roles: Roles) -> Option<Use> {
        let first = self.syntax[at];
        if !self.scopes.macros.may_start(first.symbol()) || !first.kind.is_name() {
            return None;
        }
        for index in 0..self.scopes.macros.compounds(first.symbol()).len() {
            let (symbol, parts) = &self.scopes.macros.compounds(first.symbol())[index];
            let is_member =
                first.kind == Kind::Ident && parts.first() == Some(&Symbol::of(Kind::Dot));
            let last = parts.iter().try_fold(at, |cursor, &part| {
                let next = self.syntax.after(cursor);
                (self.syntax[next].symbol() == part
                    && (is_member || self.syntax[next].touches_previous()))
                .then_some(next)
            });
            if let Some(last) = last
                && let Some(usage) = self.use_of(
                    Token { value: symbol.0, end: self.syntax[last].end.max(first.end), ..first },
                    at,
                    last,
                    roles,
                )
            {
                return Some(usage);
            }
        }
        self.use_of(first, at, at, roles)
    }

    fn use_of(&mut self, name: Token, at: Cursor, last: Cursor, roles: Roles) -> Option<Use> {
        let definition = self.store.scopes.find_macro(
            self.nesting.scope,
            Name::of(name),
            self.syntax[at].symbol(),
            roles,
        )?;
        self.reaches_this_code(definition).then(|| Use {
            definition,
            name,
            at,
            after: self.syntax.after(last),
        })
    }
}
