//! Erasing, inserting, deleting and scrolling.

use std::ops::Range;

use super::{Mode, Terminal};
use crate::grid::{Area, Attributes, Row, Shape, Slot};
use crate::style::Underline;

/// Which sequence last protected characters. It decides which erasures respect them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Protection {
    None,
    /// DECSCA: only the selective erasures do.
    Dec,
    /// SPA: ED, EL and ECH do too.
    Iso,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Erasure {
    Ordinary,
    Selective,
}

impl Terminal {
    /// What an erased cell holds: the current background colour.
    #[inline]
    pub(super) fn blank(&self) -> Slot {
        self.cursor.pen.erased()
    }

    fn erase(&mut self, area: Area, erasure: Erasure) {
        match (self.protection, erasure) {
            (Protection::None, _) | (Protection::Dec, Erasure::Ordinary) => {
                self.page.grid.fill(area, self.blank())
            }
            _ => self.erase_unprotected(area, self.blank()),
        }
    }

    pub(super) fn erase_unprotected(&mut self, area: Area, blank: Slot) {
        for row in area.rows {
            self.page.grid[row].fill_unprotected(area.cols.clone(), blank, self.cols);
        }
    }

    fn erase_in_row(&mut self, cols: Range<usize>, erasure: Erasure) {
        self.erase(Area { rows: self.cursor.row..self.cursor.row + 1, cols }, erasure);
        self.cursor.pending_wrap = false;
    }

    /// EL and DECSEL
    pub(super) fn erase_line(&mut self, part: u16, erasure: Erasure) {
        match part {
            0 => self.erase_in_row(self.cursor.col..self.cols, erasure),
            1 => self.erase_in_row(0..self.cursor.col + 1, erasure),
            2 => self.erase_in_row(0..self.cols, erasure),
            _ => {}
        }
    }

    /// ED and DECSED
    pub(super) fn erase_display(&mut self, part: u16, erasure: Erasure) {
        let rows = match part {
            0 => self.cursor.row + 1..self.rows,
            1 => 0..self.cursor.row,
            2 => 0..self.rows,
            3 => return self.history.clear(),
            _ => return,
        };
        if part != 0 || (self.cursor.row, self.cursor.col) == (0, 0) {
            self.clear_wrap_into_top();
        }
        self.erase_line(part, erasure);
        self.erase(Area { rows, cols: 0..self.cols }, erasure);
    }

    /// Erases everything, whether protected or not.
    pub(super) fn clear_screen(&mut self) {
        self.clear_wrap_into_top();
        self.page.grid.fill(self.whole_screen(), self.blank());
        self.cursor.pending_wrap = false;
    }

    /// The row of the scrollback that the top row may continue.
    pub(super) fn row_before_top(&mut self) -> Option<&mut Row> {
        self.history.newest_mut().filter(|_| !self.mode.contains(Mode::ALTERNATE_SCREEN))
    }

    fn clear_wrap_into_top(&mut self) {
        if let Some(row) = self.row_before_top() {
            row.clear_wrap();
        }
    }

    /// ECH. In xterm it ends a wrap even if it stops short of the row's end.
    pub(super) fn erase_characters(&mut self, count: usize) {
        self.page.grid[self.cursor.row].clear_wrap();
        self.erase_in_row(self.cursor.col..self.cols.min(self.cursor.col + count), Erasure::Ordinary);
    }

    /// ICH
    pub(super) fn insert_characters(&mut self, count: usize) {
        self.cursor.pending_wrap = false;
        if self.within_side_margins() {
            let blank = self.blank();
            self.page.grid[self.cursor.row].insert(
                self.cursor.col..self.margins.cols.end,
                count,
                blank,
                self.cols,
            );
        }
    }

    /// DCH
    pub(super) fn delete_characters(&mut self, count: usize) {
        if self.within_side_margins() {
            self.cursor.pending_wrap = false;
            let blank = self.blank();
            self.page.grid[self.cursor.row].delete(
                self.cursor.col..self.margins.cols.end,
                count,
                blank,
                self.cols,
            );
        }
    }

    /// The scrolling region from the cursor's row down.
    fn region_below(&self) -> Area {
        Area { rows: self.cursor.row..self.margins.rows.end, cols: self.margins.cols.clone() }
    }

    /// IL
    pub(super) fn insert_lines(&mut self, count: usize) {
        if self.within_margins() {
            self.scroll_area_down(self.region_below(), count);
            self.carriage_return();
        }
    }

    /// DL
    pub(super) fn delete_lines(&mut self, count: usize) {
        if self.within_margins() {
            self.scroll_area_up(self.region_below(), count);
            self.carriage_return();
        }
    }

    /// SU
    #[inline]
    pub(super) fn scroll_up(&mut self, count: usize) {
        self.scroll_area_up(self.margins.clone(), count);
    }

    #[inline]
    fn scroll_area_up(&mut self, area: Area, count: usize) {
        let blank = self.blank();
        let keeps_history = area.rows.start == 0 && !self.mode.contains(Mode::ALTERNATE_SCREEN);
        self.page.grid.scroll_up(area, count, blank, keeps_history.then_some(&mut self.history));
    }

    /// SD
    pub(super) fn scroll_down(&mut self, count: usize) {
        self.scroll_area_down(self.margins.clone(), count);
    }

    fn scroll_area_down(&mut self, area: Area, count: usize) {
        if area.rows.start == 0 {
            self.clear_wrap_into_top();
        }
        self.page.grid.scroll_down(area, count, self.blank());
    }

    /// DECIC, SR and DECBI, which do nothing while the cursor is outside the margins.
    pub(super) fn insert_columns(&mut self, col: usize, count: usize) {
        if self.within_margins() {
            let blank = self.blank();
            for row in self.page.grid.rows_mut(self.margins.rows.clone()) {
                row.insert(col..self.margins.cols.end, count, blank, self.cols);
            }
        }
    }

    /// DECDC, SL and DECFI, which do nothing while the cursor is outside the margins.
    pub(super) fn delete_columns(&mut self, col: usize, count: usize) {
        if self.within_margins() {
            let blank = self.blank();
            for row in self.page.grid.rows_mut(self.margins.rows.clone()) {
                row.delete(col..self.margins.cols.end, count, blank, self.cols);
            }
        }
    }

    /// DECALN
    pub(super) fn alignment_pattern(&mut self) {
        self.mode.remove(Mode::ORIGIN);
        self.cursor.pen.set_attributes(!Attributes::PROTECTED, false);
        self.cursor.pen.set_underline(Underline::None);
        self.margins = self.whole_screen();
        self.move_to(0, 0);
        self.page.grid.fill(self.whole_screen(), Slot::EMPTY.writing('E'.into(), Shape::Narrow));
    }
}
