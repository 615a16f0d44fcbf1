//! Safe wrappers of the system calls that rustix does not offer.
#![allow(unsafe_code)]

pub(super) mod memory;
pub(super) mod ptrace;
pub(super) mod signal;

use std::io;
use std::time::Duration;

use super::Pid;

fn check(result: i64) -> io::Result<i64> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

/// Forks, and runs `child` in the new process, which then exits with the status that it returns.
/// The caller must have only one thread.
pub(super) fn fork(child: impl FnOnce() -> i32) -> io::Result<Pid> {
    // SAFETY: a tracer's process has one thread, so no lock can be held by a thread that the child lacks.
    let pid = check(unsafe { libc::fork() }.into())?;
    if pid == 0 {
        let status = child();
        // SAFETY: _exit takes no pointers.
        unsafe { libc::_exit(status) }
    }
    Ok(pid as Pid)
}

/// Installs a seccomp filter in this process.
pub(super) fn install_filter(program: &[libc::sock_filter]) -> io::Result<()> {
    rustix::thread::set_no_new_privs(true)?;
    let program = libc::sock_fprog { len: program.len() as u16, filter: program.as_ptr().cast_mut() };
    // The filter is no sandbox, so the kernel need not slow the program down against speculation.
    let flags = libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    // SAFETY: the kernel only reads the program, which outlives the call.
    check(unsafe {
        libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &raw const program)
    })
    .map(drop)
}

/// Gives the programs that this process executes the same addresses on every run, where that is allowed.
pub(super) fn disable_address_randomization() {
    // SAFETY: personality takes no pointers.
    unsafe { libc::personality(libc::ADDR_NO_RANDOMIZE as libc::c_ulong) };
}

/// How much processor time all the threads of a process have used.
pub(super) fn processor_time(pid: Pid) -> Option<Duration> {
    /// `CPUCLOCK_SCHED`. The C library's `clock_getcpuclockid` would cost a second system call.
    const SCHEDULER_CLOCK: libc::clockid_t = 2;
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a local.
    let result = unsafe { libc::clock_gettime(!pid << 3 | SCHEDULER_CLOCK, &raw mut time) };
    (result == 0).then(|| Duration::new(time.tv_sec.cast_unsigned(), time.tv_nsec as u32))
}

/// The address of this process's vDSO, if it has one.
pub(super) fn vdso_address() -> Option<u64> {
    // SAFETY: getauxval takes no pointers.
    Some(unsafe { libc::getauxval(libc::AT_SYSINFO_EHDR) }).filter(|&address| address != 0)
}

/// The address of the code that `arch` assembles for the vDSO.
pub(super) fn vdso_code_address() -> u64 {
    unsafe extern "C" {
        static keyproof_vdso_code: u8;
    }
    (&raw const keyproof_vdso_code).expose_provenance() as u64
}

pub(super) fn own_pid() -> Pid {
    std::process::id().cast_signed()
}

/// A process id as rustix wants it.
pub(super) fn rustix_pid(pid: Pid) -> rustix::io::Result<rustix::process::Pid> {
    rustix::process::Pid::from_raw(pid.max(0)).ok_or(rustix::io::Errno::SRCH)
}

/// A copy of another process's descriptor. Some sandboxes forbid this.
pub(super) fn copy_descriptor(pid: Pid, fd: i32) -> rustix::io::Result<std::os::fd::OwnedFd> {
    use rustix::process::{PidfdFlags, PidfdGetfdFlags, pidfd_getfd, pidfd_open};
    pidfd_getfd(pidfd_open(rustix_pid(pid)?, PidfdFlags::empty())?, fd, PidfdGetfdFlags::empty())
}
