//! What the user does, as the bytes a terminal sends for it.

mod key;
mod kitty;
mod mouse;
mod spelling;
mod xterm;

pub use key::{Key, KeyCode, Modifiers};
pub use mouse::{Mouse, MouseAction, MouseButton};
pub(crate) use mouse::{MouseEncoding, encode_mouse};
pub use spelling::ParseKeyError;

use crate::geometry::{Position, Size};
use crate::modes::Modes;

/// Everything that changes how input is encoded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InputModes {
    pub(crate) modes: Modes,
    pub(crate) mouse_encoding: MouseEncoding,
    /// LNM: Enter sends CR LF.
    pub(crate) newline: bool,
    /// DECBKM: Backspace sends BS instead of DEL.
    pub(crate) backspace_sends_bs: bool,
    /// xterm's formatOtherKeys: modifyOtherKeys uses the `CSI u` form.
    pub(crate) format_other_keys: bool,
    /// Mode 1007: on the alternate screen the wheel sends cursor keys.
    pub(crate) alternate_scroll: bool,
}

/// Why the terminal cannot send a key, a mouse action or a change of focus.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The program could not tell this combination from another key.
    #[error(
        "the terminal cannot send {0} in its current modes: that key has a code of its own only after the \
         program turns on modifyOtherKeys or the kitty keyboard protocol"
    )]
    NeedsExtendedKeys(Key),
    /// The keyboard has no such key.
    #[error("the terminal has no key {0}")]
    NoSuchKey(Key),
    /// The program is not listening to the mouse.
    #[error("the program has not turned on mouse reporting")]
    MouseOff,
    /// The mouse is not over the screen.
    #[error("position {0} is outside the {1} screen")]
    OffScreen(Position, Size),
    /// The original mouse protocol has one byte for each coordinate.
    #[error("position {0} is past row or column 222, the last that the program's mouse protocol can report")]
    PastProtocolLimit(Position),
    /// The X10 mouse mode has no room for modifiers.
    #[error("the program's mouse mode (9) does not report Shift, Alt or Ctrl")]
    MouseModifiers,
    /// The program is not listening for changes of focus.
    #[error("the program has not turned on focus reports (mode 1004)")]
    FocusOff,
}

pub(crate) fn encode_key(key: Key, input: InputModes) -> Result<Vec<u8>, EncodeError> {
    if matches!(key.code, KeyCode::F(0 | 25..)) {
        return Err(EncodeError::NoSuchKey(key));
    }
    let text = match input.modes.kitty_flags {
        0 => xterm::encode(key.as_pressed(), input),
        _ => kitty::encode(key.as_pressed(), input),
    };
    text.map(String::into_bytes).ok_or(EncodeError::NeedsExtendedKeys(key))
}

pub(crate) fn encode_focus(focused: bool, modes: Modes) -> Result<Vec<u8>, EncodeError> {
    if !modes.focus_events {
        return Err(EncodeError::FocusOff);
    }
    Ok(if focused { b"\x1b[I" } else { b"\x1b[O" }.to_vec())
}

pub(crate) fn encode_paste(text: &str, bracketed: bool) -> Vec<u8> {
    let text = text.replace("\r\n", "\r").replace('\n', "\r");
    if bracketed {
        // An ESC could close the bracket early. xterm too pastes a space for it.
        format!("\x1b[200~{}\x1b[201~", text.replace('\x1b', " ")).into_bytes()
    } else {
        text.into_bytes()
    }
}
