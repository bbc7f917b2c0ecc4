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

#[test]
fn a_class_that_has_failed_once_still_says_why() {
    let class = "macroclass count { rule { $n:num } }";
    check_errors(
        &format!("{class} macro m {{ rule {{ ($c:count a) }} rule {{ ($:cut $c:count) }} }}\nm(x)"),
        &["2:3 m: expected number, found `x`"],
    );
    check_errors(
        "macro m { rule { ($e:expr; a) } rule { ($:cut $e:expr) } }\nm(1 + ;)",
        &["2:7 m: expected an expression, found `;`"],
    );
    let source = format!("{class} macro m {{ rule {{ $c:count a }} rule {{ $c:count b }} }} m x");
    let report = run(Job { explain: true, ..job("/main.js") }, &source).report;
    assert_eq!(report.diagnostics[0].rules.len(), 2);
}

#[test]
fn a_misspelled_use_suggests_the_macro() {
    let define = "macro unless { rule { $x } => {} }\n";
    for (program, error) in [
        ("unles (a) { b }", "2:11 expected `;`, found `{`"),
        ("f(unles a)", "2:9 expected `,`, found `a`"),
        ("a unles b", "2:3 expected `;`, found `unles`"),
        ("unles(a b)", "2:9 expected `,`, found `b`"),
    ] {
        let expected = format!("{error}; did you mean the macro `unless`?");
        check_errors(&[define, program].concat(), &[&expected]);
    }
    check_errors(&[define, "let unles; unles a"].concat(), &["2:18 expected `;`, found `a`"]);
    check_errors(&[define, "a.unles b"].concat(), &["2:9 expected `;`, found `b`"]);
    check_errors(&format!("{{ {define} }} unles a"), &["2:10 expected `;`, found `a`"]);
}

#[test]
fn await_or_yield_in_a_templates_function_names_the_macro() {
    let program = |template: &str, input: &str| {
        format!(
            "'use strict'; macro m {{ rule {{ ($e:expr) }} => {{ {template} }} }} \
             async function* f() {{\nm({input}) }}"
        )
    };
    let error = |word, kind| {
        format!(
            "2:3 `{word}` cannot stand here: the macro `m` puts it in a function that is not {kind}"
        )
    };
    for template in ["(() => $e)()", "g(function () { if (a) { $e } })", "({ run() { a; $e } })"] {
        check_errors(&program(template, "await a"), &[&error("await", "async")]);
        check_errors(&program(template, "await (a)"), &[&error("await", "async")]);
        check_errors(&program(template, "yield a"), &[&error("yield", "a generator")]);
    }
    check_errors(&program("(() => $e)()", "() => await a"), &["2:15 expected `)`, found `a`"]);
}
