//! Starting a keeper.
//!
//! A fork would copy the page tables of the test process, at a cost that grows with its size, and
//! would keep that memory alive. So the keeper is the harness's own executable, run again with a
//! variable set: a constructor sees the variable and becomes the keeper before `main` begins. That
//! needs no second binary, and so works in any test that links this crate.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};

use super::message::Channel;
use super::{check, serve};
use crate::process::system::{Host, System};

const MARKER: &std::ffi::CStr = c"KEYPROOF_KEEPER";

/// The number in the section's name puts it ahead of the constructors of the test itself.
#[used]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array.00101"))]
static CONSTRUCTOR: extern "C" fn() = become_keeper_if_asked;

extern "C" fn become_keeper_if_asked() {
    // SAFETY: the name is a C string, and before `main` no other thread can change the environment.
    if !unsafe { libc::getenv(MARKER.as_ptr()) }.is_null() {
        serve::main()
    }
}

/// A keeper, and the socket to it. Dropping it waits until the keeper has killed all that it started.
#[derive(Debug)]
pub(super) struct KeeperProcess {
    pub(super) pid: Pid,
    pub(super) channel: Channel,
}

impl KeeperProcess {
    /// Starts a keeper, and has the first exchange with it. Where the executable cannot be run again,
    /// as when this crate is part of a loaded library or there is no /proc, the keeper is a fork.
    pub(super) fn start<T>(exchange: impl Fn(&mut Channel) -> io::Result<T>) -> io::Result<(Self, T)> {
        // Reading the static also keeps the linker from leaving the constructor out.
        static EXECUTABLE: LazyLock<Option<&Path>> =
            LazyLock::new(|| Host::executable_holding(*std::hint::black_box(&CONSTRUCTOR)));
        let attempt = |create: &dyn Fn(UnixStream) -> io::Result<Pid>| {
            let (ours, theirs) = UnixStream::pair()?;
            let mut keeper = Self { pid: create(theirs)?, channel: Channel::new(ours) };
            exchange(&mut keeper.channel).map(|answer| (keeper, answer))
        };
        let executed = EXECUTABLE.and_then(|executable| attempt(&|socket| execute(executable, socket)).ok());
        executed.map_or_else(|| attempt(&fork), Ok)
    }
}

/// With no `pre_exec`, the standard library starts the process without copying this one.
fn execute(executable: &Path, socket: UnixStream) -> io::Result<Pid> {
    let mut command = Command::new(executable);
    command.arg0("keyproof-keeper").env(MARKER.to_string_lossy().as_ref(), "1");
    command.stdin(OwnedFd::from(socket)).stdout(Stdio::null()).stderr(Stdio::null());
    Ok(Pid::from_child(&command.spawn()?))
}

fn fork(socket: UnixStream) -> io::Result<Pid> {
    let null = std::fs::File::options().write(true).open("/dev/null")?;
    // SAFETY: the child never returns to the caller's code. It allocates, which the C libraries of
    // Linux and macOS allow after a fork, and takes no lock that a test could be holding.
    let child = check(unsafe { libc::fork() })?;
    Ok(Pid::from_raw(child).unwrap_or_else(|| {
        for (from, to) in [(socket.as_raw_fd(), 0), (null.as_raw_fd(), 1), (null.as_raw_fd(), 2)] {
            // SAFETY: dup2 takes no pointers, and the child has no other use for the standard streams.
            unsafe { libc::dup2(from, to) };
        }
        serve::main()
    }))
}

impl Drop for KeeperProcess {
    fn drop(&mut self) {
        self.channel.hang_up();
        // The program could have stopped it. It is our unreaped child, so its pid is still its own.
        let _ = kill_process(self.pid, Signal::CONT);
        let _ = retry_on_intr(|| waitpid(Some(self.pid), WaitOptions::empty()));
    }
}
