//! Putting a library where the loader can take it from.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rustix::fs::{MemfdFlags, StatVfsMountFlags, memfd_create, statvfs};

/// In `folder`, or failing that in memory.
pub(super) fn place(folder: &Path, library: &[u8]) -> io::Result<(PathBuf, Option<File>)> {
    // LD_PRELOAD has no way to quote its separators.
    let can_be_named = !folder.as_os_str().as_bytes().iter().any(|byte| b" :$".contains(byte));
    if can_be_named && !statvfs(folder)?.f_flag.contains(StatVfsMountFlags::NOEXEC) {
        let path = folder.join("trace.so");
        return fs::write(&path, library).map(|()| (path, None));
    }
    let mut file = File::from(memfd_create("keyproof-trace", MemfdFlags::CLOEXEC)?);
    file.write_all(library)?;
    let path = Path::new("/proc/self").canonicalize()?.join(format!("fd/{}", file.as_raw_fd()));
    Ok((path, Some(file)))
}
