//! Showing typed characters in a window, and taking them back.

use super::Unit;
use crate::canvas::Canvas;
use crate::text::width;
use crate::{Cell, Position, Style};

/// A place in a window that follows its text when the echo scrolls.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    at: Position,
    /// How many rows had scrolled away when it was set.
    scrolls: usize,
}

impl Anchor {
    fn new(canvas: &Canvas, at: Position) -> Anchor {
        Anchor { at, scrolls: scrolls(canvas) }
    }

    /// Where it is now, or `None` if it has scrolled out of the region.
    fn find(self, canvas: &Canvas) -> Option<Position> {
        if !canvas.region.contains(&self.at.row) {
            return Some(self.at);
        }
        let row = (self.at.row + self.scrolls).checked_sub(scrolls(canvas))?;
        (row >= canvas.region.start).then_some(Position { row, ..self.at })
    }

    /// Where it is, after scrolling back as far as is needed to show it.
    fn reveal(self, canvas: &mut Canvas) -> Position {
        while self.find(canvas).is_none() && canvas.unscroll() {}
        self.find(canvas).unwrap_or(self.at)
    }
}

fn scrolls(canvas: &Canvas) -> usize {
    canvas.scrolled_away.as_ref().map_or(0, Vec::len)
}

/// What echoing one character did.
#[derive(Clone, Copy)]
pub(super) enum Trace {
    Nothing,
    /// It filled the cells from `start` up to `end`.
    Cells {
        start: Anchor,
        end: Anchor,
    },
    /// It was a combining mark, and changed one cell.
    Mark {
        on: Anchor,
        before: Cell,
    },
}

/// Echoes `unit` at the cursor. Returns `None` if it does not fit: the window's last cell is never used,
/// since the cursor could not move past it.
pub(super) fn draw(canvas: &mut Canvas, unit: Unit) -> Option<Trace> {
    let start = Anchor::new(canvas, canvas.cursor);
    let drawn = match unit {
        Unit::Char(mark) if width(mark) == Some(0) => {
            let Some(at) = canvas.mark_target() else { return Some(Trace::Nothing) };
            let before = canvas.read(at.row, |cells| cells[at.col]);
            canvas.add_visibly(mark.into()).ok()?;
            return Some(Trace::Mark { on: Anchor::new(canvas, at), before });
        }
        Unit::Char('\t') => canvas.add('\t'.into()),
        Unit::Char(character) => canvas.add_visibly(character.into()),
        Unit::Stray(byte) => canvas.add_spelled(byte, Style::NORMAL),
    };
    if drawn.is_err() {
        let end = Anchor::new(canvas, Position { col: canvas.size.cols, ..canvas.cursor });
        undo(canvas, Trace::Cells { start, end });
        return None;
    }
    Some(Trace::Cells { start, end: Anchor::new(canvas, canvas.cursor) })
}

/// Takes back the last echo that still stands. The window may have been resized since.
pub(super) fn undo(canvas: &mut Canvas, trace: Trace) {
    match trace {
        Trace::Nothing => {}
        Trace::Mark { on, before } => {
            if let Some(at) = on.find(canvas).filter(|&at| canvas.size.contains(at))
                && canvas.read(at.row, |cells| cells[at.col].base) == before.base
            {
                canvas.edit_characters(at.row, at.col..at.col + 1, |_| before);
            }
        }
        Trace::Cells { start, end } => {
            let from = start.reveal(canvas);
            // If scrolling back pushed the end out of the region, all the rest of the region is echo.
            let bottom = Position { row: canvas.region.end, col: 0 };
            let to = end.find(canvas).unwrap_or(from);
            let to = if canvas.region.contains(&end.at.row) { to.min(bottom) } else { to };
            let blank = canvas.render(Cell::BLANK);
            for row in from.row..=to.row {
                let left = if row == from.row { from.col } else { 0 };
                canvas.fill(row, left..if row == to.row { to.col } else { canvas.size.cols }, blank);
            }
            canvas.place(from);
        }
    }
}
