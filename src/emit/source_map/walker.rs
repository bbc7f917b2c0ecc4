//! Lines and columns of offsets that mostly come in order.

use crate::syntax::File;

pub(super) struct Walker<'a> {
    file: &'a File,
    line: u32,
    /// The line before the last jump. An expansion goes back and forth between use and template.
    left: u32,
    bounds: std::ops::Range<u32>,
    is_ascii: bool,
}

impl<'a> Walker<'a> {
    pub fn new(file: &'a File) -> Self {
        Walker { file, line: 0, left: 0, bounds: 0..0, is_ascii: true }
    }

    #[inline(always)]
    pub fn line_and_column(&mut self, offset: u32) -> (u32, u32) {
        if !self.bounds.contains(&offset) {
            self.move_to(offset);
        }
        let column = if self.is_ascii {
            offset.saturating_sub(self.bounds.start)
        } else {
            self.file.utf16_offset(offset).saturating_sub(self.file.utf16_offset(self.bounds.start))
        };
        (self.line, column)
    }

    #[inline(never)]
    fn move_to(&mut self, offset: u32) {
        self.line = match self.find_from(self.line + 1, offset) {
            Some(line) => line,
            None => {
                let left = std::mem::replace(&mut self.left, self.line);
                self.find_from(left, offset).unwrap_or_else(|| self.file.line(offset))
            }
        };
        self.bounds = self.file.line_bounds(self.line);
        self.is_ascii = self.file.is_ascii_within(&self.bounds);
    }

    #[inline]
    fn find_from(&self, first: u32, offset: u32) -> Option<u32> {
        let mut near = first..self.file.line_count().min(first + 3);
        near.find(|&line| self.file.line_bounds(line).contains(&offset))
    }

    /// For how many bytes from `offset`, the last one asked for, columns go on as offsets do.
    #[inline]
    pub fn straight_from(&self, offset: u32) -> u32 {
        if self.is_ascii && self.bounds.contains(&offset) { self.bounds.end - offset } else { 0 }
    }
}
