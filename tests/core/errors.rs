//! Each independent error is reported once, at its place.

use sweet_rs::Job;

use crate::support::{check_errors, code, job, run};

#[test]
fn statements_members_and_items_fail_on_their_own() {
    check_errors(
        "a b;\nclass A { x = ; y() { 1 2 } }\nf(1 2, 3, 4 5);",
        &[
            "1:3 expected `;`, found `b`",
            "2:15 expected an expression, found `;`",
            "2:25 expected `;`, found `2`",
            "3:5 expected `,`, found `2`",
            "3:13 expected `,`, found `5`",
        ],
    );
}

#[test]
fn an_unclosed_delimiter_has_no_echoes() {
    check_errors("function f() {\n  g(1, [2\n  h();\n}\ni();", &["2:8 this `[` is never closed"]);
    check_errors(
        "if (a) {\n  if (b) {\n    c();\n  d();\n}\ne();",
        &["2:10 this `{` is never closed"],
    );
    check_errors(
        "a = `b;\nc = `d`;\ne = 'f;\ng();",
        &["1:5 this template literal is never closed", "3:5 this string is never closed"],
    );
}

#[test]
fn a_failed_use_is_one_error() {
    check_errors(
        "macro m { rule { ($x:num) } => { $x } }\na = m(b) + 1;\nc = m(2);\nm(d)",
        &["2:7 m: expected number, found `b`", "4:3 m: expected number, found `d`"],
    );
}

#[test]
fn a_fault_inside_an_expression_is_blamed_on_its_token() {
    check_errors(
        "macro m { rule { ($x:expr) } => { $x } }\nm(1 + * 2)",
        &["2:7 m: expected an expression, found `*`"],
    );
    check_errors(
        "operator avg 12 left { $a, $b } => #{ $a }\n1 avg;",
        &["2:6 avg: expected an expression, found `;`"],
    );
}

#[test]
fn what_an_editor_or_a_merge_left_behind_is_named() {
    check_errors("a = “b c”;", &["1:5 `“` is a curly quote; write `\"` instead"]);
    check_errors(
        "<<<<<<< ours\na();\n=======\nb();\n>>>>>>> theirs\n",
        &["1:1 this is a merge conflict marker; resolve the conflict"],
    );
    check_errors("a = <b><c></b>;", &["1:11 expected `</c>`, found `</b>`"]);
}

#[test]
fn a_frame_is_aligned_and_short() {
    let frame = |source: &str| run(job("/a.js"), source).report.diagnostics.remove(0).frame;
    assert_eq!(frame("\t'日本' b"), "  1 |     '日本' b\n    |            ^");
    assert!(frame(&format!("{0}a b;{0}", "a();".repeat(5000))).len() < 250);
}

#[test]
fn a_broken_statement_throws_and_the_others_stay() {
    let output = code(run(Job { tolerant: true, ..job("/a.js") }, "a();\nb(\nc();"));
    assert_eq!(
        output,
        r#"a(); throw new SyntaxError("/a.js:2:2: this `(` is never closed"); c();"#
    );
}
