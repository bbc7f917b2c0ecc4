//! The text so far, with its line breaks, its indentation and its mappings.

use swc_common::BytePos;
use swc_common::sync::Lrc;

use super::comments::Comments;
use super::layout::Layout;
use super::{CopiedBody, Mapping, Printed, Style};
use crate::syntax::{Comment, File, Flags, Kind, OutputIndex, Symbol, Syntax, Token};
use crate::tree::{Output, phase, token_index};

/// Indentation grows no further, or deep nesting would make the output quadratic.
const DEEPEST_INDENT: usize = 60;
const LONGEST_MARGIN: usize = 240;

pub(super) struct Page<'a> {
    pub output: &'a Output,
    pub syntax: &'a Syntax,
    pub layout: Lrc<Layout<'a>>,
    pub style: Style<'a>,
    pub text: String,
    pub line_break: &'static str,
    pub indentation: Indentation,
    /// A line has ended, but its break is not written yet, so that a comment can still join it.
    pub line_ended: bool,
    /// Up to this token, a line that ends goes on after a space, since a directive speaks of it.
    pub joined_until: OutputIndex,
    /// Where the last `)` or keyword ended. The printer leaves out some spaces after those.
    pub wants_space: usize,
    /// The last token that the printer named.
    pub current: OutputIndex,
    pub comments: Comments<'a>,
    mappings: Vec<Mapping>,
    bodies: Vec<CopiedBody>,
}

#[derive(Clone, Default)]
pub(super) struct Indentation {
    /// Where in the text the white space is that every line starts with.
    margin: std::ops::Range<usize>,
    pub depth: usize,
}

impl<'a> Page<'a> {
    pub fn new(output: &'a Output, syntax: &'a Syntax, style: Style<'a>) -> Self {
        let tokens = output.tokens.end().index();
        let mut text = String::with_capacity(8 * tokens);
        text.extend(style.hashbang);
        Page {
            output,
            syntax,
            layout: Lrc::new(Layout::new(output, syntax)),
            style,
            line_break: "\n",
            indentation: Indentation::default(),
            line_ended: true,
            joined_until: OutputIndex::NOWHERE,
            wants_space: usize::MAX,
            current: OutputIndex::NOWHERE,
            comments: Comments::new(&output.comments, style.strays, text.len()),
            mappings: Vec::with_capacity(if style.maps { tokens } else { 0 }),
            bodies: Vec::new(),
            text,
        }
    }

    /// Adds the comments that are left, and the last line's break.
    pub fn finish_lines(&mut self) {
        self.line_ended = true;
        self.print_comments(OutputIndex(u32::MAX - 1));
        if !self.text.is_empty() {
            self.text.push_str(self.line_break);
        }
    }

    pub fn into_printed(self) -> Printed {
        Printed { code: File::new(None, self.text), mappings: self.mappings, bodies: self.bodies }
    }

    #[inline]
    pub fn token(&self, at: OutputIndex) -> Token {
        self.syntax[self.output.tokens[at]]
    }

    #[inline]
    pub fn write(&mut self, text: &str) {
        if self.line_ended {
            self.start_line();
        }
        // Most texts are one character, which is not worth a call to copy it.
        match *text.as_bytes() {
            [only @ ..0x80] => self.text.push(only.into()),
            _ => self.text.push_str(text),
        }
    }

    #[inline]
    pub fn space(&mut self) {
        if !self.line_ended && !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }

    #[inline]
    pub fn space_if_wanted(&mut self) {
        if self.wants_space == self.text.len() && !self.line_ended {
            self.text.push(' ');
        }
    }

    #[inline]
    pub fn end_line(&mut self) {
        self.line_ended = true;
    }

    #[inline(never)]
    fn start_line(&mut self) {
        let upcoming = self.layout.upcoming.get();
        if self.comments.are_due(upcoming) {
            self.print_comments(upcoming);
        }
        self.break_line();
    }

    /// Writes the break of a line that has ended.
    pub fn break_line(&mut self) {
        const SPACES: &str = "                                                                ";
        if !std::mem::take(&mut self.line_ended) || self.text.is_empty() {
            return;
        }
        if self.joined_until != OutputIndex::NOWHERE && self.join_line() {
            return self.space();
        }
        self.text.push_str(self.line_break);
        self.text.extend_from_within(self.indentation.margin.clone());
        let mut width = self.style.indent * self.indentation.depth.min(DEEPEST_INDENT);
        while width > 0 {
            self.text.push_str(&SPACES[..width.min(SPACES.len())]);
            width = width.saturating_sub(SPACES.len());
        }
    }

    /// Says whether the line goes on. The printer lets a line break stand for some semicolons.
    #[cold]
    fn join_line(&mut self) -> bool {
        let next = self.current.max(self.layout.upcoming.get());
        if next > self.joined_until || next >= self.output.tokens.end() || self.ends_with_comment()
        {
            return false;
        }
        let is_open = self.text.ends_with([';', ',', '{', '[', '(']);
        if !is_open
            && next > OutputIndex::FIRST
            && self.token(next.previous()).kind == Kind::Semicolon
        {
            self.text.push(';');
        }
        let closes = || self.token(next).kind == Kind::End;
        self.text.ends_with([';', ',', '{', '[', '(', '}']) || closes()
    }

    /// Has the next lines start as the current one does, and gives how they did.
    pub fn indent_from_here(&mut self) -> Indentation {
        // A longer line is not one that people read.
        const REACH: usize = 4096;
        let bytes = self.text.as_bytes();
        let from = bytes.len().saturating_sub(REACH);
        let start = memchr::memrchr(b'\n', &bytes[from..]).map_or(0, |at| from + at + 1);
        let blank = bytes[start..]
            .iter()
            .take(LONGEST_MARGIN)
            .take_while(|byte| matches!(byte, b' ' | b'\t'));
        let margin = start..start + blank.count();
        std::mem::replace(&mut self.indentation, Indentation { margin, depth: 0 })
    }

    /// The printer has got to a position.
    #[inline]
    pub fn reach(&mut self, position: BytePos) {
        let (token, phase) = (token_index(position), position.0 & 3);
        let is_new = token != self.current || phase == phase::TEXT && self.text.ends_with("</");
        if phase == phase::END || !is_new || token == OutputIndex::NOWHERE {
            return;
        }
        self.current = token;
        if token >= self.output.tokens.end() {
            return;
        }
        if phase == phase::START && self.wants_space == self.text.len() && !self.goes_on(token) {
            self.space_if_wanted();
        }
        if token >= self.comments.next && phase != phase::TEXT {
            self.print_comments_before(token, phase == phase::CLOSER);
        }
        if self.line_ended {
            self.start_line();
        }
        if self.style.maps {
            // The name in a closing tag is part of that one token.
            let is_tag_name = phase == phase::TEXT && self.text.ends_with("</");
            self.map_token(token, self.text.len(), if is_tag_name { 2 } else { 0 });
        }
    }

    /// Whether a token goes on with the operand that the last `)` ended, as in `f()[0]`.
    #[inline(never)]
    fn goes_on(&self, at: OutputIndex) -> bool {
        if !matches!(self.token(at).kind, Kind::Bracket | Kind::Template)
            || !self.text.ends_with(')')
        {
            return false;
        }
        let mut depth = 0;
        let mut behind = (1..at.0)
            .rev()
            .map(|at| self.token(OutputIndex(at)))
            .skip_while(|token| token.is_unit());
        behind.find(|token| {
            depth += i32::from(token.kind == Kind::End) - i32::from(token.kind.is_group());
            depth <= 0
        });
        let head = behind.find(|token| !token.is(Symbol::AWAIT));
        !head.is_some_and(|token| matches!(token.kind, Kind::For | Kind::While | Kind::With))
    }

    #[inline]
    pub fn maps(&self) -> bool {
        self.style.maps
    }

    /// Says that what stands at `offset` is `within` bytes into a token.
    #[inline]
    pub fn map_token(&mut self, token: OutputIndex, offset: usize, within: u32) {
        let written = self.token(token).start;
        let position = self.style.places.get(token.index()).copied().unwrap_or(written);
        let position = if position == written { position + within } else { position };
        self.map(Mapping { offset: offset as u32, position, token });
    }

    #[inline]
    pub fn map_copied_token(&mut self, at: OutputIndex, offset: usize) {
        self.map_token(at, offset, 0);
        let token = self.token(at);
        if is_closing_tag(token) {
            self.map_token(at, offset + 2, 2);
        } else if token.flags.contains(Flags::UNOPENED) {
            let opener = self.mappings.len() - 1;
            self.bodies.push(CopiedBody { group: token, offset: offset as u32, opener });
        }
    }

    /// One in a template whose tokens map elsewhere has no mapping.
    pub fn map_comment(&mut self, comment: Comment) {
        if self.style.places.is_empty() || self.syntax.sources.is_in_first(comment.start) {
            let offset = self.text.len() as u32;
            self.map(Mapping { offset, position: comment.start, token: OutputIndex::NOWHERE });
        }
    }

    #[inline]
    fn map(&mut self, mapping: Mapping) {
        if self.style.maps {
            while self.mappings.pop_if(|last| last.offset >= mapping.offset).is_some() {}
            self.mappings.push(mapping);
        }
    }
}

/// One that has a name, which is mapped too.
#[inline]
pub(super) fn is_closing_tag(token: Token) -> bool {
    token.kind == Kind::End && token.end - token.start > "</>".len() as u32
}
