//! TCP connections between the program's own processes.
//!
//! The kernel holds a small write back until the one before is acknowledged, and delays that
//! acknowledgement by 40 ms. A corked socket holds its bytes for 200 ms. Meanwhile both ends sleep.

use std::net::SocketAddr;
use std::os::fd::{AsRawFd, OwnedFd};

use rustix::io::ioctl_fionread;
use rustix::net::sockopt::set_tcp_quickack;
use rustix::net::{SocketAddrAny, getpeername, getsockname};

use super::pids;

/// One end of a connection.
struct End {
    socket: OwnedFd,
    local: SocketAddr,
    remote: SocketAddr,
}

impl End {
    fn of(pid: u32, fd: u32) -> Option<Self> {
        let socket = pids::borrow(pid, fd).ok()?;
        let canonical = |address: SocketAddrAny| {
            let address = SocketAddr::try_from(address).ok()?;
            Some(SocketAddr::new(address.ip().to_canonical(), address.port()))
        };
        let (local, remote) = (getsockname(&socket).ok()?, getpeername(&socket).ok()??);
        Some(Self { local: canonical(local)?, remote: canonical(remote)?, socket })
    }

    #[allow(unsafe_code)]
    fn has_unacknowledged_bytes(&self) -> bool {
        let mut count: libc::c_int = 0;
        // SAFETY: this ioctl, SIOCOUTQ on a socket, writes one int.
        unsafe { libc::ioctl(self.socket.as_raw_fd(), libc::TIOCOUTQ, &mut count) };
        count > 0
    }

    /// Whether bytes are on their way here. If some are already unread, more would wake nobody.
    fn awaits_bytes_from(&self, sender: &Self) -> bool {
        // The option sends a delayed acknowledgement now, and has no lasting effect.
        sender.has_unacknowledged_bytes()
            && ioctl_fionread(&self.socket) == Ok(0)
            && set_tcp_quickack(&self.socket, true).is_ok()
    }
}

/// Whether the descriptor at this path under /proc is a TCP socket.
pub(super) fn is_tcp(path: &str) -> bool {
    let mut name = [0; 32];
    rustix::fs::getxattr(path, "system.sockprotoname", &mut name).is_ok() && name.starts_with(b"TCP")
}

/// Whether the kernel holds bytes that one of these processes has sent to another. It hurries them on.
pub(super) fn holds_bytes(processes: impl Iterator<Item = u32>) -> bool {
    let ends_of = |pid: u32| {
        let sockets = pids::open_files(pid).filter(|(_, file)| file.starts_with("socket:"));
        sockets
            .filter(move |(fd, _)| is_tcp(&format!("/proc/{pid}/fd/{fd}")))
            .filter_map(move |(fd, _)| End::of(pid, fd))
    };
    let ends: Vec<End> = processes.flat_map(ends_of).collect();
    ends.iter().any(|receiver| {
        let sender = ends.iter().find(|end| (end.local, end.remote) == (receiver.remote, receiver.local));
        sender.is_some_and(|sender| receiver.awaits_bytes_from(sender))
    })
}
