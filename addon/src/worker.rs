//! One job as a coroutine.

mod stack;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use corosensei::{Coroutine, CoroutineResult, Yielder};
use sweet_rs::protocol::{Answer, Host, Incoming, Query, Reply, Request, answer_message};
use sweet_rs::{Job, Module, ModuleCache, Outcome};

use crate::files::Files;
use crate::memory::DiskMemory;
use crate::packed;
pub use stack::Reservation;
use stack::Share;

pub struct Start {
    pub job: Job,
    pub source: String,
    pub modules: Vec<Arc<Module>>,
    pub caches: Caches,
}

/// What the jobs of one addon share, wherever they run.
#[derive(Clone, Default)]
pub struct Caches {
    pub modules: Arc<ModuleCache>,
    pub disk: Arc<DiskMemory>,
}

/// A job packs one only if the last that it got was packed.
pub enum Message {
    Json(String),
    Packed(Vec<i32>),
}

pub enum Progress {
    Message(Message),
    Done(Box<Outcome>),
    /// Through no fault of the input.
    Failed(String),
}

impl Progress {
    pub fn over() -> Progress {
        Progress::Failed("this job is over".to_owned())
    }
}

struct NodeHost<'a> {
    yielder: &'a Yielder<Message, Message>,
    stack: Share,
    files: Files,
    /// Those of the last message from JavaScript, if it was packed.
    words: Cell<Option<Vec<i32>>>,
}

impl Host for NodeHost<'_> {
    fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        self.files.resolve(specifier, importer)
    }

    fn resolve_types(&self, specifier: &str, importer: &str) -> Option<String> {
        self.files.resolve_types(specifier, importer)
    }

    fn read(&self, path: &str, limit: Option<usize>) -> Option<String> {
        self.files.read(path, limit)
    }

    fn call(&self, request: &Request, serve: &mut dyn FnMut(Query) -> Answer) -> Reply {
        let packed = self.words.take().and_then(|words| packed::pack(request, words));
        let mut message = packed.map_or_else(|| Message::Json(request.to_json()), Message::Packed);
        loop {
            let answer = match self.exchange(message) {
                Incoming::Reply(reply) => return reply,
                Incoming::Query(query) => serve(query),
            };
            let packed = self.words.take().and_then(|words| packed::pack_answer(&answer, words));
            message = packed.map_or_else(|| Message::Json(answer_message(answer)), Message::Packed);
        }
    }
}

impl NodeHost<'_> {
    fn exchange(&self, message: Message) -> Incoming {
        self.stack.note_depth();
        match self.yielder.suspend(message) {
            Message::Json(json) => Incoming::from_json(&json),
            Message::Packed(words) => {
                let incoming = packed::unpack(&words);
                self.words.set(Some(words));
                incoming
            }
        }
    }
}

struct Running {
    coroutine: Coroutine<Message, Message, Outcome, Share>,
    stack: Share,
}

impl Running {
    /// It must be resumed before any other job is, since it has noted no depth yet.
    fn new(Start { job, source, modules, caches }: Start) -> std::io::Result<Running> {
        let stack = Share::new()?;
        let share = stack.clone();
        let run = move |yielder: &Yielder<Message, Message>, _| {
            let (files, words) = (Files::new(caches.disk), Cell::new(None));
            let host = NodeHost { yielder, stack: share, files, words };
            sweet_rs::run(job, source, modules, &host, &caches.modules)
        };
        // SAFETY: a job never calls JavaScript or starts another, and suspends only in `exchange`.
        unsafe { stack.occupy() };
        Ok(Running { coroutine: Coroutine::with_stack(stack.clone(), run), stack })
    }

    fn resume(&mut self, message: Message) -> Progress {
        // SAFETY: as in `new`.
        unsafe { self.stack.occupy() };
        match catch_unwind(AssertUnwindSafe(|| self.coroutine.resume(message))) {
            Ok(CoroutineResult::Yield(message)) => Progress::Message(message),
            Ok(CoroutineResult::Return(outcome)) => Progress::Done(Box::new(outcome)),
            Err(panic) => {
                let reason = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                Progress::Failed(format!(
                    "sweet-rs has a bug; please report it with this input: {}",
                    reason.unwrap_or("it panicked")
                ))
            }
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: as in `new`.
        unsafe { self.stack.occupy() };
        self.coroutine.force_unwind();
        self.stack.vacate();
    }
}

/// With neither, the job is over.
pub struct Worker {
    start: Option<Start>,
    running: Option<Running>,
}

impl Worker {
    pub fn new(start: Start) -> Worker {
        Worker { start: Some(start), running: None }
    }

    pub fn resume(&mut self, message: Message) -> Progress {
        match self.start.take().map(Running::new) {
            Some(Ok(running)) => self.running = Some(running),
            Some(Err(error)) => {
                let reason = format!("cannot reserve a stack for the compiler: {error}");
                return Progress::Failed(reason);
            }
            None => {}
        }
        let Some(running) = &mut self.running else { return Progress::over() };
        let progress = running.resume(message);
        if !matches!(progress, Progress::Message(_)) {
            self.running = None;
        }
        progress
    }
}
