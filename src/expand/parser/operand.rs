//! Primary expressions, and the members, calls and templates that follow them.

use swc_common::{DUMMY_SP, SyntaxContext};
use swc_ecma_ast::*;

use super::group::Holds;
use super::{Grammar, Parser, RecordIndex};
use crate::diagnostic::Result;
use crate::hygiene::{Name, Roles};
use crate::syntax::{CommentId, Cursor, Flags, Kind, OutputIndex, Site, Symbol, Token, literal};
use crate::tree::precedence::{self, fit};
use crate::tree::text_span;

pub(super) type TypeArguments = Option<Box<TsTypeParamInstantiation>>;

/// A number, or a name that the grammar gives no meaning.
#[inline(always)]
fn is_leaf(token: Token) -> bool {
    token.kind == Kind::Number || token.kind == Kind::Ident && token.symbol().is_plain_name()
}

/// Whether a token of this kind cannot go on with the operand before it, unless it names a macro.
#[inline(always)]
fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, End | Semicolon | Comma | Colon | Question)
        || (Plus..=GtGtGtEq).contains(&kind) && !matches!(kind, Lt | LtLt)
}

impl Parser<'_> {
    /// `LeftHandSideExpression`
    #[inline]
    pub(super) fn left_hand_side(&mut self) -> Result<Box<Expr>> {
        let (start, term) = (self.start(), self.record.end());
        let primary = self.primary()?;
        self.subscripts(start, term, primary, true)
    }

    /// `PrimaryExpression`, and the other things that a chain can start with.
    #[inline]
    pub(super) fn primary(&mut self) -> Result<Box<Expr>> {
        match self.token.kind {
            Kind::Paren => self.parenthesized(),
            _ if is_leaf(self.token) => Ok(self.leaf()),
            _ => self.other_primary(),
        }
    }

    /// Whether the next token is a whole expression, as most arguments and right operands are.
    #[inline(always)]
    pub(super) fn at_lone_leaf(&self) -> bool {
        self.is_leaf_before(self.cursor, |next| {
            matches!(next, Kind::End | Kind::Semicolon | Kind::Comma)
        })
    }

    /// Whether the next token is a whole operand.
    #[inline(always)]
    pub(super) fn at_leaf_operand(&self) -> bool {
        self.is_leaf_before(self.cursor, ends_operand)
    }

    #[inline(always)]
    fn is_leaf_before(&self, cursor: Cursor, ends: impl Fn(Kind) -> bool) -> bool {
        let is_plain =
            |token: Token| !self.skimming || !self.scopes.macros.may_start(token.symbol());
        is_leaf(self.syntax[cursor]) && {
            let next = self.syntax[cursor.next()];
            ends(next.kind) && is_plain(self.syntax[cursor]) && is_plain(next)
        }
    }

    /// Takes a token of which `is_leaf` holds.
    pub(super) fn leaf(&mut self) -> Box<Expr> {
        if self.at(Kind::Number) {
            return self.number().into();
        }
        let name = Name::of(self.token);
        let identifier = Ident::new_no_ctxt(self.atom(name.symbol), self.bump_span());
        self.occurs(name, identifier.span);
        identifier.into()
    }

    #[inline(never)]
    fn other_primary(&mut self) -> Result<Box<Expr>> {
        if let Some(quotation) = self.quotation()? {
            return Ok(quotation);
        }
        Ok(match self.token.kind {
            Kind::Ident if self.at_async_function() => self.function_expression()?.into(),
            Kind::Ident => self.reference()?.into(),
            Kind::This => ThisExpr { span: self.bump_span() }.into(),
            Kind::Null => Lit::Null(Null { span: self.bump_span() }).into(),
            kind @ (Kind::True | Kind::False) => {
                Lit::Bool(Bool { span: self.bump_span(), value: kind == Kind::True }).into()
            }
            Kind::String => Lit::Str(self.string()?).into(),
            Kind::Regex => self.regex().into(),
            Kind::Template => self.template_literal(false)?.into(),
            Kind::Bracket => self.array()?.into(),
            Kind::Brace => self.object()?.into(),
            Kind::Function => self.function_expression()?.into(),
            Kind::Class | Kind::At => self.class_expression()?.into(),
            Kind::New => self.new_expression()?,
            Kind::Super => self.super_expression()?,
            Kind::Import => self.import_expression()?,
            Kind::Jsx => self.jsx_expression()?,
            Kind::Do if self.at_do_expression() => self.do_expression()?,
            Kind::Hash if self.peek_second().kind == Kind::In => {
                Box::new(self.private_name(false)?.into())
            }
            _ if self.skimming && self.placeholders.include(self.token) => {
                self.placeholder_operand()?
            }
            _ => return self.unexpected("an expression"),
        })
    }

    fn regex(&mut self) -> Lit {
        let (span, raw) = self.spelling();
        let (exp, flags) = raw.get(1..).and_then(|raw| raw.rsplit_once('/')).unwrap_or_default();
        Lit::Regex(Regex { span, exp: exp.into(), flags: flags.into() })
    }

    fn parenthesized(&mut self) -> Result<Box<Expr>> {
        let (start, is_unit) = (self.start(), self.token.is_unit());
        let first = self.token.children();
        // In `/* @__PURE__ */ f()()` the mark is on the second call.
        let keeps_mark =
            is_unit && !ends_operand(self.peek().kind) && self.starts_with_pure_mark(self.token);
        // Skimming has no use for the node, and a unit's one leaf never needs parentheses.
        let is_bare = self.skimming
            || is_unit
                && self.is_leaf_before(first, |next| next == Kind::End)
                && !self.scopes.macros.may_start(self.syntax[first].symbol());
        let expr = self.inside(Kind::Paren, Holds::Items, Self::expression)?;
        let optional = is_unit
            && (is_bare
                || !(keeps_mark || self.allows(Grammar::NO_IN) && precedence::has_bare_in(&expr)));
        if optional {
            self.note_bare_unit(start);
        }
        if is_bare {
            return Ok(expr);
        }
        Ok(ParenExpr { span: if optional { DUMMY_SP } else { self.span_from(start) }, expr }.into())
    }

    fn starts_with_pure_mark(&self, unit: Token) -> bool {
        let first = self.syntax[unit.children()];
        first.comments != CommentId::NONE && self.syntax.pure_mark(first.comments).is_some()
    }

    fn array(&mut self) -> Result<ArrayLit> {
        let start = self.start();
        let elems = self.inside(Kind::Bracket, Holds::Items, |this| {
            this.items(|this| {
                if this.at(Kind::Comma) { Ok(Some(None)) } else { Ok(this.argument()?.map(Some)) }
            })
        })?;
        Ok(ArrayLit { span: self.span_from(start), elems })
    }

    #[inline]
    fn argument(&mut self) -> Result<Option<ExprOrSpread>> {
        if !self.has_item()? {
            return Ok(None);
        }
        let spread = self.at(Kind::Ellipsis).then(|| self.bump_span());
        Ok(Some(ExprOrSpread { spread, expr: self.assignment()? }))
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<ExprOrSpread>> {
        self.inside(Kind::Paren, Holds::Items, |this| this.items(Self::argument))
    }

    /// The texts of a template literal or template literal type, and what `hole` reads between
    /// them.
    pub(super) fn template_parts<T>(
        &mut self,
        tagged: bool,
        hole: fn(&mut Self) -> Result<Box<T>>,
    ) -> Result<(Vec<TplElement>, Vec<Box<T>>)>
    where
        T: super::group::Skipped,
    {
        self.inside(Kind::Template, Holds::Names, |this| {
            let (mut texts, mut holes) = (Vec::new(), Vec::new());
            loop {
                this.require(Kind::TemplateText, "the text of a template literal")?;
                if let Some(offset) =
                    literal::bad_template_escape(this.syntax.text(this.token)).filter(|_| !tagged)
                {
                    let start = this.token.start + offset as u32;
                    return this.error(
                        Site { start, end: start + 2, ..this.token.site() },
                        "this escape sequence is not valid",
                    );
                }
                let (span, raw) = this.spelling();
                texts.push(TplElement {
                    span: text_span(span),
                    tail: this.at(Kind::End),
                    cooked: None,
                    raw,
                });
                if this.at(Kind::End) {
                    return Ok((texts, holes));
                }
                holes.push(this.inside(Kind::Brace, Holds::Items, hole)?);
            }
        })
    }

    fn template_literal(&mut self, tagged: bool) -> Result<Tpl> {
        let start = self.start();
        let (quasis, exprs) = self.template_parts(tagged, Self::expression)?;
        let span = self.span_from(start);
        Ok(Tpl { span, exprs, quasis })
    }

    fn meta_property(&mut self, start: OutputIndex, kind: MetaPropKind) -> Box<Expr> {
        self.bump();
        MetaPropExpr { span: self.span_from(start), kind }.into()
    }

    /// `new.target` or `new Callee(arguments)`
    fn new_expression(&mut self) -> Result<Box<Expr>> {
        let start = self.start();
        self.bump();
        if self.eat(Kind::Dot) {
            return if self.token.is(Symbol::TARGET) {
                Ok(self.meta_property(start, MetaPropKind::NewTarget))
            } else {
                self.unexpected("target")
            };
        }
        self.expand()?;
        if self.at(Kind::Import) && !self.peek_second().is(Symbol::META) {
            return self.error(self.token.site(), "`import()` cannot be used with `new`");
        }
        if self.at(Kind::Super) && self.peek().kind == Kind::Paren {
            return self.error(self.token.site(), "`super()` cannot be used with `new`");
        }
        let (callee_start, term) = (self.start(), self.record.end());
        let callee = self.recurse(Self::primary)?;
        let (callee, type_args) = match *self.subscripts(callee_start, term, callee, false)? {
            Expr::TsInstantiation(instantiation) => {
                (instantiation.expr, Some(instantiation.type_args))
            }
            callee => (precedence::fit_constructor(Box::new(callee)), None),
        };
        if self.at(Kind::QuestionDot) {
            return self.error(self.token.site(), "an optional chain cannot be used with `new`");
        }
        let args = if self.at_arguments() { Some(self.arguments()?) } else { None };
        Ok(NewExpr {
            span: self.span_from(start),
            ctxt: SyntaxContext::empty(),
            callee,
            args,
            type_args,
        }
        .into())
    }

    fn call(
        &mut self,
        start: OutputIndex,
        callee: Callee,
        type_args: TypeArguments,
    ) -> Result<CallExpr> {
        let args = self.arguments()?;
        Ok(CallExpr {
            span: self.span_from(start),
            ctxt: SyntaxContext::empty(),
            callee,
            args,
            type_args,
        })
    }

    fn super_expression(&mut self) -> Result<Box<Expr>> {
        let start = self.start();
        let obj = Super { span: self.bump_span() };
        let prop = match self.token.kind {
            Kind::Paren => return Ok(self.call(start, obj.into(), None)?.into()),
            Kind::Bracket => SuperProp::Computed(self.computed(Self::expression)?),
            Kind::Dot => {
                self.bump();
                SuperProp::Ident(self.word()?)
            }
            _ => return self.unexpected("`(`, `.` or `[` after `super`"),
        };
        Ok(SuperPropExpr { span: self.span_from(start), obj, prop }.into())
    }

    /// `import.meta`, `import(specifier, options)`, `import.source(specifier)` or
    /// `import.defer(specifier)`
    fn import_expression(&mut self) -> Result<Box<Expr>> {
        let start = self.start();
        self.bump();
        let phase = match self.eat(Kind::Dot) {
            false => ImportPhase::Evaluation,
            true if self.token.is(Symbol::META) => {
                return Ok(self.meta_property(start, MetaPropKind::ImportMeta));
            }
            true if self.eat_word(Symbol::SOURCE) => ImportPhase::Source,
            true if self.eat_word(Symbol::DEFER) => ImportPhase::Defer,
            true => return self.unexpected("meta"),
        };
        let call = self.call(start, Import { span: self.span_from(start), phase }.into(), None)?;
        if !(1..=2).contains(&call.args.len())
            || call.args.iter().any(|argument| argument.spread.is_some())
        {
            self.refuse(call.span, "`import()` takes a specifier, and perhaps options")?;
        }
        Ok(call.into())
    }

    pub(super) fn computed(
        &mut self,
        key: fn(&mut Self) -> Result<Box<Expr>>,
    ) -> Result<ComputedPropName> {
        let start = self.start();
        let expr = self.inside(Kind::Bracket, Holds::Items, key)?;
        Ok(ComputedPropName { span: self.span_from(start), expr })
    }

    /// The parentheses of a unit are nobody's, so they do not continue the line before.
    #[inline]
    fn at_arguments(&self) -> bool {
        self.at(Kind::Paren)
            && !self.token.flags.contains(Flags::FRESH_LINE)
            && !self.token.flags.contains(Flags::UNIT | Flags::NEWLINE)
    }

    #[inline]
    pub(super) fn subscripts(
        &mut self,
        start: OutputIndex,
        term: RecordIndex,
        object: Box<Expr>,
        calls: bool,
    ) -> Result<Box<Expr>> {
        if !ends_operand(self.token.kind) || self.may_be_at_use() {
            return self.chain(start, term, object, calls);
        }
        self.finish_term(term);
        Ok(object)
    }

    fn chain(
        &mut self,
        start: OutputIndex,
        term: RecordIndex,
        mut object: Box<Expr>,
        calls: bool,
    ) -> Result<Box<Expr>> {
        let mut in_chain = false;
        let mut type_args = None;
        loop {
            if self.skimming {
                self.finish_term(term);
                self.expand_after_operand()?;
                if self.find_operator(Roles::SUFFIX).is_some() {
                    return Ok(object);
                }
            }
            if self.token.flags.contains(Flags::FRESH_LINE) {
                return Ok(object);
            }
            let optional = calls && self.eat(Kind::QuestionDot);
            in_chain |= optional;
            if optional && self.dialect.has_types() && self.at(Kind::Lt) {
                type_args = Some(self.type_arguments()?);
                self.require(Kind::Paren, "(")?;
            }
            let fitted = |object| fit(object, precedence::CALL);
            object = match self.token.kind {
                Kind::Paren if calls && (optional || self.at_arguments()) => {
                    let callee = fitted(object);
                    if in_chain {
                        let (args, span) = (self.arguments()?, self.span_from(start));
                        let call = OptCall {
                            span,
                            ctxt: SyntaxContext::empty(),
                            callee,
                            args,
                            type_args: type_args.take(),
                        };
                        OptChainExpr { span, optional, base: Box::new(call.into()) }.into()
                    } else {
                        self.call(start, callee.into(), type_args.take())?.into()
                    }
                }
                Kind::Template if in_chain => {
                    return self.error(
                        self.token.site(),
                        "a template literal cannot follow an optional chain",
                    );
                }
                Kind::Template => {
                    let tpl = Box::new(self.template_literal(true)?);
                    TaggedTpl {
                        span: self.span_from(start),
                        ctxt: SyntaxContext::empty(),
                        tag: fitted(object),
                        type_params: type_args.take(),
                        tpl,
                    }
                    .into()
                }
                kind if optional || matches!(kind, Kind::Dot | Kind::Bracket) => {
                    let prop = self.member(optional)?;
                    let member =
                        MemberExpr { span: self.span_from(start), obj: fitted(object), prop };
                    if in_chain {
                        OptChainExpr { span: member.span, optional, base: Box::new(member.into()) }
                            .into()
                    } else {
                        member.into()
                    }
                }
                Kind::Bang if self.dialect.has_types() && !self.token.starts_line() => {
                    self.bump();
                    TsNonNullExpr { span: self.span_from(start), expr: fitted(object) }.into()
                }
                Kind::Lt | Kind::LtLt if self.dialect.has_types() => {
                    let Some(arguments) = self.type_arguments_of_expression()? else {
                        return Ok(object);
                    };
                    if calls && self.at_arguments() || self.at(Kind::Template) {
                        type_args = Some(arguments);
                        continue;
                    }
                    TsInstantiation {
                        span: self.span_from(start),
                        expr: fitted(object),
                        type_args: arguments,
                    }
                    .into()
                }
                _ => return Ok(object),
            };
            self.link()?;
        }
    }

    /// `.name`, `.#name` or `[key]`. After `?.` there is no dot.
    #[inline]
    fn member(&mut self, optional: bool) -> Result<MemberProp> {
        if self.at(Kind::Bracket) {
            return Ok(self.computed(Self::expression)?.into());
        }
        if !optional {
            self.bump();
        }
        self.expand_after_dot()?;
        Ok(if self.at(Kind::Hash) { self.private_name(false)?.into() } else { self.word()?.into() })
    }

    /// `@name.name(arguments)` or `@(expression)`
    pub(super) fn decorators(&mut self) -> Result<Vec<Decorator>> {
        let mut decorators = Vec::new();
        while self.at(Kind::At) {
            let at = self.start();
            self.bump();
            self.expand()?;
            let start = self.start();
            self.open_single_unit();
            let mut expr =
                if self.at(Kind::Paren) { self.parenthesized()? } else { self.reference()?.into() };
            loop {
                expr = match self.token.kind {
                    Kind::Dot => {
                        let prop = self.member(false)?;
                        MemberExpr { span: self.span_from(start), obj: expr, prop }.into()
                    }
                    Kind::Bang if self.dialect.has_types() => {
                        self.bump();
                        TsNonNullExpr { span: self.span_from(start), expr }.into()
                    }
                    Kind::Paren | Kind::Lt if self.at(Kind::Paren) || self.dialect.has_types() => {
                        let type_args = self.optional_type_arguments()?;
                        match type_args {
                            Some(type_args) if !self.at(Kind::Paren) => {
                                let span = self.span_from(start);
                                TsInstantiation { span, expr, type_args }.into()
                            }
                            _ => self.call(start, expr.into(), type_args)?.into(),
                        }
                    }
                    _ => break,
                };
                self.link()?;
            }
            decorators.push(Decorator { span: self.span_from(at), expr });
            if self.skim.holds == Holds::Statements && self.at(Kind::Ident) {
                self.expand()?;
            }
            self.open_statement_unit();
        }
        Ok(decorators)
    }
}
