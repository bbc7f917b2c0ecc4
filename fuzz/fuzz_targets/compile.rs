//! Any text must read, be analysed, and compile in tolerant mode to a program. The first byte picks
//! the dialect. docs/ARCHITECTURE.md has the command. Inputs that found a fault go in
//! fuzz/regressions.
#![no_main]

mod support;

use support::{job, run};
use sweet_rs::{Job, SourceType, Task};

fn check(filename: &str, source: &str) {
    for (task, is_checking) in [(Task::Read, false), (Task::Analyze, true)] {
        assert_eq!(run(Job { task, is_checking, ..job(filename) }, source).report.error, None);
    }
    let tolerant = Job { tolerant: true, source_map: true, explain: true, ..job(filename) };
    let code = run(tolerant, source).code.expect("there is always code");
    // What made `await` a name in the source may have been in a broken statement.
    let as_script =
        || run(Job { source_type: Some(SourceType::Script), ..job(filename) }, &code).report.error;
    assert_eq!(
        run(job(filename), &code).report.error.and_then(|_| as_script()),
        None,
        "the output is:\n{code}"
    );
}

libfuzzer_sys::fuzz_target!(|source: &str| support::on_large_stack(source, check));
