//! The tree as an ESTree, with the nodes of TS-ESTree and JSX.
//!
//! One pass writes a [`stream`], from which js/estree builds the objects. A node's place comes
//! after its fields, and writing anything gives back its [`Extent`](places::Extent) in tokens. So a
//! node that has no span, or that SWC's tree lacks, is placed by what it holds.
//!
//! For a macro the tree is followed by the comments, which js/estree gives to the nodes.
//!
//! `stream`, `writer`, `places` and `literals` know the format; the other files are the grammar.

mod classes;
mod expressions;
mod functions;
mod jsx;
mod literals;
mod modules;
mod node_type;
mod objects;
mod patterns;
mod places;
mod statements;
mod stream;
mod type_declarations;
mod types;
mod writer;

use swc_ecma_ast::{Expr, ModuleItem, TsType};

use crate::syntax::{Dialect, Syntax};
use crate::tree::Output;
use writer::{Estree, Writer};

pub use node_type::{type_of_expression, type_of_statement};

#[derive(Clone, Copy)]
pub enum Code<'a> {
    /// It is also a module if it imports or exports.
    Program {
        body: &'a [ModuleItem],
        is_module: bool,
        hashbang: Option<&'a str>,
    },
    Expression(&'a Expr),
    Type(&'a TsType),
    /// An array, unless there is exactly one. They may be the start of a body, with directives.
    Statements(&'a [ModuleItem]),
}

/// Who reads the tree, which decides how its nodes are placed.
#[derive(Clone, Copy)]
pub enum Audience {
    /// A node has `start`, `end` and `loc`. In TypeScript it has every field of TS-ESTree.
    Tool(Dialect),
    /// A node has an `origin`, from which its tokens can be made again.
    Macro,
}

pub fn to_json(code: Code, output: &Output, syntax: &Syntax, audience: Audience) -> String {
    Writer::new(output, syntax, audience).document(|writer| match code {
        Code::Program { body, is_module, hashbang } => writer.program(body, is_module, hashbang),
        Code::Expression(expression) => expression.write(writer),
        Code::Type(r#type) => r#type.write(writer),
        Code::Statements([only]) => {
            let directive = only.as_stmt().and_then(|only| writer.as_directive(only));
            directive.unwrap_or_else(|| only.write(writer))
        }
        Code::Statements(items) => writer.with_directives(items, ModuleItem::as_stmt),
    })
}
