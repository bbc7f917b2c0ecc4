//! One job as a coroutine.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::files::Files;
use super::packed;
use crate::driver::{Job, ModuleCache, Outcome};
use crate::limits;
use crate::module::Module;
use crate::protocol::{Answer, Host, Incoming, Query, Reply, Request, answer_message};

/// How many stacks a thread keeps for its next jobs.
const SPARE_STACKS: usize = 4;

thread_local! {
    static STACKS: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) };
}

pub struct Start {
    pub job: Job,
    pub source: String,
    pub modules: Vec<Arc<Module>>,
    pub cache: Arc<ModuleCache>,
}

/// A job packs a request only after a packed reply.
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
    files: Files,
    /// Those of the last reply, if it was packed.
    words: Cell<Option<Vec<i32>>>,
}

impl Host for NodeHost<'_> {
    fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        self.files.resolve(specifier, importer)
    }

    fn read(&self, path: &str, limit: Option<usize>) -> Option<String> {
        Files::read(path, limit)
    }

    fn call(&self, request: &Request, serve: &mut dyn FnMut(Query) -> Answer) -> Reply {
        let words = self.words.take().and_then(|words| packed::pack(request, words));
        let mut message = words.map_or_else(|| Message::Json(request.to_json()), Message::Packed);
        loop {
            let json = match self.yielder.suspend(message) {
                Message::Json(json) => json,
                Message::Packed(words) => {
                    let reply = packed::unpack(&words);
                    self.words.set(Some(words));
                    return reply;
                }
            };
            match Incoming::from_json(&json) {
                Incoming::Reply(reply) => return reply,
                Incoming::Query(query) => message = Message::Json(answer_message(serve(query))),
            }
        }
    }
}

pub struct Worker(Result<Coroutine<Message, Message, Outcome>, String>);

impl Worker {
    pub fn new(Start { job, source, modules, cache }: Start) -> Worker {
        let stack = STACKS
            .with_borrow_mut(Vec::pop)
            .map_or_else(|| DefaultStack::new(limits::STACK_BYTES), Ok);
        let run = move |yielder: &Yielder<Message, Message>, _| {
            crate::run(
                job,
                source,
                modules,
                &NodeHost { yielder, files: Files::default(), words: Cell::new(None) },
                &cache,
            )
        };
        Worker(
            stack
                .map(|stack| Coroutine::with_stack(stack, run))
                .map_err(|error| format!("cannot reserve a stack for the compiler: {error}")),
        )
    }

    pub fn resume(&mut self, message: Message) -> Progress {
        let coroutine = match &mut self.0 {
            Ok(coroutine) if coroutine.done() => return Progress::over(),
            Ok(coroutine) => coroutine,
            Err(reason) => return Progress::Failed(reason.clone()),
        };
        match catch_unwind(AssertUnwindSafe(|| coroutine.resume(message))) {
            Ok(CoroutineResult::Yield(message)) => Progress::Message(message),
            Ok(CoroutineResult::Return(outcome)) => {
                if let Ok(coroutine) =
                    std::mem::replace(&mut self.0, Err("this job is over".to_owned()))
                {
                    STACKS.with_borrow_mut(|stacks| {
                        stacks.extend((stacks.len() < SPARE_STACKS).then(|| coroutine.into_stack()))
                    });
                }
                Progress::Done(Box::new(outcome))
            }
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
