//! Suggesting the virtual clock where the real one makes a test unreliable.

use std::io::{self, Write};
use std::sync::Once;

use keyproof_clock::Tracer;

use crate::error::Error;
use crate::model::Setup;
use crate::settle::Sample;
use crate::settle::thresholds::MAX_SHORT_TIMER;

/// Whether a test may be told of the virtual clock: it has not chosen a clock, and the system has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suggestion(bool);

impl Suggestion {
    pub(crate) fn for_test(setup: &Setup) -> Self {
        Self(setup.clock.is_none() && Tracer::IS_SUPPORTED)
    }

    /// For a screen that never settles, or a run that differs from another.
    pub(crate) fn add_to(self, error: Error) -> Error {
        if self.0 {
            error.note("under `clock virtual`, timers, dates and random numbers are the same on every run")
        } else {
            error
        }
    }

    /// The kernel shows only a thread's nearest timer, so a frame may be stale if that is a tick.
    pub(super) fn frame_taken(self, sample: &Sample) {
        static ONCE: Once = Once::new();
        if self.0 && sample.wakes_within(MAX_SHORT_TIMER) {
            ONCE.call_once(|| {
                let _ = writeln!(
                    io::stderr(),
                    "keyproof: a program's tick hides its other timers, so a frame may have been taken too soon; \
                     `clock virtual` rules that out, and `clock real` turns this note off"
                );
            });
        }
    }
}
