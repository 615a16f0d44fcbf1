//! Snapshots whose script is gone.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use super::config::Config;
use super::find::{find_scripts, snapshot_files};
use super::walk::{Links, ends_with};
use crate::error::{Error, Result};
use crate::files::{folder_of, resolved};
use crate::snapshot::SnapshotFile;

/// A snapshot that a script made, and that no script uses now.
#[derive(Debug)]
pub(crate) struct Orphan {
    /// The `.snap` file.
    pub(crate) path: PathBuf,
    /// Whether it lies just where a script's snapshot would. A copy kept elsewhere is not ours to delete.
    pub(crate) may_be_pruned: bool,
}

impl Orphan {
    /// The orphans among the snapshots of `paths`. A link is never one, nor is what lies behind a link.
    pub(crate) fn find(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let mut orphans = Vec::new();
        for path in snapshot_files(paths, ".snap", Links::Ignore)? {
            let script = Config::find(folder_of(&path))?.script_of(&path);
            if script.as_deref().is_some_and(|script| !is_gone(script)) {
                continue;
            }
            let source = SnapshotFile::read(&path).ok().flatten().and_then(|file| file.script);
            // A script may also be `Login.KEYS`, and the header knows how it is spelled.
            let Some(source) = source.filter(|source| ends_with(source, ".keys")) else { continue };
            let respelled =
                script.as_ref().zip(source.extension()).map(|(script, end)| script.with_extension(end));
            if respelled.is_none_or(|script| is_gone(&script)) {
                orphans.push(Self { may_be_pruned: script.is_some() && !path.is_symlink(), path });
            }
        }
        if !orphans.is_empty() {
            let used = snapshots_in_use(paths);
            orphans.retain(|orphan| !used.contains(&real(&orphan.path)));
        }
        Ok(orphans)
    }

    /// Deletes it.
    pub(crate) fn prune(&self) -> Result<()> {
        std::fs::remove_file(&self.path).map_err(|error| Error::file("remove", &self.path, error))
    }
}

/// A link that leads nowhere is not gone, and nor is a file in a folder that cannot be read.
fn is_gone(script: &Path) -> bool {
    let is_missing = script.symlink_metadata().is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    is_missing && !script.ancestors().any(|folder| folder.is_symlink() && !folder.exists())
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| resolved(path))
}

/// The snapshots of every script near enough to be found. Links and settings can put one anywhere.
fn snapshots_in_use(paths: &[PathBuf]) -> BTreeSet<PathBuf> {
    let here = PathBuf::from(".");
    let projects = paths.iter().chain([&here]).filter_map(|path| Config::find(path).ok()?.scripts);
    let places: BTreeSet<PathBuf> = projects.chain(paths.iter().cloned()).chain([here.clone()]).collect();
    let scripts =
        places.into_iter().filter_map(|place| find_scripts(&[place]).ok()).flat_map(|found| found.files);
    scripts
        .filter_map(|script| Some(real(&Config::find(folder_of(&script)).ok()?.snapshot_of(&script))))
        .collect()
}
