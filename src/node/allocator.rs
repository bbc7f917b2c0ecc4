//! The allocator. A compile makes a great many small nodes, which mimalloc serves much faster than the system's.

use std::sync::Once;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay`, which the bindings do not name.
const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;

/// Compiles come in bursts, and faulting the pages in again costs a small one as much as its work.
pub fn keep_pages_between_jobs() {
    static ONCE: Once = Once::new();
    // SAFETY: it only stores a number, and `Once` keeps it from racing with itself.
    ONCE.call_once(|| unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, 20_000) });
}
