//! What the terminal shows, what it should show, and the bytes that turn one into the other.
//!
//! Nothing here does I/O: bytes gather in [`Display::bytes`] for the session to send.

mod modes;
mod motion;
mod output;
mod palette;
mod pen;
mod row;
mod scroll;

use std::collections::BTreeSet;
use std::ops::Range;

pub use modes::Visibility;
use output::Output;
pub(crate) use palette::Palette;
pub use pen::Pen;

use crate::grid::{Damage, Grid};
use crate::terminfo::Entry;
use crate::{Cell, Color, Encoding, Error, Pair, Position, Result, Size, Style};

/// Stands for a cell whose look is not known. No window holds it, so it differs from all and gets drawn.
const UNKNOWN: Cell = Cell::new('\0', Style::NORMAL);

pub(crate) struct Display {
    /// ncurses' `newscr`.
    wanted: Grid,
    /// ncurses' `curscr`.
    shown: Grid,
    /// Where `wanted` may differ from `shown`.
    damage: Damage,
    /// Where to leave the cursor, if it matters.
    pub(crate) cursor: Option<Position>,
    /// The next update starts by clearing the terminal.
    pub(crate) repaint: bool,
    /// The pairs whose colours have changed since the last update.
    changed_pairs: BTreeSet<u16>,
    visibility: Visibility,
    keypad: bool,
    mouse: bool,
    output: Output,
}

impl Display {
    pub(crate) fn new(entry: &Entry, size: Size, encoding: Encoding) -> Result<Display> {
        if !entry.has("cup") && size.rows > 1 {
            return Err(Error::Unsupported("move the cursor; set TERM to a full-screen terminal type"));
        }
        Ok(Display {
            wanted: Grid::new(size, Cell::BLANK),
            shown: Grid::new(size, UNKNOWN),
            damage: Damage::full(size),
            cursor: Some(Position::default()),
            repaint: true,
            changed_pairs: BTreeSet::new(),
            visibility: Visibility::Normal,
            keypad: false,
            mouse: false,
            output: Output::new(entry, size, encoding),
        })
    }

    pub(crate) fn size(&self) -> Size {
        self.output.size
    }

    /// What is waiting to be sent.
    pub(crate) fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.output.bytes
    }

    pub(crate) fn palette(&mut self) -> &mut Palette {
        &mut self.output.palette
    }

    /// A row of the terminal as last drawn.
    pub(crate) fn shown(&self, row: usize) -> Vec<Cell> {
        let known = |(shown, wanted): (&Cell, &Cell)| if *shown == UNKNOWN { *wanted } else { *shown };
        self.shown[row].iter().zip(&self.wanted[row]).map(known).collect()
    }

    /// A row as the next update draws it.
    pub(crate) fn wanted(&self, row: usize) -> Vec<Cell> {
        self.wanted[row].to_vec()
    }

    /// Takes it that a row of the terminal shows `cells`, and needs no clearing.
    pub(crate) fn assume_shown(&mut self, row: usize, cells: &[Cell]) {
        self.shown[row].copy_from_slice(cells);
        self.damage.add(row, 0..cells.len());
        self.repaint = false;
    }

    pub(crate) fn reload(&mut self, entry: &Entry) {
        self.output.reload(entry);
    }

    pub(crate) fn move_cursor(&mut self, from: Option<Position>, to: Position) {
        self.output.at = from.filter(|&from| self.size().contains(from));
        self.output.move_to(self.size().nearest(to), &[]);
    }

    /// The bytes that give the terminal this style, which are taken to be sent.
    pub(crate) fn style_bytes(&mut self, style: Style) -> Vec<u8> {
        let waiting = self.bytes().len();
        self.output.set_style(style);
        self.bytes().split_off(waiting)
    }

    /// Asks for `cells` to be shown from `at` on, as far as the screen goes.
    pub(crate) fn stage(&mut self, at: Position, cells: &[Cell]) {
        if self.size().contains(at) && !cells.is_empty() {
            let cells = &cells[..cells.len().min(self.size().cols - at.col)];
            let cols = at.col..at.col + cells.len();
            let changed = self.wanted.edit(at.row, cols, Cell::BLANK, |row| row.copy_from_slice(cells));
            self.damage.add(at.row, changed);
        }
    }

    /// Has the next update draw these rows whatever they seem to show.
    pub(crate) fn forget(&mut self, rows: Range<usize>) {
        for row in rows.start..rows.end.min(self.size().rows) {
            self.shown[row].fill(UNKNOWN);
            self.damage.add(row, 0..self.size().cols);
        }
    }

    pub(crate) fn resize(&mut self, size: Size) {
        self.wanted.resize(size, Cell::BLANK);
        self.shown = Grid::new(size, UNKNOWN);
        self.damage = Damage::full(size);
        self.cursor = self.cursor.map(|cursor| size.nearest(cursor));
        self.output.size = size;
        self.output.at = None;
        self.repaint = true;
    }

    /// Gives a pair new colours, and has the cells that use it drawn again.
    pub(crate) fn define_pair(&mut self, pair: Pair, foreground: Color, background: Color) -> Result<()> {
        let before = self.output.palette.colors(pair);
        self.output.palette.define(pair, foreground, background)?;
        self.output.bytes.extend(self.output.palette.definition(pair));
        if before != (foreground, background) {
            self.forget_pair(pair);
        }
        Ok(())
    }

    pub(crate) fn free_pair(&mut self, pair: Pair) -> Result<()> {
        self.output.palette.free(pair).map(|()| self.forget_pair(pair))
    }

    /// The cells are looked for at the next update, since a program may define thousands of pairs at once.
    fn forget_pair(&mut self, pair: Pair) {
        self.output.forget_style();
        self.changed_pairs.insert(pair.0);
        // Pairs that were never defined are drawn as pair 0, so that one can affect any cell.
        self.repaint |= pair == Pair(0);
    }

    fn forget_cells_of_changed_pairs(&mut self) {
        let changed = std::mem::take(&mut self.changed_pairs);
        for row in 0..self.size().rows {
            for (col, cell) in self.shown[row].iter_mut().enumerate() {
                if changed.contains(&cell.style.pair.0) {
                    *cell = UNKNOWN;
                    self.damage.add(row, col..col + 1);
                }
            }
        }
    }

    /// Makes the terminal show what was staged.
    pub(crate) fn update(&mut self) {
        if !self.changed_pairs.is_empty() {
            self.forget_cells_of_changed_pairs();
        }
        if std::mem::take(&mut self.repaint) {
            self.clear();
        }
        let rows = self.size().rows;
        if (0..rows).filter(|&row| self.narrow_damage(row)).count() > 1 {
            self.scroll_moved_rows();
            self.clear_bottom();
        }
        for row in 0..rows {
            let cols = self.damage.take(row);
            if !cols.is_empty() {
                row::paint(&mut self.output, row, &mut self.shown[row], &self.wanted[row], cols);
            }
        }
        // Stray output from the program, and a resize, then use the default colours.
        self.output.set_style(Style::NORMAL);
        if let Some(cursor) = self.cursor {
            // ncurses' quirk: a cursor beyond the right margin wraps.
            let cols = self.size().cols;
            let cursor =
                self.size().nearest(Position { row: cursor.row + cursor.col / cols, col: cursor.col % cols });
            self.output.move_to(cursor, &self.shown[cursor.row]);
        }
    }

    /// Shrinks a row's damage to what really differs. Returns whether anything does.
    fn narrow_damage(&mut self, row: usize) -> bool {
        let cols = self.damage.take(row);
        if cols.is_empty() {
            return false;
        }
        let cols = row::differing(&self.shown[row], &self.wanted[row], cols);
        self.damage.add(row, cols.clone());
        !cols.is_empty()
    }

    fn clear(&mut self) {
        let size = self.size();
        let blank = self.output.prepare_to_erase(self.wanted[size.rows - 1][size.cols - 1]);
        let result = if self.output.clear_screen() { blank } else { UNKNOWN };
        (0..size.rows).for_each(|row| self.shown[row].fill(result));
        self.damage = Damage::full(size);
    }

    /// Erases to the end of the screen if several rows down there must become blank.
    fn clear_bottom(&mut self) {
        let Size { rows, cols } = self.size();
        let blank = self.wanted[rows - 1][cols - 1];
        if !self.output.can_erase_to(blank) || self.output.erase_below.is_empty() {
            return;
        }
        let empty = (0..rows).rev().take_while(|&row| self.wanted[row].iter().all(|cell| *cell == blank));
        let stale: Vec<usize> = empty.filter(|&row| !self.damage.get(row).is_empty()).collect();
        if let [_, .., top] = stale[..] {
            self.output.move_to(Position { row: top, col: 0 }, &[]);
            self.output.set_style(blank.style);
            self.output.bytes.extend_from_slice(&self.output.erase_below);
            (top..rows).for_each(|row| self.shown[row].fill(blank));
        }
    }
}
