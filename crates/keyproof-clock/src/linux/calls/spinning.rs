//! Letting time pass for a thread that spins: it reads the clock or looks for input, and never sleeps.
//!
//! Such a thread is made to sleep for a millisecond now and then, as it might be on a busy machine. The
//! choice rests on counts and not on real time, so it falls at the same place in every run.

use std::time::Duration;

use super::{Action, Entry};
use crate::system::Tracer;
use crate::system::time::{Deadline, MIN_TIMER};
use crate::system::tree::Control;

/// How much a process may do at one time before it counts as spinning.
#[derive(Clone, Copy, Debug)]
pub(in crate::system) struct Allowance {
    /// Readings of the clock through the vDSO.
    pub(in crate::system) readings: u64,
    /// Calls of one thread that wait for nothing, with no progress anywhere between them.
    idle_calls: u64,
}

/// Generous, so that real work is not taken for spinning.
const BEFORE_FIRST_SPIN: Allowance = Allowance { readings: 1_000_000, idle_calls: 2000 };
const AFTER_FIRST_SPIN: Allowance = Allowance { readings: 20_000, idle_calls: 100 };
/// Small, since a second of spinning takes a thousand of these.
const WHILE_SPINNING: Allowance = Allowance { readings: 500, idle_calls: 4 };

/// A thread may make this many times its idle calls if other calls come between them, as when it also
/// reads a pipe that never has anything.
const PROGRESS_FACTOR: u64 = 25;

/// How many of a thread's shortest sleeps in a row take no time.
const FREE_SHORT_SLEEPS: u64 = 4;

/// Whether a process has been spinning.
#[derive(Debug, Default)]
pub(in crate::system) struct Spinning {
    /// When its last forced sleep ended or will end.
    until: Option<Duration>,
}

impl Spinning {
    pub(in crate::system) fn allowance(&self, now: Duration) -> Allowance {
        match self.until {
            None => BEFORE_FIRST_SPIN,
            Some(until) if now <= until => WHILE_SPINNING,
            Some(_) => AFTER_FIRST_SPIN,
        }
    }
}

/// One thread's idle calls at one time.
#[derive(Debug, Default)]
pub(in crate::system) struct IdleCalls {
    time: Duration,
    total: u64,
    /// The tree's progress at the last of them.
    progress: u64,
    since_progress: u64,
}

impl IdleCalls {
    /// Counts one, and returns whether there have now been too many.
    fn exceed(&mut self, allowed: u64, now: Duration, progress: u64) -> bool {
        if self.time != now {
            *self = Self { time: now, ..Self::default() };
        }
        if std::mem::replace(&mut self.progress, progress) != progress {
            self.since_progress = 0;
        }
        self.total += 1;
        self.since_progress += 1;
        self.since_progress > allowed || self.total > allowed * PROGRESS_FACTOR
    }
}

impl Tracer {
    /// Counts a call that waits for nothing. It goes ahead as `action` unless there have been too many.
    pub(super) fn unless_spinning(&mut self, entry: Entry, action: Action) -> Action {
        self.sleep_if_spinning(entry).unwrap_or(action)
    }

    /// Counts a call that waits for nothing, and says what to do instead if there have been too many.
    pub(super) fn sleep_if_spinning(&mut self, entry: Entry) -> Option<Action> {
        let allowed = self.tree.processes.get(&entry.pid)?.spinning.allowance(self.time.now).idle_calls;
        let calls = &mut self.tree.threads.get_mut(&entry.tid)?.idle_calls;
        calls.exceed(allowed, self.time.now, self.tree.progress).then(|| self.force_sleep(entry))
    }

    /// Holds a thread that sleeps for some microseconds. Mostly it waits for another thread, and sleeps only
    /// if that one is slower, which is chance. So the first few such sleeps end as soon as the tree is at
    /// rest, and the time is the same either way.
    pub(super) fn short_sleep(&mut self, entry: Entry) -> Action {
        let (now, progress) = (self.time.now, self.tree.progress);
        let thread = self.tree.threads.get_mut(&entry.tid);
        let takes_time =
            thread.is_none_or(|thread| thread.short_sleeps.exceed(FREE_SHORT_SLEEPS, now, progress));
        let at = if takes_time { now.saturating_add(MIN_TIMER) } else { now };
        Action::Hold(Control::Sleeping(Deadline { at, set_at: now }))
    }

    /// Holds a thread for a moment, after which its call is decided afresh.
    pub(super) fn force_sleep(&mut self, entry: Entry) -> Action {
        let deadline = Deadline { at: self.time.now.saturating_add(MIN_TIMER), set_at: self.time.now };
        if let Some(process) = self.tree.processes.get_mut(&entry.pid)
            && process.spinning.until.replace(deadline.at) != Some(deadline.at)
        {
            process.processor_time += MIN_TIMER;
        }
        Action::Hold(Control::Spinning(deadline))
    }
}
