//! Hiding the parts of a screen or a text that vary from run to run.

use std::ops::Range;

use keyproof_vt::{LocatedText, Position, Screen};

use super::mask::HIDDEN;
use super::search::{Found, joined_rows_of, rows_of, text_flows_on, without_overlaps};
use super::{Mask, Pattern, Secrets};

/// A test's masks, the random part of its temporary folder's name, and the values that it keeps secret.
#[derive(Debug)]
pub(crate) struct Masks {
    given: Vec<Mask>,
    folder: FolderName,
    pub(crate) secrets: Secrets,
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
        let mut ranges = Pattern::from(self.random.as_str()).exact_ranges(text);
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

/// The matches that `ranges` finds in each line of each text.
fn find_in_lines(texts: &[LocatedText], ranges: impl Fn(&str) -> Vec<Range<usize>>) -> Vec<Found> {
    let mut matches = Vec::new();
    for text in texts {
        let mut start = 0;
        for line in text.text().split('\n') {
            let found = ranges(line).into_iter();
            matches
                .extend(found.filter_map(|bytes| Found::new(text, start + bytes.start..start + bytes.end)));
            start += line.len() + 1;
        }
    }
    matches
}

fn hide<'a>(screen: &mut Screen, matches: impl IntoIterator<Item = &'a Found>) {
    matches.into_iter().flat_map(Found::cells).for_each(|cell| screen.mask(cell, HIDDEN));
}

fn hide_region(screen: &mut Screen, first: Position, last: Position) {
    let size = screen.size();
    for row in first.row..=last.row.min(size.rows - 1) {
        for col in first.col..=last.col.min(size.cols - 1) {
            screen.mask(Position::new(row, col), HIDDEN);
        }
    }
}

/// Replaces each match. A line that wraps is laid out again as a whole.
fn replace(screen: &mut Screen, lines: &[Range<u16>], matches: Vec<(Found, &str)>) {
    let matches = without_overlaps(matches, |(found, _)| found);
    for rows in lines {
        let in_line = matches.iter().filter(|(found, _)| rows.contains(&found.first().row));
        let replacements: Vec<(Range<Position>, &str)> =
            in_line.map(|(found, text)| (found.first()..found.end(), *text)).collect();
        if !replacements.is_empty() {
            screen.replace_cells(rows.clone(), &replacements);
        }
    }
}

/// The rows of each line of text.
fn lines_of(screen: &Screen) -> Vec<Range<u16>> {
    let rows: Vec<u16> = (0..screen.size().rows).collect();
    let lines = rows.chunk_by(|&row, _| text_flows_on(screen, row));
    lines.map(|line| line[0]..line[line.len() - 1] + 1).collect()
}

impl Masks {
    pub(crate) fn new(given: Vec<Mask>, folder: FolderName) -> Self {
        Self { given, folder, secrets: Secrets::default() }
    }

    /// Whether the test has any `mask`.
    pub(crate) fn has_given(&self) -> bool {
        !self.given.is_empty()
    }

    /// Every pattern is sought on the screen as the program drew it. Rectangles come last, since they are
    /// read off frames, in which the rows have closed up.
    pub(crate) fn screen(&self, mut screen: Screen) -> Screen {
        let has_patterns = self.given.iter().any(|mask| !matches!(mask, Mask::Region(..)));
        let texts: Vec<LocatedText> = if has_patterns {
            rows_of(&screen).chain(joined_rows_of(&screen, text_flows_on)).collect()
        } else {
            Vec::new()
        };
        let folder = self.find_folder(&screen);
        let is_in_folder = |found: &Found| {
            folder.iter().any(|name| name.first() <= found.first() && found.end() <= name.end())
        };
        let (mut hidden, mut replaced) = (Vec::new(), Vec::new());
        for mask in &self.given {
            match mask {
                Mask::Pattern(pattern) => hidden.extend(find_in_lines(&texts, |line| pattern.ranges(line))),
                Mask::Replace(pattern, text) => {
                    let matches = find_in_lines(&texts, |line| pattern.ranges(line)).into_iter();
                    replaced
                        .extend(matches.filter(|found| !is_in_folder(found)).map(|found| (found, &**text)));
                }
                Mask::Region(..) => {}
            }
        }
        let lines = if replaced.is_empty() { Vec::new() } else { lines_of(&screen) };

        screen.rewrite_hyperlinks(|address| self.line(address));
        self.secrets.hide_on(&mut screen);
        hide(&mut screen, folder.iter().chain(&hidden));
        let cursor = screen.cursor();
        let under_cursor = hidden.iter().filter(|found| (found.first()..found.end()).contains(&cursor));
        if let Some(first) = under_cursor.map(Found::first).min() {
            screen.set_cursor(first, screen.cursor_visible());
        }
        replace(&mut screen, &lines, replaced);
        for (first, last) in self.regions() {
            hide_region(&mut screen, first, last);
            let Position { row, col } = screen.cursor();
            if (first.row..=last.row).contains(&row) && (first.col..=last.col).contains(&col) {
                screen.set_cursor(first, screen.cursor_visible());
            }
        }
        screen
    }

    /// The screen as the first release masked it: within rows, code point for code point, and leaving
    /// hyperlinks and the cursor alone. `None` if that release could not have run the test.
    pub(crate) fn screen_as_first_released(&self, mut screen: Screen) -> Option<Screen> {
        if !self.secrets.is_empty() {
            return None;
        }
        let mut hidden = self.find_folder(&screen);
        for mask in &self.given {
            match mask {
                Mask::Pattern(pattern) => {
                    let texts: Vec<LocatedText> = rows_of(&screen).collect();
                    hidden.extend(find_in_lines(&texts, |row| pattern.exact_ranges(row)));
                }
                Mask::Replace(..) => return None,
                Mask::Region(..) => {}
            }
        }
        hide(&mut screen, &hidden);
        self.regions().for_each(|(first, last)| hide_region(&mut screen, first, last));
        Some(screen)
    }

    /// A report as the first release masked it.
    pub(crate) fn report_as_first_released(&self, line: &str) -> String {
        self.line_by(line, Pattern::exact_ranges)
    }

    /// An attachment, line by line.
    pub(crate) fn text(&self, text: &str) -> String {
        text.split('\n').map(|line| self.line(line)).collect::<Vec<String>>().join("\n")
    }

    /// A report, an address, or a line of an attachment.
    pub(crate) fn line(&self, line: &str) -> String {
        self.line_by(line, Pattern::ranges)
    }

    fn line_by(&self, line: &str, ranges: fn(&Pattern, &str) -> Vec<Range<usize>>) -> String {
        let folder = self.folder.ranges(line);
        let is_in_folder = |range: &Range<usize>| {
            folder.iter().any(|name| name.start <= range.start && range.end <= name.end)
        };
        let mut hidden = vec![false; line.len()];
        let mut replaced: Vec<(Range<usize>, &str)> = Vec::new();
        for mask in &self.given {
            match mask {
                Mask::Pattern(pattern) => {
                    ranges(pattern, line).into_iter().for_each(|at| hidden[at].fill(true))
                }
                Mask::Replace(pattern, text) => {
                    let matches = ranges(pattern, line).into_iter();
                    replaced.extend(
                        matches.filter(|at| !at.is_empty() && !is_in_folder(at)).map(|at| (at, &**text)),
                    );
                }
                Mask::Region(..) => {}
            }
        }
        self.secrets.ranges(line).into_iter().chain(folder).for_each(|at| hidden[at].fill(true));
        replaced.sort_by_key(|(at, _)| (at.start, std::cmp::Reverse(at.end)));
        replaced.dedup_by(|later, earlier| later.0.start < earlier.0.end);

        let (mut out, mut start) = (String::new(), 0);
        for (at, text) in replaced.into_iter().chain([(line.len()..line.len(), "")]) {
            let kept = line[start..at.start].char_indices();
            out.extend(kept.map(|(offset, c)| if hidden[start + offset] { HIDDEN } else { c }));
            out += text;
            start = at.end;
        }
        out
    }

    /// The folder's name is sought across all rows, since a long path wraps.
    fn find_folder(&self, screen: &Screen) -> Vec<Found> {
        if self.folder.ranges(&screen.rows().concat()).is_empty() {
            return Vec::new();
        }
        find_in_lines(&[screen.located_lines(true, |_| true)], |text| self.folder.ranges(text))
    }

    fn regions(&self) -> impl Iterator<Item = (Position, Position)> {
        self.given.iter().filter_map(|mask| match *mask {
            Mask::Region(first, last) => Some((first, last)),
            Mask::Pattern(_) | Mask::Replace(..) => None,
        })
    }
}

#[cfg(test)]
mod tests;
