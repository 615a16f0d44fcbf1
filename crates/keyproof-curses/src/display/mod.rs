//! What the terminal shows, what it should show, and the bytes that turn one into the other.
//!
//! Nothing here does I/O: bytes gather in [`Display::bytes`] for the session to send.

mod motion;
mod output;
mod palette;
mod pen;
mod row;
mod scroll;

use std::ops::Range;

use output::Output;
pub(crate) use palette::Palette;

use crate::grid::{Damage, Grid};
use crate::terminfo::Entry;
use crate::{Cell, Color, Encoding, Error, Pair, Position, Result, Size, Style};

/// Stands for a cell whose look is not known. No window holds it, so it differs from all and gets drawn.
const UNKNOWN: Cell = Cell::new('\0', Style::NORMAL);

/// How the terminal shows its cursor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visibility {
    /// Not at all: 0 in C.
    Hidden,
    /// As usual: 1 in C.
    #[default]
    Normal,
    /// More noticeably than usual: 2 in C.
    Strong,
}

impl Visibility {
    fn capability(self) -> &'static str {
        match self {
            Visibility::Hidden => "civis",
            Visibility::Normal => "cnorm",
            Visibility::Strong => "cvvis",
        }
    }
}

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
    visibility: Visibility,
    keypad: bool,
    output: Output,
}

impl Display {
    pub(crate) fn new(entry: &Entry, size: Size, encoding: Encoding) -> Result<Display> {
        if !entry.template("cup").exists() {
            return Err(Error::Unsupported("move the cursor; set TERM to a full-screen terminal type"));
        }
        Ok(Display {
            wanted: Grid::new(size, Cell::BLANK),
            shown: Grid::new(size, UNKNOWN),
            damage: Damage::full(size),
            cursor: Some(Position::default()),
            repaint: true,
            visibility: Visibility::Normal,
            keypad: false,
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
        self.output.size = size;
        self.output.at = None;
        self.repaint = true;
    }

    /// Gives a pair new colours, and has the cells that use it drawn again.
    pub(crate) fn define_pair(&mut self, pair: Pair, foreground: Color, background: Color) -> Result<()> {
        let before = self.output.palette.colors(pair);
        self.output.palette.define(pair, foreground, background)?;
        if before == (foreground, background) {
            return Ok(());
        }
        self.output.forget_style();
        for row in 0..self.size().rows {
            for (col, cell) in self.shown[row].iter_mut().enumerate() {
                // Pairs that were never defined are drawn as pair 0, so that one can affect any cell.
                if cell.style.pair == pair || pair == Pair(0) {
                    *cell = UNKNOWN;
                    self.damage.add(row, col..col + 1);
                }
            }
        }
        self.repaint |= pair == Pair(0);
        Ok(())
    }

    /// Makes the terminal show what was staged.
    pub(crate) fn update(&mut self) {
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
            let cursor = self.size().nearest(cursor);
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

    /// Returns the visibility that the cursor had.
    pub(crate) fn set_visibility(
        &mut self,
        entry: &Entry,
        visibility: Visibility,
        send: bool,
    ) -> Result<Visibility> {
        if visibility != self.visibility {
            let bytes = entry.string(visibility.capability());
            if bytes.is_empty() {
                return Err(Error::Unsupported("show its cursor that way"));
            }
            if send {
                self.bytes().extend(bytes);
            }
        }
        Ok(std::mem::replace(&mut self.visibility, visibility))
    }

    /// Tells the terminal whether to send the keypad sequences that its entry lists.
    pub(crate) fn set_keypad(&mut self, entry: &Entry, on: bool) {
        if std::mem::replace(&mut self.keypad, on) != on {
            self.bytes().extend(entry.string(if on { "smkx" } else { "rmkx" }));
        }
    }

    /// Takes over the terminal, assuming nothing about its state.
    pub(crate) fn enter(&mut self, entry: &Entry) {
        let mut bytes = entry.string("smcup");
        bytes.extend(entry.template("csr").expand(&[0, self.size().rows - 1]));
        let cursor = (self.visibility != Visibility::Normal).then(|| self.visibility.capability());
        let keypad = self.keypad.then_some("smkx");
        for name in ["enacs", "sgr0", "rmacs", "rmir", "smam"].into_iter().chain(cursor).chain(keypad) {
            bytes.extend(entry.string(name));
        }
        bytes.extend(self.output.palette.redefinitions(entry));
        self.output.start(&bytes);
        self.repaint = true;
    }

    /// The bytes that hand the terminal back, whatever was being drawn.
    pub(crate) fn farewell(&self, entry: &Entry) -> Vec<u8> {
        let mut bytes = entry.string("sgr0");
        bytes.extend(entry.template("cup").expand(&[self.size().rows - 1, 0]));
        let cursor = (self.visibility != Visibility::Normal).then_some("cnorm");
        let colors = self.output.palette.is_redefined().then_some("oc");
        for name in cursor.into_iter().chain(colors).chain(["rmkx", "rmcup"]) {
            bytes.extend(entry.string(name));
        }
        bytes
    }
}
