//! What a step gives the program. A replay and the recorder both go by this, so both send the same
//! bytes in the same writes.

use keyproof_vt::{Key, KeyCode, Mouse, MouseAction, Position, Size};
use rustix::termios::{SpecialCodeIndex, Termios};

use super::emulation::Emulation;
use crate::error::{Error, ErrorKind, Result};
use crate::model::stty::DISABLED;
use crate::model::{Keystroke, Signal, Step};

/// What a program gets at one time. It handles each before it gets the next.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    Key(Keystroke),
    Paste(String),
    Bytes(Vec<u8>),
    /// These go together, since a program may time the gap between a press and its release.
    Mouse(Position, &'static [MouseAction]),
    Resize(Size),
    Signal(Signal),
}

impl Input {
    /// The inputs of a step, in order. A step that only waits or looks has none.
    pub(crate) fn of(step: &Step) -> Box<dyn Iterator<Item = Self> + '_> {
        let inputs = match *step {
            Step::Type(ref text) => return Box::new(text.chars().map(Self::typed)),
            Step::Press(ref presses) => {
                return Box::new(
                    presses.iter().flat_map(|press| (0..press.times).map(|_| Self::Key(press.key))),
                );
            }
            Step::Paste(ref text) => vec![Self::Paste(text.clone())],
            Step::Send(ref bytes) => vec![Self::Bytes(bytes.clone())],
            Step::Click(at) => vec![Self::Mouse(at, &[MouseAction::Press, MouseAction::Release])],
            Step::Drag(from, to) => vec![
                Self::Mouse(from, &[MouseAction::Press]),
                Self::Mouse(to, &[MouseAction::Drag]),
                Self::Mouse(to, &[MouseAction::Release]),
            ],
            Step::ScrollUp(at) => vec![Self::Mouse(at, &[MouseAction::ScrollUp])],
            Step::ScrollDown(at) => vec![Self::Mouse(at, &[MouseAction::ScrollDown])],
            Step::Resize(size) => vec![Self::Resize(size)],
            Step::Signal(signal) => vec![Self::Signal(signal)],
            Step::Sleep(_) | Step::Expect(_) | Step::Snap(_) => Vec::new(),
        };
        Box::new(inputs.into_iter())
    }

    fn typed(character: char) -> Self {
        let key: Key = match character {
            '\n' | '\r' => KeyCode::Enter.into(),
            '\t' => KeyCode::Tab.into(),
            '\x1b' => KeyCode::Esc.into(),
            control if control.is_control() => return Self::Bytes(control.to_string().into_bytes()),
            other => other.into(),
        };
        Self::Key(key.into())
    }

    /// Its bytes, in the present modes of the emulator and the tty. A resize or a signal has none.
    pub(crate) fn encode(&self, emulation: &Emulation, tty: &Termios) -> Result<Vec<u8>> {
        let emulator = &emulation.emulator;
        let special = |key: &Keystroke, code: SpecialCodeIndex| match tty.special_codes[code] {
            DISABLED => Err(Error::new(ErrorKind::Input, format!("the tty has no {key} character"))),
            byte => Ok(vec![byte]),
        };
        match self {
            Self::Key(Keystroke::Key(key)) => emulation.keyboard.encode(*key, emulator),
            Self::Key(key @ Keystroke::Erase) => special(key, SpecialCodeIndex::VERASE),
            Self::Key(key @ Keystroke::Kill) => special(key, SpecialCodeIndex::VKILL),
            Self::Key(key @ Keystroke::Eof) => special(key, SpecialCodeIndex::VEOF),
            Self::Paste(text) => Ok(emulator.encode_paste(text)),
            Self::Bytes(bytes) => Ok(bytes.clone()),
            &Self::Mouse(at, actions) => {
                let size = emulator.size();
                if at.row >= size.rows || at.col >= size.cols {
                    return Err(Error::new(ErrorKind::Input, format!("{at} is outside the {size} screen")));
                }
                let reports = actions.iter().map(|&action| emulator.encode_mouse(Mouse::new(action, at)));
                let reports = reports.collect::<Result<Vec<Vec<u8>>, _>>();
                Ok(reports.map_err(|error| Error::new(ErrorKind::Input, error.to_string()))?.concat())
            }
            Self::Resize(_) | Self::Signal(_) => Ok(Vec::new()),
        }
    }
}
