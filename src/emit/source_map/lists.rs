//! The sources and names of a map.

use std::io::Write;

use json_escape_simd::escape_into;
use percent_encoding::percent_encode_byte;
use rustc_hash::FxHashMap;

use crate::emit::InputMap;
use crate::syntax::File;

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

/// Segments refer to these by index.
#[derive(Default)]
pub(super) struct Lists<'a> {
    /// With the text of each.
    sources: Vec<(String, Option<&'a str>)>,
    ignored: Vec<u32>,
    source_indices: FxHashMap<String, u32>,
    /// The same by a file's address. An expansion goes back and forth between files.
    files: FxHashMap<*const File, u32>,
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

    pub fn file(&mut self, file: &'a File) -> u32 {
        if let Some(&index) = self.files.get(&std::ptr::from_ref(file)) {
            return index;
        }
        let index = self.source(url_of_path(file.display_name()), Some(&file.text));
        self.files.insert(file, index);
        index
    }

    pub fn chained_source(&mut self, input: &'a InputMap, source: u32) -> u32 {
        if let Some(&index) = self.chained.get(&source) {
            return index;
        }
        let index = self.source(input.url(source), input.content(source));
        self.ignored.extend(input.is_ignored(source).then_some(index));
        self.chained.insert(source, index);
        index
    }

    pub fn name(&mut self, name: &'a str) -> u32 {
        *self.name_indices.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as u32 - 1
        })
    }

    pub fn write(self, out: &mut Vec<u8>) {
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

fn push_strings<'a>(out: &mut Vec<u8>, strings: impl Iterator<Item = Option<&'a str>>) {
    for (index, string) in strings.enumerate() {
        out.extend((index > 0).then_some(b','));
        match string {
            Some(string) => push_string(out, string),
            None => out.extend_from_slice(b"null"),
        }
    }
}

/// In pieces, since the escaper reserves six times the length of what it is given.
fn push_string(out: &mut Vec<u8>, mut text: &str) {
    let mut quoted = Vec::new();
    out.push(b'"');
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(2048));
        quoted.clear();
        escape_into(piece, &mut quoted);
        let escaped = &quoted[1..quoted.len() - 1];
        if piece.is_ascii() {
            out.extend_from_slice(escaped)
        } else {
            push_as_ascii(out, escaped)
        }
        text = rest;
    }
    out.push(b'"');
}

/// One wide character would make JavaScript hold the whole map in twice the bytes.
fn push_as_ascii(out: &mut Vec<u8>, escaped: &[u8]) {
    for character in String::from_utf8_lossy(escaped).chars() {
        if character.is_ascii() {
            out.push(character as u8);
            continue;
        }
        for unit in character.encode_utf16(&mut [0; 2]) {
            write!(out, "\\u{unit:04x}").expect("a vector takes all");
        }
    }
}
