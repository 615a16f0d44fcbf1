//! Telling a timer that a program always has from one that an input started.

use crate::process::{Activity, Thread};
use crate::settle::Sample;
use crate::settle::thresholds::{MAX_ANSWER_TIMER, MAX_SHORT_TIMER};

/// The program's threads as they were when it had nothing left to answer.
#[derive(Debug, Default)]
pub(super) struct IdleTimers(Option<Vec<Thread>>);

impl IdleTimers {
    /// Learns from a sample of a stable screen.
    pub(super) fn learn(&mut self, sample: &Sample) {
        self.0 = Some(sample.threads.clone());
    }

    /// Learns from the sample before the first input, unless more is known. A longer sleep may still
    /// be part of starting up, so it is not taken for one that is always there.
    pub(super) fn assume(&mut self, sample: &Sample) {
        let starting =
            |thread: &Thread| thread.activity == Activity::Sleep && !thread.wakes_within(MAX_SHORT_TIMER);
        self.0.get_or_insert_with(|| {
            sample.threads.iter().filter(|thread| !starting(thread)).cloned().collect()
        });
    }

    pub(super) fn is_known(&self) -> bool {
        self.0.is_some()
    }

    /// Whether the thread was started since.
    pub(super) fn lacks(&self, thread: &Thread) -> bool {
        self.0.as_ref().is_some_and(|known| known.iter().all(|old| old.tid != thread.tid))
    }

    /// Whether the thread waits much as it did then, or as one did whose place it has taken: a
    /// shell's loop starts a new `sleep` each time round.
    pub(super) fn includes(&self, thread: &Thread, sample: &Sample) -> bool {
        self.0.iter().flatten().any(|old| {
            let replaced = || old.name == thread.name && sample.threads.iter().all(|now| now.tid != old.tid);
            // An event loop's timer is what is left of its period, so a short one may be the same.
            let alike = old.wakes_within(MAX_ANSWER_TIMER)
                && (thread.wakes_within(MAX_SHORT_TIMER) || !old.wakes_within(MAX_SHORT_TIMER));
            old.activity == thread.activity && alike && (old.tid == thread.tid || replaced())
        })
    }
}
