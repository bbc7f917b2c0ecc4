//! All that the expander may ask of the parser.
//!
//! A *fragment* is read from the input of a use, and only skimmed. An *aside* is a whole list, read
//! to a tree of its own. Either leaves the parser where it was.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use swc_common::DUMMY_SP;
use swc_ecma_ast::{Expr, ModuleItem, ReturnStmt, TsType};

use super::group::Holds;
use super::pattern::Target;
use super::record::Record;
use super::skim::Parsed;
use super::{Fragment, Grammar, Nesting, Parser};
use crate::definition::template::Notation;
use crate::definition::{Builtin, Form};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::Store;
use crate::expand::declarations::DeclarationKind;
use crate::expand::macros::Use;
use crate::hygiene::{DefinitionId, Name, Roles, ScopeId, ScopeKind};
use crate::limits;
use crate::syntax::{Cursor, Dialect, File, Kind, Position, Symbol, Token};
use crate::tree::Output;

/// Compile-time code, as a tree.
pub struct MacroCode {
    pub body: Vec<ModuleItem>,
    pub output: Output,
    /// Its outermost.
    pub scope: ScopeId,
    pub templates: Vec<(Cursor, Notation)>,
    /// Whether any of it may be TypeScript.
    pub has_types: bool,
}

/// What became of each list that had macros.
#[derive(Default)]
pub struct Replacements(FxHashMap<Cursor, Cursor>);

impl Fragment {
    /// What a class has the parser read. Any other looks at one token.
    #[inline]
    pub fn of(class: Builtin) -> Option<Fragment> {
        match class {
            Builtin::Expr => Some(Fragment::Expression),
            Builtin::Stmt => Some(Fragment::Statement),
            Builtin::Type => Some(Fragment::Type),
            Builtin::Item => Some(Fragment::Item),
            Builtin::Member => Some(Fragment::Member),
            Builtin::Param => Some(Fragment::Parameter),
            _ => None,
        }
    }
}

impl Replacements {
    pub(super) fn insert(&mut self, list: Cursor, expanded: Cursor) {
        self.0.insert(list, expanded);
    }

    pub fn of(&self, list: Cursor) -> Cursor {
        self.0.get(&list).copied().unwrap_or(list)
    }

    /// The tokens that a list came to, at every depth.
    pub fn apply(&self, list: Cursor, store: &mut Store) -> Vec<Token> {
        let mut tokens: Vec<_> =
            store.syntax.from(self.of(list)).filter(|token| token.kind != Kind::Defined).collect();
        for token in tokens.iter_mut().filter(|token| token.kind.is_group()) {
            if store.syntax.tokens.len() <= store.token_budget {
                let children = self.apply(token.children(), store);
                token.value = store.syntax.store(&children, store.syntax.closer(*token)).0;
            }
        }
        tokens
    }
}

/// Where the parser stands.
impl Parser<'_> {
    #[inline]
    pub fn scope(&self) -> ScopeId {
        self.nesting.scope
    }

    #[inline]
    pub fn behind(&self) -> &Record {
        &self.record
    }

    /// The file as it was read.
    pub fn file(&self) -> Cursor {
        self.file
    }

    pub fn is_in_macro_code(&self) -> bool {
        !self.compiling.is_empty()
    }

    pub fn macro_use_at(&mut self, at: Cursor) -> Option<Use> {
        self.find_use_at(at, Roles::MACRO)
    }

    /// Accounts for the stack that the expander uses until it calls [`Parser::leave`].
    pub fn enter(&mut self, cost: u32) -> Result<Nesting> {
        let outer = self.nesting;
        self.descend(cost).map(|()| outer)
    }

    pub fn leave(&mut self, outer: Nesting) {
        self.nesting = outer;
    }
}

/// Reading.
impl Parser<'_> {
    /// Also gives where it, or a part that it left out, could not go on, and what it wanted there.
    #[inline]
    pub fn fragment(
        &mut self,
        start: Cursor,
        fragment: Fragment,
    ) -> (Result<Parsed>, Option<(Cursor, &'static str)>) {
        (self.read_fragment(start, fragment), self.skim.stuck.take())
    }

    /// How often a fragment has ended before a macro that sweet.js 0.7 would have expanded there.
    #[inline]
    pub fn operator_words_passed(&self) -> u32 {
        self.skim.operator_words.passed
    }

    /// Has fragments expand those macros, or stop doing so.
    pub fn take_operator_words(&mut self, taken: bool) {
        self.skim.operator_words.taken = taken;
    }

    /// For a use that `max_steps` has stopped: puts what its fragments came to into its input.
    pub fn keep_unfinished_fragments(&mut self) {
        for (start, expanded) in self.unfinished.drain(..) {
            self.store.syntax.tokens[start.index()] = Token::jump(expanded);
        }
    }

    pub fn binding_pattern_aside(&mut self, group: Token) -> Result<()> {
        let list = self.syntax.list(&[group]);
        let pattern = |this: &mut Self| {
            this.whole_list(list, Holds::Names, "the end of the pattern", |this| {
                this.pattern(Target::LEXICAL)
            })
        };
        self.aside(self.nesting.scope, self.nesting.grammar - Grammar::LOCAL, pattern).map(drop)
    }

    pub fn expression_aside(&mut self, list: Cursor) -> Result<(Box<Expr>, Output)> {
        let grammar = self.nesting.grammar - Grammar::LOCAL;
        self.aside(self.nesting.scope, grammar, |this| {
            this.dissolving(|this| {
                this.whole_list(list, Holds::Items, "the end of the expression", Self::expression)
            })
        })
    }

    pub fn type_aside(&mut self, list: Cursor) -> Result<(Box<TsType>, Output)> {
        let read = |this: &mut Self| {
            this.whole_list(list, Holds::Items, "the end of the type", Self::r#type)
        };
        self.aside(self.nesting.scope, self.nesting.grammar - Grammar::LOCAL, |this| {
            this.dissolving(|this| this.with_types(read))
        })
    }

    /// They may import and export.
    pub fn statements_aside(&mut self, list: Cursor) -> Result<(Vec<ModuleItem>, Output)> {
        let grammar = (self.nesting.grammar - Grammar::LOCAL) | Grammar::RETURN;
        self.aside(self.nesting.scope, grammar, |this| {
            this.dissolving(|this| {
                // As in a namespace, what is exported is declared in the scope around them too.
                this.in_scope(ScopeKind::Function, |this| {
                    this.whole_list(list, Holds::Statements, "a statement", Self::module_items)
                })
            })
        })
    }

    /// It may be in another file, which does not see the macros of this one.
    pub fn declaration_aside(
        &mut self,
        at: Cursor,
        kind: DeclarationKind,
    ) -> Result<(Vec<ModuleItem>, Output)> {
        let (first, sources) = (self.syntax[at], &self.syntax.sources);
        let dialect = Dialect::of(sources.locate(first.start).0.name.as_deref());
        let scope = self.links.top_of(sources.is_in_first(first.start));
        let read = |this: &mut Self| {
            let list = match kind {
                DeclarationKind::Item => this.read_fragment(at, Fragment::Item)?.tokens,
                DeclarationKind::TypeParameter => this.store.syntax.list(&[first]),
                DeclarationKind::Parameter => {
                    let parameter = this.read_fragment(at, Fragment::Parameter)?.tokens;
                    let [parameters, arrow, body] = [Kind::Paren, Kind::Arrow, Kind::Null]
                        .map(|kind| Token::new(kind, first.site()));
                    this.store.syntax.list(&[
                        Token { value: parameter.0, ..parameters },
                        arrow,
                        body,
                    ])
                }
            };
            this.whole_list(list, Holds::Statements, "a statement", Self::module_items)
        };
        self.aside(scope, Grammar::MAYBE_AWAIT | Grammar::AMBIENT, |this| {
            this.dissolving(|this| this.in_dialect(dialect, read))
        })
    }

    fn dissolving<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let scope = self.nesting.scope;
        let node = read(self);
        self.scopes.dissolve(scope);
        node
    }

    /// Expands all macros in a list, as far as it can be read as statements or an expression.
    pub fn expand_locally(&mut self, list: Cursor) -> Result<Vec<Token>> {
        let (tokens, outcome) = self.expanded_by(list, |this| match this.statements_aside(list) {
            Err(stop)
                if stop.is_syntax()
                    && !this.syntax.from(list).any(|token| token.symbol().defines()) =>
            {
                this.expression_aside(list).map(drop)
            }
            outcome => outcome.map(drop),
        });
        match outcome {
            Err(stop) if !stop.is_syntax() => Err(stop),
            _ => Ok(tokens),
        }
    }

    /// The tokens that a list comes to, as far as `read` gets with it.
    pub(super) fn expanded_by(
        &mut self,
        list: Cursor,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> (Vec<Token>, Result<()>) {
        let outer = self.replaced.replace(Replacements::default());
        let outcome = read(self);
        let replaced = std::mem::replace(&mut self.replaced, outer).unwrap_or_default();
        let is_over = matches!(outcome, Err(Stop::Fatal(_)));
        (if is_over { Vec::new() } else { replaced.apply(list, &mut self.store) }, outcome)
    }

    /// Some code of a definition: statements, or else one expression, which it returns.
    pub fn code_aside(
        &mut self,
        owner: DefinitionId,
        source: Cursor,
        statements: bool,
    ) -> Result<MacroCode> {
        let definition = self.definitions[owner];
        let read = |this: &mut Self| {
            if statements {
                return this.whole_list(
                    source,
                    Holds::Statements,
                    "a statement",
                    Self::body_statements,
                );
            }
            let value = this.whole_list(
                source,
                Holds::Items,
                "the end of the expression",
                Self::expression,
            )?;
            Ok(vec![ReturnStmt { span: DUMMY_SP, arg: Some(value) }.into()])
        };
        // The code stands where its macro does, so a `let` macro does not reach it.
        let reached = self.scopes.reach(definition.scope, definition.binding);
        self.compiling.push(owner);
        let mut grammar = Grammar::RETURN;
        grammar.set(Grammar::MAYBE_AWAIT, !self.has_await_as_name(definition.scope, source));
        let outcome = self.aside(definition.scope, grammar, |this| {
            let separate_phase = matches!(definition.form, Form::Function | Form::Value);
            let (body, templates) = this.while_quoting(separate_phase, read);
            let mut body = body?.into_iter().map(ModuleItem::from).collect();
            this.declare_additions(&mut body)?;
            Ok((body, this.nesting.scope, templates))
        });
        self.compiling.pop();
        self.scopes.reach(definition.scope, reached);
        let ((body, scope, templates), output) = outcome.map_err(|stop| self.blame_macro(stop))?;
        let has_types = self.settings.dialect.has_types() || self.mixture.has_borrowed_types;
        Ok(MacroCode { body, output, scope, templates, has_types })
    }

    /// Besides what is declared by then, sloppy code has the variables that it hoists, assigns to
    /// or imports.
    fn has_await_as_name(&mut self, scope: ScopeId, code: Cursor) -> bool {
        let (mut mention, mut previous, mut follows_await) = (None, Kind::End, false);
        let is_variable = self.syntax.any_within(code, |token| {
            let before = std::mem::replace(&mut previous, token.kind);
            let is_await = token.is(Symbol::AWAIT) && before != Kind::Dot;
            mention = mention.or(is_await.then_some(token));
            std::mem::replace(&mut follows_await, is_await) && token.kind == Kind::Eq
                || is_await && matches!(before, Kind::Function | Kind::Var)
        });
        let Some(name) = mention.map(Name::of) else { return false };
        is_variable
            || self.scopes.macros.may_start(name.symbol)
                && self.scopes.find_macro(scope, name, name.symbol, Roles::PASSIVE).is_some()
    }

    /// Gives positions to a file whose templates the host has, and gives the first of them.
    pub fn add_source(&mut self, file: File) -> Position {
        let mut known = self.syntax.sources.files().iter();
        if let Some((start, _)) =
            known.find(|(_, other)| other.name == file.name && other.text == file.text)
        {
            return *start;
        }
        let start = self.syntax.sources.add(Arc::new(file));
        self.notice_typed_modules();
        start
    }
}

/// Errors.
impl Parser<'_> {
    /// Turns a syntax error in a macro's own code into one that skimming does not step over.
    pub fn blame_macro(&self, stop: Stop) -> Stop {
        match stop {
            Stop::Unexpected(unexpected) => {
                Stop::of_macro(self.explain_unexpected(unexpected.0, unexpected.1))
            }
            Stop::Syntax(problem) | Stop::Mismatch(problem) => Stop::Macro(problem),
            other => other,
        }
    }

    /// Words an error and keeps it. Gives back one that ends the compile.
    pub fn report(&mut self, stop: Stop) -> Result<()> {
        let is_syntax = stop.is_syntax();
        let problem = match stop {
            Stop::Unexpected(unexpected) => self.explain_unexpected(unexpected.0, unexpected.1),
            Stop::Syntax(problem) | Stop::Mismatch(problem) | Stop::Macro(problem) => *problem,
            Stop::Reported | Stop::Rewind => return Ok(()),
            Stop::Fatal(_) | Stop::Halt => return Err(stop),
        };
        let site = problem.site;
        if self.diagnostics.is_full() {
            return Err(Stop::fatal(Problem::new(
                site,
                format!(
                    "there are more than {} errors; the rest are not shown",
                    limits::DIAGNOSTICS
                ),
            )));
        }
        self.keep(Problem { is_syntax, ..problem });
        Ok(())
    }
}
