//! The code, cut into ranges by where each came from.

use serde::Serialize;

use super::{Excerpt, Offsets};
use crate::emit::{Copied, Mapping, Printed};
use crate::expand::PLACEHOLDER;
use crate::hygiene::rename::new_name;
use crate::syntax::comment::is_line_directive;
use crate::syntax::{Context, FIRST_POSITION, Kind, OutputIndex, Site, Syntax, punctuator};
use crate::tree::{Cuts, Output, Stretch};

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
enum RangeKind {
    Verbatim,
    Alias,
    Template,
    Placeholder,
    Added,
}

#[derive(Serialize)]
pub(super) struct CodeRange {
    kind: RangeKind,
    code: Offsets,
    source: Offsets,
    #[serde(skip_serializing_if = "Option::is_none")]
    template: Option<Excerpt>,
}

impl CodeRange {
    pub fn copies(&self, offset: u32) -> bool {
        self.kind == RangeKind::Verbatim && (self.source.start..self.source.end).contains(&offset)
    }
}

/// A range, which goes on until the next starts.
#[derive(Clone, Copy)]
struct RangeStart {
    offset: u32,
    kind: RangeKind,
    source: Stretch,
    template: Option<Site>,
}

impl RangeStart {
    fn says_the_same(&self, other: &RangeStart) -> bool {
        let place = |range: &RangeStart| range.template.map(|site| (site.start, site.end));
        (self.kind, other.kind) == (RangeKind::Template, RangeKind::Template)
            && self.source == other.source
            && place(self) == place(other)
    }
}

struct Cutter<'a> {
    code: &'a str,
    output: &'a Output,
    syntax: &'a Syntax,
    cuts: &'a Cuts<'a>,
    starts: Vec<RangeStart>,
}

pub(super) fn ranges(
    printed: &Printed,
    copied: &[Copied],
    output: &Output,
    syntax: &Syntax,
    cuts: &Cuts,
) -> Vec<CodeRange> {
    let mut cutter = Cutter { code: &printed.code.text, output, syntax, cuts, starts: Vec::new() };
    cutter.push_filler(0, Stretch { start: FIRST_POSITION, end: FIRST_POSITION });
    let mut mappings = printed.mappings.iter().peekable();
    for &Copied { offset, source } in copied {
        while let Some(mapping) = mappings.next_if(|mapping| mapping.offset < offset) {
            cutter.push_mapping(mapping);
        }
        let length = source.end - source.start;
        cutter.push_users(offset, length, RangeKind::Verbatim, source);
        while mappings.next_if(|mapping| mapping.offset < offset + length).is_some() {}
    }
    mappings.for_each(|mapping| cutter.push_mapping(mapping));

    let ends = cutter
        .starts
        .iter()
        .skip(1)
        .map(|next| next.offset)
        .chain([printed.code.text.len() as u32]);
    let range = |(start, end): (&RangeStart, u32)| CodeRange {
        kind: start.kind,
        code: Offsets {
            start: printed.code.utf16_offset(start.offset),
            end: printed.code.utf16_offset(end),
        },
        source: Offsets::of(start.source.start, start.source.end, &syntax.sources),
        template: start.template.map(|site| Excerpt::of(site, &syntax.sources)),
    };
    cutter.starts.iter().zip(ends).filter(|(start, end)| start.offset < *end).map(range).collect()
}

fn is_placeholder(text: &str) -> bool {
    punctuator(text.as_bytes())
        .is_some_and(|(kind, length)| kind.can_be_placeholder() && length == text.len())
}

impl Cutter<'_> {
    fn push(&mut self, start: RangeStart) {
        while self.starts.pop_if(|last| last.offset >= start.offset).is_some() {}
        match self.starts.last_mut() {
            Some(last)
                if (last.kind, start.kind) == (RangeKind::Verbatim, RangeKind::Verbatim)
                    && last.source.end == start.source.start =>
            {
                last.source.end = start.source.end;
            }
            // Most do where a macro's code builds its own tokens.
            Some(last) if last.says_the_same(&start) => {}
            _ => self.starts.push(start),
        }
    }

    fn push_users(&mut self, offset: u32, length: u32, kind: RangeKind, source: Stretch) {
        self.push(RangeStart { offset, kind, source, template: None });
        self.push_filler(offset + length, source);
    }

    /// What follows the user's text with no token of its own is the printer's, for the use around
    /// that text.
    fn push_filler(&mut self, offset: u32, after: Stretch) {
        let last = Site { start: after.end - 1, end: after.end, context: Context::ROOT };
        let (kind, source) = match self.cuts.use_around(last) {
            Some(cut) => (RangeKind::Template, self.cuts[cut].stretch),
            None => (RangeKind::Added, Stretch { start: after.end, ..after }),
        };
        self.push(RangeStart { offset, kind, source, template: None });
    }

    fn push_mapping(&mut self, mapping: &Mapping) {
        match mapping.token {
            OutputIndex::NOWHERE => self.push_directive(mapping),
            _ => self.push_token(mapping),
        }
    }

    /// Tools must tell the user's directives from a template's, wherever they have moved.
    fn push_directive(&mut self, &Mapping { offset, position, .. }: &Mapping) {
        let syntax = self.syntax;
        let comment = syntax.comments.get(syntax.comments_before(position).0 as usize);
        let Some(&comment) = comment.filter(|it| it.start == position) else { return };
        let (text, source) =
            (syntax.comment_text(comment), Stretch { start: position, end: comment.end });
        let is_in_definition =
            self.cuts.around(position).is_some_and(|cut| self.cuts[cut].name.is_none());
        if syntax.sources.is_in_first(position)
            && !is_in_definition
            && is_line_directive(text)
            && self.code[offset as usize..].starts_with(text)
        {
            self.push_users(offset, text.len() as u32, RangeKind::Verbatim, source);
        }
    }

    fn push_token(&mut self, &Mapping { offset, token: at, .. }: &Mapping) {
        let token = self.syntax[self.output.tokens[at]];
        let code = &self.code[offset as usize..];
        let is_users = token.context == Context::ROOT
            && !token.is_unit()
            && self.cuts.anchor(token.site()).is_some();
        let spelling = self.syntax.text(token);
        let own = Stretch {
            start: token.start,
            end: if token.kind.is_group() {
                token.start + spelling.len() as u32
            } else {
                token.end
            },
        };
        let written = self.syntax.sources.slice(own.start, own.end);
        let new_name = new_name(&self.output.renamed, at).map(|name| &self.syntax.symbols[name]);

        if is_users && (written == spelling || token.kind == Kind::End) && !written.is_empty() {
            match new_name.filter(|name| code.starts_with(name)) {
                Some(name) => {
                    return self.push_users(offset, name.len() as u32, RangeKind::Alias, own);
                }
                None if code.starts_with(written) => {
                    return self.push_users(offset, written.len() as u32, RangeKind::Verbatim, own);
                }
                None => {}
            }
        }
        if is_users && token.kind == Kind::Ident && is_placeholder(written) {
            let name = new_name.unwrap_or(spelling);
            return self.push_users(offset, name.len() as u32, RangeKind::Alias, own);
        }
        let Some(cut) = self.cuts.use_around(token.site()) else { return };
        let source = self.cuts[cut].stretch;
        let template = (token.context != Context::ROOT && !token.is_unit()).then_some(token.site());
        if spelling == PLACEHOLDER {
            self.push(RangeStart { offset, kind: RangeKind::Placeholder, source, template: None });
        } else {
            self.push(RangeStart { offset, kind: RangeKind::Template, source, template });
        }
    }
}
