//! Pairing the blocks of two snapshots, so that one added frame does not make all after it differ.

use std::time::Instant;

use similar::{Algorithm, capture_diff_slices_deadline};

use super::diff::{MAX_DIFF_TIME, diff, marked_lines};
use super::difference::Differences;
use super::print::Outcome;
use super::{Block, Snapshot};
use crate::model::Frame;
use crate::text::{printable, word};

/// A block of a snapshot that was changed, added or removed.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    /// What to call it, such as `frame login` or `frame 2, term vt100`. It is safe to print.
    pub(crate) title: String,
    /// Its index among the new blocks. A removed block has that of the next.
    pub(crate) index: usize,
    /// The block in the old snapshot, unless it was added.
    pub(crate) old: Option<Block>,
    /// The block in the new snapshot, unless it was removed.
    pub(crate) new: Option<Block>,
}

impl Change {
    /// Such as `frame login changed`.
    pub(crate) fn heading(&self) -> String {
        let verb = match (&self.old, &self.new) {
            (None, _) => "added",
            (_, None) => "removed",
            _ => "changed",
        };
        format!("{} {verb}", self.title)
    }

    /// The change as lines of the file.
    pub(crate) fn diff(&self, colour: bool) -> String {
        let [old, new] = self.sides().map(|block| block.map(Block::to_string).unwrap_or_default());
        diff(&old, &new, colour)
    }

    /// The old frame and the new one, or neither if either side is something else.
    pub(crate) fn frames(&self) -> [Option<&Frame>; 2] {
        let all_frames = self.sides().iter().flatten().all(|block| block.frame().is_some());
        self.sides().map(|block| block?.frame().filter(|_| all_frames))
    }

    /// How the frames differ, if there are two.
    pub(crate) fn differences(&self) -> Differences {
        let [old, new] = self.frames();
        old.zip(new).map(|(old, new)| Differences::between(old, new)).unwrap_or_default()
    }

    /// Every difference, in brief. `differences` is what [`Change::differences`] gave.
    pub(crate) fn notes(&self, differences: &Differences) -> Vec<String> {
        [self.in_words(differences), self.outcome_diff(false)].concat()
    }

    /// Those that are told in words.
    pub(super) fn in_words(&self, differences: &Differences) -> Vec<String> {
        match self.frames() {
            [Some(_), Some(_)] => differences.notes(),
            [None, None] => {
                let sides = ["old", "new"].into_iter().zip(self.sides());
                let damaged = sides.filter(|(_, block)| matches!(block, Some(Block::Damaged { .. })));
                damaged
                    .map(|(side, _)| format!("the {side} frame is damaged, so it is shown as text"))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The reports and the exit status that only one of the frames has, as lines of a diff.
    pub(super) fn outcome_diff(&self, colour: bool) -> Vec<String> {
        let [old, new] = self.frames().map(|frame| frame.map(Outcome::of).unwrap_or_default().to_string());
        let lines = marked_lines(old.trim_start(), new.trim_start(), colour);
        lines.into_iter().filter_map(|(line, has_changed)| has_changed.then_some(line)).collect()
    }

    fn sides(&self) -> [Option<&Block>; 2] {
        [self.old.as_ref(), self.new.as_ref()]
    }
}

/// A block, under the `term` heading that it follows.
struct Entry<'a> {
    block: &'a Block,
    term: Option<&'a str>,
    /// Such as `frame login`, or the first line of what is no frame.
    name: String,
    /// A frame's name is only a number.
    numbered: bool,
    /// The block's text after its name.
    body: String,
}

impl<'a> Entry<'a> {
    fn all(snapshot: &'a Snapshot) -> Vec<Self> {
        let mut term = None;
        let entry = |block: &'a Block| {
            let frame = match block {
                Block::Frame(frame) => Some(&frame.name),
                Block::Damaged { frame, .. } => frame.as_ref(),
                Block::Term(name) => {
                    term = Some(name.as_str());
                    None
                }
                Block::Attachment(_) | Block::End { .. } => None,
            };
            let text = block.to_string();
            let first_line = || text.lines().next().unwrap_or_default().to_owned();
            let name = frame.map_or_else(first_line, |name| format!("frame {}", word(name)));
            let body = text.strip_prefix(&name).unwrap_or(&text).to_owned();
            Self { block, term, name, numbered: frame.is_some_and(|name| name.parse::<u32>().is_ok()), body }
        };
        snapshot.blocks.iter().map(entry).collect()
    }

    /// A frame that has only a number is known by what it shows, since numbers shift.
    fn identity(&self) -> (Option<&str>, &str) {
        (self.term, if self.numbered { &self.body } else { &self.name })
    }

    fn content(&self) -> (&str, &str) {
        (self.identity().1, &self.body)
    }

    fn title(&self) -> String {
        let term =
            self.term.filter(|_| !matches!(self.block, Block::Term(_))).map(|term| format!(", term {term}"));
        printable(&format!("{:.60}{:.60}", self.name, term.unwrap_or_default()))
    }
}

impl Snapshot {
    /// How `new` differs from this snapshot, block by block and in order.
    pub(crate) fn changes(&self, new: &Self) -> Vec<Change> {
        let (old, new) = (Entry::all(self), Entry::all(new));
        let spans = if old.iter().map(|entry| &entry.name).eq(new.iter().map(|entry| &entry.name)) {
            vec![(0..old.len(), 0..new.len())]
        } else {
            let [before, after] =
                [&old, &new].map(|entries| entries.iter().map(Entry::identity).collect::<Vec<_>>());
            let deadline = Some(Instant::now() + MAX_DIFF_TIME);
            let steps = capture_diff_slices_deadline(Algorithm::Myers, &before, &after, deadline);
            steps.iter().map(|step| (step.old_range(), step.new_range())).collect()
        };
        let mut changes = Vec::new();
        let mut start = 0;
        for (before, after) in spans {
            let (before, after) = (&old[before], &new[after]);
            for offset in 0..before.len().max(after.len()) {
                let (old, new) = (before.get(offset), after.get(offset));
                if let Some(entry) =
                    new.or(old).filter(|_| old.map(Entry::content) != new.map(Entry::content))
                {
                    let [old, new] = [old, new].map(|entry| entry.map(|entry| entry.block.clone()));
                    changes.push(Change {
                        title: entry.title(),
                        index: start + offset.min(after.len()),
                        old,
                        new,
                    });
                }
            }
            start += after.len();
        }
        changes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each change between snapshots whose blocks are parted by `|`.
    fn told(old: &str, new: &str) -> Vec<String> {
        let tell = |Change { title, old, new, .. }| match (old, new) {
            (None, _) => format!("+{title}"),
            (_, None) => format!("-{title}"),
            _ => format!("~{title}"),
        };
        let [old, new] = [old, new].map(|text| Snapshot::parse(&text.replace('|', "\n\n")));
        old.changes(&new).into_iter().map(tell).collect()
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
