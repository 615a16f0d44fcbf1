//! Sampling a process tree through /proc. Numbers here are those that /proc lists.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::descriptors::{Tty, TtyFile};
use super::task::{Stat, Task};
use super::{detached, inner, numbered_entries, pids, tcp};
use crate::process::thread::{Activity, InFlight, ReadTimer, Thread};

/// A process of the tree, as of the last sample.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Member {
    pub(super) pid: u32,
    pub(super) parent: u32,
    pub(super) reads_terminal: bool,
    pub(super) waits_on_child: bool,
}

/// Samples the descendants of one process.
#[derive(Debug)]
pub(super) struct Tree {
    /// `None` if /proc does not list it.
    root: Option<Task>,
    tty: TtyFile,
    tasks: HashMap<u32, Task>,
    /// The processes of the last sample. A parent comes before its children.
    members: Vec<Member>,
    /// Its threads, each with its count of runs if it was asleep.
    runs: Vec<(u32, Option<u64>)>,
    /// Whether one of them is on a terminal that the program made, as tmux does.
    has_inner_terminal: bool,
    /// The detached jobs that samples leave out.
    ignored: HashSet<u32>,
}

impl Tree {
    pub(super) fn new(root: u32, tty: &Path) -> Self {
        Self {
            root: pids::listed(root).map(|root| Task::new(root, root)),
            tty: TtyFile::at(tty),
            tasks: HashMap::new(),
            members: Vec::new(),
            runs: Vec::new(),
            has_inner_terminal: false,
            ignored: HashSet::new(),
        }
    }

    /// Every thread below the root, or `None` if /proc does not show them all.
    pub(super) fn sample(&mut self, read_timer: Option<ReadTimer>) -> Option<Vec<Thread>> {
        let mut found = self.walk(&Tty { file: self.tty, read_timer })?;
        if self.tasks.values().any(Task::is_invisible) {
            return None;
        }
        self.leave_out_ignored(&mut found);
        let threads: Vec<Thread> = found.into_iter().map(|(_, thread)| thread).collect();
        let runs =
            threads.iter().map(|thread| (thread.tid, thread.asleep().then_some(thread.runs))).collect();
        if std::mem::replace(&mut self.runs, runs) != self.runs {
            self.tasks.values_mut().for_each(Task::mark_stale);
        }
        Some(threads)
    }

    /// Makes the kernel deliver what is on its way through the program's own terminals and connections.
    pub(super) fn deliver_bytes_in_flight(&self) -> InFlight {
        let pids = || self.members.iter().map(|member| member.pid);
        if self.has_inner_terminal && pids().any(|pid| inner::flush(pid).is_err()) {
            InFlight::Unknown
        } else if self.tasks.values().any(Task::waits_on_tcp) && tcp::holds_bytes(pids()) {
            InFlight::Bytes
        } else {
            InFlight::Nothing
        }
    }

    pub(super) fn ignore_detached_jobs(&mut self) {
        self.ignored.extend(detached::find(&self.members));
    }

    /// Reads every thread. Each comes with the listed number of its process.
    fn walk(&mut self, tty: &Tty) -> Option<Vec<(u32, Thread)>> {
        let searched = pids::search_for_children();
        let children_of = |task: &mut Task| {
            let (parent, children) = match &searched {
                Some(all) => (task.pid, all.get(&task.tid).cloned().unwrap_or_default()),
                None => (task.pid, task.children()?),
            };
            Some(children.into_iter().map(move |pid| Member { pid, parent, ..Member::default() }))
        };
        self.members = children_of(self.root.as_mut()?)?.collect();
        self.has_inner_terminal = false;
        let mut earlier = std::mem::take(&mut self.tasks);
        let mut threads = Vec::new();
        let mut next = 0;
        while let Some(&Member { pid, .. }) = self.members.get(next) {
            let mut visit = |tid: u32| -> Option<Stat> {
                let new = || earlier.remove(&tid).unwrap_or_else(|| Task::new(pid, tid));
                let task = self.tasks.entry(tid).or_insert_with(new);
                let (thread, stat) = task.sample(tty);
                self.members.extend(children_of(task).into_iter().flatten());
                self.members[next].reads_terminal |= thread.activity == Activity::Terminal;
                self.members[next].waits_on_child |= thread.activity == Activity::Child;
                threads.push((pid, thread));
                stat
            };
            if let Some(stat) = visit(pid) {
                self.has_inner_terminal |= stat.tty != 0 && stat.tty != tty.file.device;
                if stat.threads > 1 {
                    let others = numbered_entries(format!("/proc/{pid}/task")).filter(|&tid| tid != pid);
                    others.for_each(|tid| _ = visit(tid));
                }
            }
            next += 1;
        }
        Some(threads)
    }

    /// Ignored jobs and their children count again while nothing else reads the terminal, and for good
    /// once one of them does.
    fn leave_out_ignored(&mut self, threads: &mut Vec<(u32, Thread)>) {
        if self.ignored.is_empty() {
            return;
        }
        let before = std::mem::take(&mut self.ignored);
        for member in &self.members {
            if before.contains(&member.pid) || self.ignored.contains(&member.parent) {
                self.ignored.insert(member.pid);
            }
        }
        let mut readers = self.members.iter().filter(|member| member.reads_terminal);
        if readers.clone().any(|member| self.ignored.contains(&member.pid)) {
            self.ignored.clear();
        } else if readers.next().is_some() {
            threads.retain(|(pid, _)| !self.ignored.contains(pid));
        }
    }
}
