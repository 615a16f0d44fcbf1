//! Running a script's steps on a terminal.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::Test;
use crate::error::{Error, Result};
use crate::model::{Exit, Expectation, Frame, Setup, Step};
use crate::script::{Line, Script};
use crate::snapshot::{Block, Snapshot};
use crate::terminal::health::is_crash;
use crate::terminal::transcript::{EventKind, Transcript};
use crate::terminal::{Remains, Terminal};
use crate::text::word;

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
    /// Everything that happened, if [`Test::keep_transcript`] asked for it.
    pub transcript: Option<Transcript>,
}

impl Run {
    /// The snapshot of these runs, up to the first failure. It is empty if they took no frame.
    pub fn snapshot(runs: &[Self]) -> Snapshot {
        let mut blocks = Vec::new();
        for run in runs {
            let Some(last) = run.frames.last() else { break };
            blocks.extend((runs.len() > 1).then(|| Block::Term(run.term.clone())));
            blocks.extend(run.frames.iter().cloned().map(Block::Frame));
            if run.error.is_some() {
                break;
            }
            let framed: usize = run.frames.iter().map(|frame| frame.reports.len()).sum();
            let reports = run.reports.get(framed..).unwrap_or_default().to_vec();
            let exit = run.exit.filter(|_| last.exit.is_none());
            blocks.extend((!reports.is_empty() || exit.is_some()).then_some(Block::End { reports, exit }));
        }
        Snapshot { blocks }
    }
}

impl Test {
    /// Runs the script once for each of its terminal types.
    pub fn run(&self) -> Vec<Run> {
        self.script.terms().iter().map(|term| run_on(&self.script, term)).collect()
    }
}

fn run_on(script: &Script, term: &str) -> Run {
    let (mut frames, mut frame_lines) = (Vec::new(), Vec::new());
    let (result, remains) = match start(script, term) {
        Ok(mut terminal) => {
            let result = play_to_end(script, &mut terminal, |frame, line| {
                frames.push(frame);
                frame_lines.push(line);
            });
            (result.map_err(|error| note_uncopied(&script.setup, error)), terminal.into_remains())
        }
        Err(error) => (Err(error), Remains::default()),
    };
    let several = script.terms().len() > 1;
    let error =
        result.err().map(|error| if several { error.note(format!("with `term {term}`")) } else { error });
    let Remains { reports, exit, unknown_sequences, transcript } = remains;
    Run { term: term.to_owned(), frames, frame_lines, reports, exit, error, unknown_sequences, transcript }
}

/// Starts the program under a terminal type. A failure is blamed on the line that names what is missing.
fn start(script: &Script, term: &str) -> Result<Terminal> {
    Terminal::start(&Setup { term: term.to_owned(), ..script.setup.clone() }).map_err(|error| {
        let is_missing = |path: &PathBuf| !script.setup.base.join(path).exists();
        let missing = script.directives.iter().find(|line| line.item.paths().iter().any(is_missing));
        error.at(script.location(missing.map_or(script.run_line, |line| line.number)))
    })
}

/// Explains the commonest slip: naming a file that the program's fresh folder does not have.
fn note_uncopied(setup: &Setup, error: Error) -> Error {
    let beside = |arg: &&OsString| Path::new(arg).is_relative() && setup.base.join(arg).is_file();
    match setup.args.iter().find(beside).filter(|_| setup.copies.is_empty() && setup.cwd.is_none()) {
        Some(file) => {
            let file = word(file.as_encoded_bytes());
            error.note(format!("the program runs in a fresh folder; `copy {file}` would put that file there"))
        }
        None => error,
    }
}

/// Performs `lines`, handing each frame and its line to `keep`.
pub(crate) fn play<'a>(
    script: &Script,
    lines: impl IntoIterator<Item = &'a Line<Step>>,
    terminal: &mut Terminal,
    mut keep: impl FnMut(Frame, usize),
) -> Result<()> {
    for &Line { number, ref item } in lines {
        terminal.emulation.record(|| EventKind::Step(number));
        if let Some(frame) = terminal.step(item).map_err(|error| error.at(script.location(number)))? {
            keep(frame, number);
        }
    }
    Ok(())
}

fn play_to_end(script: &Script, terminal: &mut Terminal, mut keep: impl FnMut(Frame, usize)) -> Result<()> {
    play(script, &script.steps, terminal, &mut keep)?;
    let at_end = |item: Step| [Line { number: script.last_line(), item }];
    let has = |wanted: fn(&Step) -> bool| script.steps.iter().any(|line| wanted(&line.item));
    let snaps = has(|step| matches!(step, Step::Snap(_)));
    if !snaps && !has(|step| matches!(step, Step::Expect(_))) {
        return play(script, &at_end(Step::Snap(None)), terminal, keep);
    }
    terminal.await_last_answer().map_err(|error| error.at(script.location(script.last_line())))?;
    // With no snapshot to show the exit, a crash that nothing expected would go unseen.
    let unchecked = !snaps && !has(|step| matches!(step, Step::Expect(Expectation::Exit(_))));
    if unchecked && terminal.process.exit().is_some_and(is_crash) {
        return play(script, &at_end(Step::Expect(Expectation::Healthy)), terminal, keep);
    }
    Ok(())
}
