//! Running a script again and again, to catch a run that differs from the first.

use std::collections::BTreeSet;
use std::mem::replace;

use super::{Outcome, Run, Test};
use crate::error::Result;
use crate::model::{Mask, differing_cells};
use crate::settle::Suggestion;

/// The most masks suggested. A screen that needs more differs in more than a clock or a counter.
const MAX_MASKS: usize = 4;

impl Outcome {
    /// Makes runs 2 to `times`. The first that fails or differs takes the place of run 1, and ends it.
    pub(super) fn repeat(
        &mut self,
        test: &Test,
        first_text: &str,
        times: u64,
        again: &dyn Fn(),
    ) -> Result<()> {
        for number in 2..=times {
            again();
            let runs = test.run();
            let error = runs.iter().find_map(|run| run.error.clone());
            let snapshot = Run::snapshot(&runs);
            if error.is_none() && snapshot.to_string() == first_text {
                continue;
            }
            let (first_runs, first) = (replace(&mut self.runs, runs), replace(&mut self.actual, snapshot));
            if let Some(error) = error {
                return Err(error.note(format!("this was run {number} of {times}; no step failed before it")));
            }
            (self.expected, self.varied) = (Some(first), true);
            let error = self
                .first_difference(&test.script, format!("run {number} of {times} differs from the first"));
            let error = Suggestion::for_test(&test.script.setup).add_to(error);
            let masks = masks_for(&first_runs, &self.runs);
            return Err(match masks.len() {
                1..=MAX_MASKS => error.help(format!("if those cells may vary, add {}", masks.join(" and "))),
                _ => error,
            });
        }
        Ok(())
    }
}

/// The `mask` lines that would hide the cells in which the frames differ.
fn masks_for(one: &[Run], other: &[Run]) -> Vec<String> {
    let pairs = one.iter().zip(other).flat_map(|(one, other)| one.frames.iter().zip(&other.frames));
    let cells: BTreeSet<_> =
        pairs.flat_map(|(one, other)| differing_cells(&one.screen, &other.screen)).collect();
    Mask::covering(&cells).iter().map(|mask| format!("`{mask}`")).collect()
}
