//! Adding and inserting text.

use super::Canvas;
use crate::cell::Part;
use crate::grid::mend;
use crate::text::{Decoded, spell_byte, width};
use crate::{Cell, Encoding, Error, Position, Result, Style};

impl Canvas {
    /// Adds a character at the cursor, obeying tab, newline, return and backspace.
    pub(crate) fn add(&mut self, cell: Cell) -> Result<()> {
        match cell.base {
            '\t' => return self.tab(cell.style),
            '\n' => {
                self.clear_to_row_end();
                return self.next_row();
            }
            '\r' => self.place(Position { col: 0, ..self.cursor }),
            '\x08' => self.place(Position { col: self.cursor.col.saturating_sub(1), ..self.cursor }),
            _ => return self.add_visibly(cell),
        }
        Ok(())
    }

    /// Adds a character, spelling out any control character.
    pub(crate) fn add_visibly(&mut self, cell: Cell) -> Result<()> {
        match width(cell.base) {
            None => self.add_spelled(cell.base as u8, cell.style),
            Some(0) => {
                self.add_marks(cell);
                Ok(())
            }
            Some(columns) => self.put(self.render(cell), columns),
        }
    }

    pub(crate) fn add_spelled(&mut self, byte: u8, style: Style) -> Result<()> {
        spell_byte(byte).chars().try_for_each(|letter| self.put(self.render(Cell::new(letter, style)), 1))
    }

    /// Adds one byte of a character, which appears when its last byte has come.
    #[inline]
    pub(crate) fn add_byte(&mut self, byte: u8, style: Style, encoding: Encoding) -> Result<()> {
        if self.partial.is_empty() && is_plain(byte) {
            return self.put(self.render(Cell::new(char::from(byte), style)), 1);
        }
        self.partial.push(byte);
        match encoding.decode(&self.partial) {
            Decoded::Incomplete => Ok(()),
            Decoded::Char(character) => {
                self.partial.clear();
                self.add(Cell::new(character, style))
            }
            Decoded::Invalid => {
                let bytes = std::mem::take(&mut self.partial);
                self.add_spelled(bytes[0], style)?;
                bytes[1..].iter().try_for_each(|&byte| self.add_byte(byte, style, encoding))
            }
        }
    }

    /// Adds encoded text, writing each run of printable ASCII at once.
    pub(crate) fn add_bytes(&mut self, mut bytes: &[u8], encoding: Encoding) -> Result<()> {
        let space = self.render(Cell::BLANK);
        while let Some(&first) = bytes.first() {
            let Position { row, col } = self.cursor;
            let run = bytes.iter().take(self.size.cols - col).take_while(|&&byte| is_plain(byte)).count();
            if run == 0 || !self.partial.is_empty() {
                self.add_byte(first, Style::NORMAL, encoding)?;
                bytes = &bytes[1..];
                continue;
            }
            self.edit(row, col..col + run, |cells| {
                for (cell, &byte) in cells.iter_mut().zip(bytes) {
                    *cell = if byte == b' ' { space } else { Cell::new(char::from(byte), space.style) };
                }
            });
            self.advance(run)?;
            bytes = &bytes[run..];
        }
        Ok(())
    }

    /// Copies cells to the row as they are, up to the right margin. The cursor stays.
    pub(crate) fn overwrite(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let Position { row, mut col } = self.cursor;
        for cell in cells {
            let (cell, columns) = match width(cell.base) {
                Some(columns @ 1..) => (cell, columns),
                _ => (Cell::new('?', cell.style), 1),
            };
            if col + columns > self.size.cols {
                break;
            }
            self.edit(row, col..col + columns, |cells| set(cells, cell));
            col += columns;
        }
    }

    /// Inserts characters before the cursor, pushing the rest of the row right. The cursor stays.
    pub(crate) fn insert(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let start = self.cursor;
        let mut at = start;
        for cell in cells {
            match cell.base {
                '\t' => {
                    for _ in 0..self.columns_to_tab_stop(at.col) {
                        self.insert_at(&mut at, Cell::BLANK.with_style(cell.style));
                    }
                }
                '\r' => at.col = 0,
                '\x08' => at.col = at.col.saturating_sub(1),
                '\n' => {
                    self.place(at);
                    self.cornered = at.col == self.size.cols;
                    if self.add(cell).is_ok() {
                        at = self.cursor;
                    }
                }
                _ => self.insert_at(&mut at, cell),
            }
        }
        self.place(start);
    }

    /// Inserts one character and steps `at` past it. At the right margin, characters are dropped.
    fn insert_at(&mut self, at: &mut Position, cell: Cell) {
        let Position { row, col } = *at;
        match width(cell.base) {
            None => {
                for letter in spell_byte(cell.base as u8).chars() {
                    self.insert_at(at, Cell::new(letter, cell.style));
                }
            }
            Some(0) if col > 0 => self.mark(Position { row, col: col - 1 }, cell),
            Some(0) => {}
            Some(columns) if col + columns > self.size.cols => at.col = self.size.cols,
            Some(columns) => {
                let (cell, blank) = (self.render(cell), self.background);
                self.edit(row, col..self.size.cols, |cells| {
                    cells.rotate_right(columns);
                    set(&mut cells[..columns], cell);
                    if columns < cells.len() {
                        mend(cells, columns, blank);
                    }
                });
                at.col += columns;
            }
        }
    }

    /// The cell that a combining mark added now would join.
    pub(crate) fn mark_target(&self) -> Option<Position> {
        let Position { row, col } = self.cursor;
        match (row, col) {
            _ if self.cornered => Some(self.cursor),
            (0, 0) => None,
            (_, 0) => Some(Position { row: row - 1, col: self.size.cols - 1 }),
            _ => Some(Position { row, col: col - 1 }),
        }
    }

    fn add_marks(&mut self, marks: Cell) {
        if let Some(at) = self.mark_target() {
            self.mark(at, marks);
        }
    }

    fn mark(&mut self, at: Position, marks: Cell) {
        self.edit_characters(at.row, at.col..at.col + 1, |cell| marks.chars().fold(cell, Cell::with_mark));
    }

    /// Writes a rendered, printable cell and advances.
    #[inline]
    fn put(&mut self, cell: Cell, columns: usize) -> Result<()> {
        if self.cursor.col + columns > self.size.cols {
            if columns > self.size.cols {
                return Err(Error::WindowFull);
            }
            self.put(self.render(Cell::BLANK), 1)?;
        }
        let Position { row, col } = self.cursor;
        self.edit(row, col..col + columns, |cells| set(cells, cell));
        self.advance(columns)
    }

    #[inline]
    fn advance(&mut self, columns: usize) -> Result<()> {
        if self.cursor.col + columns < self.size.cols {
            self.cursor.col += columns;
            return Ok(());
        }
        self.cursor.col = self.size.cols - 1;
        self.cornered = true;
        self.next_row()
    }

    /// Goes to the start of the next row, scrolling at the bottom of the region.
    fn next_row(&mut self) -> Result<()> {
        let mut row = self.cursor.row;
        if row + 1 == self.region.end {
            if !self.options.scroll {
                return Err(Error::WindowFull);
            }
            if let Some(mut rows) = self.scrolled_away.take() {
                rows.push(self.read(self.region.start, <[Cell]>::to_vec));
                self.scrolled_away = Some(rows);
            }
            self.shift_rows(self.region.clone(), 1);
        } else if row + 1 < self.size.rows {
            row += 1;
        } else if self.scrolled_away.is_some() {
            // Below the region, ordinary text wraps onto its own row. An echo would overwrite itself.
            return Err(Error::WindowFull);
        }
        self.place(Position { row, col: 0 });
        Ok(())
    }

    fn columns_to_tab_stop(&self, col: usize) -> usize {
        self.tab_size.get() - col % self.tab_size.get()
    }

    fn tab(&mut self, style: Style) -> Result<()> {
        let columns = self.columns_to_tab_stop(self.cursor.col);
        let stuck = !self.options.scroll && self.cursor.row + 1 == self.region.end;
        if self.cursor.col + columns < self.size.cols || stuck {
            let blank = self.render(Cell::BLANK.with_style(style));
            return (0..columns).try_for_each(|_| self.put(blank, 1));
        }
        self.clear_to_row_end();
        self.next_row()
    }
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// Fills the one or two columns of a character.
#[inline]
fn set(columns: &mut [Cell], cell: Cell) {
    match columns {
        [left, right] => (*left, *right) = (cell.as_part(Part::Left), cell.as_part(Part::Right)),
        _ => columns.fill(cell.as_part(Part::Whole)),
    }
}
