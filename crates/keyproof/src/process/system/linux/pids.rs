//! Which processes /proc lists, and under which numbers.
//!
//! In a PID namespace that kept the outer /proc, a process has one number there (its *listed* number)
//! and another in system calls (its *own*).

use std::collections::HashMap;
use std::fs::{self, File};
use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::LazyLock;

use rustix::io::{Errno, Result};
use rustix::process::{Pid, PidfdFlags, PidfdGetfdFlags, pidfd_getfd, pidfd_open};

use super::task::Stat;
use super::{field, numbered_entries};

/// How many PID namespaces lie between that of /proc and ours. `None` if /proc does not list us.
static DEPTH: LazyLock<Option<usize>> = LazyLock::new(|| {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(field(&status, "NSpid").map_or(0, |numbers| numbers.split_whitespace().skip(1).count()))
});

/// A kernel may be built without the `children` files.
static LISTS_CHILDREN: LazyLock<bool> = LazyLock::new(|| File::open("/proc/thread-self/children").is_ok());

/// The number under which /proc lists a process.
pub(super) fn listed(own: u32) -> Option<u32> {
    if (*DEPTH)? == 0 {
        return Some(own);
    }
    let process = open(own).ok()?;
    let info = fs::read_to_string(format!("/proc/self/fdinfo/{}", process.as_raw_fd())).ok()?;
    field(&info, "Pid")?.parse().ok()
}

/// The number that system calls take for a listed process or thread. `None` if it has gone.
pub(super) fn own(listed: u32) -> Option<u32> {
    let depth = (*DEPTH)?;
    if depth == 0 {
        return Some(listed);
    }
    let status = fs::read_to_string(format!("/proc/{listed}/status")).ok()?;
    field(&status, "NSpid")?.split_whitespace().nth(depth)?.parse().ok()
}

/// The children of every process, by listed numbers. `None` where the `children` files make that
/// search needless.
pub(super) fn search_for_children() -> Option<HashMap<u32, Vec<u32>>> {
    (!*LISTS_CHILDREN).then(|| {
        let mut children: HashMap<u32, Vec<u32>> = HashMap::new();
        for (pid, stat) in numbered_entries("/proc".to_owned()).filter_map(|pid| Some((pid, Stat::of(pid)?)))
        {
            children.entry(stat.parent).or_default().push(pid);
        }
        children
    })
}

/// A process's descriptors, each with what /proc calls its file.
pub(super) fn open_files(listed: u32) -> impl Iterator<Item = (u32, String)> {
    numbered_entries(format!("/proc/{listed}/fd")).filter_map(move |fd| {
        Some((fd, fs::read_link(format!("/proc/{listed}/fd/{fd}")).ok()?.display().to_string()))
    })
}

/// A copy of another process's descriptor.
pub(super) fn borrow(listed: u32, fd: u32) -> Result<OwnedFd> {
    pidfd_getfd(open(own(listed).ok_or(Errno::SRCH)?)?, fd.cast_signed(), PidfdGetfdFlags::empty())
}

fn open(own: u32) -> Result<OwnedFd> {
    pidfd_open(Pid::from_raw(own.cast_signed()).ok_or(Errno::SRCH)?, PidfdFlags::empty())
}
