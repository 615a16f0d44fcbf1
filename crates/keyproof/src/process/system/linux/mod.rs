//! Linux: the program's threads are read from /proc, and the keeper adopts its orphans.

mod descriptors;
mod file;
mod inner;
mod syscall;
mod task;
mod tree;

use std::fs;
use std::os::fd::RawFd;
use std::path::Path;
use std::time::Duration;

use rustix::process::{Pid, getpid, set_child_subreaper};

use super::{System, close_one_by_one};
use crate::process::thread::Thread;
use tree::Tree;

#[derive(Debug)]
pub(crate) struct Linux(Tree);

impl System for Linux {
    const LOCALE: &str = "C.UTF-8";
    const MAX_LINE_BYTES: usize = 4095;

    fn watch(root: u32, tty: &Path) -> Self {
        Self(Tree::new(root, tty))
    }

    fn threads(&mut self, read_timer: Option<Duration>) -> Option<Vec<Thread>> {
        self.0.sample(read_timer)
    }

    fn deliver_bytes_in_flight(&mut self) -> bool {
        self.0.flush_inner_terminals()
    }

    #[allow(unsafe_code)]
    fn executable_holding(function: extern "C" fn()) -> Option<&'static Path> {
        let object_at = |address: *const libc::c_void| {
            // SAFETY: all zeros is a valid `Dl_info`, and dladdr only looks the address up. In a static
            // executable it finds nothing, and leaves the base null.
            unsafe {
                let mut info: libc::Dl_info = std::mem::zeroed();
                libc::dladdr(address, &mut info);
                info.dli_fbase
            }
        };
        // SAFETY: getauxval takes no pointers.
        let in_executable = unsafe { libc::getauxval(libc::AT_PHDR) } as *const libc::c_void;
        // Unlike the executable's path, this still names it after a rebuild has replaced the file.
        (object_at(function as _) == object_at(in_executable)).then_some(Path::new("/proc/self/exe"))
    }

    fn adopt_orphans() -> bool {
        let _ = rustix::thread::set_name(c"keyproof-keeper");
        set_child_subreaper(Some(getpid())).is_ok()
    }

    fn listed_children() -> Vec<Pid> {
        let list = fs::read_to_string("/proc/thread-self/children").unwrap_or_default();
        list.split_whitespace().filter_map(|pid| Pid::from_raw(pid.parse().ok()?)).collect()
    }

    #[allow(unsafe_code)]
    unsafe fn close_from(first: RawFd) {
        // SAFETY: close_range takes no pointers, and the caller gives up the descriptors.
        unsafe {
            if libc::syscall(libc::SYS_close_range, first, RawFd::MAX, 0) != 0 {
                close_one_by_one(first);
            }
        }
    }
}

/// The entries of a /proc folder whose names are numbers.
fn numbered_entries(folder: String) -> impl Iterator<Item = u32> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

/// The value after `name` in a /proc file of `name: value` lines.
fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.lines().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
}
