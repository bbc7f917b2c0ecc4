//! Where the printer's text goes. Comments and mappings are added here.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use swc_common::errors::SourceMapper;
use swc_common::source_map::{FileLinesResult, SpanSnippetError};
use swc_common::sync::Lrc;
use swc_common::{BytePos, FileName, Loc, Span};
use swc_ecma_ast::SourceMapperExt;
use swc_ecma_codegen::Result;
use swc_ecma_codegen::text_writer::WriteJs;

use super::{Printed, Style, phase, token_index};
use crate::enforest::Output;
use crate::syntax::{Comment, CommentId, File, Position, Syntax};

/// Indentation grows no further, or deep nesting would make the output quadratic.
const DEEPEST_INDENT: usize = 60;

/// The position of the node that the printer has started on.
#[derive(Default)]
pub(super) struct Upcoming(AtomicU32);

/// The printer tells the writer nothing of most TypeScript nodes, but it shows their positions to its source map.
pub(super) struct Spy(pub Arc<Upcoming>);

impl SourceMapper for Spy {
    #[inline]
    fn map_raw_pos(&self, position: BytePos) -> BytePos {
        self.0.0.store(position.0, Ordering::Relaxed);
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

impl SourceMapperExt for Spy {
    fn get_code_map(&self) -> &dyn SourceMapper {
        self
    }
}

pub(super) struct Writer<'a> {
    output: &'a Output,
    syntax: &'a Syntax,
    style: Style<'a>,
    upcoming: &'a Upcoming,
    out: String,
    depth: usize,
    /// A line has ended, but its break is not written yet, so that a comment can still join it.
    line_ended: bool,
    mappings: Vec<(u32, Position)>,
    /// The last token that the printer named.
    current: u32,
    /// Those not yet reached, and the token of the first.
    comments: &'a [(u32, CommentId)],
    next_commented: u32,
    /// Comments that need a line break, and came where one would change the meaning.
    postponed: Vec<Comment>,
}

impl<'a> Writer<'a> {
    pub fn new(output: &'a Output, syntax: &'a Syntax, style: Style<'a>, upcoming: &'a Upcoming) -> Self {
        let mut out = String::with_capacity(8 * output.tokens.len());
        out.extend(style.hashbang);
        Writer {
            output,
            syntax,
            style,
            upcoming,
            line_ended: true,
            out,
            depth: 0,
            mappings: Vec::with_capacity(if style.maps { output.tokens.len() * 2 / 3 } else { 0 }),
            current: 0,
            comments: &output.comments,
            next_commented: output.comments.first().map_or(u32::MAX, |(token, _)| *token),
            postponed: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Printed {
        self.line_ended = true;
        self.print_comments(u32::MAX - 1);
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        Printed { code: File::new(None, self.out), mappings: self.mappings }
    }

    #[inline]
    fn write(&mut self, text: &str) -> Result {
        if self.line_ended {
            self.start_line();
        }
        self.out.push_str(text);
        Ok(())
    }

    fn start_line(&mut self) {
        let upcoming = token_index(BytePos(self.upcoming.0.load(Ordering::Relaxed)));
        if upcoming >= self.next_commented || !self.postponed.is_empty() {
            self.print_comments(upcoming);
        }
        self.break_line();
    }

    fn break_line(&mut self) {
        const SPACES: &str = "                                                                ";
        if std::mem::take(&mut self.line_ended) && !self.out.is_empty() {
            self.out.push('\n');
            let mut width = self.style.indent * self.depth.min(DEEPEST_INDENT);
            while width > 0 {
                self.out.push_str(&SPACES[..width.min(SPACES.len())]);
                width = width.saturating_sub(SPACES.len());
            }
        }
    }

    /// Prints the comments that stand before the tokens up to `last`.
    #[cold]
    fn print_comments(&mut self, last: u32) {
        let mut due = std::mem::take(&mut self.postponed);
        while let [(token, chain), rest @ ..] = self.comments
            && *token <= last
        {
            due.extend(self.syntax.comment_chain(*chain));
            self.comments = rest;
        }
        self.next_commented = self.comments.first().map_or(u32::MAX, |(token, _)| *token);
        due.into_iter().for_each(|comment| self.print_comment(comment));
    }

    fn print_comment(&mut self, comment: Comment) {
        let text = self.syntax.sources.slice(comment.start, comment.end);
        let is_block = text.starts_with("/*");
        let is_inline = is_block && memchr::memchr3(b'\n', b'\r', 0xE2, text.as_bytes()).is_none();
        let (file, end) = self.syntax.sources.locate(comment.end);
        let ends_line = !is_inline || file.text[end as usize..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        if self.line_ended {
            // It stays behind the code that it followed, unless that line has a comment already.
            let trails = !comment.starts_line
                && ends_line
                && self.out.ends_with([';', ',', '{', '[', '}'])
                && !self.last_line_has_comment();
            if trails {
                self.out.push(' ')
            } else {
                self.break_line()
            }
            self.line_ended = ends_line;
        } else {
            let written = self.out.trim_end_matches(' ');
            let may_break = written.ends_with(['(', '[', '{', ',', '=', ':', '?', '&', '|', ';'])
                || written.ends_with("=>")
                || written.ends_with(" +")
                || written.ends_with(" else");
            if !is_inline && !may_break || self.out.ends_with(['<', '/']) {
                return self.postponed.push(comment);
            }
            self.line_ended = !is_inline;
        }
        // The comments of HTML are only understood in scripts.
        if !text.starts_with('/') {
            self.out.push_str("//");
        }
        if text.contains('\r') {
            self.out.push_str(&text.replace("\r\n", "\n").replace('\r', "\n"))
        } else {
            self.out.push_str(text)
        }
        if !self.line_ended {
            self.out.push(' ');
        }
    }

    fn last_line_has_comment(&self) -> bool {
        self.out[self.out.rfind('\n').map_or(0, |at| at + 1)..].contains("//")
    }

    #[inline]
    fn reach(&mut self, position: BytePos) {
        let (token, phase) = (token_index(position), position.0 & 3);
        if phase == phase::END || token == self.current || token == 0 {
            return;
        }
        self.current = token;
        let Some(&cursor) = self.output.tokens.get(token as usize) else { return };
        if token >= self.next_commented && phase != phase::TEXT {
            self.print_comments_before(token, phase == phase::CLOSER);
        }
        if self.line_ended {
            self.start_line();
        }
        if self.style.maps {
            let (offset, position) = (self.out.len() as u32, self.syntax[cursor].start);
            self.mappings.pop_if(|(last, _)| *last == offset);
            self.mappings.push((offset, position));
        }
    }

    #[cold]
    fn print_comments_before(&mut self, token: u32, is_closer: bool) {
        let closer = self.syntax[self.output.tokens[token as usize]];
        if is_closer && !matches!(self.syntax.sources.slice(closer.start, closer.end), "}" | ")") {
            return;
        }
        self.depth += usize::from(is_closer);
        self.print_comments(token);
        self.depth -= usize::from(is_closer);
    }

    #[inline]
    fn write_at(&mut self, span: Span, text: &str) -> Result {
        self.reach(span.lo);
        self.write(text)
    }
}

impl WriteJs for &mut Writer<'_> {
    #[inline]
    fn increase_indent(&mut self) -> Result {
        self.depth += 1;
        Ok(())
    }

    #[inline]
    fn decrease_indent(&mut self) -> Result {
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }

    #[inline]
    fn write_semi(&mut self, _: Option<Span>) -> Result {
        self.write(";")
    }

    #[inline]
    fn write_space(&mut self) -> Result {
        if self.line_ended { Ok(()) } else { self.write(" ") }
    }

    #[inline]
    fn write_keyword(&mut self, span: Option<Span>, keyword: &'static str) -> Result {
        if let Some(span) = span {
            self.reach(span.lo);
        }
        let respelled = self.output.respelled.iter().find(|(token, _)| *token == self.current && keyword == "const");
        self.write(respelled.map_or(keyword, |(_, keyword)| keyword))
    }

    #[inline]
    fn write_operator(&mut self, _: Option<Span>, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_param(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_property(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_line(&mut self) -> Result {
        self.line_ended = true;
        Ok(())
    }

    #[inline]
    fn write_lit(&mut self, span: Span, text: &str) -> Result {
        self.write_at(span, text)
    }

    fn write_comment(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_str_lit(&mut self, span: Span, text: &str) -> Result {
        self.write_at(span, text)
    }

    #[inline]
    fn write_str(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_symbol(&mut self, span: Span, text: &str) -> Result {
        self.write_at(span, text)
    }

    #[inline]
    fn write_punct(&mut self, _: Option<Span>, text: &'static str, _: bool) -> Result {
        self.write(text)
    }

    #[inline]
    fn care_about_srcmap(&self) -> bool {
        true
    }

    #[inline]
    fn add_srcmap(&mut self, position: BytePos) -> Result {
        self.reach(position);
        Ok(())
    }

    #[inline]
    fn commit_pending_semi(&mut self) -> Result {
        Ok(())
    }

    #[inline]
    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }
}
