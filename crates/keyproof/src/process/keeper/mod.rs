//! The keeper: a small process between the harness and the program, so that nothing outlives a test.
//!
//! It is the program's parent and adopts every orphan below it, daemons included. It reports the
//! program's pid and exit over a socket, and kills all its descendants when that socket closes,
//! which happens however the harness ends, even by SIGKILL. For a program on the virtual clock it is
//! also the tracer.
//!
//! | Module | Runs in | Job |
//! |---|---|---|
//! | This one, `spawn`, `lease` | The harness | The handle on a keeper, starting one, and using one again |
//! | `message`, `clock` | Both | What goes over the socket |
//! | `serve`, `program`, `watch`, `cleanup` | The keeper | Its main loop, starting the program, watching it, and killing what is left |

mod cleanup;
mod clock;
mod lease;
mod message;
mod program;
mod serve;
mod spawn;
mod watch;

use std::io;
use std::os::fd::BorrowedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

use super::system::check;
use keyproof_clock::Status;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, kill_process, kill_process_group};

use crate::model::{Exit, Signal};
pub(super) use clock::VirtualClock;
use lease::Lease;
pub(crate) use lease::sharing_keepers;
pub(super) use message::Launch;
use message::{News, Request};

/// A keeper that takes this long to answer may have been stopped by the program.
const MAX_SILENCE: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };

/// How far a request that the program stop has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stopping {
    NotRequested,
    Requested,
    /// The signal has been sent.
    Asked,
    /// The program's process group has ended.
    Done,
}

/// The harness's handle on a keeper and its program. Dropping it kills the program and all that it started.
#[derive(Debug)]
pub(super) struct Keeper {
    process: Lease,
    program: Pid,
    exit: Option<Exit>,
    /// Job control has stopped the program.
    pub(super) stopped: bool,
    pub(super) stopping: Stopping,
    pub(super) has_virtual_clock: bool,
    pub(super) why_no_virtual_clock: Option<String>,
}

impl Keeper {
    /// Starts a program whose controlling terminal is `tty`, with these standard streams. `outputs` are
    /// where the harness reads what it writes: the terminal's master, and then any pipes.
    pub(super) fn start(
        launch: &Launch,
        tty: BorrowedFd<'_>,
        streams: [BorrowedFd<'_>; 3],
        outputs: &[BorrowedFd<'_>],
    ) -> io::Result<Self> {
        let outputs = if launch.clock.is_some() { outputs } else { &[] };
        let descriptors = [&[tty], streams.as_slice(), outputs].concat();
        let (process, (answer, why_no_virtual_clock)) = Lease::start(|channel| {
            channel.send(&Request::Launch(launch.clone()), &descriptors)?;
            match channel.receive()? {
                News::NoVirtualClock(reason) => Ok((channel.receive()?, Some(reason))),
                answer => Ok((answer, None)),
            }
        })?;
        let has_virtual_clock = launch.clock.is_some() && why_no_virtual_clock.is_none();
        match answer {
            News::Started(program) => Ok(Self {
                process,
                program,
                exit: None,
                stopped: false,
                stopping: Stopping::NotRequested,
                has_virtual_clock,
                why_no_virtual_clock,
            }),
            News::Failed(error) => Err(error),
            _ => Err(io::ErrorKind::InvalidData.into()),
        }
    }

    pub(super) fn pid(&self) -> u32 {
        self.process.pid.as_raw_pid().cast_unsigned()
    }

    pub(super) fn program(&self) -> u32 {
        self.program.as_raw_pid().cast_unsigned()
    }

    pub(super) fn exit(&self) -> Option<Exit> {
        self.exit
    }

    /// Becomes readable when there is news of the program
    pub(super) fn news(&self) -> Option<BorrowedFd<'_>> {
        self.awaits_news().then(|| self.process.channel.socket())
    }

    /// Takes in what the keeper has said, without waiting for more.
    pub(super) fn read_news(&mut self) -> io::Result<()> {
        while self.awaits_news() && self.next_news()?.is_some() {}
        Ok(())
    }

    fn awaits_news(&self) -> bool {
        self.exit.is_none() || matches!(self.stopping, Stopping::Requested | Stopping::Asked)
    }

    /// Has the keeper send a signal to the program's process group, and report when that has ended.
    pub(super) fn ask_to_stop(&mut self, signal: i32) -> io::Result<()> {
        self.stopping = Stopping::Requested;
        self.process.channel.send(&Request::AskToStop(signal), &[])
    }

    /// Has the virtual clock move toward `until`, and takes in any other news that comes first.
    pub(super) fn advance_clock(&mut self, until: Duration) -> io::Result<Status> {
        self.process.channel.send(&Request::Advance(until), &[]).map_err(|_| self.lost())?;
        loop {
            let mut socket = [PollFd::from_borrowed_fd(self.process.channel.socket(), PollFlags::IN)];
            if poll(&mut socket, Some(&MAX_SILENCE)) == Ok(0) {
                kill_process(self.process.pid, rustix::process::Signal::CONT)?;
            }
            while let Some(news) = self.next_news()? {
                if let News::Clock(status) = news {
                    return Ok(status);
                }
            }
        }
    }

    /// The next message, if there is one yet. What it says of the program is noted.
    fn next_news(&mut self) -> io::Result<Option<News>> {
        let news = self.process.channel.receive_now().map_err(|_| self.lost())?;
        match news {
            Some(News::Exited(status)) => self.exit = Some(Exit::from_status(ExitStatus::from_raw(status))),
            Some(News::Failed(error)) => return Err(error),
            Some(News::Started(_) | News::NoVirtualClock(_)) => return Err(io::ErrorKind::InvalidData.into()),
            Some(News::Stopped(stopped)) => self.stopped = stopped,
            Some(News::Asked) if self.stopping == Stopping::Requested => self.stopping = Stopping::Asked,
            Some(News::JobEnded) => self.stopping = Stopping::Done,
            Some(News::Idle) => (self.stopping, self.process.is_idle) = (Stopping::Done, true),
            Some(News::Asked | News::Clock(_)) | None => {}
        }
        Ok(news)
    }

    fn lost(&self) -> io::Error {
        if self.exit.is_none() {
            let _ = kill_process_group(self.program, rustix::process::Signal::KILL);
        }
        io::Error::other("the process that watches over the program was killed")
    }

    #[allow(unsafe_code)]
    pub(super) fn signal(&self, signal: Signal) -> io::Result<()> {
        // SAFETY: kill takes no pointers.
        check(unsafe { libc::kill(self.program.as_raw_pid(), signal.number()) }).map(drop)
    }
}
