//! Elements whose tag is the name of a macro.

use super::Parser;
use crate::diagnostic::Result;
use crate::expand::macros::{Expander, Use};
use crate::hygiene::Roles;
use crate::syntax::{Cursor, Flags, Kind, Token};

impl Parser<'_> {
    #[inline]
    pub(super) fn may_have_macro_as_tag(&self, token: Token) -> bool {
        token.kind == Kind::Jsx
            && !token.flags.contains(Flags::TAKEN)
            && self.scopes.macros.may_start(self.syntax[token.children()].symbol())
    }

    /// The use that the next element is. Its input is the element itself.
    fn tag_use(&mut self) -> Option<Use> {
        if !self.skimming || !self.may_have_macro_as_tag(self.token) {
            return None;
        }
        let usage = self.find_use_at(self.token.children(), Roles::MACRO)?;
        let is_whole_name = !matches!(self.syntax[usage.after].kind, Kind::Dot | Kind::Colon);
        (is_whole_name && self.rules().has_jsx_rule(usage.definition)).then(|| {
            let element = Token {
                comments: Default::default(),
                flags: self.token.flags | Flags::TAKEN,
                ..self.token
            };
            Use { at: self.cursor, after: self.syntax.list(&[element]), ..usage }
        })
    }

    /// Puts a group of this kind in the place of the next element, if that is a use, and says
    /// whether it was.
    pub(super) fn expand_tag(&mut self, kind: Kind) -> Result<bool> {
        let Some(usage) = self.tag_use() else { return Ok(false) };
        let element = self.token;
        let Some(mut tokens) = self.result_of_tag(usage)? else { return Ok(false) };
        if let Some(first) = tokens.first_mut() {
            *first = first.with_layout(Flags::empty());
        }
        let context = Expander::new(self).mark(usage, usage.name.context);
        let mut result = match tokens[..] {
            [only] if only.kind == Kind::Jsx => only,
            _ => Token { context, ..self.store.syntax.unit(kind, &tokens) },
        };
        if result.kind == Kind::Brace {
            result.flags -= Flags::UNIT;
        }
        result.comments = self.store.syntax.join_comments(element.comments, result.comments);
        self.replace_next(&[result.with_layout(element.flags)]);
        Ok(true)
    }

    fn result_of_tag(&mut self, usage: Use) -> Result<Option<Vec<Token>>> {
        if !self.contains_damage() {
            return Expander::new(self).expand_tag(usage);
        }
        if self.abandoned_until(usage).is_none() {
            match Expander::new(self).expand_tag(usage) {
                Ok(result) => return Ok(result),
                Err(stop) => self.report(stop)?,
            }
        }
        Expander::new(self).record_abandoned(usage, Cursor::NOWHERE);
        Ok(Some(vec![self.placeholder(usage)]))
    }
}
