//! Waiting for an expectation to come true, and saying how it did not.

use keyproof_vt::MouseMode;

use super::Terminal;
use super::wait::{self, NotYet};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Expectation, Pattern, stty};
use crate::settle::{Goal, HeldUp, Sample};

/// The most reports that an unmet `expect report` shows.
const MAX_REPORTS_SHOWN: usize = 5;

pub(super) fn perform(terminal: &mut Terminal, expectation: &Expectation) -> Result<()> {
    let (goal, early_goal) = (goal(expectation), early_goal(terminal, expectation));
    wait::until(terminal, Some(expectation), |terminal, sample| {
        let settler = &mut terminal.settler;
        let settled = settler.check(goal, sample);
        let ready = settled
            .or_else(|reason| early_goal.and_then(|goal| settler.check(goal, sample).ok()).ok_or(reason));
        if let Err(reason) = ready {
            return Ok(Err(reason.into()));
        }
        if sample.drawing && !sample.exited {
            return Ok(Err(HeldUp::SynchronizedUpdate.into()));
        }
        if matches!(expectation, Expectation::Report(_)) {
            terminal.process.reports.refresh()?;
        }
        match why_false(terminal, expectation) {
            None => Ok(Ok(())),
            Some(why) => {
                lasting_failure(terminal, expectation, sample, why).map_or(Ok(Err(NotYet::Unmet)), Err)
            }
        }
    })?;
    terminal.settler.expect_passed();
    Ok(())
}

/// How far the program must have settled before the expectation is tried.
fn goal(expectation: &Expectation) -> Goal {
    match expectation {
        Expectation::NoText(_) => Goal::Stable,
        Expectation::Healthy => Goal::Finished,
        Expectation::Text(_)
        | Expectation::Cursor(_)
        | Expectation::Bells(_)
        | Expectation::Report(_)
        | Expectation::Exit(_)
        | Expectation::Stopped
        | Expectation::Restored => Goal::Waiting,
    }
}

/// What is enough for the expectation to pass while the program is still at work. It may do so if it
/// cannot be left over from before the last input, and so can only be part of the answer.
fn early_goal(terminal: &Terminal, expectation: &Expectation) -> Option<Goal> {
    let before = &terminal.emulation.before_input;
    match expectation {
        Expectation::Text(pattern) => (!pattern.is_on(before)).then_some(Goal::Paused),
        Expectation::Report(_) => Some(Goal::Paused),
        // A cursor or a count passes through many values on its way, and those must not match.
        Expectation::Cursor(position) => (before.cursor() != *position).then_some(Goal::LongPaused),
        Expectation::Bells(_) => Some(Goal::LongPaused),
        Expectation::Stopped => None,
        Expectation::NoText(_) | Expectation::Exit(_) | Expectation::Restored | Expectation::Healthy => None,
    }
}

/// The error for a false expectation, if waiting longer cannot make it true.
fn lasting_failure(
    terminal: &mut Terminal,
    expectation: &Expectation,
    sample: &Sample,
    why: String,
) -> Option<Error> {
    let error = Error::new(ErrorKind::Unmet, why);
    // A crash or a panic cannot be taken back.
    if *expectation == Expectation::Healthy {
        return Some(error);
    }
    let exit = terminal.process.exit()?;
    if matches!(expectation, Expectation::Exit(_)) {
        return Some(error);
    }
    let all_ended = sample.at_rest
        && sample.threads.is_empty()
        && (!sample.kernel_cannot_tell || terminal.settler.check(Goal::Stable, sample).is_ok());
    all_ended.then(|| error.note(format!("the program {}", exit.describe())))
}

/// How the expectation is false now, or `None` if it is true.
pub(crate) fn why_false(terminal: &mut Terminal, expectation: &Expectation) -> Option<String> {
    let emulation = &mut terminal.emulation;
    match expectation {
        Expectation::Text(pattern) => {
            (!pattern.is_on(emulation.screen())).then(|| format!("{pattern} is not on the screen"))
        }
        Expectation::NoText(pattern) => {
            pattern.is_on(emulation.screen()).then(|| format!("{pattern} is on the screen"))
        }
        Expectation::Cursor(wanted) => {
            let cursor = emulation.screen().cursor();
            (cursor != *wanted).then(|| format!("the cursor is at {cursor}, not {wanted}"))
        }
        Expectation::Bells(wanted) => {
            let bells = emulation.emulator.bells();
            (bells != *wanted).then(|| format!("the count of bells is {bells}, not {wanted}"))
        }
        Expectation::Report(pattern) => why_no_report(&terminal.process.reports.lines, pattern),
        Expectation::Exit(wanted) => match (terminal.process.exit(), wanted) {
            (None, _) => Some("the program has not exited".to_owned()),
            (Some(exit), Some(wanted)) if exit != *wanted => {
                Some(format!("expected exit {wanted}, but the program {}", exit.describe()))
            }
            _ => None,
        },
        Expectation::Stopped => (!terminal.process.stopped).then(|| "the program is not stopped".to_owned()),
        Expectation::Restored => {
            let left = left_behind(terminal);
            (!left.is_empty()).then(|| format!("the terminal is not restored: {}", left.join(", ")))
        }
        Expectation::Healthy => terminal.abnormal_end().map(|end| format!("the program {end}")),
    }
}

fn why_no_report(lines: &[String], pattern: &Pattern) -> Option<String> {
    (!lines.iter().any(|line| pattern.is_in(line))).then(|| {
        let last = lines[lines.len().saturating_sub(MAX_REPORTS_SHOWN)..].iter();
        let last: Vec<String> = last.map(|line| format!("`{line:.200}`")).collect();
        let seen = if last.is_empty() { "none".to_owned() } else { last.join(", ") };
        format!("no report has {pattern}; the program reported {seen}")
    })
}

fn left_behind(terminal: &Terminal) -> Vec<String> {
    let modes = terminal.emulation.emulator.modes();
    let tty = stty::changes(&terminal.process.pty.first_modes, &terminal.process.modes);
    let faults = [
        (!tty.is_empty(), format!("the tty has `{}`", tty.join(" "))),
        (!modes.cursor_visible, "the cursor is hidden".to_owned()),
        (modes.alternate_screen, "the alternate screen is on".to_owned()),
        (modes.mouse != MouseMode::Off, "mouse reporting is on".to_owned()),
    ];
    faults.into_iter().filter_map(|(present, fault)| present.then_some(fault)).collect()
}
