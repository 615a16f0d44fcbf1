//! Sizes and positions, and their spellings.

use std::fmt;
use std::str::FromStr;

/// The size of a screen in cells, written `COLSxROWS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// The width.
    pub cols: u16,
    /// The height.
    pub rows: u16,
}

impl Size {
    /// The largest screen.
    pub const MAX: Size = Size::new(1000, 1000);

    /// A size of `cols` by `rows`.
    pub const fn new(cols: u16, rows: u16) -> Size {
        Size { cols, rows }
    }

    /// The nearest size that a screen can have.
    pub(crate) fn clamped(self) -> Size {
        Size::new(self.cols.clamp(1, Size::MAX.cols), self.rows.clamp(1, Size::MAX.rows))
    }
}

impl Default for Size {
    fn default() -> Size {
        Size::new(80, 24)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.cols, self.rows)
    }
}

/// Why text is not a [`Size`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseSizeError {
    /// It is not two numbers with an `x` between them.
    #[error("`{}` is not a size: write COLSxROWS, such as 80x24", .0.escape_debug())]
    Malformed(String),
    /// One of the numbers is zero or too large.
    #[error("size {0} is out of range: a screen is from 1x1 to {max}", max = Size::MAX)]
    OutOfRange(String),
}

impl FromStr for Size {
    type Err = ParseSizeError;

    fn from_str(text: &str) -> Result<Size, ParseSizeError> {
        let (cols, rows) =
            number_pair(text, &['x', 'X', '×']).ok_or_else(|| ParseSizeError::Malformed(text.to_owned()))?;
        let size = Size::new(cols, rows);
        if size == size.clamped() { Ok(size) } else { Err(ParseSizeError::OutOfRange(text.to_owned())) }
    }
}

/// A cell's place, counted from 0 and written `ROW,COL`. Positions order as text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Rows from the top.
    pub row: u16,
    /// Columns from the left.
    pub col: u16,
}

impl Position {
    /// The position at `row` and `col`.
    pub const fn new(row: u16, col: u16) -> Position {
        Position { row, col }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.row, self.col)
    }
}

/// Why text is not a [`Position`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParsePositionError {
    /// It is not two numbers with a comma between them.
    #[error("`{}` is not a position: write ROW,COL counted from 0, such as 3,4", .0.escape_debug())]
    Malformed(String),
    /// It lies outside even the largest screen.
    #[error("position {0} is outside the largest screen, {max}", max = Size::MAX)]
    OutOfRange(String),
}

impl FromStr for Position {
    type Err = ParsePositionError;

    fn from_str(text: &str) -> Result<Position, ParsePositionError> {
        match number_pair(text, &[',']) {
            Some((row, col)) if row < Size::MAX.rows && col < Size::MAX.cols => Ok(Position::new(row, col)),
            Some(_) => Err(ParsePositionError::OutOfRange(text.to_owned())),
            None => Err(ParsePositionError::Malformed(text.to_owned())),
        }
    }
}

/// Two decimal numbers around a separator. They saturate, so that a huge one is reported as out of range.
fn number_pair(text: &str, separators: &[char]) -> Option<(u16, u16)> {
    let number = |digits: &str| {
        let digits = digits.trim_matches(' ');
        (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
            .then(|| digits.parse().unwrap_or(u16::MAX))
    };
    let (first, second) = text.split_once(separators)?;
    number(first).zip(number(second))
}
