//! Pseudo-terminals that the program made for its own children, as tmux does.
//!
//! While bytes are on their way through one, both ends sleep and the tree looks at rest.

use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::io::Errno;
use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer};

use super::terminal::flush;
use super::tree::{Descriptor, Tree};
use super::{os, procfs};

/// The device numbers of /dev/ptmx, which every master has.
const MASTER: (u32, u32) = (5, 2);

/// The real time left for bytes to arrive, where a sandbox forbids the tracer to make sure.
const DELIVERY_TIME: Duration = Duration::from_millis(2);

#[derive(Debug, Default)]
pub(super) struct InnerTerminals {
    masters: Vec<Descriptor>,
    /// One has been opened since they were listed.
    outdated: bool,
}

impl InnerTerminals {
    pub(super) fn opened(&mut self) {
        self.outdated = true;
    }

    /// Has the kernel deliver what is queued in each of them.
    pub(super) fn flush(&mut self, tree: &mut Tree) {
        let is_master = |file: &rustix::fs::Stat| procfs::device(file) == Some(MASTER);
        let moved =
            |master: &Descriptor| !tree.describe(master.tid, master.fd).is_some_and(|file| is_master(&file));
        if self.outdated || self.masters.iter().any(moved) {
            let masters = tree.all_descriptors().into_iter().filter(|(_, file)| is_master(file));
            self.masters = masters.map(|(descriptor, _)| descriptor).collect();
            self.outdated = false;
        }
        for master in &self.masters {
            match os::copy_descriptor(master.tid, master.fd) {
                Ok(master) => flush_pair(&master),
                Err(Errno::PERM | Errno::NOSYS) => return std::thread::sleep(DELIVERY_TIME),
                Err(_) => {}
            }
        }
    }
}

fn flush_pair(master: &OwnedFd) {
    // With no session on it the slave may be unopened, and closing it would then hang up the master.
    if rustix::termios::tcgetsid(master).is_ok()
        && let Ok(slave) =
            ioctl_tiocgptpeer(master, OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC)
    {
        flush(&slave);
    }
    flush(master);
}
