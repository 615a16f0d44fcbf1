//! Cell storage: the rows of a screen, and the scrollback they leave for.

mod row;
mod slot;
mod tables;

use std::collections::VecDeque;
use std::ops::{Index, IndexMut, Range};

pub(crate) use row::Row;
pub(crate) use slot::{Attributes, Shape, Slot};
pub(crate) use tables::{Links, Marks};

/// A rectangle of cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) rows: Range<usize>,
    pub(crate) cols: Range<usize>,
}

/// The rows of one screen. Scrolling moves rows, not cells, and reuses their memory.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    rows: VecDeque<Row>,
    cols: usize,
}

impl Grid {
    pub(crate) fn new(cols: usize, rows: usize) -> Grid {
        Grid { rows: vec![Row::default(); rows].into(), cols }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter()
    }

    pub(crate) fn rows_mut(&mut self, rows: Range<usize>) -> impl Iterator<Item = &mut Row> {
        self.rows.range_mut(rows)
    }

    pub(crate) fn stored_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.rows.iter_mut().flat_map(Row::stored_mut)
    }

    /// Sets every cell of `area` to the narrow `slot`.
    pub(crate) fn fill(&mut self, area: Area, slot: Slot) {
        let rows = self.rows.range_mut(area.rows);
        if area.cols.len() == self.cols {
            rows.for_each(|row| row.clear(slot));
        } else {
            for row in rows {
                row.fill(area.cols.clone(), slot, self.cols);
                if area.cols.end == self.cols {
                    row.clear_wrap();
                }
            }
        }
    }

    /// Moves the contents of `area` up. Whole rows that leave go to `history`, if there is one.
    #[inline]
    pub(crate) fn scroll_up(
        &mut self,
        area: Area,
        count: usize,
        blank: Slot,
        mut history: Option<&mut History>,
    ) {
        let Range { start, end } = area.rows;
        let count = count.min(end - start);
        if count > 0 && end - start < self.rows.len() {
            self.clear_wrap_into(start);
            self.clear_wrap_into(end);
        }
        if area.cols.len() < self.cols {
            self.copy(Area { rows: start + count..end, cols: area.cols.clone() }, start, area.cols.start);
            return self.fill(Area { rows: end - count..end, cols: area.cols }, blank);
        }
        for index in start..start + count {
            let row = &mut self.rows[index];
            if let Some(history) = &mut history {
                history.exchange(row, self.cols);
            }
            row.clear(blank);
        }
        if end - start == self.rows.len() {
            self.rows.rotate_left(count);
        } else {
            self.rows.make_contiguous()[start..end].rotate_left(count);
        }
    }

    /// Moves the contents of `area` down.
    pub(crate) fn scroll_down(&mut self, area: Area, count: usize, blank: Slot) {
        let Range { start, end } = area.rows;
        let count = count.min(end - start);
        if area.cols.len() < self.cols {
            self.copy(
                Area { rows: start..end - count, cols: area.cols.clone() },
                start + count,
                area.cols.start,
            );
        } else if end - start == self.rows.len() {
            self.rows.rotate_right(count);
        } else {
            self.rows.make_contiguous()[start..end].rotate_right(count);
        }
        self.fill(Area { rows: start..start + count, cols: area.cols }, blank);
        self.clear_wrap_into(start);
        self.clear_wrap_into(end);
    }

    /// Notes that `row` no longer continues the row above it.
    #[inline]
    fn clear_wrap_into(&mut self, row: usize) {
        if let Some(above) = row.checked_sub(1) {
            self.rows[above].clear_wrap();
        }
    }

    /// Copies `source` so that its first cell lands on `row` and `col`. The two places may overlap.
    pub(crate) fn copy(&mut self, source: Area, row: usize, col: usize) {
        let (rows, height) = (self.rows.make_contiguous(), source.rows.len());
        for step in 0..height {
            let offset = if row > source.rows.start { height - 1 - step } else { step };
            let (from, to) = (source.rows.start + offset, row + offset);
            rows[to].clear_wrap();
            if let Some(slot) = rows[from].filling(&source.cols) {
                rows[to].fill(col..col + source.cols.len(), slot, self.cols);
            } else if let Ok([cells, target]) = rows.get_disjoint_mut([from, to]) {
                target.copy_from(cells, source.cols.clone(), col, self.cols);
            } else {
                let cells = rows[from].clone();
                rows[to].copy_from(&cells, source.cols.clone(), col, self.cols);
            }
        }
    }

    /// Changes the size without reflowing text. Rows are added and removed at the bottom.
    pub(crate) fn resize(&mut self, cols: usize, rows: usize) {
        self.rows.resize_with(rows, Row::default);
        for row in &mut self.rows {
            row.resize(self.cols, cols);
        }
        self.cols = cols;
        self.clear_wrap_into(rows);
    }

    /// Puts up to `count` of the newest rows of `history` back at the top, and says how many.
    pub(crate) fn restore(&mut self, history: &mut History, count: usize) -> usize {
        let count = count.min(history.rows.len());
        for (mut row, cols) in history.rows.drain(history.rows.len() - count..).rev() {
            row.resize(cols, self.cols);
            self.rows.push_front(row);
        }
        count
    }

    /// Panics if the grid is not of this size or a row is broken.
    pub(crate) fn check(&self, cols: usize, rows: usize) {
        assert_eq!((self.cols, self.rows.len()), (cols, rows));
        self.rows.iter().for_each(|row| row.check(cols));
        assert_eq!(self.rows[rows - 1].wrapped_at(), None, "the last row continues on no other");
    }
}

impl Index<usize> for Grid {
    type Output = Row;

    #[inline]
    fn index(&self, row: usize) -> &Row {
        &self.rows[row]
    }
}

impl IndexMut<usize> for Grid {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut Row {
        &mut self.rows[row]
    }
}

/// The scrollback: rows that left the top of the main screen, each with the width it had.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    rows: VecDeque<(Row, usize)>,
    limit: usize,
}

impl History {
    pub(crate) fn new(limit: usize) -> History {
        History { rows: VecDeque::new(), limit }
    }

    /// Takes `row`, and leaves in its place a spare one for the caller to clear.
    #[inline]
    fn exchange(&mut self, row: &mut Row, cols: usize) {
        if self.limit == 0 {
            return;
        }
        let oldest = if self.rows.len() == self.limit { self.rows.pop_front() } else { None };
        let spare = oldest.map(|(row, _)| row).unwrap_or_default();
        self.rows.push_back((std::mem::replace(row, spare), cols));
    }

    pub(crate) fn clear(&mut self) {
        self.rows.clear();
    }

    pub(crate) fn stored_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.rows.iter_mut().flat_map(|(row, _)| row.stored_mut())
    }

    /// The newest row, which the top row of the main screen may continue.
    pub(crate) fn newest_mut(&mut self) -> Option<&mut Row> {
        self.rows.back_mut().map(|(row, _)| row)
    }

    /// Each row with its width, oldest first.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&Row, usize)> {
        self.rows.iter().map(|(row, cols)| (row, *cols))
    }
}

/// The right-trimmed text of `rows`, each given with its width. With `join_wraps`, a row and those that
/// continue it make one line.
pub(crate) fn lines<'a>(
    rows: impl Iterator<Item = (&'a Row, usize)>,
    join_wraps: bool,
    marks: &Marks,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut continued = false;
    for (row, cols) in rows {
        let mut line = if continued { lines.pop().unwrap_or_default() } else { String::new() };
        row.push_text(cols, join_wraps, marks, &mut line);
        lines.push(line);
        continued = join_wraps && row.wrapped_at().is_some();
    }
    lines.iter_mut().for_each(|line| line.truncate(line.trim_end_matches(' ').len()));
    lines
}
