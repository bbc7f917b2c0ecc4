//! The large stack that all the jobs of a thread share.
//!
//! A job needs room for the deepest input, but one that waits has used only a few kilobytes. A
//! thread runs one job at a time, so the frames of a waiting job are copied away when another needs
//! the stack, and copied back to the same addresses before it goes on. That is sound because
//! nothing outside a job points into its frames.

use std::cell::{Cell, OnceCell, RefCell};
use std::io;
use std::mem::MaybeUninit;
use std::rc::Rc;

use corosensei::stack::{DefaultStack, Stack, StackPointer};
use sweet_rs::limits;

/// More than the calls take that lie between [`Share::note_depth`] and the switch of stacks.
const SWITCH_BYTES: usize = 4096;

/// Where address space is limited, a further thread must leave room for this many more stacks.
const HEADROOM_STACKS: usize = 2;

thread_local! {
    static OF_THIS_THREAD: OnceCell<Rc<Memory>> = const { OnceCell::new() };
}

/// Address space for a stack, which no thread has yet.
pub struct Reservation(DefaultStack);

impl Reservation {
    pub fn new() -> io::Result<Reservation> {
        DefaultStack::new(limits::STACK_BYTES).map(Reservation)
    }

    /// Nothing if it would leave little for the rest of the process.
    pub fn if_plentiful() -> Option<Reservation> {
        let all: io::Result<Vec<_>> = (0..=HEADROOM_STACKS).map(|_| Reservation::new()).collect();
        all.ok()?.pop()
    }

    pub fn give_to_this_thread(self) {
        OF_THIS_THREAD.with(|own| _ = own.set(self.into_memory()));
    }

    fn into_memory(self) -> Rc<Memory> {
        Rc::new(Memory { stack: RefCell::new(self.0), occupant: Cell::new(None) })
    }
}

struct Memory {
    stack: RefCell<DefaultStack>,
    /// The job whose frames are on it.
    occupant: Cell<Option<Rc<Frames>>>,
}

#[derive(Default)]
struct Frames {
    /// How many bytes they took when the job last stopped.
    depth: Cell<usize>,
    /// Those bytes, while another job has the stack.
    saved: Cell<Vec<MaybeUninit<u8>>>,
}

/// One job's right to the stack.
#[derive(Clone)]
pub struct Share {
    memory: Rc<Memory>,
    frames: Rc<Frames>,
}

impl Share {
    pub fn new() -> io::Result<Share> {
        let memory = match OF_THIS_THREAD.with(|own| own.get().cloned()) {
            // Windows notes how far a stack has grown in each coroutine, where the notes of several
            // would disagree. It does not ration address space.
            Some(own) if cfg!(windows) && Rc::strong_count(&own) > 2 => {
                Reservation::new()?.into_memory()
            }
            Some(own) => own,
            None => {
                let memory = Reservation::new()?.into_memory();
                OF_THIS_THREAD.with(|own| own.get_or_init(|| memory).clone())
            }
        };
        Ok(Share { memory, frames: Rc::default() })
    }

    /// Puts this job's frames on the stack. Its coroutine must not be touched before.
    ///
    /// # Safety
    ///
    /// No job may be running on this thread, and each that waits must have noted its depth.
    pub unsafe fn occupy(&self) {
        let top = |bytes: usize| (self.base().get() - bytes) as *mut MaybeUninit<u8>;
        match self.memory.occupant.replace(Some(self.frames.clone())) {
            Some(other) if Rc::ptr_eq(&other, &self.frames) => return,
            Some(other) => {
                let depth = other.depth.get();
                // SAFETY: the other job has been that deep, and does not run.
                other.saved.set(unsafe { std::slice::from_raw_parts(top(depth), depth) }.to_vec());
            }
            None => {}
        }
        let saved = self.frames.saved.take();
        // SAFETY: they came from there, and what is there now has been saved.
        unsafe { top(saved.len()).copy_from_nonoverlapping(saved.as_ptr(), saved.len()) };
    }

    /// For the occupant, once its coroutine has ended.
    pub fn vacate(&self) {
        self.memory.occupant.set(None);
    }

    /// For the running job to call just before it suspends, from the same function.
    #[inline(never)]
    pub fn note_depth(&self) {
        let room = [0u8; SWITCH_BYTES];
        let lowest = std::hint::black_box(&room).as_ptr().addr();
        self.frames.depth.set(self.base().get() - lowest);
    }
}

// SAFETY: it is a `DefaultStack`, which `occupy` gives to one coroutine at a time.
unsafe impl Stack for Share {
    fn base(&self) -> StackPointer {
        self.memory.stack.borrow().base()
    }

    fn limit(&self) -> StackPointer {
        self.memory.stack.borrow().limit()
    }

    #[cfg(windows)]
    fn teb_fields(&self) -> corosensei::stack::StackTebFields {
        self.memory.stack.borrow().teb_fields()
    }

    #[cfg(windows)]
    fn update_teb_fields(&mut self, stack_limit: usize, guaranteed_stack_bytes: usize) {
        self.memory.stack.borrow_mut().update_teb_fields(stack_limit, guaranteed_stack_bytes);
    }
}
