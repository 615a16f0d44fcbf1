//! `keyproof debug`: plays a script in this terminal, and hands over the keyboard where it stops.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, ensure};
use keyproof::Key;
use keyproof::internal::record::{Hotkeys, Playback};
use keyproof::internal::run::Test;
use keyproof::internal::text::{parse_duration, printable};

use super::record::{Console, Ending, Extent, Session};
use crate::output::{BAD, GOOD, shown};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Where the script stops, your keys go to the program. Ctrl+] plays the next step and Ctrl+\\ quits. \
    No file is written."
)]
pub(crate) struct Args {
    /// The script to play
    script: PathBuf,

    /// Stop before this line, if nothing has failed by then
    #[arg(long, value_name = "LINE")]
    until: Option<usize>,

    /// Play under this terminal type [default: each of the script's in turn, until one stops]
    #[arg(long, value_name = "NAME")]
    term: Option<String>,

    /// The pause before each step [default: 100ms, or less in a long script]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    delay: Option<Duration>,

    /// The key that plays the next step
    #[arg(long, value_name = "KEY", default_value = "Ctrl+]")]
    step_key: Key,

    /// The key that ends the program
    #[arg(long, value_name = "KEY", default_value = "Ctrl+\\")]
    stop_key: Key,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let test = Test::load(&args.script)?;
    args.until.iter().try_for_each(|&line| test.check_line(line))?;
    let hotkeys = Hotkeys::new(args.step_key, args.stop_key)?;
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "debugging needs a terminal on standard input and output\nhelp: without one, `keyproof run {}` prints the frames",
        shown(&args.script)
    );
    let terms = args.term.as_ref().map_or(test.terms(), std::slice::from_ref);
    let mut failures = Vec::new();
    for (place, term) in (1..).zip(terms) {
        let (mut playback, recorder) = Playback::start(&test, term, hotkeys)?;
        let mut session =
            Session::new(recorder, Console::open().context("cannot take over this terminal")?, false);
        let ending = debug(&args, &mut session, &mut playback, place == terms.len(), &mut failures);
        let Some(ending) = ending.transpose() else { continue };
        drop(session.close());
        for failure in &failures {
            say!("{BAD}FAILED{BAD:#} {failure}");
        }
        if let Ending::Signalled(signal) = ending? {
            signal_hook::low_level::emulate_default_handler(signal)?;
        }
        match playback.next_line() {
            _ if !failures.is_empty() && terms.len() > 1 => say!("note: with `term {term}`"),
            _ if !failures.is_empty() => {}
            Some((line, _)) => say!("{}: stopped before line {line}", shown(&args.script)),
            None => say!("{GOOD}ok{GOOD:#} {}: every step passed", shown(&args.script)),
        }
        break;
    }
    Ok(if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILED) })
}

/// Plays, and then lets the user type and step. Returns `None` if the script passed under a terminal type
/// that is not the last.
fn debug(
    args: &Args,
    session: &mut Session,
    playback: &mut Playback,
    is_last_term: bool,
    failures: &mut Vec<String>,
) -> anyhow::Result<Option<Ending>> {
    let (mut extent, mut delay) = (args.until.map_or(Extent::WholeTest, Extent::Before), args.delay);
    loop {
        let played = match session.play(playback, extent, delay)? {
            Ok(Ok(())) if matches!(extent, Extent::WholeTest) && !is_last_term => return Ok(None),
            Ok(played) => played,
            Err(ending) => return Ok(Some(ending)),
        };
        let state = match (&played, playback.next_line()) {
            (Err(error), _) => {
                format!("FAILED at line {}: {}", playback.last_line(), printable(error.message()))
            }
            (Ok(()), Some((line, step))) => format!("next is line {line}: {step}"),
            (Ok(()), None) => "end of the script".to_owned(),
        };
        // The screen has just been seen, and would push the cause out of sight.
        failures.extend(played.err().map(|error| {
            format!("{}\n{}", error.without_screen(), playback.difference()).trim_end().to_owned()
        }));
        match session.debug(state)? {
            Some(ending) => return Ok(Some(ending)),
            None => (extent, delay) = (Extent::OneStep, Some(Duration::ZERO)),
        }
    }
}
