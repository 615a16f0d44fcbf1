//! Lines and borders.

use super::Canvas;
use crate::{Cell, Position, Result, Size, acs};

/// The sides and corners of a window's border. The default is thin lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each field's name says all")]
pub struct Border {
    pub left: Cell,
    pub right: Cell,
    pub top: Cell,
    pub bottom: Cell,
    pub top_left: Cell,
    pub top_right: Cell,
    pub bottom_left: Cell,
    pub bottom_right: Cell,
}

impl Default for Border {
    fn default() -> Border {
        Border {
            left: acs::VLINE,
            right: acs::VLINE,
            top: acs::HLINE,
            bottom: acs::HLINE,
            top_left: acs::ULCORNER,
            top_right: acs::URCORNER,
            bottom_left: acs::LLCORNER,
            bottom_right: acs::LRCORNER,
        }
    }
}

impl Canvas {
    /// Fills a rectangle, as far as it is inside the window.
    pub(crate) fn rule(&mut self, at: Position, extent: Size, cell: Cell) -> Result<()> {
        let cell = self.render(cell.narrow()?);
        let extent = extent.within(self.size.beyond(at));
        for row in at.row..at.row + extent.rows {
            self.fill(row, at.col..at.col + extent.cols, cell);
        }
        Ok(())
    }

    pub(crate) fn border(&mut self, border: Border) -> Result<()> {
        let (bottom, right) = (self.size.rows - 1, self.size.cols - 1);
        let across = Size { rows: 1, ..self.size };
        let down = Size { cols: 1, ..self.size };
        let corner = Size { rows: 1, cols: 1 };
        let pieces = [
            ((0, 0), across, border.top),
            ((bottom, 0), across, border.bottom),
            ((0, 0), down, border.left),
            ((0, right), down, border.right),
            ((0, 0), corner, border.top_left),
            ((0, right), corner, border.top_right),
            ((bottom, 0), corner, border.bottom_left),
            ((bottom, right), corner, border.bottom_right),
        ];
        pieces.iter().try_for_each(|(.., cell)| cell.narrow().map(drop))?;
        pieces.into_iter().try_for_each(|(at, extent, cell)| self.rule(at.into(), extent, cell))
    }
}
