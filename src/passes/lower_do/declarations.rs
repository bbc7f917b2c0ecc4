//! Declarations, which are split where a `do` stands between two of their variables.

use swc_ecma_ast::*;

use super::Lowering;
use super::literals::Destination;
use super::make::copy;
use super::operands::of_class;
use super::value::Sink;
use crate::tree::build;

/// How a pattern's names get their values.
#[derive(Clone, Copy)]
pub(super) enum Declarer {
    Variables(VarDeclKind),
    Using { is_await: bool },
    Assignment,
}

impl Lowering<'_> {
    /// Gives the declaration back, unless it has had to be split.
    pub(super) fn lower_declaration(&mut self, mut declaration: Decl) -> Option<Decl> {
        let (declarer, declarators) = match &mut declaration {
            Decl::Var(variables) => (Declarer::Variables(variables.kind), &mut variables.decls),
            Decl::Using(using) => (Declarer::Using { is_await: using.is_await }, &mut using.decls),
            Decl::Class(class) => {
                self.in_order(of_class(&mut class.class));
                return Some(declaration);
            }
            _ => return Some(declaration),
        };
        match &mut declarators[..] {
            [first, rest @ ..]
                if !self.has_do(&first.name) && !rest.iter().any(|it| self.has_do(&it.span)) =>
            {
                self.initializer(declarer, first);
                Some(declaration)
            }
            _ => {
                declarators.drain(..).for_each(|each| self.bind(declarer, each));
                None
            }
        }
    }

    fn initializer(&mut self, declarer: Declarer, declarator: &mut VarDeclarator) {
        let name = declarator.name.as_ident();
        let is_fed_back = name.is_some_and(|name| self.fed_back.contains(&name.span));
        let annotation = build::annotation_of(&mut declarator.name).and_then(|it| it.as_deref());
        let destination = match (annotation, declarer) {
            (Some(annotation), _) => Destination::Annotated(annotation),
            (_, Declarer::Variables(VarDeclKind::Const)) => Destination::Constant,
            _ => Destination::Variable,
        };
        let Some(value) = &mut declarator.init else { return };
        self.lower_named(value, destination);
        if let Some(annotation) = annotation.filter(|_| is_fed_back && value.is_ident()) {
            self.replace(value, |this, expr| {
                TsAsExpr { span: this.tokens.span(), expr, type_ann: copy(&annotation.type_ann) }
                    .into()
            });
        }
    }

    /// Adds the statements for one declarator, or for an assignment in that shape.
    pub(super) fn bind(&mut self, declarer: Declarer, mut each: VarDeclarator) {
        self.initializer(declarer, &mut each);
        match (declarer, each.name, each.init) {
            (_, mut pattern @ (Pat::Array(_) | Pat::Object(_)), value) if self.has_do(&pattern) => {
                let type_ann = build::annotation_of(&mut pattern).and_then(Option::take);
                let source = self.declare(VarDeclKind::Const, "source", type_ann, value);
                self.destructure(declarer.into(), pattern, &source);
            }
            (Declarer::Assignment, target, value) => {
                let place = self.place(&target);
                let target = AssignTarget::try_from(target).unwrap_or_default();
                let assignment = self.assignment(target, value.unwrap_or_default());
                let assignment = self.standing_in(assignment, place);
                self.deliver(assignment, &Sink::Nowhere);
            }
            (Declarer::Variables(kind), name, init) => {
                let declaration = self.declaration(kind, VarDeclarator { name, init, ..each });
                self.push(declaration);
            }
            (Declarer::Using { is_await }, name, init) => {
                let decls = vec![VarDeclarator { name, init, ..each }];
                let span = self.tokens.span();
                self.push(Decl::from(UsingDecl { span, is_await, decls }));
            }
        }
    }
}
