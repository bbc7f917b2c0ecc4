//! The matcher: a backtracking machine for the programs of patterns.
//!
//! It binds nothing as it goes. It writes a log, which backtracking cuts short, and the values are
//! made from the log of the run that succeeds. Once a run has backtracked a lot, it remembers the
//! states that it has tried, which keeps the time polynomial.

mod log;
mod take;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::failure::{Expected, Failure};
use super::{Expander, Use};
use crate::definition::Value;
use crate::definition::pattern::{Op, Pattern, Test};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::parser::RecordIndex;
use crate::hygiene::Marker;
use crate::limits;
use crate::protocol::Input;
use crate::syntax::{Cursor, Kind, Range, Symbol, Token};
use log::Event;

/// A cursor with this bit is an index into the record, and moves backwards.
const BEHIND: u32 = 1 << 31;
/// After how many backtracks states are remembered.
const FORGETFUL_STEPS: usize = 500;
const DEAD: u32 = u32::MAX;

pub(super) fn is_behind(cursor: Cursor) -> bool {
    cursor.0 & BEHIND != 0
}

fn behind(index: RecordIndex) -> Cursor {
    Cursor(BEHIND | index.0)
}

fn record_index(cursor: Cursor) -> RecordIndex {
    RecordIndex(cursor.0 - BEHIND)
}

/// What all the runs within one use share.
#[derive(Default)]
pub(super) struct Matching {
    pub failures: Vec<Failure>,
    /// What an expression or a class came to at a place. Rules often start alike, and nest.
    known: FxHashMap<(Cursor, take::Key), take::Known>,
    /// The failures of those, since a cut or another rule may have the first ones.
    reasons: Vec<Failure>,
    /// How many uses are being matched, one inside the other.
    depth: u32,
    #[allow(clippy::vec_box, reason = "each run takes one out and puts it back")]
    spare: Vec<Box<Stacks>>,
}

impl Matching {
    /// Gives where this use's failures start.
    pub fn enter(&mut self) -> usize {
        self.depth += 1;
        self.failures.len()
    }

    pub fn leave(&mut self, failures: usize) {
        self.depth -= 1;
        self.failures.truncate(failures);
        if self.depth == 0 && !self.known.is_empty() {
            self.forget();
        }
    }

    pub fn forget(&mut self) {
        self.known.clear();
        self.known.shrink_to(32);
        self.reasons.clear();
    }

    pub fn is_idle(&self) -> bool {
        self.depth == 0
    }

    pub fn blame_rule(&mut self, from: usize, rule: usize) {
        self.failures[from..].iter_mut().for_each(|failure| failure.rule = rule as u32);
    }
}

pub(super) struct Match {
    pub values: Vec<Value>,
    pub rest: Cursor,
    /// How much of the record lies before the left side.
    pub kept: Option<RecordIndex>,
}

impl Match {
    /// All that a rule without a template matched.
    pub fn whole(&self) -> Range {
        match self.values.first() {
            Some(Value::Tokens(range, _)) => *range,
            _ => Range { start: self.rest, end: self.rest },
        }
    }
}

pub(super) enum Verdict {
    Match(Match),
    /// After a cut, no other rule is tried.
    Fail {
        cut: bool,
    },
}

#[derive(Clone, Copy)]
struct State {
    step: u32,
    cursor: Cursor,
    /// The innermost frame, counted from 1.
    frame: u32,
    /// The alternatives that have been counted.
    counted: u64,
    /// A hash of the bindings that decide whether the rest can match.
    history: u64,
}

#[derive(Clone, Copy)]
struct Frame {
    parent: u32,
    /// Where to go on after a group, or where a `Push` stood.
    cursor: Cursor,
    choices: u32,
    failures: u32,
    bounds_cut: bool,
    /// Of this frame's cursor and those around it.
    hash: u64,
}

struct Choice {
    state: State,
    log: u32,
    frames: u32,
    effects: u32,
}

#[derive(Default)]
struct Stacks {
    log: Vec<Event>,
    frames: Vec<Frame>,
    choices: Vec<Choice>,
    tried: FxHashSet<(u32, Cursor, u64)>,
}

struct Run<'r, 'a> {
    expander: Expander<'r, 'a>,
    pattern: &'r Pattern,
    usage: Use,
    marker: &'r mut Option<Marker>,
    start: Cursor,
    /// How far back the left side may look.
    floor: RecordIndex,
    state: State,
    stacks: Box<Stacks>,
    backtracks: usize,
    first_failure: usize,
    cut: bool,
}

impl Expander<'_, '_> {
    /// A class has nothing before it, so `as_class` hides the record.
    pub(super) fn run_pattern(
        &mut self,
        pattern: &Pattern,
        start: Cursor,
        usage: Use,
        as_class: bool,
        marker: &mut Option<Marker>,
    ) -> Result<Verdict> {
        // Most rules of a large macro fail on their first token.
        if let Some(&Op::Enter { group, .. }) = pattern.program.first()
            && self.syntax[start].kind != group.kind
        {
            self.probe(self.syntax[start], Test::Literal(group));
            self.macros.matching.failures.push(Failure::new(start, Expected::Token(group)));
            return Ok(Verdict::Fail { cut: false });
        }
        let mut run = Run {
            floor: if as_class { self.parser.behind().end() } else { self.parser.behind().floor() },
            first_failure: self.macros.matching.failures.len(),
            stacks: self.macros.matching.spare.pop().unwrap_or_default(),
            expander: Expander::new(self.parser),
            pattern,
            usage,
            marker,
            start,
            state: State { step: 0, cursor: start, frame: 0, counted: 0, history: 0 },
            backtracks: 0,
            cut: false,
        };
        let height = run.expander.effects.height();
        let verdict = run.run();
        let Run { mut stacks, backtracks, .. } = run;
        if !matches!(verdict, Ok(Verdict::Match(_))) {
            self.effects.take_back(height);
        }
        // Those that have remembered states may be large, and are not kept.
        if backtracks <= FORGETFUL_STEPS {
            stacks.log.clear();
            stacks.frames.clear();
            stacks.choices.clear();
            self.macros.matching.spare.push(stacks);
        }
        verdict
    }
}

impl Run<'_, '_> {
    fn run(&mut self) -> Result<Verdict> {
        while let Some(op) = self.pattern.program.get(self.state.step as usize) {
            self.state.step += 1;
            if !self.execute(op)? && !self.backtrack()? {
                return Ok(Verdict::Fail { cut: self.cut });
            }
        }
        let kept = self
            .stacks
            .log
            .iter()
            .find_map(|event| if let Event::Kept(kept) = event { Some(*kept) } else { None });
        Ok(Verdict::Match(Match { values: self.values(), rest: self.state.cursor, kept }))
    }

    fn backtrack(&mut self) -> Result<bool> {
        self.backtracks += 1;
        if self.backtracks > limits::BACKTRACKING + self.expander.syntax.tokens.len() {
            let message = format!(
                "`{}` backtracks too much on this input; a separator or `$:cut` in its \
                 pattern would help",
                self.expander.syntax.text(self.usage.name)
            );
            return Err(Stop::fatal(Problem::new(self.usage.name.site(), message)));
        }
        let Some(choice) = std::iter::from_fn(|| self.stacks.choices.pop())
            .find(|choice| choice.state.step != DEAD)
        else {
            return Ok(false);
        };
        self.state = choice.state;
        self.stacks.log.truncate(choice.log as usize);
        self.stacks.frames.truncate(choice.frames as usize);
        self.expander.effects.take_back(choice.effects);
        Ok(true)
    }

    #[inline]
    fn fail_at(&mut self, cursor: Cursor, expected: Expected) -> bool {
        let mut failure = Failure::new(cursor, expected);
        if self.expander.settings.explain {
            failure.bindings =
                Some(Box::new(self.pattern.show_bindings(&self.values(), &self.expander.syntax)));
        }
        self.expander.macros.matching.failures.push(failure);
        false
    }

    fn fail(&mut self, expected: Expected) -> bool {
        self.fail_at(self.state.cursor, expected)
    }

    #[inline]
    fn token(&self) -> Token {
        let cursor = self.state.cursor;
        if !is_behind(cursor) {
            return self.expander.syntax[cursor];
        }
        let before = self.expander.parser.behind().between(self.floor, record_index(cursor));
        before.last().copied().unwrap_or_default()
    }

    #[inline]
    fn next(&self) -> Cursor {
        let cursor = self.state.cursor;
        if is_behind(cursor) { Cursor(cursor.0 - 1) } else { self.expander.syntax.after(cursor) }
    }

    fn frame(&self) -> Frame {
        self.stacks.frames[self.state.frame as usize - 1]
    }

    fn frames_hash(&self) -> u64 {
        if self.state.frame == 0 { 0 } else { self.frame().hash }
    }

    fn push(&mut self, cursor: Cursor, bounds_cut: bool) {
        let (choices, failures) =
            (self.stacks.choices.len() as u32, self.expander.macros.matching.failures.len() as u32);
        let hash = FxBuildHasher.hash_one((self.frames_hash(), cursor));
        self.stacks.frames.push(Frame {
            parent: self.state.frame,
            cursor,
            choices,
            failures,
            bounds_cut,
            hash,
        });
        self.state.frame = self.stacks.frames.len() as u32;
    }

    fn pop(&mut self) -> Frame {
        let frame = self.frame();
        self.state.frame = frame.parent;
        frame
    }

    fn enter(&mut self, list: Cursor, after: Cursor) {
        self.push(after, false);
        self.state.cursor = list;
    }

    fn forget_since(&mut self, frame: Frame) {
        self.stacks.choices.truncate(frame.choices as usize);
        self.expander.macros.matching.failures.truncate(frame.failures as usize);
    }

    /// Says whether the run can go on.
    #[inline]
    fn execute(&mut self, op: &Op) -> Result<bool> {
        let cursor = self.state.cursor;
        match *op {
            Op::Take { ref test, variable, piece } => return self.take(test, variable, piece),
            Op::Enter { group, piece } => {
                let token = self.token();
                self.expander.probe(token, Test::Literal(group));
                if token.kind != group.kind {
                    return Ok(self.fail(Expected::Token(group)));
                }
                let after = self.next();
                if piece.is_some() {
                    self.take(&Test::Any, None, piece)?;
                }
                self.enter(token.children(), after);
            }
            Op::EnterValue(variable) => {
                let tokens: Vec<_> = self
                    .latest(variable)
                    .into_iter()
                    .flat_map(|range| self.expander.syntax.between(range))
                    .collect();
                let list = self.expander.syntax.list(&tokens);
                self.enter(list, cursor);
            }
            Op::EnterComputed(code) => return self.enter_computed(code),
            Op::Leave if self.token().kind != Kind::End => return Ok(self.fail(Expected::End)),
            Op::Leave => self.state.cursor = self.pop().cursor,
            Op::Open(variable) => self.stacks.log.push(Event::Open(variable)),
            Op::Close { variable, depth, reversed } => self.close(variable, depth, reversed),
            Op::Same(first, second) => return Ok(self.same_now(first, second)),
            Op::SameInAll(first, second) => {
                let values = self.values();
                let same = values[first as usize]
                    .view()
                    .same(values[second as usize].view(), &self.expander.syntax);
                return Ok(same
                    || self.fail(Expected::SameAs(self.pattern.variables[first as usize].name)));
            }
            Op::Fork(other) => return Ok(self.fork(other)),
            Op::JumpAtEnd(_) if self.token().kind != Kind::End => {}
            Op::Jump(target) | Op::JumpAtEnd(target) => self.state.step = target,
            Op::Push { bounds_cut } => self.push(cursor, bounds_cut),
            Op::Pop => _ = self.pop(),
            Op::Progressed => return Ok(self.frame().cursor != cursor),
            Op::Settle => self.settle(),
            Op::Commit => self.forget_since(self.frame()),
            Op::Refute(label) => {
                self.forget_since(self.frame());
                return Ok(self.fail_at(self.frame().cursor, Expected::Not(label)));
            }
            Op::Relabel(None) => self.forget_since(self.frame()),
            Op::Relabel(Some(description)) => {
                let from = self.frame().failures as usize;
                self.expander.macros.matching.hide_failures(from);
                return Ok(self.fail(Expected::Described(description)));
            }
            Op::Each(variable) => {
                self.state.history ^= if self.pattern.variables[variable as usize].compared {
                    FxBuildHasher.hash_one((variable, cursor))
                } else {
                    0
                };
                self.stacks.log.push(Event::Bind(variable, Value::Each(cursor)));
                self.state.cursor = self.expander.syntax.end_of(cursor);
            }
            Op::Begin(repeat) => self.stacks.log.push(Event::Begin(repeat)),
            Op::Round(repeat) => self.stacks.log.push(Event::Round(repeat)),
            Op::End { repeat, reversed } => self.stacks.log.push(Event::End { repeat, reversed }),
            Op::Separator { token, piece, otherwise } => {
                if self.token().kind == Kind::End
                    || !self.take(&Test::Literal(token), None, piece)?
                {
                    self.state.step = otherwise;
                }
            }
            Op::Count(bit, label) if self.state.counted & 1 << bit != 0 => {
                return Ok(self.fail_at(self.frame().cursor, Expected::TooMany(label)));
            }
            Op::Count(bit, _) => self.state.counted |= 1 << bit,
            Op::Counted(bit, Some(label)) if self.state.counted & 1 << bit == 0 => {
                return Ok(self.fail(Expected::Missing(label)));
            }
            Op::Counted(bit, _) => self.state.counted &= !(1 << bit),
            Op::Cut => self.cut(),
            Op::Fail { message, code: None, .. } => {
                return Ok(self.fail(Expected::Message(message)));
            }
            Op::Fail { message, code: Some(code), when } => {
                return self.check_condition(code, when, message);
            }
            Op::LookBack => self.state.cursor = behind(self.expander.parser.behind().end()),
            Op::LookAhead => {
                let kept = record_index(cursor);
                if self.expander.parser.behind().splits_term(kept) {
                    return Ok(self.fail(Expected::WholeTerm));
                }
                self.stacks.log.push(Event::Kept(kept));
                self.state.cursor = self.start;
            }
        }
        Ok(true)
    }

    /// A state that comes up a second time has failed the first, unless code has a say.
    fn fork(&mut self, other: u32) -> bool {
        let State { step, cursor, counted, history, .. } = self.state;
        let remembers = self.backtracks > FORGETFUL_STEPS && !self.pattern.runs_code;
        if remembers
            && !self.stacks.tried.insert((
                step,
                cursor,
                FxBuildHasher.hash_one((self.frames_hash(), counted, history)),
            ))
        {
            return false;
        }
        let (log, frames) = (self.stacks.log.len() as u32, self.stacks.frames.len() as u32);
        self.stacks.choices.push(Choice {
            state: State { step: other, ..self.state },
            log,
            frames,
            effects: self.expander.effects.height(),
        });
        true
    }

    fn settle(&mut self) {
        let (index, frame) = (self.frame().choices as usize, self.state.frame);
        let choices = &mut self.stacks.choices;
        // A cut may have dropped it already.
        if let Some(choice) = choices
            .get_mut(index)
            .filter(|choice| choice.state.frame == frame && choice.state.step > self.state.step)
        {
            choice.state.step = DEAD;
            choices.pop_if(|last| last.state.step == DEAD);
        }
    }

    #[inline(never)]
    fn cut(&mut self) {
        let frames = &self.stacks.frames;
        let mut around = std::iter::successors(Some(self.state.frame), |&frame| {
            frames.get((frame as usize).wrapping_sub(1)).map(|frame| frame.parent)
        });
        match around.find_map(|frame| {
            frames.get((frame as usize).wrapping_sub(1)).filter(|frame| frame.bounds_cut)
        }) {
            // Its first choice is the way out of the description.
            Some(&frame) => self.forget_since(Frame { choices: frame.choices + 1, ..frame }),
            None => {
                self.stacks.choices.clear();
                self.expander.macros.matching.failures.truncate(self.first_failure);
                self.cut = true;
            }
        }
    }

    fn take_marker(&mut self) -> Marker {
        self.marker.take().unwrap_or_else(|| self.expander.marker(self.usage))
    }

    #[inline(never)]
    fn enter_computed(&mut self, code: Cursor) -> Result<bool> {
        let (procedure, values, mut marker) = (
            self.expander.procedure(self.usage.definition, code, false)?,
            self.values(),
            self.take_marker(),
        );
        let (pattern, usage) = (self.pattern, self.usage);
        let input = |this: &mut Expander| {
            Ok(Input::Case { bindings: this.bindings_for(procedure, pattern, &values, usage)? })
        };
        let computed = self.expander.run_for_tokens(procedure, input, usage, &mut marker)?;
        *self.marker = Some(marker);
        let Some(computed) = computed else { return Ok(false) };
        let list = self.expander.syntax.list(&computed.tokens);
        self.enter(list, self.state.cursor);
        Ok(true)
    }

    #[inline(never)]
    fn check_condition(&mut self, code: Cursor, fails_when: bool, message: Symbol) -> Result<bool> {
        let (procedure, values, mut marker) = (
            self.expander.procedure(self.usage.definition, code, false)?,
            self.values(),
            self.take_marker(),
        );
        let (pattern, usage) = (self.pattern, self.usage);
        let input = |this: &mut Expander| {
            Ok(Input::Condition {
                bindings: this.bindings_for(procedure, pattern, &values, usage)?,
            })
        };
        let holds = self.expander.run_for_truth(procedure, input, usage, &mut marker)?;
        *self.marker = Some(marker);
        // A `where` concerns the whole use, and a `fail` the token before it.
        let latest = self.stacks.log.iter().rev().find_map(|event| {
            if let Event::Bind(_, Value::Tokens(range, _)) = event {
                Some(range.start)
            } else {
                None
            }
        });
        let at = latest.filter(|_| fails_when).unwrap_or(usage.after);
        Ok(match holds {
            Some(holds) if holds == fails_when => self.fail_at(at, Expected::Condition(message)),
            holds => holds.is_some(),
        })
    }
}
