//! The layout that changes only what macros change.
//!
//! Every token of the output is written once, in order, by one of two means. A node that a macro
//! wrote is *printed*, with a hole for each piece in it that the macro only passed on. Any other is
//! *copied* token by token, each with the text before it in the file. Either means gives the right
//! tree for any node, so the choice is one of looks. Only the nodes around a *seam*, where the
//! output stops following the file, are looked into.
//!
//! `seams` finds those, `pieces` lists the nodes that can change means, `weave` chooses, and `copy`
//! follows the file.

mod copy;
mod pieces;
mod seams;
mod weave;

use std::cell::LazyCell;

use swc_ecma_ast::ModuleItem;

use super::page::Page;
use super::{Printed, Style};
use crate::syntax::Syntax;
use crate::tree::{Cuts, Output, Stretch};
use seams::Seams;
use weave::Weaver;

/// A run of the file that is in the code as it was.
#[derive(Clone, Copy)]
pub struct Copied {
    pub offset: u32,
    pub source: Stretch,
}

/// What becomes of a statement that could not be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Damage {
    Throws,
    /// The parser has placed all its tokens.
    IsCopied,
}

pub fn keep_layout(
    body: Vec<ModuleItem>,
    output: &Output,
    syntax: &Syntax,
    cuts: &Cuts,
    style: Style,
    damage: Damage,
) -> (Printed, Vec<Copied>) {
    let source = &syntax.sources.first().text;
    let mut page = Page::new(output, syntax, Style { hashbang: None, ..style });
    page.text.reserve(source.len() + 256);
    page.line_ended = false;
    page.comments.fit_in_line = true;
    if source.split_once('\n').is_some_and(|(line, _)| line.ends_with('\r')) {
        page.line_break = "\r\n";
    }
    let seams = Seams::new(output, syntax, cuts, damage);
    let mut weaver = Weaver::new(&seams);
    weaver.program(body, &mut page);
    let copied = weaver.copier.into_copied();
    assert!(has_all_unopened(&copied, output, syntax), "a body without a tree must be copied");
    (page.into_printed(), copied)
}

fn has_all_unopened(copied: &[Copied], output: &Output, syntax: &Syntax) -> bool {
    let in_order = LazyCell::new(|| {
        let mut stretches: Vec<_> = copied.iter().map(|run| run.source).collect();
        stretches.sort_unstable_by_key(|stretch| (stretch.start, stretch.end));
        stretches
    });
    output.unopened(syntax).all(|(_, body)| {
        let started = in_order.partition_point(|stretch| stretch.start <= body.start);
        in_order[..started].iter().rev().any(|stretch| stretch.end >= body.end)
    })
}
