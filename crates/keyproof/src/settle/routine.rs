//! Telling a timer that a program always has from one that an input started.

use super::look::{Activity, Look, Thread};
use super::timers::{LONGER, SHORT};

/// The program's threads as they were when it had nothing left to answer.
#[derive(Debug, Default)]
pub(super) struct Routine(Option<Vec<Thread>>);

impl Routine {
    /// Learns from a look at a stable screen.
    pub(super) fn learn(&mut self, look: &Look) {
        self.0 = Some(look.threads.clone());
    }

    /// Learns from the look before the first input, unless more is known. A longer sleep may still
    /// be part of starting up, so it is not taken for routine.
    pub(super) fn assume(&mut self, look: &Look) {
        let starting = |thread: &Thread| thread.activity == Activity::Sleep && !thread.wakes_within(SHORT);
        self.0
            .get_or_insert_with(|| look.threads.iter().filter(|thread| !starting(thread)).cloned().collect());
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
    pub(super) fn includes(&self, thread: &Thread, look: &Look) -> bool {
        self.0.iter().flatten().any(|old| {
            let replaced = || old.name == thread.name && look.threads.iter().all(|now| now.tid != old.tid);
            // An event loop's timer is what is left of its period, so a short one may be the same.
            let alike = old.wakes_within(LONGER) && (thread.wakes_within(SHORT) || !old.wakes_within(SHORT));
            old.activity == thread.activity && alike && (old.tid == thread.tid || replaced())
        })
    }
}
