//! Windows: their places, their options, and getting them onto the terminal.

mod draw;
mod read;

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
    canvas: Rc<RefCell<Canvas>>,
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

    fn must_be_pad(&self, pad: bool) -> Result<()> {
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

/// Refreshing.
impl Window {
    /// Shows the window's changes on the terminal, and puts the terminal's cursor at the window's.
    #[doc(alias = "wrefresh")]
    pub fn refresh(&self) -> Result<()> {
        self.stage()?;
        self.session.update()
    }

    /// Gathers the window's changes for the next [`Screen::update`](crate::Screen::update). Of windows that
    /// overlap, the one staged last is on top. A pad is shown again as [`stage_pad`](Window::stage_pad) last
    /// showed it.
    #[doc(alias = "wnoutrefresh")]
    pub fn stage(&self) -> Result<()> {
        let shown_part = self.canvas.borrow().shown_part;
        if let Some((from, size)) = shown_part {
            return self.stage_pad(from, size, self.position());
        }
        self.must_be_pad(false)?;
        self.session.stage(&mut self.canvas.borrow_mut());
        Ok(())
    }

    /// Gathers a rectangle of a pad, starting at `from`, to be shown at `to` on the screen. It is cut to the
    /// pad, and must then fit the screen.
    #[doc(alias = "pnoutrefresh", alias = "prefresh")]
    pub fn stage_pad(&self, from: impl Into<Position>, size: Size, to: impl Into<Position>) -> Result<()> {
        let (from, to) = (from.into(), to.into());
        self.must_be_pad(true)?;
        let canvas = &mut *self.canvas.borrow_mut();
        let mut display = self.session.display.borrow_mut();
        let size = size.within(canvas.size.beyond(from)).checked().map_err(|_| Error::OutOfBounds)?;
        display.size().must_hold(size, to)?;
        for row in 0..size.rows {
            let at = to + Position { row, col: 0 };
            canvas.read(from.row + row, |cells| display.stage(at, &cells[from.col..][..size.cols]));
            canvas.touched.take(from.row + row);
        }
        (canvas.origin, canvas.shown_part) = (to, Some((from, size)));
        display.repaint |= std::mem::take(&mut canvas.options.repaint);
        let cursor = canvas.cursor.row.checked_sub(from.row).zip(canvas.cursor.col.checked_sub(from.col));
        if canvas.options.leave_cursor {
            display.cursor = None;
        } else if let Some(cursor) = cursor.map(Position::from).filter(|&cursor| size.contains(cursor)) {
            display.cursor = Some(to + cursor);
        }
        Ok(())
    }

    /// Has the next refresh copy the whole window, as is needed after another window covered it.
    #[doc(alias = "touchwin")]
    pub fn touch(&self) {
        self.set_touched(0..usize::MAX, true);
    }

    /// Marks rows as changed or unchanged since the last refresh.
    #[doc(alias = "wtouchln", alias = "touchline", alias = "untouchwin")]
    pub fn set_touched(&self, rows: Range<usize>, touched: bool) {
        let canvas = &mut *self.canvas.borrow_mut();
        if touched {
            canvas.touch(rows);
        } else {
            for row in rows.start..rows.end.min(canvas.size.rows) {
                canvas.touched.take(row);
            }
        }
    }

    /// Whether any of these rows changed since the last refresh.
    #[doc(alias = "is_wintouched", alias = "is_linetouched")]
    pub fn is_touched(&self, rows: Range<usize>) -> bool {
        let canvas = self.canvas.borrow();
        (rows.start..rows.end.min(canvas.size.rows)).any(|row| !canvas.touched.get(row).is_empty())
    }

    /// Touches in its ancestors what is touched in this subwindow.
    #[doc(alias = "wsyncup")]
    pub fn touch_ancestors(&self) {
        self.canvas.borrow().sync_up();
    }

    /// Has the next refresh draw these rows even if the terminal should be showing them already.
    #[doc(alias = "wredrawln", alias = "redrawwin")]
    pub fn invalidate(&self, rows: Range<usize>) {
        let (top, height) = (self.position().row, self.size().rows);
        self.session.display.borrow_mut().forget(top + rows.start.min(height)..top + rows.end.min(height));
        self.set_touched(rows, true);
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
