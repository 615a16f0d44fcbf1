//! macOS, and any other Unix. It does not say what a thread waits for, and orphans cannot be adopted.

use std::fs::File;
use std::io;
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};

use rustix::process::Pid;

use super::{Job, System, close_one_by_one};
use crate::process::thread::{InFlight, ReadTimer, Thread};

#[derive(Debug)]
pub(crate) struct Posix;

impl System for Posix {
    const LOCALE: &str = if cfg!(target_os = "macos") { "en_US.UTF-8" } else { "C.UTF-8" };
    const MAX_LINE_BYTES: usize = 1023;

    fn watch(_root: u32, _tty: &Path) -> Self {
        Self
    }

    fn threads(&mut self, _read_timer: Option<ReadTimer>) -> Option<Vec<Thread>> {
        None
    }

    fn deliver_bytes_in_flight(&mut self) -> InFlight {
        InFlight::Nothing
    }

    fn ignore_detached_jobs(&mut self) {}

    fn is_stopped(_pid: u32) -> Option<bool> {
        None
    }

    fn executable_of(_pid: u32) -> Option<PathBuf> {
        None
    }

    fn mapped_files(_pid: u32) -> Option<Vec<u8>> {
        None
    }

    fn caught_signals(_pid: u32) -> Option<u64> {
        None
    }

    fn executable_holding(_function: extern "C" fn()) -> Option<&'static Path> {
        None
    }

    fn place_library(_folder: &Path, _library: &[u8]) -> io::Result<(PathBuf, Option<File>)> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn start_without_fork(_job: &Job<'_>) -> Option<io::Result<Pid>> {
        None
    }

    fn adopt_orphans() -> bool {
        false
    }

    fn listed_children() -> Vec<Pid> {
        Vec::new()
    }

    #[allow(unsafe_code)]
    unsafe fn close_from(first: RawFd) {
        // SAFETY: the caller gives up the descriptors.
        unsafe { close_one_by_one(first) }
    }
}
