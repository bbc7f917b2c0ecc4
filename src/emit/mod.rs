//! From the tree to text, through `swc_ecma_codegen`.
//!
//! The writer turns the spans that the printer names into mappings, and prints each comment when it
//! gets to the token that the comment stood before.

mod layout;
mod mend;
mod source_map;

mod writer;

use swc_common::sync::Lrc;
use swc_ecma_ast::{EsVersion, ModuleItem};
use swc_ecma_codegen::text_writer::WriteJs;
use swc_ecma_codegen::{Config, Emitter, Node};

use crate::syntax::{File, Position, Syntax};
use crate::tree::Output;
use layout::Layout;
use writer::CodeWriter;

pub use source_map::source_map;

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
    mend::mend(&mut body, output, syntax);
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
    let mut writer = CodeWriter::new(&layout, style);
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
