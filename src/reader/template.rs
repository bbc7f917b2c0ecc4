//! Template literals, and the syntax templates of sweet.js 3, which look like them but hold tokens.

use super::characters::line_length;
use super::{Reader, Unbalanced};
use crate::diagnostic::Problem;
use crate::syntax::{Flags, Kind, Symbol, Token};

/// How many bytes come before the next `` ` `` or `${`.
pub(super) fn text_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    loop {
        at += memchr::memchr3(b'`', b'$', b'\\', bytes.get(at..)?)?;
        match bytes[at..] {
            [b'`', ..] | [b'$', b'{', ..] => return Some(at),
            [b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
}

/// The same for a literal written with backslashes inside a syntax template.
fn escaped_text_length(text: &str) -> Option<usize> {
    let stops =
        |at: &usize| ["\\`", "\\${", "${", "`"].iter().any(|stop| text[*at..].starts_with(stop));
    text.char_indices().map(|(at, _)| at).find(stops)
}

impl Reader<'_> {
    pub(super) fn template(&mut self) -> Result<(), Unbalanced> {
        if self.repairing && self.read_if_sound(Self::template) {
            return Ok(());
        }
        let start = self.at;
        let escaped = self.byte(0) == b'\\';
        let width = 1 + usize::from(escaped);
        let mut token = self.led(Token::new(Kind::Template, self.site(start, start)));
        self.at += width;
        self.open(Kind::Template, start);
        // A literal that lost its end would otherwise pair up with the next one's start.
        let one_line = self.repairing && !self.has_plausible_end();
        let closer = loop {
            let rest =
                if one_line { &self.rest()[..line_length(self.rest())] } else { self.rest() };
            let length = if escaped { escaped_text_length(rest) } else { text_length(rest) };
            self.at += length.unwrap_or(rest.len());
            self.push(Kind::TemplateText, self.at - length.unwrap_or(rest.len()));
            if length.is_none() && !self.repairing {
                return self.unbalanced().map(drop);
            }
            if length.is_none() || escaped && self.byte(0) == b'`' {
                self.report(Problem::new(
                    self.site(start, start + 1),
                    "this template literal is never closed",
                ));
                self.push(Kind::Error, self.at);
                break self.site(self.at, self.at);
            }
            if self.byte(width - 1) == b'`' {
                self.at += width;
                break self.site(self.at - width, self.at);
            }
            let spliced = escaped && self.byte(0) == b'$';
            self.group(Kind::Brace, if self.byte(0) == b'\\' { 3 } else { 2 })?;
            if spliced {
                self.make_syntax_hole();
            }
            if let Some(unclosed) = self.hole_was_cut_short() {
                break unclosed;
            }
        };
        token.value = self.close(Token::new(Kind::End, closer)).0;
        token.end = closer.end;
        self.pending.push(token);
        Ok(())
    }

    /// A hole that was closed by a guess ends its literal too.
    fn hole_was_cut_short(&self) -> Option<crate::syntax::Site> {
        self.syntax
            .tokens
            .last()
            .filter(|closer| closer.start == closer.end)
            .map(|closer| closer.site())
    }

    fn has_plausible_end(&self) -> bool {
        let rest = self.rest();
        let Some(end) = rest.find('`') else { return false };
        end < line_length(rest)
            || rest[end + 1..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || ";,.)]}".contains(next))
    }

    /// Turns the literal's hole `${ x }` into one that holds the syntax template's hole:
    /// `${ ${ x } }`.
    fn make_syntax_hole(&mut self) {
        if let Some(hole) = self.pending.last_mut() {
            let dollar = Token::named(Kind::Ident, Symbol::DOLLAR, hole.site());
            hole.value = self.syntax.store(&[dollar, *hole], Token::new(Kind::End, hole.site())).0;
        }
    }

    pub(super) fn quote(&mut self) -> Result<(), Unbalanced> {
        self.quotes += 1;
        let outcome = self.group(Kind::Quote, if self.byte(1) == b'\\' { 3 } else { 2 });
        self.quotes -= 1;
        outcome
    }

    /// A syntax template that opened with a backslash closes with one.
    pub(super) fn at_quote_end(&self) -> bool {
        let escaped =
            self.frames.last().is_some_and(|frame| self.text[frame.opener..].starts_with("#\\"));
        self.rest().starts_with(if escaped { "\\`" } else { "`" })
    }

    /// A template literal, or the `$` of a hole that belongs to a nested syntax template.
    pub(super) fn escaped_in_quote(&mut self) -> Result<(), Unbalanced> {
        if self.byte(1) == b'`' {
            return self.template();
        }
        self.at += 2;
        self.flags |= Flags::ESCAPED;
        let dollar =
            self.led(Token::named(Kind::Ident, Symbol::DOLLAR, self.site(self.at - 2, self.at)));
        self.pending.push(dollar);
        Ok(())
    }
}
