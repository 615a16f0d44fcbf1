//! Ending a test: waiting for the last answer, judging the program, and keeping what it did.

use std::time::Duration;

use super::transcript::Transcript;
use super::{Terminal, frames, wait};
use crate::error::{Error, Result};
use crate::model::{Attachment, Exit, Frame};
use crate::settle::Goal;
use crate::text::printable;

/// The longest that a terminal which is dropped waits for a busy program.
const MAX_WAIT_ON_DROP: Duration = Duration::from_secs(3);

/// Lets the program finish with the last input, so that its reports and exit are all in.
pub(crate) fn await_last_answer(terminal: &mut Terminal) -> Result<()> {
    let finished = wait::settle(terminal, Goal::Finished).and_then(|()| terminal.process.reports.refresh());
    finished.map_err(|error| terminal.explain(error))
}

/// The verdict on the program, as of the last sample.
pub(crate) fn check(terminal: &mut Terminal) -> Result<()> {
    terminal.health().verdict().map_err(|error| terminal.explain(error))
}

/// Ends a test in Rust, and panics if its program has crashed.
pub(super) fn on_drop(terminal: &mut Terminal) {
    if std::thread::panicking()
        && let Some(note) = terminal.keep_folder_if_asked()
    {
        eprintln!("note: {note}");
    }
    let Some(error) = terminal.checks.due_on_drop.then(|| failure_on_drop(terminal)).flatten() else {
        return;
    };
    // A second panic would abort all the tests. The crash may well be the cause of the first.
    if std::thread::panicking() {
        eprintln!("{error}");
    } else {
        panic!("{error}");
    }
}

fn failure_on_drop(terminal: &mut Terminal) -> Option<Error> {
    let hurried = terminal.checks.step_failed || std::thread::panicking();
    terminal.timeout = if hurried { Duration::ZERO } else { terminal.timeout.min(MAX_WAIT_ON_DROP) };
    // A test may well end while its program is busy, so only a crash counts here.
    let _ = wait::settle(terminal, Goal::Finished);
    if terminal.checks.crash_was_reported { None } else { check(terminal).err() }
}

/// What is left of a program once its terminal is closed.
#[derive(Debug, Default)]
pub(crate) struct Remains {
    pub(crate) crash: Option<String>,
    pub(crate) last_screen: Option<Frame>,
    pub(crate) attachments: Vec<(usize, Attachment)>,
    pub(crate) reports: Vec<String>,
    pub(crate) exit: Option<Exit>,
    pub(crate) screen_warnings: Vec<String>,
    pub(crate) transcript: Option<Transcript>,
}

/// Ends the program without waiting for it, and returns what it had done.
pub(crate) fn close(mut terminal: Terminal) -> Remains {
    // After a failure this only adds detail, and the failure itself is what gets reported.
    let _ = terminal.process.reports.refresh();
    terminal.emulation.record_screen();
    let reports = frames::masked_reports(&terminal, 0);
    Remains {
        crash: terminal.health().abnormal_end().map(|crash| printable(&format!("the program {crash}"))),
        last_screen: (terminal.taken.frames == 0)
            .then(|| frames::current(&mut terminal, "last".to_owned(), reports.clone())),
        attachments: std::mem::take(&mut terminal.taken.attachments),
        reports,
        exit: terminal.process.exit(),
        screen_warnings: terminal.emulation.screen_warnings(),
        transcript: terminal.emulation.transcript.take(),
    }
}
