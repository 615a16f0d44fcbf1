//! Waiting for an expectation to come true, and saying how it did not.

use keyproof_vt::{MouseMode, Screen};

use super::Terminal;
use crate::error::{Error, ErrorKind, Result};
use crate::settle::Goal;
use crate::{Expectation, stty};

/// The most reports that an unmet `expect report` shows.
const REPORTS_SHOWN: usize = 5;

impl Terminal {
    pub(super) fn await_expectation(&mut self, expectation: &Expectation) -> Result<()> {
        let goal = match expectation {
            Expectation::NoText(_) => Goal::Stable,
            Expectation::Healthy => Goal::Finished,
            _ => Goal::Waiting,
        };
        let early = self.counts_early(expectation);
        self.wait(Some(expectation), |terminal, look| {
            // A cursor or a count passes through many values on its way, and those must not match.
            let passing = matches!(expectation, Expectation::Cursor(_) | Expectation::Bells(_));
            let paused = if passing { terminal.judge.parked(look) } else { terminal.judge.paused(look) };
            let ready = terminal.judge.met(goal, look) || early && paused;
            if !ready || look.drawing && !look.exited {
                return Ok(false);
            }
            if matches!(expectation, Expectation::Report(_)) {
                terminal.reports.refresh()?;
            }
            let Some(shortfall) = terminal.shortfall(expectation) else { return Ok(true) };
            // Once the program and all it started have ended, nothing can change.
            let over = look.still
                && look.threads.is_empty()
                && (!look.blind || terminal.judge.met(Goal::Stable, look));
            match terminal.exit {
                // A crash or a panic cannot be taken back.
                _ if *expectation == Expectation::Healthy => Err(Error::new(ErrorKind::Unmet, shortfall)),
                Some(_) if matches!(expectation, Expectation::Exit(_)) => {
                    Err(Error::new(ErrorKind::Unmet, shortfall))
                }
                Some(exit) if over => {
                    Err(Error::new(ErrorKind::Unmet, shortfall)
                        .note(format!("the program {}", exit.describe())))
                }
                _ => Ok(false),
            }
        })?;
        self.judge.vouch();
        Ok(())
    }

    /// Whether the expectation may pass while the program is still at work. It may if it cannot be
    /// left over from before the last input, and so can only be part of the answer.
    fn counts_early(&self, expectation: &Expectation) -> bool {
        match expectation {
            Expectation::Text(pattern) => !pattern.is_on(&self.view.before_input),
            Expectation::Cursor(position) => self.view.before_input.cursor() != *position,
            Expectation::Bells(_) | Expectation::Report(_) => true,
            Expectation::NoText(_) | Expectation::Exit(_) | Expectation::Restored | Expectation::Healthy => {
                false
            }
        }
    }

    /// How the expectation is false now, or `None` if it is true.
    pub(crate) fn shortfall(&mut self, expectation: &Expectation) -> Option<String> {
        let screen: &Screen = self.view.screen(&self.pty);
        match expectation {
            Expectation::Text(pattern) => {
                (!pattern.is_on(screen)).then(|| format!("{pattern} is not on the screen"))
            }
            Expectation::NoText(pattern) => {
                pattern.is_on(screen).then(|| format!("{pattern} is on the screen"))
            }
            Expectation::Cursor(wanted) => (screen.cursor() != *wanted)
                .then(|| format!("the cursor is at {}, not {wanted}", screen.cursor())),
            Expectation::Bells(wanted) => {
                let bells = self.pty.emulator.bells();
                (bells != *wanted).then(|| format!("the count of bells is {bells}, not {wanted}"))
            }
            Expectation::Report(pattern) => {
                let lines = &self.reports.lines;
                (!lines.iter().any(|line| pattern.is_in(line))).then(|| {
                    let last = lines[lines.len().saturating_sub(REPORTS_SHOWN)..].iter();
                    let last: Vec<String> = last.map(|line| format!("`{line:.200}`")).collect();
                    let seen = if last.is_empty() { "none".to_owned() } else { last.join(", ") };
                    format!("no report has {pattern}; the program reported {seen}")
                })
            }
            Expectation::Exit(wanted) => match (self.exit, wanted) {
                (None, _) => Some("the program has not exited".to_owned()),
                (Some(exit), Some(wanted)) if exit != *wanted => {
                    Some(format!("expected exit {wanted}, but the program {}", exit.describe()))
                }
                _ => None,
            },
            Expectation::Restored => {
                let left = self.left_behind();
                (!left.is_empty()).then(|| format!("the terminal is not restored: {}", left.join(", ")))
            }
            Expectation::Healthy => self.ailment().map(|ailment| format!("the program {ailment}")),
        }
    }

    fn left_behind(&self) -> Vec<String> {
        let modes = self.pty.emulator.modes();
        let tty = stty::changes(&self.pty.first_modes, &self.modes);
        let faults = [
            (!tty.is_empty(), format!("the tty has `{}`", tty.join(" "))),
            (!modes.cursor_visible, "the cursor is hidden".to_owned()),
            (modes.alternate_screen, "the alternate screen is on".to_owned()),
            (modes.mouse != MouseMode::Off, "mouse reporting is on".to_owned()),
        ];
        faults.into_iter().filter_map(|(present, fault)| present.then_some(fault)).collect()
    }
}
