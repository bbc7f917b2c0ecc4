//! TypeScript's types.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::group::Holds;
use super::slot::Slot;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::{Meaning, ScopeKind, Traits};
use crate::syntax::binding::is_pattern;
use crate::syntax::{Kind, OutputIndex, Site, Symbol, Token, punctuator};
use crate::tree::build;
use crate::tree::precedence::{TypePrecedence, fit_type};

fn keyword(text: &str) -> Option<TsKeywordTypeKind> {
    use TsKeywordTypeKind::*;
    Some(match text {
        "any" => TsAnyKeyword,
        "unknown" => TsUnknownKeyword,
        "number" => TsNumberKeyword,
        "object" => TsObjectKeyword,
        "boolean" => TsBooleanKeyword,
        "bigint" => TsBigIntKeyword,
        "string" => TsStringKeyword,
        "symbol" => TsSymbolKeyword,
        "void" => TsVoidKeyword,
        "undefined" => TsUndefinedKeyword,
        "null" => TsNullKeyword,
        "never" => TsNeverKeyword,
        "intrinsic" => TsIntrinsicKeyword,
        _ => return None,
    })
}

impl Parser<'_> {
    /// `: Type`
    #[inline]
    pub(super) fn annotation(&mut self) -> Result<Option<Box<TsTypeAnn>>> {
        if !self.at(Kind::Colon) || !self.dialect.has_types() {
            return Ok(None);
        }
        let start = self.start();
        self.bump();
        let type_ann = self.r#type()?;
        Ok(Some(Box::new(TsTypeAnn { span: self.span_from(start), type_ann })))
    }

    /// `: Type` or `=> Type`, where a predicate may stand.
    pub(super) fn return_type(&mut self) -> Result<Box<TsTypeAnn>> {
        let start = self.start();
        self.bump();
        let predicate = self.start();
        let is_subject = |token: Token| matches!(token.kind, Kind::Ident | Kind::This);
        let is_is = |token: Token| token.is(Symbol::IS) && !token.starts_line();
        let next = self.peek();
        let asserts = self.token.is(Symbol::ASSERTS)
            && is_subject(next)
            && !next.starts_line()
            && (!is_is(next) || is_is(self.peek_second()));
        let type_ann = if asserts && self.eat(Kind::Ident) || is_subject(self.token) && is_is(next)
        {
            let param_name = if self.at(Kind::This) {
                TsThisType { span: self.bump_span() }.into()
            } else {
                self.reference()?.into()
            };
            let type_ann = if is_is(self.token) { Some(self.return_type()?) } else { None };
            Box::new(
                TsTypePredicate { span: self.span_from(predicate), asserts, param_name, type_ann }
                    .into(),
            )
        } else {
            self.with_grammar(Grammar::empty(), Grammar::NO_CONDITIONAL_TYPE, Self::r#type)?
        };
        Ok(Box::new(TsTypeAnn { span: self.span_from(start), type_ann }))
    }

    pub(super) fn r#type(&mut self) -> Result<Box<TsType>> {
        let r#type =
            self.recurse(|this| this.within_type(|this| this.sibling(Self::conditional_type)))?;
        Ok(fit_type(
            r#type,
            if self.allows(Grammar::NO_CONDITIONAL_TYPE) {
                TypePrecedence::Union
            } else {
                TypePrecedence::Function
            },
        ))
    }

    fn conditional_type(&mut self) -> Result<Box<TsType>> {
        self.expand_type()?;
        if self.at_function_type() {
            return self.function_type();
        }
        let start = self.start();
        let check_type = self.union()?;
        if !self.at(Kind::Extends)
            || self.token.starts_line()
            || self.allows(Grammar::NO_CONDITIONAL_TYPE)
        {
            return Ok(check_type);
        }
        self.bump();
        // What `infer` declares is seen in the first branch.
        let (extends_type, true_type) = self.in_scope(ScopeKind::Function, |this| {
            let extends_type =
                this.with_grammar(Grammar::NO_CONDITIONAL_TYPE, Grammar::empty(), Self::r#type)?;
            this.expect(Kind::Question)?;
            Ok((extends_type, this.r#type()?))
        })?;
        self.expect(Kind::Colon)?;
        let false_type = self.r#type()?;
        let check_type = fit_type(check_type, TypePrecedence::Union);
        Ok(Box::new(
            TsConditionalType {
                span: self.span_from(start),
                check_type,
                extends_type,
                true_type,
                false_type,
            }
            .into(),
        ))
    }

    fn at_function_type(&self) -> bool {
        match self.token.kind {
            Kind::Lt | Kind::New => true,
            Kind::Paren => {
                self.peek().kind == Kind::Arrow
                    && !self.token.is_unit()
                    && self.holds_parameters(self.token)
            }
            _ => self.token.is(Symbol::ABSTRACT) && self.peek().kind == Kind::New,
        }
    }

    /// In `(): (A | B) => c` the parentheses hold a return type, though `=>` follows them.
    fn holds_parameters(&self, group: Token) -> bool {
        let mut tokens = self.syntax.children(group);
        let Some(first) = tokens.next() else { return true };
        match first.kind {
            Kind::Ellipsis => true,
            Kind::Ident | Kind::This | Kind::Brace | Kind::Bracket => match tokens.next() {
                Some(next) => {
                    matches!(next.kind, Kind::Colon | Kind::Comma | Kind::Question | Kind::Eq)
                }
                None => !first.kind.is_group() || is_pattern(first, &self.syntax),
            },
            _ => false,
        }
    }

    fn function_type(&mut self) -> Result<Box<TsType>> {
        let start = self.start();
        let is_abstract = self.eat_word(Symbol::ABSTRACT);
        let is_constructor = self.eat(Kind::New);
        let (type_params, params, returns) = self.type_signature(Kind::Arrow)?;
        let Some(type_ann) = returns else { return self.unexpected("=>") };
        let span = self.span_from(start);
        let function = match is_constructor {
            true => TsFnOrConstructorType::from(TsConstructorType {
                span,
                params,
                type_params,
                type_ann,
                is_abstract,
            }),
            false => TsFnType { span, params, type_params, type_ann }.into(),
        };
        Ok(Box::new(function.into()))
    }

    fn union(&mut self) -> Result<Box<TsType>> {
        self.joined(Kind::Pipe, |this| this.joined(Kind::Amp, Self::type_operator))
    }

    #[inline]
    fn joined(
        &mut self,
        joint: Kind,
        member: impl Fn(&mut Self) -> Result<Box<TsType>>,
    ) -> Result<Box<TsType>> {
        let start = self.start();
        self.eat(joint);
        let first = member(self)?;
        if !self.at(joint) || self.starts_longer_name(self.cursor) {
            return Ok(first);
        }
        let needed =
            if joint == Kind::Pipe { TypePrecedence::Union } else { TypePrecedence::Intersection };
        let mut types = vec![fit_type(first, needed)];
        while !self.starts_longer_name(self.cursor) && self.eat(joint) {
            types.push(fit_type(member(self)?, needed));
        }
        let span = self.span_from(start);
        let joined = if joint == Kind::Pipe {
            TsUnionOrIntersectionType::from(TsUnionType { span, types })
        } else {
            TsIntersectionType { span, types }.into()
        };
        Ok(Box::new(joined.into()))
    }

    fn type_operator(&mut self) -> Result<Box<TsType>> {
        self.expand_type()?;
        let start = self.start();
        let has_operand = || self.peek().kind.starts_operand() && self.peek().kind != Kind::Lt;
        let op = match self.token.symbol() {
            Symbol::KEYOF if has_operand() => TsTypeOperatorOp::KeyOf,
            Symbol::UNIQUE if has_operand() => TsTypeOperatorOp::Unique,
            Symbol::READONLY if has_operand() => TsTypeOperatorOp::ReadOnly,
            Symbol::INFER if self.peek().kind == Kind::Ident => return self.infer(),
            _ => return self.postfix_type(),
        };
        self.bump();
        let type_ann = fit_type(self.recurse(Self::type_operator)?, TypePrecedence::Operator);
        Ok(Box::new(TsTypeOperator { span: self.span_from(start), op, type_ann }.into()))
    }

    fn infer(&mut self) -> Result<Box<TsType>> {
        let start = self.start();
        self.bump();
        let name = self.binder(Traits::TYPE | Traits::HOISTED)?;
        let constraint = self.attempt(|this| {
            if !this.eat(Kind::Extends) {
                return Ok(None);
            }
            let constraint =
                this.with_grammar(Grammar::NO_CONDITIONAL_TYPE, Grammar::empty(), Self::r#type)?;
            // Otherwise it was the start of a conditional type.
            Ok((this.allows(Grammar::NO_CONDITIONAL_TYPE) || !this.at(Kind::Question))
                .then_some(constraint))
        })?;
        let type_param = build::type_parameter(self.span_from(start.next()), name, constraint);
        Ok(Box::new(TsInferType { span: self.span_from(start), type_param }.into()))
    }

    fn postfix_type(&mut self) -> Result<Box<TsType>> {
        let start = self.start();
        let mut r#type = self.primary_type()?;
        while self.at(Kind::Bracket) && !self.token.starts_line() {
            let index = self.inside(Kind::Bracket, Holds::Items, |this| {
                if this.at(Kind::End) { Ok(None) } else { this.r#type().map(Some) }
            })?;
            let (span, inner) = (self.span_from(start), fit_type(r#type, TypePrecedence::Postfix));
            r#type = Box::new(match index {
                Some(index_type) => {
                    TsIndexedAccessType { span, readonly: false, obj_type: inner, index_type }
                        .into()
                }
                None => TsArrayType { span, elem_type: inner }.into(),
            });
            self.link()?;
        }
        Ok(r#type)
    }

    fn primary_type(&mut self) -> Result<Box<TsType>> {
        let start = self.start();
        let literal =
            |this: &Self, lit| TsType::from(TsLitType { span: this.span_from(start), lit });
        Ok(Box::new(match self.token.kind {
            Kind::Ident | Kind::Void | Kind::Null => match keyword(self.syntax.text(self.token)) {
                Some(kind) if self.peek().kind != Kind::Dot => {
                    build::keyword_type(self.bump_span(), kind)
                }
                _ => {
                    let (type_name, type_params) =
                        (self.entity_name(Meaning::Type)?, self.type_arguments_on_line()?);
                    TsTypeRef { span: self.span_from(start), type_name, type_params }.into()
                }
            },
            Kind::This => TsThisType { span: self.bump_span() }.into(),
            Kind::Typeof => {
                self.bump();
                let expr_name = if self.at(Kind::Import) {
                    self.import_type()?.into()
                } else {
                    self.entity_name(Meaning::Value)?.into()
                };
                let type_args = self.type_arguments_on_line()?;
                TsTypeQuery { span: self.span_from(start), expr_name, type_args }.into()
            }
            Kind::Import => self.import_type()?.into(),
            Kind::Brace => self.object_type()?,
            Kind::Bracket => {
                let elem_types = self
                    .inside(Kind::Bracket, Holds::Items, |this| this.items(Self::tuple_element))?;
                TsTupleType { span: self.span_from(start), elem_types }.into()
            }
            Kind::Paren => {
                let is_unit = self.token.is_unit();
                let type_ann = self.inside(Kind::Paren, Holds::Items, Self::r#type)?;
                if is_unit {
                    self.note_bare_unit(start);
                }
                TsParenthesizedType {
                    span: if is_unit { DUMMY_SP } else { self.span_from(start) },
                    type_ann,
                }
                .into()
            }
            Kind::Template => {
                let (quasis, types) = self.template_parts(false, Self::r#type)?;
                literal(self, TsTplLitType { span: self.span_from(start), types, quasis }.into())
            }
            _ => {
                let lit = self.type_literal()?;
                literal(self, lit)
            }
        }))
    }

    fn type_literal(&mut self) -> Result<TsLit> {
        let start = self.start();
        let negative = self.peek().kind == Kind::Number && self.eat(Kind::Minus);
        let signed = |raw: Option<swc_atoms::Atom>| {
            if negative { raw.map(|raw| format!("-{raw}").into()) } else { raw }
        };
        Ok(match self.token.kind {
            Kind::String => self.string()?.into(),
            kind @ (Kind::True | Kind::False) => {
                Bool { span: self.bump_span(), value: kind == Kind::True }.into()
            }
            Kind::Number => match self.number() {
                Lit::BigInt(number) => {
                    BigInt { span: self.span_from(start), raw: signed(number.raw), ..number }.into()
                }
                number => Number {
                    span: self.span_from(start),
                    value: 0.0,
                    raw: signed(number.expect_num().raw),
                }
                .into(),
            },
            _ => return self.unexpected("a type"),
        })
    }

    fn tuple_element(&mut self) -> Result<Option<TsTupleElement>> {
        let labelled = |this: &Self| {
            let next = this.peek().kind;
            this.token.kind.is_word()
                && (next == Kind::Colon
                    || next == Kind::Question && this.peek_second().kind == Kind::Colon)
        };
        if !labelled(self)
            && self.expand_type()?
            && matches!(self.token.kind, Kind::End | Kind::Comma)
        {
            return Ok(None);
        }
        let start = self.start();
        let dots = self.at(Kind::Ellipsis).then(|| self.bump_span());
        if labelled(self) {
            let name = Pat::from(Ident {
                optional: self.peek().kind == Kind::Question,
                ..self.word()?.into()
            });
            let label = match dots {
                Some(dot3_token) => RestPat {
                    span: self.span_from(start),
                    dot3_token,
                    arg: Box::new(name),
                    type_ann: None,
                }
                .into(),
                None => name,
            };
            self.eat(Kind::Question);
            self.bump();
            let ty = self.r#type()?;
            return Ok(Some(TsTupleElement {
                span: self.span_from(start),
                label: Some(label),
                ty,
            }));
        }
        let mut ty = self.r#type()?;
        if dots.is_some() {
            ty = Box::new(TsRestType { span: self.span_from(start), type_ann: ty }.into());
        } else if self.eat(Kind::Question) {
            ty = Box::new(TsOptionalType { span: self.span_from(start), type_ann: ty }.into());
        }
        Ok(Some(TsTupleElement { span: self.span_from(start), label: None, ty }))
    }

    /// `A.B.C`
    pub(super) fn entity_name(&mut self, meaning: Meaning) -> Result<TsEntityName> {
        let start = self.start();
        self.open_single_unit();
        let first =
            if self.at(Kind::This) { self.word()?.into() } else { self.reference_to(meaning)? };
        self.qualified(start, first)
    }

    fn qualified(&mut self, start: OutputIndex, first: Ident) -> Result<TsEntityName> {
        let mut name = TsEntityName::Ident(first);
        while self.eat(Kind::Dot) {
            let right = self.word()?;
            name = TsEntityName::TsQualifiedName(Box::new(TsQualifiedName {
                span: self.span_from(start),
                left: name,
                right,
            }));
            self.link()?;
        }
        Ok(name)
    }

    /// `import("specifier", { with: { ... } }).Name<T>`
    fn import_type(&mut self) -> Result<TsImportType> {
        let start = self.start();
        self.bump();
        let (arg, attributes) = self.inside(Kind::Paren, Holds::Names, |this| {
            let specifier = this.string()?;
            let options = this.start().next();
            let with = if this.eat(Kind::Comma) && !this.at(Kind::End) {
                this.inside(Kind::Brace, Holds::Names, Self::import_attributes)?
            } else {
                None
            };
            let attributes =
                with.map(|with| TsImportCallOptions { span: this.span_from(options), with });
            this.eat(Kind::Comma);
            Ok((Some(specifier), attributes))
        })?;
        let qualifier = if self.eat(Kind::Dot) {
            let (start, first) = (self.start(), self.word()?);
            Some(self.qualified(start, first.into())?)
        } else {
            None
        };
        let type_args = self.type_arguments_on_line()?;
        Ok(TsImportType {
            span: self.span_from(start),
            arg: arg.unwrap_or_else(|| "".into()),
            qualifier,
            type_args,
            attributes,
        })
    }

    fn import_attributes(&mut self) -> Result<Option<Box<ObjectLit>>> {
        if !self.eat_word(Symbol::ASSERT) {
            self.expect(Kind::With)?;
        }
        self.expect(Kind::Colon)?;
        let attributes = self.object()?;
        self.eat(Kind::Comma);
        Ok(Some(Box::new(attributes)))
    }

    /// Takes the first character of `>>`, `>=` or `<<` as a token of its own.
    fn split_angle(&mut self, angle: Kind) {
        let token = self.token;
        let rest = token
            .kind
            .spelling()
            .strip_prefix(angle.spelling())
            .and_then(|rest| punctuator(rest.as_bytes()));
        if let Some((kind, _)) = rest {
            let first = Token {
                kind: angle,
                value: Symbol::of(angle).0,
                end: token.end.min(token.start + 1),
                ..token
            };
            let mut rest = Token { start: first.end, ..Token::new(kind, token.site()) };
            if let Some(joined) = self.joined_with_next(rest) {
                rest = joined;
                self.seek(self.cursor.next());
            }
            self.replace_next(&[first, rest]);
        }
    }

    /// The reader has made `>=` and `>` of the `>=>` in `A<B>=> c`.
    fn joined_with_next(&self, equals: Token) -> Option<Token> {
        let next = self.peek();
        let kind = match (equals.kind, next.kind) {
            _ if !next.touches_previous() => return None,
            (Kind::Eq, Kind::Gt) => Kind::Arrow,
            (Kind::Eq, Kind::Eq) => Kind::EqEq,
            (Kind::Eq, Kind::EqEq) => Kind::EqEqEq,
            _ => return None,
        };
        Some(Token::new(kind, Site { end: next.end.max(equals.end), ..equals.site() }))
    }

    pub(super) fn close_angle(&mut self) -> Result<()> {
        self.split_angle(Kind::Gt);
        self.expect(Kind::Gt)
    }

    /// `<` items `>`
    fn angled<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.split_angle(Kind::Lt);
        self.expect(Kind::Lt)?;
        let items = self.with_grammar(Grammar::empty(), Grammar::NO_CONDITIONAL_TYPE, |this| {
            let mut items = vec![item(this)?];
            while this.eat(Kind::Comma) && !this.token.kind.spelling().starts_with('>') {
                items.push(item(this)?);
            }
            Ok(items)
        })?;
        self.close_angle()?;
        Ok(items)
    }

    pub(super) fn type_arguments(&mut self) -> Result<Box<TsTypeParamInstantiation>> {
        let start = self.start();
        let params = self.angled(Self::r#type)?;
        Ok(Box::new(TsTypeParamInstantiation { span: self.span_from(start), params }))
    }

    fn type_arguments_on_line(&mut self) -> Result<Option<Box<TsTypeParamInstantiation>>> {
        if matches!(self.token.kind, Kind::Lt | Kind::LtLt) && !self.token.starts_line() {
            self.type_arguments().map(Some)
        } else {
            Ok(None)
        }
    }

    pub(super) fn optional_type_arguments(
        &mut self,
    ) -> Result<Option<Box<TsTypeParamInstantiation>>> {
        if matches!(self.token.kind, Kind::Lt | Kind::LtLt) && self.dialect.has_types() {
            self.type_arguments().map(Some)
        } else {
            Ok(None)
        }
    }

    #[inline]
    pub(super) fn optional_type_parameters(&mut self) -> Result<Option<Box<TsTypeParamDecl>>> {
        if !self.at(Kind::Lt) || !self.dialect.has_types() {
            return Ok(None);
        }
        let start = self.start();
        let params = self.angled(Self::type_parameter)?;
        Ok(Some(Box::new(TsTypeParamDecl { span: self.span_from(start), params })))
    }

    fn type_parameter(&mut self) -> Result<TsTypeParam> {
        let start = self.start();
        let (mut is_const, mut is_in, mut is_out) = (false, false, false);
        while matches!(self.peek().kind, Kind::Ident | Kind::In | Kind::Const) {
            match self.token.kind {
                Kind::Const => is_const = true,
                Kind::In => is_in = true,
                _ if self.token.is(Symbol::OUT) => is_out = true,
                _ => break,
            }
            self.bump();
        }
        self.expand_in(Slot::ClassName)?;
        let name = self.binder(Traits::TYPE)?;
        let constraint = if self.eat(Kind::Extends) { Some(self.r#type()?) } else { None };
        let default = if self.eat(Kind::Eq) { Some(self.r#type()?) } else { None };
        Ok(TsTypeParam {
            span: self.span_from(start),
            name,
            is_in,
            is_out,
            is_const,
            constraint,
            default,
        })
    }
}
