//! The parts of a JSX element, not all of which are expressions.

use swc_common::util::take::Take;
use swc_common::{DUMMY_SP, Spanned};
use swc_ecma_ast::*;

use super::Lowering;
use super::make::copy;
use super::operands::Evaluated;
use super::steady::Change;
use crate::tree::{Edit, build, token_index};

fn path_of(JSXMemberExpr { obj, prop, .. }: &JSXMemberExpr) -> Box<Expr> {
    let object = match obj {
        JSXObject::JSXMemberExpr(outer) => path_of(outer),
        JSXObject::Ident(name) if name.sym == "this" => ThisExpr { span: DUMMY_SP }.into(),
        JSXObject::Ident(name) => copy(name).into(),
    };
    build::member(object, &prop.sym)
}

impl Lowering<'_> {
    pub(super) fn save_tag(
        &mut self,
        tag: &mut JSXElementName,
        closing: Option<&mut JSXClosingElement>,
    ) {
        let (word, value) = match &*tag {
            JSXElementName::Ident(name)
                if build::is_variable_tag(&name.sym)
                    && !self.changes_at_most(name, Change::Never) =>
            {
                (&*name.sym, copy(name).into())
            }
            JSXElementName::JSXMemberExpr(member) => ("Tag", path_of(member)),
            _ => return,
        };
        let (saved, span) = (self.constant(word, value), tag.span());
        self.tokens.output.edits.push((token_index(span.lo), Edit::Reprint));
        *tag = JSXElementName::Ident(Ident { span, ..saved });
        if let Some(closing) = closing {
            closing.name = tag.clone();
        }
    }

    pub(super) fn child(&mut self, child: &mut JSXElementChild, is_before_do: bool) {
        let element = match child {
            JSXElementChild::JSXElement(element) => Box::new(element.take().into()),
            JSXElementChild::JSXFragment(fragment) => fragment.take().into(),
            JSXElementChild::JSXExprContainer(hole) => return self.hole(hole, is_before_do),
            JSXElementChild::JSXSpreadChild(spread) => {
                return self.operand(Evaluated::SpreadItems(&mut spread.expr), is_before_do);
            }
            JSXElementChild::JSXText(_) => return,
        };
        *child = self.element(element, is_before_do);
    }

    pub(super) fn attribute(&mut self, value: &mut JSXAttrValue, is_before_do: bool) {
        let element = match value {
            JSXAttrValue::JSXElement(element) => Box::new(element.take().into()),
            JSXAttrValue::JSXFragment(fragment) => fragment.take().into(),
            JSXAttrValue::JSXExprContainer(hole) => return self.hole(hole, is_before_do),
            JSXAttrValue::Str(_) => return,
        };
        *value = self.element(element, is_before_do);
    }

    fn hole(&mut self, hole: &mut JSXExprContainer, is_before_do: bool) {
        if let JSXExpr::Expr(value) = &mut hole.expr {
            self.operand(Evaluated::Value(value), is_before_do);
        }
    }

    /// One that stands without braces, which it needs once it is saved.
    fn element<T>(&mut self, mut element: Box<Expr>, is_before_do: bool) -> T
    where
        T: From<Box<JSXElement>> + From<JSXFragment> + From<JSXExprContainer>,
    {
        self.operand(Evaluated::Value(&mut element), is_before_do);
        self.respell(&element, |name| format!("{{{name}}}"));
        match *element {
            Expr::JSXElement(element) => element.into(),
            Expr::JSXFragment(fragment) => fragment.into(),
            _ => JSXExprContainer { span: DUMMY_SP, expr: JSXExpr::Expr(element) }.into(),
        }
    }
}
