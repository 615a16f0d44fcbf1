//! Finding the processes that have no way to change the screen.

use std::collections::HashSet;

use super::pids::open_files;
use super::tree::Member;

/// What one process can reach.
struct Reach {
    member: Member,
    pipes: HashSet<String>,
    /// It can write to a terminal or a socket.
    is_connected: bool,
}

impl Reach {
    fn of(member: Member) -> Self {
        let files: Vec<(u32, String)> = open_files(member.pid).collect();
        // A shell's background job keeps the terminal as its standard input.
        let is_terminal = |fd: u32, file: &str| {
            fd != 0
                && ["/dev/pts/", "/dev/tty", "/dev/ptmx", "/dev/console"]
                    .iter()
                    .any(|name| file.starts_with(name))
        };
        // With none listed, they are probably hidden from us.
        let is_connected = files.is_empty()
            || files.iter().any(|(fd, file)| is_terminal(*fd, file) || file.starts_with("socket:"));
        let pipes =
            files.into_iter().map(|(_, file)| file).filter(|file| file.starts_with("pipe:")).collect();
        Self { member, pipes, is_connected }
    }

    /// Whether this process may act on what the other does.
    fn depends_on(&self, other: &Self) -> bool {
        !self.pipes.is_disjoint(&other.pipes)
            || self.member.waits_on_child && other.member.parent == self.member.pid
            || self.member.parent == other.member.pid
    }
}

/// The processes that hold no terminal and no socket, and on which none that does depends.
pub(super) fn find(members: &[Member]) -> HashSet<u32> {
    let (mut attached, mut others): (Vec<Reach>, Vec<Reach>) = members
        .iter()
        .map(|&member| Reach::of(member))
        .partition(|reach| reach.is_connected || reach.member.reads_terminal);
    while let Some(process) = attached.pop() {
        attached.extend(others.extract_if(.., |other| process.depends_on(other)));
    }
    others.into_iter().map(|reach| reach.member.pid).collect()
}
