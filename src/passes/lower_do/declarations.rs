//! Declarations, and patterns that have a `do` in a default or a key.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::literals::Destination;
use super::make::declarator;
use super::operands::{of_class, of_key};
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
        let annotation = build::annotation_of(&mut declarator.name).and_then(|it| it.as_deref());
        let destination = match (annotation, declarer) {
            (Some(annotation), _) => Destination::Annotated(annotation),
            (_, Declarer::Variables(VarDeclKind::Const)) => Destination::Constant,
            _ => Destination::Variable,
        };
        if let Some(value) = &mut declarator.init {
            self.lower_for(value, destination);
        }
    }

    /// Adds the statements for one declarator, or for an assignment in that shape.
    pub(super) fn bind(&mut self, declarer: Declarer, mut each: VarDeclarator) {
        self.initializer(declarer, &mut each);
        match (declarer, each.name, each.init) {
            (_, Pat::Assign(AssignPat { left, right, .. }), Some(value)) => {
                let name = self.declare(VarDeclKind::Let, "value", None, Some(value));
                let undefined = Expr::undefined(DUMMY_SP);
                let test = self.binary(name.clone().into(), BinaryOp::EqEqEq, undefined);
                let default = self.apart(|this| this.deliver(right, &Sink::Variable(name.clone())));
                let statement = self.r#if(test, default, Vec::new());
                self.push(statement);
                self.bind(declarer, declarator(*left, Some(name.into())));
            }
            (_, mut pattern @ (Pat::Array(_) | Pat::Object(_)), value) if self.has_do(&pattern) => {
                let type_ann = build::annotation_of(&mut pattern).and_then(Option::take);
                let source = self.declare(VarDeclKind::Const, "source", type_ann, value);
                self.destructure(declarer, pattern, &source);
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

    /// Gives the value of the assignment.
    pub(super) fn assign_by_pattern(&mut self, pattern: Pat, mut value: Box<Expr>) -> Box<Expr> {
        self.lower(&mut value);
        let source = self.constant("source", value);
        self.destructure(Declarer::Assignment, pattern, &source);
        source.into()
    }

    /// Properties are read one by one, unless a rest must know them all.
    fn destructure(&mut self, declarer: Declarer, pattern: Pat, source: &Ident) {
        match pattern {
            Pat::Object(object) if !object.props.iter().any(ObjectPatProp::is_rest) => {
                for property in object.props {
                    self.read_parts(declarer, object_of(vec![property]), source);
                }
            }
            Pat::Object(object) => self.read_parts(declarer, object_of(object.props), source),
            Pat::Array(array) => {
                self.read_parts(declarer, ArrayPat { span: DUMMY_SP, ..array }.into(), source);
            }
            _ => {}
        }
    }

    /// Reads each part into a constant, and then gives that to the part's own pattern.
    fn read_parts(&mut self, declarer: Declarer, mut pattern: Pat, source: &Ident) {
        let mut parts: Vec<&mut Pat> = Vec::new();
        match &mut pattern {
            Pat::Array(array) => parts.extend(array.elems.iter_mut().flatten()),
            Pat::Object(object) => {
                object.props.iter_mut().for_each(spell_out);
                let keys = object.props.iter_mut().filter_map(ObjectPatProp::as_mut_key_value);
                self.in_order(keys.filter_map(|each| of_key(&mut each.key)).collect());
                parts.extend(object.props.iter_mut().filter_map(|property| match property {
                    ObjectPatProp::KeyValue(each) => Some(&mut *each.value),
                    ObjectPatProp::Rest(rest) => Some(&mut *rest.arg),
                    ObjectPatProp::Assign(_) => None,
                }));
            }
            _ => {}
        }
        if !parts.iter().any(|part| self.has_do(&**part)) {
            return self.bind(declarer, declarator(pattern, Some(source.clone().into())));
        }
        let mut later = Vec::new();
        for part in parts {
            let part = match part {
                Pat::Rest(rest) => {
                    // Its tokens go with its name.
                    rest.span = DUMMY_SP;
                    &mut *rest.arg
                }
                other => other,
            };
            let name = self.fresh("part");
            later.push(declarator(std::mem::replace(part, name.clone().into()), Some(name.into())));
        }
        let whole = declarator(pattern, Some(source.clone().into()));
        self.bind(Declarer::Variables(VarDeclKind::Const), whole);
        later.into_iter().for_each(|each| self.bind(declarer, each));
    }
}

fn object_of(props: Vec<ObjectPatProp>) -> Pat {
    ObjectPat { span: DUMMY_SP, props, optional: false, type_ann: None }.into()
}

/// `{ a = 1 }` becomes `{ a: a = 1 }`.
fn spell_out(property: &mut ObjectPatProp) {
    let ObjectPatProp::Assign(AssignPatProp { span, key, value }) = property else { return };
    let left = Box::new(Pat::from(key.clone()));
    let value = match value.take() {
        Some(right) => AssignPat { span: *span, left, right }.into(),
        None => left,
    };
    *property = KeyValuePatProp { key: build::name(&key.sym).into(), value }.into();
}
