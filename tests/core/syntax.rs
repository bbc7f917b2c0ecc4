//! Code without macros keeps its meaning and its comments.

use crate::support::{check, check_in, job, run};

#[test]
fn a_slash_is_read_from_what_stands_before_it() {
    check("if (a) /b}/.test(c); f(a) /b/ c", "if (a) /b}/.test(c); f(a) / b / c;");
    check("{} /a)/.b; x = {} /a/ b", "{} /a)/.b; x = {} / a / b;");
    check("x = class {} /a/ b; class A {} /a)/.b", "x = class { } / a / b; class A { } /a)/.b;");
    check(
        "function* g() { yield /a)/ } yield /a/ b",
        "function* g() { yield /a)/; } yield / a / b;",
    );
    check(
        "function* g() { f = x => x\nyield /a)/ }",
        "function* g() { f = (x) => x; yield /a)/; }",
    );
    check("let a\n/b)/.c", "let a; /b)/.c;");
}

#[test]
fn a_slash_after_a_type() {
    check_in(
        "/a.ts",
        "x = a as B<C> / 2 / 3; y = n! /2/ g",
        "x = a as B<C> / 2 / 3; y = n! / 2 / g;",
    );
    check_in(
        "/a.ts",
        "type T = U\n/a)/.b\nlet v: T\n/a)/.b",
        "type T = U; /a)/.b; let v: T; /a)/.b;",
    );
}

#[test]
fn an_angle_opens_an_element_only_if_a_whole_one_follows() {
    check("x = <a b='c'>it's {d}</a> < e", "x = <a b='c'>it's {d}</a> < e;");
    check_in(
        "/a.tsx",
        "f = <T,>(a: T) => a; type F = <T>(a: T) => T",
        "f = <T, >(a: T) => a; type F = <T>(a: T) => T;",
    );
}

#[test]
fn what_the_printer_would_drop_is_kept() {
    check_in("/a.ts", "let a!: T", "let a!: T;");
    check_in(
        "/a.ts",
        "class A { static [k: string]: 1; @d override async #m?() {} }",
        "class A { static [k: string]: 1; @d override async #m?() {} }",
    );
    check_in("/a.ts", "x = class<T> {}", "x = class <T> { };");
    check_in("/a.ts", "declare module A {}", "declare module A { }");
    check("for (using a = b;;);", "for (using a = b;;);");
}

#[test]
fn a_function_type_may_return_a_conditional_type_after_extends() {
    let source = "type E = A extends <V>() => V extends U ? 1 : 2 ? true : false;";
    check_in("/a.ts", source, source);
}

#[test]
fn a_colon_after_parentheses_is_a_return_type_only_if_the_conditional_has_another() {
    check_in("/a.ts", "a ? (b) : c => d", "a ? (b) : (c) => d;");
    check_in("/a.ts", "a ? (b) : c => d : e", "a ? (b): c => d : e;");
}

#[test]
fn comments_stay_where_they_were() {
    let source = "#!/bin/x\n// head\na(); // tail\nb\n// link\n.c(/* inline */ 1);\nd = [\n  1, // one\n  2 // two\n];\nif (e) {\n  f();\n  // last\n}\n";
    assert_eq!(run(job("/a.js"), source).code.as_deref(), Some(source));
}

#[test]
fn a_comment_never_brings_a_line_break_that_changes_the_meaning() {
    check(
        "macro r { rule { $x } => { return $x } } function f() { r\n// why\n5 }",
        "function f() { return 5; // why }",
    );
    check(
        "x = `${a /* b */}c`; y = <a>{/* d */}</a>",
        "x = `${a}c`; /* b */ y = <a>{ /* d */ }</a>;",
    );
}
