//! `WINDOW`: an engine window behind the fields that ncurses' macros read.

use std::cell::Cell;
use std::ffi::{c_int, c_short, c_void};
use std::ops::Deref;
use std::rc::Rc;

use keyproof_curses::{Blanks, Position, Window, WindowState};

use crate::forms::Returned;
use crate::refresh::ALL_ROWS;
use crate::screen::Terminal;
use crate::state;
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
        self.peek(|handle| {
            if handle.is_behind() {
                handle.catch_up();
            }
            let result = call(handle);
            if handle.role != Role::Plain {
                handle.write_back();
            }
            handle.fields.cursor.set(short(handle.cursor()));
            result
        })
    }

    /// Gets at the handle as it is.
    #[inline]
    pub(crate) fn peek<T>(self, call: impl FnOnce(&Handle) -> Option<T>) -> Option<T> {
        // SAFETY: the pointer is null or to a window that the program has not deleted.
        call(unsafe { self.0.as_ref() }?)
    }
}

/// `curscr` and `newscr` are copies of the engine's pictures, which are made afresh for each call.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Plain,
    /// `curscr`
    Shown,
    /// `newscr`
    Staged,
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
    pub(crate) role: Role,
    /// What `idlok` and `idcok` were given. It has no effect.
    pub(crate) may_move_rows: Cell<bool>,
    pub(crate) may_move_characters: Cell<bool>,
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
        Handle::create_as(Role::Plain, terminal, window, parent)
    }

    pub(crate) fn create_as(role: Role, terminal: &Rc<Terminal>, window: Window, parent: Win) -> Win {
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
        let handle = Rc::new(Handle {
            fields,
            window,
            terminal: Rc::clone(terminal),
            parent,
            role,
            may_move_rows: Cell::new(false),
            may_move_characters: Cell::new(true),
            published_pen: Cell::default(),
        });
        handle.publish();
        let address = handle.address();
        state::keep_window(handle);
        address
    }

    pub(crate) fn address(&self) -> Win {
        Win(self)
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
            self.may_move_rows.get(),
            self.may_move_characters.get(),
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

    /// Sets the cursor of `curscr` or `newscr`, which `getsyx` reads from the fields. `None` is `leaveok`.
    pub(crate) fn publish_cursor(&self, cursor: Option<Position>) {
        if let Some(cursor) = cursor {
            let _ = self.move_to(cursor);
            self.fields.cursor.set(short(self.cursor()));
        }
        if self.role == Role::Staged && self.options().leave_cursor != cursor.is_none() {
            self.alter(|window| window.configure(|options| options.leave_cursor = cursor.is_none()));
        }
    }

    #[inline]
    fn is_behind(&self) -> bool {
        self.pen() != self.published_pen.get()
            || self.terminal.tab_size.get() != state::tab_size()
            || self.role != Role::Plain
    }

    /// Takes in what changed outside the engine's window: the pen's fields, `TABSIZE`, and the pictures.
    #[cold]
    fn catch_up(&self) {
        let screen = &self.terminal.screen;
        self.set_style(values::style(self.fields.attributes.get(), self.fields.pair.get()));
        self.publish_pen();
        self.terminal.tab_size.set(state::tab_size());
        screen.set_tab_size(state::tab_size().max(1) as usize);
        let picture = match self.role {
            Role::Plain => return,
            Role::Shown => screen.capture(),
            Role::Staged => screen.capture_staged(),
        };
        let corner = Position::default();
        let _ = picture.and_then(|picture| {
            self.resize(picture.size())?;
            picture.copy_to(corner, picture.size(), self, corner, Blanks::Opaque)
        });
        self.set_touched(ALL_ROWS, false);
    }

    /// Passes on to the screen what a call did to `curscr` or `newscr`.
    #[cold]
    fn write_back(&self) {
        let screen = &self.terminal.screen;
        if self.options().repaint {
            screen.invalidate();
            self.alter(|window| window.configure(|options| options.repaint = false));
        }
        if self.role == Role::Staged {
            screen.set_staged_cursor((!self.options().leave_cursor).then(|| self.cursor()));
            if self.is_touched(ALL_ROWS) {
                screen.stage_picture(self);
            }
        }
    }
}

fn short(at: Position) -> [c_short; 2] {
    [at.row as c_short, at.col as c_short]
}
