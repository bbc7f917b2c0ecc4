//! A comment that tools read keeps its meaning when everything is printed.

use crate::support::{job, run};

#[track_caller]
fn check(source: &str, expected: &str) {
    let outcome = run(job("/main.tsx"), source);
    assert_eq!(outcome.report.error, None);
    assert_eq!(outcome.code.expect("a compile gives code").trim_end(), expected);
}

#[test]
fn a_directive_stays_above_the_whole_of_its_line() {
    check(
        "// @ts-expect-error\nf({ a: 1 });\ng({ a: 1 });",
        "// @ts-expect-error\nf({ a: 1 });\ng({\n  a: 1\n});",
    );
    check(
        "// eslint-disable-next-line\nif (a) { b; c }",
        "// eslint-disable-next-line\nif (a) { b; c; }",
    );
    check(
        "// @ts-ignore\nclass A { [k: string]: {}; b = 1 }",
        "// @ts-ignore\nclass A { [k: string]: { }; b = 1; }",
    );
    check("macro m { rule {} => { a;\nb; } }\n// @ts-ignore\nm\nc", "// @ts-ignore\na; b;\nc;");
    check("<a b\n// @ts-ignore\nc />", "<a b // @ts-ignore\nc/>;");
}

#[test]
fn a_comment_stays_inside_its_brackets() {
    check("import('a' /* chunk */).then(b)", "import('a' /* chunk */).then(b);");
    check(
        "f(g(a) /* one */, [b /* two */] /* three */)",
        "f(g(a), /* one */ [b /* two */] /* three */);",
    );
    check("f(/* none */)", "f(/* none */);");
    check("<a b /* c */ />", "<a b /* c *//>;");
}

#[test]
fn a_dash_in_a_comment_is_no_line_break() {
    check("function f() { return /* a—b */ (c) }", "function f() {\n  return /* a—b */ (c);\n}");
}

#[test]
fn a_pure_mark_stays_on_its_own_call() {
    let pipe = "operator (|>) 1 left { $a, $b } => #{ $b($a) }\n";
    check(&format!("{pipe}a |> /* @__PURE__ */ f(b)"), "(/* @__PURE__ */ f(b))(a);");
    check(&format!("{pipe}/* @__PURE__ */ f(b) |> g"), "g(/* @__PURE__ */ f(b));");
    let infix = "macro then { rule infix { $a:expr | $b } => { $b($a) } }\n";
    check(&format!("{infix}/* @__PURE__ */ f(b) then g"), "g(/* @__PURE__ */ f(b));");
}

#[test]
fn only_what_speaks_of_a_definition_leaves_with_it() {
    let definition = "macro m { rule {} => {} }\nf()";
    check(&format!("/** Old. */\n// eslint-disable-next-line\n{definition}"), "f();");
    check(&format!("// Why.\n/** Old. */\n{definition}"), "// Why.\nf();");
    check(&format!("/** @license MIT */\n{definition}"), "/** @license MIT */\nf();");
    check(&format!("/** The file. */\n\n{definition}"), "/** The file. */\nf();");
}

#[test]
fn a_member_of_a_decimal_with_a_leading_zero_keeps_its_distance() {
    check("08 .a; 089 .a; 010 .a; a08.b; 1.08.b", "08 .a;\n089 .a;\n010.a;\na08.b;\n1.08.b;");
}

#[test]
fn a_directive_inside_a_use_covers_its_own_line_alone() {
    let each = "macro each { rule { { $e:expr (,) ... } } => { $(f($e);) ... } }\n";
    check(
        &format!("{each}each {{ a, // eslint-disable-line\n b // eslint-disable-line\n }}"),
        "f(a // eslint-disable-line\n);\nf(b // eslint-disable-line\n);",
    );
    check(
        &format!("{each}each {{\n// @ts-ignore\na,\nb,\nc }}"),
        "f(// @ts-ignore\na); f(b);\nf(c);",
    );
}

#[test]
fn the_documentation_of_an_accessor_in_a_type_stays_before_it() {
    check(
        "interface A {\n/** a */\nget a(): B[]\n/** b */\nset a(v) }",
        "interface A {\n  /** a */\n  get a(): B[];\n  /** b */\n  set a(v);\n}",
    );
}

#[test]
fn a_bracket_after_a_call_touches_it_and_one_after_a_loops_head_does_not() {
    check("f(a)[0]; f()`a`; while (f(a)) [b] = c", "f(a)[0];\nf()`a`;\nwhile (f(a)) [b] = c;");
}

#[test]
fn no_comment_parts_a_modifier_from_its_name() {
    check("interface A<\n// @ts-ignore\nout T> {}", "interface A< // @ts-ignore\nout T> { }");
    for (source, together) in [
        ("function f<\n// c\nconst T>() {}", "const T"),
        ("interface A<T\n// c\n, in out U> {}", "in out U"),
        ("function f(a):\n// c\nasserts a {}", "asserts a"),
    ] {
        let printed = run(job("/main.ts"), source).code.expect("it compiles");
        assert!(printed.contains(together), "{printed}");
    }
}
