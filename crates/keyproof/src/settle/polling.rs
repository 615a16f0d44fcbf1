//! Recognising a program that looks for keys now and then, and never blocks on the terminal.
//!
//! The kernel shows no difference between such a loop and work done in short sleeps. Only time tells
//! them apart, so the less a loop looks like a game's, the longer it must last.

use std::time::Duration;

use super::look::{Activity, Look};
use super::timers::{LONGER, SHORT};

/// What wakes a program that is not reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Beat {
    Short,
    Longer,
    Signal,
}

impl Beat {
    fn of(look: &Look) -> Option<Self> {
        let on_signal = || look.threads.iter().any(|thread| thread.activity == Activity::Signal);
        match look.threads.iter().filter_map(|thread| thread.timer).min() {
            Some(timer) if timer <= SHORT => Some(Self::Short),
            Some(timer) => (timer <= LONGER).then_some(Self::Longer),
            None => on_signal().then_some(Self::Signal),
        }
    }
}

/// How long a loop must last, in the program's own time.
pub(super) struct Proof {
    pub(super) likely: Duration,
    pub(super) unlikely: Duration,
    /// An `expect` has passed since the last input.
    pub(super) vouched: bool,
}

#[derive(Debug, Default)]
pub(super) struct Polling {
    beat: Option<Beat>,
    /// The program has been seen blocked on the terminal, so that is its usual way.
    blocks: bool,
    /// The program's own time in this turn when the loop began.
    began: Option<Duration>,
}

impl Polling {
    /// The loop, if there is one, must prove itself from the start.
    pub(super) fn restart(&mut self) {
        self.began = None;
    }

    pub(super) fn saw_reader(&mut self) {
        *self = Self { blocks: true, ..Self::default() };
    }

    /// Takes in a still look in which nothing reads, `spent` into the turn.
    pub(super) fn saw_no_reader(&mut self, look: &Look, spent: Duration, proof: &Proof) {
        let beat = Beat::of(look);
        let needed = match beat {
            Some(Beat::Short | Beat::Signal) if look.raw && !self.blocks => proof.likely,
            Some(Beat::Short) => proof.unlikely,
            Some(Beat::Longer) if look.raw || proof.vouched => proof.unlikely,
            _ => return self.restart(),
        };
        if spent.saturating_sub(*self.began.get_or_insert(spent)) >= needed {
            self.beat = beat;
        }
    }

    /// Whether the program is asleep between two looks for a key.
    pub(super) fn rests(&self, look: &Look) -> bool {
        match self.beat {
            Some(Beat::Short) => look.wakes_within(SHORT),
            Some(Beat::Longer) => look.wakes_within(LONGER),
            _ => false,
        }
    }

    /// Whether it waits for signals, whose timing the kernel does not show.
    pub(super) fn by_signal(&self, look: &Look) -> bool {
        self.beat == Some(Beat::Signal) && !look.reading() && Beat::of(look) == self.beat
    }
}
