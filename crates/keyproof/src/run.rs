//! Running a script's steps on a terminal.

use crate::error::{Error, Result};
use crate::script::{Line, Script};
use crate::terminal::Remains;
use crate::terminal::transcript::Transcript;
use crate::{Command, Exit, Frame, Step, Terminal};

/// What came of running a script under one terminal type.
#[derive(Debug)]
pub struct Run {
    /// The terminal type.
    pub term: String,
    /// The frames taken, up to any failure.
    pub frames: Vec<Frame>,
    /// The script line that took each frame.
    pub frame_lines: Vec<usize>,
    /// All reports, masked.
    pub reports: Vec<String>,
    /// How the program ended, or `None` if it was still running.
    pub exit: Option<Exit>,
    /// Why the run stopped early.
    pub error: Option<Error>,
    /// A sentence that lists the sequences the emulator did not know, if there were any.
    pub unknown_sequences: Option<String>,
    /// Everything that happened, if [`Script::keep_transcript`] asked for it.
    pub transcript: Option<Transcript>,
}

impl Script {
    /// Makes each run keep a transcript.
    pub fn keep_transcript(&mut self) {
        self.command.keep_transcript = true;
    }

    /// Runs the script once for each of its terminal types.
    pub fn run(&self) -> Vec<Run> {
        self.terms.iter().map(|term| self.run_on(term)).collect()
    }

    /// Starts the program under a terminal type.
    pub(crate) fn spawn(&self, term: &str) -> Result<Terminal> {
        Command::clone(&self.command)
            .term(term)
            .spawn()
            .map_err(|error| error.at(self.location(self.run_line)))
    }

    /// Performs `lines`, handing each frame and its line to `keep`.
    pub(crate) fn play(
        &self,
        lines: &[Line],
        terminal: &mut Terminal,
        mut keep: impl FnMut(Frame, usize),
    ) -> Result<()> {
        for Line { number, step } in lines {
            terminal.mark_line(*number);
            if let Some(frame) = terminal.step(step).map_err(|error| error.at(self.location(*number)))? {
                keep(frame, *number);
            }
        }
        Ok(())
    }

    fn run_on(&self, term: &str) -> Run {
        let (mut frames, mut frame_lines) = (Vec::new(), Vec::new());
        let (result, remains) = match self.spawn(term) {
            Ok(mut terminal) => {
                let result = self.play_to_end(&mut terminal, |frame, line| {
                    frames.push(frame);
                    frame_lines.push(line);
                });
                (result, terminal.into_remains())
            }
            Err(error) => (Err(error), Remains::default()),
        };
        let several = self.terms.len() > 1;
        let error =
            result.err().map(|error| if several { error.note(format!("with `term {term}`")) } else { error });
        let Remains { reports, exit, unknown_sequences, transcript } = remains;
        Run {
            term: term.to_owned(),
            frames,
            frame_lines,
            reports,
            exit,
            error,
            unknown_sequences,
            transcript,
        }
    }

    fn play_to_end(&self, terminal: &mut Terminal, mut keep: impl FnMut(Frame, usize)) -> Result<()> {
        self.play(&self.lines, terminal, &mut keep)?;
        let last = self.lines.last().map_or(self.run_line, |line| line.number);
        if self.lines.iter().any(|line| matches!(line.step, Step::Snap(_) | Step::Expect(_))) {
            terminal.finish().map_err(|error| error.at(self.location(last)))
        } else {
            self.play(&[Line { number: last, step: Step::Snap(None) }], terminal, keep)
        }
    }
}
