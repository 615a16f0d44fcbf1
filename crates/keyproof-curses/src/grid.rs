//! Rows of cells, which windows may share, and ranges of changed columns.

use std::ops::{Index, IndexMut, Range};

use crate::cell::Part;
use crate::{Cell, Size};

/// Cells in rows. Each row is its own allocation, so scrolling moves pointers.
///
/// No half of a wide character is ever alone: whoever changes a row goes through [`Grid::edit`].
pub(crate) struct Grid {
    rows: Vec<Vec<Cell>>,
}

impl Grid {
    pub(crate) fn new(size: Size, fill: Cell) -> Grid {
        Grid { rows: vec![vec![fill; size.cols]; size.rows] }
    }

    pub(crate) fn size(&self) -> Size {
        Size { rows: self.rows.len(), cols: self.rows[0].len() }
    }

    /// Keeps the cells that are inside both the old size and the new.
    pub(crate) fn resize(&mut self, size: Size, fill: Cell) {
        self.rows.resize(size.rows, Vec::new());
        for row in &mut self.rows {
            row.resize(size.cols, fill);
            mend(row, size.cols, fill);
        }
    }

    /// Changes some columns of a row, and replaces with `blank` any wide character cut at either end.
    /// Returns the columns that may have changed.
    #[inline]
    pub(crate) fn edit(
        &mut self,
        row: usize,
        cols: Range<usize>,
        blank: Cell,
        change: impl FnOnce(&mut [Cell]),
    ) -> Range<usize> {
        let cells = &mut self.rows[row];
        change(&mut cells[cols.clone()]);
        let before = mend(cells, cols.start, blank).start;
        before..mend(cells, cols.end, blank).end
    }

    /// Moves whole rows up by `lines`, or down if it is negative. Those pushed out come in at the other end.
    pub(crate) fn rotate(&mut self, rows: Range<usize>, lines: isize) {
        let count = lines.unsigned_abs().min(rows.len());
        if lines > 0 { self.rows[rows].rotate_left(count) } else { self.rows[rows].rotate_right(count) }
    }
}

impl Index<usize> for Grid {
    type Output = [Cell];

    fn index(&self, row: usize) -> &[Cell] {
        &self.rows[row]
    }
}

impl IndexMut<usize> for Grid {
    fn index_mut(&mut self, row: usize) -> &mut [Cell] {
        &mut self.rows[row]
    }
}

/// Blanks the halves of wide characters that do not match across the left edge of column `seam`.
/// Returns the columns blanked.
#[inline(always)]
pub(crate) fn mend(cells: &mut [Cell], seam: usize, blank: Cell) -> Range<usize> {
    let left = seam > 0 && cells[seam - 1].part == Part::Left;
    let right = cells.get(seam).is_some_and(|cell| cell.part == Part::Right);
    if left == right && (!left || cells[seam - 1].as_part(Part::Right) == cells[seam]) {
        return seam..seam;
    }
    let cut = seam - usize::from(left)..seam + usize::from(right);
    cells[cut.clone()].fill(blank);
    cut
}

/// The rows of `rows` that scrolling by `lines` leaves empty.
pub(crate) fn vacated(rows: &Range<usize>, lines: isize) -> Range<usize> {
    let count = lines.unsigned_abs().min(rows.len());
    if lines > 0 { rows.end - count..rows.end } else { rows.start..rows.start + count }
}

/// For each row, the columns that changed since it was last copied onwards.
#[derive(Clone)]
pub(crate) struct Damage {
    rows: Vec<Range<usize>>,
}

impl Damage {
    /// Everything changed.
    pub(crate) fn full(size: Size) -> Damage {
        Damage { rows: vec![0..size.cols; size.rows] }
    }

    #[inline]
    pub(crate) fn add(&mut self, row: usize, cols: Range<usize>) {
        let span = &mut self.rows[row];
        if Range::is_empty(span) {
            *span = cols;
        } else if !cols.is_empty() {
            *span = span.start.min(cols.start)..span.end.max(cols.end);
        }
    }

    pub(crate) fn get(&self, row: usize) -> Range<usize> {
        self.rows.get(row).cloned().unwrap_or_default()
    }

    pub(crate) fn take(&mut self, row: usize) -> Range<usize> {
        std::mem::take(&mut self.rows[row])
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.iter().all(Range::is_empty)
    }
}
