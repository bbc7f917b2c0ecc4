//! Any text must read, and compile in tolerant mode to a program. The first byte picks the dialect.
//! docs/ARCHITECTURE.md has the command. Inputs that found a fault go in fuzz/regressions.
#![no_main]

use std::cell::RefCell;

use corosensei::stack::DefaultStack;
use sweet_rs::protocol::{Answer, Query, Reply, Request};
use sweet_rs::{Host, Job, ModuleCache, SourceType, Task, limits};

struct Nothing;

impl Host for Nothing {
    fn resolve(&self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn read(&self, _: &str, _: Option<usize>) -> Option<String> {
        None
    }

    fn call(&self, _: &Request, _: &mut dyn FnMut(Query) -> Answer) -> Reply {
        Reply::failure("the fuzzer runs no JavaScript")
    }
}

thread_local! {
    static STACK: RefCell<DefaultStack> =
        RefCell::new(DefaultStack::new(limits::STACK_BYTES).expect("the stack can be reserved"));
}

fn check(filename: &str, source: &str) {
    let run = |job: Job, source: &str| {
        sweet_rs::run(
            Job { filename: Some(filename.to_owned()), ..job },
            source.to_owned(),
            Vec::new(),
            &Nothing, &ModuleCache::default(),
        )
    };
    assert_eq!(run(Job { task: Task::Read, ..Job::default() }, source).report.error, None);
    let code =
        run(Job { tolerant: true, source_map: true, explain: true, ..Job::default() }, source)
            .code
            .expect("there is always code");
    // What made `await` a name in the source may have been in a broken statement.
    let as_script =
        || run(Job { source_type: Some(SourceType::Script), ..Job::default() }, &code).report.error;
    assert_eq!(
        run(Job::default(), &code).report.error.and_then(|_| as_script()),
        None,
        "the output is:\n{code}"
    );
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    let filename =
        ["/a.js", "/a.ts", "/a.tsx"][usize::from(source.bytes().next().unwrap_or(0)) % 3];
    STACK.with_borrow_mut(|stack| corosensei::on_stack(stack, || check(filename, source)));
});
