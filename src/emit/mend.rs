//! Making up for what `swc_ecma_codegen` would drop or misspell.

use smallvec::SmallVec;
use swc_common::{Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Style, print_lines};
use crate::syntax::{Kind, OutputIndex, Symbol, Syntax};
use crate::tree::{Output, build, text_span, token_index};

pub(super) fn mend(body: &mut Vec<ModuleItem>, output: &Output, syntax: &Syntax) {
    if may_need_mending(output, syntax) {
        body.visit_mut_with(&mut Mend { output, placed: OutputIndex::NOWHERE });
    }
}

/// Few files do, and their tokens tell that far sooner than their tree.
fn may_need_mending(output: &Output, syntax: &Syntax) -> bool {
    // A test of bits needs no branch for each kind, which could not be predicted.
    const SUSPECTS: u128 = 1 << Kind::Hash as u8
        | 1 << Kind::Jsx as u8
        | 1 << Kind::Bang as u8
        | 1 << Kind::String as u8
        | 1 << Kind::Lt as u8
        | 1 << Kind::Eq as u8
        | 1 << Kind::Bracket as u8;
    let pairs = output.tokens.since(OutputIndex::NOWHERE).array_windows();
    pairs.filter(|&&[_, at]| SUSPECTS >> syntax[at].kind as u8 & 1 == 1).any(|&[before, at]| {
        let previous = syntax[before];
        match syntax[at].kind {
            Kind::Bang => matches!(previous.kind, Kind::Ident | Kind::End),
            Kind::String => previous.is(Symbol::MODULE),
            Kind::Lt => previous.kind == Kind::Class,
            Kind::Eq => previous.kind == Kind::Export,
            Kind::Bracket => previous.is(Symbol::STATIC) || previous.is(Symbol::READONLY),
            _ => true,
        }
    })
}

/// The keyword that the node at `at` was written with, for one that the printer is about to write.
#[inline]
pub(super) fn respelled(
    keyword: &'static str,
    at: OutputIndex,
    output: &Output,
    syntax: &Syntax,
) -> &'static str {
    if !matches!(keyword, "const" | "namespace") || at == OutputIndex::NOWHERE {
        return keyword;
    }
    let words = output.tokens.since(at).iter().take(2).map(|&cursor| syntax[cursor].symbol());
    match (keyword, &words.collect::<SmallVec<[_; 2]>>()[..]) {
        ("const", [Symbol::USING, _]) => "using",
        ("const", [Symbol::AWAIT, Symbol::USING]) => "await using",
        ("namespace", [Symbol::MODULE, _] | [Symbol::DECLARE, Symbol::MODULE]) => "module",
        _ => keyword,
    }
}

pub(super) struct Mend<'a> {
    pub output: &'a Output,
    /// The comments of this token need no place held.
    pub placed: OutputIndex,
}

fn text_of(signature: &TsIndexSignature) -> String {
    let style = Style { indent: 0, ..Style::PLAIN };
    print_lines([signature], &Default::default(), &Default::default(), style)
        .code
        .text
        .trim_end()
        .to_owned()
}

struct MoveTo(Span);

impl VisitMut for MoveTo {
    fn visit_mut_span(&mut self, span: &mut Span) {
        *span = self.0;
    }
}

impl VisitMut for Mend<'_> {
    /// The printer gives no sign that an element starts, so parentheses hold the place of the
    /// comments before it.
    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        expression.visit_mut_children_with(self);
        if expression.is_jsx_element() || expression.is_jsx_fragment() {
            let span = expression.span();
            let first = token_index(span.lo);
            if first != self.placed
                && self.output.comments.binary_search_by_key(&first, |(at, _)| *at).is_ok()
            {
                *expression = ParenExpr { span, expr: Box::new(std::mem::take(expression)) }.into();
            }
        }
    }

    /// It gives an empty expression no position, so an empty name holds the place of its comments.
    fn visit_mut_jsx_expr(&mut self, expression: &mut JSXExpr) {
        match *expression {
            JSXExpr::JSXEmptyExpr(empty) => {
                *expression = JSXExpr::Expr(Ident::new_no_ctxt("".into(), empty.span).into())
            }
            JSXExpr::Expr(ref mut inside) => inside.visit_mut_with(self),
        }
    }

    /// Its name is a copy of the opening tag's, and would map there.
    fn visit_mut_jsx_closing_element(&mut self, tag: &mut JSXClosingElement) {
        tag.name.visit_mut_with(&mut MoveTo(text_span(tag.span)));
    }

    /// The `!` of `let x!: T`.
    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        if let Some(name) = declarator.name.as_mut_ident().filter(|_| declarator.definite) {
            name.id.sym = format!("{}!", name.sym).into();
        }
        declarator.visit_mut_children_with(self);
    }

    /// The `;` of `declare module "x";`, without which a block after it would be its body.
    fn visit_mut_ts_module_decl(&mut self, module: &mut TsModuleDecl) {
        if let (TsModuleName::Str(Str { raw: Some(raw), .. }), None) =
            (&mut module.id, &module.body)
        {
            *raw = format!("{raw};").into();
        }
        module.visit_mut_children_with(self);
    }

    /// The `;` of `export = a;`, which an assignment to a name `export` gets.
    fn visit_mut_module_item(&mut self, item: &mut ModuleItem) {
        item.visit_mut_children_with(self);
        if let ModuleItem::ModuleDecl(ModuleDecl::TsExportAssignment(export)) = item {
            let (span, right) = (export.span, std::mem::take(&mut export.expr));
            let left = build::name("export").into();
            let assignment = AssignExpr { span, op: AssignOp::Assign, left, right };
            *item = ExprStmt { span, expr: assignment.into() }.into();
        }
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
