//! Whatever the text, `read` loses nothing, tolerant output is a program, and nothing panics.

use serde_json::Value;
use sweet_rs::{Job, SourceType, Task};

use crate::generate::{Extras, damaged, program};
use crate::support::{errors, job, run, value, with_large_stack};

const SEEDS: u64 = 3000;

const MACROS: &str = "macroclass pair { rule { $k:ident $:optional(: $v:expr) } }
macro m { rule infix { $l:expr | $r:expr } => { [$l, $r] } rule { { $p:pair (,) ... } } => { ({ $($p$k: $:or($p$v | 1)) (,) ... }) } }
operator (|>) 1 left { $a, $b } => #{ $b($a) }
let a: Array<T> = <p q={m { a, b: 2 }}>t {1 m 2 |> f}</p>, s = `a${m {}}`;
";

/// Damaged programs, and the inputs that the fuzzer once found faults with.
fn inputs() -> impl Iterator<Item = (&'static str, String)> {
    let found = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/regressions"))
        .expect("the folder exists");
    let found = found.map(|entry| {
        std::fs::read_to_string(entry.expect("it can be listed").path()).expect("it is text")
    });
    let generated = (0..SEEDS).flat_map(|seed| {
        [
            ("/main.js", damaged(&program(seed, Extras::default()), seed)),
            ("/main.tsx", damaged(MACROS, seed)),
        ]
    });
    found
        .flat_map(|text| {
            ["/main.js", "/main.ts", "/main.tsx"].map(|filename| (filename, text.clone()))
        })
        .chain(generated)
}

/// The spellings of a tree, each with its offset.
fn pieces(tree: &Value, found: &mut Vec<(u64, String)>) {
    let offset = |key: &str| tree[key].as_u64().expect("trees have offsets");
    let text = |key: &str| tree[key].as_str().expect("trees have spellings").to_owned();
    let Some(children) = tree["children"].as_array() else {
        return found.push((offset("start"), text("text")));
    };
    found.push((offset("start"), text("open")));
    children.iter().for_each(|child| pieces(child, found));
    found.push((offset("end") - text("close").encode_utf16().count() as u64, text("close")));
}

#[test]
fn reading_loses_nothing() {
    with_large_stack(|| {
        for (filename, source) in inputs() {
            let read = value(Task::Read, filename, &source).expect("reading never fails");
            let mut found = Vec::new();
            ["tokens", "comments"]
                .iter()
                .flat_map(|key| read[key].as_array().expect("both are lists"))
                .for_each(|tree| pieces(tree, &mut found));
            let mut rest: Vec<u16> = source.encode_utf16().collect();
            for (start, text) in found {
                let text: Vec<u16> = text.encode_utf16().collect();
                let place = &mut rest[start as usize..start as usize + text.len()];
                // A comment may stand inside a closing tag.
                assert!(
                    place.iter().zip(&text).all(|(&unit, &own)| unit == own || unit == 32),
                    "a token is misplaced in:\n{source}"
                );
                place.fill(32);
            }
            let rest = String::from_utf16_lossy(&rest);
            assert!(
                rest.chars().all(|c| c.is_whitespace() || c == '\u{feff}'),
                "`{}` is lost from:\n{source}",
                rest.trim()
            );
        }
    });
}

#[test]
fn tolerant_output_is_always_a_program() {
    with_large_stack(|| {
        for (filename, damaged) in inputs() {
            // If this goes, the whole file has been given up for one `throw`.
            let source = format!("sound();\n{damaged}");
            let tolerant = run(Job { tolerant: true, source_map: true, ..job(filename) }, &source);
            assert_eq!(tolerant.report.error, None);
            assert_eq!(errors(&tolerant), errors(&run(job(filename), &source)), "for:\n{source}");
            let code = tolerant.code.expect("there is always code");
            assert!(code.starts_with("sound();"), "for:\n{source}\n\nwhich gave:\n{code}");
            // What made `await` a name in the source may have been in a broken statement.
            let as_script = || {
                run(Job { source_type: Some(SourceType::Script), ..job(filename) }, &code)
                    .report
                    .error
            };
            assert_eq!(
                run(job(filename), &code).report.error.and_then(|_| as_script()),
                None,
                "for:\n{source}\n\nwhich gave:\n{code}"
            );
        }
    });
}

#[test]
fn the_limits_are_errors() {
    with_large_stack(|| {
        let refusal = |source: &str| errors(&run(job("/main.js"), source)).join("\n");
        assert_eq!(refusal(&("[".repeat(4000) + &"]".repeat(4000))), "");
        assert!(refusal(&("[".repeat(4001) + &"]".repeat(4001))).contains("more than 4000 levels"));
        assert!(refusal(&("!".repeat(70_000) + "a")).contains("too deeply"));
        assert!(refusal("macro m { rule { $x } => { m $x } } m 1").contains("10000 nested uses"));
        assert!(refusal("macro m { rule { $x } => { $x $x } } m m").contains("10000 nested uses"));
        assert!(
            refusal("macro m { rule { ($x ...) } => { m ($x ... $x ...) } } m (1)")
                .contains("too large")
        );
        assert!(
            refusal("macroclass c { rule { $x:c } } macro m { rule { $x:c } => {} } m 1")
                .contains("left recursive")
        );
        assert!(
            errors(&run(job("/main.ts"), &"a ? (b): c => ".repeat(60)))
                .join("")
                .contains("too many ways")
        );
        let doubling = "macro d { rule { () $x } => { $x } rule { ($a $r ...) $x } => { d ($r ...) [$x, $x] } }";
        assert!(refusal(&format!("{doubling} d ({}) 1", "a ".repeat(40))).contains("too large"));
        assert!(refusal(&"a b;\n".repeat(200)).contains("more than 100 errors"));
    });
}
