//! Following the file: each token with the text before it.
//!
//! The copier stands at a position, inside some of the uses. To get to a token it leaves the uses
//! that do not have it and enters those that do. Wherever only trivia and cuts lie on the way, it
//! copies that trivia. Otherwise a macro has put things in another order, and it *jumps*.

use smallvec::SmallVec;

use super::Copied;
use super::seams::{Making, Seams};
use crate::emit::comments::Comments;
use crate::emit::page::Page;
use crate::syntax::comment::{is_documentation, is_line_directive};
use crate::syntax::{Comment, FIRST_POSITION, Flags, Kind, OutputIndex, Position, punctuator};
use crate::tree::{CutId, Stretch, TokenRun};

pub(super) struct Copier<'a> {
    seams: &'a Seams<'a>,
    /// The innermost use that it is in.
    open: Option<CutId>,
    /// The end of the last token, if that was the file's.
    at: Option<Position>,
    /// Outside uses it has been this far, and only goes back for what a pass has moved.
    passed: Position,
    /// Whether the printer has put the space that the next token needs.
    pub is_spaced: bool,
    copied: Vec<Copied>,
}

/// Where a copier was.
pub(super) struct Foothold {
    open: Option<CutId>,
    at: Option<Position>,
    passed: Position,
}

/// The trivia on the way to a position, in runs with a cut between each two.
struct Gap {
    runs: SmallVec<[Stretch; 2]>,
    arrives: bool,
}

impl<'a> Copier<'a> {
    pub fn new(seams: &'a Seams<'a>) -> Self {
        Copier {
            seams,
            open: None,
            at: Some(FIRST_POSITION),
            passed: FIRST_POSITION,
            is_spaced: false,
            copied: Vec::new(),
        }
    }

    pub fn into_copied(self) -> Vec<Copied> {
        self.copied
    }

    /// With `starts_line`, a jump to the first token goes to a new line.
    pub fn copy(&mut self, tokens: TokenRun, mut starts_line: bool, page: &mut Page) {
        let seams = self.seams;
        let mut next = tokens.first;
        while let Some(at) = seams.audible(TokenRun { first: next, ..tokens }).next() {
            self.arrive(at, std::mem::take(&mut starts_line), page);
            let last = match (seams.edited(at), seams.making(at)) {
                (None, Making::Kept) => tokens.last.min(seams.next_seam(at.next()).previous()),
                _ => at,
            };
            self.write(TokenRun { first: at, last }, page);
            next = last.next();
        }
    }

    /// Writes one token, or several with no seam between them.
    fn write(&mut self, TokenRun { first, last }: TokenRun, page: &mut Page) {
        let seams = self.seams;
        let spelled =
            || (seams.making(first) == Making::Made).then(|| ["", seams.spelling(first), ""]);
        if let Some([before, text, after]) = seams.edited(first).or_else(spelled) {
            page.map_token(first, page.text.len(), 0);
            page.text.push_str(before);
            page.map_token(first, page.text.len(), 0);
            page.text.extend([text, after]);
        } else {
            let source =
                Stretch { start: seams.written(first).start, end: seams.written(last).end };
            if page.maps() {
                for at in (first.0..last.0 + 1).map(OutputIndex) {
                    let offset = page.text.len() + (seams.token(at).start - source.start) as usize;
                    page.map_copied_token(at, offset);
                }
            }
            self.copy_text(source, page);
        }
        page.comments.pass(last);
        self.settle_after(last, seams.written(last).end, page);
    }

    /// Goes past a token as if it had been copied. `end` is where it ends, if it is the file's.
    pub fn settle_after(&mut self, token: OutputIndex, end: Position, page: &mut Page) {
        page.current = token;
        page.layout.upcoming.set(token);
        self.at = None;
        let Some((anchor, inside)) = self.destination(token) else { return };
        self.open = inside;
        if self.seams.making(token) == Making::Kept {
            self.at = Some(end);
        }
        let outermost = self.seams.cuts.outwards(inside).last();
        self.passed = outermost.map_or(anchor, |cut| self.seams.cuts[cut].stretch.start);
    }

    pub fn foothold(&self) -> Foothold {
        Foothold { open: self.open, at: self.at, passed: self.passed }
    }

    pub fn return_to(&mut self, Foothold { open, at, passed }: Foothold) {
        (self.open, self.at, self.passed) = (open, at, passed);
    }

    /// Forgets where it stands, so that the next token comes by a jump.
    pub fn lose_place(&mut self, token: OutputIndex) {
        self.at = None;
        if let Some((anchor, inside)) = self.destination(token) {
            // A use that starts with the token is entered without its gap too.
            self.open = inside;
            self.passed = if inside.is_none() { anchor } else { self.passed };
        }
    }

    /// A token's anchor and the use around that. Nothing for a token that a macro kept from
    /// elsewhere.
    fn destination(&self, at: OutputIndex) -> Option<(Position, Option<CutId>)> {
        let cuts = self.seams.cuts;
        let anchor = cuts.anchor(self.seams.token(at).site())?;
        let is_ahead = anchor >= self.passed;
        match cuts.around(anchor) {
            Some(cut) => cuts[cut].name.filter(|_| is_ahead).map(|_| (anchor, Some(cut))),
            None => (self.seams.making(at) == Making::Kept
                && (is_ahead || self.seams.output.is_rearranged))
                .then_some((anchor, None)),
        }
    }

    /// Writes all that comes before a token: trivia or a separator, and comments.
    pub fn arrive(&mut self, at: OutputIndex, starts_line: bool, page: &mut Page) {
        let seams = self.seams;
        page.current = at;
        page.layout.upcoming.set(at);
        if !seams.is_text(at) {
            page.print_trailing_strays(at);
        }
        let gap_start = page.text.len();
        let is_spaced = std::mem::take(&mut self.is_spaced);
        if !self.follow_file(at, starts_line, page) && !is_spaced {
            if starts_line {
                page.end_line();
            } else if !seams.is_text(at)
                && self.layout_of(at).intersects(Flags::LAYOUT)
                && !page.text.is_empty()
            {
                page.space();
            }
        }
        if page.comments.are_due(at) {
            let mut due = page.due_comments(at);
            // A macro's code gives back copies of comments, which have lost their place.
            let gap = &page.text[gap_start..];
            due.retain(|(_, comment)| {
                !seams.is_text(at) && !gap.contains(seams.syntax.comment_text(*comment))
            });
            page.print_each(due, false);
        }
        page.break_line();
        let text = seams.edited(at).map_or_else(
            || seams.spelling(at),
            |[before, text, _]| if before.is_empty() { text } else { before },
        );
        if !seams.is_text(at) && self.would_fuse(at, text, page) {
            page.text.push(' ');
        }
    }

    /// The layout that the parser saw: that of the outermost unit which starts with the token.
    pub fn layout_of(&self, at: OutputIndex) -> Flags {
        let seams = self.seams;
        let is_opener = |at: &OutputIndex| {
            seams.making(*at) == Making::Silent && seams.token(*at).kind.is_group()
        };
        let openers = (1..at.0).rev().map(OutputIndex).take_while(is_opener);
        seams.token(openers.last().unwrap_or(at)).flags
    }

    /// Whether a token would read as part of what has been written, as it did not in the file.
    fn would_fuse(&self, at: OutputIndex, text: &str, page: &Page) -> bool {
        let (Some(last), Some(first)) = (page.text.chars().next_back(), text.chars().next()) else {
            return false;
        };
        let token = self.seams.token(at);
        let is_as_in_file = self.copied.last().is_some_and(|Copied { offset, source }| {
            source.end == token.start
                && (offset + source.end - source.start) as usize == page.text.len()
        });
        if is_as_in_file && self.seams.making(at) == Making::Kept {
            return false;
        }
        let is_wordy = |c: char| {
            c.is_alphanumeric()
                || matches!(c, '_' | '$' | '\\')
                || !c.is_ascii() && !c.is_whitespace()
        };
        let before = self
            .seams
            .audible(TokenRun { first: OutputIndex::FIRST, last: at.previous() })
            .next_back();
        let ends = |kind| before.is_some_and(|before| self.seams.token(before).kind == kind);
        let joined = [last as u8, first as u8];
        match (last, first) {
            _ if is_wordy(first) => {
                is_wordy(last)
                    || last == '/' && ends(Kind::Regex)
                    || last == '.' && (ends(Kind::Number) || first.is_ascii_digit())
            }
            ('0'..='9', '.') => ends(Kind::Number),
            ('/', '/' | '*') | ('<', '!') | ('-', '>') | ('.', '.') => true,
            ('>', '>') => self.seams.within(at) != Kind::Jsx,
            _ => {
                last.is_ascii()
                    && first.is_ascii()
                    && punctuator(&joined).is_some_and(|(_, length)| length == 2)
            }
        }
    }

    /// Says whether it has got to the token, or to a use around it, without a jump.
    fn follow_file(&mut self, at: OutputIndex, starts_line: bool, page: &mut Page) -> bool {
        let cuts = self.seams.cuts;
        let Some((anchor, inside)) = self.destination(at) else { return false };
        while let Some(open) = self.open.filter(|&open| !cuts[open].stretch.contains(anchor)) {
            (self.open, self.at) = (cuts[open].parent, Some(cuts[open].stretch.end));
        }
        let entered = cuts.outwards(inside).take_while(|&cut| Some(cut) != self.open).last();
        let target = match entered {
            Some(cut) => Some(cuts[cut].stretch.start),
            None => (self.seams.making(at) == Making::Kept).then_some(anchor),
        };
        let is_outside = self.open.is_none();
        self.open = inside;
        let Some((from, to)) = self.at.take().zip(target).filter(|(from, to)| from <= to) else {
            return false;
        };

        let mut gap = self.gap(Stretch { start: from, end: to });
        let may_have_moved = is_outside && self.seams.output.is_rearranged;
        let comes_early = may_have_moved && !gap.arrives;
        if may_have_moved {
            self.leave_comments(&mut gap, page);
        }
        let has_line_break = gap.runs.iter().any(|&run| self.seams.has_line_break(run));
        // What a macro passes on may have moved to where a line break means something.
        let fits = || {
            let may_break = self.seams.token(at).kind == Kind::End
                || self.layout_of(at).contains(Flags::NEWLINE);
            gap.arrives && (may_break || !has_line_break) && (from == to || !self.seams.is_text(at))
        };
        if !is_outside && !fits() {
            return false;
        }
        // That line break stood before other code, which has moved or gone.
        let follows_statement = page.text.trim_end().ends_with([';', '{', '}']) || starts_line;
        if comes_early && has_line_break && !follows_statement {
            return false;
        }
        // The gap's own break will do, unless a comment would swallow what comes before that.
        let first_line = self.seams.text(gap.runs[0]).trim_start_matches([' ', '\t']);
        page.line_ended &= !if page.ends_with_comment() {
            first_line.starts_with(['\n', '\r'])
        } else {
            has_line_break
        };
        let is_blank = |&run: &Stretch| self.seams.text(run).trim_start_matches(' ').is_empty();
        if is_outside || !page.line_ended || !gap.runs.iter().all(is_blank) {
            self.copy_gap(&gap.runs, at, page);
        }
        if entered.is_some() {
            page.indent_from_here();
        }
        gap.arrives || comes_early && has_line_break
    }

    /// Stops before the comments that have gone ahead with their code. A doc comment belongs to its
    /// declaration, and not to what has been moved before that.
    fn leave_comments(&self, gap: &mut Gap, page: &Page) {
        let syntax = self.seams.syntax;
        let Some(run) = gap.runs.last_mut() else { return };
        let comments = syntax.comments_within(run.start, run.end);
        let Comments { copied, printed, .. } = &page.comments;
        let gone =
            comments.iter().find(|it| copied.contains(&it.start) || printed.contains(&it.start));
        let is_early =
            |last: &&Comment| !gap.arrives && is_documentation(syntax.comment_text(**last));
        if let Some(first) = gone.or(comments.last().filter(is_early)) {
            run.end = first.start;
        }
    }

    fn gap(&self, Stretch { mut start, end }: Stretch) -> Gap {
        let seams = self.seams;
        let mut runs = SmallVec::new();
        loop {
            let cut = seams
                .cuts
                .from(start)
                .iter()
                .take_while(|cut| cut.stretch.start < end)
                .find(|cut| cut.stretch.end <= end);
            let limit = cut.map_or(end, |cut| cut.stretch.start);
            let run = Stretch { start, end: seams.end_of_trivia(Stretch { start, end: limit }) };
            runs.push(run);
            start = match cut {
                _ if run.end == end => return Gap { runs, arrives: true },
                Some(cut) if run.end == limit => cut.stretch.end,
                // The `;` after a use goes if the result is complete without it.
                _ if seams.text(Stretch { start: run.end, end }).starts_with(';') => run.end + 1,
                _ => return Gap { runs, arrives: false },
            };
        }
    }

    fn copy_gap(&mut self, runs: &[Stretch], next: OutputIndex, page: &mut Page) {
        let syntax = self.seams.syntax;
        for &run in runs.iter().filter(|run| run.start < run.end) {
            page.break_line();
            if page.text.ends_with('/') && self.seams.text(run).starts_with('/') {
                page.text.push(' ');
            }
            self.copy_text(run, page);
            let comments = syntax.comments_within(run.start, run.end);
            page.comments.copied.extend(comments.iter().map(|comment| comment.start));
            if let Some(&last) =
                comments.last().filter(|&&last| is_line_directive(syntax.comment_text(last)))
            {
                page.keep_line_whole(next, last);
            }
        }
    }

    /// Copies the trivia up to the first text that has left the program, if that comes before
    /// `next`.
    pub fn pass_removed_text(&mut self, next: OutputIndex, page: &mut Page) -> bool {
        let (Some(from), None, Some((anchor, _))) = (self.at, self.open, self.destination(next))
        else {
            return false;
        };
        let removed = self
            .seams
            .cuts
            .from(from)
            .first()
            .filter(|cut| cut.name.is_none() && cut.stretch.end <= anchor);
        let Some(cut) = removed else { return false };
        let gap = self.gap(Stretch { start: from, end: cut.stretch.start });
        self.copy_gap(&gap.runs, next, page);
        self.at = Some(cut.stretch.end);
        true
    }

    fn copy_text(&mut self, source: Stretch, page: &mut Page) {
        let offset = page.text.len() as u32;
        page.text.push_str(self.seams.text(source));
        match self.copied.last_mut() {
            Some(last)
                if last.source.end == source.start
                    && last.offset + (source.start - last.source.start) == offset =>
            {
                last.source.end = source.end;
            }
            _ => self.copied.push(Copied { offset, source }),
        }
    }
}
