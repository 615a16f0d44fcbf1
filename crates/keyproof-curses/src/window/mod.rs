//! Windows: their places and their options.

mod draw;
mod read;
mod refresh;

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

pub use draw::Blanks;

use crate::canvas::Canvas;
use crate::session::Session;
use crate::{Cell, Error, Position, Result, Size, Style, WindowOptions};

/// A rectangle of cells with a cursor: a window, a subwindow or a pad.
///
/// A clone is another handle to the same window; [`duplicate`](Window::duplicate) makes a copy. Drawing
/// changes only the window, and [`refresh`](Window::refresh) shows it.
#[doc(alias = "WINDOW", alias = "delwin")]
#[derive(Clone)]
pub struct Window {
    session: Rc<Session>,
    pub(crate) canvas: Rc<RefCell<Canvas>>,
}

/// All that the C library mirrors in the fields of a `WINDOW`.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each field is the result of the method with its name")]
pub struct WindowState {
    pub cursor: Position,
    pub size: Size,
    pub position: Position,
    pub position_in_parent: Option<Position>,
    pub is_pad: bool,
    pub style: Style,
    pub background: Cell,
    pub scroll_region: Range<usize>,
    pub options: WindowOptions,
}

impl Window {
    pub(crate) fn new(session: &Rc<Session>, canvas: Canvas) -> Window {
        Window { session: Rc::clone(session), canvas: session.adopt(canvas) }
    }

    /// A window that shares this one's cells from `at` on. Within a pad it is a pad.
    ///
    /// Drawing in it does not touch this window, until it is dropped or unless its `sync` option is on.
    #[doc(alias = "derwin", alias = "subwin", alias = "subpad")]
    pub fn subwindow(&self, size: Size, at: impl Into<Position>) -> Result<Window> {
        Ok(Window::new(&self.session, Canvas::inside(&self.canvas, size, at.into())?))
    }

    /// A copy that shares nothing.
    #[doc(alias = "dupwin")]
    pub fn duplicate(&self) -> Window {
        Window::new(&self.session, self.canvas.borrow().duplicate())
    }

    /// Its height and width.
    #[doc(alias = "getmaxyx")]
    pub fn size(&self) -> Size {
        self.canvas.borrow().size
    }

    /// Changes its size, keeping the top left. A subwindow must stay inside its parent.
    #[doc(alias = "wresize")]
    pub fn resize(&self, size: Size) -> Result<()> {
        self.canvas.borrow_mut().resize(size)
    }

    /// Where its top left corner is on the screen. For a pad, where a part of it was last shown.
    #[doc(alias = "getbegyx")]
    pub fn position(&self) -> Position {
        self.canvas.borrow().origin
    }

    /// Moves it on the screen, which it must stay within.
    #[doc(alias = "mvwin")]
    pub fn set_position(&self, at: impl Into<Position>) -> Result<()> {
        let at = at.into();
        self.must_be_pad(false)?;
        self.session.size().must_hold(self.size(), at)?;
        self.canvas.borrow_mut().origin = at;
        self.touch();
        Ok(())
    }

    /// Which of its cells is at this place on the screen, such as a mouse event's. `None` if it is outside.
    #[doc(alias = "wenclose", alias = "wmouse_trafo")]
    pub fn locate(&self, on_screen: impl Into<Position>) -> Option<Position> {
        let (on_screen, origin) = (on_screen.into(), self.screen_origin());
        let at = Position {
            row: on_screen.row.checked_sub(origin.row)?,
            col: on_screen.col.checked_sub(origin.col)?,
        };
        let canvas = self.canvas.borrow();
        match canvas.shown_part {
            Some((from, size)) => size.contains(at).then_some(from + at),
            None => canvas.size.contains(at).then_some(at),
        }
    }

    /// As [`position`](Window::position), but counting the rows that C's `ripoffline` took.
    #[doc(hidden)]
    pub fn screen_origin(&self) -> Position {
        self.canvas.borrow().screen_origin()
    }

    /// Where a subwindow's top left corner is in its parent.
    #[doc(alias = "getparyx")]
    pub fn position_in_parent(&self) -> Option<Position> {
        self.canvas.borrow().place_in_parent()
    }

    /// Has a subwindow show another part of its parent. Its place on the screen stays.
    #[doc(alias = "mvderwin")]
    pub fn set_position_in_parent(&self, at: impl Into<Position>) -> Result<()> {
        self.canvas.borrow_mut().move_in_parent(at.into())
    }

    /// Where its cursor is.
    #[doc(alias = "getyx")]
    #[inline]
    pub fn cursor(&self) -> Position {
        self.canvas.borrow().cursor
    }

    /// Moves the cursor, and returns the window so that a call can follow, as in C's `mv` forms.
    #[doc(alias = "move", alias = "wmove")]
    pub fn move_to(&self, to: impl Into<Position>) -> Result<&Window> {
        self.canvas.borrow_mut().move_to(to.into()).map(|()| self)
    }

    /// Its switches.
    pub fn options(&self) -> WindowOptions {
        self.canvas.borrow().options
    }

    /// Changes its switches: `window.configure(|options| options.keypad = true)`.
    #[doc(alias = "keypad", alias = "scrollok", alias = "nodelay", alias = "timeout")]
    pub fn configure(&self, change: impl FnOnce(&mut WindowOptions)) {
        let before = self.options();
        let mut options = before;
        change(&mut options);
        self.canvas.borrow_mut().options = options;
        if options.keypad != before.keypad {
            self.session.set_keypad(options.keypad);
            // A terminal that has hung up fails the next refresh or read too.
            let _ = self.session.flush();
        }
    }

    #[doc(hidden)]
    pub fn state(&self) -> WindowState {
        let canvas = self.canvas.borrow();
        WindowState {
            cursor: canvas.cursor,
            size: canvas.size,
            position: canvas.origin,
            position_in_parent: canvas.place_in_parent(),
            is_pad: canvas.is_pad,
            style: canvas.style,
            background: canvas.background,
            scroll_region: canvas.region.clone(),
            options: canvas.options,
        }
    }

    pub(crate) fn must_be_pad(&self, pad: bool) -> Result<()> {
        match (self.canvas.borrow().is_pad, pad) {
            (false, true) => Err(Error::WrongKind("a pad")),
            (true, false) => Err(Error::WrongKind("a window that is not a pad")),
            _ => Ok(()),
        }
    }

    /// Changes the cells, and then does what the `sync` and `immediate` options ask.
    #[inline]
    fn change<T>(&self, change: impl FnOnce(&mut Canvas) -> T) -> T {
        let mut canvas = self.canvas.borrow_mut();
        let result = change(&mut canvas);
        if canvas.options.sync {
            canvas.sync_up();
        }
        if canvas.options.immediate {
            drop(canvas);
            self.session.refresh_if_changed(&self.canvas);
        }
        result
    }
}

impl Drop for Window {
    /// As in ncurses, what was drawn through a subwindow that is gone shows when its parent is refreshed.
    fn drop(&mut self) {
        if let Some(parent) =
            self.canvas.borrow().parent.as_ref().filter(|_| Rc::strong_count(&self.canvas) == 1)
        {
            parent.borrow_mut().touch(0..usize::MAX);
        }
    }
}

impl fmt::Debug for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut window = f.debug_struct("Window");
        window
            .field("size", &self.size())
            .field("position", &self.position())
            .field("cursor", &self.cursor());
        window.finish_non_exhaustive()
    }
}
