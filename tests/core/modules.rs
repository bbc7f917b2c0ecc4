//! Macros across files.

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
            "const unit = 1; export macro define { rule { $name } => { export macro $name { \
             rule {} => { unit } } } }",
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
        ["1:19 these modules import each other's macros in a cycle: /e/a.sjs -> /e/b.sjs \
             -> /e/a.sjs"]
    );
}

#[test]
fn a_literal_is_known_through_an_import_under_another_name() {
    let files = Files::new(&[
        (
            "/f/lib.sjs",
            "export const on = 1; export macro m { rule { $:literal(on) } => { 1 } rule { $x \
             } => { 0 } }",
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
            "'lang sweet.js'; interface Box {} export macro B { rule {} => { Box } } export \
             macro one { rule {} => { 1 } }",
        ),
        ("/g/a.ts", "import { B } from './lib.ts'; let a: B"),
        ("/g/b.ts", "import { one } from './lib.ts'; one"),
    ]);
    assert!(code(files.compile("/g/a.ts")).starts_with("import { type Box$"));
    assert_eq!(code(files.compile("/g/b.ts")), "1; export { };");
}

#[test]
fn a_module_is_linked_once_however_many_ways_lead_to_it() {
    // With a copy for each way, the last module would hold a billion copies of the first.
    let files = Files::default();
    for index in 0..30 {
        let stars: String =
            (0..index).map(|earlier| format!("export * from './m{earlier}.sjs';")).collect();
        let own = format!("const h = {index}; export macro m{index} {{ rule {{}} => {{ h }} }}");
        files.0.borrow_mut().push((format!("/m{index}.sjs"), stars + &own));
    }
    files
        .0
        .borrow_mut()
        .push(("/main.js".into(), "import { m0, m17 } from './m29.sjs'; f(m0, m17)".into()));
    assert!(code(files.compile("/main.js")).ends_with(" as h$1 } from './m29.sjs'; f(h, h$1);"));
}

#[test]
fn what_two_modules_both_import_is_one_macro() {
    let files = Files::new(&[
        ("/word.sjs", "const unit = 1; export macro word { rule {} => { unit } }"),
        ("/left.sjs", "import { word } from './word.sjs'; export macro left { rule {} => { word } }"),
        (
            "/right.sjs",
            "import { word as same } from './word.sjs';
             macro define { rule { $n } => { export macro $n { rule { ($:literal(same)) } => { [same] } } } }
             define right",
        ),
        (
            "/main.js",
            "import { right } from './right.sjs'; import { left } from './left.sjs';
             import { word } from './word.sjs'; f(left, right(word))",
        ),
    ]);
    assert!(
        code(files.compile("/main.js"))
            .ends_with(" as unit } from './right.sjs'; f(unit, [unit]);")
    );
}

#[test]
fn the_helpers_of_two_modules_with_one_text_stay_apart() {
    const GREET: &str =
        "import { word } from './word.js'; export macro greet { rule {} => { word } }";
    let files = Files::new(&[
        ("/en/greet.sjs", GREET),
        ("/fr/greet.sjs", GREET),
        (
            "/all.sjs",
            "export { greet as en } from './en/greet.sjs'; export * as fr from './fr/greet.sjs';",
        ),
        ("/main.js", "import { en, fr } from './all.sjs'; f(en, fr.greet)"),
    ]);
    let barrel = code(files.compile("/all.sjs"));
    let reserved =
        &barrel[barrel.find("word$").expect("it passes helpers on")..][.."word$12345678".len()];
    assert!(barrel.ends_with(&format!(
        "export {{ {reserved} as {reserved}$1 }} from './en/greet.sjs'; \
         export {{ {reserved} as {reserved}$2 }} from './fr/greet.sjs';"
    )));
    assert!(code(files.compile("/main.js")).ends_with(&format!("import {{ {reserved}$1 as word, {reserved}$2 as word$1 }} from './all.sjs'; f(word, word$1);"
    )));
}

#[test]
fn a_star_passes_on_a_macro_that_an_imported_one_defined() {
    let files = Files::new(&[
        ("/def.sjs", "export macro def { rule { $n } => { macro $n { rule {} => { 1 } } } }"),
        ("/one.sjs", "import { def } from './def.sjs'; def one; export { one };"),
        ("/all.sjs", "export * from './one.sjs';"),
        ("/main.js", "import { one } from './all.sjs'; f(one)"),
    ]);
    assert_eq!(code(files.compile("/main.js")), "f(1);");
}
