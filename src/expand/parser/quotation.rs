//! The forms that exist only in compile-time code: `#{ }`, `` #` ` ``, `letstx` and `withSyntax`.
//!
//! Each becomes a call on a scope of pattern variables, which is an ordinary variable of the
//! generated code. A `letstx` declares the next such variable, so it holds to the end of its block.

use swc_common::Span;
use swc_ecma_ast::*;

use super::group::Holds;
use super::{Grammar, Parser};
use crate::definition::Form;
use crate::definition::template::{Notation, read_template};
use crate::diagnostic::Result;
use crate::hygiene::{DefinitionId, Origin, ScopeId};
use crate::passes;
use crate::syntax::{Cursor, Kind, Symbol, Token};
use crate::tree::build;

#[derive(Default)]
pub(super) struct Quoting {
    pub templates: Vec<(Cursor, Notation)>,
    /// The scope of pattern variables that templates are filled from, and how many there are.
    scope: u32,
    scopes: u32,
    /// Whether the code belongs to a definition of sweet.js 3, and the scope that it stands in.
    separate_phase: Option<ScopeId>,
}

fn scope_name(index: u32) -> Ident {
    build::name(&if index == 0 { "$$scope".to_owned() } else { format!("$$scope{index}") })
}

impl Parser<'_> {
    #[inline]
    pub(super) fn quotation_scope(&self) -> u32 {
        self.quoting.as_ref().map_or(0, |quoting| quoting.scope)
    }

    #[inline]
    pub(super) fn leave_block(&mut self, quotation_scope: u32) {
        if let Some(quoting) = &mut self.quoting {
            quoting.scope = quotation_scope;
        }
    }

    /// Reads compile-time code, and gives its templates too.
    pub(super) fn while_quoting<T>(
        &mut self,
        separate_phase: bool,
        read: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<(Cursor, Notation)>) {
        let quoting = Quoting {
            templates: Vec::new(),
            scope: 0,
            scopes: 0,
            separate_phase: separate_phase.then_some(self.nesting.scope),
        };
        let outer = self.quoting.replace(quoting);
        let node = read(self);
        (
            node,
            std::mem::replace(&mut self.quoting, outer)
                .map(|quoting| quoting.templates)
                .unwrap_or_default(),
        )
    }

    /// A macro is not used in its own code, and those of sweet.js 3 not in each other's unless
    /// imported for that.
    pub(super) fn reaches_this_code(&self, id: DefinitionId) -> bool {
        let Some(quoting) = &self.quoting else { return true };
        let definition = &self.definitions[id];
        let is_outside = |scope| {
            definition.scope < scope
                || definition.scope == self.links.top()
                || self.scopes.origin(definition.scope) != Origin::Here
        };
        let other_phase = definition.form == Form::Function
            && quoting.separate_phase.is_some_and(is_outside)
            && !self.links.is_imported_for_syntax(id);
        !other_phase && !self.compiling.contains(&id)
    }

    pub(super) fn at_quotation(&self) -> bool {
        self.quoting.is_some()
            && (self.at(Kind::Hash) || self.token.is(Symbol::SYNTAX))
            && self.peek().kind == Kind::Brace
            && !self.peek().starts_line()
    }

    #[inline(always)]
    pub(super) fn quotation(&mut self) -> Result<Option<Box<Expr>>> {
        let may_be = self.quoting.is_some() || matches!(self.token.kind, Kind::Quote | Kind::Hash);
        if may_be { self.likely_quotation() } else { Ok(None) }
    }

    #[inline(never)]
    fn likely_quotation(&mut self) -> Result<Option<Box<Expr>>> {
        let is_braced =
            self.at_quotation() || self.at(Kind::Hash) && self.peek().kind == Kind::Brace;
        if self.token.is(Symbol::WITH_SYNTAX) && self.peek().kind == Kind::Paren {
            return self.with_syntax().map(Some);
        }
        if !is_braced && !self.at(Kind::Quote) {
            return Ok(None);
        }
        // Skimming may meet one in code that is on its way into a definition.
        if self.quoting.is_none() && !self.skimming {
            return self.error(
                self.token.site(),
                "a syntax template can only stand in the code of a macro",
            );
        }
        let start = self.start();
        if is_braced {
            self.bump();
        }
        let group = self.bump();
        if self.skimming {
            return Ok(Some(Box::default()));
        }
        let notation = if is_braced { Notation::Case } else { Notation::Holes };
        let mut holes = Vec::new();
        let (resume, first_hole) = (self.cursor, self.start());
        for hole in read_template(&self.syntax, group.children(), notation).holes {
            let list = self.store.syntax.list(&[hole]);
            self.seek(list);
            holes.push(self.inside(Kind::Brace, Holds::Items, Self::expression)?);
        }
        self.seek(resume);
        let callee = if is_braced {
            build::member(scope_name(self.quotation_scope()).into(), "fill")
        } else {
            build::name("$$quote").into()
        };
        let index = self.add_template(group.children(), notation);
        // A `do` is found by the spans around it.
        let has_do = self.output.do_expressions.last().is_some_and(|&at| at >= first_hole);
        let mut holes = build::array(holes);
        if let Some(array) = holes.as_mut_array().filter(|_| has_do) {
            array.span = self.span_from(first_hole);
        }
        Ok(Some(build::call(self.span_from(start), callee, [index, holes])))
    }

    fn add_template(&mut self, list: Cursor, notation: Notation) -> Box<Expr> {
        let templates = self.quoting.as_mut().map(|quoting| &mut quoting.templates);
        build::number(templates.map_or(0, |templates| {
            templates.push((list, notation));
            templates.len() - 1
        }))
    }

    /// Makes a new scope of pattern variables the current one.
    fn next_scope(&mut self) -> Ident {
        if let Some(quoting) = &mut self.quoting {
            quoting.scopes += 1;
            quoting.scope = quoting.scopes;
        }
        scope_name(self.quotation_scope())
    }

    /// `pattern = syntax`, as a call that gives `scope` with those variables added.
    fn syntax_binding(&mut self, scope: Box<Expr>) -> Result<Box<Expr>> {
        let start = self.start();
        let mut pattern: Vec<Token> = Vec::new();
        while !matches!(self.token.kind, Kind::Eq | Kind::Semicolon | Kind::End) {
            pattern.push(self.bump());
        }
        if pattern.is_empty() {
            return self.unexpected("a pattern variable");
        }
        self.expect(Kind::Eq)?;
        let value = self.assignment()?;
        let span = self.span_from(start);
        Ok(match &pattern[..] {
            _ if self.skimming => value,
            [name, dots @ ..]
                if self.syntax.is_variable(*name)
                    && dots.iter().all(|dots| dots.kind == Kind::Ellipsis) =>
            {
                build::call(
                    span,
                    build::member(scope, "bind"),
                    [
                        build::string(self.syntax.text(*name)).into(),
                        build::number(dots.len()),
                        value,
                    ],
                )
            }
            _ => {
                let list = self.store.syntax.list(&pattern);
                build::call(
                    span,
                    build::member(scope, "match"),
                    [self.add_template(list, Notation::Verbatim), value],
                )
            }
        })
    }

    /// `letstx $a = syntax, $b ... = syntax;`
    #[inline]
    pub(super) fn letstx(&mut self) -> Result<Option<Stmt>> {
        if !self.token.is(Symbol::LETSTX) || self.quoting.is_none() {
            return Ok(None);
        }
        let start = self.start();
        self.bump();
        let mut scopes = Vec::new();
        while scopes.is_empty() || self.eat(Kind::Comma) {
            let value = self.syntax_binding(scope_name(self.quotation_scope()).into())?;
            scopes.push((self.next_scope().into(), value));
        }
        self.semicolon()?;
        Ok(Some(build::constants(self.span_from(start), scopes)))
    }

    /// `withSyntax (bindings) { statements }` or `withSyntax (bindings) #{ template }`
    fn with_syntax(&mut self) -> Result<Box<Expr>> {
        let (start, outer) = (self.start(), self.quotation_scope());
        self.bump();
        let scope = self.inside(Kind::Paren, Holds::Items, |this| {
            let mut scope = scope_name(outer).into();
            while !this.at(Kind::End) {
                scope = this.syntax_binding(scope)?;
                this.eat(Kind::Comma);
            }
            Ok(scope)
        })?;
        let parameter = self.next_scope();
        let body: ArrowFunctionBody = match self.quotation()? {
            Some(template) => template.into(),
            None => {
                let waiting = self.nesting.grammar & (Grammar::AWAIT | Grammar::MAYBE_AWAIT);
                let body = |this: &mut Self| {
                    this.with_grammar(waiting, Grammar::empty(), Self::function_body)
                };
                self.in_function(Default::default(), body)?.into()
            }
        };
        let is_async = passes::awaits(&body);
        self.leave_block(outer);
        let span: Span = self.span_from(start);
        let function = ArrowExpr {
            span,
            params: vec![parameter.into()],
            body: Box::new(body),
            is_async,
            ..ArrowExpr::default()
        };
        let call = build::call(span, ParenExpr { span, expr: function.into() }.into(), [scope]);
        Ok(match is_async {
            true => ParenExpr { span, expr: AwaitExpr { span, arg: call }.into() }.into(),
            false => call,
        })
    }
}
