//! What libraries for sweet.js 0.7 rely on.

use crate::support::{check, check_errors};

#[test]
fn the_name_of_a_class_may_start_with_a_dollar() {
    let class = "macroclass $pair { rule { $k = $v } }";
    for pattern in ["$p:$pair", "$p : $pair"] {
        check(&format!("{class} macro m {{ rule {{ {pattern} }} => {{ $p$v }} }} m a = 1"), "1;");
    }
    check("macro m { rule { $k:$v } => { $v } } m a: 1", "1;");
}

#[test]
fn a_joined_name_that_a_template_only_defines_is_offered_to_the_use() {
    let define = "let (<+) = macro { rule infix { $q:ident | $x } => { $q.push($x) } }";
    let with =
        |own| format!("macro m {{ rule {{ {{ $b ... }} }} => {{ {define} {own} $b ... }} }}");
    check(&format!("{} m {{ a <+ 1 }}", with("b < +2;")), "b < +2; a.push(1);");
    check(&format!("{} m {{ a <+ 1 }}", with("b <+ 2;")), "b.push(2); a < +1;");
}

#[test]
fn a_template_does_not_part_a_keyword_from_the_value_that_the_user_gave_it() {
    let two = "macro m { rule { $a $b } => { $a\n$b } }";
    check(&format!("{two} function f() {{ m return 1 + 2 }}"), "function f() { return 1 + 2; }");
    check(&format!("{two} function* f() {{ m yield a }}"), "function* f() { yield a; }");
    check(&format!("{two} m throw a"), "throw a;");
    check(&format!("{two} a: for (;;) {{ m break a }}"), "a: for (;;) { break a; }");
    check(
        "macro walk { rule { ($a $r ...) } => { $a\nwalk($r ...) } rule { () } => {} }
         function f() { walk(return a) }",
        "function f() { return a; }",
    );
}

#[test]
fn a_bare_return_stays_bare() {
    check(
        "macro m { rule { $a $b } => { $a\n$b } } function f() { m return\ng() }",
        "function f() { return; g(); }",
    );
    check(
        "macro m { rule { $a or $b } => { if (c) $a\n$b } } function f() { m return or g() }",
        "function f() { if (c) return; g(); }",
    );
}

#[test]
fn an_expression_goes_on_through_a_word_if_no_rule_fits_otherwise() {
    let is = "macro is { rule {} => { === } }";
    let with = |rule| format!("{is} macro m {{ rule {rule} }}\n");
    check(&(with("{ ($e:expr) } => { f($e) }") + "m(a is 1 && b is 2)"), "f(a === 1 && b === 2);");
    check(&(with("{ $s:stmt } => { { $s } }") + "m let x = a is 1;"), "{ let x = a === 1; }");
    check(&(with("{ ($a:expr is $b:expr) } => { f($a, $b) }") + "m(a is 1)"), "f(a, 1);");
    check_errors(&(with("{ ($e:expr) } => {}") + "m(a is)"), &["2:5 m: expected `)`, found `is`"]);
}

#[test]
fn an_infix_equals_sign_takes_an_initializer_only_if_a_rule_fits() {
    check(
        "let (=) = macro { rule infix { $t:expr | $v:expr } => { $t = f($v) } }
         var a = 1, [b] = c; for (let i = 0;;) a = 2;",
        "var a = 1, [b] = c; for (let i = 0;;) a = f(2);",
    );
    check(
        "let (=) = macro { rule infix { var $n:ident | $v:expr } => { let $n = f($v) } } var a = 1",
        "let a = f(1);",
    );
}

#[test]
fn a_pattern_may_be_in_parentheses() {
    check("macro m { rule ( ($a) ) => { $a } rule infix ( $a | ) => { -$a } } m(1); 2 m", "1; -2;");
}
