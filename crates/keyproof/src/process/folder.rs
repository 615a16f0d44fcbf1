//! A temporary folder, which goes when its last holder does, unless it is to be kept.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::text::{env_flag, shown};

/// Whether `KEYPROOF_KEEP` asks that a failed test keep its folder.
pub(crate) fn keeps_failed() -> bool {
    env_flag("KEYPROOF_KEEP")
}

#[derive(Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    kept: AtomicBool,
}

impl Folder {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, kept: AtomicBool::new(false) }
    }

    /// Leaves the folder in place for good, and returns a note that says where.
    pub(crate) fn keep(&self) -> String {
        self.kept.store(true, Ordering::Relaxed);
        format!("the test's folder is kept: {}", shown(&self.path))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if *self.kept.get_mut() {
            return;
        }
        // Most programs leave nothing, and then this is all it takes.
        let mut usual = [self.path.join("work"), self.path.join("home")].into_iter();
        let emptied = usual.all(|folder| fs::remove_dir(folder).is_ok()) && {
            let _ = fs::remove_file(self.path.join("report"));
            fs::remove_dir(&self.path).is_ok()
        };
        if emptied || fs::remove_dir_all(&self.path).is_ok() {
            return;
        }
        // The program may have left folders that cannot be entered or changed.
        let mut folders = vec![self.path.clone()];
        while let Some(folder) = folders.pop() {
            let _ = fs::set_permissions(&folder, Permissions::from_mode(0o700));
            let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
            folders.extend(
                entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir())).map(|e| e.path()),
            );
        }
        let _ = fs::remove_dir_all(&self.path);
    }
}
