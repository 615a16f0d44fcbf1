//! Recognising a program that looks for keys now and then, and never blocks on the terminal.
//!
//! The kernel shows no difference between such a loop and work done in short sleeps. Only time tells
//! them apart, so the less a loop looks like a game's, the longer it must last.

use std::time::Duration;

use crate::process::Activity;
use crate::settle::Sample;
use crate::settle::thresholds::{MAX_ANSWER_TIMER, MAX_SHORT_TIMER, long_patience, patience};

/// What wakes a program that is not reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wakeup {
    Short,
    Longer,
    Signal,
}

impl Wakeup {
    fn of(sample: &Sample) -> Option<Self> {
        let on_signal = || sample.threads.iter().any(|thread| thread.activity == Activity::Signal);
        match sample.threads.iter().filter_map(|thread| thread.timer).min() {
            Some(timer) if timer <= MAX_SHORT_TIMER => Some(Self::Short),
            Some(timer) => (timer <= MAX_ANSWER_TIMER).then_some(Self::Longer),
            None => on_signal().then_some(Self::Signal),
        }
    }
}

#[derive(Debug)]
pub(super) struct Polling {
    timeout: Duration,
    wakeup: Option<Wakeup>,
    /// The program has been seen blocked on the terminal, so that is its usual way.
    blocks: bool,
    /// The program's own time in this turn when the loop began.
    began: Option<Duration>,
}

impl Polling {
    pub(super) fn new(timeout: Duration) -> Self {
        Self { timeout, wakeup: None, blocks: false, began: None }
    }

    /// The loop, if there is one, must prove itself from the start.
    pub(super) fn restart(&mut self) {
        self.began = None;
    }

    pub(super) fn saw_reader(&mut self) {
        *self = Self { blocks: true, ..Self::new(self.timeout) };
    }

    /// Takes in a sample at rest in which nothing reads, `spent` into the turn.
    pub(super) fn saw_no_reader(&mut self, sample: &Sample, spent: Duration, expect_passed: bool) {
        let wakeup = Wakeup::of(sample);
        let needed = match wakeup {
            Some(Wakeup::Short | Wakeup::Signal) if sample.raw && !self.blocks => patience(self.timeout),
            Some(Wakeup::Short) => long_patience(self.timeout),
            Some(Wakeup::Longer) if sample.raw || expect_passed => long_patience(self.timeout),
            _ => return self.restart(),
        };
        if spent.saturating_sub(*self.began.get_or_insert(spent)) >= needed {
            self.wakeup = wakeup;
        }
    }

    /// Whether the program is asleep between two looks for a key.
    pub(super) fn rests(&self, sample: &Sample) -> bool {
        match self.wakeup {
            Some(Wakeup::Short) => sample.wakes_within(MAX_SHORT_TIMER),
            Some(Wakeup::Longer) => sample.wakes_within(MAX_ANSWER_TIMER),
            _ => false,
        }
    }

    /// Whether it waits for signals, whose timing the kernel does not show.
    pub(super) fn by_signal(&self, sample: &Sample) -> bool {
        self.wakeup == Some(Wakeup::Signal) && !sample.reading() && Wakeup::of(sample) == self.wakeup
    }
}
