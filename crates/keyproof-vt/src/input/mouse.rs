//! Mouse actions and their five encodings.

use super::{EncodeError, InputModes, KeyCode, Modifiers, encode_key};
use crate::geometry::{Position, Size};
use crate::modes::MouseMode;
use crate::terminal::{CELL_HEIGHT, CELL_WIDTH};

/// What the mouse does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseAction {
    /// The button goes down.
    Press,
    /// The button comes up.
    Release,
    /// The mouse moves with the button down.
    Drag,
    /// The wheel turns one step away from the user.
    ScrollUp,
    /// The wheel turns one step towards the user.
    ScrollDown,
    /// The mouse moves with no button down.
    Hover,
}

/// A button of the mouse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseButton {
    /// The left button.
    #[default]
    Left = 0,
    /// The middle button.
    Middle = 1,
    /// The right button.
    Right = 2,
}

// The parts of a report's first number.
const NO_BUTTON: u32 = 3;
const MOTION: u32 = 32;
const WHEEL: u32 = 64;

/// A mouse action over a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mouse {
    /// What the mouse does.
    pub action: MouseAction,
    /// The cell it is over.
    pub position: Position,
    /// The button that is pressed, released or dragged.
    pub button: MouseButton,
    /// The keys that are held down.
    pub modifiers: Modifiers,
}

impl Mouse {
    /// `action` over the cell at `position`, with the left button and no modifiers.
    pub const fn new(action: MouseAction, position: Position) -> Mouse {
        Mouse { action, position, button: MouseButton::Left, modifiers: Modifiers::empty() }
    }

    /// The same action with another button.
    #[must_use]
    pub const fn with_button(self, button: MouseButton) -> Mouse {
        Mouse { button, ..self }
    }

    /// The same action while `modifiers` are held down.
    #[must_use]
    pub const fn with_modifiers(self, modifiers: Modifiers) -> Mouse {
        Mouse { modifiers, ..self }
    }
}

/// How a report is written. The values are the modes that select each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MouseEncoding {
    #[default]
    Bytes = 0,
    Utf8 = 1005,
    Sgr = 1006,
    Urxvt = 1015,
    SgrPixels = 1016,
}

pub(crate) fn encode_mouse(mouse: Mouse, input: InputModes, size: Size) -> Result<Vec<u8>, EncodeError> {
    let Mouse { action, position, button, modifiers } = mouse;
    if position.row >= size.rows || position.col >= size.cols {
        return Err(EncodeError::OffScreen(position, size));
    }
    let wheel_sends_keys = input.alternate_scroll && input.modes.alternate_screen && modifiers.is_empty();
    match (input.modes.mouse, action) {
        (MouseMode::Off, MouseAction::ScrollUp) if wheel_sends_keys => return wheel_keys(KeyCode::Up, input),
        (MouseMode::Off, MouseAction::ScrollDown) if wheel_sends_keys => {
            return wheel_keys(KeyCode::Down, input);
        }
        (MouseMode::Off, _) => return Err(EncodeError::MouseOff),
        (mode, _) if !reports(mode, action) => return Ok(Vec::new()),
        (MouseMode::X10, _) if !modifiers.is_empty() => return Err(EncodeError::MouseModifiers),
        _ => {}
    }
    // Shift, Alt and Ctrl are 4, 8 and 16.
    let held = u32::from(modifiers.bits() & Modifiers::all().bits()) << 2;
    let code = held
        + match action {
            MouseAction::Press => button as u32,
            MouseAction::Release => NO_BUTTON,
            MouseAction::Drag => MOTION + button as u32,
            MouseAction::Hover => MOTION + NO_BUTTON,
            MouseAction::ScrollUp => WHEEL,
            MouseAction::ScrollDown => WHEEL + 1,
        };
    let (x, y) = (u32::from(position.col) + 1, u32::from(position.row) + 1);
    // Only the SGR encodings say which button came up.
    let sgr = |x: u32, y: u32| match action {
        MouseAction::Release => format!("\x1b[<{};{x};{y}m", held + button as u32),
        _ => format!("\x1b[<{code};{x};{y}M"),
    };
    let offset = [code, x, y].map(|value| value + 32);
    let text = match input.mouse_encoding {
        MouseEncoding::Sgr => sgr(x, y),
        MouseEncoding::SgrPixels => {
            let middle = |cell: u32, pixels: usize| cell * pixels as u32 - pixels as u32 / 2;
            sgr(middle(x, CELL_WIDTH), middle(y, CELL_HEIGHT))
        }
        MouseEncoding::Urxvt => format!("\x1b[{};{x};{y}M", offset[0]),
        MouseEncoding::Utf8 => {
            "\x1b[M".chars().chain(offset.into_iter().filter_map(char::from_u32)).collect()
        }
        MouseEncoding::Bytes => {
            let [Ok(code), Ok(x), Ok(y)] = offset.map(u8::try_from) else {
                return Err(EncodeError::PastProtocolLimit(position));
            };
            return Ok(vec![0x1b, b'[', b'M', code, x, y]);
        }
    };
    Ok(text.into_bytes())
}

fn reports(mode: MouseMode, action: MouseAction) -> bool {
    match mode {
        MouseMode::Off => false,
        MouseMode::X10 => action == MouseAction::Press,
        MouseMode::Press => !matches!(action, MouseAction::Drag | MouseAction::Hover),
        MouseMode::Drag => action != MouseAction::Hover,
        MouseMode::Motion => true,
    }
}

/// One step of xterm's wheel is five lines.
fn wheel_keys(code: KeyCode, input: InputModes) -> Result<Vec<u8>, EncodeError> {
    Ok(encode_key(code.into(), input)?.repeat(5))
}
