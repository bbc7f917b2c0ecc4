//! Telling a declaration from a statement, and declarations of variables.

use swc_common::{Spanned, SyntaxContext};
use swc_ecma_ast::*;

use super::group::push_small;
use super::pattern::Target;
use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::Traits;
use crate::syntax::{Kind, OutputIndex, Symbol, Token};

impl Parser<'_> {
    /// `Declaration` or `VariableStatement`, if one starts here.
    #[inline]
    pub(super) fn declaration(&mut self) -> Result<Option<Decl>> {
        let start = self.start();
        Ok(Some(match self.token.kind {
            Kind::Const if self.peek().kind == Kind::Enum => return self.type_declaration(),
            Kind::Var | Kind::Const => self.variable_statement()?,
            Kind::Function => self.named_function()?,
            Kind::Class | Kind::At => {
                let decorators = self.decorators()?;
                self.named_class(start, decorators)?
            }
            Kind::Ident if !self.token.symbol().is_contextual_keyword() => return Ok(None),
            Kind::Ident if self.at_let() || self.at_using() => self.variable_statement()?,
            Kind::Ident if self.at_async_function() => self.named_function()?,
            Kind::Ident | Kind::Enum => return self.type_declaration(),
            _ => return Ok(None),
        }))
    }

    fn named_function(&mut self) -> Result<Decl> {
        let FnExpr { ident, function } = self.function_declaration(true)?;
        Ok(FnDecl { ident: ident.unwrap_or_default(), declare: false, function }.into())
    }

    pub(super) fn named_class(
        &mut self,
        start: OutputIndex,
        decorators: Vec<Decorator>,
    ) -> Result<Decl> {
        let ClassExpr { ident, class } = self.class(start, decorators, true)?;
        Ok(ClassDecl { ident: ident.unwrap_or_default(), declare: false, class }.into())
    }

    /// `let` is a name unless something to declare follows.
    pub(super) fn at_let(&self) -> bool {
        let declared = |next: Token| match next.kind {
            Kind::In | Kind::Instanceof => false,
            kind => kind.is_word() || matches!(kind, Kind::Bracket | Kind::Brace) || next.is_unit(),
        };
        self.token.is(Symbol::LET) && declared(self.peek())
    }

    /// `using name` or `await using name`, all on one line.
    pub(super) fn at_using(&self) -> bool {
        let names =
            |token: Token| !token.starts_line() && (token.kind == Kind::Ident || token.is_unit());
        if self.token.is(Symbol::AWAIT) {
            return self.peek().is(Symbol::USING)
                && !self.peek().starts_line()
                && names(self.peek_second());
        }
        // `for (using of items)` loops with a variable called `using`.
        self.token.is(Symbol::USING)
            && names(self.peek())
            && (!self.peek().is(Symbol::OF)
                || matches!(self.peek_second().kind, Kind::Eq | Kind::Colon))
    }

    fn variable_statement(&mut self) -> Result<Decl> {
        let start = self.start();
        let mut declaration = self.variables()?;
        self.check_initialized(&declaration)?;
        self.semicolon()?;
        match &mut declaration {
            Decl::Var(variables) => variables.span = self.span_from(start),
            Decl::Using(using) => using.span = self.span_from(start),
            _ => {}
        }
        Ok(declaration)
    }

    /// The keyword and its declarators.
    pub(super) fn variables(&mut self) -> Result<Decl> {
        let start = self.start();
        let is_await = self.eat_word(Symbol::AWAIT);
        let keyword = self.bump();
        let hoisted = if keyword.kind == Kind::Var { Traits::HOISTED } else { Traits::empty() };
        let target = Target::Declaration(self.unless_ambient(Traits::VALUE | hoisted));
        let mut decls = Vec::new();
        loop {
            let declarator = self.declarator(target)?;
            push_small(&mut decls, Some(declarator), !self.at(Kind::Comma));
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        let span = self.span_from(start);
        let kind = match keyword.kind {
            Kind::Var => VarDeclKind::Var,
            Kind::Const => VarDeclKind::Const,
            _ if keyword.is(Symbol::LET) => VarDeclKind::Let,
            _ => return Ok(UsingDecl { span, is_await, decls }.into()),
        };
        Ok(VarDecl { span, ctxt: SyntaxContext::empty(), kind, declare: false, decls }.into())
    }

    fn declarator(&mut self, target: Target) -> Result<VarDeclarator> {
        let start = self.start();
        let mut name = self.pattern(target)?;
        let definite = self.dialect.has_types()
            && name.is_ident()
            && !self.token.starts_line()
            && self.eat(Kind::Bang);
        self.annotate(&mut name, false)?;
        if !self.token.starts_line() {
            self.expand_before_initializer()?;
        }
        let init = self.initializer()?;
        Ok(VarDeclarator { span: self.span_from(start), name, init, definite })
    }

    #[inline]
    pub(super) fn check_initialized(&self, declaration: &Decl) -> Result<()> {
        let (declarators, needs_value) = match declaration {
            Decl::Var(variables) => (&variables.decls, variables.kind == VarDeclKind::Const),
            Decl::Using(using) => (&using.decls, true),
            _ => return Ok(()),
        };
        for VarDeclarator { name, init, .. } in declarators {
            if declaration.is_using() && !name.is_ident() {
                self.refuse(name.span(), "`using` cannot destructure")?;
            }
            if init.is_none() && (needs_value || !name.is_ident()) && !self.allows(Grammar::AMBIENT)
            {
                self.refuse(name.span(), "this needs an initial value")?;
            }
        }
        Ok(())
    }
}
