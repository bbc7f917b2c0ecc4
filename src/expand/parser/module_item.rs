//! Imports and exports. Those of macros have been taken out by the time they get here.

use swc_ecma_ast::*;

use super::group::Holds;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::{Meaning, Traits};
use crate::module::starts_module_item;
use crate::syntax::{Cursor, Kind, OutputIndex, SourceType, Symbol};
use crate::tree::precedence::Opening;

const IMPORTED_TYPE: Traits = Traits::TYPE.union(Traits::IMPORT);

impl Parser<'_> {
    /// `Script` or `Module`
    pub(super) fn program(&mut self, list: Cursor) -> Result<Vec<ModuleItem>> {
        let tokens = self.syntax.tokens.len();
        self.output.tokens.reserve(tokens + 16);
        self.output.occurrences.all.reserve(tokens / 3);
        let mut items =
            self.whole_list(list, Holds::Statements, "the end of the file", |this| {
                this.notice_directives();
                this.module_items()
            })?;
        self.unopened.are_allowed = false;
        self.declare_additions(&mut items)?;
        self.open_needed_bodies(&mut items)?;
        Ok(items)
    }

    pub(super) fn module_items(&mut self) -> Result<Vec<ModuleItem>> {
        self.statement_list(Self::module_item)
    }

    #[inline]
    pub(super) fn module_item(&mut self) -> Result<Option<ModuleItem>> {
        self.expand()?;
        let start = self.start();
        let decorators = self.decorators()?;
        if !decorators.is_empty() && !self.at(Kind::Export) {
            return Ok(Some(Stmt::from(self.named_class(start, decorators)?).into()));
        }
        if !self.at_module_item() {
            return Ok(Some(self.statement()?.into()));
        }
        if self.settings.source_type == Some(SourceType::Script) && !self.dialect.has_types() {
            return self.error(
                self.token.site(),
                format!("`{}` cannot stand in a script", self.token.kind.spelling()),
            );
        }
        let declaration = if self.at(Kind::Import) {
            Some(self.import(start, false)?)
        } else {
            self.export(start, decorators)?
        };
        Ok(declaration.map(ModuleItem::from))
    }

    pub(super) fn at_module_item(&self) -> bool {
        starts_module_item(self.token, self.peek())
    }

    /// Takes `type`, `source` or `defer` after `import`, unless it is the name being imported.
    fn eat_import_modifier(&mut self, word: Symbol) -> bool {
        let next = self.peek();
        let is_name = matches!(next.kind, Kind::Comma | Kind::Eq)
            || next.is(Symbol::FROM) && self.peek_second().kind == Kind::String;
        !is_name && self.eat_word(word)
    }

    fn import(&mut self, start: OutputIndex, is_export: bool) -> Result<ModuleDecl> {
        self.bump();
        let type_only = self.dialect.has_types() && self.eat_import_modifier(Symbol::TYPE);
        let phase = if self.eat_import_modifier(Symbol::SOURCE) {
            ImportPhase::Source
        } else if self.eat_import_modifier(Symbol::DEFER) {
            ImportPhase::Defer
        } else {
            ImportPhase::Evaluation
        };
        let traits = if type_only { IMPORTED_TYPE } else { Traits::empty() };
        if self.dialect.has_types() && self.peek().kind == Kind::Eq || is_export {
            return self.import_equals(start, is_export, type_only);
        }
        let mut specifiers = Vec::new();
        self.open_single_unit();
        if !self.at(Kind::String) {
            let default = self.at(Kind::Ident);
            if default {
                let local = self.binder(traits)?;
                specifiers.push(ImportDefaultSpecifier { span: local.span, local }.into());
            }
            if !default || self.eat(Kind::Comma) {
                specifiers.extend(self.import_specifiers(traits)?);
            }
            self.expect_word(Symbol::FROM, "from")?;
        }
        let (src, with) = self.module_source()?;
        Ok(ImportDecl { span: self.span_from(start), specifiers, src, type_only, with, phase }
            .into())
    }

    pub(super) fn expect_word(&mut self, word: Symbol, spelling: &'static str) -> Result<()> {
        if self.eat_word(word) { Ok(()) } else { self.unexpected(spelling) }
    }

    fn import_specifiers(&mut self, traits: Traits) -> Result<Vec<ImportSpecifier>> {
        let start = self.start();
        if self.eat(Kind::Star) {
            self.expect_word(Symbol::AS, "as")?;
            let local = self.binder(traits)?;
            return Ok(vec![ImportStarAsSpecifier { span: self.span_from(start), local }.into()]);
        }
        self.inside(Kind::Brace, Holds::Names, |this| {
            this.items(|this| {
                let start = this.start();
                let is_type_only = this.eat_type_of_specifier();
                let imported = if this.peek().is(Symbol::AS) {
                    let name = this.export_name()?;
                    this.bump();
                    Some(name)
                } else {
                    None
                };
                let local = this.binder(if is_type_only { IMPORTED_TYPE } else { traits })?;
                Ok(Some(
                    ImportNamedSpecifier {
                        span: this.span_from(start),
                        local,
                        imported,
                        is_type_only,
                    }
                    .into(),
                ))
            })
        })
    }

    /// With `type` a specifier has two or four words, and without it one or three.
    fn eat_type_of_specifier(&mut self) -> bool {
        let words =
            || self.syntax.from(self.cursor).take_while(|token| token.kind != Kind::Comma).count();
        self.dialect.has_types()
            && self.token.is(Symbol::TYPE)
            && words() % 2 == 0
            && self.eat(Kind::Ident)
    }

    fn export_name(&mut self) -> Result<ModuleExportName> {
        Ok(if self.at(Kind::String) {
            self.string()?.into()
        } else {
            Ident::from(self.word()?).into()
        })
    }

    /// The specifier, its attributes and the semicolon.
    fn module_source(&mut self) -> Result<(Box<Str>, Option<Box<ObjectLit>>)> {
        let source = Box::new(self.string()?);
        let asserts = self.token.is(Symbol::ASSERT) && !self.token.starts_line();
        let with = if self.at(Kind::With) && self.peek().kind == Kind::Brace || asserts {
            self.bump();
            Some(Box::new(self.object()?))
        } else {
            None
        };
        self.semicolon()?;
        Ok((source, with))
    }

    /// `import name = require("specifier")` or `import name = A.B`
    fn import_equals(
        &mut self,
        start: OutputIndex,
        is_export: bool,
        is_type_only: bool,
    ) -> Result<ModuleDecl> {
        let id = self.binder(Traits::empty())?;
        self.expect(Kind::Eq)?;
        let reference = self.start();
        let module_ref = if self.token.is(Symbol::REQUIRE) && self.peek().kind == Kind::Paren {
            self.bump();
            let expr = self
                .inside(Kind::Paren, Holds::Names, |this| this.string().map(Some))?
                .unwrap_or_else(|| "".into());
            TsExternalModuleRef { span: self.span_from(reference), expr }.into()
        } else {
            self.entity_name(Meaning::Value)?.into()
        };
        self.semicolon()?;
        Ok(TsImportEqualsDecl {
            span: self.span_from(start),
            is_export,
            is_type_only,
            id,
            module_ref,
        }
        .into())
    }

    /// Gives nothing if only macros were exported.
    fn export(
        &mut self,
        start: OutputIndex,
        decorators: Vec<Decorator>,
    ) -> Result<Option<ModuleDecl>> {
        if !self.skimming {
            self.bump();
        } else if self.skim_export_keyword(decorators.is_empty())? {
            return Ok(None);
        }
        self.open_statement_unit();
        let has_types = self.dialect.has_types();
        if self.eat(Kind::Default) {
            return self.export_default(start, decorators).map(Some);
        }
        let type_only = has_types
            && matches!(self.peek().kind, Kind::Brace | Kind::Star)
            && self.eat_word(Symbol::TYPE);
        let declaration = match self.token.kind {
            _ if !decorators.is_empty() => Some(self.named_class(start, decorators)?),
            Kind::Star => return self.export_all(start, type_only).map(Some),
            Kind::Brace => return self.export_list(start, type_only),
            Kind::Import if has_types => return self.import(start, true).map(Some),
            Kind::Eq if has_types => {
                self.bump();
                let expr = self.assignment()?;
                self.may_name_type(&expr);
                self.semicolon()?;
                return Ok(Some(TsExportAssignment { span: self.span_from(start), expr }.into()));
            }
            Kind::Ident if has_types && self.token.is(Symbol::AS) => {
                self.bump();
                self.expect_word(Symbol::NAMESPACE, "namespace")?;
                let id = self.plain_identifier()?;
                self.semicolon()?;
                return Ok(Some(TsNamespaceExportDecl { span: self.span_from(start), id }.into()));
            }
            _ if self.at_using() => None,
            _ => self.declaration()?,
        };
        let Some(decl) = declaration else { return self.unexpected("something to export") };
        Ok(Some(ExportDecl { span: self.span_from(start), decl }.into()))
    }

    fn export_default(
        &mut self,
        start: OutputIndex,
        mut decorators: Vec<Decorator>,
    ) -> Result<ModuleDecl> {
        self.expand()?;
        self.open_statement_unit();
        let declaration = self.start();
        decorators.extend(self.decorators()?);
        let typed = |word, next| {
            self.dialect.has_types() && self.token.is(word) && self.peek_on_line() == next
        };
        let decl: DefaultDecl = if self.at(Kind::Class)
            || typed(Symbol::ABSTRACT, Kind::Class)
            || !decorators.is_empty()
        {
            self.class(declaration, decorators, false)?.into()
        } else if typed(Symbol::INTERFACE, Kind::Ident) {
            self.interface()?.into()
        } else if self.at(Kind::Function) || self.at_async_function() {
            self.function_declaration(false)?.into()
        } else {
            let expr = self.opening(Opening::DefaultExport, Self::assignment)?;
            self.may_name_type(&expr);
            self.semicolon()?;
            return Ok(ExportDefaultExpr { span: self.span_from(start), expr }.into());
        };
        Ok(ExportDefaultDecl { span: self.span_from(start), decl }.into())
    }

    fn export_all(&mut self, start: OutputIndex, type_only: bool) -> Result<ModuleDecl> {
        let star = self.start();
        self.bump();
        let name = if self.eat_word(Symbol::AS) { Some(self.export_name()?) } else { None };
        let specifier =
            name.map(|name| ExportNamespaceSpecifier { span: self.span_from(star), name });
        self.expect_word(Symbol::FROM, "from")?;
        let (src, with) = self.module_source()?;
        let span = self.span_from(start);
        Ok(match specifier {
            Some(specifier) => NamedExport {
                span,
                specifiers: vec![specifier.into()],
                src: Some(src),
                type_only,
                with,
            }
            .into(),
            None => ExportAll { span, src, type_only, with }.into(),
        })
    }

    /// Takes the macros out of the `{ a, b }` that stands next, and says whether that left nothing.
    fn export_listed_macros(&mut self) -> Result<bool> {
        let list = self.token;
        if self.skimming || !self.is_at_top() {
            return Ok(false);
        }
        let Some(rest) = self.linker().export_listed_macros(list)? else { return Ok(false) };
        self.replace_next(&[rest]);
        Ok(self.syntax.children(rest).next().is_none())
    }

    fn export_list(&mut self, start: OutputIndex, type_only: bool) -> Result<Option<ModuleDecl>> {
        let is_local = !self.peek().is(Symbol::FROM);
        let only_macros = is_local && self.export_listed_macros()?;
        let specifiers = self.inside(Kind::Brace, Holds::Names, |this| {
            this.items(|this| {
                let start = this.start();
                let is_type_only = this.eat_type_of_specifier();
                let orig = if is_local {
                    this.with_grammar(Grammar::empty(), Grammar::AWAIT, |this| {
                        this.reference_to(Meaning::Either)
                    })?
                    .into()
                } else {
                    this.export_name()?
                };
                let exported =
                    if this.eat_word(Symbol::AS) { Some(this.export_name()?) } else { None };
                Ok(Some(
                    ExportNamedSpecifier {
                        span: this.span_from(start),
                        orig,
                        exported,
                        is_type_only,
                    }
                    .into(),
                ))
            })
        })?;
        let (src, with) = if self.eat_word(Symbol::FROM) {
            self.module_source().map(|(src, with)| (Some(src), with))?
        } else {
            self.semicolon().map(|()| (None, None))?
        };
        Ok((!only_macros).then(|| {
            NamedExport { span: self.span_from(start), specifiers, src, type_only, with }.into()
        }))
    }
}
