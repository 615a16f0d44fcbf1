//! Following a program's short timers until they have run out.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::look::{Look, Thread};

/// A timer up to this long may be a debounce or a frame tick, so it is always waited for. The value
/// lies between the usual 300 ms debounce and 500 ms blink, so that neither is a borderline case.
pub(super) const SHORT: Duration = Duration::from_millis(350);

/// The longest timer that can be part of an answer.
pub(super) const LONGER: Duration = Duration::from_secs(2);

/// How long a ticking program is watched: a debounce may be counted in ticks, unseen by the kernel.
const WATCH: Duration = Duration::from_millis(150);

/// Ticks asked of a fast timer. They are counted as well as timed, since under load time passes
/// while the program does not run.
const MOST_TICKS: u64 = 8;

#[derive(Debug)]
struct Sighting {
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
    seen: HashMap<u32, Sighting>,
}

impl ShortTimers {
    /// Whether every short timer in this look, which must be still, has had its chance to act.
    pub(super) fn have_run_out(&mut self, look: &Look) -> bool {
        let late = self.began.is_some();
        let watched = look.at - *self.began.get_or_insert(look.at);
        self.seen.retain(|tid, _| look.threads.iter().any(|thread| thread.tid == *tid));
        // An interval timer cannot be seen, so a program that is ready for one is watched as if it ticked.
        let mut all = watched >= WATCH || !look.threads.iter().any(|thread| thread.catches_alarm);
        for thread in look.threads.iter().filter(|thread| thread.wakes_within(SHORT)) {
            all &= self.has_run_out(thread, look.at, watched, late);
        }
        all
    }

    fn has_run_out(&mut self, thread: &Thread, now: Instant, watched: Duration, late: bool) -> bool {
        let timer = thread.timer.unwrap_or_default();
        let due = thread.since + timer;
        let fresh = || Sighting { runs: thread.runs, timer, due, late };
        let first = self.seen.entry(thread.tid).or_insert_with(fresh);
        if timer > first.timer * 2 {
            // A much longer timer is a new one, not the next tick of the old.
            *first = fresh();
        }
        // A shell loop starts a new `sleep` for every tick, so none of them is ever seen to wake.
        if first.late && watched >= SHORT * 2 {
            return true;
        }
        let ticks = WATCH.div_duration_f64(timer.max(Duration::from_micros(1))).ceil() as u64;
        // Any event wakes an event loop. Its timer has fired only if it now waits for a later moment.
        let fired = now >= first.due && due >= first.due + first.timer / 2;
        fired && watched >= WATCH && thread.runs.saturating_sub(first.runs) >= ticks.min(MOST_TICKS)
    }
}
