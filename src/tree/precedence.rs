//! Precedence, and the parentheses that it calls for.
//!
//! A unit is read as a parenthesised node with a dummy span. Each production that takes an operand
//! says what it needs, and the parentheses go if the operand does without them.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::build;
use crate::syntax::Kind;

/// The scale of sweet.js 0.7, times ten.
pub type Precedence = i32;

pub const LOWEST: Precedence = i32::MIN;
pub const SEQUENCE: Precedence = 0;
pub const ASSIGNMENT: Precedence = 20;
const CONDITIONAL: Precedence = 30;
pub const COALESCE: Precedence = 39;
const BITWISE_OR: Precedence = 60;
pub const RELATIONAL: Precedence = 100;
const EXPONENT: Precedence = 135;
pub const UNARY: Precedence = 140;
const POSTFIX: Precedence = 150;
const CHAIN: Precedence = 160;
pub const CALL: Precedence = 170;

#[inline]
pub fn binary_operator(kind: Kind) -> Option<BinaryOp> {
    Some(match kind {
        Kind::Plus => BinaryOp::Add,
        Kind::Minus => BinaryOp::Sub,
        Kind::Star => BinaryOp::Mul,
        Kind::Slash => BinaryOp::Div,
        Kind::Percent => BinaryOp::Mod,
        Kind::StarStar => BinaryOp::Exp,
        Kind::Amp => BinaryOp::BitAnd,
        Kind::Pipe => BinaryOp::BitOr,
        Kind::Caret => BinaryOp::BitXor,
        Kind::AmpAmp => BinaryOp::LogicalAnd,
        Kind::PipePipe => BinaryOp::LogicalOr,
        Kind::QuestionQuestion => BinaryOp::NullishCoalescing,
        Kind::EqEq => BinaryOp::EqEq,
        Kind::BangEq => BinaryOp::NotEq,
        Kind::EqEqEq => BinaryOp::EqEqEq,
        Kind::BangEqEq => BinaryOp::NotEqEq,
        Kind::Lt => BinaryOp::Lt,
        Kind::LtEq => BinaryOp::LtEq,
        Kind::LtLt => BinaryOp::LShift,
        Kind::Gt => BinaryOp::Gt,
        Kind::GtEq => BinaryOp::GtEq,
        Kind::GtGt => BinaryOp::RShift,
        Kind::GtGtGt => BinaryOp::ZeroFillRShift,
        Kind::In => BinaryOp::In,
        Kind::Instanceof => BinaryOp::InstanceOf,
        _ => return None,
    })
}

pub fn assignment_operator(kind: Kind) -> AssignOp {
    match kind {
        Kind::PlusEq => AssignOp::AddAssign,
        Kind::MinusEq => AssignOp::SubAssign,
        Kind::StarEq => AssignOp::MulAssign,
        Kind::SlashEq => AssignOp::DivAssign,
        Kind::PercentEq => AssignOp::ModAssign,
        Kind::StarStarEq => AssignOp::ExpAssign,
        Kind::AmpEq => AssignOp::BitAndAssign,
        Kind::PipeEq => AssignOp::BitOrAssign,
        Kind::CaretEq => AssignOp::BitXorAssign,
        Kind::AmpAmpEq => AssignOp::AndAssign,
        Kind::PipePipeEq => AssignOp::OrAssign,
        Kind::QuestionQuestionEq => AssignOp::NullishAssign,
        Kind::LtLtEq => AssignOp::LShiftAssign,
        Kind::GtGtEq => AssignOp::RShiftAssign,
        Kind::GtGtGtEq => AssignOp::ZeroFillRShiftAssign,
        _ => AssignOp::Assign,
    }
}

#[inline]
pub fn of_operator(operator: BinaryOp) -> Precedence {
    match operator {
        BinaryOp::NullishCoalescing => COALESCE,
        BinaryOp::Exp => EXPONENT,
        _ => 30 + 10 * Precedence::from(operator.precedence()),
    }
}

fn of(expression: &Expr) -> Precedence {
    match expression {
        Expr::Seq(_) => SEQUENCE,
        Expr::Arrow(arrow) if build::is_do_expression(arrow) => CALL,
        Expr::Assign(_) | Expr::Arrow(_) | Expr::Yield(_) => ASSIGNMENT,
        // A type at the end would swallow a `|`, `&` or `<` that came after it.
        Expr::Cond(_)
        | Expr::TsAs(_)
        | Expr::TsSatisfies(_)
        | Expr::TsConstAssertion(_)
        | Expr::TsInstantiation(_) => CONDITIONAL,
        Expr::Bin(binary) if binary.right.is_ts_as() || binary.right.is_ts_satisfies() => {
            CONDITIONAL
        }
        Expr::Bin(binary) => of_operator(binary.op),
        Expr::Unary(_) | Expr::Await(_) | Expr::TsTypeAssertion(_) => UNARY,
        Expr::Update(_) => POSTFIX,
        Expr::OptChain(_) | Expr::New(NewExpr { args: None, .. }) => CHAIN,
        Expr::TsNonNull(non_null) => of(&non_null.expr),
        _ => CALL,
    }
}

#[inline]
fn unit_content(expression: &Expr) -> Option<&Expr> {
    expression.as_paren().filter(|paren| paren.span == DUMMY_SP).map(|paren| &*paren.expr)
}

#[inline]
fn open_if(expression: Box<Expr>, test: impl FnOnce(&Expr) -> bool) -> Box<Expr> {
    match unit_content(&expression) {
        Some(content) if test(content) => expression.expect_paren().expr,
        _ => expression,
    }
}

/// Drops a unit's parentheses if what they hold binds at least as tightly as `needed`.
#[inline]
pub fn fit(expression: Box<Expr>, needed: Precedence) -> Box<Expr> {
    open_if(expression, |content| of(content) >= needed)
}

#[inline]
pub fn fit_operands(
    operator: BinaryOp,
    left: Box<Expr>,
    right: Box<Expr>,
) -> (Box<Expr>, Box<Expr>) {
    match operator {
        BinaryOp::Exp => (fit(left, POSTFIX), fit(right, EXPONENT)),
        BinaryOp::NullishCoalescing => (
            open_if(left, |left| of(left) >= BITWISE_OR || of(left) == COALESCE),
            fit(right, BITWISE_OR),
        ),
        _ => (fit(left, of_operator(operator)), fit(right, of_operator(operator) + 1)),
    }
}

/// `new (f())()` and `new f()()` differ.
pub fn fit_constructor(callee: Box<Expr>) -> Box<Expr> {
    open_if(callee, |callee| of(callee) == CALL && !left_spine(callee).any(Expr::is_call))
}

/// An expression and those that it starts with.
pub(super) fn left_spine(expression: &Expr) -> impl Iterator<Item = &Expr> {
    std::iter::successors(Some(expression), |expression| {
        Some(&**match expression {
            Expr::Member(member)
            | Expr::Assign(AssignExpr {
                left: AssignTarget::Simple(SimpleAssignTarget::Member(member)),
                ..
            }) => &member.obj,
            Expr::Call(call) => call.callee.as_expr()?,
            Expr::OptChain(chain) => match &*chain.base {
                OptChainBase::Member(member) => &member.obj,
                OptChainBase::Call(call) => &call.callee,
            },
            Expr::Bin(binary) => &binary.left,
            Expr::Cond(conditional) => &conditional.test,
            Expr::Seq(sequence) => sequence.exprs.first()?,
            Expr::TaggedTpl(tagged) => &tagged.tag,
            Expr::Update(UpdateExpr { prefix: false, arg: expr, .. })
            | Expr::TsAs(TsAsExpr { expr, .. })
            | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
            | Expr::TsNonNull(TsNonNullExpr { expr, .. })
            | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
            | Expr::TsInstantiation(TsInstantiation { expr, .. }) => expr,
            _ => return None,
        })
    })
}

/// Where an expression stands that may not start with just anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Statement,
    ArrowBody,
    DefaultExport,
    /// The first part of a `for`.
    Loop,
}

/// Puts back parentheses whose loss would make the expression read as a block or a declaration.
pub fn guard_start(expression: Box<Expr>, opening: Opening) -> Box<Expr> {
    let misleads = match left_spine(&expression).last() {
        Some(
            Expr::Object(_)
            | Expr::Assign(AssignExpr {
                left: AssignTarget::Pat(AssignTargetPat::Object(_)), ..
            }),
        ) => matches!(opening, Opening::Statement | Opening::ArrowBody),
        Some(Expr::Fn(_) | Expr::Class(_)) => {
            matches!(opening, Opening::Statement | Opening::DefaultExport)
        }
        Some(Expr::Ident(name)) => {
            matches!(opening, Opening::Statement | Opening::Loop) && name.sym == "let"
        }
        _ => false,
    };
    if misleads { ParenExpr { span: DUMMY_SP, expr: expression }.into() } else { expression }
}

/// The same for the target of a `for ... in` or `for ... of`.
pub fn guard_loop_target(target: Pat) -> Pat {
    match target {
        Pat::Ident(name) if matches!(&*name.sym, "async" | "let") => {
            Pat::Expr(ParenExpr { span: DUMMY_SP, expr: name.id.into() }.into())
        }
        Pat::Expr(target) => Pat::Expr(guard_start(target, Opening::Loop)),
        other => other,
    }
}

/// Whether there is an `in` that would end the first part of a `for`.
pub fn has_bare_in(expression: &Expr) -> bool {
    match expression {
        Expr::Bin(binary) => {
            binary.op == BinaryOp::In || has_bare_in(&binary.left) || has_bare_in(&binary.right)
        }
        Expr::Cond(conditional) => has_bare_in(&conditional.test) || has_bare_in(&conditional.alt),
        Expr::Seq(sequence) => sequence.exprs.iter().any(|each| has_bare_in(each)),
        Expr::Assign(AssignExpr { right: inner, .. })
        | Expr::Yield(YieldExpr { arg: Some(inner), .. })
        | Expr::TsAs(TsAsExpr { expr: inner, .. }) => has_bare_in(inner),
        Expr::Arrow(arrow) => arrow.body.as_expr().is_some_and(|body| has_bare_in(body)),
        _ => false,
    }
}

/// The same for types, from the loosest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TypePrecedence {
    Function,
    Union,
    Intersection,
    Operator,
    Postfix,
}

pub fn fit_type(r#type: Box<TsType>, needed: TypePrecedence) -> Box<TsType> {
    let TsType::TsParenthesizedType(TsParenthesizedType { span: DUMMY_SP, type_ann: content }) =
        &*r#type
    else {
        return r#type;
    };
    let precedence = match &**content {
        TsType::TsFnOrConstructorType(_)
        | TsType::TsConditionalType(_)
        | TsType::TsInferType(_) => TypePrecedence::Function,
        TsType::TsUnionOrIntersectionType(TsUnionOrIntersectionType::TsUnionType(_)) => {
            TypePrecedence::Union
        }
        TsType::TsUnionOrIntersectionType(_) => TypePrecedence::Intersection,
        TsType::TsTypeOperator(_) | TsType::TsTypeQuery(_) => TypePrecedence::Operator,
        _ => TypePrecedence::Postfix,
    };
    if precedence >= needed { r#type.expect_ts_parenthesized_type().type_ann } else { r#type }
}
