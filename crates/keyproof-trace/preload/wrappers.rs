//! The exported functions. Each calls the real one, and then reports what that returned.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::mem::transmute;
use core::ptr::{self, NonNull};
use core::slice;
use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::Relaxed};

use crate::report::{self, ERR, Stored};
use crate::system::{LOG, REPORT, Text, keeping_errno};
use crate::{log, real};

type Window = *mut c_void;

/// Whether curses echoes what is typed. Before 6.5, ncurses has no function that tells.
static ECHO: AtomicBool = AtomicBool::new(true);

/// The buffer of the call that the program is making, and the address of that call's stack frame.
///
/// In curses, `mvgetstr` may call `wgetnstr`. That inner call has the same buffer and a deeper frame. A flag
/// would not do: a program that leaves `getstr` by `longjmp`, on an alarm say, would leave it set for good.
static OUTER_BUFFER: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static OUTER_FRAME: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone, Copy)]
enum Family {
    Getstr,
    GetWstr,
    Instr,
    Inchstr,
}

/// A call of one of the 32 functions. The arguments that its form lacks are `None`.
struct Call {
    name: &'static str,
    family: Family,
    window: Option<Window>,
    position: Option<(c_int, c_int)>,
    buffer: *mut c_void,
    limit: Option<c_int>,
}

impl Call {
    /// Makes the call through `real`, and reports it unless curses itself made it.
    ///
    /// # Safety
    /// `real` must call the function that `self` describes, with those arguments.
    unsafe fn trace(&self, real: impl FnOnce() -> c_int) -> c_int {
        let frame = ptr::from_ref(self).addr();
        let is_inner = OUTER_BUFFER.load(Relaxed) == self.buffer && frame < OUTER_FRAME.load(Relaxed);
        // The form with a window and a limit does the work, and calls none of the others.
        if self.window.is_some() && self.position.is_none() && self.limit.is_some() {
            OUTER_FRAME.store(0, Relaxed);
        } else if !is_inner {
            OUTER_BUFFER.store(self.buffer, Relaxed);
            OUTER_FRAME.store(frame, Relaxed);
        }
        let status = real();
        if !is_inner {
            OUTER_FRAME.store(0, Relaxed);
            // SAFETY: the call has just returned `status`.
            keeping_errno(|| self.report(status, &unsafe { self.stored(status) }));
        }
        status
    }

    fn report(&self, status: c_int, stored: &Stored<'_>) {
        let mut line = Text::new();
        if report::write(&mut line, self.name, status, stored).is_ok() {
            REPORT.append(line.as_bytes());
        }
        let is_empty =
            matches!(stored, Stored::Nothing | Stored::Line([]) | Stored::WideLine([] | [report::WEOF]));
        LOG.append(&[match self.family {
            Family::Instr | Family::Inchstr => log::READ_SCREEN,
            Family::Getstr | Family::GetWstr if is_empty || ECHO.load(Relaxed) => log::READ_LINE,
            Family::Getstr | Family::GetWstr => log::READ_HIDDEN_LINE,
        }]);
    }

    /// # Safety
    /// The call must have just returned `status`.
    unsafe fn stored(&self, status: c_int) -> Stored<'_> {
        // SAFETY: a row function returns how many elements it stored. A line function that got as far as
        // reading ends what it stored with a zero, whatever it returns.
        unsafe {
            match (self.family, usize::try_from(status)) {
                _ if self.buffer.is_null() => Stored::Nothing,
                (Family::Instr, Ok(count)) => Stored::Row(slice::from_raw_parts(self.buffer.cast(), count)),
                (Family::Inchstr, Ok(count)) => {
                    Stored::StyledRow(slice::from_raw_parts(self.buffer.cast(), count))
                }
                (Family::Instr | Family::Inchstr, Err(_)) => Stored::Nothing,
                _ if status == ERR && !self.has_valid_place() => Stored::Nothing,
                (Family::Getstr, _) => Stored::Line(self.up_to_zero()),
                (Family::GetWstr, _) => Stored::WideLine(self.up_to_zero()),
            }
        }
    }

    /// # Safety
    /// The buffer must hold elements of type `T`, up to a zero or the limit.
    unsafe fn up_to_zero<T: Copy + Default + PartialEq>(&self) -> &[T] {
        let start = self.buffer.cast::<T>();
        let limit = self.limit.and_then(|limit| usize::try_from(limit).ok()).unwrap_or(usize::MAX);
        // SAFETY: the caller promises it.
        unsafe {
            slice::from_raw_parts(start, (0..limit).take_while(|&at| *start.add(at) != T::default()).count())
        }
    }

    /// Whether there is a window, and the position is inside it.
    ///
    /// # Safety
    /// The window must be null or one of curses'.
    unsafe fn has_valid_place(&self) -> bool {
        // SAFETY: `stdscr` is a variable that holds a window. `getmaxy` and `getmaxx` take one.
        unsafe {
            let standard = || Some(real::symbol(c"stdscr")?.cast::<Window>().read());
            let window = self.window.or_else(standard).unwrap_or(ptr::null_mut());
            let is_inside = |at: c_int, side: &CStr| {
                let side = real::symbol(side)
                    .map(|side| transmute::<NonNull<c_void>, unsafe extern "C" fn(Window) -> c_int>(side));
                side.is_some_and(|side| (0..side(window)).contains(&at))
            };
            !window.is_null()
                && self.position.is_none_or(|(y, x)| is_inside(y, c"getmaxy") && is_inside(x, c"getmaxx"))
        }
    }
}

/// The real function of this name, with this signature.
macro_rules! real {
    ($name:ident($($type:ty),*) -> $result:ty) => {
        transmute::<NonNull<c_void>, unsafe extern "C" fn($($type),*) -> $result>(real::function(
            CStr::from_bytes_with_nul_unchecked(concat!(stringify!($name), "\0").as_bytes()),
        ))
    };
}

/// Exports a family's functions: those without a limit, then those with one, each in its four forms.
macro_rules! family {
    ($family:ident: $($unlimited:ident)+, $($limited:ident)+) => {
        family!(@forms $family $($unlimited)+ () None);
        family!(@forms $family $($limited)+ (n) Some(n));
    };
    (@forms $family:ident $plain:ident $w:ident $mv:ident $mvw:ident ($($n:ident)?) $limit:expr) => {
        family!(@one $family $plain () ($($n)?) None, None, $limit);
        family!(@one $family $w (window: Window) ($($n)?) Some(window), None, $limit);
        family!(@one $family $mv (y: c_int, x: c_int) ($($n)?) None, Some((y, x)), $limit);
        family!(@one $family $mvw (window: Window, y: c_int, x: c_int) ($($n)?) Some(window), Some((y, x)), $limit);
    };
    (@one $family:ident $name:ident ($($first:ident: $type:ty),*) ($($n:ident)?) $window:expr, $position:expr, $limit:expr) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($first: $type,)* buffer: *mut c_void $(, $n: c_int)?) -> c_int {
            let (name, family) = (stringify!($name), Family::$family);
            let call = Call { name, family, window: $window, position: $position, buffer, limit: $limit };
            // SAFETY: the real function has this signature, and gets the program's own arguments.
            unsafe {
                let real = real!($name($($type,)* *mut c_void $(, family!(@int $n))?) -> c_int);
                call.trace(|| real($($first,)* buffer $(, $n)?))
            }
        }
    };
    (@int $n:ident) => { c_int };
}

family!(Getstr: getstr wgetstr mvgetstr mvwgetstr, getnstr wgetnstr mvgetnstr mvwgetnstr);
family!(GetWstr: get_wstr wget_wstr mvget_wstr mvwget_wstr, getn_wstr wgetn_wstr mvgetn_wstr mvwgetn_wstr);
family!(Instr: instr winstr mvinstr mvwinstr, innstr winnstr mvinnstr mvwinnstr);
family!(Inchstr: inchstr winchstr mvinchstr mvwinchstr, inchnstr winchnstr mvinchnstr mvwinchnstr);

/// Exports functions that are not reported. Each does its block, and then calls the real one.
macro_rules! watched {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $note:block)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            keeping_errno(|| $note);
            // SAFETY: the real function has this signature, and gets the program's own arguments.
            unsafe { real!($name($($type),*) -> $result)($($argument),*) }
        }
    )*};
}

watched! {
    fn initscr() -> Window { LOG.append(&[log::STARTED]) }
    fn newterm(name: *const c_char, output: *mut c_void, input: *mut c_void) -> *mut c_void {
        LOG.append(&[log::STARTED]);
        ECHO.store(true, Relaxed);
    }
    fn echo() -> c_int { ECHO.store(true, Relaxed) }
    fn noecho() -> c_int { ECHO.store(false, Relaxed) }
}
