//! Running a script's steps on a terminal.

use std::ffi::OsString;
use std::path::Path;

use crate::error::{Error, Result};
use crate::script::{Line, Script};
use crate::terminal::Remains;
use crate::terminal::transcript::Transcript;
use crate::text::word;
use crate::{Command, Exit, Expectation, Frame, Step, Terminal};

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
        Command::clone(&self.command).term(term).spawn().map_err(|error| {
            let missing = self.paths.iter().find(|(_, path)| !self.command.base.join(path).exists());
            error.at(self.location(missing.map_or(self.run_line, |&(line, _)| line)))
        })
    }

    /// Explains the commonest slip: naming a file that the program's fresh folder does not have.
    fn note_uncopied(&self, error: Error) -> Error {
        let Command { args, base, .. } = &self.command;
        let beside = |arg: &&OsString| Path::new(arg).is_relative() && base.join(arg).is_file();
        match args.iter().find(beside).filter(|_| self.paths.is_empty()) {
            Some(file) => {
                let file = word(file.as_encoded_bytes());
                error.note(format!(
                    "the program runs in a fresh folder; `copy {file}` would put that file there"
                ))
            }
            None => error,
        }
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
                (result.map_err(|error| self.note_uncopied(error)), terminal.into_remains())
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
        let has = |wanted: fn(&Step) -> bool| self.lines.iter().any(|line| wanted(&line.step));
        let snaps = has(|step| matches!(step, Step::Snap(_)));
        if !snaps && !has(|step| matches!(step, Step::Expect(_))) {
            return self.play(&[Line { number: last, step: Step::Snap(None) }], terminal, keep);
        }
        terminal.finish().map_err(|error| error.at(self.location(last)))?;
        // With no snapshot to show the exit, a crash that nothing expected would go unseen.
        let unchecked = !snaps && !has(|step| matches!(step, Step::Expect(Expectation::Exit(_))));
        if unchecked && terminal.crashed() {
            return self.play(
                &[Line { number: last, step: Step::Expect(Expectation::Healthy) }],
                terminal,
                keep,
            );
        }
        Ok(())
    }
}
