//! Names, operators, and chains of members and calls.

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;

use super::places::Extent;
use super::writer::{Estree, NO_NODES, NULL, Writer, choices, estree};
use crate::syntax::Kind;

choices! {
    Expr {
        This, Array, Object, Fn, Unary, Update, Bin, Assign, Member, SuperProp, Cond, Call, New,
        Seq, Ident, Lit, Tpl, TaggedTpl, Arrow, Class, Yield, MetaProp, Await, Paren, JSXMember,
        JSXNamespacedName, JSXEmpty, JSXElement, JSXFragment, TsTypeAssertion, TsConstAssertion,
        TsNonNull, TsAs, TsInstantiation, TsSatisfies, PrivateName, OptChain, Invalid,
    }
    AssignTarget { Simple, Pat }
    AssignTargetPat { Array, Object, Invalid }
    SimpleAssignTarget {
        Ident, Member, SuperProp, Paren, OptChain, TsAs, TsSatisfies, TsNonNull, TsTypeAssertion,
        TsInstantiation, Invalid,
    }
    MemberProp { Ident, PrivateName, Computed }
    SuperProp { Ident, Computed }
}

estree! {
    Ident => |name, writer| writer.binding(name, &None, &[]);
    IdentName => |name, writer| writer.identifier(&name.sym, name.span.into());
    PrivateName => |name, writer| {
        writer.node("PrivateIdentifier").field("name", name.name.as_str()).end(name.span)
    };
    ThisExpr => |this, writer| writer.node("ThisExpression").end(this.span);
    Super => |word, writer| writer.node("Super").end(word.span);
    MetaPropExpr => |property, writer| {
        let Extent { first, last } = property.span.into();
        let (meta, name) = match property.kind {
            MetaPropKind::NewTarget => ("new", "target"),
            MetaPropKind::ImportMeta => ("import", "meta"),
        };
        writer.node("MetaProperty")
            .field_with("meta", |writer| writer.identifier(meta, Extent::token(first)))
            .field_with("property", |writer| writer.identifier(name, Extent::token(last)))
            .end(property.span)
    };
    // The parser makes one only while it skims, and keeps none.
    Invalid => |_, writer| NULL.write(writer);

    ParenExpr => |paren, writer| writer.parenthesized(paren);
    ComputedPropName => |key, writer| Extent::from(key.span).or(key.expr.write(writer));
    ExprOrSpread => |item, writer| match item.spread {
        Some(dots) => writer.spread(dots, &item.expr),
        None => item.expr.write(writer),
    };
    ArrayLit => |array, writer| {
        writer.node("ArrayExpression").field("elements", &array.elems).end(array.span)
    };
    Tpl => |template, writer| {
        writer.node("TemplateLiteral")
            .field("quasis", &template.quasis)
            .field("expressions", &template.exprs)
            .end(template.span)
    };
    TaggedTpl => |tagged, writer| {
        writer.node("TaggedTemplateExpression")
            .field("tag", &tagged.tag)
            .ts_field("typeArguments", &tagged.type_params)
            .field("quasi", &tagged.tpl)
            .end(tagged.span)
    };

    SeqExpr => |sequence, writer| {
        writer.node("SequenceExpression").field("expressions", &sequence.exprs).end(sequence.span)
    };
    UnaryExpr => |unary, writer| {
        writer.node("UnaryExpression")
            .field("operator", unary.op.as_str())
            .field("argument", &unary.arg)
            .field("prefix", &true)
            .end(unary.span)
    };
    UpdateExpr => |update, writer| {
        writer.node("UpdateExpression")
            .field("operator", update.op.as_str())
            .field("prefix", &update.prefix)
            .field("argument", &update.arg)
            .end(update.span)
    };
    BinExpr => |binary, writer| {
        let is_logical = binary.op.may_short_circuit();
        writer.node(if is_logical { "LogicalExpression" } else { "BinaryExpression" })
            .field("left", &binary.left)
            .field("operator", binary.op.as_str())
            .field("right", &binary.right)
            .end(binary.span)
    };
    AssignExpr => |assignment, writer| {
        writer.node("AssignmentExpression")
            .field("operator", assignment.op.as_str())
            .field("left", &assignment.left)
            .field("right", &assignment.right)
            .end(assignment.span)
    };
    CondExpr => |conditional, writer| {
        writer.node("ConditionalExpression")
            .field("test", &conditional.test)
            .field("consequent", &conditional.cons)
            .field("alternate", &conditional.alt)
            .end(conditional.span)
    };
    AwaitExpr => |wait, writer| {
        writer.node("AwaitExpression").field("argument", &wait.arg).end(wait.span)
    };
    YieldExpr => |step, writer| {
        writer.node("YieldExpression")
            .field("delegate", &step.delegate)
            .field("argument", &step.arg)
            .end(step.span)
    };

    NewExpr => |new, writer| {
        writer.node("NewExpression")
            .field("callee", &new.callee)
            .ts_field("typeArguments", &new.type_args)
            .field("arguments", new.args.as_deref().unwrap_or_default())
            .end(new.span)
    };
    SuperPropExpr => |member, writer| {
        writer.node("MemberExpression")
            .field("object", &member.obj)
            .field("property", &member.prop)
            .field("optional", &false)
            .field("computed", &member.prop.is_computed())
            .end(member.span)
    };
    MemberExpr => |member, writer| writer.chain(Link::Member(member), member.span);
    CallExpr => |call, writer| writer.chain(Link::Call(call), call.span);
    OptChainExpr => |link, writer| writer.chain(Link::Optional(link), link.span);
    TsNonNullExpr => |link, writer| writer.chain(Link::NonNull(link), link.span);
    ImportPhase => |phase, writer| match phase {
        ImportPhase::Evaluation => NULL.write(writer),
        ImportPhase::Source => "source".write(writer),
        ImportPhase::Defer => "defer".write(writer),
    };

    TsAsExpr => |cast, writer| writer.cast("TSAsExpression", &cast.expr, &cast.type_ann, cast.span);
    TsSatisfiesExpr => |cast, writer| {
        writer.cast("TSSatisfiesExpression", &cast.expr, &cast.type_ann, cast.span)
    };
    TsTypeAssertion => |cast, writer| {
        writer.node("TSTypeAssertion")
            .field("typeAnnotation", &cast.type_ann)
            .field("expression", &cast.expr)
            .end(cast.span)
    };
    // `a as const` or `<const>a`, where `a` may itself end in `.const`.
    TsConstAssertion => |cast, writer| {
        let Extent { first, last } = cast.span.into();
        let is_suffix =
            writer.token(last).kind == Kind::Const && Extent::from(cast.expr.span()).last != last;
        let (kind, word) =
            if is_suffix { ("TSAsExpression", last) } else { ("TSTypeAssertion", first + 1) };
        writer.cast(kind, &cast.expr, &ConstType(Extent::token(word)), cast.span)
    };
    ConstType => |&ConstType(word), writer| {
        writer.node("TSTypeReference")
            .field_with("typeName", |writer| writer.identifier("const", word))
            .field("typeArguments", &NULL)
            .end(word)
    };
    TsInstantiation => |instance, writer| {
        writer.node("TSInstantiationExpression")
            .field("expression", &instance.expr)
            .field("typeArguments", &instance.type_args)
            .end(instance.span)
    };
}

struct ConstType(Extent);

/// What can be part of an optional chain. SWC marks the links, where ESTree wraps the whole.
#[derive(Clone, Copy)]
enum Link<'a> {
    Member(&'a MemberExpr),
    Call(&'a CallExpr),
    NonNull(&'a TsNonNullExpr),
    Optional(&'a OptChainExpr),
}

impl<'a> Link<'a> {
    fn of(expression: &'a Expr) -> Option<Link<'a>> {
        match expression {
            Expr::Member(member) => Some(Link::Member(member)),
            Expr::Call(call) => Some(Link::Call(call)),
            Expr::TsNonNull(link) => Some(Link::NonNull(link)),
            Expr::OptChain(link) => Some(Link::Optional(link)),
            _ => None,
        }
    }

    fn ends_optional_chain(mut self) -> bool {
        loop {
            let operand = match self {
                Link::Optional(_) => return true,
                Link::Member(member) => Some(&member.obj),
                Link::Call(call) => call.callee.as_expr(),
                Link::NonNull(link) => Some(&link.expr),
            };
            match operand.and_then(|operand| Link::of(operand)) {
                Some(link) => self = link,
                None => return false,
            }
        }
    }
}

/// What a link applies to. If that is a link too, it gets no wrapper of its own.
struct Operand<'a>(&'a Expr);

estree! {
    Operand<'_> => |Operand(operand), writer| match Link::of(operand) {
        Some(link) => link.write(writer),
        None => operand.write(writer),
    };
    Link<'_> => |link, writer| match link {
        Link::Member(member) => writer.member(member, false),
        Link::Call(CallExpr { span, callee, type_args, args, .. }) => match callee {
            Callee::Expr(callee) => writer.call(&Operand(callee), type_args, args, false, *span),
            Callee::Super(callee) => writer.call(callee, type_args, args, false, *span),
            Callee::Import(import) => writer.import_call(import.phase, args, *span),
        },
        Link::NonNull(link) => writer.non_null(link),
        Link::Optional(link) => match &*link.base {
            OptChainBase::Member(member) => writer.member(member, link.optional),
            OptChainBase::Call(OptCall { span, callee, type_args, args, .. }) => {
                writer.call(&Operand(callee), type_args, args, link.optional, *span)
            }
        },
    };
}

impl Writer<'_> {
    /// A name that has no type and cannot have one.
    pub fn identifier(&mut self, name: &str, extent: Extent) -> Extent {
        self.node("Identifier")
            .field("name", name)
            .ts_field("decorators", &NO_NODES)
            .ts_field("optional", &false)
            .ts_field("typeAnnotation", &NULL)
            .end(extent)
    }

    pub fn spread(&mut self, dots: Span, argument: &Expr) -> Extent {
        let mut node = self.node("SpreadElement");
        let argument = node.child("argument", argument);
        node.end(Extent::from(dots).through(argument))
    }

    /// ESTree has no node for parentheses, but a macro learns of those that somebody wrote.
    fn parenthesized(&mut self, outermost: &ParenExpr) -> Extent {
        let mut openers = Vec::new();
        let mut whole = Extent::NOWHERE;
        let mut innermost = outermost;
        for paren in std::iter::successors(Some(outermost), |paren| paren.expr.as_paren()) {
            let extent = Extent::from(paren.span);
            let opener = self.token(extent.first);
            if self.places().is_none() && opener.kind == Kind::Paren && !opener.is_unit() {
                openers.push(extent.first);
            }
            (whole, innermost) = (whole.or(extent), paren);
        }
        let inner = innermost.expr.write(self);
        // The parser also wraps what has a comment before it in JSX.
        openers.retain(|&opener| opener < inner.first);
        openers.dedup();
        if !openers.is_empty() {
            self.stream.parenthesize(&openers);
        }
        whole.or(inner)
    }

    fn chain(&mut self, last: Link, span: Span) -> Extent {
        if last.ends_optional_chain() {
            self.node("ChainExpression").field("expression", &last).end(span)
        } else {
            last.write(self)
        }
    }

    #[inline(never)]
    fn member(&mut self, member: &MemberExpr, optional: bool) -> Extent {
        self.node("MemberExpression")
            .field("object", &Operand(&member.obj))
            .field("property", &member.prop)
            .field("optional", &optional)
            .field("computed", &member.prop.is_computed())
            .end(member.span)
    }

    #[inline(never)]
    fn call(
        &mut self,
        callee: &impl Estree,
        type_arguments: &Option<Box<TsTypeParamInstantiation>>,
        arguments: &[ExprOrSpread],
        optional: bool,
        span: Span,
    ) -> Extent {
        self.node("CallExpression")
            .field("callee", callee)
            .ts_field("typeArguments", type_arguments)
            .field("arguments", arguments)
            .field("optional", &optional)
            .end(span)
    }

    #[inline(never)]
    fn import_call(
        &mut self,
        phase: ImportPhase,
        arguments: &[ExprOrSpread],
        span: Span,
    ) -> Extent {
        self.node("ImportExpression")
            .field("source", &arguments.first())
            .field("options", &arguments.get(1))
            .field("phase", &phase)
            .end(span)
    }

    #[inline(never)]
    fn non_null(&mut self, link: &TsNonNullExpr) -> Extent {
        self.node("TSNonNullExpression").field("expression", &Operand(&link.expr)).end(link.span)
    }

    fn cast(&mut self, kind: &'static str, value: &Expr, to: &impl Estree, span: Span) -> Extent {
        self.node(kind).field("expression", value).field("typeAnnotation", to).end(span)
    }
}
