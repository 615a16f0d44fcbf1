//! Erasing, deleting and scrolling.

use std::ops::Range;

use super::Canvas;
use crate::cell::Part;
use crate::grid::vacated;
use crate::{Cell, Position};

impl Canvas {
    /// Fills the part of `cols` that is inside the window.
    pub(crate) fn fill(&mut self, row: usize, cols: Range<usize>, cell: Cell) {
        let cols = cols.start..cols.end.min(self.size.cols);
        if row < self.size.rows && !cols.is_empty() {
            self.edit(row, cols, |cells| cells.fill(cell));
        }
    }

    pub(crate) fn clear_rows(&mut self, rows: Range<usize>) {
        for row in rows {
            self.fill(row, 0..self.size.cols, self.background);
        }
    }

    pub(crate) fn clear_to_row_end(&mut self) {
        if !self.cornered {
            self.fill(self.cursor.row, self.cursor.col..self.size.cols, self.background);
        }
    }

    /// As in ncurses, this takes even a last cell that was just written.
    pub(crate) fn clear_to_bottom(&mut self) {
        self.fill(self.cursor.row, self.cursor.col..self.size.cols, self.background);
        self.clear_rows(self.cursor.row + 1..self.size.rows);
    }

    /// Deletes the whole character under the cursor, pulling the rest of the row left.
    pub(crate) fn delete_character(&mut self) {
        let Position { row, col } = self.cursor;
        let doomed = match self.read(row, |cells| cells[col].part) {
            Part::Whole => col..col + 1,
            Part::Left => col..self.size.cols.min(col + 2),
            Part::Right => col.saturating_sub(1)..col + 1,
        };
        let blank = self.background;
        self.edit(row, doomed.start..self.size.cols, |cells| {
            cells[..doomed.len()].fill(blank);
            if let Some(last) = cells.last_mut().filter(|last| last.part == Part::Left) {
                *last = blank;
            }
            cells.rotate_left(doomed.len());
        });
    }

    /// Moves the contents of `rows` up by `lines`, or down if it is negative.
    pub(crate) fn shift_rows(&mut self, rows: Range<usize>, lines: isize) {
        let empty = vacated(&rows, lines);
        if self.size.cols == self.grid.borrow().size().cols {
            self.grid.borrow_mut().rotate(self.offset.row + rows.start..self.offset.row + rows.end, lines);
            self.touch(rows);
        } else {
            let mut moving = Vec::with_capacity(self.size.cols);
            for step in 0..rows.len() - empty.len() {
                let to = if lines > 0 { rows.start + step } else { rows.end - 1 - step };
                moving.clear();
                self.read(to.wrapping_add_signed(lines), |cells| moving.extend_from_slice(cells));
                self.edit(to, 0..self.size.cols, |cells| cells.copy_from_slice(&moving));
            }
        }
        self.clear_rows(empty);
    }

    /// Takes back the last scroll that an echo caused. Returns false if there was none.
    pub(crate) fn unscroll(&mut self) -> bool {
        let Some(saved) = self.scrolled_away.as_mut().and_then(Vec::pop) else { return false };
        self.shift_rows(self.region.clone(), -1);
        let cols = saved.len().min(self.size.cols);
        self.edit(self.region.start, 0..cols, |cells| cells.copy_from_slice(&saved[..cols]));
        true
    }
}
