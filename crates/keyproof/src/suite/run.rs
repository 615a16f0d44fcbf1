//! Running a script's steps on a terminal.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Test;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Attachment, Exit, Frame, Setup, Step};
use crate::process::Folder;
use crate::script::{Line, Script};
use crate::snapshot::{Block, Snapshot, SnapshotFile};
use crate::terminal::Terminal;
use crate::terminal::ending::{self, Remains};
use crate::terminal::health::AbnormalEnd;
use crate::terminal::transcript::{EventKind, Transcript};
use crate::text::word;

/// What came of running a script under one terminal type.
#[derive(Debug)]
pub(crate) struct Run {
    /// The terminal type.
    pub(crate) term: String,
    /// The frames taken, up to any failure.
    pub(crate) frames: Vec<Frame>,
    /// The script line that took each frame.
    pub(crate) frame_lines: Vec<usize>,
    /// What each `attach` found, after how many frames.
    pub(crate) attachments: Vec<(usize, Attachment)>,
    /// All reports, masked.
    pub(crate) reports: Vec<String>,
    /// How the program ended, or `None` if it was still running.
    pub(crate) exit: Option<Exit>,
    /// The screen at the end, if the run took no frame.
    pub(crate) last_screen: Option<Frame>,
    /// A sentence that says how the program crashed, even if the script expects that.
    pub(crate) crash: Option<String>,
    /// Why the run failed.
    pub(crate) error: Option<Error>,
    /// Sentences on what may have spoiled the screen, such as sequences that the emulator did not know.
    pub(crate) screen_warnings: Vec<String>,
    /// Everything that happened, if the set-up asked for that.
    pub(crate) transcript: Option<Transcript>,
    /// Its temporary folder, if that is to be kept should the test fail.
    pub(super) folder: Option<Arc<Folder>>,
}

impl Run {
    /// Keeps the folder if that was asked for, and has the error say where it is.
    pub(super) fn keep_folder(&mut self, error: Error) -> Error {
        self.folder.take().into_iter().fold(error, |error, folder| error.note(folder.keep()))
    }

    /// The snapshot of these runs, up to the first failure. It is empty if they took no frame and attached nothing.
    pub(crate) fn snapshot(runs: &[Self]) -> Snapshot {
        let mut blocks = Vec::new();
        for run in runs {
            if run.frames.is_empty() && run.attachments.is_empty() {
                break;
            }
            blocks.extend((runs.len() > 1).then(|| Block::Term(run.term.clone())));
            for taken in 0..=run.frames.len() {
                let attached = run.attachments.iter().filter(|(after, _)| *after == taken);
                blocks.extend(attached.map(|(_, attachment)| Block::Attachment(attachment.clone())));
                blocks.extend(run.frames.get(taken).cloned().map(Block::Frame));
            }
            if run.error.is_some() {
                break;
            }
            let framed: usize = run.frames.iter().map(|frame| frame.reports.len()).sum();
            let reports = run.reports.get(framed..).unwrap_or_default().to_vec();
            let exit = run.exit.filter(|_| run.frames.last().is_none_or(|last| last.exit.is_none()));
            blocks.extend((!reports.is_empty() || exit.is_some()).then_some(Block::End { reports, exit }));
        }
        Snapshot { blocks }
    }
}

impl Test {
    /// Runs the script once for each of its terminal types.
    pub(crate) fn run(&self) -> Vec<Run> {
        self.with_bad_ends(self.script.terms().iter().map(|term| run_on(&self.script, term)))
    }

    /// Ends a run whose steps have been performed, and have taken these frames at these lines.
    pub(super) fn end(&self, mut terminal: Terminal, frames: Vec<(Frame, usize)>) -> Vec<Run> {
        let script = &self.script;
        let answered = ending::await_last_answer(&mut terminal).map_err(|error| at_end(script, error));
        let result = answered.map(|()| bad_end(script, &mut terminal));
        self.with_bad_ends([run_of(&script.setup.term, frames, result, ending::close(terminal))])
    }

    /// Fails each run that ended badly, unless the snapshot holds that end.
    fn with_bad_ends(&self, runs: impl IntoIterator<Item = (Run, Option<BadEnd>)>) -> Vec<Run> {
        let (mut runs, bad_ends): (Vec<Run>, Vec<Option<BadEnd>>) = runs.into_iter().unzip();
        if bad_ends.iter().any(Option::is_some) {
            // A snapshot that cannot be read holds nothing.
            let stored = SnapshotFile::read(&self.snapshot).ok().flatten().unwrap_or_default().text;
            let actual = Run::snapshot(&runs);
            let matches = actual.matches(&stored);
            let stored = Stored {
                snapshot: if matches { actual } else { Snapshot::parse(&stored) },
                text: stored,
                matches,
            };
            for (run, end) in runs.iter_mut().zip(bad_ends) {
                if let Some(end) = end.filter(|end| !end.is_held(run, &stored)) {
                    run.error = Some(end.error);
                }
            }
        }
        for run in runs
            .iter_mut()
            .filter(|run| run.error.as_ref().is_some_and(|error| error.kind() != ErrorKind::Interrupted))
        {
            run.error = run.error.take().map(|error| run.keep_folder(error));
        }
        runs
    }
}

/// A failure of the check at a script's end. It stands unless the stored snapshot holds the crash.
struct BadEnd {
    error: Error,
    crash: Option<AbnormalEnd>,
}

/// The snapshot that a bad end is looked for in.
struct Stored {
    snapshot: Snapshot,
    text: String,
    /// Its frames are exactly those of the runs.
    matches: bool,
}

impl BadEnd {
    fn is_held(&self, run: &Run, stored: &Stored) -> bool {
        let Some(crash) =
            self.crash.as_ref().filter(|_| !run.frames.is_empty() || !run.attachments.is_empty())
        else {
            return false;
        };
        let Some(exit) = run.exit.filter(|&exit| exit != Exit::Code(0)) else {
            return crash.is_shown_in(&stored.text);
        };
        // A stored `exit: 1` alone may be an ordinary error, which a traceback must not replace.
        let is_same_crash =
            stored.matches || matches!(crash, AbnormalEnd::Exit(_)) || crash.is_shown_in(&stored.text);
        is_same_crash && stored.snapshot.holds_exit(exit)
    }
}

fn run_on(script: &Script, term: &str) -> (Run, Option<BadEnd>) {
    let mut frames = Vec::new();
    let several = script.terms().len() > 1;
    let name_term = |error: Error| if several { error.note(format!("with `term {term}`")) } else { error };
    let explain = |error: Error| name_term(note_uncopied(&script.setup, error));
    let mut folder = None;
    let (result, remains) = match start(script, term) {
        Ok(mut terminal) => {
            folder = script.setup.keep_failed.then(|| terminal.process.workspace.folder.clone());
            let result = play_to_end(script, &mut terminal, |frame, line| frames.push((frame, line)));
            (result.map_err(explain), ending::close(terminal))
        }
        Err(error) => (Err(name_term(error)), Remains::default()),
    };
    let result = result.map(|end| end.map(|end| BadEnd { error: explain(end.error), ..end }));
    let (run, bad_end) = run_of(term, frames, result, remains);
    (Run { folder, ..run }, bad_end)
}

fn run_of(
    term: &str,
    frames: Vec<(Frame, usize)>,
    result: Result<Option<BadEnd>>,
    remains: Remains,
) -> (Run, Option<BadEnd>) {
    let (frames, frame_lines) = frames.into_iter().unzip();
    let (bad_end, error) = match result {
        Ok(end) => (end, None),
        Err(error) => (None, Some(error)),
    };
    let Remains { attachments, reports, exit, last_screen, crash, screen_warnings, transcript } = remains;
    let term = term.to_owned();
    let run = Run {
        term,
        frames,
        frame_lines,
        attachments,
        reports,
        exit,
        last_screen,
        crash,
        error,
        screen_warnings,
        transcript,
        folder: None,
    };
    (run, bad_end)
}

/// Starts the program under a terminal type. A failure is blamed on the line that names what is missing.
pub(super) fn start(script: &Script, term: &str) -> Result<Terminal> {
    Terminal::start(&Setup { term: term.to_owned(), ..script.setup.clone() }).map_err(|error| {
        let is_missing = |path: &PathBuf| !script.setup.base.join(path).exists();
        let missing = script.all_directives().find(|line| line.item.paths().iter().any(is_missing));
        script.blame(&missing.map_or_else(|| script.run_place(), |line| line.with(())), error)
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
    for line in lines {
        terminal.emulation.record(|| EventKind::Step);
        if let Some(frame) = terminal.step(&line.item).map_err(|error| script.blame(line, error))? {
            keep(frame, line.number);
        }
    }
    Ok(())
}

/// A script that does not gets a frame at its end.
pub(crate) fn checks_something(script: &Script) -> bool {
    script.steps.iter().any(|line| line.item.is_check())
}

fn play_to_end(
    script: &Script,
    terminal: &mut Terminal,
    mut keep: impl FnMut(Frame, usize),
) -> Result<Option<BadEnd>> {
    play(script, &script.steps, terminal, &mut keep)?;
    if checks_something(script) {
        ending::await_last_answer(terminal).map_err(|error| at_end(script, error))?;
    } else {
        play(script, &[script.last_place().with(Step::Snap(None))], terminal, keep)?;
    }
    Ok(bad_end(script, terminal))
}

fn bad_end(script: &Script, terminal: &mut Terminal) -> Option<BadEnd> {
    let error = ending::check(terminal).err()?;
    Some(BadEnd { error: at_end(script, error), crash: terminal.health().unexamined_crash() })
}

fn at_end(script: &Script, error: Error) -> Error {
    script.blame(&script.last_place(), error)
}
