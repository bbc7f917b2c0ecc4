//! The files of a compile, laid end to end so that one number names a byte in any of them.

use std::sync::{Arc, OnceLock};

/// A byte among all the files. 0 is nowhere.
pub type Position = u32;

/// The start of the file being compiled.
pub const FIRST_POSITION: Position = 1;

pub struct File {
    pub name: Option<String>,
    pub text: String,
    lines: OnceLock<LineIndex>,
}

struct LineIndex {
    line_starts: Vec<u32>,
    /// After each character beyond ASCII: its end, and by how much bytes then outnumber UTF-16
    /// units.
    wide: Vec<(u32, u32)>,
}

/// Lines of code are too short for a search of its own to pay, so this marks the line feeds of a
/// whole block in the bits of a number. That takes 0.6 of the time of `memchr`.
fn each_line_feed(bytes: &[u8], mut visit: impl FnMut(usize)) {
    let (blocks, rest) = bytes.as_chunks::<64>();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        let marks = block.map(|byte| u8::from(byte == b'\n'));
        // The product has the lowest bit of each of eight bytes in its highest byte.
        let gather =
            |eight| (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
        let eights = marks.as_chunks().0;
        let mut bits = u64::from_le_bytes(std::array::from_fn(|at| gather(eights[at])));
        while bits != 0 {
            visit(64 * index + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

impl LineIndex {
    fn of(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let mut line_starts = Vec::with_capacity(bytes.len() / 24 + 1);
        line_starts.push(if text.starts_with('\u{feff}') { 3 } else { 0 });
        each_line_feed(bytes, |at| line_starts.push(at as u32 + 1));
        let usual = line_starts.len();
        let returns = memchr::memchr_iter(b'\r', bytes).map(|at| at as u32 + 1);
        line_starts.extend(returns.filter(|&after| bytes.get(after as usize) != Some(&b'\n')));
        let mut wide = Vec::new();
        let (mut surplus, mut at) = (0, 0);
        while at < bytes.len() {
            let mut end = bytes.len().min(at + 256);
            if !bytes[at..end].is_ascii() {
                end = text.ceil_char_boundary(end);
                for (offset, character) in
                    text[at..end].char_indices().filter(|(_, character)| !character.is_ascii())
                {
                    let after = (at + offset + character.len_utf8()) as u32;
                    surplus += (character.len_utf8() - character.len_utf16()) as u32;
                    wide.push((after, surplus));
                    if matches!(character, '\u{2028}' | '\u{2029}') {
                        line_starts.push(after);
                    }
                }
            }
            at = end;
        }
        if line_starts.len() > usual {
            line_starts.sort();
        }
        LineIndex { line_starts, wide }
    }
}

impl File {
    pub fn new(name: Option<String>, text: String) -> File {
        File { name, text, lines: OnceLock::new() }
    }

    pub fn display_name(&self) -> &str {
        self.name.as_deref().unwrap_or("<input>")
    }

    #[inline]
    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::of(&self.text))
    }

    /// The line of a byte, from 0.
    pub fn line(&self, offset: u32) -> u32 {
        self.lines().line_starts.partition_point(|&start| start <= offset).saturating_sub(1) as u32
    }

    /// The bytes of a line, with its break.
    #[inline]
    pub fn line_bounds(&self, line: u32) -> std::ops::Range<u32> {
        let starts = &self.lines().line_starts;
        starts[line as usize]
            ..starts.get(line as usize + 1).copied().unwrap_or(self.text.len() as u32)
    }

    #[inline]
    pub fn line_count(&self) -> u32 {
        self.lines().line_starts.len() as u32
    }

    #[inline]
    pub fn is_ascii_within(&self, bytes: &std::ops::Range<u32>) -> bool {
        let wide = &self.lines().wide;
        let next = wide.get(wide.partition_point(|&(end, _)| end <= bytes.start));
        next.is_none_or(|&(end, _)| end > bytes.end)
    }

    pub fn utf16_offset(&self, offset: u32) -> u32 {
        let wide = &self.lines().wide;
        let before = wide.partition_point(|&(end, _)| end <= offset);
        offset - before.checked_sub(1).map_or(0, |last| wide[last].1)
    }

    pub fn byte_offset(&self, utf16: u32) -> usize {
        let wide = &self.lines().wide;
        let before = wide.partition_point(|&(end, surplus)| end - surplus <= utf16);
        self.text.floor_char_boundary(
            utf16 as usize + before.checked_sub(1).map_or(0, |last| wide[last].1) as usize,
        )
    }

    /// Both from 0, the column in UTF-16 units.
    pub fn line_and_column(&self, offset: u32) -> (u32, u32) {
        let line = self.line(offset);
        (
            line,
            self.utf16_offset(offset)
                .saturating_sub(self.utf16_offset(self.line_bounds(line).start)),
        )
    }
}

#[derive(Default)]
pub struct Sources {
    files: Vec<(Position, Arc<File>)>,
}

impl Sources {
    /// Where the next file will start. One spare position lets the end of a file belong to it.
    pub fn frontier(&self) -> Position {
        self.files.last().map_or(FIRST_POSITION, |(start, file)| start + file.text.len() as u32 + 1)
    }

    pub fn add(&mut self, file: Arc<File>) -> Position {
        let start = self.frontier();
        self.files.push((start, file));
        start
    }

    pub fn files(&self) -> &[(Position, Arc<File>)] {
        &self.files
    }

    pub fn into_files(self) -> Vec<(Position, Arc<File>)> {
        self.files
    }

    /// The file being compiled.
    pub fn first(&self) -> &Arc<File> {
        &self.files[0].1
    }

    #[inline]
    pub fn is_in_first(&self, position: Position) -> bool {
        self.files.get(1).is_none_or(|(start, _)| position < *start)
    }

    #[inline]
    pub fn index_of(&self, position: Position) -> usize {
        self.files.partition_point(|(start, _)| *start <= position).saturating_sub(1)
    }

    /// The file of a position, and the offset in it. A position that is nowhere is at the very
    /// start.
    #[inline]
    pub fn locate(&self, position: Position) -> (&File, u32) {
        let (start, file) = &self.files[self.index_of(position)];
        (file, position.saturating_sub(*start).min(file.text.len() as u32))
    }

    /// Empty unless both ends are in one file, in order.
    #[inline]
    pub fn slice(&self, start: Position, end: Position) -> &str {
        let (file, offset) = self.locate(start);
        let length = if start == 0 { 0 } else { end.saturating_sub(start) };
        file.text.get(offset as usize..offset as usize + length as usize).unwrap_or("")
    }
}
