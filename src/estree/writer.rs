//! The one way to add a node to the stream:
//! `writer.node("IfStatement").field("test", &test).end(span)`.

use rustc_hash::FxHashMap;
use swc_common::Span;

use super::Audience;
use super::places::{Extent, Location, Places};
use super::stream::{OpenObject, Stream};
use crate::syntax::{OutputIndex, Syntax, Token};
use crate::tree::Output;

/// What can be the value of a field.
pub trait Estree {
    fn write(&self, writer: &mut Writer) -> Extent;

    /// Whether a field of TS-ESTree would say nothing with this value.
    fn is_blank(&self) -> bool {
        false
    }
}

pub struct Writer<'a> {
    pub stream: Stream,
    output: &'a Output,
    syntax: &'a Syntax,
    /// Absent for a macro.
    places: Option<Places>,
    /// The name of each file, as the stream knows it.
    file_names: Vec<u32>,
    /// Whether blank fields of TS-ESTree are written.
    is_typescript: bool,
    /// The message of each statement or member that stands in for an error, by its first token.
    failures: FxHashMap<u32, &'a str>,
}

impl<'a> Writer<'a> {
    pub fn new(output: &'a Output, syntax: &'a Syntax, audience: Audience) -> Self {
        let mut writer = Writer {
            stream: Stream::for_tokens(output.tokens.end().index()),
            output,
            syntax,
            places: None,
            file_names: Vec::new(),
            is_typescript: false,
            failures: FxHashMap::default(),
        };
        if let Audience::Tool(dialect) = audience {
            writer.places = Some(Places::new(output, syntax));
            writer.is_typescript = dialect.has_types();
            writer.failures.extend(
                output.broken.iter().map(|broken| (broken.first.0, broken.reason.as_str())),
            );
            for (_, file) in syntax.sources.files() {
                writer.file_names.push(writer.stream.intern(file.display_name()));
            }
        }
        writer
    }

    pub fn document(mut self, ast: impl FnOnce(&mut Self) -> Extent) -> String {
        ast(&mut self);
        if self.tells_comments() {
            self.comments();
        }
        self.stream.into_json()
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
        self.list(comments, |writer, (token, comment)| {
            let text = syntax.sources.slice(comment.start, comment.end);
            writer.record().field("token", &token.0).field("text", text).end_at(None)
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

    #[inline]
    pub fn node(&mut self, kind: &'static str) -> Node<'_, 'a> {
        Node { object: self.stream.open(kind), writer: self, children: Extent::NOWHERE }
    }

    /// An object that is no node.
    pub fn record(&mut self) -> Node<'_, 'a> {
        self.node("")
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Extent,
    ) -> Extent {
        let (mut all, mut length) = (Extent::NOWHERE, 0);
        for item in items {
            all = all.union(write(self, item));
            length += 1;
        }
        self.stream.list(length);
        all
    }

    /// `Origin` in js/estree/types.d.ts.
    fn origin(&mut self, extent: Extent, template_text: Option<&str>) {
        let (first, last) = (self.token(extent.first), self.token(extent.last));
        self.stream.key("origin");
        let mut origin = self.record();
        origin
            .field("context", &first.context.0)
            .field("start", &first.start)
            .field("end", &first.end.max(last.end));
        if let Some(raw) = template_text {
            origin.field("raw", raw);
        }
        if origin.writer.tells_comments() {
            origin.field("tokens", &[extent.first, extent.last][..]);
        }
        origin.end_at(None);
    }
}

/// A node that is being written. One of the `end` methods closes it.
pub struct Node<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    object: OpenObject,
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
        self.writer.stream.key(name);
        let extent = write(self.writer);
        self.children = self.children.union(extent);
        extent
    }

    #[inline]
    pub fn child(&mut self, name: &'static str, value: &(impl Estree + ?Sized)) -> Extent {
        self.child_with(name, |writer| value.write(writer))
    }

    /// A field of TS-ESTree. Outside TypeScript it is left out unless it says something.
    #[inline]
    pub fn ts_child(&mut self, name: &'static str, value: &(impl Estree + ?Sized)) -> Extent {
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
    pub fn field(&mut self, name: &'static str, value: &(impl Estree + ?Sized)) -> &mut Self {
        self.child(name, value);
        self
    }

    #[inline]
    pub fn ts_field(&mut self, name: &'static str, value: &(impl Estree + ?Sized)) -> &mut Self {
        self.ts_child(name, value);
        self
    }

    /// A node whose extent is nowhere reaches as far as its children.
    #[inline]
    pub fn end(&mut self, extent: impl Into<Extent>) -> Extent {
        self.close(extent.into())
    }

    #[inline(never)]
    fn close(&mut self, extent: Extent) -> Extent {
        let extent = extent.or(self.children);
        let place = self.writer.places().map(|places| places.of(extent));
        if place.is_none() && extent.is_somewhere() {
            self.writer.origin(extent, None);
        }
        self.end_at(place);
        extent
    }

    /// For a node that is not made of whole tokens. A macro gets no `origin`.
    pub fn end_at(&mut self, place: Option<Location>) -> Extent {
        let Writer { stream, file_names, .. } = &mut *self.writer;
        if let Some(place) = place {
            stream.place(place, file_names[place.file as usize]);
        }
        stream.close(self.object);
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
pub enum Blank {
    Null,
    NoNodes,
}

pub const NULL: Blank = Blank::Null;
pub const NO_NODES: Blank = Blank::NoNodes;

impl Estree for Blank {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        match self {
            Blank::Null => writer.stream.null(),
            Blank::NoNodes => writer.stream.list(0),
        }
        Extent::NOWHERE
    }

    fn is_blank(&self) -> bool {
        true
    }
}

impl Estree for bool {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.stream.boolean(*self);
        Extent::NOWHERE
    }

    fn is_blank(&self) -> bool {
        !self
    }
}

impl Estree for u32 {
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.stream.integer(*self);
        Extent::NOWHERE
    }
}

impl Estree for str {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.stream.string(self);
        Extent::NOWHERE
    }
}

impl<T: Estree> Estree for Option<T> {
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

impl<T: Estree> Estree for [T] {
    fn write(&self, writer: &mut Writer) -> Extent {
        writer.list(self, |writer, item| item.write(writer))
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl<T: Estree> Estree for Vec<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        self[..].write(writer)
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl<T: Estree> Estree for Box<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        (**self).write(writer)
    }
}

impl<T: Estree + ?Sized> Estree for &T {
    #[inline]
    fn write(&self, writer: &mut Writer) -> Extent {
        (**self).write(writer)
    }
}

/// Implements [`Estree`] for each type: `Type => |value, writer| extent;`.
///
/// None is inlined, so that a link of a long chain takes only its own share of the stack.
macro_rules! estree {
    ($($type:ty => |$value:pat_param, $writer:ident| $body:expr;)*) => {$(
        impl $crate::estree::writer::Estree for $type {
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

/// Implements [`Estree`] for enums that are written as whatever they hold.
macro_rules! choices {
    ($($type:ident { $($variant:ident),* $(,)? })*) => {$(
        impl $crate::estree::writer::Estree for $type {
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

pub(super) use {choices, estree};
