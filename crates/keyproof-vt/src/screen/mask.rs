//! Hiding the parts of a screen that change from run to run.

use std::ops::Range;
use std::sync::Arc;

use super::{BLANK, Cell, OwnedCell, Rare, Screen, trim};
use crate::geometry::Position;
use crate::width::char_width;

impl Screen {
    /// Replaces the cell at `position` by the narrow character `mask` in the default style.
    ///
    /// Both halves of a wide character are replaced. A position outside the screen changes nothing.
    #[doc(hidden)]
    pub fn mask(&mut self, position: Position, mask: char) {
        let Some(cell) = self.cell(position) else { return };
        let col = usize::from(position.col);
        let cols = match cell.width() {
            0 => col - 1..col + 1,
            width => col..col + usize::from(width),
        };
        let row = &mut self.rows[usize::from(position.row)];
        row.resize(row.len().max(cols.end), BLANK.clone());
        row[cols].fill(OwnedCell::plain(mask));
        trim(row);
    }

    /// Moves the cursor to the nearest cell to `position`, and shows or hides it.
    #[doc(hidden)]
    pub fn set_cursor(&mut self, position: Position, visible: bool) {
        self.cursor =
            Position::new(position.row.min(self.size.rows - 1), position.col.min(self.size.cols - 1));
        self.cursor_visible = visible;
    }

    /// Replaces each hyperlink's address by what `rewrite` makes of it. An empty address removes the link.
    #[doc(hidden)]
    pub fn rewrite_hyperlinks(&mut self, mut rewrite: impl FnMut(&str) -> String) {
        // The cells of a link are neighbours, so `rewrite` runs about once for each link.
        let mut latest: Option<(Arc<str>, Arc<str>)> = None;
        for row in &mut self.rows {
            for cell in row.iter_mut() {
                let Some(Rare { marked_text, link: Some(old) }) = cell.rare.as_deref() else { continue };
                latest.take_if(|(known, _)| known != old);
                let (_, new) = latest.get_or_insert_with(|| (old.clone(), rewrite(old).into()));
                let rare =
                    Rare { marked_text: marked_text.clone(), link: (!new.is_empty()).then(|| new.clone()) };
                cell.rare = (rare.marked_text.is_some() || rare.link.is_some()).then(|| Arc::new(rare));
            }
            trim(row);
        }
    }

    /// Replaces `cols` of `row` by `text` in the default style, and moves the rest of the row to meet it.
    ///
    /// The range grows to hold whole characters, and what is pushed past the edge is lost. A row that ends
    /// in a blank is padded with that blank, so a coloured bar keeps its length. A cursor after the range
    /// moves with the text, and one inside it goes to its start. A range outside the screen changes nothing.
    #[doc(hidden)]
    pub fn replace_cells(&mut self, row: u16, cols: Range<u16>, text: &str) {
        let width = usize::from(self.size.cols);
        let (mut start, mut end) = (usize::from(cols.start), usize::from(cols.end).min(width));
        let Some(cells) = self.rows.get_mut(usize::from(row)).filter(|_| start <= end) else { return };
        cells.resize(width, BLANK.clone());
        let is_right_half = |col: usize| cells.get(col).is_some_and(|cell| cell.width == 0);
        start -= usize::from(is_right_half(start));
        end += usize::from(is_right_half(end));

        let last = &cells[width - 1];
        let padding = if end < width && Cell(last).text() == " " { last.clone() } else { BLANK.clone() };
        let new = plain_cells(text);
        let new_end = start + new.len();
        cells.splice(start..end, new);
        cells.resize(width, padding);
        if cells[width - 1].width == 2 {
            cells[width - 1] = BLANK.clone();
        }
        trim(cells);

        let moved = |col: u16, most: usize| match usize::from(col) {
            col if col >= end => (col - end + new_end).min(most) as u16,
            col => col.min(start) as u16,
        };
        if self.cursor.row == row {
            self.cursor.col = moved(self.cursor.col, width - 1);
        }
        if let Some(wrap) = self.wraps.iter_mut().find(|wrap| wrap.row == row) {
            wrap.col = moved(wrap.col, width);
        }
    }
}

/// The cells that `text` fills. Control characters fill none.
fn plain_cells(text: &str) -> Vec<OwnedCell> {
    let mut cells: Vec<OwnedCell> = Vec::new();
    for c in text.chars().filter(|c| !c.is_control()) {
        match char_width(c) {
            0 => {
                if let Some(base) = cells.iter_mut().rfind(|cell| cell.width > 0) {
                    let marked_text = Some(format!("{}{c}", Cell(base).text()));
                    let rare = Some(Arc::new(Rare { marked_text, link: None }));
                    *base = OwnedCell { width: base.width, rare, ..BLANK.clone() };
                }
            }
            1 => cells.push(OwnedCell::plain(c)),
            _ => cells.extend([
                OwnedCell { width: 2, ..OwnedCell::plain(c) },
                OwnedCell { width: 0, len: 0, ..BLANK.clone() },
            ]),
        }
    }
    cells
}
