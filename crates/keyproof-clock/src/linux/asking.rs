//! Whether the program asks for input: a thread is blocked on the terminal, or has just looked at it.

use super::arch::{Call, numbers};
use super::os::memory::Memory;
use super::procfs::{self, Activity};
use super::tree::{Control, Descriptor};
use super::{Pid, Tracer};

/// The most descriptors examined in one `poll` or `select`.
const MAX_DESCRIPTORS: usize = 4096;

/// How deep the kernel lets epoll sets nest. Reused numbers could otherwise form a loop.
const MAX_EPOLL_DEPTH: u8 = 5;

/// A descriptor that a thread has looked at. It may be the terminal, or an epoll set that holds it.
/// That is costly to find out and seldom needed, so it is left until the tree is at rest.
pub(super) type Look = Descriptor;

impl Tracer {
    /// Takes note of a call that looks at descriptors without waiting.
    pub(super) fn note_look(&mut self, tid: Pid, call: Call) {
        let looks = watched(tid, call).into_iter().map(|fd| Look { tid, fd });
        let new: Vec<Look> = looks.filter(|look| !self.looks.contains(look)).collect();
        // A look that finds input does not ask for more.
        if !new.is_empty() && !self.terminal.has_input() {
            self.looks.extend(new);
        }
    }

    /// The tree must be at rest.
    pub(super) fn is_asking(&mut self) -> bool {
        if self.terminal.has_input() {
            return false;
        }
        let mut candidates = self.looks.clone();
        for (&tid, thread) in &self.tree.threads {
            if let (Control::Free | Control::InCall(..), Activity::InCall(call, _)) =
                (&thread.control, thread.activity)
            {
                candidates.extend(watched(tid, call).into_iter().map(|fd| Descriptor { tid, fd }));
            }
        }
        candidates.into_iter().any(|descriptor| self.leads_to_terminal(descriptor, 0))
    }

    fn leads_to_terminal(&mut self, Descriptor { tid, fd }: Descriptor, depth: u8) -> bool {
        let Some(file) = self.tree.describe(tid, fd) else { return false };
        let pid = self.tree.threads[&tid].pid;
        if self.terminal.is(pid, &file) {
            return !self.terminal.is_background(pid);
        }
        // An epoll set is a file of no type.
        let may_be_epoll = matches!(file.st_mode & libc::S_IFMT, 0 | libc::S_IFREG) && file.st_size == 0;
        may_be_epoll
            && depth < MAX_EPOLL_DEPTH
            && epoll_readers(&procfs::text(tid, &format!("fdinfo/{fd}")))
                .any(|fd| self.leads_to_terminal(Descriptor { tid, fd }, depth + 1))
    }
}

/// The descriptors from which a call wants input.
fn watched(tid: Pid, Call { number, args }: Call) -> Vec<i32> {
    let memory = Memory(tid);
    let count = |argument: u64| (argument as u32 as usize).min(MAX_DESCRIPTORS);
    match number {
        libc::SYS_read
        | libc::SYS_readv
        | libc::SYS_preadv2
        | libc::SYS_splice
        | libc::SYS_ioctl
        | numbers::EPOLL_WAIT
        | libc::SYS_epoll_pwait
        | libc::SYS_epoll_pwait2 => vec![args[0] as i32],
        numbers::SENDFILE => vec![args[1] as i32],
        // The tracer has every other call restarted under its own number.
        numbers::POLL | libc::SYS_ppoll | libc::SYS_restart_syscall => {
            let entries = memory.read(args[0], count(args[1]) * 8).unwrap_or_default();
            let wanted = entries.as_chunks::<8>().0.iter().filter_map(|&[a, b, c, d, e, f, ..]| {
                let (fd, events) = (i32::from_ne_bytes([a, b, c, d]), i16::from_ne_bytes([e, f]));
                (fd >= 0 && events & (libc::POLLIN | libc::POLLRDNORM) != 0).then_some(fd)
            });
            wanted.collect()
        }
        numbers::SELECT | libc::SYS_pselect6 if args[1] != 0 => {
            let set = memory.read(args[1], count(args[0]).div_ceil(8)).unwrap_or_default();
            let fds = 0..count(args[0]).min(set.len() * 8);
            fds.filter(|fd| set[fd / 8] >> (fd % 8) & 1 == 1).map(|fd| fd as i32).collect()
        }
        _ => Vec::new(),
    }
}

/// The descriptors that an epoll set watches for input, from its `fdinfo`.
fn epoll_readers(info: &str) -> impl Iterator<Item = i32> {
    info.lines().filter_map(|line| {
        let mut words = line.strip_prefix("tfd:")?.split_whitespace();
        let (fd, events) = (words.next()?.parse().ok()?, u32::from_str_radix(words.nth(1)?, 16).ok()?);
        (events & libc::EPOLLIN as u32 != 0).then_some(fd)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_descriptors_watched_for_input_are_readers() {
        let info =
            "pos:\t0\ntfd:        7 events:       19 data: 7\ntfd:        9 events:       1c data: 9\n";
        assert_eq!(epoll_readers(info).collect::<Vec<i32>>(), [7]);
    }
}
