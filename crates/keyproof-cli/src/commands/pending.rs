//! `keyproof accept` and `keyproof reject`, and the arguments that they share with `keyproof review`.

use std::path::PathBuf;
use std::process::ExitCode;

use keyproof::internal::review::Pending;

use crate::output::shown;

#[derive(Debug, clap::Args)]
pub(crate) struct Chosen {
    /// Scripts, snapshots or folders [default: the whole project]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
}

impl Chosen {
    /// The pending snapshots of the paths. If there are none, it says so.
    pub(super) fn find(&self) -> keyproof::Result<Vec<Pending>> {
        let all = Pending::find(&self.paths)?;
        if all.is_empty() {
            say!("no snapshot is pending");
        }
        Ok(all)
    }
}

pub(crate) fn accept(args: Chosen) -> anyhow::Result<ExitCode> {
    each_pending(&args, "accepted", Pending::accept)
}

pub(crate) fn reject(args: Chosen) -> anyhow::Result<ExitCode> {
    each_pending(&args, "rejected", Pending::reject)
}

fn each_pending(
    args: &Chosen,
    done: &str,
    action: fn(&Pending) -> keyproof::Result<()>,
) -> anyhow::Result<ExitCode> {
    for pending in &args.find()? {
        action(pending)?;
        say!("{done} {}", shown(pending.destination()));
    }
    Ok(ExitCode::SUCCESS)
}
