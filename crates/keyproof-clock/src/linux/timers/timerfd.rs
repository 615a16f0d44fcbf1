//! A stand-in for a timerfd.
//!
//! The tracer could fire a real one only through a copy of the descriptor, which sandboxes forbid, and
//! which would keep it in its epoll sets after the program has closed it. So the program gets the read
//! end of a pipe, which holds the count of expirations whenever that is not 0.

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags, Stat};
use rustix::pipe::{PipeFlags, pipe_with};

use crate::system::os;
use crate::system::time::Clock;

#[derive(Debug)]
pub(in crate::system) struct Timerfd {
    pub(super) clock: Clock,
    writer: OwnedFd,
    file: (u64, u64),
}

impl Timerfd {
    pub(in crate::system) fn new(clock: Clock) -> io::Result<Self> {
        let (_, writer) = pipe_with(PipeFlags::CLOEXEC | PipeFlags::NONBLOCK)?;
        let file = rustix::fs::fstat(&writer)?;
        Ok(Self { clock, writer, file: (file.st_dev, file.st_ino) })
    }

    /// Opening this for reading gives a new read end.
    pub(in crate::system) fn path(&self) -> String {
        format!("/proc/{}/fd/{}", os::own_pid(), self.writer.as_raw_fd())
    }

    pub(super) fn is(&self, file: &Stat) -> bool {
        (file.st_dev, file.st_ino) == self.file
    }

    /// Whether the program has closed every copy.
    pub(super) fn is_closed(&self) -> bool {
        let mut fds = [PollFd::new(&self.writer, PollFlags::empty())];
        poll(&mut fds, Some(&Timespec::default())).is_ok() && fds[0].revents().contains(PollFlags::ERR)
    }

    /// Takes the count that the program has not read.
    pub(super) fn take_count(&self) -> u64 {
        let mut count = [0; 8];
        if rustix::io::ioctl_fionread(&self.writer).is_ok_and(|unread| unread > 0)
            && let Ok(reader) =
                rustix::fs::open(self.path(), OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty())
        {
            let _ = rustix::io::read(reader, &mut count);
        }
        u64::from_ne_bytes(count)
    }

    pub(super) fn add(&self, expirations: u64) {
        let _ = rustix::io::write(&self.writer, &self.take_count().saturating_add(expirations).to_ne_bytes());
    }
}
