//! Node-API cannot stop JavaScript. V8 can, and Node exports its functions. They are looked up by
//! name, so the addon still loads in a runtime that lacks them.

use std::ffi::c_void;
use std::sync::LazyLock;

type Method = unsafe extern "C" fn(*mut c_void);

struct Functions {
    current: unsafe extern "C" fn() -> *mut c_void,
    terminate: Method,
    cancel_termination: Method,
}

#[cfg(unix)]
fn find_functions() -> Option<Functions> {
    let process = libloading::os::unix::Library::this();
    // SAFETY: each name spells its parameters, and the process is never unloaded.
    unsafe {
        Some(Functions {
            current: *process.get("_ZN2v87Isolate10GetCurrentEv").ok()?,
            terminate: *process.get("_ZN2v87Isolate18TerminateExecutionEv").ok()?,
            cancel_termination: *process.get("_ZN2v87Isolate24CancelTerminateExecutionEv").ok()?,
        })
    }
}

/// Windows unloads the addon with the last worker that uses it, even from under a thread.
#[cfg(not(unix))]
fn find_functions() -> Option<Functions> {
    None
}

/// The engine of one thread of JavaScript.
#[derive(Clone, Copy)]
pub struct Isolate {
    pointer: *mut c_void,
    functions: &'static Functions,
}

// SAFETY: V8 lets any thread terminate an isolate.
unsafe impl Send for Isolate {}

impl PartialEq for Isolate {
    fn eq(&self, other: &Isolate) -> bool {
        self.pointer == other.pointer
    }
}

impl Isolate {
    pub fn current() -> Option<Isolate> {
        static FUNCTIONS: LazyLock<Option<Functions>> = LazyLock::new(find_functions);
        let functions = FUNCTIONS.as_ref()?;
        // SAFETY: it reads a variable of this thread.
        let pointer = unsafe { (functions.current)() };
        (!pointer.is_null()).then_some(Isolate { pointer, functions })
    }

    /// Makes its JavaScript return to native code, past every `catch` and `finally`.
    ///
    /// # Safety
    /// It must still exist.
    pub unsafe fn terminate(self) {
        unsafe { (self.functions.terminate)(self.pointer) }
    }

    /// # Safety
    /// It must be this thread's.
    pub unsafe fn cancel_termination(self) {
        unsafe { (self.functions.cancel_termination)(self.pointer) }
    }
}
