//! A pending snapshot, as it was when the reviewer read it.

use std::path::Path;

use keyproof::internal::{Change, Config, Pending, Snapshot, changes, folder_of};

use crate::difference::Difference;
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

fn text_of(path: &Path) -> keyproof::Result<Option<String>> {
    Ok(Snapshot::read(path)?.map(|snapshot| snapshot.text))
}

impl<'a> Item<'a> {
    /// A file that cannot be read counts as empty, with a warning: accepting is the way to mend it.
    pub(super) fn read(pending: &'a Pending) -> Self {
        let mut warnings = Vec::new();
        let mut read = |path: &Path| {
            text_of(path).unwrap_or_else(|error| {
                warnings.push(format!("cannot read {}: {}", shown(path), error.message()));
                Some(String::new())
            })
        };
        let (old, text) = (read(&pending.accepted), read(&pending.new));
        if text.is_none() {
            warnings.push(format!("{} is gone", shown(&pending.new)));
        }
        let config = Config::find(folder_of(&pending.accepted)).unwrap_or_default();
        let script = config.script_of(&pending.accepted).filter(|script| !script.exists());
        warnings.extend(script.map(|script| format!("its script {} is gone", shown(&script))));
        let changes = text.as_ref().map(|text| changes(old.as_deref().unwrap_or_default(), text));
        Self { pending, is_new: old.is_none(), changes: changes.unwrap_or_default(), warnings, text }
    }

    /// Whether a test has written the pending file again, so that the user has not seen what is in it.
    pub(super) fn is_stale(&self) -> bool {
        text_of(&self.pending.new).is_ok_and(|text| text != self.text)
    }

    /// The page for a change. With no changes there is one page that says so.
    pub(super) fn page(&self, number: usize) -> Difference {
        self.changes.get(number).map_or_else(Difference::empty, Difference::new)
    }
}
