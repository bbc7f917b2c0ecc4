//! Taking names out of an import or export.

use super::Linker;
use crate::syntax::{Kind, Site, Token};

impl Linker<'_> {
    /// Items with commas between them, without those that do not stay. Any other text is kept.
    pub(super) fn prune(&mut self, tokens: &[Token], stays: &[bool]) -> Vec<Token> {
        let items = tokens.split_inclusive(|token| token.kind == Kind::Comma).zip(stays);
        let mut kept: Vec<Token> = Vec::new();
        let mut gone_from = None;
        for (item, &stays) in items {
            if !stays {
                gone_from.get_or_insert(item[0].site());
                continue;
            }
            self.removed.extend(gone_from.take().map(|site| Site { end: item[0].start, ..site }));
            kept.extend(item);
        }
        if let Some((gone, last)) = gone_from.zip(tokens.last()) {
            kept.pop_if(|_| last.kind != Kind::Comma);
            let start = kept.last().map_or(gone.start, |token| token.end);
            self.removed.push(Site { start, end: last.end, ..gone });
        }
        kept
    }

    pub(super) fn prune_list(&mut self, list: Token, stays: &[bool]) -> Token {
        let tokens: Vec<_> = self.tables.syntax.children(list).collect();
        let (kept, closer) = (self.prune(&tokens, stays), self.tables.syntax.closer(list));
        Token { value: self.tables.syntax.store(&kept, closer).0, ..list }
    }
}
