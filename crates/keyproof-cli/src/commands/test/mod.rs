//! `keyproof test`.

mod pool;
mod progress;
mod shard;
mod watch;

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use keyproof::internal::suite::{
    Options, Outcome, Update, find_orphans, find_scripts, interrupted, is_strict,
};
use keyproof::internal::text::counted;

use crate::case::{Case, Status, Tally};
use crate::export::html::Html;
use crate::export::junit::Junit;
use crate::output::{self, shown};
use progress::Progress;
use shard::Shard;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Scripts, or folders to search for them [default: `scripts` in keyproof.toml, or this folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write new and changed snapshots instead of failing
    #[arg(long)]
    update: bool,

    /// How many scripts run at once [default: the number of processors]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Fail a script whose `needs` are not installed, instead of skipping it
    #[arg(long)]
    strict: bool,

    /// Run each script N times, and fail it if any run differs from the first
    #[arg(long, value_name = "N", default_value = "1")]
    repeat: NonZeroU64,

    /// Run only part K of N, as in 1/4; each script is in exactly one part
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,

    /// Run again whenever a script, a snapshot, the settings or a program changes
    #[arg(long)]
    watch: bool,

    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Write one page in which each failure can be stepped through
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    crate::interrupt::catch()?;
    if args.watch {
        return watch::run(&args).map(|()| ExitCode::SUCCESS);
    }
    Ok(ExitCode::from(round(&args)?.tally.exit_status()))
}

/// What came of running the scripts once.
#[derive(Debug, Default)]
struct Round {
    tally: Tally,
    /// The scripts whose snapshots were written.
    updated: Vec<PathBuf>,
}

fn round(args: &Args) -> anyhow::Result<Round> {
    let began = Instant::now();
    let mut scripts = find_scripts(&args.paths)?;
    if let Some(shard) = args.shard {
        scripts = shard.pick(scripts);
    }
    let mut junit = args.junit.as_deref().map(Junit::open).transpose()?;
    let html = args.html.as_deref().map(Html::open).transpose()?;
    let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let progress = Progress::new(args.repeat.get().saturating_mul(scripts.len() as u64))?;
    let mut round = Round::default();

    let work = |index: usize, script: &PathBuf| -> anyhow::Result<Case> {
        let outcome = (!interrupted()).then(|| check(args, index, script, &progress));
        let case = outcome.as_ref().map_or_else(|| Case::unfinished(script), Case::from);
        html.iter().try_for_each(|html| html.add(index, &case, outcome.as_ref()))?;
        Ok(case)
    };
    pool::for_each(&scripts, jobs, work, |case| {
        let case = case?;
        progress.report(&case);
        round.tally.add(case.status);
        round.updated.extend((case.status == Status::Updated).then(|| case.path.clone()));
        junit.iter_mut().try_for_each(|junit| junit.add(&case))
    })?;
    drop(progress);

    // A report that cannot be written must not cost the other one, or the closing line.
    let written = [
        junit.map_or(Ok(()), |junit| junit.finish(&round.tally, began.elapsed())),
        html.map_or(Ok(()), |html| html.finish(&round.tally)),
    ];
    for orphan in find_orphans(&args.paths)? {
        output::warning(&format!("{} has no script", shown(&orphan)));
    }
    summarise(args, &round.tally, began.elapsed());
    written.into_iter().collect::<anyhow::Result<()>>().map(|()| round)
}

fn check(args: &Args, index: usize, script: &Path, progress: &Progress) -> Outcome {
    let options = Options {
        update: if args.update { Update::Always } else { Update::Pending },
        strict: args.strict || is_strict(),
        transcript: args.html.is_some(),
        ..Options::default()
    };
    let uncounted = Cell::new(args.repeat.get());
    progress.begin(index, script);
    let outcome = Outcome::of_repeated(script, &options, args.repeat.get(), &|| {
        uncounted.set(uncounted.get() - 1);
        progress.advance(1);
    });
    progress.advance(uncounted.get());
    progress.end(index);
    outcome
}

fn summarise(args: &Args, tally: &Tally, time: Duration) {
    let mut line = format!("ran {}", counted(tally.total() - tally.unfinished, "script"));
    if args.repeat.get() > 1 {
        line += &format!(" {} times", args.repeat);
    }
    if let Some(shard) = args.shard {
        line += &format!(" (shard {shard})");
    }
    // Anywhere else, equal results give equal output.
    if io::stdout().is_terminal() {
        line += &format!(" in {time:.2?}");
    }
    say!("\n{line}\n{tally}");
}
