//! Where a node is: first in the tokens of the output, then in a file.

use std::ops::Range;

use swc_common::Span;

use crate::syntax::{File, OutputIndex, Syntax};
use crate::tree::{Output, token_index};

/// The indices of a first and a last token in the output. 0 is nowhere.
///
/// The extent that a node reports to its parent takes in the parentheses or brackets around it,
/// which its own place leaves out.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: u32,
    pub last: u32,
}

impl From<Span> for Extent {
    #[inline]
    fn from(span: Span) -> Extent {
        Extent { first: token_index(span.lo).0, last: token_index(span.hi).0 }
    }
}

impl Extent {
    pub const NOWHERE: Extent = Extent::token(0);

    pub const fn token(index: u32) -> Extent {
        Extent { first: index, last: index }
    }

    #[inline]
    pub fn is_somewhere(self) -> bool {
        self.first != 0
    }

    #[inline]
    pub fn or(self, other: Extent) -> Extent {
        if self.is_somewhere() { self } else { other }
    }

    #[inline]
    pub fn union(self, other: Extent) -> Extent {
        if self.is_somewhere() && other.is_somewhere() {
            Extent { first: self.first.min(other.first), last: self.last.max(other.last) }
        } else {
            self.or(other)
        }
    }

    pub fn through(self, other: Extent) -> Extent {
        Extent { first: self.first, last: other.last }
    }

    /// What is left from `distance` tokens after the one at `index`: at least the last token.
    pub fn after(self, index: u32, distance: u32) -> Extent {
        let first = if index == 0 { self.last } else { self.last.min(index + distance) };
        Extent { first, ..self }
    }
}

/// The offset and the column count UTF-16 units from 0. Lines count from 1.
#[derive(Clone, Copy)]
pub struct Point {
    pub offset: u32,
    pub line: u32,
    pub column: u32,
}

impl Point {
    /// On the same line.
    pub fn moved(self, units: i32) -> Point {
        Point {
            offset: self.offset.saturating_add_signed(units),
            column: self.column.saturating_add_signed(units),
            ..self
        }
    }
}

#[derive(Clone, Copy)]
pub struct Location {
    /// An index among the sources.
    pub file: u32,
    pub start: Point,
    pub end: Point,
}

impl Location {
    pub const START_OF_FILE: Location = {
        let start = Point { offset: 0, line: 1, column: 0 };
        Location { file: 0, start, end: start }
    };
}

/// The place of each token of the output.
pub struct Places(Vec<Location>);

impl Places {
    pub fn new(output: &Output, syntax: &Syntax) -> Places {
        let sources = &syntax.sources;
        let mut lines: Vec<_> = sources.files().iter().map(|(_, file)| Line::of(file)).collect();
        let mut places = Vec::with_capacity(output.tokens.end().index());
        for &cursor in output.tokens.since(OutputIndex::NOWHERE) {
            let token = syntax[cursor];
            let file = sources.index_of(token.start);
            let (_, start) = sources.locate(token.start);
            let end = start + sources.slice(token.start, token.end).len() as u32;
            let line = &mut lines[file];
            places.push(Location {
                file: file as u32,
                start: line.seek(start),
                end: line.point(end),
            });
        }
        Places(places)
    }

    #[inline]
    pub fn of(&self, extent: Extent) -> Location {
        let token = |index: u32| self.0.get(index as usize).filter(|_| index != 0);
        let first = *token(extent.first).unwrap_or(&Location::START_OF_FILE);
        match token(extent.last) {
            // A node that a macro put together may end in another file, or before it starts.
            Some(last) if last.file == first.file && last.start.offset >= first.start.offset => {
                Location { end: last.end, ..first }
            }
            _ => first,
        }
    }

    /// From the start of the main file to the last token there.
    pub fn whole_file(&self) -> Location {
        let ends = self.0.iter().filter(|place| place.file == 0).map(|place| place.end);
        let end = ends.max_by_key(|end| end.offset).unwrap_or(Location::START_OF_FILE.end);
        Location { end, ..Location::START_OF_FILE }
    }
}

/// The line of a file that the latest token was on. The next is nearly always on it or on the one
/// after, so few need a search.
#[derive(Clone)]
struct Line<'a> {
    file: &'a File,
    /// From 1.
    number: u32,
    bytes: Range<u32>,
    utf16_start: u32,
}

impl<'a> Line<'a> {
    /// Before the first line, so that a file which gave no token is never scanned.
    fn of(file: &'a File) -> Line<'a> {
        Line { file, number: 0, bytes: 0..0, utf16_start: 0 }
    }

    fn seek(&mut self, byte: u32) -> Point {
        let file = self.file;
        if !self.bytes.contains(&byte) {
            let is_next =
                self.number < file.line_count() && file.line_bounds(self.number).contains(&byte);
            let index = if is_next { self.number } else { file.line(byte) };
            self.number = index + 1;
            self.bytes = file.line_bounds(index);
            self.utf16_start = file.utf16_offset(self.bytes.start);
        }
        let offset = file.utf16_offset(byte);
        Point { offset, line: self.number, column: offset.saturating_sub(self.utf16_start) }
    }

    /// Stays where it is, since a group's token ends at its closer and its children come next.
    fn point(&self, byte: u32) -> Point {
        self.clone().seek(byte)
    }
}
