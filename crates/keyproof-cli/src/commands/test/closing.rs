//! The end of a run's output: what failed, what to do next, and the counts.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use keyproof::internal::suite::Orphan;
use keyproof::internal::text::counted;

use super::{Args, Round};
use crate::case::Status;
use crate::output::{self, BAD, WARN, shown};

/// The most failed scripts that are named.
const MAX_NAMED: usize = 20;

/// Warns of each snapshot that has no script, or under `--prune` deletes it.
pub(super) fn deal_with_orphans(args: &Args) -> anyhow::Result<()> {
    for orphan in Orphan::find(&args.paths)? {
        let path = shown(&orphan.path);
        match (orphan.may_be_pruned, args.prune) {
            (true, true) => {
                orphan.prune()?;
                say!("{WARN}pruned{WARN:#}  {path}");
            }
            (true, false) => output::warning(&format!("{path} has no script; `--prune` deletes it")),
            (false, _) => {
                output::warning(&format!("{path} has no script, and is not where one would put it"))
            }
        }
    }
    Ok(())
}

pub(super) fn summarise(args: &Args, round: &Round, time: Duration) {
    let tally = &round.tally;
    if tally.skipped > 0 && tally.skipped == tally.total() {
        output::warning("every script was skipped, so nothing was tested; `--strict` makes that a failure");
    }
    let mut lines = Vec::new();
    lines.extend(
        round.failed.iter().take(MAX_NAMED).map(|case| format!("{BAD}failed{BAD:#}: {}", shown(&case.path))),
    );
    if let more @ 1.. = round.failed.len().saturating_sub(MAX_NAMED) {
        lines.push(format!("and {more} more"));
    }
    lines.extend(next_commands(args, round));

    let mut line = format!("ran {}", counted(tally.total() - tally.unfinished - tally.not_run, "script"));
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
    lines.extend([line, tally.to_string()]);
    // A failure ends in a blank line of its own.
    say!("{}{}", if round.ends_in_a_line { "\n" } else { "" }, lines.join("\n"));
}

fn next_commands(args: &Args, round: &Round) -> Vec<String> {
    let mut commands = Vec::new();
    if let pending @ 1.. = round.failed.iter().filter(|case| case.is_pending).count() {
        let command = command("review", &args.paths);
        commands.push(format!("next: `{command}` to accept or reject {}", counted(pending, "snapshot")));
    }
    if let Some(case) = round.failed.iter().find(|case| !case.is_pending) {
        let script = std::slice::from_ref(&case.path);
        commands.push(match case.status {
            Status::Invalid => format!("next: `{}` once the script is mended", command("test", script)),
            _ => format!("next: `{}` to look at the failure", command("debug", script)),
        });
    }
    commands
}

/// A command line that a shell reads back as these paths.
fn command(name: &str, paths: &[PathBuf]) -> String {
    let word = |path: &PathBuf| {
        let text =
            shown(&if shown(path).starts_with('-') { Path::new(".").join(path) } else { path.clone() });
        let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-+,@".contains(c));
        if is_plain { format!(" {text}") } else { format!(" '{}'", text.replace('\'', r"'\''")) }
    };
    format!("keyproof {name}{}", paths.iter().map(word).collect::<String>())
}
