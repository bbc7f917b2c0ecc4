//! Moving through the tokens: `at`, `eat`, `bump` and `expect`, spans, and trying a production out.

use swc_common::Span;

use super::{Grammar, Nesting, Parser, RecordIndex};
use crate::diagnostic::{Problem, Result, Stop};
use crate::hygiene::ScopeKind;
use crate::limits;
use crate::syntax::{CommentId, Cursor, Flags, Kind, OutputIndex, Site, Symbol, Token};
use crate::tree::{span_of, token_index};

#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub(super) cursor: Cursor,
    pub(super) token: Token,
    pub(super) nesting: Nesting,
    pub(super) placed: OutputIndex,
    occurrences: u32,
    recorded: RecordIndex,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn seek(&mut self, cursor: Cursor) {
        self.cursor = cursor;
        self.token = self.syntax[cursor];
        if self.token.kind == Kind::Jump {
            self.follow_jumps();
        }
        self.follow_dialect();
    }

    #[inline(never)]
    fn follow_jumps(&mut self) {
        let (mut flags, mut comments) = (Flags::empty(), CommentId::NONE);
        while self.token.kind == Kind::Jump {
            flags |= self.token.flags;
            comments = self.store.syntax.join_comments(comments, self.token.comments);
            self.cursor = self.token.children();
            self.token = self.syntax[self.cursor];
        }
        self.token.flags |= flags;
        self.token.comments = self.store.syntax.join_comments(comments, self.token.comments);
    }

    /// Puts `tokens` in place of the next token.
    pub(super) fn replace_next(&mut self, tokens: &[Token]) {
        let list = self.store.syntax.store(tokens, Token::jump(self.cursor.next()));
        self.seek(list);
    }

    #[inline(always)]
    pub(super) fn bump(&mut self) -> Token {
        let token = self.token;
        debug_assert!(token.kind != Kind::End);
        if self.skimming {
            self.record_next()
        } else {
            self.place_next()
        }
        token
    }

    #[inline(never)]
    fn record_next(&mut self) {
        self.record.push(self.token);
        self.seek(self.cursor.next());
        self.skim.arrived = self.cursor;
    }

    #[inline(never)]
    fn place_next(&mut self) {
        self.place();
        self.seek(self.cursor.next());
    }

    /// Gives the next token its index in the output.
    #[inline]
    pub(super) fn place(&mut self) {
        if self.token.comments != CommentId::NONE {
            self.place_comments();
        }
        self.output.tokens.push(self.cursor);
    }

    #[cold]
    fn place_comments(&mut self) {
        self.output.comments.push((self.start(), self.token.comments));
    }

    #[inline]
    pub(super) fn note_bare_unit(&mut self, opener: OutputIndex) {
        if !self.skimming {
            self.output.bare_units.push(opener);
        }
    }

    #[inline]
    pub(super) fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    #[inline]
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        self.at(kind) && {
            self.bump();
            true
        }
    }

    #[inline]
    pub(super) fn eat_word(&mut self, word: Symbol) -> bool {
        self.token.is(word) && self.eat(Kind::Ident)
    }

    /// Makes sure that a token of this kind is next. A macro use may give it.
    #[inline]
    pub(super) fn require(&mut self, kind: Kind, expected: &'static str) -> Result<()> {
        if self.at(kind) || self.expand()? && self.at(kind) {
            Ok(())
        } else {
            self.unexpected(expected)
        }
    }

    #[inline]
    pub(super) fn expect(&mut self, kind: Kind) -> Result<()> {
        self.require(kind, kind.spelling())?;
        self.bump();
        Ok(())
    }

    #[inline]
    pub(super) fn peek(&self) -> Token {
        self.syntax[self.syntax.after(self.cursor)]
    }

    pub(super) fn peek_second(&self) -> Token {
        self.syntax[self.syntax.after(self.syntax.after(self.cursor))]
    }

    /// The kind of the token after the next, or `End` if that is on another line.
    #[inline]
    pub(super) fn peek_on_line(&self) -> Kind {
        let next = self.peek();
        if next.starts_line() { Kind::End } else { next.kind }
    }

    #[inline]
    pub(super) fn may_insert_semicolon(&self) -> bool {
        self.token.starts_line() || self.at(Kind::End)
    }

    #[inline]
    pub(super) fn semicolon(&mut self) -> Result<()> {
        if self.eat(Kind::Semicolon) || self.may_insert_semicolon() {
            return Ok(());
        }
        if self.expand()? { self.semicolon() } else { self.unexpected(";") }
    }

    /// `expected` is a token's spelling, or else a description with a space in it.
    #[cold]
    pub(super) fn unexpected<T>(&self, expected: &'static str) -> Result<T> {
        Err(if self.at(Kind::Error) {
            Stop::Reported
        } else {
            Stop::Unexpected(Box::new((self.token, expected)))
        })
    }

    #[cold]
    pub(super) fn error<T>(&self, site: Site, message: impl Into<String>) -> Result<T> {
        Err(Stop::Syntax(Box::new(Problem::new(site, message))))
    }

    /// An error about a finished node. Skimming sees too little of a node to judge it.
    #[cold]
    pub(super) fn refuse(&self, span: Span, message: &str) -> Result<()> {
        if self.skimming { Ok(()) } else { self.error(self.site_of(span), message) }
    }

    pub(super) fn placed(&self, index: OutputIndex) -> Token {
        self.output.tokens.get(index).map_or(self.token, |cursor| self.syntax[cursor])
    }

    fn site_of(&self, span: Span) -> Site {
        let (first, last) = (self.placed(token_index(span.lo)), self.placed(token_index(span.hi)));
        Site {
            end: if last.context == first.context { last.end.max(first.end) } else { first.end },
            ..first.site()
        }
    }

    /// The index that the next token will have.
    #[inline]
    pub(super) fn start(&self) -> OutputIndex {
        self.output.tokens.end()
    }

    #[inline]
    pub(super) fn span_from(&self, start: OutputIndex) -> Span {
        span_of(start, self.start().previous())
    }

    /// Takes the next token and gives its span.
    #[inline]
    pub(super) fn bump_span(&mut self) -> Span {
        let start = self.start();
        self.bump();
        span_of(start, start)
    }

    #[inline]
    pub(super) fn allows(&self, parameter: Grammar) -> bool {
        self.nesting.grammar.intersects(parameter)
    }

    #[inline]
    pub(super) fn with_grammar<T>(
        &mut self,
        on: Grammar,
        off: Grammar,
        production: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.nesting.grammar;
        self.nesting.grammar = (outer - off) | on;
        let node = production(self)?;
        self.nesting.grammar = outer;
        Ok(node)
    }

    #[inline]
    pub(super) fn in_scope<T>(
        &mut self,
        kind: ScopeKind,
        production: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.nesting.scope;
        self.nesting.scope = self.store.scopes.open(Some(outer), kind);
        let node = production(self)?;
        self.nesting.scope = outer;
        Ok(node)
    }

    /// Accounts for stack, so that deep input ends in an error and not in an overflow.
    #[inline]
    pub(super) fn descend(&mut self, cost: u32) -> Result<()> {
        self.nesting.depth += cost;
        self.height = self.height.max(self.nesting.depth);
        if self.nesting.depth > limits::HEIGHT { self.too_deep() } else { Ok(()) }
    }

    /// Runs a production that may lead back to itself without a delimiter on the way.
    #[inline]
    pub(super) fn recurse<T>(
        &mut self,
        production: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.descend(limits::RECURSION_COST)?;
        let node = production(self)?;
        self.nesting.depth -= limits::RECURSION_COST;
        Ok(node)
    }

    /// Accounts for a node that a loop puts on top of the last: reading it takes no stack, but
    /// printing does.
    #[inline]
    pub(super) fn link(&mut self) -> Result<()> {
        self.height += 1;
        if self.height > limits::HEIGHT { self.too_deep() } else { Ok(()) }
    }

    /// Runs a production whose height adds to nothing before it.
    #[inline]
    pub(super) fn sibling<T>(
        &mut self,
        production: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let tallest = std::mem::replace(&mut self.height, self.nesting.depth);
        let node = production(self);
        self.height = self.height.max(tallest);
        node
    }

    #[cold]
    fn too_deep(&self) -> Result<()> {
        Err(Stop::fatal(Problem::new(self.token.site(), "this is nested or chained too deeply")))
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            cursor: self.cursor,
            token: self.token,
            nesting: self.nesting,
            placed: self.start(),
            occurrences: self.output.occurrences.all.len() as u32,
            recorded: self.record.end(),
        }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        let Checkpoint { cursor, token, nesting, placed, occurrences, recorded } = checkpoint;
        (self.cursor, self.token, self.nesting) = (cursor, token, nesting);
        self.follow_dialect();
        self.record.truncate(recorded);
        let output = &mut self.output;
        output.tokens.truncate(placed);
        output.occurrences.all.truncate(occurrences as usize);
        while output.comments.pop_if(|(index, _)| *index >= placed).is_some() {}
        while output.assigned.pop_if(|index| *index >= placed).is_some() {}
        while output.broken.pop_if(|broken| broken.first >= placed).is_some() {}
        while output.do_expressions.pop_if(|index| *index >= placed).is_some() {}
        while output.bare_units.pop_if(|index| *index >= placed).is_some() {}
    }

    /// Runs a production, and goes back if it fails or declines.
    pub(super) fn attempt<T>(
        &mut self,
        production: impl FnOnce(&mut Self) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        self.attempts += 1;
        if self.attempts > limits::ATTEMPTS + self.syntax.tokens.len() {
            return Err(Stop::fatal(Problem::new(
                self.token.site(),
                "this can be read in too many ways; parentheses would help",
            )));
        }
        let start = self.checkpoint();
        // An infix macro must not take what stood before the attempt.
        let floor = std::mem::replace(&mut self.record.floor, start.recorded);
        let outcome = self.with_grammar(Grammar::TENTATIVE, Grammar::empty(), production);
        self.record.floor = floor;
        match outcome {
            Ok(Some(node)) => return Ok(Some(node)),
            Err(stop @ (Stop::Fatal(_) | Stop::Halt | Stop::Macro(_))) => return Err(stop),
            _ => self.restore(start),
        }
        Ok(None)
    }
}
