//! The calls that wait with a timeout.
//!
//! The tracer notes the deadline, and gives the kernel the same call with no timeout. To fire the timer
//! it interrupts the thread, and at the call's exit puts in what the kernel would have answered.

use std::io;
use std::time::{Duration, Instant};

use super::{Action, Entry, OnExit};
use crate::system::arch::{Call, Registers, SYS_FUTEX_WAIT, numbers};
use crate::system::os::memory::{Layout, Memory};
use crate::system::os::ptrace::{ERESTART_RESTARTBLOCK, ERESTARTNOHAND, ERESTARTNOINTR, ERESTARTSYS};
use crate::system::time::{Clock, Deadline};
use crate::system::{Tracer, procfs};

/// A sleep of up to this long is spent stopped on entry to the call, which halves its cost. A signal
/// then arrives when it is over, as it might on a real clock.
const MAX_HELD_SLEEP: Duration = Duration::from_micros(100);

/// A read that returns nothing sooner than this was not ended by the terminal's real VTIME, whose unit
/// is 100 ms.
const MIN_REAL_VTIME: Duration = Duration::from_millis(80);

const FUTEX_LOCK_PI2: i32 = 13;

/// How a call is given its timeout.
#[derive(Clone, Copy, Debug)]
enum Form {
    /// An `int`, negative for none.
    Milliseconds,
    /// A pointer to a length, null for none.
    Relative(Layout),
    /// A pointer to a time on this clock, null for none.
    Absolute(Clock),
}

/// What the tracer must know of a call that waits.
#[derive(Clone, Copy, Debug)]
struct Timeout {
    argument: usize,
    form: Form,
    /// The call's errno when it times out, or 0.
    errno: i32,
}

impl Timeout {
    fn of(Call { number, args }: Call) -> Option<Self> {
        use Form::{Absolute, Milliseconds, Relative};
        const TIMESPEC: Form = Relative(Layout::Timespec);
        let (argument, form, errno) = match number {
            libc::SYS_nanosleep => (0, TIMESPEC, 0),
            libc::SYS_clock_nanosleep => {
                let can_sleep = !matches!(
                    args[0] as i32,
                    libc::CLOCK_MONOTONIC_RAW | libc::CLOCK_MONOTONIC_COARSE | libc::CLOCK_REALTIME_COARSE
                );
                let clock = Clock::from_id(args[0]).filter(|_| can_sleep)?;
                (2, if args[1] as i32 & libc::TIMER_ABSTIME == 0 { TIMESPEC } else { Absolute(clock) }, 0)
            }
            numbers::POLL => (2, Milliseconds, 0),
            libc::SYS_ppoll => (2, TIMESPEC, 0),
            numbers::SELECT => (4, Relative(Layout::Timeval), 0),
            libc::SYS_pselect6 | libc::SYS_io_getevents | numbers::IO_PGETEVENTS => (4, TIMESPEC, 0),
            numbers::EPOLL_WAIT | libc::SYS_epoll_pwait => (3, Milliseconds, 0),
            libc::SYS_epoll_pwait2 => (3, TIMESPEC, 0),
            libc::SYS_futex => {
                let operation = args[1] as i32;
                let clock = if operation & libc::FUTEX_CLOCK_REALTIME == 0 {
                    Clock::Monotonic
                } else {
                    Clock::Realtime
                };
                let form = match operation & libc::FUTEX_CMD_MASK {
                    libc::FUTEX_WAIT => TIMESPEC,
                    libc::FUTEX_WAIT_BITSET | libc::FUTEX_WAIT_REQUEUE_PI | FUTEX_LOCK_PI2 => Absolute(clock),
                    libc::FUTEX_LOCK_PI => Absolute(Clock::Realtime),
                    _ => return None,
                };
                (3, form, libc::ETIMEDOUT)
            }
            libc::SYS_futex_waitv => (3, Absolute(Clock::from_id(args[4])?), libc::ETIMEDOUT),
            SYS_FUTEX_WAIT => (4, Absolute(Clock::from_id(args[5])?), libc::ETIMEDOUT),
            libc::SYS_mq_timedsend | libc::SYS_mq_timedreceive => {
                (4, Absolute(Clock::Realtime), libc::ETIMEDOUT)
            }
            libc::SYS_rt_sigtimedwait => (2, TIMESPEC, libc::EAGAIN),
            libc::SYS_semtimedop => (3, TIMESPEC, libc::EAGAIN),
            _ => return None,
        };
        Some(Self { argument, form, errno })
    }
}

/// A wait that a thread is in.
#[derive(Debug)]
pub(in crate::system) struct Wait {
    pub(in crate::system) deadline: Option<Deadline>,
    /// The call's result when it times out.
    timeout_result: i64,
    /// The tracer has interrupted it because its deadline has come.
    expired: bool,
    /// For a read under VTIME, whose real timer cannot be turned off: when it began.
    read_began: Option<Instant>,
}

impl Wait {
    pub(in crate::system) fn expire(&mut self) {
        (self.deadline, self.expired) = (None, true);
    }
}

fn is_sleep(call: Call) -> bool {
    matches!(call.number, libc::SYS_nanosleep | libc::SYS_clock_nanosleep)
}

fn is_read(call: Call) -> bool {
    matches!(call.number, libc::SYS_read | libc::SYS_readv)
}

impl Tracer {
    pub(super) fn wait(&mut self, entry: Entry) -> Action {
        let call = entry.call;
        let Some(Timeout { argument, form, errno }) = Timeout::of(call) else {
            return if call.number == libc::SYS_semop {
                self.begin_wait(entry, call, None, 0)
            } else {
                Action::Pass
            };
        };
        let value = call.args[argument];
        let length = match form {
            Form::Milliseconds => Ok(u64::try_from(value as i32).ok().map(Duration::from_millis)),
            _ if value == 0 && !is_sleep(call) => Ok(None),
            Form::Relative(layout) => read_length(entry.memory(), value, layout).map(Some),
            Form::Absolute(clock) => entry
                .memory()
                .read_time(value, Layout::Timespec)
                .map(|time| Some(self.time.until(clock, time))),
        };
        // The kernel refuses a bad timeout itself.
        let Ok(length) = length else { return Action::Pass };
        if length == Some(Duration::ZERO) {
            if let Some(sleep) = self.sleep_if_spinning(entry) {
                return sleep;
            }
            self.note_look(entry.tid, call);
            if is_sleep(call) {
                return Action::Return(0);
            }
            // A time that has passed for the program may lie in the kernel's future, so that is a wait.
            if !matches!(form, Form::Absolute(_)) {
                return Action::Pass;
            }
        } else if is_sleep(call) && length.is_some_and(|length| length <= MAX_HELD_SLEEP) {
            return self.short_sleep(entry);
        } else {
            self.tree.progress += 1;
        }
        if is_sleep(call) {
            // A sleep must have a length, but a poll of nothing need not.
            // The first argument is kept, since on aarch64 it cannot be put back for a restart.
            let endless = Call { number: libc::SYS_ppoll, args: [call.args[0], 0, 0, 0, 0, 0] };
            return self.begin_wait(entry, endless, length, 0);
        }
        let endless = call.with(argument, if matches!(form, Form::Milliseconds) { u64::MAX } else { 0 });
        self.begin_wait(entry, endless, length, errno)
    }

    /// Has the kernel make the call `endless`, which fails with `errno` after `length`.
    pub(super) fn begin_wait(
        &mut self,
        entry: Entry,
        endless: Call,
        length: Option<Duration>,
        errno: i32,
    ) -> Action {
        let interrupted = self.tree.threads.get_mut(&entry.tid).and_then(|thread| thread.interrupted.take());
        let deadline = match interrupted {
            Some((call, deadline)) if call == entry.call => Some(deadline),
            _ => length.and_then(|length| self.time.deadline(length)),
        };
        let read_began = is_read(entry.call).then(Instant::now);
        let wait = Wait { deadline, timeout_result: -i64::from(errno), expired: false, read_began };
        Action::Follow(endless, OnExit::Wait(wait))
    }

    pub(super) fn end_wait(
        &mut self,
        entry: Entry,
        wait: &Wait,
        registers: &mut Registers,
    ) -> io::Result<()> {
        let (call, result) = (entry.call, registers.result());
        let interruptions =
            [libc::EINTR.into(), ERESTARTSYS, ERESTARTNOINTR, ERESTARTNOHAND, ERESTART_RESTARTBLOCK];
        let interrupted = interruptions.contains(&result.wrapping_neg());
        let timed_out_early =
            result == 0 && wait.read_began.is_some_and(|began| began.elapsed() >= MIN_REAL_VTIME);
        if wait.expired {
            if interrupted {
                registers.set_result(wait.timeout_result);
                clear_select_sets(entry)?;
            }
            return write_time_left(entry, Duration::ZERO, false);
        }
        if interrupted {
            registers.set_result(-restart_code(call, -result));
        } else if timed_out_early {
            registers.repeat_call(call);
        }
        let Some(deadline) = wait.deadline else { return Ok(()) };
        if interrupted || timed_out_early {
            self.tree
                .threads
                .entry(entry.tid)
                .and_modify(|thread| thread.interrupted = Some((call, deadline)));
        }
        write_time_left(entry, deadline.at.saturating_sub(self.time.now), interrupted)
    }
}

/// Reads a relative timeout. `select` alone takes a million microseconds or more.
fn read_length(memory: Memory, address: u64, layout: Layout) -> io::Result<Duration> {
    match (layout, memory.read_words(address)?) {
        (Layout::Timeval, [seconds, microseconds])
            if seconds.cast_signed() >= 0 && microseconds.cast_signed() >= 0 =>
        {
            layout.decode([seconds.saturating_add(microseconds / 1_000_000), microseconds % 1_000_000])
        }
        (_, words) => layout.decode(words),
    }
}

/// How an interrupted wait goes on, given what the kernel said of the call with no timeout.
///
/// A traced thread is woken even by a signal that it ignores, which must not end its wait. And a restart
/// must come through the filter again, as one through `restart_syscall` would not.
fn restart_code(call: Call, code: i64) -> i64 {
    match code {
        // With a timeout, SA_RESTART does not apply to a futex.
        ERESTARTSYS if call.number == libc::SYS_futex => ERESTARTNOHAND,
        ERESTARTSYS | ERESTARTNOINTR => code,
        _ => ERESTARTNOHAND,
    }
}

fn write_time_left(entry: Entry, left: Duration, interrupted: bool) -> io::Result<()> {
    let args = entry.call.args;
    let (address, layout) = match entry.call.number {
        libc::SYS_nanosleep if interrupted => (args[1], Layout::Timespec),
        libc::SYS_clock_nanosleep if interrupted && args[1] as i32 & libc::TIMER_ABSTIME == 0 => {
            (args[3], Layout::Timespec)
        }
        libc::SYS_ppoll => (args[2], Layout::Timespec),
        libc::SYS_pselect6 => (args[4], Layout::Timespec),
        numbers::SELECT => (args[4], Layout::Timeval),
        _ => return Ok(()),
    };
    if address == 0 { Ok(()) } else { entry.memory().write_time(address, layout, left) }
}

/// A `select` that times out empties its sets, and one that is interrupted does not.
fn clear_select_sets(entry: Entry) -> io::Result<()> {
    if !matches!(entry.call.number, numbers::SELECT | libc::SYS_pselect6) {
        return Ok(());
    }
    let mut count = entry.call.args[0] as u32 as usize;
    // Programs pass their limit on descriptors with sets far smaller. The kernel stops at its table's size.
    if count > 64 {
        let status = procfs::text(entry.tid, "status");
        count = count.min(procfs::field(&status, "FDSize").and_then(|size| size.parse().ok()).unwrap_or(64));
    }
    let zeros = vec![0; count.div_ceil(64) * 8];
    entry.call.args[1..4]
        .iter()
        .filter(|&&set| set != 0)
        .try_for_each(|&set| entry.memory().write(set, &zeros))
}
