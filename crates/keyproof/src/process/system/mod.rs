//! What differs by operating system. A new one is a new implementation of [`System`].

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod posix;

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::fd::{BorrowedFd, RawFd};
use std::path::{Path, PathBuf};

use rustix::process::Pid;

use super::thread::{InFlight, ReadTimer, Thread};
#[cfg(target_os = "linux")]
pub(super) use linux::Linux as Host;
#[cfg(not(target_os = "linux"))]
pub(super) use posix::Posix as Host;

/// A program to start.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(super) struct Job<'a> {
    pub(super) program: &'a Path,
    /// The first is the name that the program sees as its own.
    pub(super) args: &'a [OsString],
    pub(super) env: &'a [(OsString, OsString)],
    pub(super) cwd: &'a Path,
    /// Its standard streams, none of which may be the caller's descriptor 0, 1 or 2.
    pub(super) streams: [BorrowedFd<'a>; 3],
    /// What the new process does first. It must make only system calls.
    pub(super) prepare: &'a dyn Fn() -> io::Result<()>,
}

/// An operating system. A value of it watches the processes of one test.
pub(super) trait System {
    /// A UTF-8 locale that is always installed.
    const LOCALE: &str;

    /// The longest line that a tty keeps in line mode.
    const MAX_LINE_BYTES: usize;

    /// Begins to watch the descendants of `root`, which use the terminal `tty`.
    fn watch(root: u32, tty: &Path) -> Self;

    /// Every thread of those processes, or `None` if the system does not say.
    fn threads(&mut self, read_timer: Option<ReadTimer>) -> Option<Vec<Thread>>;

    /// Makes the kernel deliver bytes that are on their way between those processes. Until then both
    /// ends sleep, and the program looks idle.
    fn deliver_bytes_in_flight(&mut self) -> InFlight;

    /// From now on, leaves out of [`System::threads`] the processes that have no way to reach the terminal.
    fn ignore_detached_jobs(&mut self);

    /// Whether a process is suspended, or `None` if the system does not say.
    fn is_stopped(pid: u32) -> Option<bool>;

    /// A link to the file that a process is running.
    fn executable_of(pid: u32) -> Option<PathBuf>;

    /// Text that names each file which a process has mapped, such as its shared libraries.
    fn mapped_files(pid: u32) -> Option<Vec<u8>>;

    /// A bit for each signal that a process has a handler for.
    fn caught_signals(pid: u32) -> Option<u64>;

    /// The path by which to run this process's executable again, if `function` is part of it and not
    /// of a library that it loaded.
    fn executable_holding(function: extern "C" fn()) -> Option<&'static Path>;

    /// Puts a library where a program can preload it: in `folder`, or in memory while the file is open.
    fn place_library(folder: &Path, library: &[u8]) -> io::Result<(PathBuf, Option<File>)>;

    /// Starts a program without copying the caller, which must have one thread and all signals blocked.
    /// `None` if the system has no way to.
    fn start_without_fork(job: &Job<'_>) -> Option<io::Result<Pid>>;

    /// Makes the calling process the parent of every orphan below it. Returns whether it now is.
    fn adopt_orphans() -> bool;

    /// The children of the calling process, as far as the system lists them. Each must be checked
    /// before it is used.
    fn listed_children() -> Vec<Pid>;

    /// Closes every descriptor from `first` up.
    ///
    /// # Safety
    /// Nothing may use those descriptors afterwards.
    #[allow(unsafe_code)]
    unsafe fn close_from(first: RawFd);
}

/// [`System::close_from`], for a system with no call that does it.
///
/// # Safety
/// Nothing may use those descriptors afterwards.
#[allow(unsafe_code)]
unsafe fn close_one_by_one(first: RawFd) {
    const MAX_DESCRIPTORS: RawFd = 65_536;
    // SAFETY: neither call takes a pointer, and the caller gives up the descriptors.
    unsafe { (first..libc::getdtablesize().min(MAX_DESCRIPTORS)).for_each(|fd| _ = libc::close(fd)) }
}

/// The result of a C function that fails with -1.
pub(super) fn check(result: libc::c_int) -> io::Result<libc::c_int> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
