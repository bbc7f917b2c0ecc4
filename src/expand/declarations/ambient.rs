//! `declare module "name" { }` and `declare global { }`.
//!
//! Such a block may be in any file of a program, and a compile knows no program. So it is looked
//! for in the files at hand, in those that they refer to, and in the types of Node.

use std::cmp::Reverse;

use super::lists::in_list;
use super::{FileTokens, Meant, Search};
use crate::module::ImportItem;
use crate::syntax::{Dialect, Kind, Symbol, Syntax, literal};

/// The blocks of a file, each with the name of its module. That of the globals has none.
pub(super) fn blocks(
    syntax: &Syntax,
    file: FileTokens,
) -> impl Iterator<Item = (Option<String>, FileTokens)> {
    syntax.cursors(file.list).filter_map(move |at| {
        let mut tokens = syntax.from(at);
        tokens.next().filter(|keyword| keyword.is(Symbol::DECLARE))?;
        let name = match tokens.next()? {
            keyword if keyword.is(Symbol::GLOBAL) => None,
            keyword if keyword.is(Symbol::MODULE) => {
                let name = tokens.next().filter(|name| name.kind == Kind::String)?;
                Some(literal::string_value(syntax.text(name)))
            }
            _ => return None,
        };
        let body = tokens.next().filter(|body| body.kind == Kind::Brace)?;
        Some((name, FileTokens { list: body.children(), is_ambient: true, ..file }))
    })
}

/// The specifiers for the `/// <reference path="..." />` and `types` lines of a text.
fn references(text: &str) -> Vec<String> {
    let of_line = |line: &str| {
        let (attribute, rest) = line.strip_prefix("///")?.split_once(['"', '\''])?;
        let name = rest.split(['"', '\'']).next()?;
        match attribute.trim().strip_prefix("<reference")?.trim_matches([' ', '=']) {
            "path" if !name.starts_with(['.', '/']) => Some(format!("./{name}")),
            "path" | "types" => Some(name.to_owned()),
            _ => None,
        }
    };
    text.lines().filter_map(of_line).collect()
}

/// A name such as `*.css` stands for many. Of those that fit, the one with the longest start wins.
fn fits(pattern: &str, specifier: &str) -> bool {
    pattern.split_once('*').is_some_and(|(start, end)| {
        specifier.strip_prefix(start).is_some_and(|rest| rest.ends_with(end))
    })
}

impl Search<'_, '_> {
    fn resolved(&mut self, specifier: &str, importer: &str) -> Option<FileTokens> {
        let path = self.store.loader.resolve_declarations(specifier, importer)?;
        self.file_at(path)
    }

    /// Those files, and all that they refer to or import only for its effects.
    fn with_references(&mut self, mut files: Vec<FileTokens>) -> Vec<FileTokens> {
        let mut next = 0;
        while let Some(&file) = files.get(next) {
            next += 1;
            let (syntax, importer) = (&self.store.syntax, self.path_of(file.start));
            let mut specifiers = references(&syntax.sources.locate(file.start).0.text);
            let imports = self.links(file).into_iter().filter(|(_, item)| !item.has_names());
            specifiers.extend(imports.map(|(_, item)| item.path(syntax)));
            for specifier in specifiers {
                let path = self.store.loader.resolve_declarations(&specifier, &importer);
                let typed = path.filter(|path| Dialect::of(Some(path)).has_types());
                let found = typed.and_then(|path| self.file_at(path));
                let is_new = |found: &FileTokens| files.iter().all(|it| it.list != found.list);
                files.extend(found.filter(is_new));
            }
        }
        files
    }

    fn blocks_in(
        &self,
        files: &[FileTokens],
        is_it: impl Fn(Option<&str>) -> bool,
    ) -> Vec<FileTokens> {
        let all = files.iter().flat_map(|&file| blocks(&self.store.syntax, file));
        all.filter(|(name, _)| is_it(name.as_deref())).map(|(_, block)| block).collect()
    }

    /// The module of an import, and the blocks that declare it or add to it.
    pub(super) fn parts_of(&mut self, item: &ImportItem) -> Vec<FileTokens> {
        let (specifier, importer) =
            (item.path(&self.store.syntax), self.path_of(item.keyword.start));
        let is_named = |name: Option<&str>| name == Some(specifier.as_str());
        let target = self.resolved(&specifier, &importer);
        let mut files: Vec<_> = target.into_iter().chain(self.file_at(importer.clone())).collect();
        let has_exports = |file: &FileTokens| {
            Dialect::of(Some(&self.path_of(file.start))).has_types()
                && self.store.syntax.from(file.list).any(|token| token.kind == Kind::Export)
        };
        if target.as_ref().is_some_and(has_exports) {
            return target.into_iter().chain(self.blocks_in(&files, is_named)).collect();
        }
        if target.is_none() && !specifier.starts_with('.') {
            files.extend(self.resolved("@types/node", &importer));
        }
        let files = self.with_references(files);
        let mut parts = self.blocks_in(&files, is_named);
        if parts.is_empty() {
            let all = files.iter().flat_map(|&file| blocks(&self.store.syntax, file));
            let fitting = all.filter_map(|(name, _)| name.filter(|it| fits(it, &specifier)));
            if let Some(best) = fitting.min_by_key(|pattern| Reverse(pattern.find('*'))) {
                parts = self.blocks_in(&files, |name| name == Some(best.as_str()));
            }
        }
        if parts.is_empty() { target.into_iter().collect() } else { parts }
    }

    pub(super) fn global(&mut self, file: FileTokens, name: Symbol) -> Option<Meant> {
        let files = match self.wanted.follows_imports {
            true => self.with_references(vec![file]),
            false => vec![file],
        };
        let bodies = self.blocks_in(&files, |module| module.is_none());
        let (syntax, meaning) = (&self.store.syntax, self.wanted.meaning);
        let declared =
            |body: &FileTokens| in_list(syntax, body.list, meaning, |it| it.name == name);
        Meant::any_of(bodies.iter().flat_map(declared).collect())
    }
}
