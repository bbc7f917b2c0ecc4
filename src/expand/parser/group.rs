//! Opening groups, and the lists inside them.

use swc_ecma_ast::{Expr, Stmt, TsKeywordTypeKind, TsType};

use super::{Grammar, Parser};
use crate::diagnostic::{Problem, Result, Stop};
use crate::limits;
use crate::syntax::{Context, Cursor, Kind};
use crate::tree::build;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Holds {
    Statements,
    /// Members, which a line break may end.
    Members,
    #[default]
    Items,
    /// Nothing that a macro could stand for.
    Names,
}

/// What stands in for a group's contents while skimming.
pub trait Skipped {
    fn skipped() -> Self;
}

impl<T> Skipped for Vec<T> {
    fn skipped() -> Self {
        Vec::new()
    }
}

impl<T> Skipped for Option<T> {
    fn skipped() -> Self {
        None
    }
}

impl<T: Skipped> Skipped for Box<T> {
    fn skipped() -> Self {
        Box::new(T::skipped())
    }
}

impl<A: Skipped, B: Skipped> Skipped for (A, B) {
    fn skipped() -> Self {
        (A::skipped(), B::skipped())
    }
}

impl Skipped for Expr {
    fn skipped() -> Self {
        Expr::default()
    }
}

impl Skipped for Stmt {
    fn skipped() -> Self {
        Stmt::default()
    }
}

impl Skipped for TsType {
    fn skipped() -> Self {
        build::keyword_type(swc_common::DUMMY_SP, TsKeywordTypeKind::TsAnyKeyword)
    }
}

impl Parser<'_> {
    /// Reads the next group with `production`, which must take all of it.
    #[inline]
    pub(super) fn inside<T: Skipped>(
        &mut self,
        kind: Kind,
        holds: Holds,
        production: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.require(kind, kind.delimiters().0)?;
        let group = self.bump();
        if self.skimming {
            return Ok(T::skipped());
        }
        let (cursor, token, nesting) = (self.cursor, self.token, self.nesting);
        if group.is_unit() {
            self.descend(limits::RECURSION_COST)?;
        } else {
            self.descend(limits::GROUP_COST)?;
            self.nesting.groups += 1;
        }
        if self.nesting.groups > limits::NESTING {
            return Err(Stop::fatal(Problem::new(
                group.site(),
                format!("this is nested more than {} levels deep", limits::NESTING),
            )));
        }
        // Copies of a group share their tokens, so a few tokens can spell an enormous program.
        if self.output.tokens.end().index()
            > limits::RESULT_TOKENS + limits::COPIES * self.syntax.tokens.len()
        {
            return Err(Stop::too_large(group.site()));
        }
        self.nesting.grammar -= Grammar::LOCAL;
        self.nesting.is_in_result |= group.context != Context::ROOT || group.is_unit();
        self.nesting.is_plain = nesting.is_plain || kind == Kind::Brace && self.is_plain(group);
        let node = self.whole_list(group.children(), holds, kind.delimiters().1, production)?;
        (self.cursor, self.token, self.nesting) = (cursor, token, nesting);
        self.follow_dialect();
        Ok(node)
    }

    /// Reads a list to its end, in two passes if it may hold macros.
    #[inline]
    pub(super) fn whole_list<T>(
        &mut self,
        list: Cursor,
        holds: Holds,
        end: &'static str,
        mut production: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if holds == Holds::Statements && !self.nesting.is_plain {
            self.foresee_declarations(list);
        }
        let list = if !self.nesting.is_plain && self.may_hold_macros(list, holds) {
            self.expand_list(list, holds, &mut |this| production(this).map(drop))?
        } else {
            list
        };
        self.seek(list);
        let node = production(self)?;
        if !self.at(Kind::End) {
            return self.unexpected(end);
        }
        self.place();
        Ok(node)
    }

    #[inline]
    fn may_hold_macros(&self, list: Cursor, holds: Holds) -> bool {
        let names = &self.scopes.macros;
        let tokens =
            self.syntax.tokens[list.index()..].iter().take_while(|token| token.kind != Kind::End);
        match holds {
            Holds::Names => false,
            _ if self.placeholders.are_allowed() => true,
            Holds::Statements => {
                let links = self.is_at_top();
                tokens.into_iter().any(|token| {
                    let symbol = token.symbol();
                    symbol.defines()
                        || names.may_start(symbol)
                        || self.may_have_macro_as_tag(*token)
                        || links && matches!(token.kind, Kind::Import | Kind::Export)
                })
            }
            _ => {
                !names.is_empty()
                    && tokens.into_iter().any(|token| {
                        names.may_start(token.symbol()) || self.may_have_macro_as_tag(*token)
                    })
            }
        }
    }

    /// Items with commas between them, up to the end of the list. `item` must expand what it starts
    /// with, and gives nothing if that leaves nothing.
    #[inline]
    pub(super) fn items<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<Option<T>>,
    ) -> Result<Vec<T>> {
        let nesting = self.nesting;
        let mut items = Vec::new();
        while !self.at(Kind::End) {
            let start = self.cursor;
            let outcome = item(self).and_then(|item| self.comma().map(|()| item));
            match outcome {
                Ok(item) => push_small(&mut items, item, self.at(Kind::End)),
                Err(stop) => {
                    return Err(self.report_other_items(stop, start, nesting, &mut |this| {
                        item(this).map(drop)
                    }));
                }
            }
        }
        Ok(items)
    }

    #[inline]
    pub(super) fn comma(&mut self) -> Result<()> {
        if self.eat(Kind::Comma) || self.at(Kind::End) {
            return Ok(());
        }
        if self.expand()? { self.comma() } else { self.unexpected(",") }
    }

    /// Expands the start of an item, and says whether anything is left of it.
    #[inline]
    pub(super) fn has_item(&mut self) -> Result<bool> {
        Ok(!(self.expand()? && matches!(self.token.kind, Kind::End | Kind::Comma)))
    }
}

/// Most lists have one item, and a vector would reserve room for four.
#[inline]
pub(super) fn push_small<T>(items: &mut Vec<T>, item: Option<T>, is_last: bool) {
    if is_last && items.is_empty() && item.is_some() {
        items.reserve_exact(1);
    }
    items.extend(item);
}
