//! Settling on the real clock: ask the kernel, and guess only where it cannot tell.
//!
//! | Module | Job |
//! |---|---|
//! | `judge` | The rules. It does no I/O and reads no clock, so it is tested on made-up time |
//! | `turn` | What is known since the last input |
//! | `short_timers`, `idle_timers`, `polling` | What the rules remember of timers and loops |
//! | `suggestion` | Suggesting the virtual clock where this one is unreliable |

mod idle_timers;
mod judge;
mod polling;
mod short_timers;
mod suggestion;
mod turn;

use std::io::{self, Write};
use std::sync::Once;
use std::time::{Duration, Instant};

use super::thresholds::{MAX_PAUSE, MIN_PAUSE_AT_START, pause_between_samples};
use super::{Goal, HeldUp, Sample, Settled, Settler};
use crate::error::{Error, ErrorKind, Result};
use crate::model::time::show_duration;
use crate::model::{Delays, Settle, Setup};
use crate::process::{Output, Process, broken, check_interrupt};
use judge::Judge;
pub(crate) use suggestion::Suggestion;

#[derive(Debug)]
pub(crate) struct KernelSettler {
    method: Settle,
    judge: Judge,
    delays: Delays,
    suggestion: Suggestion,
    /// When the last input was sent.
    last_input: Option<Instant>,
    /// When the program was first seen to wait for one.
    first_waiting: Option<Instant>,
    /// When the wait began. The delays do not count toward its timeout, so they move this on.
    wait_began: Instant,
}

/// The method that `KEYPROOF_SETTLE` names, if it is set.
pub(crate) fn method_from_env() -> Result<Option<Settle>> {
    let value = std::env::var_os("KEYPROOF_SETTLE").filter(|value| !value.is_empty());
    let settle = value.map(|value| Settle::parse(&value.to_string_lossy())).transpose();
    settle.map_err(|error| error.note("it is the value of KEYPROOF_SETTLE"))
}

impl KernelSettler {
    /// The method that a test asks for, by its set-up or else by the environment.
    pub(crate) fn method(setup: &Setup) -> Result<Settle> {
        match setup.settle.or(method_from_env()?).unwrap_or_default() {
            Settle::Quiet(window) if window >= setup.timeout() => {
                Err(Error::invalid("the quiet window must be shorter than the timeout"))
            }
            method => Ok(method),
        }
    }

    /// For a program that has just started.
    pub(crate) fn new(method: Settle, setup: &Setup) -> Self {
        let now = Instant::now();
        let judge = Judge::new(method, setup.timeout(), !setup.masks.is_empty(), now);
        Self {
            method,
            judge,
            delays: setup.delays(),
            suggestion: Suggestion::for_test(setup),
            last_input: None,
            first_waiting: None,
            wait_began: now,
        }
    }

    /// When the delays that the goal asks for are over.
    fn end_of_delays(&mut self, goal: Goal, sample: &Sample) -> Option<Instant> {
        let after_key = self.last_input.map(|input| input + self.delays.key);
        match goal {
            Goal::Paused => None,
            Goal::Stable | Goal::Finished if !self.delays.snap.is_zero() => {
                let since = self.last_input.or(self.first_waiting).or_else(|| {
                    self.judge
                        .check(Goal::Waiting, sample)
                        .ok()
                        .map(|()| *self.first_waiting.insert(sample.at))
                });
                since.map(|since| since + self.delays.snap).max(after_key)
            }
            _ => after_key,
        }
    }
}

impl Settler for KernelSettler {
    fn wait_began(&mut self, _timeout: Duration) {
        self.wait_began = Instant::now();
    }

    fn waited(&self, sample: &Sample) -> Duration {
        sample.at.saturating_duration_since(self.wait_began)
    }

    fn sample(&mut self, process: &mut Process, output: &mut dyn Output) -> Result<Sample> {
        check_interrupt()?;
        let mut sample = Sample::take(process, output, self.method == Settle::Kernel).map_err(broken)?;
        sample.release_replies(process).map_err(broken)?;
        self.judge.observe(&mut sample);
        if self.judge.has_waited_out_detached_jobs(&sample) {
            process.ignore_detached_jobs();
        }
        Ok(sample)
    }

    fn check(&mut self, goal: Goal, sample: &Sample) -> Settled {
        let settled = self.judge.check(goal, sample);
        match self.end_of_delays(goal, sample).filter(|&end| sample.at < end) {
            Some(end) => {
                self.wait_began = end;
                Err(HeldUp::Delay)
            }
            None => settled,
        }
    }

    fn pause(&mut self, process: &mut Process, waited: Duration) -> Result<()> {
        let delay_left = self.wait_began.saturating_duration_since(Instant::now());
        let least = if self.judge.is_starting() { MIN_PAUSE_AT_START } else { Duration::ZERO };
        process.pause(&[], pause_between_samples(waited.max(delay_left)).max(least))
    }

    fn sleep(&mut self, time: Duration, process: &mut Process, output: &mut dyn Output) -> Result<()> {
        let now = Instant::now();
        let end = self.last_input.map_or(now, |input| now.max(input + self.delays.key)) + time;
        while self.sample(process, output)?.at < end {
            process.pause(&[], end.saturating_duration_since(Instant::now()).min(MAX_PAUSE))?;
        }
        Ok(())
    }

    fn goal_before_sleep(&self) -> Option<Goal> {
        Some(Goal::Paused)
    }

    fn can_stop_time(&self) -> bool {
        false
    }

    fn waits_for_still_screen(&self) -> bool {
        true
    }

    fn input_sent(&mut self, lone_escape: bool) {
        self.last_input = Some(Instant::now());
        self.judge.input_sent(Instant::now(), lone_escape);
    }

    fn screen_changed(&mut self, sample: &Sample) {
        self.judge.screen_changed(sample.at);
    }

    fn expect_passed(&mut self) {
        self.judge.expect_passed(Instant::now());
    }

    fn wait_ended(&mut self, sample: &Sample) {
        if sample.kernel_cannot_tell && self.method == Settle::Kernel {
            announce_fallback();
        }
    }

    fn frame_taken(&self, sample: &Sample) {
        self.suggestion.frame_taken(sample);
    }

    fn explain_timeout(&self, error: Error) -> Error {
        if error.kind() == ErrorKind::Unstable { self.suggestion.add_to(error) } else { error }
    }
}

fn announce_fallback() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let window = show_duration(Settle::DEFAULT_WINDOW);
        let _ = writeln!(
            io::stderr(),
            "keyproof: the kernel does not say what the program waits for, so settling falls back to a quiet window of {window}"
        );
    });
}
