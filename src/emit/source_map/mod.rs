//! Source maps, as ECMA-426 has them. The mappings are in order already, so they are encoded as
//! they come.

mod lists;
mod segments;
mod walker;

use super::input_map::Original;
use super::page::is_closing_tag;
use super::{CopiedBody, InputMap, Mapping, Printed};
use crate::syntax::{FIRST_POSITION, Kind, OutputIndex, Position, Syntax, Token};
use crate::tree::Output;
use lists::Lists;
use segments::Segments;
use walker::Walker;

pub use lists::url_of_path;

/// The map as JSON. `input` leads from the first of the sources further back.
pub fn source_map(
    printed: &Printed,
    output: &Output,
    syntax: &Syntax,
    input: Option<&InputMap>,
) -> String {
    let file = syntax.sources.first();
    let mut lists = Lists::default();
    if input.is_none() {
        lists.file(file);
    }
    let mut out = Vec::with_capacity(printed.code.text.len() * 5 / 4 + file.text.len() * 9 / 8);
    out.extend_from_slice(br#"{"version":3,"mappings":""#);
    let mut writer = MapWriter {
        syntax,
        old_names: OldNames::new(output, syntax),
        input,
        lists,
        segments: Segments::after(out, &printed.code),
        positions: 0..0,
        walker: Walker::new(file),
        source: None,
    };
    let mut written = 0;
    for body in &printed.bodies {
        writer.mappings(&printed.mappings[written..=body.opener]);
        writer.body(body);
        written = body.opener + 1;
    }
    writer.mappings(&printed.mappings[written..]);

    let mut out = writer.segments.finish();
    out.extend_from_slice(b"\",");
    writer.lists.write(&mut out);
    out.push(b'}');
    String::from_utf8(out).expect("JSON is UTF-8")
}

struct MapWriter<'a> {
    syntax: &'a Syntax,
    old_names: OldNames<'a>,
    input: Option<&'a InputMap>,
    lists: Lists<'a>,
    segments: Segments<'a>,
    /// Those of the file that the last mapping led to.
    positions: std::ops::Range<Position>,
    walker: Walker<'a>,
    /// The index of that file, unless it is chained.
    source: Option<u32>,
}

impl<'a> MapWriter<'a> {
    fn mappings(&mut self, mappings: &[Mapping]) {
        let mut ahead = mappings.iter().filter(|mapping| mapping.position != 0).peekable();
        while let Some(&mapping @ Mapping { offset, position, .. }) = ahead.next() {
            if !self.positions.contains(&position) && !self.enter_file_at(position) {
                self.segments.push(offset, &[]);
                continue;
            }
            self.mapping(mapping);
            if self.source.is_none() {
                continue;
            }

            // Most lines go on as they do in the source.
            let reach = self
                .walker
                .straight_from(position - self.positions.start)
                .min(self.segments.code.straight_from(offset));
            let keeps_step = |next: &&Mapping| {
                let distance = next.offset - offset;
                distance < reach
                    && next.position == position + distance
                    && self.old_names.of(next.token, next.position).is_none()
            };
            let mut last = offset;
            while let Some(next) = ahead.next_if(keeps_step) {
                self.segments.step(next.offset - std::mem::replace(&mut last, next.offset));
            }
        }
    }

    /// The comments that macros make, and modules given as text, are in no file.
    fn enter_file_at(&mut self, position: Position) -> bool {
        let sources = &self.syntax.sources;
        let (start, file) = &sources.files()[sources.index_of(position)];
        let is_first = *start == FIRST_POSITION;
        if file.name.is_none() && !is_first {
            return false;
        }
        self.positions = *start..start + file.text.len() as u32 + 1;
        self.walker = Walker::new(file);
        self.source = (self.input.is_none() || !is_first).then(|| self.lists.file(file));
        true
    }

    #[inline]
    fn mapping(&mut self, Mapping { offset, position, token }: Mapping) {
        let MapWriter { lists, segments, .. } = self;
        let (line, column) = self.walker.line_and_column(position - self.positions.start);
        let written = self.old_names.of(token, position);
        let place = match (self.source, self.input) {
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
    }

    /// Comes right after the mapping of its opener.
    fn body(&mut self, &CopiedBody { group, offset, .. }: &CopiedBody) {
        if self.source.is_some() {
            let MapWriter { segments, walker, .. } = self;
            each_start_in(group, self.syntax, &mut |position| {
                segments.follow(walker.line_and_column(position - FIRST_POSITION));
            });
        } else {
            each_start_in(group, self.syntax, &mut |position| {
                let offset = offset + (position - group.start);
                self.mapping(Mapping { offset, position, token: OutputIndex::NOWHERE });
            });
        }
    }
}

/// Visits the tokens between the delimiters of a group that is as it was read, and gives its closer.
fn each_start_in(group: Token, syntax: &Syntax, visit: &mut impl FnMut(Position)) -> Token {
    let mut cursor = group.children();
    while syntax[cursor].kind != Kind::End {
        let token = syntax[cursor];
        if token.start < token.end {
            visit(token.start);
        }
        if token.kind.is_group() {
            let closer = each_start_in(token, syntax, visit);
            if closer.start < closer.end {
                visit(closer.start);
            }
            if is_closing_tag(closer) {
                visit(closer.start + "</".len() as Position);
            }
        }
        cursor = cursor.next();
    }
    syntax[cursor]
}

/// How the variables that have been renamed are spelled in the source.
struct OldNames<'a> {
    output: &'a Output,
    syntax: &'a Syntax,
    /// By output token, since every mapping asks. It ends with the last that is.
    is_renamed: Vec<bool>,
}

impl<'a> OldNames<'a> {
    fn new(output: &'a Output, syntax: &'a Syntax) -> Self {
        let mut is_renamed = vec![false; output.renamed.last().map_or(0, |(at, _)| at.index() + 1)];
        for (at, _) in output.renamed.iter().filter(|(at, _)| *at != OutputIndex::NOWHERE) {
            is_renamed[at.index()] = true;
        }
        OldNames { output, syntax, is_renamed }
    }

    #[inline]
    fn of(&self, at: OutputIndex, position: Position) -> Option<&'a str> {
        if self.is_renamed.get(at.index()) != Some(&true) {
            return None;
        }
        let token = self.syntax[self.output.tokens[at]];
        (token.start == position && token.kind == Kind::Ident).then(|| self.syntax.text(token))
    }
}
