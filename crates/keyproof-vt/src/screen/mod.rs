//! The picture that tests look at and compare.

mod locate;
mod mask;

pub use locate::LocatedText;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::geometry::{Position, Size};
use crate::grid::{Grid, Links, Marks, Shape, Slot};
use crate::style::Style;

/// What the terminal shows at one moment.
///
/// Screens are equal when they have the same size and cursor and look the same, whatever bytes drew them.
/// A cell that was never written equals a written space, and a space keeps only as much of its style as
/// can be seen: one that is merely bold or red is a plain space. Where text wrapped makes no difference.
#[derive(Clone)]
pub struct Screen {
    size: Size,
    cursor: Position,
    cursor_visible: bool,
    /// No row ends in [`BLANK`], which makes the comparison canonical.
    rows: Vec<Vec<OwnedCell>>,
    /// In order, each row that continues on the next, and the column where its text does so.
    wraps: Vec<Position>,
}

impl PartialEq for Screen {
    fn eq(&self, other: &Screen) -> bool {
        self.compared() == other.compared()
    }
}

impl Eq for Screen {}

impl Hash for Screen {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.compared().hash(state);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct OwnedCell {
    style: Slot,
    /// The cell's one character in `utf8[..len]`, unless it has marks.
    utf8: [u8; 4],
    len: u8,
    width: u8,
    rare: Option<Arc<Rare>>,
}

/// What few cells have.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Rare {
    marked_text: Option<String>,
    link: Option<Arc<str>>,
}

static BLANK: OwnedCell = OwnedCell::plain(' ');

impl OwnedCell {
    const fn plain(c: char) -> OwnedCell {
        let mut utf8 = [0; 4];
        let len = c.encode_utf8(&mut utf8).len() as u8;
        OwnedCell { style: Slot::EMPTY, utf8, len, width: 1, rare: None }
    }

    fn capture(slot: Slot, marks: &Marks, links: &Links) -> OwnedCell {
        let single = Marks::single(slot.code());
        let mut cell = OwnedCell::plain(single.unwrap_or(' '));
        match slot.shape() {
            Shape::Narrow => {}
            Shape::LeftHalf => cell.width = 2,
            Shape::RightHalf => (cell.width, cell.len) = (0, 0),
        }
        cell.style = slot.visible_style(single == Some(' ') && cell.width == 1);
        if single.is_none() || slot.link() != 0 {
            let marked_text = single.is_none().then(|| {
                let mut text = String::new();
                marks.push_text(slot.code(), &mut text);
                text
            });
            cell.rare = Some(Arc::new(Rare { marked_text, link: links.get(slot.link()).cloned() }));
        }
        cell
    }
}

fn trim(row: &mut Vec<OwnedCell>) {
    row.truncate(row.iter().rposition(|cell| *cell != BLANK).map_or(0, |last| last + 1));
}

impl Screen {
    pub(crate) fn capture(
        grid: &Grid,
        marks: &Marks,
        links: &Links,
        size: Size,
        cursor: Position,
        cursor_visible: bool,
    ) -> Screen {
        let rows = grid.rows().map(|row| {
            let mut cells =
                row.used(size.cols.into()).map(|slot| OwnedCell::capture(slot, marks, links)).collect();
            trim(&mut cells);
            cells
        });
        let wraps = (0..size.rows)
            .zip(grid.rows())
            .filter_map(|(number, row)| Some(Position::new(number, row.wrapped_at()?)));
        Screen { size, cursor, cursor_visible, rows: rows.collect(), wraps: wraps.collect() }
    }

    fn compared(&self) -> (Size, Position, bool, &[Vec<OwnedCell>]) {
        (self.size, self.cursor, self.cursor_visible, &self.rows)
    }

    /// Whether the text of `row` reached the right edge and went on in the next row.
    pub fn is_wrapped(&self, row: u16) -> bool {
        self.wrapped_at(row).is_some()
    }

    fn wrapped_at(&self, row: u16) -> Option<u16> {
        self.wraps.binary_search_by_key(&row, |wrap| wrap.row).ok().map(|index| self.wraps[index].col)
    }

    /// The number of columns and rows.
    pub fn size(&self) -> Size {
        self.size
    }

    /// Where the cursor is. After text that fills a row it stays on the last column.
    pub fn cursor(&self) -> Position {
        self.cursor
    }

    /// Whether the cursor is shown.
    pub fn cursor_visible(&self) -> bool {
        self.cursor_visible
    }

    /// The cell at `position`, or `None` outside the screen.
    pub fn cell(&self, position: Position) -> Option<Cell<'_>> {
        let row = self.rows.get(usize::from(position.row))?;
        (position.col < self.size.cols).then(|| Cell(row.get(usize::from(position.col)).unwrap_or(&BLANK)))
    }

    /// One cell for each column of `row`; none if the row is outside the screen.
    pub fn cells(&self, row: u16) -> impl Iterator<Item = Cell<'_>> {
        (0..self.size.cols).map_while(move |col| self.cell(Position::new(row, col)))
    }

    /// The text of `row` without its trailing spaces. A wide character appears once.
    pub fn row_text(&self, row: u16) -> String {
        let cells = self.rows.get(usize::from(row)).map_or(&[][..], Vec::as_slice);
        let mut text = String::with_capacity(cells.len());
        text.extend(cells.iter().map(|cell| Cell(cell).text()));
        text.truncate(text.trim_end_matches(' ').len());
        text
    }

    /// The text of every row, as [`Screen::row_text`] gives it.
    pub fn rows(&self) -> Vec<String> {
        (0..self.size.rows).map(|row| self.row_text(row)).collect()
    }

    /// The text of every row, with a newline between each two.
    pub fn text(&self) -> String {
        self.rows().join("\n")
    }

    /// The text of the rectangle from `first` to `last`, both included, cut to the screen. Rows are
    /// right-trimmed and joined by newlines. A wide character counts where its left half is.
    pub fn region_text(&self, first: Position, last: Position) -> String {
        let row_text = |row: u16| {
            let cells = self.cells(row).take(usize::from(last.col) + 1).skip(first.col.into());
            cells.map(Cell::text).collect::<String>().trim_end_matches(' ').to_owned()
        };
        (first.row..=last.row.min(self.size.rows - 1)).map(row_text).collect::<Vec<String>>().join("\n")
    }
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

/// Shows everything that equality looks at, with cells that are alike gathered into runs.
impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = if self.cursor_visible { "" } else { " hidden" };
        write!(f, "Screen {} cursor {}{hidden}", self.size, self.cursor)?;
        for (number, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            write!(f, "\n{number:>3}")?;
            for run in row.chunk_by(|a, b| a.style == b.style && Cell(a).hyperlink() == Cell(b).hyperlink()) {
                write!(f, " {:?}", run.iter().map(|cell| Cell(cell).text()).collect::<String>())?;
                if run[0].style != Slot::EMPTY {
                    write!(f, "({})", run[0].style.style())?;
                }
                if let Some(link) = Cell(&run[0]).hyperlink() {
                    write!(f, "<{}>", link.escape_debug())?;
                }
            }
        }
        Ok(())
    }
}

/// One cell of a [`Screen`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell<'a>(&'a OwnedCell);

impl<'a> Cell<'a> {
    /// The character with its marks: `" "` for a blank, and `""` for the right half of a wide character.
    pub fn text(self) -> &'a str {
        match self.0.rare.as_ref().and_then(|rare| rare.marked_text.as_deref()) {
            Some(text) => text,
            None => str::from_utf8(&self.0.utf8[..usize::from(self.0.len)]).unwrap_or_default(),
        }
    }

    /// 1, or 2 for the left half of a wide character and 0 for its right half.
    pub fn width(self) -> u8 {
        self.0.width
    }

    /// The colours and attributes.
    pub fn style(self) -> Style {
        self.0.style.style()
    }

    /// The address of the OSC 8 hyperlink that the cell is part of.
    pub fn hyperlink(self) -> Option<&'a str> {
        self.0.rare.as_ref()?.link.as_deref()
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell")
            .field("text", &self.text())
            .field("width", &self.width())
            .field("style", &format_args!("{}", self.style()))
            .field("hyperlink", &self.hyperlink())
            .finish()
    }
}
