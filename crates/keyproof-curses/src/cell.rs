//! One column of one row.

use crate::text::width;
use crate::{Error, Result, Style};

/// How many combining marks a cell keeps, as in ncurses.
const MAX_MARKS: usize = 4;

/// Which column of its character a cell is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Whole,
    Left,
    Right,
}

/// A character, up to four combining marks, and a style. A `char` converts into one.
#[doc(alias = "cchar_t", alias = "setcchar", alias = "getcchar")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub(crate) base: char,
    pub(crate) style: Style,
    /// The two halves of a wide character are equal in all but this.
    pub(crate) part: Part,
    /// Padded with NUL.
    marks: [char; MAX_MARKS],
}

impl Cell {
    /// A space in the normal style.
    pub const BLANK: Cell = Cell::new(' ', Style::NORMAL);

    /// A cell with no marks.
    pub const fn new(character: char, style: Style) -> Cell {
        Cell { base: character, style, part: Part::Whole, marks: ['\0'; MAX_MARKS] }
    }

    /// The same with one more combining mark, if there is room and `mark` is one.
    #[must_use]
    pub fn with_mark(mut self, mark: char) -> Cell {
        if width(mark) == Some(0)
            && let Some(free) = self.marks.iter_mut().find(|slot| **slot == '\0')
        {
            *free = mark;
        }
        self
    }

    /// The same in another style.
    #[must_use]
    pub const fn with_style(self, style: Style) -> Cell {
        Cell { style, ..self }
    }

    /// The character, without its marks.
    pub const fn character(self) -> char {
        self.base
    }

    /// The character and then its marks.
    pub fn chars(self) -> impl Iterator<Item = char> {
        std::iter::once(self.base).chain(self.marks.into_iter().take_while(|&mark| mark != '\0'))
    }

    /// The attributes and colours.
    pub const fn style(self) -> Style {
        self.style
    }

    /// The cell that a C `chtype` stands for, its low byte being Latin-1.
    pub const fn from_chtype(bits: u32) -> Cell {
        Cell::new(bits as u8 as char, Style::from_chtype(bits))
    }

    /// The cell as a C `chtype`. Marks are lost, and a character beyond Latin-1 reads as `?`.
    pub fn chtype(self) -> u32 {
        self.style.chtype() | u32::from(u8::try_from(self.base).unwrap_or(b'?'))
    }

    pub(crate) fn has_marks(self) -> bool {
        self.marks[0] != '\0'
    }

    pub(crate) fn is_space(self) -> bool {
        self.base == ' ' && !self.has_marks()
    }

    pub(crate) const fn as_part(self, part: Part) -> Cell {
        Cell { part, ..self }
    }

    /// The cell, if it can fill exactly one column.
    pub(crate) fn narrow(self) -> Result<Cell> {
        if width(self.base) == Some(1) { Ok(self) } else { Err(Error::NotOneColumn(self.base)) }
    }
}

impl From<char> for Cell {
    fn from(character: char) -> Cell {
        Cell::new(character, Style::NORMAL)
    }
}
