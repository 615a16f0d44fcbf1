//! Knowing, without a sleep, that a program has handled its input.
//!
//! A [`Settler`] takes a [`Sample`] of the program, and says whether that meets a [`Goal`] or what
//! holds it up. docs/settling.md gives the rules and their reasons.
//!
//! | Module | Job |
//! |---|---|
//! | `sample` | What the program is doing at one moment |
//! | `kernel` | The settler for the real clock, and its rules |
//! | `thresholds` | Every length of time and every count that the rules of either clock use |

mod kernel;
mod sample;
pub(crate) mod thresholds;

use std::fmt;
use std::time::Duration;

use crate::error::{Error, ErrorKind, Result};
use crate::process::{Output, Process};
pub(crate) use kernel::{KernelSettler, Suggestion, method_from_env};
pub(crate) use sample::Sample;

/// What a step needs of the program before it acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// It has read its input and is not in the middle of drawing, though it may have more to do.
    Paused,
    /// It has read its input and will do nothing more for a good while, though it may not be reading.
    LongPaused,
    /// It has read all earlier input and wants more.
    Waiting,
    /// It is waiting, or busy with something that a signal is meant to interrupt.
    Interruptible,
    /// It is waiting, and its screen will not change soon.
    Stable,
    /// It has nothing more to do for now, whatever its screen does.
    Finished,
}

/// Why a program has not met a [`Goal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeldUp {
    /// The `key-delay` or the `snap-delay` has not passed.
    Delay,
    /// On the virtual clock: some thread is running, so time cannot move.
    Computing,
    /// On the virtual clock: every thread sleeps, but none waits for input or has just looked for it.
    NotAsking,
    UnreadInput,
    /// Some thread is running, or bytes are on their way.
    Running,
    /// Every thread sleeps, but none waits for the terminal. `raw` says that line mode is off.
    NotReading {
        raw: bool,
    },
    /// It may still be deciding whether an Esc begins a sequence.
    EscapeTimer,
    /// It is in a `read` that the tty ends only when no byte has come for a while.
    InterByteTimer,
    /// A timer that may be a debounce or a tick has not run out since the screen last changed.
    ShortTimer,
    /// A thread sleeps on a timer that the last input may have started.
    AnswerOnTimer,
    SynchronizedUpdate,
    /// Under the quiet window: the program has written nothing at all.
    NoOutput,
    /// Under the quiet window: the screen changed within it.
    ScreenChanged,
}

/// Settled, or held up.
pub(crate) type Settled = std::result::Result<(), HeldUp>;

/// Where a virtual clock stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VirtualTime {
    /// The program's time, once the last key's delay has passed.
    pub(crate) now: Duration,
    /// How much later its next timer is due.
    pub(crate) next_timer: Option<Duration>,
}

/// Decides when a program is done with its input, and lets its time pass.
pub(crate) trait Settler: Send {
    /// The next wait cannot end before this goal's delays are over, so no sample is needed until then.
    fn prepare_for(&mut self, _goal: Goal) {}

    /// A wait begins, or begins afresh, that may last for `timeout`.
    fn wait_began(&mut self, timeout: Duration);

    /// How much of its timeout the wait has used at this sample.
    fn waited(&self, sample: &Sample) -> Duration;

    /// Moves all bytes that can move, and finds out what the program is doing.
    fn sample(&mut self, process: &mut Process, output: &mut dyn Output) -> Result<Sample>;

    /// Whether the latest sample meets the goal.
    fn check(&mut self, goal: Goal, sample: &Sample) -> Settled;

    /// Returns once the next sample may differ. The step has `waited` this long so far.
    fn pause(&mut self, process: &mut Process, waited: Duration) -> Result<()>;

    /// Lets this much of the program's time pass, while the terminal goes on answering.
    fn sleep(&mut self, time: Duration, process: &mut Process, output: &mut dyn Output) -> Result<()>;

    /// What a `sleep` waits for before its time begins to count.
    fn goal_before_sleep(&self) -> Option<Goal>;

    /// Whether samples taken right after an input let none of the program's time pass.
    fn can_stop_time(&self) -> bool;

    /// Whether a screen that keeps changing can hold a step up.
    fn waits_for_still_screen(&self) -> bool;

    /// Input, a signal or a resize is going to the program.
    fn input_sent(&mut self, lone_escape: bool);

    /// The masked screen at this sample differs from the one before.
    fn screen_changed(&mut self, sample: &Sample);

    /// An `expect` or a `sleep` is over, so the test has seen the answer that it wanted.
    fn expect_passed(&mut self);

    /// A wait has ended at this sample.
    fn wait_ended(&mut self, sample: &Sample);

    /// A frame is being taken at this sample.
    fn frame_taken(&self, _sample: &Sample) {}

    /// `None` on the real clock.
    fn virtual_time(&self) -> Option<VirtualTime> {
        None
    }

    /// Adds what it knows to the error of a wait that has run out of time.
    fn explain_timeout(&self, error: Error) -> Error;
}

impl HeldUp {
    /// The error of a step that was still held up when its time ran out. `lead` begins the message.
    pub(crate) fn into_error(self, lead: &str) -> Error {
        let error = Error::new(ErrorKind::Timeout, format!("{lead}: {self}"));
        let help = match self {
            Self::Delay | Self::UnreadInput | Self::SynchronizedUpdate => return error,
            Self::Computing => {
                "if it is slow, raise `timeout`; if a thread of it never sleeps, use `clock real`"
            }
            Self::Running => "if it is slow, raise `timeout`; if it never sleeps, use `settle quiet`",
            Self::NotReading { raw: true } => {
                "if it is slow, raise `timeout`; if it takes keys without ever blocking, use `settle quiet`"
            }
            Self::NotReading { raw: false } | Self::NotAsking => {
                "if it never reads the terminal, `expect` what it shows first; if it is slow, raise `timeout`"
            }
            Self::EscapeTimer
            | Self::InterByteTimer
            | Self::ShortTimer
            | Self::AnswerOnTimer
            | Self::NoOutput
            | Self::ScreenChanged => "raise `timeout`",
        };
        error.help(help)
    }
}

impl fmt::Display for HeldUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnreadInput => "the program has not read its input",
            Self::Delay => "the delay after the last input has not passed",
            Self::Computing => "the program is still running, so its time cannot move",
            Self::Running | Self::NotReading { .. } | Self::NotAsking => {
                "the program is not waiting for input"
            }
            Self::EscapeTimer => "the program may still be waiting for the rest of a sequence after Esc",
            Self::InterByteTimer => "the tty's inter-byte timer (VTIME) may still be holding input back",
            Self::ShortTimer => "the program has a short timer that may yet change the screen",
            Self::AnswerOnTimer => "the program sleeps on a timer that may yet bring its answer",
            Self::SynchronizedUpdate => "the program never ended its synchronized update",
            Self::NoOutput => "the program has written nothing",
            Self::ScreenChanged => "the screen changed within the quiet window",
        })
    }
}
