//! Each frame of a failed test beside the one that it should have equalled.

use std::collections::BTreeSet;

use keyproof::internal::{BETWEEN_BLOCKS, Change, Outcome, Verdict, placed_changes, word};
use keyproof::{Frame, Position, Screen};

use crate::difference::Difference;

/// One block of a snapshot: a frame, or what came after the last.
pub(super) struct Comparison {
    pub(super) label: String,
    /// The script line that took the frame, if this run took it.
    pub(super) line: Option<usize>,
    pub(super) expected: Option<Screen>,
    pub(super) actual: Option<Screen>,
    pub(super) changed: BTreeSet<Position>,
    /// Each difference in words. There is none if the frame is as expected.
    pub(super) notes: Vec<String>,
}

impl Comparison {
    fn alike(frame: &Frame, line: usize, has_twin: bool) -> Self {
        Self {
            label: format!("frame {}", word(&frame.name)),
            line: Some(line),
            expected: has_twin.then(|| frame.screen.clone()),
            actual: Some(frame.screen.clone()),
            changed: BTreeSet::new(),
            notes: Vec::new(),
        }
    }

    fn differing(change: Change, taken: Option<(&Frame, &usize)>) -> Self {
        let Difference { heading, old, new, mut retyped, restyled, mut notes, diff, .. } =
            Difference::new(&change);
        retyped.extend(restyled);
        if old.is_none() && new.is_none() {
            notes.extend(diff);
        }
        if change.old.is_none() || change.new.is_none() {
            notes.insert(0, heading);
        }
        let (line, actual) = taken.map(|(frame, &line)| (line, frame.screen.clone())).unzip();
        Self { label: change.title, line, expected: old, actual, changed: retyped, notes }
    }
}

/// The comparisons of each run, in the order of the snapshot.
pub(super) fn compare(outcome: &Outcome) -> Vec<Vec<Comparison>> {
    let blocks: Vec<&str> = outcome.actual.split(BETWEEN_BLOCKS).filter(|block| !block.is_empty()).collect();
    let mut changes = match (outcome.expected_so_far(), &outcome.verdict) {
        // The step that failed is the news, not that there is no snapshot yet.
        (None, Verdict::Failed(_)) => Vec::new(),
        (expected, _) => placed_changes(expected.unwrap_or_default(), &outcome.actual),
    }
    .into_iter()
    .peekable();
    let mut frames = outcome.runs.iter().flat_map(|run| run.frames.iter().zip(&run.frame_lines));
    let (mut runs, mut run) = (Vec::new(), Vec::new());
    for place in 0..=blocks.len() {
        while let Some((_, removed)) = changes.next_if(|(at, change)| *at == place && change.new.is_none()) {
            run.push(Comparison::differing(removed, None));
        }
        let Some(block) = blocks.get(place) else { break };
        if place > 0 && block.starts_with("term ") {
            runs.push(std::mem::take(&mut run));
        }
        let taken = if block.starts_with("frame ") { frames.next() } else { None };
        run.extend(match changes.next_if(|(at, _)| *at == place) {
            Some((_, change)) => Some(Comparison::differing(change, taken)),
            None => taken.map(|(frame, &line)| Comparison::alike(frame, line, outcome.expected.is_some())),
        });
    }
    runs.push(run);
    runs
}
