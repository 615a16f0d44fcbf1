//! Taking back a decision, also after the reviewer has closed.

use std::fs;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Pending;
use crate::error::{Error, Result};
use crate::files::{resolved, shortened, write_atomically};

/// The files that a decision changed.
#[derive(Debug, Deserialize, Serialize)]
pub struct Undo {
    /// The pending file, then the accepted one.
    files: [File; 2],
}

/// A file's contents, or `None` where there was no such file.
#[derive(Debug, Deserialize, Serialize)]
struct File {
    path: PathBuf,
    before: Option<Vec<u8>>,
    after: Option<Vec<u8>>,
}

impl Undo {
    /// Carries out a decision, and notes what it changed.
    pub fn of(pending: &Pending, decide: fn(&Pending) -> Result<()>) -> Result<Self> {
        let mut files = [&pending.files.new, &pending.files.accepted].map(|path| File {
            path: path.canonicalize().unwrap_or_else(|_| resolved(path)),
            before: fs::read(path).ok(),
            after: None,
        });
        decide(pending)?;
        files.iter_mut().for_each(|file| file.after = fs::read(&file.path).ok());
        let undo = Self { files };
        // A decision stands even if it cannot be saved for later.
        if let Some((path, json)) = saved_path().zip(serde_json::to_vec(&undo).ok()) {
            let _ = write_atomically(&path, json);
        }
        Ok(undo)
    }

    /// The last decision of any review.
    pub fn saved() -> Option<Self> {
        serde_json::from_slice(&fs::read(saved_path()?).ok()?).ok()
    }

    /// The snapshot that the decision was about.
    pub fn snapshot(&self) -> PathBuf {
        shortened(&self.files[1].path)
    }

    /// Puts the files back, unless that would lose a later change to one of them.
    pub fn apply(&self) -> Result<()> {
        if let Some(file) = self.files.iter().find(|file| fs::read(&file.path).ok() != file.after) {
            return Err(Error::invalid(format!(
                "cannot undo: {} has changed since",
                shortened(&file.path).display()
            )));
        }
        for File { path, before, .. } in self.files.iter().filter(|file| file.before != file.after) {
            match before {
                Some(contents) => write_atomically(path, contents)?,
                None => fs::remove_file(path).map_err(|error| Error::file("remove", path, error))?,
            }
        }
        let _ = saved_path().map(fs::remove_file);
        Ok(())
    }
}

/// Where the last decision is kept: in the user's cache, so that the project gains no file.
fn saved_path() -> Option<PathBuf> {
    let folder = |name: &str| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")))?;
    Some(cache.join("keyproof/last-decision.json"))
}
