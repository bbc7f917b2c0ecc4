//! Token trees as the public `read` gives them.

use serde::Serialize;

use super::Read;
use crate::syntax::{Kind, Site, Syntax, Token};

#[derive(Serialize)]
pub struct Trees<'a> {
    tokens: Vec<TokenTree<'a>>,
    comments: Vec<ReadComment<'a>>,
}

#[derive(Serialize)]
struct ReadComment<'a> {
    text: &'a str,
    start: u32,
    end: u32,
}

#[derive(Serialize)]
struct TokenTree<'a> {
    kind: &'static str,
    start: u32,
    end: u32,
    line: u32,
    column: u32,
    #[serde(flatten)]
    content: TreeContent<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum TreeContent<'a> {
    Leaf { text: &'a str },
    Group { open: &'a str, close: &'a str, children: Vec<TokenTree<'a>> },
}

fn offset(syntax: &Syntax, position: u32) -> u32 {
    let (file, offset) = syntax.sources.locate(position);
    file.utf16_offset(offset)
}

pub fn trees<'a>(read: &Read, syntax: &'a Syntax) -> Trees<'a> {
    let comment = |(start, end)| ReadComment {
        text: syntax.sources.slice(start, end),
        start: offset(syntax, start),
        end: offset(syntax, end),
    };
    let hashbang = read.hashbang.map(|Site { start, end, .. }| (start, end));
    let comments = hashbang
        .into_iter()
        .chain(syntax.comments.iter().map(|comment| (comment.start, comment.end)));
    Trees {
        tokens: syntax.from(read.list).map(|token| tree(token, syntax)).collect(),
        comments: comments.map(comment).collect(),
    }
}

fn tree(token: Token, syntax: &Syntax) -> TokenTree<'_> {
    let (file, start) = syntax.sources.locate(token.start);
    let (line, column) = file.line_and_column(start);
    let written = syntax.sources.slice(token.start, token.end);
    let content = if token.kind.is_group() {
        let closer = syntax.closer(token);
        TreeContent::Group {
            open: &written[..written.find(['(', '[', '{', '`', '<']).map_or(0, |at| at + 1)],
            close: syntax.sources.slice(closer.start, closer.end),
            children: syntax.children(token).map(|child| tree(child, syntax)).collect(),
        }
    } else {
        TreeContent::Leaf { text: if written.is_empty() { syntax.text(token) } else { written } }
    };
    let kind = match token.kind {
        Kind::Ident => "identifier",
        Kind::Number => "number",
        Kind::String => "string",
        Kind::Regex => "regex",
        Kind::Template => "template",
        Kind::TemplateText => "templateText",
        Kind::Paren => "parens",
        Kind::Bracket => "brackets",
        Kind::Brace => "braces",
        Kind::Jsx => "jsx",
        Kind::JsxText => "jsxText",
        Kind::JsxString => "jsxString",
        Kind::Quote => "syntaxTemplate",
        kind if kind.is_reserved() => "keyword",
        kind if kind.is_punctuator() => "punctuator",
        _ => "error",
    };
    TokenTree {
        kind,
        start: offset(syntax, token.start),
        end: offset(syntax, token.end),
        line: line + 1,
        column: column + 1,
        content,
    }
}
