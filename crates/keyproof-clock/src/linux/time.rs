//! The virtual time, and what each of Linux's clocks reads at it.

use std::time::Duration;

/// How long the machine has been up when the program starts. Programs subtract from the monotonic
/// clock, so it must not start at 0.
const UPTIME_AT_START: Duration = Duration::from_secs(24 * 60 * 60);

/// How far `CLOCK_TAI` has been ahead of UTC since 2017.
const TAI_OFFSET: Duration = Duration::from_secs(37);

/// The least time that a timer takes. Each firing costs real time, and Go's runtime alone would
/// otherwise sleep 50,000 times a second.
pub(super) const MIN_TIMER: Duration = Duration::from_millis(1);

/// Where the kernel's own timers saturate, 292 years on. A timeout so long is a way to say never.
const MAX_TIMER: Duration = Duration::from_nanos(i64::MAX as u64);

/// What a clock counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clock {
    Realtime,
    Monotonic,
    Tai,
}

impl Clock {
    /// `None` for the clocks of processor time, and for ids that name no clock.
    pub(super) fn from_id(id: u64) -> Option<Self> {
        match id as i32 {
            libc::CLOCK_REALTIME | libc::CLOCK_REALTIME_COARSE | libc::CLOCK_REALTIME_ALARM => {
                Some(Self::Realtime)
            }
            libc::CLOCK_MONOTONIC
            | libc::CLOCK_MONOTONIC_RAW
            | libc::CLOCK_MONOTONIC_COARSE
            | libc::CLOCK_BOOTTIME
            | libc::CLOCK_BOOTTIME_ALARM => Some(Self::Monotonic),
            libc::CLOCK_TAI => Some(Self::Tai),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Time {
    /// The date of the program's start.
    pub(super) start: Duration,
    /// The time since then. Deadlines are counted in the same way.
    pub(super) now: Duration,
}

impl Time {
    fn origin(&self, clock: Clock) -> Duration {
        match clock {
            Clock::Realtime => self.start,
            Clock::Monotonic => UPTIME_AT_START,
            Clock::Tai => self.start.saturating_add(TAI_OFFSET),
        }
    }

    pub(super) fn read(&self, clock: Clock) -> Duration {
        self.origin(clock).saturating_add(self.now)
    }

    pub(super) fn realtime(&self) -> Duration {
        self.read(Clock::Realtime)
    }

    pub(super) fn monotonic(&self) -> Duration {
        self.read(Clock::Monotonic)
    }

    /// How long it is until `clock` reads `time`.
    pub(super) fn until(&self, clock: Clock, time: Duration) -> Duration {
        time.saturating_sub(self.read(clock))
    }

    /// The deadline of a timer of this length, or `None` if it never fires.
    pub(super) fn deadline(&self, length: Duration) -> Option<Deadline> {
        let length = if length.is_zero() { length } else { length.max(MIN_TIMER) };
        (length < MAX_TIMER / 2).then(|| Deadline { at: self.now.saturating_add(length), set_at: self.now })
    }
}

/// When a timer fires. Of two that are due together, the one that was set earlier comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Deadline {
    pub(super) at: Duration,
    pub(super) set_at: Duration,
}
