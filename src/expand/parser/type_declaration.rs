//! TypeScript's declarations: aliases, interfaces, enums, namespaces and `declare`.

use swc_ecma_ast::*;

use super::group::Holds;
use super::slot::Slot;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::{Meaning, Name, ScopeId, ScopeKind, Traits};
use crate::syntax::{Context, Kind, OutputIndex, Symbol, literal};
use crate::tree::build;

/// What the declarations of one enum or namespace have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Merged {
    scope: ScopeId,
    name: Name,
    is_enum: bool,
}

impl Parser<'_> {
    /// Their words are names unless the declaration goes on in the same line.
    pub(super) fn type_declaration(&mut self) -> Result<Option<Decl>> {
        if !self.dialect.has_types() {
            return Ok(None);
        }
        let (start, next) = (self.start(), self.peek());
        let operator = |word| {
            next.is(word) && !matches!(self.peek_second().kind, Kind::Eq | Kind::Lt | Kind::Brace)
        };
        let named = (self.peek_on_line() == Kind::Ident || next.is_unit())
            && !operator(Symbol::AS)
            && !operator(Symbol::SATISFIES);
        Ok(Some(match (self.token.kind, self.token.symbol()) {
            (Kind::Enum | Kind::Const, _) => self.r#enum()?.into(),
            (_, Symbol::TYPE) if named => self.alias()?.into(),
            (_, Symbol::INTERFACE) if named => self.interface()?.into(),
            (_, Symbol::ABSTRACT) if self.peek_on_line() == Kind::Class => {
                self.named_class(start, Vec::new())?
            }
            (_, Symbol::NAMESPACE | Symbol::MODULE)
                if named || self.peek_on_line() == Kind::String =>
            {
                self.namespace()?.into()
            }
            (_, Symbol::GLOBAL) if next.kind == Kind::Brace && self.allows(Grammar::AMBIENT) => {
                self.namespace()?.into()
            }
            (_, Symbol::DECLARE)
                if named
                    || matches!(
                        self.peek_on_line(),
                        Kind::Var | Kind::Const | Kind::Function | Kind::Class | Kind::Enum
                    ) =>
            {
                self.ambient()?
            }
            _ => return Ok(None),
        }))
    }

    fn ambient(&mut self) -> Result<Decl> {
        let start = self.start();
        self.bump();
        self.expand()?;
        self.open_statement_unit();
        let declaration = self.recurse(|this| {
            this.with_grammar(Grammar::AMBIENT, Grammar::empty(), Self::declaration)
        })?;
        let Some(mut declaration) = declaration else { return self.unexpected("a declaration") };
        let (span, declare) = match &mut declaration {
            Decl::Class(node) => (&mut node.class.span, &mut node.declare),
            Decl::Fn(node) => (&mut node.function.span, &mut node.declare),
            Decl::Var(node) => (&mut node.span, &mut node.declare),
            Decl::TsInterface(node) => (&mut node.span, &mut node.declare),
            Decl::TsTypeAlias(node) => (&mut node.span, &mut node.declare),
            Decl::TsEnum(node) => (&mut node.span, &mut node.declare),
            Decl::TsModule(node) => (&mut node.span, &mut node.declare),
            Decl::Using(node) => {
                return self.refuse(node.span, "`using` cannot be declared").map(|()| declaration);
            }
        };
        (*span, *declare) = (self.span_from(start), true);
        Ok(declaration)
    }

    /// The keyword and the name that it declares.
    fn declared_name(&mut self, traits: Traits) -> Result<Ident> {
        self.bump();
        self.expand_in(Slot::ClassName)?;
        self.binder(self.unless_ambient(traits))
    }

    fn alias(&mut self) -> Result<Box<TsTypeAliasDecl>> {
        let start = self.start();
        let id = self.declared_name(Traits::TYPE)?;
        self.in_scope(ScopeKind::Block, |this| {
            let type_params = this.optional_type_parameters()?;
            this.expect(Kind::Eq)?;
            let type_ann = this.r#type()?;
            this.semicolon()?;
            Ok(Box::new(TsTypeAliasDecl {
                span: this.span_from(start),
                declare: false,
                id,
                type_params,
                type_ann,
            }))
        })
    }

    pub(super) fn interface(&mut self) -> Result<Box<TsInterfaceDecl>> {
        let start = self.start();
        let id = self.declared_name(Traits::TYPE)?;
        self.in_scope(ScopeKind::Block, |this| {
            let type_params = this.optional_type_parameters()?;
            let extends = if this.eat(Kind::Extends) { this.heritage()? } else { Vec::new() };
            let (braces, body) = (this.start(), this.unless_plain(Self::type_members)?);
            let body = TsInterfaceBody { span: this.span_from(braces), body };
            Ok(Box::new(TsInterfaceDecl {
                span: this.span_from(start),
                id,
                declare: false,
                type_params,
                extends,
                body,
            }))
        })
    }

    /// What follows `implements`, or an interface's `extends`.
    pub(super) fn heritage(&mut self) -> Result<Vec<TsExprWithTypeArgs>> {
        let mut heritage = Vec::new();
        loop {
            self.expand_type()?;
            if self.token.is_unit() {
                let tokens: Vec<_> = self.syntax.children(self.token).collect();
                self.replace_next(&tokens);
            }
            let start = self.start();
            let mut expr: Box<Expr> = self.reference_to(Meaning::Type)?.into();
            while self.eat(Kind::Dot) {
                let prop = self.word()?.into();
                expr = MemberExpr { span: self.span_from(start), obj: expr, prop }.into();
                self.link()?;
            }
            let type_args = self.optional_type_arguments()?;
            heritage.push(TsExprWithTypeArgs { span: self.span_from(start), expr, type_args });
            if !self.eat(Kind::Comma) {
                return Ok(heritage);
            }
        }
    }

    fn r#enum(&mut self) -> Result<Box<TsEnumDecl>> {
        let start = self.start();
        let is_const = self.eat(Kind::Const);
        let id = self.declared_name(Traits::empty())?;
        let members = self.in_members(self.merged(start, true), |this| {
            this.inside(Kind::Brace, Holds::Items, |this| this.items(Self::enum_member))
        })?;
        Ok(Box::new(TsEnumDecl {
            span: self.span_from(start),
            declare: false,
            is_const,
            id,
            members,
        }))
    }

    fn enum_member(&mut self) -> Result<Option<TsEnumMember>> {
        if self.expand_in(Slot::Key)? && matches!(self.token.kind, Kind::End | Kind::Comma) {
            return Ok(None);
        }
        self.open_single_unit();
        let (start, mut name) = (self.start(), Name::of(self.token));
        let id = if self.at(Kind::String) {
            let text = literal::string_value(self.syntax.text(self.token)).to_string();
            name.symbol = self.syntax.symbols.intern(&text);
            self.string()?.into()
        } else {
            Ident::from(self.word()?).into()
        };
        // The values of later members can refer to it by this name.
        self.declare(name, Traits::VALUE | Traits::PINNED);
        self.occurs(name, self.span_from(start));
        let init = self.initializer()?;
        Ok(Some(TsEnumMember { span: self.span_from(start), id, init }))
    }

    fn namespace(&mut self) -> Result<Box<TsModuleDecl>> {
        let start = self.start();
        let (global, namespace) = (self.token.is(Symbol::GLOBAL), self.token.is(Symbol::NAMESPACE));
        let id = match self.peek().kind {
            _ if global => TsModuleName::Ident(self.plain_identifier()?),
            Kind::String if self.eat(Kind::Ident) => TsModuleName::Str(self.string()?),
            _ => TsModuleName::Ident(self.declared_name(Traits::empty())?),
        };

        let body = if id.is_str() && !self.at(Kind::Brace) {
            self.semicolon().map(|()| None)?
        } else {
            Some(self.in_members(self.merged(start, false), Self::namespace_body)?)
        };
        Ok(Box::new(TsModuleDecl {
            span: self.span_from(start),
            declare: false,
            global,
            namespace,
            id,
            body,
        }))
    }

    /// Of the declaration that starts at `start`, and whose name has just been read.
    fn merged(&self, start: OutputIndex, is_enum: bool) -> Option<Merged> {
        if self.skimming {
            return None;
        }
        let (scope, name) = (self.nesting.scope, Name::of(self.placed(self.start().previous())));
        let is_exported =
            self.allows(Grammar::AMBIENT) || self.placed(start.previous()).kind == Kind::Export;
        Some(match self.scopes.members_around(scope).filter(|_| is_exported) {
            // A member goes by its spelling.
            Some(scope) => Merged { scope, name: Name { context: Context::ROOT, ..name }, is_enum },
            None => Merged { scope, name, is_enum },
        })
    }

    fn in_members<T>(
        &mut self,
        merged: Option<Merged>,
        production: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.nesting.scope;
        let first = merged.and_then(|merged| self.merged.get(&merged).copied());
        self.nesting.scope = self.store.scopes.open_members(outer, first);
        if let Some(merged) = merged {
            self.merged.entry(merged).or_insert(self.nesting.scope);
        }
        let node = production(self)?;
        self.nesting.scope = outer;
        Ok(node)
    }

    fn namespace_body(&mut self) -> Result<TsNamespaceBody> {
        let is_nested = self.eat(Kind::Dot);
        let start = self.start();
        if is_nested {
            let (name, id) = (Name::of(self.token), Ident::from(self.word()?));
            self.declare(name, Traits::PINNED);
            self.occurs(name, id.span);
            let merged = (!self.skimming).then(|| Merged {
                scope: self.scopes.holder(self.nesting.scope),
                name: Name { context: Context::ROOT, ..name },
                is_enum: false,
            });
            let body =
                Box::new(self.recurse(|this| this.in_members(merged, Self::namespace_body))?);
            return Ok(TsNamespaceDecl {
                span: self.span_from(start),
                declare: false,
                global: false,
                id,
                body,
            }
            .into());
        }
        let body = self.in_scope(ScopeKind::Function, |this| {
            let items = this.inside(Kind::Brace, Holds::Statements, Self::module_items)?;
            items.iter().for_each(|item| this.note_members(item));
            Ok(items)
        })?;
        Ok(TsModuleBlock { span: self.span_from(start), body }.into())
    }

    /// What a namespace exports are its properties, and so is all that it declares under `declare`.
    fn note_members(&mut self, item: &ModuleItem) {
        let names = match item {
            ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => {
                build::declared_names(&export.decl)
            }
            ModuleItem::ModuleDecl(ModuleDecl::TsImportEquals(import)) if import.is_export => {
                vec![import.id.clone()]
            }
            ModuleItem::Stmt(Stmt::Decl(declaration)) if self.allows(Grammar::AMBIENT) => {
                build::declared_names(declaration)
            }
            _ => return,
        };
        for name in &names {
            let name = self.name_of(name);
            self.store.scopes.make_member(self.nesting.scope, name);
        }
    }
}
