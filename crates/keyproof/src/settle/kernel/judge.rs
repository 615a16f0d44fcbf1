//! The rules that turn samples of a program into "settled" or "held up, because...".
//!
//! Each rule of docs/settling.md is one function here, under the heading that it has there.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::idle_timers::IdleTimers;
use super::polling::Polling;
use super::short_timers::ShortTimers;
use super::turn::Turn;
use crate::model::Settle;
use crate::process::{Activity, Thread};
use crate::settle::thresholds::{
    HIDDEN_ESCAPE_TIMER, MAX_ANSWER_TIMER, MAX_SHORT_TIMER, MAX_SLEEP_AFTER_EXPECT, MAX_WAIT_FOR_PAUSE,
    inter_byte_wait, max_quiet_wait_for_key, max_wait_after_expect, max_wait_for_detached_job,
    max_wait_for_long_pause, patience,
};
use crate::settle::{Goal, HeldUp, Sample, Settled};

/// Decides when a program has settled.
#[derive(Debug)]
pub(super) struct Judge {
    window: Duration,
    timeout: Duration,
    /// The test hides part of the screen, and so expects it to keep changing.
    masked: bool,
    turn: Turn,
    polling: Polling,
    never_rests: bool,
    idle_timers: IdleTimers,
    /// Each thread's [`Thread::time_queued`] at the last sample.
    time_queued: HashMap<u32, Duration>,
    had_input: bool,
    exited: bool,
    written: u64,
    last_output: Instant,
}

fn require(holds: bool, otherwise: HeldUp) -> Settled {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Keeping track.
impl Judge {
    pub(super) fn new(settle: Settle, timeout: Duration, masked: bool, now: Instant) -> Self {
        Self {
            window: if let Settle::Quiet(window) = settle { window } else { Settle::DEFAULT_WINDOW },
            timeout,
            masked,
            turn: Turn::new(now, false),
            polling: Polling::new(timeout),
            never_rests: false,
            idle_timers: IdleTimers::default(),
            time_queued: HashMap::new(),
            had_input: false,
            exited: false,
            written: 0,
            last_output: now,
        }
    }

    pub(super) fn input_sent(&mut self, now: Instant, lone_escape: bool) {
        self.turn = Turn::new(now, lone_escape);
        self.had_input = true;
        self.polling.restart();
    }

    pub(super) fn screen_changed(&mut self, now: Instant) {
        self.turn.answered = true;
        self.turn.quiet_from = now;
        self.turn.timers_since_change = ShortTimers::default();
    }

    pub(super) fn expect_passed(&mut self, now: Instant) {
        self.turn.expect_passed = Some(now);
    }

    /// Whether the program has neither written anything nor been given any input.
    pub(super) fn is_starting(&self) -> bool {
        !self.had_input && self.written == 0
    }

    /// Takes in a sample, and fills in its `never_rests`. Every sample passes through here first.
    pub(super) fn observe(&mut self, sample: &mut Sample) {
        if sample.exited && !std::mem::replace(&mut self.exited, true) {
            // What the program left running gets its full share of patience.
            self.turn = Turn::new(sample.at, false);
        }
        self.count_queueing(sample);
        if std::mem::replace(&mut self.written, sample.written) != sample.written {
            self.last_output = sample.at;
        }
        if sample.unread_input {
            self.turn.quiet_from = sample.at;
        }
        if sample.at_rest {
            self.observe_rest(sample);
        } else {
            self.never_rests |= self.turn.time_without_rest(sample) >= patience(self.timeout);
        }
        sample.never_rests = self.never_rests;
    }

    fn count_queueing(&mut self, sample: &Sample) {
        let before = |thread: &Thread| self.time_queued.get(&thread.tid).copied().unwrap_or_default();
        let lost =
            sample.threads.iter().map(|thread| thread.time_queued.saturating_sub(before(thread))).max();
        self.turn.time_queued += lost.unwrap_or_default();
        self.time_queued.clear();
        self.time_queued.extend(sample.threads.iter().map(|thread| (thread.tid, thread.time_queued)));
    }

    fn observe_rest(&mut self, sample: &Sample) {
        self.turn.last_at_rest = self.turn.own_time(sample);
        self.turn.rested = sample.at;
        self.never_rests = false;
        if !sample.reading() {
            self.polling.saw_no_reader(sample, self.turn.last_at_rest, self.turn.expect_passed.is_some());
        } else if self.turn.escape.is_none() {
            // After Esc even a program that polls blocks, to wait for the rest of a sequence.
            self.polling.saw_reader();
        }
    }

    pub(super) fn check(&mut self, goal: Goal, sample: &Sample) -> Settled {
        match goal {
            _ if Self::stays_stopped(sample) => Ok(()),
            Goal::Paused => self.paused(sample),
            Goal::LongPaused => self.long_paused(sample),
            _ if self.left_processes_behind(sample) => Ok(()),
            Goal::Waiting if self.takes_keys_while_busy(sample) => Ok(()),
            Goal::Interruptible if self.may_be_interrupted(sample) => Ok(()),
            Goal::Stable if self.animates_only_under_masks(sample) => Ok(()),
            Goal::Finished if self.showed_its_answer_and_went_on(sample) => Ok(()),
            _ if sample.kernel_cannot_tell || self.polling.by_signal(sample) => {
                self.quiet_window(goal, sample)
            }
            Goal::Waiting | Goal::Interruptible => {
                self.waiting(sample).inspect(|()| self.idle_timers.assume(sample))
            }
            Goal::Stable | Goal::Finished => {
                self.waiting(sample)?;
                self.stable(goal, sample).inspect(|()| self.idle_timers.learn(sample))
            }
        }
    }
}

/// Waiting.
impl Judge {
    /// It has read its input, every thread sleeps, one waits for a key, and no timer holds a key back.
    fn waiting(&mut self, sample: &Sample) -> Settled {
        require(sample.exited || !sample.unread_input, HeldUp::UnreadInput)?;
        require(sample.at_rest, HeldUp::Running)?;
        let wants_keys =
            sample.reading() || self.polling.rests(sample) || self.blocks_elsewhere_after_expect(sample);
        require(sample.exited || wants_keys, HeldUp::NotReading { raw: sample.raw })?;
        require(Self::inter_byte_timer_ran_out(sample), HeldUp::InterByteTimer)?;
        self.turn.first_waiting.get_or_insert(sample.at);
        require(self.turn.escape_timer_ran_out(sample), HeldUp::EscapeTimer)
    }

    /// No `read` can be holding bytes that the tty's timer has yet to hand over.
    fn inter_byte_timer_ran_out(sample: &Sample) -> bool {
        sample.threads.iter().all(|thread| {
            let timer = thread.inter_byte_timer.filter(|&timer| timer <= MAX_ANSWER_TIMER);
            timer.is_none_or(|timer| sample.at >= thread.since + inter_byte_wait(timer))
        })
    }

    fn paused(&self, sample: &Sample) -> Settled {
        require(!sample.unread_input, HeldUp::UnreadInput)?;
        require(sample.at_rest || self.turn.time_without_rest(sample) >= MAX_WAIT_FOR_PAUSE, HeldUp::Running)
    }

    fn long_paused(&self, sample: &Sample) -> Settled {
        require(!sample.unread_input, HeldUp::UnreadInput)?;
        let waited_out = self.turn.own_time(sample) >= max_wait_for_long_pause(self.timeout);
        require(
            sample.in_long_sleep() || waited_out,
            if sample.at_rest { HeldUp::AnswerOnTimer } else { HeldUp::Running },
        )
    }
}

/// Stable.
impl Judge {
    /// The program is waiting. Is any answer still to come?
    fn stable(&mut self, goal: Goal, sample: &Sample) -> Settled {
        // This one counts ticks, so it must see every sample.
        let short_timers_ran_out = self.short_timers_ran_out(goal, sample);
        require(goal != Goal::Stable || !sample.drawing || sample.exited, HeldUp::SynchronizedUpdate)?;
        require(
            !sample.threads.iter().any(|thread| self.may_yet_answer(thread, sample)),
            HeldUp::AnswerOnTimer,
        )?;
        require(short_timers_ran_out, HeldUp::ShortTimer)
    }

    /// Each debounce or tick has fired without changing the screen. To be finished, it is enough that
    /// each has fired.
    fn short_timers_ran_out(&mut self, goal: Goal, sample: &Sample) -> bool {
        self.turn.timers_since_change.have_run_out(sample)
            || goal == Goal::Finished && self.turn.timers_since_input.have_run_out(sample)
    }

    /// Whether the thread is on a timer that the last input may have started, and not on a clock.
    fn may_yet_answer(&self, thread: &Thread, sample: &Sample) -> bool {
        (self.is_sleeping_worker(thread, sample) || self.has_new_timer(thread, sample))
            && !self.idle_timers.includes(thread, sample)
    }

    /// A worker thread or a child has begun to sleep, beside a thread that reads the terminal.
    fn is_sleeping_worker(&self, thread: &Thread, sample: &Sample) -> bool {
        let is_new_thread = thread.activity == Activity::Thread && self.idle_timers.lacks(thread);
        let is_worker = thread.activity == Activity::Sleep || is_new_thread;
        is_worker && sample.reading() && self.idle_timers.is_known() && self.turn.wakes_in_time(thread)
    }

    /// A longer timer began soon after the input. In an event loop, one that follows an answer is more
    /// likely to take a message away than to bring one.
    fn has_new_timer(&self, thread: &Thread, sample: &Sample) -> bool {
        // In line mode the tty's own echo changes the screen, and that is no answer.
        let answered = self.turn.answered && sample.raw;
        self.turn.on_early_timer(thread) && (thread.activity == Activity::Sleep || !answered)
    }
}

/// Programs that never wait. Those that poll for keys are recognised by [`Polling`].
impl Judge {
    fn out_of_patience(&self, sample: &Sample) -> bool {
        self.turn.own_time(sample) >= patience(self.timeout)
    }

    fn writes_constantly(&self, sample: &Sample) -> bool {
        sample.at - self.last_output < MAX_SHORT_TIMER
    }

    /// The program has ended, and what it left behind may run for ever.
    fn left_processes_behind(&self, sample: &Sample) -> bool {
        sample.exited && self.out_of_patience(sample)
    }

    /// One thread never sleeps, but keys are read all the same.
    fn takes_keys_while_busy(&self, sample: &Sample) -> bool {
        let reads_keys = sample.reading() || sample.raw && self.writes_constantly(sample);
        self.never_rests && !sample.unread_input && reads_keys
    }

    /// A signal or Ctrl+C need not wait for a program that is in a long sleep, has shown what the
    /// test expected, or has been busy for long.
    fn may_be_interrupted(&self, sample: &Sample) -> bool {
        let showed_its_answer =
            self.turn.expect_passed.is_some() && !sample.kernel_cannot_tell && self.paused(sample).is_ok();
        self.out_of_patience(sample) || sample.in_long_sleep() || showed_its_answer
    }

    /// It draws without rest, but for a long time nothing has changed outside the masks.
    fn animates_only_under_masks(&self, sample: &Sample) -> bool {
        let quiet = self.turn.time_quiet(sample) >= patience(self.timeout);
        self.never_rests && self.masked && self.writes_constantly(sample) && quiet && !sample.drawing
    }

    /// It has shown what the test expected, and now loops or sleeps without reading.
    fn showed_its_answer_and_went_on(&self, sample: &Sample) -> bool {
        self.turn.expect_passed.is_some() && (self.out_of_patience(sample) || sample.in_long_sleep())
    }

    /// It has shown what the test expected, and now waits for something else, as `tail -f` does.
    fn blocks_elsewhere_after_expect(&self, sample: &Sample) -> bool {
        self.turn.expect_passed.is_some_and(|passed| {
            let latest = passed + max_wait_after_expect(self.timeout);
            !sample.threads.iter().any(|thread| {
                thread
                    .timer
                    .is_some_and(|timer| timer <= MAX_SLEEP_AFTER_EXPECT && thread.since + timer <= latest)
            })
        })
    }

    /// It is suspended, and nothing is about to resume it.
    fn stays_stopped(sample: &Sample) -> bool {
        sample.stopped && (sample.in_long_sleep() || sample.kernel_cannot_tell)
    }

    /// The program reads keys, but something else has been busy for so long that any job which has no
    /// way to reach the screen should be left out of the samples.
    pub(super) fn has_waited_out_detached_jobs(&self, sample: &Sample) -> bool {
        let busy_since_start = self.never_rests && !self.had_input;
        let nearly_timed_out = sample.at - self.turn.rested >= max_wait_for_detached_job(self.timeout);
        sample.reading() && (busy_since_start || nearly_timed_out)
    }
}

/// The quiet window.
impl Judge {
    /// The fallback: guess from a screen that has stopped changing.
    fn quiet_window(&self, goal: Goal, sample: &Sample) -> Settled {
        if sample.exited && !sample.any_thread_runs() {
            return require(sample.at_rest, HeldUp::Running);
        }
        let elapsed = self.turn.elapsed(sample);
        require(!sample.unread_input, HeldUp::UnreadInput)?;
        require(!sample.any_thread_runs(), HeldUp::Running)?;
        require(sample.written > 0 || elapsed >= patience(self.timeout), HeldUp::NoOutput)?;
        require(self.turn.escape.is_none() || elapsed >= HIDDEN_ESCAPE_TIMER, HeldUp::EscapeTimer)?;
        let quiet = self.turn.time_quiet(sample) >= self.window;
        if goal == Goal::Stable {
            require(!sample.drawing, HeldUp::SynchronizedUpdate)?;
            return require(quiet, HeldUp::ScreenChanged);
        }
        require(quiet || elapsed >= max_quiet_wait_for_key(self.window), HeldUp::ScreenChanged)
    }
}

#[cfg(test)]
mod tests;
