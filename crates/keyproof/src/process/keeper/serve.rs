//! The keeper's life: start a program, watch it, clean up, and start the next, until the socket closes.
#![allow(unsafe_code)]

use std::io;
use std::mem::zeroed;
use std::os::fd::FromRawFd;
use std::os::unix::net::UnixStream;
use std::ptr::{null, null_mut};

use rustix::process::setsid;

use super::message::{Channel, News, Request};
use super::program;
use super::watch::Watch;
use crate::process::system::{Host, System};

/// The socket to the harness is the keeper's standard input.
const SOCKET: libc::c_int = 0;

/// Runs the keeper. The process has one thread, and has no other use for any of its descriptors.
pub(super) fn main() -> ! {
    // In a fork, unwinding would go on into the test's own code.
    let _ = std::panic::catch_unwind(serve);
    // SAFETY: _exit takes no pointers. Unlike `exit`, it runs none of the test's exit handlers.
    unsafe { libc::_exit(0) }
}

fn serve() -> io::Result<()> {
    block_signals();
    // SAFETY: nothing else in this process will use a descriptor again, and the socket is open.
    let mut channel = Channel::new(unsafe {
        Host::close_from(3);
        UnixStream::from_raw_fd(SOCKET)
    });
    setsid()?;
    let adopts_orphans = Host::adopt_orphans();
    loop {
        // An `End` may have crossed the news that the last program left nothing.
        let Request::Launch(launch) = channel.receive()? else { continue };
        let program = match program::start(&launch, std::mem::take(&mut channel.descriptors)) {
            Ok(program) => program,
            Err(error) => return channel.send(&News::Failed(error), &[]),
        };
        let mut watch = Watch::new(program, adopts_orphans);
        let watched = watch.run(&mut channel);
        let fit_for_another = watch.clean_up();
        watched?;
        if !fit_for_another {
            return Ok(());
        }
        channel.send(&News::Idle, &[])?;
    }
}

/// From here on only SIGKILL ends the keeper, and SIGCHLD is heard only in [`await_socket_or_child`].
fn block_signals() {
    extern "C" fn wake(_: libc::c_int) {}
    // SAFETY: the only pointers are to a local signal set and to a handler that does nothing.
    unsafe {
        let mut all: libc::sigset_t = zeroed();
        libc::sigfillset(&mut all);
        libc::sigprocmask(libc::SIG_SETMASK, &all, null_mut());
        libc::signal(libc::SIGCHLD, wake as extern "C" fn(libc::c_int) as libc::sighandler_t);
    }
}

/// Sleeps until the socket is readable or a child changes state. Returns whether it was the socket.
pub(super) fn await_socket_or_child() -> bool {
    // SAFETY: the pointers are to local sets, for which all zeros is valid.
    unsafe {
        let (mut all_but_child, mut readable): (libc::sigset_t, libc::fd_set) = (zeroed(), zeroed());
        libc::sigfillset(&mut all_but_child);
        libc::sigdelset(&mut all_but_child, libc::SIGCHLD);
        libc::FD_SET(SOCKET, &mut readable);
        libc::pselect(SOCKET + 1, &mut readable, null_mut(), null_mut(), null(), &all_but_child) > 0
    }
}
