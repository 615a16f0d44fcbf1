//! Linux: the program's threads are read from /proc, and the keeper adopts its orphans.
//!
//! | Module | Job |
//! |---|---|
//! | `tree`, `task` | Sampling all the processes, and one thread |
//! | `pids`, `file` | How /proc numbers processes, and reading its files cheaply |
//! | `syscall`, `descriptors`, `go` | What a sleeping thread waits for |
//! | `inner`, `tcp` | Bytes on their way through the program's own terminals and connections |
//! | `detached` | Jobs that cannot change the screen |
//! | `vfork`, `preload` | Starting a program cheaply, and giving it a library to load first |

mod descriptors;
mod detached;
mod file;
mod go;
mod inner;
mod pids;
mod preload;
mod syscall;
mod task;
mod tcp;
mod tree;
mod vfork;

use std::fs::{self, File};
use std::io;
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};

use rustix::process::{Pid, getpid, set_child_subreaper};

use super::{Job, System, close_one_by_one};
use crate::process::thread::{InFlight, ReadTimer, Thread};
use task::Stat;
use tree::Tree;

#[derive(Debug)]
pub(crate) struct Linux(Tree);

impl System for Linux {
    const LOCALE: &str = "C.UTF-8";
    const MAX_LINE_BYTES: usize = 4095;

    fn watch(root: u32, tty: &Path) -> Self {
        Self(Tree::new(root, tty))
    }

    fn threads(&mut self, read_timer: Option<ReadTimer>) -> Option<Vec<Thread>> {
        self.0.sample(read_timer)
    }

    fn deliver_bytes_in_flight(&mut self) -> InFlight {
        self.0.deliver_bytes_in_flight()
    }

    fn ignore_detached_jobs(&mut self) {
        self.0.ignore_detached_jobs();
    }

    fn is_stopped(pid: u32) -> Option<bool> {
        Some(Stat::of(pids::listed(pid)?)?.is_stopped())
    }

    fn executable_of(pid: u32) -> Option<PathBuf> {
        Some(format!("/proc/{}/exe", pids::listed(pid)?).into())
    }

    fn mapped_files(pid: u32) -> Option<Vec<u8>> {
        fs::read(format!("/proc/{}/maps", pids::listed(pid)?)).ok()
    }

    fn caught_signals(pid: u32) -> Option<u64> {
        Some(Stat::of(pids::listed(pid)?)?.caught)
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

    fn place_library(folder: &Path, library: &[u8]) -> io::Result<(PathBuf, Option<File>)> {
        preload::place(folder, library)
    }

    fn start_without_fork(job: &Job<'_>) -> Option<io::Result<Pid>> {
        Some(vfork::spawn(job))
    }

    fn adopt_orphans() -> bool {
        let _ = rustix::thread::set_name(c"keyproof-keeper");
        set_child_subreaper(Some(getpid())).is_ok()
    }

    fn listed_children() -> Vec<Pid> {
        let list = fs::read_to_string("/proc/thread-self/children").unwrap_or_default();
        let own = list.split_whitespace().filter_map(|pid| pids::own(pid.parse().ok()?));
        own.filter_map(|pid| Pid::from_raw(pid.cast_signed())).collect()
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
