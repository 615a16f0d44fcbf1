//! `keyproof run`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::bail;
use keyproof::internal::suite::{Run, Test, Transcript, interrupted, is_strict};
use keyproof::{Exit, Frame, Screen};
use keyproof_vt::Emulator;
use serde::Serialize;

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
        let text = Run::snapshot(&runs).to_string();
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
            let taken = at_failure.or(run.frames.last().map(|frame| &frame.screen));
            taken.cloned().unwrap_or_else(|| last_screen(transcript))
        }
    };
    file.finish(&svg::document(&screen, &title), "")
}

fn frame_names(run: &Run) -> String {
    let names: Vec<String> = run.frames.iter().map(|frame| format!("`{}`", frame.name)).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

fn last_screen(transcript: &Transcript) -> Screen {
    let mut emulator = Emulator::new(transcript.size);
    transcript.events.iter().for_each(|event| event.kind.replay(&mut emulator));
    emulator.screen()
}

#[derive(Serialize)]
struct RunJson<'a> {
    term: &'a str,
    ok: bool,
    error: Option<String>,
    reports: &'a [String],
    exit: Option<ExitJson>,
    frames: Vec<FrameJson<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum ExitJson {
    Code(i32),
    Signal(String),
}

#[derive(Serialize)]
struct FrameJson<'a> {
    name: &'a str,
    rows: Vec<String>,
    cursor: [u16; 2],
    bells: u64,
}

impl<'a> From<&'a Run> for RunJson<'a> {
    fn from(run: &'a Run) -> Self {
        let exit = run.exit.map(|exit| match exit {
            Exit::Code(code) => ExitJson::Code(code),
            Exit::Signal(signal) => ExitJson::Signal(signal.to_string()),
        });
        let error = run.error.as_ref().map(ToString::to_string);
        let frames = run.frames.iter().map(FrameJson::from).collect();
        Self { term: &run.term, ok: error.is_none(), error, reports: &run.reports, exit, frames }
    }
}

impl<'a> From<&'a Frame> for FrameJson<'a> {
    fn from(frame: &'a Frame) -> Self {
        let cursor = frame.screen.cursor();
        Self {
            name: &frame.name,
            rows: frame.screen.rows(),
            cursor: [cursor.row, cursor.col],
            bells: frame.bells,
        }
    }
}
