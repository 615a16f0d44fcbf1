//! Snapshots that wait for review.

use std::fs;
use std::path::PathBuf;

use super::config::Config;
use super::find::{is_from_script, snapshot_files};
use crate::error::{Error, Result};
use crate::files::folder_of;

/// A new or changed snapshot that waits for review.
#[derive(Clone, Debug)]
pub struct Pending {
    /// The `.snap.new` file.
    pub new: PathBuf,
    /// The `.snap` file that it would become, which need not exist.
    pub accepted: PathBuf,
}

impl Pending {
    /// The pending snapshots of `paths`. Those of insta's other users are left to `cargo insta`.
    pub fn find(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let mut pending = Vec::new();
        for new in snapshot_files(paths, ".snap.new")? {
            let script = Config::find(folder_of(&new))?.script_of(&new.with_extension(""));
            if script.is_some_and(|script| script.exists()) || is_from_script(&new) {
                pending.push(Self { accepted: new.with_extension(""), new });
            }
        }
        Ok(pending)
    }

    /// The script that it would belong to, whether or not that exists.
    pub fn script(&self) -> Option<PathBuf> {
        Config::find(folder_of(&self.accepted)).unwrap_or_default().script_of(&self.accepted)
    }

    /// Makes it the accepted snapshot, in one move.
    pub fn accept(&self) -> Result<()> {
        fs::rename(&self.new, &self.accepted).map_err(|error| Error::file("replace", &self.accepted, error))
    }

    /// Deletes it.
    pub fn reject(&self) -> Result<()> {
        fs::remove_file(&self.new).map_err(|error| Error::file("remove", &self.new, error))
    }
}
