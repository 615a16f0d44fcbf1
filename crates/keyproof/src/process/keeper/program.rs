//! Starting the program, from within the keeper.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::ptr::null_mut;

use rustix::process::{Pid, ioctl_tiocsctty, setsid};

use super::check;
use super::message::Launch;

/// Starts the program as the leader of a new session. `descriptors` are its terminal and its three
/// standard streams.
pub(super) fn start(launch: &Launch, descriptors: Vec<OwnedFd>) -> io::Result<Pid> {
    let [tty, stdin, stdout, stderr] =
        descriptors.try_into().map_err(|_| io::Error::other("too many files are open"))?;
    let mut command = Command::new(&launch.program);
    launch.args.iter().take(1).for_each(|name| _ = command.arg0(name));
    command.args(launch.args.iter().skip(1)).current_dir(&launch.cwd);
    command.env_clear().envs(launch.env.iter().cloned()).stdin(stdin).stdout(stdout).stderr(stderr);
    let prepare = move || {
        setsid()?;
        ioctl_tiocsctty(&tty)?;
        reset_signals()
    };
    // SAFETY: the keeper has one thread, so its child may call anything.
    Ok(Pid::from_child(&unsafe { command.pre_exec(prepare) }.spawn()?))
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
