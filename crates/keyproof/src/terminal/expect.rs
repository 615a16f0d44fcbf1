//! Waiting for an expectation to come true.

use keyproof_vt::Screen;

pub(crate) use super::unmet::why_false;
use super::unmet::{why_cursor_not_on, why_not_styled};
use super::wait::{self, NotYet};
use super::{Terminal, miss, sources};
use crate::error::{Error, ErrorKind, Result};
use crate::model::time::show_duration;
use crate::model::{Expectation, Source, Styles};
use crate::settle::{Goal, HeldUp, Sample};

pub(super) fn perform(terminal: &mut Terminal, expectation: &Expectation) -> Result<()> {
    check_that_it_can_fail(expectation)?;
    wait_for(terminal, expectation, early_goal(terminal, expectation))
}

/// Waits until the expectation is true of a program that has met its goal, or `early_goal`.
pub(super) fn wait_for(
    terminal: &mut Terminal,
    expectation: &Expectation,
    early_goal: Option<Goal>,
) -> Result<()> {
    let goal = goal(expectation);
    let waited = wait::until(terminal, Some(expectation), |terminal, sample| {
        if let Err(reason) = readiness(terminal, sample, goal, early_goal) {
            return Ok(Err(reason.into()));
        }
        if *expectation == Expectation::Healthy && is_spinning(terminal, sample) {
            return Ok(Err(HeldUp::Running.into()));
        }
        if matches!(expectation, Expectation::Report(_) | Expectation::LastReport(_)) {
            terminal.process.reports.refresh()?;
        }
        match why_false(terminal, expectation) {
            None => Ok(Ok(())),
            Some(why) => {
                lasting_failure(terminal, expectation, sample, why).map_or(Ok(Err(NotYet::Unmet)), Err)
            }
        }
    });
    waited.map_err(|error| match miss::explain(terminal, expectation) {
        Some(why) if error.kind() == ErrorKind::Unmet => error.help(why),
        _ => error,
    })?;
    terminal.settler.expect_passed();
    Ok(())
}

/// Waits until a test's own condition is true of the screen, as `expect` does for text.
pub(super) fn wait_for_condition(
    terminal: &mut Terminal,
    mut condition: impl FnMut(&Screen) -> bool,
) -> Result<()> {
    const WHY: &str = "the condition is not true of the screen";
    let early_goal = (!condition(&terminal.emulation.before_input)).then_some(Goal::Paused);
    let waited = wait::until(terminal, None, |terminal, sample| {
        if let Err(reason) = readiness(terminal, sample, Goal::Waiting, early_goal) {
            return Ok(Err(reason.into()));
        }
        if condition(terminal.emulation.screen()) {
            return Ok(Ok(()));
        }
        once_all_ended(terminal, sample, Error::new(ErrorKind::Unmet, WHY))
            .map_or(Ok(Err(NotYet::Unmet)), Err)
    });
    waited.map_err(|error| match error.kind() {
        ErrorKind::Timeout | ErrorKind::Unstable if !condition(terminal.emulation.screen()) => Error::new(
            ErrorKind::Unmet,
            format!("timed out after {}: {WHY}", show_duration(terminal.timeout)),
        ),
        _ => error,
    })?;
    terminal.settler.expect_passed();
    Ok(())
}

fn readiness(
    terminal: &mut Terminal,
    sample: &Sample,
    goal: Goal,
    early_goal: Option<Goal>,
) -> Result<(), HeldUp> {
    let settler = &mut terminal.settler;
    let settled = settler.check(goal, sample);
    settled.or_else(|reason| early_goal.and_then(|goal| settler.check(goal, sample).ok()).ok_or(reason))?;
    if sample.drawing && !sample.exited { Err(HeldUp::SynchronizedUpdate) } else { Ok(()) }
}

/// Whether the program took input, and has since only computed, with no sign that it wants more.
fn is_spinning(terminal: &mut Terminal, sample: &Sample) -> bool {
    let only_computes = sample.never_rests && !sample.at_rest && !sample.exited;
    only_computes
        && terminal.emulation.tail.had_input()
        && terminal.settler.check(Goal::Waiting, sample).is_err()
}

/// Refuses an expectation that would be true of any program, a broken one too.
fn check_that_it_can_fail(expectation: &Expectation) -> Result<()> {
    let (place, help) = match expectation {
        Expectation::Text(pattern) if pattern.is_in_every_line() => {
            ("on every screen, even a blank one", r"to wait for any text at all, use /\S/")
        }
        Expectation::In(Source::File(_), pattern) if pattern.is_in_every_text() => {
            ("in every file", "to wait until the file exists, leave the pattern out")
        }
        Expectation::In(_, pattern) if pattern.is_in_every_text() => {
            ("in every text", r"to check that there is no text, use `expect not` with /\S/")
        }
        Expectation::NotStyled(pattern, _) if pattern.as_text() == Some("") => {
            ("in no cell", r"to look at all text, use /\S/")
        }
        Expectation::Styled(_, words) | Expectation::NotStyled(_, words) => {
            return Styles::parse(words).map(drop);
        }
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("`expect {expectation}` cannot fail, since the pattern is {place}"))
        .help(help))
}

/// How far the program must have settled before the expectation is tried.
fn goal(expectation: &Expectation) -> Goal {
    match expectation {
        Expectation::Within(inner, _) => goal(inner),
        Expectation::NoText(_)
        | Expectation::NotStyled(..)
        | Expectation::NotIn(..)
        | Expectation::NoFile(_) => Goal::Stable,
        Expectation::Healthy => Goal::Finished,
        Expectation::Text(_)
        | Expectation::Cursor(_)
        | Expectation::Bells(_)
        | Expectation::Report(_)
        | Expectation::Exit(_)
        | Expectation::Stopped
        | Expectation::Styled(..)
        | Expectation::In(..)
        | Expectation::File(_)
        | Expectation::LastReport(_)
        | Expectation::CursorOn(_)
        | Expectation::CursorShape(_)
        | Expectation::CursorHidden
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
        Expectation::Styled(pattern, words) => why_not_styled(before, pattern, words).map(|_| Goal::Paused),
        Expectation::CursorOn(pattern) => why_cursor_not_on(before, pattern).map(|_| Goal::LongPaused),
        Expectation::CursorHidden => before.cursor_visible().then_some(Goal::LongPaused),
        // These may be left over, so the program must at least have nothing more to do for a good while.
        Expectation::In(..)
        | Expectation::File(_)
        | Expectation::LastReport(_)
        | Expectation::CursorShape(_) => Some(Goal::LongPaused),
        Expectation::Within(inner, _) => early_goal(terminal, inner),
        Expectation::NotStyled(..) | Expectation::NotIn(..) | Expectation::NoFile(_) => None,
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
    if matches!(expectation, Expectation::Exit(_)) && terminal.process.exit().is_some() {
        return Some(error);
    }
    if let Expectation::In(source, _) | Expectation::NotIn(source, _) = expectation
        && let Err(unreadable) = sources::read(terminal, source)
    {
        return Some(unreadable);
    }
    once_all_ended(terminal, sample, error)
}

/// The error, if nothing is left of the program that could change the screen.
fn once_all_ended(terminal: &mut Terminal, sample: &Sample, error: Error) -> Option<Error> {
    let exit = terminal.process.exit()?;
    let all_ended = sample.at_rest
        && sample.threads.is_empty()
        && (!sample.kernel_cannot_tell || terminal.settler.check(Goal::Stable, sample).is_ok());
    all_ended.then(|| error.note(format!("the program {}", exit.describe())))
}
