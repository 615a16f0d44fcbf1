//! What the reviewer shows of one change.

use std::collections::BTreeSet;

use keyproof_vt::{Position, Screen};

use crate::snapshot::Change;
use crate::snapshot::difference::Differences;

/// One changed, added or removed block of a snapshot.
#[derive(Debug, Default)]
pub struct Page {
    /// Such as `frame login changed`.
    pub heading: String,
    /// The accepted screen. Neither screen is there if the change is not of a sound frame.
    pub old: Option<Screen>,
    /// The pending screen.
    pub new: Option<Screen>,
    /// The cells that differ in their text.
    pub text: BTreeSet<Position>,
    /// The cells that differ only in their style or their hyperlink.
    pub style: BTreeSet<Position>,
    /// If the cursor differs: where it was and where it is, unless it is hidden.
    pub cursor: Option<[Option<Position>; 2]>,
    /// Every difference in a few words.
    pub notes: Vec<String>,
    /// The change as lines of the file.
    pub diff: Vec<String>,
}

impl Page {
    pub(super) fn empty() -> Self {
        Self { heading: "no frame differs".to_owned(), ..Self::default() }
    }

    pub(super) fn new(change: &Change) -> Self {
        let [old, new] = change.frames().map(|frame| frame.map(|frame| frame.screen.clone()));
        let differences = change.differences();
        let notes = change.notes(&differences);
        let Differences { text, style, cursor, .. } = differences;
        let diff = change.diff(false).lines().map(str::to_owned).collect();
        Self { heading: change.heading(), old, new, text, style, cursor, notes, diff }
    }

    /// The place to bring into view first.
    pub fn focus(&self) -> Position {
        let first = self.text.first().or(self.style.first()).copied();
        first.or(self.cursor.and_then(|[old, new]| new.or(old))).unwrap_or_default()
    }
}
