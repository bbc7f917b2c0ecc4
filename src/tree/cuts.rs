//! Where macros cut into the file: the text of each use that the user wrote, and the text that
//! leaves the program. Cuts nest, and never cross.
//!
//! Every token of the output has an *anchor* in the file. That is its own place if the user wrote
//! it, and otherwise the name of the use that led to it.

use std::cmp::Reverse;
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{UseKind, UseRecord, Uses};
use crate::hygiene::Scopes;
use crate::syntax::{Context, Position, Range, Site, Syntax, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stretch {
    pub start: Position,
    pub end: Position,
}

impl Stretch {
    pub fn contains(self, position: Position) -> bool {
        (self.start..self.end).contains(&position)
    }

    fn union(self, other: Option<Stretch>) -> Stretch {
        let other = other.unwrap_or(self);
        Stretch { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CutId(u32);

pub struct Cut {
    pub stretch: Stretch,
    /// The position of a use's name. Nothing for text that leaves.
    pub name: Option<Position>,
    pub parent: Option<CutId>,
}

pub struct Cuts<'a> {
    syntax: &'a Syntax,
    /// By context, the position of the name that the user wrote. 0 if there is none.
    anchors: Vec<Position>,
    /// By that position, with the order in which the uses ended.
    uses: FxHashMap<Position, (Stretch, usize)>,
    /// By their start, each before those inside it.
    cuts: Vec<Cut>,
}

impl<'a> Cuts<'a> {
    pub fn new(syntax: &'a Syntax, scopes: &Scopes, uses: &Uses, removed: &[Site]) -> Self {
        let mut cuts =
            Cuts { syntax, anchors: vec![0], uses: FxHashMap::default(), cuts: Vec::new() };
        // A use's name has a context that is older than its marks.
        for marking in (1..).map_while(|context| scopes.marking_of(Context(context))) {
            cuts.anchors.push(cuts.anchor(marking.used_at).unwrap_or(0));
        }
        for (_, record) in
            uses.iter().filter(|(_, record)| matches!(record.kind, UseKind::Step | UseKind::Failed))
        {
            cuts.add_use(record);
        }
        cuts.nest(removed);
        cuts
    }

    #[inline]
    pub fn anchor(&self, site: Site) -> Option<Position> {
        let position = match site.context {
            Context::ROOT => site.start,
            Context(context) => *self.anchors.get(context as usize)?,
        };
        (position != 0 && self.syntax.sources.is_in_first(position)).then_some(position)
    }

    /// That of the use whose name is at `name`.
    pub fn of_use(&self, name: Position) -> Option<Stretch> {
        self.uses.get(&name).map(|(stretch, _)| *stretch)
    }

    /// The text that a token stands for.
    fn of_token(&self, token: Token) -> Option<Stretch> {
        if token.is_unit() && (token.context != Context::ROOT || token.start == token.end) {
            return self.of_tokens(Range::rest(token.children()));
        }
        let anchor = self.anchor(token.site())?;
        let own =
            (token.context == Context::ROOT).then_some(Stretch { start: anchor, end: token.end });
        own.map(|own| own.union(self.of_use(anchor).filter(|_| !token.kind.is_group())))
            .or_else(|| self.of_use(anchor))
    }

    pub fn of_tokens(&self, tokens: Range) -> Option<Stretch> {
        let mut tokens = self.syntax.between(tokens);
        let first = tokens.next().and_then(|first| self.of_token(first));
        let last = tokens.last().and_then(|last| self.of_token(last));
        first.map(|first| first.union(last)).or(last)
    }

    /// A use that a template wrote may take more of the file than the use that it came from.
    fn add_use(&mut self, record: &UseRecord) {
        let Some(name) = self.anchor(record.name.site()) else { return };
        let Some(own) = self.of_token(record.name) else { return };
        let left = record.left.and_then(|left| self.of_tokens(Range::rest(left)));
        let mut stretch = own.union(left).union(self.of_tokens(record.input));
        if stretch.start < name
            && let Some(mark) =
                self.syntax.operand_mark(self.syntax.comments_before(stretch.start), stretch.start)
            && self.syntax.sources.slice(mark.end, stretch.start).trim().is_empty()
        {
            stretch.start = mark.start;
        }
        let order = self.uses.len();
        self.uses.entry(name).or_insert((stretch, order)).0 = stretch;
    }

    fn nest(&mut self, removed: &[Site]) {
        let by_start = |stretch: Stretch| (stretch.start, Reverse(stretch.end));
        let mut uses: Vec<_> =
            self.uses.iter().map(|(&name, &(stretch, order))| (stretch, order, name)).collect();
        uses.sort_by_key(|&(stretch, order, _)| (by_start(stretch), Reverse(order)));

        // A use that took part of what another gave has taken all that the other was.
        let mut open: Vec<usize> = Vec::new();
        for index in 0..uses.len() {
            while let Some(&outer) =
                open.last().filter(|&&outer| uses[outer].0.end < uses[index].0.end)
            {
                let (a, b) = (uses[outer].0, uses[index].0);
                if a.end > b.start {
                    let later = if uses[outer].1 > uses[index].1 { outer } else { index };
                    uses[later].0 = a.union(Some(b));
                }
                if uses[outer].0.end >= b.end {
                    continue;
                }
                open.pop();
            }
            open.push(index);
        }
        self.uses = uses.iter().map(|&(stretch, order, name)| (name, (stretch, order))).collect();

        let is_written = |site: &&Site| {
            site.context == Context::ROOT && site.start < site.end && self.anchor(**site).is_some()
        };
        let removed = removed
            .iter()
            .filter(is_written)
            .map(|site| (Stretch { start: site.start, end: site.end }, None));
        let mut all: Vec<_> =
            uses.iter().map(|&(stretch, _, name)| (stretch, Some(name))).chain(removed).collect();
        all.sort_by_key(|&(stretch, _)| by_start(stretch));
        all.dedup_by_key(|(stretch, _)| *stretch);
        for (stretch, name) in all {
            let previous = self.cuts.len().checked_sub(1).map(|index| CutId(index as u32));
            let parent = self.outwards(previous).find(|&cut| self[cut].stretch.end >= stretch.end);
            self.cuts.push(Cut { stretch, name, parent });
        }
    }

    /// A cut and those around it.
    pub fn outwards(&self, cut: Option<CutId>) -> impl Iterator<Item = CutId> {
        std::iter::successors(cut, |&cut| self[cut].parent)
    }

    /// The innermost cut that has a position.
    pub fn around(&self, position: Position) -> Option<CutId> {
        let started = self.cuts.partition_point(|cut| cut.stretch.start <= position);
        let latest = started.checked_sub(1).map(|index| CutId(index as u32));
        self.outwards(latest).find(|&cut| self[cut].stretch.contains(position))
    }

    /// The use that a token is part of, or came from.
    pub fn use_around(&self, site: Site) -> Option<CutId> {
        self.around(self.anchor(site)?).filter(|&cut| self[cut].name.is_some())
    }

    /// The cuts that start at `position` or later.
    pub fn from(&self, position: Position) -> &[Cut] {
        &self.cuts[self.cuts.partition_point(|cut| cut.stretch.start < position)..]
    }
}

impl Index<CutId> for Cuts<'_> {
    type Output = Cut;

    fn index(&self, id: CutId) -> &Cut {
        &self.cuts[id.0 as usize]
    }
}
