//! Functions, arrows and their parameters.

use swc_common::SyntaxContext;
use swc_ecma_ast::*;

use super::group::Holds;
use super::pattern::Target;
use super::slot::Slot;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::{ScopeKind, Traits};
use crate::syntax::{Kind, OutputIndex, Symbol};
use crate::tree::precedence::Opening;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct FunctionKind {
    pub is_async: bool,
    pub is_generator: bool,
}

const FUNCTION_PARAMETERS: Grammar =
    Grammar::AWAIT.union(Grammar::YIELD).union(Grammar::MAYBE_AWAIT).union(Grammar::RETURN);

impl FunctionKind {
    fn grammar(self) -> Grammar {
        let mut grammar = Grammar::RETURN;
        grammar.set(Grammar::AWAIT | Grammar::IN_ASYNC, self.is_async);
        grammar.set(Grammar::YIELD | Grammar::IN_GENERATOR, self.is_generator);
        grammar
    }
}

/// What stands between a function's name and its body.
pub(super) struct Signature {
    pub type_params: Option<Box<TsTypeParamDecl>>,
    pub this_param: Option<Box<TsThisParam>>,
    pub params: Vec<ParamOrTsParamProp>,
    pub return_type: Option<Box<TsTypeAnn>>,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn at_async_function(&self) -> bool {
        self.token.is(Symbol::ASYNC) && self.peek_on_line() == Kind::Function
    }

    /// `async function *`, up to the name.
    fn function_keywords(&mut self) -> Result<FunctionKind> {
        let is_async = self.eat_word(Symbol::ASYNC);
        if is_async {
            self.expand()?;
        }
        self.expect(Kind::Function)?;
        let is_generator = self.eat(Kind::Star);
        self.expand_in(Slot::FunctionName)?;
        if self.peek().kind == Kind::Paren {
            self.open_single_unit();
        }
        Ok(FunctionKind { is_async, is_generator })
    }

    pub(super) fn function_expression(&mut self) -> Result<FnExpr> {
        let start = self.start();
        let style = self.function_keywords()?;
        if !self.at(Kind::Ident) {
            return Ok(FnExpr { ident: None, function: self.function_rest(start, style, false)? });
        }
        self.in_scope(ScopeKind::Block, |this| {
            let ident = Some(this.with_grammar(style.grammar(), FUNCTION_PARAMETERS, |this| {
                this.binder(Traits::VALUE)
            })?);
            Ok(FnExpr { ident, function: this.function_rest(start, style, false)? })
        })
    }

    /// A declaration. Only after `export default` may it lack a name.
    pub(super) fn function_declaration(&mut self, needs_name: bool) -> Result<FnExpr> {
        let start = self.start();
        let style = self.function_keywords()?;
        let is_plain = style == FunctionKind::default();
        let mut traits = self.unless_ambient(Traits::VALUE);
        traits.set(Traits::REDECLARABLE, is_plain || !self.scopes.is_block(self.nesting.scope));
        let ident =
            if needs_name || self.at(Kind::Ident) { Some(self.binder(traits)?) } else { None };
        if let Some(ident) = &ident
            && !self.allows(Grammar::STRICT | Grammar::AMBIENT)
            && is_plain
            && !self.skimming
        {
            let name = self.name_of(ident);
            self.store.scopes.let_escape(self.nesting.scope, name);
        }
        Ok(FnExpr { ident, function: self.function_rest(start, style, true)? })
    }

    #[inline]
    pub(super) fn in_function<T>(
        &mut self,
        style: FunctionKind,
        production: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.in_scope(ScopeKind::Function, |this| {
            this.with_grammar(style.grammar(), FUNCTION_PARAMETERS, production)
        })
    }

    /// Parameters and body. In TypeScript, overloads and ambient functions have no body.
    pub(super) fn function_rest(
        &mut self,
        start: OutputIndex,
        style: FunctionKind,
        may_lack_body: bool,
    ) -> Result<Box<Function>> {
        self.in_function(style, |this| {
            let Signature { type_params, this_param, params, return_type } =
                this.signature(Kind::Colon)?;
            let params = this.plain_parameters(params)?;
            let body = this.optional_body(may_lack_body)?;
            let FunctionKind { is_async, is_generator } = style;
            let (span, ctxt, decorators) =
                (this.span_from(start), SyntaxContext::empty(), Vec::new());
            Ok(Box::new(Function {
                span,
                ctxt,
                decorators,
                this_param,
                params,
                body,
                is_generator,
                is_async,
                type_params,
                return_type,
            }))
        })
    }

    pub(super) fn optional_body(&mut self, may_lack_body: bool) -> Result<Option<FunctionBody>> {
        if may_lack_body && self.dialect.has_types() && !self.at(Kind::Brace) {
            self.semicolon()?;
            return Ok(None);
        }
        self.body_opened_if_needed().map(Some)
    }

    pub(super) fn function_body(&mut self) -> Result<FunctionBody> {
        let (start, stmts) = (self.start(), self.braced_body()?);
        Ok(FunctionBody { span: self.span_from(start), stmts })
    }

    #[inline]
    fn body_opened_if_needed(&mut self) -> Result<FunctionBody> {
        let (start, stmts) = (self.start(), self.unless_plain(Self::braced_body)?);
        Ok(FunctionBody { span: self.span_from(start), stmts })
    }

    pub(super) fn braced_body(&mut self) -> Result<Vec<Stmt>> {
        self.in_scope(ScopeKind::Body, |this| {
            this.inside(Kind::Brace, Holds::Statements, Self::body_statements)
        })
    }

    /// `<T>(parameters): Type`, where `returns` is `:` or `=>`.
    pub(super) fn signature(&mut self, returns: Kind) -> Result<Signature> {
        let type_params = self.optional_type_parameters()?;
        if self.at(Kind::Paren) {
            self.declare_names_in(self.token, Traits::VALUE);
        }
        let (this_param, params) = self.inside(Kind::Paren, Holds::Items, |this| {
            Ok((this.this_parameter()?, this.items(Self::parameter)?))
        })?;
        let return_type = if self.dialect.has_types() && self.at(returns) {
            Some(self.return_type()?)
        } else {
            None
        };
        Ok(Signature { type_params, this_param, params, return_type })
    }

    fn this_parameter(&mut self) -> Result<Option<Box<TsThisParam>>> {
        if !self.at(Kind::This) || !self.dialect.has_types() {
            return Ok(None);
        }
        let start = self.start();
        let this_span = self.bump_span();
        let type_ann = self.annotation()?;
        let parameter = TsThisParam { span: self.span_from(start), this_span, type_ann };
        self.comma()?;
        Ok(Some(Box::new(parameter)))
    }

    pub(super) fn parameter(&mut self) -> Result<Option<ParamOrTsParamProp>> {
        if self.expand_in(Slot::Binder)? && matches!(self.token.kind, Kind::End | Kind::Comma) {
            return Ok(None);
        }
        let start = self.start();
        let decorators = self.parameter_decorators()?;
        let modifiers = self.parameter_modifiers()?;
        let pattern_start = self.start();
        let dots = self.at(Kind::Ellipsis).then(|| self.bump_span());
        let mut pat = self.pattern(Target::LEXICAL)?;
        if let Some(dot3_token) = dots {
            pat = RestPat {
                span: self.span_from(pattern_start),
                dot3_token,
                arg: Box::new(pat),
                type_ann: None,
            }
            .into();
            self.annotate(&mut pat, false)?;
            if self.dialect.has_types() && !(self.skimming && self.skim.matching) {
                self.eat(Kind::Comma);
            }
            self.end_of_rest()?;
        } else {
            self.annotate(&mut pat, true)?;
            pat = self.with_default(pattern_start, pat)?;
        }
        let span = self.span_from(start);
        let Some(modifiers) = modifiers else {
            return Ok(Some(Param { span, decorators, pat }.into()));
        };
        let param = match pat {
            Pat::Ident(name) => name.into(),
            Pat::Assign(assign) if assign.left.is_ident() => assign.into(),
            _ => {
                return self.refuse(span, "a parameter property needs a plain name").map(|()| None);
            }
        };
        let (accessibility, is_override, readonly) =
            (modifiers.accessibility, modifiers.is_override, modifiers.readonly);
        Ok(Some(
            TsParamProp { span, decorators, accessibility, is_override, readonly, param }.into(),
        ))
    }

    /// They are evaluated outside the function.
    #[inline]
    fn parameter_decorators(&mut self) -> Result<Vec<Decorator>> {
        if !self.at(Kind::At) || !self.dialect.has_types() {
            return Ok(Vec::new());
        }
        let parameters = self.nesting.scope;
        let outside = self.scopes.ancestors(parameters).nth(1);
        self.nesting.scope = outside.unwrap_or(parameters);
        let decorators = self.decorators()?;
        self.nesting.scope = parameters;
        Ok(decorators)
    }

    #[inline]
    pub(super) fn plain_parameters(&self, params: Vec<ParamOrTsParamProp>) -> Result<Vec<Param>> {
        if let Some(property) = params.iter().find_map(ParamOrTsParamProp::as_ts_param_prop) {
            self.refuse(property.span, "only a constructor has parameter properties")?;
        }
        Ok(params.into_iter().filter_map(ParamOrTsParamProp::param).collect())
    }

    /// `ArrowFunction`, if one starts here.
    #[inline(always)]
    pub(super) fn arrow(&mut self) -> Result<Option<Box<Expr>>> {
        let next = self.peek().kind;
        let may_be = match self.token.kind {
            Kind::Ident => next == Kind::Arrow || self.token.is(Symbol::ASYNC),
            Kind::Paren => next == Kind::Arrow || next == Kind::Colon && self.dialect.has_types(),
            kind => kind == Kind::Lt && self.dialect.has_types(),
        };
        if may_be && !self.allows(Grammar::NO_ARROW) { self.likely_arrow() } else { Ok(None) }
    }

    #[inline(never)]
    fn likely_arrow(&mut self) -> Result<Option<Box<Expr>>> {
        let is_async = self.token.is(Symbol::ASYNC)
            && matches!(self.peek_on_line(), Kind::Ident | Kind::Paren | Kind::Lt);
        let head = if is_async { self.syntax.after(self.cursor) } else { self.cursor };
        let after = self.syntax.after(head);
        match (self.syntax[head].kind, self.syntax[after].kind) {
            (Kind::Ident | Kind::Paren, Kind::Arrow) if self.is_builtin_arrow(after) => {
                self.arrow_function(is_async).map(Some)
            }
            (Kind::Paren, Kind::Colon) | (Kind::Lt, _) if self.dialect.has_types() => {
                self.typed_arrow(is_async)
            }
            _ => Ok(None),
        }
    }

    /// `(a): T => b` and `<T>(a) => b` start like other expressions, and only their `=>` tells.
    fn typed_arrow(&mut self, is_async: bool) -> Result<Option<Box<Expr>>> {
        let start = self.checkpoint();
        let skimming = std::mem::replace(&mut self.skimming, true);
        let is_arrow = self.attempt(|this| {
            this.eat_word(Symbol::ASYNC);
            let signature =
                this.in_scope(ScopeKind::Function, |this| this.signature(Kind::Colon))?;
            if !this.at(Kind::Arrow) {
                return Ok(None);
            }
            // In `a ? (b) : c => d` the colon is the conditional's, unless another follows.
            if this.allows(Grammar::CONSEQUENT) && signature.return_type.is_some() {
                this.bump();
                this.with_grammar(Grammar::empty(), Grammar::CONSEQUENT, |this| {
                    this.recurse(Self::assignment)
                })?;
                return Ok(this.at(Kind::Colon).then_some(()));
            }
            Ok(Some(()))
        });
        self.skimming = skimming;
        self.restore(start);
        is_arrow?.map(|()| self.arrow_function(is_async)).transpose()
    }

    fn arrow_function(&mut self, is_async: bool) -> Result<Box<Expr>> {
        let start = self.start();
        if is_async {
            self.bump();
        }
        self.in_scope(ScopeKind::Function, |this| {
            let style = FunctionKind { is_async, is_generator: false };
            let Signature { type_params, this_param, params, return_type } =
                this.with_grammar(style.grammar(), Grammar::empty(), Self::arrow_head)?;
            if let Some(this_param) = this_param {
                this.refuse(this_param.span, "an arrow has no `this` parameter")?;
            }
            let params =
                this.plain_parameters(params)?.into_iter().map(|param| param.pat).collect();
            if this.token.starts_line() && this.at(Kind::Arrow) {
                return this.error(this.token.site(), "`=>` must be on the line of its parameters");
            }
            this.expect(Kind::Arrow)?;
            let body = Box::new(this.with_grammar(
                style.grammar(),
                FUNCTION_PARAMETERS,
                Self::arrow_body,
            )?);
            let (span, ctxt) = (this.span_from(start), SyntaxContext::empty());
            Ok(ArrowExpr {
                span,
                ctxt,
                params,
                body,
                is_async,
                is_generator: false,
                type_params,
                return_type,
            }
            .into())
        })
    }

    fn arrow_head(&mut self) -> Result<Signature> {
        if !self.at(Kind::Ident) {
            return self.signature(Kind::Colon);
        }
        let name = self.binder(Traits::VALUE)?;
        let param = Param { span: name.span, decorators: Vec::new(), pat: name.into() };
        Ok(Signature {
            type_params: None,
            this_param: None,
            params: vec![param.into()],
            return_type: None,
        })
    }

    fn arrow_body(&mut self) -> Result<ArrowFunctionBody> {
        self.expand()?;
        if self.at(Kind::Brace) {
            return Ok(self.body_opened_if_needed()?.into());
        }
        Ok(self.recurse(|this| this.opening(Opening::ArrowBody, Self::assignment))?.into())
    }
}
