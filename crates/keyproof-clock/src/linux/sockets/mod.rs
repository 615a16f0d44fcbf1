//! The tree's sockets: their timeouts, and whether any leads to something outside the tree.
//!
//! A socket is noted when it is used, and examined when the tree is next at rest. Most are closed by
//! then, like the C library's attempts to reach nscd.

mod tables;

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, SocketAddr};
use std::path::Path;
use std::time::Duration;

use super::os::memory::Memory;
use super::tree::{Descriptor, Tree};
use super::{Pid, os, procfs};
use tables::InternetSocket;

/// The size of a `sockaddr_storage`.
const MAX_ADDRESS_SIZE: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Direction {
    Receive,
    Send,
}

/// Where a socket was told to connect or send.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Address {
    Internet(SocketAddr),
    /// As /proc/net/unix prints it.
    Unix(String),
}

impl Address {
    /// `None` for other families, such as netlink, whose other end is the kernel.
    fn parse(bytes: &[u8]) -> Option<Self> {
        let (family, rest) = bytes.split_first_chunk::<2>()?;
        let internet = |ip: IpAddr| {
            Some(Self::Internet(SocketAddr::new(ip.to_canonical(), u16::from_be_bytes(*rest.first_chunk()?))))
        };
        match i32::from(u16::from_ne_bytes(*family)) {
            libc::AF_INET => internet(IpAddr::from(*rest.get(2..)?.first_chunk::<4>()?)),
            libc::AF_INET6 => internet(IpAddr::from(*rest.get(6..)?.first_chunk::<16>()?)),
            libc::AF_UNIX if rest.first() == Some(&0) => {
                Some(Self::Unix(String::from_utf8_lossy(rest).replace('\0', "@")))
            }
            libc::AF_UNIX => {
                Some(Self::Unix(String::from_utf8_lossy(rest.split(|&byte| byte == 0).next()?).into_owned()))
            }
            _ => None,
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
enum Role {
    /// Not yet examined.
    Connecting(Address),
    /// Not yet examined.
    Accepted,
    Listening,
    /// It leads to something outside the tree.
    Outside,
}

#[derive(Debug)]
struct Socket {
    /// Where it was last seen open.
    descriptor: Descriptor,
    role: Role,
}

/// Sockets are known by their inodes.
#[derive(Debug, Default)]
pub(super) struct Sockets {
    sockets: BTreeMap<u64, Socket>,
    /// The names of the Unix sockets that the tree has connected to.
    unix_names: BTreeSet<String>,
    timeouts: BTreeMap<(u64, Direction), Duration>,
}

impl Sockets {
    pub(super) fn has_timeouts(&self) -> bool {
        !self.timeouts.is_empty()
    }

    pub(super) fn timeout(&self, inode: u64, direction: Direction) -> Option<Duration> {
        self.timeouts.get(&(inode, direction)).copied().filter(|timeout| !timeout.is_zero())
    }

    /// Zero means none.
    pub(super) fn set_timeout(&mut self, inode: u64, direction: Direction, timeout: Duration) {
        self.timeouts.insert((inode, direction), timeout);
    }

    pub(super) fn listening(&mut self, inode: u64, descriptor: Descriptor) {
        self.sockets.insert(inode, Socket { descriptor, role: Role::Listening });
    }

    /// The socket connects or sends to the `sockaddr` at `address`.
    pub(super) fn connecting(&mut self, inode: u64, descriptor: Descriptor, address: u64, length: u64) {
        let bytes = Memory(descriptor.tid).read(address, (length as u32 as usize).min(MAX_ADDRESS_SIZE));
        let Some(address) = bytes.ok().and_then(|bytes| Address::parse(&bytes)) else { return };
        if let Address::Unix(name) = &address {
            self.unix_names.insert(name.clone());
        }
        if self.sockets.get(&inode).is_none_or(|socket| socket.role != Role::Outside) {
            self.sockets.insert(inode, Socket { descriptor, role: Role::Connecting(address) });
        }
    }

    pub(super) fn accepted(&mut self, inode: u64, descriptor: Descriptor, listener: u64) {
        self.sockets.insert(inode, Socket { descriptor, role: Role::Accepted });
        for direction in [Direction::Receive, Direction::Send] {
            if let Some(timeout) = self.timeout(listener, direction).filter(|_| is_tcp(descriptor)) {
                self.set_timeout(inode, direction, timeout);
            }
        }
    }

    pub(super) fn has_outside_connection(&self) -> bool {
        self.sockets.values().any(|socket| socket.role == Role::Outside)
    }

    pub(super) fn is_listening(&self) -> bool {
        self.sockets.values().any(|socket| socket.role == Role::Listening)
    }

    /// Forgets the sockets that were closed, and examines the new ones. The tree must be at rest.
    /// Returns whether that may have woken it.
    pub(super) fn update(&mut self, tree: &mut Tree) -> bool {
        let unchanged = self.sockets.iter().all(|(&inode, Socket { descriptor, role })| {
            let file = tree.describe(descriptor.tid, descriptor.fd);
            matches!(role, Role::Listening | Role::Outside)
                && file.is_some_and(|file| procfs::socket_inode(&file) == Some(inode))
        });
        if unchanged {
            return false;
        }
        let all = tree.all_descriptors().into_iter();
        let open: BTreeMap<u64, Descriptor> =
            all.filter_map(|(descriptor, file)| Some((procfs::socket_inode(&file)?, descriptor))).collect();
        self.timeouts.retain(|(inode, _), _| open.contains_key(inode));
        let tid = open.values().next().map_or(0, |descriptor| descriptor.tid);
        let internet = LazyCell::new(|| tables::internet_sockets(tid));
        let unix = LazyCell::new(|| tables::named_unix_sockets(tid));
        let own_internet = || internet.iter().filter(|socket| open.contains_key(&socket.inode));
        let mut woken = false;
        self.sockets.retain(|inode, socket| {
            let Some(&descriptor) = open.get(inode) else { return false };
            socket.descriptor = descriptor;
            let own_row = || internet.iter().find(|row| row.inode == *inode);
            let inside = match &socket.role {
                Role::Listening | Role::Outside => return true,
                Role::Connecting(Address::Unix(name)) => {
                    unix.iter().any(|(inode, bound)| open.contains_key(inode) && is_same_name(bound, name))
                }
                Role::Connecting(Address::Internet(address)) => match own_row() {
                    Some(row) => {
                        own_internet().any(|other| other.is_tcp == row.is_tcp && other.serves(*address))
                    }
                    // A connection that was refused is in no table.
                    None => is_tcp(descriptor),
                },
                Role::Accepted => match unix.iter().find(|(other, _)| other == inode) {
                    Some((_, bound)) => self.unix_names.iter().any(|name| is_same_name(bound, name)),
                    None => own_row().is_none_or(|row| own_internet().any(|other| is_other_end(row, other))),
                },
            };
            woken |= inside && send_at_once(descriptor);
            socket.role = Role::Outside;
            !inside
        });
        woken
    }
}

fn is_other_end(one: &InternetSocket, other: &InternetSocket) -> bool {
    (one.local, one.remote) == (other.remote, other.local)
}

/// Either name may be relative to a folder that is no longer known.
fn is_same_name(one: &str, other: &str) -> bool {
    let (one, other) = (Path::new(one), Path::new(other));
    one == other || (one.is_relative() || other.is_relative()) && one.file_name() == other.file_name()
}

fn is_tcp(Descriptor { tid, fd }: Descriptor) -> bool {
    let mut name = [0; 32];
    let path = procfs::path(tid, &format!("fd/{fd}"));
    rustix::fs::getxattr(path, "system.sockprotoname", &mut name).is_ok() && name.starts_with(b"TCP")
}

/// Turns Nagle's algorithm off, and returns whether it was. It holds bytes back until an acknowledgement
/// that waits on a real timer, and the tree would look at rest meanwhile.
fn send_at_once(Descriptor { tid, fd }: Descriptor) -> bool {
    os::copy_descriptor(tid, fd)
        .and_then(|socket| rustix::net::sockopt::set_tcp_nodelay(socket, true))
        .is_ok()
}

/// Whether the `sockaddr` at `address` is an internet one.
pub(super) fn is_internet(tid: Pid, address: u64) -> bool {
    Memory(tid).read_int(address).is_ok_and(|word| matches!(word & 0xffff, libc::AF_INET | libc::AF_INET6))
}
