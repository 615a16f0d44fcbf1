//! Replaying a new script, and asking the user what to do about what varies.

use std::path::Path;

use super::User;
use super::recording::Draft;
use super::replay::Replays;
use crate::error::{Error, Result};
use crate::files::write_atomically;
use crate::process::interrupted;
use crate::suite::Test;
use crate::text::{counted, printable, quoted, shown};

/// How many times masks are offered. Each replay can get further than the last, and show more.
const MAX_OFFERS: usize = 4;

/// Replays the saved script until two runs agree, or no mask can make them, and says whether they do.
/// `with_waits` takes its place if only that shows what the user saw.
pub(super) fn replay(
    path: &Path,
    draft: &mut Draft,
    mut with_waits: Option<Draft>,
    user: &dyn User,
) -> Result<bool> {
    if let Some(line) = draft.choose_clock(with_waits.as_mut(), path)? {
        user.say(&format!("added `{line}`"));
    }
    offer_tracing(path, draft, &mut with_waits, user)?;
    let mut offers = 0;
    let replays = loop {
        user.say(&format!("replaying {}", shown(path)));
        let replays = Replays::run(path, draft);
        if let Some(with_waits) = with_waits.take().filter(|_| replays.stray_from(draft)) {
            write_atomically(path, with_waits.text())?;
            if Replays::is_faithful(path, &with_waits) {
                with_waits
                    .waits_not_in(draft)
                    .for_each(|step| user.say(&format!("added `{step}`, for an answer that comes late")));
                *draft = with_waits;
                continue;
            }
            write_atomically(path, draft.text())?;
        }
        offers += 1;
        if interrupted() || offers > MAX_OFFERS || !offer_masks(&replays, user)? {
            break replays;
        }
        replays.add_masks(draft);
        write_atomically(path, draft.text())?;
    };
    if interrupted() { Ok(false) } else { conclude(path, draft, &replays, user) }
}

fn conclude(path: &Path, draft: &Draft, replays: &Replays, user: &dyn User) -> Result<bool> {
    if let Some(error) = replays.error() {
        user.show_failure(error);
        user.say(&format!(
            "The script is kept. When it is mended, `keyproof test --update {}` writes its snapshot.",
            shown(path)
        ));
        return Ok(false);
    }
    user.announce("wrote", &Test::load(path)?.snapshot, &counted(draft.frames(), "frame"));
    if let Some(end) = replays.bad_end(draft) {
        user.warn(&end);
        user.warn("the script expects that, so it passes only while the program stays broken");
    }
    let diff = replays.diff();
    if !diff.is_empty() {
        user.say(&diff);
        user.warn("two replays differ as shown above, so this test will fail until that is masked");
        return Ok(false);
    }
    if let Some((line, saw)) = replays.missing_row(draft) {
        let place = format!("{}:{line}", shown(path));
        user.warn(&format!("{place}: you saw {} here, and the replay does not", quoted(saw.trim())));
    }
    user.say(&format!("Two replays agree. Run it again with `keyproof test {}`.", shown(path)));
    Ok(true)
}

/// If `trace curses` would report anything, asks whether to add it to the script.
fn offer_tracing(
    path: &Path,
    draft: &mut Draft,
    with_waits: &mut Option<Draft>,
    user: &dyn User,
) -> Result<()> {
    let calls =
        draft.try_tracing(path).max(with_waits.as_mut().map_or(0, |with_waits| with_waits.try_tracing(path)));
    if calls == 0 || draft.is_traced() || interrupted() {
        return Ok(());
    }
    user.say(&format!("The program made {} of functions such as getstr and instr.", counted(calls, "call")));
    if confirm(user, "Add `trace curses`, so that the snapshot holds what each returned?")? {
        with_waits.iter_mut().for_each(Draft::add_trace);
        draft.add_trace();
        write_atomically(path, draft.text())?;
    }
    Ok(())
}

/// If anything varies, says what, and asks whether to add its masks to the script.
fn offer_masks(replays: &Replays, user: &dyn User) -> Result<bool> {
    let varying = replays.varying();
    if varying.is_empty() {
        return Ok(false);
    }
    user.warn("the program does not show the same each time");
    for (place, mask) in &varying {
        user.say(&format!("    {}\n        {mask}", printable(place)));
    }
    let masks = if varying.len() == 1 { "this mask" } else { "these masks" };
    confirm(user, &format!("Add {masks} to the script?"))
}

fn confirm(user: &dyn User, question: &str) -> Result<bool> {
    user.confirm(question).map_err(|error| Error::io("use this terminal", error))
}
