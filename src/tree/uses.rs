//! The table of uses: each time that a macro was applied, in the order in which they ended.
//!
//! A use that a pattern expands for itself, as `:expr` does, ends before the use that asked for it.
//! Results are stored in the same order, so the use that gave a token is found by its cursor. Marks
//! could not tell, since an argument has none.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::hygiene::DefinitionId;
use crate::syntax::{Context, Cursor, Position, Range, Site, Symbol, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UseId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UseKind {
    /// In the program. A trace lists it, and `maxExpands` counts it.
    Step,
    /// In the code of another macro.
    CompileTime,
    /// A class, matched for a pattern.
    Class,
    /// Nothing came of it.
    Failed,
}

pub struct UseRecord {
    pub kind: UseKind,
    pub definition: DefinitionId,
    /// The clause that matched, for a macro that has clauses.
    pub rule: Option<u32>,
    pub name: Token,
    /// The first token that an infix rule took from before the name.
    pub left: Option<Cursor>,
    /// What it took after the name; of an operator, the operands.
    pub input: Range,
    /// The lists that it stored.
    pub output: std::ops::Range<Cursor>,
    /// The use whose result had the name, and how long the chain of those is with this one.
    pub parent: Option<UseId>,
    pub depth: u32,
    pub details: Option<Box<Details>>,
}

/// What is only kept of a use if the job asks for it.
#[derive(Default)]
pub struct Details {
    /// All that it took, as far as that was written in one place.
    pub site: Site,
    pub captures: Vec<Capture>,
    /// Its result as text, or why it failed.
    pub outcome: String,
}

/// What a pattern variable took.
pub struct Capture {
    pub variable: Symbol,
    pub shown: String,
    /// For each round, followed by what the attributes of its class took there.
    pub pieces: Vec<CapturedPiece>,
}

pub struct CapturedPiece {
    /// The variable's name, and those of the attributes that lead here.
    pub path: String,
    pub class_name: Symbol,
    pub tokens: Range,
}

#[derive(Default)]
pub struct Uses {
    records: Vec<UseRecord>,
    /// The end of the output of each, side by side for the sake of searches.
    ends: Vec<Cursor>,
    steps: u32,
    /// Only those with details.
    by_name: FxHashMap<(Position, Context), UseId>,
}

impl Uses {
    #[inline]
    pub fn push(&mut self, record: UseRecord) {
        self.steps += u32::from(record.kind == UseKind::Step);
        if record.details.is_some() {
            self.by_name
                .insert((record.name.start, record.name.context), UseId(self.records.len() as u32));
        }
        self.ends.push(record.output.end);
        self.records.push(record);
    }

    /// How many are of the kind [`UseKind::Step`].
    pub fn steps(&self) -> u32 {
        self.steps
    }

    pub fn iter(&self) -> impl Iterator<Item = (UseId, &UseRecord)> {
        (0..).map(UseId).zip(&self.records)
    }

    /// The use whose result holds the token at `cursor`.
    #[inline]
    pub fn giver_of(&self, cursor: Cursor) -> Option<UseId> {
        // It is nearly always in the latest result, or before them all.
        let index = match &self.records[..] {
            [] => return None,
            [first, ..] if cursor < first.output.start => return None,
            [.., last] if cursor >= last.output.start => self.records.len() - 1,
            _ => self.ends.partition_point(|&end| end <= cursor),
        };
        self.records[index].output.contains(&cursor).then_some(UseId(index as u32))
    }

    /// The latest use whose name is at `site`.
    pub fn named_at(&self, site: Site) -> Option<UseId> {
        self.by_name.get(&(site.start, site.context)).copied()
    }

    pub fn ancestors(&self, id: UseId) -> impl Iterator<Item = UseId> {
        std::iter::successors(self[id].parent, |&id| self[id].parent)
    }
}

impl Index<UseId> for Uses {
    type Output = UseRecord;

    fn index(&self, id: UseId) -> &UseRecord {
        &self.records[id.0 as usize]
    }
}
