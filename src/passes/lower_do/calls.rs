//! Methods, which are looked up before their arguments are evaluated, and must keep their `this`.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::operands::{Operand, of_item, unwrapped};
use super::steady::Change;
use crate::tree::build;

impl Lowering<'_> {
    /// If the callee is a method, saves that and its object, and gives the two.
    fn save_method(&mut self, callee: &mut Box<Expr>) -> Option<(Ident, Box<Expr>)> {
        let member = match unwrapped(callee) {
            Expr::Member(member) => Some(member),
            Expr::OptChain(link) => Some(link.base.as_mut_member()?),
            Expr::SuperProp(_) => None,
            _ => return None,
        };
        let name = member.as_ref().and_then(|member| member.prop.as_ident());
        let word = name.map_or("method".into(), |name| name.sym.clone());
        let receiver = match member {
            Some(member) => self.name_for(&mut member.obj, Change::Global),
            None => ThisExpr { span: DUMMY_SP }.into(),
        };
        Some((self.constant(&word, std::mem::take(callee)), receiver))
    }

    /// Unlike `call`, `bind` keeps overloads and type parameters, and serves any kind of call.
    pub(super) fn bind_method(&mut self, callee: &mut Box<Expr>) -> Option<Ident> {
        let place = self.place(callee);
        let (method, receiver) = self.save_method(callee)?;
        let bound = build::call(DUMMY_SP, build::member(method.clone().into(), "bind"), [receiver]);
        *callee = self.standing_in(bound, place);
        Some(method)
    }

    /// A plain call, in code whose types do not matter.
    pub(super) fn call(&mut self, mut call: CallExpr) -> Box<Expr> {
        let mut operands = Vec::new();
        let mut method = None;
        if let Callee::Expr(callee) = &mut call.callee {
            self.lower(callee);
            if call.args.iter().any(|argument| self.has_do(&argument.expr)) {
                method = self.save_method(callee);
            }
            operands.extend(method.is_none().then_some(Operand::Callee(callee)));
        }
        operands.extend(call.args.iter_mut().map(of_item));
        self.in_order(operands);
        if let Some((method, receiver)) = method {
            call.callee = build::member(method.into(), "call").into();
            call.args.insert(0, receiver.into());
            (call.span, call.type_args) = (self.tokens.span(), None);
        }
        call.into()
    }
}
