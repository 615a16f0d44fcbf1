//! The program's terminal, as the tracer sees it.

use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags, Stat};
use rustix::process::{getpgid, getsid};
use rustix::termios::{LocalModes, SpecialCodeIndex, Termios, tcgetattr, tcgetpgrp, tcgetsid};

use super::os::rustix_pid;
use super::tree::Descriptor;
use super::{Pid, procfs};

/// The device numbers of /dev/tty.
const CONTROLLING_TERMINAL: (u32, u32) = (5, 0);
/// The major number of the slaves in /dev/pts.
const SLAVE_MAJOR: u32 = 136;

/// A terminal's VTIME, where it is in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReadTimer {
    /// With VMIN 0, a read returns nothing after this long.
    Whole(Duration),
    /// With VMIN over 1, it returns what it has this long after the last byte.
    BetweenBytes(Duration),
}

#[derive(Debug)]
pub(super) struct Terminal {
    master: OwnedFd,
    slave: OwnedFd,
    outputs: Vec<OwnedFd>,
    file: Stat,
}

impl Terminal {
    pub(super) fn new(master: OwnedFd, slave: OwnedFd, outputs: Vec<OwnedFd>) -> io::Result<Self> {
        let file = rustix::fs::fstat(&slave)?;
        Ok(Self { master, slave, outputs, file })
    }

    pub(super) fn has_input(&self) -> bool {
        is_readable(&self.slave)
    }

    pub(super) fn flush_input(&self) {
        flush(&self.slave);
    }

    pub(super) fn has_output(&self) -> bool {
        is_readable(&self.master) || self.outputs.iter().any(is_readable)
    }

    /// Whether a file that this process has open is the terminal.
    pub(super) fn is(&self, pid: Pid, file: &Stat) -> bool {
        (file.st_dev, file.st_ino) == (self.file.st_dev, self.file.st_ino)
            || procfs::device(file) == Some(CONTROLLING_TERMINAL) && self.controls(pid)
    }

    fn controls(&self, pid: Pid) -> bool {
        let session = rustix_pid(pid).and_then(|pid| getsid(Some(pid)));
        session.is_ok() && session == tcgetsid(&self.master)
    }

    /// A background job may watch the terminal, but the keys are not for it.
    pub(super) fn is_background(&self, pid: Pid) -> bool {
        self.controls(pid) && rustix_pid(pid).and_then(|pid| getpgid(Some(pid))) != tcgetpgrp(&self.master)
    }

    /// The timer of a read from `file`, if that is this terminal or one that the program made.
    pub(super) fn read_timer(&self, pid: Pid, descriptor: Descriptor, file: &Stat) -> Option<ReadTimer> {
        let modes =
            if self.is(pid, file) { tcgetattr(&self.slave).ok()? } else { other_modes(descriptor, file)? };
        let codes = &modes.special_codes;
        let length = Duration::from_millis(100 * u64::from(codes[SpecialCodeIndex::VTIME]));
        if modes.local_modes.contains(LocalModes::ICANON) || length.is_zero() {
            return None;
        }
        match codes[SpecialCodeIndex::VMIN] {
            0 => Some(ReadTimer::Whole(length)),
            1 => None,
            _ => Some(ReadTimer::BetweenBytes(length)),
        }
    }
}

fn other_modes(Descriptor { tid, fd }: Descriptor, file: &Stat) -> Option<Termios> {
    let path = match procfs::device(file)? {
        (SLAVE_MAJOR, _) => procfs::path(tid, &format!("fd/{fd}")),
        // Opening that again would give the tracer's own terminal.
        CONTROLLING_TERMINAL => {
            let stat = procfs::text(tid, "stat");
            let device: u32 = stat.rsplit_once(") ")?.1.split(' ').nth(4)?.parse().ok()?;
            let device = u64::from(device);
            (rustix::fs::major(device) == SLAVE_MAJOR)
                .then(|| format!("/dev/pts/{}", rustix::fs::minor(device)))?
        }
        _ => return None,
    };
    let flags = OFlags::RDONLY | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    tcgetattr(rustix::fs::open(path, flags, Mode::empty()).ok()?).ok()
}

/// A pty passes bytes on through a kernel thread. A poll that finds none first waits for that thread
/// to deliver what is queued, and so to wake whoever waits for it.
fn is_readable(fd: &impl AsFd) -> bool {
    let mut fds = [PollFd::new(fd, PollFlags::IN)];
    let polled = poll(&mut fds, Some(&Timespec::default()));
    // A terminal that was hung up reports every event, and an error too.
    polled.is_ok() && fds[0].revents() & (PollFlags::IN | PollFlags::ERR) == PollFlags::IN
}

/// Returns once a pty has delivered what is queued for this end, and has woken whoever waits for it.
pub(super) fn flush(fd: &impl AsFd) {
    // Bytes are readable a moment before their reader is woken. The kernel thread holds a lock over
    // both, which this ioctl waits for.
    if is_readable(fd) {
        let _ = rustix::io::ioctl_fionread(fd);
    }
}
