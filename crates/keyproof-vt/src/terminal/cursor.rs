//! Moving the cursor: margins, origin mode, reverse wrap and tab stops.

use std::ops::Range;

use super::charset::Charsets;
use super::{Mode, Terminal};
use crate::geometry::Size;
use crate::grid::{Area, Slot};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub(super) row: usize,
    pub(super) col: usize,
    /// A character was written at the right margin, so the next one begins a new line.
    pub(super) pending_wrap: bool,
    pub(super) pen: Slot,
    pub(super) charsets: Charsets,
}

/// What DECSC keeps.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SavedCursor {
    pub(super) cursor: Cursor,
    origin: bool,
}

const TAB_WORDS: usize = (Size::MAX.cols as usize).div_ceil(64);

/// One bit for each column of the widest screen, so that stops outlast a resize.
pub(super) struct TabStops([u64; TAB_WORDS]);

impl Default for TabStops {
    fn default() -> TabStops {
        TabStops([u64::from_le_bytes([1; 8]); TAB_WORDS])
    }
}

impl TabStops {
    pub(super) fn has(&self, col: usize) -> bool {
        self.0[col / 64] >> (col % 64) & 1 == 1
    }

    pub(super) fn set(&mut self, col: usize, stop: bool) {
        self.0[col / 64] = self.0[col / 64] & !(1 << (col % 64)) | u64::from(stop) << (col % 64);
    }

    pub(super) fn clear(&mut self) {
        self.0.fill(0);
    }
}

/// `value` moved into `range`, which must not be empty.
fn clamp(value: usize, range: &Range<usize>) -> usize {
    value.clamp(range.start, range.end - 1)
}

impl Terminal {
    /// The part of the screen that positions are counted from and kept within.
    #[inline]
    pub(super) fn addressable(&self) -> Area {
        if self.mode.contains(Mode::ORIGIN) { self.margins.clone() } else { self.whole_screen() }
    }

    /// The cursor's row and column as the program counts them, from 0.
    pub(super) fn position(&self) -> (usize, usize) {
        let Area { rows, cols } = self.addressable();
        (self.cursor.row.saturating_sub(rows.start), self.cursor.col.saturating_sub(cols.start))
    }

    pub(super) fn within_side_margins(&self) -> bool {
        self.margins.cols.contains(&self.cursor.col)
    }

    pub(super) fn within_margins(&self) -> bool {
        self.within_side_margins() && self.margins.rows.contains(&self.cursor.row)
    }

    /// The column after the last that the cursor can reach by moving right.
    #[inline]
    pub(super) fn right_limit(&self) -> usize {
        if self.cursor.col < self.margins.cols.end { self.margins.cols.end } else { self.cols }
    }

    /// The first column that the cursor can reach by moving left.
    #[inline]
    fn left_limit(&self) -> usize {
        if self.cursor.col >= self.margins.cols.start { self.margins.cols.start } else { 0 }
    }

    /// CUP, counting from 0.
    #[inline]
    pub(super) fn move_to(&mut self, row: usize, col: usize) {
        let Area { rows, cols } = self.addressable();
        self.cursor.row = (rows.start + row).min(rows.end - 1);
        self.cursor.col = (cols.start + col).min(cols.end - 1);
        self.cursor.pending_wrap = false;
    }

    /// CUU
    pub(super) fn move_up(&mut self, count: usize) {
        let top = if self.cursor.row >= self.margins.rows.start { self.margins.rows.start } else { 0 };
        self.cursor.row = self.cursor.row.saturating_sub(count).max(top);
        self.cursor.pending_wrap = false;
    }

    /// CUD
    #[inline]
    pub(super) fn move_down(&mut self, count: usize) {
        let end = if self.cursor.row < self.margins.rows.end { self.margins.rows.end } else { self.rows };
        self.cursor.row = (self.cursor.row + count).min(end - 1);
        self.cursor.pending_wrap = false;
    }

    /// CUF
    pub(super) fn move_right(&mut self, count: usize) {
        self.cursor.col = (self.cursor.col + count).min(self.right_limit() - 1);
        self.cursor.pending_wrap = false;
    }

    /// CUB and BS. With reverse wrap the cursor goes on to the row above, and from the first cell
    /// within the margins to the last.
    pub(super) fn move_left(&mut self, count: usize) {
        let wraps = self.mode.contains(Mode::AUTOWRAP) && self.mode.intersects(Mode::ANY_REVERSE_WRAP);
        let count = count - usize::from(wraps && self.cursor.pending_wrap);
        let left = self.left_limit();
        let room = self.cursor.col - left;
        if wraps && count > 0 && room == 0 && self.cursor.row == self.margins.rows.start {
            (self.cursor.row, self.cursor.col) = (self.margins.rows.end - 1, self.margins.cols.end - 1);
        } else if wraps && count > room {
            let width = self.margins.cols.end - left;
            let cells = width * self.rows;
            let index = (self.cursor.row * width + room + cells - count % cells) % cells;
            (self.cursor.row, self.cursor.col) = (index / width, left + index % width);
        } else {
            self.cursor.col -= count.min(room);
        }
        self.cursor.pending_wrap = false;
    }

    /// CR
    #[inline]
    pub(super) fn carriage_return(&mut self) {
        self.cursor.col =
            if self.mode.contains(Mode::ORIGIN) { self.margins.cols.start } else { self.left_limit() };
        self.cursor.pending_wrap = false;
    }

    /// IND
    #[inline]
    pub(super) fn index(&mut self) {
        if self.cursor.row + 1 == self.margins.rows.end && self.within_side_margins() {
            self.scroll_up(1);
        }
        self.move_down(1);
    }

    /// RI
    pub(super) fn reverse_index(&mut self) {
        if self.cursor.row == self.margins.rows.start && self.within_side_margins() {
            self.scroll_down(1);
        }
        self.move_up(1);
    }

    /// DECFI
    pub(super) fn forward_index(&mut self) {
        if self.cursor.col + 1 == self.margins.cols.end {
            self.delete_columns(self.margins.cols.start, 1);
        } else {
            self.move_right(1);
        }
    }

    /// DECBI
    pub(super) fn back_index(&mut self) {
        if self.cursor.col == self.margins.cols.start {
            self.insert_columns(self.margins.cols.start, 1);
        } else {
            self.move_left(1);
        }
    }

    /// HT and CHT. A tab leaves a pending wrap pending.
    pub(super) fn tab_forward(&mut self, count: usize) {
        if self.cursor.pending_wrap && self.mode.contains(Mode::MORE_FIX | Mode::AUTOWRAP) {
            self.index();
            self.cursor.col = 0;
        }
        let last = self.margins.cols.end - 1;
        self.cursor.col =
            (self.cursor.col + 1..last).filter(|&col| self.tabs.has(col)).nth(count - 1).unwrap_or(last);
    }

    /// CBT
    pub(super) fn tab_backward(&mut self, count: usize) {
        let first = self.addressable().cols.start;
        self.cursor.col =
            (first..self.cursor.col).rev().filter(|&col| self.tabs.has(col)).nth(count - 1).unwrap_or(first);
    }

    /// DECSTBM, counting from 1.
    pub(super) fn set_top_and_bottom(&mut self, top: usize, bottom: usize) {
        if top < bottom.min(self.rows) {
            self.margins.rows = top - 1..bottom.min(self.rows);
            self.move_to(0, 0);
        }
    }

    /// DECSLRM, counting from 1.
    pub(super) fn set_left_and_right(&mut self, left: usize, right: usize) {
        if left < right.min(self.cols) {
            self.margins.cols = left - 1..right.min(self.cols);
            self.move_to(0, 0);
        }
    }

    /// HP's memory lock, which terminfo calls `meml`: the rows above the cursor stop scrolling.
    pub(super) fn lock_rows_above(&mut self) {
        if self.cursor.row + 1 < self.margins.rows.end {
            self.margins.rows.start = self.cursor.row;
        }
    }

    /// DECSC
    pub(super) fn save_cursor(&mut self) {
        self.page.saved = SavedCursor { cursor: self.cursor, origin: self.mode.contains(Mode::ORIGIN) };
        self.page.saved.cursor.charsets.single = None;
    }

    /// DECRC
    pub(super) fn restore_cursor(&mut self) {
        let SavedCursor { cursor, origin } = self.page.saved;
        self.mode.set(Mode::ORIGIN, origin);
        self.restore_pen(cursor.pen);
        self.cursor.charsets = cursor.charsets;
        let Area { rows, cols } = self.addressable();
        (self.cursor.row, self.cursor.col) = (clamp(cursor.row, &rows), clamp(cursor.col, &cols));
        self.cursor.pending_wrap = cursor.pending_wrap;
    }

    /// Takes up a pen that was saved. A hyperlink is not saved with one: it lasts until OSC 8 ends it.
    pub(super) fn restore_pen(&mut self, mut pen: Slot) {
        pen.set_link(self.cursor.pen.link());
        self.cursor.pen = pen;
    }
}
