//! The messages in which runtimes and checkers report a crash. docs/crashes.md lists them for users.

use std::sync::OnceLock;

use regex::Regex;

use super::tail::as_lines;

/// The most characters of a message that a headline quotes.
const MAX_SUMMARY_CHARS: usize = 200;

/// The most lines kept from the start of a message on.
const MAX_LINES: usize = 1000;

/// When a message shows that the program is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counts {
    /// Even if the program goes on: one thread has died, or a checker has found a fault.
    Always,
    /// If the program then ends, with any code.
    AtExit,
    /// As `AtFailure`, and with any code if a full-screen application closed to print it.
    AtAppExit,
    /// If the program then ends with a failure. Programs also print those that they survive.
    AtFailure,
}

/// One runtime's way to report a crash.
#[derive(Debug)]
pub(super) struct Format {
    pub(super) counts: Counts,
    /// Completes "the program ...".
    verb: &'static str,
    /// Words that every such message has, with no change of colour between them.
    pub(super) marker: &'static str,
    /// Matches from the start of the message. It captures a `summary`, and may capture a `place`.
    expression: &'static str,
    compiled: OnceLock<Regex>,
}

const fn format(
    counts: Counts,
    verb: &'static str,
    marker: &'static str,
    expression: &'static str,
) -> Format {
    Format { counts, verb, marker, expression, compiled: OnceLock::new() }
}

const PANICKED: &str = "panicked";
const CRASHED: &str = "crashed";
const FAULTY: &str = "failed a run-time check";
const LOST_THREAD: &str = "had an uncaught exception";

/// Another thread or process may write in the middle of a message, so most of these allow other lines there.
#[rustfmt::skip]
pub(super) static FORMATS: [Format; 29] = {
    use Counts::{Always, AtAppExit, AtExit, AtFailure};
    [
        // Rust, Rust before 1.73, color-eyre and better-panic.
        format(Always, PANICKED, "panicked", r"thread '[^'\n]*' (?:\(\d+\) )?panicked at (?<place>\S[^\n\v]*?:\d+):\d+:\n(?<summary>.*)"),
        format(Always, PANICKED, "panicked", r"thread '[^'\n]*' panicked at '(?<summary>.*)', (?<place>\S+:\d+):\d+\n"),
        format(Always, PANICKED, "panicked", r"The application panicked \(crashed\)\.\n(?:Message:)? +(?<summary>.*)\n(?:Location: +(?<place>\S+))?"),
        // AddressSanitizer and its kin, UndefinedBehaviorSanitizer, Go's race detector, and Valgrind.
        format(Always, FAULTY, "Sanitizer", r"(?:==\d+== ?)?(?:ERROR|WARNING): (?<summary>\w+Sanitizer: .*?)(?: on (?:unknown )?(?:address )?0x.*| \(pid=.*)?\n"),
        format(Always, FAULTY, "runtime error", r"(?<place>[^\s:]+:\d+):\d+: runtime error: (?<summary>.*)\n"),
        format(Always, FAULTY, "DATA RACE", r"WARNING: (?<summary>DATA RACE)\n"),
        format(Always, FAULTY, "ERROR SUMMARY", r"(?:==\d+== .*\n)*==\d+== ERROR SUMMARY: (?<summary>[1-9][\d,]* errors from \d+ contexts)"),
        // In Python a child of multiprocessing, an asyncio callback, a thread and a task; and a Java thread.
        format(Always, LOST_THREAD, "Traceback", r"(?:Process \S+-[\d:]+:|Exception in (?:Tkinter )?callback.*(?:\nhandle: .*)?)\nTraceback \(most recent call last\):(?s:.*?)\n(?: .*\n)+(?<summary>.+)"),
        format(Always, LOST_THREAD, "Exception in thread", r"Exception in thread .*:\n(?s:.*?)Traceback \(most recent call last\):(?s:.*?)\n(?: .*\n)+(?<summary>.+)"),
        format(Always, LOST_THREAD, "never retrieved", r"Task exception was never retrieved\n(?s:.*?)Traceback \(most recent call last\):(?s:.*?)\n(?: .*\n)+(?<summary>.+)"),
        format(Always, LOST_THREAD, "Exception in thread", r#"Exception in thread "[^"\n]*" (?<summary>.+)\n(?:.*\n)*?\s+at "#),
        // Bubble Tea, Ink and Textual catch a crash, print it, and may exit with 0.
        format(AtExit, PANICKED, "Caught panic", r"Caught panic:\s+(?<summary>.+)(?s:.*?)Restoring terminal"),
        format(AtExit, CRASHED, " ERROR ", r"  ERROR  (?<summary>.+)\n(?s:.*?)\n +-.*\((?:file:)?\S*[./]"),
        format(AtAppExit, PANICKED, "most recent call last", r"╭─+ Traceback \(most recent call last\) (?s:.*)╯\n(?<summary>.+)"),
        // A wrapping shell, about its command.
        format(AtExit, CRASHED, "Segmentation fault", r"(?:.*: line \d+: +\d+ (?<summary>Segmentation fault)|(?<alone>Segmentation fault)(?: \(core dumped\))?\n)"),
        format(AtExit, CRASHED, "core dumped", r"(?<summary>(?:Aborted|Bus error|Illegal instruction|Floating point exception)) +\(core dumped\)"),
        // What C, C++ and Rust print as they abort, where a wrapper or a parent hides the signal.
        format(AtExit, CRASHED, "Assertion", r"(?<place>[^\s:]+:\d+): .*: (?<summary>Assertion `.*' failed)\.\n"),
        format(AtExit, CRASHED, "terminate called", r"(?<summary>terminate called (?:after throwing|without).*)\n"),
        format(AtExit, CRASHED, "***: terminated", r"\*\*\* (?<summary>.*) \*\*\*: terminated\n"),
        format(AtExit, CRASHED, "double free", r"(?<summary>free\(\): double free detected.*|double free or corruption \(.*)\n"),
        format(AtExit, CRASHED, "overflowed its stack", r"(?<summary>thread '.*' .*has overflowed its stack)\n"),
        // Python: the last exception of a chain, a group of exceptions, and code that does not compile.
        format(AtFailure, PANICKED, "most recent call last", r#"Traceback \(most recent call last\):(?s:.*)  File ".*\n(?:\s.*\n)*(?<summary>\S.*)"#),
        format(AtFailure, PANICKED, "Exception Group", r" +\+ Exception Group Traceback .*\n(?: +\|  .*\n)+ +\| (?<summary>.+)"),
        format(AtFailure, CRASHED, "Error", r#"  File ".*", line \d+\n(?: .*\n)*(?<summary>(?:Syntax|Indentation|Tab)Error: .*)"#),
        // Go.
        format(AtFailure, PANICKED, "goroutine ", r"(?:panic: |fatal error: |(?<alone>SIG(?:SEGV|BUS|ABRT|ILL|FPE): .*))(?<summary>.*)(?s:.*?)\ngoroutine \d+ "),
        // node, with and without the line of source that threw.
        format(AtFailure, CRASHED, "Node.js v", r"(?:[^\n\v]*:\d+\n.*\n\s*\^+ *\n+(?<summary>.+)|(?<alone>\[?\w*Error\b.*))(?s:.*?)\nNode\.js v\d"),
        // Ruby, Lua and OCaml.
        format(AtFailure, CRASHED, ":in ", r"(?<place>[^\s:]+:\d+):in [`'].*?': (?<summary>.* \([\w:]+\))\n"),
        format(AtFailure, CRASHED, "stack traceback", r"(?<summary>[^\n\v]+)\nstack traceback:\n"),
        format(AtFailure, CRASHED, "Fatal error", r"Fatal error: (?<summary>exception .+)"),
    ]
};

/// A crash message that a program wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message {
    pub(crate) counts: Counts,
    pub(super) verb: &'static str,
    pub(super) marker: &'static str,
    /// `FILE:LINE`, where that is known.
    pub(super) place: Option<String>,
    /// What went wrong, in one line. It may be empty.
    pub(super) summary: String,
    /// The message and all that followed it.
    pub(super) text: String,
}

impl Format {
    pub(super) fn may_be_in(&self, output: &[u8]) -> bool {
        memchr::memmem::find(output, self.marker.as_bytes()).is_some()
    }

    /// The first such message in text that has no control sequences, and where it starts.
    pub(super) fn find(&self, text: &str) -> Option<(usize, Message)> {
        let compile = || Regex::new(self.expression).expect("the expression is a valid constant");
        let found = self.compiled.get_or_init(compile).captures(text)?;
        let start = found.get(0)?.start();
        let summary = found.name("alone").or(found.name("summary")).map_or("", |part| part.as_str());
        let summary = as_lines(summary);
        let message = Message {
            counts: self.counts,
            verb: self.verb,
            marker: self.marker,
            place: found.name("place").map(|place| place.as_str().to_owned()),
            summary: summary.lines().next().unwrap_or_default().chars().take(MAX_SUMMARY_CHARS).collect(),
            text: shortened(&as_lines(&text[start..])),
        };
        Some((start, message))
    }
}

/// Leaves out the middle of a very long text: some runtimes give the cause first, and some last.
fn shortened(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    if lines.len() <= MAX_LINES {
        return text.to_owned();
    }
    let (head, tail) = (&lines[..MAX_LINES / 2], &lines[lines.len() - MAX_LINES / 2..]);
    format!("{}\n[{} lines left out]\n{}", head.join("\n"), lines.len() - MAX_LINES, tail.join("\n"))
}
