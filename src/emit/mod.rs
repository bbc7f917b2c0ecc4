//! From the tree to text, through `swc_ecma_codegen`.
//!
//! Spans do not count bytes of a file, since a template's tokens appear many times and come from
//! many files. They count the tokens of the output, four positions to a token. The writer turns
//! that into mappings, and prints each comment when it gets to the token that the comment stood
//! before.

pub mod build;
mod evaluable;
mod layout;
mod mend;
mod source_map;
mod specifiers;
mod strip;
mod writer;

use swc_common::sync::Lrc;
use swc_common::{BytePos, Span};
use swc_ecma_ast::{EsVersion, ModuleItem};
use swc_ecma_codegen::text_writer::WriteJs;
use swc_ecma_codegen::{Config, Emitter, Node};
use swc_ecma_visit::VisitMutWith;

use crate::enforest::Output;
use crate::hygiene::apply::Renames;
use crate::hygiene::rename::{Renaming, rename};
use crate::hygiene::{ScopeId, Scopes};
use crate::syntax::{File, Position, Symbols, Syntax};

pub use evaluable::make_evaluable;
use layout::Layout;
pub use source_map::source_map;
pub use specifiers::rewrite_extensions;
pub use strip::strip_types;
use writer::Writer;

/// What a position says of its token.
mod phase {
    pub const START: u32 = 0;
    /// The printer asks for `hi - 1` when it is about to print a closer.
    pub const CLOSER: u32 = 1;
    pub const END: u32 = 2;
    /// The start of literal text, where no comment can go.
    pub const TEXT: u32 = 3;
}

#[inline]
pub fn span_of(first: u32, last: u32) -> Span {
    Span { lo: BytePos(first << 2 | phase::START), hi: BytePos(last.max(first) << 2 | phase::END) }
}

pub fn text_span(span: Span) -> Span {
    let position = BytePos(span.lo.0 | phase::TEXT);
    Span { lo: position, hi: position }
}

#[inline]
pub fn token_index(position: BytePos) -> u32 {
    position.0 >> 2
}

/// Renames the variables that clash.
pub fn give_names(
    items: &mut Vec<ModuleItem>,
    output: &Output,
    top: ScopeId,
    scopes: &Scopes,
    symbols: &mut Symbols,
) -> Renaming {
    let renaming = rename(output, top, scopes, symbols);
    if !renaming.tokens.is_empty() {
        items.visit_mut_with(&mut Renames { tokens: &renaming.tokens, symbols });
    }
    renaming
}

pub struct Printed {
    pub code: File,
    /// Offsets in the code, each with the position of the token that is printed there.
    pub mappings: Vec<(u32, Position)>,
}

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub hashbang: Option<&'a str>,
    pub indent: usize,
    pub maps: bool,
}

pub fn print(mut body: Vec<ModuleItem>, output: &Output, syntax: &Syntax, style: Style) -> Printed {
    if output.needs_mending {
        body.visit_mut_with(&mut mend::Mend);
    }
    print_lines(body, output, syntax, style)
}

/// Each node is freed as soon as it is printed, while it is still in the cache.
fn print_lines(
    nodes: impl IntoIterator<Item = impl Node>,
    output: &Output,
    syntax: &Syntax,
    style: Style,
) -> Printed {
    let layout = Lrc::new(Layout::new(output, syntax));
    let mut writer = Writer::new(&layout, style);
    let cfg = Config::default().with_target(EsVersion::EsNext).with_inline_script(false);
    let mut emitter = Emitter { cfg, cm: layout.clone(), comments: None, wr: &mut writer };
    for node in nodes {
        node.emit_with(&mut emitter)
            .and_then(|()| emitter.wr.write_line())
            .expect("the writer cannot fail");
    }
    writer.finish()
}

/// The code of a procedure, and for each line where it was written.
pub fn print_with_lines(
    body: Vec<ModuleItem>,
    output: &Output,
    syntax: &Syntax,
) -> (String, Vec<Position>) {
    let Printed { code, mappings } =
        print(body, output, syntax, Style { hashbang: None, indent: 2, maps: true });
    let mut lines = vec![0; code.line_count() as usize];
    for &(offset, position) in mappings.iter().rev() {
        lines[code.line(offset) as usize] = position;
    }
    (code.text, lines)
}
