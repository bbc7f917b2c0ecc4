//! What a running procedure adds to the file around its use, and what it finds there.

use serde::Serialize;
use serde_json::value::RawValue;

use super::{Expander, Use};
use crate::diagnostic::Result;
use crate::estree::{Audience, Code, to_json};
use crate::expand::Store;
use crate::expand::additions::{Added, AdditionKey};
use crate::expand::declarations::{Declaration, DeclarationKind, Wanted};
use crate::expand::effects::Effect;
use crate::hygiene::{Marker, Meaning, Name};
use crate::protocol::wire::{self, WireToken};
use crate::syntax::{Context, Cursor, Kind, Position, Site, Token};

#[derive(Serialize)]
pub(super) struct FoundDeclaration {
    kind: DeclarationKind,
    keyword: Option<String>,
    cursor: u32,
    name: String,
    file: Option<String>,
}

impl Expander<'_, '_> {
    pub(super) fn lift(
        &mut self,
        value: Cursor,
        key: Option<String>,
        usage: Use,
        marker: &mut Marker,
    ) -> WireToken {
        let module = self.syntax.sources.index_of(self.definitions[usage.definition].site.start);
        let hint = key.clone().unwrap_or_default();
        let key = key.map(|key| AdditionKey::Constant(module, key));
        self.add(Added::Constant { value }, key, &hint, usage, marker)
    }

    pub(super) fn add_import(
        &mut self,
        specifier: String,
        name: Option<String>,
        usage: Use,
        marker: &mut Marker,
    ) -> WireToken {
        if name.is_none() && !self.parser.is_in_macro_code() {
            self.record_effect(Effect::Import(specifier.clone()), false, usage, marker);
        }
        let name = name.unwrap_or_else(|| "default".to_owned());
        let stem = specifier.rsplit_once('.').map_or(&*specifier, |(stem, _)| stem);
        let hint = if matches!(&*name, "default" | "*") { stem } else { &name }.to_owned();
        let key = AdditionKey::Import(specifier.clone(), name.clone());
        self.add(Added::Import { specifier, name }, Some(key), &hint, usage, marker)
    }

    /// Each use has the name with its own mark, so that maps and errors lead to that use.
    fn add(
        &mut self,
        added: Added,
        key: Option<AdditionKey>,
        hint: &str,
        usage: Use,
        marker: &mut Marker,
    ) -> WireToken {
        let Store { additions, syntax, scopes, .. } = &mut **self;
        let site = Site { context: marker.mark(Context::ROOT, scopes), ..usage.name.site() };
        let known = key.as_ref().and_then(|key| additions.named_by(key));
        let name =
            known.unwrap_or_else(|| additions.add(added, key, hint, site, &mut syntax.symbols));
        wire::encode(Token::named(Kind::Ident, name, site), syntax)
    }

    /// A name that nobody wrote is looked for at the use.
    pub(super) fn declarations(
        &mut self,
        path: &[String],
        position: Position,
        (meaning, follows_imports): (&str, bool),
        usage: Use,
    ) -> Vec<FoundDeclaration> {
        let narrowed = [("type", Meaning::Type), ("value", Meaning::Value)];
        let meaning = narrowed.iter().find(|it| it.0 == meaning).map_or(Meaning::Either, |it| it.1);
        let written = self.scopes.outermost_use(usage.name.site()).start;
        let (position, own) = (if position == 0 { written } else { position }, self.parser.file());
        let is_hidden = |symbol| {
            let name = Name { symbol, context: Context::ROOT };
            self.scopes.is_hidden(self.links.top(), self.parser.scope(), name, meaning)
        };
        let is_local = matches!(path, [only] if self.syntax.symbols.get(only).is_some_and(is_hidden))
            && self.is_beside(position, written, own);
        let wanted = Wanted { meaning, follows_imports, is_local };
        let found = self.declarations_of(path, position, own, wanted);
        let describe = |found: &Declaration| FoundDeclaration {
            kind: found.kind,
            keyword: found.keyword(&self.syntax).map(str::to_owned),
            cursor: found.at.0,
            name: self.syntax.symbols[found.name].to_owned(),
            file: self.file_of(self.syntax[found.at].site()),
        };
        found.iter().map(describe).collect()
    }

    /// That of a parameter is an arrow which has only that, and that of a type parameter its name.
    pub(super) fn tree_of_declaration(&mut self, at: Cursor, kind: &str) -> Result<Box<RawValue>> {
        let kind = match kind {
            "parameter" => DeclarationKind::Parameter,
            "typeParameter" => DeclarationKind::TypeParameter,
            _ => DeclarationKind::Item,
        };
        let (items, output) = self.parser.declaration_aside(at, kind)?;
        let json = to_json(Code::Statements(&items), &output, &self.syntax, Audience::Macro);
        Ok(wire::verbatim(json))
    }
}
