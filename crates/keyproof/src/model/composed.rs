//! Text in Unicode's composed form (NFC), with the way back to the original.

use std::iter::once;
use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

pub(super) struct Composed {
    pub(super) text: String,
    /// Where each piece that composes by itself begins, here and in the original. The last is the end.
    starts: Vec<(usize, usize)>,
}

impl Composed {
    /// `None` if the text is composed already.
    pub(super) fn of(original: &str) -> Option<Self> {
        if original.is_ascii() || is_nfc(original) {
            return None;
        }
        let begins_piece =
            |c: char| canonical_combining_class(c) == 0 && is_nfc_quick(once(c)) == IsNormalized::Yes;
        let ends = original.char_indices().skip(1).filter_map(|(at, c)| begins_piece(c).then_some(at));
        let (mut composed, mut start) = (Self { text: String::new(), starts: vec![(0, 0)] }, 0);
        for end in ends.chain([original.len()]) {
            composed.text.extend(original[start..end].nfc());
            composed.starts.push((composed.text.len(), end));
            start = end;
        }
        Some(composed)
    }

    /// The bytes of the original that gave these.
    pub(super) fn original_range(&self, range: Range<usize>) -> Range<usize> {
        let first = self.starts.partition_point(|&(at, _)| at <= range.start) - 1;
        let end = self.starts.partition_point(|&(at, _)| at < range.end);
        self.starts[first].1..self.starts[if range.is_empty() { first } else { end }].1
    }
}
