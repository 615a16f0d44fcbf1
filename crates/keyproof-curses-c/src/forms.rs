//! The macros that define exported functions, and how Rust results become C's.

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) const OK: c_int = 0;
pub(crate) const ERR: c_int = -1;

/// A C return type, and its value for failure.
pub(crate) trait Returned {
    const FAILED: Self;
}

impl Returned for c_int {
    const FAILED: c_int = ERR;
}

impl Returned for u32 {
    const FAILED: u32 = u32::MAX;
}

impl Returned for u8 {
    const FAILED: u8 = u8::MAX;
}

impl Returned for bool {
    const FAILED: bool = false;
}

impl Returned for () {
    const FAILED: () = ();
}

impl<T> Returned for *const T {
    const FAILED: *const T = std::ptr::null();
}

/// The end of a call that returns `OK` or `ERR`.
pub(crate) trait Status {
    fn status(self) -> Option<c_int>;
}

impl Status for () {
    fn status(self) -> Option<c_int> {
        Some(OK)
    }
}

impl<T> Status for keyproof_curses::Result<T> {
    fn status(self) -> Option<c_int> {
        self.ok().map(|_| OK)
    }
}

/// Runs a function's body, in which `None` is failure. A panic is failure too, and goes no further.
#[inline]
pub(crate) fn guarded<T: Returned>(body: impl FnOnce() -> Option<T>) -> T {
    catch_unwind(AssertUnwindSafe(body)).ok().flatten().unwrap_or(T::FAILED)
}

/// Exports variables.
macro_rules! variables {
    ($($name:ident: $type:ty = $value:expr;)*) => {$(
        #[unsafe(no_mangle)]
        #[allow(non_upper_case_globals)]
        static $name: $crate::state::Global<std::cell::Cell<$type>> =
            $crate::state::Global(std::cell::Cell::new($value));
    )*};
}

/// Exports functions. Each body is an `Option` of the return type.
macro_rules! functions {
    ($(fn $name:ident($($argument:ident: $type:ty),* $(,)?) -> $result:ty $body:block)*) => {$(
        #[unsafe(no_mangle)]
        pub(crate) extern "C" fn $name($($argument: $type),*) -> $result {
            $crate::forms::guarded(|| $body)
        }
    )*};
}

/// Exports functions that work on the current screen, which the body has as the name in bars. They fail
/// if there is none.
macro_rules! screen_functions {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = |$screen:pat_param| $body:expr;)*) => {
        functions! {$(
            fn $name($($argument: $type),*) -> $result {
                let $screen = &*$crate::state::current()?;
                $body
            }
        )*}
    };
}

/// Exports functions that work on a window, which the body has as the name in bars. They fail if it is
/// null. The names are those that take a window; none, for `stdscr`; a window and a position; and only
/// a position. All but the first may be left out.
macro_rules! window_functions {
    ($(fn $($name:ident)/+ ($($argument:ident: $type:ty),*) -> $result:ty = |$window:pat_param| $body:expr;)*) => {$(
        window_functions!(@forms $($name)+ ($($argument: $type),*) $result, |$window| $body);
    )*};
    (@forms $w:ident ($($argument:ident: $type:ty),*) $result:ty, |$window:pat_param| $body:expr) => {
        functions! {
            fn $w(win: $crate::handle::Win, $($argument: $type),*) -> $result {
                win.with(|$window| $body)
            }
        }
    };
    (@forms $w:ident $plain:ident ($($argument:ident: $type:ty),*) $result:ty, $($body:tt)*) => {
        window_functions!(@forms $w ($($argument: $type),*) $result, $($body)*);
        functions! {
            fn $plain($($argument: $type),*) -> $result {
                Some($w($crate::state::standard_window(), $($argument),*))
            }
        }
    };
    (@forms $w:ident $plain:ident $mvw:ident $mv:ident ($($argument:ident: $type:ty),*) $result:ty, $($body:tt)*) => {
        window_functions!(@forms $w $plain ($($argument: $type),*) $result, $($body)*);
        functions! {
            fn $mvw(win: $crate::handle::Win, y: c_int, x: c_int, $($argument: $type),*) -> $result {
                ($crate::windows::wmove(win, y, x) == $crate::forms::OK).then(|| $w(win, $($argument),*))
            }
            fn $mv(y: c_int, x: c_int, $($argument: $type),*) -> $result {
                Some($mvw($crate::state::standard_window(), y, x, $($argument),*))
            }
        }
    };
}
