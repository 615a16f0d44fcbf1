//! The keys that do not reach the program.

use keyproof_vt::{Emulator, Key, Size};

use super::decode::{Decoded, Decoder};
use crate::error::{Error, Result};

/// The keys that the recorder keeps for itself.
#[derive(Clone, Copy, Debug)]
pub struct Hotkeys {
    pub(super) snap: Key,
    pub(super) stop: Key,
}

impl Hotkeys {
    /// The key that takes a frame, and the one that ends the recording.
    pub fn new(snap: Key, stop: Key) -> Result<Self> {
        let hotkeys = Self { snap: as_decoded(snap)?, stop: as_decoded(stop)? };
        if hotkeys.snap == hotkeys.stop {
            return Err(Error::invalid(format!("{snap} cannot both take a frame and stop the recording")));
        }
        Ok(hotkeys)
    }
}

/// The name under which a key arrives: to a terminal, Ctrl+5 is Ctrl+].
fn as_decoded(key: Key) -> Result<Key> {
    let mut decoder = Decoder::default();
    let mut inputs = decoder.feed(&Emulator::new(Size::default()).encode_key(key).unwrap_or_default());
    inputs.extend(decoder.flush());
    match inputs[..] {
        [Decoded::Key(decoded, _)] => Ok(decoded),
        _ => Err(Error::invalid(format!("{key} cannot be a hotkey, since most terminals cannot send it"))),
    }
}
