//! Passing over the bodies of functions, classes and object types in which no macro is used.
//!
//! That is for a job whose output keeps the layout and goes on to another tool, which will find any
//! syntax error. Only at the end is it known whether a body names a variable that may be renamed.
//! Such a body is opened after all, which runs no macro, since it has none.

use rustc_hash::FxHashMap;
use swc_common::Span;
use swc_ecma_ast::{Class, FunctionBody, ModuleItem, TsInterfaceBody, TsTypeLit};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Grammar, Nesting, Parser};
use crate::diagnostic::Result;
use crate::hygiene::rename::Occurrence;
use crate::hygiene::{Meaning, Name};
use crate::limits;
use crate::syntax::{Cursor, Flags, Kind, OutputIndex, Token};
use crate::tree::{Cuts, TokenRun, each_mention, insert_runs, token_index};

#[derive(Default)]
pub(super) struct UnopenedBodies {
    pub are_allowed: bool,
    /// By its opener, where the parser stood at each.
    nestings: FxHashMap<Cursor, Nesting>,
}

impl Parser<'_> {
    /// Reads the next braces with `production`, or else gives nothing for what they hold.
    #[inline]
    pub(super) fn unless_plain<T>(
        &mut self,
        production: impl FnOnce(&mut Self) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        if !(self.unopened.are_allowed && self.is_at_plain_body()) {
            return production(self);
        }
        self.pass_over_body();
        Ok(Vec::new())
    }

    fn pass_over_body(&mut self) {
        let body = self.token;
        self.replace_next(&[Token { flags: body.flags | Flags::UNOPENED, ..body }]);
        self.unopened.nestings.insert(self.cursor, self.nesting);
        self.bump();
        let next = (self.cursor, self.token);
        self.seek(self.syntax.end_of(body.children()));
        self.place();
        (self.cursor, self.token) = next;
        self.follow_dialect();
    }

    fn is_at_plain_body(&mut self) -> bool {
        self.at(Kind::Brace)
            && !self.skimming
            && !self.allows(Grammar::TENTATIVE)
            && (self.nesting.is_plain || self.is_plain(self.token))
    }

    /// What may be references in the unopened bodies that start within some tokens.
    pub(super) fn unopened_mentions(&self, tokens: TokenRun) -> Vec<Occurrence> {
        let mut mentions = Vec::new();
        for at in (tokens.first.0..=tokens.last.0).map(OutputIndex) {
            let Some(&Nesting { scope, .. }) = self.unopened.nestings.get(&self.output.tokens[at])
            else {
                continue;
            };
            each_mention(&self.syntax, self.placed(at), &mut |token, _| {
                let (name, meaning) = (Name::of(token), Meaning::Either);
                mentions.push(Occurrence { name, scope, at, meaning });
            });
        }
        mentions
    }

    /// For when the program has been read.
    pub(super) fn open_needed_bodies(&mut self, items: &mut Vec<ModuleItem>) -> Result<()> {
        let needed = self.needed_bodies();
        if needed.is_empty() {
            return Ok(());
        }
        let last = self.start().previous();
        let mut opening = LateOpening { parser: self, needed, runs: Vec::new(), outcome: Ok(()) };
        items.visit_mut_with(&mut opening);
        let LateOpening { mut runs, outcome, .. } = opening;
        outcome?;
        runs.sort_unstable();
        insert_runs(items, &mut self.output, last, &runs);
        Ok(())
    }

    fn needed_bodies(&self) -> Vec<OutputIndex> {
        if self.unopened.nestings.is_empty() {
            return Vec::new();
        }
        // Either has more printed than what the macros wrote.
        let all_are = self.mixture.has_borrowed_types || self.height > limits::UNOPENED_HEIGHT;
        let cuts = Cuts::new(&self.syntax, &self.scopes, &self.uses, &self.removed);
        let contest = self.output.occurrences.contest(
            self.links.top(),
            !self.merged.is_empty(),
            &self.scopes,
            &self.syntax.symbols,
        );
        let is_needed = |&(at, body): &(OutputIndex, Token)| {
            let scope = self.unopened.nestings[&self.output.tokens[at]].scope;
            let mut is_needed = all_are || cuts.around(body.start).is_some();
            if contest.reaches(scope) {
                each_mention(&self.syntax, body, &mut |name, _| {
                    is_needed = is_needed || contest.involves(scope, name.symbol());
                });
            }
            is_needed
        };
        self.output.unopened(&self.syntax).filter(is_needed).map(|(at, _)| at).collect()
    }
}

struct LateOpening<'p, 'a> {
    parser: &'p mut Parser<'a>,
    /// In order.
    needed: Vec<OutputIndex>,
    runs: Vec<(OutputIndex, TokenRun)>,
    outcome: Result<()>,
}

impl<'a> LateOpening<'_, 'a> {
    /// For a node that ends with a body. Its braces have their places already.
    fn open<T>(
        &mut self,
        node: Span,
        body: &mut Vec<T>,
        production: fn(&mut Parser<'a>) -> Result<Vec<T>>,
    ) {
        let opener = OutputIndex(token_index(node.hi).0.saturating_sub(1));
        if self.needed.binary_search(&opener).is_err() {
            return;
        }
        let parser = &mut *self.parser;
        let (cursor, first) = (parser.output.tokens[opener], parser.start().next());
        parser.syntax.tokens[cursor.index()].flags -= Flags::UNOPENED;
        parser.nesting = parser.unopened.nestings[&cursor];
        parser.seek(cursor);
        match production(parser) {
            Ok(read) => *body = read,
            Err(stop) => self.outcome = Err(stop),
        }
        self.runs.push((opener, TokenRun { first, last: parser.start().previous().previous() }));
    }
}

impl VisitMut for LateOpening<'_, '_> {
    fn visit_mut_function_body(&mut self, node: &mut FunctionBody) {
        node.visit_mut_children_with(self);
        self.open(node.span, &mut node.stmts, Parser::braced_body);
    }

    fn visit_mut_class(&mut self, node: &mut Class) {
        node.visit_mut_children_with(self);
        self.open(node.span, &mut node.body, Parser::class_body);
    }

    fn visit_mut_ts_interface_body(&mut self, node: &mut TsInterfaceBody) {
        node.visit_mut_children_with(self);
        self.open(node.span, &mut node.body, Parser::type_members);
    }

    fn visit_mut_ts_type_lit(&mut self, node: &mut TsTypeLit) {
        node.visit_mut_children_with(self);
        self.open(node.span, &mut node.members, Parser::type_members);
    }
}
