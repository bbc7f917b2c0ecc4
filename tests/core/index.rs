//! Imports through a module that only passes names on.

use sweet_rs::Outcome;

use crate::support::{Files, code, errors};

const INDEX: &str = r#"
    export { one, one as uno, (%%) } from "./one.sjs";
    export { two, half } from "./two.sjs";
    export { helped } from "./helped.sjs";
    export { lib } from "./spaces.sjs";
"#;

fn compile(index: &str, source: &str) -> Outcome {
    let files = [
        ("/index.sjs", index),
        (
            "/one.sjs",
            "export macro one { rule {} => { 1 } }
             export operator (%%) 1 left { $a, $b } => #{ mod($a, $b) }",
        ),
        ("/two.sjs", "export macro two { rule {} => { 2 } } export const half = 0.5;"),
        ("/helped.sjs", "const help = 3; export macro helped { rule {} => { help } }"),
        ("/spaces.sjs", r#"export * as lib from "./one.sjs";"#),
        ("/outer.sjs", r#"export { uno as first } from "./index.sjs";"#),
        ("/broken.sjs", "export macro broken { rule { $a:nothing } => {} }"),
        ("/main.js", source),
    ];
    Files::new(&files).compile("/main.js")
}

#[test]
fn a_file_depends_only_on_the_modules_of_its_own_macros() {
    let outcome = compile(INDEX, r#"import { uno as a, (%%), two } from "./index.sjs"; a %% two"#);
    assert_eq!(outcome.report.dependencies, ["/index.sjs", "/one.sjs", "/two.sjs"]);
    assert_eq!(code(outcome), "mod(1, 2);");
}

#[test]
fn an_index_may_lead_to_another() {
    let source = r#"import { first } from "./outer.sjs"; first"#;
    let outcome = compile(INDEX, source);
    assert_eq!(outcome.report.dependencies, ["/index.sjs", "/one.sjs", "/outer.sjs"]);
    assert_eq!(code(outcome), "1;");
    let found = errors(&compile(r#"export { first as uno } from "./outer.sjs";"#, source));
    assert!(found.iter().any(|error| error.contains("in a cycle")), "{found:?}");
}

#[test]
fn a_module_that_is_missing_behind_it_is_named_and_waited_for() {
    let index = r#"export { gone } from "./gone.sjs";"#;
    let outcome = compile(index, r#"import { gone } from "./index.sjs"; f(gone)"#);
    assert_eq!(errors(&outcome), ["1:22 cannot find the module `./gone.sjs`"]);
    assert_eq!(outcome.report.dependencies, ["/gone.sjs", "/index.sjs"]);
}

#[test]
fn what_runs_still_comes_through_the_index() {
    let mixed = compile(INDEX, r#"import { two, half } from "./index.sjs"; two * half"#);
    assert_eq!(code(mixed), r#"import { half } from "./index.sjs"; 2 * half;"#);
    let helped = code(compile(INDEX, r#"import { one, helped } from "./index.sjs"; one + helped"#));
    assert!(helped.ends_with(r#" as help } from "./index.sjs"; 1 + help;"#), "{helped}");
    let spaced = code(compile(INDEX, r#"import { lib } from "./index.sjs"; f(lib.one)"#));
    assert!(spaced.ends_with("f(1);"), "{spaced}");
}

#[test]
fn a_mistake_behind_it_is_told_to_those_that_import_it() {
    let index = format!(
        r#"{INDEX} export {{ broken }} from "./broken.sjs"; export {{ lost }} from "./one.sjs";"#
    );
    assert_eq!(code(compile(&index, r#"import { one } from "./index.sjs"; one"#)), "1;");
    for (name, complaint) in [("broken", "nothing"), ("lost", "does not export `lost`")] {
        let found = errors(&compile(&index, &format!(r#"import {{ {name} }} from "./index.sjs""#)));
        assert!(found.iter().any(|error| error.contains(complaint)), "{found:?}");
    }
    assert_eq!(
        errors(&compile(INDEX, r#"import { twoo } from "./index.sjs""#)),
        ["1:10 `./index.sjs` does not export `twoo`; did you mean `two`?"]
    );
}

#[test]
fn a_module_that_does_more_is_expanded_whole() {
    for more in ["export macro own { rule {} => { 0 } }", r#"export * from "./two.sjs";"#] {
        let outcome = compile(&format!("{INDEX} {more}"), r#"import { one } from "./index.sjs""#);
        assert!(outcome.report.dependencies.contains(&"/helped.sjs".to_owned()), "{more}");
    }
}
