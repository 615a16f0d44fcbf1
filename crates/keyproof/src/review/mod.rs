//! Deciding on pending snapshots. Showing them, and asking the user, are left to the caller.
//!
//! | Module | Job |
//! |---|---|
//! | `changes`, `page` | How a pending snapshot differs, and what is shown of each change |
//! | `inline` | The snapshots that stand in a Rust test's source |
//! | `undo` | Taking a decision back |

mod changes;
mod inline;
mod page;
mod undo;

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::snapshot::SnapshotFile;
use crate::suite::{Orphan, PendingFiles};
pub use changes::Changes;
use inline::Inline;
pub use page::Page;
pub use undo::Undo;

/// A snapshot that waits for review, in a file of its own or inline in a Rust test.
#[derive(Debug)]
pub struct Pending {
    files: PendingFiles,
    inline: Option<Inline>,
}

impl Pending {
    /// The pending snapshots of these scripts, snapshots and folders, or of the whole project.
    pub fn find(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let mut all: Vec<Self> =
            PendingFiles::find(paths)?.into_iter().map(|files| Self { files, inline: None }).collect();
        for files in PendingFiles::find_inline(paths)? {
            let inlines = Inline::all_in(&files).into_iter();
            all.extend(inlines.map(|inline| Self { files: files.clone(), inline: Some(inline) }));
        }
        Ok(all)
    }

    /// The accepted snapshots of the same paths that have lost their script.
    pub fn find_orphans(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        Ok(Orphan::find(paths)?.into_iter().map(|orphan| orphan.path).collect())
    }

    /// The file that it waits in.
    pub fn file(&self) -> &Path {
        &self.files.new
    }

    /// The file that accepting it writes, which need not exist.
    pub fn destination(&self) -> &Path {
        &self.files.accepted
    }

    /// Makes it the accepted snapshot.
    pub fn accept(&self) -> Result<()> {
        self.inline.as_ref().map_or_else(|| self.files.accept(), |inline| inline.decide(&self.files, true))
    }

    /// Deletes it.
    pub fn reject(&self) -> Result<()> {
        self.inline.as_ref().map_or_else(|| self.files.reject(), |inline| inline.decide(&self.files, false))
    }

    /// The accepted snapshot, then the new one.
    fn read(&self) -> [Result<Option<SnapshotFile>>; 2] {
        match &self.inline {
            Some(inline) => inline.read(&self.files).map(Ok),
            None => [&self.files.accepted, &self.files.new].map(|path| SnapshotFile::read(path)),
        }
    }
}
