//! The values of literals. Tokens and output keep the spelling, so these are seldom needed.

use super::Kind;

/// The code point of an escape after its `\u`, and how many bytes it takes.
pub fn unicode_escape(text: &str) -> Option<(u32, usize)> {
    let (digits, length) = match text.strip_prefix('{') {
        Some(rest) => {
            let digits = &rest[..rest.find(|c: char| !c.is_ascii_hexdigit())?];
            rest[digits.len()..].starts_with('}').then_some((digits, digits.len() + 2))?
        }
        None => (text.get(..4)?, 4),
    };
    hexadecimal(digits).filter(|&code| code <= 0x10FFFF).map(|code| (code, length))
}

pub fn hexadecimal(digits: &str) -> Option<u32> {
    digits
        .bytes()
        .all(|digit| digit.is_ascii_hexdigit())
        .then(|| u32::from_str_radix(digits, 16).ok())?
}

/// The first escape in a template literal's text that only a tagged one may have.
pub fn bad_template_escape(raw: &str) -> Option<usize> {
    let mut at = 0;
    while let Some(found) = raw.as_bytes().get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        let rest = &raw[at + found + 1..];
        let valid = match rest.as_bytes() {
            [b'u', ..] => unicode_escape(&rest[1..]).is_some(),
            [b'x', ..] => rest.get(1..3).and_then(hexadecimal).is_some(),
            [b'0', b'0'..=b'9', ..] | [b'1'..=b'9', ..] => false,
            _ => true,
        };
        if !valid {
            return Some(at + found);
        }
        at += found + 2;
    }
    None
}

/// The text of a string literal, given with its quotes. A lone surrogate becomes U+FFFD.
pub fn string_value(raw: &str) -> String {
    let mut rest = raw.get(1..raw.len().saturating_sub(1)).unwrap_or("");
    if !rest.contains('\\') {
        return rest.to_owned();
    }
    let mut units = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let Some(first) = escape.chars().next() else { return String::new() };
        let after = &escape[first.len_utf8()..];
        let (code, length) = match first {
            'b' => (Some(8), 0),
            't' => (Some(9), 0),
            'n' => (Some(10), 0),
            'v' => (Some(11), 0),
            'f' => (Some(12), 0),
            'r' => (Some(13), 0),
            '0' => (Some(0), 0),
            '\r' => (None, usize::from(after.starts_with('\n'))),
            '\n' | '\u{2028}' | '\u{2029}' => (None, 0),
            'x' => after.get(..2).and_then(hexadecimal).map_or((None, 0), |code| (Some(code), 2)),
            'u' => unicode_escape(after).map_or((None, 0), |(code, length)| (Some(code), length)),
            other => (Some(other as u32), 0),
        };
        match code.map(|code| char::from_u32(code).ok_or(code)) {
            Some(Ok(character)) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Some(Err(surrogate)) => units.push(surrogate as u16),
            None => {}
        }
        rest = &after[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
}

pub fn number_value(raw: &str) -> Option<f64> {
    let digits = raw.replace('_', "").to_ascii_lowercase();
    let radix = match digits.get(..2) {
        Some("0x") => 16,
        Some("0o") => 8,
        Some("0b") => 2,
        _ => return digits.parse().ok(),
    };
    u128::from_str_radix(&digits[2..], radix).ok().map(|value| value as f64)
}

/// A string literal for `text`.
pub fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Literals in a pattern compare by value alone, as in sweet.js 0.7: `foo` matches `"foo"`, and
/// `1.0` matches `1`.
pub(super) fn same_value(kind: Kind, text: &str, other_kind: Kind, other: &str) -> bool {
    match (kind, other_kind) {
        _ if text == other => true,
        (Kind::Number, Kind::Number) => {
            number_value(text).is_some_and(|value| number_value(other) == Some(value))
        }
        (Kind::String, Kind::String) => string_value(text) == string_value(other),
        (Kind::String, _) if other_kind.is_word() => string_value(text) == other,
        (_, Kind::String) if kind.is_word() => string_value(other) == text,
        _ => false,
    }
}
