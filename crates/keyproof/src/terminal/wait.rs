//! The loop that every step waits in: sample, judge, and pause until something may have changed.

use std::time::{Duration, Instant};

use super::Terminal;
use super::timeout::{self, LateSigns};
use crate::error::Result;
use crate::model::time::MAX_TIME;
use crate::model::{Expectation, differing_cells};
use crate::settle::thresholds::{late_in_wait, max_time_without_rest};
use crate::settle::{Goal, HeldUp, Sample};

/// Why a wait goes on.
pub(super) enum NotYet {
    HeldUp(HeldUp),
    /// The program has settled, but what the step expects is false.
    Unmet,
}

impl From<HeldUp> for NotYet {
    fn from(reason: HeldUp) -> Self {
        Self::HeldUp(reason)
    }
}

/// Waits until the program meets the goal.
pub(crate) fn settle(terminal: &mut Terminal, goal: Goal) -> Result<()> {
    terminal.settler.prepare_for(goal);
    until(terminal, None, |terminal, sample| Ok(terminal.settler.check(goal, sample).map_err(Into::into)))
}

/// Performs a `sleep`.
pub(super) fn let_time_pass(terminal: &mut Terminal, time: Duration) -> Result<()> {
    if let Some(goal) = terminal.settler.goal_before_sleep() {
        until(terminal, None, |terminal, sample| {
            Ok(if sample.exited { Ok(()) } else { terminal.settler.check(goal, sample).map_err(Into::into) })
        })?;
    }
    terminal.settler.sleep(time.min(MAX_TIME), &mut terminal.process, &mut terminal.emulation)?;
    terminal.settler.expect_passed();
    Ok(())
}

/// Samples the program until `check` is content or fails. A timeout is blamed on `wanted`, if that is false.
pub(super) fn until(
    terminal: &mut Terminal,
    wanted: Option<&Expectation>,
    mut check: impl FnMut(&mut Terminal, &Sample) -> Result<Result<(), NotYet>>,
) -> Result<()> {
    let timeout = terminal.timeout;
    terminal.settler.wait_began(timeout);
    let mut last_at_rest = Instant::now();
    let mut queued = terminal.process.pty.queued();
    let mut signs = LateSigns::default();
    loop {
        let sample = terminal.settler.sample(&mut terminal.process, &mut terminal.emulation)?;
        // A long paste is timed from when the program last took some of it.
        if terminal.process.pty.queued() < queued {
            queued = terminal.process.pty.queued();
            terminal.settler.wait_began(timeout);
        }
        let waited = terminal.settler.waited(&sample);
        let is_late = waited > late_in_wait(timeout);
        if sample.at_rest {
            last_at_rest = sample.at;
        }
        // A running program may be halfway through a frame, so its screen counts only if no better
        // one is to be had.
        let never_rests = sample.never_rests || sample.at - last_at_rest > max_time_without_rest(timeout);
        if (sample.at_rest || sample.kernel_cannot_tell || never_rests)
            && let Some(old) = terminal.emulation.take_change()
        {
            terminal.settler.screen_changed(&sample);
            if is_late && terminal.settler.waits_for_still_screen() {
                signs.cells.extend(differing_cells(&old, terminal.emulation.masked_screen()));
                signs.changes += 1;
            }
        }
        match check(terminal, &sample)? {
            Ok(()) => {
                terminal.settler.wait_ended(&sample);
                terminal.emulation.record_screen();
                return Ok(());
            }
            Err(NotYet::HeldUp(reason)) if is_late => signs.held_up(reason, never_rests),
            Err(_) => {}
        }
        // The check may have found that a delay is still running, which does not count.
        if terminal.settler.waited(&sample) >= timeout {
            return Err(timeout::error(terminal, wanted, &signs));
        }
        terminal.settler.pause(&mut terminal.process, waited)?;
    }
}
