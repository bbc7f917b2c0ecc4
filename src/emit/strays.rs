//! Comments inside uses that would be lost, or would come to speak of other code.
//!
//! A comment belongs to the token after it, and a macro may drop that token or put it elsewhere.
//! Then the comment goes with the nearest token of its line that has reached the output.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use crate::reader::trivia_length;
use crate::syntax::{Comment, Context, Kind, OutputIndex, Position, Syntax, Token};
use crate::tree::{Cuts, Output, Stretch};

#[derive(Clone, Copy)]
pub struct Stray {
    /// The token that it is printed before.
    pub home: OutputIndex,
    pub comment: Comment,
    /// Whether it speaks of the code before it.
    pub trails: bool,
    /// The start of the comment that it replaces: itself, or a copy that a macro's code gave back.
    pub replaces: Position,
}

/// In the order of their homes. `cuts` is only called if the file has a comment.
pub fn find_strays<'c>(
    output: &Output,
    syntax: &Syntax,
    cuts: impl Fn() -> &'c Cuts<'c>,
) -> Vec<Stray> {
    let finder = Finder { output, syntax };
    let mut placed = None;
    let survivors = LazyCell::new(|| finder.survivors());
    let mut strays = Vec::new();
    for &comment in syntax.comments_within(0, Position::MAX) {
        let cuts = cuts();
        let Some(cut) = cuts.around(comment.start) else { continue };
        let place = placed.get_or_insert_with(|| Placed::new(output, syntax)).take(comment, syntax);
        let is_well_placed = |(at, _)| !finder.trails(comment) || finder.follows_on(at, comment);
        if cuts[cut].name.is_none() || place.is_some_and(is_well_placed) {
            continue;
        }
        let (at, replaces) = place.map_or((None, comment.start), |(at, start)| (Some(at), start));
        let found = finder.home(comment, at, cuts[cut].stretch, &survivors);
        strays.extend(found.map(|(home, trails)| Stray { home, comment, trails, replaces }));
    }
    strays.sort_by_key(|stray| stray.home);
    strays
}

/// The tokens that comments stand before in the output.
struct Placed<'a> {
    originals: FxHashMap<Position, OutputIndex>,
    /// By their text, last first.
    copies: FxHashMap<&'a str, Vec<(OutputIndex, Position)>>,
}

impl<'a> Placed<'a> {
    fn new(output: &Output, syntax: &'a Syntax) -> Self {
        let mut placed = Placed { originals: FxHashMap::default(), copies: FxHashMap::default() };
        for &(at, last) in output.comments.iter().rev() {
            let chain = std::iter::successors(syntax.comment(last), |comment| {
                syntax.comment(comment.previous)
            });
            for comment in chain {
                if syntax.sources.is_in_first(comment.start) {
                    placed.originals.insert(comment.start, at);
                } else {
                    let same_text = placed.copies.entry(syntax.comment_text(comment));
                    same_text.or_default().push((at, comment.start));
                }
            }
        }
        placed
    }

    fn take(&mut self, comment: Comment, syntax: &Syntax) -> Option<(OutputIndex, Position)> {
        match self.originals.get(&comment.start) {
            Some(&at) => Some((at, comment.start)),
            None => self.copies.get_mut(syntax.comment_text(comment))?.pop(),
        }
    }
}

struct Finder<'a> {
    output: &'a Output,
    syntax: &'a Syntax,
}

impl Finder<'_> {
    fn token(&self, at: OutputIndex) -> Token {
        self.syntax[self.output.tokens[at]]
    }

    fn text(&self, start: Position, end: Position) -> &str {
        self.syntax.sources.slice(start, end)
    }

    fn is_users(&self, token: Token) -> bool {
        token.context == Context::ROOT
            && !token.is_unit()
            && token.start < token.end
            && self.syntax.sources.is_in_first(token.start)
    }

    /// The user's tokens in the output, in the order of the file.
    fn survivors(&self) -> Vec<(Position, OutputIndex)> {
        let all = (1..self.output.tokens.end().0).map(OutputIndex);
        let users = all.filter(|&at| self.is_users(self.token(at)));
        let mut survivors: Vec<_> = users.map(|at| (self.token(at).start, at)).collect();
        survivors.sort();
        survivors.dedup_by_key(|(start, _)| *start);
        survivors
    }

    /// Of a group, that of its opener.
    fn end_of(&self, at: OutputIndex) -> Position {
        let token = self.token(at);
        if token.kind.is_group() { token.start + 1 } else { token.end }
    }

    fn trails(&self, comment: Comment) -> bool {
        let (file, end) = self.syntax.sources.locate(comment.end);
        !comment.starts_line
            && file.text[end as usize..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
    }

    /// Whether a comment before `at` still comes right after the token that it was written after.
    fn follows_on(&self, at: OutputIndex, comment: Comment) -> bool {
        let before = at.previous();
        self.is_users(self.token(before)) && self.is_next_to(before, comment)
    }

    fn is_next_to(&self, before: OutputIndex, comment: Comment) -> bool {
        let end = self.end_of(before);
        let between = self.text(end, comment.start).trim_start_matches([' ', '\t', ',', ';']);
        end <= comment.start && trivia_length(between, false) == between.len()
    }

    /// Where a comment should stand and whether it trails there, unless it is well where it is.
    fn home(
        &self,
        comment: Comment,
        placed_at: Option<OutputIndex>,
        usage: Stretch,
        survivors: &[(Position, OutputIndex)],
    ) -> Option<(OutputIndex, bool)> {
        let (earlier, later) =
            survivors.split_at(survivors.partition_point(|&(start, _)| start < comment.start));
        let before = earlier.last().filter(|(start, _)| usage.contains(*start));
        let after = later.first().filter(|(start, _)| usage.contains(*start));
        let neighbour = before.filter(|&&(_, before)| self.is_next_to(before, comment));
        if let Some(at) = placed_at {
            let &(_, before) = neighbour?;
            let home = self.end_of_phrase(before);
            return (!(before.next()..=home).contains(&at)).then_some((home, true));
        }
        let on_its_line =
            before.filter(|(start, _)| !self.text(*start, comment.start).contains('\n'));
        let is_on_next_line = |&&(start, _): &&(Position, OutputIndex)| {
            let between = self.text(comment.end, start);
            !between[trivia_length(between, false)..].contains('\n')
        };
        match after.filter(|after| !self.trails(comment) && is_on_next_line(after)) {
            Some(&(_, after)) => Some((after, false)),
            None => {
                on_its_line.or(neighbour).map(|&(_, before)| (self.end_of_phrase(before), true))
            }
        }
    }

    /// The token after `last` and after what a template goes on with in the same phrase.
    fn end_of_phrase(&self, last: OutputIndex) -> OutputIndex {
        let end = self.output.tokens.end().previous();
        let mut depth = 0;
        for at in (last.0 + 1..end.0).map(OutputIndex) {
            let token = self.token(at);
            let closes_unit =
                token.kind == Kind::End && self.text(token.start, token.end).len() != 1;
            match token.kind {
                _ if self.is_users(token) && !closes_unit => return at,
                _ if token.is_unit() || closes_unit => {}
                Kind::End if depth == 0 => return at,
                Kind::End => depth -= 1,
                Kind::Semicolon | Kind::Comma if depth == 0 => return at.next(),
                kind => depth += u32::from(kind.is_group()),
            }
        }
        end.max(last.next())
    }
}
