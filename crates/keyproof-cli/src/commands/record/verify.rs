//! Replaying a new script: its snapshot is written, and what varies is found.

use std::path::Path;
use std::time::{Duration, SystemTime};

use keyproof::internal::{
    Config, HIDDEN, Mask, Options, Outcome, Update, check, diff, differing_cells, folder_of, interrupted,
    printable, quoted, write_atomically,
};
use keyproof::{Error, ErrorKind, Screen, Step};

use super::console::{self, confirm};
use super::masks::{Varying, shape};
use super::paint::leftover;
use super::recording::Draft;
use crate::output::{self, BAD, GOOD, counted, shown};

/// How many times masks are offered. Each replay can get further than the last, and show more.
const MOST_OFFERS: usize = 4;

/// Replays the saved script until two runs agree, or no mask can make them, and says whether they do.
/// `patient` takes its place if only that shows what the user saw.
pub(super) fn replay(path: &Path, draft: &mut Draft, mut patient: Option<Draft>) -> anyhow::Result<bool> {
    crate::interrupt::catch()?;
    let mut offers = 0;
    let (first, second) = loop {
        say!("replaying {}", shown(path));
        let (first, second) = replay_twice(path);
        let has_strayed = [&first].into_iter().chain(&second).any(|outcome| strays(outcome, &draft.seen));
        if let Some(patient) = patient.take().filter(|_| has_strayed) {
            write_atomically(path, patient.text())?;
            if !strays(&run(path, Update::Never), &draft.seen) {
                let added = patient
                    .steps
                    .iter()
                    .filter(|step| matches!(step, Step::Expect(_)) && !draft.steps.contains(step));
                added.for_each(|step| say!("added `{step}`, for an answer that comes late"));
                *draft = patient;
                continue;
            }
            write_atomically(path, draft.text())?;
        }
        let masks = varying(&first, second.as_ref(), &draft.seen);
        offers += 1;
        if interrupted() || masks.is_empty() || offers > MOST_OFFERS || !offer(&masks)? {
            break (first, second);
        }
        draft.setup.extend(masks.iter().map(|(mask, _)| mask.to_string()));
        write_atomically(path, draft.text())?;
    };
    if interrupted() {
        return Ok(false);
    }

    let last = second.as_ref().unwrap_or(&first);
    if let Some(error) = last.error() {
        report_failure(error);
        say!(
            "The script is kept. When it is mended, `keyproof test --update {}` writes its snapshot.",
            shown(path)
        );
        return Ok(false);
    }
    let snapshot = Config::find(folder_of(path))?.snapshot_of(path);
    say!("{GOOD}wrote{GOOD:#} {}: {}", shown(&snapshot), counted(draft.seen.len(), "frame"));
    if first.actual != last.actual {
        say!("{}", diff(&first.actual, &last.actual, true));
        output::warning("two replays differ as shown above, so this test will fail until that is masked");
        return Ok(false);
    }
    if let Some((line, saw)) = surprise(last, &draft.seen) {
        let place = format!("{}:{line}", shown(path));
        output::warning(&format!("{place}: you saw {} here, and the replay does not", quoted(saw.trim())));
    }
    say!("Two replays agree. Run it again with `keyproof test {}`.", shown(path));
    Ok(true)
}

/// The screen is as large as this terminal, so it comes first and without its border, or it would
/// push the cause out of sight.
fn report_failure(error: &Error) {
    if let Some(screen) = error.screen() {
        say!("The replay ended with this on its screen:\n{}", leftover(screen, console::size()));
    }
    let text = error.to_string();
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with(['┌', '│', '└'])).collect();
    say!("{BAD}FAILED{BAD:#} {}", lines.join("\n"));
}

/// Why a step failed. A snapshot that is missing or out of date is no failure here.
fn failure(outcome: &Outcome) -> Option<&Error> {
    outcome.runs.iter().find_map(|run| run.error.as_ref())
}

fn run(path: &Path, update: Update) -> Outcome {
    check(path, &Options { update, ..Options::default() })
}

/// Whether a replay failed, or does not show what the user saw.
fn strays(outcome: &Outcome, seen: &[Screen]) -> bool {
    failure(outcome).is_some() || surprise(outcome, seen).is_some()
}

/// The second replay writes the snapshot. There is none if the first fails.
fn replay_twice(path: &Path) -> (Outcome, Option<Outcome>) {
    let first = run(path, Update::Never);
    if failure(&first).is_some() {
        return (first, None);
    }
    // Within one second, a clock or `srand(time(0))` would agree by luck. `time` may lag by a tick.
    let into_second = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_millis();
    std::thread::sleep(Duration::from_millis(1020 - u64::from(into_second)));
    let second = run(path, Update::Always);
    (first, Some(second))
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
            let text = |screen: &'_ Screen, at| screen.cell(at).map(|cell| cell.text().to_owned());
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

/// Says what varies, and asks whether to add its masks to the script.
fn offer(masks: &[(Mask, String)]) -> anyhow::Result<bool> {
    output::warning("the program does not show the same each time");
    for (mask, place) in masks {
        say!("    {}\n        {mask}", printable(place));
    }
    Ok(confirm(&format!(
        "Add {} to the script?",
        if masks.len() == 1 { "this mask" } else { "these masks" }
    ))?)
}

/// The line of the first `snap` whose frame lacks a row that the user saw, and that row.
fn surprise(outcome: &Outcome, seen: &[Screen]) -> Option<(usize, String)> {
    let run = outcome.runs.first()?;
    run.frames.iter().zip(&run.frame_lines).zip(seen).find_map(|((frame, &line), seen)| {
        let rows = seen.rows().into_iter().zip(frame.screen.rows());
        let mut lost = rows.filter(|(saw, replayed)| {
            !saw.is_empty() && !replayed.contains(HIDDEN) && shape(saw) != shape(replayed)
        });
        Some((line, lost.next()?.0))
    })
}
