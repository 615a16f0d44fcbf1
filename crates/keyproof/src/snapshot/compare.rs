//! Pairing the frames of two snapshots, so that one added frame does not make all after it differ.

use std::time::Instant;

use similar::{Algorithm, capture_diff_slices_deadline};

use super::BETWEEN_BLOCKS;
use super::diff::EFFORT;
use super::parse::split_header;
use crate::text::printable;

/// A block of a snapshot that was changed, added or removed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// What to call it, such as `frame login` or `frame 2, term vt100`. It is safe to print.
    pub title: String,
    /// Its text in the old snapshot, unless it was added.
    pub old: Option<String>,
    /// Its text in the new snapshot, unless it was removed.
    pub new: Option<String>,
}

/// A block, under the `term` heading that it follows.
struct Block<'a> {
    text: &'a str,
    term: Option<&'a str>,
    /// A frame's name, or the first line of anything else.
    name: &'a str,
    /// All but a frame's name.
    body: &'a str,
}

impl<'a> Block<'a> {
    fn all(snapshot: &'a str) -> Vec<Self> {
        let mut term = None;
        let texts = snapshot.split(BETWEEN_BLOCKS).filter(|text| !text.is_empty());
        let block = |text: &'a str| {
            let header = text.lines().next().unwrap_or_default();
            if header.starts_with("term ") {
                term = Some(header);
            }
            let name =
                split_header(header).map_or(header, |(name, _)| &header[.."frame ".len() + name.len()]);
            Self { text, term, name, body: &text[name.len()..] }
        };
        texts.map(block).collect()
    }

    /// A frame that has only a number is known by what it shows, since numbers shift.
    fn identity(&self) -> (Option<&'a str>, &'a str) {
        let numbered = self.name.strip_prefix("frame ").is_some_and(|name| name.parse::<u32>().is_ok());
        (self.term, if numbered { self.body } else { self.name })
    }

    fn title(&self) -> String {
        let term = self.term.filter(|&term| term != self.name).map(|term| format!(", {term}"));
        printable(&format!("{:.60}{:.60}", self.name, term.unwrap_or_default()))
    }
}

/// How the text of one snapshot differs from another's, block by block and in order.
pub fn changes(old: &str, new: &str) -> Vec<Change> {
    placed_changes(old, new).into_iter().map(|(_, change)| change).collect()
}

/// As [`changes`], each with its index among the new blocks. A removed block has that of the next.
pub fn placed_changes(old: &str, new: &str) -> Vec<(usize, Change)> {
    let (old, new) = (Block::all(old), Block::all(new));
    let spans = if old.iter().map(|block| block.name).eq(new.iter().map(|block| block.name)) {
        vec![(0..old.len(), 0..new.len())]
    } else {
        let [before, after] =
            [&old, &new].map(|blocks| blocks.iter().map(Block::identity).collect::<Vec<_>>());
        let steps =
            capture_diff_slices_deadline(Algorithm::Myers, &before, &after, Some(Instant::now() + EFFORT));
        steps.iter().map(|step| (step.old_range(), step.new_range())).collect()
    };
    let mut changes = Vec::new();
    let mut start = 0;
    for (before, after) in spans {
        let (before, after) = (&old[before], &new[after]);
        for index in 0..before.len().max(after.len()) {
            let (old, new) = (before.get(index), after.get(index));
            let content = |block: &Block<'_>| (block.identity().1.to_owned(), block.body.to_owned());
            if let Some(block) = new.or(old).filter(|_| old.map(content) != new.map(content)) {
                let text = |block: &Block<'_>| block.text.to_owned();
                let change = Change { title: block.title(), old: old.map(text), new: new.map(text) };
                changes.push((start + index.min(after.len()), change));
            }
        }
        start += after.len();
    }
    changes
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each change between snapshots whose blocks are parted by `|`.
    fn told(old: &str, new: &str) -> Vec<String> {
        let tell = |Change { title, old, new }| match (old, new) {
            (None, _) => format!("+{title}"),
            (_, None) => format!("-{title}"),
            _ => format!("~{title}"),
        };
        let [old, new] = [old, new].map(|text| text.replace('|', BETWEEN_BLOCKS));
        changes(&old, &new).into_iter().map(tell).collect()
    }

    #[test]
    fn frames_that_were_only_renumbered_are_no_change() {
        let (two, three) = ("frame 1: a|frame 2: c", "frame 1: a|frame 2: b|frame 3: c");
        assert_eq!(told(two, three), ["+frame 2"]);
        assert_eq!(told(three, two), ["-frame 2"]);
    }

    #[test]
    fn the_same_snaps_pair_in_order_even_where_screens_repeat() {
        assert_eq!(told("frame 1: a|frame 2: b", "frame 1: b|frame 2: c"), ["~frame 1", "~frame 2"]);
    }

    #[test]
    fn named_frames_pair_by_name_and_a_new_name_is_a_change() {
        assert_eq!(
            told("frame x: a|frame y: b", "frame y: a|end\nexit: 0"),
            ["-frame x", "~frame y", "+end"]
        );
        assert_eq!(told("frame x: a", "frame z: a"), ["~frame z"]);
    }

    #[test]
    fn a_frame_is_titled_with_its_terminal_type() {
        let old = "term a|frame 1: x|term b|frame 1: x";
        assert_eq!(told(old, "term a|frame 1: x|term b|frame 1: y"), ["~frame 1, term b"]);
    }
}
