//! Each frame of a failed test beside the one that it should have equalled.

use std::collections::BTreeSet;

use crate::model::Frame;
use crate::snapshot::{Block, Change};
use crate::suite::{Outcome, Verdict};
use crate::text::word;
use keyproof_vt::{Position, Screen};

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
        let differences = change.differences();
        let mut notes = change.notes(&differences);
        let [old, new] = change.frames();
        if old.is_none() && new.is_none() {
            notes.extend(change.diff(false).lines().map(str::to_owned));
        }
        if change.old.is_none() || change.new.is_none() {
            notes.insert(0, change.heading());
        }
        let (expected, changed) =
            (old.map(|frame| frame.screen.clone()), &differences.text | &differences.style);
        let (line, actual) = taken.map(|(frame, &line)| (line, frame.screen.clone())).unzip();
        Self { label: change.title, line, expected, actual, changed, notes }
    }
}

/// The comparisons of each run, in the order of the snapshot.
pub(super) fn compare(outcome: &Outcome) -> Vec<Vec<Comparison>> {
    let blocks = &outcome.actual.blocks;
    let mut changes = match (outcome.expected_so_far(), &outcome.verdict) {
        // The step that failed is the news, not that there is no snapshot yet.
        (None, Verdict::Failed(_)) => Vec::new(),
        (expected, _) => expected.unwrap_or_default().changes(&outcome.actual),
    }
    .into_iter()
    .peekable();
    let mut frames = outcome.runs.iter().flat_map(|run| run.frames.iter().zip(&run.frame_lines));
    let (mut runs, mut run) = (Vec::new(), Vec::new());
    for place in 0..=blocks.len() {
        while let Some(removed) = changes.next_if(|change| change.index == place && change.new.is_none()) {
            run.push(Comparison::differing(removed, None));
        }
        let Some(block) = blocks.get(place) else { break };
        if place > 0 && matches!(block, Block::Term(_)) {
            runs.push(std::mem::take(&mut run));
        }
        let taken = block.frame().and_then(|_| frames.next());
        run.extend(match changes.next_if(|change| change.index == place) {
            Some(change) => Some(Comparison::differing(change, taken)),
            None => taken.map(|(frame, &line)| Comparison::alike(frame, line, outcome.expected.is_some())),
        });
    }
    runs.push(run);
    runs
}
