//! Starting the program, from within the keeper.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::ptr::null_mut;

use rustix::process::{Pid, getpid, ioctl_tiocsctty, setpgid};
use rustix::termios::tcsetpgrp;

use super::check;
use super::message::Launch;

/// The program, and the terminal of its session.
pub(super) struct Program {
    pub(super) pid: Pid,
    tty: OwnedFd,
}

impl Program {
    /// Ends the session's hold on the terminal, as the death of a session's leader would. What is left in
    /// the foreground gets SIGHUP.
    pub(super) fn hang_up(&self) {
        // SAFETY: this ioctl takes no argument.
        unsafe { libc::ioctl(self.tty.as_raw_fd(), libc::TIOCNOTTY as _) };
    }
}

/// Starts the program as a shell starts a job: the keeper leads the session, and the program leads its
/// foreground process group. Were the program the session's leader, the kernel would ignore Ctrl+Z.
///
/// `descriptors` are its terminal and its three standard streams.
pub(super) fn start(launch: &Launch, descriptors: Vec<OwnedFd>) -> io::Result<Program> {
    let [tty, stdin, stdout, stderr] =
        descriptors.try_into().map_err(|_| io::Error::other("too many files are open"))?;
    let mut command = Command::new(&launch.program);
    launch.args.iter().take(1).for_each(|name| _ = command.arg0(name));
    command.args(launch.args.iter().skip(1)).current_dir(&launch.cwd);
    command.env_clear().envs(launch.env.iter().cloned()).stdin(stdin).stdout(stdout).stderr(stderr);
    ioctl_tiocsctty(&tty)?;
    let childs_tty = tty.try_clone()?;
    let prepare = move || {
        setpgid(None, None)?;
        tcsetpgrp(&childs_tty, getpid())?;
        reset_signals()
    };
    // SAFETY: the keeper has one thread, so its child may call anything.
    let child = unsafe { command.pre_exec(prepare) }.spawn()?;
    Ok(Program { pid: Pid::from_child(&child), tty })
}

/// Signals that the keeper blocks, or that whatever started the tests ignores, as nohup does SIGINT,
/// would be inherited.
fn reset_signals() -> io::Result<()> {
    const MAX_SIGNAL: libc::c_int = 64;
    // SAFETY: the only pointer is to a local signal set, for which all zeros is valid.
    unsafe {
        (1..=MAX_SIGNAL).for_each(|signal| _ = libc::signal(signal, libc::SIG_DFL));
        let mut none: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut none);
        check(libc::sigprocmask(libc::SIG_SETMASK, &none, null_mut())).map(drop)
    }
}
