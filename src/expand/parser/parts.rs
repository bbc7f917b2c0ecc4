//! Skimming the parts of a module, a class and a function, for a pattern.

use swc_ecma_ast::*;

use super::Parser;
use super::slot::Slot;
use crate::diagnostic::Result;
use crate::syntax::Kind;

impl Parser<'_> {
    /// One item, or all that a use gives.
    pub(super) fn item_for_pattern(&mut self) -> Result<()> {
        let frontier = self.syntax.frontier();
        let is_use = self.expand()?;
        let mut goes_on = !(is_use && self.at(Kind::End));
        while goes_on {
            match self.module_item()? {
                Some(ModuleItem::Stmt(statement)) => self.terminate(&statement),
                Some(ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export))) => {
                    self.terminate(&export.decl.into());
                }
                Some(ModuleItem::ModuleDecl(other)) if !other.is_export_default_decl() => {
                    self.add_semicolon();
                }
                _ => {}
            }
            goes_on = is_use && self.use_goes_on(frontier);
        }
        if is_use {
            self.drop_semicolon_after_use();
        }
        Ok(())
    }

    pub(super) fn member_for_pattern(&mut self) -> Result<()> {
        self.expand_in(Slot::Member)?;
        let has_body = match self.class_member()? {
            ClassMember::Constructor(constructor) => constructor.body.is_some(),
            ClassMember::Method(ClassMethod { function, .. })
            | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => function.body.is_some(),
            other => other.is_static_block(),
        };
        while self.eat(Kind::Semicolon) {}
        if !has_body {
            self.add_semicolon();
        }
        Ok(())
    }

    pub(super) fn parameter_for_pattern(&mut self) -> Result<()> {
        if self.dialect.has_types() && self.eat(Kind::This) {
            return self.annotation().map(drop);
        }
        self.parameter().map(drop)
    }
}
