//! `keyproof review`: pending snapshots, old beside new, on keyproof's own curses engine.
//!
//! | Module | Job |
//! |---|---|
//! | `keyboard`, `reviewer` | Telling keys from a paste, and what each key does |
//! | `layout` | Where frames go, in the room that there is |
//! | `draw`, `styles` | Putting it on the terminal, in the colours that the terminal has |

mod draw;
mod keyboard;
mod layout;
mod reviewer;
mod styles;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use anyhow::Context;
use keyproof::internal::review::{Changes, Pending, Undo};
use keyproof::internal::text::counted;
use keyproof_curses::Screen;

use super::pending::Chosen;
use crate::output::{self, BAD, GOOD, WARN, shown};
use reviewer::{Decision, Reviewer};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Keys: a accepts, r rejects, s skips, u undoes, n and p turn frames, ? lists the rest. \
    Without a terminal the diffs are printed, and nothing is changed."
)]
pub(crate) struct Args {
    #[command(flatten)]
    chosen: Chosen,

    /// Take back the last decision of the last review
    #[arg(long, conflicts_with = "paths")]
    undo: bool,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    if args.undo {
        let undo = Undo::saved().context("there is no decision to undo")?;
        undo.apply()?;
        say!("{} is pending again", shown(&undo.snapshot()));
        return Ok(ExitCode::SUCCESS);
    }
    let all = args.chosen.find()?;
    if !all.is_empty() {
        match full_screen() {
            Some(screen) => review(screen, &all)?,
            None => print_diffs(&all),
        }
    }
    for orphan in Pending::find_orphans(&args.chosen.paths)? {
        output::warning(&format!("{} has no script; delete it, or rename it to match", shown(&orphan)));
    }
    Ok(ExitCode::SUCCESS)
}

/// The terminal, if there is one that curses can draw on.
fn full_screen() -> Option<Screen> {
    let is_dumb = std::env::var_os("TERM").is_none_or(|term| term == "dumb" || term.is_empty());
    if is_dumb || !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return None;
    }
    Screen::new().inspect_err(|error| output::warning(&format!("{error}; printing the diffs instead"))).ok()
}

fn review(screen: Screen, all: &[Pending]) -> anyhow::Result<()> {
    let mut decisions = Vec::new();
    let result = Reviewer::new(&screen).run(all, &mut decisions);
    drop(screen);
    decisions.resize(all.len(), Decision::Skipped);
    for (pending, decision) in all.iter().zip(decisions) {
        let (style, word) = match decision {
            Decision::Accepted => (GOOD, "accepted"),
            Decision::Rejected => (BAD, "rejected"),
            Decision::Skipped => (WARN, "skipped"),
        };
        say!("{style}{word:8}{style:#} {}", shown(pending.destination()));
    }
    result.context("cannot use this terminal")
}

fn print_diffs(all: &[Pending]) {
    for changes in all.iter().map(Changes::read) {
        say!("--- {}\n+++ {}", shown(changes.pending.destination()), shown(changes.pending.file()));
        changes.warnings.iter().for_each(|warning| say!("{WARN}warning{WARN:#}: {warning}"));
        for number in 0..changes.count() {
            let page = changes.page(number);
            say!("{WARN}@@ {}{WARN:#}", page.heading);
            page.notes.iter().for_each(|note| say!("{WARN}@@{WARN:#} {note}"));
            say!("{}", changes.diff(number));
        }
        say!();
    }
    say!(
        "{} pending: run `keyproof review` in a terminal, or `keyproof accept` or `keyproof reject`",
        counted(all.len(), "snapshot")
    );
}
