//! The loop between the user and the program.

use std::time::{Duration, Instant};

use anyhow::Context;
use keyproof::Size;
use keyproof::internal::record::Recorder;

use super::console::{self, Console};
use super::paint::{Note, Painter, leftover};

/// How long a synchronized update may keep the screen from being painted.
const MAX_UPDATE_TIME: Duration = Duration::from_millis(200);

/// Why a recording ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ending {
    /// The program exited, or the user stopped it.
    Finished,
    /// The recorder itself got this signal.
    Signalled(i32),
}

pub(crate) struct Session {
    pub(super) recorder: Recorder,
    pub(super) console: Console,
    pub(super) painter: Painter,
    /// The size of the user's terminal, and whether the program's follows it.
    room: Size,
    follows_size: bool,
    bells: u64,
    last_painted: Instant,
}

impl Session {
    pub(crate) fn new(recorder: Recorder, console: Console, follows_size: bool) -> Self {
        let room = recorder.emulator().size();
        Self {
            recorder,
            console,
            painter: Painter::default(),
            room,
            follows_size,
            bells: 0,
            last_painted: Instant::now(),
        }
    }

    /// Records to the end, and hands the terminal back. The recording is whole up to that point even if
    /// there was an error.
    pub(super) fn run(mut self) -> (Recorder, anyhow::Result<Ending>) {
        let ending = self.converse();
        (self.close(), ending)
    }

    /// Lets the user type at a script that is being debugged. Returns `None` when they ask for its next step.
    pub(crate) fn debug(&mut self, status: String) -> anyhow::Result<Option<Ending>> {
        self.recorder.debug(status);
        let ending = self.converse()?;
        Ok((!self.recorder.wants_step()).then_some(ending))
    }

    /// Hands the terminal back, with what the program left on its main screen.
    pub(crate) fn close(self) -> Recorder {
        let (Self { recorder, console, .. }, room) = (self, console::size());
        drop(console);
        if !recorder.emulator().modes().alternate_screen {
            let _ = crate::output::emit(leftover(&recorder.shown_screen(), room));
        }
        recorder
    }

    fn converse(&mut self) -> anyhow::Result<Ending> {
        loop {
            if let Some(signal) = self.console.fatal_signal() {
                return Ok(Ending::Signalled(signal));
            }
            let room = console::size();
            if std::mem::replace(&mut self.room, room) != room && self.follows_size {
                self.recorder.resize(room);
            }
            self.recorder.receive(&self.console.read().context("cannot read this terminal")?);
            if !self.recorder.advance()? {
                return Ok(Ending::Finished);
            }
            let next_paint = self.show().context("cannot write to this terminal")?;
            self.recorder.pause(&self.console.sources(), next_paint)?;
        }
    }

    /// Paints the program's screen, and returns how soon that must be done again even if nothing happens.
    fn show(&mut self) -> std::io::Result<Duration> {
        let emulator = self.recorder.emulator();
        self.console.follow(emulator.modes())?;
        let time_left = MAX_UPDATE_TIME.saturating_sub(self.last_painted.elapsed());
        if emulator.modes().synchronized_update && !time_left.is_zero() {
            return Ok(time_left);
        }
        self.last_painted = Instant::now();
        let (text, insists) = self.recorder.note();
        let mut out =
            self.painter.paint(&self.recorder.shown_screen(), self.room, Note { text: &text, insists });
        if std::mem::replace(&mut self.bells, emulator.bells()) != self.bells {
            out.push('\x07');
        }
        self.console.write(&out).map(|()| Duration::MAX)
    }
}
