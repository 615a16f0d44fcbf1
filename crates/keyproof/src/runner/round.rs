//! Running the chosen scripts once, and writing the reports on them.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::{Event, Runner, options, pool};
use crate::error::Result;
use crate::export::html::Html;
use crate::export::junit::Junit;
use crate::export::{Case, Status, Tally};
use crate::process::interrupted;
use crate::suite::{Options, Orphan, Outcome};
use crate::text::shown;

/// What came of running the scripts once.
#[derive(Debug, Default)]
pub(super) struct Round {
    pub(super) tally: Tally,
    /// The scripts whose snapshots were written.
    pub(super) updated: Vec<PathBuf>,
}

impl Runner {
    pub(super) fn round(&self, report: &mut (dyn FnMut(Event<'_>) + Send)) -> Result<Round> {
        let report = Mutex::new(report);
        let report = |event: Event<'_>| report.lock().unwrap_or_else(PoisonError::into_inner)(event);
        let began = Instant::now();
        let scripts = self.scripts(|warning| report(Event::Warning(warning)))?;
        let mut junit = self.junit.as_deref().map(Junit::open).transpose()?;
        let html = self.html.as_deref().map(|path| Html::open(path, self.html_all)).transpose()?;
        report(Event::RoundBegan(self.repeat.get().saturating_mul(scripts.len() as u64)));
        let (mut round, mut warned, any_failed) = (Round::default(), BTreeSet::new(), AtomicBool::new(false));

        let work = |index: usize, script: &PathBuf| -> Result<Case> {
            let gave_up = self.fail_fast && any_failed.load(Ordering::Relaxed);
            let outcome = (!interrupted() && !gave_up).then(|| self.check(index, script, &report));
            let case = match &outcome {
                Some(outcome) => Case::from(outcome),
                None if gave_up => Case::not_run(script, "another script failed first"),
                None => Case::unfinished(script),
            };
            any_failed.fetch_or(case.has_failed(), Ordering::Relaxed);
            html.iter().try_for_each(|html| html.add(index, &case, outcome.as_ref()))?;
            Ok(case)
        };
        pool::for_each(&scripts, self.jobs.get(), work, |case| {
            let case = case?;
            report(Event::Verdict(&case));
            let new_warnings = case.warnings.iter().filter(|&text| warned.insert(text.clone()));
            new_warnings.for_each(|text| report(Event::Warning(text)));
            round.tally.add(case.status);
            round.updated.extend((case.status == Status::Updated).then(|| case.path.clone()));
            junit.iter_mut().try_for_each(|junit| junit.add(&case))
        })?;
        report(Event::AllChecked);

        // A report that cannot be written must not cost the other one, or the closing line.
        let written = [
            junit.map_or(Ok(()), |junit| junit.finish(&round.tally, began.elapsed())),
            html.map_or(Ok(()), |html| html.finish(&round.tally)),
            if interrupted() { Ok(()) } else { self.deal_with_orphans(&report) },
        ];
        report(Event::RoundEnded(&round.tally, began.elapsed()));
        written.into_iter().collect::<Result<()>>().map(|()| round)
    }

    fn check(&self, index: usize, script: &Path, report: &dyn Fn(Event<'_>)) -> Outcome {
        let options = Options {
            transcript: self.html.is_some(),
            keep_failed: self.keep_failed,
            ..options(self.update, self.strict)
        };
        let uncounted = Cell::new(self.repeat.get());
        report(Event::ScriptBegan(index, script));
        let outcome = Outcome::of_repeated(script, &options, self.repeat.get(), &|| {
            uncounted.set(uncounted.get() - 1);
            report(Event::Ran(1));
        });
        report(Event::Ran(uncounted.get()));
        report(Event::ScriptEnded(index));
        outcome
    }

    /// Warns of each snapshot that has no script, or deletes it if that was asked for.
    fn deal_with_orphans(&self, report: &dyn Fn(Event<'_>)) -> Result<()> {
        for orphan in Orphan::find(&self.paths)? {
            let warn =
                |rest: &str| report(Event::Warning(&format!("{} has no script{rest}", shown(&orphan.path))));
            match (orphan.may_be_pruned, self.prune) {
                (true, true) => orphan.prune().map(|()| report(Event::Pruned(&orphan.path)))?,
                (true, false) => warn("; `--prune` deletes it"),
                (false, _) => warn(", and is not where one would put it"),
            }
        }
        Ok(())
    }
}
