//! The threads of `compileAsync`.
//!
//! A job that waits for JavaScript is a suspended coroutine and holds no thread, so any number can
//! wait on a bundler's resolver. A coroutine cannot move, so a job stays with the thread that
//! started it; jobs that have not started go to whichever thread is free first.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError, mpsc};

use rustc_hash::FxHashMap;

use crate::worker::{Message, Progress, Reservation, Start, Worker};

/// Waking JavaScript for each result costs a tenth of a short compile. So while short sources are
/// queued, a thread goes through this many bytes of them before it wakes anybody.
const BATCH_BYTES: usize = 32 << 10;

/// The home of a job that no thread has.
const NOWHERE: usize = usize::MAX;

/// Who waits for a job's progress. It need not notice that before it is woken.
pub trait Recipient: Send {
    fn post(&self, progress: Progress);
    fn wake(&self) {}
}

impl Recipient for mpsc::SyncSender<Progress> {
    fn post(&self, progress: Progress) {
        _ = self.send(progress);
    }
}

enum Order {
    Start(u64, Arc<AtomicUsize>, Box<Start>, Box<dyn Recipient>),
    Try(Box<Start>, Box<dyn Recipient>),
    Resume(u64, String, Box<dyn Recipient>),
    Close(u64),
}

#[derive(Default)]
struct Queues {
    fresh: VecDeque<Order>,
    /// By thread. These come first, since JavaScript may be blocked on one.
    own: Vec<VecDeque<Order>>,
    idle: usize,
    /// Whether there was no room for another thread's stack.
    is_cramped: bool,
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
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        let mut queues = self.queues();
        match thread.and_then(|thread| queues.own.get_mut(thread)) {
            Some(own) => own.push_back(order),
            None => queues.fresh.push_back(order),
        }
        if queues.fresh.len() > queues.idle && queues.own.len() < *CORES && !queues.is_cramped {
            self.add_thread(&mut queues);
        }
        if queues.idle > 0 {
            self.changed.notify_all();
        }
    }

    /// The first starts even without a stack, so that its jobs can say what is wrong.
    fn add_thread(&'static self, queues: &mut Queues) {
        let thread = queues.own.len();
        let stack = if thread == 0 { Reservation::new().ok() } else { Reservation::if_plentiful() };
        queues.is_cramped = stack.is_none();
        if queues.is_cramped && thread > 0 {
            return;
        }
        queues.own.push(VecDeque::new());
        std::thread::spawn(move || {
            if let Some(stack) = stack {
                stack.give_to_this_thread();
            }
            self.work(thread)
        });
    }

    fn next(&self, thread: usize) -> Order {
        let mut queues = self.queues();
        loop {
            if let Some(order) = queues.own[thread].pop_front().or_else(|| queues.fresh.pop_front())
            {
                return order;
            }
            queues.idle += 1;
            queues = self.changed.wait(queues).unwrap_or_else(PoisonError::into_inner);
            queues.idle -= 1;
        }
    }

    /// The next job that has not started, if it fits in `room` and nothing is more urgent.
    fn next_short(&self, thread: usize, room: &mut usize) -> Option<Order> {
        let mut queues = self.queues();
        let Some(Order::Start(_, _, start, _)) =
            queues.fresh.front().filter(|_| queues.own[thread].is_empty())
        else {
            return None;
        };
        *room = room.checked_sub(start.source.len().max(1 << 10))?;
        queues.fresh.pop_front()
    }

    fn work(&self, thread: usize) {
        let mut waiting = FxHashMap::default();
        let (mut asleep, mut room) = (Vec::<Box<dyn Recipient>>::new(), 0);
        loop {
            let order = self.next_short(thread, &mut room).unwrap_or_else(|| {
                asleep.drain(..).for_each(|recipient| recipient.wake());
                room = BATCH_BYTES;
                self.next(thread)
            });
            let (recipient, progress) = match order {
                Order::Start(id, home, start, recipient) => {
                    home.store(thread, Ordering::Release);
                    let progress = advance(&mut waiting, id, Worker::new(*start), String::new());
                    if !waiting.contains_key(&id) {
                        home.store(NOWHERE, Ordering::Release);
                    }
                    (recipient, progress)
                }
                Order::Try(start, recipient) => {
                    (recipient, Worker::new(*start).resume(Message::Json(String::new())))
                }
                Order::Resume(id, message, recipient) => (
                    recipient,
                    waiting.remove(&id).map_or_else(Progress::over, |worker| {
                        advance(&mut waiting, id, worker, message)
                    }),
                ),
                Order::Close(id) => {
                    waiting.remove(&id);
                    continue;
                }
            };
            if matches!(progress, Progress::Message(_)) {
                room = 0;
            }
            recipient.post(progress);
            asleep.push(recipient);
        }
    }
}

fn advance(
    waiting: &mut FxHashMap<u64, Worker>,
    id: u64,
    mut worker: Worker,
    message: String,
) -> Progress {
    let progress = worker.resume(Message::Json(message));
    if matches!(progress, Progress::Message(_)) {
        waiting.insert(id, worker);
    }
    progress
}

/// A job's place on the pool.
pub struct Ticket {
    id: u64,
    start: Option<Box<Start>>,
    /// The thread that has it.
    home: Arc<AtomicUsize>,
    /// Where the progress of [`Ticket::try_ahead`] arrives.
    tried: Option<mpsc::Receiver<Progress>>,
}

impl Ticket {
    pub fn new(start: Start) -> Ticket {
        Ticket {
            id: POOL.tickets.fetch_add(1, Ordering::Relaxed),
            start: Some(Box::new(start)),
            home: Arc::new(AtomicUsize::new(NOWHERE)),
            tried: None,
        }
    }

    pub fn resume(&mut self, message: String, recipient: Box<dyn Recipient>) {
        match self.start.take() {
            Some(start) => {
                POOL.submit(None, Order::Start(self.id, self.home.clone(), start, recipient))
            }
            None => POOL.submit(
                Some(self.home.load(Ordering::Acquire)),
                Order::Resume(self.id, message, recipient),
            ),
        }
    }

    /// The next [`Ticket::resume_and_wait`] gives what comes of it. The job ends at its first
    /// request, since thousands may be tried, and each that waits holds its memory.
    pub fn try_ahead(&mut self) {
        let Some(start) = self.start.take() else { return };
        let (sender, receiver) = mpsc::sync_channel(1);
        POOL.submit(None, Order::Try(start, Box::new(sender)));
        self.tried = Some(receiver);
    }

    pub fn resume_and_wait(&mut self, message: String) -> Progress {
        let receiver = self.tried.take().unwrap_or_else(|| {
            let (sender, receiver) = mpsc::sync_channel(1);
            self.resume(message, Box::new(sender));
            receiver
        });
        receiver.recv().unwrap_or_else(|_| Progress::over())
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        // The thread will see this the next time it wakes; nothing waits for it.
        let home = self.home.load(Ordering::Acquire);
        if home != NOWHERE {
            POOL.queues().own[home].push_back(Order::Close(self.id));
        }
    }
}
