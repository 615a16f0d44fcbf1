//! One thread's files under /proc.

use std::time::{Duration, Instant};

use super::descriptors::{Descriptors, Tty};
use super::field;
use super::file::ProcFile;
use super::syscall::{self, Wait};
use crate::process::thread::{Activity, Thread};

/// The fields of `stat` that settling uses.
#[derive(Debug, PartialEq)]
pub(super) struct Stat {
    name: String,
    state: char,
    /// The device number of the controlling terminal, or 0.
    pub(super) tty: u64,
    pub(super) foreground: bool,
    pub(super) threads: u32,
    catches_alarm: bool,
}

impl Stat {
    fn parse(text: &str) -> Option<Self> {
        // The name may itself hold spaces and brackets.
        let (head, tail) = text.rsplit_once(") ")?;
        let fields: Vec<&str> = tail.split(' ').take(32).collect();
        let caught: u64 = fields.get(31)?.parse().ok()?;
        let catches = |signal: i32| caught >> (signal - 1) & 1 == 1;
        Some(Self {
            name: head.split_once('(')?.1.to_owned(),
            state: fields.first()?.chars().next()?,
            tty: u64::from(fields.get(4)?.parse::<i32>().ok()?.cast_unsigned()),
            foreground: fields.get(2)? == fields.get(5)?,
            threads: fields.get(17)?.parse().ok()?,
            // Shells and runtimes catch every fatal signal, only to clean up.
            catches_alarm: catches(libc::SIGALRM) && !catches(libc::SIGXCPU),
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
    pid: u32,
    tid: u32,
    folder: String,
    stat: ProcFile,
    schedstat: ProcFile,
    syscall: ProcFile,
    children: ProcFile,
    known: Option<Known>,
}

impl Task {
    pub(super) fn new(pid: u32, tid: u32) -> Self {
        let folder = format!("/proc/{pid}/task/{tid}");
        let [stat, schedstat, syscall, children] = ["stat", "schedstat", "syscall", "children"]
            .map(|name| ProcFile::new(format!("{folder}/{name}")));
        Self { pid, tid, folder, stat, schedstat, syscall, children, known: None }
    }

    pub(super) fn children(&mut self, pids: &mut Vec<u32>) -> Option<()> {
        pids.extend(self.children.read().ok()?.split_whitespace().filter_map(|pid| pid.parse::<u32>().ok()));
        Some(())
    }

    /// What the thread is doing. One that ends while it is read counts as running, since it just was.
    pub(super) fn sample(&mut self, tty: &Tty<'_>) -> (Thread, Option<Stat>) {
        // The count comes first: if the thread runs during the other reads, the next sample differs.
        let (runs, time_queued) = self.scheduling().unwrap_or_default();
        let stat = self.stat.read().ok().and_then(|text| Stat::parse(&text));
        let plain = |activity: Activity| (Wait::on(activity), Instant::now());
        let (wait, since) = match &stat {
            Some(stat @ Stat { state: 'S' | 'I', .. }) => self.wait(runs, stat, tty),
            Some(Stat { state: 'T' | 't', .. }) => plain(Activity::Stopped),
            Some(Stat { state: 'Z', .. }) => plain(Activity::Dead),
            Some(Stat { state: 'D', .. }) => plain(Activity::Disk),
            _ => plain(Activity::Running),
        };
        let name = stat.as_ref().map(|stat| stat.name.clone()).unwrap_or_default();
        let catches_alarm = stat.as_ref().is_some_and(|stat| stat.catches_alarm);
        let Wait { activity, timer, .. } = wait;
        (
            Thread {
                pid: self.pid,
                tid: self.tid,
                name,
                activity,
                timer,
                catches_alarm,
                since,
                runs,
                time_queued,
            },
            stat,
        )
    }

    /// Some thread has run, and may have changed what this one waits for.
    pub(super) fn mark_stale(&mut self) {
        if let Some(known) = &mut self.known {
            known.stale = known.wait.indirect;
        }
    }

    fn scheduling(&mut self) -> Option<(u64, Duration)> {
        let text = self.schedstat.read().unwrap_or_default();
        let mut numbers = text.split_whitespace().skip(1).filter_map(|number| number.parse::<u64>().ok());
        if let (Some(time_queued), Some(runs @ 1..)) = (numbers.next(), numbers.next()) {
            return Some((runs, Duration::from_nanos(time_queued)));
        }
        // Kernels built without scheduler statistics still count context switches.
        let status = std::fs::read_to_string(format!("{}/status", self.folder)).ok()?;
        let count = |name: &str| field(&status, name)?.parse::<u64>().ok();
        Some((count("voluntary_ctxt_switches")? + count("nonvoluntary_ctxt_switches")?, Duration::ZERO))
    }

    fn wait(&mut self, runs: u64, stat: &Stat, tty: &Tty<'_>) -> (Wait, Instant) {
        let foreground = stat.foreground;
        let known = self.known.filter(|known| known.runs == runs && known.foreground == foreground);
        if let Some(known) = known.filter(|known| !known.stale) {
            return (known.wait, known.since);
        }
        // A thread is marked asleep a moment before it leaves the processor. Reading this file waits
        // for it to leave, and says "running" if it changed its mind.
        let wait = match self.syscall.read() {
            Ok(line) => syscall::decode(&line, &self.folder, &Descriptors::new(&self.folder, stat, tty)),
            Err(_) => Wait::on(Activity::Hidden),
        };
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
                tty: 34816,
                foreground: true,
                threads: 3,
                catches_alarm: true
            }
        );
    }
}
