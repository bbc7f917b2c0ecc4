//! Where macros are used, and what their rules give.

use crate::support::{check, check_in};

const ID: &str = "macro id { rule { ($x:expr) } => { $x } }\n";

#[test]
fn a_matched_expression_has_parentheses_only_where_it_needs_them() {
    for (source, expected) in [
        ("id(a - b) - id(c - d) * id(e * f)", "a - b - (c - d) * (e * f);"),
        ("id(a ** b) ** id(c ** d); id(-a) ** 2", "(a ** b) ** c ** d; (-a) ** 2;"),
        ("id(a || b) ?? id(c ?? d)", "(a || b) ?? (c ?? d);"),
        ("new id(a.b)(); new id(a().b)(); id(new A).b", "new a.b(); new (a().b)(); (new A).b;"),
        ("id(a?.b).c; id(a.b)()", "(a?.b).c; a.b();"),
        ("id({}).a; f = () => id({}); x = id({})", "({}.a); f = () => ({}); x = {};"),
        ("for (x = id(a in b), y = id(a < b);;);", "for (x = (a in b), y = a < b;;);"),
        ("id([a, b]) = c; id(a.b)++", "[a, b] = c; a.b++;"),
    ] {
        check(&format!("{ID}{source}"), expected);
    }
}

#[test]
fn a_matched_type_has_them_too() {
    check_in(
        "/a.ts",
        "macro L { rule { ($t:type) } => { $t[] } } let a: L(A | B), b: L(A<B<C>>)",
        "let a: (A | B)[], b: A<B<C>>[];",
    );
    check_in("/a.ts", &format!("{ID}id(a as T) & b"), "(a as T) & b;");
}

#[test]
fn a_matched_if_does_not_take_the_templates_else() {
    check(
        "macro m { rule { $s:stmt } => { if (a) $s else b } } m if (c) d",
        "if (a) { if (c) d; } else b;",
    );
}

#[test]
fn a_name_is_ordinary_as_a_key_a_member_a_binder_and_a_label() {
    check(&format!("{ID}x = {{ id: 1, id() {{}} }}.id(2)"), "x = { id: 1, id () {} }.id(2);");
    check(
        &format!("{ID}class A {{ id = 1\n static id\n #id }}"),
        "class A { id = 1; static id; #id; }",
    );
    check(
        &format!("{ID}id => id(1); for (const {{ a: id }} of b) id(2); id(3)"),
        "(id) => id(1); for (const { a: id } of b) id(2); 3;",
    );
    check(
        &format!("{ID}{{ function id() {{}} id(1) }} id: for (;;) break id"),
        "{ function id() {} id(1); } id: for (;;) break id;",
    );
}

#[test]
fn a_use_at_the_start_of_a_line_does_not_continue_the_line_before() {
    check("macro m { rule {} => { [1] } }\na\nm.b", "a; [1].b;");
    check("macro m { rule {} => { .b() } }\na\nm", "a.b();");
}

#[test]
fn all_of_a_use_is_the_body_of_an_if_and_no_more() {
    check(
        "macro m { rule { $x } => { a($x); b($x) } }\nif (c) m 1\nm 2",
        "if (c) { a(1); b(1); } a(2); b(2);",
    );
    check("macro m { rule {} => {} } if (c) m; else d", "if (c) {} else d;");
}

#[test]
fn an_if_that_a_use_gives_does_not_take_the_else_of_the_if_around_it() {
    let log = "macro log { rule { $x:token } => { if (on) f($x) } }\n";
    check(&format!("{log}if (a) log 1; else b"), "if (a) { if (on) f(1); } else b;");
    check(
        &format!("{log}if (a) while (w) log 1; else b"),
        "if (a) { while (w) if (on) f(1); } else b;",
    );
    check(
        &format!("{log}macro m {{ rule {{}} => {{ if (p) log 1; else q }} }} if (a) m; else b"),
        "if (a) if (p) { if (on) f(1); } else q; else b;",
    );
    check(
        "macro unless { rule { $c } => { if (!$c) } } if (a) unless b c; else d",
        "if (a) if (!b) c; else d;",
    );
}

#[test]
fn a_name_that_starts_with_a_colon_makes_no_label() {
    check(
        "macro (:=) { rule infix { $a:ident | $b:expr } => { var $a = $b } } a := 1; b: c",
        "var a = 1; b: c;",
    );
    check("operator (::) 5 right { $a, $b } => #{ cons($a, $b) } a :: b", "cons(a, b);");
}

#[test]
fn all_of_a_use_is_one_matched_statement() {
    let macros = "macro two { rule {} => { a; b; } } macro maybe { rule { { $s:stmt } } => { if (c) $s } rule { $s:stmt } => { if (c) $s } }\n";
    check(&format!("{macros}maybe two; d"), "if (c) { a; b; } d;");
    check(&format!("{macros}maybe {{ two; }}"), "if (c) { a; b; }");
}

#[test]
fn an_operator_ends_a_type() {
    check_in(
        "/a.ts",
        "operator (|>) 1 left { $a, $f } => #{ $f($a) } x as A | B |> f",
        "f(x as A | B);",
    );
}

#[test]
fn an_infix_macro_may_follow_break() {
    let unless = "macro unless { rule infix { break | $c:expr } => { if (!$c) break } }\n";
    check(&format!("{unless}for (;;) {{ break unless a }}"), "for (;;) { if (!a) break; }");
    check(
        &format!("{unless}unless: for (;;) {{ break unless\na }}"),
        "unless: for (;;) { break unless; a; }",
    );
}

#[test]
fn a_use_sees_the_definition_before_it() {
    check("macro m { rule {} => { 1 } } f(m); macro m { rule {} => { 2 } } f(m)", "f(1); f(2);");
    check(
        "f(m); let m = macro { rule {} => { 1 } } let m = macro { rule {} => { m + 1 } } f(m)",
        "f(m); f(1 + 1);",
    );
}

#[test]
fn macros_give_cases_members_and_properties() {
    check(
        "macro on { rule { $x } => { case $x: f($x); } } switch (a) { on 1 on 2 }",
        "switch (a) { case 1: f(1); case 2: f(2); }",
    );
    check_in(
        "/a.ts",
        "macro n { rule { $x } => { $x: number; } } interface I { n a n b }",
        "interface I { a: number; b: number; }",
    );
}

#[test]
fn an_inner_repetition_keeps_its_own_variables() {
    check(
        "macro m { rule { ($a ...) ($b ...) } => { $(f($a, $b (,) ...);) ... } } m (x y) (1 2 3)",
        "f(x, 1, 2, 3); f(y, 1, 2, 3);",
    );
    check(
        "macro m { rule { ($($a [$b ...]) ...) } => { $($($a + $b;) ...) ... } } m (x [1 2] y [3])",
        "x + 1; x + 2; y + 3;",
    );
}

#[test]
fn an_expression_ends_where_it_cannot_go_on() {
    check("macro m { rule { ($a:expr -> $b) } => { f($a, $b) } } m(x + 1 -> y)", "f(x + 1, y);");
    check(
        "macro m { rule { $a:expr => $b:expr } => { if ($a) $b } } m ready => go()",
        "if (ready) go();",
    );
}

#[test]
fn a_dollar_without_variables_is_a_call() {
    check("macro m { rule {} => { $('a') } } m", "$('a');");
}

#[test]
fn an_infix_rule_takes_a_statement_or_a_class() {
    check(
        "macro when { rule infix { $s:stmt | $c:expr ; } => { if ($c) $s } } a = 1; f(x) when y; z",
        "a = 1; if (y) f(x); z;",
    );
}

#[test]
fn an_operator_may_follow_an_arrow_and_take_one() {
    check(
        "operator (|>) 1 left { $a, $b } => #{ $b($a) } 1 |> x => { a } |> g",
        "g(((x) => { a; })(1));",
    );
}

#[test]
fn backtracking_stays_polynomial() {
    let pattern = "$($:or(a | a a)) ... ".repeat(12);
    check(
        &format!(
            "macro m {{ rule {{ ({pattern} end) }} => {{ 1 }} rule {{ $x }} => {{ 2 }} }} m ({})",
            "a ".repeat(80)
        ),
        "2;",
    );
}

#[test]
fn a_last_repetition_of_tokens_repeats_like_any_other() {
    let zip = "macro zip { rule { ($a (,) ...) [$b ...] } => { f($([$a, $b]) (,) ...) } }";
    check(&format!("{zip} zip (1, 2) [x y]; zip () []"), "f([1, x], [2, y]); f();");
    let same =
        "macro same { rule { ($x (,) ...) [$x ...] } => { true } rule { $a $b } => { false } }";
    check(
        &format!("{same} f(same (a, b) [a b], same (a, b) [a c], same (a) [a b])"),
        "f(true, false, false);",
    );
}

#[test]
fn a_last_repetition_goes_on_past_the_end_of_a_result() {
    check(
        "macro all { rule { $x ... } => { [$x ...] } } macro open { rule {} => { all 1, 2, } \
         } f(open 3, 4)",
        "f([1, 2, 3, 4]);",
    );
}

#[test]
fn a_matched_name_or_number_needs_no_parentheses() {
    check(
        "macro m { rule { ($e:expr) } => { $e.b ** new $e } } m (a); m (1)",
        "a.b ** new a; 1..b ** new 1;",
    );
}

#[test]
fn a_long_sum_of_infix_uses_is_read_once() {
    let source = "macro px { rule infix { $n:num | } => { p($n) } } 0".to_owned();
    crate::support::with_large_stack(move || {
        check(&(source + &" + 1 px".repeat(5000)), &format!("0{};", " + p(1)".repeat(5000)));
    });
}

#[test]
fn a_name_that_would_read_as_a_keyword_gets_parentheses() {
    check(r"for (\u0061sync of a);", "for ((async) of a);");
    check(r"for (l\u0065t.a of b);", "for ((let.a) of b);");
    check(r"for (l\u0065t[a];;); l\u0065t[a] = 1;", "for ((let[a]);;); (let[a] = 1);");
    check("macro m { rule { $e:expr } => { for ($e of a); } } m async", "for ((async) of a);");
}

#[test]
fn a_use_in_a_case_test_is_no_label() {
    check(
        "macro pc { rule infix { $n:num | } => { $n / 100 } } switch (a) { case 5 pc: for (;;); }",
        "switch (a) { case 5 / 100: for (;;); }",
    );
}

#[test]
fn a_use_that_gives_nothing_is_a_statement() {
    check(
        "macro none { rule {} => {} } macro when { rule { { $s:stmt } } => { if (a) $s f() } }
         when { none }",
        "if (a) {} f();",
    );
}
