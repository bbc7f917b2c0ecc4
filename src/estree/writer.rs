//! The JSON text, and the one way to add a node to it:
//! `writer.node("IfStatement").field("test", &test).end(span)`.

use rustc_hash::FxHashMap;
use swc_common::Span;

use super::Audience;
use super::places::{Extent, Location, Places, Point};
use crate::syntax::{OutputIndex, Syntax, Token};
use crate::tree::Output;

/// What can be the value of a field.
pub trait Json {
    fn write(&self, writer: &mut Writer) -> Extent;

    /// Whether a field of TS-ESTree would say nothing with this value.
    fn is_blank(&self) -> bool {
        false
    }
}

/// One step down from a node or an array.
#[derive(Clone, Copy)]
enum RouteStep {
    Field(&'static str),
    Index(u32),
    /// The value of a literal, which JSON cannot hold.
    Missing,
}

pub struct Writer<'a> {
    text: Vec<u8>,
    output: &'a Output,
    syntax: &'a Syntax,
    /// Absent for a macro.
    places: Option<Places>,
    /// For each file, the start of a `loc` in it.
    loc_openings: Vec<Vec<u8>>,
    /// Whether blank fields of TS-ESTree are written.
    is_typescript: bool,
    /// The message of each statement or member that stands in for an error, by its first token.
    failures: FxHashMap<u32, &'a str>,
    depth: u32,
    /// The steps that lead to a missing value, with their depths. Each is noted on the way back up,
    /// so routes share their beginnings and other nodes cost nothing.
    routes: Vec<(u32, RouteStep)>,
}

/// About what a token comes to, so that the text seldom moves.
const BYTES_PER_TOKEN: usize = 128;

impl<'a> Writer<'a> {
    pub fn new(output: &'a Output, syntax: &'a Syntax, audience: Audience) -> Self {
        let mut writer = Writer {
            text: Vec::with_capacity(output.tokens.end().index().min(1 << 21) * BYTES_PER_TOKEN),
            output,
            syntax,
            places: None,
            loc_openings: Vec::new(),
            is_typescript: false,
            failures: FxHashMap::default(),
            depth: 0,
            routes: Vec::new(),
        };
        if let Audience::Tool(dialect) = audience {
            writer.places = Some(Places::new(output, syntax));
            writer.is_typescript = dialect.has_types();
            writer.failures.extend(
                output.broken.iter().map(|broken| (broken.first.0, broken.reason.as_str())),
            );
            for (_, file) in syntax.sources.files() {
                let mut opening = br#","loc":{"source":"#.to_vec();
                json_escape_simd::escape_into(file.display_name(), &mut opening);
                writer.loc_openings.push(opening);
            }
        }
        writer
    }

    /// `routes` is a flat list of depths and keys, parents first.
    pub fn document(mut self, ast: impl FnOnce(&mut Self) -> Extent) -> String {
        self.push(r#"{"ast":"#);
        ast(&mut self);
        self.push(r#","routes":"#);
        let routes = std::mem::take(&mut self.routes);
        self.list(routes.into_iter().rev(), |writer, (depth, step)| {
            writer.number(depth);
            writer.push(",");
            match step {
                RouteStep::Field(name) => writer.string(name),
                RouteStep::Index(index) => writer.number(index),
                RouteStep::Missing => writer.push("null"),
            }
            Extent::NOWHERE
        });
        if self.tells_comments() {
            self.comments();
        }
        self.push("}");
        String::from_utf8(self.text).expect("only whole strings are written")
    }

    fn tells_comments(&self) -> bool {
        self.places.is_none() && !self.output.comments.is_empty()
    }

    /// Each with the index of the token that it stands before.
    fn comments(&mut self) {
        let syntax = self.syntax;
        let comments = self.output.comments.iter().flat_map(|&(token, chain)| {
            syntax.comment_chain(chain).into_iter().map(move |comment| (token, comment))
        });
        self.key("comments");
        self.list(comments, |writer, (token, comment)| {
            writer.push("[");
            writer.number(token.0);
            writer.push(",");
            writer.string(syntax.sources.slice(comment.start, comment.end));
            writer.push("]");
            Extent::NOWHERE
        });
    }

    pub fn is_typescript(&self) -> bool {
        self.is_typescript
    }

    pub fn places(&self) -> Option<&Places> {
        self.places.as_ref()
    }

    pub fn token(&self, index: u32) -> Token {
        let cursor = self.output.tokens.get(OutputIndex(index)).filter(|_| index != 0);
        cursor.map_or_else(Token::default, |cursor| self.syntax[cursor])
    }

    /// The message of the error that a statement or member stands in for.
    pub fn failure(&self, span: Span) -> Option<&'a str> {
        self.failures.get(&Extent::from(span).first).copied()
    }

    /// Adds text that is JSON already.
    #[inline]
    pub fn push(&mut self, json: &str) {
        self.text.extend_from_slice(json.as_bytes());
    }

    #[inline]
    pub fn number(&mut self, number: impl itoa::Integer) {
        self.push(itoa::Buffer::new().format(number));
    }

    #[inline]
    pub fn string(&mut self, text: &str) {
        json_escape_simd::escape_into(text, &mut self.text);
    }

    /// Adds to a string that is open.
    pub fn string_part(&mut self, text: &str) {
        let quote = self.text.len();
        self.string(text);
        self.text.pop();
        self.text.remove(quote);
    }

    #[inline]
    pub fn node(&mut self, kind: &'static str) -> Node<'_, 'a> {
        self.push(r#"{"type":""#);
        self.push(kind);
        self.push("\"");
        Node { writer: self, children: Extent::NOWHERE }
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Extent,
    ) -> Extent {
        let mut all = Extent::NOWHERE;
        self.push("[");
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.push(",");
            }
            let extent = self.descend(RouteStep::Index(index as u32), |writer| write(writer, item));
            all = all.union(extent);
        }
        self.push("]");
        all
    }

    #[inline(always)]
    fn descend(&mut self, step: RouteStep, write: impl FnOnce(&mut Self) -> Extent) -> Extent {
        let known = self.routes.len();
        self.depth += 1;
        let extent = write(self);
        self.depth -= 1;
        if self.routes.len() > known {
            self.routes.push((self.depth, step));
        }
        extent
    }

    #[inline]
    fn key(&mut self, name: &str) {
        self.push(",\"");
        self.push(name);
        self.push("\":");
    }

    fn place(&mut self, Location { file, start, end }: Location) {
        self.push(r#","start":"#);
        self.number(start.offset);
        self.push(r#","end":"#);
        self.number(end.offset);
        self.text.extend_from_slice(&self.loc_openings[file as usize]);
        self.push(r#","start":"#);
        self.line_and_column(start);
        self.push(r#","end":"#);
        self.line_and_column(end);
        self.push("}");
    }

    #[inline]
    fn line_and_column(&mut self, point: Point) {
        self.push(r#"{"line":"#);
        self.number(point.line);
        self.push(r#","column":"#);
        self.number(point.column);
        self.push("}");
    }

    /// `Origin` in js/estree/types.d.ts.
    fn origin(&mut self, extent: Extent, template_text: Option<&str>) {
        let (first, last) = (self.token(extent.first), self.token(extent.last));
        self.push(r#","origin":{"context":"#);
        self.number(first.context.0);
        self.push(r#","start":"#);
        self.number(first.start);
        self.push(r#","end":"#);
        self.number(first.end.max(last.end));
        if let Some(raw) = template_text {
            self.key("raw");
            self.string(raw);
        }
        if self.tells_comments() {
            self.indices("tokens", &[extent.first, extent.last]);
        }
        self.push("}");
    }

    /// For the node that was just written, whose last field is its `origin`.
    pub fn add_parentheses_to_origin(&mut self, openers: &[u32]) {
        const ENDS: &str = "}}";
        debug_assert!(self.text.ends_with(ENDS.as_bytes()));
        self.text.truncate(self.text.len() - ENDS.len());
        self.indices("openers", openers);
        self.push(ENDS);
    }

    fn indices(&mut self, name: &str, tokens: &[u32]) {
        self.key(name);
        self.list(tokens, |writer, &token| {
            writer.number(token);
            Extent::NOWHERE
        });
    }
}

/// A node that is being written. One of the `end` methods closes it.
pub struct Node<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    children: Extent,
}

impl<'a> Node<'_, 'a> {
    /// Writes a field by hand, and gives its extent.
    #[inline(always)]
    pub fn child_with(
        &mut self,
        name: &'static str,
        write: impl FnOnce(&mut Writer<'a>) -> Extent,
    ) -> Extent {
        self.writer.key(name);
        let extent = self.writer.descend(RouteStep::Field(name), write);
        self.children = self.children.union(extent);
        extent
    }

    #[inline]
    pub fn child(&mut self, name: &'static str, value: &(impl Json + ?Sized)) -> Extent {
        self.child_with(name, |writer| value.write(writer))
    }

    /// A field of TS-ESTree. Outside TypeScript it is left out unless it says something.
    #[inline]
    pub fn ts_child(&mut self, name: &'static str, value: &(impl Json + ?Sized)) -> Extent {
        let is_wanted = self.writer.is_typescript || !value.is_blank();
        if is_wanted { self.child(name, value) } else { Extent::NOWHERE }
    }

    #[inline(always)]
    pub fn field_with(
        &mut self,
        name: &'static str,
        write: impl FnOnce(&mut Writer<'a>) -> Extent,
    ) -> &mut Self {
        self.child_with(name, write);
        self
    }

    #[inline]
    pub fn field(&mut self, name: &'static str, value: &(impl Json + ?Sized)) -> &mut Self {
        self.child(name, value);
        self
    }

    #[inline]
    pub fn ts_field(&mut self, name: &'static str, value: &(impl Json + ?Sized)) -> &mut Self {
        self.ts_child(name, value);
        self
    }

    /// The `value` of a literal that JavaScript has to make.
    pub fn missing_value(&mut self) -> &mut Self {
        self.writer.routes.push((self.writer.depth, RouteStep::Missing));
        self.field("value", &NULL)
    }

    /// A node whose extent is nowhere reaches as far as its children.
    #[inline]
    pub fn end(&mut self, extent: impl Into<Extent>) -> Extent {
        self.close(extent.into())
    }

    #[inline(never)]
    fn close(&mut self, extent: Extent) -> Extent {
        let extent = extent.or(self.children);
        match self.writer.places() {
            Some(places) => self.writer.place(places.of(extent)),
            None if extent.is_somewhere() => self.writer.origin(extent, None),
            None => {}
        }
        self.writer.push("}");
        extent
    }

    /// For a node that is not made of whole tokens. A macro gets no `origin`.
    pub fn end_at(&mut self, place: Option<Location>) -> Extent {
        if let Some(place) = place {
            self.writer.place(place);
        }
        self.writer.push("}");
        Extent::NOWHERE
    }

    /// For the text of a template, whose `origin` remembers its spelling.
    pub fn end_text(&mut self, extent: Extent, place: Option<Location>, raw: &str) -> Extent {
        if place.is_none() && extent.is_somewhere() {
            self.writer.origin(extent, Some(raw));
        }
        self.end_at(place);
        extent
    }
}

/// A constant that says nothing.
pub struct Blank(&'static str);

pub const NULL: Blank = Blank("null");
pub const NO_NODES: Blank = Blank("[]");

impl Json for Blank {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.push(self.0);
        Extent::NOWHERE
    }

    fn is_blank(&self) -> bool {
        true
    }
}

impl Json for bool {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.push(if *self { "true" } else { "false" });
        Extent::NOWHERE
    }

    fn is_blank(&self) -> bool {
        !self
    }
}

impl Json for str {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.string(self);
        Extent::NOWHERE
    }
}

impl<T: Json> Json for Option<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        match self {
            Some(value) => value.write(writer),
            None => NULL.write(writer),
        }
    }

    fn is_blank(&self) -> bool {
        self.is_none()
    }
}

impl<T: Json> Json for [T] {
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.list(self, |writer, item| item.write(writer))
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl<T: Json> Json for Vec<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        self[..].write(writer)
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl<T: Json> Json for Box<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        (**self).write(writer)
    }
}

impl<T: Json + ?Sized> Json for &T {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        (**self).write(writer)
    }
}

/// Implements [`Json`] for each type: `Type => |value, writer| extent;`.
///
/// None is inlined, so that a link of a long chain takes only its own share of the stack.
macro_rules! json {
    ($($type:ty => |$value:pat_param, $writer:ident| $body:expr;)*) => {$(
        impl $crate::estree::writer::Json for $type {
            #[inline(never)]
            fn write(
                &self,
                $writer: &mut $crate::estree::writer::Writer,
            ) -> $crate::estree::places::Extent {
                let $value = self;
                $body
            }
        }
    )*};
}

/// Implements [`Json`] for enums that are written as whatever they hold.
macro_rules! choices {
    ($($type:ident { $($variant:ident),* $(,)? })*) => {$(
        impl $crate::estree::writer::Json for $type {
            fn write(
                &self,
                writer: &mut $crate::estree::writer::Writer,
            ) -> $crate::estree::places::Extent {
                match self {
                    $($type::$variant(inner) => inner.write(writer),)*
                }
            }
        }
    )*};
}

pub(super) use {choices, json};
