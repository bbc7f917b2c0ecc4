//! The text of a map's `mappings`.

use super::walker::Walker;
use crate::syntax::File;

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

#[inline]
fn push_vlq(out: &mut Vec<u8>, value: u32, previous: &mut u32) {
    let delta = value.wrapping_sub(*previous) as i32;
    let mut rest = delta.unsigned_abs() << 1 | u32::from(delta < 0);
    *previous = value;
    while rest >= 32 {
        out.push(DIGITS[(rest & 31 | 32) as usize]);
        rest >>= 5;
    }
    out.push(DIGITS[rest as usize]);
}

pub(super) struct Segments<'a> {
    out: Vec<u8>,
    pub code: Walker<'a>,
    line: u32,
    /// Whether the line has a segment, and whether the last leads anywhere.
    last_is_mapped: Option<bool>,
    /// Each field is written as the difference from its last value.
    previous: [u32; 5],
}

impl<'a> Segments<'a> {
    pub fn after(out: Vec<u8>, code: &'a File) -> Self {
        Segments { out, code: Walker::new(code), line: 0, last_is_mapped: None, previous: [0; 5] }
    }

    pub fn finish(self) -> Vec<u8> {
        self.out
    }

    /// `fields` are a source, a line, a column and perhaps a name. With none, what follows is not
    /// mapped.
    #[inline]
    pub fn push<const N: usize>(&mut self, offset: u32, fields: &[u32; N]) {
        let (line, column) = self.code.line_and_column(offset);
        self.push_at(line, column, fields);
    }

    #[inline]
    fn push_at<const N: usize>(&mut self, line: u32, column: u32, fields: &[u32; N]) {
        if line > self.line {
            (self.line..line).for_each(|_| self.out.push(b';'));
            (self.line, self.previous[0], self.last_is_mapped) = (line, 0, None);
        }
        if fields.is_empty() && self.last_is_mapped != Some(true) {
            return;
        }
        if self.last_is_mapped.replace(!fields.is_empty()).is_some() {
            self.out.push(b',');
        }
        let [previous_column, others @ ..] = &mut self.previous;
        push_vlq(&mut self.out, column, previous_column);
        for (&value, previous) in fields.iter().zip(others) {
            push_vlq(&mut self.out, value, previous);
        }
    }

    /// A segment for a place in the source, to which the code has followed it since the last.
    #[inline]
    pub fn follow(&mut self, (line, column): (u32, u32)) {
        let [_, source, last_line, last_column, _] = self.previous;
        match line - last_line {
            0 => self.step(column - last_column),
            lines => self.push_at(self.line + lines, column, &[source, line, column]),
        }
    }

    /// A segment that is as many columns after the last in the code as in its source.
    #[inline]
    pub fn step(&mut self, columns: u32) {
        let [column, _, _, original, _] = &mut self.previous;
        if columns < 16 {
            let digit = DIGITS[columns as usize * 2];
            self.out.extend_from_slice(&[b',', digit, b'A', b'A', digit]);
            (*column, *original) = (*column + columns, *original + columns);
        } else {
            self.out.push(b',');
            push_vlq(&mut self.out, *column + columns, column);
            self.out.extend_from_slice(b"AA");
            push_vlq(&mut self.out, *original + columns, original);
        }
    }
}
