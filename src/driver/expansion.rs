//! What expanding a file leaves, and its consumers that need little code.

use super::Job;
use crate::definition::template::encode_templates;
use crate::estree::{self, Audience, Code};
use crate::expand::{Products, Program, Store};
use crate::module::Module;
use crate::protocol::wire::{self, WireItem, WireToken};
use crate::syntax::{Cursor, Site, SourceType};

pub struct Expansion<'a> {
    pub job: &'a Job,
    pub store: Store<'a>,
    pub program: Program,
    pub products: Products,
    /// The file as it was read.
    pub list: Cursor,
    pub hashbang: Option<Site>,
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

    /// Those of a file that is compile-time code.
    pub fn templates(&self) -> Vec<Vec<WireItem>> {
        encode_templates(&self.store.syntax, &self.program.templates).0
    }

    pub fn into_module(mut self) -> Module {
        self.store.linker().into_module()
    }
}
