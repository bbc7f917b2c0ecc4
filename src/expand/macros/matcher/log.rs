//! The log of a run, and the values that it comes to.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Run;
use crate::definition::Value;
use crate::expand::macros::failure::Expected;
use crate::expand::parser::RecordIndex;
use crate::syntax::{Range, Token};

pub(super) enum Event {
    Bind(u32, Value),
    /// A capture of several pieces starts.
    Open(u32),
    /// Tokens for the captures that are open at this depth in groups.
    Piece(u32, Range),
    Begin(u32),
    Round(u32),
    End {
        repeat: u32,
        reversed: bool,
    },
    Kept(RecordIndex),
}

impl Run<'_, '_> {
    #[inline(always)]
    pub(super) fn bind(&mut self, variable: u32, value: Value) {
        if let Value::Tokens(range, _) = value
            && self.pattern.variables[variable as usize].compared
        {
            self.state.history = FxBuildHasher.hash_one((self.state.history, variable, range));
        }
        self.stacks.log.push(Event::Bind(variable, value));
    }

    /// A capture is made of what its parts came to, so that it has the results of classes and not
    /// their input.
    #[inline(never)]
    pub(super) fn close(&mut self, variable: u32, depth: u32, reversed: bool) {
        let inside = self
            .stacks
            .log
            .iter()
            .rev()
            .take_while(|event| !matches!(event, Event::Open(open) if *open == variable));
        let mut pieces: SmallVec<[Range; 8]> = inside
            .filter_map(|event| {
                if let Event::Piece(at, range) = event {
                    (*at == depth).then_some(*range)
                } else {
                    None
                }
            })
            .collect();
        if !reversed {
            pieces.reverse();
        }
        let syntax = &mut self.expander.syntax;
        let mut tokens = SmallVec::<[Token; 8]>::new();
        pieces.iter().for_each(|&piece| tokens.extend(syntax.between(piece)));
        let list = syntax.list(&tokens);
        self.bind(variable, Value::Tokens(Range::rest(list), None));
    }

    pub(super) fn latest(&self, variable: u32) -> Option<Range> {
        self.stacks.log.iter().rev().find_map(|event| match event {
            Event::Bind(bound, Value::Tokens(range, _)) if *bound == variable => Some(*range),
            _ => None,
        })
    }

    pub(super) fn same_now(&mut self, first: u32, second: u32) -> bool {
        let (Some(earlier), Some(later)) = (self.latest(first), self.latest(second)) else {
            return true;
        };
        let syntax = &self.expander.syntax;
        syntax.same_lists(syntax.between(earlier), syntax.between(later))
            || self
                .fail_at(later.start, Expected::SameAs(self.pattern.variables[first as usize].name))
    }

    /// The value of each variable so far. Inside a repetition, that is its value in the current
    /// round.
    pub(super) fn values(&self) -> Vec<Value> {
        let mut values: Vec<_> = self.pattern.variables.iter().map(|_| Value::Missing).collect();
        // For each open repetition, the rounds of each of its variables.
        let mut open: Vec<Vec<Value>> = Vec::new();
        for event in &self.stacks.log {
            match *event {
                Event::Bind(variable, ref value) => values[variable as usize] = value.clone(),
                Event::Begin(repeat) => open.resize_with(
                    open.len() + self.pattern.repeats[repeat as usize].variables.len(),
                    Vec::new,
                ),
                Event::Round(repeat) => {
                    let repeat = &self.pattern.repeats[repeat as usize];
                    let first = open.len() - repeat.variables.len();
                    for (&variable, rounds) in repeat.variables.iter().zip(&mut open[first..]) {
                        let value = std::mem::take(&mut values[variable as usize]);
                        if !(repeat.sparse && matches!(value, Value::Missing)) {
                            rounds.push(value);
                        }
                    }
                }
                Event::End { repeat, reversed } => {
                    let variables = &self.pattern.repeats[repeat as usize].variables;
                    for (&variable, mut rounds) in
                        variables.iter().zip(open.drain(open.len() - variables.len()..))
                    {
                        if reversed {
                            rounds.reverse();
                        }
                        values[variable as usize] = Value::Rounds(rounds);
                    }
                }
                _ => {}
            }
        }
        values
    }
}
