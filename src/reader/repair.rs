//! Guessing where unbalanced groups end.
//!
//! A file that does not balance is read again. Each group is then tried on its own terms first, and
//! kept if it is sound. A suspect one ends where the indentation says it does: at the first line
//! that is no deeper than the line that opened it.

use super::characters::line_length;
use super::{Reader, Unbalanced};
use crate::diagnostic::Problem;
use crate::syntax::{Cursor, Flags, Kind, Token};

/// What the lines after a suspect opener say about its group.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// Of the line that opens it.
    indent: usize,
    /// The closer that stands first on a line, right under the opening one.
    closer: Option<usize>,
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

impl Reader<'_> {
    pub(super) fn unbalanced(&mut self) -> Result<Cursor, Unbalanced> {
        if self.abandoned {
            return Ok(self.close(Token::new(Kind::End, self.site(self.at, self.at))));
        }
        self.suspects.extend(
            self.frames
                .iter()
                .rev()
                .take_while(|frame| frame.shape.is_none())
                .map(|frame| frame.opener),
        );
        Err(Unbalanced)
    }

    fn line_of(&self, at: usize) -> u32 {
        self.file.line(at as u32)
    }

    fn indent_at(&self, at: usize) -> usize {
        indentation(&self.text[self.file.line_bounds(self.line_of(at)).start as usize..])
    }

    /// The indentation of the construct that a group at `opener` belongs to: of `if`, not of the
    /// condition's last line.
    fn indent_of_group(&self, opener: usize, siblings: &[Token]) -> usize {
        let mut start = opener;
        for token in siblings.iter().rev().take(100).filter(|token| token.start >= self.base) {
            if self.line_of((token.end - self.base) as usize) < self.line_of(start) {
                break;
            }
            start = (token.start - self.base) as usize;
        }
        self.indent_at(start)
    }

    fn siblings(&self) -> &[Token] {
        &self.pending[self.frames.last().map_or(0, |frame| frame.first)..]
    }

    pub(super) fn shape(&mut self, kind: Kind, opener: usize) -> Shape {
        let indent = self.indent_of_group(opener, self.siblings());
        let after_opener = &self.text[opener + 1..];
        let ends_line = after_opener.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
            || after_opener.trim_start().starts_with("//");
        let mut budget = self.lines_to_scan;
        let mut lines = (self.line_of(opener) + 1..self.file.line_count())
            .take_while(|_| {
                budget = budget.saturating_sub(1);
                budget > 0
            })
            .map(|line| self.file.line_bounds(line))
            .map(|bounds| {
                (bounds.start as usize, &self.text[bounds.start as usize..bounds.end as usize])
            })
            .filter(|(_, line)| !is_neutral(line.trim_start()))
            .peekable();
        // The body of a file-wide wrapper is often not indented at all.
        let flat = ends_line && lines.peek().is_some_and(|(_, line)| indentation(line) == indent);
        let closes = |line: &str| {
            indentation(line) == indent && line[indent..].starts_with(kind.delimiters().1)
        };
        let closer = if flat {
            lines
                .take_while(|(_, line)| indentation(line) >= indent)
                .filter(|(_, line)| closes(line))
                .fold(None, |_, found| Some(found))
        } else {
            lines.find(|(_, line)| indentation(line) <= indent).filter(|(_, line)| closes(line))
        };
        self.lines_to_scan = budget;
        Shape { indent, closer: closer.map(|(start, _)| start + indent) }
    }

    /// Reads a group as if nothing were wrong, and keeps it if nothing is.
    pub(super) fn read_if_sound(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<(), Unbalanced>,
    ) -> bool {
        if self.suspects.contains(&self.at) {
            return false;
        }
        let start = self.bookmark();
        self.repairing = false;
        let balanced = read(self).is_ok();
        self.repairing = true;
        if balanced && (self.abandoned || self.closer_fits(start.at)) {
            return true;
        }
        self.suspects.insert(start.at);
        self.restore(start);
        false
    }

    /// Whether the group just read has its own closer, and not one taken from another.
    fn closer_fits(&self, opener: usize) -> bool {
        let Some((group, siblings)) = self.siblings().split_last() else { return true };
        match group.kind {
            _ if self.line_of(opener) == self.line_of(self.at) => true,
            Kind::Brace => self.indent_at(self.at) == self.indent_of_group(opener, siblings),
            Kind::Template => self
                .rest()
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || ";,.)]}".contains(next)),
            _ => true,
        }
    }

    /// Deals with whatever at this point would unbalance the innermost list, and gives the list if
    /// it ends here.
    pub(super) fn repair(&mut self) -> Option<Cursor> {
        loop {
            let frame = *self.frames.last()?;
            let closes = match self.byte(0) {
                b')' => Some(Kind::Paren),
                b']' => Some(Kind::Bracket),
                b'}' => Some(Kind::Brace),
                _ => None,
            };
            if let Some(shape) = frame.shape
                && (self.at_end() || self.leaves(shape, frame.kind, closes))
            {
                return Some(self.guess_end());
            }
            let closes = closes?;
            let takes = |frame: &super::OpenList| {
                let own = |closer| {
                    closer == self.at || self.line_of(frame.opener) == self.line_of(self.at)
                };
                frame.kind == closes
                    && frame.shape.is_some_and(|shape| shape.closer.is_none_or(own))
            };
            if takes(&frame) {
                return None;
            }
            if self.frames.iter().any(takes) {
                return Some(self.guess_end());
            }
            self.at += 1;
            self.push_error(
                self.at - 1,
                format!("this `{}` closes nothing", closes.delimiters().1),
            );
            self.skip_trivia();
        }
    }

    /// Whether the next token lies outside a suspect group.
    fn leaves(&self, shape: Shape, kind: Kind, closes: Option<Kind>) -> bool {
        if !self.flags.contains(Flags::NEWLINE)
            || shape.closer.is_some_and(|closer| self.at <= closer)
        {
            return false;
        }
        let indent = self.indent_at(self.at);
        indent < shape.indent
            || indent == shape.indent
                && closes != Some(kind)
                && !is_neutral(&self.rest()[..line_length(self.rest())])
    }

    fn guess_end(&mut self) -> Cursor {
        let frame = self.frames[self.frames.len() - 1];
        let (open, close) = frame.kind.delimiters();
        let opener = self.site(frame.opener, frame.opener + 1);
        let gap =
            self.siblings().last().map_or(
                self.site(frame.opener + self.opener_width(frame.opener), self.at),
                |last| last.site().at_end(),
            );
        let gap = crate::syntax::Site { end: gap.start, ..gap };
        if !self.siblings().iter().any(|token| token.kind == Kind::Error) && !self.ends_in_guess() {
            self.report(
                Problem::new(opener, format!("this `{open}` is never closed"))
                    .note(gap, format!("`{close}` may be missing here")),
            );
        }
        self.pending.push(Token::new(Kind::Error, gap));
        self.close(Token::new(Kind::End, gap))
    }

    fn opener_width(&self, opener: usize) -> usize {
        self.text[opener..].find(['(', '[', '{', '`']).map_or(1, |at| at + 1)
    }

    /// One cause leaves several groups open, and the innermost has been reported.
    fn ends_in_guess(&self) -> bool {
        let guessed = |group: &Token| {
            group.kind.is_group()
                && self.syntax.tokens.last().is_some_and(|closer| closer.start == closer.end)
        };
        self.siblings().last().is_some_and(guessed)
    }
}

/// Whether a line, given without its indentation, says nothing about depth.
fn is_neutral(line: &str) -> bool {
    line.trim_end().is_empty()
        || ["//", "/*", "*", "case ", "default:", "<<<<<<<", "=======", ">>>>>>>"]
            .iter()
            .any(|start| line.starts_with(start))
}
