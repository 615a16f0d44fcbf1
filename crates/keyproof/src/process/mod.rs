//! A running program: its pty, its processes and its folder. Nothing here knows of screens or steps.
//!
//! | Module | Job |
//! |---|---|
//! | `pty`, `line` | Bytes to and from the program, and the line that the tty collects |
//! | `streams` | Standard input, output and error, where they are pipes |
//! | `keeper` | The process that starts the program, reports its end, and kills what is left |
//! | `launch`, `workspace`, `folder` | The program's path, its environment and its temporary folder |
//! | `shell_syntax` | Help for a program or a path that was written as for a shell |
//! | `python` | The project that `python -m` needs |
//! | `reports`, `trace` | The lines that it reports, and the library that reports its calls of curses |
//! | `ending`, `coverage` | Asking the program to stop, and what coverage tools need |
//! | `interrupt` | Stopping every test at once |
//! | `system`, `thread` | What differs by operating system, and what the kernel says of a thread |

mod coverage;
mod ending;
mod folder;
mod interrupt;
mod keeper;
pub(crate) mod launch;
pub(crate) mod line;
mod pty;
mod python;
mod reports;
mod shell_syntax;
mod streams;
mod system;
mod thread;
mod trace;
mod workspace;

use std::io;
use std::os::fd::BorrowedFd;
use std::path::PathBuf;
use std::time::Duration;

use keyproof_clock::Status;
use rustix::process::{Pid, kill_process_group};
use rustix::termios::{LocalModes, SpecialCodeIndex, Termios};

use crate::error::{Error, Result};
use crate::model::{Exit, Setup, Signal};
use coverage::Coverage;
pub(crate) use folder::{Folder, keeps_failed};
pub use interrupt::interrupt;
pub(crate) use interrupt::{check_interrupt, interrupted};
use keeper::Keeper;
pub(crate) use keeper::sharing_keepers;
use line::PendingLine;
use pty::Pty;
pub(crate) use pty::{Output, Response};
use reports::Reports;
pub(crate) use streams::MAX_CAPTURED_BYTES;
use streams::Streams;
use system::{Host, System};
pub(crate) use thread::{Activity, InFlight, ReadTimer, Thread};
pub(crate) use trace::Trace;
pub(crate) use workspace::Workspace;

/// A program on a pty. Dropping it asks the program to stop, kills what is left, and removes its folder.
pub(crate) struct Process {
    // Fields drop in this order: the processes must be gone before their folder is removed.
    keeper: Keeper,
    pub(crate) pty: Pty,
    pub(crate) workspace: Workspace,
    pub(crate) reports: Reports,
    host: Host,
    coverage: Coverage,
    pub(crate) line: PendingLine,
    /// The tty's modes, as of the last [`Process::read_modes`].
    pub(crate) modes: Termios,
    /// The program is suspended, as of the last [`Process::read_stopped`].
    pub(crate) stopped: bool,
}

/// For a failure of the pty or the keeper.
pub(crate) fn broken(error: io::Error) -> Error {
    Error::io("use the terminal", error)
}

impl Process {
    pub(crate) fn start(setup: &Setup) -> Result<Self> {
        let workspace = Workspace::create(setup)?;
        let pty = Pty::open(setup.size, &setup.stty, Streams::open(setup)?)
            .map_err(|error| Error::io("open a terminal", error))?;
        let (keeper, coverage) = launch::start(setup, &workspace, &pty)?;
        Ok(Self {
            host: Host::watch(keeper.pid(), &pty.path),
            reports: Reports::new(workspace.report_file()),
            line: PendingLine::default(),
            modes: pty.first_modes.clone(),
            stopped: false,
            keeper,
            coverage,
            pty,
            workspace,
        })
    }

    pub(crate) fn pid(&self) -> u32 {
        self.keeper.program()
    }

    /// A link to the file that the program is running, if the system has one.
    pub(crate) fn executable(&self) -> Option<PathBuf> {
        Host::executable_of(self.pid())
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

    /// Finds out whether the program is suspended. `is_idle` says that all its threads sleep and none reads
    /// the terminal. Otherwise the system is not asked, since a tracer's brief stops look the same.
    pub(crate) fn read_stopped(&mut self, is_idle: bool) -> bool {
        // The keeper's news comes a little late, except from the tracer.
        let by_system = || if self.has_virtual_clock() { None } else { Host::is_stopped(self.pid()) };
        self.stopped = is_idle && self.exit().is_none() && by_system().unwrap_or(self.keeper.stopped);
        self.stopped
    }

    pub(crate) fn read_modes(&mut self) -> io::Result<()> {
        self.modes = self.pty.modes()?;
        Ok(())
    }

    /// Whether the tty passes keys on one by one, not in lines.
    pub(crate) fn is_raw(&self) -> bool {
        !self.modes.local_modes.contains(LocalModes::ICANON)
    }

    pub(crate) fn read_timer(&self) -> Option<ReadTimer> {
        let codes = &self.modes.special_codes;
        let timer = Duration::from_millis(100 * u64::from(codes[SpecialCodeIndex::VTIME]));
        match codes[SpecialCodeIndex::VMIN] {
            _ if !self.is_raw() => None,
            0 => Some(ReadTimer::Whole(timer)),
            1 => None,
            _ => (!timer.is_zero()).then_some(ReadTimer::BetweenBytes(timer)),
        }
    }

    /// Every thread of the program and its descendants, or `None` if the system does not say.
    pub(crate) fn threads(&mut self) -> Option<Vec<Thread>> {
        self.host.threads(self.read_timer())
    }

    /// See [`System::deliver_bytes_in_flight`].
    pub(crate) fn deliver_bytes_in_flight(&mut self) -> InFlight {
        self.host.deliver_bytes_in_flight()
    }

    /// See [`System::ignore_detached_jobs`].
    pub(crate) fn ignore_detached_jobs(&mut self) {
        self.host.ignore_detached_jobs();
    }

    /// Signals the program itself. SIGCONT goes to its whole job, as Ctrl+Z does and as a shell's `fg` sends it.
    pub(crate) fn signal(&self, signal: Signal) -> Result<()> {
        if signal.number() == libc::SIGCONT
            && let Some(group) = Pid::from_raw(self.pid().cast_signed())
            && kill_process_group(group, rustix::process::Signal::CONT).is_ok()
        {
            return Ok(());
        }
        self.keeper.signal(signal).map_err(|error| Error::io(&format!("send SIG{signal}"), error))
    }

    /// Blocks until the program writes or ends, one of `others` is readable, or `limit` passes.
    pub(crate) fn pause(&self, others: &[BorrowedFd<'_>], limit: Duration) -> Result<()> {
        self.pty.pause(others.iter().copied().chain(self.keeper.news()), limit).map_err(broken)
    }
}
