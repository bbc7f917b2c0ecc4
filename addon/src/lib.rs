//! The addon. Only this crate knows napi, and it only converts values.
//!
//! A job runs as a coroutine on a large stack, and hands its requests out to JavaScript, which
//! resumes it with the replies. So V8 is only ever entered from its own stack, a macro's time limit
//! never unwinds through Rust, and the same job can run on the pool.

mod allocator;
mod files;
mod finder;
mod memory;
mod outbox;
mod packed;
mod pool;
mod probes;
mod stamp;
mod watchdog;
mod worker;
mod yarn;

use std::path::Path;
use std::ptr;
use std::sync::Arc;
use std::time::Duration;

use napi::bindgen_prelude::{Either, External, ExternalRef, Function, Int32ArraySlice};
use napi::{Env, JsValue, sys};
use napi_derive::napi;
use sweet_rs::protocol::wire;
use sweet_rs::{Job, Module};

use outbox::Outbox;
use watchdog::Watchdog;
use worker::{Caches, Message, Progress, Start, Worker};

#[napi(object, object_from_js = false)]
#[derive(Default)]
pub struct Step {
    pub message: Option<String>,
    pub report: Option<String>,
    pub code: Option<String>,
    pub source_map: Option<String>,
    pub module: Option<External<Arc<Module>>>,
}

fn step(progress: Progress) -> napi::Result<Step> {
    match progress {
        Progress::Message(Message::Json(message)) => {
            Ok(Step { message: Some(message), ..Step::default() })
        }
        Progress::Message(Message::Packed(_)) => {
            Err(napi::Error::from_reason("a packed request has nowhere to go"))
        }
        Progress::Done(outcome) => Ok(Step {
            report: Some(
                serde_json::to_string(&outcome.report)
                    .map_err(|error| napi::Error::from_reason(error.to_string()))?,
            ),
            code: outcome.code,
            source_map: outcome.source_map,
            module: outcome.module.map(External::new),
            message: None,
        }),
        Progress::Failed(reason) => Err(napi::Error::from_reason(reason)),
    }
}

/// Each thread that loads the addon owns its own.
fn caches(env: &Env) -> napi::Result<Caches> {
    if let Some(caches) = env.get_instance_data::<Caches>()? {
        return Ok(caches.clone());
    }
    let caches = Caches::default();
    env.set_instance_data(caches.clone(), (), |_| ())?;
    Ok(caches)
}

enum Venue {
    Here(Box<Worker>),
    Pool(pool::Ticket),
    Closed,
}

#[napi]
pub struct Session {
    place: Venue,
}

#[napi]
impl Session {
    #[napi(constructor)]
    pub fn new(
        env: &Env,
        job: String,
        source: String,
        modules: Vec<ExternalRef<Arc<Module>>>,
        pooled: bool,
    ) -> napi::Result<Session> {
        allocator::keep_pages_between_jobs();
        let job: Job = wire::from_json(&job).map_err(|error| {
            napi::Error::from_reason(format!("the options are not valid: {error}"))
        })?;
        let start = Start {
            job,
            source,
            modules: modules.iter().map(|module| Arc::clone(module)).collect(),
            caches: caches(env)?,
        };
        Ok(Session {
            place: if pooled {
                Venue::Pool(pool::Ticket::new(start))
            } else {
                Venue::Here(Box::new(Worker::new(start)))
            },
        })
    }

    #[napi]
    pub fn resume(&mut self, message: Option<String>) -> napi::Result<Step> {
        step(match &mut self.place {
            Venue::Here(worker) => worker.resume(Message::Json(message.unwrap_or_default())),
            Venue::Pool(ticket) => ticket.resume_and_wait(message.unwrap_or_default()),
            Venue::Closed => Progress::over(),
        })
    }

    /// Takes a reply or a query from the first of `words`. If the next message can be packed, it
    /// goes there, and its length is given.
    #[napi]
    pub fn resume_packed(
        &mut self,
        mut words: Int32ArraySlice,
        length: u32,
    ) -> napi::Result<Either<u32, Step>> {
        // SAFETY: no JavaScript runs until this returns.
        let words = unsafe { words.as_mut() };
        let (Venue::Here(worker), Some(reply), true) =
            (&mut self.place, words.get(..length as usize), words.len() >= packed::CAPACITY)
        else {
            return Err(napi::Error::from_reason("this job cannot take that packed reply"));
        };
        match worker.resume(Message::Packed(reply.to_vec())) {
            Progress::Message(Message::Packed(request)) => {
                words[..request.len()].copy_from_slice(&request);
                Ok(Either::A(request.len() as u32))
            }
            progress => step(progress).map(Either::B),
        }
    }

    #[napi]
    pub fn resume_on_pool(
        &mut self,
        outbox: &Outbox,
        id: f64,
        message: Option<String>,
    ) -> napi::Result<()> {
        let (Venue::Pool(ticket), Some(address)) = (&mut self.place, outbox.address(id)) else {
            return Err(napi::Error::from_reason("this job is not on the pool"));
        };
        ticket.resume(message.unwrap_or_default(), Box::new(address));
        Ok(())
    }

    #[napi]
    pub fn try_on_pool(&mut self) {
        if let Venue::Pool(ticket) = &mut self.place {
            ticket.try_ahead();
        }
    }

    #[napi]
    pub fn close(&mut self) {
        self.place = Venue::Closed;
    }
}

/// Calls `work`, and says whether it had to be stopped. Where nothing could stop it, it is not
/// called and there is no answer.
#[napi]
pub fn runs_out_of_time(env: &Env, milliseconds: u32, work: Function<(), ()>) -> Option<bool> {
    let (env, work) = (env.raw(), work.raw());
    // The safe wrapper would take a termination for an error. What `work` throws stays pending.
    // SAFETY: both handles are those of this call.
    let call = || unsafe {
        sys::napi_call_function(env, work, work, 0, ptr::null(), ptr::null_mut());
    };
    let was_stopped =
        Watchdog::of_caller()?.guard(Duration::from_millis(milliseconds.into()), call);
    if was_stopped {
        // SAFETY: as above.
        unsafe { sys::napi_get_and_clear_last_exception(env, &mut ptr::null_mut()) };
    }
    Some(was_stopped)
}

#[napi]
pub fn resolve(env: &Env, specifier: String, importer: String) -> napi::Result<Option<String>> {
    Ok(files::Files::new(caches(env)?.disk).resolve(&specifier, &importer))
}

/// Nothing for a file that is absent, or whose next change might not show in it.
#[napi]
pub fn stamp_of(path: String) -> Option<String> {
    stamp::Stamps::new().settled(Path::new(&path))?.1.map(|stamp| stamp.to_string())
}

#[napi]
pub fn offers_macros(filename: String, source: String) -> bool {
    sweet_rs::offers_macros(&filename, &source)
}

#[napi]
pub fn is_macro_module(path: String) -> bool {
    sweet_rs::read_if_offers_macros(&path, |limit| files::read_text(&path, limit)).is_some()
}
