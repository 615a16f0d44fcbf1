//! A running program on a virtual screen, and the steps that drive it.

mod api;
mod expect;
#[cfg(feature = "explore")]
mod glance;
pub(crate) mod health;
mod input;
mod keeper;
mod keys;
pub(crate) mod launch;
mod line;
pub(crate) mod live;
mod pty;
mod reports;
pub(crate) mod transcript;
mod view;
pub(crate) mod wait;
mod workspace;

use std::fmt;
use std::time::{Duration, Instant};

use keyproof_vt::MouseAction;
use rustix::termios::Termios;

use crate::command::checked_size;
use crate::error::{Error, Result};
use crate::mask::Masks;
use crate::settle::{Goal, Judge, Probe};
use crate::{Command, Exit, Frame, Settle, Step};
use keeper::Keeper;
use keys::Keyboard;
use line::PendingLine;
use pty::Pty;
use reports::Reports;
use transcript::{EventKind, Transcript};
use view::View;
use workspace::Workspace;

pub(crate) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// A program running in a pseudo-terminal. [`Command::spawn`] makes one.
///
/// Each method first waits until the program has handled all earlier input, so a test needs no
/// sleeps. Dropping the terminal kills the program and everything it started, and removes its
/// temporary folder.
///
/// ```
/// let mut cat = keyproof::Command::new("cat").size(20, 3).spawn()?;
/// cat.type_text("hellp")?;
/// cat.press("Erase o Enter")?;
/// assert_eq!(cat.screen()?.rows(), ["hello", "hello", ""]);
/// cat.press("Eof")?;
/// cat.expect_exit(0)?;
/// # Ok::<(), keyproof::Error>(())
/// ```
pub struct Terminal {
    // Fields drop in this order: the processes must be gone before their folder is removed.
    keeper: Keeper,
    pty: Pty,
    workspace: Workspace,
    probe: Probe,
    judge: Judge,
    method: Settle,
    timeout: Duration,
    keyboard: Keyboard,
    line: PendingLine,
    view: View,
    reports: Reports,
    /// The tty's modes and the program's exit, as of the last look.
    modes: Termios,
    exit: Option<Exit>,
    frames: usize,
    /// How many reports earlier frames hold.
    reports_framed: usize,
}

impl Terminal {
    pub(crate) fn start(command: &Command) -> Result<Self> {
        let method = command.settle.or(Settle::from_env()?).unwrap_or_default();
        let timeout = command.timeout.unwrap_or(DEFAULT_TIMEOUT);
        if matches!(method, Settle::Quiet(window) if window >= timeout) {
            return Err(Error::invalid("the quiet window must be shorter than the timeout"));
        }
        let workspace = Workspace::create(command)?;
        let mut pty =
            Pty::open(command.size, &command.stty).map_err(|error| Error::io("open a terminal", error))?;
        pty.transcript = command.keep_transcript.then(|| Transcript::new(command.size));
        let keeper = launch::start(command, &workspace, &pty)?;
        Ok(Self {
            probe: Probe::new(keeper.pid(), &pty.path),
            judge: Judge::new(method, timeout, !command.masks.is_empty(), Instant::now()),
            method,
            timeout,
            keyboard: Keyboard::new(
                &command.variable("TERM").map_or(command.term.clone(), |term| term.display().to_string()),
            ),
            line: PendingLine::default(),
            view: View::new(Masks { given: command.masks.clone(), folder: workspace.name() }, &pty),
            reports: Reports::new(workspace.report_file()),
            modes: pty.first_modes.clone(),
            exit: None,
            frames: 0,
            reports_framed: 0,
            keeper,
            pty,
            workspace,
        })
    }

    /// Performs one step. A [`Step::Snap`] returns its frame.
    pub fn step(&mut self, step: &Step) -> Result<Option<Frame>> {
        self.perform(step).map_err(|error| self.explain(error))
    }

    fn perform(&mut self, step: &Step) -> Result<Option<Frame>> {
        match step {
            Step::Type(text) => text.chars().try_for_each(|character| self.type_character(character))?,
            Step::Press(presses) => {
                presses
                    .iter()
                    .try_for_each(|press| (0..press.times).try_for_each(|_| self.strike(press.key)))?;
            }
            Step::Paste(text) => {
                self.deliver(step, |terminal| Ok(terminal.pty.emulator.encode_paste(text)))?
            }
            Step::Send(bytes) => self.deliver(step, |_| Ok(bytes.clone()))?,
            Step::Click(at) => self.mouse(step, *at, &[MouseAction::Press, MouseAction::Release])?,
            Step::Drag(from, to) => {
                self.mouse(step, *from, &[MouseAction::Press])?;
                self.mouse(step, *to, &[MouseAction::Drag])?;
                self.mouse(step, *to, &[MouseAction::Release])?;
            }
            Step::ScrollUp(at) => self.mouse(step, *at, &[MouseAction::ScrollUp])?,
            Step::ScrollDown(at) => self.mouse(step, *at, &[MouseAction::ScrollDown])?,
            Step::Resize(size) => self.change_size(step, checked_size(size.cols, size.rows)?)?,
            Step::Signal(signal) => self.raise(step, *signal)?,
            Step::Sleep(time) => self.let_time_pass(*time)?,
            Step::Expect(expectation) => self.await_expectation(expectation)?,
            Step::Snap(name) => return self.take_frame(name.as_deref()).map(Some),
        }
        Ok(None)
    }

    fn take_frame(&mut self, name: Option<&str>) -> Result<Frame> {
        self.settle(Goal::Stable)?;
        self.reports.refresh()?;
        self.view.repaint(&self.pty);
        self.frames += 1;
        let name = name.map_or_else(|| self.frames.to_string(), str::to_owned);
        self.pty.record(|| EventKind::Frame(name.clone()));
        let mut reports = self.masked_reports(self.reports_framed);
        if self.exit.is_none() {
            reports.truncate(self.reports.finished().saturating_sub(self.reports_framed));
        }
        self.reports_framed += reports.len();
        Ok(Frame {
            name,
            screen: self.view.picture.clone(),
            bells: self.pty.emulator.bells(),
            reports,
            exit: self.exit,
        })
    }

    fn masked_reports(&self, skipped: usize) -> Vec<String> {
        self.reports.lines.iter().skip(skipped).map(|line| self.view.masks.report(line)).collect()
    }

    /// Adds what a reader of the error needs: the screen, and anything that may have spoiled it.
    fn explain(&self, error: Error) -> Error {
        let error = error.with_screen(self.pty.emulator.screen());
        self.unknown_sequences().into_iter().fold(error, Error::note)
    }

    fn unknown_sequences(&self) -> Option<String> {
        let unknown = self.pty.emulator.unknown_sequences();
        let list: Vec<String> =
            unknown.iter().map(|(sequence, count)| format!("{sequence} ({count}x)")).collect();
        (!list.is_empty())
            .then(|| format!("the emulator ignored sequences it does not know: {}", list.join(", ")))
    }

    /// Marks the start of a script's line in the transcript.
    pub(crate) fn mark_line(&mut self, line: usize) {
        self.pty.record(|| EventKind::Step(line));
    }

    /// Lets the program finish with the last input, so that its reports and exit are all in.
    pub(crate) fn finish(&mut self) -> Result<()> {
        self.settle(Goal::Finished).and_then(|()| self.reports.refresh()).map_err(|error| self.explain(error))
    }

    /// Ends the program without waiting for it, and returns what it had done.
    pub(crate) fn into_remains(mut self) -> Remains {
        // After a failure this only adds detail, and the failure itself is what gets reported.
        let _ = self.reports.refresh();
        let (reports, unknown_sequences) = (self.masked_reports(0), self.unknown_sequences());
        Remains { reports, exit: self.exit, unknown_sequences, transcript: self.pty.transcript.take() }
    }
}

/// What is left of a program once its terminal is closed.
#[derive(Debug, Default)]
pub(crate) struct Remains {
    pub(crate) reports: Vec<String>,
    pub(crate) exit: Option<Exit>,
    pub(crate) unknown_sequences: Option<String>,
    pub(crate) transcript: Option<Transcript>,
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terminal")
            .field("pid", &self.keeper.program())
            .field("exit", &self.exit)
            .finish_non_exhaustive()
    }
}
