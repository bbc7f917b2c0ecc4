//! Literals. The tree has only their spelling, which is turned straight into that of JSON.

use std::borrow::Cow;

use swc_ecma_ast::*;

use super::places::{Extent, Location};
use super::writer::{NULL, Writer, choices, estree};
use crate::syntax::literal::{bad_template_escape, hexadecimal, quote, unicode_escape};

choices! {
    Lit { Str, Bool, Null, Num, BigInt, Regex, JSXText }
}

estree! {
    Null => |null, writer| {
        writer.node("Literal").field("value", &NULL).field("raw", "null").end(null.span)
    };
    Bool => |&Bool { span, value }, writer| {
        let raw = if value { "true" } else { "false" };
        writer.node("Literal").field("value", &value).field("raw", raw).end(span)
    };
    Str => |string, writer| {
        let raw = spelling(string);
        writer.node("Literal")
            .field("value", &Cooked(unquoted(&raw)))
            .field("raw", &*raw)
            .end(string.span)
    };
    Number => |number, writer| match &number.raw {
        Some(raw) => writer.numeric(raw, number.span.into()),
        None => writer.numeric(&number.value.to_string(), number.span.into()),
    };
    BigInt => |number, writer| match &number.raw {
        Some(raw) => writer.numeric(raw, number.span.into()),
        None => writer.numeric(&format!("{}n", number.value), number.span.into()),
    };
    Regex => |Regex { span, exp, flags }, writer| {
        let mut sorted: Vec<_> = flags.chars().collect();
        sorted.sort_unstable();
        let extent = writer.node("Literal")
            .field("value", &NULL)
            .field("raw", format!("/{exp}/{flags}").as_str())
            .field_with("regex", |writer| {
                writer.record()
                    .field("pattern", exp.as_str())
                    .field("flags", &*String::from_iter(sorted))
                    .end_at(None)
            })
            .end(*span);
        writer.stream.cook();
        extent
    };
    TplElement => |element, writer| {
        let raw = with_line_feeds(&element.raw);
        let cooked = bad_template_escape(&raw).is_none().then_some(Cooked(&raw));
        let place = writer.place_of_text(element);
        writer.node("TemplateElement")
            .field_with("value", |writer| {
                writer.record().field("raw", &*raw).field("cooked", &cooked).end_at(None)
            })
            .field("tail", &element.tail)
            .end_text(element.span.into(), place, &raw)
    };
}

/// With its quotes.
pub fn spelling(string: &Str) -> Cow<'_, str> {
    match &string.raw {
        Some(raw) => Cow::Borrowed(raw),
        None => Cow::Owned(quote(&string.value.to_string_lossy())),
    }
}

pub fn unquoted(raw: &str) -> &str {
    raw.get(1..raw.len().saturating_sub(1)).unwrap_or_default()
}

fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Cow::Borrowed(text)
    }
}

impl Writer<'_> {
    /// A number or a BigInt.
    pub fn numeric(&mut self, raw: &str, extent: Extent) -> Extent {
        let mut node = self.node("Literal");
        let Some(digits) = raw.strip_suffix('n') else {
            return node.field("value", &Digits(&decimal(raw))).field("raw", raw).end(extent);
        };
        node.field("value", &NULL).field("raw", raw).field("bigint", &*decimal(digits));
        let extent = node.end(extent);
        self.stream.cook();
        extent
    }

    /// TS-ESTree counts the delimiters around the text of a template.
    fn place_of_text(&self, element: &TplElement) -> Option<Location> {
        let place = self.places()?.of(element.span.into());
        if !self.is_typescript() || place.start.column == 0 {
            return Some(place);
        }
        let closer = if element.tail { "`" } else { "${" };
        let (start, end) = (place.start.moved(-1), place.end.moved(closer.len() as i32));
        Some(Location { start, end, ..place })
    }
}

/// A number as JSON spells it. An integer keeps all its digits, and is rounded by whoever reads it.
fn decimal(raw: &str) -> Cow<'_, str> {
    let is_integer = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if is_integer(raw) && (raw == "0" || !raw.starts_with('0')) {
        return Cow::Borrowed(raw);
    }
    let plain = raw.replace('_', "");
    let (radix, digits) = match plain.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &plain[2..]),
        [b'0', b'o' | b'O', ..] => (8, &plain[2..]),
        [b'0', b'b' | b'B', ..] => (2, &plain[2..]),
        [b'0', rest @ ..] if rest.iter().all(|digit| matches!(digit, b'0'..=b'7')) => (8, &*plain),
        _ => (10, &*plain),
    };
    Cow::Owned(match BigIntValue::parse_bytes(digits.as_bytes(), radix) {
        Some(integer) => integer.to_string(),
        None => match plain.parse::<f64>() {
            Ok(value) if value.is_finite() => format!("{value:e}"),
            // Too large for a double, so it is read as `Infinity`.
            _ => "1e999".to_owned(),
        },
    })
}

struct Digits<'a>(&'a str);

/// The text of a string or template, to be written with its escapes carried out.
struct Cooked<'a>(&'a str);

estree! {
    Digits<'_> => |Digits(digits), writer| {
        writer.stream.json(|json| json.extend_from_slice(digits.as_bytes()));
        Extent::NOWHERE
    };
    Cooked<'_> => |&Cooked(text), writer| {
        if !text.contains('\\') {
            return text.write(writer);
        }
        writer.stream.json(|json| write_cooked(text, json));
        Extent::NOWHERE
    };
}

/// A `String` could not hold a lone surrogate.
fn write_cooked(mut rest: &str, json: &mut Vec<u8>) {
    json.push(b'"');
    while let Some((plain, escape)) = rest.split_once('\\') {
        write_unquoted(plain, json);
        let (code, length) = escape_value(escape);
        match code.map(|code| char::from_u32(code).ok_or(code)) {
            Some(Ok(character)) => write_unquoted(character.encode_utf8(&mut [0; 4]), json),
            Some(Err(surrogate)) => json.extend(format!("\\u{surrogate:x}").bytes()),
            None => {}
        }
        rest = &escape[length..];
    }
    write_unquoted(rest, json);
    json.push(b'"');
}

fn write_unquoted(text: &str, json: &mut Vec<u8>) {
    let quote = json.len();
    json_escape_simd::escape_into(text, json);
    json.pop();
    json.remove(quote);
}

/// The code point of what follows a backslash, and how many bytes spell it. A line break has none.
fn escape_value(escape: &str) -> (Option<u32>, usize) {
    let Some(first) = escape.chars().next() else { return (Some('\\'.into()), 0) };
    let malformed = (Some('\\'.into()), 0);
    let character = match first {
        'b' => '\u{8}',
        't' => '\t',
        'n' => '\n',
        'v' => '\u{b}',
        'f' => '\u{c}',
        'r' => '\r',
        '\r' if escape.starts_with("\r\n") => return (None, 2),
        '\r' | '\n' | '\u{2028}' | '\u{2029}' => return (None, first.len_utf8()),
        'x' => {
            let code = escape.get(1..3).and_then(hexadecimal);
            return code.map_or(malformed, |code| (Some(code), 3));
        }
        'u' => {
            let code = unicode_escape(&escape[1..]);
            return code.map_or(malformed, |(code, length)| (Some(code), 1 + length));
        }
        '0'..='7' => {
            let most = if first <= '3' { 3 } else { 2 };
            let digits = escape.bytes().take(most).take_while(|byte| matches!(byte, b'0'..=b'7'));
            let length = digits.count();
            return (u32::from_str_radix(&escape[..length], 8).ok(), length);
        }
        other => other,
    };
    (Some(character.into()), first.len_utf8())
}
