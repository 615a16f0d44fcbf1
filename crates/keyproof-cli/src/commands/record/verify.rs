//! Replaying a new script, and asking the user what to do about what varies.

use std::path::Path;

use keyproof::Error;
use keyproof::internal::files::write_atomically;
use keyproof::internal::record::{Draft, Replays};
use keyproof::internal::suite::{Test, interrupted};
use keyproof::internal::text::{counted, printable, quoted};

use super::console::{self, confirm};
use super::paint::leftover;
use crate::output::{self, BAD, GOOD, shown};

/// How many times masks are offered. Each replay can get further than the last, and show more.
const MAX_OFFERS: usize = 4;

/// Replays the saved script until two runs agree, or no mask can make them, and says whether they do.
/// `patient` takes its place if only that shows what the user saw.
pub(super) fn replay(path: &Path, draft: &mut Draft, mut patient: Option<Draft>) -> anyhow::Result<bool> {
    crate::interrupt::catch()?;
    if let Some(line) = draft.choose_clock(patient.as_mut(), path)? {
        say!("added `{line}`");
    }
    offer_tracing(path, draft, &mut patient)?;
    let mut offers = 0;
    let replays = loop {
        say!("replaying {}", shown(path));
        let replays = Replays::run(path, draft);
        if let Some(patient) = patient.take().filter(|_| replays.stray_from(draft)) {
            write_atomically(path, patient.text())?;
            if Replays::is_faithful(path, &patient) {
                patient
                    .waits_not_in(draft)
                    .for_each(|step| say!("added `{step}`, for an answer that comes late"));
                *draft = patient;
                continue;
            }
            write_atomically(path, draft.text())?;
        }
        offers += 1;
        if interrupted() || offers > MAX_OFFERS || !offer_masks(&replays)? {
            break replays;
        }
        replays.add_masks(draft);
        write_atomically(path, draft.text())?;
    };
    if interrupted() { Ok(false) } else { conclude(path, draft, &replays) }
}

fn conclude(path: &Path, draft: &Draft, replays: &Replays) -> anyhow::Result<bool> {
    if let Some(error) = replays.error() {
        report_failure(error);
        say!(
            "The script is kept. When it is mended, `keyproof test --update {}` writes its snapshot.",
            shown(path)
        );
        return Ok(false);
    }
    say!("{GOOD}wrote{GOOD:#} {}: {}", shown(&Test::load(path)?.snapshot), counted(draft.frames(), "frame"));
    if let Some(end) = replays.bad_end(draft) {
        output::warning(&end);
        output::warning("the script expects that, so it passes only while the program stays broken");
    }
    let diff = replays.diff();
    if !diff.is_empty() {
        say!("{diff}");
        output::warning("two replays differ as shown above, so this test will fail until that is masked");
        return Ok(false);
    }
    if let Some((line, saw)) = replays.missing_row(draft) {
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
    say!("{BAD}FAILED{BAD:#} {}", error.clone().without_screen());
}

/// If `trace curses` would report anything, asks whether to add it to the script.
fn offer_tracing(path: &Path, draft: &mut Draft, patient: &mut Option<Draft>) -> anyhow::Result<()> {
    let calls = draft.try_tracing(path).max(patient.as_mut().map_or(0, |patient| patient.try_tracing(path)));
    if calls == 0 || draft.is_traced() || interrupted() {
        return Ok(());
    }
    say!("The program made {} of functions such as getstr and instr.", counted(calls, "call"));
    if confirm("Add `trace curses`, so that the snapshot holds what each returned?")? {
        patient.iter_mut().for_each(Draft::add_trace);
        draft.add_trace();
        write_atomically(path, draft.text())?;
    }
    Ok(())
}

/// If anything varies, says what, and asks whether to add its masks to the script.
fn offer_masks(replays: &Replays) -> anyhow::Result<bool> {
    let varying = replays.varying();
    if varying.is_empty() {
        return Ok(false);
    }
    output::warning("the program does not show the same each time");
    for (place, mask) in &varying {
        say!("    {}\n        {mask}", printable(place));
    }
    Ok(confirm(&format!(
        "Add {} to the script?",
        if varying.len() == 1 { "this mask" } else { "these masks" }
    ))?)
}
