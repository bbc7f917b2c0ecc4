//! Printing comments where they mean what they meant, and change no code's meaning.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::Stray;
use super::page::Page;
use crate::syntax::comment::is_line_directive;
use crate::syntax::{Comment, CommentId, Context, Kind, OutputIndex, Position, Token};

/// How far ahead of the printer a closer is looked for.
const CLOSER_REACH: u32 = 64;

/// A line break after one of these would end a statement, or make a name of a keyword.
const BINDING_WORDS: [&str; 27] = [
    "return",
    "throw",
    "yield",
    "break",
    "continue",
    "async",
    "using",
    "await",
    "type",
    "interface",
    "namespace",
    "module",
    "declare",
    "abstract",
    "accessor",
    "readonly",
    "public",
    "private",
    "protected",
    "override",
    "static",
    "get",
    "set",
    "const",
    "in",
    "out",
    "asserts",
];

pub(super) struct Comments<'a> {
    /// Those not yet reached.
    ahead: &'a [(OutputIndex, CommentId)],
    strays: &'a [Stray],
    /// The token of the first of them.
    pub next: OutputIndex,
    /// Those that need a line break, and came where one would change the meaning.
    postponed: Vec<(OutputIndex, Comment)>,
    /// Whether such a comment is made to fit on its line instead.
    pub fit_in_line: bool,
    /// By their start, those that have been copied with the text around them, or have strayed.
    pub copied: FxHashSet<Position>,
    /// Likewise those that have been printed, if nodes have moved.
    pub printed: FxHashSet<Position>,
    /// Where the last comment, or the hashbang, ended.
    end: usize,
    /// The last closer that the printer has written.
    closed: OutputIndex,
}

impl<'a> Comments<'a> {
    pub fn new(all: &'a [(OutputIndex, CommentId)], strays: &'a [Stray], end: usize) -> Self {
        let mut comments = Comments {
            ahead: all,
            strays,
            next: OutputIndex::NOWHERE,
            postponed: Vec::new(),
            fit_in_line: false,
            copied: strays.iter().map(|stray| stray.replaces).collect(),
            printed: FxHashSet::default(),
            end,
            closed: OutputIndex::NOWHERE,
        };
        comments.pass(OutputIndex::NOWHERE);
        comments
    }

    #[inline]
    pub fn are_due(&self, token: OutputIndex) -> bool {
        token >= self.next || !self.postponed.is_empty()
    }

    /// Goes past those of the tokens up to `last`, and gives them.
    pub fn pass(&mut self, last: OutputIndex) -> (&'a [(OutputIndex, CommentId)], &'a [Stray]) {
        let (passed, strays);
        (passed, self.ahead) =
            self.ahead.split_at(self.ahead.iter().take_while(|(at, _)| *at <= last).count());
        (strays, self.strays) =
            self.strays.split_at(self.strays.iter().take_while(|stray| stray.home <= last).count());
        let firsts =
            [self.ahead.first().map(|(at, _)| *at), self.strays.first().map(|stray| stray.home)];
        self.next = firsts.into_iter().flatten().min().unwrap_or(OutputIndex(u32::MAX));
        (passed, strays)
    }
}

fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
}

impl Page<'_> {
    pub fn ends_with_comment(&self) -> bool {
        self.comments.end == self.text.len()
    }

    /// Takes the comments that stand before the tokens up to `last`.
    pub fn due_comments(&mut self, last: OutputIndex) -> Vec<(OutputIndex, Comment)> {
        let mut due = std::mem::take(&mut self.comments.postponed);
        let (chains, strays) = self.comments.pass(last);
        due.extend(strays.iter().map(|stray| (stray.home, stray.comment)));
        for &(token, chain) in chains {
            let chain = self.syntax.comment_chain(chain).into_iter();
            due.extend(
                chain
                    .filter(|comment| !self.comments.copied.contains(&comment.start))
                    .map(|comment| (token, comment)),
            );
        }
        due
    }

    /// Prints the strays that speak of what has been written, before the text that leads to `next`.
    pub fn print_trailing_strays(&mut self, next: OutputIndex) {
        while let Some((stray, rest)) = self
            .comments
            .strays
            .split_first()
            .filter(|(stray, _)| stray.trails && stray.home <= next)
        {
            self.comments.strays = rest;
            self.print_each(vec![(next, stray.comment)], false);
        }
    }

    #[cold]
    pub fn print_comments(&mut self, last: OutputIndex) {
        let due = self.due_comments(last);
        // A line break is harmless before the dot of a chain.
        let may_move = !self.line_ended && !self.comments.fit_in_line && !self.text.ends_with("..");
        let dot = ["?.", "."].into_iter().find(|dot| may_move && self.text.ends_with(dot));
        let Some(dot) = dot else { return self.print_each(due, false) };
        self.text.truncate(self.text.len() - dot.len());
        self.line_ended = due.first().is_some_and(|(_, first)| first.starts_line);
        self.print_each(due, true);
        self.break_line();
        self.text.push_str(dot);
    }

    pub fn print_each(&mut self, comments: Vec<(OutputIndex, Comment)>, may_break: bool) {
        let may_break = may_break || self.line_ended || self.ends_in_operator();
        let may_break_as_written = !self.ends_in_binding_word();
        for (token, comment) in comments {
            let breaks_as_written = may_break_as_written && self.token(token).starts_line();
            self.print_comment(token, comment, may_break || breaks_as_written);
        }
    }

    fn ends_in_operator(&self) -> bool {
        let written = self.text.trim_end_matches([' ', '\t']);
        written.is_empty()
            || written.ends_with(['(', '[', '{', ',', '=', ':', '?', '&', '|', ';', '\n'])
            || ["=>", " +", " else"].iter().any(|end| written.ends_with(end))
    }

    /// An inline comment may have come between, so one of those counts too.
    fn ends_in_binding_word(&self) -> bool {
        let written = self.text.trim_end_matches(' ');
        written.ends_with("*/") || BINDING_WORDS.iter().any(|word| written.ends_with(word))
    }

    fn print_comment(&mut self, token: OutputIndex, comment: Comment, may_break: bool) {
        let mut text = Cow::Borrowed(self.syntax.comment_text(comment));
        let mut is_inline = text.starts_with("/*") && !has_line_break(&text);
        let (file, end) = self.syntax.sources.locate(comment.end);
        let ends_line = !is_inline
            || file.text[end as usize..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        let is_directive = ends_line && is_line_directive(&text);
        if self.line_ended {
            // It stays behind the code that it followed, unless that line has a comment already.
            if !comment.starts_line && ends_line && !self.ends_with_comment() {
                self.text.push(' ');
            } else {
                self.break_line();
            }
            self.line_ended = ends_line;
        } else {
            let is_stuck = !is_inline && !may_break;
            let is_in_tag =
                self.text.ends_with(['<', '/']) && self.token(token.previous()).kind != Kind::Lt;
            if self.comments.fit_in_line && is_stuck {
                (text, is_inline) = (Cow::Owned(on_one_line(&text)), true);
            } else if !self.comments.fit_in_line && (is_stuck || is_in_tag) {
                return self.comments.postponed.push((token, comment));
            }
            if !self.text.is_empty() && !self.text.ends_with([' ', '\t', '\n', '(', '[']) {
                self.text.push(' ');
            }
            self.line_ended = !is_inline || is_directive && may_break;
        }
        self.map_comment(comment);
        // Its place in the file may still be to come.
        if self.output.is_rearranged {
            self.comments.printed.insert(comment.start);
        }
        // The comments of HTML are only understood in scripts.
        if !text.starts_with('/') {
            self.text.push_str("//");
        }
        if text.contains('\r') && self.line_break == "\n" {
            text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
        }
        self.text.push_str(&text);
        self.comments.end = self.text.len();
        if !self.line_ended {
            self.text.push(' ');
        } else if is_directive {
            self.keep_line_whole(token, comment);
        }
    }

    /// Has all that stood on the line of `first` stay on one line, under the user's directive above
    /// it. That covers what the uses on the line give. A template's directive should not reach the
    /// user's code, so there the printer breaks lines as it likes.
    pub fn keep_line_whole(&mut self, first: OutputIndex, directive: Comment) {
        let (sources, lead) = (&self.syntax.sources, self.token(first));
        let between = sources.slice(directive.end, lead.start);
        let is_beside_template =
            lead.context != Context::ROOT && !between.is_empty() && between.trim().is_empty();
        if is_beside_template || !sources.is_in_first(directive.start) {
            if self.style.is_checking {
                self.joined_until = OutputIndex::NOWHERE;
            }
            return;
        }
        let below = sources.first().text[sources.locate(directive.end).1 as usize..].trim_start();
        let line_end =
            sources.first().text.len() - below.len() + below.find('\n').unwrap_or(below.len());
        // A macro may have taken the line break from a token that had one.
        let is_below = |token: Token| {
            sources.is_in_first(token.start) && sources.locate(token.start).1 as usize > line_end
        };
        let ends = |token: Token| {
            token.context == Context::ROOT
                && !token.is_unit()
                && (token.starts_line() || is_below(token) && token.kind != Kind::End)
                && (is_below(token) || !self.output.is_rearranged)
        };
        let mut following =
            self.output.tokens.since(first.next()).iter().map(|&cursor| self.syntax[cursor]);
        let length = following.position(ends).unwrap_or(self.output.tokens.end().index());
        self.joined_until = OutputIndex(first.0 + length as u32);
    }

    #[cold]
    pub fn print_comments_before(&mut self, token: OutputIndex, is_closer: bool) {
        if is_closer && !matches!(self.written(token), "}" | ")") {
            return;
        }
        self.indentation.depth += usize::from(is_closer);
        self.print_comments(token);
        self.indentation.depth -= usize::from(is_closer);
    }

    fn written(&self, at: OutputIndex) -> &str {
        let token = self.token(at);
        self.syntax.sources.slice(token.start, token.end)
    }

    /// The printer does not name the start of an accessor in a type, or of a type parameter.
    pub fn reach_modifier(&mut self, keyword: &str) {
        let next = self.comments.next;
        let is_word = |at| (Kind::Ident..=Kind::Error).contains(&self.token(OutputIndex(at)).kind);
        if next < self.output.tokens.end()
            && !(self.current.0 + 1..next.0).any(is_word)
            && self.written(next) == keyword
        {
            self.print_comments(next);
        }
    }

    /// The printer does not name the end of a call, an array or a tag, so that is looked for.
    #[inline]
    pub fn reach_closer(&mut self, closer: &str) {
        if self.comments.next.0.wrapping_sub(self.current.0) <= CLOSER_REACH {
            self.find_closer(closer);
        }
    }

    #[cold]
    fn find_closer(&mut self, closer: &str) {
        let is_named =
            self.comments.closed != self.current && self.token(self.current).kind == Kind::End;
        if is_named && self.written(self.current) == closer {
            self.comments.closed = self.current;
            return;
        }
        let ahead = (self.current.0 + 1..=self.comments.next.0).map(OutputIndex);
        let mut unnamed =
            ahead.take_while(|&at| !(Kind::Ident..=Kind::Error).contains(&self.token(at).kind));
        // A regular expression is written with slashes too.
        let is_closer = |at: OutputIndex| {
            self.written(at) == closer && (closer != "/" || self.token(at.next()).kind == Kind::End)
        };
        let Some(at) = unnamed.find(|&at| is_closer(at)) else { return };
        (self.current, self.comments.closed) = (at, at);
        if at == self.comments.next {
            let due = self.due_comments(at);
            self.print_each(due, true);
            if self.comments.end + 1 == self.text.len() && !self.line_ended {
                self.text.pop();
            }
        }
    }
}

fn on_one_line(comment: &str) -> String {
    let inside = match comment.strip_prefix("/*") {
        Some(block) => block.trim_end_matches('/').trim_end_matches('*'),
        None => comment.trim_start_matches('/'),
    };
    format!(
        "/* {} */",
        inside.split_whitespace().collect::<Vec<_>>().join(" ").replace("*/", "* /")
    )
}
