//! The tree as the JSON text of an ESTree, with the nodes of TS-ESTree and JSX.
//!
//! One pass writes the text, and nothing is built on the way. A node's place comes after its
//! fields, and writing anything gives back its [`Extent`](places::Extent) in tokens. So a node that
//! has no span, or that SWC's tree lacks, is placed by what it holds.
//!
//! The text is `{ "ast": …, "routes": … }`. JSON cannot hold a `BigInt` or a `RegExp`, so those
//! literals have the value `null`, and `routes` leads js/estree to them without a walk. For a
//! macro there are also the `comments`, which js/estree gives to the nodes.
//!
//! `writer`, `places` and `literals` know the format; the other files are the grammar.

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
mod type_declarations;
mod types;
mod writer;

use swc_ecma_ast::{Expr, ModuleItem, TsType};

use crate::syntax::{Dialect, Syntax};
use crate::tree::Output;
use writer::{Json, Writer};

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
