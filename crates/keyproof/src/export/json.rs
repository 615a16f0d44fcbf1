//! Frames and runs as JSON. docs/commands.md describes the fields.

use crate::model::{Exit, Frame};
use crate::snapshot::style_runs;
use crate::suite::Run;
use serde::Serialize;

/// One run of a script.
#[derive(Serialize)]
pub(crate) struct RunJson<'a> {
    term: &'a str,
    ok: bool,
    error: Option<String>,
    last_words: Option<&'a str>,
    reports: &'a [String],
    exit: Option<ExitJson>,
    frames: Vec<FrameJson<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ExitJson {
    Code(i32),
    Signal(String),
}

#[derive(Serialize)]
pub(crate) struct FrameJson<'a> {
    name: &'a str,
    rows: Vec<String>,
    cursor: [u16; 2],
    bells: u64,
    styles: Vec<StyleJson<'a>>,
}

/// A run of styled cells, as a snapshot lists it.
#[derive(Serialize)]
struct StyleJson<'a> {
    row: u16,
    /// The first and the last column.
    cols: [u16; 2],
    style: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<&'a str>,
}

impl<'a> From<&'a Run> for RunJson<'a> {
    fn from(run: &'a Run) -> Self {
        Self {
            term: &run.term,
            ok: run.error.is_none(),
            error: run.error.as_ref().map(ToString::to_string),
            last_words: run.error.as_ref().and_then(|error| error.last_words()),
            reports: &run.reports,
            exit: run.exit.map(ExitJson::from),
            frames: run.frames.iter().map(FrameJson::from).collect(),
        }
    }
}

impl From<Exit> for ExitJson {
    fn from(exit: Exit) -> Self {
        match exit {
            Exit::Code(code) => Self::Code(code),
            Exit::Signal(signal) => Self::Signal(signal.to_string()),
        }
    }
}

impl<'a> From<&'a Frame> for FrameJson<'a> {
    fn from(frame: &'a Frame) -> Self {
        let (screen, cursor) = (&frame.screen, frame.screen.cursor());
        let styles = (0..screen.size().rows).flat_map(|row| {
            style_runs(screen, row).into_iter().map(move |run| StyleJson {
                row,
                cols: [run.first, run.last],
                style: run.style.to_string(),
                link: run.link,
            })
        });
        Self {
            name: &frame.name,
            rows: screen.rows(),
            cursor: [cursor.row, cursor.col],
            bells: frame.bells,
            styles: styles.collect(),
        }
    }
}
