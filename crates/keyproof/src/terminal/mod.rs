//! A running program on a virtual screen, and the steps that drive it.
//!
//! A [`Terminal`] is a process, an emulator and something that settles. The modules here are what it
//! does with the three.
//!
//! | Module | Job |
//! |---|---|
//! | `command`, `api` | The public builder, and the public methods |
//! | `emulation`, `view`, `transcript` | The emulator, its screen with masks applied, and a record of the run |
//! | `encode`, `keyboard`, `input` | A step as bytes, and giving them to the program |
//! | `aim`, `secrets` | Finding the text that the mouse goes to, and `type env` |
//! | `expect`, `unmet`, `miss` | Waiting for an expectation, judging it, and explaining a miss |
//! | `sources` | Text beyond the screen |
//! | `health` | Telling a crash from an orderly end |
//! | `wait`, `timeout` | The loop that every step waits in, and its failure |

mod aim;
mod api;
mod command;
mod emulation;
pub(crate) mod encode;
pub(crate) mod expect;
pub(crate) mod health;
pub(crate) mod input;
mod keyboard;
mod miss;
mod secrets;
mod sources;
mod timeout;
pub(crate) mod transcript;
mod unmet;
mod view;
pub(crate) mod wait;

use std::fmt;
use std::time::Duration;

use crate::clock::{self, Suggestion, VirtualSettler};
use crate::error::{Error, Result};
use crate::model::time::MAX_TIME;
use crate::model::{Attachment, Exit, Expectation, FirstRelease, Frame, Setup, Step};
use crate::process::{Process, Trace, keeps_failed};
use crate::settle::{Goal, KernelSettler, Settler};
pub use command::Command;
use emulation::Emulation;
use health::{Checks, Sources};
use transcript::{EventKind, Transcript};

/// A program running in a pseudo-terminal. [`Command::spawn`] makes one.
///
/// Each method first waits until the program has handled all earlier input, so a test needs no
/// sleeps. Dropping the terminal kills the program and everything it started, and removes its
/// temporary folder. It also [ends the test](Terminal::finish): it panics if the program has crashed
/// and the test has not looked at how it ended.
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
    pub(crate) process: Process,
    pub(crate) emulation: Emulation,
    pub(crate) settler: Box<dyn Settler>,
    pub(crate) timeout: Duration,
    checks: Checks,
    sources: Sources,
    clock_suggestion: Suggestion,
    /// How many frames have been taken, and how many reports they hold.
    frames: usize,
    reports_framed: usize,
    /// What `attach` has found that is not yet in a snapshot, each after how many frames.
    pub(crate) attachments: Vec<(usize, Attachment)>,
}

impl Terminal {
    pub(crate) fn start(setup: &Setup) -> Result<Self> {
        let method = KernelSettler::method(setup)?;
        let sources = Sources::new(setup);
        let process = Process::start(setup)?;
        let settler: Box<dyn Settler> = if process.has_virtual_clock() {
            Box::new(VirtualSettler::new(setup))
        } else {
            process.why_no_virtual_clock().map_or(Ok(()), |reason| clock::fall_back(reason, setup))?;
            Box::new(KernelSettler::new(method, setup))
        };
        Ok(Self {
            emulation: Emulation::new(setup, &process.workspace),
            settler,
            timeout: setup.timeout(),
            checks: Checks::default(),
            sources,
            clock_suggestion: Suggestion::for_test(setup),
            frames: 0,
            reports_framed: 0,
            attachments: Vec::new(),
            process,
        })
    }

    /// Performs one step. A [`Step::Snap`] returns its frame.
    pub fn step(&mut self, step: &Step) -> Result<Option<Frame>> {
        if let Step::Expect(Expectation::Within(expectation, timeout)) = step {
            return self.within(*timeout, |terminal| terminal.step(&Step::Expect(*expectation.clone())));
        }
        self.checks.before(step);
        let performed = match step {
            Step::Snap(name) if self.checks.due_on_drop => {
                return self.hand_over_frame(name.as_deref()).map(Some);
            }
            Step::Snap(name) => self.take_frame(name.as_deref()).map(Some),
            Step::Sleep(time) => self.let_time_pass(*time).map(|()| None),
            Step::Expect(expectation) => expect::perform(self, expectation).map(|()| None),
            Step::Attach(source) => sources::attach(self, source).map(|()| None),
            // `Input::of` has an arm for each of the others.
            _ => input::perform(self, step).map(|()| None),
        };
        self.checks.after(step, performed.is_ok());
        performed.map_err(|error| self.explain(error))
    }

    fn let_time_pass(&mut self, time: Duration) -> Result<()> {
        // On the virtual clock this wait could move time, and a sleep must be exact.
        if !self.process.has_virtual_clock() {
            wait::until(self, None, |terminal, sample| {
                Ok(if sample.exited {
                    Ok(())
                } else {
                    terminal.settler.check(Goal::Paused, sample).map_err(Into::into)
                })
            })?;
        }
        self.settler.sleep(time.min(MAX_TIME), &mut self.process, &mut self.emulation)?;
        self.settler.expect_passed();
        Ok(())
    }

    /// Takes a frame for a test in Rust, which then knows how the program ended if it has.
    fn hand_over_frame(&mut self, name: Option<&str>) -> Result<Frame> {
        let frame = self.take_frame(name).map_err(|error| self.explain(error))?;
        self.note_frame_shown(&frame);
        Ok(frame)
    }

    fn take_frame(&mut self, name: Option<&str>) -> Result<Frame> {
        self.settler.prepare_for(Goal::Stable);
        wait::until(self, None, |terminal, sample| {
            let settled = terminal.settler.check(Goal::Stable, sample);
            Ok(settled.map(|()| terminal.clock_suggestion.frame_taken(sample)).map_err(Into::into))
        })?;
        self.process.reports.refresh()?;
        self.frames += 1;
        self.checks.saw_something = true;
        let name = name.map_or_else(|| self.frames.to_string(), str::to_owned);
        self.emulation.record(|| EventKind::Frame(name.clone()));
        let mut reports = self.masked_reports(self.reports_framed);
        if self.process.exit().is_none() {
            reports.truncate(self.process.reports.finished().saturating_sub(self.reports_framed));
        }
        let mut frame = self.frame(name, reports);
        frame.first_release = self.as_first_released(&frame);
        self.reports_framed += frame.reports.len();
        Ok(frame)
    }

    fn as_first_released(&self, frame: &Frame) -> FirstRelease {
        let masks = self.emulation.masks();
        let reports = self.process.reports.lines.iter().skip(self.reports_framed).take(frame.reports.len());
        let reports: Vec<String> = reports.map(|line| masks.report_as_first_released(line)).collect();
        let screen = masks.screen_as_first_released(self.emulation.emulator.screen());
        let differing = screen.filter(|screen| *screen != frame.screen || reports != frame.reports);
        FirstRelease(differing.map(|screen| Box::new((screen, reports))))
    }

    /// A frame of the screen as it is now.
    pub(crate) fn frame(&mut self, name: String, reports: Vec<String>) -> Frame {
        let screen = self.emulation.masked_screen().clone();
        Frame {
            name,
            screen,
            bells: self.emulation.emulator.bells(),
            reports,
            exit: self.process.exit(),
            first_release: FirstRelease::default(),
        }
    }

    pub(crate) fn masked_reports(&self, skipped: usize) -> Vec<String> {
        self.process
            .reports
            .lines
            .iter()
            .skip(skipped)
            .map(|line| self.emulation.masks().line(line))
            .collect()
    }

    /// Adds what a reader of the error needs: the screen, a crash, and anything that may have spoiled it.
    pub(crate) fn explain(&mut self, error: Error) -> Error {
        self.checks.step_failed = true;
        let error = self.with_last_words(error).with_screen(self.emulation.screen_without_secrets());
        let untraced = self.process.workspace.trace.as_ref().and_then(Trace::note).map(str::to_owned);
        let error = untraced.into_iter().chain(self.emulation.doubts()).fold(error, Error::note);
        let error = self.keep_folder_if_asked().into_iter().fold(error, Error::note);
        error.map_text(|text| self.emulation.masks().secrets.hide_in(text))
    }

    /// Keeps the folder of a test in Rust that has failed. For a script, that waits for the verdict.
    fn keep_folder_if_asked(&self) -> Option<String> {
        (self.checks.due_on_drop && keeps_failed()).then(|| self.process.workspace.folder.keep())
    }

    /// Ends the program without waiting for it, and returns what it had done.
    pub(crate) fn into_remains(mut self) -> Remains {
        // After a failure this only adds detail, and the failure itself is what gets reported.
        let _ = self.process.reports.refresh();
        self.emulation.record_screen();
        Remains {
            crash: self.abnormal_end().map(|crash| crate::text::printable(&format!("the program {crash}"))),
            last_screen: (self.frames == 0).then(|| self.frame("last".to_owned(), self.masked_reports(0))),
            attachments: std::mem::take(&mut self.attachments),
            reports: self.masked_reports(0),
            exit: self.process.exit(),
            doubts: self.emulation.doubts(),
            transcript: self.emulation.transcript.take(),
        }
    }
}

/// What is left of a program once its terminal is closed.
#[derive(Debug, Default)]
pub(crate) struct Remains {
    pub(crate) crash: Option<String>,
    pub(crate) last_screen: Option<Frame>,
    pub(crate) attachments: Vec<(usize, Attachment)>,
    pub(crate) reports: Vec<String>,
    pub(crate) exit: Option<Exit>,
    pub(crate) doubts: Vec<String>,
    pub(crate) transcript: Option<Transcript>,
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terminal")
            .field("pid", &self.process.pid())
            .field("exit", &self.process.exit())
            .finish_non_exhaustive()
    }
}
