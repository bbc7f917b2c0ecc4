//! The allocator. A compile makes a great many small nodes, which mimalloc serves much faster than
//! the system's.

use std::alloc::{GlobalAlloc, Layout};
use std::sync::Once;

use libmimalloc_sys as mi;

/// Unlike the `mimalloc` crate's, it asks for an alignment only when it must: that path costs three
/// times as much.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// What every block of mimalloc's is aligned to.
const WORD: usize = align_of::<usize>();

// SAFETY: each call goes to mimalloc with the caller's size, and with the alignment unless any
// block has it.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, align) = (layout.size(), layout.align());
        unsafe {
            if align <= WORD { mi::mi_malloc(size) } else { mi::mi_malloc_aligned(size, align) }
        }
        .cast()
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let (block, align) = (block.cast(), layout.align());
        unsafe {
            if align <= WORD {
                mi::mi_realloc(block, size)
            } else {
                mi::mi_realloc_aligned(block, size, align)
            }
        }
        .cast()
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi::mi_free(block.cast()) }
    }
}

/// Options that the bindings do not name.
const PURGE_DELAY: mi::mi_option_t = 15;
const ARENA_PURGE_MULT: mi::mi_option_t = 24;

/// Compiles come in bursts, and faulting the pages in again costs a small one as much as its work.
pub fn keep_pages_between_jobs() {
    static ONCE: Once = Once::new();
    // SAFETY: they only store numbers, and `Once` keeps them from racing.
    ONCE.call_once(|| unsafe {
        mi::mi_option_set(PURGE_DELAY, 20_000);
        mi::mi_option_set(ARENA_PURGE_MULT, 1);
    });
}
