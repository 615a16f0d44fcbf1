//! Moving time, one timer after another, with the tree at rest between them.

use std::io;
use std::time::{Duration, Instant};

use super::calls::OnExit;
use super::os::memory::Memory;
use super::os::{ptrace, signal};
use super::time::Deadline;
use super::timers::TimerId;
use super::tree::Control;
use super::{Pid, Tracer};
use crate::{State, Status};

/// The real time after which an unfinished request is answered, so that the caller can read output,
/// watch its timeout and be interrupted.
const MAX_TURN: Duration = Duration::from_millis(10);

/// The steps in which time moves while it must go no faster than real time.
const PACED_STEP: Duration = Duration::from_millis(1);

/// What is due at a deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Due {
    Timer(TimerId),
    Thread { serial: u64, tid: Pid },
}

impl Tracer {
    /// Lets the tree come to rest, and then moves time to `until`. Timers that are due at exactly that
    /// time fire. It returns within some milliseconds, so the caller repeats it until the state is [`State::AtRest`].
    pub fn advance(&mut self, until: Duration) -> io::Result<Status> {
        let limit = Instant::now() + MAX_TURN;
        let had_ended = self.exit.is_some();
        loop {
            if !self.come_to_rest(limit)? || self.exit.is_some() != had_ended {
                return Ok(self.status(State::Unfinished));
            }
            if self.terminal.has_output() {
                return Ok(self.status(State::HasOutput));
            }
            if self.sockets.update(&mut self.tree) {
                continue;
            }
            let next = self.next_due();
            if next.is_none_or(|(deadline, _)| deadline.at > self.time.now) {
                if self.time.now >= until {
                    return Ok(self.status(State::AtRest));
                }
                self.move_toward(next.map_or(until, |(deadline, _)| deadline.at.min(until)));
            }
            if let Some((_, due)) = next.filter(|(deadline, _)| deadline.at <= self.time.now) {
                self.fire(due);
            }
            if Instant::now() >= limit {
                return Ok(self.status(State::Unfinished));
            }
        }
    }

    fn status(&mut self, state: State) -> Status {
        Status {
            state,
            now: self.time.now,
            next_timer: self.next_due().map(|(deadline, _)| deadline.at),
            asking: state == State::AtRest && self.is_asking(),
            paced: self.keeps_real_pace(),
            listening: self.sockets.is_listening(),
            obstacle: self.obstacle.clone(),
        }
    }

    fn next_due(&mut self) -> Option<(Deadline, Due)> {
        let threads = self.tree.threads.iter();
        let waits = threads.filter_map(|(&tid, thread)| {
            Some((thread.deadline()?, Due::Thread { serial: thread.serial, tid }))
        });
        waits.chain(self.timers.next().map(|(deadline, id)| (deadline, Due::Timer(id)))).min()
    }

    /// Whether the tree may be waiting for something that runs on the real clock.
    fn keeps_real_pace(&self) -> bool {
        self.sockets.has_outside_connection()
            || self.tree.processes.values().any(|process| process.record.is_none())
    }

    fn move_toward(&mut self, mut target: Duration) {
        if self.keeps_real_pace() {
            target = target.min(self.time.now + PACED_STEP);
            let too_early = (target - self.time.now).saturating_sub(self.moved_at.elapsed());
            if !too_early.is_zero() {
                return signal::wait_for_child(too_early);
            }
        }
        self.time.now = target;
        self.moved_at = Instant::now();
        self.looks.clear();
        for pid in self.tree.processes.keys().copied().collect::<Vec<Pid>>() {
            self.publish_time(pid);
        }
    }

    /// Writes the time where a process's vDSO reads it.
    pub(super) fn publish_time(&self, pid: Pid) {
        let Some(process) = self.tree.processes.get(&pid) else { return };
        let Some(record) = process.record else { return };
        let readings = process.spinning.allowance(self.time.now).readings;
        self.tree.threads_of(pid).any(|tid| record.write(Memory(tid), &self.time, readings).is_ok());
    }

    fn fire(&mut self, due: Due) {
        let tid = match due {
            Due::Timer(id) => return self.timers.fire(id, &self.time),
            Due::Thread { tid, .. } => tid,
        };
        let Some(thread) = self.tree.threads.get_mut(&tid) else { return };
        self.tree.last_active = tid;
        // This fails only if the thread has been killed, which the next wait reports.
        let _ = match &mut thread.control {
            Control::InCall(_, OnExit::Wait(wait)) => {
                wait.expire();
                ptrace::interrupt(tid)
            }
            Control::Sleeping(_) => self.end_short_sleep(tid),
            Control::Spinning(_) => {
                thread.control = Control::Free;
                self.call_entered(tid)
            }
            Control::Free | Control::InCall(..) | Control::InVfork | Control::Suspended => {
                self.fire_implicit_timeout(tid)
            }
        };
    }
}
