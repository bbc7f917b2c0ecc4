//! Object literals, and the keys and method heads that classes share with them.

use swc_ecma_ast::*;

use super::Parser;
use super::function::FunctionKind;
use super::group::Holds;
use super::slot::Slot;
use crate::diagnostic::Result;
use crate::syntax::{Kind, OutputIndex, Symbol, Token};

/// Whether a token can start a key, so that the word before it is a modifier.
pub(super) fn starts_key(token: Token) -> bool {
    token.kind.is_word()
        || matches!(token.kind, Kind::String | Kind::Number | Kind::Bracket | Kind::Hash)
        || token.is_unit() && token.kind == Kind::Paren
}

impl Parser<'_> {
    pub(super) fn object(&mut self) -> Result<ObjectLit> {
        let start = self.start();
        let props = self.inside(Kind::Brace, Holds::Items, |this| this.items(Self::property))?;
        Ok(ObjectLit { span: self.span_from(start), props })
    }

    /// `PropertyDefinition`
    fn property(&mut self) -> Result<Option<PropOrSpread>> {
        if self.expand_in(Slot::Key)? && matches!(self.token.kind, Kind::End | Kind::Comma) {
            return Ok(None);
        }
        if self.at(Kind::Ellipsis) {
            return Ok(Some(
                SpreadElement { dot3_token: self.bump_span(), expr: self.assignment()? }.into(),
            ));
        }
        self.open_single_unit();
        if self.at(Kind::Ident) && matches!(self.peek().kind, Kind::Comma | Kind::End) {
            return Ok(Some(Prop::Shorthand(self.reference()?).into()));
        }
        let start = self.start();
        let (kind, style) = self.method_modifiers(Slot::Key)?;
        let key = self.key()?;
        if kind == MethodKind::Method
            && style == FunctionKind::default()
            && !matches!(self.token.kind, Kind::Paren | Kind::Lt)
        {
            self.expect(Kind::Colon)?;
            return Ok(Some(Prop::from(KeyValueProp { key, value: self.assignment()? }).into()));
        }
        let function = self.method(start, kind, style, false)?;
        let span = function.span;
        let property = match kind {
            MethodKind::Method => Prop::from(MethodProp { key, function }),
            MethodKind::Getter => GetterProp { span, key, function }.into(),
            MethodKind::Setter => SetterProp { span, key, function }.into(),
        };
        Ok(Some(property.into()))
    }

    /// `get`, `set`, `async` and `*`
    #[inline]
    pub(super) fn method_modifiers(&mut self, slot: Slot) -> Result<(MethodKind, FunctionKind)> {
        let (mut kind, mut style) = (MethodKind::Method, FunctionKind::default());
        if self.token.is(Symbol::GET) || self.token.is(Symbol::SET) {
            if starts_key(self.peek()) {
                kind = if self.bump().is(Symbol::GET) {
                    MethodKind::Getter
                } else {
                    MethodKind::Setter
                };
            }
        } else {
            let modifies =
                |next: Token| !next.starts_line() && (starts_key(next) || next.kind == Kind::Star);
            style.is_async =
                self.token.is(Symbol::ASYNC) && modifies(self.peek()) && self.eat(Kind::Ident);
            style.is_generator = self.eat(Kind::Star);
        }
        self.expand_in(slot)?;
        Ok((kind, style))
    }

    /// `PropertyName`
    #[inline]
    pub(super) fn key(&mut self) -> Result<PropName> {
        self.open_single_unit();
        Ok(match self.token.kind {
            Kind::String => self.string()?.into(),
            Kind::Bracket => self.computed(Self::assignment)?.into(),
            Kind::Number => match self.number() {
                Lit::BigInt(number) => number.into(),
                number => number.expect_num().into(),
            },
            kind if kind.is_word() => self.word()?.into(),
            _ => return self.unexpected("a property name"),
        })
    }

    /// The parameters and body of a method or accessor.
    pub(super) fn method(
        &mut self,
        start: OutputIndex,
        kind: MethodKind,
        style: FunctionKind,
        may_lack_body: bool,
    ) -> Result<Box<Function>> {
        let function = self.function_rest(start, style, may_lack_body)?;
        match (kind, &function.params[..]) {
            (MethodKind::Getter, [first, ..]) => {
                self.refuse(first.span, "a getter has no parameters")?
            }
            (MethodKind::Setter, [only]) if !only.pat.is_rest() => {}
            (MethodKind::Setter, _) => {
                self.refuse(function.span, "a setter has exactly one parameter")?
            }
            _ => {}
        }
        Ok(function)
    }
}
