//! ptrace, and waiting for the threads under it.

use std::io;
use std::mem::zeroed;

use super::check;
use crate::system::Pid;

/// The results with which the kernel marks an interrupted call. Only a tracer sees them.
pub(in crate::system) const ERESTARTSYS: i64 = 512;
pub(in crate::system) const ERESTARTNOINTR: i64 = 513;
/// The call fails with EINTR if a signal handler runs, and is otherwise restarted.
pub(in crate::system) const ERESTARTNOHAND: i64 = 514;
pub(in crate::system) const ERESTART_RESTARTBLOCK: i64 = 516;

const SEIZE: i64 = 0x4206;
const INTERRUPT: i64 = 0x4207;
const LISTEN: i64 = 0x4208;
const EVENT_STOP: i32 = 128;

/// Why a wait returned for a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::system) enum Event {
    /// It has ended, with this wait status.
    Ended(i32),
    /// The filter stopped it on entry to a call.
    CallEntry,
    CallExit,
    /// It has made a thread or a process.
    Cloned {
        vfork: bool,
    },
    VforkDone,
    Executed,
    /// Job control has stopped it.
    GroupStop,
    /// It is new, was interrupted, or was continued after a group stop.
    Trap,
    /// It is about to receive this signal.
    Signal(i32),
}

/// The next event of any child or traced thread. Without `block`, `None` means that there is none yet.
pub(in crate::system) fn wait(block: bool) -> Option<(Pid, Event)> {
    let mut status = 0;
    let flags = libc::__WALL | if block { 0 } else { libc::WNOHANG };
    // SAFETY: the pointer is to a local.
    let tid = unsafe { libc::waitpid(-1, &raw mut status, flags) };
    if tid <= 0 {
        return None;
    }
    if !libc::WIFSTOPPED(status) {
        return Some((tid, Event::Ended(status)));
    }
    let event = match (status >> 16, libc::WSTOPSIG(status)) {
        (libc::PTRACE_EVENT_SECCOMP, _) => Event::CallEntry,
        (libc::PTRACE_EVENT_FORK | libc::PTRACE_EVENT_CLONE, _) => Event::Cloned { vfork: false },
        (libc::PTRACE_EVENT_VFORK, _) => Event::Cloned { vfork: true },
        (libc::PTRACE_EVENT_VFORK_DONE, _) => Event::VforkDone,
        (libc::PTRACE_EVENT_EXEC, _) => Event::Executed,
        (EVENT_STOP, libc::SIGTRAP) => Event::Trap,
        (EVENT_STOP, _) => Event::GroupStop,
        (_, signal) if signal == libc::SIGTRAP | 0x80 => Event::CallExit,
        (_, signal) => Event::Signal(signal),
    };
    Some((tid, event))
}

/// A request whose data is a number.
fn request(request: i64, tid: Pid, data: i32) -> io::Result<()> {
    // SAFETY: the requests made through this function take no pointers.
    check(unsafe { libc::syscall(libc::SYS_ptrace, request, i64::from(tid), 0_i64, i64::from(data)) })
        .map(drop)
}

/// Traces a process and everything that it makes, until this process ends and they are killed.
pub(in crate::system) fn seize(pid: Pid) -> io::Result<()> {
    let options = libc::PTRACE_O_EXITKILL
        | libc::PTRACE_O_TRACESECCOMP
        | libc::PTRACE_O_TRACESYSGOOD
        | libc::PTRACE_O_TRACECLONE
        | libc::PTRACE_O_TRACEFORK
        | libc::PTRACE_O_TRACEVFORK
        | libc::PTRACE_O_TRACEVFORKDONE
        | libc::PTRACE_O_TRACEEXEC;
    request(SEIZE, pid, options)
}

/// Lets a stopped thread run, with a signal unless that is 0.
pub(in crate::system) fn resume(tid: Pid, signal: i32) -> io::Result<()> {
    request(libc::PTRACE_CONT as i64, tid, signal)
}

/// Lets a thread make the call that it is entering, and stops it again at the exit.
pub(in crate::system) fn resume_until_exit(tid: Pid) -> io::Result<()> {
    request(libc::PTRACE_SYSCALL as i64, tid, 0)
}

/// Leaves a thread in its group stop, where SIGCONT can reach it.
pub(in crate::system) fn listen(tid: Pid) -> io::Result<()> {
    request(LISTEN, tid, 0)
}

/// Wakes a thread from its call as a signal would, and stops it.
pub(in crate::system) fn interrupt(tid: Pid) -> io::Result<()> {
    request(INTERRUPT, tid, 0)
}

/// The id of the new thread after a clone, or the thread's former id after an exec.
pub(in crate::system) fn event_thread(tid: Pid) -> io::Result<Pid> {
    let mut message: libc::c_ulong = 0;
    let request = libc::PTRACE_GETEVENTMSG as i64;
    // SAFETY: the kernel writes one unsigned long through the pointer.
    check(unsafe { libc::syscall(libc::SYS_ptrace, request, i64::from(tid), 0_i64, &raw mut message) })?;
    Ok(message as Pid)
}

/// Writes a word, even to a page that the thread may not write.
pub(in crate::system) fn poke(tid: Pid, address: u64, word: u64) -> io::Result<()> {
    let request = libc::PTRACE_POKEDATA as i64;
    // SAFETY: the address is in the other process, and the data is a number.
    check(unsafe { libc::syscall(libc::SYS_ptrace, request, i64::from(tid), address, word) }).map(drop)
}

/// The general registers of a stopped thread. Fails for a 32-bit one, whose set is shorter.
pub(in crate::system) fn registers(tid: Pid) -> io::Result<libc::user_regs_struct> {
    // SAFETY: the struct holds only integers.
    let mut values: libc::user_regs_struct = unsafe { zeroed() };
    let mut vector = libc::iovec { iov_base: (&raw mut values).cast(), iov_len: size_of_val(&values) };
    let (request, set) = (libc::PTRACE_GETREGSET as i64, i64::from(libc::NT_PRSTATUS));
    // SAFETY: the kernel writes only within the vector, which covers `values`.
    check(unsafe { libc::syscall(libc::SYS_ptrace, request, i64::from(tid), set, &raw mut vector) })?;
    if vector.iov_len != size_of_val(&values) {
        return Err(io::Error::other("it is a 32-bit program"));
    }
    Ok(values)
}

pub(in crate::system) fn set_register_set<T: Copy>(tid: Pid, set: i32, values: &T) -> io::Result<()> {
    let base = std::ptr::from_ref(values).cast_mut().cast();
    let mut vector = libc::iovec { iov_base: base, iov_len: size_of::<T>() };
    let request = libc::PTRACE_SETREGSET as i64;
    // SAFETY: the kernel only reads `values`, and writes only the vector's length.
    check(unsafe {
        libc::syscall(libc::SYS_ptrace, request, i64::from(tid), i64::from(set), &raw mut vector)
    })
    .map(drop)
}
