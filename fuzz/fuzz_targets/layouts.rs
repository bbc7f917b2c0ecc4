//! The two layouts must give one tree, for any text that may use a few macros. The first byte picks
//! the dialect.
#![no_main]

#[path = "../../tests/core/shape.rs"]
mod shape;
mod support;

use shape::{shape, without_parentheses_around_elements};
use support::{Nothing, job, run};
use sweet_rs::Job;

const MACROS: &str = "
    macro e { rule { $e:expr } => { $e } }
    macro s { rule { $s:stmt } => { { let t; $s } } }
    macro r { rule { ($t ...) } => { $t ... } }
    macro t { rule {} => { t2 + 1 } }
    macro n { rule {} => {} }
    macro i { rule infix { $a:expr | $b } => { $b($a) } }
    operator (|>) 1 left { $a, $b } => #{ $b($a) }
";

fn check(filename: &str, source: &str) {
    let source = format!("{MACROS}{source}");
    let tree = |keep_layout| {
        let code = run(Job { keep_layout, source_map: true, ..job(filename) }, &source).code?;
        let body = sweet_rs::tree(job(filename), code, &Nothing)?;
        Some(without_parentheses_around_elements(shape(serde_json::to_value(body).ok()?)))
    };
    if let Some(printed) = tree(false) {
        assert_eq!(tree(true), Some(printed));
    }
}

libfuzzer_sys::fuzz_target!(|source: &str| support::on_large_stack(source, check));
