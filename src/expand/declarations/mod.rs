//! Finding the declaration of a name, for `declarationOf`.
//!
//! A macro may ask for one that the parser has not reached, or that is in another file. So the
//! search goes through the tokens as they were read, by the place of the name: `levels` finds
//! the lists around it, `lists` what one of statements declares, `heads` parameters, `namespaces`
//! their members, and `ambient` the blocks that stand for modules. This file follows the imports.

mod ambient;
mod heads;
mod levels;
mod lists;
mod namespaces;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Store;
use crate::hygiene::Meaning;
use crate::module::{ImportItem, entries, typed_import_item_at};
use crate::reader::{self, ReadOptions};
use crate::syntax::{Cursor, Dialect, File, Kind, Position, Symbol, Syntax, Token};
use levels::{Level, levels};
use lists::{Export, in_list, is_modifier};

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum DeclarationKind {
    Item,
    Parameter,
    TypeParameter,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// Its first token, without `export` and decorators.
    pub at: Cursor,
    /// The name that it has there.
    pub name: Symbol,
}

impl Declaration {
    /// The word that makes an item, such as `class`.
    pub fn keyword(self, syntax: &Syntax) -> Option<&str> {
        let mut words = syntax.from(self.at).skip_while(|&token| is_modifier(token));
        let first = words.next().filter(|_| self.kind == DeclarationKind::Item)?;
        let is_const_enum = first.kind == Kind::Const && words.next()?.kind == Kind::Enum;
        Some(if is_const_enum { "const enum" } else { syntax.text(first) })
    }
}

#[derive(Clone, Copy)]
pub struct Wanted {
    pub meaning: Meaning,
    pub follows_imports: bool,
    /// Whether the parser knows of a local variable that hides the file's own. If the tokens do not
    /// show it, a macro has declared it.
    pub is_local: bool,
}

/// The files whose tokens have been read, by their paths.
#[derive(Default)]
pub struct ReadFiles(FxHashMap<String, Option<FileTokens>>);

#[derive(Clone, Copy)]
struct FileTokens {
    /// The file's own, or the body of a `declare module` in it.
    list: Cursor,
    start: Position,
    /// Whether it only declares, and so exports all that it has unless it lists its exports.
    is_ambient: bool,
}

enum Meant {
    /// Several are overloads, or are merged.
    Declared(Vec<Declaration>),
    /// A module, and the blocks that add to it.
    Module(Vec<FileTokens>),
}

impl Meant {
    fn any_of(declarations: Vec<Declaration>) -> Option<Meant> {
        (!declarations.is_empty()).then_some(Meant::Declared(declarations))
    }
}

struct Search<'s, 'a> {
    store: &'s mut Store<'a>,
    own: Cursor,
    wanted: Wanted,
    /// The exports that are being looked for, by the list of their file.
    visited: FxHashSet<(Cursor, String)>,
}

impl Store<'_> {
    /// `path` is a name with the members after it, which stands at `position`. `own` is the list of
    /// the file being compiled.
    pub(super) fn declarations_of(
        &mut self,
        path: &[String],
        position: Position,
        own: Cursor,
        wanted: Wanted,
    ) -> Vec<Declaration> {
        let mut search = Search { store: self, own, wanted, visited: FxHashSet::default() };
        match search.path(path, position) {
            Some(Meant::Declared(declarations)) => declarations,
            _ => Vec::new(),
        }
    }

    /// Whether a name stands in the statement of a use, and so in the scope that the parser is in.
    pub(super) fn is_beside(&self, position: Position, written: Position, own: Cursor) -> bool {
        let item_of = |level: &Level| level.item().map(|(start, _)| start);
        let statement = levels(&self.syntax, own, written).last().and_then(item_of);
        self.syntax.sources.is_in_first(position)
            && levels(&self.syntax, own, position).iter().any(|it| item_of(it) == statement)
    }
}

impl Search<'_, '_> {
    fn path(&mut self, path: &[String], position: Position) -> Option<Meant> {
        let (name, members) = path.split_first()?;
        let meaning = self.wanted.meaning;
        if !members.is_empty() {
            self.wanted.meaning = Meaning::Either;
        }
        let mut meant = self.nearest(name, position)?;
        for (index, member) in members.iter().enumerate() {
            self.wanted.meaning =
                if index + 1 == members.len() { meaning } else { Meaning::Either };
            meant = match meant {
                Meant::Module(parts) => self.exported_by(&parts, member)?,
                Meant::Declared(outer) => {
                    self.wanted.meaning = meaning;
                    return self.in_namespace(&outer, &members[index..]);
                }
            };
        }
        Some(meant)
    }

    fn file_at(&mut self, path: String) -> Option<FileTokens> {
        let Store { syntax, loader, links, read_files, .. } = &mut *self.store;
        let is_ambient = path.contains(".d.");
        if path == loader.importer(syntax.sources.first().name.as_deref()) {
            return Some(FileTokens {
                list: self.own,
                start: syntax.sources.files()[0].0,
                is_ambient,
            });
        }
        links.note_files_read(std::slice::from_ref(&path));
        *read_files.0.entry(path).or_insert_with_key(|path| {
            let file = Arc::new(File::new(Some(path.clone()), loader.text(path)?));
            let options = ReadOptions { dialect: Dialect::of(Some(path)), ..Default::default() };
            let start = syntax.sources.frontier();
            Some(FileTokens { list: reader::read(file, options, syntax).list, start, is_ambient })
        })
    }

    fn path_of(&self, position: Position) -> String {
        self.store.loader.importer(self.store.syntax.sources.locate(position).0.name.as_deref())
    }

    /// From the innermost list around a position outwards.
    fn nearest(&mut self, name: &str, position: Position) -> Option<Meant> {
        let file = self.file_at(self.path_of(position))?;
        let syntax = &self.store.syntax;
        let position = file.start + syntax.sources.locate(position).1;
        let symbol = syntax.symbols.get(name)?;
        let (levels, meaning) = (levels(syntax, file.list, position), self.wanted.meaning);
        for level in levels.iter().rev() {
            if let Some(parameter) = level.parameter(syntax, symbol, meaning) {
                return Some(Meant::Declared(vec![parameter]));
            }
            let shared = namespaces::shared_with(syntax, level, symbol, meaning, file.is_ambient);
            if !shared.is_empty() {
                return Some(Meant::Declared(shared));
            }
            let is_hidden = self.wanted.is_local && level.list == file.list;
            let found = level.declarations(syntax, symbol, meaning, is_hidden);
            if is_hidden || !found.is_empty() {
                return Meant::any_of(found);
            }
        }
        let is_around = |block: &FileTokens| levels.iter().any(|level| level.list == block.list);
        let block = ambient::blocks(syntax, file).map(|(_, block)| block).find(is_around);
        let mut importers = block.into_iter().chain([file]);
        match importers.find_map(|each| self.import_of(each, symbol)) {
            Some(import) => self.follow(import, symbol),
            None => self.global(file, symbol),
        }
    }

    fn in_namespace(&mut self, outer: &[Declaration], path: &[String]) -> Option<Meant> {
        let syntax = &self.store.syntax;
        let path: Vec<_> =
            path.iter().map(|name| syntax.symbols.get(name)).collect::<Option<_>>()?;
        Meant::any_of(namespaces::members(syntax, outer, &path, self.wanted.meaning, true))
    }

    fn links(&self, file: FileTokens) -> Vec<(Cursor, ImportItem)> {
        let syntax = &self.store.syntax;
        let items =
            syntax.cursors(file.list).map(|at| Some((at, typed_import_item_at(syntax, at)?)));
        items.flatten().filter(|(_, item)| !item.for_syntax).collect()
    }

    fn gives(&self, item: &ImportItem, name: &str) -> bool {
        item.entries.iter().any(|entry| entry.alias == name)
            || item.star.flatten().is_some_and(|alias| self.store.syntax.text(alias) == name)
    }

    /// What an import or a re-export means by a name that it gives.
    fn through(&mut self, item: &ImportItem, name: &str) -> Option<Meant> {
        let parts = self.parts_of(item);
        match item.entries.iter().find(|entry| entry.alias == name) {
            Some(entry) => self.exported_by(&parts, &entry.name),
            None => Some(Meant::Module(parts)),
        }
    }

    fn import_of(&self, file: FileTokens, name: Symbol) -> Option<(Cursor, ImportItem)> {
        let text = &self.store.syntax.symbols[name];
        self.links(file).into_iter().find(|(_, item)| item.is_import() && self.gives(item, text))
    }

    fn follow(&mut self, (at, item): (Cursor, ImportItem), name: Symbol) -> Option<Meant> {
        let text = self.store.syntax.symbols[name].to_owned();
        match self.wanted.follows_imports {
            true => self.through(&item, &text),
            false => {
                Some(Meant::Declared(vec![Declaration { kind: DeclarationKind::Item, at, name }]))
            }
        }
    }

    fn exported_by(&mut self, parts: &[FileTokens], name: &str) -> Option<Meant> {
        let mut merged = Vec::new();
        for &part in parts {
            match self.exported(part, name) {
                Some(Meant::Declared(declarations)) => merged.extend(declarations),
                Some(module) if merged.is_empty() => return Some(module),
                _ => {}
            }
        }
        Meant::any_of(merged)
    }

    fn exported(&mut self, file: FileTokens, name: &str) -> Option<Meant> {
        if !self.visited.insert((file.list, name.to_owned())) {
            return None;
        }
        let (syntax, meaning) = (&self.store.syntax, self.wanted.meaning);
        let symbol = syntax.symbols.get(name);
        let exports_all = file.is_ambient && !lists::has_list_of_exports(syntax, file.list);
        let declared = in_list(syntax, file.list, meaning, |each| match each.export {
            Export::Default => name == "default",
            export => Some(each.name) == symbol && (export == Export::Named || exports_all),
        });
        if !declared.is_empty() {
            return Some(Meant::Declared(declared));
        }
        if let Some(local) = self.exported_local(file, name) {
            let declared = in_list(syntax, file.list, meaning, |it| it.name == local.symbol());
            return match declared.is_empty() {
                true => self.follow(self.import_of(file, local.symbol())?, local.symbol()),
                false => Some(Meant::Declared(declared)),
            };
        }
        if let Some(whole) = self.assigned_export(file) {
            return match name {
                "default" => Some(Meant::Declared(whole)),
                _ => self.in_namespace(&whole, &[name.to_owned()]),
            };
        }
        let mut exports = self.links(file);
        exports.retain(|(_, item)| !item.is_import());
        if let Some((_, item)) = exports.iter().find(|(_, item)| self.gives(item, name)) {
            return self.through(item, name);
        }
        let mut stars = exports.iter().filter(|(_, item)| matches!(item.star, Some(None)));
        stars.find_map(|(_, item)| {
            let parts = (name != "default").then(|| self.parts_of(item))?;
            self.exported_by(&parts, name)
        })
    }

    /// The declarations of the name after `export =`.
    fn assigned_export(&self, file: FileTokens) -> Option<Vec<Declaration>> {
        let syntax = &self.store.syntax;
        let name = syntax.cursors(file.list).find_map(|at| {
            let mut tokens = syntax.from(at);
            (tokens.next()?.kind == Kind::Export && tokens.next()?.kind == Kind::Eq)
                .then(|| tokens.next())?
        })?;
        Some(in_list(syntax, file.list, Meaning::Either, |it| it.name == name.symbol()))
    }

    /// The `local` of `export { local as name }` or `export default local`.
    fn exported_local(&self, file: FileTokens, name: &str) -> Option<Token> {
        let syntax = &self.store.syntax;
        let mut exports = syntax.cursors(file.list).filter(|&at| syntax[at].kind == Kind::Export);
        exports.find_map(|at| {
            let mut rest = syntax.from(at).skip(1).skip_while(|token| token.is(Symbol::TYPE));
            let (first, second, third) = (rest.next()?, rest.next(), rest.next());
            match first.kind {
                Kind::Default if name == "default" => second.filter(|local| {
                    local.kind == Kind::Ident
                        && third.is_none_or(|it| it.kind == Kind::Semicolon || it.starts_line())
                }),
                Kind::Brace if !second.is_some_and(|word| word.is(Symbol::FROM)) => {
                    entries(syntax, first)?.iter().find(|it| it.alias == name).map(|it| it.at)
                }
                _ => None,
            }
        })
    }
}
