//! The uses that the user wrote, and the definitions of this file and of those uses.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::{Excerpt, Offsets};
use crate::definition::{Clause, Definition, Fixity, Form};
use crate::expand::Store;
use crate::hygiene::DefinitionId;
use crate::syntax::comment::is_documentation;
use crate::syntax::{Context, Printer, Symbol, Syntax};
use crate::tree::{CapturedPiece, Cuts, Details, UseKind};

const LONGEST_PATTERN: usize = 400;

#[derive(Serialize)]
pub(super) struct AnalyzedUse {
    #[serde(flatten)]
    extent: Offsets,
    name: Offsets,
    definition: usize,
    rule: Option<u32>,
    captures: Vec<AnalyzedCapture>,
    result: Option<String>,
}

#[derive(Serialize)]
struct AnalyzedCapture {
    variable: String,
    class: Option<String>,
    #[serde(flatten)]
    offsets: Offsets,
}

#[derive(Serialize)]
pub(super) struct AnalyzedDefinition {
    r#macro: String,
    kind: &'static str,
    #[serde(flatten)]
    extent: Excerpt,
    name: Offsets,
    documentation: Option<String>,
    rules: Vec<AnalyzedRule>,
}

#[derive(Serialize)]
struct AnalyzedRule {
    pattern: String,
    #[serde(flatten)]
    place: Excerpt,
}

/// A macro under the name by which it enters or leaves the file.
#[derive(Serialize)]
pub(super) struct NamedDefinition {
    name: String,
    definition: AnalyzedDefinition,
}

pub(super) fn imports(store: &Store) -> Vec<NamedDefinition> {
    // An import is linked when it is hoisted, and again in its turn.
    let imported = store.links.imported().iter();
    let by_name: BTreeMap<_, _> =
        imported.map(|&(name, id)| (&store.syntax.symbols[name], id)).collect();
    by_name.into_iter().map(|(name, id)| named(name, id, store)).collect()
}

pub(super) fn exports(store: &Store) -> Vec<NamedDefinition> {
    let exported = store.links.exports().macros.iter();
    exported.filter_map(|(name, ids)| Some(named(name, *ids.last()?, store))).collect()
}

fn named(name: &str, id: DefinitionId, store: &Store) -> NamedDefinition {
    NamedDefinition { name: name.to_owned(), definition: definition(id, store) }
}

pub(super) fn uses_and_definitions(
    store: &Store,
    cuts: &Cuts,
) -> (Vec<AnalyzedUse>, Vec<AnalyzedDefinition>) {
    let Store { syntax, definitions, uses, .. } = store;
    // An argument that a template has twice is expanded twice, and is one use.
    let mut written = BTreeMap::new();
    for (_, record) in
        uses.iter().filter(|(_, record)| matches!(record.kind, UseKind::Step | UseKind::Failed))
    {
        let name = record.name;
        let spelled: String =
            syntax.sources.slice(name.start, name.end).split_whitespace().collect();
        if name.context == Context::ROOT
            && syntax.sources.is_in_first(name.start)
            && spelled == syntax.text(name)
        {
            written.insert(name.start, record);
        }
    }

    // A class with arguments is a copy, and an import for syntax no macro.
    let mut seen = FxHashSet::default();
    let mut listed: Vec<_> = definitions
        .iter()
        .filter(|(_, each)| {
            syntax.sources.is_in_first(each.site.start)
                && each.site.context == Context::ROOT
                && each.form != Form::ForSyntax
        })
        .filter_map(|(id, each)| seen.insert(each.site.start).then_some(id))
        .collect();
    let mut indices: FxHashMap<_, _> = listed.iter().copied().zip(0..).collect();
    let mut analyzed = Vec::new();
    for (name, record) in written {
        let Some(stretch) = cuts.of_use(name) else { continue };
        let definition = *indices.entry(record.definition).or_insert_with(|| {
            listed.push(record.definition);
            listed.len() - 1
        });
        let details = record.details.as_deref().filter(|_| record.kind == UseKind::Step);
        analyzed.push(AnalyzedUse {
            extent: Offsets::of(stretch.start, stretch.end, &syntax.sources),
            name: Offsets::of(name, record.name.end, &syntax.sources),
            definition,
            rule: record.rule,
            captures: details.map(|details| captures(details, syntax, cuts)).unwrap_or_default(),
            result: details.map(|details| details.outcome.clone()),
        });
    }
    analyzed.sort_by_key(|each| (each.extent.start, Reverse(each.extent.end)));
    (analyzed, listed.into_iter().map(|id| definition(id, store)).collect())
}

fn captures(details: &Details, syntax: &Syntax, cuts: &Cuts) -> Vec<AnalyzedCapture> {
    let analyze = |piece: &CapturedPiece| {
        let stretch = cuts.of_tokens(piece.tokens)?;
        Some(AnalyzedCapture {
            variable: piece.path.clone(),
            class: (piece.class_name != Symbol::NONE)
                .then(|| syntax.symbols[piece.class_name].to_owned()),
            offsets: Offsets::of(stretch.start, stretch.end, &syntax.sources),
        })
    };
    let mut all: Vec<_> =
        details.captures.iter().flat_map(|capture| &capture.pieces).filter_map(analyze).collect();
    all.sort_by_key(|each| (each.offsets.start, Reverse(each.offsets.end)));
    all
}

fn definition(id: DefinitionId, store: &Store) -> AnalyzedDefinition {
    let (syntax, definition) = (&store.syntax, store.definitions[id]);
    let comment = syntax.comment(definition.comments).map(|comment| syntax.comment_text(comment));
    let rule = |clause: &Clause| AnalyzedRule {
        pattern: Printer::brief(syntax, LONGEST_PATTERN).print(syntax.children(clause.pattern)),
        place: Excerpt::of(clause.pattern.site(), &syntax.sources),
    };
    // The name of a definition that a macro wrote may come from elsewhere.
    let Definition { site, extent, .. } = definition;
    let has_name = extent.start <= site.start && site.end <= extent.end;
    AnalyzedDefinition {
        r#macro: syntax.symbols[definition.name].to_owned(),
        kind: match definition.form {
            _ if definition.fixity != Fixity::None => "operator",
            Form::Class => "class",
            Form::Value => "value",
            Form::LiteralSet | Form::Conventions => "set",
            _ => "macro",
        },
        extent: Excerpt::of(if has_name { extent } else { site }, &syntax.sources),
        name: Offsets::of(site.start, site.end, &syntax.sources),
        documentation: comment.filter(|text| is_documentation(text)).map(without_stars),
        rules: store.definitions.body(id).iter().flat_map(|body| &body.clauses).map(rule).collect(),
    }
}

fn without_stars(comment: &str) -> String {
    let inside = comment.trim_start_matches("/**").trim_end_matches("*/");
    let lines = inside.lines().map(|line| {
        let line = line.trim_start();
        line.strip_prefix('*').map_or(line, |rest| rest.strip_prefix(' ').unwrap_or(rest))
    });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
