//! Literal sets and conventions, which a macro takes into its patterns with `use`.

use super::{Builtin, RuleCompiler};
use crate::diagnostic::{Result, mistake};
use crate::hygiene::{DefinitionId, ScopeId};
use crate::syntax::{Kind, Symbol, Token};

/// A default class for the variables that `applies_to` picks.
pub(super) struct Convention {
    applies_to: Selector,
    /// The class as it would be written after the colon, and an end.
    pub class: Vec<Token>,
    pub scope: ScopeId,
}

enum Selector {
    Name(Symbol),
    Regex(regex_lite::Regex),
}

impl Convention {
    pub fn applies(&self, variable: Symbol, spelling: &str) -> bool {
        match &self.applies_to {
            Selector::Name(name) => *name == variable,
            Selector::Regex(regex) => regex.is_match(spelling),
        }
    }
}

impl RuleCompiler<'_> {
    /// The entries of a definition's body, each with an end.
    fn entries(&self, id: DefinitionId) -> Vec<Vec<Token>> {
        let tokens = self.syntax.with_end(self.definitions[id].body);
        tokens
            .split_inclusive(|token| token.kind == Kind::Comma)
            .filter(|entry| entry.len() > 1)
            .map(<[Token]>::to_vec)
            .collect()
    }

    /// Each word of a literal set, with the name whose binding it asks for.
    pub fn literal_set(&self, id: DefinitionId) -> Result<Vec<(Symbol, Token)>> {
        let entry = |entry: Vec<Token>| match entry[..] {
            [word, _] if word.kind.is_word() => Ok((word.symbol(), word)),
            [word, colon, name, _]
                if word.kind.is_word() && colon.kind == Kind::Colon && name.kind.is_word() =>
            {
                Ok((word.symbol(), name))
            }
            _ => {
                mistake(entry[0], "an entry of a literal set is `name` or `word: name`".to_owned())
            }
        };
        self.entries(id).into_iter().map(entry).collect()
    }

    pub(super) fn conventions(&self, id: DefinitionId) -> Result<Vec<Convention>> {
        let entry = |entry: Vec<Token>| {
            let applies_to = match entry[..] {
                [name, colon, _, _, ..]
                    if colon.kind == Kind::Colon && self.syntax.is_variable(name) =>
                {
                    Selector::Name(name.symbol())
                }
                [regex, colon, _, _, ..]
                    if colon.kind == Kind::Colon && regex.kind == Kind::Regex =>
                {
                    let (source, flags) =
                        self.syntax.text(regex)[1..].rsplit_once('/').unwrap_or_default();
                    let built = regex_lite::RegexBuilder::new(source)
                        .case_insensitive(flags.contains('i'))
                        .build();
                    Selector::Regex(built.or_else(|error| {
                        mistake(
                            regex,
                            format!("this regular expression cannot be used here: {error}"),
                        )
                    })?)
                }
                _ => {
                    return mistake(
                        entry[0],
                        "an entry of conventions is `$name: class` or `/regex/: class`".to_owned(),
                    );
                }
            };
            Ok(Convention {
                applies_to,
                class: entry[2..].to_vec(),
                scope: self.definitions[id].scope,
            })
        };
        self.entries(id).into_iter().map(entry).collect()
    }

    pub fn check_conventions(&mut self, id: DefinitionId) -> Result<()> {
        for Convention { class, scope, .. } in self.conventions(id)? {
            if Builtin::named(self.syntax.text(class[0])).is_none()
                && self.find_class(class[0], scope, id).is_none()
            {
                return Err(self.unknown_class(class[0], ""));
            }
        }
        Ok(())
    }
}
