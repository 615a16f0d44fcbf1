//! Snapshots that wait for review.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::config::Config;
use super::find::{snapshot_files, snapshot_places};
use super::insta_paths::pending_folder;
use super::walk::{INLINE_PENDING, Links, files_below};
use crate::error::{Error, Result};
use crate::files::{folder_of, resolved, shortened, write_atomically};
use crate::snapshot::SnapshotFile;

/// The files of a new or changed snapshot that waits for review.
#[derive(Clone, Debug)]
pub(crate) struct PendingFiles {
    /// The `.snap.new` file.
    pub(crate) new: PathBuf,
    /// The `.snap` file that it would become, which need not exist.
    pub(crate) accepted: PathBuf,
}

impl PendingFiles {
    /// The pending snapshots of `paths`: those of scripts, and those of `assert_snapshot!`. Those of insta's
    /// other users are left to `cargo insta`.
    pub(crate) fn find(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let all: Vec<Self> = match pending_folder() {
            Some((folder, root)) => Self::all_in(&folder, &root, paths)?,
            None => {
                let files = snapshot_files(paths, ".snap.new", Links::Follow)?.into_iter();
                files.map(|new| Self { accepted: new.with_extension(""), new }).collect()
            }
        };
        let (mut pending, mut seen) = (Vec::new(), BTreeSet::new());
        for one in all.into_iter().filter(|one| seen.insert(resolved(&one.new))) {
            let script = Config::find(folder_of(&one.accepted))?.script_of(&one.accepted);
            let is_ours = |file: SnapshotFile| file.script.is_some() || file.holds_a_frame();
            if script.is_some_and(|script| script.exists()) || one.read().is_some_and(is_ours) {
                pending.push(one);
            }
        }
        Ok(pending)
    }

    /// The files of pending inline snapshots, each with its Rust source as the `accepted` file.
    pub(crate) fn find_inline(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let here = [PathBuf::from(".")];
        let places: Vec<PathBuf> =
            if paths.is_empty() { &here } else { paths }.iter().map(|path| resolved(path)).collect();
        let beside =
            |place: &PathBuf| if place.is_dir() { place.clone() } else { folder_of(place).to_owned() };
        let mirrors = match pending_folder() {
            Some(mirror) => BTreeSet::from([mirror]),
            None => places.iter().map(|place| (beside(place), beside(place))).collect(),
        };
        let mut found = BTreeMap::new();
        for (folder, root) in mirrors.iter().filter(|(folder, _)| folder.is_dir()) {
            let locate = |new: PathBuf| {
                let name = new.file_name()?.to_str()?.strip_prefix('.')?.strip_suffix(INLINE_PENDING)?;
                let source = root.join(resolved(&new).strip_prefix(folder).ok()?).with_file_name(name);
                places.iter().any(|place| source.starts_with(place)).then(|| (new, shortened(&source)))
            };
            found.extend(
                files_below(folder, INLINE_PENDING, Links::Ignore)?.files.into_iter().filter_map(locate),
            );
        }
        Ok(found.into_iter().map(|(new, accepted)| Self { new, accepted }).collect())
    }

    /// Those that wait in `folder`, which mirrors `root`.
    fn all_in(folder: &Path, root: &Path, paths: &[PathBuf]) -> Result<Vec<Self>> {
        let places = snapshot_places(paths)?;
        let files =
            if folder.is_dir() { files_below(folder, ".snap.new", Links::Ignore)?.files } else { Vec::new() };
        let locate = |new: PathBuf| {
            let accepted = root.join(resolved(&new).strip_prefix(folder).ok()?).with_extension("");
            let is_chosen = places.iter().any(|place| accepted.starts_with(place));
            is_chosen.then(|| Self { new, accepted: shortened(&accepted) })
        };
        Ok(files.into_iter().filter_map(locate).collect())
    }

    fn read(&self) -> Option<SnapshotFile> {
        SnapshotFile::read(&self.new).ok().flatten()
    }

    /// The script that it would belong to, whether or not that exists. A test in Rust has none.
    pub(crate) fn script(&self) -> Option<PathBuf> {
        let script = Config::find(folder_of(&self.accepted)).unwrap_or_default().script_of(&self.accepted);
        script.filter(|_| self.read().is_none_or(|file| file.script.is_some()))
    }

    /// Makes it the accepted snapshot. That is replaced in one move.
    pub(crate) fn accept(&self) -> Result<()> {
        let text = fs::read_to_string(&self.new).ok();
        let tidied = text.as_deref().and_then(without_assertion_line);
        if tidied.is_none() && self.new.parent() == self.accepted.parent() {
            let moved = fs::rename(&self.new, &self.accepted);
            return moved.map_err(|error| Error::file("replace", &self.accepted, error));
        }
        let contents = match tidied {
            Some(text) => text.into_bytes(),
            None => fs::read(&self.new).map_err(|error| Error::file("read", &self.new, error))?,
        };
        write_atomically(&self.accepted, contents).and_then(|()| self.reject())
    }

    /// Deletes it.
    pub(crate) fn reject(&self) -> Result<()> {
        fs::remove_file(&self.new).map_err(|error| Error::file("remove", &self.new, error))
    }
}

/// A file without the line of its header that insta keeps only until it is accepted, if it has that.
fn without_assertion_line(text: &str) -> Option<String> {
    let start = text[..text.find("\n---")?].find("\nassertion_line: ")?;
    let end = start + 1 + text[start + 1..].find('\n')?;
    Some([&text[..start], &text[end..]].concat())
}
