//! Every name means what it meant where it was written, and changes only on a clash.

use crate::support::{check, check_in, code, job, run};

#[test]
fn a_temporary_gives_way_only_where_it_would_capture() {
    let twice = "macro twice { rule { $e:expr } => { (n => n + $e)($e) } }";
    check(
        &format!("{twice} let n = 1; twice n; twice 2"),
        "let n = 1; ((n$1) => n$1 + n)(n); ((n) => n + 2)(2);",
    );
}

#[test]
fn of_two_variables_of_the_user_the_inner_gives_way() {
    check(
        "let a; macro m { rule {} => { a } } function f(a) { return m + a }",
        "let a; function f(a$1) { return a + a$1; }",
    );
}

#[test]
fn a_variable_cannot_share_its_name_with_a_parameter_or_a_caught_error() {
    let declare = "macro m { rule {} => { let e; } }";
    check(
        &format!("{declare} function f(e) {{ m }} try {{}} catch (e) {{ m }}"),
        "function f(e) { let e$1; } try {} catch (e) { let e$2; }",
    );
}

#[test]
fn a_var_is_not_hoisted_through_a_let_of_its_name() {
    check("macro m { rule {} => { var a; } } { let a; m }", "{ let a; var a$1; }");
}

#[test]
fn a_default_value_does_not_see_the_variables_of_the_body() {
    check(
        "let a; macro m { rule {} => { a } } function f(b = a) { var a; m }",
        "let a; function f(b = a) { var a$1; a; }",
    );
}

#[test]
fn a_function_that_escapes_its_block_captures_nothing() {
    check(
        "macro m { rule {} => { { function f() {} } } } function g() { m; f() }",
        "function g() { { function f$1() {} } f(); }",
    );
}

#[test]
fn labels_of_one_name_are_not_nested() {
    check(
        "macro m { rule { $s } => { a: for (;;) $s } } a: for (;;) m {}",
        "a: for (;;) a$1: for (;;) {}",
    );
}

#[test]
fn a_template_may_use_the_labels_and_private_names_around_it() {
    check(
        "macro m { rule {} => { this.#a } } class A { #a; b = m }",
        "class A { #a; b = this.#a; }",
    );
}

#[test]
fn a_renamed_export_keeps_its_outside_name() {
    check(
        "let a; macro m { rule {} => { export const { a = 1 } = b } } m",
        "let a; const { a: a$1 = 1 } = b; export { a$1 as a };",
    );
}

#[test]
fn an_enum_member_and_an_export_of_a_namespace_are_never_renamed() {
    check_in(
        "/a.ts",
        "let A; macro m { rule {} => { A } } enum E { A, B = m }",
        "let A$1; enum E { A, B = A$1 }",
    );
    check_in(
        "/a.ts",
        "let a; macro m { rule {} => { a } } namespace N { export const a = m }",
        "let a$1; namespace N { export const a = a$1; }",
    );
}

#[test]
fn every_block_of_a_namespace_sees_its_exports() {
    check_in(
        "/a.ts",
        "let a; macro m { rule {} => { a } } namespace N.M { m + a } namespace N.M { export \
         const a = 1 }",
        "let a$1; namespace N.M { a$1 + a; } namespace N.M { export const a = 1; }",
    );
}

#[test]
fn a_renamed_shorthand_sets_no_prototype() {
    check(
        "macro m { rule {} => { let __proto__; f({ __proto__ }) } } let __proto__; m",
        "let __proto__; let __proto__$1; f({ [\"__proto__\"]: __proto__$1 });",
    );
}

#[test]
fn type_parameters_and_inferred_types_are_hygienic() {
    check_in(
        "/a.ts",
        "macro F { rule { ($t:type) } => { X extends (a: infer T) => 1 ? [T, $t] : 0 } } \
         type A<T> = F(T)",
        "type A<T> = X extends (a: infer T$1) => 1 ? [T$1, T] : 0;",
    );
}

#[test]
fn a_macro_that_a_template_uses_is_its_own() {
    check("macro m { rule {} => { macro h { rule {} => { 1 } } f(h); } } m g(h)", "f(1); g(h);");
}

#[test]
fn one_that_it_only_defines_is_for_the_use_unless_a_variable_has_the_name() {
    let define = "macro m { rule {} => { macro h { rule {} => { 1 } } } }";
    check(&format!("{define} m g(h)"), "g(1);");
    check(&format!("{define} m var h; g(h)"), "var h; g(h);");
}

#[test]
fn a_new_name_reaches_defaults_and_nested_bodies_past_those_without_it() {
    check(
        "let a; macro m { rule {} => { a } }
         function f(a) { m; function g(b = a) { h(); } function i() { j(); } function k() { return function () { a }; } }",
        "let a; \
         function f(a$1) { a; function g(b = a$1) { h(); } function i() { j(); } function k() { return function() { a$1; }; } }",
    );
}

/// `m` stands for the variable `a` at the top.
const OUTER: &str = "let a; macro m { rule {} => { a } }";

#[test]
fn a_parameter_and_a_function_of_its_name_are_renamed_together() {
    check(
        &format!("'use strict'; {OUTER} function f(a) {{ function a() {{}} m }}"),
        "'use strict'; let a; function f(a$1) { function a$1() {} a; }",
    );
}

#[test]
fn a_var_and_the_caught_error_that_it_repeats_are_renamed_together() {
    check(
        &format!("{OUTER} function f() {{ try {{}} catch (a) {{ var a = 1 }} m }}"),
        "let a; function f() { try {} catch (a$1) { var a$1 = 1; } a; }",
    );
}

#[test]
fn a_function_that_a_variable_holds_in_its_block_stays_there() {
    check(
        &format!("{OUTER} function f() {{ {{ let a; m; {{ function a() {{}} }} }} a }}"),
        "let a; function f() { { let a$1; a; { function a$2() {} } } a; }",
    );
    check(&format!("{OUTER} {{ function a() {{}} m }}"), "let a; { function a$1() {} a; }");
}

#[test]
fn a_name_refers_past_what_has_another_meaning() {
    check_in(
        "/a.ts",
        &format!("{OUTER} function f(a) {{ m; {{ type a = 1; let b: a = a, c: typeof a }} }}"),
        "let a; function f(a$1) { a; { type a = 1; let b: a = a$1, c: typeof a$1; } }",
    );
    check_in(
        "/a.ts",
        "macro M { rule {} => { T } } type T = 1; function f<T>(b: M) { { let T: T } }",
        "type T = 1; function f<T$1>(b: T) { { let T: T$1; } }",
    );
}

#[test]
fn a_type_does_not_give_way_to_a_value_that_is_named_inside_its_scope() {
    check_in(
        "/a.ts",
        "macro m { rule {} => { let a; { type a = typeof a; } } } m",
        "let a; { type a = typeof a; }",
    );
}

#[test]
fn a_renamed_type_is_still_exported_and_queried() {
    check_in(
        "/a.ts",
        "macro m { rule {} => { import type V from 'v'; type T = typeof V; export default T; } } \
         let T, V; m",
        "let T, V; import type V$1 from 'v'; type T$1 = typeof V$1; export default T$1;",
    );
}

#[test]
fn what_a_template_only_describes_keeps_the_name_of_the_global() {
    let show = "macro m { rule {} => { declare const B: 1; f(B); } }";
    check_in(
        "/a.ts",
        &format!("{show} m m"),
        "declare const B: 1; f(B); declare const B: 1; f(B);",
    );
    check_in(
        "/a.ts",
        &format!("{show} function g(B) {{ {{ m }} }}"),
        "function g(B$1) { { declare const B: 1; f(B); } }",
    );
    check_in(
        "/a.ts",
        "macro m { rule {} => { declare type T = 1; } } m m",
        "declare type T = 1; declare type T$1 = 1;",
    );
}

#[test]
fn the_members_of_merged_declarations_capture_nothing() {
    for declarations in [
        "namespace N { export const a = 1; } namespace N { m; }",
        "namespace N { export import a = O.b; } namespace N { m; }",
        "declare namespace N { const a: 1; } namespace N { m; }",
        "namespace N.a { 1; } namespace N { m; }",
        "namespace N.M { export let a; } namespace N { export namespace M { m; } }",
        "namespace N { export enum E { a } } namespace N { export enum E { b = m } }",
        "enum E { a } enum E { b = m }",
        "enum E { 'a', b = m }",
    ] {
        let expected = declarations.replace(" m;", " a$1;").replace("= m ", "= a$1 ");
        check_in("/a.ts", &format!("{OUTER} {declarations}"), &format!("let a$1; {expected}"));
    }
}

#[test]
fn a_decorator_does_not_see_the_parameter_that_it_is_on() {
    check_in(
        "/a.ts",
        &format!("{OUTER} class A {{ f(@d(a) a) {{ m }} }}"),
        "let a; class A { f( @d(a) a$1) { a; } }",
    );
}

/// Whether the first `m(0)` in a function's body is left as a call.
fn hides(filename: &str, body: &str) -> bool {
    let source = format!(
        "macro m {{ rule {{ (0) }} => {{ used }} }}
         macro drop {{ rule {{ $a $b $c $d }} => {{}} }}
         macro statement {{ rule {{ $s:stmt }} => {{ $s }} }}
         function f() {{ {body} }}"
    );
    !code(run(job(filename), &source)).contains("used")
}

#[test]
fn a_declaration_hides_a_macro_in_all_of_its_scope() {
    for declaration in [
        "function m() {}",
        "async function* m() {}",
        "class m {}",
        "@d class m {}",
        "let m",
        "const a = {}, m = 1",
        "let a\nvar b, m",
        "const { a: [m] } = b",
        "using m = a",
        "if (a) var m",
        "if (a) {} else { try {} catch { var m } }",
        "a: for (var m of b);",
        "for (var m of b) { let m }",
        "switch (a) { case b ? c : d: var m }",
        "a()\n{ var m }",
        "{ function m() {} }",
        "enum m {}",
        "namespace m {}",
        "declare function m(): void",
    ] {
        for usage in ["m(0);", "g(m(0));"] {
            assert!(hides("/a.ts", &format!("{usage} {declaration}")), "before {declaration}");
            assert!(hides("/a.ts", &format!("{declaration}; {usage}")), "after {declaration}");
        }
    }
    assert!(hides("/a.js", "statement function m() {} m(0)"));
}

#[test]
fn what_is_no_variable_of_that_scope_hides_no_macro() {
    for other in [
        "a = function m() {}",
        "a =\nclass m {}",
        "{ let m }",
        "{ async function m() {} }",
        "{ let m; { function m() {} } }",
        "for (let m of a);",
        "for (let m of a) { function m() {} }",
        "function g()\n{ var m }",
        "a = () =>\n{ var m }",
        "const { m: a } = b",
        "m: for (;;);",
        "drop var m = 1",
        "drop 1 2 3\n{ var m }",
        "type m = 1; let a: A<B, m, C>, b: [m]",
        "interface m {}",
    ] {
        assert!(!hides("/a.ts", &format!("m(0); {other}")), "before {other}");
        assert!(!hides("/a.ts", &format!("{other}; m(0)")), "after {other}");
    }
    assert!(!hides("/a.js", "'use strict'; m(0); { function m() {} }"));
}

#[test]
fn a_later_parameter_hides_a_macro_in_a_default_value() {
    for function in [
        "function g(a = () => m(0), m) {}",
        "(a = () => (m(0)), { m }) => 1",
        "class A { constructor(a = () => m(0), private m) {} }",
        "for (let a = () => m(0), m;;);",
        "try {} catch ({ a = () => m(0), m }) {}",
    ] {
        assert!(hides("/a.ts", function), "{function}");
    }
}

#[test]
fn a_template_hides_a_macro_from_itself_alone() {
    let define = "macro h { rule { () } => { 1 } }";
    check(
        &format!("{define} macro m {{ rule {{}} => {{ h(); function h() {{}} }} }} m; h()"),
        "h(); function h() {} 1;",
    );
    check(
        &format!(
            "{define} macro m {{ rule {{}} => {{ h(); import {{ a as h }} from 'a'; }} }} m; h()"
        ),
        "h(); import { a as h } from 'a'; 1;",
    );
}

#[test]
fn a_type_hides_a_macro_only_where_a_type_stands() {
    check_in(
        "/a.ts",
        "macro S { rule { ($e:expr) } => { [$e] } } function f<S>(a: S = S(1)): [S] { S(2) }",
        "function f<S>(a: S = [1]): [S] { [2]; }",
    );
}
