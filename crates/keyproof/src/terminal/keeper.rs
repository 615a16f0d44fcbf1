//! The keeper: a small process between the harness and the program, so that nothing outlives a test.
//!
//! It is the program's parent and adopts every orphan below it, daemons included. It reports the
//! program's pid and exit over a socket, and kills all its descendants when that socket closes,
//! which happens however the harness ends, even by SIGKILL.
//!
//! The keeper is a fork of a threaded process that never calls exec, so everything from
//! `split` down keeps to async-signal-safe calls and does not allocate.
#![allow(unsafe_code)]

use std::io::{self, Read};
use std::mem::zeroed;
use std::net::Shutdown;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::ptr::{null, null_mut};

use libc::{c_int, pid_t};

use crate::{Exit, Signal};

/// The harness's handle on a keeper and its program. Dropping it ends both.
#[derive(Debug)]
pub(super) struct Keeper {
    process: Child,
    socket: UnixStream,
    program: pid_t,
    exit: Option<Exit>,
}

impl Keeper {
    /// Starts `command` as the leader of a new session, whose terminal is its standard input.
    pub(super) fn spawn(mut command: Command) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        let their_fd = theirs.as_raw_fd();
        // SAFETY: `split` keeps to async-signal-safe calls, and `theirs` stays open until spawn returns.
        let process = unsafe { command.pre_exec(move || split(their_fd)) }.spawn()?;
        drop(theirs);
        let mut keeper = Self { process, socket, program: 0, exit: None };
        keeper.program = keeper.receive()?;
        keeper.socket.set_nonblocking(true)?;
        Ok(keeper)
    }

    pub(super) fn pid(&self) -> u32 {
        self.process.id()
    }

    pub(super) fn program(&self) -> u32 {
        self.program.cast_unsigned()
    }

    /// Becomes readable when the program ends; `None` once that is known.
    pub(super) fn exit_notice(&self) -> Option<BorrowedFd<'_>> {
        self.exit.is_none().then(|| self.socket.as_fd())
    }

    pub(super) fn exit(&mut self) -> io::Result<Option<Exit>> {
        if self.exit.is_none() {
            match self.receive() {
                Ok(status) => self.exit = Some(Exit::from_status(ExitStatus::from_raw(status))),
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                Err(_) => {
                    // SAFETY: kill takes no pointers.
                    unsafe { libc::kill(-self.program, libc::SIGKILL) };
                    return Err(io::Error::other("the process that watches over the program was killed"));
                }
            }
        }
        Ok(self.exit)
    }

    pub(super) fn signal(&self, signal: Signal) -> io::Result<()> {
        // SAFETY: kill takes no pointers.
        check(unsafe { libc::kill(self.program, signal.number()) })
    }

    fn receive(&mut self) -> io::Result<c_int> {
        let mut bytes = [0; size_of::<c_int>()];
        self.socket.read_exact(&mut bytes)?;
        Ok(c_int::from_ne_bytes(bytes))
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        // Closing would not do: another thread's fork may hold a copy of the descriptor.
        let _ = self.socket.shutdown(Shutdown::Both);
        // SAFETY: kill takes no pointers. The keeper is our unreaped child, so its pid is still its own.
        // The program could have stopped it.
        unsafe { libc::kill(self.pid().cast_signed(), libc::SIGCONT) };
        let _ = self.process.wait();
    }
}

fn check(result: c_int) -> io::Result<()> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Runs in the first child. Returns only in a second child, which goes on to exec the program.
fn split(socket: RawFd) -> io::Result<()> {
    // SAFETY: these calls are async-signal-safe, and the only pointers are to a local signal set.
    unsafe {
        let mut signals: libc::sigset_t = zeroed();
        libc::sigfillset(&mut signals);
        libc::sigprocmask(libc::SIG_SETMASK, &signals, null_mut());
        // Signals ignored by whatever started the tests, SIGINT under nohup say, would be inherited.
        for signal in 1..=64 {
            libc::signal(signal, libc::SIG_DFL);
        }
        check(libc::setsid())?;
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
        let program = libc::fork();
        check(program)?;
        if program != 0 {
            keep(socket, program);
        }
        check(libc::setsid())?;
        check(libc::ioctl(0, libc::TIOCSCTTY as _, 0))?;
        // Not closed outright: one of them tells the harness why exec failed.
        release_descriptors(3, false);
        libc::sigemptyset(&mut signals);
        check(libc::sigprocmask(libc::SIG_SETMASK, &signals, null_mut()))
    }
}

/// Closes every descriptor from `first` up, now or at exec.
///
/// # Safety
/// With `now`, nothing may use those descriptors afterwards.
unsafe fn release_descriptors(first: c_int, now: bool) {
    // SAFETY: none of these calls takes a pointer, and the caller gives up the descriptors.
    unsafe {
        #[cfg(target_os = "linux")]
        if libc::syscall(
            libc::SYS_close_range,
            first,
            c_int::MAX,
            if now { 0 } else { libc::CLOSE_RANGE_CLOEXEC },
        ) == 0
        {
            return;
        }
        for fd in first..libc::getdtablesize().min(65_536) {
            let _ = if now { libc::close(fd) } else { libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC) };
        }
    }
}

/// The keeper's life: reap, report the program's end, and clean up when the socket closes.
fn keep(socket: RawFd, program: pid_t) -> ! {
    extern "C" fn wake(_: c_int) {}
    // SAFETY: these calls are async-signal-safe and their pointers are to locals. This function never
    // returns, so nothing else uses the descriptors that it closes.
    unsafe {
        let report = |value: c_int| libc::write(0, (&raw const value).cast(), size_of::<c_int>());
        libc::dup2(socket, 0);
        release_descriptors(1, true);
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_NAME, c"keyproof-keeper".as_ptr());
        report(program);

        libc::signal(libc::SIGCHLD, wake as extern "C" fn(c_int) as libc::sighandler_t);
        let mut all_but_child: libc::sigset_t = zeroed();
        libc::sigfillset(&mut all_but_child);
        libc::sigdelset(&mut all_but_child, libc::SIGCHLD);
        let mut program_lives = true;
        loop {
            let mut status = 0;
            match libc::waitpid(-1, &mut status, libc::WNOHANG) {
                -1 => libc::_exit(0),
                0 => {
                    let mut readable: libc::fd_set = zeroed();
                    libc::FD_SET(0, &mut readable);
                    if libc::pselect(1, &mut readable, null_mut(), null_mut(), null(), &all_but_child) > 0 {
                        break;
                    }
                }
                ended if ended == program => {
                    program_lives = false;
                    report(status);
                }
                _ => {}
            }
        }
        // Where orphans cannot be adopted or listed, the process group is all that can be reached.
        if (program_lives || cfg!(not(target_os = "linux"))) && libc::kill(-program, libc::SIGKILL) == 0 {
            libc::waitpid(program, null_mut(), 0);
        }
        // Each death hands the keeper that process's children.
        while kill_children() {
            libc::waitpid(-1, null_mut(), 0);
            while libc::waitpid(-1, null_mut(), libc::WNOHANG) > 0 {}
        }
        libc::_exit(0)
    }
}

/// Sends SIGKILL to the keeper's children, and says whether any took it.
fn kill_children() -> bool {
    let mut list = [0_u8; 4096];
    // SAFETY: the path is a C string, and the read stays within `list`.
    let length = unsafe {
        let fd = libc::open(c"/proc/thread-self/children".as_ptr(), libc::O_RDONLY);
        let length = libc::read(fd, list.as_mut_ptr().cast(), list.len());
        libc::close(fd);
        usize::try_from(length).unwrap_or(0)
    };
    let mut any = false;
    // A space ends each pid, so one that the buffer cut short is left for the next round.
    for word in list[..length].split_inclusive(|&byte| byte == b' ') {
        let pid =
            word.strip_suffix(b" ").and_then(|digits| str::from_utf8(digits).ok()?.parse::<pid_t>().ok());
        if let Some(pid @ 1..) = pid {
            // SAFETY: kill takes no pointers, and an unreaped child's pid cannot have been reused.
            any |= unsafe { libc::kill(pid, libc::SIGKILL) } == 0;
        }
    }
    any
}
