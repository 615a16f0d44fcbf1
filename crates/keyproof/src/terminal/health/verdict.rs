//! The check that ends every test: the program has not crashed, or the test has dealt with that.

use std::io::{self, Write};

use super::messages::{Counts, FORMATS, Message};
use super::quoted::{self, GivenFiles};
use super::{AbnormalEnd, Health, SHELL_OFFSET, State, diagnose, is_crash};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Exit, Expectation, Frame, Pattern, Setup, Signal, Step};
use crate::text::printable;

/// What a test has done that bears on its verdict.
#[derive(Debug)]
pub(crate) struct Checks {
    /// Whether dropping the terminal ends a test, as it does in the Rust API.
    pub(crate) due_on_drop: bool,
    /// The test has looked at how the program ended.
    pub(crate) saw_exit: bool,
    /// It has checked that something is there.
    pub(crate) saw_something: bool,
    /// It has checked that something is not there.
    saw_absence: bool,
    /// The last step failed, so waiting once more would only repeat its timeout.
    pub(crate) step_failed: bool,
    pub(super) signals_sent: Vec<Signal>,
    /// The markers of the crash messages that the test expected to see.
    awaited: Vec<&'static str>,
    /// An error has already told the test of a crash.
    pub(crate) crash_was_reported: bool,
    pub(super) given: GivenFiles,
}

impl Checks {
    /// Call it before the program starts.
    pub(crate) fn new(setup: &Setup) -> Self {
        Self {
            due_on_drop: false,
            saw_exit: false,
            saw_something: false,
            saw_absence: false,
            step_failed: false,
            signals_sent: Vec::new(),
            awaited: Vec::new(),
            crash_was_reported: false,
            given: GivenFiles::new(setup),
        }
    }

    pub(crate) fn before(&mut self, step: &Step) {
        self.step_failed = false;
        if let Step::Signal(signal) = step
            && !self.signals_sent.contains(signal)
        {
            self.signals_sent.push(*signal);
        }
    }

    pub(crate) fn after(&mut self, step: &Step, passed: bool) {
        let Step::Expect(expectation) = step else { return };
        if expectation.is_of_absence() {
            self.saw_absence = true;
            return;
        }
        self.saw_something = true;
        self.saw_exit |= passed && matches!(expectation, Expectation::Exit(_));
        let Some(pattern) = expectation.awaited_pattern().filter(|_| passed).map(Pattern::to_string) else {
            return;
        };
        for format in FORMATS.iter().filter(|format| pattern.contains(format.marker)) {
            if !self.awaited.contains(&format.marker) {
                self.awaited.push(format.marker);
            }
        }
    }

    /// Whether the test itself asked the program to end in this way, by a signal or by Ctrl+C.
    fn asked_for(&self, exit: Exit) -> bool {
        let number = match exit {
            Exit::Signal(signal) => signal.number(),
            Exit::Code(code) => code - SHELL_OFFSET,
        };
        matches!(number, libc::SIGINT | libc::SIGQUIT)
            || self.signals_sent.iter().any(|signal| signal.number() == number)
    }
}

impl Health<'_> {
    /// The verdict on the program.
    pub(crate) fn verdict(&mut self) -> Result<()> {
        let exit = self.process.exit().filter(|_| self.has_failed());
        let message = match (self.unexamined_crash(), exit) {
            (Some(crash), _) => format!("the program {crash}"),
            (None, Some(exit)) if self.proves_nothing(exit) => {
                format!("the program {}, and the test checks only what is absent", exit.describe())
            }
            _ => return Ok(()),
        };
        let remedy = match (exit, self.abnormal_end()) {
            (Some(exit), _) => format!("`expect exit {exit}`"),
            (None, Some(AbnormalEnd::Message(message))) => format!("`expect \"{}\"`", message.marker.trim()),
            (None, _) => "`expect exit`".to_owned(),
        };
        // Having said it, the terminal must not say it again when it is dropped.
        self.checks.saw_something = true;
        Err(Error::new(ErrorKind::Crashed, message).help(format!("if that is meant, add {remedy}")))
    }

    /// Anything is absent from the screen of a program that never started.
    fn proves_nothing(&self, exit: Exit) -> bool {
        let checks = &self.checks;
        checks.saw_absence && !checks.saw_something && !checks.saw_exit && !checks.asked_for(exit)
    }

    /// The crash that the test has not dealt with.
    pub(crate) fn unexamined_crash(&mut self) -> Option<AbnormalEnd> {
        // An exit code of 0 says nothing of a crash, so having seen that one deals with none.
        if self.checks.saw_exit && self.has_failed() {
            return None;
        }
        let may_have_failed = self.may_have_failed();
        let (checks, exit, process) = (&*self.checks, self.process.exit(), &*self.process);
        let is_fault = |message: &Message| {
            let survived = message.counts == Counts::Always && exit.is_none_or(|exit| !is_crash(exit, &[]));
            let awaited = checks.awaited.contains(&message.marker)
                && (survived || exit.is_none_or(|exit| exit == Exit::Code(0)));
            let outlived = exit.is_none() || checks.saw_exit;
            !(awaited
                || outlived && quoted::is_panic_of_a_child(message, process)
                || checks.given.quote(message))
        };
        let state = State { exit, signals_sent: &checks.signals_sent, may_have_failed };
        diagnose(&mut self.emulation.tail, state, is_fault).map(|end| self.without_secrets(end))
    }

    /// A test in Rust has been given this frame, and with it any exit or crash message in it.
    pub(crate) fn note_frame_shown(&mut self, frame: &Frame) {
        let crash = self.unexamined_crash();
        self.checks.saw_exit |= frame.exit.is_some();
        let Some(crash) = crash else { return };
        self.checks.crash_was_reported |= crash.is_shown_in(&frame.screen.text());
        // insta is about to store the frame with no review.
        let updates = std::env::var("INSTA_UPDATE")
            .is_ok_and(|value| matches!(value.as_str(), "always" | "force" | "1" | "unseen"));
        if updates {
            // Unlike `eprintln!`, this is not captured, so it is seen though the test passes.
            let _ = writeln!(io::stderr(), "warning: the program {}", printable(&crash.to_string()));
        }
    }
}
