//! What the printer asks of its source map: where lists break into lines.

use std::cell::Cell;

use swc_common::errors::SourceMapper;
use swc_common::source_map::{FileLinesResult, SpanSnippetError};
use swc_common::sync::Lrc;
use swc_common::{BytePos, FileName, Loc, Span};
use swc_ecma_ast::{ListFormat, SourceMapperExt};

use crate::syntax::{OutputIndex, Syntax};
use crate::tree::{Output, token_index};

pub(super) struct Layout<'a> {
    pub output: &'a Output,
    pub syntax: &'a Syntax,
    /// The token of the node that the printer has started on. The writer is told nothing of most
    /// TypeScript nodes, but their positions all come by here.
    pub upcoming: Cell<OutputIndex>,
}

impl<'a> Layout<'a> {
    pub fn new(output: &'a Output, syntax: &'a Syntax) -> Self {
        Layout { output, syntax, upcoming: Cell::default() }
    }

    /// Arrays keep the breaks that they were written with.
    fn keeps_break(&self, position: Option<BytePos>, format: ListFormat) -> bool {
        let token = |position| {
            self.output.tokens.get(token_index(position)).map(|cursor| self.syntax[cursor])
        };
        format.contains(ListFormat::PreserveLines | ListFormat::CommaDelimited)
            && position
                .filter(|position| !position.is_dummy())
                .and_then(token)
                .is_some_and(|token| token.starts_line())
    }
}

impl SourceMapperExt for Layout<'_> {
    fn get_code_map(&self) -> &dyn SourceMapper {
        self
    }

    #[inline]
    fn should_write_leading_line_terminator(
        &self,
        _: Span,
        first: Option<Span>,
        format: ListFormat,
    ) -> bool {
        format.contains(ListFormat::MultiLine)
            || self.keeps_break(first.map(|first| first.lo), format)
    }

    #[inline]
    fn should_write_separating_line_terminator(
        &self,
        _: Option<Span>,
        next: Option<Span>,
        format: ListFormat,
    ) -> bool {
        format.contains(ListFormat::MultiLine) || self.keeps_break(next.map(|next| next.lo), format)
    }

    #[inline]
    fn should_write_closing_line_terminator(
        &self,
        list: Span,
        _: Option<Span>,
        format: ListFormat,
    ) -> bool {
        if format.contains(ListFormat::MultiLine) {
            return !format.contains(ListFormat::NoTrailingNewLine);
        }
        self.keeps_break(Some(list.hi), format) && {
            self.upcoming.set(token_index(list.hi));
            true
        }
    }
}

impl SourceMapper for Layout<'_> {
    #[inline]
    fn map_raw_pos(&self, position: BytePos) -> BytePos {
        self.upcoming.set(token_index(position));
        position
    }

    /// Asked only to look for a trailing comma.
    #[inline]
    fn span_to_snippet(&self, _: Span) -> std::result::Result<String, Box<SpanSnippetError>> {
        Ok(String::new())
    }

    fn lookup_char_pos(&self, _: BytePos) -> Loc {
        unreachable!("the printer does not look up lines")
    }

    fn span_to_lines(&self, _: Span) -> FileLinesResult {
        unreachable!("the printer does not look up lines")
    }

    fn span_to_string(&self, _: Span) -> String {
        String::new()
    }

    fn span_to_filename(&self, _: Span) -> Lrc<FileName> {
        Lrc::new(FileName::Anon)
    }

    fn merge_spans(&self, _: Span, _: Span) -> Option<Span> {
        None
    }

    fn call_span_if_macro(&self, span: Span) -> Span {
        span
    }

    fn doctest_offset_line(&self, line: usize) -> usize {
        line
    }
}
