//! What becomes of each system call that the filter stops.

mod clocks;
mod files;
mod spinning;
mod timers;
mod waits;

use std::io;

use super::arch::{Call, Registers, numbers};
use super::image::Record;
use super::os::memory::Memory;
use super::os::ptrace;
use super::timers::{SignalTarget, Timerfd};
use super::tree::Control;
use super::{Pid, Tracer};
use crate::Obstacle;
pub(super) use files::SOCKET_TIMEOUT_OPTIONS;
pub(super) use spinning::{IdleCalls, Spinning};
use waits::Wait;

/// A call that a thread is stopped in.
#[derive(Clone, Copy, Debug)]
struct Entry {
    pid: Pid,
    tid: Pid,
    call: Call,
    record: Record,
}

impl Entry {
    fn memory(self) -> Memory {
        Memory(self.tid)
    }

    /// The first argument, as a descriptor.
    fn fd(self) -> i32 {
        self.call.args[0] as i32
    }
}

/// What to do with a call on its entry.
#[derive(Debug)]
enum Action {
    /// Let the kernel make it.
    Pass,
    /// Skip it, with this result.
    Return(i64),
    /// Let the kernel make this call in its place, and stop the thread at the exit.
    Follow(Call, OnExit),
    /// Keep the thread stopped.
    Hold(Control),
}

/// What is left to do when a call exits.
#[derive(Debug)]
pub(super) enum OnExit {
    Wait(Wait),
    /// Replace the real times in its answer.
    ReplaceTimes,
    AddPosixTimer(SignalTarget),
    AddTimerfd(Timerfd),
    AddAcceptedSocket,
}

impl Tracer {
    /// `None` in a process that runs on the real clock.
    fn entry(&self, tid: Pid, call: Call) -> Option<Entry> {
        let pid = self.tree.threads.get(&tid)?.pid;
        Some(Entry { pid, tid, call, record: self.tree.processes.get(&pid)?.record? })
    }

    pub(super) fn call_entered(&mut self, tid: Pid) -> io::Result<()> {
        let mut registers = Registers::load(tid)?;
        let call = registers.call();
        let action = match self.entry(tid, call).map(|entry| self.decide(entry)) {
            Some(Ok(action)) => action,
            // A bad pointer or time among the arguments fails as it would in the kernel.
            Some(Err(error)) => Action::Return(-i64::from(error.raw_os_error().unwrap_or(libc::EINVAL))),
            None => Action::Pass,
        };
        match action {
            Action::Pass => ptrace::resume(tid, 0),
            Action::Return(result) => skip(tid, registers, result),
            Action::Follow(replacement, on_exit) => {
                if replacement != call {
                    registers.replace_call(replacement)?;
                    registers.store()?;
                }
                self.tree.set_control(tid, Control::InCall(call, on_exit));
                ptrace::resume_until_exit(tid)
            }
            Action::Hold(control) => {
                self.tree.set_control(tid, control);
                Ok(())
            }
        }
    }

    fn decide(&mut self, entry: Entry) -> io::Result<Action> {
        let Entry { tid, call, .. } = entry;
        match call.number {
            libc::SYS_clock_gettime | libc::SYS_gettimeofday | numbers::TIME | libc::SYS_times => {
                self.read_clock(entry)
            }
            libc::SYS_sysinfo | libc::SYS_getrusage | libc::SYS_adjtimex | libc::SYS_clock_adjtime => {
                Ok(self.unless_spinning(entry, Action::Follow(call, OnExit::ReplaceTimes)))
            }
            libc::SYS_wait4 | libc::SYS_waitid => Ok(Action::Follow(call, OnExit::ReplaceTimes)),
            numbers::ALARM => Ok(self.alarm(entry)),
            libc::SYS_setitimer | libc::SYS_getitimer => self.interval_timer(entry),
            libc::SYS_timer_create => timers::create_posix_timer(entry),
            libc::SYS_timer_settime
            | libc::SYS_timer_gettime
            | libc::SYS_timer_getoverrun
            | libc::SYS_timer_delete => self.posix_timer(entry),
            libc::SYS_timerfd_create => self.create_timerfd(entry),
            libc::SYS_timerfd_settime | libc::SYS_timerfd_gettime => self.timerfd(entry),
            libc::SYS_getrandom => self.getrandom(entry),
            libc::SYS_read | libc::SYS_readv => self.read(entry),
            libc::SYS_ioctl => Ok(self.ioctl(entry)),
            libc::SYS_setsockopt | libc::SYS_getsockopt => self.socket_timeout(entry),
            libc::SYS_connect | libc::SYS_sendto | libc::SYS_listen => Ok(self.use_socket(entry)),
            libc::SYS_accept | libc::SYS_accept4 => Ok(Action::Follow(call, OnExit::AddAcceptedSocket)),
            libc::SYS_sched_yield => Ok(self.unless_spinning(entry, Action::Pass)),
            libc::SYS_sched_getaffinity => self.affinity(entry),
            // The program stays on its processor, and its memory stays open to the tracer.
            libc::SYS_sched_setaffinity => Ok(Action::Return(0)),
            libc::SYS_prctl if call.args[..2] == [libc::PR_SET_DUMPABLE as u64, 0] => Ok(Action::Return(0)),
            libc::SYS_ptrace => {
                self.note_obstacle(tid, Obstacle::Debugger);
                Ok(Action::Pass)
            }
            libc::SYS_clone => {
                self.note_obstacle(tid, Obstacle::LeakSanitizer);
                // Untraced, the thread could make none of the calls that the filter stops.
                Ok(Action::Return(-i64::from(libc::EPERM)))
            }
            _ => Ok(self.wait(entry)),
        }
    }

    /// The program always sees one processor, even while its threads are spread over more.
    fn affinity(&self, entry: Entry) -> io::Result<Action> {
        let [_, length, address, ..] = entry.call.args;
        let mut mask = vec![0_u8; (length as u32 as usize).min(size_of::<libc::cpu_set_t>()) / 8 * 8];
        *mask.get_mut(self.processor.processor / 8).ok_or(errno(libc::EINVAL))? =
            1 << (self.processor.processor % 8);
        entry.memory().write(address, &mask)?;
        Ok(Action::Return(mask.len() as i64))
    }

    pub(super) fn call_exited(&mut self, tid: Pid) -> io::Result<()> {
        let control = self
            .tree
            .threads
            .get_mut(&tid)
            .map(|thread| std::mem::replace(&mut thread.control, Control::Free));
        let Some(Control::InCall(call, on_exit)) = control else { return ptrace::resume(tid, 0) };
        let Some(entry) = self.entry(tid, call) else { return ptrace::resume(tid, 0) };
        let mut registers = Registers::load(tid)?;
        let result = registers.result();
        registers.restore_call(call);
        // A write to the thread's memory can fail only where the kernel's own did.
        let _ = match on_exit {
            OnExit::Wait(wait) => self.end_wait(entry, &wait, &mut registers),
            OnExit::ReplaceTimes if result >= 0 => self.replace_times(entry),
            OnExit::AddPosixTimer(target) if result == 0 => self.add_posix_timer(entry, target),
            OnExit::AddTimerfd(timerfd) if result >= 0 => {
                self.timers.add_timerfd(timerfd);
                Ok(())
            }
            OnExit::AddAcceptedSocket => {
                self.end_accept(entry, &mut registers);
                Ok(())
            }
            OnExit::ReplaceTimes | OnExit::AddPosixTimer(_) | OnExit::AddTimerfd(_) => Ok(()),
        };
        registers.store()?;
        ptrace::resume(tid, 0)
    }

    pub(super) fn end_short_sleep(&mut self, tid: Pid) -> io::Result<()> {
        self.tree.set_control(tid, Control::Free);
        skip(tid, Registers::load(tid)?, 0)
    }
}

fn skip(tid: Pid, mut registers: Registers, result: i64) -> io::Result<()> {
    registers.skip_call(result)?;
    registers.store()?;
    ptrace::resume(tid, 0)
}

fn errno(number: i32) -> io::Error {
    io::Error::from_raw_os_error(number)
}
