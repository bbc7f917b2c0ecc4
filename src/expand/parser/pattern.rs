//! Destructuring, in declarations and in assignments.
//!
//! Groups are single tokens, so the `=` after one shows that it is a pattern before it is opened,
//! and no expression has to be reinterpreted.

use swc_ecma_ast::*;

use super::Parser;
use super::group::Holds;
use super::slot::Slot;
use crate::diagnostic::Result;
use crate::hygiene::Traits;
use crate::syntax::{Kind, OutputIndex};
use crate::tree::precedence::{self, fit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Declaration(Traits),
    Assignment,
}

impl Target {
    pub const LEXICAL: Target = Target::Declaration(Traits::VALUE);
}

impl Parser<'_> {
    pub(super) fn at_pattern(&mut self) -> bool {
        self.open_single_unit();
        matches!(self.token.kind, Kind::Bracket | Kind::Brace)
    }

    /// `BindingPattern`, `BindingIdentifier` or `DestructuringAssignmentTarget`
    #[inline]
    pub(super) fn pattern(&mut self, target: Target) -> Result<Pat> {
        match target {
            Target::Declaration(traits) => {
                self.expand_in(Slot::Binder)?;
                if !self.at_pattern() {
                    return Ok(self.binder(traits)?.into());
                }
                self.declare_names_in(self.token, traits);
            }
            Target::Assignment => {
                self.expand()?;
                if !self.at_pattern()
                    || matches!(
                        self.peek().kind,
                        Kind::Dot | Kind::Bracket | Kind::Paren | Kind::Template
                    )
                {
                    return self.assigned_expression();
                }
            }
        }
        self.destructuring(target)
    }

    pub(super) fn assigned_expression(&mut self) -> Result<Pat> {
        let expression = self.binary(precedence::RELATIONAL - 1)?;
        self.expression_as_pattern(expression)
    }

    pub(super) fn expression_as_pattern(&mut self, expression: Box<Expr>) -> Result<Pat> {
        let expression = fit(expression, precedence::CALL);
        self.check_assignable(&expression)?;
        Ok(if expression.is_ident() {
            expression.expect_ident().into()
        } else {
            Pat::Expr(expression)
        })
    }

    fn destructuring(&mut self, target: Target) -> Result<Pat> {
        let start = self.start();
        if self.at(Kind::Bracket) {
            let elems = self.inside(Kind::Bracket, Holds::Items, |this| {
                this.items(|this| {
                    if this.at(Kind::Comma) {
                        Ok(Some(None))
                    } else {
                        Ok(this.element(target)?.map(Some))
                    }
                })
            })?;
            return Ok(ArrayPat {
                span: self.span_from(start),
                elems,
                optional: false,
                type_ann: None,
            }
            .into());
        }
        let props = self.inside(Kind::Brace, Holds::Items, |this| {
            this.items(|this| this.pattern_property(target))
        })?;
        Ok(ObjectPat { span: self.span_from(start), props, optional: false, type_ann: None }.into())
    }

    fn element(&mut self, target: Target) -> Result<Option<Pat>> {
        let expanded = if target == Target::Assignment {
            self.expand()?
        } else {
            self.expand_in(Slot::Binder)?
        };
        if expanded && matches!(self.token.kind, Kind::End | Kind::Comma) {
            return Ok(None);
        }
        Ok(Some(if self.at(Kind::Ellipsis) {
            self.rest(target)?.into()
        } else {
            self.pattern_with_default(target)?
        }))
    }

    fn pattern_with_default(&mut self, target: Target) -> Result<Pat> {
        let start = self.start();
        let pattern = self.pattern(target)?;
        self.with_default(start, pattern)
    }

    #[inline]
    pub(super) fn with_default(&mut self, start: OutputIndex, pattern: Pat) -> Result<Pat> {
        Ok(match self.initializer()? {
            Some(right) => {
                AssignPat { span: self.span_from(start), left: Box::new(pattern), right }.into()
            }
            None => pattern,
        })
    }

    /// `= value`
    #[inline]
    pub(super) fn initializer(&mut self) -> Result<Option<Box<Expr>>> {
        if self.eat(Kind::Eq) { self.assignment().map(Some) } else { Ok(None) }
    }

    fn rest(&mut self, target: Target) -> Result<RestPat> {
        let start = self.start();
        let dot3_token = self.bump_span();
        let arg = Box::new(self.pattern(target)?);
        self.end_of_rest()?;
        Ok(RestPat { span: self.span_from(start), dot3_token, arg, type_ann: None })
    }

    pub(super) fn end_of_rest(&mut self) -> Result<()> {
        if self.at(Kind::End) || self.skimming {
            Ok(())
        } else {
            self.error(self.token.site(), "nothing may follow a rest element")
        }
    }

    fn pattern_property(&mut self, target: Target) -> Result<Option<ObjectPatProp>> {
        if self.expand_in(Slot::Key)? && matches!(self.token.kind, Kind::End | Kind::Comma) {
            return Ok(None);
        }
        let start = self.start();
        if self.at(Kind::Ellipsis) {
            let rest = self.rest(target)?;
            if rest.arg.is_array() || rest.arg.is_object() {
                self.refuse(rest.span, "the rest of an object cannot be destructured")?;
            }
            return Ok(Some(rest.into()));
        }
        self.open_single_unit();
        if self.at(Kind::Ident) && self.peek().kind != Kind::Colon {
            let name = match target {
                Target::Declaration(traits) => self.binder(traits)?,
                Target::Assignment => {
                    let name = self.reference()?;
                    self.assigned(&name);
                    name
                }
            };
            let value = self.initializer()?;
            return Ok(Some(
                AssignPatProp { span: self.span_from(start), key: name.into(), value }.into(),
            ));
        }
        let key = self.key()?;
        self.expect(Kind::Colon)?;
        Ok(Some(
            KeyValuePatProp { key, value: Box::new(self.pattern_with_default(target)?) }.into(),
        ))
    }

    /// Gives a pattern the `?` and the type that follow it.
    #[inline]
    pub(super) fn annotate(&mut self, pattern: &mut Pat, may_be_optional: bool) -> Result<()> {
        if !self.dialect.has_types() {
            return Ok(());
        }
        let optional = may_be_optional && self.eat(Kind::Question);
        let type_ann = self.annotation()?;
        match pattern {
            Pat::Ident(name) => (name.id.optional, name.type_ann) = (optional, type_ann),
            Pat::Array(array) => (array.optional, array.type_ann) = (optional, type_ann),
            Pat::Object(object) => (object.optional, object.type_ann) = (optional, type_ann),
            Pat::Rest(rest) => rest.type_ann = type_ann,
            _ => {}
        }
        Ok(())
    }
}
