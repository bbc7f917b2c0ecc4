//! Appending a module to a compile, and making a module of one.

use std::sync::Arc;

use super::Module;
use crate::definition::{Definition, Procedure};
use crate::enforest::Enforester;
use crate::hygiene::{DefinitionId, Name, Origin, Visibility};
use crate::syntax::{Comment, CommentId, Context, Cursor, Kind, Token};

impl Enforester<'_> {
    /// The macros that a module exports, as definitions of this compile.
    pub(super) fn definitions_from<'m>(
        &mut self,
        module: &'m Arc<Module>,
        origin: Origin,
    ) -> Vec<(&'m str, DefinitionId)> {
        let known = self
            .links
            .linked
            .iter()
            .find(|(linked, _)| Arc::ptr_eq(linked, module))
            .map(|(_, first)| *first);
        let first = known.unwrap_or_else(|| self.append(module, origin));
        module.exports.macros.iter().map(|(name, id)| (name.as_str(), id.after(first))).collect()
    }

    /// Gives where its definitions start.
    fn append(&mut self, module: &Arc<Module>, origin: Origin) -> u32 {
        let syntax = &mut self.syntax;
        let symbols =
            module.syntax.symbols.iter().map(|text| syntax.symbols.intern(text)).collect();
        let offsets = self.scopes.offsets(
            symbols,
            syntax.sources.frontier() - 1,
            self.definitions.next_id().0,
        );
        let (tokens, comments) = (syntax.frontier().0, syntax.comments.len() as u32);
        let cursor = |cursor: Cursor| Cursor(cursor.0 + tokens);
        let comment =
            |id: CommentId| if id == CommentId::NONE { id } else { CommentId(id.0 + comments) };

        module
            .syntax
            .sources
            .files()
            .iter()
            .for_each(|(_, file)| _ = syntax.sources.add(file.clone()));
        syntax.comments.extend(module.syntax.comments.iter().map(|each| Comment {
            start: offsets.position(each.start),
            end: offsets.position(each.end),
            previous: comment(each.previous),
            ..*each
        }));
        syntax.tokens.extend(module.syntax.tokens.iter().map(|token| Token {
            value: if token.kind < Kind::Paren {
                offsets.symbol(token.symbol()).0
            } else {
                token.value.wrapping_add(tokens)
            },
            start: offsets.position(token.start),
            end: offsets.position(token.end),
            context: offsets.context(token.context),
            comments: comment(token.comments),
            ..*token
        }));
        self.scopes.append(&module.scopes, origin, &offsets, &mut syntax.symbols);
        for definition in &module.definitions {
            self.definitions.add(Definition {
                extent: offsets.site(definition.extent),
                comments: comment(definition.comments),
                name: offsets.symbol(definition.name),
                site: offsets.site(definition.site),
                body: cursor(definition.body),
                parameters: definition.parameters.map(cursor),
                scope: offsets.scope(definition.scope),
                binding: offsets.binding(definition.binding),
                checked: true,
                ..*definition
            });
        }
        for procedure in &module.procedures {
            self.procedures.add(Procedure {
                source: cursor(procedure.source),
                scope: offsets.scope(procedure.scope),
                code: procedure.code.clone(),
                lines: procedure.lines.iter().map(|&position| offsets.position(position)).collect(),
                templates: procedure
                    .templates
                    .iter()
                    .map(|&(list, notation)| (cursor(list), notation))
                    .collect(),
                imports: procedure
                    .imports
                    .iter()
                    .map(|&(local, id)| (offsets.symbol(local), id.after(offsets.definitions)))
                    .collect(),
            });
        }
        self.links.linked.push((module.clone(), offsets.definitions));
        offsets.definitions
    }

    /// Puts the exports of a module from the `modules` option in scope everywhere.
    pub fn link_ambient(&mut self, module: &Arc<Module>) {
        self.depend_on(module);
        let scope = std::mem::replace(&mut self.nesting.scope, self.links.prelude);
        for (name, id) in self.definitions_from(module, Origin::Ambient) {
            let name = Name { symbol: self.syntax.symbols.intern(name), context: Context::ROOT };
            self.bind(name, id, Visibility::Everywhere);
        }
        self.nesting.scope = scope;
    }

    pub(super) fn depend_on(&mut self, module: &Module) {
        let own =
            module.syntax.sources.first().name.as_deref().map(|name| self.loader.absolute(name));
        self.links.dependencies.extend(module.dependencies.iter().cloned().chain(own));
    }

    pub fn into_module(mut self) -> Module {
        self.scopes.keep_only_variables_of(self.top);
        self.syntax.tokens.shrink_to_fit();
        Module {
            syntax: self.syntax,
            scopes: self.scopes,
            definitions: self.definitions.into_vec(),
            procedures: self.procedures.into_vec(),
            exports: self.links.exports,
            dependencies: self
                .links
                .dependencies
                .into_iter()
                .chain(self.links.files_read)
                .collect(),
        }
    }
}
