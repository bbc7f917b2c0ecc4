//! A host with files in memory and no JavaScript, and the checks that the tests are written with.

use std::cell::RefCell;

use sweet_rs::protocol::{Answer, Query, Reply, Request};
use sweet_rs::{Host, Job, ModuleCache, Outcome, Task, limits};

#[derive(Default)]
pub struct Files(pub RefCell<Vec<(String, String)>>, ModuleCache);

impl Files {
    pub fn new(files: &[(&str, &str)]) -> Files {
        Files(
            RefCell::new(
                files.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect(),
            ),
            ModuleCache::default(),
        )
    }

    pub fn compile(&self, filename: &str) -> Outcome {
        let source = self.read(filename, None).expect("the file exists");
        sweet_rs::run(job(filename), source, Vec::new(), self, &self.1)
    }
}

impl Host for Files {
    fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        let path = format!("{}/{}", importer.rsplit_once('/')?.0, specifier.strip_prefix("./")?);
        self.read(&path, None).map(|_| path)
    }

    fn read(&self, path: &str, _: Option<usize>) -> Option<String> {
        self.0.borrow().iter().rev().find(|(name, _)| name == path).map(|(_, text)| text.clone())
    }

    fn call(&self, _: &Request, _: &mut dyn FnMut(Query) -> Answer) -> Reply {
        Reply::failure("this host runs no JavaScript")
    }
}

pub fn job(filename: &str) -> Job {
    Job { filename: Some(filename.to_owned()), cwd: "/".to_owned(), ..Job::default() }
}

pub fn run(job: Job, source: &str) -> Outcome {
    sweet_rs::run(job, source.to_owned(), Vec::new(), &Files::default(), &ModuleCache::default())
}

pub fn value(task: Task, filename: &str, source: &str) -> Result<serde_json::Value, String> {
    let report = run(Job { task, ..job(filename) }, source).report;
    report.error.map_or_else(
        || {
            Ok(sweet_rs::protocol::wire::from_json(
                report.value.expect("the task has a value").get(),
            )
            .expect("it is JSON"))
        },
        Err,
    )
}

pub fn with_large_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new()
        .stack_size(limits::STACK_BYTES)
        .spawn(test)
        .expect("the stack can be reserved");
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

/// The code on one line.
#[track_caller]
pub fn code(outcome: Outcome) -> String {
    assert_eq!(outcome.report.error, None);
    outcome.code.expect("a compile gives code").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn check_in(filename: &str, source: &str, expected: &str) {
    assert_eq!(code(run(job(filename), source)), expected);
}

#[track_caller]
pub fn check(source: &str, expected: &str) {
    check_in("/main.js", source, expected);
}

/// Each error as `line:column message`.
pub fn errors(outcome: &Outcome) -> Vec<String> {
    outcome
        .report
        .diagnostics
        .iter()
        .map(|each| format!("{}:{} {}", each.place.line, each.place.column, each.message))
        .collect()
}

#[track_caller]
pub fn check_errors(source: &str, expected: &[&str]) {
    assert_eq!(errors(&run(job("/main.js"), source)), expected);
}
