//! Recording on the virtual clock, so that the user's pauses can be kept.
//!
//! The recorder moves the program's time at the pace of real time, by the very steps that a replay
//! takes. So each key reaches the program at the same virtual time in both.

use std::time::{Duration, Instant};

use crate::error::{ErrorKind, Result};
use crate::model::Step;
use crate::model::time::whole_milliseconds;
use crate::settle::Goal;
use crate::terminal::{Terminal, wait};

/// How often the program's time is moved on.
pub(super) const TICK: Duration = Duration::from_millis(5);

/// How far time may jump to where the program asks for input. If it has not asked by then, the key is held
/// and time goes on at its usual pace.
const MAX_JUMP: Duration = Duration::from_millis(250);

/// The pause since the last input or frame.
#[derive(Debug)]
pub(super) struct Pause {
    /// When it began, in real time and in the program's.
    began: Instant,
    start: Duration,
    length: Duration,
}

impl Pause {
    /// One that begins now, or `None` on the real clock.
    pub(super) fn begin(terminal: &Terminal) -> Option<Self> {
        Some(Self {
            began: Instant::now(),
            start: terminal.settler.virtual_time()?.now,
            length: Duration::ZERO,
        })
    }

    /// Brings the program's time up to the user's. Returns false if it is ahead, after a jump.
    pub(super) fn catch_up(&mut self, terminal: &mut Terminal) -> Result<bool> {
        let passed = terminal.settler.virtual_time().map_or(Duration::ZERO, |time| time.now - self.start);
        let real = whole_milliseconds(self.began.elapsed());
        // A program that computed for long has not been waiting for the user, and is not made to rush.
        self.length = real.clamp(whole_milliseconds(passed), whole_milliseconds(passed) + MAX_JUMP);
        self.began += real.saturating_sub(self.length);
        terminal.step(&Step::Sleep(self.length - passed))?;
        Ok(real >= self.length)
    }

    /// Lets time pass as a replay will before its next step. Returns whether the program is then ready for it.
    pub(super) fn meets(terminal: &mut Terminal, goal: Goal) -> Result<bool> {
        match terminal.within(MAX_JUMP, |terminal| wait::settle(terminal, goal)) {
            Err(error) if error.kind() == ErrorKind::Timeout => Ok(false),
            settled => settled.map(|()| true),
        }
    }

    /// The pause as a step.
    pub(super) fn step(&self) -> Option<Step> {
        (!self.length.is_zero()).then_some(Step::Sleep(self.length))
    }
}
