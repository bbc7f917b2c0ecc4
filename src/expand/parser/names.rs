//! Names and literals: the leaves of the tree, and what they tell hygiene.

use swc_atoms::Atom;
use swc_common::{Span, SyntaxContext};
use swc_ecma_ast::*;

use super::{Grammar, Parser};
use crate::diagnostic::Result;
use crate::hygiene::rename::{Occurrence, PRIVATE_PREFIX};
use crate::hygiene::{Meaning, Name, Traits};
use crate::syntax::{Context, Flags, Kind, Symbol, Token};
use crate::tree::token_index;

impl Parser<'_> {
    #[inline]
    pub(super) fn atom(&mut self, symbol: Symbol) -> Atom {
        if let Some(Some(atom)) = self.atoms.get(symbol.index()) {
            return atom.clone();
        }
        if self.atoms.len() <= symbol.index() {
            self.atoms.resize(self.syntax.symbols.count(), None);
        }
        self.atoms[symbol.index()]
            .insert(self.atom_store.atom(&self.store.syntax.symbols[symbol]))
            .clone()
    }

    /// Takes the next token and gives its spelling.
    #[inline]
    pub(super) fn spelling(&mut self) -> (Span, Atom) {
        let raw = if self.skimming {
            Atom::default()
        } else {
            self.atom_store.atom(self.store.syntax.text(self.token))
        };
        (self.bump_span(), raw)
    }

    /// Literals keep only their spelling, which is all that the printer uses.
    pub(super) fn string(&mut self) -> Result<Str> {
        self.open_single_unit();
        self.require(Kind::String, "a string")?;
        let (span, raw) = self.spelling();
        Ok(Str { span, value: Default::default(), raw: Some(raw) })
    }

    pub(super) fn number(&mut self) -> Lit {
        match self.spelling() {
            (span, raw) if raw.ends_with('n') => {
                BigInt { span, value: Box::default(), raw: Some(raw) }.into()
            }
            (span, raw) => Number { span, value: 0.0, raw: Some(raw) }.into(),
        }
    }

    /// Takes the wrapper off a matched expression of one token, where parentheses may not stand.
    #[inline]
    pub(super) fn open_single_unit(&mut self) {
        while self.token.is_unit() && self.at(Kind::Paren) {
            let Some(only) = self.syntax.only_child(self.token) else { return };
            self.replace_next(&[only.with_layout(self.token.flags)]);
        }
    }

    /// Any word, as after a dot.
    #[inline]
    pub(super) fn word(&mut self) -> Result<IdentName> {
        self.open_single_unit();
        if !self.token.kind.is_word() {
            return self.unexpected("a name");
        }
        Ok(IdentName { sym: self.atom(self.token.symbol()), span: self.bump_span() })
    }

    /// An identifier that means nothing to hygiene.
    #[inline]
    pub(super) fn plain_identifier(&mut self) -> Result<Ident> {
        if !self.at(Kind::Ident) {
            return self.unexpected("an identifier");
        }
        if self.token.symbol().is_sometimes_reserved() {
            self.check_not_reserved()?;
        }
        Ok(Ident {
            sym: self.atom(self.token.symbol()),
            span: self.bump_span(),
            ctxt: SyntaxContext::empty(),
            optional: false,
        })
    }

    fn check_not_reserved(&self) -> Result<()> {
        let symbol = self.token.symbol();
        let reserved = match symbol {
            Symbol::YIELD => self.allows(Grammar::YIELD),
            Symbol::AWAIT => self.allows(Grammar::AWAIT) && !self.allows(Grammar::AMBIENT),
            _ => symbol.kind() != Kind::Ident,
        };
        if reserved {
            self.error(
                self.token.site(),
                format!("`{}` is a reserved word here", &self.syntax.symbols[symbol]),
            )
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn occurs(&mut self, name: Name, span: Span) {
        self.occurs_as(Meaning::Value, name, span);
    }

    #[inline]
    fn occurs_as(&mut self, meaning: Meaning, name: Name, span: Span) {
        if !self.skimming {
            let (scope, at) = (self.nesting.scope, token_index(span.lo));
            self.output.occurrences.push(Occurrence { name, scope, at, meaning });
        }
    }

    /// `IdentifierReference`
    #[inline]
    pub(super) fn reference(&mut self) -> Result<Ident> {
        self.reference_to(Meaning::Value)
    }

    #[inline]
    pub(super) fn reference_to(&mut self, meaning: Meaning) -> Result<Ident> {
        let name = Name::of(self.token);
        let identifier = self.plain_identifier()?;
        self.occurs_as(meaning, name, identifier.span);
        Ok(identifier)
    }

    /// The expression just read is exported, so as a lone name it may be a type's.
    pub(super) fn may_name_type(&mut self, expression: &Expr) {
        if expression.is_ident()
            && !self.skimming
            && let Some(occurrence) = self.output.occurrences.all.last_mut()
        {
            occurrence.meaning = Meaning::Either;
        }
    }

    /// `BindingIdentifier`
    #[inline]
    pub(super) fn binder(&mut self, traits: Traits) -> Result<Ident> {
        self.open_single_unit();
        let name = Name::of(self.token);
        let identifier = self.plain_identifier()?;
        self.declare(name, traits);
        let meaning = if traits.contains(Traits::TYPE) { Meaning::Type } else { Meaning::Value };
        self.occurs_as(meaning, name, identifier.span);
        Ok(identifier)
    }

    #[inline]
    pub(super) fn declare(&mut self, name: Name, traits: Traits) {
        if self.skimming {
            self.declare_provisionally(name, traits);
        } else {
            self.store.scopes.declare(self.nesting.scope, name, traits);
        }
    }

    /// Under `declare`, a value is only described: its name means what it would without that.
    #[inline]
    pub(super) fn unless_ambient(&self, traits: Traits) -> Traits {
        if self.allows(Grammar::AMBIENT) && !traits.contains(Traits::TYPE) {
            traits | Traits::PROVISIONAL
        } else {
            traits
        }
    }

    /// The name of an identifier that the second pass has read.
    pub(super) fn name_of(&self, identifier: &Ident) -> Name {
        Name::of(self.placed(token_index(identifier.span.lo)))
    }

    /// Notes an assignment, since a template may not assign to a variable of another module.
    #[inline]
    pub(super) fn assigned(&mut self, identifier: &Ident) {
        let index = token_index(identifier.span.lo);
        if !self.skimming && self.placed(index).context != Context::ROOT {
            self.output.assigned.push(index);
        }
    }

    pub(super) fn prefixed_name(&mut self, prefix: &str, token: Token) -> Name {
        Name {
            symbol: self.store.syntax.symbols.prefixed(prefix, token.symbol()),
            context: token.context,
        }
    }

    /// `#name`, which is two tokens so that `#` can name a macro and `#$name` be a template.
    pub(super) fn private_name(&mut self, declares: bool) -> Result<PrivateName> {
        let start = self.start();
        let hash = self.bump();
        let (token, spaced) = (self.token, self.token.flags.intersects(Flags::LAYOUT));
        if !token.kind.is_word() && !token.is_unit() || spaced && hash.context == Context::ROOT {
            return self.error(hash.site(), "expected a private name after `#`");
        }
        let word = self.word()?;
        let name = self.prefixed_name(
            PRIVATE_PREFIX,
            if self.skimming { token } else { self.placed(self.start().previous()) },
        );
        let span = self.span_from(start);
        if declares {
            self.declare(name, Traits::empty());
        }
        self.occurs(name, span);
        Ok(PrivateName { span, name: word.sym })
    }
}
