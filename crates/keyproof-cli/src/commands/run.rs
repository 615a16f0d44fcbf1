//! `keyproof run`.

use std::path::PathBuf;
use std::process::ExitCode;

use keyproof::internal::{Run, Script, snapshot_text};
use keyproof::{Exit, Frame};
use serde::Serialize;

use crate::output::{self, shown};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Print one line of JSON for each `term`, also when a step fails
    #[arg(long)]
    json: bool,

    /// The .keys file
    script: PathBuf,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let script = Script::load(&args.script)?;
    let missing = script.missing_programs();
    if !missing.is_empty() {
        output::warning(&format!("skipped {}: needs {}", shown(&script.path), missing.join(", ")));
        return Ok(ExitCode::SUCCESS);
    }
    crate::interrupt::catch()?;
    let runs = script.run();
    if args.json {
        for run in &runs {
            output::emit(json_line(&RunJson::from(run))?)?;
        }
    } else {
        let text = snapshot_text(&runs);
        output::emit(if text.is_empty() { text } else { text + "\n" })?;
    }
    let errors: Vec<String> = runs.iter().filter_map(|run| Some(run.error.as_ref()?.to_string())).collect();
    errors.iter().for_each(|error| output::error(error));
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILED) })
}

/// JSON lets DEL and the C1 controls stand bare, but a terminal would obey them.
fn json_line(value: &impl Serialize) -> anyhow::Result<String> {
    let escape = |c: char| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    Ok(serde_json::to_string(value)?.chars().map(escape).collect::<String>() + "\n")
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
