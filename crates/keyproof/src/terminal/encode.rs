//! What a step gives the program. A replay and the recorder both go by this, so both send the same
//! bytes in the same writes.

use keyproof_vt::{EncodeError, Key, KeyCode, Mouse as Report, MouseAction, Size};
use rustix::termios::{SpecialCodeIndex, Termios};

use super::emulation::Emulation;
use crate::error::{Error, ErrorKind, Result};
use crate::model::stty::DISABLED;
use crate::model::{Action, Keystroke, Mouse, Signal, Step, Target};

/// What a program gets at one time. It handles each before it gets the next.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    Key(Keystroke),
    Paste(String),
    Bytes(Vec<u8>),
    /// No time passes between these, since a program may time the gap between a press and its release.
    Mouse(Vec<Report>),
    Focus(bool),
    Resize(Size),
    Signal(Signal),
}

impl Input {
    /// The inputs of a step, in order. A step that only waits or looks has none. Nor has one whose
    /// pattern or variable must first be looked up.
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
            Step::Click(at) => Self::of_mouse(&Mouse::click(at)),
            Step::Drag(from, to) => Self::of_mouse(&Mouse::drag(from, to)),
            Step::ScrollUp(at) => Self::of_mouse(&Mouse::scroll_up(at)),
            Step::ScrollDown(at) => Self::of_mouse(&Mouse::scroll_down(at)),
            Step::Mouse(ref mouse) => Self::of_mouse(mouse),
            Step::Focus(focused) => vec![Self::Focus(focused)],
            Step::Resize(size) => vec![Self::Resize(size)],
            Step::Signal(signal) => vec![Self::Signal(signal)],
            Step::Sleep(_) | Step::Expect(_) | Step::Snap(_) | Step::Attach(_) | Step::TypeEnv(_) => {
                Vec::new()
            }
        };
        Box::new(inputs.into_iter())
    }

    fn of_mouse(mouse: &Mouse) -> Vec<Self> {
        use MouseAction::{Drag, Hover, Press, Release, ScrollDown, ScrollUp};
        let Target::Cell(at) = mouse.at else { return Vec::new() };
        let input = |at, actions: &[MouseAction]| {
            let report =
                |&action| Report::new(action, at).with_button(mouse.button).with_modifiers(mouse.modifiers);
            Self::Mouse(actions.iter().map(report).collect())
        };
        match mouse.action {
            Action::Click => vec![input(at, &[Press, Release])],
            Action::DoubleClick => vec![input(at, &[Press, Release, Press, Release])],
            Action::DragTo(Target::Cell(to)) => {
                vec![input(at, &[Press]), input(to, &[Drag]), input(to, &[Release])]
            }
            Action::DragTo(Target::Match(_)) => Vec::new(),
            Action::Hover => vec![input(at, &[Hover])],
            Action::ScrollUp => vec![input(at, &[ScrollUp])],
            Action::ScrollDown => vec![input(at, &[ScrollDown])],
        }
    }

    pub(super) fn typed(character: char) -> Self {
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
            Self::Mouse(reports) => {
                let encoded = reports.iter().map(|&report| encode_mouse(emulation, report));
                Ok(encoded.collect::<Result<Vec<Vec<u8>>>>()?.concat())
            }
            &Self::Focus(focused) => emulator.encode_focus(focused).map_err(refused),
            Self::Resize(_) | Self::Signal(_) => Ok(Vec::new()),
        }
    }
}

fn refused(error: EncodeError) -> Error {
    Error::new(ErrorKind::Input, error.to_string())
}

fn encode_mouse(emulation: &Emulation, report: Report) -> Result<Vec<u8>> {
    let (at, size) = (report.position, emulation.emulator.size());
    if at.row >= size.rows || at.col >= size.cols {
        return Err(Error::new(ErrorKind::Input, format!("{at} is outside the {size} screen")));
    }
    let bytes = emulation.emulator.encode_mouse(report).map_err(refused)?;
    if bytes.is_empty() && report.action == MouseAction::Hover {
        let message = "the program has not asked to hear of the mouse moving with no button down (mode 1003)";
        return Err(Error::new(ErrorKind::Input, message));
    }
    Ok(bytes)
}
