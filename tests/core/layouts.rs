//! `keep_layout` changes only what macros change, and gives the tree that printing everything does.

use serde_json::Value;
use sweet_rs::Job;

use crate::generate::{Extras, MACROS, damaged, program};
use crate::shape::{shape, without_parentheses_around_elements};
use crate::support::{Files, job, run, with_large_stack};

const SEEDS: u64 = 4000;

fn keeping(filename: &str) -> Job {
    Job { keep_layout: true, ..job(filename) }
}

#[track_caller]
fn check_in(filename: &str, definitions: &str, source: &str, expected: &str) {
    let outcome = run(keeping(filename), &format!("{definitions}\n{source}"));
    assert_eq!(outcome.report.error, None);
    assert_eq!(outcome.code.expect("a compile gives code").trim_start(), expected);
}

#[track_caller]
fn check(source: &str, expected: &str) {
    check_in("/main.jsx", MACROS, source, expected);
}

fn tree(filename: &str, code: &str) -> Option<Value> {
    let body = sweet_rs::tree(job(filename), code.to_owned(), &Files::default())?;
    Some(without_parentheses_around_elements(shape(serde_json::to_value(body).ok()?)))
}

fn check_same_trees(filename: &'static str, extras: Extras, source: fn(String, u64) -> String) {
    with_large_stack(move || {
        let (mut compared, mut wrong) = (0, Vec::new());
        for seed in 0..SEEDS {
            let source = source(program(seed, extras), seed);
            let code = |keep_layout| {
                run(
                    Job { keep_layout, tolerant: true, source_map: true, ..job(filename) },
                    &format!("{MACROS}{source}"),
                )
            };
            let printed = code(false);
            compared += u64::from(printed.report.diagnostics.is_empty());
            let (printed, kept) =
                (printed.code.expect("there is code"), code(true).code.expect("there is code"));
            if tree(filename, &printed)
                .is_some_and(|expected| tree(filename, &kept) != Some(expected))
            {
                wrong
                    .push(format!("{source}\n-- printed\n{printed}-- kept\n{}", kept.trim_start()));
            }
        }
        assert!(compared > SEEDS / 50, "only {compared} programs are valid");
        wrong.sort_by_key(String::len);
        assert!(
            wrong.is_empty(),
            "{} differ:\n{}",
            wrong.len(),
            wrong[..wrong.len().min(3)].join("\n\n")
        );
    });
}

const WITH_MACROS: Extras = Extras { modules: false, types: false, jsx: false, macros: true };

#[test]
fn the_two_layouts_give_one_tree_for_scripts() {
    check_same_trees("/main.js", WITH_MACROS, |source, _| source);
}

#[test]
fn the_two_layouts_give_one_tree_for_typed_modules_with_elements() {
    check_same_trees(
        "/main.tsx",
        Extras { modules: true, types: true, jsx: true, macros: true },
        |source, _| source,
    );
}

#[test]
fn the_two_layouts_give_one_tree_for_damaged_programs() {
    check_same_trees("/main.js", WITH_MACROS, |source, seed| damaged(&source, seed));
}

#[test]
fn a_program_without_uses_is_copied() {
    for seed in 0..SEEDS {
        let source = program(seed, Extras { modules: true, types: true, jsx: true, macros: false });
        let outcome = run(keeping("/main.tsx"), &source);
        assert!(outcome.report.error.is_some() || outcome.code == Some(source), "for seed {seed}");
    }
}

#[test]
fn a_use_is_replaced_where_it_stands() {
    check("f( a ,one /* b */ ,\n\tc )  // d", "f( a ,1 /* b */ ,\n\tc )  // d");
    check("g(  a,pair,  b  )", "g(  a,a, b,  b  )");
    check("fn  h( a ,b ){ return  a }", "function  h( a ,b ){ return  a }");
    check("<a  b = {one} >  {one} </a >", "<a  b = {1} >  {1} </a >");
}

#[test]
fn what_a_macro_passes_on_keeps_its_text() {
    check(
        "x = list(a  +  /* b */ one)",
        "x = [a  +  /* b */ 1, // of a template\na  +  /* b */ 1]",
    );
    check("guard { a( 1 ) // one\n\n  b( 2 ); }", "if (tmp) {\n  a( 1 ) // one\n\n  b( 2 );\n}");
    check("x = lambda {  a ;; b  }", "x = (function(tmp) {  a ;; b  })");
}

#[test]
fn the_tree_decides_on_brackets() {
    check("x = 2 * id(a+b) + id(a*b)", "x = 2 * (a+b) + a*b");
    check("id({ a }).a;", "({ a }.a);");
    check("if (c)  swap(x);  else  d", "if (c)  {\n  var tmp = x;\n  use(tmp);\n}  else  d");
    check("if (c) while (d) maybe; else e", "if (c) {\n  while (d) if (a) b;\n} else e");
    check("while (c) none;", "while (c) {}");
}

#[test]
fn a_semicolon_is_added_only_where_a_line_break_would_not_do() {
    check("let x = one\nlet y = one\n", "let x = 1\nlet y = 1\n");
    check("x = y\nstart\n", "x = y;\n(a)\n");
    check("x = y\nnone\n[z] = 1", "x = y;\n\n[z] = 1");
    check("x = y\nmacro m { rule {} => {} }\n(z)", "x = y;\n\n(z)");
}

#[test]
fn tokens_do_not_run_together_at_a_seam() {
    check("x = a+plus+b; y = one.toFixed()", "x = a+ + +b; y = 1 .toFixed()");
    check(
        "x = typeof/**/id(a); y = -id(-a); z = a/id(/b/)",
        "x = typeof/**/a; y = - -a; z = a/ /b/",
    );
}

#[test]
fn a_rename_is_an_edit_of_that_name() {
    check(
        "function f( {tmp} ){ return { tmp , a:outer } }",
        "function f( {tmp: tmp$1} ){ return { tmp: tmp$1 , a:tmp } }",
    );
    let macros = "macro outer { rule {} => { Tag } }";
    check_in(
        "/main.jsx",
        macros,
        "(Tag)  => <Tag>{outer}</Tag>",
        "(Tag$1)  => <Tag$1>{Tag}</Tag$1>",
    );
}

#[test]
fn a_renamed_parameter_property_keeps_its_field() {
    check_in(
        "/main.ts",
        "macro outer { rule {} => { a } }",
        "class C { constructor(public a: 1) { f( outer ) }  m( ) { } }",
        "class C {\n  public a: 1;\n  constructor(a$1: 1) {\n    this.a = a$1;\n    f( a );\n  }\n  m( ) { }\n}",
    );
}

#[test]
fn only_the_macros_leave_an_import() {
    let files = Files::new(&[(
        "/lib.sjs",
        "export const a = 1, b = 2; export macro m { rule {} => { 1 } } export { m as default }",
    )]);
    for (names, kept) in [
        ("{ a,  m,  b }", "{ a,  b }"),
        ("{m, a}", "{a}"),
        ("{ a /* one */, m }", "{ a }"),
        ("{\n  a,\n  m,\n}", "{\n  a,\n}"),
        ("m,  { a }", "{ a }"),
    ] {
        let source = format!("import  {names}  from './lib.sjs' // why\nf(m)");
        let outcome =
            sweet_rs::run(keeping("/main.js"), source, Vec::new(), &files, &Default::default());
        assert_eq!(outcome.code, Some(format!("import  {kept}  from './lib.sjs' // why\nf(1)")));
    }
}

#[test]
fn the_import_of_a_helper_takes_no_line() {
    let files = Files::new(&[("/lib.sjs", "const h = 1; export macro m { rule {} => { h } }")]);
    for (source, expected) in [
        ("// head\nimport { m } from './lib.sjs'\n\nf(m)", "// head\nHELPER\n\nf(h)"),
        (
            "import { m } from './lib.sjs'\nimport 'a' // why\nf(m)",
            "\nimport 'a'; HELPER // why\nf(h)",
        ),
        ("#!/bin/x\nf(m)\nimport { m } from './lib.sjs'", "#!/bin/x\nHELPER f(h)\n"),
    ] {
        let outcome = sweet_rs::run(
            keeping("/main.js"),
            source.to_owned(),
            Vec::new(),
            &files,
            &Default::default(),
        );
        let code = outcome.code.expect("it compiles");
        let start = code.find("import { h$").expect("the helper is imported");
        let helper = &code[start..start + "import { h$12345678 as h } from './lib.sjs';".len()];
        assert_eq!(code.replace(helper, "HELPER"), expected);
    }
}

#[test]
fn a_long_chain_takes_no_more_stack_than_there_is() {
    with_large_stack(|| {
        let source = format!("{MACROS}x = one{}", "+a".repeat(900_000));
        let code = run(keeping("/main.js"), &source).code.expect("it compiles");
        assert_eq!(code.matches('a').count(), 900_000);
    });
}

#[test]
fn types_that_a_template_loses_are_not_copied() {
    let files = Files::new(&[(
        "/lib.ts",
        "'lang sweet.js';
         export macro cast { rule { ($e:expr) } => { $e as Set<number> } }
         export macro typed { rule { $n } => { interface I {} let $n: I } }",
    )]);
    let source =
        "import { cast, typed } from './lib.ts';f( 1 ,g( cast(a  +  b) ) )\ntyped x = ( 1 )";
    let outcome = sweet_rs::run(
        keeping("/main.js"),
        source.to_owned(),
        Vec::new(),
        &files,
        &Default::default(),
    );
    assert_eq!(outcome.code.as_deref(), Some("f( 1 ,g(a  +  b) );\n\nlet x = ( 1 );"));
}

const MOVERS: &str = "macro same { rule { ($e:expr) } => { $e } }
    macro swap { rule { ($a:expr, $b:expr) } => { f($b, $a) } }
    macro only { rule { { $s:stmt } } => { $s } }
    macro unless { rule { { $s ... } } => { if (!x) { $s ... } } }
    macro nothing { rule { $x } => {} }
    operator (|>) 1 left { $a, $b } => #{ $b($a) }";

#[test]
fn a_comment_stays_with_its_line_when_the_token_after_it_goes_or_moves() {
    let check = |source, expected| check_in("/main.js", MOVERS, source, expected);
    check("a\n// @ts-expect-error\n|> f", "// @ts-expect-error\nf(a)");
    check("only {\n a() // eslint-disable-line\n}\nb()", "a(); // eslint-disable-line\nb()");
    check("swap(a, // of a\n b // of b\n);", "f(b, // of b\na // of a\n);");
    check("unless {\n a\n // last\n}", "if (!x) {\n  a;\n  // last\n}");
    check("same(a // c\n)++;", "a /* c */ ++;");
    check("nothing(a // c\n)", "");
    check("x = /** @type {T} */ (a) |> f;", "x = f(/** @type {T} */ (a));");
}

#[test]
fn a_statement_use_inside_a_passed_statement_keeps_its_line() {
    let source = "only { if (a) {\n  only { b(); }\n  // c\n  only { d(); }\n} }";
    check_in("/main.js", MOVERS, source, "if (a) {\n  b();\n  // c\n  d();\n}");
}

#[test]
fn what_is_added_does_not_join_a_statement_without_a_semicolon() {
    let library = "const one = 1; export macro m { rule {} => { one } }";
    let files = Files::new(&[("/lib.sjs", library)]);
    for (filename, source) in [
        ("/main.js", "import { m } from './lib.sjs'\nimport a from 'a'\nimport b from 'b'\nf(m)"),
        ("/main.js", "'use a'\n'use b'\nimport { m } from './lib.sjs'\nf(m)"),
        ("/main.ts", "import { m } from './lib.sjs'\n// @ts-expect-error\nx = 1"),
    ] {
        let code = |job| {
            sweet_rs::run(job, source.to_owned(), Vec::new(), &files, &Default::default()).code
        };
        let kept = code(keeping(filename)).expect("it compiles").replace(".sjs", "");
        let printed = code(job(filename)).expect("it compiles").replace(".sjs", "");
        assert_eq!(tree(filename, &kept), Some(tree(filename, &printed).expect("it parses")));
    }
}

#[test]
fn nested_uses_that_end_on_one_token_keep_each_comment() {
    let code = run(keeping("/main.js"), &format!("{MOVERS} same(a + same(b /*1*/) /*2*/)")).code;
    assert_eq!(code.expect("it compiles").split_whitespace().collect::<String>(), "a+b/*1*//*2*/");
}

#[test]
fn a_program_that_is_partly_expanded_keeps_its_statements() {
    let partly = |source| {
        let job = Job { max_expands: Some(1), ..job("/main.js") };
        run(job, &format!("{MOVERS}\n{source}")).code.expect("it compiles")
    };
    assert_eq!(partly("a()\nsame(b = c)\nsame(0)"), "a();\n(b = c)\nsame(0)\n");
    assert_eq!(
        partly("f(() => { return same(\n// c\n[same(a)]) })"),
        "f(() => { return [same(a)] })\n"
    );
}
