//! `WINDOW`: an engine window behind the fields that ncurses' macros read.

use std::cell::Cell;
use std::ffi::{c_int, c_short, c_void};
use std::ops::Deref;
use std::rc::Rc;

use keyproof_curses::{Blanks, Position, Window, WindowState};

use crate::forms::Returned;
use crate::state::{self, Terminal};
use crate::values::{self, Chtype, Complex};

/// ncurses' `_SUBWIN` and `_ISPAD`.
const SUBWINDOW: c_short = 0x01;
const PAD: c_short = 0x10;

/// A `WINDOW *`. Only C and [`Handle::create`] make one, so it is null or a live window.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Win(*const Handle);

impl Returned for Win {
    const FAILED: Win = Win::NULL;
}

impl Win {
    pub(crate) const NULL: Win = Win(std::ptr::null());

    /// Makes a call on the window, keeping the fields that C can see in step with it.
    #[inline]
    pub(crate) fn with<T>(self, call: impl FnOnce(&Handle) -> Option<T>) -> Option<T> {
        // SAFETY: the pointer is null or to a window that the program has not deleted.
        let handle = unsafe { self.0.as_ref() }?;
        if handle.pen() != handle.published_pen.get() || handle.terminal.is_shown_by(self) {
            handle.catch_up();
        }
        let result = call(handle);
        handle.fields.cursor.set(short(handle.cursor()));
        result
    }
}

/// ncursesw 6's `struct _win_st`, as curses.h declares it.
#[repr(C)]
struct Fields {
    cursor: Cell<[c_short; 2]>,
    last_cell: Cell<[c_short; 2]>,
    origin: Cell<[c_short; 2]>,
    flags: Cell<c_short>,
    attributes: Cell<Chtype>,
    background: Cell<Chtype>,
    /// `notimeout`, `clearok`, `leaveok`, `scrollok`, `idlok`, `idcok`, `immedok`, `syncok` and `keypad`.
    switches: Cell<[bool; 9]>,
    delay: Cell<c_int>,
    lines: *const c_void,
    region: Cell<[c_short; 2]>,
    /// Column first.
    in_parent: Cell<[c_int; 2]>,
    parent: Win,
    unused: [c_short; 7],
    wide_background: Cell<Complex>,
    pair: Cell<c_int>,
}

#[repr(C)]
pub(crate) struct Handle {
    fields: Fields,
    window: Window,
    pub(crate) terminal: Rc<Terminal>,
    pub(crate) parent: Win,
    /// What `attributes` and `pair` were set to. ncurses' `wattr_set` macro writes them behind our back.
    published_pen: Cell<(Chtype, c_int)>,
}

impl Deref for Handle {
    type Target = Window;

    fn deref(&self) -> &Window {
        &self.window
    }
}

impl Handle {
    pub(crate) fn create(terminal: &Rc<Terminal>, window: Window, parent: Win) -> Win {
        let fields = Fields {
            cursor: Cell::default(),
            last_cell: Cell::default(),
            origin: Cell::default(),
            flags: Cell::default(),
            attributes: Cell::default(),
            background: Cell::default(),
            switches: Cell::default(),
            delay: Cell::default(),
            lines: std::ptr::null(),
            region: Cell::default(),
            in_parent: Cell::default(),
            parent,
            unused: [0; 7],
            wide_background: Cell::new(Complex::END),
            pair: Cell::default(),
        };
        let terminal = Rc::clone(terminal);
        let handle = Rc::new(Handle { fields, window, terminal, parent, published_pen: Cell::default() });
        handle.publish();
        let address = handle.address();
        state::keep_window(handle);
        address
    }

    pub(crate) fn address(&self) -> Win {
        Win(self)
    }

    pub(crate) fn is_curscr(&self) -> bool {
        self.terminal.is_shown_by(self.address())
    }

    /// Makes a call that changes more than the cells and the cursor.
    pub(crate) fn alter<T>(&self, call: impl FnOnce(&Window) -> T) -> T {
        let result = call(self);
        self.publish();
        result
    }

    /// Copies the window's state to the fields.
    pub(crate) fn publish(&self) {
        let WindowState {
            cursor,
            size,
            position,
            position_in_parent,
            is_pad,
            background,
            scroll_region,
            options,
            ..
        } = self.state();
        let fields = &self.fields;
        fields.cursor.set(short(cursor));
        fields.last_cell.set(short((size.rows - 1, size.cols - 1).into()));
        fields.origin.set(short(position));
        fields.flags.set(if is_pad { PAD } else { 0 } | position_in_parent.map_or(0, |_| SUBWINDOW));
        fields.background.set(background.chtype());
        fields.wide_background.set(background.into());
        fields.switches.set([
            options.no_escape_timeout,
            options.repaint,
            options.leave_cursor,
            options.scroll,
            true,
            true,
            options.immediate,
            options.sync,
            options.keypad,
        ]);
        fields.delay.set(options.timeout.map_or(-1, |timeout| timeout.as_millis() as c_int));
        fields.region.set(short((scroll_region.start, scroll_region.end - 1).into()));
        fields.in_parent.set(position_in_parent.map_or([-1; 2], |at| [at.col as c_int, at.row as c_int]));
        self.publish_pen();
    }

    /// The part of [`publish`](Handle::publish) that a change of style needs.
    #[inline]
    pub(crate) fn publish_pen(&self) {
        let style = self.style();
        self.fields.attributes.set(style.chtype());
        self.fields.pair.set(style.pair.0.into());
        self.published_pen.set(self.pen());
    }

    #[inline]
    fn pen(&self) -> (Chtype, c_int) {
        (self.fields.attributes.get(), self.fields.pair.get())
    }

    /// Takes in what changed outside the engine's window: the pen's fields, and for `curscr` the terminal.
    #[cold]
    fn catch_up(&self) {
        self.set_style(values::style(self.fields.attributes.get(), self.fields.pair.get()));
        self.publish_pen();
        if let Some(shown) = self.is_curscr().then(|| self.terminal.screen.capture().ok()).flatten() {
            let corner = Position::default();
            let _ = self.resize(shown.size()).and(shown.copy_to(
                corner,
                shown.size(),
                self,
                corner,
                Blanks::Opaque,
            ));
        }
    }
}

fn short(at: Position) -> [c_short; 2] {
    [at.row as c_short, at.col as c_short]
}
