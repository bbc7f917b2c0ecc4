//! Moving nodes, and keeping the tokens of the output in the order of the tree.
//!
//! Comments, maps and the kept layout all rely on that order. So a pass that moves nodes takes the
//! span of each node that it *makes* from here. A made node has its children in the order of the
//! tree. Where it is the child of a node that was read, it *stands in* for a run of that node's
//! tokens. In the end every token is numbered anew.

mod insertion;
mod order;

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_common::{BytePos, DUMMY_SP, Span};
use swc_ecma_ast::{EmptyStmt, Ident, ModuleItem, Stmt};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Edit, Output, OutputTokens, TokenRun, span_of, token_index};
use crate::syntax::comment::{is_documentation, is_pure_mark};
use crate::syntax::{CommentId, Flags, Kind, OutputIndex, Site, Syntax, Token};

pub use insertion::insert_runs;

pub struct Rearrangement<'a> {
    pub output: &'a mut Output,
    pub syntax: &'a mut Syntax,
    /// Where the tokens that are made from now on come from.
    pub site: Site,
    /// The tokens of the program. Any that were read after them only count inside a made node.
    program: TokenRun,
    first_made: OutputIndex,
    made: Vec<Made>,
}

#[derive(Clone, Copy)]
struct Made {
    role: MadeRole,
    stands_for: Option<TokenRun>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MadeRole {
    Name,
    /// An end of any other node, which is always printed.
    Edge,
    /// The marks around statements that stand in together. They leave the tree in the end.
    Opens,
    Closes,
}

impl<'a> Rearrangement<'a> {
    /// `last` is the token that ends the program.
    pub fn new(output: &'a mut Output, syntax: &'a mut Syntax, last: OutputIndex) -> Self {
        let (program, first_made) =
            (TokenRun { first: OutputIndex::FIRST, last }, output.tokens.end());
        Rearrangement { output, syntax, site: Site::default(), program, first_made, made: vec![] }
    }

    pub fn token(&self, at: OutputIndex) -> Token {
        self.syntax[self.output.tokens[at]]
    }

    fn add(&mut self, role: MadeRole, token: Token) -> OutputIndex {
        let at = self.output.tokens.end();
        self.output.tokens.push(self.syntax.frontier());
        self.syntax.tokens.push(token.with_layout(Flags::SPACE));
        self.made.push(Made { role, stands_for: None });
        at
    }

    /// A token that no statement could go on with.
    fn add_mark(&mut self, role: MadeRole) -> OutputIndex {
        self.add(role, Token::new(Kind::Do, self.site))
    }

    /// The span of a new node.
    pub fn span(&mut self) -> Span {
        let (first, last) = (self.add_mark(MadeRole::Edge), self.add_mark(MadeRole::Edge));
        self.output.edits.push((first, Edit::Reprint));
        span_of(first, last)
    }

    /// The same for a statement that starts with a keyword, so that the one before it can do
    /// without a semicolon.
    pub fn span_on_new_line(&mut self) -> Span {
        let span = self.span();
        let first = self.output.tokens[token_index(span.lo)];
        self.syntax.tokens[first.index()].flags |= Flags::NEWLINE;
        span
    }

    pub fn name(&mut self, name: Atom) -> Ident {
        let token = self.syntax.word(&name, self.site);
        let at = self.add(MadeRole::Name, token);
        Ident::new_no_ctxt(name, span_of(at, at))
    }

    fn made_at(&self, position: BytePos) -> Option<usize> {
        token_index(position).index().checked_sub(self.first_made.index())
    }

    pub fn is_made(&self, span: Span) -> bool {
        self.made_at(span.lo).is_some()
    }

    /// The tokens that a node was read from, or that it stands in for.
    pub fn place_of(&self, span: Span) -> Option<TokenRun> {
        self.made_at(span.lo).map_or(TokenRun::of(span), |made| self.made[made].stands_for)
    }

    pub fn stand_in(&mut self, made: Span, place: Option<TokenRun>) {
        let (Some(index), Some(place)) = (self.made_at(made.lo), place) else { return };
        self.made[index].stands_for = Some(place);
        let (at, first) = (token_index(made.lo), self.token(place.first));
        // Only a name is sure not to go on with the line before.
        let layout = match self.made[index].role {
            MadeRole::Name => first.flags,
            _ if first.touches_previous() => Flags::empty(),
            _ => Flags::SPACE,
        };
        self.syntax.tokens[self.output.tokens[at].index()] = self.token(at).with_layout(layout);
    }

    /// Adds any number of statements to a list, in the place of a run that may be empty.
    pub fn stand_in_together<T: From<Stmt>>(
        &mut self,
        statements: Vec<T>,
        place: Option<TokenRun>,
        list: &mut Vec<T>,
    ) {
        let [opener, closer] = [MadeRole::Opens, MadeRole::Closes].map(|role| {
            let at = self.add_mark(role);
            span_of(at, at)
        });
        self.stand_in(opener, place);
        list.push(Stmt::from(EmptyStmt { span: opener }).into());
        list.extend(statements);
        list.push(Stmt::from(EmptyStmt { span: closer }).into());
    }

    pub fn finish(mut self, items: &mut Vec<ModuleItem>) {
        let old = std::mem::take(&mut self.output.tokens);
        let mut tokens = OutputTokens::default();
        let mut numbers = vec![None; old.end().index()];
        for at in order::of(items, &self) {
            let role = self.made_at(span_of(at, at).lo).map(|made| self.made[made].role);
            let next = tokens.end();
            numbers[at.index()] =
                Some(if role == Some(MadeRole::Closes) { next.previous() } else { next });
            if !matches!(role, Some(MadeRole::Opens | MadeRole::Closes)) {
                tokens.push(old[at]);
            }
        }
        let numbers = Numbers::new(numbers, tokens.end().previous(), self.first_made);
        items.visit_mut_with(&mut &numbers);
        self.move_comments(&numbers);
        numbers.update(self.output);
        self.output.tokens = tokens;
        self.output.is_rearranged = true;
    }

    /// What stood before a run stands before what stands in for it, unless it speaks of the very
    /// token.
    fn move_comments(&mut self, numbers: &Numbers) {
        let mut leads: FxHashMap<OutputIndex, OutputIndex> = FxHashMap::default();
        for (at, made) in (self.first_made.0..).map(OutputIndex).zip(&self.made) {
            if let (Some(place), Some(lead)) = (made.stands_for, numbers.exact[at.index()])
                && made.role != MadeRole::Name
                && (place.first <= place.last || place.first == OutputIndex::FIRST)
            {
                leads.entry(place.first).and_modify(|to| *to = lead.min(*to)).or_insert(lead);
            }
        }
        let clings = |chain: CommentId| {
            let text = self.syntax.comment(chain).map(|last| self.syntax.comment_text(last));
            text.is_some_and(|text| is_documentation(text) || is_pure_mark(text))
        };
        for (at, chain) in &mut self.output.comments {
            let is_header = *at == OutputIndex::FIRST && !self.output.lifted.is_empty();
            let own = numbers.exact[at.index()].filter(|_| clings(*chain) && !is_header);
            *at = own.or(leads.get(at).copied()).unwrap_or(numbers.nearest[at.index()]);
        }
        self.output.comments.sort_by_key(|&(at, _)| at);
    }
}

/// The new number of each token, by its old one.
struct Numbers {
    exact: Vec<Option<OutputIndex>>,
    /// For one that has been dropped, that of the next which has not.
    nearest: Vec<OutputIndex>,
    first_made: OutputIndex,
}

impl Numbers {
    fn new(exact: Vec<Option<OutputIndex>>, last: OutputIndex, first_made: OutputIndex) -> Self {
        let (mut nearest, mut next) = (vec![OutputIndex::NOWHERE; exact.len()], last);
        for (nearest, exact) in nearest.iter_mut().zip(&exact).skip(1).rev() {
            next = exact.unwrap_or(next);
            *nearest = next;
        }
        Numbers { exact, nearest, first_made }
    }

    fn keeps(&self, at: &mut OutputIndex) -> bool {
        self.exact[at.index()].inspect(|&new| *at = new).is_some()
    }

    fn update(&self, output: &mut Output) {
        output.occurrences.all.retain_mut(|occurrence| self.keeps(&mut occurrence.at));
        output.broken.retain_mut(|each| self.keeps(&mut each.first) && self.keeps(&mut each.last));
        output.lifted.retain_mut(|run| self.keeps(&mut run.first) && self.keeps(&mut run.last));
        output.edits.retain_mut(|(at, _)| self.keeps(at));
        output.renamed.retain_mut(|(at, _)| self.keeps(at));
        output.renamed.sort_unstable();
        for list in [&mut output.assigned, &mut output.bare_units, &mut output.do_expressions] {
            list.retain_mut(|at| self.keeps(at));
        }
    }

    fn is_mark(&self, statement: &Stmt) -> bool {
        statement.as_empty().is_some_and(|empty| token_index(empty.span.lo) >= self.first_made)
    }
}

impl VisitMut for &Numbers {
    fn visit_mut_span(&mut self, span: &mut Span) {
        for position in [&mut span.lo, &mut span.hi] {
            position.0 = self.nearest[token_index(*position).index()].0 << 2 | position.0 & 3;
        }
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.retain(|statement| !self.is_mark(statement));
        statements.visit_mut_children_with(self);
    }

    fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
        items.retain(|item| !item.as_stmt().is_some_and(|statement| self.is_mark(statement)));
        for item in items {
            // An added import may have borrowed the first place, whichever token has that.
            let import = item.as_module_decl().and_then(|declaration| declaration.as_import());
            if import.is_none_or(|import| import.src.span != DUMMY_SP) {
                item.visit_mut_with(self);
            }
        }
    }
}
