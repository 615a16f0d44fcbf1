//! What a tracer is given and what it answers. Times count from the program's start.

use std::os::fd::OwnedFd;
use std::time::Duration;
use std::{fmt, io};

/// How to run a program.
#[derive(Debug)]
pub struct Config {
    /// The date at which the program starts, as the time since 1970.
    pub start: Duration,
    /// The seed of the program's randomness.
    pub seed: u64,
    /// The master of the program's terminal. The tracer never reads or writes it.
    pub master: OwnedFd,
    /// The slave of that terminal.
    pub slave: OwnedFd,
    /// The read ends of any pipes that the program writes and the caller empties.
    pub outputs: Vec<OwnedFd>,
}

/// Why a program was not started.
#[derive(Debug)]
pub enum StartError {
    /// The virtual clock cannot be had, for this reason. The program has not run.
    Unavailable(String),
    /// The program could not be executed.
    Exec(io::Error),
}

impl fmt::Display for StartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unavailable(reason) => f.write_str(reason),
            Self::Exec(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for StartError {}

/// Where a request to move time got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The time has come, and every thread is asleep.
    AtRest,
    /// Every thread is asleep, but time cannot move until the caller has read the program's output.
    HasOutput,
    /// Some milliseconds of real time have passed, or the program has just ended. Ask again.
    Unfinished,
}

/// The answer to a request to move time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    /// Where the request got to.
    pub state: State,
    /// The program's time.
    pub now: Duration,
    /// When the next timer is due.
    pub next_timer: Option<Duration>,
    /// At rest: the program has read its input, and waits for more or has looked for more at this time.
    pub asking: bool,
    /// It waits on something that runs on the real clock, such as a server, so time goes no faster than that.
    pub paced: bool,
    /// It has a socket to which something outside could connect.
    pub listening: bool,
    /// The first thing that a process did which does not work on the virtual clock.
    pub obstacle: Option<Obstacle>,
}

/// Something that does not work on the virtual clock. Each holds the name of the process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It called ptrace, as gdb and strace do.
    Debugger(String),
    /// It made a thread that may not be traced, as LeakSanitizer does.
    LeakSanitizer(String),
    /// It is a 32-bit program or may not be read, so it runs on the real clock.
    RealClock(String),
}
