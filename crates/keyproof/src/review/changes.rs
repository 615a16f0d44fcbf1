//! A pending snapshot, as it was when the reviewer read it.

use std::path::Path;

use super::{Page, Pending};
use crate::error::Result;
use crate::snapshot::{Change, SnapshotFile};
use crate::text::shown;

/// How a pending snapshot differs from the accepted one.
#[derive(Debug)]
pub struct Changes<'a> {
    /// The snapshot.
    pub pending: &'a Pending,
    /// Whether there is no accepted snapshot yet.
    pub is_new: bool,
    changes: Vec<Change>,
    /// What is amiss with its files.
    pub warnings: Vec<String>,
    /// The pending text that the changes were taken from.
    text: Option<String>,
}

impl<'a> Changes<'a> {
    /// A file that cannot be read counts as empty, with a warning: accepting is the way to mend it.
    pub fn read(pending: &'a Pending) -> Self {
        let mut warnings = Vec::new();
        let mut read = |file: Result<Option<SnapshotFile>>, path: &Path| {
            file.unwrap_or_else(|error| {
                warnings.push(format!("cannot read {}: {}", shown(path), error.message()));
                Some(SnapshotFile::default())
            })
        };
        let [old, new] = pending.read();
        let (old, new) = (read(old, &pending.files.accepted), read(new, &pending.files.new));
        if new.is_none() {
            warnings.push(format!("{} is gone", shown(&pending.files.new)));
        }
        let script = pending.files.script().filter(|script| !script.exists());
        warnings.extend(script.map(|script| format!("its script {} is gone", shown(&script))));
        let is_new = old.is_none();
        let changes = new.as_ref().map(|new| old.unwrap_or_default().parse().changes(&new.parse()));
        Self {
            pending,
            is_new,
            changes: changes.unwrap_or_default(),
            warnings,
            text: new.map(|new| new.text),
        }
    }

    /// Whether a test has written the pending file again, so that the user has not seen what is in it.
    pub fn is_stale(&self) -> bool {
        let [_, new] = self.pending.read();
        new.is_ok_and(|new| new.map(|new| new.text) != self.text)
    }

    /// How many blocks were changed, added or removed.
    pub fn count(&self) -> usize {
        self.changes.len()
    }

    /// One of those changes as lines of the file, in colour.
    pub fn diff(&self, number: usize) -> String {
        self.changes.get(number).map(|change| change.diff(true)).unwrap_or_default()
    }

    /// The page for a change. With no changes there is one page that says so.
    pub fn page(&self, number: usize) -> Page {
        self.changes.get(number).map_or_else(Page::empty, Page::new)
    }
}
