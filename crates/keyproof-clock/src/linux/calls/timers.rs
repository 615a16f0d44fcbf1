//! The calls that make, set and read timers.

use std::io;
use std::time::Duration;

use super::{Action, Entry, OnExit, errno};
use crate::system::Tracer;
use crate::system::arch::Call;
use crate::system::os::memory::Layout;
use crate::system::time::Clock;
use crate::system::timers::{Setting, SignalTarget, TimerId, Timerfd};

/// `TFD_TIMER_CANCEL_ON_SET`. The virtual clock is never set, so it changes nothing.
const CANCEL_ON_SET: i32 = 2;

/// The arguments of a call that sets or reads a timer. Either address may be null.
struct Exchange {
    layout: Layout,
    absolute: bool,
    new: u64,
    old: u64,
}

impl Exchange {
    fn read_only(layout: Layout, old: u64) -> io::Result<Self> {
        if old == 0 { Err(errno(libc::EFAULT)) } else { Ok(Self { layout, absolute: false, new: 0, old }) }
    }

    /// `timer_settime` and `timerfd_settime`, which differ in how they fail on a null pointer.
    fn settime(entry: Entry, null_errno: i32) -> io::Result<Self> {
        let [_, flags, new, old, ..] = entry.call.args;
        let absolute = flags as i32 & libc::TIMER_ABSTIME != 0;
        if new == 0 {
            Err(errno(null_errno))
        } else {
            Ok(Self { layout: Layout::Timespec, absolute, new, old })
        }
    }
}

impl Tracer {
    fn exchange(&mut self, entry: Entry, id: TimerId, exchange: Exchange) -> io::Result<Action> {
        let Exchange { layout, absolute, new, old } = exchange;
        let before = self.timers.setting(id, &self.time);
        if new != 0 {
            let [a, b, c, d] = entry.memory().read_words(new)?;
            let setting = Setting { interval: layout.decode([a, b])?, value: layout.decode([c, d])? };
            self.timers.set(id, setting, absolute, &self.time);
        }
        if old != 0 {
            let ([a, b], [c, d]) = (layout.encode(before.interval), layout.encode(before.value));
            entry.memory().write_words(old, [a, b, c, d])?;
        }
        Ok(Action::Return(0))
    }

    pub(super) fn alarm(&mut self, entry: Entry) -> Action {
        let id = self.timers.alarm(entry.pid);
        let left = self.timers.setting(id, &self.time).value;
        let value = Duration::from_secs((entry.call.args[0] as u32).into());
        self.timers.set(id, Setting { interval: Duration::ZERO, value }, false, &self.time);
        // The kernel rounds to the nearest second, but never down to none.
        let seconds = (left + Duration::from_millis(500)).as_secs().max(u64::from(!left.is_zero()));
        Action::Return(seconds.cast_signed())
    }

    /// `setitimer` and `getitimer`, for `ITIMER_REAL`.
    pub(super) fn interval_timer(&mut self, entry: Entry) -> io::Result<Action> {
        let id = self.timers.alarm(entry.pid);
        let [_, second, third, ..] = entry.call.args;
        if entry.call.number == libc::SYS_getitimer {
            return self.exchange(entry, id, Exchange::read_only(Layout::Timeval, second)?);
        }
        let action = self.exchange(
            entry,
            id,
            Exchange { layout: Layout::Timeval, absolute: false, new: second, old: third },
        );
        // Linux takes a null setting to mean off.
        if second == 0 {
            self.timers.set(id, Setting::default(), false, &self.time);
        }
        action
    }

    /// The kernel has made the timer and given it an id, but is never asked to set it.
    pub(super) fn add_posix_timer(&mut self, entry: Entry, target: SignalTarget) -> io::Result<()> {
        let number = entry.memory().read_int(entry.call.args[2])?;
        self.timers.add_posix_timer(entry.pid, number, target);
        Ok(())
    }

    pub(super) fn posix_timer(&mut self, entry: Entry) -> io::Result<Action> {
        let Some(id) = self.timers.posix_timer(entry.pid, entry.call.args[0] as i32) else {
            return Ok(Action::Pass);
        };
        match entry.call.number {
            libc::SYS_timer_settime => self.exchange(entry, id, Exchange::settime(entry, libc::EINVAL)?),
            libc::SYS_timer_gettime => match self.sleep_if_spinning(entry) {
                Some(sleep) => Ok(sleep),
                None => self.exchange(entry, id, Exchange::read_only(Layout::Timespec, entry.call.args[1])?),
            },
            libc::SYS_timer_getoverrun => Ok(Action::Return(self.timers.overrun(id).into())),
            _ => {
                self.timers.remove(id);
                Ok(Action::Pass)
            }
        }
    }

    /// Has the thread open the tracer's stand-in for a timerfd.
    pub(super) fn create_timerfd(&mut self, entry: Entry) -> io::Result<Action> {
        let [clock, flags, ..] = entry.call.args;
        let supported = matches!(
            clock as i32,
            libc::CLOCK_REALTIME
                | libc::CLOCK_MONOTONIC
                | libc::CLOCK_BOOTTIME
                | libc::CLOCK_REALTIME_ALARM
                | libc::CLOCK_BOOTTIME_ALARM
        );
        let known_flags = flags as i32 & !(libc::TFD_NONBLOCK | libc::TFD_CLOEXEC) == 0;
        let Some(clock) = Clock::from_id(clock).filter(|_| supported && known_flags) else {
            return Ok(Action::Pass);
        };
        let timerfd = Timerfd::new(clock)?;
        self.tree.progress += 1;
        let path = entry.record.place_path(entry.memory(), self.timers.next_turn(), &timerfd.path())?;
        // A timerfd's two flags have the values of O_NONBLOCK and O_CLOEXEC.
        let open = Call { number: libc::SYS_openat, args: [0, path, (flags as u32).into(), 0, 0, 0] };
        Ok(Action::Follow(open, OnExit::AddTimerfd(timerfd)))
    }

    pub(super) fn timerfd(&mut self, entry: Entry) -> io::Result<Action> {
        let file = self.tree.describe(entry.tid, entry.fd());
        let Some(id) = file.and_then(|file| self.timers.timerfd(&file)) else { return Ok(Action::Pass) };
        let second = entry.call.args[1];
        if entry.call.number == libc::SYS_timerfd_gettime {
            return match self.sleep_if_spinning(entry) {
                Some(sleep) => Ok(sleep),
                None => self.exchange(entry, id, Exchange::read_only(Layout::Timespec, second)?),
            };
        }
        if second as i32 & !(libc::TFD_TIMER_ABSTIME | CANCEL_ON_SET) != 0 {
            return Err(errno(libc::EINVAL));
        }
        self.exchange(entry, id, Exchange::settime(entry, libc::EFAULT)?)
    }
}

pub(super) fn create_posix_timer(entry: Entry) -> io::Result<Action> {
    let [clock, event, ..] = entry.call.args;
    // A timer on processor time is left to the kernel.
    let Some(clock) = Clock::from_id(clock) else { return Ok(Action::Pass) };
    let mut target = SignalTarget { clock, signal: Some(libc::SIGALRM), thread: None, value: None };
    if event != 0 {
        // A `sigevent`: the value, the signal, how to notify, and the thread.
        let [value, signal_and_how, thread] = entry.memory().read_words(event)?;
        let how = (signal_and_how >> 32) as i32;
        target.signal = (how != libc::SIGEV_NONE).then_some(signal_and_how as i32);
        target.thread = (how == libc::SIGEV_THREAD_ID).then_some(thread as i32);
        target.value = Some(value);
    }
    Ok(Action::Follow(entry.call, OnExit::AddPosixTimer(target)))
}
