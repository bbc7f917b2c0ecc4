//! Words, numbers, strings and regular expressions.

use super::characters::{
    ascii_word_length, complaint, continues_word, is_line_break, line_length, starts_word,
};
use super::{ReadOptions, Reader};
use crate::diagnostic::Problem;
use crate::syntax::{File, Flags, Kind, Syntax, Token, literal};

impl Reader<'_> {
    #[inline]
    pub(super) fn word(&mut self) {
        let (start, bytes) = (self.at, self.text.as_bytes());
        let mut end = start + 1 + ascii_word_length(&bytes[start + 1..]);
        match bytes.get(end) {
            Some(b'\\' | 0x80..) => return self.unusual_word(),
            // In a syntax template, `a${b}` is a name and a hole.
            Some(b'{') if self.quotes > 0 && end > start + 1 && bytes[end - 1] == b'$' => end -= 1,
            _ => {}
        }
        self.at = end;
        let symbol = self.syntax.symbols.intern_slice(self.text, start, end);
        let token = self.led(Token::named(symbol.kind(), symbol, self.site(start, end)));
        self.pending.push(token);
    }

    /// A word with escapes or characters beyond ASCII.
    #[cold]
    pub(super) fn unusual_word(&mut self) {
        let start = self.at;
        let mut name = String::new();
        let mut escaped = false;
        while let Some(written) = self.rest().chars().next() {
            let escape = self.rest().strip_prefix("\\u").and_then(literal::unicode_escape);
            let (character, length) =
                match escape.and_then(|(code, length)| Some((char::from_u32(code)?, length + 2))) {
                    Some(escape) => escape,
                    None => (written, written.len_utf8()),
                };
            if !(if name.is_empty() { starts_word(character) } else { continues_word(character) }) {
                break;
            }
            escaped |= written == '\\';
            name.push(character);
            self.at += length;
        }
        if name.is_empty() {
            return self.stray_character();
        }
        let mut token = self.syntax.word(&name, self.site(start, self.at));
        if escaped {
            (token.kind, token.flags) = (Kind::Ident, Flags::ESCAPED);
        }
        let token = self.led(token);
        self.pending.push(token);
    }

    #[cold]
    pub(super) fn stray_character(&mut self) {
        let start = self.at;
        let character = self.rest().chars().next().unwrap_or_default();
        self.at += character.len_utf8();
        if matches!(character, '‘' | '“') {
            // What the quotes hold is text, and would only give more errors.
            let quoted = self
                .rest()
                .char_indices()
                .take(200)
                .take_while(|(_, c)| !is_line_break(*c))
                .find(|(_, c)| matches!(c, '’' | '”'));
            self.at += quoted.map_or(0, |(at, closer)| at + closer.len_utf8());
        }
        self.push_error(start, complaint(character));
    }

    /// Digits with single underscores between them.
    fn digits(&mut self, radix: u32) -> bool {
        let start = self.at;
        let is_digit = |byte: u8| (byte as char).is_digit(radix);
        while is_digit(self.byte(0))
            || self.byte(0) == b'_' && self.at > start && is_digit(self.byte(1))
        {
            self.at += 1;
        }
        self.at > start
    }

    #[inline]
    pub(super) fn number(&mut self) {
        let start = self.at;
        let digits =
            self.text.as_bytes()[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        if (self.byte(0) != b'0' || digits == 1)
            && matches!(self.byte(digits), b' ' | b',' | b';' | b')' | b']' | b'\n')
        {
            self.at += digits;
            return self.push(Kind::Number, start);
        }
        self.unusual_number();
    }

    #[inline(never)]
    fn unusual_number(&mut self) {
        let start = self.at;
        let radix = match (self.byte(0), self.byte(1).to_ascii_lowercase()) {
            (b'0', b'x') => 16,
            (b'0', b'o') => 8,
            (b'0', b'b') => 2,
            _ => 10,
        };
        let valid = if radix == 10 {
            self.decimal()
        } else {
            self.at += 2;
            let valid = self.digits(radix);
            self.at += usize::from(self.byte(0) == b'n');
            valid
        };
        let touching = self.rest().find(|c| !continues_word(c)).unwrap_or(self.rest().len());
        if valid && touching == 0 {
            return self.push(Kind::Number, start);
        }
        self.at += touching;
        self.push_error(start, "this is not a valid number");
    }

    fn decimal(&mut self) -> bool {
        let start = self.at;
        self.digits(10);
        let whole = &self.text[start..self.at];
        let legacy = whole.len() > 1 && whole.starts_with('0');
        if legacy && (whole.contains('_') || !whole.contains(['8', '9'])) {
            return !whole.contains('_');
        }
        if self.byte(0) == b'n' {
            self.at += 1;
            return !legacy;
        }
        if self.byte(0) == b'.' {
            self.at += 1;
            self.digits(10);
        }
        if !matches!(self.byte(0), b'e' | b'E') {
            return true;
        }
        self.at += 1 + usize::from(matches!(self.byte(1), b'+' | b'-'));
        self.digits(10)
    }

    pub(super) fn string(&mut self) {
        let (start, quote, bytes) = (self.at, self.byte(0), self.text.as_bytes());
        let mut bad_escape = None;
        self.at += 1;
        loop {
            let rest = &bytes[self.at..];
            let stop = memchr::memchr3(quote, b'\\', b'\n', rest).unwrap_or(rest.len());
            self.at += memchr::memchr(b'\r', &rest[..stop]).unwrap_or(stop);
            match self.byte(0) {
                b'\\' => {
                    let escape = &self.rest()[1..];
                    let valid = match self.byte(1) {
                        b'u' => literal::unicode_escape(&escape[1..]).is_some(),
                        b'x' => escape.get(1..3).and_then(literal::hexadecimal).is_some(),
                        _ => true,
                    };
                    bad_escape = bad_escape.or((!valid).then_some(self.at));
                    self.at += 1 + if escape.starts_with("\r\n") {
                        2
                    } else {
                        escape.chars().next().map_or(0, char::len_utf8)
                    };
                }
                byte if byte == quote => break,
                _ => return self.push_error(start, "this string is never closed"),
            }
        }
        self.at += 1;
        match bad_escape {
            None => self.push(Kind::String, start),
            Some(at) => {
                self.report(Problem::new(
                    self.site(at, at + 2),
                    "this escape sequence is not valid",
                ));
                self.push(Kind::Error, start);
            }
        }
    }

    /// Reads a regular expression if one ends on this line. If none does, the slash may be a
    /// macro's punctuation.
    pub(super) fn regex(&mut self) -> bool {
        let start = self.at;
        let (mut in_class, mut escaped) = (false, false);
        let mut line = self.rest().char_indices().skip(1).take_while(|(_, c)| !is_line_break(*c));
        let closer = line.find(|&(_, character)| {
            match character {
                _ if std::mem::take(&mut escaped) => {}
                '\\' => escaped = true,
                '[' => in_class = true,
                ']' => in_class = false,
                '/' => return !in_class,
                _ => {}
            }
            false
        });
        let Some((closer, _)) = closer else { return false };
        self.at += closer + 1;
        let rest = self.rest();
        let flags = &rest[..rest.find(|c| !continues_word(c)).unwrap_or(rest.len())];
        self.at += flags.len();
        let misplaced = |(index, flag): (usize, char)| {
            !"dgimsuvy".contains(flag) || flags[..index].contains(flag)
        };
        if flags.char_indices().any(misplaced) || flags.contains('u') && flags.contains('v') {
            self.push_error(start, "the flags of this regular expression are not valid");
        } else {
            self.push(Kind::Regex, start);
        }
        true
    }
}

/// Whether `text` is exactly one token of that kind, so that it cannot turn into other code when
/// printed.
pub fn is_one_token(kind: Kind, text: &str, syntax: &mut Syntax) -> bool {
    let first = text.bytes().next().unwrap_or(0);
    let read: fn(&mut Reader) = match kind {
        Kind::Ident => return text.starts_with(starts_word) && text.chars().all(continues_word),
        Kind::JsxText => return !text.contains(['{', '}', '<', '>']),
        Kind::JsxString => {
            return matches!(first, b'"' | b'\'')
                && text[1..].find(first as char) == Some(text.len().wrapping_sub(2));
        }
        Kind::TemplateText => {
            return super::template::text_length(&[text, "`"].concat()) == Some(text.len());
        }
        Kind::Number if text.len() == 1 && first.is_ascii_digit() => return true,
        Kind::Number if first.is_ascii_digit() || first == b'.' && text.len() > 1 => {
            |reader| reader.number()
        }
        Kind::String if is_plain_string(text) => return true,
        Kind::String if matches!(first, b'"' | b'\'') => |reader| reader.string(),
        Kind::Regex
            if first == b'/'
                && !text[1..].starts_with(['/', '*'])
                && line_length(text) == text.len() =>
        {
            |reader| {
                reader.regex();
            }
        }
        _ => return false,
    };
    let file = File::new(None, text.to_owned());
    let mut reader = Reader::new(&file, 0, ReadOptions::default(), syntax);
    read(&mut reader);
    reader.at_end() && reader.problems.is_empty()
}

/// Most strings need no reader to tell that they are whole.
fn is_plain_string(text: &str) -> bool {
    let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.is_some_and(|inside| {
        inside.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\'))
    })
}
