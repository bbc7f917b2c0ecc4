//! Where the templates of other packages map to.
//!
//! Coverage and stack traces are of use if they speak of the user's code. So such a token maps to
//! the user's nearest token in the same statement and function, or else to the use.

use std::cmp::Reverse;

use swc_common::Spanned;
use swc_ecma_ast::{FunctionBody, ModuleItem, Stmt};
use swc_ecma_visit::{Visit, VisitWith};

use crate::syntax::{Context, File, Kind, OutputIndex, Position, Site, Syntax, Token};
use crate::tree::{Cuts, Output, TokenRun};

/// Gives a position for each token, or none if no token is foreign. `is_foreign` is asked once for
/// each file that has any.
pub fn attribute(
    body: &[ModuleItem],
    output: &Output,
    syntax: &Syntax,
    cuts: &Cuts,
    mut is_foreign: impl FnMut(&File) -> bool,
) -> Vec<Position> {
    let sources = &syntax.sources;
    let tokens = || {
        (0..)
            .map(OutputIndex)
            .zip(output.tokens.since(OutputIndex::NOWHERE))
            .map(|(at, &cursor)| (at, syntax[cursor]))
    };
    let mut verdicts = vec![None; sources.files().len()];
    let mut foreign = Vec::new();
    for (at, token) in tokens().filter(|(_, token)| !sources.is_in_first(token.start)) {
        let file = sources.index_of(token.start);
        if *verdicts[file].get_or_insert_with(|| is_foreign(&sources.files()[file].1)) {
            foreign.push(at);
        }
    }
    if foreign.is_empty() {
        return Vec::new();
    }

    let mut nests = Nests { foreign: &foreign, statements: Vec::new(), functions: Vec::new() };
    body.visit_with(&mut nests);
    let statements = innermost(nests.statements, output);
    let functions = innermost(nests.functions, output);
    let is_users = |token: Token| {
        let has_text = !token.is_unit() && !matches!(token.kind, Kind::End | Kind::Defined);
        has_text && token.context == Context::ROOT && cuts.anchor(token.site()).is_some()
    };
    let in_statements =
        tokens().filter(|&(at, token)| statements[at.index()].is_some() && is_users(token));
    let function_of = |at: OutputIndex| functions[at.index()].map_or(0, |body| body.first.0);
    let mut users: Vec<_> = in_statements.map(|(at, _)| (function_of(at), at)).collect();
    users.sort_unstable();

    let mut places: Vec<_> = tokens().map(|(_, token)| token.start).collect();
    // Both change seldom from one token to the next.
    let (mut after, mut usage) = (0, (0, None));
    for &at in &foreign {
        let site = syntax[output.tokens[at]].site();
        // The code of a macro may have made a token at the place of one in its template.
        let Some(name) = cuts
            .anchor(site)
            .or_else(|| cuts.anchor(Site { start: places[at.index() - 1], ..Site::default() }))
        else {
            places[at.index()] = 0;
            continue;
        };
        if usage.0 != name {
            usage = (name, cuts.of_use(name));
        }
        let (function, statement) = (function_of(at), statements[at.index()]);
        let is_before = |user: &(u32, OutputIndex)| *user < (function, at);
        if users.get(after).is_some_and(is_before) || !users[..after].last().is_none_or(is_before) {
            after = users.partition_point(is_before);
        }
        let fits = |&&(its_function, user): &&(_, OutputIndex)| {
            its_function == function
                && statement
                    .is_some_and(|statement| (statement.first..=statement.last).contains(&user))
                && usage.1.is_some_and(|stretch| stretch.contains(places[user.index()]))
        };
        let nearest = users.get(after).filter(fits).or_else(|| users[..after].last().filter(fits));
        places[at.index()] = nearest.map_or(name, |(_, user)| places[user.index()]);
    }
    places
}

/// The statements and function bodies that have a foreign token.
struct Nests<'a> {
    foreign: &'a [OutputIndex],
    statements: Vec<TokenRun>,
    functions: Vec<TokenRun>,
}

impl Nests<'_> {
    fn has_foreign(&self, tokens: TokenRun) -> bool {
        let first = self.foreign.partition_point(|&at| at < tokens.first);
        self.foreign.get(first).is_some_and(|&at| at <= tokens.last)
    }
}

impl Visit for Nests<'_> {
    fn visit_stmt(&mut self, statement: &Stmt) {
        let tokens = TokenRun::of(statement.span());
        if tokens.is_none_or(|tokens| self.has_foreign(tokens)) {
            self.statements.extend(tokens);
            statement.visit_children_with(self);
        }
    }

    fn visit_function_body(&mut self, body: &FunctionBody) {
        self.functions.extend(TokenRun::of(body.span));
        body.visit_children_with(self);
    }
}

/// For each token, the innermost of some runs that nest.
fn innermost(mut runs: Vec<TokenRun>, output: &Output) -> Vec<Option<TokenRun>> {
    runs.sort_by_key(|run| Reverse((run.first, Reverse(run.last))));
    let mut open: Vec<TokenRun> = Vec::new();
    let around = |at| {
        while open.pop_if(|run| run.last < at).is_some() {}
        while let Some(run) = runs.pop_if(|run| run.first <= at) {
            open.push(run);
        }
        open.last().copied()
    };
    (0..output.tokens.end().0).map(OutputIndex).map(around).collect()
}
