//! The kernel's tables of sockets, in /proc/net.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use crate::system::{Pid, procfs};

/// An internet socket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct InternetSocket {
    pub(super) inode: u64,
    pub(super) is_tcp: bool,
    pub(super) local: SocketAddr,
    /// Its port is 0 if the socket is not connected.
    pub(super) remote: SocketAddr,
}

impl InternetSocket {
    /// Whether this socket is the one that gets what is sent to `address` from this machine.
    pub(super) fn serves(&self, address: SocketAddr) -> bool {
        let (own, wanted) = (self.local.ip(), address.ip());
        let is_local = wanted.is_loopback() || wanted.is_unspecified();
        self.local.port() == address.port() && (own == wanted || own.is_unspecified() && is_local)
    }
}

/// The TCP and UDP sockets in a thread's network namespace.
pub(super) fn internet_sockets(tid: Pid) -> Vec<InternetSocket> {
    let table = |name: &str| {
        let text = procfs::text(tid, &format!("net/{name}"));
        text.lines()
            .filter_map(|line| parse_row(line, name.starts_with("tcp")))
            .collect::<Vec<InternetSocket>>()
    };
    ["tcp", "tcp6", "udp", "udp6"].into_iter().flat_map(table).collect()
}

fn parse_row(line: &str, is_tcp: bool) -> Option<InternetSocket> {
    let mut words = line.split_ascii_whitespace().skip(1);
    let (local, remote) = (parse_address(words.next()?)?, parse_address(words.next()?)?);
    Some(InternetSocket { inode: words.nth(6)?.parse().ok()?, is_tcp, local, remote })
}

/// An address is printed as 32-bit words in the machine's byte order.
fn parse_address(text: &str) -> Option<SocketAddr> {
    let (address, port) = text.split_once(':')?;
    let word = |index: usize| {
        Some(u32::from_str_radix(address.get(8 * index..8 * index + 8)?, 16).ok()?.to_ne_bytes())
    };
    let ip = if address.len() == 8 {
        IpAddr::from(Ipv4Addr::from(word(0)?))
    } else {
        let bytes: [u8; 16] = [word(0)?, word(1)?, word(2)?, word(3)?].as_flattened().try_into().ok()?;
        Ipv6Addr::from(bytes).to_canonical()
    };
    Some(SocketAddr::new(ip, u16::from_str_radix(port, 16).ok()?))
}

/// The inode and name of each Unix socket that has a name. An abstract name begins with `@`.
pub(super) fn named_unix_sockets(tid: Pid) -> Vec<(u64, String)> {
    let row = |line: &str| {
        let mut rest = line;
        let mut next = || {
            let (word, after) = rest.trim_start().split_once(' ')?;
            rest = after;
            Some(word)
        };
        let inode = std::iter::from_fn(&mut next).nth(6)?.parse().ok()?;
        Some((inode, rest.to_owned()))
    };
    procfs::text(tid, "net/unix").lines().filter_map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ipv4_address_in_an_ipv6_table_is_read_as_ipv4() {
        let line = "   1: 0000000000000000FFFF00000100007F:1F90 00000000000000000000000001000000:0050 01 \
                    00000000:00000000 00:00000000 00000000  1000        0 4242 1 0000000000000000 20 4 30 10 -1";
        let socket = parse_row(line, true).unwrap();
        assert_eq!(socket.inode, 4242);
        assert_eq!(
            (socket.local.to_string(), socket.remote.to_string()),
            ("127.0.0.1:8080".into(), "[::1]:80".into())
        );
    }
}
