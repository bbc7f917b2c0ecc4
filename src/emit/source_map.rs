//! Source maps. The mappings are in order already, so they are encoded as they come.

use json_escape_simd::escape_into;
use rustc_hash::FxHashMap;
use sourcemap::{DecodedMap, SourceMap};

use super::Printed;
use crate::syntax::{File, Position, Sources};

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
        self.is_ascii = self.file.utf16_offset(self.bounds.end)
            - self.file.utf16_offset(self.bounds.start)
            == self.bounds.len() as u32;
    }
}

#[derive(Default)]
struct Map<'a> {
    sources: Vec<&'a str>,
    sources_content: Vec<Option<&'a str>>,
    indices: FxHashMap<&'a str, u32>,
}

impl<'a> Map<'a> {
    fn index(&mut self, name: &'a str, content: Option<&'a str>) -> u32 {
        *self.indices.entry(name).or_insert_with(|| {
            self.sources.push(name);
            self.sources_content.push(content);
            self.sources.len() as u32 - 1
        })
    }
}

#[inline]
fn push_vlq(out: &mut Vec<u8>, value: u32, previous: &mut u32) {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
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

fn decode(json: &str) -> Result<SourceMap, sourcemap::Error> {
    match sourcemap::decode_slice(json.as_bytes())? {
        DecodedMap::Regular(map) => Ok(map),
        DecodedMap::Index(index) => index.flatten(),
        DecodedMap::Hermes(_) => Err(sourcemap::Error::IncompatibleSourceMap),
    }
}

/// The map as JSON. `input` leads from the first of the sources further back.
pub fn source_map(
    printed: &Printed,
    sources: &Sources,
    input: Option<&str>,
) -> Result<String, sourcemap::Error> {
    let input = input.map(decode).transpose()?;
    let mut map = Map::default();
    let files = sources.files();
    if input.is_none() {
        map.index(files[0].1.display_name(), Some(&files[0].1.text));
    }
    let mut generated = Walker::new(&printed.code);
    let mut current: Option<(std::ops::Range<Position>, Walker, u32)> = None;
    let mut out = Vec::with_capacity(printed.mappings.len() * 6 + files[0].1.text.len() * 9 / 8);
    out.extend_from_slice(br#"{"version":3,"names":[],"mappings":""#);
    let first_mapping = out.len();
    let (mut line, mut previous) = (0, [0; 4]);

    for &(offset, position) in printed.mappings.iter().filter(|(_, position)| *position != 0) {
        let (range, walker, index) = match &mut current {
            Some(current) if current.0.contains(&position) => current,
            _ => {
                let (start, file) = &files[sources.index_of(position)];
                let chained = input.is_some() && *start == files[0].0;
                let index = if chained {
                    u32::MAX
                } else {
                    map.index(
                        file.name.as_deref().unwrap_or(if *start == files[0].0 {
                            "<input>"
                        } else {
                            "<macro>"
                        }),
                        Some(&file.text),
                    )
                };
                current.insert((
                    *start..start + file.text.len() as u32 + 1,
                    Walker::new(file),
                    index,
                ))
            }
        };
        let (mut source, (mut source_line, mut source_column)) =
            (*index, walker.line_and_column(position - range.start));
        if let Some(input) = input.as_ref().filter(|_| source == u32::MAX) {
            let earlier = input
                .lookup_token(source_line, source_column)
                .filter(|token| token.get_dst_line() == source_line);
            let Some((token, name)) =
                earlier.and_then(|token| Some((token, input.get_source(token.get_src_id())?)))
            else {
                continue;
            };
            (source, source_line, source_column) = (
                map.index(name, input.get_source_contents(token.get_src_id())),
                token.get_src_line(),
                token.get_src_col(),
            );
        }

        let (generated_line, column) = generated.line_and_column(offset);
        if generated_line > line {
            out.resize(out.len() + (generated_line - line) as usize, b';');
            (line, previous[0]) = (generated_line, 0);
        } else if out.len() > first_mapping {
            out.push(b',');
        }
        for (value, previous) in
            [column, source, source_line, source_column].into_iter().zip(&mut previous)
        {
            push_vlq(&mut out, value, previous);
        }
    }

    out.extend_from_slice(br#"","sources":["#);
    push_strings(&mut out, map.sources.into_iter().map(Some));
    out.extend_from_slice(br#"],"sourcesContent":["#);
    push_strings(&mut out, map.sources_content.into_iter());
    out.extend_from_slice(b"]}");
    Ok(String::from_utf8(out).expect("JSON is UTF-8"))
}
