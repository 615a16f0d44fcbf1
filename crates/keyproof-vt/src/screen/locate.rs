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
        self.located_lines(false, |row| join_wraps && self.is_wrapped(row))
    }

    /// As [`Screen::located_text`], where each row that `joins` names goes on in the next. With
    /// `keep_blanks`, no line is trimmed.
    #[doc(hidden)]
    pub fn located_lines(&self, keep_blanks: bool, joins: impl Fn(u16) -> bool) -> LocatedText {
        let mut located = LocatedText::default();
        for (row, cells) in (0..self.size.rows).zip(&self.rows) {
            let joined_at = joins(row).then(|| self.wrapped_at(row).unwrap_or(self.size.cols));
            let text_end =
                cells.iter().rposition(|cell| Cell(cell).text() != " ").map_or(0, |last| last as u16 + 1);
            let end = joined_at.unwrap_or(if keep_blanks { self.size.cols } else { 0 });
            for (col, cell) in (0..text_end.max(end)).zip(self.cells(row)) {
                located.push(cell.text(), Position::new(row, col), cell.width());
            }
            if joined_at.is_none() {
                if !keep_blanks {
                    located.trim_line();
                }
                if row + 1 < self.size.rows {
                    located.push("\n", Position::new(row, text_end.min(self.size.cols - 1)), 0);
                }
            }
        }
        located
    }
}
