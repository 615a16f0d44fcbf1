//! The temporary folder that a test runs in.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::{AtFlags, CWD, Timespec, Timestamps, utimensat};
use walkdir::WalkDir;

use super::folder::Folder;
use super::shell_syntax;
use super::trace::Trace;
use crate::error::{Error, ErrorKind, Result};
use crate::files::copied_name;
use crate::model::{FolderName, Setup};

const PREFIX: &str = "keyproof-";

/// `copy a b` looks like `cp a b`.
const NO_DESTINATION: &str =
    "each path after `copy` is something to copy into the working folder, under its own name";

/// A fresh folder holding `work`, `home` and the report file. Dropping it removes them.
#[derive(Debug)]
pub(crate) struct Workspace {
    root: PathBuf,
    pub(crate) folder: Arc<Folder>,
    /// Where the program starts.
    pub(crate) cwd: PathBuf,
    /// The library for `trace curses`, if the test asks for that.
    pub(crate) trace: Option<Trace>,
}

impl Workspace {
    pub(super) fn create(setup: &Setup) -> Result<Self> {
        let parent = std::env::temp_dir();
        let failed = |error: io::Error| Error::file("make a temporary folder in", &parent, error);
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).rand_bytes(8).permissions(Permissions::from_mode(0o700));
        let root = builder.tempdir_in(parent.canonicalize().map_err(failed)?).map_err(failed)?.keep();
        let mut workspace =
            Self { cwd: root.join("work"), trace: None, folder: Arc::new(Folder::new(root.clone())), root };
        fs::create_dir(&workspace.cwd).and_then(|()| fs::create_dir(workspace.home())).map_err(failed)?;

        if let Some(cwd) = &setup.cwd {
            if !setup.copies.is_empty() {
                return Err(Error::invalid(
                    "`copy` cannot be used with `cwd`, since it would write into that folder",
                ));
            }
            let cwd = setup.base.join(cwd);
            let unusable = |why: String| {
                Error::new(ErrorKind::Launch, format!("cannot run in {}: {why}", cwd.display()))
            };
            workspace.cwd = cwd.canonicalize().map_err(|error| unusable(error.to_string()))?;
            if !workspace.cwd.is_dir() {
                return Err(unusable("it is not a folder".to_owned()));
            }
        }
        for path in &setup.copies {
            let source = setup.base.join(path);
            let target = workspace.cwd.join(copied_name(path).unwrap_or_default());
            workspace.copy(&source, &target).map_err(|error| {
                let failure =
                    Error::new(ErrorKind::Launch, format!("cannot copy {}: {error}", source.display()));
                if source.exists() {
                    return failure;
                }
                failure.help(shell_syntax::in_path(path).unwrap_or(NO_DESTINATION))
            })?;
        }
        if let Some(start) = setup.virtual_start() {
            workspace
                .set_times(start)
                .map_err(|error| Error::file("set the times of the files in", &workspace.root, error))?;
        }
        workspace.trace = setup.trace_curses.then(|| Trace::prepare(setup, &workspace.root)).transpose()?;
        Ok(workspace)
    }

    pub(crate) fn home(&self) -> PathBuf {
        self.root.join("home")
    }

    pub(super) fn cwd_is_temporary(&self) -> bool {
        self.cwd.starts_with(&self.root)
    }

    pub(super) fn report_file(&self) -> PathBuf {
        self.root.join("report")
    }

    pub(crate) fn name(&self) -> FolderName {
        let name = self.root.file_name().unwrap_or_default().to_string_lossy();
        FolderName { prefix: PREFIX, random: name.trim_start_matches(PREFIX).to_owned() }
    }

    /// Dates every file and folder in it, by the time since 1970.
    fn set_times(&self, time: Duration) -> io::Result<()> {
        let time = Timespec::try_from(time).map_err(io::Error::other)?;
        let times = Timestamps { last_access: time, last_modification: time };
        // Listing a folder would change its time of access again.
        for entry in WalkDir::new(&self.root).contents_first(true) {
            utimensat(CWD, entry?.path(), &times, AtFlags::SYMLINK_NOFOLLOW)?;
        }
        Ok(())
    }

    fn copy(&self, source: &Path, target: &Path) -> io::Result<()> {
        let source = source.canonicalize()?;
        // The source may be the folder that holds the workspace.
        for entry in WalkDir::new(&source).into_iter().filter_entry(|entry| entry.path() != self.root) {
            let entry = entry?;
            let inside = entry.path().strip_prefix(&source).map_err(io::Error::other)?;
            let to = if entry.depth() == 0 { target.to_owned() } else { target.join(inside) };
            match entry.file_type() {
                kind if kind.is_dir() => fs::create_dir_all(to)?,
                kind if kind.is_symlink() => symlink(fs::read_link(entry.path())?, to)?,
                kind if kind.is_file() => _ = fs::copy(entry.path(), to)?,
                _ => {
                    return Err(io::Error::other(format!(
                        "{} is not a file or a folder",
                        entry.path().display()
                    )));
                }
            }
        }
        Ok(())
    }
}
