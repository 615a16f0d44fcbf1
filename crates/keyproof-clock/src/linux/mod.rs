//! The tracer.

mod advance;
mod arch;
mod asking;
mod calls;
mod filter;
mod image;
mod inner_terminals;
mod os;
mod processor;
mod procfs;
mod random;
mod rest;
mod sockets;
mod start;
mod stops;
mod terminal;
mod time;
mod timers;
mod tree;
mod vdso;

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Instant;

use crate::Obstacle;

/// The id of a process or of a thread.
type Pid = libc::pid_t;

/// Runs one program and all its descendants on a virtual clock.
///
/// The kernel kills them all when the tracer's process ends.
#[derive(Debug)]
pub struct Tracer {
    program: Pid,
    /// The program's wait status, once it has ended.
    exit: Option<i32>,
    time: time::Time,
    /// When time last moved.
    moved_at: Instant,
    tree: tree::Tree,
    timers: timers::Timers,
    terminal: terminal::Terminal,
    /// The descriptors at which a thread has looked for input at this time, without blocking.
    looks: Vec<asking::Look>,
    /// A thread has read from a terminal whose VTIME runs between bytes.
    reads_between_bytes: bool,
    inner_terminals: inner_terminals::InnerTerminals,
    sockets: sockets::Sockets,
    /// `None` on a kernel that has no vDSO.
    vdso: Option<vdso::Vdso>,
    obstacle: Option<Obstacle>,
    processor: processor::Claim,
}

impl Tracer {
    /// Whether this system and architecture have a tracer.
    pub const IS_SUPPORTED: bool = true;

    /// The program's process id.
    pub fn program(&self) -> u32 {
        self.program.cast_unsigned()
    }

    /// How the program ended, if it has.
    pub fn exit(&self) -> Option<ExitStatus> {
        self.exit.map(ExitStatus::from_raw)
    }

    /// Whether job control has stopped the program.
    pub fn is_stopped(&self) -> bool {
        let mut threads = self.tree.threads.values().filter(|thread| thread.pid == self.program);
        threads.any(|thread| matches!(thread.control, tree::Control::Suspended))
    }

    /// Serves every thread that has stopped, and reaps every child that has ended. It neither blocks
    /// nor moves time. Call it whenever SIGCHLD arrives, and again until it returns false.
    pub fn serve(&mut self) -> bool {
        self.serve_stops()
    }

    fn note_obstacle(&mut self, tid: Pid, kind: fn(String) -> Obstacle) {
        self.obstacle.get_or_insert_with(|| kind(procfs::name(tid)));
    }
}
