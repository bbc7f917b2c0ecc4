//! Methods, which are looked up before their arguments are evaluated, and must keep their `this`.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::make;
use super::operands::{Evaluated, of_item, unwrapped};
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
            Some(member) => self.name_for(&mut member.obj, Change::Never),
            None => ThisExpr { span: DUMMY_SP }.into(),
        };
        Some((self.constant(&word, std::mem::take(callee)), receiver))
    }

    /// A bound method keeps its overloads and type parameters, and serves any kind of call. Its own
    /// `bind` would not do, since a proxy may answer to any name.
    pub(super) fn bind_method(&mut self, callee: &mut Box<Expr>) -> Option<Ident> {
        let place = self.place(callee);
        let (method, receiver) = self.save_method(callee)?;
        let path = ["prototype", "bind", "call"];
        let bind = path.into_iter().fold(self.global("Function"), build::member);
        let mut bound = build::call(DUMMY_SP, bind, [method.clone().into(), receiver]);
        if self.consumer.has_types() {
            let cast = TsAsExpr { span: DUMMY_SP, expr: bound, type_ann: make::type_of(&method) };
            bound = ParenExpr { span: self.tokens.span(), expr: cast.into() }.into();
        }
        *callee = self.standing_in(bound, place);
        Some(method)
    }

    pub(super) fn save_callee(&mut self, callee: &mut Box<Expr>) {
        if self.bind_method(callee).is_some() {
            return;
        }
        match callee.as_ident().filter(|name| !self.changes_at_most(name, Change::Never)) {
            // An assertion function must be called by a name whose type is written.
            Some(name) if self.consumer.has_types() => {
                let (word, own_type) = (name.sym.clone(), make::annotation(make::type_of(name)));
                self.replace(callee, |this, function| {
                    this.declare(VarDeclKind::Const, &word, Some(own_type), Some(function)).into()
                });
            }
            _ => _ = self.name_for(callee, Change::Never),
        }
    }

    /// A plain call, in code whose types do not matter.
    pub(super) fn call(&mut self, mut call: CallExpr) -> Box<Expr> {
        let mut operands: Vec<_> = call.args.iter_mut().map(of_item).collect();
        let mut method = None;
        if let Callee::Expr(callee) = &mut call.callee {
            self.lower(callee);
            if operands.iter().any(|each| self.is_do_in(each)) && !self.stays(callee, &operands) {
                method = self.save_method(callee);
            }
            if method.is_none() {
                operands.insert(0, Evaluated::Callee(callee));
            }
        }
        self.in_order(operands);
        let Some((method, receiver)) = method else { return call.into() };
        let elems = call.args.into_iter().map(Some).collect();
        let arguments = ArrayLit { span: self.tokens.span(), elems }.into();
        let apply = build::member(self.global("Reflect"), "apply");
        build::call(self.tokens.span(), apply, [method.into(), receiver, arguments])
    }
}
