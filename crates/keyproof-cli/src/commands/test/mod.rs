//! `keyproof test`.

mod pool;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use keyproof::internal::{Options, Update, Verdict, check, env_flag, find_orphans, find_scripts};

use crate::output::{self, BAD, GOOD, WARN, counted, shown};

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
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let began = Instant::now();
    let scripts = find_scripts(&args.paths)?;
    let options = Options {
        update: if args.update { Update::Always } else { Update::Pending },
        strict: args.strict || env_flag("KEYPROOF_STRICT"),
        ..Options::default()
    };
    crate::interrupt::catch()?;
    let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let (mut passed, mut failed, mut skipped, mut status) = (0, 0, 0, 0);
    pool::for_each(
        &scripts,
        jobs,
        |script| check(script, &options),
        |outcome| {
            let path = shown(&outcome.path);
            match &outcome.verdict {
                Verdict::Passed | Verdict::Updated => {
                    passed += 1;
                    say!("{GOOD}ok{GOOD:#}      {path}");
                }
                Verdict::Skipped(reason) => {
                    skipped += 1;
                    say!("{WARN}skipped{WARN:#} {path}: {reason}");
                }
                verdict => {
                    failed += 1;
                    status = status.max(if matches!(verdict, Verdict::Invalid(_)) {
                        crate::BAD_USAGE
                    } else {
                        crate::FAILED
                    });
                    say!("{BAD}FAILED{BAD:#}  {path}\n{}\n", outcome.explain(true));
                }
            }
        },
    )?;
    for orphan in find_orphans(&args.paths)? {
        output::warning(&format!("{} has no script", shown(&orphan)));
    }
    say!("\nran {} in {:.2?}", counted(scripts.len(), "script"), began.elapsed());
    say!("{passed} passed, {failed} failed, {skipped} skipped");
    Ok(ExitCode::from(status))
}
