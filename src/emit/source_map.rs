//! Source maps, as ECMA-426 has them. The mappings are in order already, so they are encoded as
//! they come.

use json_escape_simd::escape_into;
use percent_encoding::percent_encode_byte;
use rustc_hash::FxHashMap;

use super::input_map::Original;
use super::{InputMap, Mapping, Printed};
use crate::hygiene::rename::new_name;
use crate::syntax::{FIRST_POSITION, File, Kind, OutputIndex, Position, Syntax};
use crate::tree::Output;

/// Finds lines and columns in one file, quickly when they are near the last.
struct Walker<'a> {
    file: &'a File,
    line: u32,
    bounds: std::ops::Range<u32>,
    is_ascii: bool,
}

impl<'a> Walker<'a> {
    fn new(file: &'a File) -> Self {
        Walker { file, line: 0, bounds: 0..0, is_ascii: true }
    }

    #[inline(always)]
    fn line_and_column(&mut self, offset: u32) -> (u32, u32) {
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
        let mut near = self.line + 1..self.file.line_count().min(self.line + 4);
        self.line = near
            .find(|&line| self.file.line_bounds(line).contains(&offset))
            .unwrap_or_else(|| self.file.line(offset));
        self.bounds = self.file.line_bounds(self.line);
        self.is_ascii = self.file.is_ascii_within(&self.bounds);
    }

    /// For how many bytes from `offset`, the last one asked for, columns go on as offsets do.
    #[inline]
    fn straight_from(&self, offset: u32) -> u32 {
        if self.is_ascii && self.bounds.contains(&offset) { self.bounds.end - offset } else { 0 }
    }
}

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

/// In pieces, since the escaper reserves six times the length of what it is given.
fn push_string(out: &mut Vec<u8>, mut text: &str) {
    let mut quoted = Vec::new();
    out.push(b'"');
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(8192));
        quoted.clear();
        escape_into(piece, &mut quoted);
        out.extend_from_slice(&quoted[1..quoted.len() - 1]);
        text = rest;
    }
    out.push(b'"');
}

fn push_strings<'a>(out: &mut Vec<u8>, strings: impl Iterator<Item = Option<&'a str>>) {
    for (index, string) in strings.enumerate() {
        out.extend((index > 0).then_some(b','));
        match string {
            Some(string) => push_string(out, string),
            None => out.extend_from_slice(b"null"),
        }
    }
}

/// A path as a URL. Only what a URL parser would take for something else is encoded.
pub fn url_of_path(path: &str) -> String {
    let mut url = String::with_capacity(path.len());
    for character in path.chars() {
        match character {
            ..' ' | '%' | '#' | '?' => url.push_str(percent_encode_byte(character as u8)),
            _ => url.push(character),
        }
    }
    url
}

/// The lists of a map, which mappings refer to by index.
#[derive(Default)]
struct Lists<'a> {
    /// With the text of each.
    sources: Vec<(String, Option<&'a str>)>,
    ignored: Vec<u32>,
    source_indices: FxHashMap<String, u32>,
    /// The same by a source's index in the input map.
    chained: FxHashMap<u32, u32>,
    names: Vec<&'a str>,
    name_indices: FxHashMap<&'a str, u32>,
}

impl<'a> Lists<'a> {
    fn source(&mut self, url: String, content: Option<&'a str>) -> u32 {
        *self.source_indices.entry(url).or_insert_with_key(|url| {
            self.sources.push((url.clone(), content));
            self.sources.len() as u32 - 1
        })
    }

    fn file(&mut self, file: &'a File) -> u32 {
        self.source(url_of_path(file.display_name()), Some(&file.text))
    }

    fn chained_source(&mut self, input: &'a InputMap, source: u32) -> u32 {
        if let Some(&index) = self.chained.get(&source) {
            return index;
        }
        let index = self.source(input.url(source), input.content(source));
        self.ignored.extend(input.is_ignored(source).then_some(index));
        self.chained.insert(source, index);
        index
    }

    fn name(&mut self, name: &'a str) -> u32 {
        *self.name_indices.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as u32 - 1
        })
    }

    fn write(self, out: &mut Vec<u8>) {
        out.extend_from_slice(br#""names":["#);
        push_strings(out, self.names.into_iter().map(Some));
        out.extend_from_slice(br#"],"sources":["#);
        push_strings(out, self.sources.iter().map(|(url, _)| Some(url.as_str())));
        out.extend_from_slice(br#"],"sourcesContent":["#);
        push_strings(out, self.sources.iter().map(|(_, content)| *content));
        out.push(b']');
        if !self.ignored.is_empty() {
            out.extend_from_slice(format!(r#","ignoreList":{:?}"#, self.ignored).as_bytes());
        }
    }
}

/// The text of `mappings`.
struct Segments<'a> {
    out: Vec<u8>,
    code: Walker<'a>,
    line: u32,
    /// Whether the line has a segment, and whether the last leads anywhere.
    last_is_mapped: Option<bool>,
    /// Each field is written as the difference from its last value.
    previous: [u32; 5],
}

impl Segments<'_> {
    /// `fields` are a source, a line, a column and perhaps a name. With none, what follows is not
    /// mapped.
    #[inline]
    fn push<const N: usize>(&mut self, offset: u32, fields: &[u32; N]) {
        let (line, column) = self.code.line_and_column(offset);
        if line > self.line {
            self.out.resize(self.out.len() + (line - self.line) as usize, b';');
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

    /// A segment that is as many columns after the last in the code as in its source.
    #[inline]
    fn step(&mut self, columns: u32) {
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

/// The map as JSON. `input` leads from the first of the sources further back.
pub fn source_map(
    printed: &Printed,
    output: &Output,
    syntax: &Syntax,
    input: Option<&InputMap>,
) -> String {
    let files = syntax.sources.files();
    let mut lists = Lists::default();
    if input.is_none() {
        lists.file(&files[0].1);
    }
    let mut out = Vec::with_capacity(printed.mappings.len() * 6 + files[0].1.text.len() * 9 / 8);
    out.extend_from_slice(br#"{"version":3,"mappings":""#);
    let mut segments = Segments {
        out,
        code: Walker::new(&printed.code),
        line: 0,
        last_is_mapped: None,
        previous: [0; 5],
    };

    // The positions of the file that the last mapping led to, and its index unless it is chained.
    let (mut positions, mut walker, mut source) = (0..0, Walker::new(&files[0].1), None);
    let mut ahead = printed.mappings.iter().filter(|mapping| mapping.position != 0).peekable();
    while let Some(&Mapping { offset, position, token }) = ahead.next() {
        if !positions.contains(&position) {
            let (start, file) = &files[syntax.sources.index_of(position)];
            let is_first = *start == FIRST_POSITION;
            // The comments that macros make, and modules given as text, are in no file.
            if file.name.is_none() && !is_first {
                segments.push(offset, &[]);
                continue;
            }
            (positions, walker) = (*start..start + file.text.len() as u32 + 1, Walker::new(file));
            source = (input.is_none() || !is_first).then(|| lists.file(file));
        }
        let (line, column) = walker.line_and_column(position - positions.start);
        let written = old_name(token, position, output, syntax);
        let place = match (source, input) {
            (Some(source), _) => Some((source, line, column, written)),
            (None, input) => input.and_then(|input| {
                let Original { source, line, column, name } = input.original(line, column)?;
                Some((lists.chained_source(input, source), line, column, name.or(written)))
            }),
        };
        match place {
            Some((source, line, column, None)) => segments.push(offset, &[source, line, column]),
            Some((source, line, column, Some(name))) => {
                segments.push(offset, &[source, line, column, lists.name(name)])
            }
            None => segments.push(offset, &[]),
        }

        // Most lines go on as they do in the source.
        let reach = walker
            .straight_from(position - positions.start)
            .min(segments.code.straight_from(offset));
        let keeps_step = |next: &&Mapping| {
            let distance = next.offset - offset;
            source.is_some()
                && distance < reach
                && next.position == position + distance
                && old_name(next.token, next.position, output, syntax).is_none()
        };
        let mut last = offset;
        while let Some(next) = ahead.next_if(keeps_step) {
            segments.step(next.offset - std::mem::replace(&mut last, next.offset));
        }
    }
    let mut out = segments.out;
    out.extend_from_slice(b"\",");
    lists.write(&mut out);
    out.push(b'}');
    String::from_utf8(out).expect("JSON is UTF-8")
}

/// How a variable that has been renamed is spelled at `position`.
#[inline]
fn old_name<'a>(
    at: OutputIndex,
    position: Position,
    output: &Output,
    syntax: &'a Syntax,
) -> Option<&'a str> {
    new_name(&output.renamed, Some(at).filter(|&at| at != OutputIndex::NOWHERE)?)?;
    let token = syntax[output.tokens[at]];
    (token.start == position && token.kind == Kind::Ident).then(|| syntax.text(token))
}
