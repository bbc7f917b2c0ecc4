//! Where JavaScript and TypeScript meet, and where macros make TypeScript ambiguous.
//!
//! A template that was written in TypeScript is read as TypeScript in a JavaScript file too, and
//! the program loses its types afterwards. In such a file the dialect follows the next token.
//!
//! TypeScript reads `a < b, c > (d)` as a call. That must not become of two comparisons which
//! macros have put side by side, neither here nor in the tool that reads the output.

use swc_ecma_ast::{BinaryOp, Expr};

use super::Parser;
use super::operand::TypeArguments;
use crate::diagnostic::Result;
use crate::syntax::{Context, Dialect, Flags, Kind, Symbol, Token};
use crate::tree::comparisons;

#[derive(Default)]
pub(super) struct Mixture {
    /// Whether the dialect follows the next token.
    follows_tokens: bool,
    /// Whether anything in a JavaScript file has been read as TypeScript.
    pub has_borrowed_types: bool,
    /// Whether the tree may have comparisons that would be read as type arguments.
    pub has_closing_angle: bool,
}

impl Parser<'_> {
    /// For when modules have been linked.
    pub(super) fn notice_typed_modules(&mut self) {
        let mut files = self.syntax.sources.files().iter();
        self.mixture.follows_tokens = !self.settings.dialect.has_types()
            && files.any(|(_, file)| Dialect::of(file.name.as_deref()).has_types());
    }

    /// For when the next token has changed.
    #[inline(always)]
    pub(super) fn follow_dialect(&mut self) {
        if self.mixture.follows_tokens {
            self.adopt_dialect();
        }
    }

    #[cold]
    fn adopt_dialect(&mut self) {
        self.dialect = self.dialect_of(self.token);
        self.mixture.has_borrowed_types |= self.dialect.has_types();
    }

    fn dialect_of(&self, token: Token) -> Dialect {
        if token.context == Context::ROOT {
            return self.settings.dialect;
        }
        Dialect::of(self.syntax.sources.locate(token.start).0.name.as_deref())
    }

    /// A macro may take types in a JavaScript file, to drop them or make checks of them.
    pub(super) fn with_types<T>(&mut self, production: impl FnOnce(&mut Self) -> T) -> T {
        self.in_dialect(Dialect::Tsx, production)
    }

    pub(super) fn in_dialect<T>(
        &mut self,
        inner: Dialect,
        production: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let dialect = std::mem::replace(&mut self.dialect, inner);
        let follows_tokens = std::mem::take(&mut self.mixture.follows_tokens);
        let node = production(self);
        (self.dialect, self.mixture.follows_tokens) = (dialect, follows_tokens);
        self.follow_dialect();
        node
    }

    /// All of a type is TypeScript, whoever wrote its parts.
    #[inline]
    pub(super) fn within_type<T>(&mut self, production: impl FnOnce(&mut Self) -> T) -> T {
        if self.mixture.follows_tokens { self.with_types(production) } else { production(self) }
    }

    /// `<Types>` after an expression, if they and what follows rule out a comparison.
    pub(super) fn type_arguments_of_expression(&mut self) -> Result<TypeArguments> {
        let (opener, start, recorded) = (self.token, self.start(), self.record.end());
        self.attempt(|this| {
            let arguments = this.type_arguments()?;
            if !this.may_follow_type_arguments() {
                return Ok(None);
            }
            let compares = match this.skimming {
                true => this.compares(opener, this.record.since(recorded).iter().copied()),
                false => {
                    let placed = this.output.tokens.since(start).iter();
                    this.compares(opener, placed.map(|&at| this.syntax[at]))
                }
            };
            Ok((!compares).then_some(arguments))
        })
    }

    fn may_follow_type_arguments(&self) -> bool {
        let next = self.token;
        match next.kind {
            Kind::Paren if next.is_unit() => next.starts_line(),
            Kind::Paren | Kind::Template => true,
            Kind::Plus
            | Kind::Minus
            | Kind::Lt
            | Kind::Gt
            | Kind::GtGt
            | Kind::GtEq
            | Kind::GtGtEq => false,
            Kind::Eq => !next.touches_previous(),
            kind => {
                next.starts_line()
                    || !kind.starts_operand()
                    || next.is(Symbol::AS)
                    || next.is(Symbol::SATISFIES)
            }
        }
    }

    /// Whether the tokens from a `<` to its `>` were not meant as type arguments: the two come from
    /// different places, or a template has spaced the `<` as an operator, and either is JavaScript
    /// or has a matched expression after it.
    fn compares(&self, opener: Token, mut tokens: impl DoubleEndedIterator<Item = Token>) -> bool {
        if tokens.next_back().is_some_and(|closer| closer.context != opener.context) {
            return true;
        }
        let is_spaced = || self.syntax.sources.slice(opener.start - 1, opener.end + 1) == " < ";
        opener.context != Context::ROOT
            && opener.start > 0
            && is_spaced()
            && (!self.dialect_of(opener).has_types()
                || tokens.any(|token| token.is_unit() && !token.flags.contains(Flags::TYPE)))
    }

    #[inline(never)]
    pub(super) fn notice_closing_angle(&mut self, operator: BinaryOp, right: &Expr) {
        // What nobody has rearranged is read again as it has been here.
        self.mixture.has_closing_angle |= !self.skimming
            && self.settings.dialect.has_types()
            && self.uses.steps() > 0
            && comparisons::closed_angles(operator, right, &self.output, &self.syntax) > 0;
    }
}
