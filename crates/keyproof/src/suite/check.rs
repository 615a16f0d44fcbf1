//! Checking one script against its snapshot: the verdict of `keyproof test` and `cargo test` alike.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::insta_paths::{pending_path, source_of};
use super::{Config, Run, Test};
use crate::error::{Error, ErrorKind, Result};
use crate::files::folder_of;
use crate::script::Script;
use crate::snapshot::{Block, Snapshot, SnapshotFile};
use crate::text::shown;

/// The most lines in which a failure shows its changes. Fewer will do if `keyproof review` can show the rest.
const MAX_SUMMARY_LINES: usize = 60;
const MAX_SUMMARY_LINES_IF_PENDING: usize = 12;

/// What to do with frames that differ from the snapshot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Update {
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
pub(crate) struct Options {
    /// What to do with frames that differ.
    pub(crate) update: Update,
    /// Fail, not skip, where a needed program is missing, and not fall back where the virtual clock is.
    pub(crate) strict: bool,
    /// Keep a transcript of each run.
    pub(crate) transcript: bool,
    /// Leave the temporary folder of a script that fails.
    pub(crate) keep_failed: bool,
    /// Folders to lead `PATH`.
    pub(crate) bin_folders: Vec<PathBuf>,
}

/// How a script fared.
#[derive(Debug)]
pub(crate) enum Verdict {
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
pub(crate) struct Outcome {
    /// The script's file.
    pub(crate) path: PathBuf,
    /// How it fared.
    pub(crate) verdict: Verdict,
    /// One run for each terminal type; none if the script did not run.
    pub(crate) runs: Vec<Run>,
    /// The accepted snapshot, if there is one.
    pub(crate) expected: Option<Snapshot>,
    /// The frames taken, up to any failure.
    pub(crate) actual: Snapshot,
    /// Whether a repeated run differed from the first, whose frames are then in `expected`.
    pub(crate) varied: bool,
    /// The snapshot for which this run left a new version to review.
    pub(crate) pending: Option<PathBuf>,
    /// Sentences on how the verdict may be worth less than it seems.
    pub(crate) warnings: Vec<String>,
    /// How long the check took.
    pub(crate) time: Duration,
}

impl Outcome {
    /// Runs a script and compares its frames with its snapshot.
    pub(crate) fn of(path: &Path, options: &Options) -> Self {
        Self::of_repeated(path, options, 1, &|| ())
    }

    /// As [`Outcome::of`], but the script must give the same frames `times` times in a row before they
    /// are compared or written. `again` is called before each run but the first.
    pub(crate) fn of_repeated(path: &Path, options: &Options, times: u64, again: &dyn Fn()) -> Self {
        let began = Instant::now();
        let mut outcome = Self::new(path);
        match Test::load(path) {
            Ok(mut test) => {
                outcome.verdict =
                    outcome.judge(&mut test, options, times, again).unwrap_or_else(Verdict::Failed);
                outcome.warnings = outcome.warnings_for(&test.script);
            }
            Err(error) => outcome.verdict = Verdict::Invalid(error),
        }
        outcome.keep_folders_if_failed();
        if let Ok(config) = Config::find(folder_of(path)) {
            outcome.remove_outdated_pending(&config.snapshot_of(path));
        }
        outcome.time = began.elapsed();
        outcome
    }

    /// A run whose own step failed has kept its folder already. Any other failure keeps them all.
    fn keep_folders_if_failed(&mut self) {
        if let Verdict::Failed(error) | Verdict::Mismatch(error) = &mut self.verdict
            && self.runs.iter().all(|run| run.error.is_none())
        {
            *error = self.runs.iter_mut().fold(error.clone(), |error, run| run.keep_folder(error));
        }
        self.runs.iter_mut().for_each(|run| run.folder = None);
    }

    /// That of a test which has not run.
    pub(super) fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            verdict: Verdict::Passed,
            runs: Vec::new(),
            expected: None,
            actual: Snapshot::default(),
            varied: false,
            pending: None,
            warnings: Vec::new(),
            time: Duration::ZERO,
        }
    }

    /// The error behind a verdict that fails the run.
    pub(crate) fn error(&self) -> Option<&Error> {
        match &self.verdict {
            Verdict::Invalid(error) | Verdict::Failed(error) | Verdict::Mismatch(error) => Some(error),
            Verdict::Passed | Verdict::Updated | Verdict::Skipped(_) => None,
        }
    }

    /// A sentence that says how the program crashed, even if the script expects that.
    pub(super) fn crash(&self) -> Option<&str> {
        self.runs.iter().find_map(|run| run.crash.as_deref())
    }

    /// What `actual` should be. After a failed step, that is only the blocks that the run came to.
    pub(crate) fn expected_so_far(&self) -> Option<Snapshot> {
        let mut expected = self.expected.clone()?;
        if self.runs.iter().any(|run| run.error.is_some()) {
            expected.blocks.truncate(self.actual.blocks.len());
        }
        Some(expected)
    }

    /// Why the script failed: its line, the screen, and how the frames differ. Empty if it did not fail.
    pub(crate) fn explain(&self, colour: bool) -> String {
        let Some(error) = self.error() else { return String::new() };
        let mut out = error.to_string();
        let lines = if self.pending.is_some() { MAX_SUMMARY_LINES_IF_PENDING } else { MAX_SUMMARY_LINES };
        let changes = match (&self.verdict, self.expected_so_far()) {
            (Verdict::Mismatch(_), expected) => {
                expected.unwrap_or_default().summary(&self.actual, lines, colour)
            }
            // The frames before the failure often show its cause.
            (Verdict::Failed(_), Some(expected)) => {
                expected.summary(&self.actual, MAX_SUMMARY_LINES_IF_PENDING, colour)
            }
            _ => String::new(),
        };
        if !changes.is_empty() {
            let old = if self.varied { "the first run" } else { "snapshot" };
            let _ = write!(out, "\n--- {old}\n+++ this run\n{changes}");
        }
        out
    }

    fn judge(&mut self, test: &mut Test, options: &Options, times: u64, again: &dyn Fn()) -> Result<Verdict> {
        test.script.setup.keep_failed |= options.keep_failed;
        test.script.setup.keep_transcript = options.transcript;
        test.script.setup.strict = options.strict;
        test.script.setup.bin_folders.clone_from(&options.bin_folders);
        if let Some(reason) = test.check_needs(options.strict)? {
            return Ok(Verdict::Skipped(reason));
        }
        let stored = SnapshotFile::read(&test.snapshot)?;
        let (text, matches) = self.compare(test.run(), stored)?;
        self.repeat(test, &text, times, again)?;
        if matches {
            Ok(Verdict::Passed)
        } else {
            self.store(test, &text, options.update, &source_of(&test.script.path))
        }
    }

    /// Takes in the runs, unless one failed. Returns their snapshot's text, and whether the stored one matches.
    pub(super) fn compare(&mut self, runs: Vec<Run>, stored: Option<SnapshotFile>) -> Result<(String, bool)> {
        self.runs = runs;
        self.actual = Run::snapshot(&self.runs);
        let text = self.actual.to_string();
        let stored_text = stored.as_ref().map_or("", |stored| &stored.text);
        let matches = stored_text == text || self.actual.matches(stored_text);
        // Parsing draws each frame again, which a run that matches is spared.
        self.expected = stored.map(|stored| if matches { self.actual.clone() } else { stored.parse() });
        self.runs.iter().find_map(|run| run.error.clone()).map_or(Ok((text, matches)), Err)
    }

    /// Deals with frames that differ from the snapshot. Its header is to name `source`.
    pub(super) fn store(
        &mut self,
        test: &Test,
        text: &str,
        update: Update,
        source: &Path,
    ) -> Result<Verdict> {
        let (script, snapshot) = (&test.script, &test.snapshot);
        Ok(match update {
            Update::Never => Verdict::Mismatch(self.mismatch(script, snapshot)),
            update if update == Update::Always || update == Update::Unseen && self.expected.is_none() => {
                SnapshotFile::write(snapshot, source, text)?;
                Verdict::Updated
            }
            _ => {
                let mismatch = self.mismatch(script, snapshot);
                let write = |path: PathBuf| SnapshotFile::write(&path, source, text).map(|()| path);
                Verdict::Mismatch(match pending_path(snapshot).and_then(write) {
                    Ok(path) => {
                        self.pending = Some(snapshot.clone());
                        mismatch.help(format!("{} is waiting; see `keyproof review`", path.display()))
                    }
                    Err(error) => mismatch.note(error.message()),
                })
            }
        })
    }

    /// A pending snapshot that this run did not confirm is out of date, and must not be accepted by mistake.
    pub(super) fn remove_outdated_pending(&self, snapshot: &Path) {
        let says_nothing = matches!(self.verdict, Verdict::Skipped(_))
            || self.error().is_some_and(|error| error.kind() == ErrorKind::Interrupted);
        if says_nothing || self.pending.is_some() {
            return;
        }
        let Ok(path) = pending_path(snapshot) else {
            return;
        };
        let is_confirmed = matches!(self.verdict, Verdict::Mismatch(_))
            && SnapshotFile::read(&path)
                .ok()
                .flatten()
                .is_some_and(|file| file.text == self.actual.to_string());
        if !is_confirmed {
            let _ = std::fs::remove_file(path);
        }
    }

    fn mismatch(&self, script: &Script, snapshot: &Path) -> Error {
        let name = shown(snapshot);
        let message = match self.expected {
            Some(_) => format!("this run differs from {name}"),
            None => format!("there is no snapshot {name} yet"),
        };
        self.crash().into_iter().fold(self.first_difference(script, message), Error::note)
    }

    /// An error placed at the first frame or attachment that is not as expected.
    pub(super) fn first_difference(&self, script: &Script, message: String) -> Error {
        let mut expected = self.expected.iter().flat_map(|snapshot| &snapshot.blocks).map(Block::to_string);
        // Each run takes the same steps, and each of these adds one block.
        let mut lines = script.steps.iter().filter(|line| line.item.adds_to_snapshot()).cycle();
        let mut blocks = self.actual.blocks.iter().map(|block| {
            (block, matches!(block, Block::Frame(_) | Block::Attachment(_)).then(|| lines.next()).flatten())
        });
        let first = blocks.find(|(block, _)| expected.next() != Some(block.to_string()));
        let place =
            first.and_then(|(_, line)| line).map_or_else(|| script.last_place(), |line| line.with(()));
        let error = script.blame(&place, Error::new(ErrorKind::Unmet, message));
        self.runs
            .iter()
            .map(|run| &run.screen_warnings)
            .find(|screen_warnings| !screen_warnings.is_empty())
            .into_iter()
            .flatten()
            .fold(error, Error::note)
    }
}
