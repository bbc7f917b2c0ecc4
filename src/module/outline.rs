//! What can be told of a macro module's exports without expanding it.
//!
//! A module from which only values are imported is not expanded, which is what lets modules import
//! each other's values in a cycle.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Entry, entries, import_item_at, import_items};
use crate::definition::{head_at, spell};
use crate::reader::{self, ReadOptions};
use crate::syntax::{Cursor, Dialect, File, Kind, Symbol, Syntax};

#[derive(Default)]
pub struct Outline {
    /// The names that are plainly values.
    pub values: FxHashSet<String>,
    /// Those that are another module's: its specifier, and the name there.
    pub borrowed: FxHashMap<String, (String, String)>,
    /// The specifiers of `export *`.
    pub stars: Vec<String>,
    /// The names that are defined as macros, exported or not.
    pub macros: FxHashSet<String>,
    /// If it exports a name that it does not plainly declare, the specifiers that it imports. A
    /// macro of theirs may have defined that name.
    pub definers: Vec<String>,
    /// Whether it does nothing but pass on names of other modules, each of them once.
    pub is_index: bool,
}

fn is_index(syntax: &Syntax, list: Cursor) -> bool {
    let (mut at, mut names) = (list, FxHashSet::default());
    loop {
        at = match (syntax[at].kind, import_item_at(syntax, at)) {
            (Kind::End, _) => return true,
            (Kind::String | Kind::Semicolon, _) => syntax.after(at),
            (Kind::Export, Some(item)) if item.star.is_none() && !item.for_syntax => {
                let is_new = |entry: Entry| !entry.is_type && names.insert(entry.alias);
                if !item.entries.into_iter().all(is_new) {
                    return false;
                }
                item.end
            }
            _ => return false,
        };
    }
}

pub fn outline(file: &Arc<File>) -> Outline {
    let mut syntax = Syntax::default();
    let list = reader::read(
        file.clone(),
        ReadOptions { dialect: Dialect::of(file.name.as_deref()), ..ReadOptions::default() },
        &mut syntax,
    )
    .list;
    let mut outline = Outline { is_index: is_index(&syntax, list), ..Outline::default() };
    let mut imported = FxHashMap::default();
    for item in import_items(&syntax, list) {
        let path = item.path(&syntax);
        let names =
            if item.keyword.kind == Kind::Import { &mut imported } else { &mut outline.borrowed };
        names.extend(
            item.entries.into_iter().map(|entry| (entry.alias, (path.clone(), entry.name))),
        );
        outline.stars.extend(matches!(item.star, Some(None)).then_some(path));
    }

    let cursors = || syntax.cursors(list);
    outline.macros.extend(
        cursors().filter_map(|at| head_at(&syntax, at)).map(|head| spell(&syntax, head.name)),
    );
    // The name that the declaration at a place declares.
    let declared = |at| {
        let is_keyword = |token: &crate::syntax::Token| {
            matches!(
                token.kind,
                Kind::Const | Kind::Var | Kind::Function | Kind::Class | Kind::Enum | Kind::Star
            ) || matches!(
                token.symbol(),
                Symbol::LET
                    | Symbol::ASYNC
                    | Symbol::ABSTRACT
                    | Symbol::DECLARE
                    | Symbol::TYPE
                    | Symbol::INTERFACE
                    | Symbol::NAMESPACE
            )
        };
        let name = syntax.from(at).find(|token| !is_keyword(token)).filter(|name| {
            name.kind == Kind::Ident && is_keyword(&syntax[at]) && syntax[at].kind != Kind::Star
        });
        name.map(|name| syntax.text(name).to_owned()).filter(|name| !outline.macros.contains(name))
    };
    let locals: FxHashSet<_> = cursors().filter_map(declared).collect();
    for at in cursors().filter(|&at| syntax[at].kind == Kind::Export).map(|at| syntax.after(at)) {
        outline.values.extend(
            declared(at)
                .or_else(|| (syntax[at].kind == Kind::Default).then(|| "default".to_owned())),
        );
        let is_local_list =
            syntax[at].kind == Kind::Brace && !syntax[syntax.after(at)].is(Symbol::FROM);
        for entry in
            is_local_list.then(|| entries(&syntax, syntax[at])).flatten().unwrap_or_default()
        {
            if let Some(source) = imported.get(&entry.name) {
                outline.borrowed.insert(entry.alias, source.clone());
            } else if locals.contains(&entry.name) {
                outline.values.insert(entry.alias);
            } else if outline.definers.is_empty() {
                outline.definers.extend(imported.values().map(|(specifier, _)| specifier.clone()));
            }
        }
    }
    outline
}
