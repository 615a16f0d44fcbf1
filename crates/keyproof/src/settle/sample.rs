//! What the program is doing at one moment.

use std::io;
use std::time::{Duration, Instant};

use super::thresholds::{MAX_ANSWER_TIMER, MAX_REPLY_HOLD};
use crate::process::{Activity, InFlight, Output, Process, Thread};

/// The program and its terminal at one moment.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) at: Instant,
    pub(crate) threads: Vec<Thread>,
    /// Every thread slept through two readings, and no byte was on its way in either direction.
    pub(crate) at_rest: bool,
    /// Some part of the program has not slept for so long that it may never do so.
    pub(crate) never_rests: bool,
    /// The kernel does not say enough, so only a quiet window can.
    pub(crate) kernel_cannot_tell: bool,
    /// Input was sent that the program has not read.
    pub(crate) unread_input: bool,
    pub(crate) exited: bool,
    /// The program is at rest and suspended, as by Ctrl+Z.
    pub(crate) stopped: bool,
    /// The tty passes keys on one by one, not in lines.
    pub(crate) raw: bool,
    /// The program has said that its picture is unfinished.
    pub(crate) drawing: bool,
    /// All bytes the program has written so far.
    pub(crate) written: u64,
}

impl Sample {
    /// Moves all bytes that can move and, with `ask_kernel`, reads what each thread is doing.
    pub(crate) fn take(process: &mut Process, output: &mut dyn Output, ask_kernel: bool) -> io::Result<Self> {
        let at = Instant::now();
        let exited = process.read_exit()?.is_some();
        // Asking also makes the kernel deliver input that is on its way.
        process.pty.has_unread_input()?;
        process.pty.pump(output)?;
        process.read_modes()?;
        let read_threads = |process: &mut Process| if ask_kernel { process.threads() } else { None };
        let mut threads = read_threads(process);
        let mut at_rest = threads.iter().flatten().all(Thread::asleep);
        let mut in_flight = InFlight::Nothing;
        if at_rest {
            in_flight = process.deliver_bytes_in_flight();
            // The program may have changed its modes between their reading and its sleep.
            let timer = process.read_timer();
            process.read_modes()?;
            at_rest = in_flight != InFlight::Bytes && timer == process.read_timer();
        }
        let unread_input = process.pty.has_unread_input()?;
        at_rest = at_rest && !process.pty.pump(output)?;
        if at_rest && let Some(threads) = &mut threads {
            let first = std::mem::replace(threads, read_threads(process).unwrap_or_default());
            // A program that has ended is not at rest until the keeper has said how.
            let alive = |thread: &Thread| thread.pid == process.pid() && !thread.dead();
            at_rest = (exited || first.iter().any(alive)) && none_ran_between(&first, threads);
        }
        let mut sample = Self {
            at,
            kernel_cannot_tell: threads.is_none() || in_flight == InFlight::Unknown,
            threads: threads.unwrap_or_default(),
            at_rest,
            never_rests: false,
            unread_input,
            exited,
            stopped: false,
            raw: process.is_raw(),
            drawing: output.in_synchronized_update(),
            written: process.pty.written,
        };
        sample.stopped = process.read_stopped(at_rest && !sample.reading());
        sample.kernel_cannot_tell |= at_rest && sample.reader_may_be_hidden();
        sample.drawing |= sample.kernel_cannot_tell && output.in_sequence();
        Ok(sample)
    }

    /// Sends the replies to the program's queries, if their time has come.
    pub(crate) fn release_replies(&mut self, process: &mut Process) -> io::Result<()> {
        if process.pty.asked.is_some_and(|asked| self.replies_are_due(asked)) {
            process.pty.answer()?;
            (self.at_rest, self.unread_input) = (false, true);
        }
        Ok(())
    }

    /// Replies wait until the program sleeps, so that they reach it at the same point in every run:
    /// vim, for one, draws less if it finds input waiting. That cannot be had of a program that is
    /// partly or always running.
    fn replies_are_due(&self, asked: Instant) -> bool {
        let partly_running = self.reading() && self.any_thread_runs();
        let held_long_enough = self.at.saturating_duration_since(asked) >= MAX_REPLY_HOLD;
        self.at_rest || self.kernel_cannot_tell || partly_running || held_long_enough
    }

    /// Whether some thread is blocked on the terminal.
    pub(crate) fn reading(&self) -> bool {
        self.threads.iter().any(|thread| thread.activity == Activity::Terminal)
    }

    pub(crate) fn any_thread_runs(&self) -> bool {
        !self.threads.iter().all(Thread::asleep)
    }

    /// Whether the program is known to be asleep, with no timer that could be part of an answer.
    pub(crate) fn in_long_sleep(&self) -> bool {
        self.at_rest && !self.kernel_cannot_tell && !self.wakes_within(MAX_ANSWER_TIMER)
    }

    pub(crate) fn wakes_within(&self, limit: Duration) -> bool {
        self.threads.iter().any(|thread| thread.wakes_within(limit))
    }

    /// Whether a thread that the kernel will not describe might be the one that reads the terminal.
    fn reader_may_be_hidden(&self) -> bool {
        !self.reading() && self.threads.iter().any(|thread| thread.activity == Activity::Hidden)
    }
}

fn none_ran_between(first: &[Thread], second: &[Thread]) -> bool {
    let state = |thread: &Thread| (thread.tid, thread.runs, thread.activity);
    first.iter().map(state).eq(second.iter().map(state))
}
