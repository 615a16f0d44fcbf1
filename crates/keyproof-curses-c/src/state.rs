//! The global variables of curses.h, and the screens behind them.
//!
//! As with any curses, the program must not call the library from two threads at once. Every `unsafe` here
//! rests on that.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ffi::{CString, c_char, c_int};
use std::rc::Rc;

use keyproof_curses::{Attributes, Encoding, Size, Style, acs};

use crate::handle::{Handle, Win};
use crate::screen::Terminal;
use crate::tinfo::Description;
use crate::values::{Chtype, Complex};

/// A variable that C reads and writes by name.
#[repr(transparent)]
pub(crate) struct Global<T>(pub(crate) T);

// SAFETY: one thread at a time uses the library.
unsafe impl<T> Sync for Global<T> {}

variables! {
    stdscr: Win = Win::NULL;
    curscr: Win = Win::NULL;
    newscr: Win = Win::NULL;
    LINES: c_int = 0;
    COLS: c_int = 0;
    COLORS: c_int = 0;
    COLOR_PAIRS: c_int = 0;
    ESCDELAY: c_int = USUAL_ESCAPE_DELAY;
    TABSIZE: c_int = USUAL_TAB_SIZE;
    acs_map: [Chtype; 128] = [0; 128];
    _nc_wacs: *const Complex = std::ptr::null();
}

const USUAL_ESCAPE_DELAY: c_int = 1000;
const USUAL_TAB_SIZE: c_int = 8;

static CURRENT: Global<RefCell<Option<Rc<Terminal>>>> = Global(RefCell::new(None));
static SCREENS: Global<RefCell<Vec<Rc<Terminal>>>> = Global(RefCell::new(Vec::new()));
static WINDOWS: Global<RefCell<Vec<Rc<Handle>>>> = Global(RefCell::new(Vec::new()));
static WIDE_SYMBOLS: Global<Cell<[Complex; 128]>> = Global(Cell::new([Complex::END; 128]));
static STRINGS: Global<RefCell<BTreeSet<CString>>> = Global(RefCell::new(BTreeSet::new()));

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

#[inline]
pub(crate) fn tab_size() -> c_int {
    TABSIZE.0.get()
}

pub(crate) fn set_tab_size(columns: c_int) {
    TABSIZE.0.set(columns);
}

/// Makes a new screen the current one.
pub(crate) fn keep_screen(terminal: &Rc<Terminal>) {
    if ESCDELAY.0.get() == USUAL_ESCAPE_DELAY {
        set_escape_delay(terminal.screen.escape_delay().as_millis().try_into().unwrap_or(c_int::MAX));
    }
    SCREENS.0.borrow_mut().push(Rc::clone(terminal));
    make_current(Some(Rc::clone(terminal)));
}

pub(crate) fn screens() -> Vec<Rc<Terminal>> {
    SCREENS.0.borrow().clone()
}

/// The screen at this address, if there is one.
pub(crate) fn find_screen(address: *const Terminal) -> Option<Rc<Terminal>> {
    SCREENS.0.borrow().iter().find(|terminal| Rc::as_ptr(terminal) == address).cloned()
}

/// Returns the screen that was current.
pub(crate) fn make_current(terminal: Option<Rc<Terminal>>) -> Option<Rc<Terminal>> {
    if let Some(terminal) = &terminal {
        publish_symbols(terminal.screen.encoding());
        Description::make_current(Some(&terminal.description()));
    }
    let before = CURRENT.0.replace(terminal);
    publish_variables();
    before
}

/// Makes a call with the screen at this address as the current one, if there is such a screen.
pub(crate) fn on_screen<T>(address: *const Terminal, call: impl FnOnce() -> T) -> T {
    let is_other = |_: &Rc<Terminal>| current().is_none_or(|current| Rc::as_ptr(&current) != address);
    let Some(terminal) = find_screen(address).filter(is_other) else { return call() };
    let before = make_current(Some(terminal));
    let result = call();
    make_current(before);
    result
}

pub(crate) fn delete_screen(terminal: &Rc<Terminal>) {
    terminal.panels.borrow_mut().clear();
    terminal.description().delete();
    WINDOWS.0.borrow_mut().retain(|handle| !Rc::ptr_eq(&handle.terminal, terminal));
    SCREENS.0.borrow_mut().retain(|other| !Rc::ptr_eq(other, terminal));
    if current().is_some_and(|current| Rc::ptr_eq(&current, terminal)) {
        make_current(None);
    }
}

pub(crate) fn keep_window(handle: Rc<Handle>) {
    WINDOWS.0.borrow_mut().push(handle);
}

pub(crate) fn has_window(win: Win) -> bool {
    WINDOWS.0.borrow().iter().any(|handle| handle.address() == win)
}

/// Fails for an address that is no window's, and for a window that still has subwindows.
pub(crate) fn delete_window(win: Win) -> Option<()> {
    let mut windows = WINDOWS.0.borrow_mut();
    let index = windows.iter().rposition(|handle| handle.address() == win)?;
    if windows.iter().any(|handle| handle.parent == win) {
        return None;
    }
    let handle = windows.remove(index);
    let Terminal { standard, shown, staged, .. } = &*handle.terminal;
    for slot in [standard, shown, staged, &stdscr.0, &curscr.0, &newscr.0] {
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
    newscr.0.set(terminal.as_ref().map_or(Win::NULL, |terminal| terminal.staged.get()));
    if let Some(Terminal { screen, colors_started, .. }) = terminal.as_deref() {
        publish_size(screen.free_size());
        COLORS.0.set(if colors_started.get() { screen.color_count() as c_int } else { 0 });
        COLOR_PAIRS.0.set(if colors_started.get() { screen.pair_count() as c_int } else { 0 });
    }
}

pub(crate) fn publish_windows() {
    WINDOWS.0.borrow().iter().for_each(|handle| handle.publish());
}

/// Sets the variables that loading an entry sets.
pub(crate) fn publish_description(description: &Description, size: Size) {
    publish_size(size);
    set_tab_size(
        description.entry.number("it").filter(|&tab| tab > 0).map_or(USUAL_TAB_SIZE, |tab| tab as c_int),
    );
}

fn publish_size(size: Size) {
    LINES.0.set(size.rows as c_int);
    COLS.0.set(size.cols as c_int);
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
pub(crate) fn lasting(text: impl AsRef<[u8]>) -> Option<*const c_char> {
    let (string, mut strings) = (CString::new(text.as_ref()).ok()?, STRINGS.0.borrow_mut());
    strings.insert(string.clone());
    strings.get(&string).map(|kept| kept.as_ptr())
}
