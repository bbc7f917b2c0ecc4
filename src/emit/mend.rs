//! Reshaping the few nodes of which `swc_ecma_codegen` would drop a part.

use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Style, print_lines};
use crate::tree::build;

pub(super) struct Mend;

fn text_of(signature: &TsIndexSignature) -> String {
    let style = Style { hashbang: None, indent: 0, maps: false };
    print_lines([signature], &Default::default(), &Default::default(), style)
        .code
        .text
        .trim_end()
        .to_owned()
}

impl VisitMut for Mend {
    /// The `!` of `let x!: T`.
    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        if let Some(name) = declarator.name.as_mut_ident().filter(|_| declarator.definite) {
            name.id.sym = format!("{}!", name.sym).into();
        }
        declarator.visit_mut_children_with(self);
    }

    /// The type parameters of a class without a name.
    fn visit_mut_class_expr(&mut self, class: &mut ClassExpr) {
        if class.class.type_params.is_some() {
            class.ident.get_or_insert_with(|| build::name(""));
        }
        class.visit_mut_children_with(self);
    }

    fn visit_mut_class_member(&mut self, member: &mut ClassMember) {
        member.visit_mut_children_with(self);
        match member {
            // Its modifiers and decorators.
            ClassMember::PrivateMethod(method) => {
                let PrivateMethod {
                    span,
                    kind,
                    is_static,
                    accessibility,
                    is_abstract,
                    is_optional,
                    is_override,
                    ..
                } = *method;
                let key = PropName::Ident(IdentName {
                    span: method.key.span,
                    sym: format!("#{}", method.key.name).into(),
                });
                let function = std::mem::take(&mut method.function);
                *member = ClassMethod {
                    span,
                    key,
                    function,
                    kind,
                    is_static,
                    accessibility,
                    is_abstract,
                    is_optional,
                    is_override,
                }
                .into();
            }
            // Its `static`.
            ClassMember::TsIndexSignature(signature) if signature.is_static => {
                let key =
                    PropName::Ident(build::name(text_of(signature).trim_end_matches(';')).into());
                *member = ClassProp {
                    span: signature.span,
                    key,
                    is_static: true,
                    ..ClassProp::default()
                }
                .into();
            }
            _ => {}
        }
    }
}
