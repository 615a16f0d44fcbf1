//! The keeper's life: start the program, reap, report, and clean up when the socket closes.
#![allow(unsafe_code)]

use std::io;
use std::mem::zeroed;
use std::os::fd::FromRawFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::ptr::{null, null_mut};

use rustix::process::{WaitOptions, setsid, wait};

use super::message::{Channel, News, Request};
use super::program::Program;
use super::{cleanup, program};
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
    let Request::Launch(launch) = channel.receive()? else { return Err(io::ErrorKind::InvalidData.into()) };
    let mut program = match program::start(&launch, std::mem::take(&mut channel.descriptors)) {
        Ok(program) => program,
        Err(error) => return channel.send(&News::Failed(error), &[]),
    };
    let mut greeting = program
        .why_no_tracer
        .take()
        .map(News::NoVirtualClock)
        .into_iter()
        .chain([News::Started(program.pid)]);
    let watched =
        greeting.try_for_each(|news| channel.send(&news, &[])).and_then(|()| match program.tracer {
            Some(_) => trace(&mut channel, &mut program),
            None => watch(&channel, &program, adopts_orphans),
        });
    cleanup::kill_all(program.pid, adopts_orphans);
    watched
}

/// Reaps children and reports the program's end, until the harness hangs up or no process is left.
fn watch(channel: &Channel, program: &Program, adopts_orphans: bool) -> io::Result<()> {
    loop {
        // With no child left, the program's orphans may still be running, unless they are adopted.
        match wait(WaitOptions::NOHANG).or_else(|error| if adopts_orphans { Err(error) } else { Ok(None) })? {
            Some((pid, status)) if pid == program.pid => {
                program.hang_up();
                channel.send(&News::Exited(status.as_raw()), &[])?;
            }
            Some(_) => {}
            None if await_socket_or_child() => return Ok(()),
            None => {}
        }
    }
}

/// Serves the tracer, moves its clock when asked and reports the program's end, until the harness hangs up.
fn trace(channel: &mut Channel, program: &mut Program) -> io::Result<()> {
    let mut reported_exit = None;
    while let Some(tracer) = &mut program.tracer {
        let answer = match channel.receive_now()? {
            Some(Request::Advance(until)) => {
                Some(tracer.advance(until).map_or_else(News::Failed, News::Clock))
            }
            Some(Request::Launch(_)) => return Err(io::ErrorKind::InvalidData.into()),
            None => None,
        };
        let served = answer.is_some() || tracer.serve();
        if let Some(status) = tracer.exit().filter(|&status| reported_exit.replace(status).is_none()) {
            program.hang_up();
            channel.send(&News::Exited(status.into_raw()), &[])?;
        }
        answer.map_or(Ok(()), |answer| channel.send(&answer, &[]))?;
        if !served {
            await_socket_or_child();
        }
    }
    Ok(())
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
fn await_socket_or_child() -> bool {
    // SAFETY: the pointers are to local sets, for which all zeros is valid.
    unsafe {
        let (mut all_but_child, mut readable): (libc::sigset_t, libc::fd_set) = (zeroed(), zeroed());
        libc::sigfillset(&mut all_but_child);
        libc::sigdelset(&mut all_but_child, libc::SIGCHLD);
        libc::FD_SET(SOCKET, &mut readable);
        libc::pselect(SOCKET + 1, &mut readable, null_mut(), null_mut(), null(), &all_but_child) > 0
    }
}
