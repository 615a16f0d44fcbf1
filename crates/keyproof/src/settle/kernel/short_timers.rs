//! Following a program's short timers until they have run out.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use crate::process::Thread;
use crate::settle::Sample;
use crate::settle::thresholds::{
    MAX_NEW_TIMER_WATCH, MAX_SHORT_TIMER, MAX_TICKS, TICK_WATCH, is_new_timer, min_deadline_advance,
};

#[derive(Debug)]
struct SeenTimer {
    runs: u64,
    timer: Duration,
    due: Instant,
    /// The timer was not there when the watch began.
    late: bool,
}

/// The short timers seen since some moment.
#[derive(Debug, Default)]
pub(super) struct ShortTimers {
    began: Option<Instant>,
    seen: HashMap<u32, SeenTimer>,
}

impl ShortTimers {
    /// Whether every short timer in this sample, which must be at rest, has had its chance to act.
    pub(super) fn have_run_out(&mut self, sample: &Sample) -> bool {
        let late = self.began.is_some();
        let watched = sample.at - *self.began.get_or_insert(sample.at);
        self.seen.retain(|tid, _| sample.threads.iter().any(|thread| thread.tid == *tid));
        // A program whose timer cannot be seen is watched as if it ticked.
        let mut all = watched >= TICK_WATCH || !sample.threads.iter().any(|thread| thread.hidden_timer);
        for thread in sample.threads.iter().filter(|thread| thread.wakes_within(MAX_SHORT_TIMER)) {
            all &= self.has_run_out(thread, sample.at, watched, late);
        }
        all
    }

    fn has_run_out(&mut self, thread: &Thread, now: Instant, watched: Duration, late: bool) -> bool {
        let timer = thread.timer.unwrap_or_default();
        let due = thread.since + timer;
        let fresh = || SeenTimer { runs: thread.runs, timer, due, late };
        let first = self.seen.entry(thread.tid).or_insert_with(fresh);
        if is_new_timer(first.timer, timer) {
            *first = fresh();
        }
        if first.late && watched >= MAX_NEW_TIMER_WATCH {
            return true;
        }
        let ticks = TICK_WATCH.div_duration_f64(timer.max(Duration::from_micros(1))).ceil() as u64;
        let fired = now >= first.due && due >= first.due + min_deadline_advance(first.timer);
        fired && watched >= TICK_WATCH && thread.runs.saturating_sub(first.runs) >= ticks.min(MAX_TICKS)
    }
}
