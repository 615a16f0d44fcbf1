//! What a run shows: a line for each script, and on a terminal a bar below them.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::case::{Case, Status};
use crate::output::{self, BAD, GOOD, WARN, shown};

/// The bar counts runs, and names the scripts that are running. It is wiped when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    running: Mutex<BTreeMap<usize, String>>,
}

impl Progress {
    pub(super) fn new(runs: u64) -> anyhow::Result<Self> {
        // Under a pager or `tee` the bar would be drawn into the lines.
        let bar = if io::stdout().is_terminal() { ProgressBar::new(runs) } else { ProgressBar::hidden() };
        let style = ProgressStyle::with_template("[{bar:20}] {pos}/{len} {elapsed} {wide_msg}")?;
        let bar = bar.with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Ok(Self { bar, running: Mutex::default() })
    }

    pub(super) fn begin(&self, index: usize, script: &Path) {
        self.change(|running| running.insert(index, shown(script)));
    }

    pub(super) fn advance(&self, runs: u64) {
        self.bar.inc(runs);
    }

    pub(super) fn end(&self, index: usize) {
        self.change(|running| running.remove(&index));
    }

    fn change(&self, change: impl FnOnce(&mut BTreeMap<usize, String>) -> Option<String>) {
        let mut running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut running);
        self.bar.set_message(running.values().map(String::as_str).collect::<Vec<&str>>().join(", "));
    }

    /// Prints how a script fared.
    pub(super) fn report(&self, case: &Case) {
        let path = shown(&case.path);
        let text = match case.status {
            Status::Passed => format!("{GOOD}ok{GOOD:#}      {path}"),
            Status::Updated => format!("{WARN}updated{WARN:#} {path}"),
            Status::Skipped => format!("{WARN}skipped{WARN:#} {path}: {}", case.message),
            Status::Failed | Status::Invalid => format!("{BAD}FAILED{BAD:#}  {path}\n{}\n", case.explanation),
            Status::Unfinished | Status::NotRun => return,
        };
        self.bar.suspend(|| say!("{text}"));
    }

    pub(super) fn warn(&self, warning: &str) {
        self.bar.suspend(|| output::warning(warning));
    }
}
