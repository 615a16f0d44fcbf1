//! Whether a program is ready for a key, and how long the recorder holds one back if it is not.
//!
//! A replay gives a key only to a program that waits for one, so the recorder does the same. But a
//! person is waiting, so each hold has a limit. If the program ends meanwhile, the key is not recorded.

use std::time::Duration;

use crate::settle::Sample;

/// A program that wakes at least this often may be looking for keys between its sleeps.
const MAX_POLL_INTERVAL: Duration = Duration::from_millis(250);

/// The longest holds: for a program that is never at rest, for one that may have begun to poll, and
/// for one that is not reading.
const MAX_HOLD_WHILE_PARTLY_BUSY: Duration = Duration::from_millis(50);
const MAX_HOLD_AT_FIRST_POLL: Duration = Duration::from_secs(1);
const MAX_HOLD_WHILE_BUSY: Duration = Duration::from_secs(3);

/// The longest that Ctrl+C and the hotkeys wait. Keys held ahead of Ctrl+C or the stop key are then dropped.
pub(super) const MAX_URGENT_HOLD: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Readiness {
    /// It has handled all its input, and waits for more.
    Waiting,
    /// It waits for input, but some other part of it is at work.
    PartlyBusy,
    /// It is not blocked on the terminal, but may be looking for keys now and then.
    MayPoll,
    /// It is doing something else.
    Busy,
}

impl Readiness {
    pub(super) fn of(sample: &Sample) -> Self {
        match () {
            () if sample.stopped => Self::Waiting,
            () if sample.unread_input => Self::Busy,
            () if sample.kernel_cannot_tell || sample.at_rest && sample.reading() => Self::Waiting,
            () if sample.reading() => Self::PartlyBusy,
            () if sample.wakes_within(MAX_POLL_INTERVAL) || sample.raw && !sample.at_rest => Self::MayPoll,
            () => Self::Busy,
        }
    }

    /// `blocked_before` says that the program blocked on the terminal for its last key.
    pub(super) fn max_hold(self, blocked_before: bool, is_hotkey: bool) -> Duration {
        match self {
            Self::Waiting => Duration::ZERO,
            Self::MayPoll if blocked_before => MAX_HOLD_AT_FIRST_POLL,
            Self::PartlyBusy | Self::MayPoll => MAX_HOLD_WHILE_PARTLY_BUSY,
            Self::Busy if is_hotkey => MAX_URGENT_HOLD,
            Self::Busy => MAX_HOLD_WHILE_BUSY,
        }
    }
}
