//! From the tree to text, through `swc_ecma_codegen`.
//!
//! The printer writes with a `pen` on a `page`, which turns the spans that it names into mappings,
//! and adds each comment when it gets to the token that the comment stood before. [`print`] has it
//! print everything. [`keep_layout`] has it print only what macros wrote.

mod attribution;
mod comments;
mod input_map;
mod keep;
mod layout;
mod mend;
mod page;
mod pen;
mod source_map;
mod strays;

use swc_ecma_ast::ModuleItem;
use swc_ecma_codegen::Node;

use crate::syntax::{File, OutputIndex, Position, Syntax, Token};
use crate::tree::Output;
use page::Page;

pub use attribution::attribute;
pub use input_map::InputMap;
pub use keep::{Copied, Damage, keep_layout};
pub use source_map::{source_map, url_of_path};
pub use strays::{Stray, find_strays};

pub struct Printed {
    pub code: File,
    /// In order.
    pub mappings: Vec<Mapping>,
    bodies: Vec<CopiedBody>,
}

impl Printed {
    pub fn without_mappings(code: String) -> Printed {
        Printed { code: File::new(None, code), mappings: Vec::new(), bodies: Vec::new() }
    }
}

/// An unopened body. Of its tokens only the braces are among the mappings.
struct CopiedBody {
    group: Token,
    /// In the code.
    offset: u32,
    /// The index of the first brace's mapping.
    opener: usize,
}

#[derive(Clone, Copy)]
pub struct Mapping {
    /// In the code.
    pub offset: u32,
    pub position: Position,
    /// `NOWHERE` for a comment, and inside an unopened body.
    pub token: OutputIndex,
}

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub hashbang: Option<&'a str>,
    pub indent: usize,
    pub maps: bool,
    /// Where each token maps to, unless all map to where they were written. See [`attribute`].
    pub places: &'a [Position],
    pub strays: &'a [Stray],
    /// Whether it goes to a checker, whose adapter applies the user's directives at uses itself.
    pub is_checking: bool,
}

impl Style<'_> {
    const PLAIN: Style<'static> = Style {
        hashbang: None,
        indent: 2,
        maps: false,
        places: &[],
        strays: &[],
        is_checking: false,
    };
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
    let mut page = Page::new(output, syntax, style);
    for node in nodes {
        pen::print(&node, &mut page, None);
        page.end_line();
    }
    page.finish_lines();
    page.into_printed()
}

/// The code of a procedure, and for each line where it was written.
pub fn print_with_lines(
    body: Vec<ModuleItem>,
    output: &Output,
    syntax: &Syntax,
) -> (String, Vec<Position>) {
    let Printed { code, mappings, .. } =
        print(body, output, syntax, Style { maps: true, ..Style::PLAIN });
    let mut lines = vec![0; code.line_count() as usize];
    for mapping in mappings.iter().rev() {
        lines[code.line(mapping.offset) as usize] = mapping.position;
    }
    (code.text, lines)
}
