//! A stack of strings, some of them null, that JavaScript keeps. Both sides push their arguments
//! and pop their results, so JavaScript never allocates in this module's memory.

#[link(wasm_import_module = "strings")]
unsafe extern "C" {
    /// A null pointer pushes null.
    fn push_bytes(start: *const u8, length: usize);
    /// Pops a string and gives its length in UTF-8, or -1 for null.
    safe fn pop_length() -> isize;
    /// Writes out the string that was popped last.
    fn copy_popped(start: *mut u8);
}

pub fn push(text: Option<&str>) {
    let (start, length) = text.map_or((std::ptr::null(), 0), |text| (text.as_ptr(), text.len()));
    // SAFETY: JavaScript copies the bytes before it returns.
    unsafe { push_bytes(start, length) }
}

pub fn pop() -> Option<String> {
    let mut bytes = vec![0; usize::try_from(pop_length()).ok()?];
    // SAFETY: there is room for as many bytes as `pop_length` announced.
    unsafe { copy_popped(bytes.as_mut_ptr()) };
    String::from_utf8(bytes).ok()
}
