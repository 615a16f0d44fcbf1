//! The threads and processes under the tracer.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use rustix::fs::Stat;

use super::Pid;
use super::arch::Call;
use super::calls::{IdleCalls, OnExit, Spinning};
use super::image::Record;
use super::procfs::{self, Activity, ThreadFiles};
use super::random::Random;
use super::rest::ImplicitTimeout;
use super::time::Deadline;

#[derive(Debug)]
pub(super) struct Process {
    /// `None` while the process cannot be given the virtual time: its calls then go to the kernel unchanged.
    pub(super) record: Option<Record>,
    pub(super) random: Random,
    pub(super) spinning: Spinning,
    /// Its virtual processor time. Computing takes no time, so this is the time that it has spun.
    pub(super) processor_time: Duration,
}

impl Process {
    pub(super) fn new(record: Option<Record>, random: Random) -> Self {
        Self { record, random, spinning: Spinning::default(), processor_time: Duration::ZERO }
    }
}

/// What the tracer has done with a thread.
#[derive(Debug)]
pub(super) enum Control {
    /// Nothing: it runs, or is blocked in a call that the tracer does not follow.
    Free,
    /// It is in a call, and will stop at the exit.
    InCall(Call, OnExit),
    /// It is kept stopped on entry to a sleep so short that no signal need interrupt it.
    Sleeping(Deadline),
    /// It spins, and is kept stopped on entry to a call so that time can pass.
    Spinning(Deadline),
    /// It waits for the child that it made with vfork.
    InVfork,
    /// Job control has stopped it.
    Suspended,
}

#[derive(Debug)]
pub(super) struct Thread {
    pub(super) pid: Pid,
    /// Its place in the order of creation, which decides between timers that are otherwise equal.
    pub(super) serial: u64,
    pub(super) control: Control,
    /// A wait that the kernel will restart unless a signal handler runs first, with its deadline.
    pub(super) interrupted: Option<(Call, Deadline)>,
    pub(super) implicit_timeout: Option<ImplicitTimeout>,
    pub(super) idle_calls: IdleCalls,
    pub(super) short_sleeps: IdleCalls,
    /// What it was doing when the tree was last examined.
    pub(super) activity: Activity,
    pub(super) files: ThreadFiles,
}

impl Thread {
    pub(super) fn deadline(&self) -> Option<Deadline> {
        match &self.control {
            Control::Sleeping(deadline) | Control::Spinning(deadline) => Some(*deadline),
            Control::InCall(_, OnExit::Wait(wait)) => wait.deadline,
            Control::Free | Control::InCall(..) => self.implicit_timeout.as_ref()?.deadline,
            Control::InVfork | Control::Suspended => None,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    pub(super) processes: BTreeMap<Pid, Process>,
    pub(super) threads: BTreeMap<Pid, Thread>,
    /// New threads whose first stop was reported before their parent's. They wait there for it.
    pub(super) unclaimed: BTreeSet<Pid>,
    /// The thread that was last resumed or found running, and so is the likeliest to be running now.
    pub(super) last_active: Pid,
    /// How many calls have shown that the tree gets something done.
    pub(super) progress: u64,
    serials: u64,
}

impl Tree {
    pub(super) fn add_thread(&mut self, pid: Pid, tid: Pid) {
        self.serials += 1;
        let thread = Thread {
            pid,
            serial: self.serials,
            control: Control::Free,
            interrupted: None,
            implicit_timeout: None,
            idle_calls: IdleCalls::default(),
            short_sleeps: IdleCalls::default(),
            activity: Activity::Running,
            files: ThreadFiles::new(tid),
        };
        self.threads.insert(tid, thread);
    }

    pub(super) fn set_control(&mut self, tid: Pid, control: Control) {
        if let Some(thread) = self.threads.get_mut(&tid) {
            thread.control = control;
        }
    }

    /// What is behind a thread's descriptor.
    pub(super) fn describe(&mut self, tid: Pid, fd: i32) -> Option<Stat> {
        self.threads.get_mut(&tid)?.files.describe(fd)
    }

    /// The threads of a process, the first one first. That one may have ended before the others.
    pub(super) fn threads_of(&self, pid: Pid) -> impl Iterator<Item = Pid> {
        let others = self.threads.iter().filter(move |&(&tid, thread)| thread.pid == pid && tid != pid);
        std::iter::once(pid).chain(others.map(|(&tid, _)| tid))
    }

    /// Every open descriptor of every process.
    pub(super) fn all_descriptors(&mut self) -> Vec<(Descriptor, Stat)> {
        let mut all = Vec::new();
        for pid in self.processes.keys().copied().collect::<Vec<Pid>>() {
            let listing = self
                .threads_of(pid)
                .map(|tid| (tid, procfs::descriptors(tid)))
                .find(|(_, fds)| !fds.is_empty());
            let Some((tid, fds)) = listing else { continue };
            all.extend(
                fds.into_iter().filter_map(|fd| Some((Descriptor { tid, fd }, self.describe(tid, fd)?))),
            );
        }
        all
    }
}

/// A file descriptor of a traced thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Descriptor {
    pub(super) tid: Pid,
    pub(super) fd: i32,
}
