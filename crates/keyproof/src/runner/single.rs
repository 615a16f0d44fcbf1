//! Running one script for its frames. No snapshot is compared or written.

use std::path::Path;

use crate::error::{Error, Result};
use crate::export::json::RunJson;
use crate::export::{Destination, cast, json_line, svg};
use crate::snapshot::Block;
use crate::suite::{Run, Test};

/// The runs of one script, one for each terminal type, and the files that are to show them.
#[derive(Debug)]
pub struct Runs {
    runs: Vec<Run>,
    title: String,
    svg: Option<Destination>,
    cast: Option<Destination>,
}

impl Runs {
    /// Runs the script, unless one of the files cannot be written.
    pub fn of(mut test: Test, svg: Option<&Path>, cast: Option<&Path>) -> Result<Self> {
        let svg = svg.map(Destination::open).transpose()?;
        let cast = cast.map(Destination::open).transpose()?;
        test.script.setup.keep_transcript = svg.is_some() || cast.is_some();
        let title = test.script.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { runs: test.run(), title, svg, cast })
    }

    /// The frames as a snapshot has them. A run that took none shows its last screen.
    pub fn text(&self) -> String {
        let mut snapshot = Run::snapshot(&self.runs);
        // A run that failed has its screen in its error.
        for run in self.runs.iter().filter(|run| run.frames.is_empty() && run.error.is_none()) {
            snapshot.blocks.extend((self.runs.len() > 1).then(|| Block::Term(run.term.clone())));
            snapshot.blocks.extend(run.last_screen.clone().map(Block::Frame));
        }
        let text = snapshot.to_string();
        if text.is_empty() { text } else { text + "\n" }
    }

    /// A line of JSON for each run.
    pub fn json(&self) -> Result<String> {
        self.runs.iter().map(|run| json_line(&RunJson::from(run))).collect()
    }

    /// Why each run that failed did.
    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        self.runs.iter().filter_map(|run| run.error.as_ref())
    }

    /// Writes the files, from the first run that failed or else the first. The picture is of the frame
    /// with this name, or else of the last screen.
    pub fn export(self, frame: Option<&str>, warn: impl Fn(&str)) -> Result<()> {
        let Self { runs, title, svg, cast } = self;
        let Some(run) = runs.iter().find(|run| run.error.is_some()).or(runs.first()) else { return Ok(()) };
        // A program that never started has nothing to show, and its error says why.
        let Some(transcript) = &run.transcript else { return Ok(()) };
        if let Some(file) = cast {
            if transcript.truncated {
                warn("the program wrote more than is kept of one run, so the cast ends early");
            }
            cast::write(file, transcript, &title, &run.term)?;
        }
        let Some(file) = svg else { return Ok(()) };
        let screen = match frame {
            Some(name) => match run.frames.iter().find(|frame| frame.name == name) {
                Some(frame) => Some(&frame.screen),
                None if run.error.is_some() => {
                    warn(&format!("the run took no frame `{name}`, so no picture was written"));
                    None
                }
                None => {
                    let names = frame_names(run);
                    return Err(Error::invalid(format!(
                        "the script takes no frame `{name}`; it takes {names}"
                    )));
                }
            },
            None => {
                let last = run.frames.last().or(run.last_screen.as_ref()).map(|frame| &frame.screen);
                run.error.as_ref().and_then(Error::screen).or(last)
            }
        };
        screen.map_or(Ok(()), |screen| file.finish(&svg::document(screen, transcript.theme, &title), ""))
    }
}

fn frame_names(run: &Run) -> String {
    let names: Vec<String> = run.frames.iter().map(|frame| format!("`{}`", frame.name)).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}
