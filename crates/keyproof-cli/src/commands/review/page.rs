//! What the reviewer shows of one change.

use keyproof::internal::snapshot::{Change, Differences};
use keyproof::{Position, Screen};

#[derive(Debug, Default)]
pub(super) struct Page {
    /// Such as `frame login changed`.
    pub(super) heading: String,
    /// The screens. Neither is there if the change is not of a sound frame.
    pub(super) old: Option<Screen>,
    pub(super) new: Option<Screen>,
    pub(super) differences: Differences,
    pub(super) notes: Vec<String>,
    /// The change as lines of the file.
    pub(super) diff: Vec<String>,
}

impl Page {
    pub(super) fn empty() -> Self {
        Self { heading: "no frame differs".to_owned(), ..Self::default() }
    }

    pub(super) fn new(change: &Change) -> Self {
        let [old, new] = change.frames().map(|frame| frame.map(|frame| frame.screen.clone()));
        let differences = change.differences();
        let diff = change.diff(false).lines().map(str::to_owned).collect();
        Self { heading: change.heading(), old, new, notes: change.notes(&differences), differences, diff }
    }

    /// The place to bring into view first.
    pub(super) fn focus(&self) -> Position {
        let Differences { text, style, cursor, .. } = &self.differences;
        let first = text.first().or(style.first()).copied();
        first.or(cursor.and_then(|[old, new]| new.or(old))).unwrap_or_default()
    }
}
