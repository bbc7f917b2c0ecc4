//! `export` before what a macro gives, and exports that deserve a warning.

use sweet_rs::{Outcome, Severity};

use crate::support::{Files, check, check_errors, check_in, code, errors};

#[track_caller]
fn exports(template: &str, expected: &str) {
    let source = format!("macro m {{ rule {{ $a $b }} => {{ {template} }} }} export m x y\nlet z;");
    check_in("/main.ts", &source, &format!("{expected} let z;"));
}

/// Of a compile that has succeeded.
#[track_caller]
fn warnings(outcome: &Outcome) -> Vec<String> {
    assert!(outcome.code.is_some() && outcome.report.error.is_none());
    assert!(outcome.report.diagnostics.iter().all(|each| each.severity == Severity::Warning));
    errors(outcome)
}

#[test]
fn export_applies_to_each_declaration_that_the_user_named() {
    exports("let t; const $a = t;", "let t; export const x = t;");
    exports("function $a() {} f(); class $b {}", "export function x() {} f(); export class y { }");
    exports("let t; type $a = 1; enum $b {}", "let t; export type x = 1; export enum y { }");
    exports("f(); const { k: [$a], ...$b } = t;", "f(); export const { k: [x], ...y } = t;");
    exports("let t; @d class $a {}", "let t; @d export class x { }");
    exports("let t; export let $a;", "let t; export let x;");
}

#[test]
fn it_leaves_out_the_templates_own_variables_in_a_declaration() {
    exports("let t: M<K, V> = a < b, $a = t;", "let t: M<K, V> = a < b, x = t; export { x };");
    exports("let $a: M<K, V> = f<K, V>(), $b;", "export let x: M<K, V> = f<K, V>(), y;");
}

#[test]
fn it_applies_to_the_first_statement_if_the_user_named_none() {
    exports("let t = $a; let u = $b;", "export let t = x; let u = y;");
    exports("macro one { rule {} => { 1 } } let t = one;", "export let t = 1;");
    exports("default $a; f($b);", "export default x; f(y);");
    exports("{ $a as $b };", "export { x as y };");
}

#[test]
fn it_reaches_through_uses_and_into_namespaces() {
    let lazy = "macro lazy { rule { $n } => { let t; const $n = t; } }";
    check(
        &format!("{lazy} macro two {{ rule {{ $a $b }} => {{ lazy $a lazy $b }} }} export two a b"),
        "let t; export const a = t; let t$1; export const b = t$1;",
    );
    check(
        &format!("{lazy} macro own {{ rule {{}} => {{ export lazy a }} }} own"),
        "let t; export const a = t;",
    );
    check_in(
        "/main.ts",
        &format!("{lazy} namespace N {{ export lazy a }}"),
        "namespace N { let t; export const a = t; }",
    );
}

#[test]
fn a_statement_that_loses_the_keyword_does_not_continue_the_line_before() {
    check("macro m { rule { $n } => { (f)(); let $n; } } a\nexport m b", "a; (f)(); export let b;");
}

#[test]
fn it_exports_a_macro_that_the_user_named() {
    let files = Files::new(&[
        ("/lib.sjs", "macro def { rule { $n } => { macro $n { rule {} => { 1 } } } } export def m"),
        ("/main.js", "import { m } from './lib.sjs'; f(m)"),
    ]);
    assert_eq!(code(files.compile("/main.js")), "f(1);");
    check_errors(
        "macro m { rule { 1 } => {} } export m 1",
        &["1:40 expected something to export, found the end of the input"],
    );
}

#[test]
fn a_matched_declaration_may_follow_export_declare_or_a_decorator() {
    for (template, declaration, expected) in [
        ("export $d", "const a = 1;", "export const a = 1;"),
        ("export default $d", "function f() {}", "export default function f() {}"),
        ("declare $d", "const a: 1;", "declare const a: 1;"),
        ("export declare $d", "function f(): 1;", "export declare function f(): 1;"),
        ("@a $d", "@b class C {}", "@a @b class C { }"),
        ("@a export $d", "class C {}", "@a export class C { }"),
        ("namespace N { export $d }", "let a;", "namespace N { export let a; }"),
        ("function f() { @a $d }", "class C {}", "function f() { @a class C { } }"),
    ] {
        let source =
            format!("macro m {{ rule {{ $d:stmt }} => {{ {template} }} }} m {declaration}");
        check_in("/main.ts", &source, expected);
    }
}

#[test]
fn a_stale_export_is_a_warning_that_importers_repeat() {
    let files = Files::new(&[
        ("/lib.sjs", "macro m { rule {} => { 1 } }\nexport m;\nexport gone;"),
        ("/main.js", "import { m } from './lib.sjs'; m"),
        ("/broken.js", "import { m } from './lib.sjs';\n\n\nm m"),
    ]);
    let warning = "3:8 there is no macro called `gone` to export";
    assert_eq!(warnings(&files.compile("/lib.sjs")), [warning]);
    for _from_the_cache in [false, true] {
        assert_eq!(warnings(&files.compile("/main.js")), [warning]);
    }
    let broken = files.compile("/broken.js");
    assert_eq!(errors(&broken)[1..], [warning]);
    assert!(!broken.report.error.expect("it fails").contains("gone"));
    check_errors(
        "let a; export a;",
        &["1:15 there is no macro called `a`; a variable is exported with `export { a }`"],
    );
}

#[test]
fn two_stars_with_different_macros_under_one_name_are_a_warning() {
    let files = Files::new(&[
        ("/a.sjs", "export macro m { rule {} => { 'a' } }"),
        ("/b.sjs", "export macro m { rule {} => { 'b' } }"),
        ("/again.sjs", "export * from './a.sjs';"),
        ("/clash.sjs", "export * from './a.sjs';\nexport * from './b.sjs';"),
        ("/same.sjs", "export * from './a.sjs'; export * from './again.sjs';"),
        (
            "/chosen.sjs",
            "export { m } from './a.sjs'; export * from './a.sjs'; export * from './b.sjs';",
        ),
        (
            "/main.js",
            "import { m } from './clash.sjs'; import { m as n } from './chosen.sjs'; f(m, n)",
        ),
    ]);
    assert_eq!(
        warnings(&files.compile("/clash.sjs")),
        ["2:15 this and './a.sjs' offer different macros called `m`, and importers get this one; \
          export the one that you mean by its name"]
    );
    assert!(warnings(&files.compile("/same.sjs")).is_empty());
    assert!(warnings(&files.compile("/chosen.sjs")).is_empty());
    assert_eq!(code(files.compile("/main.js")), "f('b', 'a');");
}

#[test]
fn a_star_in_a_file_without_the_directive_is_blamed_on_both_sides() {
    let files = Files::new(&[
        ("/lib.sjs", "export macro m { rule { $x } => { $x } }"),
        ("/index.js", "export * from './lib.sjs';"),
        ("/main.js", "import { m as n } from './index.js';\nn 1"),
    ]);
    let advice = "start it with \"lang sweet.js\"; or give it the extension .sjs";
    assert_eq!(
        warnings(&files.compile("/index.js")),
        [format!(
            "1:1 the macros of `./lib.sjs` are not passed on, since importers will not look for \
             macros in this file; {advice}"
        )]
    );
    assert_eq!(
        errors(&files.compile("/main.js")),
        [format!(
            "2:3 expected `;`, found `1`; `n` is a macro, but `./index.js` does not offer any; \
             {advice}"
        )]
    );
}
