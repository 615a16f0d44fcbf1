//! Sending signals, and waiting for SIGCHLD.

use std::io;
use std::mem::zeroed;
use std::ptr::null_mut;
use std::time::Duration;

use super::check;
use crate::system::Pid;

/// What the handler of a POSIX timer's signal is told.
#[derive(Clone, Copy, Debug)]
pub(in crate::system) struct TimerInfo {
    pub(in crate::system) signal: i32,
    pub(in crate::system) timer: i32,
    pub(in crate::system) overrun: i32,
    pub(in crate::system) value: u64,
}

pub(in crate::system) fn kill(pid: Pid, signal: i32) -> io::Result<()> {
    // SAFETY: kill takes no pointers.
    check(unsafe { libc::kill(pid, signal) }.into()).map(drop)
}

pub(in crate::system) fn is_thread_of(pid: Pid, tid: Pid) -> bool {
    // SAFETY: tgkill takes no pointers, and signal 0 is not sent.
    unsafe { libc::syscall(libc::SYS_tgkill, i64::from(pid), i64::from(tid), 0_i64) == 0 }
}

/// Sends a timer's signal to a process, or to one of its threads.
pub(in crate::system) fn send_timer_signal(pid: Pid, tid: Option<Pid>, timer: TimerInfo) -> io::Result<()> {
    // A `siginfo_t`, whose union libc does not let us fill.
    let mut info = [0_i32; 32];
    info[..3].copy_from_slice(&[timer.signal, 0, libc::SI_TIMER]);
    info[4..8].copy_from_slice(&[timer.timer, timer.overrun, timer.value as i32, (timer.value >> 32) as i32]);
    let (pid, signal, info) = (i64::from(pid), i64::from(timer.signal), info.as_ptr());
    // SAFETY: the kernel reads 128 bytes through `info`, which has as many.
    let result = unsafe {
        match tid {
            Some(tid) => libc::syscall(libc::SYS_rt_tgsigqueueinfo, pid, i64::from(tid), signal, info),
            None => libc::syscall(libc::SYS_rt_sigqueueinfo, pid, signal, info),
        }
    };
    check(result).map(drop)
}

/// Sleeps until a thread stops or ends, for at most `limit`. SIGCHLD must be blocked.
pub(in crate::system) fn wait_for_child(limit: Duration) {
    let limit =
        libc::timespec { tv_sec: limit.as_secs().cast_signed(), tv_nsec: limit.subsec_nanos().into() };
    // SAFETY: a signal set is plain bits, and the pointers are to locals or null.
    unsafe {
        let mut signals: libc::sigset_t = zeroed();
        libc::sigaddset(&raw mut signals, libc::SIGCHLD);
        libc::sigtimedwait(&raw const signals, null_mut(), &raw const limit);
    }
}
