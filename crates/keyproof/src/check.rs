//! Checking one script against its snapshot: the verdict of `keyproof test` and `cargo test` alike.

mod repeat;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::config::Config;
use crate::error::{Error, ErrorKind, Result};
use crate::files::folder_of;
use crate::run::Run;
use crate::script::Script;
use crate::snapshot::diff::diff;
use crate::snapshot::file::{Snapshot, pending_path};
use crate::snapshot::{BETWEEN_BLOCKS, blocks, snapshot_text};
use crate::text::printable;

/// What to do with frames that differ from the snapshot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Update {
    /// Fail, and leave a `.snap.new`.
    #[default]
    Pending,
    /// Fail, and write nothing.
    Never,
    /// Replace the snapshot.
    Always,
    /// Write a snapshot that does not exist yet; otherwise as `Pending`.
    Unseen,
}

/// How to check a script.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What to do with frames that differ.
    pub update: Update,
    /// Fail, not skip, where a needed program is missing.
    pub strict: bool,
    /// Keep a transcript of each run.
    pub transcript: bool,
    /// Folders to lead `PATH`.
    pub bin_folders: Vec<PathBuf>,
}

/// How a script fared.
#[derive(Debug)]
pub enum Verdict {
    /// Every step passed, and the frames match the snapshot.
    Passed,
    /// Every step passed, and the snapshot was written.
    Updated,
    /// It did not run, for this reason.
    Skipped(String),
    /// The script or its settings could not be read.
    Invalid(Error),
    /// A step failed, or the snapshot could not be read or written.
    Failed(Error),
    /// Every step passed, but the snapshot is missing or differs. The error places the first difference.
    Mismatch(Error),
}

/// A verdict, with all that is needed to explain it.
#[derive(Debug)]
pub struct Outcome {
    /// The script's file.
    pub path: PathBuf,
    /// How it fared.
    pub verdict: Verdict,
    /// One run for each terminal type; none if the script did not run.
    pub runs: Vec<Run>,
    /// The accepted snapshot's text, if there is one.
    pub expected: Option<String>,
    /// The text of the frames taken, up to any failure.
    pub actual: String,
    /// Whether a repeated run differed from the first, whose text is then in `expected`.
    pub varied: bool,
    /// How long the check took.
    pub time: Duration,
}

/// Runs a script and compares its frames with its snapshot.
pub fn check(path: &Path, options: &Options) -> Outcome {
    check_repeatedly(path, options, 1, &|| ())
}

/// As [`check`], but the script must give the same frames `times` times in a row before they are
/// compared or written. `again` is called before each run but the first.
pub fn check_repeatedly(path: &Path, options: &Options, times: u64, again: &dyn Fn()) -> Outcome {
    let began = Instant::now();
    let (runs, actual, time) = (Vec::new(), String::new(), Duration::ZERO);
    let mut outcome = Outcome {
        path: path.to_owned(),
        verdict: Verdict::Passed,
        runs,
        expected: None,
        actual,
        varied: false,
        time,
    };
    let loaded =
        Script::load(path).and_then(|script| Ok((script, Config::find(folder_of(path))?.snapshot_of(path))));
    outcome.verdict = match loaded {
        Ok((script, snapshot)) => {
            outcome.judge(script, &snapshot, options, times, again).unwrap_or_else(Verdict::Failed)
        }
        Err(error) => Verdict::Invalid(error),
    };
    outcome.time = began.elapsed();
    outcome
}

impl Outcome {
    /// The error behind a verdict that fails the run.
    pub fn error(&self) -> Option<&Error> {
        match &self.verdict {
            Verdict::Invalid(error) | Verdict::Failed(error) | Verdict::Mismatch(error) => Some(error),
            Verdict::Passed | Verdict::Updated | Verdict::Skipped(_) => None,
        }
    }

    /// What `actual` should be. After a failed step, that is only the blocks that the run came to.
    pub fn expected_so_far(&self) -> Option<&str> {
        let expected = self.expected.as_deref()?;
        if self.runs.iter().all(|run| run.error.is_none()) {
            return Some(expected);
        }
        let taken = self.actual.split_terminator(BETWEEN_BLOCKS).count();
        let length: usize = expected.split_inclusive(BETWEEN_BLOCKS).take(taken).map(str::len).sum();
        Some(expected[..length].trim_end_matches(BETWEEN_BLOCKS))
    }

    /// Why the script failed: its line, the screen, and how the frames differ. Empty if it did not fail.
    pub fn explain(&self, colour: bool) -> String {
        let mut out = self.error().map(Error::to_string).unwrap_or_default();
        let changes = match (&self.verdict, self.expected_so_far()) {
            (Verdict::Mismatch(_), expected) => diff(expected.unwrap_or_default(), &self.actual, colour),
            // The frames before the failure often show its cause.
            (Verdict::Failed(_), Some(expected)) => diff(expected, &self.actual, colour),
            _ => String::new(),
        };
        if !changes.is_empty() {
            let old = if self.varied { "the first run" } else { "snapshot" };
            let _ = write!(out, "\n--- {old}\n+++ this run\n{changes}");
        }
        out
    }

    fn judge(
        &mut self,
        mut script: Script,
        snapshot: &Path,
        options: &Options,
        times: u64,
        again: &dyn Fn(),
    ) -> Result<Verdict> {
        script.command.keep_transcript = options.transcript;
        script.command.bin_folders.clone_from(&options.bin_folders);
        if options.strict {
            script.require_needs()?;
        } else if let Some(reason) = script.skip_reason() {
            return Ok(Verdict::Skipped(reason));
        }
        self.expected = Snapshot::read(snapshot)?.map(|snapshot| snapshot.text);
        self.runs = script.run();
        self.actual = snapshot_text(&self.runs);
        if let Some(error) = self.runs.iter().find_map(|run| run.error.clone()) {
            return Err(error);
        }
        self.repeat(&script, times, again)?;

        let pending = pending_path(snapshot);
        let verdict = match options.update {
            _ if self.expected.as_deref().unwrap_or_default() == self.actual => Verdict::Passed,
            Update::Never => return Ok(Verdict::Mismatch(self.mismatch(&script, snapshot))),
            update if update == Update::Always || update == Update::Unseen && self.expected.is_none() => {
                Snapshot::write(snapshot, &script.path, &self.actual)?;
                Verdict::Updated
            }
            _ => {
                let mismatch = self.mismatch(&script, snapshot);
                return Ok(Verdict::Mismatch(match Snapshot::write(&pending, &script.path, &self.actual) {
                    Ok(()) => {
                        mismatch.help(format!("{} is waiting; see `keyproof review`", pending.display()))
                    }
                    Err(error) => mismatch.note(error.message()),
                }));
            }
        };
        // A pending snapshot from an earlier run is out of date now, and must not be accepted by mistake.
        if options.update != Update::Never {
            let _ = std::fs::remove_file(pending);
        }
        Ok(verdict)
    }

    fn mismatch(&self, script: &Script, snapshot: &Path) -> Error {
        let name = printable(&snapshot.to_string_lossy());
        let message = match self.expected {
            Some(_) => format!("this run differs from {name}"),
            None => format!("there is no snapshot {name} yet"),
        };
        self.first_difference(script, message)
    }

    /// An error placed at the first frame that is not as expected.
    fn first_difference(&self, script: &Script, message: String) -> Error {
        let mut expected = self.expected.as_deref().unwrap_or_default().split(BETWEEN_BLOCKS);
        let first = blocks(&self.runs).into_iter().find(|block| expected.next() != Some(&block.text));
        let last_line = script.lines.last().map_or(script.run_line, |line| line.number);
        let error = Error::new(ErrorKind::Unmet, message)
            .at(script.location(first.and_then(|block| block.line).unwrap_or(last_line)));
        self.runs.iter().find_map(|run| run.unknown_sequences.as_ref()).into_iter().fold(error, Error::note)
    }
}
