//! Where macros meet TypeScript's grammar.

use crate::support::{Files, check_in, code, errors, job, run};

#[track_caller]
fn check(source: &str, expected: &str) {
    check_in("/main.ts", source, expected);
}

/// What JavaScript makes of a macro that is written in TypeScript.
#[track_caller]
fn from_javascript(rule: &str, program: &str) -> String {
    let library = format!("'lang sweet.js'; type Own = 1; export macro m {{ rule {rule} }}");
    let main = format!("import {{ m }} from './lib.ts'; {program}");
    let outcome = Files::new(&[("/lib.ts", &library), ("/main.js", &main)]).compile("/main.js");
    if outcome.code.is_some() { code(outcome) } else { errors(&outcome).join("\n") }
}

#[test]
fn comparisons_from_macros_are_no_type_arguments() {
    let order = "macro m { rule { ($a:expr, $b:expr) } => { [$a < $b, $a > $b] } }";
    check(&format!("{order} m(x, y)"), "[x < y, x > y];");
    check(&format!("{order} m(x, (y))"), "[(x < (y)), x > (y)];");
    check("macro m { rule { $a } => { $a > (1) } } f(a < b, m c)", "f((a < b), c > (1));");
    check("macro m { rule { $a:expr } => { f(a < $a, b > (1)) } } m c", "f((a < c), b > (1));");
    let files = Files::new(&[
        ("/lib.sjs", "export macro m { rule {} => { [a < b, c > (d), f<T, U>(e)] } }"),
        ("/main.ts", "import { m } from './lib.sjs'; m"),
    ]);
    assert_eq!(code(files.compile("/main.ts")), "[(a < b), c > (d), f<T, U>(e)]; export { };");
}

#[test]
fn type_arguments_in_a_template_stay_what_they_are() {
    check("macro m { rule { $t:expr } => { f<$t, U>(1) } } m T", "f<T, U>(1);");
    check("macro m { rule { $t:type } => { f < $t, U > (1) } } m T", "f<T, U>(1);");
}

#[test]
fn comparisons_get_parentheses_only_where_they_would_read_as_a_call() {
    let pair = "macro m { rule { ($a:expr; $b:expr) } => { g($a, $b) } }";
    for (input, arguments) in [
        ("a < b; c > `d`", "(a < b), c > `d`"),
        ("p && a < b.c; d | e > /f/.g", "p && (a < b.c), d | e > /f/.g"),
        ("p = a < b; c > (d) ? 1 : 2", "p = (a < b), c > (d) ? 1 : 2"),
        ("a < b; c > d", "a < b, c > d"),
        ("a < b + 1; c > (d)", "a < b + 1, c > (d)"),
        ("a < b; c() > (d)", "a < b, c() > (d)"),
        ("a < b; c >> (d)", "a < b, c >> (d)"),
    ] {
        check(&format!("{pair} m({input})"), &format!("g({arguments});"));
    }
    check_in("/main.js", &format!("{pair} m(a < b; c > (d))"), "g(a < b, c > (d));");
}

#[test]
fn a_typescript_template_loses_its_types_in_javascript() {
    for (template, expected) in [
        ("new Set<Own>($e)", "new Set(x);"),
        ("const a: Own[] = [$e! as Own];", "const a = [x];"),
        ("f(<T,>(a: T, b?: T): T => $e)", "f((a, b) => x);"),
        ("interface I { a(b: 1): 2 } type T = I; f($e satisfies T)", "f(x);"),
    ] {
        assert_eq!(from_javascript(&format!("{{ $e:expr }} => {{ {template} }}"), "m x"), expected);
    }
    assert_eq!(from_javascript("{ $t:type } => { let a: $t = 1; }", "m (b: B) => C"), "let a = 1;");
}

#[test]
fn the_code_around_and_inside_such_a_template_stays_javascript() {
    let rule = "{ ($e:expr) } => { f<Own>($e) }";
    assert_eq!(
        from_javascript(rule, "m(a < b > (c)); a < b > (c)"),
        "f(a < b > (c)); a < b > (c);"
    );
    assert_eq!(from_javascript(rule, "m(1); let a: b"), "1:42 expected `;`, found `:`");
}

#[test]
fn a_closing_angle_may_touch_what_follows() {
    check("f((): A<B>=> 1, (): A<B<C>>=> 2)", "f((): A<B> => 1, (): A<B<C>> => 2);");
    check("a as B<C>==d, a as B<C>===d", "a as B<C> == d, a as B<C> === d;");
}

#[test]
fn a_decorator_may_have_type_arguments_and_no_call() {
    check("@a.b<T> class A { @c<T> d() {} }", "@a.b<T> class A { @c<T> d() {} }");
}

#[test]
fn parentheses_before_an_arrow_hold_a_type_unless_they_hold_a_pattern() {
    check("x = (): ([N?]) => 1", "x = (): ([N?]) => 1;");
    check("x = (): ({ a: B[] }) => 1", "x = (): ({ a: B[]; }) => 1;");
    check("let f: ([a, { b: c }, ...d]) => 1", "let f: ([a, { b: c }, ...d]) => 1;");
}

#[test]
fn a_use_expands_in_the_type_arguments_of_an_element_and_not_in_its_names() {
    check_in(
        "/main.tsx",
        "macro m { rule { ($t:type) } => { $t[] } } f(<A.m<m(B), C<m(D)>> m={1} />)",
        "f(<A.m<B[], C<D[]>> m={1}/>);",
    );
}

#[test]
fn an_extension_may_be_in_capitals() {
    let files = Files::new(&[
        ("/LIB.MTS", "'lang sweet.js'; export macro m { rule {} => { 1 as A } }"),
        ("/MAIN.TS", "import { m } from './LIB.MTS'; export const a: A = <A>m;"),
    ]);
    assert_eq!(code(files.compile("/MAIN.TS")), "export const a: A = <A>1 as A;");
}

#[test]
fn overloads_that_are_renamed_share_one_export() {
    check_in(
        "/main.ts",
        "macro m { rule {} => { export function f(a: 1): 1; export function f(a) {} } } m; let f",
        "function f$1(a: 1): 1; function f$1(a) {} export { f$1 as f }; let f;",
    );
}

#[test]
fn a_module_without_a_body_does_not_take_the_next_block() {
    let code = run(job("/main.ts"), "declare module 'x';\n{ f() }").code.expect("it compiles");
    assert!(code.starts_with("declare module 'x';"), "{code}");
}
