//! The bar below a run's lines, on a terminal.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::output::shown;

/// The bar counts runs, and names the scripts that are running. It is wiped when dropped.
pub(super) struct Progress {
    pub(super) bar: ProgressBar,
    running: BTreeMap<usize, String>,
}

impl Progress {
    pub(super) fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), running: BTreeMap::new() }
    }

    pub(super) fn new(runs: u64) -> Self {
        // Under a pager or `tee` the bar would be drawn into the lines.
        if !io::stdout().is_terminal() {
            return Self::hidden();
        }
        let style = ProgressStyle::with_template("[{bar:20}] {pos}/{len} {elapsed} {wide_msg}")
            .expect("the template is a valid constant");
        let bar = ProgressBar::new(runs)
            .with_style(style.progress_chars("=> "))
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self { bar, running: BTreeMap::new() }
    }

    pub(super) fn begin(&mut self, index: usize, script: &Path) {
        self.running.insert(index, shown(script));
        self.name_running();
    }

    pub(super) fn end(&mut self, index: usize) {
        self.running.remove(&index);
        self.name_running();
    }

    fn name_running(&self) {
        self.bar.set_message(self.running.values().map(String::as_str).collect::<Vec<&str>>().join(", "));
    }
}
