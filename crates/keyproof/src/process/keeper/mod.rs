//! The keeper: a small process between the harness and the program, so that nothing outlives a test.
//!
//! It is the program's parent and adopts every orphan below it, daemons included. It reports the
//! program's pid and exit over a socket, and kills all its descendants when that socket closes,
//! which happens however the harness ends, even by SIGKILL. For a program on the virtual clock it is
//! also the tracer.
//!
//! | Module | Runs in | Job |
//! |---|---|---|
//! | This one, `spawn` | The harness | The handle on a keeper, and starting one |
//! | `message`, `clock` | Both | What goes over the socket |
//! | `serve`, `program`, `cleanup` | The keeper | Its main loop, starting the program, and killing what is left |

mod cleanup;
mod clock;
mod message;
mod program;
mod serve;
mod spawn;

use std::io;
use std::os::fd::BorrowedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

use keyproof_clock::Status;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, kill_process, kill_process_group};

use crate::model::{Exit, Signal};
pub(super) use clock::VirtualClock;
pub(super) use message::Launch;
use message::{News, Request};
use spawn::KeeperProcess;

/// A keeper that takes this long to answer may have been stopped by the program.
const MAX_SILENCE: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };

/// The harness's handle on a keeper and its program. Dropping it ends both.
#[derive(Debug)]
pub(super) struct Keeper {
    process: KeeperProcess,
    program: Pid,
    exit: Option<Exit>,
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
        let (process, (answer, why_no_virtual_clock)) = KeeperProcess::start(|channel| {
            channel.send(&Request::Launch(launch.clone()), &descriptors)?;
            match channel.receive()? {
                News::NoVirtualClock(reason) => Ok((channel.receive()?, Some(reason))),
                answer => Ok((answer, None)),
            }
        })?;
        let has_virtual_clock = launch.clock.is_some() && why_no_virtual_clock.is_none();
        match answer {
            News::Started(program) => {
                Ok(Self { process, program, exit: None, has_virtual_clock, why_no_virtual_clock })
            }
            News::Failed(error) => Err(error),
            News::Exited(_) | News::NoVirtualClock(_) | News::Clock(_) => {
                Err(io::ErrorKind::InvalidData.into())
            }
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

    /// Becomes readable when there is news of the program. There is none after its end.
    pub(super) fn news(&self) -> Option<BorrowedFd<'_>> {
        self.exit.is_none().then(|| self.process.channel.socket())
    }

    /// Takes in what the keeper has said, without waiting for more.
    pub(super) fn read_news(&mut self) -> io::Result<()> {
        while self.exit.is_none() && self.next_news()?.is_some() {}
        Ok(())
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
            Some(News::Clock(_)) | None => {}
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

/// The result of a C function that fails with -1.
fn check(result: libc::c_int) -> io::Result<libc::c_int> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
