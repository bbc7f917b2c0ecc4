//! A token, and the small indices it is made of.

use super::{Kind, Position, Symbol};

/// The index of a token in [`super::Syntax`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cursor(pub u32);

impl Cursor {
    pub const NOWHERE: Cursor = Cursor(u32::MAX);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn next(self) -> Cursor {
        Cursor(self.0 + 1)
    }
}

/// The siblings from `start` up to `end`, across any jumps between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub start: Cursor,
    pub end: Cursor,
}

impl Range {
    pub fn rest(start: Cursor) -> Range {
        Range { start, end: Cursor::NOWHERE }
    }
}

/// The place of a token in the expanded program. A template's token has one for each copy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OutputIndex(pub u32);

impl OutputIndex {
    /// That of a node which nobody wrote.
    pub const NOWHERE: OutputIndex = OutputIndex(0);
    pub const FIRST: OutputIndex = OutputIndex(1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn previous(self) -> OutputIndex {
        OutputIndex(self.0 - 1)
    }

    #[inline]
    pub fn next(self) -> OutputIndex {
        OutputIndex(self.0 + 1)
    }
}

/// Which expansions a token came through. See [`crate::hygiene`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Context(pub u32);

impl Context {
    /// What the user wrote.
    pub const ROOT: Context = Context(0);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CommentId(pub u32);

impl CommentId {
    pub const NONE: CommentId = CommentId(0);

    pub fn index(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Flags: u8 {
        /// A line break comes before the token.
        const NEWLINE = 1;
        /// White space or a comment comes before the token.
        const SPACE = 2;
        /// A group that nobody wrote: it keeps a matched expression, type or statement in one
        /// piece.
        const UNIT = 4;
        /// A word written with `\u`, or the `\$` of a nested syntax template.
        const ESCAPED = 8;
        /// It replaces a name that began a statement, so it does not continue the line before.
        const FRESH_LINE = 16;
        /// It is a whole type, as the unit that `:type` gives is.
        const TYPE = 32;
        /// An element that is the input of its tag's macro, and so no use of that any more.
        const TAKEN = 64;
        /// The opener of a body that has no tree. See `tree/unopened.rs`.
        const UNOPENED = 128;
        const LAYOUT = Self::NEWLINE.bits() | Self::SPACE.bits();
    }
}

/// Where a token was written and how it got here: all that an error needs to point at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    pub start: Position,
    pub end: Position,
    pub context: Context,
}

impl Site {
    /// The place of a run of tokens. It is empty unless they were written in that order, in one
    /// piece of code.
    pub fn around(mut tokens: impl Iterator<Item = Token>) -> Site {
        let first = tokens.next().unwrap_or_default().site();
        let end = tokens.try_fold(first.end, |end, token| {
            (token.context == first.context && token.end >= end).then_some(token.end)
        });
        Site { end: end.unwrap_or(first.start), ..first }
    }

    pub fn at_end(self) -> Site {
        Site { start: self.end, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Token {
    pub kind: Kind,
    pub flags: Flags,
    /// A symbol, or the cursor that a group or jump points at. A literal has no symbol unless a
    /// macro made it.
    pub value: u32,
    pub start: Position,
    pub end: Position,
    pub context: Context,
    pub comments: CommentId,
}

const _: () = assert!(size_of::<Token>() == 24);

impl Token {
    #[inline]
    pub fn named(kind: Kind, symbol: Symbol, site: Site) -> Token {
        let Site { start, end, context } = site;
        Token {
            kind,
            flags: Flags::empty(),
            value: symbol.0,
            start,
            end,
            context,
            comments: CommentId::NONE,
        }
    }

    #[inline]
    pub fn new(kind: Kind, site: Site) -> Token {
        Token::named(kind, Symbol::of(kind), site)
    }

    #[inline]
    pub fn group(kind: Kind, children: Cursor, site: Site) -> Token {
        Token { value: children.0, ..Token::new(kind, site) }
    }

    pub fn jump(to: Cursor) -> Token {
        Token::group(Kind::Jump, to, Site::default())
    }

    #[inline]
    pub fn symbol(self) -> Symbol {
        if self.kind < Kind::Paren { Symbol(self.value) } else { Symbol::NONE }
    }

    #[inline]
    pub fn children(self) -> Cursor {
        Cursor(self.value)
    }

    #[inline]
    pub fn site(self) -> Site {
        Site { start: self.start, end: self.end, context: self.context }
    }

    /// Whether this is the contextual keyword `word`.
    #[inline]
    pub fn is(self, word: Symbol) -> bool {
        self.kind == Kind::Ident && self.value == word.0 && !self.flags.contains(Flags::ESCAPED)
    }

    #[inline]
    pub fn starts_line(self) -> bool {
        self.flags.contains(Flags::NEWLINE)
    }

    pub fn touches_previous(self) -> bool {
        !self.flags.intersects(Flags::LAYOUT)
    }

    /// How many angle brackets it opens. One with space before it compares.
    pub fn angles(self) -> i32 {
        match self.kind {
            Kind::Lt => i32::from(self.touches_previous()),
            Kind::Gt | Kind::GtEq => -1,
            Kind::GtGt | Kind::GtGtEq => -2,
            Kind::GtGtGt | Kind::GtGtGtEq => -3,
            _ => 0,
        }
    }

    #[inline]
    pub fn is_unit(self) -> bool {
        self.flags.contains(Flags::UNIT)
    }

    /// Whether its parentheses or escapes, which are not printed, may hide a keyword or a brace.
    #[inline]
    pub fn is_disguised(self) -> bool {
        self.flags.intersects(Flags::UNIT | Flags::ESCAPED)
    }

    pub fn with_layout(mut self, of: Flags) -> Token {
        self.flags = (self.flags - Flags::LAYOUT - Flags::FRESH_LINE) | (of & Flags::LAYOUT);
        self
    }
}
