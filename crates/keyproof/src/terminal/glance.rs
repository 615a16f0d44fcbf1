//! What the explorer asks of a terminal between two steps. Only `settle_within` waits.

use std::time::Duration;

use keyproof_vt::{MouseMode, Screen};
use rustix::termios::{InputModes, LocalModes, SpecialCodeIndex};

use super::{Terminal, line};
use crate::error::Result;
use crate::settle::Goal;
use crate::{Exit, Frame, Keystroke};

impl Terminal {
    /// Settles, giving up after `limit` if that is sooner than the timeout.
    pub(crate) fn settle_within(&mut self, goal: Goal, limit: Duration) -> Result<()> {
        let timeout = self.timeout;
        self.timeout = timeout.min(limit);
        let settled = self.settle(goal);
        self.timeout = timeout;
        settled.map_err(|error| self.explain(error))
    }

    /// The masked screen.
    pub(crate) fn picture(&mut self) -> &Screen {
        self.view.repaint(&self.pty);
        &self.view.picture
    }

    /// A frame with all reports since the start.
    pub(crate) fn glance(&mut self) -> Result<Frame> {
        self.reports.refresh()?;
        Ok(Frame {
            name: "1".to_owned(),
            screen: self.picture().clone(),
            bells: self.pty.emulator.bells(),
            reports: self.masked_reports(0),
            exit: self.exit,
        })
    }

    pub(crate) fn known_exit(&self) -> Option<Exit> {
        self.exit
    }

    pub(crate) fn has_mouse(&self) -> bool {
        self.pty.emulator.modes().mouse != MouseMode::Off
    }

    /// Whether the tty would turn this key into a signal.
    pub(crate) fn signals(&self, key: Keystroke) -> bool {
        self.byte_of(key).is_some_and(|byte| line::sends_signal(&self.modes, byte))
    }

    /// Whether the tty would stop the program or its output on this key, which looks like a hang.
    pub(crate) fn suspends(&self, key: Keystroke) -> bool {
        let is = |code: SpecialCodeIndex| {
            self.byte_of(key).is_some_and(|byte| line::is_any(&self.modes, byte, &[code]))
        };
        self.modes.input_modes.contains(InputModes::IXON) && is(SpecialCodeIndex::VSTOP)
            || self.modes.local_modes.contains(LocalModes::ISIG) && is(SpecialCodeIndex::VSUSP)
    }

    fn byte_of(&self, key: Keystroke) -> Option<u8> {
        let Keystroke::Key(key) = key else { return None };
        self.keyboard.encode(key, &self.pty.emulator).ok()?.last().copied()
    }
}
