//! Where the printer's text goes. Comments and mappings are added here.

use swc_common::{BytePos, Span};
use swc_ecma_codegen::Result;
use swc_ecma_codegen::text_writer::WriteJs;

use super::layout::Layout;
use super::mend::respelled;
use super::{Printed, Style};
use crate::syntax::{Comment, CommentId, File, Kind, OutputIndex, Position, Syntax};
use crate::tree::{Output, phase, token_index};

/// Indentation grows no further, or deep nesting would make the output quadratic.
const DEEPEST_INDENT: usize = 60;

const NEVER: OutputIndex = OutputIndex(u32::MAX);

pub(super) struct CodeWriter<'a> {
    output: &'a Output,
    syntax: &'a Syntax,
    style: Style<'a>,
    layout: &'a Layout<'a>,
    out: String,
    /// For each open list, where it starts and whether it has broken into lines. Only those that
    /// have are indented.
    lists: Vec<(usize, bool)>,
    depth: usize,
    /// Where the last `)` or keyword ended. The printer leaves out some spaces after those.
    wants_space: usize,
    /// A line has ended, but its break is not written yet, so that a comment can still join it.
    line_ended: bool,
    mappings: Vec<(u32, Position)>,
    /// The last token that the printer named.
    current: OutputIndex,
    /// Those not yet reached, and the token of the first.
    comments: &'a [(OutputIndex, CommentId)],
    next_commented: OutputIndex,
    /// Comments that need a line break, and came where one would change the meaning.
    postponed: Vec<Comment>,
    /// Where the last comment, or the hashbang, ended.
    comment_end: usize,
}

impl<'a> CodeWriter<'a> {
    pub fn new(layout: &'a Layout<'a>, style: Style<'a>) -> Self {
        let Layout { output, syntax, .. } = *layout;
        let mut out = String::with_capacity(8 * output.tokens.end().index());
        out.extend(style.hashbang);
        CodeWriter {
            output,
            syntax,
            style,
            layout,
            lists: Vec::new(),
            wants_space: usize::MAX,
            line_ended: true,
            comment_end: out.len(),
            out,
            depth: 0,
            mappings: Vec::with_capacity(if style.maps {
                output.tokens.end().index() * 2 / 3
            } else {
                0
            }),
            current: OutputIndex::NOWHERE,
            comments: &output.comments,
            next_commented: output.comments.first().map_or(NEVER, |(token, _)| *token),
            postponed: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Printed {
        self.line_ended = true;
        self.print_comments(NEVER.previous());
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
        // Most texts are one character, which is not worth a call to copy it.
        match *text.as_bytes() {
            [only @ ..0x80] => self.out.push(only.into()),
            _ => self.out.push_str(text),
        }
        Ok(())
    }

    #[inline]
    fn space_if_wanted(&mut self) {
        if self.wants_space == self.out.len() && !self.line_ended {
            self.out.push(' ');
        }
    }

    #[inline(never)]
    fn start_line(&mut self) {
        let upcoming = self.layout.upcoming.get();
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
    fn print_comments(&mut self, last: OutputIndex) {
        let mut due = std::mem::take(&mut self.postponed);
        while let [(token, chain), rest @ ..] = self.comments
            && *token <= last
        {
            due.extend(self.syntax.comment_chain(*chain));
            self.comments = rest;
        }
        self.next_commented = self.comments.first().map_or(NEVER, |(token, _)| *token);
        // A line break is harmless at the start of a line, and before the dot of a chain.
        let dot = if self.line_ended {
            ""
        } else {
            ["?.", "."]
                .into_iter()
                .find(|dot| self.out.ends_with(dot) && !self.out.ends_with(".."))
                .unwrap_or("")
        };
        self.out.truncate(self.out.len() - dot.len());
        self.line_ended |= !dot.is_empty() && due.first().is_some_and(|first| first.starts_line);
        let may_break = self.line_ended || !dot.is_empty() || self.may_break();
        due.into_iter().for_each(|comment| self.print_comment(comment, may_break));
        if !dot.is_empty() {
            self.break_line();
            self.out.push_str(dot);
        }
    }

    fn may_break(&self) -> bool {
        let written = self.out.trim_end_matches(' ');
        written.ends_with(['(', '[', '{', ',', '=', ':', '?', '&', '|', ';'])
            || ["=>", " +", " else"].iter().any(|end| written.ends_with(end))
    }

    fn print_comment(&mut self, comment: Comment, may_break: bool) {
        let text = self.syntax.sources.slice(comment.start, comment.end);
        let is_block = text.starts_with("/*");
        let is_inline = is_block && memchr::memchr3(b'\n', b'\r', 0xE2, text.as_bytes()).is_none();
        let (file, end) = self.syntax.sources.locate(comment.end);
        let ends_line = !is_inline
            || file.text[end as usize..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        if self.line_ended {
            // It stays behind the code that it followed, unless that line has a comment already.
            let trails = !comment.starts_line && ends_line && self.comment_end != self.out.len();
            if trails {
                self.out.push(' ')
            } else {
                self.break_line()
            }
            self.line_ended = ends_line;
        } else {
            if !is_inline && !may_break || self.out.ends_with(['<', '/']) {
                return self.postponed.push(comment);
            }
            if !self.out.ends_with([' ', '(', '[']) {
                self.out.push(' ');
            }
            self.line_ended = !is_inline;
        }
        self.map(comment.start);
        // The comments of HTML are only understood in scripts.
        if !text.starts_with('/') {
            self.out.push_str("//");
        }
        if text.contains('\r') {
            self.out.push_str(&text.replace("\r\n", "\n").replace('\r', "\n"))
        } else {
            self.out.push_str(text)
        }
        self.comment_end = self.out.len();
        if !self.line_ended {
            self.out.push(' ');
        }
    }

    #[inline]
    fn reach(&mut self, position: BytePos) {
        let (token, phase) = (token_index(position), position.0 & 3);
        if phase == phase::END || token == self.current || token == OutputIndex::NOWHERE {
            return;
        }
        self.current = token;
        if phase == phase::START {
            self.space_if_wanted();
        }
        let Some(cursor) = self.output.tokens.get(token) else { return };
        if token >= self.next_commented && phase != phase::TEXT {
            self.print_comments_before(token, phase == phase::CLOSER);
        }
        if self.line_ended {
            self.start_line();
        }
        if self.style.maps {
            self.map(self.syntax[cursor].start);
        }
    }

    #[inline]
    fn map(&mut self, position: Position) {
        if self.style.maps {
            let offset = self.out.len() as u32;
            self.mappings.pop_if(|(last, _)| *last == offset);
            self.mappings.push((offset, position));
        }
    }

    /// A debugger stops there on the way out of a `return`. The printer does not name the token, so
    /// it is looked for.
    #[inline]
    fn map_semicolon(&mut self) {
        let mut following =
            self.output.tokens.since(self.current.next()).iter().map(|&cursor| self.syntax[cursor]);
        if let Some(token) = following.find(|token| token.kind != Kind::End)
            && token.kind == Kind::Semicolon
        {
            self.map(token.start);
        }
    }

    #[cold]
    fn print_comments_before(&mut self, token: OutputIndex, is_closer: bool) {
        let closer = self.syntax[self.output.tokens[token]];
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

impl WriteJs for &mut CodeWriter<'_> {
    #[inline]
    fn increase_indent(&mut self) -> Result {
        self.lists.push((self.out.len(), self.line_ended));
        self.depth += usize::from(self.line_ended);
        Ok(())
    }

    #[inline]
    fn decrease_indent(&mut self) -> Result {
        self.depth -= usize::from(self.lists.pop().is_some_and(|(_, broken)| broken));
        Ok(())
    }

    #[inline]
    fn write_semi(&mut self, _: Option<Span>) -> Result {
        if self.style.maps && !self.line_ended {
            self.map_semicolon();
        }
        self.write(";")
    }

    #[inline]
    fn write_space(&mut self) -> Result {
        if self.line_ended || self.out.ends_with(' ') { Ok(()) } else { self.write(" ") }
    }

    #[inline]
    fn write_keyword(&mut self, span: Option<Span>, keyword: &'static str) -> Result {
        if let Some(span) = span {
            self.reach(span.lo);
        }
        self.space_if_wanted();
        self.write(respelled(keyword, self.layout.upcoming.get(), self.output, self.syntax))?;
        if matches!(keyword, "for" | "while" | "switch" | "static" | "with") {
            self.wants_space = self.out.len();
        }
        Ok(())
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
        if let Some((start, broken @ false)) = self.lists.last_mut()
            && (*start == self.out.len() || self.out.ends_with(','))
        {
            *broken = true;
            self.depth += 1;
        }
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
        match text.as_bytes() {
            b"=>" if !self.out.ends_with(' ') => return self.write(" => "),
            b"=>" => return self.write("=> "),
            b"{" => self.space_if_wanted(),
            b"(" if !self.out.ends_with(')') => self.space_if_wanted(),
            _ => {}
        }
        self.write(text)?;
        if text == ")" {
            self.wants_space = self.out.len();
        }
        Ok(())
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
