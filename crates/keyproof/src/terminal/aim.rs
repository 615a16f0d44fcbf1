//! Turning a pattern into the cell that the mouse goes to.

use keyproof_vt::{Position, Screen};

use super::{Terminal, expect};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Expectation, Mouse, Pattern, Target};
use crate::text::listed;

/// The most places that an error lists.
const MAX_LISTED_MATCHES: usize = 12;

/// The same use of the mouse with a cell for each pattern. It waits for the patterns to be shown.
pub(super) fn resolve(terminal: &mut Terminal, mouse: &Mouse) -> Result<Mouse> {
    let mut mouse = mouse.clone();
    for target in mouse.targets_mut() {
        if let Target::Match(pattern) = target {
            // Text may yet move while the program is at work, so it must be waiting for input.
            expect::wait_for(terminal, &Expectation::Text(pattern.clone()), None)?;
        }
    }
    for target in mouse.targets_mut() {
        if let Target::Match(pattern) = target {
            *target = Target::Cell(only_match(pattern, terminal.emulation.screen()).map_err(|why| {
                Error::new(ErrorKind::Unmet, why).help("give a pattern that matches once, or a position")
            })?);
        }
    }
    Ok(mouse)
}

/// The first cell of the pattern's match, or why there is not exactly one.
pub(super) fn only_match(pattern: &Pattern, screen: &Screen) -> Result<Position, String> {
    match &pattern.find_on(screen)[..] {
        [] => Err(format!("{pattern} is not on the screen")),
        [found] => Ok(found.first()),
        all => {
            let shown = all.iter().take(MAX_LISTED_MATCHES).map(|found| found.first().to_string());
            let more = (all.len() > MAX_LISTED_MATCHES).then(|| "more".to_owned());
            let places = listed(&shown.chain(more).collect::<Vec<String>>(), "and");
            Err(format!("{pattern} is on the screen {} times: at {places}", all.len()))
        }
    }
}
