//! `export` before a use, or before matched statements.
//!
//! It applies to each declaration among them that the user named, and to the first statement only
//! if there is none. The first pass moves and copies the keyword in its record, so the second reads
//! ordinary exports.

use swc_ecma_ast::{Decl, ModuleDecl, ModuleItem, Stmt};

use super::{Parser, RecordIndex};
use crate::definition::head_at;
use crate::diagnostic::{Result, mistake};
use crate::expand::macros::{Expander, Use};
use crate::hygiene::{DefinitionId, Roles};
use crate::syntax::binding::bound_names;
use crate::syntax::{CommentId, Context, Cursor, Flags, Kind, Symbol, Token};
use crate::tree::build;

/// A change to the record.
enum Exporting {
    /// The keyword goes before the declaration that starts here.
    Whole,
    /// The declaration that ends here has names of the template too, so `export { }` lists these.
    Names(Vec<Token>),
}

/// What the user named.
#[derive(Default)]
struct UsersNames {
    changes: Vec<(RecordIndex, Exporting)>,
    definitions: Vec<DefinitionId>,
    /// Whether the template has exported such a declaration itself.
    is_exported: bool,
    first_statement: Option<RecordIndex>,
}

impl Parser<'_> {
    /// Takes `export` and expands what follows. Says whether it took all that is exported too.
    pub(super) fn skim_export_keyword(&mut self, may_move: bool) -> Result<bool> {
        let (at, frontier) = (self.record.end(), self.syntax.frontier());
        let keyword = self.bump();
        let usage = self.find_macro_use(Roles::PREFIX);
        let is_use = self.expand()?;
        if !is_use && head_at(&self.syntax, self.cursor).is_some() {
            return mistake(keyword, "a macro can only be exported at the top level of a module");
        }
        let gives_statements = is_use && self.cursor >= frontier && !self.at_export_clause()
            || self.at(Kind::Brace) && self.token.is_unit();
        if !may_move || !gives_statements {
            return Ok(false);
        }
        self.open_statement_unit();
        self.skim.arrived = self.cursor;
        let mut named = self.skim_exported(keyword, frontier)?;

        let has_values = named.is_exported || !named.changes.is_empty();
        if self.is_at_top() && (self.settings.offers_macros || !has_values) {
            for &id in &named.definitions {
                self.linker().export_definition(keyword, id).or_else(|stop| self.report(stop))?;
            }
        } else {
            named.definitions.clear();
        }
        if !has_values && named.definitions.is_empty() {
            named.changes.push((named.first_statement.unwrap_or(at.next()), Exporting::Whole));
        }
        self.move_keyword(at, named.changes, usage.filter(|_| is_use));
        Ok(true)
    }

    /// Whether what stands next is the rest of an export, and no statement.
    fn at_export_clause(&self) -> bool {
        let next = self.peek();
        match self.token.kind {
            Kind::Default | Kind::Star | Kind::Brace | Kind::Eq | Kind::End => true,
            Kind::Import => {
                self.syntax.from(self.cursor).take(4).any(|token| token.kind == Kind::Eq)
            }
            _ if self.token.is(Symbol::TYPE) => matches!(next.kind, Kind::Brace | Kind::Star),
            _ => self.token.is(Symbol::AS) && next.is(Symbol::NAMESPACE),
        }
    }

    /// Skims all that has been stored since `frontier`.
    fn skim_exported(&mut self, keyword: Token, frontier: Cursor) -> Result<UsersNames> {
        // Whoever wrote the keyword counts as the user, and so do those who led to that.
        let outer = self.scopes.uses(keyword.site()).map(|marking| marking.used_at.context);
        let users: Vec<_> = outer.chain([keyword.context, Context::ROOT]).collect();
        let mut named = UsersNames::default();
        while self.use_goes_on(frontier) {
            if let Some(id) = self.skim_definition()? {
                let is_users = users.contains(&self.definitions[id].site.context);
                named.definitions.extend(is_users.then_some(id));
                self.skim.arrived = self.cursor;
            } else if self.skim_link()? {
                self.skim.arrived = self.cursor;
            } else if !self.expand()? {
                self.open_statement_unit();
                self.skim_exported_item(&users, &mut named)?;
            }
        }
        Ok(named)
    }

    fn skim_exported_item(&mut self, users: &[Context], named: &mut UsersNames) -> Result<()> {
        let (start, shadows) = (self.record.end(), self.shadows);
        let item = self.resumable(Self::module_item)?;
        let own = |names: &[Token]| -> Vec<_> {
            names.iter().copied().filter(|name| users.contains(&name.context)).collect()
        };
        match &item {
            Some(ModuleItem::Stmt(Stmt::Decl(declaration))) => {
                let names = self.names_of(declaration, start);
                let own = own(&names);
                let is_whole = own.len() == names.len() && !declaration.is_using();
                // A namespace has no `export { }`.
                named.changes.extend(match is_whole || !self.is_at_top() {
                    _ if own.is_empty() => None,
                    true => Some((start, Exporting::Whole)),
                    false => Some((self.record.end(), Exporting::Names(own))),
                });
            }
            Some(ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export))) => {
                named.is_exported |= !own(&self.names_of(&export.decl, start)).is_empty();
            }
            // An `export` before another use.
            None => named.is_exported = true,
            _ => {}
        }
        if matches!(item, Some(ModuleItem::Stmt(_))) {
            named.first_statement.get_or_insert(start);
        }
        if self.shadows != shadows {
            self.mark_definitions(self.token.site(), CommentId::NONE);
        }
        Ok(())
    }

    /// The names of the declaration that has just been recorded. Its node has no contexts, and
    /// nothing of what is in its groups.
    fn names_of(&self, declaration: &Decl, start: RecordIndex) -> Vec<Token> {
        let tokens = self.record.since(start);
        let mut names = Vec::new();
        if !declaration.is_var() && !declaration.is_using() {
            let declared = build::declared_names(declaration);
            let name = tokens.windows(2).find(|pair| {
                (pair[0].kind.is_word() || pair[0].kind == Kind::Star)
                    && declared.iter().any(|name| name.sym == self.syntax.text(pair[1]))
            });
            names.extend(name.map(|pair| pair[1]));
            return names;
        }
        let is_keyword = |token: &Token| {
            matches!(token.kind, Kind::Var | Kind::Const)
                || token.is(Symbol::LET)
                || token.is(Symbol::USING)
        };
        let keyword = tokens.iter().position(is_keyword).unwrap_or(0);
        // Values are terms of the record. Any other comma that parts no declarators is in a type.
        let mut angles = 0;
        for (index, pair) in tokens.windows(2).enumerate().skip(keyword) {
            match pair[0].kind {
                _ if self.record.splits_term(RecordIndex(start.0 + index as u32 + 1)) => {}
                Kind::Lt => angles += 1,
                Kind::Gt if angles > 0 => angles -= 1,
                kind if index == keyword || kind == Kind::Comma && angles == 0 => {
                    bound_names(pair[1], &self.syntax, &mut names);
                }
                _ => {}
            }
        }
        names
    }

    /// The keyword at `at` stays if it is in the right place. Its copies belong to the use.
    fn move_keyword(
        &mut self,
        at: RecordIndex,
        mut changes: Vec<(RecordIndex, Exporting)>,
        usage: Option<Use>,
    ) {
        let stays =
            matches!(changes.first(), Some((start, Exporting::Whole)) if *start == at.next());
        changes.drain(..usize::from(stays));
        if stays && changes.is_empty() {
            return;
        }
        let mut tokens = self.record.since(at).to_vec();
        let keyword = tokens[0];
        let context =
            usage.map_or(keyword.context, |usage| Expander::new(self).mark(usage, keyword.context));
        let copy = Token { context, comments: CommentId::NONE, ..keyword };
        for (place, change) in changes.into_iter().rev() {
            let index = (place.0 - at.0) as usize;
            let added = match change {
                Exporting::Whole => {
                    let first = tokens[index];
                    tokens[index] =
                        Token { comments: CommentId::NONE, ..first.with_layout(Flags::SPACE) };
                    vec![Token { comments: first.comments, ..copy.with_layout(first.flags) }]
                }
                Exporting::Names(names) => self.export_list_of(copy, &names),
            };
            tokens.splice(index..index, added);
        }
        if !stays {
            tokens.remove(0);
            self.removed.push(keyword.site());
            let first = &mut tokens[0];
            *first = first.with_layout(keyword.flags);
            let may_continue = first.kind.starts_operand() && !first.kind.only_starts_operand();
            first.flags.set(Flags::FRESH_LINE, may_continue && keyword.starts_line());
            first.comments = self.syntax.join_comments(keyword.comments, first.comments);
        }
        self.record.truncate(at);
        tokens.into_iter().for_each(|token| self.record.push(token));
    }

    /// `export { a, b, };`
    fn export_list_of(&mut self, keyword: Token, names: &[Token]) -> Vec<Token> {
        let made = |kind| Token::new(kind, keyword.site());
        let entry = |name: &Token| {
            [
                Token { comments: CommentId::NONE, ..name.with_layout(Flags::SPACE) },
                made(Kind::Comma),
            ]
        };
        let entries: Vec<_> = names.iter().flat_map(entry).collect();
        let list = self.syntax.store(&entries, made(Kind::End));
        vec![
            keyword.with_layout(Flags::NEWLINE),
            Token::group(Kind::Brace, list, keyword.site()).with_layout(Flags::SPACE),
            made(Kind::Semicolon),
        ]
    }
}
