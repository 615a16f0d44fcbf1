//! Telling a crash or a panic from an orderly end.

use std::fmt;
use std::sync::LazyLock;

use regex::bytes::Regex;

use crate::model::Exit;

/// The signals that a program brings on itself.
const CRASHES: [i32; 7] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGABRT, libc::SIGTRAP, libc::SIGSYS];

/// A shell exits with this plus the number of the signal that killed its command.
const SHELL_OFFSET: i32 = 128;

/// How a Rust program exits when its main thread panics.
const RUST_PANIC: i32 = 101;

/// The output kept for finding a panic message in: room for a long backtrace after it.
const KEPT_BYTES: usize = 32 << 10;

/// A Rust panic, which counts even if only one thread died of it.
static RUST: LazyLock<Regex> = LazyLock::new(|| {
    compile(
        r"\nthread '[^'\n]*' (?:\(\d+\) )?panicked at ((?-u:[^\n])+?:\d+):\d+:\r*\n((?-u:[^\r\n]){0,200})",
    )
});

/// A Python traceback or a Go panic. Programs also print those that they survive, so one counts only
/// with a failing exit code.
static OTHERS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
    [
        r"(?-u)Traceback \(most recent call last\):\r*\n(?: [^\n]*\n)+([^\r\n]{1,200})",
        r"(?-u)(?:panic|fatal error): ([^\r\n]{1,200})(?s:.*?)\ngoroutine \d+ ",
    ]
    .map(compile)
});

fn compile(expression: &str) -> Regex {
    Regex::new(expression).expect("the expression is a valid constant")
}

/// What is wrong with a program that is not healthy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AbnormalEnd {
    Crash(Exit),
    /// `place` is `FILE:LINE`, where that is known.
    Panic {
        place: Option<String>,
        message: String,
    },
}

/// Completes "the program ...".
impl fmt::Display for AbnormalEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crash(exit) => write!(f, "crashed: it {}", exit.describe()),
            Self::Panic { place: Some(place), message } => write!(f, "panicked at {place}: {message}"),
            Self::Panic { place: None, message } => write!(f, "panicked: {message}"),
        }
    }
}

/// The end of the program's output. The screen will not do: a panic message is often written to an
/// alternate screen that is then left, or to a screen too small for it.
#[derive(Debug, Default)]
pub(super) struct OutputTail {
    tail: Vec<u8>,
    /// How much of `tail` is known to hold no Rust panic.
    searched: usize,
}

impl OutputTail {
    pub(super) fn feed(&mut self, output: &[u8]) {
        if self.tail.len() > 2 * KEPT_BYTES {
            let dropped = self.tail.drain(..self.tail.len() - KEPT_BYTES).len();
            self.searched = self.searched.saturating_sub(dropped);
        }
        self.tail.extend_from_slice(output);
    }

    pub(super) fn diagnose(&mut self, exit: Option<Exit>) -> Option<AbnormalEnd> {
        /// Covers a message that was only partly written at the last search.
        const OVERLAP: usize = 512;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let fresh = &self.tail[self.searched.saturating_sub(OVERLAP)..];
        // The plain search spares most runs the compiling of the expression.
        if String::from_utf8_lossy(fresh).contains("panicked at ")
            && let Some(found) = RUST.captures(fresh)
        {
            return Some(AbnormalEnd::Panic { place: Some(text(&found[1])), message: text(&found[2]) });
        }
        self.searched = self.tail.len();
        let exit = exit?;
        let message = match exit {
            Exit::Signal(signal) => {
                return CRASHES.contains(&signal.number()).then_some(AbnormalEnd::Crash(exit));
            }
            Exit::Code(code) if CRASHES.contains(&(code - SHELL_OFFSET)) => {
                return Some(AbnormalEnd::Crash(exit));
            }
            Exit::Code(0) => return None,
            Exit::Code(RUST_PANIC) => format!("it {}", exit.describe()),
            Exit::Code(_) => text(&OTHERS.iter().find_map(|other| other.captures(&self.tail))?[1]),
        };
        Some(AbnormalEnd::Panic { place: None, message })
    }
}

/// Whether the program died of a signal that it brought on itself.
pub(crate) fn is_crash(exit: Exit) -> bool {
    matches!(exit, Exit::Signal(signal) if CRASHES.contains(&signal.number()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diagnosis(output: &str, exit: Option<Exit>) -> Option<String> {
        let mut output_tail = OutputTail::default();
        output_tail.feed(output.as_bytes());
        output_tail.diagnose(exit).map(|end| end.to_string())
    }

    fn killed(name: &str) -> Option<Exit> {
        Some(Exit::Signal(name.parse().unwrap()))
    }

    #[test]
    fn only_signals_that_a_program_brings_on_itself_are_crashes() {
        assert_eq!(diagnosis("", killed("SEGV")).unwrap(), "crashed: it was killed by SIGSEGV");
        assert!(diagnosis("", Some(Exit::Code(SHELL_OFFSET + libc::SIGABRT))).is_some());
        for exit in [killed("INT"), killed("TERM"), Some(Exit::Code(1)), Some(Exit::Code(130)), None] {
            assert_eq!(diagnosis("", exit), None, "{exit:?}");
        }
    }

    #[test]
    fn a_rust_panic_counts_while_the_program_runs_and_however_it_was_split() {
        let mut output_tail = OutputTail::default();
        (0..100).for_each(|_| output_tail.feed(&[b'x'; 4096]));
        output_tail.feed(b"\r\nthread 'worker' (7) panicked at src/a.rs");
        assert_eq!(output_tail.diagnose(None), None);
        output_tail.feed(b":3:9:\r\nno luck\r\nnote: run with");
        assert_eq!(output_tail.diagnose(None).unwrap().to_string(), "panicked at src/a.rs:3: no luck");
        assert!(output_tail.tail.len() < 3 * KEPT_BYTES);
    }

    #[test]
    fn a_panic_whose_message_was_replaced_shows_in_the_exit_code() {
        assert_eq!(diagnosis("Oops", Some(Exit::Code(101))).unwrap(), "panicked: it exited with code 101");
    }

    #[test]
    fn python_and_go_tracebacks_count_only_with_a_failing_exit() {
        let python = "Traceback (most recent call last):\r\n  File \"a.py\", line 1\r\nKeyError: 3\r\n";
        let go = "panic: index out of range\n\ngoroutine 1 [running]:\n";
        assert_eq!(diagnosis(python, Some(Exit::Code(1))).unwrap(), "panicked: KeyError: 3");
        assert_eq!(diagnosis(go, Some(Exit::Code(2))).unwrap(), "panicked: index out of range");
        for exit in [None, Some(Exit::Code(0)), killed("INT")] {
            assert_eq!(diagnosis(python, exit), None, "{exit:?}");
        }
    }
}
