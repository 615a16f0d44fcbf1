//! A pending snapshot, as it was when the reviewer read it.

use std::path::Path;

use keyproof::internal::snapshot::{Change, SnapshotFile};

use super::page::Page;
use crate::commands::pending::Pending;
use crate::output::shown;

pub(super) struct Item<'a> {
    pub(super) pending: &'a Pending,
    /// Whether there is no accepted snapshot yet.
    pub(super) is_new: bool,
    pub(super) changes: Vec<Change>,
    /// What is amiss with its files.
    pub(super) warnings: Vec<String>,
    /// The pending text that the changes were taken from.
    text: Option<String>,
}

impl<'a> Item<'a> {
    /// A file that cannot be read counts as empty, with a warning: accepting is the way to mend it.
    pub(super) fn read(pending: &'a Pending) -> Self {
        let mut warnings = Vec::new();
        let mut read = |file: keyproof::Result<Option<SnapshotFile>>, path: &Path| {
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
    pub(super) fn is_stale(&self) -> bool {
        let [_, new] = self.pending.read();
        new.is_ok_and(|new| new.map(|new| new.text) != self.text)
    }

    /// The page for a change. With no changes there is one page that says so.
    pub(super) fn page(&self, number: usize) -> Page {
        self.changes.get(number).map_or_else(Page::empty, Page::new)
    }
}
