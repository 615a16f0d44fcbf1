//! Hiding the parts of a screen that vary from run to run.

use std::collections::BTreeSet;
use std::ops::Range;

use keyproof_vt::{Position, Screen};

use super::Pattern;

/// What stands in a hidden cell.
pub(crate) const HIDDEN: char = '░';

/// One `mask` directive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mask {
    /// Every match within a row, and within a report.
    Pattern(Pattern),
    /// A rectangle, by its top left and bottom right cells.
    Region(Position, Position),
}

impl Mask {
    /// The rectangle with these opposite corners.
    pub(crate) fn region(one: Position, other: Position) -> Self {
        Self::Region(
            Position::new(one.row.min(other.row), one.col.min(other.col)),
            Position::new(one.row.max(other.row), one.col.max(other.col)),
        )
    }

    /// What it hides, in words.
    pub(crate) fn place(&self) -> String {
        match self {
            Self::Pattern(pattern) => pattern.to_string(),
            Self::Region(first, last) if first == last => first.to_string(),
            Self::Region(first, last) => format!("{first} to {last}"),
        }
    }

    /// Rectangles that hide these cells: one for each run of neighbouring rows.
    pub(crate) fn covering(cells: &BTreeSet<Position>) -> Vec<Self> {
        let mut boxes: Vec<(Position, Position)> = Vec::new();
        for &cell in cells {
            match boxes.last_mut() {
                Some((first, last)) if cell.row <= last.row + 1 => {
                    first.col = first.col.min(cell.col);
                    *last = Position::new(cell.row, last.col.max(cell.col));
                }
                _ => boxes.push((cell, cell)),
            }
        }
        boxes.into_iter().map(|(first, last)| Self::Region(first, last)).collect()
    }
}

/// A test's masks, and the random part of its temporary folder's name.
#[derive(Debug)]
pub(crate) struct Masks {
    pub(crate) given: Vec<Mask>,
    pub(crate) folder: FolderName,
}

/// A temporary folder's name: a fixed prefix, then random ASCII letters and digits.
#[derive(Clone, Debug)]
pub(crate) struct FolderName {
    pub(crate) prefix: &'static str,
    pub(crate) random: String,
}

impl FolderName {
    /// Where the random part is in `text`: whole, or cut short at either end to fit a status line.
    fn ranges(&self, text: &str) -> Vec<Range<usize>> {
        let common = |a: &mut dyn Iterator<Item = u8>, b: &mut dyn Iterator<Item = u8>| {
            a.zip(b).take_while(|(a, b)| a == b).count()
        };
        let mut ranges = Pattern::from(self.random.as_str()).ranges(text);
        for (at, prefix) in text.match_indices(self.prefix) {
            let start = at + prefix.len();
            ranges.push(start..start + common(&mut text[start..].bytes(), &mut self.random.bytes()));
        }
        for (end, _) in text.match_indices("/work").chain(text.match_indices("/home")) {
            let start = end - common(&mut text[..end].bytes().rev(), &mut self.random.bytes().rev());
            // Otherwise it is some other name that happens to end alike.
            if !text[..start].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '/') {
                ranges.push(start..end);
            }
        }
        ranges
    }
}

/// Rows run together as text, with the byte at which each cell starts.
struct Flat {
    text: String,
    starts: Vec<usize>,
    first_row: u16,
    cols: usize,
}

impl Flat {
    fn new(screen: &Screen, rows: Range<u16>) -> Self {
        let cols = usize::from(screen.size().cols);
        let mut flat = Self { text: String::new(), starts: Vec::new(), first_row: rows.start, cols };
        for cell in rows.flat_map(|row| screen.cells(row)) {
            flat.starts.push(flat.text.len());
            flat.text.push_str(cell.text());
        }
        flat
    }

    fn cells(&self, bytes: Range<usize>) -> impl Iterator<Item = Position> {
        let first = self.starts.partition_point(|&start| start <= bytes.start).saturating_sub(1);
        let end =
            if bytes.is_empty() { first } else { self.starts.partition_point(|&start| start < bytes.end) };
        (first..end).map(|index| {
            Position::new(self.first_row + (index / self.cols) as u16, (index % self.cols) as u16)
        })
    }
}

impl Masks {
    pub(crate) fn screen(&self, mut screen: Screen) -> Screen {
        let size = screen.size();
        // The folder's name is sought across rows, since a long path wraps.
        let is_shown = !self.folder.ranges(&screen.rows().concat()).is_empty();
        let whole = Flat::new(&screen, 0..if is_shown { size.rows } else { 0 });
        let mut hidden: Vec<Position> =
            self.folder.ranges(&whole.text).into_iter().flat_map(|range| whole.cells(range)).collect();
        for mask in &self.given {
            match mask {
                Mask::Region(first, last) => {
                    for row in first.row..=last.row.min(size.rows - 1) {
                        hidden.extend(
                            (first.col..=last.col.min(size.cols - 1)).map(|col| Position::new(row, col)),
                        );
                    }
                }
                Mask::Pattern(pattern) => {
                    for row in (0..size.rows).map(|row| Flat::new(&screen, row..row + 1)) {
                        let mut ranges = pattern.ranges(&row.text);
                        ranges.extend(pattern.ranges(row.text.trim_end_matches(' ')));
                        hidden.extend(ranges.into_iter().flat_map(|range| row.cells(range)));
                    }
                }
            }
        }
        hidden.into_iter().for_each(|cell| screen.mask(cell, HIDDEN));
        screen
    }

    pub(crate) fn report(&self, line: &str) -> String {
        let mut hidden = vec![false; line.len()];
        let patterns = self.given.iter().filter_map(|mask| match mask {
            Mask::Pattern(pattern) => Some(pattern.ranges(line)),
            Mask::Region(..) => None,
        });
        for range in patterns.flatten().chain(self.folder.ranges(line)) {
            hidden[range].fill(true);
        }
        line.char_indices().map(|(at, c)| if hidden[at] { HIDDEN } else { c }).collect()
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    fn masked(text: &str, given: Vec<Mask>) -> Vec<String> {
        let mut emulator = Emulator::new(Size::new(12, 2));
        emulator.feed(text.as_bytes());
        let folder = FolderName { prefix: "kp-", random: "Ab3xY9".into() };
        Masks { given, folder }.screen(emulator.screen()).rows()
    }

    #[test]
    fn a_mask_keeps_the_width_of_wide_text() {
        let mask = Mask::Pattern(Pattern::regex("日.$").unwrap());
        assert_eq!(masked("a日本", vec![mask]), ["a░░░░", ""]);
    }

    #[test]
    fn a_region_past_the_edge_is_clipped() {
        let mask = Mask::region(Position::new(900, 900), Position::new(1, 10));
        assert_eq!(masked("ab", vec![mask]), ["ab", "          ░░"]);
    }

    #[test]
    fn the_folder_name_is_hidden_when_it_wraps_or_is_cut() {
        assert_eq!(masked("/tmp/kp-Ab3xY9/work", vec![]), ["/tmp/kp-░░░░", "░░/work"]);
        assert_eq!(masked("kp-Ab3>\r\n<Y9/work", vec![]), ["kp-░░░>", "<░░/work"]);
        assert_eq!(masked("v9/work", vec![]), ["v9/work", ""]);
    }

    #[test]
    fn neighbouring_rows_share_a_rectangle() {
        let cells = [(0, 5), (1, 3), (1, 4), (7, 0)].map(|(row, col)| Position::new(row, col)).into();
        let masks: Vec<String> = Mask::covering(&cells).iter().map(Mask::to_string).collect();
        assert_eq!(masks, ["mask 0,3 1,5", "mask 7,0 7,0"]);
    }
}
