//! The parts of a pattern that take tokens: literals, built-in classes and the user's own.

use std::cmp::Reverse;

use super::log::Event;
use super::{Matching, Run, behind, is_behind, record_index};
use crate::definition::pattern::Test;
use crate::definition::{Builtin, Form, Value};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::effects::EffectId;
use crate::expand::macros::failure::{Expected, Failure};
use crate::expand::macros::{Expander, Mode, Use};
use crate::expand::parser::{Fragment, RecordIndex};
use crate::expand::{Expectation, Store};
use crate::hygiene::{DefinitionId, Identity, Name, Roles, ScopeId};
use crate::limits;
use crate::syntax::{Context, Cursor, Kind, Range, Symbol, Token};
use crate::tree::{UseKind, UseRecord};

/// How many tokens before an infix use a class may take.
const LOOK_BEHIND: u32 = 64;
/// How many failures are remembered with a result. All of them would double at each level of
/// nesting.
const REASONS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Fragment(Fragment),
    Class(DefinitionId, bool),
}

/// What a name refers to, as far as telling two apart goes.
#[derive(PartialEq)]
enum Referent {
    /// By its text, since a module that is both imported and ambient has its definitions twice.
    Macro(*const u8, u32),
    Exported(Identity),
    Local(ScopeId, Name),
    Free(Symbol),
}

pub(super) type Taken = Option<(Value, Cursor)>;

/// What an expression or a class came to.
pub(super) struct Known {
    taken: Taken,
    reasons: std::ops::Range<usize>,
    effects: Vec<EffectId>,
}

impl Run<'_, '_> {
    #[inline]
    pub(super) fn take(
        &mut self,
        test: &Test,
        variable: Option<u32>,
        piece: Option<u32>,
    ) -> Result<bool> {
        let (cursor, token) = (self.state.cursor, self.token());
        self.expander.probe(token, *test);
        let is_token = !matches!(token.kind, Kind::End | Kind::Defined);
        let fits = match *test {
            Test::Any => is_token || self.fail(Expected::Anything),
            Test::Literal(literal) => {
                is_token && self.expander.syntax.same(literal, token)
                    || self.fail(Expected::Token(literal))
            }
            Test::SameBinding(name, scope) => {
                self.expander.same_binding(token, name, scope) || self.fail(Expected::Binding(name))
            }
            Test::Builtin(builtin) if Fragment::of(builtin).is_none() => {
                self.expander.is_a(builtin, token)? || self.fail(Expected::Builtin(builtin))
            }
            _ => return self.take_many(test, variable, piece),
        };
        if !fits {
            return Ok(false);
        }
        let next = self.next();
        let wanted = variable.is_some() || piece.is_some();
        let range = if is_behind(cursor) && wanted {
            Range::rest(self.expander.syntax.list(&[token]))
        } else {
            Range { start: cursor, end: next }
        };
        Ok(self.keep(Value::Tokens(range, None), next, variable, piece))
    }

    #[inline(never)]
    fn take_many(
        &mut self,
        test: &Test,
        variable: Option<u32>,
        piece: Option<u32>,
    ) -> Result<bool> {
        let cursor = self.state.cursor;
        let taken = if is_behind(cursor) {
            self.take_behind(test)?
        } else {
            self.expander.take_several(test, cursor)?
        };
        Ok(match taken {
            Some((value, rest)) => self.keep(value, rest, variable, piece),
            // It fails again, this time with the bindings.
            None if self.expander.settings.explain => {
                match self.expander.macros.matching.failures.pop() {
                    Some(last) => self.fail_at(last.cursor, last.expected),
                    None => false,
                }
            }
            None => false,
        })
    }

    #[inline(always)]
    fn keep(
        &mut self,
        value: Value,
        rest: Cursor,
        variable: Option<u32>,
        piece: Option<u32>,
    ) -> bool {
        self.state.cursor = rest;
        if let (Some(depth), Value::Tokens(range, _)) = (piece, &value) {
            self.stacks.log.push(Event::Piece(depth, *range));
        }
        if let Some(variable) = variable {
            self.bind(variable, value);
        }
        true
    }

    /// The record knows where its expressions start. Any other class is tried from each start, the
    /// furthest first.
    fn take_behind(&mut self, test: &Test) -> Result<Taken> {
        let end = record_index(self.state.cursor);
        let expander = &mut self.expander;
        if matches!(test, Test::Builtin(Builtin::Expr) | Test::ExpressionBeforeArrow) {
            let Some(start) = expander
                .parser
                .behind()
                .expression_before(end)
                .filter(|&start| start >= self.floor && start < end)
            else {
                self.fail(Expected::Builtin(Builtin::Expr));
                return Ok(None);
            };
            let tokens = expander.parser.behind().between(start, end).to_vec();
            let unit = expander.syntax.unit(Kind::Paren, &tokens);
            return Ok(Some((
                Value::Tokens(Range::rest(expander.syntax.list(&[unit])), None),
                behind(start),
            )));
        }
        let first = RecordIndex(end.0.saturating_sub(LOOK_BEHIND)).max(self.floor);
        let tokens = expander.parser.behind().between(first, end).to_vec();
        let list = expander.syntax.list(&tokens);
        let failures = expander.macros.matching.failures.len();
        let height = expander.effects.height();
        for start in (first.0..=end.0).map(RecordIndex) {
            if !expander.parser.behind().splits_term(start)
                && let Some((value, rest)) =
                    expander.take_several(test, Cursor(list.0 + start.0 - first.0))?
                && expander.syntax[rest].kind == Kind::End
            {
                return Ok(Some((value, behind(start))));
            }
            expander.effects.take_back(height);
        }
        expander.macros.matching.failures.truncate(failures);
        self.fail(match *test {
            Test::Class { name, .. } => Expected::Described(name.symbol()),
            Test::Builtin(builtin) => Expected::Builtin(builtin),
            _ => Expected::Anything,
        });
        Ok(None)
    }
}

impl Expander<'_, '_> {
    pub(in crate::expand::macros) fn is_a(
        &mut self,
        builtin: Builtin,
        token: Token,
    ) -> Result<bool> {
        let is_value = matches!(token.kind, Kind::True | Kind::False | Kind::Null);
        Ok(match builtin {
            Builtin::Ident => token.kind == Kind::Ident && !token.is(Symbol::LET),
            Builtin::Keyword => token.kind.is_reserved() && !is_value || token.is(Symbol::LET),
            Builtin::Lit => is_value || matches!(token.kind, Kind::Number | Kind::String),
            Builtin::Num => token.kind == Kind::Number,
            Builtin::Str => token.kind == Kind::String,
            Builtin::Regex => token.kind == Kind::Regex,
            Builtin::Template => token.kind == Kind::Template,
            Builtin::Jsx => token.kind == Kind::Jsx,
            Builtin::Block => token.kind == Kind::Brace,
            Builtin::Static => self.static_definition(token).is_some(),
            Builtin::Binding if matches!(token.kind, Kind::Brace | Kind::Bracket) => {
                match self.parser.binding_pattern_aside(token) {
                    Err(stop) if !stop.is_syntax() && !matches!(stop, Stop::Mismatch(_)) => {
                        return Err(stop);
                    }
                    outcome => outcome.is_ok(),
                }
            }
            Builtin::Binding => token.kind == Kind::Ident,
            Builtin::Expr | Builtin::Stmt | Builtin::Type => false,
            Builtin::Item | Builtin::Member | Builtin::Param => false,
        })
    }

    pub(in crate::expand::macros) fn static_definition(
        &mut self,
        name: Token,
    ) -> Option<DefinitionId> {
        let scope = self.parser.scope();
        let found = name.kind.is_name().then(|| self.rules().find_definition(name, scope))?;
        found.filter(|&id| matches!(self.definitions[id].form, Form::Function | Form::Value))
    }

    /// Notes what a pattern tries on a token, if that is where the job asks.
    #[inline(always)]
    pub(super) fn probe(&mut self, token: Token, test: Test) {
        if self.settings.probe == Some(token.start) && token.context == Context::ROOT {
            self.note_expectation(test);
        }
    }

    #[cold]
    fn note_expectation(&mut self, test: Test) {
        let expectation = match test {
            Test::Any | Test::Rest => return,
            Test::Literal(token) | Test::SameBinding(token, _) => {
                let text = self.syntax.text(token).to_owned();
                Expectation::Token(self.syntax.symbols.intern(&text))
            }
            class => Expectation::Class(class.class_name(&mut self.syntax.symbols)),
        };
        if !self.expectations.contains(&expectation) {
            self.expectations.push(expectation);
        }
    }

    fn same_binding(&mut self, token: Token, name: Token, scope: ScopeId) -> bool {
        token.kind.is_name()
            && self.referent(token, self.parser.scope()) == self.referent(name, scope)
    }

    fn referent(&mut self, name: Token, scope: ScopeId) -> Referent {
        if let Some(id) = self.scopes.find_macro(scope, Name::of(name), name.symbol(), Roles::all())
        {
            let (file, offset) = self.syntax.sources.locate(self.definitions[id].site.start);
            return Referent::Macro(file.text.as_ptr(), offset);
        }
        match self.scopes.resolve(scope, Name::of(name), true) {
            Some((scope, name)) => {
                let identity =
                    self.scopes.variable(scope, name).and_then(|variable| variable.identity);
                identity.map_or(Referent::Local(scope, name), Referent::Exported)
            }
            None => Referent::Free(name.symbol()),
        }
    }

    fn take_several(&mut self, test: &Test, cursor: Cursor) -> Result<Taken> {
        let key = match *test {
            Test::Class { id, recursive, .. } => Key::Class(id, recursive),
            Test::Builtin(builtin) if let Some(fragment) = Fragment::of(builtin) => {
                Key::Fragment(fragment)
            }
            Test::ExpressionBeforeArrow => Key::Fragment(Fragment::BeforeArrow),
            _ => {
                return Ok(Some((
                    Value::Tokens(Range::rest(cursor), None),
                    self.syntax.end_of(cursor),
                )));
            }
        };
        let builtin = if let Test::Builtin(builtin) = *test { builtin } else { Builtin::Expr };
        let Store { macros, effects, .. } = &mut **self;
        let shared = &mut macros.matching;
        if let Some(known) = shared.known.get(&(cursor, key)) {
            shared.failures.extend_from_slice(&shared.reasons[known.reasons.clone()]);
            effects.put_back(&known.effects);
            return Ok(known.taken.clone());
        }
        let (failures, height) = (shared.failures.len(), effects.height());
        let taken = match (key, *test) {
            (Key::Fragment(fragment), _) => self.take_fragment(cursor, fragment)?,
            (_, Test::Class { id, name, recursive }) => {
                self.take_class(id, name, cursor, recursive)?
            }
            _ => None,
        };
        if taken.is_none() && matches!(key, Key::Fragment(_)) {
            self.macros.matching.failures.push(Failure::new(cursor, Expected::Builtin(builtin)));
        }
        let reasons = self.keep_reasons(failures, taken.is_some());
        let effects = self.effects.above(height).to_vec();
        let known = Known { taken: taken.clone(), reasons, effects };
        self.macros.matching.known.insert((cursor, key), known);
        Ok(taken)
    }

    /// Copies the most telling failures from `first` on. Of a success those are the latest.
    fn keep_reasons(&mut self, first: usize, succeeded: bool) -> std::ops::Range<usize> {
        let Store { macros, syntax, .. } = &mut **self;
        let Matching { failures, reasons, .. } = &mut macros.matching;
        let (start, latest) = (reasons.len(), failures.len().saturating_sub(REASONS));
        let first = if succeeded { first.max(latest) } else { first };
        reasons.extend_from_slice(failures.get(first..).unwrap_or_default());
        if first < latest {
            reasons[start..].sort_by_key(|failure| Reverse(failure.rough_rank(syntax)));
            reasons.truncate(start + REASONS);
        }
        start..reasons.len()
    }

    fn take_fragment(&mut self, cursor: Cursor, fragment: Fragment) -> Result<Taken> {
        let (parsed, stuck) = self.parser.fragment(cursor, fragment);
        if let Some((stuck, wanted)) = stuck.filter(|(stuck, _)| *stuck != cursor) {
            self.macros.matching.failures.push(Failure::new(stuck, Expected::Syntax(wanted)));
        }
        match parsed {
            Ok(parsed) => Ok(Some((Value::Tokens(Range::rest(parsed.tokens), None), parsed.rest))),
            // Another rule may take the name as a plain one. If none does, this is the error to
            // show.
            Err(Stop::Mismatch(problem)) => {
                self.macros.matching.failures.push(Failure::new(cursor, Expected::Inner(problem)));
                Ok(None)
            }
            Err(stop) if stop.is_syntax() => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    fn take_class(
        &mut self,
        id: DefinitionId,
        name: Token,
        cursor: Cursor,
        recursive: bool,
    ) -> Result<Taken> {
        let failures = self.macros.matching.failures.len();
        let Ok(nesting) = self.parser.enter(limits::GROUP_COST / 4) else {
            let message = format!(
                "the class `{}` is matched inside itself too deeply; it may be left \
                 recursive, calling itself before it takes a token",
                self.syntax.text(name)
            );
            return Err(Stop::fatal(Problem::new(name.site(), message)));
        };
        let input = self.syntax[cursor];
        let name = Token {
            start: input.start,
            end: input.end,
            context: input.context,
            comments: Default::default(),
            ..name
        };
        let mut usage = Use { definition: id, name, at: cursor, after: cursor };
        let mut expanded = self.transform(usage, Mode::Class)?;
        while let Some(result) = expanded.as_ref().filter(|_| recursive) {
            let list = self.syntax.store(&result.tokens, Token::jump(result.rest));
            self.record(UseRecord { kind: UseKind::Class, ..self.record_of(usage, result) })?;
            let Some(next) = self.parser.macro_use_at(list) else { break };
            usage = next;
            expanded = self.transform(usage, Mode::Class)?;
        }
        self.parser.leave(nesting);

        let body = self.definitions.body(id).cloned();
        let description =
            body.as_ref().and_then(|body| Some((body.description?, body.transparent)));
        let shared = &mut self.macros.matching;
        match (description, &expanded) {
            (Some((_, false)), Some(_)) => shared.failures.truncate(failures),
            (Some((description, false)), None) => {
                shared.hide_failures(failures);
                shared.failures.push(Failure::new(cursor, Expected::Described(description)));
            }
            (Some((description, true)), _) => {
                for failure in &mut shared.failures[failures..] {
                    failure.within.get_or_insert(description);
                }
            }
            (None, _) => {}
        }
        let Some(expanded) = expanded else { return Ok(None) };
        let list = self.syntax.list(&expanded.tokens);
        self.record(UseRecord { kind: UseKind::Class, ..self.record_of(usage, &expanded) })?;
        Ok(Some((Value::Tokens(Range::rest(list), expanded.attributes), expanded.rest)))
    }
}
