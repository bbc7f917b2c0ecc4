//! Every name means what it meant where it was written, and changes only on a clash.

use crate::support::{check, check_in};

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
