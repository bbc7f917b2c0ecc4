//! The tree with its places, from which js/estree makes an ESTree.

use std::collections::BTreeMap;

use serde::Serialize;
use swc_common::DUMMY_SP;
use swc_ecma_ast::{Module, ModuleItem, Program, Script};

use crate::enforest::Output;
use crate::syntax::Syntax;

#[derive(Serialize)]
pub struct Tree<'a> {
    ast: Program,
    places: Vec<[u32; 7]>,
    files: Vec<&'a str>,
    broken: BTreeMap<u32, &'a str>,
}

pub fn tree<'a>(
    body: Vec<ModuleItem>,
    is_module: bool,
    hashbang: Option<&str>,
    output: &'a Output,
    syntax: &'a Syntax,
) -> Tree<'a> {
    let shebang = hashbang.map(|line| line[2..].into());
    let ast = if is_module || body.iter().any(ModuleItem::is_module_decl) {
        Program::Module(Module { span: DUMMY_SP, body, shebang })
    } else {
        Program::Script(Script {
            span: DUMMY_SP,
            body: body.into_iter().filter_map(ModuleItem::stmt).collect(),
            shebang,
        })
    };
    let sources = &syntax.sources;
    let place = |&cursor| {
        let token = syntax[cursor];
        let (file, start) = sources.locate(token.start);
        let end = start + sources.slice(token.start, token.end).len() as u32;
        let ((line, column), (end_line, end_column)) =
            (file.line_and_column(start), file.line_and_column(end));
        [
            sources.index_of(token.start) as u32,
            file.utf16_offset(start),
            file.utf16_offset(end),
            line + 1,
            column,
            end_line + 1,
            end_column,
        ]
    };
    Tree {
        ast,
        places: output.tokens.iter().map(place).collect(),
        files: sources.files().iter().map(|(_, file)| file.display_name()).collect(),
        broken: output
            .broken
            .iter()
            .map(|(token, message)| (super::span_of(*token, *token).lo.0, message.as_str()))
            .collect(),
    }
}
