//! Choosing for each node whether it is printed or copied, and keeping its statements apart.

use smallvec::SmallVec;
use swc_common::DUMMY_SP;
use swc_ecma_ast::{ModuleDecl, ModuleItem};
use swc_ecma_visit::VisitMutWith;

use super::Damage;
use super::copy::Copier;
use super::pieces::{Piece, Role};
use super::seams::{Making, Seams};
use crate::emit::page::{Indentation, Page};
use crate::syntax::{Flags, Kind, OutputIndex, Symbol, Token};
use crate::tree::{TokenRun, Unplace};

/// Below this many pieces inside one another, all is printed, which takes less stack.
const DEEPEST: u32 = 100_000;

pub(super) struct Weaver<'a> {
    seams: &'a Seams<'a>,
    pub copier: Copier<'a>,
    depth: u32,
    /// Where the last statement ended that has no semicolon.
    unterminated: Option<usize>,
}

/// A piece that has been taken out of its parent.
struct Lifted {
    tokens: TokenRun,
    piece: Box<dyn Piece>,
}

impl<'a> Weaver<'a> {
    pub fn new(seams: &'a Seams<'a>) -> Self {
        Weaver { seams, copier: Copier::new(seams), depth: 0, unterminated: None }
    }

    /// Passes may have added items here, and dropped others.
    pub fn program(&mut self, body: Vec<ModuleItem>, page: &mut Page) {
        let mut next = OutputIndex::FIRST;
        let mut added = Vec::new();
        for mut item in body {
            let is_added = item
                .as_module_decl()
                .and_then(ModuleDecl::as_import)
                .is_some_and(|import| import.src.span == DUMMY_SP);
            let Some(tokens) = item.tokens().filter(|_| !is_added) else {
                added.push(item);
                continue;
            };
            self.drop_tokens(next, tokens.first, page);
            next = tokens.last.next();
            if self.seams.output.lifted.contains(&tokens) {
                added.push(item);
                continue;
            }
            self.add_items(&mut added, tokens.first, page);
            let is_open = !self.seams.touch(tokens) && self.lacks_semicolon(&mut item, tokens.last);
            self.weave(&mut item, tokens, true, page);
            if is_open {
                self.unterminated = Some(page.text.len());
            }
        }
        let end = self.seams.rest(next).last;
        if end != OutputIndex::NOWHERE {
            self.drop_tokens(next, end, page);
            self.copier.arrive(end, false, page);
        }
        for item in added {
            page.indentation = Indentation::default();
            page.joined_until = OutputIndex::NOWHERE;
            page.line_ended = !page.text.ends_with('\n');
            self.add_item(item, page);
            page.text.push_str(page.line_break);
        }
    }

    /// Whether a piece that ends at `last` leaves its semicolon to the line break after it.
    fn lacks_semicolon(&self, piece: &mut dyn Piece, last: OutputIndex) -> bool {
        match self.seams.token(last).kind {
            Kind::Semicolon => false,
            Kind::End if piece.role() == Role::Line => {
                let mut lacks = false;
                piece.each_child(&mut |child| {
                    lacks |= child.tokens().is_some_and(|tokens| tokens.last == last)
                        && self.lacks_semicolon(child, last);
                });
                lacks
            }
            _ => piece.role() != Role::Phrase,
        }
    }

    /// Keeps only the trivia before and after the tokens from `first` up to `end`.
    fn drop_tokens(&mut self, first: OutputIndex, end: OutputIndex, page: &mut Page) {
        let mut dropped = self.seams.audible(TokenRun { first, last: end.previous() });
        let Some(first) = dropped.next() else { return };
        let last = dropped.last().unwrap_or(first);
        self.write_semicolon_now(page);
        self.copier.arrive(first, true, page);
        page.comments.pass(last);
        self.copier.settle_after(last, self.seams.token(last).end, page);
    }

    /// They take no line of their own, so that the lines after them keep their numbers.
    fn add_items(&mut self, items: &mut Vec<ModuleItem>, next: OutputIndex, page: &mut Page) {
        if items.is_empty() {
            return;
        }
        self.write_semicolon_now(page);
        let next = self.seams.audible(self.seams.rest(next)).next().unwrap_or(next);
        let mut is_apart = self.copier.pass_removed_text(next, page);
        let is_first = page.text.is_empty() && !is_apart;
        if is_first {
            self.copier.arrive(next, false, page);
            self.copier.lose_place(next);
        }
        for item in items.drain(..) {
            if !std::mem::take(&mut is_apart)
                && !page.text.is_empty()
                && !page.text.ends_with(char::is_whitespace)
            {
                page.space();
            }
            self.add_item(item, page);
            page.line_ended = false;
        }
        if is_first {
            page.space();
            self.copier.is_spaced = true;
        }
    }

    /// A constant may have the user's code from further down, which must not lead the copier there.
    fn add_item(&mut self, mut item: ModuleItem, page: &mut Page) {
        let Some(tokens) = item.tokens().filter(|it| self.seams.output.lifted.contains(it)) else {
            // An import may have borrowed the place of the first token, for its comments.
            item.visit_mut_with(&mut Unplace);
            return item.print(page, &mut |_, _| false);
        };
        let foothold = self.copier.foothold();
        self.copier.lose_place(tokens.first);
        self.copier.is_spaced = true;
        self.weave(&mut item, tokens, false, page);
        self.copier.return_to(foothold);
    }

    /// What follows is no longer what made the last semicolon needless.
    fn write_semicolon_now(&mut self, page: &mut Page) {
        if self.unterminated.take() == Some(page.text.len()) {
            page.text.push(';');
            page.line_ended = false;
        }
    }

    /// With `starts_line`, it goes on a new line unless it follows on in the file.
    fn weave(
        &mut self,
        piece: &mut dyn Piece,
        tokens: TokenRun,
        starts_line: bool,
        page: &mut Page,
    ) {
        let seams = self.seams;
        if !seams.touch(tokens) {
            return self.copier.copy(tokens, starts_line, page);
        }
        self.depth += 1;
        if seams.is_broken(tokens) && seams.damage == Damage::IsCopied {
            self.copier.copy(tokens, starts_line, page);
        } else if self.is_printed(piece, tokens, false) {
            self.print(piece, tokens, starts_line, page);
        } else {
            self.copy(piece, tokens, starts_line, page);
        }
        self.depth -= 1;
    }

    fn copy(
        &mut self,
        piece: &mut dyn Piece,
        tokens: TokenRun,
        starts_line: bool,
        page: &mut Page,
    ) {
        let seams = self.seams;
        let mut children = Vec::new();
        piece.each_child(&mut |child| {
            if let Some(tokens) = child.tokens().filter(|&tokens| seams.touch(tokens)) {
                children.push(Lifted { tokens, piece: child.take(0, seams.output) });
            }
        });
        children.sort_by_key(|child| child.tokens);
        let mut next = tokens.first;
        let mut starts_line = Some(starts_line);
        for Lifted { tokens, mut piece } in children {
            let before = TokenRun { first: next, last: tokens.first.previous() };
            if seams.audible(before).next().is_some() {
                self.copier.copy(before, starts_line.take().unwrap_or_default(), page);
            }
            let follows_line = piece.role() != Role::Phrase && page.text.ends_with([';', '}']);
            self.weave(&mut *piece, tokens, starts_line.take().unwrap_or(follows_line), page);
            next = tokens.last.next();
        }
        self.copier.copy(TokenRun { first: next, ..tokens }, starts_line.unwrap_or_default(), page);
        if piece.role() == Role::Terminated {
            self.terminate(tokens, page);
        }
    }

    /// A node is printed if it has a token of its own that a macro made, and lies within that use.
    /// Otherwise the macro has only completed a node of the user's.
    fn is_printed(&self, piece: &mut dyn Piece, tokens: TokenRun, parent_is: bool) -> bool {
        let seams = self.seams;
        if seams.is_broken(tokens) {
            return seams.damage == Damage::Throws;
        }
        if piece.is_added_brackets() || self.depth > DEEPEST {
            return true;
        }
        if tokens.first == tokens.last && piece.role() == Role::Phrase {
            return parent_is;
        }
        if !seams.touch(tokens) {
            return false;
        }
        let (mut made, mut has_kept) = (None, false);
        for at in own_tokens(piece, tokens).into_iter().flat_map(|run| seams.audible(run)) {
            if seams.is_reprinted(at) {
                return true;
            }
            match seams.making(at) {
                Making::Made => made = made.or(Some(at)),
                _ => has_kept = true,
            }
        }
        match made {
            // A semicolon alone may be one that stands for a line break in a statement passed on.
            Some(at)
                if has_kept && seams.token(at).kind == Kind::Semicolon && at == tokens.last =>
            {
                false
            }
            Some(at) => parent_is && !has_kept || self.lies_within_use_of(at, tokens),
            None => parent_is && !has_kept && !self.is_all_kept(tokens),
        }
    }

    fn is_all_kept(&self, tokens: TokenRun) -> bool {
        self.seams.making(tokens.first) == Making::Kept
            && self.seams.next_seam(tokens.first.next()) > tokens.last
    }

    fn lies_within_use_of(&self, made: OutputIndex, tokens: TokenRun) -> bool {
        let (seams, cuts) = (self.seams, self.seams.cuts);
        let Some(cut) = cuts.use_around(seams.token(made).site()) else { return true };
        let stretch = cuts[cut].stretch;
        let mut audible = seams.audible(tokens);
        [audible.next(), audible.next_back()].into_iter().flatten().all(|at| {
            let token = seams.token(at);
            // The printer writes the same `;` as the user did after the use.
            token.kind == Kind::Semicolon && token.start == stretch.end
                || cuts.anchor(token.site()).is_none_or(|anchor| stretch.contains(anchor))
        })
    }

    fn print(
        &mut self,
        piece: &mut dyn Piece,
        tokens: TokenRun,
        starts_line: bool,
        page: &mut Page,
    ) {
        let mut audible = self.seams.audible(tokens);
        let Some(first) = audible.next() else { return };
        let last = audible.next_back().unwrap_or(first);
        self.copier.arrive(first, starts_line, page);
        page.map_token(first, page.text.len(), 0);
        page.current = OutputIndex::NOWHERE;
        page.wants_space = usize::MAX;
        let outer = page.indent_from_here();

        let mut holes = Vec::new();
        self.make_holes(piece, &mut holes);
        let mut last_hole_end = None;
        piece.print(page, &mut |page, index| {
            let Some(Lifted { tokens, mut piece }) = holes[index].take() else { return false };
            self.fill(&mut *piece, tokens, last_hole_end == Some(page.text.len()), page);
            last_hole_end = Some(page.text.len());
            piece.role() != Role::Phrase
        });

        let left = page.due_comments(last);
        page.print_each(left, false);
        page.indentation = outer;
        page.line_ended &= page.ends_with_comment() || self.unterminated == Some(page.text.len());
        self.copier.settle_after(last, self.seams.token(last).end, page);
    }

    fn make_holes(&mut self, piece: &mut dyn Piece, holes: &mut Vec<Option<Lifted>>) {
        if self.depth > DEEPEST {
            return;
        }
        self.depth += 1;
        piece.each_child(&mut |child| {
            let Some(tokens) = child.tokens() else {
                // What a pass has made without a span is printed whole, as far as it has a tree.
                if self.has_unopened(child) {
                    self.make_holes(child, holes);
                }
                return;
            };
            if self.seams.is_all_made(tokens) {
                return;
            }
            if self.is_printed(child, tokens, true) {
                self.make_holes(child, holes);
            } else {
                holes.push(Some(Lifted {
                    tokens,
                    piece: child.take(holes.len(), self.seams.output),
                }));
            }
        });
        self.depth -= 1;
    }

    #[cold]
    fn has_unopened(&self, piece: &mut dyn Piece) -> bool {
        if let Some(tokens) = piece.tokens() {
            let is_opener = |at| self.seams.token(at).flags.contains(Flags::UNOPENED);
            return self.seams.audible(tokens).any(is_opener);
        }
        let mut has = false;
        piece.each_child(&mut |child| has = has || self.has_unopened(child));
        has
    }

    /// Statements that were passed on together keep the text between them.
    fn fill(
        &mut self,
        piece: &mut dyn Piece,
        tokens: TokenRun,
        follows_hole: bool,
        page: &mut Page,
    ) {
        let first = self.seams.audible(tokens).next().unwrap_or(tokens.first);
        let is_line = piece.role() != Role::Phrase;
        if !(follows_hole && is_line) {
            self.copier.lose_place(first);
            page.space_if_wanted();
        }
        self.copier.is_spaced = true;
        let outer = page.indentation.clone();
        self.weave(piece, tokens, false, page);
        if piece.role() == Role::Terminated && !self.seams.touch(tokens) {
            self.terminate(tokens, page);
        }
        page.indentation = outer;
    }

    /// Adds the semicolon that a statement lacks, unless the language would.
    fn terminate(&mut self, tokens: TokenRun, page: &mut Page) {
        let seams = self.seams;
        let Some(last) = seams.audible(tokens).next_back() else { return };
        let Some(next) = seams.audible(seams.rest(tokens.last.next())).next() else { return };
        let (last_token, next_token) = (seams.token(last), seams.token(next));
        if matches!(last_token.kind, Kind::Semicolon | Kind::Comma) {
            return;
        }
        let is_as_in_file = seams.next_seam(last.next()) > next;
        let ends_list = next_token.kind == Kind::End && seams.making(next) == Making::Kept;
        let may_get_parentheses = seams.token(next.previous()).is_unit();
        let starts_anew = next_token.starts_line()
            && !may_get_parentheses
            && cannot_continue(next_token)
            && !(last_token.kind == Kind::Ident && last_token.symbol().is_contextual_keyword());
        if !(is_as_in_file || ends_list || starts_anew) {
            return page.write(";");
        }
        self.unterminated = Some(page.text.len());
        if next_token.starts_line() && next_token.kind != Kind::End {
            page.joined_until = OutputIndex::NOWHERE;
            page.end_line();
        }
    }
}

/// Whether no statement or member can go on with a token that starts a line.
fn cannot_continue(token: Token) -> bool {
    match token.kind {
        Kind::In | Kind::Instanceof | Kind::Extends | Kind::With => false,
        Kind::Ident => ![Symbol::AS, Symbol::SATISFIES, Symbol::FROM].contains(&token.symbol()),
        kind => {
            kind.is_reserved()
                || matches!(kind, Kind::Number | Kind::String | Kind::Hash | Kind::At)
        }
    }
}

/// The runs between the children of a piece.
fn own_tokens(piece: &mut dyn Piece, tokens: TokenRun) -> SmallVec<[TokenRun; 8]> {
    let mut children = SmallVec::<[TokenRun; 8]>::new();
    piece.each_child(&mut |child| children.extend(child.tokens()));
    children.sort();
    let mut next = tokens.first;
    let mut own = SmallVec::new();
    for child in children {
        own.push(TokenRun { first: next, last: child.first.previous() });
        next = next.max(child.last.next());
    }
    own.push(TokenRun { first: next, ..tokens });
    own
}
