//! Looking ahead for the declarations that hide macros.
//!
//! A declaration holds for its whole scope, but the first pass expands from left to right and opens
//! no block. So a list of statements, and each result that lands in one, is first searched for
//! declarations of the names of macros. The uses in it are not expanded yet, so the search knows
//! only as much grammar as tells where a statement starts, which keeps it out of their input.

use rustc_hash::FxHashSet;

use super::slot::Slot;
use super::{Grammar, Parser};
use crate::definition::head_at;
use crate::hygiene::{Name, Roles, Traits};
use crate::limits;
use crate::syntax::{Cursor, Kind, Symbol, Token};

/// What a search has found.
struct Findings {
    declared: Vec<Found>,
    /// Whether to look into blocks, for what is hoisted out of them.
    enters_blocks: bool,
    depth: u32,
}

#[derive(Clone, Copy)]
struct Found {
    name: Name,
    traits: Traits,
    /// Whether it is a function of sloppy code.
    escapes: bool,
}

/// How far a statement has come.
#[derive(Clone, Copy, Default)]
struct Standing {
    /// Whether a statement starts at the next token, and whether a brace there is its block.
    starts: bool,
    opens_block: bool,
    /// The word before a condition or the head of a loop.
    heads: Option<Kind>,
    /// How many colons there are to come until a label or a `case` is over.
    colons: u32,
    is_decorated: bool,
    /// Among declarators, what they declare.
    variables: Option<Traits>,
    /// Whether it holds what may be a use, which may take commas and braces of its own.
    has_use: bool,
    /// Whether a function or the like still lacks its braces.
    wants_body: bool,
}

fn may_end_statement(token: Token) -> bool {
    use Kind::*;
    matches!(token.kind, PlusPlus | MinusMinus | Gt | GtGt | Bang | Semicolon)
        || matches!(token.kind, Break | Continue | Debugger | Return | This | Void | Const)
        || token.kind >= True && !token.is(Symbol::AWAIT)
}

/// Without one of these, a list declares nothing.
#[inline]
fn may_declare(token: Token) -> bool {
    use Kind::*;
    matches!(token.kind, Brace | Var | Const | Function | Class | Enum | Import | For)
        || token.kind == Ident && token.symbol().is_contextual_keyword()
}

impl Parser<'_> {
    /// For a list of statements that is about to be read.
    #[inline]
    pub(super) fn foresee_declarations(&mut self, list: Cursor) {
        if self.scopes.macros.is_empty() {
            return;
        }
        // The blocks of a function are searched along with its body.
        let is_body = !self.scopes.is_block(self.nesting.scope);
        if is_body {
            self.seek(list);
            self.notice_directives();
        }
        if self.syntax.from(list).any(may_declare) {
            self.foresee(list, Cursor(0), true, is_body);
        }
    }

    /// For the result of a use, which is stored after everything that it may lead on to.
    pub(super) fn foresee_in_result(&mut self, result: Cursor) {
        let mut tokens = self.syntax.tokens[result.index()..].iter().copied();
        if !tokens.any(may_declare) {
            return;
        }
        let first = self.syntax[result];
        let starts = match self.record.own().last() {
            Some(&last) => {
                may_end_statement(last) && last.kind != Kind::Return
                    || matches!(last.kind, Kind::Else | Kind::Do | Kind::Export | Kind::Colon)
            }
            // A pattern may want an expression.
            None if self.skim.matching => match first.kind {
                Kind::Brace => self.syntax.children(first).any(|it| it.kind == Kind::Semicolon),
                kind => !matches!(kind, Kind::Function | Kind::Class) && !first.is(Symbol::ASYNC),
            },
            None => true,
        };
        self.foresee(result, result, starts, true);
    }

    fn foresee(&mut self, list: Cursor, floor: Cursor, starts: bool, enters_blocks: bool) {
        let mut findings = Findings { declared: Vec::new(), enters_blocks, depth: 0 };
        self.search_statements(list, floor, starts, &mut findings);
        for Found { name, traits, .. } in findings.declared {
            self.store.scopes.declare(self.nesting.scope, name, traits | Traits::PROVISIONAL);
        }
    }

    /// Goes through a list, as long as its tokens are stored from `floor` on.
    fn search_statements(
        &mut self,
        list: Cursor,
        floor: Cursor,
        starts: bool,
        findings: &mut Findings,
    ) {
        let mut standing = Standing { starts, opens_block: starts, ..Standing::default() };
        // Copies of a group share their tokens, so there may be no end to them. A program that uses
        // this up is refused as too large.
        let budget = limits::ADDED_TOKENS + limits::COPIES * self.syntax.tokens.len();
        let (mut at, mut previous) = (self.syntax.land(list), Token::default());
        while at >= floor && self.syntax[at].kind != Kind::End && self.foreseen < budget {
            self.foreseen += 1;
            let token = self.syntax[at];
            let starts = standing.starts
                || token.starts_line() && may_end_statement(previous)
                || token.kind == Kind::Class && standing.is_decorated;
            standing = match token.kind {
                Kind::Brace if token.is_unit() => {
                    self.search_group(token, findings);
                    Standing { starts: true, opens_block: true, ..Standing::default() }
                }
                Kind::Brace => {
                    let is_taken = standing.wants_body || standing.has_use && !standing.starts;
                    let is_block =
                        standing.opens_block || token.starts_line() && starts && !is_taken;
                    if is_block && findings.enters_blocks {
                        self.search_block(&[token], findings);
                    }
                    let opens_block = is_block || previous.kind == Kind::Paren;
                    Standing {
                        starts: true,
                        opens_block,
                        heads: None,
                        wants_body: false,
                        ..standing
                    }
                }
                Kind::Paren if standing.heads.is_some() => {
                    if standing.heads == Some(Kind::For) && findings.enters_blocks {
                        at = self.search_loop(at, findings);
                    }
                    Standing { starts: true, opens_block: true, ..Standing::default() }
                }
                Kind::Semicolon | Kind::Else | Kind::Do | Kind::Try | Kind::Finally => {
                    let starts = !matches!(previous.kind, Kind::Dot | Kind::QuestionDot);
                    Standing { starts, opens_block: starts, ..Standing::default() }
                }
                Kind::Colon if standing.colons == 1 => {
                    Standing { starts: true, opens_block: true, ..Standing::default() }
                }
                Kind::Ident if standing.heads.is_some() && token.is(Symbol::AWAIT) => standing,
                Kind::Default if previous.kind == Kind::Export => standing,
                Kind::At if starts => Standing { is_decorated: true, ..Standing::default() },
                kind if starts && kind.is_word() => self.search_start(at, findings),
                _ => self.search_on(at, standing, findings),
            };
            (at, previous) = (self.syntax.after(at), token);
        }
    }

    fn search_group(&mut self, group: Token, findings: &mut Findings) {
        if findings.depth < limits::NESTING {
            findings.depth += 1;
            self.search_statements(group.children(), Cursor(0), true, findings);
            findings.depth -= 1;
        }
    }

    /// Takes the head of a `for` along with any block after it, and gives the last of them.
    fn search_loop(&mut self, head: Cursor, findings: &mut Findings) -> Cursor {
        let body = self.syntax.after(head);
        let groups = [self.syntax[head], self.syntax[body]];
        let has_block = groups[1].kind == Kind::Brace;
        self.search_block(if has_block { &groups } else { &groups[..1] }, findings);
        if has_block { body } else { head }
    }

    /// Keeps only what gets out of the scope that these groups are.
    fn search_block(&mut self, groups: &[Token], findings: &mut Findings) {
        let before = findings.declared.len();
        groups.iter().for_each(|&group| self.search_group(group, findings));
        if findings.declared.len() > before {
            let inner = findings.declared.split_off(before);
            let stays = |found: &Found| !found.escapes && !found.traits.contains(Traits::HOISTED);
            let kept: FxHashSet<_> = inner
                .iter()
                .filter(|found| stays(found) && !found.traits.contains(Traits::TYPE))
                .map(|found| found.name)
                .collect();
            let hoisted = inner.iter().filter(|found| {
                found.traits.contains(Traits::HOISTED)
                    || found.escapes && !kept.contains(&found.name)
            });
            findings.declared.extend(hoisted);
        }
    }

    /// At the word that starts a statement.
    fn search_start(&mut self, at: Cursor, findings: &mut Findings) -> Standing {
        let (word, after) = (self.syntax[at], self.syntax.after(at));
        let (next, mut standing) = (self.syntax[after], Standing::default());
        let is_typed = self.dialect.has_types() && !next.starts_line();
        let (traits, slot) = match (word.kind, word.symbol()) {
            (Kind::If | Kind::For | Kind::While | Kind::With | Kind::Switch | Kind::Catch, _) => {
                let opens_block = word.kind == Kind::Catch;
                return Standing { heads: Some(word.kind), opens_block, ..standing };
            }
            (Kind::Case | Kind::Default, _) => return Standing { colons: 1, ..standing },
            (Kind::Ident, _) if next.kind == Kind::Colon => {
                return Standing { colons: 1, ..standing };
            }
            (Kind::Const, _) if next.kind == Kind::Enum => {
                return Standing { starts: true, ..standing };
            }
            (_, Symbol::ASYNC) if next.kind == Kind::Function && !next.starts_line() => {
                let name = self.past_star(self.syntax.after(after));
                self.search_name(name, Slot::FunctionName, Traits::VALUE, false, findings);
                return Standing { wants_body: true, ..standing };
            }
            (Kind::Export, _) | (_, Symbol::DECLARE | Symbol::ABSTRACT | Symbol::AWAIT) => {
                return Standing { starts: true, ..standing };
            }
            (Kind::Import, _) => {
                self.search_import(after, findings);
                return standing;
            }
            (Kind::Var, _) => (Traits::VALUE | Traits::HOISTED, Slot::Binder),
            (Kind::Const, _) | (_, Symbol::LET) => (Traits::VALUE, Slot::Binder),
            (_, Symbol::USING) if !next.starts_line() => (Traits::VALUE, Slot::Binder),
            (Kind::Function, _) => (Traits::VALUE, Slot::FunctionName),
            (Kind::Class | Kind::Enum, _) => (Traits::empty(), Slot::ClassName),
            (_, Symbol::NAMESPACE | Symbol::MODULE) if is_typed => {
                (Traits::empty(), Slot::ClassName)
            }
            (_, Symbol::TYPE | Symbol::INTERFACE) if is_typed => (Traits::TYPE, Slot::ClassName),
            _ => {
                return Standing {
                    has_use: self.scopes.macros.may_start(word.symbol()),
                    ..standing
                };
            }
        };
        standing.wants_body = slot != Slot::Binder;
        if self.find_use_at(at, Roles::MACRO).is_some() || head_at(&self.syntax, at).is_some() {
            return standing;
        }
        if slot == Slot::Binder {
            standing.variables = Some(traits);
            self.search_declarator(after, traits, findings);
        } else {
            let name = self.past_star(after);
            let escapes =
                slot == Slot::FunctionName && name == after && !self.allows(Grammar::STRICT);
            self.search_name(name, slot, traits, escapes, findings);
        }
        standing
    }

    fn past_star(&self, at: Cursor) -> Cursor {
        if self.syntax[at].kind == Kind::Star { self.syntax.after(at) } else { at }
    }

    /// At a token in the middle of a statement.
    #[inline]
    fn search_on(&mut self, at: Cursor, standing: Standing, findings: &mut Findings) -> Standing {
        let token = self.syntax[at];
        let mut standing = Standing { starts: false, opens_block: false, heads: None, ..standing };
        match (token.kind, standing.variables) {
            (Kind::Question, _) if standing.colons > 0 => standing.colons += 1,
            (Kind::Colon, _) if standing.colons > 0 => standing.colons -= 1,
            (Kind::Comma, Some(traits)) => {
                let declarator = self.syntax.after(at);
                let next = self.syntax[self.syntax.after(declarator)];
                if !standing.has_use || matches!(next.kind, Kind::Eq | Kind::Colon) {
                    self.search_declarator(declarator, traits, findings);
                }
            }
            (Kind::Function | Kind::Class, _) => standing.wants_body = true,
            _ => standing.has_use |= self.scopes.macros.may_start(token.symbol()),
        }
        standing
    }

    fn search_declarator(&mut self, at: Cursor, traits: Traits, findings: &mut Findings) {
        let first = self.syntax[at];
        if first.kind == Kind::Ident && !self.scopes.macros.may_start(first.symbol()) {
            return;
        }
        let mut bound = self.no_names();
        self.names_bound_at(at, 0, &mut bound);
        let names =
            bound.names.into_iter().filter(|name| self.scopes.macros.may_start(name.symbol));
        findings.declared.extend(names.map(|name| Found { name, traits, escapes: false }));
    }

    fn search_name(
        &mut self,
        at: Cursor,
        slot: Slot,
        traits: Traits,
        escapes: bool,
        findings: &mut Findings,
    ) {
        let name = self.syntax[at];
        if name.kind == Kind::Ident
            && self.scopes.macros.may_start(name.symbol())
            && self.find_use_at(at, Roles::MACRO).is_none_or(|usage| self.is_ordinary(usage, slot))
        {
            findings.declared.push(Found { name: Name::of(name), traits, escapes });
        }
    }

    /// After `import`. Each name that it declares is the last word of its specifier.
    fn search_import(&mut self, clause: Cursor, findings: &mut Findings) {
        let syntax = &self.syntax;
        let ends = |token: Token| {
            matches!(token.kind, Kind::Comma | Kind::End | Kind::Eq) || token.is(Symbol::FROM)
        };
        let in_clause = syntax.cursors(clause).take_while(|&at| {
            matches!(syntax[at].kind, Kind::Ident | Kind::Comma | Kind::Star | Kind::Brace)
        });
        let words = in_clause.flat_map(|at| {
            let braces = Some(syntax[at]).filter(|token| token.kind == Kind::Brace);
            braces.into_iter().flat_map(|braces| syntax.cursors(braces.children())).chain([at])
        });
        let names = words
            .filter(|&at| syntax[at].kind == Kind::Ident && ends(syntax[syntax.after(at)]))
            .map(|at| Name::of(syntax[at]))
            .filter(|&name| self.scopes.macros.may_start(name.symbol))
            .filter(|&name| !self.scopes.binds_macro(self.nesting.scope, name));
        let traits = Traits::empty();
        findings.declared.extend(names.map(|name| Found { name, traits, escapes: false }));
    }
}
