//! Searching a folder for files, through its links.

use std::collections::{BTreeSet, VecDeque};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Result};
use crate::files::{resolved, shortened};
use crate::text::shown;

/// How the name ends of the hidden file in which insta keeps the pending inline snapshots of a source file.
pub(super) const INLINE_PENDING: &str = ".pending-snap";

/// What a search came upon.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The files. One may be a link that leads nowhere, so that reading it fails.
    pub(crate) files: Vec<PathBuf>,
    /// A sentence for each link that may have led to more, and could not be followed.
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Links {
    Follow,
    Ignore,
}

pub(super) fn ends_with(path: &Path, ending: &str) -> bool {
    path.to_string_lossy().to_ascii_lowercase().ends_with(ending)
}

/// Whether a search takes this in: it leaves out what is hidden, and build output.
pub(crate) fn is_searched(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let may_be_folder = entry.file_type().is_dir() || entry.file_type().is_symlink();
    let built = may_be_folder && (name == "node_modules" || entry.path().join("CACHEDIR.TAG").exists());
    let is_inline_pending = entry.file_type().is_file() && name.ends_with(INLINE_PENDING);
    entry.depth() == 0 || is_inline_pending || !name.starts_with('.') && !built
}

/// The files below `top` whose names end so, in order. A folder is searched once, by its own name if it can be.
pub(super) fn files_below(top: &Path, ending: &str, links: Links) -> Result<Found> {
    let (mut found, mut searched) = (Found::default(), BTreeSet::new());
    let mut folders = VecDeque::from([top.to_owned()]);
    while let Some(folder) = folders.pop_front() {
        let mut is_new = |entry: &DirEntry| {
            let is_folder = entry.depth() == 0 || entry.file_type().is_dir();
            !is_folder
                || entry.path().metadata().map_or(true, |file| searched.insert((file.dev(), file.ino())))
        };
        let mut walk = WalkDir::new(&folder).sort_by_file_name().into_iter().filter_entry(is_searched);
        while let Some(entry) = walk.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) if folder == top => return Err(Error::file("search", top, error)),
                Err(error) => {
                    found.warnings.push(Error::file("search", &shortened(&folder), error).to_string());
                    continue;
                }
            };
            let (path, is_link) = (entry.path(), entry.file_type().is_symlink());
            if !is_new(&entry) {
                walk.skip_current_dir();
            } else if entry.depth() == 0 || entry.file_type().is_dir() || is_link && links == Links::Ignore {
                continue;
            } else if is_link && path.is_dir() {
                // A link to a folder above would bring in what the user did not ask for.
                folders.extend((!resolved(top).starts_with(resolved(path))).then(|| path.to_owned()));
            } else if ends_with(path, ending) && (path.is_file() || !path.exists()) {
                found.files.push(shortened(path));
            } else if is_link && !path.exists() && path.extension().is_none() {
                let link = shown(&shortened(path));
                found
                    .warnings
                    .push(format!("{link} is a link that leads nowhere, so no script in it has run"));
            }
        }
    }
    found.files.sort();
    Ok(found)
}
