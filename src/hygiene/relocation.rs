//! How the indices of a module move when it is linked into a compile.
//!
//! A compile's tables are its own entries with a block for each linked module between them. A
//! module keeps only its own entries, under the numbers that they had, and notes where the blocks
//! were. So an index leads either to one of its own entries, or into the block that the other
//! module has in the new compile.

use smallvec::SmallVec;

use super::{BindingId, DefinitionId, MarkingId, ScopeId};
use crate::syntax::{CommentId, Context, Cursor, Kind, Position, Site, Symbol, Token};

/// Each thing that a module has numbered entries of.
#[derive(Clone, Copy)]
pub enum Table {
    Tokens,
    Comments,
    Positions,
    Scopes,
    Marks,
    Markings,
    Bindings,
    Definitions,
    Procedures,
}

impl Table {
    pub const ALL: [Table; 9] = {
        use Table::*;
        [Tokens, Comments, Positions, Scopes, Marks, Markings, Bindings, Definitions, Procedures]
    };

    /// Where 0 stands for none, the entries count from 1.
    fn first(self) -> u32 {
        u32::from(matches!(self, Table::Comments | Table::Positions | Table::Marks))
    }
}

/// The index that the next entry of each table will have.
#[derive(Clone, Copy)]
pub struct Frontiers(pub [u32; Table::ALL.len()]);

/// Where a linked module lies in the tables.
#[derive(Clone, Copy)]
pub struct Block {
    pub start: Frontiers,
    pub end: Frontiers,
}

impl Block {
    pub fn range(&self, table: Table) -> std::ops::Range<u32> {
        self.start.0[table as usize]..self.end.0[table as usize]
    }
}

/// Leaves only a compile's own entries in one of its tables.
pub fn drop_blocks<T>(entries: &mut Vec<T>, table: Table, blocks: &[Block]) {
    for block in blocks.iter().rev().map(|block| block.range(table)) {
        entries.drain((block.start - table.first()) as usize..(block.end - table.first()) as usize);
    }
    entries.shrink_to_fit();
}

pub fn is_in_blocks(index: u32, table: Table, blocks: &[Block]) -> bool {
    let after = blocks.partition_point(|block| block.range(table).end <= index);
    blocks.get(after).is_some_and(|block| block.range(table).contains(&index))
}

pub struct Relocation {
    symbols: Vec<Symbol>,
    /// For each table, where each run of indices starts and where that start goes.
    runs: [SmallVec<[(u32, u32); 2]>; Table::ALL.len()],
}

impl Relocation {
    /// `blocks` are where each module that this one links was, and where it starts now. Its own
    /// entries go to `start`.
    pub fn new(
        symbols: Vec<Symbol>,
        blocks: &[(Block, Frontiers)],
        start: Frontiers,
    ) -> Relocation {
        let runs = Table::ALL.map(|table| {
            let mut own = (table.first(), start.0[table as usize]);
            let mut runs = SmallVec::new();
            for (block, now) in blocks {
                let was = block.range(table);
                runs.extend([own, (was.start, now.0[table as usize])]);
                own = (was.end, own.1 + was.start - own.0);
            }
            runs.push(own);
            runs
        });
        Relocation { symbols, runs }
    }

    #[inline]
    fn index(&self, table: Table, index: u32) -> u32 {
        let runs = &self.runs[table as usize];
        let run = match &runs[..] {
            // Most modules link no other.
            [only] => Some(only).filter(|(start, _)| *start <= index),
            _ => runs[..runs.partition_point(|&(start, _)| start <= index)].last(),
        };
        match run {
            Some((was, now)) => now.saturating_add(index - was),
            None => index,
        }
    }

    #[inline]
    pub fn symbol(&self, symbol: Symbol) -> Symbol {
        self.symbols[symbol.index()]
    }

    #[inline]
    pub fn cursor(&self, cursor: Cursor) -> Cursor {
        Cursor(self.index(Table::Tokens, cursor.0))
    }

    #[inline]
    pub fn comment(&self, comment: CommentId) -> CommentId {
        CommentId(self.index(Table::Comments, comment.0))
    }

    #[inline]
    pub fn position(&self, position: Position) -> Position {
        self.index(Table::Positions, position)
    }

    #[inline]
    pub fn context(&self, context: Context) -> Context {
        Context(self.index(Table::Marks, context.0))
    }

    pub fn scope(&self, scope: ScopeId) -> ScopeId {
        ScopeId(self.index(Table::Scopes, scope.0))
    }

    pub(super) fn marking(&self, marking: MarkingId) -> MarkingId {
        MarkingId(self.index(Table::Markings, marking.0))
    }

    pub fn binding(&self, binding: BindingId) -> BindingId {
        match binding {
            BindingId::LAST => binding,
            BindingId(index) => BindingId(self.index(Table::Bindings, index)),
        }
    }

    pub fn definition(&self, definition: DefinitionId) -> DefinitionId {
        DefinitionId(self.index(Table::Definitions, definition.0))
    }

    #[inline]
    pub fn site(&self, site: Site) -> Site {
        let (start, end) = (self.position(site.start), self.position(site.end));
        Site { start, end, context: self.context(site.context) }
    }

    #[inline]
    pub fn token(&self, token: Token) -> Token {
        let value = match token.kind {
            Kind::Defined => self.binding(BindingId(token.value)).0,
            kind if kind < Kind::Paren => self.symbol(token.symbol()).0,
            _ => self.cursor(token.children()).0,
        };
        let Site { start, end, context } = self.site(token.site());
        Token { value, start, end, context, comments: self.comment(token.comments), ..token }
    }
}
