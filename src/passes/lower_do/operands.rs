//! Expressions that evaluate all their operands. Those before a `do` are saved first.

use swc_common::{DUMMY_SP, Span, Spanned};
use swc_ecma_ast::*;

use super::literals::Destination;
use super::make::{self, boolean, copy};
use super::spelled::is_of_module;
use super::steady::Change;
use super::value::Sink;
use super::{Consumer, Lowering};
use crate::limits;
use crate::tree::precedence;
use crate::tree::{Edit, build, token_index};

/// What an expression evaluates, by what it does with the value at once.
pub(super) enum Evaluated<'e> {
    Value(&'e mut Box<Expr>),
    Callee(&'e mut Box<Expr>),
    Constructor(&'e mut Box<Expr>),
    Key(&'e mut Box<Expr>),
    Property(&'e mut KeyValueProp),
    /// A hole of a template literal.
    Text(&'e mut Box<Expr>),
    SpreadItems(&'e mut Box<Expr>),
    SpreadProperties(&'e mut Box<Expr>),
    Shorthand(&'e mut Prop),
    Tag(&'e mut JSXElementName, Option<&'e mut JSXClosingElement>),
    Child(&'e mut JSXElementChild),
    Attribute(&'e mut JSXAttrValue),
}

pub(super) fn of_item(item: &mut ExprOrSpread) -> Evaluated<'_> {
    let ExprOrSpread { spread, expr } = item;
    if spread.is_some() { Evaluated::SpreadItems(expr) } else { Evaluated::Value(expr) }
}

pub(super) fn of_key(key: &mut PropName) -> Option<Evaluated<'_>> {
    key.as_mut_computed().map(|computed| Evaluated::Key(&mut computed.expr))
}

fn of_member(MemberExpr { obj, prop, .. }: &mut MemberExpr) -> Vec<Evaluated<'_>> {
    let key = prop.as_mut_computed().map(|computed| &mut computed.expr);
    std::iter::once(obj).chain(key).map(Evaluated::Value).collect()
}

fn of_call<'e>(callee: Option<Evaluated<'e>>, items: &'e mut [ExprOrSpread]) -> Vec<Evaluated<'e>> {
    callee.into_iter().chain(items.iter_mut().map(of_item)).collect()
}

fn of_property(property: &mut PropOrSpread) -> Vec<Evaluated<'_>> {
    let property = match property {
        PropOrSpread::Spread(spread) => return vec![Evaluated::SpreadProperties(&mut spread.expr)],
        PropOrSpread::Prop(property) => &mut **property,
    };
    match property {
        Prop::KeyValue(property) => vec![Evaluated::Property(property)],
        Prop::Getter(GetterProp { key, .. })
        | Prop::Setter(SetterProp { key, .. })
        | Prop::Method(MethodProp { key, .. }) => of_key(key).into_iter().collect(),
        shorthand => vec![Evaluated::Shorthand(shorthand)],
    }
}

pub(super) fn of_class(class: &mut Class) -> Vec<Evaluated<'_>> {
    let keys = class.body.iter_mut().filter_map(|member| match member {
        ClassMember::Method(ClassMethod { key, .. })
        | ClassMember::ClassProp(ClassProp { key, .. }) => of_key(key),
        _ => None,
    });
    class.super_class.as_mut().map(Evaluated::Value).into_iter().chain(keys).collect()
}

fn of_element(
    JSXElement { opening, children, closing, .. }: &mut JSXElement,
) -> Vec<Evaluated<'_>> {
    let attributes = opening.attrs.iter_mut().filter_map(|attribute| match attribute {
        JSXAttrOrSpread::JSXAttr(attribute) => attribute.value.as_mut().map(Evaluated::Attribute),
        JSXAttrOrSpread::SpreadElement(spread) => {
            Some(Evaluated::SpreadProperties(&mut spread.expr))
        }
    });
    let tag = std::iter::once(Evaluated::Tag(&mut opening.name, closing.as_mut()));
    tag.chain(attributes).chain(children.iter_mut().map(Evaluated::Child)).collect()
}

/// In the order of their evaluation.
pub(super) fn of(expression: &mut Expr) -> Vec<Evaluated<'_>> {
    use Evaluated::{Callee, Child, Constructor, Text, Value};
    match expression {
        Expr::Array(array) => array.elems.iter_mut().flatten().map(of_item).collect(),
        Expr::Object(object) => object.props.iter_mut().flat_map(of_property).collect(),
        Expr::Bin(binary) => vec![Value(&mut binary.left), Value(&mut binary.right)],
        Expr::Member(member) => of_member(member),
        Expr::SuperProp(SuperPropExpr { prop: SuperProp::Computed(key), .. }) => {
            vec![Value(&mut key.expr)]
        }
        Expr::Call(call) => of_call(call.callee.as_mut_expr().map(Callee), &mut call.args),
        Expr::New(new) => {
            of_call(Some(Constructor(&mut new.callee)), new.args.as_deref_mut().unwrap_or_default())
        }
        Expr::OptChain(link) => match &mut *link.base {
            OptChainBase::Member(member) => of_member(member),
            OptChainBase::Call(call) => of_call(Some(Callee(&mut call.callee)), &mut call.args),
        },
        Expr::Tpl(template) => template.exprs.iter_mut().map(Text).collect(),
        Expr::TaggedTpl(TaggedTpl { tag, tpl, .. }) => {
            std::iter::once(Callee(tag)).chain(tpl.exprs.iter_mut().map(Value)).collect()
        }
        Expr::Class(class) => of_class(&mut class.class),
        Expr::JSXElement(element) => of_element(element),
        Expr::JSXFragment(fragment) => fragment.children.iter_mut().map(Child).collect(),
        Expr::Cond(CondExpr { test: only, .. })
        | Expr::Unary(UnaryExpr { arg: only, .. })
        | Expr::Update(UpdateExpr { arg: only, .. })
        | Expr::Await(AwaitExpr { arg: only, .. })
        | Expr::Yield(YieldExpr { arg: Some(only), .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr: only, .. }) => vec![Value(only)],
        other => wrapped_in(other).map(Value).into_iter().collect(),
    }
}

/// What stands in parentheses or under a type, and keeps its meaning there.
fn wrapped_in(expression: &mut Expr) -> Option<&mut Box<Expr>> {
    match expression {
        Expr::Paren(ParenExpr { expr, .. })
        | Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr, .. })
        | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. })
        | Expr::TsInstantiation(TsInstantiation { expr, .. }) => Some(expr),
        _ => None,
    }
}

pub(super) fn unwrapped(expression: &mut Expr) -> &mut Expr {
    match wrapped_in(expression).is_some() {
        true => unwrapped(wrapped_in(expression).expect("it has just been there")),
        false => expression,
    }
}

impl Lowering<'_> {
    /// Adds what must run first, and leaves an expression without a `do`.
    pub(super) fn lower(&mut self, slot: &mut Box<Expr>) {
        self.lower_for(slot, Destination::Operand);
    }

    pub(super) fn lower_for(&mut self, slot: &mut Box<Expr>, destination: Destination) {
        let Some(first) = self.place(slot).and_then(|place| self.first_do(place)) else { return };
        if self.depth > limits::LOWERING_DEPTH {
            self.refuse(first, "this `do` is nested or chained too deeply".to_owned());
            return self.replace(slot, |_, _| boolean(false));
        }
        self.depth += 1;
        self.work_for(slot);
        if self.has_one_value(slot) && !matches!(destination, Destination::Annotated(_)) {
            self.replace(slot, |this, mut whole| this.only_value(&mut whole));
        } else if self.branches(slot) {
            let type_ann = match destination {
                Destination::Annotated(annotation) => Some(Box::new(copy(annotation))),
                _ => None,
            };
            let result = self.declare(VarDeclKind::Let, "result", type_ann, None);
            self.note_destination(&result, destination);
            self.replace(slot, |this, value| {
                this.deliver(value, &Sink::Variable(result.clone()));
                result.into()
            });
        } else {
            self.replace(slot, Self::in_place);
        }
        self.depth -= 1;
    }

    fn in_place(&mut self, mut expression: Box<Expr>) -> Box<Expr> {
        match *expression {
            Expr::Assign(assignment) => return self.assign(assignment),
            Expr::Call(call) if self.consumer == Consumer::Engine => return self.call(call),
            Expr::Bin(ref mut binary) if self.decides(binary) => {
                self.short_circuit_in_place(binary)
            }
            _ => self.in_order(of(&mut expression)),
        }
        // The variable that carries a value is not to be deleted.
        let deletion = expression.as_mut_unary().filter(|unary| unary.op == UnaryOp::Delete);
        let deletes_name = deletion.is_some_and(|unary| unwrapped(&mut unary.arg).is_ident());
        if deletes_name { boolean(true) } else { expression }
    }

    pub(super) fn in_order(&mut self, operands: Vec<Evaluated>) {
        let Some(last) = operands.iter().rposition(|each| self.is_do_in(each)) else { return };
        let callee_stays = match operands.split_first() {
            Some((Evaluated::Callee(callee) | Evaluated::Constructor(callee), arguments)) => {
                self.stays(callee, arguments)
            }
            _ => false,
        };
        for (index, operand) in operands.into_iter().enumerate().take(last + 1) {
            self.operand(operand, index < last && (index > 0 || !callee_stays));
        }
    }

    pub(super) fn is_do_in(&self, operand: &Evaluated) -> bool {
        use Evaluated::*;
        match operand {
            Value(value) | Callee(value) | Constructor(value) | Text(value) => self.has_do(*value),
            Key(value) | SpreadItems(value) | SpreadProperties(value) => self.has_do(*value),
            Property(KeyValueProp { key, value }) => self.has_do(&key.span()) || self.has_do(value),
            Child(child) => self.has_do(&child.span()),
            Attribute(value) => self.has_do(&value.span()),
            Shorthand(_) | Tag(..) => false,
        }
    }

    pub(super) fn saves(&self) -> bool {
        !matches!(self.consumer, Consumer::Checker { .. })
    }

    pub(super) fn operand(&mut self, operand: Evaluated, is_before_do: bool) {
        let saves = is_before_do && self.saves();
        let slot = match operand {
            Evaluated::Shorthand(property) if saves => return self.save_shorthand(property),
            Evaluated::Tag(tag, closing) if saves => return self.save_tag(tag, closing),
            Evaluated::Shorthand(_) | Evaluated::Tag(..) => return,
            Evaluated::Property(property) => return self.property(property, is_before_do),
            Evaluated::Child(child) => return self.child(child, is_before_do),
            Evaluated::Attribute(value) => return self.attribute(value, is_before_do),
            Evaluated::Value(&mut ref mut slot)
            | Evaluated::Callee(&mut ref mut slot)
            | Evaluated::Constructor(&mut ref mut slot)
            | Evaluated::Key(&mut ref mut slot)
            | Evaluated::Text(&mut ref mut slot)
            | Evaluated::SpreadItems(&mut ref mut slot)
            | Evaluated::SpreadProperties(&mut ref mut slot) => slot,
        };
        self.lower(slot);
        if !saves {
            return;
        }
        match operand {
            Evaluated::Value(slot) => self.save(slot),
            Evaluated::Callee(slot) => self.save_callee(slot),
            Evaluated::Constructor(slot) => _ = self.name_for(slot, Change::Never),
            Evaluated::Key(slot) => self.save_key(slot),
            Evaluated::Text(slot) if !slot.is_lit() => self.save_as(slot, "text", text_of),
            Evaluated::SpreadItems(slot) => {
                let tuple = (self.consumer == Consumer::TypeScript).then(|| self.tokens.span());
                self.save_as(slot, "items", |span, items| items_of(span, items, tuple));
            }
            Evaluated::SpreadProperties(slot) => self.save_as(slot, "properties", properties_of),
            _ => {}
        }
    }

    /// Whether evaluating it later makes no difference.
    pub(super) fn is_inert(&self, expression: &Expr) -> bool {
        match expression.unwrap_parens() {
            Expr::Ident(name) => self.changes_at_most(name, Change::Never),
            Expr::Unary(unary) => unary.arg.is_lit(),
            Expr::Tpl(template) => template.exprs.is_empty(),
            Expr::Arrow(_) | Expr::Fn(_) | Expr::Lit(_) | Expr::This(_) => true,
            Expr::MetaProp(_) | Expr::PrivateName(_) => true,
            // Bundlers look for `new URL("a", import.meta.url)` where it was written.
            Expr::New(NewExpr { callee, args: Some(args), .. })
                if callee.is_ident_ref_to("URL") =>
            {
                matches!(&args[..], [path, base] if path.expr.is_lit() && is_of_module(&base.expr))
            }
            _ => false,
        }
    }

    /// An array or an object stays where it is, and keeps the type that is expected of it there.
    pub(super) fn save(&mut self, slot: &mut Box<Expr>) {
        match slot.unwrap_parens_mut() {
            literal @ (Expr::Array(_) | Expr::Object(_)) => {
                of(literal).into_iter().for_each(|operand| self.operand(operand, true));
            }
            inert if self.is_inert(inert) => {}
            _ => _ = self.name_for(slot, Change::Never),
        }
    }

    fn save_as(
        &mut self,
        slot: &mut Box<Expr>,
        word: &str,
        taken: impl FnOnce(Span, Box<Expr>) -> Box<Expr>,
    ) {
        self.replace(slot, |this, value| {
            let value = taken(this.tokens.span(), value);
            this.constant(word, value).into()
        });
    }

    pub(super) fn changes_at_most(&self, name: &Ident, tolerated: Change) -> bool {
        let is_temporary = name.span.is_dummy() || self.tokens.is_made(name.span);
        is_temporary || self.names.change_of(name) <= tolerated
    }

    /// Leaves a name for the value in the slot, and gives another copy of that.
    pub(super) fn name_for(&mut self, slot: &mut Box<Expr>, tolerated: Change) -> Box<Expr> {
        let word = match slot.unwrap_parens() {
            this @ Expr::This(_) => return Box::new(copy(this)),
            Expr::Ident(name) if self.changes_at_most(name, tolerated) => return copy(name).into(),
            Expr::Ident(name) => name.sym.clone(),
            Expr::Member(MemberExpr { prop: MemberProp::Ident(name), .. }) => name.sym.clone(),
            _ => "value".into(),
        };
        self.replace(slot, |this, value| this.constant(&word, value).into());
        copy(slot)
    }

    /// The name in the slot is spelled as `spelling` has it where its parent is copied.
    pub(super) fn respell(&mut self, slot: &Expr, spelling: impl FnOnce(&str) -> String) {
        if let Some(name) = slot.as_ident() {
            let edit = Edit::Respell(spelling(&name.sym).into());
            self.tokens.output.edits.push((token_index(name.span.lo), edit));
        }
    }

    fn save_shorthand(&mut self, property: &mut Prop) {
        let Prop::Shorthand(name) = property else { return };
        if self.changes_at_most(name, Change::Never) {
            return;
        }
        let (sym, mut value) = (name.sym.clone(), name.clone().into());
        self.name_for(&mut value, Change::Never);
        let (key, written) = match &*sym {
            // `__proto__: value` would set the prototype.
            "__proto__" => {
                let key = ComputedPropName { span: value.span(), expr: build::string(&sym).into() };
                (key.into(), "[\"__proto__\"]")
            }
            plain => (IdentName::new(sym.clone(), value.span()).into(), plain),
        };
        self.respell(&value, |name| format!("{written}: {name}"));
        *property = KeyValueProp { key, value }.into();
    }
}

fn text_of(span: Span, value: Box<Expr>) -> Box<Expr> {
    let end = |tail| TplElement { span: DUMMY_SP, tail, cooked: None, raw: Default::default() };
    Tpl { span, exprs: vec![value], quasis: vec![end(false), end(true)] }.into()
}

/// As a constant, a tuple stays one.
fn items_of(span: Span, expr: Box<Expr>, tuple: Option<Span>) -> Box<Expr> {
    let item = ExprOrSpread { spread: Some(DUMMY_SP), expr };
    let array: Box<Expr> = ArrayLit { span, elems: vec![Some(item)] }.into();
    match tuple {
        Some(span) => TsConstAssertion { span, expr: array }.into(),
        None => array,
    }
}

fn properties_of(span: Span, value: Box<Expr>) -> Box<Expr> {
    let expr = make::operand(value, precedence::ASSIGNMENT);
    ObjectLit { span, props: vec![SpreadElement { dot3_token: DUMMY_SP, expr }.into()] }.into()
}
