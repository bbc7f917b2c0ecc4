//! JSX elements, which the reader has already made into trees.

use swc_common::Span;
use swc_ecma_ast::*;

use super::Parser;
use super::group::Holds;
use crate::diagnostic::Result;
use crate::syntax::{Kind, OutputIndex, Token};
use crate::tree::{build, precedence, span_of, text_span};

/// An element or a fragment.
enum Markup {
    Element(Box<JSXElement>),
    Fragment(JSXFragment),
}

impl Parser<'_> {
    pub(super) fn jsx_expression(&mut self) -> Result<Box<Expr>> {
        if self.expand_tag(Kind::Paren)? {
            return self.recurse(Self::primary);
        }
        Ok(match self.jsx()? {
            Some(Markup::Element(element)) => Box::new(Expr::JSXElement(element)),
            Some(Markup::Fragment(fragment)) => fragment.into(),
            None => Box::default(),
        })
    }

    /// Gives nothing while skimming.
    fn jsx(&mut self) -> Result<Option<Markup>> {
        let start = self.start();
        self.inside(Kind::Jsx, Holds::Names, |this| {
            if !this.scopes.macros.is_empty() {
                this.expand_in_element()?;
            }
            this.jsx_contents(start).map(Some)
        })
    }

    /// Outside braces, a use can only be an element or stand in the type arguments.
    fn expand_in_element(&mut self) -> Result<()> {
        let is_in_name = |token: &Token| {
            token.kind.is_word() || token.is_unit() || matches!(token.kind, Kind::Dot | Kind::Colon)
        };
        let after_name = self.syntax.from(self.cursor).find(|token| !is_in_name(token));
        if after_name.is_some_and(|token| token.kind == Kind::Lt)
            || self.syntax.from(self.cursor).any(|token| self.may_have_macro_as_tag(token))
        {
            let expanded = self.expand_list(self.cursor, Holds::Items, &mut |this| {
                while !this.at(Kind::End) {
                    if this.at(Kind::Lt) {
                        this.type_arguments()?;
                    } else if !this.expand_tag(Kind::Brace)? {
                        this.bump();
                    }
                }
                Ok(())
            })?;
            self.seek(expanded);
        }
        Ok(())
    }

    fn jsx_contents(&mut self, start: OutputIndex) -> Result<Markup> {
        let name = if self.at(Kind::Gt) { None } else { Some(self.element_name()?) };
        let type_args = self.optional_type_arguments()?;
        let mut attrs = Vec::new();
        while !matches!(self.token.kind, Kind::Gt | Kind::Slash) {
            attrs.push(self.attribute()?);
        }
        let self_closing = self.bump().kind == Kind::Slash;
        let opening = self.span_from(start);
        let mut children = Vec::new();
        while !self.at(Kind::End) && !self_closing {
            children.push(self.child()?);
        }
        let (span, closing) = (span_of(start, self.start()), span_of(self.start(), self.start()));
        let Some(name) = name else {
            return Ok(Markup::Fragment(JSXFragment {
                span,
                opening: JSXOpeningFragment { span: opening },
                children,
                closing: JSXClosingFragment { span: closing },
            }));
        };
        let closing =
            (!self_closing).then(|| JSXClosingElement { span: closing, name: name.clone() });
        let opening = JSXOpeningElement {
            name,
            span: if self_closing { span } else { opening },
            attrs,
            self_closing,
            type_args,
        };
        Ok(Markup::Element(Box::new(JSXElement { span, opening, children, closing })))
    }

    fn element_name(&mut self) -> Result<JSXElementName> {
        if self.token.is_unit() {
            let tokens: Vec<_> = self.syntax.children(self.token).collect();
            self.replace_next(&tokens);
        }
        let start = self.start();
        if self.peek().kind == Kind::Colon {
            return Ok(JSXElementName::JSXNamespacedName(self.namespaced_name()?));
        }
        self.capitalize_added_tag();
        let is_variable =
            self.peek().kind == Kind::Dot || build::is_variable_tag(self.syntax.text(self.token));
        let first = if is_variable && self.at(Kind::Ident) {
            self.reference()?
        } else {
            self.word()?.into()
        };
        let mut object = JSXObject::Ident(first);
        while self.eat(Kind::Dot) {
            let prop = self.word()?;
            object = JSXObject::JSXMemberExpr(Box::new(JSXMemberExpr {
                span: self.span_from(start),
                obj: object,
                prop,
            }));
            self.link()?;
        }
        Ok(match object {
            JSXObject::Ident(name) => JSXElementName::Ident(name),
            JSXObject::JSXMemberExpr(member) => JSXElementName::JSXMemberExpr(*member),
        })
    }

    fn namespaced_name(&mut self) -> Result<JSXNamespacedName> {
        let start = self.start();
        let ns = self.word()?;
        self.bump();
        let name = self.word()?;
        Ok(JSXNamespacedName { span: self.span_from(start), ns, name })
    }

    fn spread(&mut self) -> Result<(Option<Span>, Box<Expr>)> {
        self.inside(Kind::Brace, Holds::Items, |this| {
            this.require(Kind::Ellipsis, "...")?;
            Ok((Some(this.bump_span()), this.assignment()?))
        })
    }

    fn attribute(&mut self) -> Result<JSXAttrOrSpread> {
        let start = self.start();
        if self.at(Kind::Brace) {
            let (dots, expr) = self.spread()?;
            return Ok(SpreadElement { dot3_token: dots.unwrap_or_default(), expr }.into());
        }
        let name = if self.peek().kind == Kind::Colon {
            JSXAttrName::JSXNamespacedName(self.namespaced_name()?)
        } else {
            JSXAttrName::Ident(self.word()?)
        };
        let value = if self.eat(Kind::Eq) { Some(self.attribute_value()?) } else { None };
        Ok(JSXAttr { span: self.span_from(start), name, value }.into())
    }

    fn attribute_value(&mut self) -> Result<JSXAttrValue> {
        let start = self.start();
        Ok(match self.token.kind {
            Kind::JsxString => {
                let (span, raw) = self.spelling();
                JSXAttrValue::Str(Str { span, value: Default::default(), raw: Some(raw) })
            }
            Kind::Brace => JSXAttrValue::JSXExprContainer(self.container()?),
            Kind::Jsx => match self.jsx()? {
                Some(Markup::Fragment(fragment)) => JSXAttrValue::JSXFragment(fragment),
                Some(Markup::Element(element)) => JSXAttrValue::JSXElement(element),
                None => return self.unexpected("an element"),
            },
            Kind::Ident if self.syntax.text(self.token).starts_with('$') => {
                return self.unexpected("a string, `{` or an element");
            }
            // What a pattern variable stood for.
            _ => {
                let expr = precedence::fit(self.primary()?, precedence::ASSIGNMENT);
                JSXAttrValue::JSXExprContainer(JSXExprContainer {
                    span: self.span_from(start),
                    expr: JSXExpr::Expr(expr),
                })
            }
        })
    }

    fn container(&mut self) -> Result<JSXExprContainer> {
        let start = self.start();
        let expression = self.inside(Kind::Brace, Holds::Items, |this| {
            this.expand()?;
            if this.at(Kind::End) { Ok(None) } else { this.expression().map(Some) }
        })?;

        let closer = self.span_from(self.start().previous());
        let expr =
            expression.map_or(JSXExpr::JSXEmptyExpr(JSXEmptyExpr { span: closer }), JSXExpr::Expr);
        Ok(JSXExprContainer { span: self.span_from(start), expr })
    }

    fn child(&mut self) -> Result<JSXElementChild> {
        let start = self.start();
        Ok(match self.token.kind {
            Kind::JsxText => {
                let (span, raw) = self.spelling();
                JSXElementChild::JSXText(JSXText {
                    span: text_span(span),
                    value: Default::default(),
                    raw,
                })
            }
            Kind::Brace if self.syntax[self.token.children()].kind == Kind::Ellipsis => {
                let (_, expr) = self.spread()?;
                JSXElementChild::JSXSpreadChild(JSXSpreadChild {
                    span: self.span_from(start),
                    expr,
                })
            }
            Kind::Brace => JSXElementChild::JSXExprContainer(self.container()?),
            _ => match self.jsx()? {
                Some(Markup::Fragment(fragment)) => JSXElementChild::JSXFragment(fragment),
                Some(Markup::Element(element)) => JSXElementChild::JSXElement(element),
                None => return self.unexpected("an element"),
            },
        })
    }
}
