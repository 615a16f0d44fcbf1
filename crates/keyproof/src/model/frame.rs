//! A screen at one moment of a test.

use std::collections::BTreeSet;

use keyproof_vt::{Position, Screen};

use super::Exit;

/// A stable screen with its masks applied, and what the program had done by then.
///
/// It is shown as the text that snapshots store.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The name given to `snap`, or else the frame's number from 1.
    pub name: String,
    /// The screen.
    pub screen: Screen,
    /// How often the bell has rung since the start.
    pub bells: u64,
    /// The reports made since the frame before.
    pub reports: Vec<String>,
    /// How the program ended, if it has.
    pub exit: Option<Exit>,
    pub(crate) first_release: FirstRelease,
}

/// The screen and the reports as the first release masked them, if that differs. Its masks hid less, and
/// a snapshot that it stored must still match. Frames are compared without this.
#[derive(Clone, Debug, Default)]
pub(crate) struct FirstRelease(pub(crate) Option<Box<(Screen, Vec<String>)>>);

impl PartialEq for FirstRelease {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for FirstRelease {}

impl Frame {
    /// The frame that the first release would have taken, if it is another.
    pub(crate) fn as_first_released(&self) -> Option<Self> {
        let (screen, reports) = self.first_release.0.as_deref()?.clone();
        Some(Self { screen, reports, ..self.clone() })
    }
}

/// The cells in which two screens differ.
pub(crate) fn differing_cells(one: &Screen, other: &Screen) -> BTreeSet<Position> {
    let mut cells = BTreeSet::new();
    for row in 0..one.size().rows.min(other.size().rows) {
        for (col, (a, b)) in (0..).zip(one.cells(row).zip(other.cells(row))) {
            if a.text() != b.text() || a.style() != b.style() || a.hyperlink() != b.hyperlink() {
                cells.insert(Position::new(row, col));
            }
        }
    }
    cells
}

/// Where the cursor is, unless it is hidden. Where a hidden cursor rests depends on the order of
/// drawing, which no user can see.
pub(crate) fn visible_cursor(screen: &Screen) -> Option<Position> {
    screen.cursor_visible().then(|| screen.cursor())
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    #[test]
    fn a_cell_whose_link_changed_differs() {
        let [one, other] = ["1", "2"].map(|link| {
            let mut emulator = Emulator::new(Size::new(4, 1));
            emulator.feed(format!("a\x1b]8;;{link}\x07b").as_bytes());
            emulator.screen()
        });
        assert_eq!(differing_cells(&one, &other), [Position::new(0, 1)].into());
    }
}
