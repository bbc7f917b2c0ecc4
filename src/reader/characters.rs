//! Classes of characters.

const WORD_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] =
            (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_' || byte as u8 == b'$';
        byte += 1;
    }
    table
};

/// Looks at eight bytes at a time, since where a word ends cannot be predicted.
#[inline]
pub fn ascii_word_length(bytes: &[u8]) -> usize {
    let is_in_word = |byte: &u8| WORD_BYTES[*byte as usize];
    let mut length = 0;
    while let Some(chunk) = bytes[length..].first_chunk::<8>() {
        let bits = chunk.iter().rfold(0, |bits, byte| bits << 1 | u32::from(is_in_word(byte)));
        length += bits.trailing_ones() as usize;
        if bits != 0xFF {
            return length;
        }
    }
    length + bytes[length..].iter().take_while(|byte| is_in_word(byte)).count()
}

#[inline]
pub fn may_start_trivia(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'/' | b'<' | b'-' | 0x80..)
}

pub fn starts_word(character: char) -> bool {
    matches!(character, '$' | '_') || unicode_id_start::is_id_start(character)
}

pub fn continues_word(character: char) -> bool {
    matches!(character, '$' | '\u{200c}' | '\u{200d}')
        || unicode_id_start::is_id_continue(character)
}

pub fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

pub fn is_wide_space(character: char) -> bool {
    matches!(
        character,
        '\u{a0}' | '\u{1680}' | '\u{2000}'
            ..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' | '\u{feff}'
    )
}

/// How many bytes come before the first line break.
#[inline]
pub fn line_length(text: &str) -> usize {
    // 0xE2 leads U+2028 and U+2029.
    memchr::memchr3_iter(b'\n', b'\r', 0xE2, text.as_bytes())
        .find(|&at| text[at..].starts_with(is_line_break))
        .unwrap_or(text.len())
}

/// Why a character cannot stand in code.
pub fn complaint(character: char) -> String {
    match character {
        '‘' | '’' | '‚' => format!("`{character}` is a curly quote; write `'` instead"),
        '“' | '”' | '„' => format!("`{character}` is a curly quote; write `\"` instead"),
        '–' | '—' | '−' => format!("`{character}` is a typographic dash; write `-` instead"),
        '…' => "`…` is a single character; write `...` instead".to_owned(),
        '\u{fffd}' => "this is not valid UTF-8; save the file as UTF-8".to_owned(),
        '\0' => "unexpected NUL character; if the file is UTF-16, save it as UTF-8".to_owned(),
        _ if character.is_control()
            || matches!(character, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
            || matches!(character, '\u{2060}'..='\u{2069}') =>
        {
            format!("unexpected invisible character U+{:04X}", character as u32)
        }
        _ => format!("unexpected character `{character}`"),
    }
}
