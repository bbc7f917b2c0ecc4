//! Parse equivalence: reading into token trees and enforesting them gives the tree that a
//! conventional parser gives.

use serde_json::Value;
use swc_common::BytePos;
use swc_ecma_parser::{Parser, StringInput, Syntax};

use crate::generate::program;
use crate::support::{Files, job};

const SEEDS: u64 = 6000;

/// Without positions and the values of literals, which are compared by their spelling.
fn shape(tree: Value) -> Value {
    match tree {
        Value::Object(fields) => {
            let is_literal = fields.contains_key("raw");
            let kept = fields.into_iter().filter(|(key, _)| {
                !(matches!(key.as_str(), "span" | "ctxt" | "cooked")
                    || is_literal && key == "value")
            });
            Value::Object(kept.map(|(key, value)| (key, shape(value))).collect())
        }
        Value::Array(items) => {
            items.into_iter().filter(|item| item["type"] != "EmptyStatement").map(shape).collect()
        }
        other => other,
    }
}

fn conventional(source: &str) -> Option<Value> {
    let mut parser = Parser::new(
        Syntax::default(),
        StringInput::new(source, BytePos(1), BytePos(1 + source.len() as u32)),
        None,
    );
    let script = parser.parse_script().ok().filter(|_| parser.take_errors().is_empty())?;
    Some(shape(serde_json::to_value(script.body).ok()?))
}

fn check_all(ours: impl Fn(&str) -> String) {
    let valid: Vec<_> = (0..SEEDS)
        .map(program)
        .filter_map(|source| Some((conventional(&source)?, ours(&source))))
        .collect();
    assert!(valid.len() as u64 > SEEDS / 3, "too few of the programs are valid");
    let agrees = |expected: &Value, source: &str| {
        sweet_rs::tree(job("/main.js"), source.to_owned(), &Files::default())
            .and_then(|body| serde_json::to_value(body).ok())
            .is_some_and(|body| shape(body) == *expected)
    };
    let mut wrong: Vec<_> = valid
        .iter()
        .filter(|(expected, source)| !agrees(expected, source))
        .map(|(_, source)| source)
        .collect();
    wrong.sort_by_key(|source| source.len());
    assert!(
        wrong.is_empty(),
        "{} programs differ, the shortest being {:#?}",
        wrong.len(),
        &wrong[..wrong.len().min(8)]
    );
}

#[test]
fn a_program_without_macros_has_the_conventional_tree() {
    check_all(str::to_owned);
}

#[test]
fn skimming_changes_nothing() {
    check_all(|source| format!("let x = macro {{ rule {{}} => {{ x }} }};\n{source}"));
}
