//! A running program: its pty, its processes and its folder. Nothing here knows of screens or steps.
//!
//! | Module | Job |
//! |---|---|
//! | `pty`, `line` | Bytes to and from the program, and the line that the tty collects |
//! | `keeper` | The process that starts the program, reports its end, and kills what is left |
//! | `launch`, `workspace` | The program's path, its environment and its temporary folder |
//! | `reports`, `trace` | The lines that it reports, and the library that reports its calls of curses |
//! | `interrupt` | Stopping every test at once |
//! | `system`, `thread` | What differs by operating system, and what the kernel says of a thread |

mod interrupt;
mod keeper;
pub(crate) mod launch;
pub(crate) mod line;
mod pty;
mod reports;
mod system;
mod thread;
mod trace;
mod workspace;

use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

use keyproof_clock::Status;
use rustix::termios::{LocalModes, SpecialCodeIndex, Termios};

use crate::error::{Error, Result};
use crate::model::{Exit, Setup, Signal};
pub(crate) use interrupt::check_interrupt;
pub use interrupt::{interrupt, interrupted};
use keeper::Keeper;
use line::PendingLine;
use pty::Pty;
pub(crate) use pty::{Output, Response};
use reports::Reports;
use system::{Host, System};
pub(crate) use thread::{Activity, Thread};
pub(crate) use trace::Trace;
use workspace::Workspace;

/// A program on a pty. Dropping it kills the program and all that it started, and removes its folder.
pub(crate) struct Process {
    // Fields drop in this order: the processes must be gone before their folder is removed.
    keeper: Keeper,
    pub(crate) pty: Pty,
    pub(crate) workspace: Workspace,
    pub(crate) reports: Reports,
    host: Host,
    pub(crate) line: PendingLine,
    /// The tty's modes, as of the last [`Process::read_modes`].
    pub(crate) modes: Termios,
}

/// For a failure of the pty or the keeper.
pub(crate) fn broken(error: io::Error) -> Error {
    Error::io("use the terminal", error)
}

impl Process {
    pub(crate) fn start(setup: &Setup) -> Result<Self> {
        let workspace = Workspace::create(setup)?;
        let pty = Pty::open(setup.size, &setup.stty).map_err(|error| Error::io("open a terminal", error))?;
        let keeper = launch::start(setup, &workspace, &pty)?;
        Ok(Self {
            host: Host::watch(keeper.pid(), &pty.path),
            reports: Reports::new(workspace.report_file()),
            line: PendingLine::default(),
            modes: pty.first_modes.clone(),
            keeper,
            pty,
            workspace,
        })
    }

    pub(crate) fn pid(&self) -> u32 {
        self.keeper.program()
    }

    pub(crate) fn has_virtual_clock(&self) -> bool {
        self.keeper.has_virtual_clock
    }

    /// Why the program runs on the real clock, if it was to have a virtual one.
    pub(crate) fn why_no_virtual_clock(&self) -> Option<&str> {
        self.keeper.why_no_virtual_clock.as_deref()
    }

    /// Has the virtual clock move toward `until`, for some milliseconds of real time at most.
    pub(crate) fn advance_clock(&mut self, until: Duration) -> io::Result<Status> {
        self.keeper.advance_clock(until)
    }

    /// How the program ended, as of the last [`Process::read_exit`].
    pub(crate) fn exit(&self) -> Option<Exit> {
        self.keeper.exit()
    }

    /// Finds out whether the program has ended. Call it before moving bytes, so that all that was
    /// written before the end is read.
    pub(crate) fn read_exit(&mut self) -> io::Result<Option<Exit>> {
        self.keeper.read_news()?;
        Ok(self.exit())
    }

    pub(crate) fn read_modes(&mut self) -> io::Result<()> {
        self.modes = self.pty.modes()?;
        Ok(())
    }

    /// Whether the tty passes keys on one by one, not in lines.
    pub(crate) fn is_raw(&self) -> bool {
        !self.modes.local_modes.contains(LocalModes::ICANON)
    }

    /// How long the tty lets a `read` wait, as under curses' `halfdelay`.
    pub(crate) fn read_timer(&self) -> Option<Duration> {
        let codes = &self.modes.special_codes;
        let timed = self.is_raw() && codes[SpecialCodeIndex::VMIN] == 0;
        timed.then(|| Duration::from_millis(100 * u64::from(codes[SpecialCodeIndex::VTIME])))
    }

    /// Every thread of the program and its descendants, or `None` if the system does not say.
    pub(crate) fn threads(&mut self) -> Option<Vec<Thread>> {
        self.host.threads(self.read_timer())
    }

    /// See [`System::deliver_bytes_in_flight`].
    pub(crate) fn deliver_bytes_in_flight(&mut self) -> bool {
        self.host.deliver_bytes_in_flight()
    }

    pub(crate) fn signal(&self, signal: Signal) -> Result<()> {
        self.keeper.signal(signal).map_err(|error| Error::io(&format!("send SIG{signal}"), error))
    }

    /// Blocks until the program writes or ends, one of `others` is readable, or `limit` passes.
    pub(crate) fn pause(&self, others: &[BorrowedFd<'_>], limit: Duration) -> Result<()> {
        self.pty.pause(others.iter().copied().chain(self.keeper.news()), limit).map_err(broken)
    }
}
