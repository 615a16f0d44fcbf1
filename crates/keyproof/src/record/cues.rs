//! The text that the user waited for, for the few places where a replay cannot tell when to go on.

use std::collections::HashSet;

use keyproof_vt::Screen;

use super::masks::shape;
use crate::model::{Expectation, Pattern, Step};

/// Fewer letters than this could be anywhere.
const MIN_LETTERS: usize = 2;

#[derive(Debug, Default)]
pub(super) struct Cues {
    /// The shapes of the phrases on the screen. A number that changes makes no new phrase.
    known: HashSet<String>,
    /// The last phrase to appear since the last input, and whether it was slow to.
    latest: Option<(String, bool)>,
}

/// An `expect` for what last appeared.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Cue {
    pub(super) step: Step,
    pub(super) came_late: bool,
}

/// Runs of text between borders, spinners and gaps.
fn phrases(row: &str) -> impl Iterator<Item = &str> {
    let is_text = |c: char| c.is_alphanumeric() || c.is_ascii();
    let runs = row.split("  ").flat_map(move |part| part.split(move |c| !is_text(c)));
    let words = runs.map(|run| run.trim_matches(|c: char| !c.is_alphanumeric()));
    words.filter(|phrase| phrase.chars().filter(|c| c.is_alphabetic()).count() >= MIN_LETTERS)
}

impl Cues {
    /// Takes in the screen. `is_late` says that the last input is some time ago.
    pub(super) fn observe(&mut self, screen: &Screen, is_late: bool) {
        let rows = screen.rows();
        let shown: Vec<(&str, String)> =
            rows.iter().flat_map(|row| phrases(row)).map(|phrase| (phrase, shape(phrase))).collect();
        let new = shown.iter().filter(|(_, shape)| !self.known.contains(shape));
        if let Some((phrase, _)) = new.max_by_key(|(phrase, _)| phrase.len()) {
            self.latest = Some(((*phrase).to_owned(), is_late));
        }
        self.known = shown.into_iter().map(|(_, shape)| shape).collect();
    }

    /// The cue for what the user does now, if one has appeared and is still there.
    pub(super) fn take(&mut self) -> Option<Cue> {
        let (phrase, came_late) =
            self.latest.take().filter(|(phrase, _)| self.known.contains(&shape(phrase)))?;
        let has_number = phrase.contains(|c: char| c.is_ascii_digit());
        let pattern = if has_number { Pattern::regex(&shape(&phrase)).ok()? } else { phrase.into() };
        Some(Cue { step: Step::Expect(Expectation::Text(pattern)), came_late })
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    /// The cue after a screen that has been acted on, and then these.
    fn cue(first: &str, later: &[&str]) -> Option<String> {
        let mut cues = Cues::default();
        for (number, text) in [first].iter().chain(later).enumerate() {
            let mut emulator = Emulator::new(Size::new(40, 2));
            emulator.feed(text.as_bytes());
            cues.observe(&emulator.screen(), true);
            cues.latest.take_if(|_| number == 0);
        }
        cues.take().map(|cue| cue.step.to_string())
    }

    #[test]
    fn the_cue_is_the_last_new_text_with_its_numbers_left_open() {
        assert_eq!(cue("│Mail│", &["│Mail│ loading...", "│Mail│ all read"]).unwrap(), "expect \"all read\"");
        assert_eq!(cue("", &["on port 4121\r\nup"]).unwrap(), r"expect /on port \d+/");
    }

    #[test]
    fn a_clock_a_spinner_and_text_that_has_gone_are_no_cue() {
        assert_eq!(cue("up 9s  ⠋ wait |", &["up 10s  ⠙ wait /"]), None);
        assert_eq!(cue("", &["saved", ""]), None);
    }
}
