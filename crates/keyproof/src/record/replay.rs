//! Replaying a new script: its snapshot is written, and what varies is found.

use std::path::Path;
use std::time::{Duration, SystemTime};

use keyproof_vt::{Position, Screen};

use super::masks::{Varying, shape};
use super::recording::Draft;
use crate::error::{Error, ErrorKind};
use crate::model::{Directive, Exit, HIDDEN, Mask, Step, differing_cells};
use crate::suite::{Options, Outcome, Update};

/// Two replays of a new script, or one if that failed.
#[derive(Debug)]
pub(crate) struct Replays {
    first: Outcome,
    second: Option<Outcome>,
    /// The masks for what varies, each with what it hides in words.
    masks: Vec<(Mask, String)>,
}

impl Replays {
    /// Replays the draft, which is saved at `path`. The second replay writes the snapshot.
    pub(crate) fn run(path: &Path, draft: &Draft) -> Self {
        let first = replay(path, Update::Never);
        let is_virtual = draft.clock().is_some_and(|clock| clock.virtual_start().is_some());
        let second = failure(&first).is_none().then(|| {
            // Within one second, a clock or `srand(time(0))` would agree by luck. `time` may lag by a tick.
            let into_second = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_millis();
            if !is_virtual {
                std::thread::sleep(Duration::from_millis(1020 - u64::from(into_second)));
            }
            replay(path, Update::Always)
        });
        // On the virtual clock, a time that differs from the one that the user saw does not vary.
        let seen = if is_virtual { &[] } else { draft.seen.as_slice() };
        Self { masks: varying(&first, second.as_ref(), seen), first, second }
    }

    /// Whether one replay of the draft, which is saved at `path`, passes and shows what the user saw.
    pub(crate) fn is_faithful(path: &Path, draft: &Draft) -> bool {
        !strays(&replay(path, Update::Never), &draft.seen)
    }

    /// Whether either replay failed, or does not show what the user saw.
    pub(crate) fn stray_from(&self, draft: &Draft) -> bool {
        [&self.first].into_iter().chain(&self.second).any(|outcome| strays(outcome, &draft.seen))
    }

    /// What varies, in words, each with the `mask` line that would hide it.
    pub(crate) fn varying(&self) -> Vec<(&str, String)> {
        self.masks.iter().map(|(mask, place)| (place.as_str(), mask.to_string())).collect()
    }

    /// Adds those masks to the draft.
    pub(crate) fn add_masks(&self, draft: &mut Draft) {
        draft.directives.extend(self.masks.iter().map(|(mask, _)| Directive::Mask(mask.clone())));
    }

    /// Why the last replay failed.
    pub(crate) fn error(&self) -> Option<&Error> {
        self.last().error()
    }

    /// A sentence that says how the program crashed, or that it failed before it had any input.
    pub(crate) fn bad_end(&self, draft: &Draft) -> Option<String> {
        let run = self.last().runs.first()?;
        let had_input = draft.steps().iter().any(|step| !matches!(step, Step::Snap(_) | Step::Expect(_)));
        let failure = run.exit.filter(|&exit| exit != Exit::Code(0) && !had_input);
        run.crash.clone().or(failure.map(|exit| format!("the program {} before any input", exit.describe())))
    }

    /// How the replays differ from each other, in colour. It is empty if they agree.
    pub(crate) fn diff(&self) -> String {
        self.first.actual.diff(&self.last().actual, true)
    }

    /// The line of the first `snap` whose frame lacks a row that the user saw, and that row.
    pub(crate) fn missing_row(&self, draft: &Draft) -> Option<(usize, String)> {
        missing_row(self.last(), &draft.seen)
    }

    fn last(&self) -> &Outcome {
        self.second.as_ref().unwrap_or(&self.first)
    }
}

fn replay(path: &Path, update: Update) -> Outcome {
    Outcome::of(path, &Options { update, ..Options::default() })
}

/// Why a step failed. A snapshot that is missing or out of date is no failure here.
pub(super) fn failure(outcome: &Outcome) -> Option<&Error> {
    outcome.runs.iter().find_map(|run| run.error.as_ref())
}

/// Whether a replay failed, or does not show what the user saw.
pub(super) fn strays(outcome: &Outcome, seen: &[Screen]) -> bool {
    failure(outcome).is_some() || missing_row(outcome, seen).is_some()
}

/// The masks for all that differs between the replays, or never stopped changing in one.
fn varying(first: &Outcome, second: Option<&Outcome>, seen: &[Screen]) -> Vec<(Mask, String)> {
    let mut varying = Varying::default();
    let unstable = failure(second.unwrap_or(first)).filter(|error| error.kind() == ErrorKind::Unstable);
    if let Some((error, screen)) = unstable.and_then(|error| Some((error, error.screen()?))) {
        varying.add(screen, screen, error.changing_cells().iter().copied());
    }
    for (one, other) in first.runs.iter().zip(second.iter().flat_map(|second| &second.runs)) {
        one.frames.iter().zip(&other.frames).for_each(|(one, other)| varying.compare(one, other));
        varying.compare_reports(&one.reports, &other.reports);
        // The user took longer than any replay, and so may have seen minutes pass or a timer run.
        for (frame, seen) in other.frames.iter().zip(seen) {
            let screen = &frame.screen;
            let rows: Vec<u16> =
                (0..screen.size().rows).filter(|&row| differs_in_numbers(screen, seen, row)).collect();
            let text = |screen: &'_ Screen, at: Position| screen.cell(at).map(|cell| cell.text().to_owned());
            let cells = differing_cells(screen, seen).into_iter();
            varying.add(
                screen,
                seen,
                cells.filter(|&at| rows.contains(&at.row) && text(screen, at) != text(seen, at)),
            );
        }
    }
    varying.masks()
}

fn differs_in_numbers(one: &Screen, other: &Screen, row: u16) -> bool {
    let (one, other) = (one.row_text(row), other.row_text(row));
    one != other && one.len() == other.len() && shape(&one) == shape(&other)
}

fn missing_row(outcome: &Outcome, seen: &[Screen]) -> Option<(usize, String)> {
    let run = outcome.runs.first()?;
    run.frames.iter().zip(&run.frame_lines).zip(seen).find_map(|((frame, &line), seen)| {
        let rows = seen.rows().into_iter().zip(frame.screen.rows());
        let mut lost = rows.filter(|(saw, replayed)| {
            !saw.is_empty() && !replayed.contains(HIDDEN) && shape(saw) != shape(replayed)
        });
        Some((line, lost.next()?.0))
    })
}
