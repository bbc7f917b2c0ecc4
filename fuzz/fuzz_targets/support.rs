//! What the targets share.

use std::cell::RefCell;

use corosensei::stack::DefaultStack;
use sweet_rs::protocol::{Answer, Query, Reply, Request};
use sweet_rs::{Host, Job, ModuleCache, Outcome, limits};

pub struct Nothing;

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

pub fn job(filename: &str) -> Job {
    Job { filename: Some(filename.to_owned()), ..Job::default() }
}

pub fn run(job: Job, source: &str) -> Outcome {
    sweet_rs::run(job, source.to_owned(), Vec::new(), &Nothing, &ModuleCache::default())
}

/// Calls `check` with a file name and the source.
pub fn on_large_stack(source: &str, check: fn(&str, &str)) {
    let filename =
        ["/a.js", "/a.ts", "/a.tsx"][usize::from(source.bytes().next().unwrap_or(0)) % 3];
    STACK.with_borrow_mut(|stack| corosensei::on_stack(stack, || check(filename, source)));
}
