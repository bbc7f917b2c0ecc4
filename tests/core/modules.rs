//! Macros across files. The process keeps modules by path, so each test has a folder of its own.

use crate::support::{Files, code, errors};

#[test]
fn a_helper_has_the_same_reserved_name_on_both_sides() {
    let files = Files::new(&[
        ("/a/lib.sjs", "const unit = 1; export macro m { rule {} => { unit } }"),
        ("/a/main.js", "import { m } from './lib.sjs'; f(m)"),
    ]);
    let library = code(files.compile("/a/lib.sjs"));
    let reserved = library
        .strip_prefix("const unit = 1; export { unit as ")
        .and_then(|rest| rest.strip_suffix(" };"))
        .expect("the helper is exported");
    assert_eq!(
        code(files.compile("/a/main.js")),
        format!("import {{ {reserved} as unit }} from './lib.sjs'; f(unit);")
    );
}

#[test]
fn a_macro_that_a_macro_wrote_brings_its_helpers() {
    let files = Files::new(&[
        (
            "/written/lib.sjs",
            "const unit = 1; export macro define { rule { $name } => { export macro $name { rule {} => { unit } } } }",
        ),
        ("/written/more.sjs", "import { define } from './lib.sjs'; define m"),
        ("/written/main.js", "import { m } from './more.sjs'; f(m)"),
    ]);
    assert!(code(files.compile("/written/more.sjs")).starts_with("export { unit$"));
    assert!(
        code(files.compile("/written/main.js")).ends_with(" as unit } from './more.sjs'; f(unit);")
    );
}

#[test]
fn imports_are_hoisted_and_a_namespace_of_macros_goes() {
    let files = Files::new(&[
        ("/b/lib.sjs", "export macro m { rule {} => { 1 } }"),
        ("/b/main.js", "a = lib.m; import * as lib from './lib.sjs';"),
    ]);
    assert_eq!(code(files.compile("/b/main.js")), "a = 1;");
}

#[test]
fn an_edit_behind_a_barrel_reaches_the_importer() {
    let files = Files::new(&[
        ("/c/inner.sjs", "export macro m { rule {} => { 1 } }"),
        ("/c/index.sjs", "export * from './inner.sjs';"),
        ("/c/main.js", "import { m } from './index.sjs'; m"),
    ]);
    assert_eq!(code(files.compile("/c/main.js")), "1;");
    files
        .0
        .borrow_mut()
        .push(("/c/inner.sjs".to_owned(), "export macro m { rule {} => { 2 } }".to_owned()));
    let outcome = files.compile("/c/main.js");
    assert_eq!(outcome.report.dependencies, ["/c/index.sjs", "/c/inner.sjs"]);
    assert_eq!(code(outcome), "2;");
}

#[test]
fn a_cycle_with_values_one_way_compiles_from_either_end() {
    let files = Files::new(&[
        ("/d/a.sjs", "import { m } from './b.sjs'; export const one = m;"),
        ("/d/b.sjs", "import { one } from './a.sjs'; export macro m { rule {} => { 1 } } f(one);"),
    ]);
    assert_eq!(code(files.compile("/d/b.sjs")), "import { one } from './a.sjs'; f(one);");
    assert_eq!(code(files.compile("/d/a.sjs")), "export const one = 1;");
}

#[test]
fn a_cycle_of_macros_is_shown() {
    let files = Files::new(&[
        ("/e/a.sjs", "import { b } from './b.sjs'; export macro a { rule {} }"),
        ("/e/b.sjs", "import { a } from './a.sjs'; export macro b { rule {} }"),
    ]);
    assert_eq!(
        errors(&files.compile("/e/a.sjs")),
        [
            "1:19 these modules import each other's macros in a cycle: /e/a.sjs -> /e/b.sjs -> /e/a.sjs"
        ]
    );
}

#[test]
fn a_literal_is_known_through_an_import_under_another_name() {
    let files = Files::new(&[
        (
            "/f/lib.sjs",
            "export const on = 1; export macro m { rule { $:literal(on) } => { 1 } rule { $x } => { 0 } }",
        ),
        ("/f/main.js", "import { m, on as yes } from './lib.sjs'; const on = 2; f(m yes, m on)"),
    ]);
    assert_eq!(
        code(files.compile("/f/main.js")),
        "import { on as yes } from './lib.sjs'; const on = 2; f(1, 0);"
    );
}

#[test]
fn a_type_is_passed_as_a_type_and_the_importer_stays_a_module() {
    let files = Files::new(&[
        (
            "/g/lib.ts",
            "'lang sweet.js'; interface Box {} export macro B { rule {} => { Box } } export macro one { rule {} => { 1 } }",
        ),
        ("/g/a.ts", "import { B } from './lib.ts'; let a: B"),
        ("/g/b.ts", "import { one } from './lib.ts'; one"),
    ]);
    assert!(code(files.compile("/g/a.ts")).starts_with("import { type Box$"));
    assert_eq!(code(files.compile("/g/b.ts")), "1; export { };");
}
