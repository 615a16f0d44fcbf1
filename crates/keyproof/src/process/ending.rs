//! Asking a program that is still running at the end of its test to stop, before it is killed.
//!
//! The test's frames and verdict are settled by then, so nothing that the program does here counts.

use std::io;
use std::time::{Duration, Instant};

use keyproof_clock::State;

use super::coverage::Measured;
use super::keeper::Stopping;
use super::{Output, Process, Response, Thread, interrupted};

/// How long a program that is at work may take to stop. One that has coverage to save gets the test's timeout.
const GRACE: Duration = Duration::from_secs(1);

/// The same where the system does not say whether it is at work.
const GRACE_IF_KERNEL_CANNOT_TELL: Duration = Duration::from_millis(200);

/// How often a program that has not yet ended is sampled. Its end is heard of at once.
const SAMPLE_INTERVAL: Duration = Duration::from_millis(2);

/// Takes the program's last output, so that it cannot block on a full terminal.
struct Discard;

impl Output for Discard {
    fn receive(&mut self, _bytes: &[u8]) -> Response {
        Response { replies: Vec::new(), new_size: None }
    }

    fn receive_captured_stderr(&mut self, _bytes: &[u8]) {}

    fn set_time(&mut self, _time: Duration) {}

    fn in_synchronized_update(&self) -> bool {
        false
    }

    fn in_sequence(&self) -> bool {
        false
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Whatever goes wrong, the keeper goes on to kill what is left.
        if !interrupted() && self.stop().is_ok() {
            self.coverage.check_folder(&self.workspace);
        }
    }
}

impl Process {
    fn stop(&mut self) -> io::Result<()> {
        if let Some(exit) = self.read_exit()? {
            self.coverage.check_exit(exit);
            return Ok(());
        }
        let running = self.threads().unwrap_or_default();
        let measured = self.coverage.measured_among(&running);
        let signal = measured.first().map_or(libc::SIGTERM, Measured::signal_to_stop);
        let grace = if measured.is_empty() { GRACE } else { self.coverage.timeout };
        self.keeper.ask_to_stop(signal)?;
        if self.has_virtual_clock() { self.await_virtual_stop(grace) } else { self.await_stop(grace) }?;
        if !measured.is_empty() {
            let left = self.threads().unwrap_or_default();
            self.coverage.check_stopped(&measured, signal, (self.pid(), self.exit()), &left);
        }
        Ok(())
    }

    /// Waits until the program's job has ended, has gone back to sleep, or has had its time.
    fn await_stop(&mut self, grace: Duration) -> io::Result<()> {
        let began = Instant::now();
        let (mut limit, mut before) = (grace, None);
        while began.elapsed() < limit && !interrupted() {
            self.pty.pause(self.keeper.news(), SAMPLE_INTERVAL)?;
            self.keeper.read_news()?;
            if self.keeper.stopping == Stopping::Done {
                break;
            }
            if self.pty.pump(&mut Discard)? || self.keeper.stopping != Stopping::Asked {
                continue;
            }
            let Some(threads) = self.threads() else {
                limit = if self.coverage.is_on() { grace } else { GRACE_IF_KERNEL_CANNOT_TELL };
                continue;
            };
            let left = limit.saturating_sub(began.elapsed());
            let idle = |thread: &Thread| {
                (thread.asleep() && !thread.wakes_within(left)).then_some((thread.tid, thread.runs))
            };
            let now: Option<Vec<(u32, u64)>> = threads.iter().map(idle).collect();
            // A program that has ended is waited for until the keeper has said how.
            let is_known = self.exit().is_some()
                || threads.iter().any(|thread| thread.pid == self.pid() && !thread.dead());
            if is_known && now.is_some() && now == before {
                break;
            }
            before = now;
        }
        Ok(())
    }

    /// The same on the virtual clock, where [`GRACE`] of the program's time passes.
    fn await_virtual_stop(&mut self, grace: Duration) -> io::Result<()> {
        let began = Instant::now();
        let end = self.advance_clock(Duration::ZERO)?.now + GRACE;
        while self.keeper.stopping != Stopping::Done && began.elapsed() < grace && !interrupted() {
            let status = self.advance_clock(end)?;
            if !self.pty.pump(&mut Discard)? && status.state == State::AtRest && status.now >= end {
                break;
            }
        }
        Ok(())
    }
}
