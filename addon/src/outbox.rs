//! The way from the pool back to one JavaScript thread.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use napi::Status;
use napi::bindgen_prelude::{Either, Function};
use napi::threadsafe_function::{
    ThreadsafeCallContext, ThreadsafeFunction, ThreadsafeFunctionCallMode,
};
use napi_derive::napi;

use crate::pool::Recipient;
use crate::worker::Progress;
use crate::{Step, step};

/// Each with the number that JavaScript waits under. Text says why a job has no step.
type Steps = Vec<(f64, Either<Step, String>)>;
type Letters = Vec<(f64, Progress)>;

struct Shared {
    letters: Mutex<Letters>,
    deliver: ThreadsafeFunction<Letters, (), Steps, Status, false>,
}

#[napi]
pub struct Outbox {
    shared: Option<Arc<Shared>>,
}

#[napi]
impl Outbox {
    #[napi(constructor)]
    pub fn new(receive: Function<Steps, ()>) -> napi::Result<Outbox> {
        let open = |progress| {
            step(progress).map_or_else(|error| Either::B(error.reason.clone()), Either::A)
        };
        let deliver = receive.build_threadsafe_function().build_callback(
            move |call: ThreadsafeCallContext<Letters>| {
                Ok(call.value.into_iter().map(|(id, progress)| (id, open(progress))).collect())
            },
        )?;
        Ok(Outbox { shared: Some(Arc::new(Shared { letters: Mutex::default(), deliver })) })
    }

    #[napi]
    pub fn close(&mut self) {
        self.shared = None;
    }
}

impl Outbox {
    pub fn address(&self, id: f64) -> Option<Address> {
        self.shared.clone().map(|shared| Address { shared, id })
    }
}

pub struct Address {
    shared: Arc<Shared>,
    id: f64,
}

impl Address {
    fn letters(&self) -> MutexGuard<'_, Letters> {
        self.shared.letters.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Recipient for Address {
    fn post(&self, progress: Progress) {
        self.letters().push((self.id, progress));
    }

    fn wake(&self) {
        let letters = std::mem::take(&mut *self.letters());
        if !letters.is_empty() {
            self.shared.deliver.call(letters, ThreadsafeFunctionCallMode::NonBlocking);
        }
    }
}
