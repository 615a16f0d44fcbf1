//! Finding a pattern on a screen, whose rows can be read as text in several ways.

use std::ops::Range;

use keyproof_vt::{LocatedText, Position, Screen};

use super::Pattern;

/// The cells of one match: each row that it is on, and the columns there. There is at least one.
#[derive(Clone, Debug)]
pub(crate) struct Found(Vec<(u16, Range<u16>)>);

impl Found {
    /// `None` if these bytes fill no cell.
    pub(super) fn new(text: &LocatedText, bytes: Range<usize>) -> Option<Self> {
        Some(Self(text.spans(bytes))).filter(|found| !found.0.is_empty())
    }

    pub(crate) fn first(&self) -> Position {
        Position::new(self.0[0].0, self.0[0].1.start)
    }

    /// The place just after its last cell.
    pub(super) fn end(&self) -> Position {
        let (row, cols) = &self.0[self.0.len() - 1];
        Position::new(*row, cols.end)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Position> {
        self.0.iter().flat_map(|(row, cols)| cols.clone().map(|col| Position::new(*row, col)))
    }
}

/// Whether `row` wrapped in the middle of running text. A full-screen program also lets the cursor wrap
/// after a row that it has padded or given a border, and `.*` must not run on from there.
pub(super) fn text_flows_on(screen: &Screen, row: u16) -> bool {
    let from_edge = |count: u16| {
        let col = screen.size().cols.checked_sub(count)?;
        screen.cell(Position::new(row, col)).map(|cell| cell.text())
    };
    let is_padded = from_edge(1) == Some(" ") && from_edge(2) == Some(" ");
    let has_border = from_edge(1).is_some_and(|text| text.starts_with(|c| ('─'..='▟').contains(&c)));
    screen.is_wrapped(row) && !is_padded && !has_border
}

/// The screen row by row, without and with the blanks that end each.
pub(super) fn rows_of(screen: &Screen) -> impl Iterator<Item = LocatedText> {
    [false, true].into_iter().map(|keep_blanks| screen.located_lines(keep_blanks, |_| false))
}

/// The same with the rows that `joins` names run on. There is nothing to give if it names none.
pub(super) fn joined_rows_of(
    screen: &Screen,
    joins: fn(&Screen, u16) -> bool,
) -> impl Iterator<Item = LocatedText> {
    let any = (0..screen.size().rows).any(|row| joins(screen, row));
    let read = move |keep_blanks: bool| screen.located_lines(keep_blanks, |row| joins(screen, row));
    [false, true].into_iter().filter(move |_| any).map(read)
}

/// In reading order, leaving out each that begins within another. Of two that begin together the longer
/// is kept, and of two alike the earlier.
pub(super) fn without_overlaps<T>(mut matches: Vec<T>, found: impl Fn(&T) -> &Found) -> Vec<T> {
    matches.sort_by_key(|item| (found(item).first(), std::cmp::Reverse(found(item).end())));
    matches.dedup_by(|later, earlier| found(later).first() < found(earlier).end());
    matches
}

impl Pattern {
    /// Whether the pattern is on the screen. Rows are joined by newlines, and tried both with and
    /// without their trailing blanks, so that `"Name: "` and `/Name:$/` each find a prompt. Where text
    /// wrapped, they are also tried with no newline.
    pub fn is_on(&self, screen: &Screen) -> bool {
        self.readings(screen).any(|text| self.is_in(text.text()))
    }

    /// Its matches that fill some cell, in reading order.
    pub(crate) fn find_on(&self, screen: &Screen) -> Vec<Found> {
        let mut matches = Vec::new();
        for text in self.readings(screen) {
            matches.extend(self.ranges(text.text()).into_iter().filter_map(|bytes| Found::new(&text, bytes)));
        }
        without_overlaps(matches, |found| found)
    }

    fn readings(&self, screen: &Screen) -> impl Iterator<Item = LocatedText> {
        // Literal text has nothing that could run on, so it may cross any wrap.
        let joins = if self.as_text().is_some() { Screen::is_wrapped } else { text_flows_on };
        rows_of(screen).chain(joined_rows_of(screen, joins))
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    fn places(pattern: impl Into<Pattern>, output: &str) -> Vec<String> {
        let mut emulator = Emulator::new(Size::new(8, 3));
        emulator.feed(output.as_bytes());
        let (pattern, screen) = (pattern.into(), emulator.screen());
        let found = pattern.find_on(&screen);
        assert_eq!(pattern.is_on(&screen), !found.is_empty());
        found.iter().map(|found| found.first().to_string()).collect()
    }

    fn regex(expression: &str) -> Pattern {
        Pattern::regex(expression).unwrap()
    }

    #[test]
    fn a_match_crosses_a_wrap_but_not_a_newline() {
        assert_eq!(places("Error", "an 日Error"), ["0,5"]);
        assert_eq!(places("g日", "abcdefg日"), ["0,6"]);
        assert_eq!(places("Error", "an 日Err\r\nor"), [""; 0]);
    }

    #[test]
    fn the_rows_of_a_wrapped_line_still_match_by_themselves() {
        assert_eq!(places("h\ni", "abcdefghij"), ["0,7"]);
        assert_eq!(places(regex("^ij$"), "abcdefghij"), ["1,0"]);
    }

    #[test]
    fn a_match_counts_once_however_the_rows_are_read() {
        assert_eq!(places(regex("a+ *"), "a b aaaaaa"), ["0,0", "0,4"]);
    }

    #[test]
    fn an_expression_does_not_run_on_from_a_padded_or_bordered_row() {
        assert_eq!(places(regex("up.*down"), "up 12345down"), ["0,0"]);
        assert_eq!(places(regex("up.*down"), "up      down"), [""; 0]);
        assert_eq!(places(regex("up.*down"), "up 1234│down"), [""; 0]);
        assert_eq!(places("p      d", "up      down"), ["0,1"]);
    }
}
