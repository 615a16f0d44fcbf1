//! What is known of the program since its last input.

use std::time::{Duration, Instant};

use super::short_timers::ShortTimers;
use crate::process::Thread;
use crate::settle::Sample;
use crate::settle::thresholds::{
    HIDDEN_ESCAPE_TIMER, MAX_ANSWER_TIMER, MAX_ANSWER_TIMER_START, MAX_SHORT_TIMER, MAX_WORKER_TIME,
    min_own_time,
};

#[derive(Debug)]
pub(super) struct Turn {
    pub(super) began: Instant,
    /// The input was a lone Esc whose timer may still be running. These are the short timers since.
    pub(super) escape: Option<ShortTimers>,
    /// When the test last saw an answer that it wanted.
    pub(super) expect_passed: Option<Instant>,
    /// The screen has changed.
    pub(super) answered: bool,
    /// Time during which the program wanted a processor and had none.
    pub(super) time_queued: Duration,
    pub(super) first_waiting: Option<Instant>,
    /// The program's own time when it was last seen at rest.
    pub(super) last_at_rest: Duration,
    /// The same moment in real time.
    pub(super) rested: Instant,
    /// When the screen last changed, or input was last unread.
    pub(super) quiet_from: Instant,
    pub(super) timers_since_change: ShortTimers,
    pub(super) timers_since_input: ShortTimers,
}

impl Turn {
    pub(super) fn new(began: Instant, lone_escape: bool) -> Self {
        Self {
            began,
            escape: lone_escape.then(ShortTimers::default),
            expect_passed: None,
            answered: false,
            time_queued: Duration::ZERO,
            first_waiting: None,
            last_at_rest: Duration::ZERO,
            rested: began,
            quiet_from: began,
            timers_since_change: ShortTimers::default(),
            timers_since_input: ShortTimers::default(),
        }
    }

    pub(super) fn elapsed(&self, sample: &Sample) -> Duration {
        sample.at.saturating_duration_since(self.began)
    }

    /// The time passed, less what load took from the program.
    pub(super) fn own_time(&self, sample: &Sample) -> Duration {
        let elapsed = self.elapsed(sample);
        elapsed.saturating_sub(self.time_queued).max(min_own_time(elapsed))
    }

    pub(super) fn time_without_rest(&self, sample: &Sample) -> Duration {
        self.own_time(sample).saturating_sub(self.last_at_rest)
    }

    pub(super) fn time_quiet(&self, sample: &Sample) -> Duration {
        sample.at - self.quiet_from
    }

    /// Whether the thread is on a longer timer that began soon after the input.
    pub(super) fn on_early_timer(&self, thread: &Thread) -> bool {
        let soon = self.first_waiting.is_none_or(|first| thread.since < first + MAX_ANSWER_TIMER_START);
        soon && thread.wakes_within(MAX_ANSWER_TIMER) && !thread.wakes_within(MAX_SHORT_TIMER)
    }

    /// Whether the thread's timer will have run out within the time that a worker may take.
    pub(super) fn wakes_in_time(&self, thread: &Thread) -> bool {
        let due = thread.timer.filter(|&timer| timer <= MAX_ANSWER_TIMER).map(|timer| thread.since + timer);
        due.zip(self.first_waiting).is_some_and(|(due, first)| due <= first + MAX_WORKER_TIME)
    }

    /// After a lone Esc the next key waits for the program's escape timer, or it would be read as Alt.
    pub(super) fn escape_timer_ran_out(&mut self, sample: &Sample) -> bool {
        let Some(timers) = &mut self.escape else { return true };
        // An event loop shows only its nearest timer, so a tick hides the escape timer. Then only an
        // answer, or enough time, shows that it is over.
        let waited_out = self.first_waiting.is_some_and(|first| sample.at - first >= HIDDEN_ESCAPE_TIMER);
        let ticks_done = timers.have_run_out(sample) && waited_out
            || self.answered && self.timers_since_change.have_run_out(sample);
        let is_escape_timer = |thread: &Thread| thread.since >= self.began && self.on_early_timer(thread);
        if (ticks_done || !sample.wakes_within(MAX_SHORT_TIMER))
            && !sample.threads.iter().any(is_escape_timer)
        {
            self.escape = None;
        }
        self.escape.is_none()
    }
}
