//! The C library's functions, and appending to the report and the log.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use core::{fmt, ptr, slice};

/// The start of a `struct dl_phdr_info`.
#[repr(C)]
pub(crate) struct LoadedObject {
    address: usize,
    pub(crate) name: *const c_char,
}

type Visitor = unsafe extern "C" fn(*const LoadedObject, usize, *mut c_void) -> c_int;

#[link(name = "c")]
#[link(name = "dl")]
unsafe extern "C" {
    pub(crate) safe fn abort() -> !;
    pub(crate) safe fn dlerror() -> *const c_char;
    pub(crate) fn dlopen(name: *const c_char, flags: c_int) -> *mut c_void;
    pub(crate) fn dlclose(handle: *mut c_void) -> c_int;
    pub(crate) fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
    pub(crate) fn dl_iterate_phdr(visit: Visitor, data: *mut c_void) -> c_int;
    pub(crate) fn strdup(text: *const c_char) -> *mut c_char;
    pub(crate) fn free(memory: *mut c_void);
    fn realloc(memory: *mut c_void, size: usize) -> *mut c_void;
    fn getenv(name: *const c_char) -> *const c_char;
    fn fopen(path: *const c_char, mode: *const c_char) -> *mut c_void;
    fn fileno(file: *mut c_void) -> c_int;
    fn fclose(file: *mut c_void) -> c_int;
    fn write(descriptor: c_int, bytes: *const u8, count: usize) -> isize;
    safe fn __errno_location() -> *mut c_int;
}

/// Does `work` without changing the program's `errno`.
pub(crate) fn keeping_errno<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: the location is this thread's own, and always valid.
    let errno = unsafe { *__errno_location() };
    let result = work();
    // SAFETY: as above.
    unsafe { *__errno_location() = errno };
    result
}

/// A file that an environment variable named when the program started.
pub(crate) struct NamedFile(AtomicPtr<c_char>);

pub(crate) static REPORT: NamedFile = NamedFile(AtomicPtr::new(ptr::null_mut()));
pub(crate) static LOG: NamedFile = NamedFile(AtomicPtr::new(ptr::null_mut()));

/// The paths are copied before `main`, since a program may clear or overwrite its environment.
#[used]
#[unsafe(link_section = ".init_array")]
static ON_LOAD: extern "C" fn() = {
    extern "C" fn copy_paths() {
        for (file, name) in [(&REPORT, c"KEYPROOF_REPORT"), (&LOG, crate::log::VARIABLE)] {
            // SAFETY: the name is a C string, and so is the value unless it is null.
            unsafe {
                let value = getenv(name.as_ptr());
                if !value.is_null() {
                    file.0.store(strdup(value), Relaxed);
                }
            }
        }
    }
    copy_paths
};

impl NamedFile {
    /// Appends in one write, so that the lines of several processes do not mix. The file is opened each
    /// time, since a program may close descriptors that it does not know.
    pub(crate) fn append(&self, bytes: &[u8]) {
        let path = self.0.load(Relaxed);
        // SAFETY: the path is null or a C string that is never freed, and the file is used only while open.
        unsafe {
            let file = if path.is_null() { ptr::null_mut() } else { fopen(path, c"ae".as_ptr()) };
            if !file.is_null() {
                write(fileno(file), bytes.as_ptr(), bytes.len());
                fclose(file);
            }
        }
    }
}

/// Ends the program as the dynamic loader would have, had this library not defined `name`.
pub(crate) fn undefined(name: &CStr) -> ! {
    for part in [b"keyproof: `trace curses` found no library that defines ", name.to_bytes(), b"\r\n"] {
        // SAFETY: the pointer and the count are those of a slice.
        unsafe { write(2, part.as_ptr(), part.len()) };
    }
    abort()
}

/// A growing text, in memory from `malloc`.
pub(crate) struct Text {
    start: *mut u8,
    length: usize,
    capacity: usize,
}

impl Text {
    pub(crate) fn new() -> Self {
        Self { start: ptr::null_mut(), length: 0, capacity: 0 }
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        // SAFETY: the first `length` bytes have been written.
        if self.start.is_null() { &[] } else { unsafe { slice::from_raw_parts(self.start, self.length) } }
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        let length = self.length + more.len();
        if length >= self.capacity {
            let capacity = 2 * length + 64;
            // SAFETY: `start` is null or came from realloc.
            let start = unsafe { realloc(self.start.cast(), capacity) };
            if start.is_null() {
                return Err(fmt::Error);
            }
            (self.start, self.capacity) = (start.cast(), capacity);
        }
        // SAFETY: there is room for `length` bytes.
        unsafe { self.start.add(self.length).copy_from_nonoverlapping(more.as_ptr(), more.len()) };
        self.length = length;
        Ok(())
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        // SAFETY: `start` is null or came from realloc.
        unsafe { free(self.start.cast()) }
    }
}
