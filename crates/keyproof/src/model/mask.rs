//! What a `mask` directive says.

use std::collections::BTreeSet;

use keyproof_vt::Position;

use super::Pattern;
use crate::error::{Error, Result};
use crate::text::printable;

/// What stands in a hidden cell.
pub(crate) const HIDDEN: char = '░';

/// One `mask` directive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mask {
    /// Every match within a line of the screen, a hyperlink, a report or an attachment.
    Pattern(Pattern),
    /// The same matches, each replaced by this text.
    Replace(Pattern, String),
    /// A rectangle, by its top left and bottom right cells.
    Region(Position, Position),
}

impl Mask {
    pub(crate) fn replacing(pattern: Pattern, text: String) -> Result<Self> {
        if printable(&text) != text {
            return Err(Error::invalid("what a mask shows cannot hold a control character"));
        }
        Ok(Self::Replace(pattern, text))
    }

    /// The rectangle with these opposite corners.
    pub(crate) fn region(one: Position, other: Position) -> Self {
        Self::Region(
            Position::new(one.row.min(other.row), one.col.min(other.col)),
            Position::new(one.row.max(other.row), one.col.max(other.col)),
        )
    }

    /// What it hides, in words.
    pub(crate) fn place(&self) -> String {
        match self {
            Self::Pattern(pattern) | Self::Replace(pattern, _) => pattern.to_string(),
            Self::Region(first, last) if first == last => first.to_string(),
            Self::Region(first, last) => format!("{first} to {last}"),
        }
    }

    /// Rectangles that hide these cells: one for each run of neighbouring rows.
    pub(crate) fn covering(cells: &BTreeSet<Position>) -> Vec<Self> {
        let mut boxes: Vec<(Position, Position)> = Vec::new();
        for &cell in cells {
            match boxes.last_mut() {
                Some((first, last)) if cell.row <= last.row + 1 => {
                    first.col = first.col.min(cell.col);
                    *last = Position::new(cell.row, last.col.max(cell.col));
                }
                _ => boxes.push((cell, cell)),
            }
        }
        boxes.into_iter().map(|(first, last)| Self::Region(first, last)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_rows_share_a_rectangle() {
        let cells = [(0, 5), (1, 3), (1, 4), (7, 0)].map(|(row, col)| Position::new(row, col)).into();
        let masks: Vec<String> = Mask::covering(&cells).iter().map(Mask::to_string).collect();
        assert_eq!(masks, ["mask 0,3 1,5", "mask 7,0 7,0"]);
    }
}
