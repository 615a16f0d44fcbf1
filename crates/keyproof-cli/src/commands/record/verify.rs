//! Replaying a new script: its snapshot is written, and what varies is found.

use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use keyproof::internal::{
    Config, Mask, Options, Outcome, Run, Update, check, diff, differing_cells, folder_of, interrupted,
    printable, quoted, write_atomically,
};
use keyproof::{Error, ErrorKind, Screen};

use super::console::{self, confirm};
use super::masks::{Varying, shape};
use super::paint::leftover;
use super::recording::Draft;
use crate::output::{self, BAD, GOOD, counted, shown};

/// How many times masks are offered. Each replay can get further than the last, and show more.
const MOST_OFFERS: usize = 4;

/// What stands in a masked cell.
const HIDDEN: char = '░';

/// Replays the saved script until two runs agree, or no mask can make them.
pub(super) fn replay(path: &Path, mut draft: Draft) -> anyhow::Result<ExitCode> {
    crate::interrupt::catch()?;
    let mut offers = 0;
    let (first, second) = loop {
        say!("replaying {}", shown(path));
        let (first, second) = replay_twice(path);
        let masks = varying(&first, second.as_ref(), &draft.seen);
        offers += 1;
        if interrupted() || masks.is_empty() || offers > MOST_OFFERS || !offer(&masks)? {
            break (first, second);
        }
        draft.setup.extend(masks.iter().map(|(mask, _)| mask.to_string()));
        write_atomically(path, draft.text())?;
    };
    if interrupted() {
        return Ok(ExitCode::from(crate::FAILED));
    }

    let last = second.as_ref().unwrap_or(&first);
    if let Some(error) = last.error() {
        report_failure(error);
        say!(
            "The script is kept. When it is mended, `keyproof test --update {}` writes its snapshot.",
            shown(path)
        );
        return Ok(ExitCode::from(crate::FAILED));
    }
    let snapshot = Config::find(folder_of(path))?.snapshot_of(path);
    say!("{GOOD}wrote{GOOD:#} {}: {}", shown(&snapshot), counted(draft.seen.len(), "frame"));
    if first.actual != last.actual {
        say!("{}", diff(&first.actual, &last.actual, true));
        output::warning("two replays differ as shown above, so this test will fail until that is masked");
        return Ok(ExitCode::from(crate::FAILED));
    }
    last.runs.iter().for_each(|run| warn_of_surprises(path, run, &draft.seen));
    say!("Two replays agree. Run it again with `keyproof test {}`.", shown(path));
    Ok(ExitCode::SUCCESS)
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

/// The second replay writes the snapshot. There is none if the first fails.
fn replay_twice(path: &Path) -> (Outcome, Option<Outcome>) {
    let run = |update: Update| check(path, &Options { update, ..Options::default() });
    let first = run(Update::Never);
    if failure(&first).is_some() {
        return (first, None);
    }
    // Within one second, a clock or `srand(time(0))` would agree by luck. `time` may lag by a tick.
    let into_second = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_millis();
    std::thread::sleep(Duration::from_millis(1020 - u64::from(into_second)));
    let second = run(Update::Always);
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

/// Warns at the first frame that lacks a row that the user saw. The snapshot is then of something else.
fn warn_of_surprises(path: &Path, run: &Run, seen: &[Screen]) {
    let surprise = run.frames.iter().zip(&run.frame_lines).zip(seen).find_map(|((frame, line), seen)| {
        let rows = seen.rows().into_iter().zip(frame.screen.rows());
        let mut lost = rows.filter(|(saw, replayed)| {
            !saw.is_empty() && !replayed.contains(HIDDEN) && shape(saw) != shape(replayed)
        });
        Some((line, lost.next()?.0))
    });
    if let Some((line, saw)) = surprise {
        let saw = quoted(saw.trim());
        output::warning(&format!(
            "{}:{line}: you saw {saw} here, and the replay does not; if it comes late, put `expect {saw}` \
             before this `snap`",
            shown(path)
        ));
    }
}
