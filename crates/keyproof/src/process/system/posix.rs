//! macOS, and any other Unix. It does not say what a thread waits for, and orphans cannot be adopted.

use std::os::fd::RawFd;
use std::path::Path;
use std::time::Duration;

use rustix::process::Pid;

use super::{System, close_one_by_one};
use crate::process::thread::Thread;

#[derive(Debug)]
pub(crate) struct Posix;

impl System for Posix {
    const LOCALE: &str = if cfg!(target_os = "macos") { "en_US.UTF-8" } else { "C.UTF-8" };
    const MAX_LINE_BYTES: usize = 1023;

    fn watch(_root: u32, _tty: &Path) -> Self {
        Self
    }

    fn threads(&mut self, _read_timer: Option<Duration>) -> Option<Vec<Thread>> {
        None
    }

    fn deliver_bytes_in_flight(&mut self) -> bool {
        true
    }

    fn executable_holding(_function: extern "C" fn()) -> Option<&'static Path> {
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
