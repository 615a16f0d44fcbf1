//! One thread's files under /proc.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use super::descriptors::{Descriptors, Tty};
use super::file::ProcFile;
use super::syscall::{self, Wait};
use super::{field, pids};
use crate::process::thread::{Activity, Thread};

/// The fields of `stat` that settling uses.
#[derive(Debug, PartialEq)]
pub(super) struct Stat {
    name: String,
    state: char,
    pub(super) parent: u32,
    /// The device number of the controlling terminal, or 0.
    pub(super) tty: u64,
    pub(super) foreground: bool,
    pub(super) threads: u32,
    /// A bit for each signal that has a handler.
    pub(super) caught: u64,
}

/// Whether a set of signals shows an interest in SIGALRM. Shells and runtimes catch every fatal signal,
/// only to clean up.
pub(super) fn means_alarm(signals: u64) -> bool {
    let has = |signal: i32| signals >> (signal - 1) & 1 == 1;
    has(libc::SIGALRM) && !has(libc::SIGXCPU)
}

impl Stat {
    pub(super) fn of(pid: u32) -> Option<Self> {
        Self::parse(&String::from_utf8_lossy(&std::fs::read(format!("/proc/{pid}/stat")).ok()?))
    }

    pub(super) fn is_stopped(&self) -> bool {
        matches!(self.state, 'T' | 't')
    }

    fn parse(text: &str) -> Option<Self> {
        // The name may itself hold spaces and brackets.
        let (head, tail) = text.rsplit_once(')')?;
        let (mut words, mut fields) = (tail.split_ascii_whitespace(), [""; 32]);
        for field in &mut fields {
            *field = words.next()?;
        }
        Some(Self {
            name: head.split_once('(')?.1.to_owned(),
            state: fields[0].chars().next()?,
            parent: fields[1].parse().ok()?,
            tty: u64::from(fields[4].parse::<i32>().ok()?.cast_unsigned()),
            foreground: fields[2] == fields[5],
            threads: fields[17].parse().ok()?,
            caught: fields[31].parse().ok()?,
        })
    }
}

/// A wait, remembered for as long as its thread does not run.
#[derive(Clone, Copy, Debug)]
struct Known {
    runs: u64,
    foreground: bool,
    wait: Wait,
    since: Instant,
    stale: bool,
}

#[derive(Debug)]
pub(super) struct Task {
    /// The numbers that /proc lists.
    pub(super) pid: u32,
    pub(super) tid: u32,
    /// The same two as system calls take them.
    own: [u32; 2],
    folder: String,
    stat: ProcFile,
    schedstat: ProcFile,
    syscall: ProcFile,
    children: ProcFile,
    timers: ProcFile,
    known: Option<Known>,
    /// How many samples in a row found no `stat` to read.
    misses: u32,
}

impl Task {
    pub(super) fn new(pid: u32, tid: u32) -> Self {
        let folder = format!("/proc/{pid}/task/{tid}");
        let [stat, schedstat, syscall, children] = ["stat", "schedstat", "syscall", "children"]
            .map(|name| ProcFile::new(format!("{folder}/{name}")));
        let timers = ProcFile::new(format!("/proc/{pid}/timers"));
        let own = [pid, tid].map(|listed| pids::own(listed).unwrap_or(listed));
        Self { pid, tid, own, folder, stat, schedstat, syscall, children, timers, known: None, misses: 0 }
    }

    pub(super) fn children(&mut self) -> Option<Vec<u32>> {
        Some(self.children.read().ok()?.split_whitespace().filter_map(|pid| pid.parse().ok()).collect())
    }

    /// Whether `hidepid` hides it. One that had only just ended would not be listed a second time.
    pub(super) fn is_invisible(&self) -> bool {
        self.misses > 1
    }

    pub(super) fn waits_on_tcp(&self) -> bool {
        self.known.is_some_and(|known| known.wait.tcp)
    }

    /// What the thread is doing. One that ends while it is read counts as running, since it just was.
    pub(super) fn sample(&mut self, tty: &Tty) -> (Thread, Option<Stat>) {
        // The count comes first: if the thread runs during the other reads, the next sample differs.
        let (runs, time_queued) = self.scheduling().unwrap_or_default();
        let stat = self.read_stat();
        let plain = |activity: Activity| (Wait::on(activity), Instant::now());
        let (wait, since) = match &stat {
            Some(stat @ Stat { state: 'S' | 'I', .. }) => self.wait(runs, stat, tty),
            Some(stat) if stat.is_stopped() => plain(Activity::Stopped),
            Some(Stat { state: 'Z', .. }) => plain(Activity::Dead),
            Some(Stat { state: 'D', .. }) => plain(Activity::Disk),
            _ => plain(Activity::Running),
        };
        let name = stat.as_ref().map(|stat| stat.name.clone()).unwrap_or_default();
        let hidden_timer = wait.hidden_timer || stat.as_ref().is_some_and(|stat| means_alarm(stat.caught));
        let (Wait { activity, timer, inter_byte_timer, .. }, [pid, tid]) = (wait, self.own);
        (
            Thread {
                pid,
                tid,
                name,
                activity,
                timer,
                hidden_timer,
                inter_byte_timer,
                since,
                runs,
                time_queued,
            },
            stat,
        )
    }

    fn read_stat(&mut self) -> Option<Stat> {
        let text = self.stat.read();
        let missed = text
            .as_ref()
            .is_err_and(|error| matches!(error.kind(), ErrorKind::NotFound | ErrorKind::PermissionDenied));
        self.misses = if missed { self.misses.saturating_add(1) } else { 0 };
        Stat::parse(&text.ok()?)
    }

    /// Some thread has run, and may have changed what this one waits for.
    pub(super) fn mark_stale(&mut self) {
        if let Some(known) = &mut self.known {
            known.stale = known.wait.indirect;
        }
    }

    fn scheduling(&mut self) -> Option<(u64, Duration)> {
        let text = self.schedstat.read().unwrap_or_default();
        let mut numbers =
            text.split_ascii_whitespace().skip(1).filter_map(|number| number.parse::<u64>().ok());
        if let (Some(time_queued), Some(runs @ 1..)) = (numbers.next(), numbers.next()) {
            return Some((runs, Duration::from_nanos(time_queued)));
        }
        // Kernels built without scheduler statistics still count context switches.
        let status = std::fs::read_to_string(format!("{}/status", self.folder)).ok()?;
        let count = |name: &str| field(&status, name)?.parse::<u64>().ok();
        Some((count("voluntary_ctxt_switches")? + count("nonvoluntary_ctxt_switches")?, Duration::ZERO))
    }

    fn wait(&mut self, runs: u64, stat: &Stat, tty: &Tty) -> (Wait, Instant) {
        let foreground = stat.foreground;
        let known = self.known.filter(|known| known.runs == runs && known.foreground == foreground);
        if let Some(known) = known.filter(|known| !known.stale) {
            return (known.wait, known.since);
        }
        // A thread is marked asleep a moment before it leaves the processor. Reading this file waits
        // for it to leave, and says "running" if it changed its mind.
        let mut wait = match self.syscall.read() {
            Ok(line) => syscall::decode(&line, &self.folder, &Descriptors::new(&self.folder, stat, tty)),
            Err(_) => Wait::on(Activity::Hidden),
        };
        // The kernel lists a process's POSIX timers, but does not say when they fire.
        wait.hidden_timer |= self.timers.read().is_ok_and(|timers| !timers.is_empty());
        let since = known.map_or_else(Instant::now, |known| known.since);
        self.known = (wait.activity != Activity::Running).then_some(Known {
            runs,
            foreground,
            wait,
            since,
            stale: false,
        });
        (wait, since)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_with_brackets_and_spaces_does_not_shift_the_fields() {
        let stat = Stat::parse(
            "12 (a) R (b) S 1 12 12 34816 12 0 0 0 0 0 0 0 0 0 20 0 3 0 5 0 0 0 0 0 0 0 0 0 0 0 8192 0",
        )
        .unwrap();
        assert_eq!(
            stat,
            Stat {
                name: "a) R (b".into(),
                state: 'S',
                parent: 1,
                tty: 34816,
                foreground: true,
                threads: 3,
                caught: 8192
            }
        );
    }
}
