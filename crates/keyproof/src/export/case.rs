//! What is kept of a script's outcome once its frames are let go, and the count of them all.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::error::ErrorKind;
use crate::suite::{Outcome, Verdict};
use serde::Serialize;

/// The ways in which a script can fare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Every step passed, and the frames match the snapshot.
    Passed,
    /// It passed, and its snapshot was written.
    Updated,
    /// A program that it needs is not installed.
    Skipped,
    /// A step failed, or the frames differ from the snapshot.
    Failed,
    /// The script or its settings could not be read.
    Invalid,
    /// An interrupt came first.
    Unfinished,
    /// It was called off, as when another script failed first under `--fail-fast`.
    NotRun,
}

/// How one script fared.
#[derive(Debug)]
pub struct Case {
    /// The script.
    pub path: PathBuf,
    /// How it fared.
    pub status: Status,
    /// Why it failed or was skipped, in one line.
    pub message: String,
    /// The whole of a failure, in colour.
    pub explanation: String,
    /// Whether it left a snapshot to review.
    pub is_pending: bool,
    /// Sentences on how the verdict may be worth less than it seems.
    pub warnings: Vec<String>,
    pub(crate) time: Duration,
}

impl Case {
    /// The whole of a failure, without colour.
    pub fn plain_explanation(&self) -> String {
        anstream::adapter::strip_str(&self.explanation).to_string()
    }

    /// Whether it fails the run.
    pub fn has_failed(&self) -> bool {
        matches!(self.status, Status::Failed | Status::Invalid)
    }

    pub(crate) fn not_run(path: &Path, reason: &str) -> Self {
        Self { status: Status::NotRun, message: reason.to_owned(), ..Self::unfinished(path) }
    }

    pub(crate) fn unfinished(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            status: Status::Unfinished,
            message: "interrupted".to_owned(),
            explanation: String::new(),
            is_pending: false,
            warnings: Vec::new(),
            time: Duration::ZERO,
        }
    }
}

impl From<&Outcome> for Case {
    fn from(outcome: &Outcome) -> Self {
        let (status, message) = match &outcome.verdict {
            Verdict::Passed => (Status::Passed, ""),
            Verdict::Updated => (Status::Updated, ""),
            Verdict::Skipped(reason) => (Status::Skipped, reason.as_str()),
            Verdict::Failed(error) if error.kind() == ErrorKind::Interrupted => {
                return Self::unfinished(&outcome.path);
            }
            Verdict::Failed(error) | Verdict::Mismatch(error) => (Status::Failed, error.message()),
            Verdict::Invalid(error) => (Status::Invalid, error.message()),
        };
        let (path, explanation) = (outcome.path.clone(), outcome.explain(true));
        Self {
            path,
            status,
            message: message.to_owned(),
            explanation,
            is_pending: outcome.pending.is_some(),
            warnings: outcome.warnings.clone(),
            time: outcome.time,
        }
    }
}

/// How many scripts ended each way. It is shown as the closing line of `keyproof test`.
#[derive(Debug, Default)]
pub struct Tally {
    pub(crate) passed: usize,
    pub(crate) failed: usize,
    pub(crate) invalid: usize,
    pub(crate) skipped: usize,
    pub(crate) unfinished: usize,
    pub(crate) not_run: usize,
}

impl Tally {
    pub(crate) fn add(&mut self, status: Status) {
        *match status {
            Status::Passed | Status::Updated => &mut self.passed,
            Status::Failed => &mut self.failed,
            Status::Invalid => &mut self.invalid,
            Status::Skipped => &mut self.skipped,
            Status::Unfinished => &mut self.unfinished,
            Status::NotRun => &mut self.not_run,
        } += 1;
    }

    /// How many scripts came to a verdict.
    pub fn ran(&self) -> usize {
        self.total() - self.unfinished - self.not_run
    }

    /// The worst way in which any script fared, or `Skipped` if all were skipped.
    pub fn status(&self) -> Status {
        match self {
            Self { invalid: 1.., .. } => Status::Invalid,
            Self { failed: 1.., .. } => Status::Failed,
            Self { unfinished: 1.., .. } => Status::Unfinished,
            Self { skipped: 1.., passed: 0, not_run: 0, .. } => Status::Skipped,
            _ => Status::Passed,
        }
    }

    pub(crate) fn total(&self) -> usize {
        self.passed + self.failed + self.invalid + self.skipped + self.unfinished + self.not_run
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed, {} skipped", self.passed, self.failed + self.invalid, self.skipped)?;
        if self.not_run > 0 {
            write!(f, ", {} not run", self.not_run)?;
        }
        if self.unfinished > 0 {
            write!(f, ", {} interrupted", self.unfinished)?;
        }
        Ok(())
    }
}
