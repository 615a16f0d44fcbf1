//! Mouse actions and their five encodings.

use super::{EncodeError, InputModes, KeyCode, encode_key};
use crate::geometry::{Position, Size};
use crate::modes::MouseMode;
use crate::terminal::{CELL_HEIGHT, CELL_WIDTH};

/// What the mouse does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseAction {
    /// The left button goes down.
    Press,
    /// The left button comes up.
    Release,
    /// The mouse moves with the left button down.
    Drag,
    /// The wheel turns one step away from the user.
    ScrollUp,
    /// The wheel turns one step towards the user.
    ScrollDown,
}

/// A mouse action over a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mouse {
    /// What the mouse does.
    pub action: MouseAction,
    /// The cell it is over.
    pub position: Position,
}

impl Mouse {
    /// `action` over the cell at `position`.
    pub const fn new(action: MouseAction, position: Position) -> Mouse {
        Mouse { action, position }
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
    let Mouse { action, position } = mouse;
    if position.row >= size.rows || position.col >= size.cols {
        return Err(EncodeError::OffScreen(position, size));
    }
    let wheel_sends_keys = input.alternate_scroll && input.modes.alternate_screen;
    let button: u32 = match (input.modes.mouse, action) {
        (MouseMode::Off, MouseAction::ScrollUp) if wheel_sends_keys => return wheel_keys(KeyCode::Up, input),
        (MouseMode::Off, MouseAction::ScrollDown) if wheel_sends_keys => {
            return wheel_keys(KeyCode::Down, input);
        }
        (MouseMode::Off, _) => return Err(EncodeError::MouseOff),
        (_, MouseAction::Press) => 0,
        (MouseMode::X10, _) | (MouseMode::Press, MouseAction::Drag) => return Ok(Vec::new()),
        (_, MouseAction::Release) => 3,
        (_, MouseAction::Drag) => 32,
        (_, MouseAction::ScrollUp) => 64,
        (_, MouseAction::ScrollDown) => 65,
    };
    let (x, y) = (u32::from(position.col) + 1, u32::from(position.row) + 1);
    let sgr = |x: u32, y: u32| match action {
        MouseAction::Release => format!("\x1b[<0;{x};{y}m"),
        _ => format!("\x1b[<{button};{x};{y}M"),
    };
    let offset = [button, x, y].map(|value| value + 32);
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
            let [Ok(button), Ok(x), Ok(y)] = offset.map(u8::try_from) else {
                return Err(EncodeError::PastProtocolLimit(position));
            };
            return Ok(vec![0x1b, b'[', b'M', button, x, y]);
        }
    };
    Ok(text.into_bytes())
}

/// One step of xterm's wheel is five lines.
fn wheel_keys(code: KeyCode, input: InputModes) -> Result<Vec<u8>, EncodeError> {
    Ok(encode_key(code.into(), input)?.repeat(5))
}
