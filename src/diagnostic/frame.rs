//! The source line under a message, with its place underlined.

use unicode_width::UnicodeWidthStr;

use crate::syntax::{Site, Sources};

/// How many characters of a long line to show on each side of the place.
const WINDOW: usize = 60;

/// Tabs become spaces, so that the underline cannot drift with the terminal's tab stops.
fn visible(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}

pub(super) fn frame(site: Site, sources: &Sources) -> String {
    let (file, offset) = sources.locate(site.start);
    let line = file.line(offset);
    let bounds = file.line_bounds(line);
    let text = file.text[bounds.start as usize..bounds.end as usize]
        .trim_end_matches(['\n', '\r', '\u{2028}', '\u{2029}']);
    let (before, after) =
        text.split_at(text.floor_char_boundary(offset.saturating_sub(bounds.start) as usize));

    let before = match before.char_indices().nth_back(WINDOW) {
        Some((cut, _)) => format!("…{}", visible(&before[cut..])),
        None => visible(before),
    };
    let (after, more) = match after.char_indices().nth(WINDOW) {
        Some((cut, _)) => (&after[..cut], "…"),
        None => (after, ""),
    };
    let marked = &after[..after.floor_char_boundary(site.end.saturating_sub(site.start) as usize)];

    let number = (line + 1).to_string();
    let underline = " ".repeat(before.width()) + &"^".repeat(visible(marked).width().max(1));
    format!(
        "  {number} | {before}{}{more}\n  {} | {underline}",
        visible(after),
        " ".repeat(number.len())
    )
}
