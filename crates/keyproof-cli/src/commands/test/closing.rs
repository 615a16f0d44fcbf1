//! The end of a run's output: what failed, what to do next, and the counts.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use keyproof::internal::run::{Status, Tally};
use keyproof::internal::text::counted;

use super::Args;
use crate::output::{self, BAD, shown};

/// The most failed scripts that are named.
const MAX_NAMED: usize = 20;

/// What the summary needs of a round's verdicts.
#[derive(Default)]
pub(super) struct Round {
    pub(super) failed: Vec<Failure>,
    /// Whether the last thing printed was a script's single line.
    pub(super) ends_in_a_line: bool,
}

pub(super) struct Failure {
    pub(super) path: PathBuf,
    pub(super) status: Status,
    pub(super) is_pending: bool,
}

pub(super) fn summarise(args: &Args, round: &Round, tally: &Tally, time: Duration) {
    if tally.status() == Status::Skipped {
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

    let mut line = format!("ran {}", counted(tally.ran(), "script"));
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
