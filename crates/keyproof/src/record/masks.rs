//! Choosing the masks that hide what varies.
//!
//! Two runs show only that the last digit of a clock differs. The mask must hide all of the clock,
//! and is a pattern where one can be found, since a rectangle hides its cells in every frame.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

use keyproof_vt::{Position, Screen};
use regex::Regex;

use crate::model::{Frame, Mask, Pattern, differing_cells};

/// Dates and times, the longest first: as `date` prints them, as ISO 8601 does, and alone.
static TIMES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    [
        r"[A-Z]\w\w [A-Z]\w\w [ \d]\d \d\d:\d\d:\d\d( [A-Z]+)? \d{4}",
        r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?",
        r"\d\d:\d\d:\d\d\.\d+",
        r"\d\d:\d\d:\d\d",
    ]
    .into_iter()
    .filter_map(|expression| Regex::new(expression).ok())
    .collect()
});

/// What was found to vary.
#[derive(Debug, Default)]
pub(super) struct Varying {
    /// Each pattern, with the first place where it was needed.
    patterns: Vec<(Mask, String)>,
    cells: BTreeSet<Position>,
}

/// A row of a screen or a report, as the text of each of its cells.
struct Line<'a>(Vec<&'a str>);

impl<'a> Line<'a> {
    fn of_row(screen: &'a Screen, row: u16) -> Self {
        Self(screen.cells(row).map(|cell| cell.text()).collect())
    }

    fn of_report(report: &'a str) -> Self {
        Self(report.split_inclusive(|_| true).collect())
    }

    fn text(&self, cols: Range<usize>) -> String {
        self.0.iter().take(cols.end).skip(cols.start).copied().collect()
    }

    fn is_word(&self, col: usize) -> bool {
        let part = |c: char| c.is_alphanumeric() || c.is_ascii_punctuation();
        self.0.get(col).is_some_and(|text| text.chars().next().is_none_or(part))
    }

    /// The columns of the match of `regex` that covers `col`.
    fn found(&self, regex: &Regex, col: usize) -> Option<Range<usize>> {
        let (text, offset) = (self.0.concat(), self.text(0..col).len());
        let found = regex.find_iter(&text).find(|found| found.range().contains(&offset))?;
        let start = col.saturating_sub(text[found.start()..offset].chars().count());
        Some(start..start + found.as_str().chars().count())
    }
}

/// A regular expression for `text` with any numbers in place of its own.
pub(super) fn shape(text: &str) -> String {
    let bytes = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let piece = |run: &[u8]| match String::from_utf8_lossy(run) {
        _ if run[0].is_ascii_digit() => r"\d+".to_owned(),
        literal => regex::escape(&literal),
    };
    bytes.map(piece).collect()
}

/// The columns to hide for a difference at `col`, and a pattern that does so if there is one.
fn cover(one: &Line<'_>, other: &Line<'_>, col: usize) -> (Range<usize>, Option<String>) {
    for regex in TIMES.iter() {
        if let Some(cols) =
            one.found(regex, col).filter(|cols| other.found(regex, col).as_ref() == Some(cols))
        {
            return (cols, Some(regex.as_str().to_owned()));
        }
    }
    let is_word = |&col: &usize| one.is_word(col) || other.is_word(col);
    let start = |from: usize| (0..from).rev().take_while(is_word).last().unwrap_or(from);
    let end = |from: usize| (from + 1..).take_while(is_word).last().unwrap_or(from) + 1;
    let word = start(col)..end(col);
    // A bare number would hide all others, so it is known by the word before it, or else after.
    let before = word.start.checked_sub(2).filter(is_word).map(|col| start(col)..word.end);
    let after = Some(word.end + 1).filter(is_word).map(|col| word.start..end(col));
    let has = |cols: &Range<usize>, test: fn(char) -> bool| one.text(cols.clone()).contains(test);
    let context =
        [Some(word.clone()), before, after].into_iter().flatten().find(|cols| has(cols, char::is_alphabetic));
    let Some(context) = context.or(Some(word.clone()).filter(|cols| has(cols, |c| c.is_ascii_punctuation())))
    else {
        return (word, None);
    };
    let (text, other_text) = (one.text(context.clone()), other.text(context));
    let has_number = has(&word, |c| c.is_ascii_digit());
    let fits = has_number && text.len() == other_text.len() && shape(&text) == shape(&other_text);
    (word, fits.then(|| shape(&text)))
}

impl Varying {
    /// Notes how two takes of one frame differ.
    pub(super) fn compare(&mut self, one: &Frame, other: &Frame) {
        self.add(&one.screen, &other.screen, differing_cells(&one.screen, &other.screen));
        self.compare_reports(&one.reports, &other.reports);
    }

    pub(super) fn compare_reports(&mut self, one: &[String], other: &[String]) {
        for (one, other) in one.iter().zip(other) {
            let (one, other) = (Line::of_report(one), Line::of_report(other));
            for col in (0..one.0.len()).filter(|&col| other.0.get(col) != one.0.get(col)) {
                if let (cols, Some(pattern)) = cover(&one, &other, col) {
                    self.add_pattern(&pattern, || format!("a report varies in `{}`", one.text(cols)));
                }
            }
        }
    }

    /// Notes that these cells differ between two screens, or keep changing on one.
    pub(super) fn add(&mut self, one: &Screen, other: &Screen, cells: impl IntoIterator<Item = Position>) {
        let mut covered: Option<Position> = None;
        for at in cells {
            if covered.is_some_and(|last| at <= last) {
                continue;
            }
            let (one, other) = (Line::of_row(one, at.row), Line::of_row(other, at.row));
            let (cols, pattern) = cover(&one, &other, at.col.into());
            let position = |col: usize| Position::new(at.row, col as u16);
            let (first, last) = (position(cols.start), position(cols.end - 1));
            covered = Some(last);
            let place =
                || format!("{} varies: `{}`", Mask::region(first, last).place(), one.text(cols.clone()));
            if !pattern.is_some_and(|pattern| self.add_pattern(&pattern, place)) {
                self.cells.extend(cols.map(position));
            }
        }
    }

    fn add_pattern(&mut self, expression: &str, place: impl FnOnce() -> String) -> bool {
        let Ok(mask) = Pattern::regex(expression).map(Mask::Pattern) else { return false };
        if self.patterns.iter().all(|(known, _)| *known != mask) {
            self.patterns.push((mask, place()));
        }
        true
    }

    /// Each mask, with what it hides in words.
    pub(super) fn masks(self) -> Vec<(Mask, String)> {
        let regions = Mask::covering(&self.cells).into_iter().map(|mask| {
            let place = format!("{} varies", mask.place());
            (mask, place)
        });
        self.patterns.into_iter().chain(regions).collect()
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    fn masks(one: &str, other: &str) -> Vec<String> {
        let [one, other] = [one, other].map(|text| {
            let mut emulator = Emulator::new(Size::new(40, 1));
            emulator.feed(text.as_bytes());
            emulator.screen()
        });
        let mut varying = Varying::default();
        varying.add(&one, &other, differing_cells(&one, &other));
        varying.masks().iter().map(|(mask, _)| mask.to_string()).collect()
    }

    #[test]
    fn one_digit_of_a_clock_hides_the_whole_time_and_its_date() {
        assert_eq!(masks("日 [12:00:01]", "日 [12:00:02]"), [r"mask /\d\d:\d\d:\d\d/"]);
        let date = masks("Sun Dec  6 01:09:48 UTC 2026", "Sun Dec  6 01:09:51 UTC 2026");
        assert_eq!(date, [format!("mask /{}/", TIMES[0])]);
    }

    #[test]
    fn a_number_is_known_by_its_unit_or_its_neighbour() {
        assert_eq!(masks("took 1.25s", "took 1.31s"), [r"mask /\d+\.\d+s/"]);
        assert_eq!(masks("3 jobs, pid 4121", "3 jobs, pid 4128"), [r"mask /pid \d+/"]);
        assert_eq!(masks("v1.2 load 0.25", "v1.2 load 0.31"), [r"mask /load \d+\.\d+/"]);
        assert_eq!(masks("41 KB/s", "47 KB/s"), [r"mask /\d+ KB\/s/"]);
    }

    #[test]
    fn anything_else_is_hidden_by_a_rectangle_around_the_longer_word() {
        assert_eq!(masks("│id a9f│", "│id a2c│"), ["mask 0,4 0,6"]);
        assert_eq!(masks("n 998  x", "n 1002 x"), ["mask 0,2 0,5"]);
        assert_eq!(masks("4121", "4122"), ["mask 0,0 0,3"]);
    }
}
