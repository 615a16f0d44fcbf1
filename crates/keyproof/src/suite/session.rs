//! A test whose lines come one at a time: what `keyproof drive` does. docs/drive.md is the protocol.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::run::{play, start};
use super::{Config, Options, Outcome, Test, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::files::{resolved, shortened};
use crate::model::{Exit, Frame, Step};
use crate::process::{Folder, keeps_failed};
use crate::script::{Added, GrowingScript, Parser, Request};
use crate::snapshot::SnapshotFile;
use crate::terminal::{Terminal, frames};

/// What errors call the file that the lines come from. Their paths start from its folder, the current one.
const INPUT: &str = "input";

/// What a snapshot's header gives as its source. It is no script, so the snapshot is never an orphan.
const SOURCE: &str = "drive";

/// What came of a line that did not fail.
#[derive(Debug)]
pub(crate) enum Answer {
    /// Nothing to tell.
    Done,
    /// The program cannot be started here, for this reason.
    Skipped(String),
    /// The program is running, or has run.
    Started {
        /// Its process id.
        pid: u32,
        /// Its working folder.
        folder: PathBuf,
    },
    /// The frame that `snap` took.
    Frame(Frame),
    /// The screen without masks.
    Screen(Frame),
    /// The text of a source.
    Text(String),
    /// All reports so far.
    Reports(Vec<String>),
    /// How the program ended, if it has.
    Exit(Option<Exit>),
    /// The test is over, with this verdict.
    Ended(Box<Outcome>),
    /// The test is over, with none.
    Cancelled,
}

/// A test in progress. Dropping it ends the program.
pub(crate) struct Session {
    options: Options,
    /// The project's settings. A mistake in them is the answer to whatever would start the program.
    config: Result<Config>,
    lines: GrowingScript,
    terminal: Option<Terminal>,
    /// Each frame, and the line that took it.
    frames: Vec<(Frame, usize)>,
    snapshot: Option<PathBuf>,
    first_failure: Option<Error>,
}

impl Session {
    /// The longest line that is taken.
    pub(crate) const MAX_LINE_BYTES: usize = 8 << 20;

    /// A test with no lines yet.
    pub(crate) fn new(options: Options) -> Self {
        let mut parser = Parser::new(Path::new(INPUT));
        let config =
            Config::find(Path::new(".")).and_then(|config| config.begin(&mut parser).map(|()| config));
        let lines = GrowingScript::new(parser);
        Self {
            options,
            config,
            lines,
            terminal: None,
            frames: Vec::new(),
            snapshot: None,
            first_failure: None,
        }
    }

    /// Does what a line says. It may end in a newline.
    pub(crate) fn line(&mut self, line: &[u8]) -> Result<Answer> {
        let answer = self.perform(line).map_err(|error| match self.folder_to_keep() {
            Some(folder) => error.note(folder.keep()),
            None => error,
        });
        if let Err(error) = &answer {
            self.first_failure.get_or_insert_with(|| error.clone());
        }
        answer
    }

    /// The verdict for a client that may not have read the answers, and so fails if any line did.
    pub(crate) fn end_of_input(mut self) -> Outcome {
        let failure = self.first_failure.take();
        self.end(failure)
    }

    fn folder_to_keep(&self) -> Option<Arc<Folder>> {
        Some(self.terminal.as_ref().filter(|_| keeps_failed())?.process.workspace.folder.clone())
    }

    fn perform(&mut self, line: &[u8]) -> Result<Answer> {
        if line.strip_suffix(b"\n").unwrap_or(line).len() > Self::MAX_LINE_BYTES {
            let message = format!("this line passes the limit of {} MiB", Self::MAX_LINE_BYTES >> 20);
            return Err(self.lines.refuse(Error::new(ErrorKind::Limit, message)));
        }
        let Ok(line) = str::from_utf8(line) else {
            let error = Error::invalid("this line is not UTF-8").help("write other bytes as \"\\xNN\"");
            return Err(self.lines.refuse(error));
        };
        match self.lines.add(line, self.terminal.is_some())? {
            Added::Nothing => Ok(Answer::Done),
            Added::Steps(first) => self.play_from(first).map_err(|error| self.lines.locate(error)),
            Added::Request(request) => self.answer(request).map_err(|error| self.lines.locate(error)),
        }
    }

    /// Performs the steps that the last line added. One that fails, and any after it, are taken back.
    fn play_from(&mut self, first: usize) -> Result<Answer> {
        let started = self.start();
        let Some(terminal) = &mut self.terminal else {
            self.lines.forget_steps_from(first);
            return started.map(|reason| Answer::Skipped(reason.unwrap_or_default()));
        };
        let script = self.lines.script();
        for (index, step) in script.steps.iter().enumerate().skip(first) {
            if let Err(error) = play(script, [step], terminal, |frame, line| self.frames.push((frame, line)))
            {
                self.lines.forget_steps_from(index);
                return Err(error);
            }
        }
        let answer = match script.steps.last().filter(|line| line.origin().is_none()).map(|line| &line.item) {
            Some(Step::Snap(_)) => self.frames.last().map(|(frame, _)| Answer::Frame(frame.clone())),
            Some(Step::Attach(_)) => terminal.taken.last_attached().map(Answer::Text),
            _ => None,
        };
        Ok(answer.unwrap_or(Answer::Done))
    }

    fn answer(&mut self, request: Request) -> Result<Answer> {
        match request {
            Request::Snapshot(path) => {
                self.snapshot = Some(shortened(&resolved(&path)));
                Ok(Answer::Done)
            }
            Request::End => Ok(Answer::Ended(self.end(None).into())),
            Request::Cancel => {
                self.end(Some(Error::new(ErrorKind::Unmet, "the test was cancelled")));
                Ok(Answer::Cancelled)
            }
            Request::Start => self.ask(|terminal| {
                Ok(Answer::Started { pid: terminal.pid(), folder: terminal.folder().into() })
            }),
            Request::Screen => self.ask(|terminal| {
                terminal.screen()?;
                let screen = terminal.emulation.screen_without_secrets();
                Ok(Answer::Screen(Frame {
                    screen,
                    ..frames::current(terminal, "screen".to_owned(), Vec::new())
                }))
            }),
            Request::Read(source) => self.ask(|terminal| {
                terminal.read(source).map(|text| Answer::Text(without_secrets(terminal, &text)))
            }),
            Request::Reports => self.ask(|terminal| {
                let reports = terminal.reports()?;
                Ok(Answer::Reports(reports.iter().map(|line| without_secrets(terminal, line)).collect()))
            }),
            Request::Exit => self.ask(|terminal| terminal.exit().map(Answer::Exit)),
        }
    }

    fn ask(&mut self, question: impl FnOnce(&mut Terminal) -> Result<Answer>) -> Result<Answer> {
        let skipped = self.start()?;
        self.terminal.as_mut().map_or(Ok(Answer::Skipped(skipped.unwrap_or_default())), question)
    }

    /// The lines so far as a test, under the project's settings.
    fn test(&self) -> Result<Test> {
        let config = self.config.as_ref().map_err(Error::clone)?;
        let mut script = self.lines.whole()?.clone();
        config.apply(&mut script)?;
        script.setup.strict = self.options.strict;
        script.setup.name = Some(self.snapshot.as_deref().unwrap_or(Path::new(SOURCE)).display().to_string());
        Ok(Test { script, snapshot: self.snapshot.clone().unwrap_or_default() })
    }

    /// Starts the program unless it has been started, or says why the test is skipped.
    fn start(&mut self) -> Result<Option<String>> {
        if self.terminal.is_some() {
            return Ok(None);
        }
        let test = self.test()?;
        let skipped = test.check_needs(self.options.strict)?;
        if skipped.is_none() {
            self.terminal = Some(start(&test.script, &test.script.setup.term)?);
        }
        Ok(skipped)
    }

    /// Ends the program and judges the test, unless it has a `failure` already.
    fn end(&mut self, failure: Option<Error>) -> Outcome {
        let mut outcome = Outcome::new(Path::new(INPUT));
        let folder = self.folder_to_keep().filter(|_| failure.is_none());
        outcome.verdict = self.judge(&mut outcome, failure).unwrap_or_else(|error| match error.kind() {
            ErrorKind::Invalid => Verdict::Invalid(error),
            _ => Verdict::Failed(error),
        });
        if let (Verdict::Failed(error) | Verdict::Mismatch(error), Some(folder)) =
            (&mut outcome.verdict, folder)
        {
            *error = error.clone().note(folder.keep());
        }
        self.terminal = None;
        outcome.warnings = outcome.warnings_for(self.lines.script());
        self.snapshot.iter().for_each(|snapshot| outcome.remove_outdated_pending(snapshot));
        outcome
    }

    fn judge(&mut self, outcome: &mut Outcome, failure: Option<Error>) -> Result<Verdict> {
        failure.map_or(Ok(()), Err)?;
        let skipped = self.start()?;
        let Some(terminal) = self.terminal.take() else {
            return Ok(Verdict::Skipped(skipped.unwrap_or_default()));
        };
        let test = self.test()?;
        let runs = test.end(terminal, std::mem::take(&mut self.frames));
        if self.snapshot.is_none() {
            return runs.into_iter().find_map(|run| run.error).map_or(Ok(Verdict::Passed), Err);
        }
        match outcome.compare(runs, SnapshotFile::read(&test.snapshot)?)? {
            (_, true) => Ok(Verdict::Passed),
            (text, false) => outcome.store(&test, &text, self.options.update, Path::new(SOURCE)),
        }
    }
}

fn without_secrets(terminal: &Terminal, text: &str) -> String {
    terminal.emulation.masks().secrets.hide_in(text)
}
