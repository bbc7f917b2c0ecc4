//! `do { }` as an expression, which only a template can write.

use swc_ecma_ast::Expr;

use super::Parser;
use crate::diagnostic::Result;
use crate::hygiene::Roles;
use crate::syntax::{Context, Kind};
use crate::tree::build;

impl Parser<'_> {
    pub(super) fn at_do_expression(&self) -> bool {
        self.at(Kind::Do) && self.token.context != Context::ROOT && self.peek().kind == Kind::Brace
    }

    /// At the start of a statement, it is a loop if `while` follows, or a macro that may give that.
    pub(super) fn at_do_loop(&mut self) -> bool {
        let after_body = self.syntax.after(self.syntax.after(self.cursor));
        !self.at_do_expression()
            || self.syntax[after_body].kind == Kind::While
            || self.skimming && self.find_use_at(after_body, Roles::MACRO).is_some()
    }

    pub(super) fn do_expression(&mut self) -> Result<Box<Expr>> {
        let start = self.start();
        self.bump();
        if !self.skimming {
            self.output.do_expressions.push(start);
        }
        let block = self.block()?;
        Ok(build::do_expression(self.span_from(start), block))
    }
}
