//! Snapshots: a script's frames as an insta `.snap` file. docs/snapshots.md describes the format.

pub(crate) mod compare;
pub(crate) mod diff;
pub(crate) mod file;
pub(crate) mod parse;
pub(crate) mod store;

use crate::frame::write_outcome;
use crate::run::Run;

/// What parts one block of a snapshot from the next. No block has an empty line within it.
pub const BETWEEN_BLOCKS: &str = "\n\n";

/// A frame, a `term` heading or an `end`, with the script line that it came from, if any.
pub(crate) struct Block {
    pub(crate) text: String,
    pub(crate) line: Option<usize>,
}

/// The blocks of a snapshot, up to the first failure. There are none if no frame was taken.
pub(crate) fn blocks(runs: &[Run]) -> Vec<Block> {
    let mut blocks = Vec::new();
    for run in runs {
        let Some(last) = run.frames.last() else { break };
        if runs.len() > 1 {
            blocks.push(Block { text: format!("term {}", run.term), line: None });
        }
        let frames = run.frames.iter().zip(&run.frame_lines);
        blocks.extend(frames.map(|(frame, &line)| Block { text: frame.to_string(), line: Some(line) }));
        if run.error.is_some() {
            break;
        }
        let framed: usize = run.frames.iter().map(|frame| frame.reports.len()).sum();
        let (reports, exit) =
            (run.reports.get(framed..).unwrap_or_default(), run.exit.filter(|_| last.exit.is_none()));
        if !reports.is_empty() || exit.is_some() {
            let mut text = String::from("end");
            let _ = write_outcome(&mut text, reports, exit);
            blocks.push(Block { text, line: None });
        }
    }
    blocks
}

/// The text that a snapshot of these runs holds. It is empty if they took no frame.
pub fn snapshot_text(runs: &[Run]) -> String {
    blocks(runs).into_iter().map(|block| block.text).collect::<Vec<String>>().join(BETWEEN_BLOCKS)
}
