//! `keyproof accept` and `keyproof reject`.

use std::path::PathBuf;
use std::process::ExitCode;

use keyproof::internal::Pending;

use crate::output::shown;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Scripts, snapshots or folders [default: the whole project]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
}

pub(crate) fn accept(args: Args) -> anyhow::Result<ExitCode> {
    each_pending(&args, "accepted", Pending::accept)
}

pub(crate) fn reject(args: Args) -> anyhow::Result<ExitCode> {
    each_pending(&args, "rejected", Pending::reject)
}

fn each_pending(
    args: &Args,
    done: &str,
    action: fn(&Pending) -> keyproof::Result<()>,
) -> anyhow::Result<ExitCode> {
    let all = Pending::find(&args.paths)?;
    if all.is_empty() {
        say!("no snapshot is pending");
    }
    for pending in &all {
        action(pending)?;
        say!("{done} {}", shown(&pending.accepted));
    }
    Ok(ExitCode::SUCCESS)
}
