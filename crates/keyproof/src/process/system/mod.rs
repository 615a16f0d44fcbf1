//! What differs by operating system. A new one is a new implementation of [`System`].

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod posix;

use std::os::fd::RawFd;
use std::path::Path;
use std::time::Duration;

use rustix::process::Pid;

use super::thread::Thread;
#[cfg(target_os = "linux")]
pub(super) use linux::Linux as Host;
#[cfg(not(target_os = "linux"))]
pub(super) use posix::Posix as Host;

/// An operating system. A value of it watches the processes of one test.
pub(super) trait System {
    /// A UTF-8 locale that is always installed.
    const LOCALE: &str;

    /// The longest line that a tty keeps in line mode.
    const MAX_LINE_BYTES: usize;

    /// Begins to watch the descendants of `root`, which use the terminal `tty`.
    fn watch(root: u32, tty: &Path) -> Self;

    /// Every thread of those processes, or `None` if the system does not say. `read_timer` is how long
    /// the tty lets a plain `read` wait.
    fn threads(&mut self, read_timer: Option<Duration>) -> Option<Vec<Thread>>;

    /// Makes the kernel deliver bytes that are on their way between those processes. Until then both
    /// ends sleep, and the program looks idle. Returns false if that is not permitted.
    fn deliver_bytes_in_flight(&mut self) -> bool;

    /// The path by which to run this process's executable again, if `function` is part of it and not
    /// of a library that it loaded.
    fn executable_holding(function: extern "C" fn()) -> Option<&'static Path>;

    /// Makes the calling process the parent of every orphan below it. Returns whether it now is.
    fn adopt_orphans() -> bool;

    /// The children of the calling process, as far as the system lists them. The numbers may be those
    /// of another PID namespace, so each must be checked before it is used.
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
