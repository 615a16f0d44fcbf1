//! The keeper: a small process between the harness and the program, so that nothing outlives a test.
//!
//! It is the program's parent and adopts every orphan below it, daemons included. It reports the
//! program's pid and exit over a socket, and kills all its descendants when that socket closes,
//! which happens however the harness ends, even by SIGKILL.
//!
//! | Module | Runs in | Job |
//! |---|---|---|
//! | This one, `spawn` | The harness | The handle on a keeper, and starting one |
//! | `message` | Both | What goes over the socket |
//! | `serve`, `program`, `cleanup` | The keeper | Its main loop, starting the program, and killing what is left |

mod cleanup;
mod message;
mod program;
mod serve;
mod spawn;

use std::io;
use std::os::fd::BorrowedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use rustix::process::{Pid, kill_process_group};

use crate::model::{Exit, Signal};
pub(super) use message::Launch;
use message::{News, Request};
use spawn::KeeperProcess;

/// The harness's handle on a keeper and its program. Dropping it ends both.
#[derive(Debug)]
pub(super) struct Keeper {
    process: KeeperProcess,
    program: Pid,
    exit: Option<Exit>,
}

impl Keeper {
    /// Starts a program whose controlling terminal is `tty`, with these standard streams.
    pub(super) fn start(
        launch: &Launch,
        tty: BorrowedFd<'_>,
        streams: [BorrowedFd<'_>; 3],
    ) -> io::Result<Self> {
        let [stdin, stdout, stderr] = streams;
        let (process, answer) = KeeperProcess::start(|channel| {
            channel.send(&Request::Launch(launch.clone()), &[tty, stdin, stdout, stderr])?;
            channel.receive()
        })?;
        match answer {
            News::Started(program) => Ok(Self { process, program, exit: None }),
            News::Failed(error) => Err(error),
            News::Exited(_) => Err(io::ErrorKind::InvalidData.into()),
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
        while self.exit.is_none() {
            match self.process.channel.receive_now() {
                Ok(None) => break,
                Ok(Some(News::Exited(status))) => {
                    self.exit = Some(Exit::from_status(ExitStatus::from_raw(status)));
                }
                Ok(Some(News::Started(_) | News::Failed(_))) => return Err(io::ErrorKind::InvalidData.into()),
                Err(_) => {
                    let _ = kill_process_group(self.program, rustix::process::Signal::KILL);
                    return Err(io::Error::other("the process that watches over the program was killed"));
                }
            }
        }
        Ok(())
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
