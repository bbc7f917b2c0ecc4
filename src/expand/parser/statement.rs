//! Statements.

use swc_common::{DUMMY_SP, Spanned, SyntaxContext};
use swc_ecma_ast::*;

use super::group::{Holds, push_small};
use super::pattern::Target;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::rename::LABEL_PREFIX;
use crate::hygiene::{BindingId, ScopeKind, Traits};
use crate::syntax::{CommentId, Flags, Kind, OutputIndex, Symbol};
use crate::tree::precedence::{self, Opening};

/// The statement that this one ends with, if that has no braces around it.
pub(super) fn trailing_statement(statement: &Stmt) -> Option<&Stmt> {
    Some(match statement {
        Stmt::If(IfStmt { alt: Some(body), .. }) | Stmt::If(IfStmt { cons: body, .. }) => body,
        Stmt::While(WhileStmt { body, .. })
        | Stmt::With(WithStmt { body, .. })
        | Stmt::Labeled(LabeledStmt { body, .. }) => body,
        Stmt::For(ForStmt { body, .. })
        | Stmt::ForIn(ForInStmt { body, .. })
        | Stmt::ForOf(ForOfStmt { body, .. }) => body,
        _ => return None,
    })
}

pub(super) fn braced(stmts: Vec<Stmt>) -> Stmt {
    BlockStmt { span: DUMMY_SP, ctxt: SyntaxContext::empty(), stmts }.into()
}

/// SWC's tree has no place for `for (using a = b;;)`. It goes as a `const`, whose first token
/// tells.
fn loop_initializer(declaration: Decl) -> VarDeclOrExpr {
    match declaration {
        Decl::Using(using) => {
            let UsingDecl { span, decls, .. } = *using;
            VarDecl { span, kind: VarDeclKind::Const, decls, ..VarDecl::default() }.into()
        }
        variables => variables.expect_var().into(),
    }
}

impl Parser<'_> {
    /// Statements or module items, up to the end of the list or the next `case`.
    #[inline]
    pub(super) fn statement_list<T: From<Stmt>>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<Option<T>>,
    ) -> Result<Vec<T>> {
        let quotation_scope = self.quotation_scope();
        let mut items = Vec::new();
        loop {
            if self.skimming {
                self.skim_definitions()?;
            }
            match self.token.kind {
                Kind::End => break,
                Kind::Case | Kind::Default if self.allows(Grammar::IN_SWITCH) => break,
                Kind::Defined => self.pass_definitions(),
                // A matched statement is complete, and declares its names in the list that it lands
                // in.
                Kind::Brace if self.token.is_unit() && !self.skimming => self.open_statement_unit(),
                _ if self.skimming => {
                    let shadows = self.shadows;
                    self.resumable(&mut item)?;
                    if self.shadows != shadows && !self.skim.matching {
                        self.mark_definitions(self.token.site(), CommentId::NONE);
                    }
                }
                _ => {
                    let start = self.checkpoint();
                    let outcome = self
                        .sibling(&mut item)
                        .or_else(|stop| Ok(Some(self.recover(stop, start)?.into())));
                    push_small(&mut items, outcome?, self.at(Kind::End));
                }
            }
        }
        self.leave_block(quotation_scope);
        Ok(items)
    }

    /// Takes the wrapper off matched statements.
    #[inline]
    pub(super) fn open_statement_unit(&mut self) {
        while self.at(Kind::Brace) && self.token.is_unit() {
            self.splice_unit();
        }
    }

    #[inline(never)]
    fn splice_unit(&mut self) {
        let unit = self.token;
        let mut tokens: Vec<_> = self.syntax.children(unit).collect();
        if let Some(first) = tokens.first_mut() {
            first.flags |= unit.flags & Flags::LAYOUT;
            first.comments = self.syntax.join_comments(unit.comments, first.comments);
        }
        self.replace_next(&tokens);
    }

    fn pass_definitions(&mut self) {
        let marker = self.bump();
        self.store.scopes.reach(self.nesting.scope, BindingId(marker.value));
    }

    pub(super) fn statements(&mut self) -> Result<Vec<Stmt>> {
        self.statement_list(|this| this.statement().map(Some))
    }

    /// The statements of a function, which may start with directives.
    pub(super) fn body_statements(&mut self) -> Result<Vec<Stmt>> {
        self.notice_directives();
        self.statements()
    }

    pub(super) fn notice_directives(&mut self) {
        if self.at(Kind::String) {
            let mut prologue = self
                .store
                .syntax
                .from(self.cursor)
                .take_while(|token| matches!(token.kind, Kind::String | Kind::Semicolon));
            if prologue.any(|token| {
                matches!(self.store.syntax.text(token), "'use strict'" | "\"use strict\"")
            }) {
                self.nesting.grammar |= Grammar::STRICT;
            }
        }
    }

    /// `StatementListItem`
    pub(super) fn statement(&mut self) -> Result<Stmt> {
        self.expand()?;
        if let Some(statement) = self.letstx()? {
            return Ok(statement);
        }
        match self.declaration()? {
            Some(declaration) => Ok(declaration.into()),
            None => self.plain_statement(),
        }
    }

    /// `Statement`, without `var`.
    fn plain_statement(&mut self) -> Result<Stmt> {
        let start = self.start();
        if self.at(Kind::Ident)
            && self.peek().kind == Kind::Colon
            && !self.starts_longer_name(self.syntax.after(self.cursor))
        {
            return self.in_scope(ScopeKind::Block, Self::labelled);
        }
        let is_do_loop = self.at(Kind::Do) && self.at_do_loop();
        Ok(match self.token.kind {
            Kind::Brace => self.block()?.into(),
            Kind::Semicolon => EmptyStmt { span: self.bump_span() }.into(),
            Kind::If => self.r#if()?,
            Kind::For => self.in_scope(ScopeKind::Block, Self::r#for)?,
            Kind::While => {
                self.bump();
                let (test, body) = (self.condition()?, self.body()?);
                WhileStmt { span: self.span_from(start), test, body }.into()
            }
            Kind::With => {
                self.bump();
                let (obj, body) = (self.condition()?, self.body()?);
                WithStmt { span: self.span_from(start), obj, body }.into()
            }
            Kind::Do if is_do_loop => self.do_while()?,
            Kind::Switch => self.switch()?,
            Kind::Try => self.r#try()?,
            Kind::Return => self.r#return()?,
            Kind::Throw => self.throw()?,
            Kind::Break | Kind::Continue => self.jump()?,
            Kind::Debugger => {
                self.bump();
                self.semicolon()?;
                DebuggerStmt { span: self.span_from(start) }.into()
            }

            Kind::Export | Kind::Import if self.at_module_item() => {
                return self.error(
                    self.token.site(),
                    format!(
                        "`{}` can only stand at the top level of a module",
                        self.token.kind.spelling()
                    ),
                );
            }
            _ => {
                let expr = self.opening(Opening::Statement, Self::expression)?;
                self.semicolon()?;
                ExprStmt { span: self.span_from(start), expr }.into()
            }
        })
    }

    pub(super) fn block(&mut self) -> Result<BlockStmt> {
        self.block_as(ScopeKind::Block)
    }

    fn block_as(&mut self, kind: ScopeKind) -> Result<BlockStmt> {
        let start = self.start();
        let stmts = self
            .in_scope(kind, |this| this.inside(Kind::Brace, Holds::Statements, Self::statements))?;
        Ok(BlockStmt { span: self.span_from(start), ctxt: SyntaxContext::empty(), stmts })
    }

    fn condition(&mut self) -> Result<Box<Expr>> {
        self.inside(Kind::Paren, Holds::Items, Self::expression)
    }

    /// The one statement under an `if`, a loop or a label.
    fn body(&mut self) -> Result<Box<Stmt>> {
        self.recurse(|this| {
            let (start, frontier) = (this.record.end(), this.syntax.frontier());
            if this.expand()? {
                this.skim.arrived = this.cursor;
                this.skim_body_of_use(start, frontier)?;
                return Ok(Box::default());
            }
            let statement = match this.token.kind {
                Kind::Brace if this.token.is_unit() => this.body_of_unit()?,
                // `let` followed by a line break is a name here, since no declaration can stand.
                Kind::Ident
                    if this.token.is(Symbol::LET)
                        && this.peek().starts_line()
                        && this.peek().kind != Kind::Bracket =>
                {
                    this.plain_statement()?
                }
                _ => this.statement()?,
            };
            let allowed = match &statement {
                Stmt::Decl(Decl::Var(variables)) => variables.kind == VarDeclKind::Var,
                Stmt::Decl(Decl::Fn(FnDecl { function, .. })) => {
                    !function.is_async && !function.is_generator
                }
                other => !other.is_decl(),
            };
            if !allowed {
                this.refuse(statement.span(), "this declaration needs a block around it")?;
            }
            Ok(Box::new(statement))
        })
    }

    /// A unit keeps its braces only if it is not one statement that can do without.
    fn body_of_unit(&mut self) -> Result<Stmt> {
        let (opener, block) = (self.start(), self.block()?);
        if block.stmts.is_empty() {
            return Ok(block.into());
        }
        self.note_bare_unit(opener);
        Ok(match <[Stmt; 1]>::try_from(block.stmts) {
            Ok([only]) if !only.is_decl() => only,
            Ok(only) => braced(only.into()),
            Err(several) => braced(several),
        })
    }

    /// `if ( Expression ) Statement else Statement`
    fn r#if(&mut self) -> Result<Stmt> {
        let start = self.start();
        self.bump();
        let test = self.condition()?;
        let body_start = self.cursor;
        let mut cons = self.skim_consequent(Self::body)?;
        let alt = if !self.else_is_for_outer_if(body_start) && self.eat_continuation(Kind::Else)? {
            Some(self.body()?)
        } else {
            None
        };
        let dangles = |body: &Stmt| body.as_if_stmt().is_some_and(|inner| inner.alt.is_none());
        if alt.is_some()
            && std::iter::successors(Some(&*cons), |body| trailing_statement(body)).any(dangles)
        {
            *cons = braced(vec![std::mem::take(&mut cons)]);
        }
        Ok(IfStmt { span: self.span_from(start), test, cons, alt }.into())
    }

    /// Takes an `else`, `catch` or `finally`, which a macro may give. A pattern leaves alone what
    /// follows its statement.
    fn eat_continuation(&mut self, keyword: Kind) -> Result<bool> {
        if self.skimming && (!self.skim.matching || self.at(keyword)) {
            self.expand()?;
        }
        Ok(self.eat(keyword))
    }

    /// `do Statement while ( Expression ) ;`
    fn do_while(&mut self) -> Result<Stmt> {
        let (start, may_be_expression) = (self.start(), self.at_do_expression());
        self.bump();
        let body = self.body()?;
        if may_be_expression && self.expand()? && !self.at(Kind::While) {
            return self.semicolon().map(|()| Stmt::default());
        }
        self.expect(Kind::While)?;
        let test = self.condition()?;
        // The semicolon may be left out even in the middle of a line.
        self.eat(Kind::Semicolon);
        Ok(DoWhileStmt { span: self.span_from(start), test, body }.into())
    }

    fn r#for(&mut self) -> Result<Stmt> {
        let start = self.start();
        self.bump();
        if self.token.is(Symbol::AWAIT) && !self.allows(Grammar::AWAIT | Grammar::MAYBE_AWAIT) {
            self.refuse_captured_suspension()?;
        }
        let is_await = self.eat_word(Symbol::AWAIT);
        self.declare_loop_variables();
        let mut statement =
            self.inside(Kind::Paren, Holds::Items, |this| this.for_head(is_await))?;
        let body = self.body()?;
        match &mut statement {
            Stmt::For(ForStmt { span, body: place, .. })
            | Stmt::ForIn(ForInStmt { span, body: place, .. })
            | Stmt::ForOf(ForOfStmt { span, body: place, .. }) => {
                (*span, *place) = (self.span_from(start), body);
            }
            _ => statement = ForStmt { body, ..ForStmt::default() }.into(),
        }
        Ok(statement)
    }

    /// The loop without its body.
    fn for_head(&mut self, is_await: bool) -> Result<Stmt> {
        self.expand()?;
        let ends_target = |next: crate::syntax::Token| next.kind == Kind::In || next.is(Symbol::OF);
        let first = self.token;
        let init = match first.kind {
            Kind::Semicolon => None,
            _ if matches!(first.kind, Kind::Var | Kind::Const)
                || self.at_let()
                || self.at_using() =>
            {
                let declaration =
                    self.with_grammar(Grammar::NO_IN, Grammar::empty(), Self::variables)?;
                if ends_target(self.token) {
                    let left = self.loop_variable(declaration)?;
                    return self.for_each(left, is_await);
                }
                self.check_initialized(&declaration)?;
                Some(loop_initializer(declaration))
            }
            _ if ends_target(self.peek()) && self.at_pattern() => {
                let left = Box::new(self.pattern(Target::Assignment)?);
                return self.for_each(left.into(), is_await);
            }
            _ => {
                let expression =
                    self.with_grammar(Grammar::NO_IN, Grammar::empty(), Self::expression)?;
                if self.token.is(Symbol::OF)
                    && (first.is(Symbol::LET)
                        || first.is(Symbol::ASYNC) && expression.is_ident() && !is_await)
                {
                    return self.error(first.site(), "this name needs parentheses before `of`");
                }
                if ends_target(self.token) {
                    let mut left = self.expression_as_pattern(expression)?;
                    if first.is_disguised() {
                        left = precedence::guard_loop_target(left);
                    }
                    return self.for_each(Box::new(left).into(), is_await);
                }
                Some(match first.is_disguised() {
                    true => precedence::guard_start(expression, Opening::Loop).into(),
                    false => expression.into(),
                })
            }
        };
        if is_await {
            return self.unexpected("of");
        }
        self.expect(Kind::Semicolon)?;
        let test = if self.at(Kind::Semicolon) { None } else { Some(self.expression()?) };
        self.expect(Kind::Semicolon)?;
        let update = if self.at(Kind::End) { None } else { Some(self.expression()?) };
        Ok(ForStmt { init, test, update, ..ForStmt::default() }.into())
    }

    fn loop_variable(&mut self, declaration: Decl) -> Result<ForHead> {
        let is_in = self.at(Kind::In);
        let (span, head) = (declaration.span(), declaration);
        let valid = match &head {
            // `for (var a = 0 in b)` is a leftover that sloppy code may use.
            Decl::Var(variables) => {
                let may_have_value =
                    |name: &Pat| is_in && variables.kind == VarDeclKind::Var && name.is_ident();
                let is_valid =
                    |only: &VarDeclarator| only.init.is_none() || may_have_value(&only.name);
                matches!(&variables.decls[..], [only] if is_valid(only))
            }
            using => {
                !is_in
                    && using.as_using().is_some_and(
                        |using| matches!(&using.decls[..], [only] if only.init.is_none()),
                    )
            }
        };
        if !valid {
            self.refuse(span, "this loop takes one variable, without a value")?;
        }
        Ok(if head.is_var() {
            ForHead::VarDecl(head.expect_var())
        } else {
            ForHead::UsingDecl(head.expect_using())
        })
    }

    fn for_each(&mut self, left: ForHead, is_await: bool) -> Result<Stmt> {
        if is_await && self.at(Kind::In) {
            return self.unexpected("of");
        }
        Ok(if self.bump().kind == Kind::In {
            ForInStmt { left, right: self.expression()?, ..ForInStmt::default() }.into()
        } else {
            ForOfStmt { is_await, left, right: self.assignment()?, ..ForOfStmt::default() }.into()
        })
    }

    fn switch(&mut self) -> Result<Stmt> {
        let start = self.start();
        self.bump();
        let discriminant = self.condition()?;
        let cases = self.in_scope(ScopeKind::Block, |this| {
            this.inside(Kind::Brace, Holds::Statements, Self::cases)
        })?;
        Ok(SwitchStmt {
            span: self.span_from(start),
            body_ctxt: SyntaxContext::empty(),
            discriminant,
            cases,
        }
        .into())
    }

    fn cases(&mut self) -> Result<Vec<SwitchCase>> {
        self.nesting.grammar |= Grammar::IN_SWITCH;
        // Macros may give the cases, and skimming may have to resume in the middle of one.
        if (self.skimming || self.at(Kind::Defined))
            && let Some(stray) = self.statements()?.first()
        {
            self.refuse(stray.span(), "expected `case` or `default` before this")?;
        }
        let mut cases: Vec<SwitchCase> = Vec::new();
        while !self.at(Kind::End) {
            let (start, keyword) = (self.start(), self.token);
            let test = match keyword.kind {
                Kind::Case if self.eat(Kind::Case) => Some(self.with_grammar(
                    Grammar::CONSEQUENT,
                    Grammar::empty(),
                    Self::expression,
                )?),
                Kind::Default if cases.iter().any(|case| case.test.is_none()) => {
                    return self.error(keyword.site(), "this `switch` already has a `default`");
                }
                Kind::Default if self.eat(Kind::Default) => None,
                _ => return self.unexpected("`case` or `default`"),
            };
            self.expect(Kind::Colon)?;
            let cons = self.statements()?;
            cases.push(SwitchCase { span: self.span_from(start), test, cons });
        }
        Ok(cases)
    }

    fn r#try(&mut self) -> Result<Stmt> {
        let start = self.start();
        self.bump();
        let block = self.block()?;
        let catch = self.start();
        let handler = if self.eat_continuation(Kind::Catch)? {
            Some(self.in_scope(ScopeKind::Caught, |this| this.catch(catch))?)
        } else {
            None
        };
        let finalizer =
            if self.eat_continuation(Kind::Finally)? { Some(self.block()?) } else { None };
        if handler.is_none() && finalizer.is_none() {
            return self.unexpected("`catch` or `finally`");
        }
        Ok(TryStmt { span: self.span_from(start), block, handler, finalizer }.into())
    }

    fn catch(&mut self, start: OutputIndex) -> Result<CatchClause> {
        let parameter = |this: &mut Self| {
            let mut pattern = this.pattern(Target::LEXICAL)?;
            this.annotate(&mut pattern, false)?;
            Ok(Some(pattern))
        };
        let param = if self.at(Kind::Paren) {
            self.inside(Kind::Paren, Holds::Items, parameter)?
        } else {
            None
        };
        let body = self.block_as(ScopeKind::CatchBody)?;
        Ok(CatchClause { span: self.span_from(start), param, body })
    }

    fn r#return(&mut self) -> Result<Stmt> {
        let start = self.start();
        let keyword = self.keyword_before_value()?;
        if !self.allows(Grammar::RETURN) && !self.skimming {
            return self.error(keyword.site(), "`return` can only stand in a function");
        }
        if !self.token.starts_line() {
            self.expand()?;
        }
        let arg = if self.at(Kind::Semicolon) || self.may_insert_semicolon() {
            None
        } else {
            Some(self.expression()?)
        };
        self.semicolon()?;
        Ok(ReturnStmt { span: self.span_from(start), arg }.into())
    }

    fn throw(&mut self) -> Result<Stmt> {
        let start = self.start();
        let keyword = self.keyword_before_value()?;
        if self.token.starts_line() {
            return self.error(keyword.site(), "what `throw` throws must start on its line");
        }
        let arg = self.expression()?;
        self.semicolon()?;
        Ok(ThrowStmt { span: self.span_from(start), arg }.into())
    }

    fn label(&mut self, declares: bool) -> Result<Ident> {
        let name = self.prefixed_name(LABEL_PREFIX, self.token);
        let label = self.plain_identifier()?;
        if declares {
            self.declare(name, Traits::LABEL);
        }
        self.occurs(name, label.span);
        Ok(label)
    }

    /// `break` or `continue`
    fn jump(&mut self) -> Result<Stmt> {
        let start = self.start();
        let keyword = self.keyword_before_value()?.kind;
        self.open_single_unit();
        // In `break unless done`, the name is an infix macro's, since no label has more on its
        // line.
        let goes_on = !matches!(self.peek_on_line(), Kind::Semicolon | Kind::End);
        if goes_on && self.skimming && !self.token.starts_line() {
            self.expand()?;
        }
        let label = if self.at(Kind::Ident) && !self.token.starts_line() {
            Some(self.label(false)?)
        } else {
            None
        };
        self.semicolon()?;
        let span = self.span_from(start);
        Ok(if keyword == Kind::Break {
            BreakStmt { span, label }.into()
        } else {
            ContinueStmt { span, label }.into()
        })
    }

    fn labelled(&mut self) -> Result<Stmt> {
        let start = self.start();
        let label = self.label(true)?;
        self.bump();
        let body = self.body()?;
        Ok(LabeledStmt { span: self.span_from(start), label, body }.into())
    }
}
