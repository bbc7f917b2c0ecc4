//! JSX. Text and attribute strings keep their entities, as in oxc-parser.

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;

use super::literals::{spelling, unquoted};
use super::places::{Extent, Location, Point};
use super::writer::{NO_NODES, Node, Writer, choices, estree};

choices! {
    JSXElementChild { JSXText, JSXExprContainer, JSXSpreadChild, JSXElement, JSXFragment }
}

estree! {
    JSXElement => |element, writer| {
        writer.node("JSXElement")
            .field("openingElement", &element.opening)
            .field("children", &element.children)
            .field("closingElement", &element.closing)
            .end(element.span)
    };
    JSXOpeningElement => |tag, writer| {
        writer.node("JSXOpeningElement")
            .field_with("name", |writer| writer.element_name(&tag.name, None))
            .ts_field("typeArguments", &tag.type_args)
            .field("attributes", &tag.attrs)
            .field("selfClosing", &tag.self_closing)
            .end(tag.span)
    };
    JSXClosingElement => |tag, writer| {
        let shift = Shift::into_tag(tag, writer);
        writer.node("JSXClosingElement")
            .field_with("name", |writer| writer.element_name(&tag.name, shift))
            .end(tag.span)
    };
    JSXFragment => |fragment, writer| {
        writer.node("JSXFragment")
            .field("openingFragment", &fragment.opening)
            .field("children", &fragment.children)
            .field("closingFragment", &fragment.closing)
            .end(fragment.span)
    };
    JSXOpeningFragment => |tag, writer| {
        let is_typescript = writer.is_typescript();
        let mut node = writer.node("JSXOpeningFragment");
        if !is_typescript {
            node.field("attributes", &NO_NODES).field("selfClosing", &false);
        }
        node.end(tag.span)
    };
    JSXClosingFragment => |tag, writer| writer.node("JSXClosingFragment").end(tag.span);
    JSXMemberExpr => |member, writer| writer.jsx_member(member, None);
    JSXNamespacedName => |name, writer| writer.namespaced_name(name, None);

    JSXAttrOrSpread => |attribute, writer| match attribute {
        JSXAttrOrSpread::JSXAttr(JSXAttr { span, name, value }) => {
            writer.node("JSXAttribute").field("name", name).field("value", value).end(*span)
        }
        JSXAttrOrSpread::SpreadElement(SpreadElement { dot3_token, expr }) => {
            let mut node = writer.node("JSXSpreadAttribute");
            let argument = node.child("argument", expr);
            let opener = Extent::from(*dot3_token).first.saturating_sub(1);
            node.end(Extent { first: opener, last: argument.last + 1 })
        }
    };
    JSXAttrName => |name, writer| match name {
        JSXAttrName::Ident(name) => writer.jsx_identifier(&name.sym, name.span, None),
        JSXAttrName::JSXNamespacedName(name) => name.write(writer),
    };
    JSXAttrValue => |value, writer| match value {
        // A backslash is no escape here.
        JSXAttrValue::Str(string) => {
            let raw = spelling(string);
            writer.node("Literal")
                .field("value", unquoted(&raw))
                .field("raw", &*raw)
                .end(string.span)
        }
        JSXAttrValue::JSXExprContainer(container) => container.write(writer),
        JSXAttrValue::JSXElement(element) => element.write(writer),
        JSXAttrValue::JSXFragment(fragment) => fragment.write(writer),
    };

    JSXText => |JSXText { span, raw, .. }, writer| {
        writer.node("JSXText").field("value", raw.as_str()).field("raw", raw.as_str()).end(*span)
    };
    JSXSpreadChild => |JSXSpreadChild { span, expr }, writer| {
        writer.node("JSXSpreadChild").field("expression", expr).end(*span)
    };
    JSXEmptyExpr => |empty, writer| writer.node("JSXEmptyExpression").end(empty.span);
    JSXExprContainer => |JSXExprContainer { span, expr }, writer| {
        writer.node("JSXExpressionContainer")
            .field_with("expression", |writer| match expr {
                JSXExpr::Expr(expression)  => expression.write(writer),
                JSXExpr::JSXEmptyExpr(_) => writer.nothing_in_braces(*span),
            })
            .end(*span)
    };
}

/// A closing tag is one token, and its name is a copy of the opening tag's. This takes the parts of
/// the copy to where they stand after the `</`.
#[derive(Clone, Copy)]
struct Shift {
    file: u32,
    from: u32,
    to: Point,
}

impl Shift {
    /// Nothing if the name does not fit, as when a macro has given it.
    fn into_tag(tag: &JSXClosingElement, writer: &Writer) -> Option<Shift> {
        let places = writer.places()?;
        let (name, tag) = (places.of(tag.name.span().into()), places.of(tag.span.into()));
        let to = tag.start.moved("</".len() as i32);
        let shift = Shift { file: tag.file, from: name.start.offset, to };
        (shift.apply(name).end.offset <= tag.end.offset).then_some(shift)
    }

    fn apply(self, place: Location) -> Location {
        let point = |point: Point| self.to.moved(point.offset.wrapping_sub(self.from) as i32);
        Location { file: self.file, start: point(place.start), end: point(place.end) }
    }
}

impl Node<'_, '_> {
    fn end_name(&mut self, span: Span, shift: Option<Shift>) -> Extent {
        match shift.zip(self.writer.places()) {
            Some((shift, places)) => self.end_at(Some(shift.apply(places.of(span.into())))),
            None => self.end(span),
        }
    }
}

impl Writer<'_> {
    fn element_name(&mut self, name: &JSXElementName, shift: Option<Shift>) -> Extent {
        match name {
            JSXElementName::Ident(name) => self.jsx_identifier(&name.sym, name.span, shift),
            JSXElementName::JSXMemberExpr(member) => self.jsx_member(member, shift),
            JSXElementName::JSXNamespacedName(name) => self.namespaced_name(name, shift),
        }
    }

    fn jsx_identifier(&mut self, name: &str, span: Span, shift: Option<Shift>) -> Extent {
        self.node("JSXIdentifier").field("name", name).end_name(span, shift)
    }

    fn jsx_member(&mut self, member: &JSXMemberExpr, shift: Option<Shift>) -> Extent {
        let JSXMemberExpr { span, obj, prop } = member;
        self.node("JSXMemberExpression")
            .field_with("object", |writer| match obj {
                JSXObject::Ident(name) => writer.jsx_identifier(&name.sym, name.span, shift),
                JSXObject::JSXMemberExpr(member) => writer.jsx_member(member, shift),
            })
            .field_with("property", |writer| writer.jsx_identifier(&prop.sym, prop.span, shift))
            .end_name(*span, shift)
    }

    fn namespaced_name(&mut self, name: &JSXNamespacedName, shift: Option<Shift>) -> Extent {
        let JSXNamespacedName { span, ns, name } = name;
        self.node("JSXNamespacedName")
            .field_with("namespace", |writer| writer.jsx_identifier(&ns.sym, ns.span, shift))
            .field_with("name", |writer| writer.jsx_identifier(&name.sym, name.span, shift))
            .end_name(*span, shift)
    }

    fn nothing_in_braces(&mut self, braces: Span) -> Extent {
        let place = self.places().map(|places| {
            let place = places.of(braces.into());
            let has_room = place.end.offset >= place.start.offset + "{}".len() as u32;
            let brace = i32::from(has_room);
            Location { start: place.start.moved(brace), end: place.end.moved(-brace), ..place }
        });
        self.node("JSXEmptyExpression").end_at(place)
    }
}
