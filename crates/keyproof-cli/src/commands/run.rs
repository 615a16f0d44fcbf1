//! `keyproof run`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::bail;
use keyproof::internal::snapshot::Block;
use keyproof::internal::suite::{Run, Test, interrupted, is_strict};

use crate::export::json::RunJson;
use crate::export::{Destination, cast, json_line, svg};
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
    let mut test = Test::load(&args.script)?;
    if let Some(Err(error)) = is_strict().then(|| test.require_needs()) {
        output::error(&error.to_string());
        return Ok(ExitCode::from(crate::FAILED));
    }
    if let Some(reason) = test.skip_reason() {
        output::warning(&format!("skipped {}: {reason}", shown(&args.script)));
        return Ok(ExitCode::SUCCESS);
    }
    let svg = args.svg.as_deref().map(Destination::open).transpose()?;
    let cast = args.cast.as_deref().map(Destination::open).transpose()?;
    if svg.is_some() || cast.is_some() {
        test.keep_transcript();
    }
    crate::interrupt::catch()?;
    let runs = test.run();
    if args.json {
        for run in &runs {
            output::emit(json_line(&RunJson::from(run))?)?;
        }
    } else {
        let mut snapshot = Run::snapshot(&runs);
        // A run that failed has its screen in its error.
        for run in runs.iter().filter(|run| run.frames.is_empty() && run.error.is_none()) {
            snapshot.blocks.extend((runs.len() > 1).then(|| Block::Term(run.term.clone())));
            snapshot.blocks.extend(run.last_screen.clone().map(Block::Frame));
        }
        let text = snapshot.to_string();
        output::emit(if text.is_empty() { text } else { text + "\n" })?;
    }
    let errors: Vec<String> = runs.iter().filter_map(|run| Some(run.error.as_ref()?.to_string())).collect();
    errors.iter().for_each(|error| output::error(error));
    if !interrupted() {
        export(&args, &runs, svg, cast)?;
    }
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILED) })
}

/// Writes the files asked for, from the first run that failed or else the first.
fn export(
    args: &Args,
    runs: &[Run],
    svg: Option<Destination>,
    cast: Option<Destination>,
) -> anyhow::Result<()> {
    let Some(run) = runs.iter().find(|run| run.error.is_some()).or(runs.first()) else { return Ok(()) };
    // A program that never started has nothing to show, and its error says why.
    let Some(transcript) = &run.transcript else { return Ok(()) };
    let title = args.script.file_stem().unwrap_or_default().to_string_lossy();
    if let Some(file) = cast {
        if transcript.truncated {
            output::warning("the program wrote more than is kept of one run, so the cast ends early");
        }
        cast::write(file, transcript, &title, &run.term)?;
    }
    let Some(file) = svg else { return Ok(()) };
    let screen = match &args.frame {
        Some(name) => match run.frames.iter().find(|frame| frame.name == *name) {
            Some(frame) => frame.screen.clone(),
            None if run.error.is_some() => {
                output::warning(&format!("the run took no frame `{name}`, so no picture was written"));
                return Ok(());
            }
            None => bail!("the script takes no frame `{name}`; it takes {}", frame_names(run)),
        },
        None => {
            let at_failure = run.error.as_ref().and_then(|error| error.screen());
            let last = run.frames.last().or(run.last_screen.as_ref()).map(|frame| &frame.screen);
            let Some(screen) = at_failure.or(last) else { return Ok(()) };
            screen.clone()
        }
    };
    file.finish(&svg::document(&screen, transcript.theme, &title), "")
}

fn frame_names(run: &Run) -> String {
    let names: Vec<String> = run.frames.iter().map(|frame| format!("`{}`", frame.name)).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}
