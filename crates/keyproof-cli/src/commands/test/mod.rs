//! `keyproof test`.

mod closing;
mod pool;
mod progress;
mod shard;
mod watch;

use std::cell::Cell;
use std::collections::BTreeSet;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use keyproof::internal::suite::{Options, Outcome, Update, find_scripts, interrupted, is_strict};
use keyproof::internal::text::quoted;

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

    /// Run only the scripts whose path holds this text; give it again to run more
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,

    /// Print the scripts that would run, and run none
    #[arg(long, conflicts_with_all = ["update", "prune", "watch", "junit", "html"])]
    list: bool,

    /// Start no more scripts once one has failed
    #[arg(long)]
    fail_fast: bool,

    /// Print only failures, warnings and the summary
    #[arg(long, short)]
    quiet: bool,

    /// Delete the snapshots whose script is gone
    #[arg(long, conflicts_with = "watch")]
    prune: bool,

    /// How many scripts run at once [default: the number of processors]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Fail a script whose `needs` are not installed, instead of skipping it
    #[arg(long)]
    strict: bool,

    /// Leave the temporary folder of each script that fails, and say where it is
    #[arg(long)]
    keep: bool,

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

    /// Let the tests that passed be stepped through as well
    #[arg(long, requires = "html")]
    html_all: bool,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    if args.list {
        chosen_scripts(&args)?.iter().for_each(|script| say!("{}", shown(script)));
        return Ok(ExitCode::SUCCESS);
    }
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
    /// The scripts that failed, without their explanations.
    failed: Vec<Case>,
    /// Whether the last thing printed was a script's single line.
    ends_in_a_line: bool,
}

fn chosen_scripts(args: &Args) -> anyhow::Result<Vec<PathBuf>> {
    let found = find_scripts(&args.paths)?;
    found.warnings.iter().for_each(|warning| output::warning(warning));
    let mut scripts = found.files;
    let holds = |script: &PathBuf, text: &String| script.to_string_lossy().contains(text.as_str());
    if let Some(text) = args.filter.iter().find(|text| !scripts.iter().any(|script| holds(script, text))) {
        anyhow::bail!(
            "no script has {} in its path\nhelp: `keyproof test --list` prints the paths",
            quoted(text)
        );
    }
    scripts.retain(|script| args.filter.is_empty() || args.filter.iter().any(|text| holds(script, text)));
    Ok(match args.shard {
        Some(shard) => shard.pick(scripts),
        None => scripts,
    })
}

fn round(args: &Args) -> anyhow::Result<Round> {
    let began = Instant::now();
    let scripts = chosen_scripts(args)?;
    let mut junit = args.junit.as_deref().map(Junit::open).transpose()?;
    let html = args.html.as_deref().map(|path| Html::open(path, args.html_all)).transpose()?;
    let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let progress = Progress::new(args.repeat.get().saturating_mul(scripts.len() as u64))?;
    let mut round = Round::default();
    let mut warned = BTreeSet::new();
    let any_failed = AtomicBool::new(false);

    let work = |index: usize, script: &PathBuf| -> anyhow::Result<Case> {
        let gave_up = args.fail_fast && any_failed.load(Ordering::Relaxed);
        let outcome = (!interrupted() && !gave_up).then(|| check(args, index, script, &progress));
        let unstarted = if gave_up { Case::not_run } else { Case::unfinished };
        let case = outcome.as_ref().map_or_else(|| unstarted(script), Case::from);
        any_failed.fetch_or(case.has_failed(), Ordering::Relaxed);
        html.iter().try_for_each(|html| html.add(index, &case, outcome.as_ref()))?;
        Ok(case)
    };
    pool::for_each(&scripts, jobs, work, |case| {
        let case = case?;
        if case.has_failed() || !args.quiet && !matches!(case.status, Status::Unfinished | Status::NotRun) {
            progress.report(&case);
            round.ends_in_a_line = !case.has_failed();
        }
        case.warnings.iter().filter(|&text| warned.insert(text.clone())).for_each(|text| progress.warn(text));
        round.tally.add(case.status);
        round.updated.extend((case.status == Status::Updated).then(|| case.path.clone()));
        junit.iter_mut().try_for_each(|junit| junit.add(&case))?;
        round.failed.extend(case.has_failed().then(|| Case { explanation: String::new(), ..case }));
        Ok(())
    })?;
    drop(progress);

    // A report that cannot be written must not cost the other one, or the closing line.
    let written = [
        junit.map_or(Ok(()), |junit| junit.finish(&round.tally, began.elapsed())),
        html.map_or(Ok(()), |html| html.finish(&round.tally)),
        if interrupted() { Ok(()) } else { closing::deal_with_orphans(args) },
    ];
    closing::summarise(args, &round, began.elapsed());
    written.into_iter().collect::<anyhow::Result<()>>().map(|()| round)
}

fn check(args: &Args, index: usize, script: &Path, progress: &Progress) -> Outcome {
    let options = Options {
        update: if args.update { Update::Always } else { Update::Pending },
        strict: args.strict || is_strict(),
        transcript: args.html.is_some(),
        keep_failed: args.keep,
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
