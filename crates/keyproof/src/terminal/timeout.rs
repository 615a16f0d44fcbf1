//! Saying why a wait ran out of time.

use std::collections::BTreeSet;

use keyproof_vt::Position;

use super::{Terminal, expect};
use crate::error::{Error, ErrorKind};
use crate::model::time::show_duration;
use crate::model::{Expectation, Mask};
use crate::process::Process;
use crate::settle::HeldUp;

/// The most threads, and the most masks, that one error lists.
const MAX_LISTED_THREADS: usize = 12;
const MAX_LISTED_MASKS: usize = 12;

/// What was seen late in a wait, when the first drawing is long over.
#[derive(Default)]
pub(super) struct LateSigns {
    /// The cells that changed, and how often the screen did.
    pub(super) cells: BTreeSet<Position>,
    pub(super) changes: u32,
    reason: Option<HeldUp>,
}

impl LateSigns {
    /// A program that ticks is now and then caught running. That is the reason only if it never rests.
    pub(super) fn held_up(&mut self, reason: HeldUp, never_rests: bool) {
        if reason != HeldUp::Running || never_rests {
            self.reason = Some(reason);
        }
    }
}

pub(super) fn error(terminal: &mut Terminal, wanted: Option<&Expectation>, signs: &LateSigns) -> Error {
    let lead = format!("timed out after {}", show_duration(terminal.timeout));
    let error = match wanted.and_then(|expectation| expect::why_false(terminal, expectation)) {
        Some(why) => Error::new(ErrorKind::Unmet, format!("{lead}: {why}")),
        None if signs.changes > 1 => unstable(&lead, &signs.cells),
        None => signs.reason.unwrap_or(HeldUp::Running).into_error(&lead),
    };
    let error = terminal.settler.explain_timeout(error);
    with_threads(with_likely_cause(error, terminal), &mut terminal.process)
}

fn with_likely_cause(error: Error, terminal: &Terminal) -> Error {
    let unknown = terminal.emulation.emulator.unknown_sequences();
    if terminal.process.stopped {
        error.note("the program is stopped; `signal CONT` resumes it")
    } else if unknown.iter().any(|(sequence, _)| sequence.contains("kitty graphics query")) {
        error.note(
            "the program may be waiting for the reply to its kitty graphics query, which xterm never sends",
        )
    } else {
        error
    }
}

fn with_threads(mut error: Error, process: &mut Process) -> Error {
    // A process's idle helper threads say little, so its first thread and the busy ones come first.
    let mut threads = process.threads().unwrap_or_default();
    threads.sort_by_key(|thread| thread.tid != thread.pid && thread.asleep());
    for thread in threads.iter().take(MAX_LISTED_THREADS) {
        error = error.note(thread.to_string());
    }
    if threads.len() > MAX_LISTED_THREADS {
        error = error.note(format!("and {} more threads", threads.len() - MAX_LISTED_THREADS));
    }
    error
}

fn unstable(lead: &str, cells: &BTreeSet<Position>) -> Error {
    let masks = Mask::covering(cells);
    if masks.is_empty() {
        return Error::new(ErrorKind::Unstable, format!("{lead}: the cursor never stopped changing"));
    }
    let list = |show: fn(&Mask) -> String| {
        masks.iter().take(MAX_LISTED_MASKS).map(show).collect::<Vec<String>>().join(" and ")
    };
    Error::new(
        ErrorKind::Unstable,
        format!("{lead}: the screen never stopped changing at {}", list(Mask::place)),
    )
    .with_changing_cells(cells.iter().copied())
    .help(format!("hide the changing cells with {}", list(|mask| format!("`{mask}`"))))
}
