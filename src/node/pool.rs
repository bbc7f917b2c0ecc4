//! The threads of `compileAsync`.
//!
//! A job that waits for JavaScript is a suspended coroutine and holds no thread, so any number can
//! wait on a bundler's resolver. A coroutine cannot move, so a job stays with the thread that
//! started it; jobs that have not started go to whichever thread is free first.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError, mpsc};

use rustc_hash::FxHashMap;

use super::worker::{Message, Progress, Start, Worker};

type Then = Box<dyn FnOnce(Progress) + Send>;

enum Order {
    Start(u64, Arc<AtomicUsize>, Box<Start>, Then),
    Resume(u64, String, Then),
    Close(u64),
}

#[derive(Default)]
struct Queues {
    fresh: VecDeque<Order>,
    /// By thread. These come first, since JavaScript may be blocked on one.
    own: Vec<VecDeque<Order>>,
    idle: usize,
}

#[derive(Default)]
struct Pool {
    queues: Mutex<Queues>,
    changed: Condvar,
    tickets: AtomicU64,
}

static POOL: LazyLock<Pool> = LazyLock::new(Pool::default);

impl Pool {
    fn queues(&self) -> MutexGuard<'_, Queues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn submit(&'static self, thread: Option<usize>, order: Order) {
        static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        let mut queues = self.queues();
        match thread.and_then(|thread| queues.own.get_mut(thread)) {
            Some(own) => own.push_back(order),
            None => queues.fresh.push_back(order),
        }
        if queues.fresh.len() > queues.idle && queues.own.len() < *CORES {
            let thread = queues.own.len();
            queues.own.push(VecDeque::new());
            std::thread::spawn(move || self.work(thread));
        }
        if queues.idle > 0 {
            self.changed.notify_all();
        }
    }

    fn next(&self, thread: usize) -> Order {
        let mut queues = self.queues();
        loop {
            if let Some(order) = queues.own[thread].pop_front().or_else(|| queues.fresh.pop_front()) {
                return order;
            }
            queues.idle += 1;
            queues = self.changed.wait(queues).unwrap_or_else(PoisonError::into_inner);
            queues.idle -= 1;
        }
    }

    fn work(&self, thread: usize) {
        let mut waiting = FxHashMap::default();
        loop {
            let (id, worker, message, then) = match self.next(thread) {
                Order::Start(id, home, start, then) => {
                    home.store(thread, Ordering::Release);
                    (id, Some(Worker::new(*start)), String::new(), then)
                }
                Order::Resume(id, message, then) => (id, waiting.remove(&id), message, then),
                Order::Close(id) => {
                    waiting.remove(&id);
                    continue;
                }
            };
            let Some(mut worker) = worker else {
                then(Progress::over());
                continue;
            };
            let progress = worker.resume(Message::Json(message));
            if matches!(progress, Progress::Message(_)) {
                waiting.insert(id, worker);
            }
            then(progress);
        }
    }
}

/// A job's place on the pool.
pub struct Ticket {
    id: u64,
    start: Option<Box<Start>>,
    /// The thread that has it.
    home: Arc<AtomicUsize>,
}

impl Ticket {
    pub fn new(start: Start) -> Ticket {
        Ticket {
            id: POOL.tickets.fetch_add(1, Ordering::Relaxed),
            start: Some(Box::new(start)),
            home: Arc::new(AtomicUsize::new(usize::MAX)),
        }
    }

    pub fn resume(&mut self, message: String, then: Then) {
        match self.start.take() {
            Some(start) => POOL.submit(None, Order::Start(self.id, self.home.clone(), start, then)),
            None => POOL.submit(Some(self.home.load(Ordering::Acquire)), Order::Resume(self.id, message, then)),
        }
    }

    pub fn resume_and_wait(&mut self, message: String) -> Progress {
        let (sender, receiver) = mpsc::sync_channel(1);
        self.resume(message, Box::new(move |progress| _ = sender.send(progress)));
        receiver.recv().unwrap_or_else(|_| Progress::over())
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        // The thread will see this the next time it wakes; nothing waits for it.
        if let Some(own) = POOL.queues().own.get_mut(self.home.load(Ordering::Acquire)) {
            own.push_back(Order::Close(self.id));
        }
    }
}
