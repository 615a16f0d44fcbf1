//! Printing what the runner reports.

use keyproof::internal::run::{Case, Event, Status};

use super::Args;
use super::closing::{Failure, Round, summarise};
use super::progress::Progress;
use crate::output::{self, BAD, GOOD, WARN, shown};

pub(super) struct Reporter<'a> {
    args: &'a Args,
    progress: Progress,
    round: Round,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(args: &'a Args) -> Self {
        Self { args, progress: Progress::hidden(), round: Round::default() }
    }

    pub(super) fn show(&mut self, event: Event<'_>) {
        match event {
            Event::RoundBegan(runs) => (self.progress, self.round) = (Progress::new(runs), Round::default()),
            Event::ScriptBegan(index, script) => self.progress.begin(index, script),
            Event::Ran(runs) => self.progress.bar.inc(runs),
            Event::ScriptEnded(index) => self.progress.end(index),
            Event::Verdict(case) => self.verdict(case),
            Event::Warning(text) => self.progress.bar.suspend(|| output::warning(text)),
            Event::AllChecked => self.progress = Progress::hidden(),
            Event::Pruned(path) => say!("{WARN}pruned{WARN:#}  {}", shown(path)),
            Event::RoundEnded(tally, time) => summarise(self.args, &self.round, tally, time),
            Event::RoundFailed(error) => {
                self.progress = Progress::hidden();
                output::error(&error.to_string());
            }
            Event::Watching => say!("\nwatching for changes; Ctrl+C stops"),
            Event::Changed(path) => say!("changed {}\n", shown(path)),
        }
    }

    fn verdict(&mut self, case: &Case) {
        let path = shown(&case.path);
        let text = match case.status {
            Status::Failed | Status::Invalid => format!("{BAD}FAILED{BAD:#}  {path}\n{}\n", case.explanation),
            _ if self.args.quiet => return,
            Status::Passed => format!("{GOOD}ok{GOOD:#}      {path}"),
            Status::Updated => format!("{WARN}updated{WARN:#} {path}"),
            Status::Skipped => format!("{WARN}skipped{WARN:#} {path}: {}", case.message),
            Status::Unfinished | Status::NotRun => return,
        };
        self.progress.bar.suspend(|| say!("{text}"));
        self.round.ends_in_a_line = !case.has_failed();
        let failure =
            || Failure { path: case.path.clone(), status: case.status, is_pending: case.is_pending };
        self.round.failed.extend(case.has_failed().then(failure));
    }
}
