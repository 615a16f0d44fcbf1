//! Getting a window onto the terminal.

use std::ops::Range;
use std::rc::Rc;

use super::Window;
use crate::{Error, Position, Result, Size};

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
        let on_screen = to + Position { row: canvas.rows_above, col: 0 };
        display.size().must_hold(size, on_screen)?;
        for row in 0..size.rows {
            let at = on_screen + Position { row, col: 0 };
            canvas.read(from.row + row, |cells| display.stage(at, &cells[from.col..][..size.cols]));
            canvas.touched.take(from.row + row);
        }
        (canvas.origin, canvas.shown_part) = (to, Some((from, size)));
        display.repaint |= std::mem::take(&mut canvas.options.repaint);
        let cursor = canvas.cursor.row.checked_sub(from.row).zip(canvas.cursor.col.checked_sub(from.col));
        if canvas.options.leave_cursor {
            display.cursor = None;
        } else if let Some(cursor) = cursor.map(Position::from).filter(|&cursor| size.contains(cursor)) {
            display.cursor = Some(on_screen + cursor);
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

    /// Touches in this subwindow what is touched in its ancestors. A refresh does that too.
    #[doc(alias = "wsyncdown")]
    pub fn touch_from_ancestors(&self) {
        self.canvas.borrow_mut().sync_down();
    }

    /// Touches what lies on the screen where `other` is touched.
    pub(crate) fn touch_over_changes_of(&self, other: &Window) {
        if !Rc::ptr_eq(&self.canvas, &other.canvas) {
            self.canvas.borrow_mut().take_damage_on_screen(&other.canvas.borrow());
        }
    }

    /// Has the next refresh draw these rows even if the terminal should be showing them already.
    #[doc(alias = "wredrawln", alias = "redrawwin")]
    pub fn invalidate(&self, rows: Range<usize>) {
        let (top, height) = (self.canvas.borrow().screen_origin().row, self.size().rows);
        self.session.display.borrow_mut().forget(top + rows.start.min(height)..top + rows.end.min(height));
        self.set_touched(rows, true);
    }
}
