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

    /// Takes `rows` as one line, replaces each range of its cells by text in the default style, and moves
    /// the rest of the line to meet it. The ranges are in order and do not overlap.
    ///
    /// A range grows to hold whole characters, and what is pushed past the last row is lost. A line that
    /// ends in a blank is padded with that blank, so a coloured bar keeps its length. A cursor after a range
    /// moves with the text, and one inside it goes to its start. A range outside the line changes nothing.
    #[doc(hidden)]
    pub fn replace_cells(&mut self, rows: Range<u16>, replacements: &[(Range<Position>, &str)]) {
        if rows.is_empty() || rows.end > self.size.rows {
            return;
        }
        let (mut line, mut row_starts) = (Vec::new(), Vec::new());
        for row in rows.clone() {
            row_starts.push(line.len());
            let wrapped_at = self.wrapped_at(row).filter(|_| row + 1 < rows.end);
            let mut cells = std::mem::take(&mut self.rows[usize::from(row)]);
            cells.resize(cells.len().max(wrapped_at.unwrap_or(self.size.cols).into()), BLANK.clone());
            line.extend(cells);
        }
        let length = line.len();
        let offset = |at: Position| {
            Some(row_starts.get(usize::from(at.row.checked_sub(rows.start)?))? + usize::from(at.col))
        };
        let mut cursor = offset(self.cursor);
        let mut padding = line.last().filter(|&last| Cell(last).text() == " ").unwrap_or(&BLANK).clone();
        for (range, text) in replacements.iter().rev() {
            let Some((start, end)) = offset(range.start).zip(offset(range.end)) else { continue };
            let end = end.min(line.len());
            if start > end {
                continue;
            }
            let is_right_half = |index: usize| line.get(index).is_some_and(|cell| cell.width == 0);
            let (start, end) =
                (start - usize::from(is_right_half(start)), end + usize::from(is_right_half(end)));
            if end == length {
                padding = BLANK.clone();
            }
            let new = plain_cells(text);
            cursor = cursor.map(|at| if at >= end { at - end + start + new.len() } else { at.min(start) });
            line.splice(start..end, new);
        }
        self.lay_out(rows, &line, &padding, cursor);
    }

    /// Fills `rows` with the cells of `line`. `cursor` is an index into those.
    fn lay_out(&mut self, rows: Range<u16>, line: &[OwnedCell], padding: &OwnedCell, cursor: Option<usize>) {
        let width = usize::from(self.size.cols);
        let mut start = 0;
        for row in rows {
            let mut cells: Vec<OwnedCell> = line.iter().skip(start).take(width).cloned().collect();
            cells.resize(width, padding.clone());
            // A wide character that does not fit leaves a gap, and goes on the next row.
            let used = width - usize::from(cells[width - 1].width == 2);
            cells.truncate(used);
            trim(&mut cells);
            self.rows[usize::from(row)] = cells;
            if let Some(col) = cursor.and_then(|at| at.checked_sub(start)) {
                self.cursor = Position::new(row, col.min(width - 1) as u16);
            }
            if let Some(wrap) = self.wraps.iter_mut().find(|wrap| wrap.row == row) {
                wrap.col = used as u16;
            }
            start += used;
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
