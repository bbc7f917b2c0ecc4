//! Giving a function to each `do` that needs one: where no statement can stand, and where
//! statements would change what a program does or how it is typed.
//!
//! The second kind are only those that nothing leaves, so the function changes no meaning.

use swc_common::{DUMMY_SP, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::jumps::{Escape, Escapes};
use super::operands::unwrapped;
use super::patterns::array_has_hole;
use super::{Consumer, Lowering};
use crate::tree::{build, precedence, token_index};

/// Where an expression stands, from where statements fit best to where they do not at all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Room {
    /// Its value is returned or dropped.
    Whole,
    /// It is all of a variable's value, and that has a type. Or no type is expected of it: it is
    /// tested, thrown or computed with.
    Annotated,
    /// A variable takes its type. Assignments would widen that, and `return`s do not.
    Inferred,
    /// A checker knows what type to expect here, but not for a variable that carries the value.
    Operand,
    /// Statements would leave a trace here, or hide a call from the tools that look for it.
    Tight,
    None(&'static str),
}

struct Encloser<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    escapes: &'l Escapes,
    room: Room,
}

pub(super) fn where_needed(
    items: &mut Vec<ModuleItem>,
    escapes: &Escapes,
    lowering: &mut Lowering,
) {
    items.visit_mut_with(&mut Encloser { lowering, escapes, room: Room::Operand });
}

fn operand_or_tight(is_tight: bool) -> Room {
    if is_tight { Room::Tight } else { Room::Operand }
}

/// Whether it is an operator that expects no type of its operands, and narrows none.
fn computes(expression: &Expr) -> bool {
    use BinaryOp::*;
    match expression {
        Expr::Unary(unary) => !matches!(unary.op, UnaryOp::Delete | UnaryOp::TypeOf),
        Expr::Bin(binary) => {
            !binary.op.may_short_circuit()
                && !matches!(binary.op, EqEq | NotEq | EqEqEq | NotEqEq | In | InstanceOf)
        }
        _ => false,
    }
}

/// The operand of which it takes the reference: for a `this`, to delete it, or in case it is unbound.
fn referent(expression: &mut Expr, will_run: bool) -> Option<&mut Expr> {
    let operand = match expression {
        Expr::Call(call) => call.callee.as_mut_expr()?,
        Expr::OptChain(link) => &mut link.base.as_mut_call()?.callee,
        Expr::TaggedTpl(template) => &mut template.tag,
        Expr::Unary(UnaryExpr { op: UnaryOp::Delete, arg, .. }) => arg,
        Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, arg, .. }) if will_run => arg,
        _ => return None,
    };
    Some(unwrapped(operand))
}

impl Encloser<'_, '_> {
    fn visit_in(&mut self, room: Room, node: &mut impl VisitMutWith<Self>) {
        let outer = std::mem::replace(&mut self.room, room);
        node.visit_mut_with(self);
        self.room = outer;
    }

    fn visit_children_in(&mut self, room: Room, node: &mut impl VisitMutWith<Self>) {
        let outer = std::mem::replace(&mut self.room, room);
        node.visit_mut_children_with(self);
        self.room = outer;
    }

    fn at_most(&self, room: Room) -> Room {
        self.room.max(room)
    }

    fn visit_class_named(&mut self, name: Option<&Ident>, class: &mut Class) {
        let is_tight = self.lowering.head_needs_class(name, class);
        self.visit_children_in(self.at_most(operand_or_tight(is_tight)), class);
    }

    fn takes_function(&mut self, expression: &Expr) -> bool {
        let escape = self.escapes.get(&token_index(expression.span().lo));
        if let Room::None(place) = self.room {
            if let Some(&Escape::Keyword(keyword, at)) = escape {
                let message = format!(
                    "`{keyword}` cannot leave a `do` in {place}, since no statement can stand there"
                );
                self.lowering.refuse(at, message);
            }
            return true;
        }
        let from = match self.lowering.consumer {
            Consumer::Engine => Room::Tight,
            Consumer::TypeScript => Room::Inferred,
            Consumer::Checker { .. } => Room::Annotated,
        };
        escape.is_none() && self.room >= from
    }

    fn enclose(&mut self, expression: &mut Expr) {
        let lowering = &mut *self.lowering;
        lowering.work_for(expression);
        let (call, span) = (lowering.tokens.span(), lowering.tokens.span());
        lowering.tokens.stand_in(call, lowering.place(expression));
        let body = Box::new(Box::new(std::mem::take(expression)).into());
        let arrow = ArrowExpr { span, body, ..ArrowExpr::default() }.into();
        *expression = *build::call(call, ParenExpr { span: DUMMY_SP, expr: arrow }.into(), []);
    }
}

macro_rules! without_room {
    ($($visit:ident $node:ident $place:literal)*) => {
        $(fn $visit(&mut self, node: &mut $node) {
            self.visit_children_in(Room::None($place), node);
        })*
    };
}

impl VisitMut for Encloser<'_, '_> {
    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        if !self.lowering.may_have_do(expression) {
            return;
        }
        match expression {
            Expr::Arrow(arrow) if build::is_do_expression(arrow) => {
                arrow.body.visit_mut_with(self);
                if self.takes_function(expression) {
                    self.enclose(expression);
                }
            }
            Expr::Arrow(arrow) => {
                self.visit_in(Room::None("a parameter"), &mut arrow.params);
                self.visit_in(Room::Whole, &mut *arrow.body);
            }
            Expr::Paren(paren) => paren.visit_mut_with(self),
            Expr::Cond(conditional) => {
                self.visit_in(self.at_most(Room::Operand), &mut *conditional.test);
                let room = if self.room == Room::Inferred { Room::Operand } else { self.room };
                self.visit_in(room, &mut *conditional.cons);
                self.visit_in(room, &mut *conditional.alt);
            }
            _ if self.room <= Room::Inferred && computes(expression) => {
                self.visit_children_in(Room::Annotated, expression);
            }
            _ => {
                let referent = referent(expression, self.lowering.saves());
                self.lowering
                    .dereferenced
                    .extend(referent.and_then(|it| it.as_arrow()).map(|it| it.span));
                let is_tight = self.lowering.consumer == Consumer::Engine
                    && self.lowering.is_known_by_spelling(expression);
                self.visit_children_in(self.at_most(operand_or_tight(is_tight)), expression);
            }
        }
    }

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        if self.lowering.may_have_do(statement) {
            let room = match statement {
                Stmt::Expr(_) | Stmt::Return(_) => Room::Whole,
                Stmt::If(_) | Stmt::While(_) | Stmt::DoWhile(_) | Stmt::Throw(_) => Room::Annotated,
                _ => Room::Operand,
            };
            self.visit_children_in(room, statement);
        }
    }

    fn visit_mut_switch_stmt(&mut self, switch: &mut SwitchStmt) {
        switch.discriminant.visit_mut_with(self);
        let is_tight = self.lowering.tests_need_switch(&switch.cases);
        self.visit_in(operand_or_tight(is_tight), &mut switch.cases);
    }

    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        declarator.name.visit_mut_with(self);
        let has_type = build::annotation_of(&mut declarator.name).is_some_and(|it| it.is_some());
        self.visit_in(
            if has_type { Room::Annotated } else { Room::Inferred },
            &mut declarator.init,
        );
    }

    fn visit_mut_new_expr(&mut self, new: &mut NewExpr) {
        let has_do = self.lowering.has_do(&new.callee);
        new.visit_mut_children_with(self);
        if has_do {
            let callee = ParenExpr { span: DUMMY_SP, expr: std::mem::take(&mut new.callee) };
            new.callee = precedence::fit_constructor(callee.into());
        }
    }

    fn visit_mut_array_pat(&mut self, pattern: &mut ArrayPat) {
        self.visit_children_in(self.at_most(operand_or_tight(array_has_hole(pattern))), pattern);
    }

    fn visit_mut_class_decl(&mut self, ClassDecl { ident, class, .. }: &mut ClassDecl) {
        self.visit_class_named(Some(ident), class);
    }

    fn visit_mut_class_expr(&mut self, ClassExpr { ident, class }: &mut ClassExpr) {
        self.visit_class_named(ident.as_ref(), class);
    }

    fn visit_mut_class_prop(&mut self, field: &mut ClassProp) {
        field.decorators.visit_mut_with(self);
        field.key.visit_mut_with(self);
        self.visit_in(Room::None("a field"), &mut field.value);
    }

    without_room! {
        visit_mut_private_prop PrivateProp "a field"
        visit_mut_auto_accessor AutoAccessor "a field"
        visit_mut_param Param "a parameter"
        visit_mut_ts_param_prop TsParamProp "a parameter"
        visit_mut_decorator Decorator "a decorator"
        visit_mut_ts_enum_member TsEnumMember "an enum"
        visit_mut_ts_type TsType "a type"
        visit_mut_ts_interface_decl TsInterfaceDecl "a type"
    }
}
