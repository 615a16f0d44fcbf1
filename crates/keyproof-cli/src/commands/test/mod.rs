//! `keyproof test`.

mod closing;
mod progress;
mod reporter;
mod shard;

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::process::ExitCode;

use keyproof::internal::run::{Runner, Status};

use crate::output::{self, shown};
use reporter::Reporter;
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
    let runner = Runner {
        paths: args.paths.clone(),
        filters: args.filter.clone(),
        shard: args.shard.map(|shard| (shard.number, shard.count)),
        update: args.update,
        strict: args.strict,
        keep_failed: args.keep,
        fail_fast: args.fail_fast,
        prune: args.prune,
        repeat: args.repeat,
        jobs: args.jobs.or(std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN),
        junit: args.junit.clone(),
        html: args.html.clone(),
        html_all: args.html_all,
    };
    if args.list {
        runner.scripts(output::warning)?.iter().for_each(|script| say!("{}", shown(script)));
        return Ok(ExitCode::SUCCESS);
    }
    crate::interrupt::catch()?;
    let mut reporter = Reporter::new(&args);
    if args.watch {
        runner.watch(|event| reporter.show(event))?;
        return Ok(ExitCode::SUCCESS);
    }
    Ok(exit_code(runner.run(|event| reporter.show(event))?.status()))
}

pub(super) fn exit_code(status: Status) -> ExitCode {
    match status {
        Status::Passed | Status::Updated | Status::Skipped | Status::NotRun => ExitCode::SUCCESS,
        Status::Failed | Status::Unfinished => ExitCode::from(crate::FAILED),
        Status::Invalid => ExitCode::from(crate::BAD_USAGE),
    }
}
