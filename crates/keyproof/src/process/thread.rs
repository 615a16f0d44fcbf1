//! One thread of the program, as the kernel describes it.

use std::fmt;
use std::time::{Duration, Instant};

/// What a thread is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(crate) enum Activity {
    Running,
    Disk,
    /// Input from the terminal under test, perhaps among other events.
    Terminal,
    /// Room to write.
    Output,
    /// Nothing but its timer.
    Sleep,
    Child,
    Pipe,
    Socket,
    Thread,
    Signal,
    /// Something else that the kernel named, and that is not the terminal.
    Event,
    Stopped,
    Dead,
    /// The kernel would not say.
    Hidden,
}

/// How long the tty lets a `read` wait: its VTIME.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReadTimer {
    /// From the start of the call, as under curses' `halfdelay`.
    Whole(Duration),
    /// From each byte, until VMIN of them have come.
    BetweenBytes(Duration),
}

/// What the kernel still holds of all that the program's processes have sent each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(crate) enum InFlight {
    Nothing,
    Bytes,
    /// It is not permitted to find out.
    Unknown,
}

/// One thread of the program or of its descendants.
#[derive(Clone, Debug)]
pub(crate) struct Thread {
    pub(crate) pid: u32,
    pub(crate) tid: u32,
    pub(crate) name: String,
    pub(crate) activity: Activity,
    /// How long the wait may last, measured when it was first seen.
    pub(crate) timer: Option<Duration>,
    /// It may have a timer whose time the kernel does not show: it is ready for SIGALRM, or its process
    /// has a POSIX timer.
    pub(crate) hidden_timer: bool,
    /// It is in a `read` that may hold some bytes already, and then ends when no more come for this long.
    pub(crate) inter_byte_timer: Option<Duration>,
    /// When this wait was first seen.
    pub(crate) since: Instant,
    /// How often the thread has been given a processor. Equal counts mean it has not run between.
    pub(crate) runs: u64,
    /// Its total time spent ready to run with no processor free.
    pub(crate) time_queued: Duration,
}

impl Thread {
    pub(crate) fn asleep(&self) -> bool {
        !matches!(self.activity, Activity::Running | Activity::Disk)
    }

    pub(crate) fn dead(&self) -> bool {
        self.activity == Activity::Dead
    }

    pub(crate) fn wakes_within(&self, limit: Duration) -> bool {
        self.timer.is_some_and(|timer| timer <= limit)
    }
}

impl fmt::Display for Thread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pid {} `{}`", self.pid, self.name)?;
        if self.tid != self.pid {
            write!(f, " (thread {})", self.tid)?;
        }
        f.write_str(match self.activity {
            Activity::Running => ", running",
            Activity::Disk => ", waiting on the disk",
            Activity::Terminal => ", waiting on the terminal",
            Activity::Output => ", waiting to write",
            Activity::Sleep => ", waiting on a timer",
            Activity::Child => ", waiting on a child",
            Activity::Pipe => ", waiting on a pipe",
            Activity::Socket => ", waiting on a socket",
            Activity::Thread => ", waiting on another thread",
            Activity::Signal => ", waiting on a signal",
            Activity::Event => ", waiting on something other than the terminal",
            Activity::Stopped => ", stopped",
            Activity::Dead => ", exited",
            Activity::Hidden => ", asleep (the kernel does not say on what)",
        })?;
        match self.timer {
            Some(timer) if self.activity == Activity::Sleep => write!(f, " of {timer:.1?}"),
            Some(timer) => write!(f, " or a timer of {timer:.1?}"),
            None => Ok(()),
        }
    }
}
