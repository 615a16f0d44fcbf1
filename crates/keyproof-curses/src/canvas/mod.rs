//! A window's contents and cursor. Nothing here touches the terminal.

mod erase;
mod follow;
mod layout;
mod lines;
mod write;

use std::cell::{self, RefCell};
use std::ops::Range;
use std::rc::Rc;
use std::time::Duration;

pub use lines::Border;

use crate::cell::Part;
use crate::grid::{Damage, Grid, mend};
use crate::session::Edge;
use crate::{Cell, Error, Pair, Position, Result, Size, Style};

pub(crate) const USUAL_TAB_SIZE: usize = 8;

/// A window's switches, read with [`Window::options`](crate::Window::options) and changed with
/// [`Window::configure`](crate::Window::configure). All start off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WindowOptions {
    /// Function keys are decoded into [`Key`](crate::Key)s.
    pub keypad: bool,
    /// How long to wait for each key; `None` waits for ever, and zero is C's `nodelay`.
    #[doc(alias = "wtimeout", alias = "nodelay")]
    pub timeout: Option<Duration>,
    /// The rest of a function key's sequence is awaited for ever, not only for the escape delay.
    #[doc(alias = "notimeout")]
    pub no_escape_timeout: bool,
    /// Text that passes the bottom of the scrolling region scrolls it.
    #[doc(alias = "scrollok")]
    pub scroll: bool,
    /// A refresh leaves the terminal's cursor wherever drawing ended.
    #[doc(alias = "leaveok")]
    pub leave_cursor: bool,
    /// The next refresh clears the terminal and draws it all again.
    #[doc(alias = "clearok")]
    pub repaint: bool,
    /// Every change is refreshed at once.
    #[doc(alias = "immedok")]
    pub immediate: bool,
    /// Every change also marks the window's ancestors as touched.
    #[doc(alias = "syncok")]
    pub sync: bool,
}

/// A rectangle of a [`Grid`], with a cursor and a pen.
#[derive(Clone)]
pub(crate) struct Canvas {
    /// Shared with ancestors and descendants. It never shrinks, so every view of it stays valid.
    grid: Rc<RefCell<Grid>>,
    /// Where the top left cell is in `grid`.
    offset: Position,
    pub(crate) size: Size,
    /// Where the top left cell is on the screen, below `rows_above`.
    pub(crate) origin: Position,
    /// The reserved rows at the top of the screen, which `origin` does not count.
    pub(crate) rows_above: usize,
    /// Where it stays when the screen is resized, if it is on reserved rows.
    pub(crate) edge: Option<Edge>,
    pub(crate) parent: Option<Rc<RefCell<Canvas>>>,
    /// Where the top left cell is in the parent.
    in_parent: Position,
    pub(crate) is_pad: bool,
    /// The start and size of the part of a pad that was last shown, at `origin`.
    pub(crate) shown_part: Option<(Position, Size)>,
    pub(crate) cursor: Position,
    /// The cursor was moved since the last refresh.
    pub(crate) moved: bool,
    /// The cell under the cursor was just written, and there was nowhere to advance to.
    cornered: bool,
    pub(crate) style: Style,
    pub(crate) background: Cell,
    /// The rows that scroll.
    pub(crate) region: Range<usize>,
    pub(crate) options: WindowOptions,
    pub(crate) tab_size: Rc<cell::Cell<usize>>,
    pub(crate) touched: Damage,
    /// The first bytes of a character that is being added a byte at a time.
    partial: Vec<u8>,
    /// While a line is echoed: the rows that it has scrolled out of the region, oldest first.
    pub(crate) scrolled_away: Option<Vec<Vec<Cell>>>,
}

impl Canvas {
    pub(crate) fn new(size: Size, origin: Position) -> Result<Canvas> {
        Ok(Canvas::view(Rc::new(RefCell::new(Grid::new(size.checked()?, Cell::BLANK))), size, origin))
    }

    /// A picture of a screen.
    pub(crate) fn of_rows(
        size: Size,
        cursor: Position,
        cells: impl Fn(usize) -> Vec<Cell>,
    ) -> Result<Canvas> {
        let mut canvas = Canvas::new(size, Position::default())?;
        (0..size.rows).for_each(|row| canvas.paste(Position { row, col: 0 }, &cells(row), |_| true));
        canvas.place(cursor);
        Ok(canvas)
    }

    fn view(grid: Rc<RefCell<Grid>>, size: Size, origin: Position) -> Canvas {
        Canvas {
            grid,
            offset: Position::default(),
            size,
            origin,
            rows_above: 0,
            edge: None,
            parent: None,
            in_parent: Position::default(),
            is_pad: false,
            shown_part: None,
            cursor: Position::default(),
            moved: false,
            cornered: false,
            style: Style::NORMAL,
            background: Cell::BLANK,
            region: 0..size.rows,
            options: WindowOptions::default(),
            tab_size: Rc::new(cell::Cell::new(USUAL_TAB_SIZE)),
            touched: Damage::full(size),
            partial: Vec::new(),
            scrolled_away: None,
        }
    }

    /// Where the top left cell is on the terminal.
    pub(crate) fn screen_origin(&self) -> Position {
        self.origin + Position { row: self.rows_above, col: 0 }
    }

    pub(crate) fn move_to(&mut self, to: Position) -> Result<()> {
        if !self.size.contains(to) {
            return Err(Error::OutOfBounds);
        }
        self.place(to);
        self.partial.clear();
        Ok(())
    }

    /// Puts the cursor on the nearest cell to `to`.
    pub(crate) fn place(&mut self, to: Position) {
        self.cursor = self.size.nearest(to);
        self.moved = true;
        self.cornered = false;
    }

    /// Looks at the window's part of a row.
    pub(crate) fn read<T>(&self, row: usize, look: impl FnOnce(&[Cell]) -> T) -> T {
        look(&self.grid.borrow()[self.offset.row + row][self.offset.col..][..self.size.cols])
    }

    /// One cell for each character of a row. Half of a wide character at the window's edge is a blank.
    pub(crate) fn characters(&self, row: usize) -> Vec<Cell> {
        let mut cells = self.read(row, <[Cell]>::to_vec);
        mend(&mut cells, 0, self.background);
        mend(&mut cells, self.size.cols, self.background);
        cells.retain(|cell| cell.part != Part::Right);
        cells
    }

    /// Changes some columns of a row. Every change to a cell comes through here.
    #[inline]
    pub(crate) fn edit(&mut self, row: usize, cols: Range<usize>, change: impl FnOnce(&mut [Cell])) {
        let left = self.offset.col;
        let cols = left + cols.start..left + cols.end;
        let changed = self.grid.borrow_mut().edit(self.offset.row + row, cols, self.background, change);
        self.touched.add(row, changed.start.saturating_sub(left)..self.size.cols.min(changed.end - left));
    }

    /// Changes whole characters: `cols` grows to take in both halves of a wide one, even past the window's edge.
    pub(crate) fn edit_characters(&mut self, row: usize, cols: Range<usize>, change: impl Fn(Cell) -> Cell) {
        if cols.is_empty() {
            return;
        }
        let left = self.offset.col;
        let mut grid = self.grid.borrow_mut();
        let cells = &mut grid[self.offset.row + row];
        let start = left + cols.start - usize::from(cells[left + cols.start].part == Part::Right);
        let end = left + cols.end + usize::from(cells[left + cols.end - 1].part == Part::Left);
        for cell in &mut cells[start..end] {
            *cell = change(*cell).as_part(cell.part);
        }
        self.touched.add(row, start.saturating_sub(left)..self.size.cols.min(end - left));
    }

    /// `cell` as this window draws it: with the pen's and the background's style, and a plain space as
    /// the background character.
    #[inline]
    pub(crate) fn render(&self, cell: Cell) -> Cell {
        let style = cell.style.over(self.style).over(self.background.style);
        if cell == Cell::BLANK { self.background } else { cell }.with_style(style)
    }

    pub(crate) fn touch(&mut self, rows: Range<usize>) {
        for row in rows.start..rows.end.min(self.size.rows) {
            self.touched.add(row, 0..self.size.cols);
        }
    }

    pub(crate) fn set_region(&mut self, rows: Range<usize>) -> Result<()> {
        if rows.is_empty() || rows.end > self.size.rows {
            return Err(Error::OutOfBounds);
        }
        self.region = rows;
        Ok(())
    }

    /// Sets the background for later drawing. As in ncurses, its style also enters the pen.
    pub(crate) fn set_background(&mut self, background: Cell) -> Result<()> {
        let background = as_background(background)?;
        self.style = background.style.over(self.style.without(self.background.style));
        self.background = background;
        Ok(())
    }

    /// Sets the background, and swaps the old one for it in every cell. As in ncurses, the pen is left with
    /// the background's attributes alone.
    pub(crate) fn repaint_background(&mut self, background: Cell) -> Result<()> {
        let (old, new) = (self.background, as_background(background)?);
        if new == old {
            return Ok(());
        }
        self.set_background(new)?;
        self.style.attributes = new.style.attributes;
        for row in 0..self.size.rows {
            self.edit_characters(row, 0..self.size.cols, |cell| {
                let own_colors = cell.style.pair != old.style.pair && cell.style.pair != Pair(0);
                let pair = if own_colors { cell.style.pair } else { new.style.pair };
                let attributes = (cell.style.attributes - old.style.attributes) | new.style.attributes;
                if cell == old { new } else { cell }.with_style(Style::new(attributes, pair))
            });
        }
        Ok(())
    }
}

/// C programs often give a background only a style, which means a space.
fn as_background(cell: Cell) -> Result<Cell> {
    if cell.base == '\0' { Ok(Cell::BLANK.with_style(cell.style)) } else { cell.narrow() }
}
