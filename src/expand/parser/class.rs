//! Classes and their members.

use swc_common::{Span, Spanned, SyntaxContext};
use swc_ecma_ast::*;

use super::function::{FunctionKind, Signature};
use super::group::Holds;
use super::object::starts_key;
use super::slot::Slot;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::{ScopeKind, Traits};
use crate::syntax::{Kind, OutputIndex, Symbol, Token};
use crate::tree::precedence::{self, fit};

#[derive(Default)]
pub(super) struct Modifiers {
    pub accessibility: Option<Accessibility>,
    pub is_static: bool,
    pub is_abstract: bool,
    pub is_override: bool,
    pub readonly: bool,
    pub declare: bool,
    pub accessor: bool,
}

impl Parser<'_> {
    pub(super) fn class_expression(&mut self) -> Result<ClassExpr> {
        let start = self.start();
        let decorators = self.decorators()?;
        self.in_scope(ScopeKind::Block, |this| this.class(start, decorators, false))
    }

    /// From `class` or `abstract` on. Its name is declared in the current scope.
    pub(super) fn class(
        &mut self,
        start: OutputIndex,
        decorators: Vec<Decorator>,
        needs_name: bool,
    ) -> Result<ClassExpr> {
        let is_abstract = self.dialect.has_types() && self.eat_word(Symbol::ABSTRACT);
        self.expect(Kind::Class)?;
        self.expand_in(Slot::ClassName)?;
        self.open_single_unit();
        let heritage = self.dialect.has_types()
            && self.token.is(Symbol::IMPLEMENTS)
            && self.peek().kind == Kind::Ident;
        let ident = if needs_name || self.at(Kind::Ident) && !heritage {
            Some(self.binder(self.unless_ambient(Traits::empty()))?)
        } else {
            None
        };
        let class = self.in_scope(ScopeKind::Block, |this| {
            this.with_grammar(Grammar::STRICT, Grammar::empty(), |this| {
                let type_params = this.optional_type_parameters()?;
                let (super_class, super_type_params) = this.superclass()?;
                let implements = if this.dialect.has_types() && this.eat_word(Symbol::IMPLEMENTS) {
                    this.heritage()?
                } else {
                    Vec::new()
                };
                // A pass may have the class printed for the sake of its head.
                let has_plain_head = decorators.is_empty()
                    && this.output.do_expressions.last().is_none_or(|&at| at < start);
                let body = match has_plain_head {
                    true => this.unless_plain(Self::class_body)?,
                    false => this.class_body()?,
                };
                let (span, ctxt) = (this.span_from(start), SyntaxContext::empty());
                Ok(Box::new(Class {
                    span,
                    ctxt,
                    decorators,
                    body,
                    super_class,
                    is_abstract,
                    type_params,
                    super_type_params,
                    implements,
                }))
            })
        })?;
        Ok(ClassExpr { ident, class })
    }

    #[allow(clippy::type_complexity)]
    fn superclass(&mut self) -> Result<(Option<Box<Expr>>, Option<Box<TsTypeParamInstantiation>>)> {
        if !self.eat(Kind::Extends) {
            return Ok((None, None));
        }
        self.expand()?;
        Ok(match *self.recurse(Self::left_hand_side)? {
            Expr::TsInstantiation(instantiation) => {
                (Some(instantiation.expr), Some(instantiation.type_args))
            }
            superclass => {
                (Some(fit(Box::new(superclass), precedence::CALL)), self.optional_type_arguments()?)
            }
        })
    }

    pub(super) fn class_body(&mut self) -> Result<Vec<ClassMember>> {
        self.inside(Kind::Brace, Holds::Members, Self::members)
    }

    fn members(&mut self) -> Result<Vec<ClassMember>> {
        let mut members = Vec::new();
        loop {
            self.expand_in(Slot::Member)?;
            if self.eat(Kind::Semicolon) {
                continue;
            }
            if self.at(Kind::End) {
                return Ok(members);
            }
            let start = self.checkpoint();
            members.push(self.resumable(Self::class_member).or_else(|stop| {
                let throw = self.recover(stop, start)?;
                let span = throw.span();
                Ok(StaticBlock {
                    span,
                    body: BlockStmt { stmts: vec![throw], ..BlockStmt::default() },
                }
                .into())
            })?);
        }
    }

    /// Takes modifiers for as long as something that they can modify follows.
    fn modifiers(&mut self, modifies: impl Fn(Token) -> bool) -> Result<Option<Modifiers>> {
        let mut found: Option<Modifiers> = None;
        while self.at(Kind::Ident) {
            let (word, next) = (self.token.symbol(), self.peek());
            let typed = matches!(
                word,
                Symbol::PUBLIC
                    | Symbol::PROTECTED
                    | Symbol::PRIVATE
                    | Symbol::ABSTRACT
                    | Symbol::OVERRIDE
                    | Symbol::READONLY
                    | Symbol::DECLARE
            );
            let known = matches!(word, Symbol::STATIC | Symbol::ACCESSOR)
                || typed && self.dialect.has_types();
            let again = word == Symbol::STATIC
                && found.as_ref().is_some_and(|modifiers| modifiers.is_static);
            if !known
                || again
                || !self.token.is(word)
                || !modifies(next)
                || next.starts_line() && word != Symbol::STATIC
            {
                break;
            }
            let modifiers = found.get_or_insert_default();
            match word {
                Symbol::PUBLIC => modifiers.accessibility = Some(Accessibility::Public),
                Symbol::PROTECTED => modifiers.accessibility = Some(Accessibility::Protected),
                Symbol::PRIVATE => modifiers.accessibility = Some(Accessibility::Private),
                Symbol::STATIC => modifiers.is_static = true,
                Symbol::ABSTRACT => modifiers.is_abstract = true,
                Symbol::OVERRIDE => modifiers.is_override = true,
                Symbol::READONLY => modifiers.readonly = true,
                Symbol::DECLARE => modifiers.declare = true,
                _ => modifiers.accessor = true,
            }
            self.bump();
            self.expand_in(Slot::Member)?;
        }
        Ok(found)
    }

    #[inline]
    pub(super) fn parameter_modifiers(&mut self) -> Result<Option<Modifiers>> {
        if !self.dialect.has_types() {
            return Ok(None);
        }
        self.modifiers(|next| {
            matches!(next.kind, Kind::Ident | Kind::Brace | Kind::Bracket) || next.is_unit()
        })
    }

    /// `ClassElement`
    pub(super) fn class_member(&mut self) -> Result<ClassMember> {
        let start = self.start();
        if self.token.is(Symbol::STATIC) && self.peek().kind == Kind::Brace {
            self.bump();
            let FunctionBody { span, stmts } = self.in_field(Self::function_body)?;
            let body = BlockStmt { span, ctxt: SyntaxContext::empty(), stmts };
            return Ok(StaticBlock { span: self.span_from(start), body }.into());
        }
        let decorators = self.decorators()?;
        self.expand_in(Slot::Member)?;
        let modifiers =
            self.modifiers(|next| starts_key(next) || next.kind == Kind::Star)?.unwrap_or_default();
        if self.at_index_signature() {
            let signature = self.index_signature(start, modifiers.readonly, modifiers.is_static)?;
            self.end_of_type_member()?;
            return Ok(TsIndexSignature { span: self.span_from(start), ..signature }.into());
        }
        let (kind, style) = self.method_modifiers(Slot::Member)?;
        let names_constructor = !modifiers.is_static && self.at_key("constructor");
        if modifiers.is_static && self.at_key("prototype") && !self.allows(Grammar::AMBIENT) {
            return self.error(
                self.token.site(),
                "a class cannot have a static member called `prototype`",
            );
        }
        let key = if self.at(Kind::Hash) {
            Key::Private(self.private_name(true)?)
        } else {
            Key::Public(self.key()?)
        };
        let is_optional = self.dialect.has_types() && self.eat(Kind::Question);
        let plain = kind == MethodKind::Method && style == FunctionKind::default();
        let is_method = !plain || matches!(self.token.kind, Kind::Paren | Kind::Lt);
        match key {
            Key::Public(key) if names_constructor && plain && is_method => {
                return self.constructor(start, key, modifiers.accessibility, is_optional);
            }
            _ if names_constructor => {
                self.refuse(key.span(), "`constructor` can only be a plain method")?
            }
            _ => {}
        }
        if !is_method {
            return self.field(start, decorators, modifiers, key, is_optional);
        }
        let mut function = self.method(start, kind, style, true)?;
        function.decorators = decorators;
        let Modifiers { accessibility, is_static, is_abstract, is_override, .. } = modifiers;
        let span = self.span_from(start);
        Ok(match key {
            Key::Public(key) => ClassMethod {
                span,
                key,
                function,
                kind,
                is_static,
                accessibility,
                is_abstract,
                is_optional,
                is_override,
            }
            .into(),
            Key::Private(key) => PrivateMethod {
                span,
                key,
                function,
                kind,
                is_static,
                accessibility,
                is_abstract,
                is_optional,
                is_override,
            }
            .into(),
        })
    }

    fn at_key(&self, name: &str) -> bool {
        let text = self.syntax.text(self.token);
        text == name
            || self.at(Kind::String) && text.len() == name.len() + 2 && text[1..].starts_with(name)
    }

    fn constructor(
        &mut self,
        start: OutputIndex,
        key: PropName,
        accessibility: Option<Accessibility>,
        is_optional: bool,
    ) -> Result<ClassMember> {
        self.in_function(FunctionKind::default(), |this| {
            let Signature { type_params, this_param, params, return_type } =
                this.signature(Kind::Colon)?;
            let misplaced: Option<Span> = type_params
                .map(|node| node.span)
                .or(this_param.map(|node| node.span))
                .or(return_type.map(|node| node.span));
            if let Some(span) = misplaced {
                this.refuse(span, "a constructor cannot have this")?;
            }
            // To rename a parameter property adds to the body.
            let body = match this.at(Kind::Brace) && params.iter().any(|it| it.is_ts_param_prop()) {
                true => Some(this.function_body()?),
                false => this.optional_body(true)?,
            };
            Ok(Constructor {
                span: this.span_from(start),
                ctxt: SyntaxContext::empty(),
                key,
                params,
                body,
                accessibility,
                is_optional,
            }
            .into())
        })
    }

    /// Initializers and static blocks are functions of their own, without `return`.
    fn in_field<T>(&mut self, production: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.in_function(FunctionKind::default(), |this| {
            this.with_grammar(Grammar::empty(), Grammar::RETURN, production)
        })
    }

    fn field(
        &mut self,
        start: OutputIndex,
        decorators: Vec<Decorator>,
        modifiers: Modifiers,
        key: Key,
        is_optional: bool,
    ) -> Result<ClassMember> {
        let definite =
            self.dialect.has_types() && !self.token.starts_line() && self.eat(Kind::Bang);
        let type_ann = self.annotation()?;
        let value = if self.at(Kind::Eq) { self.in_field(Self::initializer)? } else { None };
        self.semicolon()?;
        let Modifiers {
            accessibility,
            is_static,
            is_abstract,
            is_override,
            readonly,
            declare,
            accessor,
        } = modifiers;
        let (span, ctxt) = (self.span_from(start), SyntaxContext::empty());
        if accessor && (is_optional || readonly || declare)
            || key.is_private() && !accessor && (declare || is_abstract)
        {
            self.refuse(span, "this field has a modifier that it cannot have")?;
        }
        Ok(match key {
            key if accessor => AutoAccessor {
                span,
                key,
                value,
                type_ann,
                is_static,
                decorators,
                accessibility,
                is_abstract,
                is_override,
                definite,
            }
            .into(),
            Key::Private(key) => PrivateProp {
                span,
                ctxt,
                key,
                value,
                type_ann,
                is_static,
                decorators,
                accessibility,
                is_optional,
                is_override,
                readonly,
                definite,
            }
            .into(),
            Key::Public(key) => ClassProp {
                span,
                key,
                value,
                type_ann,
                is_static,
                decorators,
                accessibility,
                is_abstract,
                is_optional,
                is_override,
                readonly,
                declare,
                definite,
            }
            .into(),
        })
    }
}
