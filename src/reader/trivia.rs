//! What stands between tokens: white space and comments.

use super::Reader;
use super::characters::{is_line_break, is_wide_space, line_length, may_start_trivia};
use crate::syntax::{Comment, Flags, Kind, Site, SourceType};

impl Reader<'_> {
    pub(super) fn hashbang(&mut self) -> Option<Site> {
        let start = if self.text.starts_with('\u{feff}') { 3 } else { 0 };
        self.at = start;
        self.rest().starts_with("#!").then(|| {
            self.at += line_length(self.rest());
            self.site(start, self.at)
        })
    }

    #[inline(always)]
    pub(super) fn skip_trivia(&mut self) {
        if self.byte(0) == b' ' {
            self.at += 1;
            self.flags |= Flags::SPACE;
        }
        if may_start_trivia(self.byte(0)) {
            self.skip_more_trivia();
        }
    }

    #[inline(never)]
    fn skip_more_trivia(&mut self) {
        loop {
            match self.byte(0) {
                b' ' | b'\t' | 0x0B | 0x0C => self.at += 1,
                b'\n' | b'\r' => {
                    self.at += 1;
                    self.flags |= Flags::NEWLINE;
                    self.skip_indentation();
                }
                b'/' if self.byte(1) == b'/' => self.line_comment(),
                b'/' if self.byte(1) == b'*' => self.block_comment(),
                b'<' | b'-' if matches!(self.byte(2), b'-' | b'>') && self.at_html_comment() => {
                    self.line_comment()
                }
                0x80.. if self.skip_wide_space() => {}
                _ => return,
            }
            self.flags |= Flags::SPACE;
        }
    }

    #[inline]
    fn skip_indentation(&mut self) {
        while let Some(chunk) = self.text.as_bytes()[self.at..].first_chunk() {
            let spaces =
                (u64::from_le_bytes(*chunk) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() / 8;
            self.at += spaces as usize;
            if spaces < 8 {
                return;
            }
        }
    }

    #[cold]
    fn skip_wide_space(&mut self) -> bool {
        let Some(space) =
            self.rest().chars().next().filter(|&c| is_line_break(c) || is_wide_space(c))
        else {
            return false;
        };
        self.at += space.len_utf8();
        if is_line_break(space) {
            self.flags |= Flags::NEWLINE;
        }
        true
    }

    fn at_line_start(&self) -> bool {
        self.flags.contains(Flags::NEWLINE) || self.pending.is_empty() && self.frames.len() <= 1
    }

    #[cold]
    fn at_html_comment(&self) -> bool {
        let script = self.settings.source_type != Some(SourceType::Module)
            && !self.settings.dialect.has_types();
        script
            && (self.rest().starts_with("<!--")
                || self.rest().starts_with("-->") && self.at_line_start())
    }

    fn keep_comment(&mut self, length: usize) {
        let Site { start, end, .. } = self.site(self.at, self.at + length);
        self.comments = self.syntax.add_comment(Comment {
            start,
            end,
            starts_line: self.at_line_start(),
            previous: self.comments,
        });
        self.at += length;
    }

    fn line_comment(&mut self) {
        self.keep_comment(line_length(self.rest()));
    }

    fn block_comment(&mut self) {
        let rest = self.rest();
        let Some(length) = block_comment_length(rest) else {
            let start = self.at;
            self.at += line_length(rest);
            return self.push_error(start, "this comment is never closed; it needs `*/`");
        };
        self.keep_comment(length);
        if line_length(&rest[..length]) < length {
            self.flags |= Flags::NEWLINE;
        }
    }

    /// Reads a line that version control left behind. Of a conflict's markers, the first is
    /// reported.
    #[cold]
    pub(super) fn conflict_marker(&mut self) -> bool {
        let (start, rest) = (self.at, self.rest());
        let Some((marker, after)) = rest.split_at_checked(7) else { return false };
        if marker.bytes().any(|byte| byte != self.byte(0))
            || after.starts_with(|c: char| !c.is_whitespace())
        {
            return false;
        }
        self.at += line_length(rest);
        let message = "this is a merge conflict marker; resolve the conflict";
        if marker.starts_with('<')
            || !self.problems.iter().any(|problem| problem.message == message)
        {
            self.push_error(start, message);
        } else {
            self.push(Kind::Error, start);
        }
        true
    }
}

/// For a text that starts with one. Nothing if it is never closed.
#[inline]
fn block_comment_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let slash = memchr::memchr_iter(b'/', bytes).find(|&at| at > 2 && bytes[at - 1] == b'*')?;
    Some(slash + 1)
}

/// Whether `wanted` is among the directives at the top of a text. `None` if the text ends before
/// that is clear.
pub fn has_directive(text: &str, wanted: &str) -> Option<bool> {
    let mut rest = text.trim_start_matches('\u{feff}');
    if rest.starts_with("#!") {
        rest = &rest[line_length(rest)..];
    }
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        rest = match rest.as_bytes() {
            [] | [b'/'] => return None,
            [b'/', b'/', ..] => &rest[line_length(rest)..],
            [b'/', b'*', ..] => &rest[block_comment_length(rest)?..],
            [quote @ (b'"' | b'\''), ..] => match rest[1..].split_once(*quote as char)? {
                (directive, _) if directive == wanted => return Some(true),
                (_, after) => after,
            },
            _ => return Some(false),
        };
    }
}

/// How many bytes of white space and comments a text starts with. No token may be cut at its end.
pub fn trivia_length(text: &str, starts_file: bool) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| {
            c.is_ascii_whitespace() || c == '\u{b}' || is_line_break(c) || is_wide_space(c)
        });
        let is_line_comment = ["//", "<!--", "-->"].iter().any(|opener| rest.starts_with(opener));
        rest = if is_line_comment || starts_file && rest.starts_with("#!") {
            &rest[line_length(rest)..]
        } else if rest.starts_with("/*")
            && let Some(length) = block_comment_length(rest)
        {
            &rest[length..]
        } else {
            return text.len() - rest.len();
        };
    }
}
