//! Telling a crash from an orderly end. docs/crashes.md gives the rules.
//!
//! | Module | Job |
//! |---|---|
//! | `messages` | How each runtime reports a crash |
//! | `tail` | The end of the program's output, searched for those |
//! | `quoted` | Telling a message that the program only shows from one that is about it |
//! | `verdict` | Whether the test has dealt with a crash |

mod messages;
mod quoted;
mod tail;
#[cfg(test)]
mod tests;
mod verdict;

use std::fmt;

use super::emulation::Emulation;
use crate::error::Error;
use crate::model::{Exit, Signal};
use crate::process::{Activity, Process, Thread};
use messages::Message;
pub(super) use tail::OutputTail;
pub(super) use verdict::Checks;

/// The signals that a program brings on itself.
const CRASHES: [i32; 7] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGABRT, libc::SIGTRAP, libc::SIGSYS];

/// The signals that ask a program to end. Programs raise them again once they have tidied up.
const REQUESTS: [i32; 4] = [libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGHUP];

/// A shell exits with this plus the number of the signal that killed its command.
const SHELL_OFFSET: i32 = 128;

/// How a Rust program exits when its main thread panics.
const RUST_PANIC: i32 = 101;

/// How a shell, `env` or the dynamic loader exits if the real program cannot be run, or is not found.
const NOT_RUNNABLE: i32 = 126;
const NOT_FOUND: i32 = 127;

/// What is wrong with a program that is not healthy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AbnormalEnd {
    /// The exit status alone shows it.
    Exit(Exit),
    /// The program wrote a crash message.
    Message(Message),
}

impl AbnormalEnd {
    /// Whether two ends are likely one bug.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Message(one), Self::Message(other)) => {
                (one.marker, &one.place) == (other.marker, &other.place)
            }
            _ => self == other,
        }
    }

    /// Whether an interrupt could be all there is to it, as when Python answers one with a traceback.
    pub(crate) fn may_be_an_interrupt(&self) -> bool {
        matches!(self, Self::Message(Message { counts: messages::Counts::AtFailure, .. }))
    }

    /// Whether a snapshot's text shows the crash message.
    pub(crate) fn is_shown_in(&self, text: &str) -> bool {
        matches!(self, Self::Message(message) if text.contains(message.marker))
    }
}

/// Completes "the program ...".
impl fmt::Display for AbnormalEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exit(exit @ Exit::Code(RUST_PANIC)) => write!(f, "panicked: it {}", exit.describe()),
            Self::Exit(exit @ Exit::Code(NOT_RUNNABLE)) => {
                write!(f, "{}, which means that a command could not be run", exit.describe())
            }
            Self::Exit(exit @ Exit::Code(NOT_FOUND)) => {
                write!(f, "{}, which means that a command or a library was not found", exit.describe())
            }
            Self::Exit(exit) => write!(f, "crashed: it {}", exit.describe()),
            Self::Message(Message { verb, place, summary, .. }) => {
                f.write_str(verb)?;
                place.iter().try_for_each(|place| write!(f, " at {place}"))?;
                if summary.is_empty() { Ok(()) } else { write!(f, ": {summary}") }
            }
        }
    }
}

/// Whether an exit status is a crash, given the signals that the test sent.
fn is_crash(exit: Exit, sent: &[Signal]) -> bool {
    let was_sent = |number: i32| sent.iter().any(|signal| signal.number() == number);
    match exit {
        Exit::Signal(signal) if CRASHES.contains(&signal.number()) => true,
        Exit::Signal(signal) => !REQUESTS.contains(&signal.number()) && !was_sent(signal.number()),
        Exit::Code(code) if code == SHELL_OFFSET + libc::SIGKILL => !was_sent(libc::SIGKILL),
        Exit::Code(code) => {
            matches!(code, RUST_PANIC | NOT_RUNNABLE | NOT_FOUND) || CRASHES.contains(&(code - SHELL_OFFSET))
        }
    }
}

/// What is known of a program, besides its output.
#[derive(Clone, Copy, Default)]
struct State<'a> {
    exit: Option<Exit>,
    signals_sent: &'a [Signal],
    /// It may have failed though no exit code says so: a shell wraps it, or it is deadlocked.
    may_have_failed: bool,
}

/// What is wrong with a program. `is_own` says whether a message is about the program itself.
fn diagnose(
    tail: &mut OutputTail,
    state: State<'_>,
    is_own: impl Fn(&Message) -> bool,
) -> Option<AbnormalEnd> {
    let crash = state.exit.filter(|&exit| is_crash(exit, state.signals_sent));
    let at_exit = |tail: &OutputTail| match state.exit {
        Some(Exit::Code(code)) if crash.is_none() || code == RUST_PANIC => {
            tail.message_at_exit(code != 0 || state.may_have_failed)
        }
        None if state.may_have_failed => tail.message_at_exit(true),
        _ => None,
    };
    let is_fault = |message: &Message| !message.summary.starts_with("KeyboardInterrupt") && is_own(message);
    let message =
        tail.message_that_always_counts().filter(is_fault).or_else(|| at_exit(tail).filter(is_fault));
    message.map(AbnormalEnd::Message).or(crash.map(AbnormalEnd::Exit))
}

/// A program as of the last sample, and what its test has done. Nothing here waits.
pub(crate) struct Health<'a> {
    pub(super) checks: &'a mut Checks,
    pub(super) process: &'a mut Process,
    pub(super) emulation: &'a mut Emulation,
}

impl Health<'_> {
    /// What is wrong with the program.
    pub(crate) fn abnormal_end(&mut self) -> Option<AbnormalEnd> {
        let (exit, may_have_failed) = (self.process.exit(), self.may_have_failed());
        let state = State { exit, signals_sent: &self.checks.signals_sent, may_have_failed };
        let end = diagnose(&mut self.emulation.tail, state, |message| !self.checks.given.quote(message));
        end.map(|end| self.without_secrets(end))
    }

    fn without_secrets(&self, mut end: AbnormalEnd) -> AbnormalEnd {
        if let AbnormalEnd::Message(Message { summary, text, .. }) = &mut end {
            for text in [summary, text] {
                *text = self.emulation.masks().secrets.hide_in(text);
            }
        }
        end
    }

    fn may_have_failed(&mut self) -> bool {
        match self.process.exit() {
            Some(_) => self.checks.given.is_wrapper,
            // Python waits for its other threads after the traceback. The cheap test comes first.
            None => self.emulation.tail.answer_holds("most recent call last") && self.is_deadlocked(),
        }
    }

    /// Whether all the program's threads wait for each other, with no timer.
    fn is_deadlocked(&mut self) -> bool {
        let threads = self.process.threads().unwrap_or_default();
        let is_stuck = |thread: &Thread| {
            matches!(thread.activity, Activity::Thread | Activity::Child | Activity::Dead)
                && thread.timer.is_none()
                && !thread.hidden_timer
        };
        threads.iter().all(is_stuck) && threads.iter().any(|thread| thread.activity == Activity::Thread)
    }

    /// Why `expect healthy` is false, if it is.
    pub(super) fn why_unhealthy(&mut self) -> Option<String> {
        let crash = self.abnormal_end().map(|end| format!("the program {end}"));
        // One that has had no input may be meant to show something and then wait to be killed.
        let has_hung = |health: &mut Self| health.emulation.tail.had_input() && health.is_deadlocked();
        crash.or_else(|| {
            has_hung(self).then(|| "the program is deadlocked: every thread waits for another".to_owned())
        })
    }

    /// Adds to an error how the program crashed, and what it last wrote if it has crashed or failed.
    pub(super) fn with_last_words(&mut self, mut error: Error) -> Error {
        if let Some(end) = self.abnormal_end() {
            let sentence = format!("the program {end}");
            if !error.has_said(&sentence) {
                error = error.note(sentence);
            }
            self.checks.crash_was_reported = true;
        }
        error.with_last_words(&self.last_words())
    }

    /// The crash message and all that followed it, or else the last lines of a program that failed.
    pub(crate) fn last_words(&mut self) -> String {
        match self.abnormal_end() {
            Some(AbnormalEnd::Message(message)) => message.text,
            _ if self.has_failed() => {
                self.emulation.masks().secrets.hide_in(&self.emulation.tail.last_lines())
            }
            _ => String::new(),
        }
    }

    fn has_failed(&self) -> bool {
        self.process.exit().is_some_and(|exit| exit != Exit::Code(0))
    }
}
