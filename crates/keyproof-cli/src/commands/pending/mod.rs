//! `keyproof accept` and `keyproof reject`, and the pending snapshots that they share with `keyproof review`.

mod inline;

use std::path::PathBuf;
use std::process::ExitCode;

use keyproof::internal::snapshot::SnapshotFile;
use keyproof::internal::suite::Pending as Files;

use crate::output::shown;
use inline::Inline;

#[derive(Debug, clap::Args)]
pub(crate) struct Chosen {
    /// Scripts, snapshots or folders [default: the whole project]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
}

impl Chosen {
    /// The pending snapshots of the paths. If there are none, it says so.
    pub(super) fn find(&self) -> keyproof::Result<Vec<Pending>> {
        let mut all: Vec<Pending> =
            Files::find(&self.paths)?.into_iter().map(|files| Pending { files, inline: None }).collect();
        for files in Files::find_inline(&self.paths)? {
            let inlines = Inline::all_in(&files).into_iter();
            all.extend(inlines.map(|inline| Pending { files: files.clone(), inline: Some(inline) }));
        }
        if all.is_empty() {
            say!("no snapshot is pending");
        }
        Ok(all)
    }
}

/// A snapshot that waits for review, in a file of its own or inline in a Rust test.
#[derive(Debug)]
pub(super) struct Pending {
    pub(super) files: Files,
    inline: Option<Inline>,
}

impl Pending {
    /// The accepted snapshot, then the new one.
    pub(super) fn read(&self) -> [keyproof::Result<Option<SnapshotFile>>; 2] {
        match &self.inline {
            Some(inline) => inline.read(&self.files).map(Ok),
            None => [&self.files.accepted, &self.files.new].map(|path| SnapshotFile::read(path)),
        }
    }

    pub(super) fn accept(&self) -> anyhow::Result<()> {
        match &self.inline {
            Some(inline) => inline.decide(&self.files, true),
            None => Ok(self.files.accept()?),
        }
    }

    pub(super) fn reject(&self) -> anyhow::Result<()> {
        match &self.inline {
            Some(inline) => inline.decide(&self.files, false),
            None => Ok(self.files.reject()?),
        }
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
    action: fn(&Pending) -> anyhow::Result<()>,
) -> anyhow::Result<ExitCode> {
    for pending in &args.find()? {
        action(pending)?;
        say!("{done} {}", shown(&pending.files.accepted));
    }
    Ok(ExitCode::SUCCESS)
}
