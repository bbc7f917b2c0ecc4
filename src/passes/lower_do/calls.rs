//! Methods, which are looked up before their arguments are evaluated, and must keep their `this`.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::operands::{Evaluated, of_item, unwrapped};
use super::steady::Change;
use crate::tree::build;

const BUILT_IN: [&str; 8] =
    ["Array", "JSON", "Math", "Number", "Object", "Promise", "String", "console"];

/// Whether it is `import.meta`, or a part of that.
pub(super) fn is_of_module(expression: &Expr) -> bool {
    match expression {
        Expr::Member(member) => member.prop.is_ident() && is_of_module(&member.obj),
        other => other.as_meta_prop().is_some_and(|it| it.kind == MetaPropKind::ImportMeta),
    }
}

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

    /// A global, under a name that the file has not taken.
    fn global(&self, name: &str) -> Box<Expr> {
        match self.names.change_of(&build::name(name)) {
            Change::Global => build::name(name).into(),
            _ => build::member(build::name("globalThis").into(), name),
        }
    }

    /// Whether it is a method of the language's own, which stays what it is.
    pub(super) fn is_built_in(&self, callee: &Expr) -> bool {
        let member = callee.as_member().filter(|member| member.prop.is_ident());
        is_of_module(callee)
            || member.and_then(|member| member.obj.as_ident()).is_some_and(|object| {
                BUILT_IN.contains(&&*object.sym) && self.names.change_of(object) == Change::Global
            })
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
            let expr_name = TsEntityName::from(method.clone()).into();
            let own = TsTypeQuery { span: DUMMY_SP, expr_name, type_args: None };
            let cast = TsAsExpr { span: DUMMY_SP, expr: bound, type_ann: Box::new(own.into()) };
            bound = ParenExpr { span: self.tokens.span(), expr: cast.into() }.into();
        }
        *callee = self.standing_in(bound, place);
        Some(method)
    }

    pub(super) fn save_callee(&mut self, callee: &mut Box<Expr>) {
        if self.bind_method(callee).is_none() {
            self.name_for(callee, Change::Imported);
        }
    }

    /// A plain call, in code whose types do not matter.
    pub(super) fn call(&mut self, mut call: CallExpr) -> Box<Expr> {
        let mut operands = Vec::new();
        let mut method = None;
        if let Callee::Expr(callee) = &mut call.callee {
            self.lower(callee);
            if call.args.iter().any(|each| self.has_do(&each.expr)) && !self.is_built_in(callee) {
                method = self.save_method(callee);
            }
            operands.extend(method.is_none().then_some(Evaluated::Callee(callee)));
        }
        operands.extend(call.args.iter_mut().map(of_item));
        self.in_order(operands);
        let Some((method, receiver)) = method else { return call.into() };
        let elems = call.args.into_iter().map(Some).collect();
        let arguments = ArrayLit { span: self.tokens.span(), elems }.into();
        let apply = build::member(self.global("Reflect"), "apply");
        build::call(self.tokens.span(), apply, [method.into(), receiver, arguments])
    }
}
