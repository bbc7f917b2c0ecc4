//! Which tokens of the output are the file's own, and where they stop following one another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Damage;
use crate::reader;
use crate::syntax::{
    Context, FIRST_POSITION, Flags, Kind, OutputIndex, Position, Symbol, Syntax, Token,
};
use crate::tree::{Cuts, Edit, Output, Stretch, TokenRun};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Making {
    /// It is spelled in the file as it is in the output.
    Kept,
    Made,
    /// It has no text: the marker of a definition, or an end of a unit that needs no brackets.
    Silent,
}

#[derive(Clone, Copy)]
struct Traced {
    making: Making,
    /// The kind of group that it is in, or that it closes.
    within: Kind,
    /// The first seam from it on.
    next_seam: OutputIndex,
    /// The first token from it on that is kept, or silent.
    next_unmade: OutputIndex,
}

impl Traced {
    fn new(making: Making, within: Kind) -> Traced {
        Traced { making, within, next_seam: BEYOND, next_unmade: BEYOND }
    }
}

const BEYOND: OutputIndex = OutputIndex(u32::MAX);

pub(super) struct Seams<'a> {
    pub output: &'a Output,
    pub syntax: &'a Syntax,
    pub cuts: &'a Cuts<'a>,
    pub damage: Damage,
    source: &'a str,
    traced: Vec<Traced>,
    /// The tokens that cannot simply be copied along with the one before.
    seams: Vec<OutputIndex>,
    edits: FxHashMap<OutputIndex, &'a Edit>,
    new_names: FxHashMap<OutputIndex, Symbol>,
    /// The nodes that have these tokens must be printed.
    reprinted: FxHashSet<OutputIndex>,
    /// The last token of each broken statement, by its first.
    broken: FxHashMap<OutputIndex, OutputIndex>,
}

impl<'a> Seams<'a> {
    pub fn new(output: &'a Output, syntax: &'a Syntax, cuts: &'a Cuts<'a>, damage: Damage) -> Self {
        let (reprints, edits): (Vec<_>, Vec<_>) =
            output.edits.iter().partition(|(_, edit)| matches!(edit, Edit::Reprint));
        // A private name is known by its `#`.
        let name_at = |at: OutputIndex| {
            if syntax[output.tokens[at]].kind == Kind::Hash { at.next() } else { at }
        };
        let mut seams = Seams {
            output,
            syntax,
            cuts,
            damage,
            source: &syntax.sources.first().text,
            traced: Vec::with_capacity(output.tokens.end().index()),
            seams: Vec::new(),
            edits: edits.into_iter().map(|(at, edit)| (*at, edit)).collect(),
            new_names: output.renamed.iter().map(|&(at, name)| (name_at(at), name)).collect(),
            reprinted: reprints.into_iter().map(|(at, _)| *at).collect(),
            broken: output.broken.iter().map(|broken| (broken.first, broken.last)).collect(),
        };
        seams.trace();
        let changed = seams.edits.keys().chain(seams.new_names.keys()).chain(&seams.reprinted);
        let broken = seams.broken.iter().flat_map(|(first, last)| [*first, *last]);
        let changed: Vec<_> =
            changed.copied().chain(broken).flat_map(|at| [at, at.next()]).collect();
        seams.seams.extend(changed);
        seams.add_doubtful_line_starts();
        seams.reprint_changed_tags();
        seams.look_ahead();
        seams
    }

    fn look_ahead(&mut self) {
        for &seam in &self.seams {
            if let Some(traced) = self.traced.get_mut(seam.index()) {
                traced.next_seam = seam;
            }
        }
        let (mut next_seam, mut next_unmade) = (BEYOND, BEYOND);
        for (at, traced) in self.traced.iter_mut().enumerate().rev() {
            next_seam = next_seam.min(traced.next_seam);
            if traced.making != Making::Made {
                next_unmade = OutputIndex(at as u32);
            }
            (traced.next_seam, traced.next_unmade) = (next_seam, next_unmade);
        }
    }

    fn trace(&mut self) {
        let bare_units: FxHashSet<_> = self.output.bare_units.iter().copied().collect();
        let mut openers: Vec<OutputIndex> = Vec::new();
        // The groups of a statement that is to throw were never opened.
        let mut unopened_until = OutputIndex::NOWHERE;
        // The end of the last token if it was kept, and how far the file is free of cuts from
        // there.
        let (mut previous, mut uncut_until) = (None, 0);
        self.traced.push(Traced::new(Making::Silent, Kind::End));
        for at in (1..self.output.tokens.end().0).map(OutputIndex) {
            let token = self.token(at);
            if self.damage == Damage::Throws && !self.broken.is_empty() {
                unopened_until = self.broken.get(&at).copied().unwrap_or(unopened_until);
            }
            let within = openers.last().map_or(Kind::End, |&opener| self.token(opener).kind);
            // A closer is the file's only if its opener is.
            let opener =
                openers.pop_if(|_| token.kind == Kind::End).map(|opener| self.making(opener));
            let is_silent = match token.kind {
                Kind::End => opener == Some(Making::Silent),
                Kind::Defined => true,
                _ => token.is_unit() && bare_units.contains(&at),
            };
            if token.kind.is_group() && at > unopened_until {
                openers.push(at);
            }
            self.traced.push(Traced::new(Making::Kept, within));

            if token.context != Context::ROOT && !is_silent {
                self.traced[at.index()].making = Making::Made;
                self.seams.push(at);
                (previous, uncut_until) = (None, 0);
                continue;
            }
            let written = self.written(at);
            let is_plain = !is_silent && !token.is_unit() && written.start < written.end;
            if is_plain
                && previous.is_some_and(|end| end <= written.start)
                && written.end <= uncut_until
            {
                previous = Some(written.end);
                continue;
            }
            let making = match is_silent {
                true => Making::Silent,
                false if opener != Some(Making::Made) && self.is_as_written(at) => Making::Kept,
                false => Making::Made,
            };
            self.traced[at.index()].making = making;
            if making != Making::Kept || !previous.is_some_and(|end| self.follows(end, at)) {
                self.seams.push(at);
            }
            previous = (making == Making::Kept).then_some(written.end);
            uncut_until = match previous {
                Some(end) if self.cuts.around(written.start).is_none() => {
                    self.cuts.from(end).first().map_or(self.end_of_file(), |cut| cut.stretch.start)
                }
                _ => 0,
            };
        }
    }

    /// With a broken statement gone, a `/` or `<` that starts a line may be read as going on from
    /// the last.
    fn add_doubtful_line_starts(&mut self) {
        if self.damage == Damage::Throws && !self.broken.is_empty() {
            let is_doubtful =
                |token: Token| token.starts_line() && matches!(token.kind, Kind::Regex | Kind::Jsx);
            let all = (1..self.output.tokens.end().0).map(OutputIndex);
            let doubtful: Vec<_> = all.filter(|&at| is_doubtful(self.token(at))).collect();
            self.seams.extend(doubtful);
        }
    }

    /// A closing tag has a copy of the name, which only the printer can keep in step.
    fn reprint_changed_tags(&mut self) {
        let is_in_tag = |&at: &OutputIndex| {
            let Some(Traced { making, within: Kind::Jsx, .. }) =
                self.traced.get(at.index()).copied()
            else {
                return false;
            };
            match self.token(at).kind {
                Kind::End => making == Making::Made,
                Kind::Ident => {
                    making == Making::Made
                        || self.new_names.contains_key(&at)
                        || !self.is_attribute(at)
                }
                _ => false,
            }
        };
        let tags: Vec<_> = self.seams.iter().copied().filter(is_in_tag).collect();
        self.reprinted.extend(tags);
    }

    fn is_attribute(&self, name: OutputIndex) -> bool {
        !matches!(self.token(name.previous()).kind, Kind::Jsx | Kind::Dot | Kind::Colon)
    }

    fn is_as_written(&self, at: OutputIndex) -> bool {
        let token = self.token(at);
        if token.context != Context::ROOT
            || token.is_unit()
            || self.cuts.anchor(token.site()).is_none()
        {
            return false;
        }
        let written = self.text(self.written(at));
        match token.kind {
            // The reader has guessed a closer that is not there.
            Kind::End if written.is_empty() => {
                self.within(at) == Kind::End || self.damage == Damage::IsCopied
            }
            Kind::End if self.within(at) == Kind::Jsx => written.ends_with('>'),
            _ => {
                written == self.spelling(at)
                    || token.flags.contains(Flags::ESCAPED) && written.contains('\\')
            }
        }
    }

    /// Whether only trivia lies between a position and a kept token, with a line break if the
    /// parser saw one.
    fn follows(&self, position: Position, at: OutputIndex) -> bool {
        let token = self.token(at);
        let gap = Stretch { start: position, end: token.start };
        gap.start == gap.end
            || gap.start < gap.end
                && !self.is_text(at)
                && self.end_of_trivia(gap) == gap.end
                && (token.kind == Kind::End || self.has_line_break(gap) == token.starts_line())
    }

    /// Where the white space and comments end that a stretch starts with.
    pub fn end_of_trivia(&self, stretch: Stretch) -> Position {
        stretch.start
            + reader::trivia_length(self.text(stretch), stretch.start == FIRST_POSITION) as Position
    }

    pub fn has_line_break(&self, stretch: Stretch) -> bool {
        self.text(stretch).contains(['\n', '\r', '\u{2028}', '\u{2029}'])
    }

    pub fn end_of_file(&self) -> Position {
        FIRST_POSITION + self.source.len() as Position
    }

    #[inline]
    pub fn text(&self, Stretch { start, end }: Stretch) -> &'a str {
        let offset = |position: Position| position.wrapping_sub(FIRST_POSITION) as usize;
        self.source.get(offset(start)..offset(end)).unwrap_or_default()
    }

    #[inline]
    pub fn token(&self, at: OutputIndex) -> Token {
        self.syntax[self.output.tokens[at]]
    }

    #[inline]
    pub fn making(&self, at: OutputIndex) -> Making {
        self.traced[at.index()].making
    }

    #[inline]
    pub fn within(&self, at: OutputIndex) -> Kind {
        self.traced[at.index()].within
    }

    /// Whether white space before a token would be part of a template literal or of an element's
    /// children.
    pub fn is_text(&self, at: OutputIndex) -> bool {
        match self.within(at) {
            Kind::Template => true,
            Kind::Jsx => {
                let is_text = |at| self.token(at).kind == Kind::JsxText;
                is_text(at) || is_text(at.previous()) || self.token(at).touches_previous()
            }
            _ => false,
        }
    }

    /// Where a token claims to be in the file. Of a group, that is its opener.
    #[inline]
    pub fn written(&self, at: OutputIndex) -> Stretch {
        let token = self.token(at);
        let end = if token.kind.is_group() {
            token.start + self.spelling(at).len() as Position
        } else {
            token.end
        };
        Stretch { start: token.start, end }
    }

    /// As the parser took it.
    pub fn spelling(&self, at: OutputIndex) -> &'a str {
        let token = self.token(at);
        match (token.kind, self.within(at)) {
            (Kind::Brace, Kind::Template) => "${",
            (Kind::End, Kind::Jsx) => Some(self.syntax.sources.slice(token.start, token.end))
                .filter(|tag| tag.starts_with("</"))
                .unwrap_or(">"),
            (Kind::End, group) => group.delimiters().1,
            _ => self.syntax.text(token),
        }
    }

    /// What a pass has made of a token: the text before it, its own, and the text after it.
    pub fn edited(&self, at: OutputIndex) -> Option<[&'a str; 3]> {
        let name = self.new_names.get(&at).map(|&name| &self.syntax.symbols[name]);
        match self.edits.get(&at) {
            Some(Edit::Respell(text)) => Some(["", text, ""]),
            Some(Edit::Before(text)) => Some([text, name?, ""]),
            Some(Edit::After(text)) => Some(["", name?, text]),
            _ => Some(["", name?, ""]),
        }
    }

    pub fn is_reprinted(&self, at: OutputIndex) -> bool {
        self.reprinted.contains(&at)
            || self.output.has_lost_types && self.making(at) == Making::Made
    }

    pub fn is_broken(&self, tokens: TokenRun) -> bool {
        self.broken.get(&tokens.first) == Some(&tokens.last)
    }

    /// The first seam at `from` or after it.
    #[inline]
    pub fn next_seam(&self, from: OutputIndex) -> OutputIndex {
        self.traced.get(from.index()).map_or(BEYOND, |traced| traced.next_seam)
    }

    /// Whether a run has nothing that could be copied.
    #[inline]
    pub fn is_all_made(&self, tokens: TokenRun) -> bool {
        self.broken.is_empty() && self.traced[tokens.first.index()].next_unmade > tokens.last
    }

    /// One just after a node counts, since the node's semicolon may depend on it.
    pub fn touch(&self, tokens: TokenRun) -> bool {
        self.next_seam(tokens.first) <= tokens.last.next()
    }

    /// Those of a run that have text.
    pub fn audible(
        &self,
        TokenRun { first, last }: TokenRun,
    ) -> impl DoubleEndedIterator<Item = OutputIndex> {
        (first.0..last.0 + 1).map(OutputIndex).filter(|&at| self.making(at) != Making::Silent)
    }

    /// From a token to the end of the output.
    pub fn rest(&self, first: OutputIndex) -> TokenRun {
        TokenRun { first, last: self.output.tokens.end().previous() }
    }
}
