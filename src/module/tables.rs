//! A module's own entries, and their way into the tables of a compile.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Exports;
use crate::definition::{Definition, Definitions, Procedure, Procedures};
use crate::diagnostic::Diagnostic;
use crate::hygiene::relocation::{Block, Frontiers, Relocation, Table, drop_blocks, is_in_blocks};
use crate::hygiene::{Binding, DefinitionId, Name, Origin, ScopeId, Scopes, Visibility};
use crate::syntax::{Comment, File, Position, Symbols, Syntax, Token};

pub struct Module {
    files: Vec<Arc<File>>,
    symbols: Symbols,
    tokens: Vec<Token>,
    comments: Vec<Comment>,
    scopes: Scopes,
    definitions: Vec<Definition>,
    procedures: Vec<Procedure>,
    /// All that its compile linked, directly or not, in order.
    pub(crate) links: Vec<LinkedModule>,
    pub(crate) exports: Exports,
    /// The files that it was made from, apart from its own.
    pub(crate) dependencies: BTreeSet<String>,
    /// Its importers repeat them, since nothing else may ever compile it.
    pub(crate) warnings: Vec<Diagnostic>,
}

pub struct LinkedModule {
    pub module: Arc<Module>,
    pub origin: Origin,
    pub block: Block,
}

/// What the stages of a compile share, and what a module is made of.
pub struct Tables<'s> {
    pub syntax: &'s mut Syntax,
    pub scopes: &'s mut Scopes,
    pub definitions: &'s mut Definitions,
    pub procedures: &'s mut Procedures,
}

impl Module {
    pub(crate) fn file(&self) -> &File {
        &self.files[0]
    }
}

impl Tables<'_> {
    /// Makes `name` stand for a definition in `scope`.
    pub fn bind(&mut self, scope: ScopeId, name: Name, id: DefinitionId, visibility: Visibility) {
        let roles = self.definitions[id].roles();
        let binding = Binding { scope, definition: Some(id), roles, visibility, previous: None };
        self.scopes.bind_macro(name, binding, &mut self.syntax.symbols);
    }

    pub fn frontiers(&self) -> Frontiers {
        Frontiers(Table::ALL.map(|table| match table {
            Table::Tokens => self.syntax.frontier().0,
            Table::Comments => self.syntax.comments.len() as u32 + 1,
            Table::Positions => self.syntax.sources.frontier(),
            Table::Definitions => self.definitions.next_id().0,
            Table::Procedures => self.procedures.count(),
            _ => self.scopes.frontier(table).unwrap_or_default(),
        }))
    }

    /// Leaves the tables empty. `top` is the file's own scope.
    pub fn into_module(
        self,
        top: ScopeId,
        links: Vec<LinkedModule>,
        exports: Exports,
        dependencies: BTreeSet<String>,
        warnings: Vec<Diagnostic>,
    ) -> Module {
        let blocks: Vec<_> = links.iter().map(|link| link.block).collect();
        let Syntax { sources, symbols, mut tokens, mut comments, .. } = std::mem::take(self.syntax);
        let mut scopes = std::mem::take(self.scopes);
        let mut definitions = std::mem::take(self.definitions).into_vec();
        let mut procedures = std::mem::take(self.procedures).into_vec();
        drop_blocks(&mut tokens, Table::Tokens, &blocks);
        drop_blocks(&mut comments, Table::Comments, &blocks);
        drop_blocks(&mut definitions, Table::Definitions, &blocks);
        drop_blocks(&mut procedures, Table::Procedures, &blocks);
        scopes.keep_own(top, &blocks);
        let is_own = |(start, _): &(Position, _)| !is_in_blocks(*start, Table::Positions, &blocks);
        let files = sources.into_files().into_iter().filter(is_own).map(|(_, file)| file).collect();
        Module {
            files,
            symbols,
            tokens,
            comments,
            scopes,
            definitions,
            procedures,
            links,
            exports,
            dependencies,
            warnings,
        }
    }

    /// Appends a module's own entries. `starts` has where each of its links starts in these tables.
    pub fn append(&mut self, module: &Module, origin: Origin, starts: &[Frontiers]) -> Relocation {
        let symbols = module.symbols.iter().map(|text| self.syntax.symbols.intern(text)).collect();
        let blocks: Vec<_> =
            module.links.iter().map(|link| link.block).zip(starts.iter().copied()).collect();
        let to = Relocation::new(symbols, &blocks, self.frontiers());

        for file in &module.files {
            self.syntax.sources.add(file.clone());
        }
        self.syntax.comments.extend(module.comments.iter().map(|comment| Comment {
            start: to.position(comment.start),
            end: to.position(comment.end),
            previous: to.comment(comment.previous),
            ..*comment
        }));
        self.syntax.tokens.extend(module.tokens.iter().map(|&token| to.token(token)));
        self.scopes.append(&module.scopes, origin, &to, &mut self.syntax.symbols);
        for definition in &module.definitions {
            self.definitions.add(moved_definition(definition, &to));
        }
        for procedure in &module.procedures {
            self.procedures.add(moved_procedure(procedure, &to));
        }
        to
    }
}

fn moved_definition(definition: &Definition, to: &Relocation) -> Definition {
    Definition {
        name: to.symbol(definition.name),
        site: to.site(definition.site),
        extent: to.site(definition.extent),
        comments: to.comment(definition.comments),
        body: to.cursor(definition.body),
        parameters: definition.parameters.map(|list| to.cursor(list)),
        scope: to.scope(definition.scope),
        binding: to.binding(definition.binding),
        checked: true,
        ..*definition
    }
}

fn moved_procedure(procedure: &Procedure, to: &Relocation) -> Procedure {
    let Procedure { source, scope, code, awaits, lines, templates, imports } = procedure;
    Procedure {
        source: to.cursor(*source),
        scope: to.scope(*scope),
        code: code.clone(),
        awaits: *awaits,
        lines: lines.iter().map(|&position| to.position(position)).collect(),
        templates: templates.iter().map(|&(list, notation)| (to.cursor(list), notation)).collect(),
        imports: imports.iter().map(|&(local, id)| (to.symbol(local), to.definition(id))).collect(),
    }
}
