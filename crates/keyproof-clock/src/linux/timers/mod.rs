//! The timers that outlive the call which sets them: `alarm` and `setitimer`, POSIX timers, and timerfds.

mod timerfd;

use std::collections::BTreeMap;
use std::time::Duration;

use rustix::fs::Stat;

use super::os::signal::{self, TimerInfo};
use super::time::{Clock, Deadline, MIN_TIMER, Time};
use super::{Pid, procfs};
pub(super) use timerfd::Timerfd;

/// Timers are numbered in the order of their creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TimerId(u64);

/// An `itimerspec`. A value of zero means off, and an interval of zero means once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Setting {
    pub(super) interval: Duration,
    pub(super) value: Duration,
}

/// What `timer_create` was asked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct SignalTarget {
    pub(super) clock: Clock,
    pub(super) signal: Option<i32>,
    pub(super) thread: Option<Pid>,
    /// What the handler is given. By default that is the timer's number.
    pub(super) value: Option<u64>,
}

#[derive(Debug)]
enum Kind {
    Alarm { pid: Pid },
    Posix { pid: Pid, number: i32, target: SignalTarget, overrun: Option<i32> },
    Timerfd(Timerfd),
}

#[derive(Debug)]
struct Timer {
    kind: Kind,
    /// When it next expires, and when it was last set or fired.
    expiry: Option<Deadline>,
    interval: Duration,
    fired_at: Option<Duration>,
}

impl Timer {
    /// When it fires, which may be a little after it expires.
    fn deadline(&self) -> Option<Deadline> {
        let Deadline { at, set_at } = self.expiry?;
        Time { start: Duration::ZERO, now: set_at }.deadline(at.saturating_sub(set_at))
    }

    /// Moves past the expirations up to `now`, and returns their count.
    fn expire(&mut self, now: Duration) -> u64 {
        let Some(Deadline { at, .. }) = self.expiry.take() else { return 0 };
        if self.interval.is_zero() {
            return 1;
        }
        let (late, interval) = (now.saturating_sub(at).as_nanos(), self.interval.as_nanos());
        let into_interval = Duration::from_nanos((late % interval) as u64);
        self.expiry = Some(Deadline { at: now.saturating_add(self.interval - into_interval), set_at: now });
        u64::try_from(late / interval + 1).unwrap_or(u64::MAX)
    }
}

#[derive(Debug, Default)]
pub(super) struct Timers {
    timers: BTreeMap<TimerId, Timer>,
    turns: u64,
}

impl Timers {
    /// A number that differs on each call.
    pub(super) fn next_turn(&mut self) -> u64 {
        self.turns += 1;
        self.turns
    }

    fn add(&mut self, kind: Kind) -> TimerId {
        let id = TimerId(self.next_turn());
        self.timers.insert(id, Timer { kind, expiry: None, interval: Duration::ZERO, fired_at: None });
        id
    }

    fn find(&self, wanted: impl Fn(&Kind) -> bool) -> Option<TimerId> {
        self.timers.iter().find(|(_, timer)| wanted(&timer.kind)).map(|(&id, _)| id)
    }

    /// The one timer that `alarm` and `setitimer` share in a process.
    pub(super) fn alarm(&mut self, pid: Pid) -> TimerId {
        let found = self.find(|kind| matches!(*kind, Kind::Alarm { pid: owner } if owner == pid));
        found.unwrap_or_else(|| self.add(Kind::Alarm { pid }))
    }

    pub(super) fn add_posix_timer(&mut self, pid: Pid, number: i32, target: SignalTarget) {
        self.add(Kind::Posix { pid, number, target, overrun: None });
    }

    pub(super) fn posix_timer(&self, pid: Pid, number: i32) -> Option<TimerId> {
        self.find(|kind| matches!(*kind, Kind::Posix { pid: owner, number: own, .. } if (owner, own) == (pid, number)))
    }

    pub(super) fn add_timerfd(&mut self, timerfd: Timerfd) {
        self.timers.retain(|_, timer| !is_closed(timer));
        self.add(Kind::Timerfd(timerfd));
    }

    pub(super) fn timerfd(&self, file: &Stat) -> Option<TimerId> {
        self.find(|kind| matches!(kind, Kind::Timerfd(timerfd) if timerfd.is(file)))
    }

    pub(super) fn remove(&mut self, id: TimerId) {
        self.timers.remove(&id);
    }

    /// An alarm survives an exec, and a POSIX timer does not.
    pub(super) fn process_executed(&mut self, pid: Pid) {
        self.timers.retain(|_, timer| !matches!(timer.kind, Kind::Posix { pid: owner, .. } if owner == pid));
    }

    pub(super) fn process_ended(&mut self, pid: Pid) {
        self.process_executed(pid);
        self.timers.retain(|_, timer| !matches!(timer.kind, Kind::Alarm { pid: owner } if owner == pid));
    }

    /// The interval, and the time left.
    pub(super) fn setting(&self, id: TimerId, time: &Time) -> Setting {
        let Some(timer) = self.timers.get(&id) else { return Setting::default() };
        // Until it has fired it must not read as off, in microseconds either.
        let left = |expiry: Deadline| expiry.at.saturating_sub(time.now).max(Duration::from_micros(1));
        Setting { interval: timer.interval, value: timer.expiry.map(left).unwrap_or_default() }
    }

    pub(super) fn set(&mut self, id: TimerId, setting: Setting, absolute: bool, time: &Time) {
        let Some(timer) = self.timers.get_mut(&id) else { return };
        let clock = match &mut timer.kind {
            Kind::Alarm { .. } => Clock::Monotonic,
            Kind::Posix { target, overrun, .. } => {
                *overrun = None;
                target.clock
            }
            Kind::Timerfd(timerfd) => {
                timerfd.take_count();
                timerfd.clock
            }
        };
        let length = if absolute { time.until(clock, setting.value) } else { setting.value };
        let expiry = Deadline { at: time.now.saturating_add(length), set_at: time.now };
        let fired_now = timer.fired_at == Some(time.now);
        timer.expiry = (!setting.value.is_zero()).then_some(expiry);
        timer.interval = setting.interval;
        // A program that sets a timer to the past each time it fires must not keep time from moving.
        if let Some(expiry) = timer.expiry.as_mut().filter(|_| length.is_zero() && fired_now) {
            expiry.at += MIN_TIMER;
        }
    }

    /// How many more times a POSIX timer expired while its last signal was pending.
    pub(super) fn overrun(&self, id: TimerId) -> i32 {
        match self.timers.get(&id) {
            Some(Timer { kind: Kind::Posix { overrun: Some(count), .. }, .. }) => *count,
            _ => 0,
        }
    }

    pub(super) fn next(&mut self) -> Option<(Deadline, TimerId)> {
        loop {
            let (deadline, id) =
                self.timers.iter().filter_map(|(&id, timer)| Some((timer.deadline()?, id))).min()?;
            if !is_closed(&self.timers[&id]) {
                return Some((deadline, id));
            }
            self.remove(id);
        }
    }

    pub(super) fn fire(&mut self, id: TimerId, time: &Time) {
        let Some(timer) = self.timers.get_mut(&id) else { return };
        let count = timer.expire(time.now);
        timer.fired_at = Some(time.now);
        // A signal fails to be sent only if its process or thread has ended.
        match &mut timer.kind {
            Kind::Alarm { pid } => drop(signal::kill(*pid, libc::SIGALRM)),
            Kind::Timerfd(timerfd) => timerfd.add(count),
            Kind::Posix { pid, number, target, overrun } => {
                let Some(signal) = target.signal else { return };
                let count = i32::try_from(count).unwrap_or(i32::MAX);
                let set = if target.thread.is_some() { "SigPnd" } else { "ShdPnd" };
                match overrun {
                    // A timer has at most one signal pending.
                    Some(missed) if procfs::has_signal(target.thread.unwrap_or(*pid), &[set], signal) => {
                        *missed = missed.saturating_add(count);
                    }
                    _ => {
                        *overrun = Some(count - 1);
                        let value = target.value.unwrap_or(*number as u64);
                        let info = TimerInfo { signal, timer: *number, overrun: count - 1, value };
                        let _ = signal::send_timer_signal(*pid, target.thread, info);
                    }
                }
            }
        }
    }
}

fn is_closed(timer: &Timer) -> bool {
    matches!(&timer.kind, Kind::Timerfd(timerfd) if timerfd.is_closed())
}
