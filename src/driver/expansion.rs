//! What expanding a file leaves, and its consumers that need little code.

use serde::Serialize;

use super::Job;
use crate::definition::template::encode_templates;
use crate::estree::{self, Audience, Code};
use crate::expand::{Products, Program, Store};
use crate::module::Module;
use crate::passes;
use crate::protocol::wire::{self, WireItem, WireToken};
use crate::syntax::{Cursor, Position, Site, SourceType};

pub struct Expansion<'a> {
    pub job: &'a Job,
    pub store: Store<'a>,
    pub program: Program,
    pub products: Products,
    /// The file as it was read.
    pub list: Cursor,
    pub hashbang: Option<Site>,
    /// Whether a `do` has been lowered in a way that is not fit to run.
    pub is_for_checker: bool,
}

/// What the host needs of a file that is compile-time code, besides that code.
#[derive(Serialize)]
pub struct Evaluable<'a> {
    awaits: bool,
    templates: Vec<Vec<WireItem>>,
    /// The start, name and text of each file that the templates may point into.
    sources: Vec<(Position, &'a str, &'a str)>,
}

impl Expansion<'_> {
    /// As JSON. A program that `maxExpands` has stopped short has none.
    pub fn estree(&self) -> Option<String> {
        let Store { syntax, settings, .. } = &self.store;
        let program = Code::Program {
            body: self.program.items.as_deref()?,
            is_module: settings.source_type == Some(SourceType::Module),
            hashbang: self.hashbang.map(|site| syntax.sources.slice(site.start, site.end)),
        };
        Some(estree::to_json(
            program,
            &self.program.output,
            syntax,
            Audience::Tool(settings.dialect),
        ))
    }

    pub fn tokens(&mut self) -> Vec<WireToken> {
        let tokens = self.program.replaced.apply(self.list, &mut self.store);
        wire::encode_all(tokens.into_iter(), &self.store.syntax)
    }

    pub fn evaluable(&self) -> Evaluable<'_> {
        let syntax = &self.store.syntax;
        let templates = encode_templates(syntax, &self.program.templates).0;
        let files = syntax.sources.files().iter().filter(|_| !templates.is_empty());
        let sources =
            files.filter_map(|(start, file)| Some((*start, file.name.as_deref()?, &*file.text)));
        Evaluable {
            awaits: self.program.items.as_ref().is_some_and(passes::awaits),
            sources: sources.collect(),
            templates,
        }
    }

    pub fn into_module(mut self) -> Module {
        self.store.linker().into_module()
    }
}
