//! Sampling a process tree through /proc.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::descriptors::Tty;
use super::task::{Stat, Task};
use super::{inner, numbered_entries};
use crate::process::thread::Thread;

/// Samples the descendants of one process.
#[derive(Debug)]
pub(super) struct Tree {
    root: Task,
    tty_path: PathBuf,
    tty_device: u64,
    tasks: HashMap<u32, Task>,
    /// The processes of the last sample.
    pids: Vec<u32>,
    /// Its threads, each with its count of runs if it was asleep.
    runs: Vec<(u32, Option<u64>)>,
    /// Whether one of them is on a terminal that the program made, as tmux does.
    has_inner_terminal: bool,
}

impl Tree {
    pub(super) fn new(root: u32, tty: &Path) -> Self {
        Self {
            root: Task::new(root, root),
            tty_path: tty.to_owned(),
            tty_device: fs::metadata(tty).map_or(0, |file| file.rdev()),
            tasks: HashMap::new(),
            pids: Vec::new(),
            runs: Vec::new(),
            has_inner_terminal: false,
        }
    }

    /// Every thread below the root, or `None` if /proc does not list children.
    ///
    /// `read_timer` is how long the tty lets a plain `read` wait.
    pub(super) fn sample(&mut self, read_timer: Option<Duration>) -> Option<Vec<Thread>> {
        self.pids.clear();
        self.has_inner_terminal = false;
        self.root.children(&mut self.pids)?;
        let mut threads = Vec::new();
        let mut next = 0;
        while let Some(&pid) = self.pids.get(next) {
            next += 1;
            let Some(stat) = self.visit(pid, pid, read_timer, &mut threads) else { continue };
            self.has_inner_terminal |= stat.tty != 0 && stat.tty != self.tty_device;
            if stat.threads > 1 {
                for tid in numbered_entries(format!("/proc/{pid}/task")).filter(|&tid| tid != pid) {
                    self.visit(pid, tid, read_timer, &mut threads);
                }
            }
        }
        self.tasks.retain(|tid, _| threads.iter().any(|thread| thread.tid == *tid));
        let runs =
            threads.iter().map(|thread| (thread.tid, thread.asleep().then_some(thread.runs))).collect();
        if std::mem::replace(&mut self.runs, runs) != self.runs {
            self.tasks.values_mut().for_each(Task::mark_stale);
        }
        Some(threads)
    }

    /// Makes the kernel deliver what is on its way through terminals that the program made. Until
    /// then both ends sleep, and the program looks idle. Returns false if that is not permitted.
    pub(super) fn flush_inner_terminals(&self) -> bool {
        !self.has_inner_terminal || self.pids.iter().all(|&pid| inner::flush(pid).is_ok())
    }

    fn visit(
        &mut self,
        pid: u32,
        tid: u32,
        read_timer: Option<Duration>,
        threads: &mut Vec<Thread>,
    ) -> Option<Stat> {
        let task = self.tasks.entry(tid).or_insert_with(|| Task::new(pid, tid));
        let tty = Tty { path: &self.tty_path, device: self.tty_device, read_timer };
        let (thread, stat) = task.sample(&tty);
        task.children(&mut self.pids);
        threads.push(thread);
        stat
    }
}
