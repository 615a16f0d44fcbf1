//! Places and extents, in cells.

use std::ops::Add;

use crate::{Error, Result};

/// A cell's place, counted from 0 at the top left. `(row, col)` converts into one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// `y` in C.
    pub row: usize,
    /// `x` in C.
    pub col: usize,
}

impl From<(usize, usize)> for Position {
    fn from((row, col): (usize, usize)) -> Position {
        Position { row, col }
    }
}

impl Add for Position {
    type Output = Position;

    fn add(self, other: Position) -> Position {
        Position { row: self.row.saturating_add(other.row), col: self.col.saturating_add(other.col) }
    }
}

/// The extent of a window or screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// Its height.
    pub rows: usize,
    /// Its width.
    pub cols: usize,
}

impl Size {
    /// C's `WINDOW` holds coordinates in a `short`.
    pub(crate) const MAX_SIDE: usize = i16::MAX as usize;
    /// Keeps a mistaken size from exhausting memory.
    const MAX_CELLS: usize = 1 << 25;

    pub(crate) fn checked(self) -> Result<Size> {
        let sides = 1..=Size::MAX_SIDE;
        if sides.contains(&self.rows)
            && sides.contains(&self.cols)
            && self.rows * self.cols <= Size::MAX_CELLS
        {
            Ok(self)
        } else {
            Err(Error::BadSize)
        }
    }

    pub(crate) fn contains(self, at: Position) -> bool {
        at.row < self.rows && at.col < self.cols
    }

    /// Fails unless a rectangle of size `inner`, placed `at`, lies inside.
    pub(crate) fn must_hold(self, inner: Size, at: Position) -> Result<()> {
        let room = self.beyond(at);
        if inner.rows <= room.rows && inner.cols <= room.cols { Ok(()) } else { Err(Error::OutOfBounds) }
    }

    /// What is left below and to the right of `at`, which is included.
    pub(crate) fn beyond(self, at: Position) -> Size {
        Size { rows: self.rows.saturating_sub(at.row), cols: self.cols.saturating_sub(at.col) }
    }

    /// The largest size within both.
    pub(crate) fn within(self, other: Size) -> Size {
        Size { rows: self.rows.min(other.rows), cols: self.cols.min(other.cols) }
    }

    /// The cell inside that is nearest to `at`.
    pub(crate) fn nearest(self, at: Position) -> Position {
        Position { row: at.row.min(self.rows - 1), col: at.col.min(self.cols - 1) }
    }
}
