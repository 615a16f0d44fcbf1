//! What the explorer asks of a terminal between two steps. Only `settle_within` waits.

use std::time::Duration;

use keyproof_vt::MouseMode;
use rustix::termios::{InputModes, LocalModes, SpecialCodeIndex};

use crate::error::Result;
use crate::model::{Frame, Keystroke};
use crate::process::line;
use crate::settle::Goal;
use crate::terminal::encode::Input;
use crate::terminal::{Terminal, frames, wait};

/// Settles, giving up after `limit` if that is sooner than the timeout.
pub(super) fn settle_within(terminal: &mut Terminal, goal: Goal, limit: Duration) -> Result<()> {
    terminal.within(terminal.timeout.min(limit), |terminal| {
        wait::settle(terminal, goal).map_err(|error| terminal.explain(error))
    })
}

/// The time on the virtual clock. On the real one it is always zero.
pub(super) fn now(terminal: &Terminal) -> Duration {
    terminal.settler.virtual_time().map_or(Duration::ZERO, |time| time.now)
}

/// A frame with all reports since the start.
pub(super) fn frame(terminal: &mut Terminal) -> Result<Frame> {
    terminal.process.reports.refresh()?;
    let reports = frames::masked_reports(terminal, 0);
    Ok(frames::current(terminal, "1".to_owned(), reports))
}

pub(super) fn has_mouse(terminal: &Terminal) -> bool {
    terminal.emulation.emulator.modes().mouse != MouseMode::Off
}

/// Whether the tty would turn this key into a signal.
pub(super) fn sends_signal(terminal: &Terminal, key: Keystroke) -> bool {
    byte_of(terminal, key).is_some_and(|byte| line::sends_signal(&terminal.process.modes, byte))
}

/// Whether the tty would stop the program or its output on this key, which looks like a hang.
pub(super) fn suspends(terminal: &Terminal, key: Keystroke) -> bool {
    let modes = &terminal.process.modes;
    let is = |code: SpecialCodeIndex| {
        byte_of(terminal, key).is_some_and(|byte| line::is_any(modes, byte, &[code]))
    };
    modes.input_modes.contains(InputModes::IXON) && is(SpecialCodeIndex::VSTOP)
        || modes.local_modes.contains(LocalModes::ISIG) && is(SpecialCodeIndex::VSUSP)
}

fn byte_of(terminal: &Terminal, key: Keystroke) -> Option<u8> {
    Input::Key(key).encode(&terminal.emulation, &terminal.process.modes).ok()?.last().copied()
}
