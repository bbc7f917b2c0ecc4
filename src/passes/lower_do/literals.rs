//! The literal types of a value that a variable carries.
//!
//! TypeScript takes a variable that is given `"a"` to hold any string, and the place of the `do`
//! may want that very one. So literals get `as const`, as far as that place would have kept them.
//! Likewise an array is kept a tuple, and the parameters of a callback are let be anything.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::{Lowering, make};
use crate::tree::build;
use crate::tree::precedence::{self, fit};

/// Where the variable is read.
#[derive(Clone, Copy)]
pub(super) enum Destination<'t> {
    /// It has a type, which the variable takes.
    Annotated(&'t TsTypeAnn),
    Variable,
    Constant,
    /// A type that cannot be named may be expected there.
    Operand,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KeptLiterals {
    None,
    Outer,
    /// In objects and arrays too.
    All,
}

impl Lowering<'_> {
    pub(super) fn note_destination(&mut self, variable: &Ident, destination: Destination) {
        let has_types = self.consumer.has_types();
        let kept = match destination {
            Destination::Variable if has_types => KeptLiterals::None,
            Destination::Constant if has_types => KeptLiterals::Outer,
            Destination::Operand if has_types => KeptLiterals::All,
            _ => return,
        };
        self.kept_literals.insert(variable.sym.clone(), kept);
    }

    pub(super) fn keep_literals(&mut self, value: &mut Box<Expr>, kept: KeptLiterals) {
        let parts: Vec<_> = match &mut **value {
            // It would make the variable an array that takes its type from what is pushed later.
            Expr::Array(array) if array.elems.is_empty() && kept != KeptLiterals::All => {
                return self.replace(value, |this, expr| {
                    let type_ann = array_of(TsKeywordTypeKind::TsNeverKeyword);
                    TsAsExpr { span: this.tokens.span(), expr, type_ann }.into()
                });
            }
            Expr::Lit(Lit::Str(_) | Lit::Num(_) | Lit::Bool(_)) if kept != KeptLiterals::None => {
                return self.replace(value, |this, literal| {
                    let expr = fit(literal, precedence::CALL);
                    TsConstAssertion { span: this.tokens.span(), expr }.into()
                });
            }
            Expr::Paren(paren) => vec![&mut paren.expr],
            Expr::Cond(conditional) => vec![&mut conditional.cons, &mut conditional.alt],
            Expr::Array(array) if kept == KeptLiterals::All => {
                let items = array.elems.iter_mut().flatten().filter(|item| item.spread.is_none());
                items.map(|item| &mut item.expr).collect()
            }
            Expr::Object(object) if kept == KeptLiterals::All => {
                let properties = object.props.iter_mut().filter_map(PropOrSpread::as_mut_prop);
                properties.filter_map(|it| Some(&mut it.as_mut_key_value()?.value)).collect()
            }
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|part| self.keep_literals(part, kept));
        if let Some(type_ann) = stand_in_for_expected(value).filter(|_| kept == KeptLiterals::All) {
            self.replace(value, |this, value| {
                let expr = make::operand(value, precedence::CALL);
                TsSatisfiesExpr { span: this.tokens.span(), expr, type_ann }.into()
            });
        }
    }
}

fn keyword(kind: TsKeywordTypeKind) -> Box<TsType> {
    Box::new(build::keyword_type(DUMMY_SP, kind))
}

fn array_of(kind: TsKeywordTypeKind) -> Box<TsType> {
    Box::new(TsArrayType { span: DUMMY_SP, elem_type: keyword(kind) }.into())
}

/// A type that gives a value the shape which the expected one may ask for.
fn stand_in_for_expected(value: &Expr) -> Option<Box<TsType>> {
    let takes_parameters = match value {
        Expr::Array(_) => {
            let tuple = TsTupleType { span: DUMMY_SP, elem_types: Vec::new() };
            let types = vec![array_of(TsKeywordTypeKind::TsUnknownKeyword), Box::new(tuple.into())];
            return Some(Box::new(TsUnionType { span: DUMMY_SP, types }.into()));
        }
        Expr::Arrow(arrow) => !arrow.params.is_empty(),
        Expr::Fn(function) => !function.function.params.is_empty(),
        _ => false,
    };
    takes_parameters.then(|| {
        let all = RestPat {
            span: DUMMY_SP,
            dot3_token: DUMMY_SP,
            arg: Box::new(build::name("all").into()),
            type_ann: Some(make::annotation(array_of(TsKeywordTypeKind::TsAnyKeyword))),
        };
        let type_ann = make::annotation(keyword(TsKeywordTypeKind::TsUnknownKeyword));
        let params = vec![TsFnParam::Rest(all)];
        Box::new(TsFnType { span: DUMMY_SP, params, type_params: None, type_ann }.into())
    })
}
