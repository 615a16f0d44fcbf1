//! Starting the program, from within the keeper.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::ptr::null_mut;

use keyproof_clock::{Config, StartError, Tracer};
use rustix::process::{Pid, getpid, ioctl_tiocsctty, setpgid};
use rustix::termios::tcsetpgrp;

use super::message::Launch;
use super::{VirtualClock, check};
use crate::process::system::{Host, Job, System};

/// The program, and the terminal of its session.
pub(super) struct Program {
    pub(super) pid: Pid,
    tty: OwnedFd,
    /// On the virtual clock. It does all the waiting for children, and its threads stand still until it is served.
    pub(super) tracer: Option<Tracer>,
    /// Why there is no tracer, if one was asked for.
    pub(super) why_no_tracer: Option<String>,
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
/// `descriptors` are its terminal and its three standard streams. For the virtual clock, the terminal's
/// master follows, and then the harness's ends of any pipes that the program writes.
pub(super) fn start(launch: &Launch, descriptors: Vec<OwnedFd>) -> io::Result<Program> {
    let mut descriptors = descriptors.into_iter();
    let mut next = || descriptors.next().ok_or_else(|| io::Error::other("too many files are open"));
    let [tty, stdin, stdout, stderr] = [next()?, next()?, next()?, next()?];
    ioctl_tiocsctty(&tty)?;
    let Launch { program, args, env, cwd, clock } = launch;
    let streams = [&stdin, &stdout, &stderr].map(AsFd::as_fd);
    let job = Job { program, args, env, cwd, streams, prepare: &|| become_foreground_job(tty.as_fd()) };
    if clock.is_none()
        && let Some(pid) = Host::start_without_fork(&job)
    {
        return Ok(Program { pid: pid?, tty, tracer: None, why_no_tracer: None });
    }
    let mut command = Command::new(program);
    args.iter().take(1).for_each(|name| _ = command.arg0(name));
    command.args(args.iter().skip(1)).current_dir(cwd);
    command.env_clear().envs(env.iter().cloned()).stdin(stdin).stdout(stdout).stderr(stderr);
    let childs_tty = tty.try_clone()?;
    // SAFETY: the keeper has one thread, so its child may call anything.
    unsafe { command.pre_exec(move || become_foreground_job(childs_tty.as_fd())) };
    let mut why_no_tracer = None;
    if let Some(VirtualClock { start, seed }) = launch.clock {
        let config =
            Config { start, seed, master: next()?, slave: tty.try_clone()?, outputs: descriptors.collect() };
        match Tracer::start(&mut command, config) {
            Ok(tracer) => {
                let pid = Pid::from_raw(tracer.program().cast_signed()).ok_or(io::ErrorKind::InvalidData)?;
                return Ok(Program { pid, tty, tracer: Some(tracer), why_no_tracer });
            }
            Err(StartError::Exec(error)) => return Err(error),
            Err(StartError::Unavailable(reason)) => why_no_tracer = Some(reason),
        }
    }
    Ok(Program { pid: Pid::from_child(&command.spawn()?), tty, tracer: None, why_no_tracer })
}

/// What the new process does before it executes the program.
fn become_foreground_job(tty: BorrowedFd<'_>) -> io::Result<()> {
    setpgid(None, None)?;
    tcsetpgrp(tty, getpid())?;
    reset_signals()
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
