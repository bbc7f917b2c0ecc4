//! Parse equivalence: reading into token trees and enforesting them gives the tree that a
//! conventional parser gives.

use serde_json::Value;
use swc_common::BytePos;
use swc_ecma_parser::{EsSyntax, Parser, StringInput, Syntax, TsSyntax};

use crate::generate::{Extras, program};
use crate::shape::shape;
use crate::support::{Files, job};

const SEEDS: u64 = 6000;

fn conventional(source: &str, Extras { modules, types, jsx, .. }: Extras) -> Option<Value> {
    let syntax = match types {
        true => Syntax::Typescript(TsSyntax { tsx: jsx, ..TsSyntax::default() }),
        false => Syntax::Es(EsSyntax { jsx, ..EsSyntax::default() }),
    };
    let input = StringInput::new(source, BytePos(1), BytePos(1 + source.len() as u32));
    let mut parser = Parser::new(syntax, input, None);
    let body = match modules {
        true => serde_json::to_value(parser.parse_module().ok()?.body),
        false => serde_json::to_value(parser.parse_script().ok()?.body),
    };
    body.ok().filter(|_| parser.take_errors().is_empty()).map(shape)
}

fn check_all(filename: &str, extras: Extras, ours: impl Fn(&str) -> String) {
    let valid: Vec<_> = (0..SEEDS)
        .map(|seed| program(seed, extras))
        .filter_map(|source| Some((conventional(&source, extras)?, ours(&source))))
        .collect();
    assert!(valid.len() as u64 > SEEDS / 5, "too few of the programs are valid");
    let agrees = |expected: &Value, source: &str| {
        sweet_rs::tree(job(filename), source.to_owned(), &Files::default())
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

/// As it is, and with a macro that makes every list with an `x` be skimmed first.
fn check_both_ways(filename: &str, extras: Extras) {
    check_all(filename, extras, str::to_owned);
    check_all(filename, extras, |source| {
        format!("let x = macro {{ rule {{}} => {{ x }} }};\n{source}")
    });
}

#[test]
fn scripts_have_the_conventional_tree() {
    check_both_ways("/main.js", Extras::default());
}

#[test]
fn modules_have_the_conventional_tree() {
    check_both_ways("/main.mjs", Extras { modules: true, ..Extras::default() });
}

#[test]
fn typescript_has_the_conventional_tree() {
    check_both_ways("/main.ts", Extras { types: true, ..Extras::default() });
}

#[test]
fn jsx_has_the_conventional_tree() {
    check_both_ways("/main.jsx", Extras { jsx: true, ..Extras::default() });
}

#[test]
fn all_of_them_together_have_the_conventional_tree() {
    check_both_ways("/main.tsx", Extras { modules: true, types: true, jsx: true, macros: false });
}
