//! A running program on a virtual screen, and the steps that drive it.
//!
//! A [`Terminal`] is a process, an emulator and something that settles, with a note of what the test has
//! checked and taken. Its own methods, here and in `api`, hand each step to one of these modules.
//!
//! | Module | Job |
//! |---|---|
//! | `command`, `api` | The public builder, and the public methods |
//! | `emulation`, `view`, `transcript` | The emulator, its screen with masks applied, and a record of the run |
//! | `encode`, `keyboard`, `input` | A step as bytes, and giving them to the program |
//! | `aim`, `secrets` | Finding the text that the mouse goes to, and `type env` |
//! | `expect`, `unmet`, `miss` | Waiting for an expectation, judging it, and explaining a miss |
//! | `frames`, `sources` | Taking a frame, and reading text beyond the screen |
//! | `health`, `ending` | Telling a crash from an orderly end, and ending a test |
//! | `wait`, `timeout` | The loop that every step waits in, and its failure |

mod aim;
mod api;
mod command;
mod emulation;
pub(crate) mod encode;
pub(crate) mod ending;
pub(crate) mod expect;
pub(crate) mod frames;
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

use crate::clock::{self, VirtualSettler};
use crate::error::{Error, Result};
use crate::model::{Expectation, Frame, Setup, Step};
use crate::process::{Process, Trace, keeps_failed};
use crate::settle::{KernelSettler, Settler};
pub use command::Command;
use emulation::Emulation;
use frames::Taken;
use health::{Checks, Health};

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
    pub(crate) taken: Taken,
}

impl Terminal {
    pub(crate) fn start(setup: &Setup) -> Result<Self> {
        let method = KernelSettler::method(setup)?;
        let checks = Checks::new(setup);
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
            checks,
            taken: Taken::default(),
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
            Step::Snap(name) => frames::take(self, name.as_deref()).map(Some),
            Step::Sleep(time) => wait::let_time_pass(self, *time).map(|()| None),
            Step::Expect(expectation) => expect::perform(self, expectation).map(|()| None),
            Step::Attach(source) => sources::attach(self, source).map(|()| None),
            Step::Type(_)
            | Step::TypeEnv(_)
            | Step::Press(_)
            | Step::Paste(_)
            | Step::Send(_)
            | Step::Click(_)
            | Step::Drag(..)
            | Step::ScrollUp(_)
            | Step::ScrollDown(_)
            | Step::Mouse(_)
            | Step::Focus(_)
            | Step::Resize(_)
            | Step::Signal(_) => input::perform(self, step).map(|()| None),
        };
        self.checks.after(step, performed.is_ok());
        performed.map_err(|error| self.explain(error))
    }

    /// Takes a frame for a test in Rust, which then knows how the program ended if it has.
    fn hand_over_frame(&mut self, name: Option<&str>) -> Result<Frame> {
        let frame = frames::take(self, name).map_err(|error| self.explain(error))?;
        self.health().note_frame_shown(&frame);
        Ok(frame)
    }

    pub(crate) fn health(&mut self) -> Health<'_> {
        Health { checks: &mut self.checks, process: &mut self.process, emulation: &mut self.emulation }
    }

    /// Adds what a reader of the error needs: the screen, a crash, and anything that may have spoiled it.
    pub(crate) fn explain(&mut self, error: Error) -> Error {
        self.checks.step_failed = true;
        let error = self.health().with_last_words(error).with_screen(self.emulation.screen_without_secrets());
        let untraced = self.process.workspace.trace.as_ref().and_then(Trace::note).map(str::to_owned);
        let error = untraced.into_iter().chain(self.emulation.screen_warnings()).fold(error, Error::note);
        let error = self.keep_folder_if_asked().into_iter().fold(error, Error::note);
        error.map_text(|text| self.emulation.masks().secrets.hide_in(text))
    }

    /// Keeps the folder of a test in Rust that has failed. For a script, that waits for the verdict.
    fn keep_folder_if_asked(&self) -> Option<String> {
        (self.checks.due_on_drop && keeps_failed()).then(|| self.process.workspace.folder.keep())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        ending::on_drop(self);
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terminal")
            .field("pid", &self.process.pid())
            .field("exit", &self.process.exit())
            .finish_non_exhaustive()
    }
}
