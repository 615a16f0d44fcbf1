//! Settling on the virtual clock, where nothing is guessed: the test decides what time it is.
//!
//! The tracer, in the keeper, moves the program's time when asked and says when the program is at rest.
//! This module decides how far to move it. docs/clock.md gives the rules.
//!
//! | Module | Job |
//! |---|---|
//! | This one | The [`Settler`]: asking the tracer, and moving bytes meanwhile |
//! | `schedule` | The rules. It does no I/O and reads no clock |
//! | `limits` | What to say when the virtual clock cannot be had, or a program cannot run on it |

mod limits;
mod schedule;

use std::time::{Duration, Instant};

use keyproof_clock::{State, Status};

use crate::error::{Error, Result};
use crate::model::Setup;
use crate::model::time::show_duration;
use crate::process::{Output, Process, broken, check_interrupt};
use crate::settle::thresholds::{MAX_PAUSE, MAX_REPLY_HOLD, MAX_SAMPLE_TIME, patience};
use crate::settle::{Goal, HeldUp, Sample, Settled, Settler};
pub(crate) use limits::fall_back;
use schedule::{Moment, Next, Schedule};

#[derive(Debug)]
pub(crate) struct VirtualSettler {
    schedule: Schedule,
    timeout: Duration,
    strict: bool,
    /// The tracer's last answer.
    status: Status,
    /// The program's time that the next sample is to be taken at.
    target: Duration,
    /// The program's time when the last sample was taken at rest.
    rested_at: Duration,
    /// When time last moved or this wait began, whichever is later.
    stuck_since: Instant,
}

impl VirtualSettler {
    /// For a program that has just started.
    pub(crate) fn new(setup: &Setup) -> Self {
        Self {
            schedule: Schedule::new(setup.delays(), setup.timeout()),
            timeout: setup.timeout(),
            strict: limits::is_strict(setup),
            status: Status {
                state: State::Unfinished,
                now: Duration::ZERO,
                next_timer: None,
                asking: false,
                paced: false,
                listening: false,
                obstacle: None,
            },
            target: Duration::ZERO,
            rested_at: Duration::ZERO,
            stuck_since: Instant::now(),
        }
    }

    /// Has the tracer take one turn toward the target. Returns whether the program is at rest there.
    fn take_turn(&mut self, process: &mut Process, output: &mut dyn Output) -> Result<bool> {
        check_interrupt()?;
        let now = self.status.now;
        let has_input_queued = process.pty.queued() > 0 || process.pty.streams.has_input_queued();
        // A program that has asked a question must not time out for want of the reply. And the next piece
        // of a long input, or the first request for input, must be seen to at the very time.
        let until = if process.pty.asked.is_some() {
            now
        } else if !has_input_queued && self.schedule.has_asked() {
            self.target
        } else if self.status.state == State::AtRest {
            self.status.next_timer.map_or(self.target, |timer| timer.min(self.target))
        } else {
            now
        };
        self.status = process.advance_clock(until).map_err(broken)?;
        if self.status.now > now {
            self.stuck_since = Instant::now();
        }
        self.status.obstacle.iter().try_for_each(|obstacle| limits::report(obstacle, self.strict))?;

        output.set_time(self.status.now);
        let at_rest = self.status.state == State::AtRest;
        let mut moved = (!at_rest || has_input_queued) && process.pty.pump(output).map_err(broken)?;
        // Replies wait until the program sleeps, so that they reach it at the same point in every run.
        if process.pty.asked.is_some_and(|asked| at_rest || asked.elapsed() >= MAX_REPLY_HOLD) {
            process.pty.answer().map_err(broken)?;
            moved = true;
        }
        if moved {
            self.status.state = State::Unfinished;
        } else if at_rest && (self.status.asking || process.exit().is_some()) {
            self.schedule.saw_asking(self.status.now);
        }
        Ok(self.status.state == State::AtRest && self.status.now >= self.target)
    }

    fn moment(&self, sample: &Sample) -> Moment {
        Moment {
            now: self.status.now,
            next_timer: self.status.next_timer,
            // A stopped program is as done as one that waits for a key.
            asking: self.status.asking || sample.stopped,
            unread_input: sample.unread_input,
            exited: sample.exited,
            drawing: sample.drawing,
        }
    }
}

impl Settler for VirtualSettler {
    fn prepare_for(&mut self, goal: Goal) {
        self.target = self.target.max(self.schedule.end_of_delays(goal));
    }

    fn wait_began(&mut self, timeout: Duration) {
        (self.timeout, self.stuck_since) = (timeout, Instant::now());
        self.schedule.wait_began(self.target, timeout);
    }

    fn waited(&self, sample: &Sample) -> Duration {
        self.schedule.waited(self.rested_at).max(sample.at.saturating_duration_since(self.stuck_since))
    }

    fn sample(&mut self, process: &mut Process, output: &mut dyn Output) -> Result<Sample> {
        let began = Instant::now();
        let mut at_rest = self.take_turn(process, output)?;
        while !at_rest && began.elapsed() < MAX_SAMPLE_TIME {
            at_rest = self.take_turn(process, output)?;
        }
        if at_rest {
            self.rested_at = self.status.now;
        }
        process.read_modes().map_err(broken)?;
        let exited = process.exit().is_some();
        Ok(Sample {
            at: Instant::now(),
            // They matter only to tell whether anything is left of a program that has ended.
            threads: if exited { process.threads().unwrap_or_default() } else { Vec::new() },
            at_rest,
            never_rests: !at_rest && self.stuck_since.elapsed() >= patience(self.timeout),
            kernel_cannot_tell: false,
            unread_input: process.pty.has_unread_input().map_err(broken)?,
            exited,
            stopped: process.read_stopped(at_rest),
            raw: process.is_raw(),
            drawing: output.in_synchronized_update(),
            written: process.pty.written,
        })
    }

    fn check(&mut self, goal: Goal, sample: &Sample) -> Settled {
        let moment = self.moment(sample);
        if sample.at_rest {
            self.schedule.check(goal, &moment)
        } else if sample.never_rests && self.schedule.is_met_while_computing(goal, &moment) {
            Ok(())
        } else {
            Err(HeldUp::Computing)
        }
    }

    fn pause(&mut self, process: &mut Process, _waited: Duration) -> Result<()> {
        let Status { state, now, next_timer, paced, listening, .. } = self.status;
        if state != State::AtRest || now < self.target {
            return Ok(());
        }
        match self.schedule.next(next_timer) {
            Next::EndOfDelay(time) => self.target = time,
            // What comes from outside comes in real time, and must be looked for often.
            Next::Timer(time) if paced => self.target = time.min(now + MAX_PAUSE),
            Next::Timeout(_) if paced || listening => process.pause(&[], MAX_PAUSE)?,
            Next::Timer(time) | Next::Timeout(time) => self.target = time.max(now),
        }
        Ok(())
    }

    fn sleep(&mut self, time: Duration, process: &mut Process, output: &mut dyn Output) -> Result<()> {
        self.target = self.schedule.end_of_key_delay().max(self.target) + time;
        self.stuck_since = Instant::now();
        while !self.sample(process, output)?.at_rest {
            if self.stuck_since.elapsed() >= self.timeout {
                return Err(
                    HeldUp::Computing.into_error(&format!("timed out after {}", show_duration(self.timeout)))
                );
            }
        }
        Ok(())
    }

    /// Any wait could move time, and a sleep must be exact.
    fn goal_before_sleep(&self) -> Option<Goal> {
        None
    }

    fn can_stop_time(&self) -> bool {
        true
    }

    fn waits_for_still_screen(&self) -> bool {
        false
    }

    fn input_sent(&mut self, lone_escape: bool) {
        self.status.state = State::Unfinished;
        self.target = self.status.now;
        self.schedule.input_sent(self.status.now, lone_escape);
    }

    fn screen_changed(&mut self, _sample: &Sample) {}

    fn expect_passed(&mut self) {
        self.schedule.expect_passed();
    }

    fn wait_ended(&mut self, _sample: &Sample) {}

    fn virtual_time(&self) -> Option<crate::settle::VirtualTime> {
        let now = self.schedule.end_of_key_delay().max(self.status.now);
        Some(crate::settle::VirtualTime {
            now,
            next_timer: self.status.next_timer.map(|timer| timer.saturating_sub(now)),
        })
    }

    fn explain_timeout(&self, error: Error) -> Error {
        let Status { state, now, next_timer, paced, listening, .. } = self.status;
        let time = format!("the virtual clock is at {}", show_duration(now));
        error.note(match next_timer {
            _ if state != State::AtRest => time,
            Some(timer) => format!("{time}, and the next timer is due {} later", show_duration(timer - now)),
            None if paced || listening => format!("{time}, and no timer is set"),
            None => format!("{time}, and no timer is set, so nothing more can happen"),
        })
    }
}
