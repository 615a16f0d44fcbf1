//! How two snapshots differ, in a few lines: the reviewer's words, and only the rows that changed.

use std::collections::BTreeSet;

use anstyle::AnsiColor;
use keyproof_vt::Screen;

use super::diff::marked_lines;
use super::{Change, Snapshot};
use crate::model::Frame;
use crate::text::{counted, padded_row, printable};

/// The most differences in words for one frame, and the most other frames that are named.
const MAX_NOTES: usize = 4;
const MAX_NAMES: usize = 6;

/// One line of a summary, and whether it is a change and not only context.
type Line = (String, bool);

impl Snapshot {
    /// How `new` differs from this snapshot, in at most `max_lines`. It is empty if they are the same.
    pub(crate) fn summary(&self, new: &Self, max_lines: usize, colour: bool) -> String {
        let (mut lines, mut shown) = (Vec::new(), BTreeSet::new());
        let (mut alike, mut unshown) = (Vec::new(), Vec::new());
        for change in self.changes(new) {
            // Two lines are kept for the frames that are only named.
            let room = max_lines.saturating_sub(lines.len() + 3);
            let (words, mut body) = describe(&change, colour);
            let changed: Vec<String> = body.iter().filter(|line| line.1).map(|line| line.0.clone()).collect();
            if !changed.is_empty() && changed.iter().all(|line| shown.contains(line)) {
                alike.push(change.title);
                continue;
            }
            if body.len() > room {
                body.retain(|line| line.1);
            }
            if !lines.is_empty() && (body.len() > room || lines.len() + 3 > max_lines) {
                unshown.push(change.title);
                continue;
            }
            if body.len() > room {
                let left_out = body.split_off(room.saturating_sub(1) / 2 * 2).len();
                body.push((format!("and {}", counted(left_out, "more line")), false));
            }
            let style = if colour { AnsiColor::Yellow.on_default() } else { anstyle::Style::new() };
            lines.push(format!("{style}@@ {words}{style:#}"));
            lines.extend(body.into_iter().map(|line| line.0));
            shown.extend(changed);
        }
        lines.extend(list("the same change is in", &alike));
        lines.extend(list("other changes are in", &unshown));
        lines.join("\n")
    }
}

fn list(lead: &str, titles: &[String]) -> Option<String> {
    let named = titles[..titles.len().min(MAX_NAMES)].join(", ");
    match titles.len() {
        0 => None,
        1..=MAX_NAMES => Some(format!("{lead} {named}")),
        all => Some(format!("{lead} {named} and {} more", all - MAX_NAMES)),
    }
}

/// A change in words, and its lines.
fn describe(change: &Change, colour: bool) -> (String, Vec<Line>) {
    let differences = change.differences();
    let mut words = change.in_words(&differences);
    if words.len() > MAX_NOTES {
        let more = words.split_off(MAX_NOTES - 1).len();
        words.push(format!("and {more} more"));
    }
    words.insert(0, change.heading());
    let lines = match change.frames() {
        [None, None] => {
            let [old, new] = [&change.old, &change.new].map(|block| block.as_ref().map(ToString::to_string));
            with_context(marked_lines(&old.unwrap_or_default(), &new.unwrap_or_default(), colour))
        }
        frames => {
            let mut rows = with_context(rows(frames, colour));
            // Where only styles changed, the first such row says which text is meant.
            if let (true, Some(at), Some(new)) = (rows.is_empty(), differences.style.first(), frames[1]) {
                rows.push((format!(" │{}│", printable(&padded_row(&new.screen, at.row))), false));
            }
            rows.into_iter().chain(change.outcome_diff(colour).into_iter().map(|line| (line, true))).collect()
        }
    };
    (words.join("; "), lines)
}

/// The rows of two frames, each beside the one that it replaces. Blank rows are left out, unless they changed.
fn rows(frames: [Option<&Frame>; 2], colour: bool) -> Vec<Line> {
    let screens = frames.map(|frame| frame.map(|frame| &frame.screen));
    let text = |screen: Option<&Screen>, row: u16| {
        let screen = screen.filter(|screen| row < screen.size().rows);
        screen.map(|screen| format!("│{}│", printable(&padded_row(screen, row)))).unwrap_or_default()
    };
    let height = screens.iter().flatten().map(|screen| screen.size().rows).max().unwrap_or(0);
    let pairs = (0..height).map(|row| screens.map(|screen| text(screen, row)));
    let words = |row: &str| row.trim_matches('│').trim_end().to_owned();
    let [old, new]: [Vec<String>; 2] = {
        let pairs = pairs.filter(|pair| pair.iter().any(|row| !words(row).is_empty()));
        // A row that only gained or lost blanks, as after a resize, is context.
        let pairs =
            pairs.map(|[old, new]| if words(&old) == words(&new) { (new.clone(), new) } else { (old, new) });
        pairs.unzip::<_, _, Vec<String>, Vec<String>>().into()
    };
    old.iter().zip(&new).flat_map(|(old, new)| marked_lines(old, new, colour)).collect()
}

/// The changed lines, and one line on each side of them.
fn with_context(lines: Vec<Line>) -> Vec<Line> {
    let is_near = |at: usize| lines[at.saturating_sub(1)..lines.len().min(at + 2)].iter().any(|line| line.1);
    (0..lines.len()).filter(|&at| is_near(at)).map(|at| lines[at].clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn snapshot(frames: &[String]) -> Snapshot {
        let frame = |(number, rows): (usize, &String)| {
            let rows: Vec<String> = rows.split(' ').map(|row| format!("│{row:4}│\n")).collect();
            format!(
                "frame f{number}: 4x{}, cursor hidden, bells 0\n┌────┐\n{}└────┘",
                rows.len(),
                rows.concat()
            )
        };
        Snapshot::parse(&frames.iter().enumerate().map(frame).collect::<Vec<String>>().join("\n\n"))
    }

    #[test]
    fn a_change_is_shown_once_with_a_row_on_each_side() {
        let frames = |word: &str| snapshot(&["a", "b", "c"].map(|top| format!("{top} x {word} y z")));
        assert_eq!(
            frames("old").summary(&frames("new"), 12, false),
            "@@ frame f0 changed; text: 3 cells in row 2\n │x   │\n-│old │\n+│new │\n │y   │\n\
             the same change is in frame f1, frame f2"
        );
    }

    #[test]
    fn no_change_takes_more_lines_than_it_may() {
        for (count, height, most) in [(1, 30, 12), (40, 1, 12), (40, 2, 11), (40, 30, 12), (9, 3, 60)] {
            let frames = |word: &str| {
                let frame = |number: usize| vec![format!("{word}{number}"); height].join(" ");
                snapshot(&(0..count).map(frame).collect::<Vec<String>>())
            };
            let summary = frames("a").summary(&frames("b"), most, false);
            assert!(summary.lines().count() <= most && summary.contains("-│a0  │\n+│b0  │"), "{summary}");
        }
    }
}
