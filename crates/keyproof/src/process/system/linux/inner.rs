//! Pseudo-terminals that the program under test made for its own children.

use std::os::fd::OwnedFd;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{Errno, Result};
use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer};

use super::pids::{borrow, open_files};

/// Polls both ends of every pty whose master this process holds. A poll reads nothing, but it
/// returns only when the kernel has delivered what was queued, and woken whoever waits for it.
pub(super) fn flush(pid: u32) -> Result<()> {
    for (fd, _) in open_files(pid).filter(|(_, file)| file.ends_with("/ptmx")) {
        match borrow(pid, fd) {
            Ok(master) => flush_pair(&master),
            // It closed the descriptor or ended, which the next sample shows.
            Err(Errno::BADF | Errno::SRCH) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn flush_pair(master: &OwnedFd) {
    let flush = |end: &OwnedFd| poll(&mut [PollFd::new(end, PollFlags::IN)], Some(&Timespec::default()));
    // With no session on it the slave may be unopened, and closing it would then hang up the master.
    if rustix::termios::tcgetsid(master).is_ok()
        && let Ok(slave) =
            ioctl_tiocgptpeer(master, OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC)
    {
        let _ = flush(&slave);
    }
    let _ = flush(master);
}
