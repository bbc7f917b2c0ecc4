//! The literal types of a value that a variable carries.
//!
//! TypeScript takes a variable that is given `"a"` to hold any string, and the place of the `do`
//! may want that very one. So literals get `as const`, as far as that place would have kept them.

use swc_ecma_ast::*;

use super::Lowering;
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
    Outer,
    /// In objects and arrays too.
    All,
}

impl Lowering<'_> {
    pub(super) fn note_destination(&mut self, variable: &Ident, destination: Destination) {
        let has_types = self.consumer.has_types();
        let kept = match destination {
            Destination::Constant if has_types => KeptLiterals::Outer,
            Destination::Operand if has_types => KeptLiterals::All,
            _ => return,
        };
        self.kept_literals.insert(variable.sym.clone(), kept);
    }

    pub(super) fn keep_literals(&mut self, value: &mut Box<Expr>, kept: KeptLiterals) {
        let parts: Vec<_> = match &mut **value {
            Expr::Lit(Lit::Str(_) | Lit::Num(_) | Lit::Bool(_)) => {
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
    }
}
