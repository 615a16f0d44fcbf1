//! `keyproof run`.

use std::path::PathBuf;
use std::process::ExitCode;

use keyproof::internal::run::{Runs, Test};

use crate::interrupt;
use crate::output::{self, shown};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Print one line of JSON for each `term`, also when a step fails
    #[arg(long)]
    json: bool,

    /// Write a frame as an SVG picture
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    /// The frame for --svg, by name or, if it has none, by number [default: the last]
    #[arg(long, value_name = "NAME", requires = "svg")]
    frame: Option<String>,

    /// Write the run as an asciicast, for `asciinema play`
    #[arg(long, value_name = "FILE")]
    cast: Option<PathBuf>,

    /// The .keys file
    script: PathBuf,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let test = Test::load(&args.script)?;
    match test.skip_reason() {
        Ok(None) => {}
        Ok(Some(reason)) => {
            output::warning(&format!("skipped {}: {reason}", shown(&args.script)));
            return Ok(ExitCode::SUCCESS);
        }
        Err(error) => {
            output::error(&error.to_string());
            return Ok(ExitCode::from(crate::FAILED));
        }
    }
    interrupt::catch()?;
    let runs = Runs::of(test, args.svg.as_deref(), args.cast.as_deref())?;
    output::emit(if args.json { runs.json()? } else { runs.text() })?;
    runs.errors().for_each(|error| output::error(&error.to_string()));
    let passed = runs.errors().next().is_none();
    if !interrupt::has_come() {
        runs.export(args.frame.as_deref(), output::warning)?;
    }
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILED) })
}
