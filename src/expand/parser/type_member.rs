//! The members of object types and interfaces, and mapped types.

use swc_ecma_ast::*;

use super::Parser;
use super::function::{FunctionKind, Signature};
use super::group::Holds;
use super::object::starts_key;
use super::slot::Slot;
use crate::diagnostic::Result;
use crate::hygiene::{ScopeKind, Traits};
use crate::syntax::{Kind, OutputIndex, Symbol};
use crate::tree::build;

type TypeSignature = (Option<Box<TsTypeParamDecl>>, Vec<TsFnParam>, Option<Box<TsTypeAnn>>);

fn span_of_member(member: &mut TsTypeElement) -> &mut swc_common::Span {
    match member {
        TsTypeElement::TsCallSignatureDecl(TsCallSignatureDecl { span, .. })
        | TsTypeElement::TsConstructSignatureDecl(TsConstructSignatureDecl { span, .. })
        | TsTypeElement::TsPropertySignature(TsPropertySignature { span, .. })
        | TsTypeElement::TsGetterSignature(TsGetterSignature { span, .. })
        | TsTypeElement::TsSetterSignature(TsSetterSignature { span, .. })
        | TsTypeElement::TsMethodSignature(TsMethodSignature { span, .. })
        | TsTypeElement::TsIndexSignature(TsIndexSignature { span, .. }) => span,
    }
}

impl Parser<'_> {
    /// Type parameters, parameters and return type, where no body follows.
    pub(super) fn type_signature(&mut self, returns: Kind) -> Result<TypeSignature> {
        // A block, so that `infer` in the parameters declares into the conditional type around it.
        let Signature { type_params, this_param, params, return_type } =
            self.in_scope(ScopeKind::Block, |this| this.signature(returns))?;
        let this = this_param.map(|this| BindingIdent {
            id: Ident::new_no_ctxt("this".into(), this.this_span),
            type_ann: this.type_ann,
        });
        let mut parameters: Vec<TsFnParam> = this.into_iter().map(TsFnParam::from).collect();
        for Param { span, pat, .. } in self.plain_parameters(params)? {
            match pat {
                Pat::Ident(name) => parameters.push(name.into()),
                Pat::Array(array) => parameters.push(array.into()),
                Pat::Object(object) => parameters.push(object.into()),
                Pat::Rest(rest) => parameters.push(rest.into()),
                _ => self.refuse(span, "a parameter in a type cannot have a default value")?,
            }
        }
        Ok((type_params, parameters, return_type))
    }

    pub(super) fn object_type(&mut self) -> Result<TsType> {
        let start = self.start();
        let mut tokens = self.syntax.children(self.token).skip_while(|token| {
            matches!(token.kind, Kind::Plus | Kind::Minus) || token.is(Symbol::READONLY)
        });
        let is_mapped = tokens.next().is_some_and(|key| {
            key.kind == Kind::Bracket
                && self.syntax.children(key).nth(1).is_some_and(|word| word.kind == Kind::In)
        });
        drop(tokens);
        if is_mapped && !self.skimming {
            let mapped = self.in_scope(ScopeKind::Block, |this| {
                this.inside(Kind::Brace, Holds::Members, Self::mapped_type)
            })?;
            return Ok(mapped.map_or_else(super::group::Skipped::skipped, |mapped| {
                TsMappedType { span: self.span_from(start), ..mapped }.into()
            }));
        }
        let members = self.unless_plain(Self::type_members)?;
        Ok(TsTypeLit { span: self.span_from(start), members }.into())
    }

    /// `+`, `-` or nothing before what `eat` takes.
    fn mapped_modifier(&mut self, eat: impl FnOnce(&mut Self) -> bool) -> Option<TruePlusMinus> {
        let sign = if self.eat(Kind::Plus) {
            Some(TruePlusMinus::Plus)
        } else {
            self.eat(Kind::Minus).then_some(TruePlusMinus::Minus)
        };
        eat(self).then(|| sign.unwrap_or(TruePlusMinus::True))
    }

    /// `readonly [K in T as N]?: V`
    fn mapped_type(&mut self) -> Result<Option<TsMappedType>> {
        let readonly = self.mapped_modifier(|this| this.eat_word(Symbol::READONLY));
        let (type_param, name_type) = self.inside(Kind::Bracket, Holds::Items, |this| {
            let start = this.start();
            let name = this.binder(Traits::TYPE)?;
            this.expect(Kind::In)?;
            let constraint = Some(this.r#type()?);
            let parameter = build::type_parameter(this.span_from(start), name, constraint);
            Ok((
                Some(parameter),
                if this.eat_word(Symbol::AS) { Some(this.r#type()?) } else { None },
            ))
        })?;
        let optional = self.mapped_modifier(|this| this.eat(Kind::Question));
        let type_ann = self.annotation()?.map(|annotation| annotation.type_ann);
        self.end_of_type_member()?;
        Ok(type_param.map(|type_param| TsMappedType {
            span: type_param.span,
            readonly,
            type_param,
            name_type,
            optional,
            type_ann,
        }))
    }

    pub(super) fn type_members(&mut self) -> Result<Vec<TsTypeElement>> {
        self.within_type(Self::braced_type_members)
    }

    fn braced_type_members(&mut self) -> Result<Vec<TsTypeElement>> {
        self.inside(Kind::Brace, Holds::Members, |this| {
            let mut members = Vec::new();
            loop {
                if this.expand_in(Slot::TypeMember)?
                    && (this.eat(Kind::Semicolon) || this.eat(Kind::Comma))
                {
                    continue;
                }
                if this.at(Kind::End) {
                    return Ok(members);
                }
                let (start, mut member) = (this.start(), this.type_member()?);
                this.end_of_type_member()?;
                *span_of_member(&mut member) = this.span_from(start);
                members.push(member);
            }
        })
    }

    pub(super) fn end_of_type_member(&mut self) -> Result<()> {
        if self.eat(Kind::Comma) { Ok(()) } else { self.semicolon() }
    }

    fn type_member(&mut self) -> Result<TsTypeElement> {
        let start = self.start();
        let constructs = matches!(self.peek().kind, Kind::Paren | Kind::Lt) && self.eat(Kind::New);
        if matches!(self.token.kind, Kind::Paren | Kind::Lt) && !self.token.is_unit() {
            let (type_params, params, type_ann) = self.type_signature(Kind::Colon)?;
            let span = self.span_from(start);
            return Ok(if constructs {
                TsConstructSignatureDecl { span, params, type_ann, type_params }.into()
            } else {
                TsCallSignatureDecl { span, params, type_ann, type_params }.into()
            });
        }
        let readonly = starts_key(self.peek())
            && !self.peek().starts_line()
            && self.eat_word(Symbol::READONLY);
        if self.at_index_signature() {
            return Ok(self.index_signature(start, readonly, false)?.into());
        }
        let (kind, style) = self.method_modifiers(Slot::TypeMember)?;
        if style != FunctionKind::default() {
            self.refuse(
                self.span_from(start),
                "a method in a type cannot be `async` or a generator",
            )?;
        }
        let (key, computed): (Box<Expr>, bool) = match self.key()? {
            PropName::Computed(key) => (key.expr, true),
            PropName::Ident(name) => (Ident::from(name).into(), false),
            PropName::Str(key) => (Lit::from(key).into(), false),
            PropName::Num(key) => (Lit::from(key).into(), false),
            PropName::BigInt(key) => (Lit::from(key).into(), false),
        };
        let optional = self.eat(Kind::Question);
        if kind == MethodKind::Method && !matches!(self.token.kind, Kind::Paren | Kind::Lt) {
            let type_ann = self.annotation()?;
            return Ok(TsPropertySignature {
                span: self.span_from(start),
                readonly,
                key,
                computed,
                optional,
                type_ann,
            }
            .into());
        }
        let (type_params, mut params, type_ann) = self.type_signature(Kind::Colon)?;
        let span = self.span_from(start);
        Ok(match (kind, params.len()) {
            (MethodKind::Getter, 0) => TsGetterSignature { span, key, computed, type_ann }.into(),
            (MethodKind::Setter, 1) => {
                TsSetterSignature { span, key, computed, param: params.remove(0) }.into()
            }
            _ => {
                if kind != MethodKind::Method {
                    self.refuse(span, "a getter has no parameters, and a setter has one")?;
                }
                TsMethodSignature { span, key, computed, optional, params, type_ann, type_params }
                    .into()
            }
        })
    }

    pub(super) fn at_index_signature(&self) -> bool {
        self.at(Kind::Bracket) && self.dialect.has_types() && {
            let mut kinds = self.syntax.children(self.token).map(|token| token.kind);
            (kinds.next(), kinds.next()) == (Some(Kind::Ident), Some(Kind::Colon))
        }
    }

    /// `[name: Key]: Value`
    pub(super) fn index_signature(
        &mut self,
        start: OutputIndex,
        readonly: bool,
        is_static: bool,
    ) -> Result<TsIndexSignature> {
        let params = self.inside(Kind::Bracket, Holds::Items, |this| {
            this.items(|this| {
                Ok(Some(
                    BindingIdent { id: this.plain_identifier()?, type_ann: this.annotation()? }
                        .into(),
                ))
            })
        })?;
        let type_ann = self.annotation()?;
        Ok(TsIndexSignature { span: self.span_from(start), params, type_ann, readonly, is_static })
    }
}
