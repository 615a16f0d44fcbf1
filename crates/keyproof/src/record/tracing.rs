//! What `trace curses` would add to a new script, and which of its lines curses read with echo off.

use std::path::Path;

use keyproof_trace::log;

use super::recording::{Draft, is_enter};
use crate::model::{Directive, Step};
use crate::suite::Test;
use crate::terminal::Terminal;

/// What a replay under `trace curses` showed.
#[derive(Debug, Default)]
struct Findings {
    calls: usize,
    /// The places of the steps that typed text which was read with echo off.
    hidden: Vec<usize>,
}

impl Draft {
    /// Whether the script has `trace curses`.
    pub(crate) fn is_traced(&self) -> bool {
        self.directives.iter().any(|directive| matches!(directive, Directive::TraceCurses))
    }

    /// Adds `trace curses`.
    pub(crate) fn add_trace(&mut self) {
        self.directives.push(Directive::TraceCurses);
    }

    /// If the program uses curses, replays the script, which is saved at `path`, under `trace curses`. What
    /// was read with echo off then counts as a password. Returns how many calls there were to report,
    /// or 0 if `setup` has the script traced already.
    pub(crate) fn try_tracing(&mut self, path: &Path) -> usize {
        let findings = self.uses_curses.then(|| replay(path, self.steps())).flatten().unwrap_or_default();
        self.secrets.extend(findings.hidden);
        let is_shared =
            Test::load(path).is_ok_and(|test| test.script.setup.trace_curses) && !self.is_traced();
        if is_shared { 0 } else { findings.calls }
    }
}

/// Stops quietly at a failure. The replays that follow show it, unless it was tracing that failed.
fn replay(path: &Path, steps: &[Step]) -> Option<Findings> {
    let mut setup = Test::load(path).ok()?.script.setup;
    setup.apply(Directive::TraceCurses);
    let mut terminal = Terminal::start(&setup).ok()?;
    let (mut findings, mut typed, mut seen) = (Findings::default(), Vec::new(), 0);
    for (place, step) in steps.iter().enumerate() {
        let is_text = matches!(step, Step::Type(_) | Step::Paste(_));
        typed.extend(is_text.then_some(place));
        if terminal.step(step).and_then(|_| terminal.reports()).is_err() {
            break;
        }
        let events = terminal.process.workspace.trace.as_ref()?.events();
        for &event in events.iter().skip(seen) {
            findings.calls += usize::from(event != log::STARTED);
            match event {
                log::READ_HIDDEN_LINE => findings.hidden.append(&mut typed),
                log::READ_LINE => typed.clear(),
                _ => {}
            }
        }
        seen = events.len();
        if is_enter(step) {
            typed.clear();
        }
    }
    Some(findings)
}
