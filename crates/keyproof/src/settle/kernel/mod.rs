//! Settling on the real clock: ask the kernel, and guess only where it cannot tell.
//!
//! | Module | Job |
//! |---|---|
//! | `judge` | The rules. It does no I/O and reads no clock, so it is tested on made-up time |
//! | `turn` | What is known since the last input |
//! | `short_timers`, `idle_timers`, `polling` | What the rules remember of timers and loops |

mod idle_timers;
mod judge;
mod polling;
mod short_timers;
mod turn;

use std::io::{self, Write};
use std::sync::Once;
use std::time::{Duration, Instant};

use super::thresholds::{MAX_PAUSE, pause_between_samples};
use super::{Goal, Sample, Settled, Settler};
use crate::error::{Error, Result};
use crate::model::time::show_duration;
use crate::model::{Settle, Setup};
use crate::process::{Output, Process, broken, check_interrupt};
use judge::Judge;

#[derive(Debug)]
pub(crate) struct KernelSettler {
    method: Settle,
    judge: Judge,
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
        Self { method, judge: Judge::new(method, setup.timeout(), !setup.masks.is_empty(), Instant::now()) }
    }
}

impl Settler for KernelSettler {
    fn sample(&mut self, process: &mut Process, output: &mut dyn Output) -> Result<Sample> {
        check_interrupt()?;
        let mut sample = Sample::take(process, output, self.method == Settle::Kernel).map_err(broken)?;
        sample.release_replies(process).map_err(broken)?;
        self.judge.observe(&mut sample);
        Ok(sample)
    }

    fn check(&mut self, goal: Goal, sample: &Sample) -> Settled {
        self.judge.check(goal, sample)
    }

    fn pause(&mut self, process: &mut Process, waited: Duration) -> Result<()> {
        process.pause(&[], pause_between_samples(waited))
    }

    fn sleep(&mut self, time: Duration, process: &mut Process, output: &mut dyn Output) -> Result<()> {
        let end = Instant::now() + time;
        while self.sample(process, output)?.at < end {
            process.pause(&[], end.saturating_duration_since(Instant::now()).min(MAX_PAUSE))?;
        }
        Ok(())
    }

    fn input_sent(&mut self, lone_escape: bool) {
        self.judge.input_sent(Instant::now(), lone_escape);
    }

    fn screen_changed(&mut self, sample: &Sample) {
        self.judge.screen_changed(sample.at);
    }

    fn expect_passed(&mut self) {
        self.judge.expect_passed();
    }

    fn wait_ended(&mut self, sample: &Sample) {
        if sample.kernel_cannot_tell && self.method == Settle::Kernel {
            announce_fallback();
        }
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
