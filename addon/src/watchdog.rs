//! One thread that stops JavaScript which runs too long, in whichever thread of the process.
//!
//! Node's own time limit starts and joins a thread for each call, which is a quarter of what a
//! small file with a procedural macro costs. To set an alarm here is to take a lock.

mod isolate;

use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use isolate::Isolate;

struct Alarm {
    isolate: Isolate,
    /// None once it has rung.
    due: Option<Instant>,
}

struct Schedule {
    /// Those of one isolate are nested, the innermost last.
    alarms: Vec<Alarm>,
    wakes_at: Option<Instant>,
}

static SCHEDULE: Mutex<Schedule> = Mutex::new(Schedule { alarms: Vec::new(), wakes_at: None });
static CHANGED: Condvar = Condvar::new();

fn schedule() -> MutexGuard<'static, Schedule> {
    SCHEDULE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn keep_watch() {
    let mut schedule = schedule();
    loop {
        let now = Instant::now();
        for alarm in &mut schedule.alarms {
            if alarm.due.take_if(|due| *due <= now).is_some() {
                // SAFETY: its thread is inside `Watchdog::guard` for as long as the alarm is listed.
                unsafe { alarm.isolate.terminate() };
            }
        }
        schedule.wakes_at = schedule.alarms.iter().filter_map(|alarm| alarm.due).min();
        schedule = match schedule.wakes_at {
            Some(time) => {
                CHANGED.wait_timeout(schedule, time - now).unwrap_or_else(PoisonError::into_inner).0
            }
            None => CHANGED.wait(schedule).unwrap_or_else(PoisonError::into_inner),
        };
    }
}

pub struct Watchdog(Isolate);

impl Watchdog {
    /// For the JavaScript that has called the addon. None where it cannot be stopped from here.
    pub fn of_caller() -> Option<Watchdog> {
        static IS_WATCHING: LazyLock<bool> =
            LazyLock::new(|| std::thread::Builder::new().spawn(keep_watch).is_ok());
        Isolate::current().filter(|_| *IS_WATCHING).map(Watchdog)
    }

    /// Whether `work` was stopped, and its caller is to go on. If an outer limit has passed, the
    /// caller is being stopped too.
    pub fn guard(self, limit: Duration, work: impl FnOnce()) -> bool {
        self.set_alarm(Instant::now() + limit);
        work();
        let alarms = &mut schedule().alarms;
        let own = alarms.iter().rposition(|alarm| alarm.isolate == self.0);
        let has_rung = own.is_some_and(|index| alarms.remove(index).due.is_none());
        let goes_on =
            has_rung && alarms.iter().all(|alarm| alarm.isolate != self.0 || alarm.due.is_some());
        if goes_on {
            // SAFETY: it is this thread's.
            unsafe { self.0.cancel_termination() };
        }
        goes_on
    }

    fn set_alarm(&self, due: Instant) {
        let mut schedule = schedule();
        schedule.alarms.push(Alarm { isolate: self.0, due: Some(due) });
        if schedule.wakes_at.is_none_or(|time| due < time) {
            schedule.wakes_at = Some(due);
            CHANGED.notify_one();
        }
    }
}
