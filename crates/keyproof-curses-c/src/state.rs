//! The global variables of curses.h, and the screens behind them.
//!
//! As with any curses, the program must not call the library from two threads at once. Every `unsafe` here
//! rests on that.

#![allow(non_upper_case_globals)]

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::{CString, c_char, c_int};
use std::rc::Rc;
use std::time::Duration;

use keyproof_curses::{Attributes, Encoding, InputMode, Screen, Size, Style, acs};

use crate::handle::{Handle, Win};
use crate::values::{Chtype, Complex};

/// A variable that C reads and writes by name.
#[repr(transparent)]
pub(crate) struct Global<T>(T);

// SAFETY: one thread at a time uses the library.
unsafe impl<T> Sync for Global<T> {}

macro_rules! variables {
    ($($name:ident: $type:ty = $value:expr;)*) => {$(
        #[unsafe(no_mangle)]
        static $name: Global<Cell<$type>> = Global(Cell::new($value));
    )*};
}

variables! {
    stdscr: Win = Win::NULL;
    curscr: Win = Win::NULL;
    LINES: c_int = 0;
    COLS: c_int = 0;
    COLORS: c_int = 0;
    COLOR_PAIRS: c_int = 0;
    ESCDELAY: c_int = USUAL_ESCAPE_DELAY;
    acs_map: [Chtype; 128] = [0; 128];
    _nc_wacs: *const Complex = std::ptr::null();
}

const USUAL_ESCAPE_DELAY: c_int = 1000;

static CURRENT: Global<RefCell<Option<Rc<Terminal>>>> = Global(RefCell::new(None));
static SCREENS: Global<RefCell<Vec<Rc<Terminal>>>> = Global(RefCell::new(Vec::new()));
static WINDOWS: Global<RefCell<Vec<Rc<Handle>>>> = Global(RefCell::new(Vec::new()));
static WIDE_SYMBOLS: Global<Cell<[Complex; 128]>> = Global(Cell::new([Complex::END; 128]));
static STRINGS: Global<RefCell<BTreeMap<String, CString>>> = Global(RefCell::new(BTreeMap::new()));

/// `SCREEN`.
pub(crate) struct Terminal {
    pub(crate) screen: Screen,
    standard: Cell<Win>,
    shown: Cell<Win>,
    /// The size that the `WINDOW`s were last told of.
    size: Cell<Size>,
    pub(crate) colors_started: Cell<bool>,
    /// The program asked for the colour -1.
    pub(crate) default_colors: Cell<bool>,
    /// What `def_prog_mode` saved, and what `savetty` did.
    pub(crate) saved_mode: Cell<InputMode>,
    pub(crate) saved_tty: Cell<InputMode>,
}

impl Terminal {
    /// Makes `screen` the current one.
    pub(crate) fn start(screen: Screen) -> Option<Rc<Terminal>> {
        let (standard, shown) = (screen.stdscr().clone(), screen.capture().ok()?);
        if ESCDELAY.0.get() == USUAL_ESCAPE_DELAY {
            set_escape_delay(screen.escape_delay().as_millis().try_into().unwrap_or(c_int::MAX));
        }
        let terminal = Rc::new(Terminal {
            standard: Cell::new(Win::NULL),
            shown: Cell::new(Win::NULL),
            size: Cell::new(screen.size()),
            colors_started: Cell::new(false),
            default_colors: Cell::new(false),
            saved_mode: Cell::default(),
            saved_tty: Cell::default(),
            screen,
        });
        terminal.standard.set(Handle::create(&terminal, standard, Win::NULL));
        terminal.shown.set(Handle::create(&terminal, shown, Win::NULL));
        SCREENS.0.borrow_mut().push(Rc::clone(&terminal));
        make_current(Some(Rc::clone(&terminal)));
        Some(terminal)
    }

    /// Whether `win` is this screen's `curscr`.
    pub(crate) fn is_shown_by(&self, win: Win) -> bool {
        self.shown.get() == win
    }

    /// Runs a call that reads keys or draws, during which the terminal may be resized.
    pub(crate) fn interact<T>(&self, call: impl FnOnce() -> T) -> T {
        self.screen.set_escape_delay(Duration::from_millis(ESCDELAY.0.get().max(0) as u64));
        let result = call();
        if self.size.replace(self.screen.size()) != self.screen.size() {
            WINDOWS.0.borrow().iter().for_each(|handle| handle.publish());
            publish_variables();
        }
        result
    }
}

pub(crate) fn current() -> Option<Rc<Terminal>> {
    CURRENT.0.borrow().clone()
}

pub(crate) fn standard_window() -> Win {
    stdscr.0.get()
}

pub(crate) fn escape_delay() -> c_int {
    ESCDELAY.0.get()
}

pub(crate) fn set_escape_delay(milliseconds: c_int) {
    ESCDELAY.0.set(milliseconds);
}

/// The screen at this address, if there is one.
pub(crate) fn find_screen(address: *const Terminal) -> Option<Rc<Terminal>> {
    SCREENS.0.borrow().iter().find(|terminal| Rc::as_ptr(terminal) == address).cloned()
}

/// Returns the screen that was current.
pub(crate) fn make_current(terminal: Option<Rc<Terminal>>) -> Option<Rc<Terminal>> {
    if let Some(terminal) = &terminal {
        publish_symbols(terminal.screen.encoding());
    }
    let before = CURRENT.0.replace(terminal);
    publish_variables();
    before
}

pub(crate) fn delete_screen(terminal: &Rc<Terminal>) {
    WINDOWS.0.borrow_mut().retain(|handle| !Rc::ptr_eq(&handle.terminal, terminal));
    SCREENS.0.borrow_mut().retain(|other| !Rc::ptr_eq(other, terminal));
    make_current(current().filter(|current| !Rc::ptr_eq(current, terminal)));
}

pub(crate) fn keep_window(handle: Rc<Handle>) {
    WINDOWS.0.borrow_mut().push(handle);
}

/// Fails for an address that is no window's, and for a window that still has subwindows.
pub(crate) fn delete_window(win: Win) -> Option<()> {
    let mut windows = WINDOWS.0.borrow_mut();
    let index = windows.iter().rposition(|handle| handle.address() == win)?;
    if windows.iter().any(|handle| handle.parent == win) {
        return None;
    }
    let handle = windows.remove(index);
    for slot in [&handle.terminal.standard, &handle.terminal.shown, &stdscr.0, &curscr.0] {
        if slot.get() == win {
            slot.set(Win::NULL);
        }
    }
    Some(())
}

pub(crate) fn publish_variables() {
    let terminal = current();
    stdscr.0.set(terminal.as_ref().map_or(Win::NULL, |terminal| terminal.standard.get()));
    curscr.0.set(terminal.as_ref().map_or(Win::NULL, |terminal| terminal.shown.get()));
    if let Some(Terminal { screen, colors_started, .. }) = terminal.as_deref() {
        LINES.0.set(screen.size().rows as c_int);
        COLS.0.set(screen.size().cols as c_int);
        COLORS.0.set(if colors_started.get() { screen.color_count() as c_int } else { 0 });
        COLOR_PAIRS.0.set(if colors_started.get() { screen.pair_count() as c_int } else { 0 });
    }
}

/// Fills the tables behind the `ACS_` and `WACS_` names.
fn publish_symbols(encoding: Encoding) {
    let letter =
        |index: usize| keyproof_curses::Cell::new(char::from(index as u8), Attributes::ALTCHARSET.into());
    let wide = |index: usize| match acs::stand_ins(char::from(index as u8)) {
        Some((unicode, _)) if encoding == Encoding::Utf8 => {
            keyproof_curses::Cell::new(unicode, Style::NORMAL)
        }
        _ => letter(index),
    };
    acs_map.0.set(std::array::from_fn(|index| letter(index).chtype()));
    WIDE_SYMBOLS.0.set(std::array::from_fn(|index| wide(index).into()));
    _nc_wacs.0.set(WIDE_SYMBOLS.0.as_ptr().cast());
}

/// A C string that lives as long as the program.
pub(crate) fn lasting(text: String) -> Option<*const c_char> {
    let string = CString::new(text.clone()).ok()?;
    Some(STRINGS.0.borrow_mut().entry(text).or_insert(string).as_ptr())
}

/// The encoding of the program's locale.
pub(crate) fn locale_encoding() -> Encoding {
    // SAFETY: `nl_langinfo` returns a C string that is valid until the locale next changes.
    let codeset = unsafe { std::ffi::CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) };
    if codeset.to_bytes().eq_ignore_ascii_case(b"UTF-8") { Encoding::Utf8 } else { Encoding::Latin1 }
}
