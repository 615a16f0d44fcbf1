//! Giving the program input, each piece once it is waiting for it.

use std::fmt::Display;
use std::time::{Duration, Instant};

use keyproof_vt::{Key, KeyCode, Mouse, MouseAction, Position, Size};
use rustix::termios::SpecialCodeIndex;

use super::transcript::EventKind;
use super::wait::broken;
use super::{Terminal, line};
use crate::error::{Error, ErrorKind, Result};
use crate::settle::Goal;
use crate::stty::DISABLED;
use crate::text::LONGEST;
use crate::{Keystroke, Signal, Step};

impl Terminal {
    pub(super) fn type_character(&mut self, character: char) -> Result<()> {
        let key: Key = match character {
            '\n' | '\r' => KeyCode::Enter.into(),
            '\t' => KeyCode::Tab.into(),
            '\x1b' => KeyCode::Esc.into(),
            control if control.is_control() => return self.send(control.to_string()),
            other => other.into(),
        };
        self.strike(key.into())
    }

    pub(super) fn strike(&mut self, keystroke: Keystroke) -> Result<()> {
        self.deliver(&keystroke, |terminal| {
            let code = match keystroke {
                Keystroke::Key(key) => return terminal.keyboard.encode(key, &terminal.pty.emulator),
                Keystroke::Erase => SpecialCodeIndex::VERASE,
                Keystroke::Kill => SpecialCodeIndex::VKILL,
                Keystroke::Eof => SpecialCodeIndex::VEOF,
            };
            match terminal.modes.special_codes[code] {
                DISABLED => {
                    Err(Error::new(ErrorKind::Input, format!("the tty has no {keystroke} character")))
                }
                byte => Ok(vec![byte]),
            }
        })
    }

    /// Sends mouse actions together, since a program may time the gap between them.
    pub(super) fn mouse(&mut self, step: &Step, position: Position, actions: &[MouseAction]) -> Result<()> {
        self.deliver(step, |terminal| {
            let emulator = &terminal.pty.emulator;
            let size = emulator.size();
            if position.row >= size.rows || position.col >= size.cols {
                return Err(Error::new(ErrorKind::Input, format!("{position} is outside the {size} screen")));
            }
            let encoded = actions.iter().map(|&action| emulator.encode_mouse(Mouse::new(action, position)));
            let encoded = encoded.collect::<Result<Vec<Vec<u8>>, _>>();
            encoded
                .map(|parts| parts.concat())
                .map_err(|error| Error::new(ErrorKind::Input, error.to_string()))
        })
    }

    pub(super) fn change_size(&mut self, step: &Step, size: Size) -> Result<()> {
        self.settle(Goal::Waiting)?;
        self.begin_turn(step, &[])?;
        self.pty.resize(size).map_err(broken)?;
        self.view.invalidate();
        Ok(())
    }

    pub(super) fn raise(&mut self, step: &Step, signal: Signal) -> Result<()> {
        self.settle(Goal::Interruptible)?;
        self.begin_turn(step, &[])?;
        self.keeper.signal(signal).map_err(|error| Error::io(&format!("send SIG{signal}"), error))
    }

    pub(super) fn let_time_pass(&mut self, time: Duration) -> Result<()> {
        self.wait(None, |terminal, look| Ok(look.exited || terminal.judge.paused(look)))?;
        let end = Instant::now() + time.min(LONGEST);
        while self.look()?.at < end {
            self.pause(end.saturating_duration_since(Instant::now()))?;
        }
        self.judge.vouch();
        Ok(())
    }

    /// Waits for the program, then sends what `encode` gives: only then are its modes known.
    pub(super) fn deliver(
        &mut self,
        label: &dyn Display,
        encode: impl Fn(&Self) -> Result<Vec<u8>>,
    ) -> Result<()> {
        self.wait(None, |terminal, look| {
            let interrupts = || encode(terminal).is_ok_and(|bytes| line::interrupts(&terminal.modes, &bytes));
            let goal = if !look.reading() && interrupts() { Goal::Interruptible } else { Goal::Waiting };
            Ok(terminal.judge.met(goal, look))
        })?;
        self.require_running(label)?;
        let bytes = encode(self)?;
        let label = brief(label);
        let mut rest = bytes.as_slice();
        while !rest.is_empty() {
            if rest.len() < bytes.len() {
                self.settle(Goal::Waiting)?;
            }
            let piece;
            (piece, rest) = rest.split_at(line::first_piece(&self.modes, rest));
            self.line.admit(&self.modes, piece)?;
            self.begin_turn(&label, piece)?;
            self.pty.send(piece).map_err(broken)?;
        }
        Ok(())
    }

    fn begin_turn(&mut self, label: &dyn Display, bytes: &[u8]) -> Result<()> {
        self.require_running(label)?;
        self.view.input_sent(&self.pty);
        self.pty.record(|| EventKind::Input { label: label.to_string(), bytes: bytes.to_vec() });
        self.judge.input_sent(Instant::now(), bytes.ends_with(b"\x1b"));
        Ok(())
    }

    fn require_running(&self, label: &dyn Display) -> Result<()> {
        let Some(exit) = self.exit else { return Ok(()) };
        Err(Error::new(
            ErrorKind::Exited,
            format!("the program {} before it got `{}`", exit.describe(), brief(label)),
        ))
    }
}

/// A label cut to a length that fits a message.
fn brief(label: &dyn Display) -> String {
    let label = label.to_string();
    match label.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &label[..end]),
        None => label,
    }
}
