//! JSX elements. A `<` opens one only if a whole element can be read; otherwise it is punctuation.

use super::Reader;
use super::characters::{continues_word, starts_word};
use crate::diagnostic::Problem;
use crate::syntax::{Kind, Token};

type Attempt<T = ()> = Result<T, Problem>;

impl<'a> Reader<'a> {
    pub(super) fn element(&mut self) -> bool {
        let position = self.base + self.at as u32;
        let named = self.byte(1) == b'>' || self.rest()[1..].starts_with(starts_word);
        if !named || !self.operand_may_start() || self.broken_elements.contains_key(&position) {
            return false;
        }
        let start = self.bookmark();
        let repairing = std::mem::take(&mut self.repairing);
        let outcome = self.whole_element();
        self.repairing = repairing;
        if outcome.is_ok() || self.abandoned {
            self.frames.truncate(start.lengths[1]);
            return true;
        }
        // Remembering the elements around the fault too keeps a long run of unclosed ones linear.
        for frame in self.frames[start.lengths[1]..].iter().filter(|frame| frame.kind == Kind::Jsx)
        {
            self.broken_elements.extend(
                outcome.clone().err().map(|problem| (self.base + frame.opener as u32, problem)),
            );
        }
        self.restore(start);
        false
    }

    fn fault<T>(&self, message: impl Into<String>) -> Attempt<T> {
        Err(Problem::new(self.site(self.at, self.text.ceil_char_boundary(self.at + 1)), message))
    }

    fn single(&mut self, kind: Kind) {
        self.at += 1;
        self.push(kind, self.at - 1);
    }

    fn whole_element(&mut self) -> Attempt {
        let start = self.at;
        let mut token = self.led(Token::new(Kind::Jsx, self.site(start, start)));
        self.at += 1;
        self.open(Kind::Jsx, start);
        self.skip_trivia();
        let name = if self.byte(0) == b'>' { "" } else { self.element_name()? };
        if self.byte(0) == b'<' && self.settings.dialect.has_types() {
            self.type_arguments()?;
        }
        self.attributes()?;
        let closer = if self.byte(0) == b'/' {
            self.single(Kind::Slash);
            let closer = self.at;
            self.skip_trivia();
            closer
        } else {
            self.single(Kind::Gt);
            self.element_children(start, name)?;
            self.closing_tag(start, name)?
        };
        if self.byte(0) != b'>' {
            return self.fault("expected `>` to end this tag");
        }
        self.at += 1;
        let closer = self.led(Token::new(Kind::End, self.site(closer, self.at)));
        (token.value, token.end) = (self.close(closer).0, closer.end);
        self.pending.push(token);
        Ok(())
    }

    /// A word that may have hyphens.
    fn jsx_word(&mut self) -> Attempt {
        let (start, rest) = (self.at, self.rest());
        if !rest.starts_with(starts_word) {
            return self.fault("expected a name in this JSX tag");
        }
        self.at += rest.find(|c| !continues_word(c) && c != '-').unwrap_or(rest.len());
        let word = self.syntax.word(&self.text[start..self.at], self.site(start, self.at));
        let word = self.led(word);
        self.pending.push(word);
        Ok(())
    }

    /// After a `$`, braces are the hole of a template, unless they spread.
    fn at_hole(&self, word: usize) -> bool {
        let inside = self.rest().strip_prefix('{').filter(|_| &self.text[word..self.at] == "$");
        inside.is_some_and(|inside| !inside.trim_start().starts_with(['.', '/']))
    }

    /// `a`, `a:b` or `a.b.c`, and the space after it.
    fn element_name(&mut self) -> Attempt<&'a str> {
        let start = self.at;
        loop {
            let word = self.at;
            self.jsx_word()?;
            if self.at_hole(word) {
                self.braces()?;
            }
            let end = self.at;
            self.skip_trivia();
            match self.byte(0) {
                b'.' => self.single(Kind::Dot),
                b':' => self.single(Kind::Colon),
                _ => return Ok(&self.text[start..end]),
            }
            self.skip_trivia();
        }
    }

    fn type_arguments(&mut self) -> Attempt {
        let mut depth = 0;
        loop {
            match self.byte(0) {
                b'<' => {
                    depth += 1;
                    self.single(Kind::Lt);
                }
                b'>' => {
                    depth -= 1;
                    self.single(Kind::Gt);
                }
                0 | b')' | b']' | b'}' | b';' => {
                    return self.fault("expected `>` to end these type arguments");
                }
                _ => self.tree().or_else(|_| {
                    self.fault("the delimiters in these type arguments do not balance")
                })?,
            }
            self.skip_trivia();
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn attributes(&mut self) -> Attempt {
        while !matches!(self.byte(0), b'/' | b'>') {
            if self.byte(0) == b'{' {
                self.braces()?;
            } else {
                self.element_name()?;
                if self.byte(0) == b'=' {
                    self.single(Kind::Eq);
                    self.skip_trivia();
                    self.attribute_value()?;
                }
            }
            self.skip_trivia();
        }
        Ok(())
    }

    fn attribute_value(&mut self) -> Attempt {
        match self.byte(0) {
            b'{' => self.braces(),
            b'<' => self.whole_element(),
            // A pattern variable.
            b'$' => self.jsx_word(),
            quote @ (b'"' | b'\'') => {
                let Some(length) = memchr::memchr(quote, &self.rest().as_bytes()[1..]) else {
                    return self.fault("this string is never closed");
                };
                self.at += length + 2;
                self.push(Kind::JsxString, self.at - length - 2);
                Ok(())
            }
            _ => self.fault("expected a string, `{` or an element as the value of this attribute"),
        }
    }

    fn braces(&mut self) -> Attempt {
        let opener = self.site(self.at, self.at + 1);
        self.group(Kind::Brace, 1)
            .map_err(|_| Problem::new(opener, "the delimiters in these braces do not balance"))
    }

    fn element_children(&mut self, opener: usize, name: &str) -> Attempt {
        loop {
            let (start, rest) = (self.at, self.rest());
            self.at += rest
                .bytes()
                .position(|byte| matches!(byte, b'<' | b'>' | b'{' | b'}'))
                .unwrap_or(rest.len());
            if self.at > start {
                self.push(Kind::JsxText, start);
            }
            match self.byte(0) {
                b'{' => self.braces()?,
                b'<' if self.rest()[1..].trim_start().starts_with('/') => return Ok(()),
                b'<' => self.whole_element()?,
                b'>' => return self.fault("`>` cannot stand in JSX text; write `{'>'}` or `&gt;`"),
                _ => {
                    return Err(Problem::new(
                        self.site(opener, opener + 1 + name.len()),
                        format!("this element is never closed; it needs `</{name}>`"),
                    ));
                }
            }
        }
    }

    /// Reads up to the `>`, and gives the tag's start. The name is not kept, since it repeats the
    /// opening one.
    fn closing_tag(&mut self, opener: usize, name: &str) -> Attempt<usize> {
        let (start, kept) = (self.at, self.pending.len());
        self.at += self.rest().find('/').map_or(0, |slash| slash + 1);
        self.skip_trivia();
        let closing = if self.byte(0) == b'>' { "" } else { self.element_name()? };
        self.pending.truncate(kept);
        if closing
            .split_whitespace()
            .flat_map(str::chars)
            .eq(name.split_whitespace().flat_map(str::chars))
        {
            return Ok(start);
        }
        let problem = Problem::new(
            self.site(start, self.at),
            format!("expected `</{name}>`, found `</{closing}>`"),
        );
        Err(problem.note(self.site(opener, opener + 1), "the element starts here"))
    }
}
