//! Bytes for the terminal, and the cursor and pen that they leave it with.

use super::motion::{Motion, Repeatable, cost};
use super::pen::Pen;
use super::scroll::Scrolling;
use super::{Palette, UNKNOWN};
use crate::cell::Part;
use crate::terminfo::{Entry, Template};
use crate::{Attributes, Cell, Color, Encoding, Position, Size, Style, acs};

/// Printing more cells than this again never beats a motion sequence.
const MAX_RETYPED: usize = 4;

/// What the terminal does after printing in the last column.
#[derive(PartialEq)]
enum Margin {
    /// It waits for the next character before it wraps, or never wraps.
    Waits,
    /// It wraps at once, so printing in the bottom right corner would scroll.
    Wraps { off: Vec<u8>, on: Vec<u8> },
}

pub(super) struct Output {
    pub(super) bytes: Vec<u8>,
    pub(super) size: Size,
    /// The terminal's cursor, when known.
    pub(super) at: Option<Position>,
    pub(super) palette: Palette,
    /// The style that the pen was last set from, when its colours have not been redefined since.
    style: Option<Style>,
    pen: Pen,
    /// `scp`, for the terminals that keep the pairs themselves.
    select_pair: Template,
    motion: Motion,
    encoding: Encoding,
    margin: Margin,
    moves_with_attributes: bool,
    erases_with_color: bool,
    /// The terminal's byte for each line-drawing letter; 0 where it has none.
    symbols: [u8; 128],
    clear: Vec<u8>,
    repeat: Template,
    erase_cells: Template,
    pub(super) erase_right: Vec<u8>,
    pub(super) erase_below: Vec<u8>,
    pub(super) insert_cells: Repeatable,
    pub(super) delete_cells: Repeatable,
    pub(super) scrolling: Scrolling,
}

impl Output {
    pub(super) fn new(entry: &Entry, size: Size, encoding: Encoding) -> Output {
        let pen = Pen::new(entry);
        let mut symbols = [0; 128];
        // `U8` says that the terminal ignores its alternate character set while it is in UTF-8.
        let ignored = encoding == Encoding::Utf8 && entry.number("U8").unwrap_or(0) > 0;
        if pen.supported.contains(Attributes::ALTCHARSET) && !ignored {
            for pair in entry.raw("acsc").chunks_exact(2) {
                if pair[0].is_ascii() && (pair[1].is_ascii() || encoding != Encoding::Utf8) {
                    symbols[usize::from(pair[0])] = pair[1];
                }
            }
        }
        let margin = if entry.flag("am") && !entry.flag("xenl") {
            Margin::Wraps { off: entry.string("rmam"), on: entry.string("smam") }
        } else {
            Margin::Waits
        };
        let needs_delete_mode = !entry.raw("smdc").is_empty();
        let [delete_one, delete_many] = if needs_delete_mode { ["", ""] } else { ["dch1", "dch"] };
        Output {
            bytes: Vec::new(),
            size,
            at: None,
            palette: Palette::new(entry),
            style: None,
            pen,
            select_pair: entry.template("scp"),
            motion: Motion::new(entry),
            encoding,
            margin,
            moves_with_attributes: entry.flag("msgr"),
            erases_with_color: entry.flag("bce"),
            symbols,
            clear: entry.string("clear"),
            repeat: entry.template("rep"),
            erase_cells: entry.template("ech"),
            erase_right: entry.string("el"),
            erase_below: entry.string("ed"),
            // `ich1` is left out: on old terminals it is only a prefix for use in insert mode.
            insert_cells: Repeatable::new(entry, "", "ich"),
            delete_cells: Repeatable::new(entry, delete_one, delete_many),
            scrolling: Scrolling::new(entry),
        }
    }

    /// Takes the terminal's capabilities from another entry.
    pub(super) fn reload(&mut self, entry: &Entry) {
        self.pen.set(Attributes::empty(), Default::default(), &mut self.bytes);
        let Output { bytes, palette, .. } =
            std::mem::replace(self, Output::new(entry, self.size, self.encoding));
        (self.bytes, self.palette) = (bytes, palette);
    }

    /// Sends `setup`, which resets the pen and leaves the cursor anywhere.
    pub(super) fn start(&mut self, setup: &[u8]) {
        self.bytes.extend_from_slice(setup);
        self.pen.assume_plain();
        self.forget_style();
        self.at = None;
    }

    pub(super) fn forget_style(&mut self) {
        self.style = None;
    }

    #[inline]
    pub(super) fn set_style(&mut self, style: Style) {
        if self.style != Some(style) {
            self.change_style(style);
        }
    }

    #[inline(never)]
    fn change_style(&mut self, style: Style) {
        self.pen.set(style.attributes, self.palette.colors(style.pair), &mut self.bytes);
        if self.select_pair.exists() {
            self.bytes.extend_from_slice(self.select_pair.one(style.pair.0.into()));
        }
        self.style = Some(style);
    }

    /// `row` is what the terminal shows on the row moved to, or nothing.
    #[inline]
    pub(super) fn move_to(&mut self, to: Position, row: &[Cell]) {
        if self.at != Some(to) {
            self.travel(to, row);
        }
    }

    fn travel(&mut self, to: Position, row: &[Cell]) {
        if !self.moves_with_attributes {
            self.set_style(Style::NORMAL);
        }
        let mut text = [0; MAX_RETYPED];
        let mut start = MAX_RETYPED;
        for &cell in row.get(..to.col).unwrap_or_default().iter().rev().take(MAX_RETYPED) {
            let Some(byte) = plain_byte(cell).filter(|_| self.style == Some(cell.style)) else { break };
            start -= 1;
            text[start] = byte;
        }
        self.motion.send(self.at, to, &text[start..], &mut self.bytes);
        self.at = Some(to);
    }

    /// Whether erasing can produce this cell.
    pub(super) fn can_erase_to(&self, cell: Cell) -> bool {
        cell.is_space()
            && cell.style.attributes.is_empty()
            && (self.erases_with_color || self.palette.colors(cell.style.pair).1 == Color::Default)
    }

    /// Sets the pen so that erasing produces `hope`, or else a plain blank. Returns what it will produce.
    pub(super) fn prepare_to_erase(&mut self, hope: Cell) -> Cell {
        if let Some(blank) = [hope, Cell::BLANK].into_iter().find(|&cell| self.can_erase_to(cell)) {
            self.set_style(blank.style);
            return blank;
        }
        self.pen.set(Attributes::empty(), Default::default(), &mut self.bytes);
        self.forget_style();
        UNKNOWN
    }

    /// Returns false if the terminal cannot.
    pub(super) fn clear_screen(&mut self) -> bool {
        self.bytes.extend_from_slice(&self.clear);
        self.at = (!self.clear.is_empty()).then(Position::default);
        self.at.is_some()
    }

    /// Draws `count` copies of a narrow cell at the cursor with one sequence, if that is shorter than
    /// printing them. `then_move` says that the cursor is needed just after them.
    pub(super) fn put_run(&mut self, at: Position, cell: Cell, count: usize, then_move: bool) -> bool {
        let erasing = cost(self.erase_cells.one(count)) * if then_move { 2 } else { 1 };
        let byte = self.symbol(cell).or(plain_byte(cell)).filter(|_| at.col + count < self.size.cols);
        let repeating = byte.map_or(count, |byte| cost(self.repeat.two(usize::from(byte), count)));
        if erasing < count.min(repeating) && self.can_erase_to(cell) {
            self.set_style(cell.style);
            self.bytes.extend_from_slice(self.erase_cells.one(count));
        } else if let Some(byte) = byte.filter(|_| repeating < count) {
            self.set_style(cell.style);
            self.bytes.extend_from_slice(self.repeat.two(usize::from(byte), count));
            self.at = Some(Position { col: at.col + count, ..at });
        } else {
            return false;
        }
        true
    }

    /// Prints a character at the cursor, which is `at`. Returns its width.
    #[inline]
    pub(super) fn put(&mut self, at: Position, cell: Cell) -> usize {
        let columns = if cell.part == Part::Left { 2 } else { 1 };
        let col = at.col + columns;
        if col < self.size.cols {
            self.print(cell, columns);
            self.at = Some(Position { col, ..at });
            return columns;
        }
        match &self.margin {
            Margin::Wraps { off, on } if at.row + 1 == self.size.rows => {
                // Where wrapping cannot be turned off, the corner stays undrawn.
                if !off.is_empty() {
                    let on = on.clone();
                    self.bytes.extend_from_slice(off);
                    self.print(cell, columns);
                    self.bytes.extend(on);
                }
            }
            _ => self.print(cell, columns),
        }
        self.at = None;
        columns
    }

    #[inline]
    fn print(&mut self, cell: Cell, columns: usize) {
        if let Some(byte) = plain_byte(cell).or_else(|| self.symbol(cell)) {
            self.set_style(cell.style);
            return self.bytes.push(byte);
        }
        self.set_style(Style { attributes: cell.style.attributes - Attributes::ALTCHARSET, ..cell.style });
        let is_symbol = cell.style.attributes.contains(Attributes::ALTCHARSET);
        let stand_ins = if is_symbol { acs::stand_ins(cell.base) } else { None };
        match self.encoding {
            Encoding::Utf8 => {
                let base = stand_ins.map_or(cell.base, |(unicode, _)| unicode);
                for character in std::iter::once(base).chain(cell.chars().skip(1)) {
                    self.encoding.encode(character, &mut self.bytes);
                }
            }
            Encoding::Latin1 => {
                let base = stand_ins.map_or(cell.base, |(_, ascii)| ascii);
                (0..columns).for_each(|_| self.encoding.encode(base, &mut self.bytes));
            }
        }
    }

    /// The byte that draws `cell` from the alternate character set.
    fn symbol(&self, cell: Cell) -> Option<u8> {
        let is_symbol = cell.style.attributes.contains(Attributes::ALTCHARSET) && !cell.has_marks();
        self.symbols.get(cell.base as usize).copied().filter(|&byte| is_symbol && byte != 0)
    }
}

/// The byte that draws `cell`, if it is ordinary ASCII.
#[inline]
fn plain_byte(cell: Cell) -> Option<u8> {
    let ordinary = !cell.has_marks() && !cell.style.attributes.contains(Attributes::ALTCHARSET);
    (ordinary && matches!(cell.base, ' '..='~')).then_some(cell.base as u8)
}
