//! Finding the function that the program would have called without this library.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use crate::system::{self, LoadedObject, dl_iterate_phdr, dlclose, dlerror, dlopen, dlsym, free, strdup};

const RTLD_DEFAULT: *mut c_void = ptr::null_mut();
const RTLD_NEXT: *mut c_void = ptr::without_provenance_mut(usize::MAX);
const RTLD_LAZY: c_int = 1;
const RTLD_NOLOAD: c_int = 4;

/// A handle through which a privately loaded curses is reached, once one has been found.
static PRIVATE: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());

/// The function `name`, which this library defines too. Without one the program ends.
pub(crate) fn function(name: &CStr) -> NonNull<c_void> {
    system::keeping_errno(|| look_up(RTLD_NEXT, name).or_else(|| look_up(private_curses()?, name)))
        .unwrap_or_else(|| system::undefined(name))
}

/// A symbol of curses that this library does not define. The program may have its own copy of a variable.
pub(crate) fn symbol(name: &CStr) -> Option<NonNull<c_void>> {
    look_up(RTLD_DEFAULT, name).or_else(|| look_up(private_curses()?, name))
}

fn look_up(handle: *mut c_void, name: &CStr) -> Option<NonNull<c_void>> {
    // SAFETY: the handle is open, or is one of the two special ones.
    let found = NonNull::new(unsafe { dlsym(handle, name.as_ptr()) });
    if found.is_none() {
        // The program must not come upon an error that is not its own.
        dlerror();
    }
    found
}

/// Python loads its `_curses` module, and ncurses with it, outside the scope that RTLD_NEXT searches. So each
/// loaded object is asked in turn. A wide curses is preferred, since readline may have brought in a narrow one.
fn private_curses() -> Option<*mut c_void> {
    if PRIVATE.load(Relaxed).is_null() {
        PRIVATE.store(object_with(c"wget_wch").or_else(|| object_with(c"wgetch"))?, Relaxed);
    }
    Some(PRIVATE.load(Relaxed))
}

/// A handle on the first loaded library that defines `name`, or needs one that does.
fn object_with(name: &CStr) -> Option<*mut c_void> {
    // The first object is the program, whose scope is the global one.
    (1..).map_while(name_of_object).find_map(|path| {
        // SAFETY: the path is a C string from strdup. With RTLD_NOLOAD, dlopen loads and runs nothing.
        unsafe {
            let handle = dlopen(path.as_ptr(), RTLD_LAZY | RTLD_NOLOAD);
            free(path.as_ptr().cast());
            if handle.is_null() {
                dlerror();
            } else if look_up(handle, name).is_some() {
                return Some(handle);
            } else {
                dlclose(handle);
            }
        }
        None
    })
}

/// A copy of the path of one loaded object. dlopen cannot be called while the loader lists them.
fn name_of_object(index: usize) -> Option<NonNull<c_char>> {
    struct Search {
        to_skip: usize,
        name: *mut c_char,
    }
    unsafe extern "C" fn visit(object: *const LoadedObject, _: usize, search: *mut c_void) -> c_int {
        // SAFETY: `search` is the one below, and the loader gives a valid object whose name is a C string.
        unsafe {
            let search = &mut *search.cast::<Search>();
            if search.to_skip == 0 {
                search.name = strdup((*object).name);
                return 1;
            }
            search.to_skip -= 1;
        }
        0
    }
    let mut search = Search { to_skip: index, name: ptr::null_mut() };
    // SAFETY: `visit` expects this data.
    unsafe { dl_iterate_phdr(visit, (&raw mut search).cast()) };
    NonNull::new(search.name)
}
