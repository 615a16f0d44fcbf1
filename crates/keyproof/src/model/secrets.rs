//! The values that `type env` types, which keyproof keeps out of all that it writes.

use std::collections::BTreeSet;
use std::ops::Range;

use keyproof_vt::Screen;

use super::mask::HIDDEN;
use super::search::Found;

/// A field may show only a part of a value, so any run of this many of its characters is hidden too.
pub(crate) const MIN_PART_CHARS: usize = 8;

/// At the edge of the screen, where the rest may have scrolled away, this many are enough.
pub(crate) const MIN_CUT_CHARS: usize = 3;

/// The pieces of text to hide.
#[derive(Clone, Default)]
pub(crate) struct Secrets(BTreeSet<String>);

/// What a program puts in the middle of a value when it breaks a line by itself.
fn is_layout(c: char) -> bool {
    c.is_whitespace() || ('─'..='▟').contains(&c)
}

impl Secrets {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn add(&mut self, value: &str) {
        for line in value.split(char::is_control) {
            let characters: Vec<char> = line.chars().filter(|&c| !is_layout(c)).collect();
            let parts = characters.windows(characters.len().clamp(1, MIN_PART_CHARS));
            self.0.extend(parts.map(String::from_iter));
        }
    }

    /// The bytes of each character to hide.
    pub(super) fn ranges(&self, text: &str) -> Vec<Range<usize>> {
        self.find(text, false)
    }

    /// `is_cut` says that the text may begin in the middle of a value.
    fn find(&self, text: &str, is_cut: bool) -> Vec<Range<usize>> {
        if self.is_empty() {
            return Vec::new();
        }
        let characters: Vec<(usize, char)> = text.char_indices().filter(|&(_, c)| !is_layout(c)).collect();
        let lengths: BTreeSet<usize> = self.0.iter().map(|part| part.chars().count()).collect();
        let text_of = |run: &[(usize, char)]| run.iter().map(|&(_, c)| c).collect::<String>();
        let runs = lengths.iter().flat_map(|&length| characters.windows(length));
        let whole = runs.filter(|run| self.0.contains(&text_of(run)));
        let starts = (MIN_CUT_CHARS..MIN_PART_CHARS).filter_map(|length| characters.get(..length));
        let cut = starts.filter(|run| is_cut && self.0.iter().any(|part| part.ends_with(&text_of(run))));
        whole.chain(cut).flatten().map(|&(at, c)| at..at + c.len_utf8()).collect()
    }

    pub(crate) fn hide_in(&self, text: &str) -> String {
        let mut hidden = vec![false; text.len()];
        self.ranges(text).into_iter().for_each(|range| hidden[range].fill(true));
        text.char_indices().map(|(at, c)| if hidden[at] { HIDDEN } else { c }).collect()
    }

    pub(crate) fn hide_on(&self, screen: &mut Screen) {
        if self.is_empty() {
            return;
        }
        let text = screen.located_lines(true, |_| true);
        for found in self.find(text.text(), true).into_iter().filter_map(|bytes| Found::new(&text, bytes)) {
            found.cells().for_each(|cell| screen.mask(cell, HIDDEN));
        }
        screen.rewrite_hyperlinks(|address| self.hide_in(address));
    }
}

impl std::fmt::Debug for Secrets {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Secrets").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hidden(value: &str, text: &str) -> String {
        let mut secrets = Secrets::default();
        secrets.add(value);
        secrets.hide_in(text)
    }

    #[test]
    fn a_value_is_hidden_whole_and_in_long_parts() {
        assert_eq!(
            hidden("pässword-123\n", "<pässword-123> …word-123 word"),
            "<░░░░░░░░░░░░> …░░░░░░░░ word"
        );
        assert_eq!(hidden("abc", "ab abc"), "ab ░░░");
        assert_eq!(hidden("aaaaaaaaaaa", "aaaaaaaaaaa"), "░".repeat(11));
        assert_eq!(hidden("0123456789", "│01234 │\n│56789 │"), "│░░░░░ │\n│░░░░░ │");
    }

    #[test]
    fn the_end_of_a_value_is_hidden_when_the_rest_has_scrolled_away() {
        let mut emulator = keyproof_vt::Emulator::new(keyproof_vt::Size::new(6, 2));
        emulator.feed(b"0123456789\r\n$ 789");
        let (mut secrets, mut screen) = (Secrets::default(), emulator.screen());
        secrets.add("0123456789");
        secrets.hide_on(&mut screen);
        assert_eq!(screen.rows(), ["░░░░", "$ 789"]);
    }
}
