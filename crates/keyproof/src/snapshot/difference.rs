//! How two frames differ.

use std::collections::BTreeSet;

use keyproof_vt::{Cell, Position, Screen, Size};

use super::print::cursor_word;
use crate::model::{Exit, Frame, visible_cursor};
use crate::text::{counted, printable};

/// Every way in which two frames differ. Each pair is the old value, then the new one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Differences {
    /// The cells that differ in their text.
    pub(crate) text: BTreeSet<Position>,
    /// The cells that differ only in their style or their hyperlink.
    pub(crate) style: BTreeSet<Position>,
    /// Where the cursor is, unless it is hidden.
    pub(crate) cursor: Option<[Option<Position>; 2]>,
    pub(crate) size: Option<[Size; 2]>,
    pub(crate) bells: Option<[u64; 2]>,
    pub(crate) reports: Option<[Vec<String>; 2]>,
    pub(crate) exit: Option<[Option<Exit>; 2]>,
    /// The cells of `style`, gathered into runs that changed alike.
    style_runs: Vec<StyleChange>,
}

/// Cells of one row whose style changed in the same way.
#[derive(Clone, Debug)]
struct StyleChange {
    first: Position,
    last_col: u16,
    how: String,
}

fn changed<T: PartialEq>(pair: [T; 2]) -> Option<[T; 2]> {
    (pair[0] != pair[1]).then_some(pair)
}

impl Differences {
    pub(crate) fn between(old: &Frame, new: &Frame) -> Self {
        let (text, style) = changed_cells(&old.screen, &new.screen);
        let frames = [old, new];
        Self {
            style_runs: style_runs(&old.screen, &new.screen, &style),
            text,
            style,
            cursor: changed(frames.map(|frame| visible_cursor(&frame.screen))),
            size: changed(frames.map(|frame| frame.screen.size())),
            bells: changed(frames.map(|frame| frame.bells)),
            reports: changed(frames.map(|frame| &frame.reports)).map(|pair| pair.map(Vec::clone)),
            exit: changed(frames.map(|frame| frame.exit)),
        }
    }

    /// Each difference in a few words, apart from those of the reports and the exit status.
    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.text.is_empty() {
            notes.push(format!("text: {} in {}", counted(self.text.len(), "cell"), rows_of(&self.text)));
        }
        notes.extend(self.size.map(|[old, new]| format!("size: {old} → {new}")));
        notes.extend(self.cursor.map(|pair| format!("cursor: {}", pair.map(cursor_word).join(" → "))));
        notes.extend(self.bells.map(|[old, new]| format!("bells: {old} → {new}")));
        notes.extend(self.style_runs.iter().map(|StyleChange { first, last_col, how }| {
            format!("style: {},{} {how}", first.row, span(first.col, *last_col))
        }));
        let outcome_differs = self.reports.is_some() || self.exit.is_some();
        let content_differs =
            !self.text.is_empty() || self.size.is_some() || self.bells.is_some() || outcome_differs;
        // Two frames that read alike look unchanged, so the notes say when there is nothing else to seek.
        match (content_differs, self.cursor.is_some(), !self.style_runs.is_empty()) {
            (false, false, false) => notes.push("name only: the frame is as it was".to_owned()),
            (false, true, false) | (false, false, true) => {
                notes.iter_mut().for_each(|note| *note = note.replacen(':', " only:", 1));
            }
            _ => {}
        }
        notes
    }
}

/// The cells that differ in their text, and those that differ only in their style.
fn changed_cells(before: &Screen, after: &Screen) -> (BTreeSet<Position>, BTreeSet<Position>) {
    if before == after {
        return Default::default();
    }
    let (rows, cols) = (before.size().rows.max(after.size().rows), before.size().cols.max(after.size().cols));
    let (mut text, mut style) = (Vec::new(), Vec::new());
    for at in (0..rows).flat_map(|row| (0..cols).map(move |col| Position::new(row, col))) {
        let (one, other) = (before.cell(at), after.cell(at));
        if one == other {
            continue;
        }
        if one.map_or(" ", Cell::text) != other.map_or(" ", Cell::text) {
            let width = one.into_iter().chain(other).map(Cell::width).max().unwrap_or(1).max(1);
            text.extend((at.col..at.col + u16::from(width)).map(|col| Position::new(at.row, col)));
        } else if one.is_some() && other.is_some() && text.last() != Some(&at) {
            style.push(at);
        }
    }
    (text.into_iter().collect(), style.into_iter().collect())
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
fn style_change(before: Cell<'_>, after: Cell<'_>) -> String {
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

/// The runs of cells whose style changed in the same way. Blanks do not part a run.
fn style_runs(before: &Screen, after: &Screen, cells: &BTreeSet<Position>) -> Vec<StyleChange> {
    let mut runs: Vec<StyleChange> = Vec::new();
    let (mut styles, mut how) = (None, String::new());
    for &at in cells {
        let Some((old, new)) = before.cell(at).zip(after.cell(at)) else { continue };
        let these = [old, new].map(|cell| (cell.style(), cell.hyperlink()));
        if styles.replace(these) != Some(these) {
            how = style_change(old, new);
        }
        let is_blank =
            |col: u16| after.cell(Position::new(at.row, col)).is_some_and(|cell| cell.text() == " ");
        match runs.last_mut() {
            Some(run)
                if run.first.row == at.row && run.how == how && (run.last_col + 1..at.col).all(is_blank) =>
            {
                run.last_col = at.col;
            }
            _ => runs.push(StyleChange { first: at, last_col: at.col, how: how.clone() }),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::super::Snapshot;

    const FRAME: &str = "frame 1: 5x1, cursor 0,0, bells 0\n┌─────┐\n│ab 日│\n└─────┘\n0,0-4 fg=red\nexit: 0";

    fn notes(from: &str, to: &str) -> Vec<String> {
        let change = &Snapshot::parse(FRAME).changes(&Snapshot::parse(&FRAME.replace(from, to)))[0];
        change.notes(&change.differences())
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
