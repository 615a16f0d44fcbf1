//! One changed frame: its two screens, the cells that differ, and every difference in words.

use std::collections::BTreeSet;

use keyproof::internal::{Change, StoredFrame, diff, printable};
use keyproof::{Cell, Position, Screen};

use crate::output::counted;

#[derive(Debug, Default)]
pub(crate) struct Difference {
    /// Such as `frame login changed`.
    pub(crate) heading: String,
    /// The screens. Neither is there if the change is not of a sound frame.
    pub(crate) old: Option<Screen>,
    pub(crate) new: Option<Screen>,
    /// The cells that differ in their text, and those that differ only in their style.
    pub(crate) retyped: BTreeSet<Position>,
    pub(crate) restyled: BTreeSet<Position>,
    pub(crate) cursor_moved: bool,
    pub(crate) notes: Vec<String>,
    /// The change as lines of the file.
    pub(crate) diff: Vec<String>,
}

impl Difference {
    pub(crate) fn empty() -> Self {
        Self { heading: "no frame differs".to_owned(), ..Self::default() }
    }

    pub(crate) fn new(change: &Change) -> Self {
        let verb = match (&change.old, &change.new) {
            (None, _) => "added",
            (_, None) => "removed",
            _ => "changed",
        };
        let texts = [&change.old, &change.new].map(Option::as_deref);
        let [old_text, new_text] = texts.map(Option::unwrap_or_default);
        let mut page = Self {
            heading: format!("{} {verb}", change.title),
            diff: diff(old_text, new_text, false).lines().map(str::to_owned).collect(),
            ..Self::default()
        };
        let frames = texts.map(|text| text.and_then(StoredFrame::parse));
        let mut is_sound = true;
        for ((side, text), frame) in ["old", "new"].into_iter().zip(texts).zip(&frames) {
            let Some(text) = text.filter(|_| frame.is_none()) else { continue };
            is_sound = false;
            if text.lines().next() != Some("end") && !text.starts_with("term ") {
                page.notes.push(format!("the {side} frame is damaged, so it is shown as text"));
            }
        }
        if !is_sound {
            return page;
        }
        if let [Some(old), Some(new)] = &frames {
            page.compare(old, new);
        }
        let [old_outcome, new_outcome] = frames
            .each_ref()
            .map(|frame| frame.as_ref().map(|frame| frame.outcome.join("\n")).unwrap_or_default());
        let outcome = diff(&old_outcome, &new_outcome, false);
        page.notes.extend(outcome.lines().filter(|line| !line.starts_with(' ')).map(str::to_owned));
        page.single_out(verb == "changed");
        [page.old, page.new] = frames.map(|frame| frame.map(|frame| frame.screen));
        page
    }

    fn compare(&mut self, old: &StoredFrame, new: &StoredFrame) {
        let (before, after) = (&old.screen, &new.screen);
        let (rows, cols) =
            (before.size().rows.max(after.size().rows), before.size().cols.max(after.size().cols));
        let (mut retyped, mut restyled) = (Vec::new(), Vec::new());
        for at in (0..rows).flat_map(|row| (0..cols).map(move |col| Position::new(row, col))) {
            let (one, other) = (before.cell(at), after.cell(at));
            if one == other {
                continue;
            }
            if one.map_or(" ", Cell::text) != other.map_or(" ", Cell::text) {
                let width = one.into_iter().chain(other).map(Cell::width).max().unwrap_or(1).max(1);
                retyped.extend((at.col..at.col + u16::from(width)).map(|col| Position::new(at.row, col)));
            } else if one.is_some() && other.is_some() && retyped.last() != Some(&at) {
                restyled.push(at);
            }
        }
        (self.retyped, self.restyled) = (retyped.into_iter().collect(), restyled.into_iter().collect());
        if !self.retyped.is_empty() {
            self.notes.push(format!(
                "text: {} in {}",
                counted(self.retyped.len(), "cell"),
                rows_of(&self.retyped)
            ));
        }
        let cursor = |screen: &Screen| {
            if screen.cursor_visible() { screen.cursor().to_string() } else { "hidden".to_owned() }
        };
        self.cursor_moved = cursor(before) != cursor(after);
        let facts = [
            ("size", before.size().to_string(), after.size().to_string()),
            ("cursor", cursor(before), cursor(after)),
            ("bells", old.bells.to_string(), new.bells.to_string()),
        ];
        let changed = facts.into_iter().filter(|(_, old, new)| old != new);
        self.notes.extend(changed.map(|(fact, old, new)| format!("{fact}: {old} → {new}")));
        self.notes.extend(restylings(before, after, &self.restyled));
    }

    /// Two frames that read alike look unchanged, so the notes say when there is nothing else to seek.
    fn single_out(&mut self, is_pair: bool) {
        for kind in ["style", "cursor"] {
            if self.notes.iter().all(|note| note.starts_with(kind)) {
                self.notes.iter_mut().for_each(|note| note.insert_str(kind.len(), " only"));
            }
        }
        if is_pair && self.notes.is_empty() {
            self.notes.push("name only: the frame is as it was".to_owned());
        }
    }

    /// The place to bring into view first.
    pub(crate) fn focus(&self) -> Position {
        let cursor =
            || self.new.iter().chain(&self.old).find(|screen| screen.cursor_visible()).map(Screen::cursor);
        let first = self.retyped.first().or(self.restyled.first()).copied();
        first.or_else(|| cursor().filter(|_| self.cursor_moved)).unwrap_or_default()
    }
}

fn span(first: u16, last: u16) -> String {
    if first == last { first.to_string() } else { format!("{first}-{last}") }
}

/// Such as `rows 0, 3-5`.
fn rows_of(cells: &BTreeSet<Position>) -> String {
    let mut rows: Vec<u16> = cells.iter().map(|at| at.row).collect();
    rows.dedup();
    let spans: Vec<String> =
        rows.chunk_by(|a, b| a + 1 == *b).map(|run| span(run[0], run[run.len() - 1])).collect();
    format!("row{} {}", if rows.len() == 1 { "" } else { "s" }, spans.join(", "))
}

/// How a cell's style changed, leaving out what stayed: `fg=red → bold fg=green`, or `gains bold`.
fn restyling(before: Cell<'_>, after: Cell<'_>) -> String {
    let words = |cell: Cell<'_>| -> Vec<String> {
        let link = cell.hyperlink().map(|link| format!("link={}", printable(link)));
        cell.style().to_string().split_whitespace().map(str::to_owned).chain(link).collect()
    };
    let (old, new) = (words(before), words(after));
    let only = |these: &[String], others: &[String]| {
        these.iter().filter(|word| !others.contains(word)).cloned().collect::<Vec<String>>().join(" ")
    };
    match (only(&old, &new), only(&new, &old)) {
        (lost, gained) if lost.is_empty() => format!("gains {gained}"),
        (lost, gained) if gained.is_empty() => format!("loses {lost}"),
        (lost, gained) => format!("{lost} → {gained}"),
    }
}

/// A note for each run of cells whose style changed in the same way. Blanks do not part a run.
fn restylings(before: &Screen, after: &Screen, cells: &BTreeSet<Position>) -> Vec<String> {
    let mut runs: Vec<(Position, u16, String)> = Vec::new();
    let (mut looks, mut how) = (None, String::new());
    for &at in cells {
        let Some((old, new)) = before.cell(at).zip(after.cell(at)) else { continue };
        let these = [old, new].map(|cell| (cell.style(), cell.hyperlink()));
        if looks.replace(these) != Some(these) {
            how = restyling(old, new);
        }
        let is_blank =
            |col: u16| after.cell(Position::new(at.row, col)).is_some_and(|cell| cell.text() == " ");
        match runs.last_mut() {
            Some((first, last, told))
                if first.row == at.row && *told == how && (*last + 1..at.col).all(is_blank) =>
            {
                *last = at.col;
            }
            _ => runs.push((at, at.col, how.clone())),
        }
    }
    runs.iter()
        .map(|(first, last, how)| format!("style: {},{} {how}", first.row, span(first.col, *last)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRAME: &str = "frame 1: 5x1, cursor 0,0, bells 0\n┌─────┐\n│ab 日│\n└─────┘\n0,0-4 fg=red\nexit: 0";

    fn notes(from: &str, to: &str) -> Vec<String> {
        let (old, new) = (Some(FRAME.to_owned()), Some(FRAME.replace(from, to)));
        Difference::new(&Change { title: String::new(), old, new }).notes
    }

    #[test]
    fn a_change_that_leaves_the_text_alone_is_spelled_out() {
        assert_eq!(notes("fg=red", "bold"), ["style only: 0,0-4 fg=red → bold"]);
        assert_eq!(notes("0,0-4", "0,3-4"), ["style only: 0,0-1 loses fg=red"]);
        assert_eq!(notes("fg=red", "fg=red link=a:b"), ["style only: 0,0-4 gains link=a:b"]);
        assert_eq!(notes("cursor 0,0", "cursor hidden"), ["cursor only: 0,0 → hidden"]);
        assert_eq!(notes("0,0, bells 0", "0,1, bells 2"), ["cursor: 0,0 → 0,1", "bells: 0 → 2"]);
        assert_eq!(notes("exit: 0", "exit: 1"), ["-exit: 0", "+exit: 1"]);
        assert_eq!(notes("frame 1", "frame x"), ["name only: the frame is as it was"]);
    }

    #[test]
    fn a_damaged_frame_is_named_as_such() {
        assert_eq!(notes("└", ""), ["the new frame is damaged, so it is shown as text"]);
    }
}
