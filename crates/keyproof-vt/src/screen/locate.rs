//! Finding text on a screen.

use std::ops::Range;

use super::{Cell, Screen};
use crate::geometry::Position;

/// A screen's text, with the cell that each byte came from.
#[derive(Clone, Debug, Default)]
pub struct LocatedText {
    text: String,
    /// The cell of each byte. A newline's is the one after the row's text, or the row's last.
    positions: Vec<Position>,
    /// The width of each byte's cell; 0 for a newline.
    widths: Vec<u8>,
}

impl LocatedText {
    /// The right-trimmed lines, with a newline between each two.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The cell that holds this byte of the text; for a wide character, its left half.
    pub fn position(&self, byte: usize) -> Option<Position> {
        self.positions.get(byte).copied()
    }

    /// Each row that has some of these bytes, with the columns that they fill. Newlines fill none.
    pub fn spans(&self, bytes: Range<usize>) -> Vec<(u16, Range<u16>)> {
        let mut spans: Vec<(u16, Range<u16>)> = Vec::new();
        for byte in (bytes.start..bytes.end.min(self.text.len())).filter(|&byte| self.widths[byte] > 0) {
            let Position { row, col } = self.positions[byte];
            let end = col + u16::from(self.widths[byte]);
            match spans.last_mut() {
                Some((last_row, cols)) if *last_row == row => cols.end = end,
                _ => spans.push((row, col..end)),
            }
        }
        spans
    }

    fn push(&mut self, text: &str, position: Position, width: u8) {
        self.text.push_str(text);
        self.positions.resize(self.text.len(), position);
        self.widths.resize(self.text.len(), width);
    }

    fn trim_line(&mut self) {
        let len = self.text.trim_end_matches(' ').len();
        self.text.truncate(len);
        self.positions.truncate(len);
        self.widths.truncate(len);
    }
}

impl Screen {
    /// The cell where `text` first begins, in reading order. The text may go on where a row wrapped.
    ///
    /// ```
    /// use keyproof_vt::{Emulator, Position, Size};
    ///
    /// let mut emulator = Emulator::new(Size::new(8, 2));
    /// emulator.feed("日本 Save as".as_bytes());
    /// assert_eq!(emulator.screen().find("Save as"), Some(Position::new(0, 5)));
    /// ```
    pub fn find(&self, text: &str) -> Option<Position> {
        let find = |join_wraps: bool| {
            let located = self.located_text(join_wraps);
            located.position(located.text.find(text)?)
        };
        [false, true].into_iter().filter_map(find).min()
    }

    /// What [`Screen::text`] gives, with the place of each byte. With `join_wraps`, a wrapped row keeps
    /// its trailing spaces and has no newline after it; the gap before a wide character is left out.
    #[doc(hidden)]
    pub fn located_text(&self, join_wraps: bool) -> LocatedText {
        let mut located = LocatedText::default();
        for (row, cells) in (0..self.size.rows).zip(&self.rows) {
            let wrapped_at = self.wrapped_at(row).filter(|_| join_wraps);
            let text_end =
                cells.iter().rposition(|cell| Cell(cell).text() != " ").map_or(0, |last| last as u16 + 1);
            for (col, cell) in (0..text_end.max(wrapped_at.unwrap_or(0))).zip(self.cells(row)) {
                located.push(cell.text(), Position::new(row, col), cell.width());
            }
            if wrapped_at.is_none() {
                located.trim_line();
                if row + 1 < self.size.rows {
                    located.push("\n", Position::new(row, text_end.min(self.size.cols - 1)), 0);
                }
            }
        }
        located
    }
}
