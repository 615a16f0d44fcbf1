//! What the user does at their own terminal, as actions for the recorder.

use std::time::{Duration, Instant};

use keyproof_vt::{Emulator, Size};

use super::decode::{Decoded, Decoder, meant};
use super::hotkeys::Hotkeys;
use super::mouse::{Gesture, Pointer};
use crate::model::{Press, Step};
use crate::terminal::encode::Input;

/// How long the rest of a key's sequence, and of a paste, may take to arrive.
const MAX_KEY_GAP: Duration = Duration::from_millis(30);
const MAX_PASTE_GAP: Duration = Duration::from_secs(2);

/// Dragging a window's corner gives many sizes. One counts when it has lasted this long.
const MIN_SIZE_TIME: Duration = Duration::from_millis(100);

/// Something that the user did, and that waits its turn.
#[derive(Debug)]
pub(super) enum Action {
    /// A step, and the bytes to send instead if the program's terminal has no such key.
    Step(Step, Option<Vec<u8>>),
    Gesture(Gesture),
    /// A later input of a step that is already recorded.
    Rest(Input),
    Snap,
    Stop,
}

/// The user's keyboard, mouse and window.
pub(super) struct UserInput {
    pub(super) hotkeys: Hotkeys,
    decoder: Decoder,
    pointer: Pointer,
    /// A size that the program has not been told, and since when the window has had it.
    new_size: Option<(Size, Instant)>,
    last_read: Instant,
}

impl UserInput {
    pub(super) fn new(hotkeys: Hotkeys) -> Self {
        Self {
            hotkeys,
            decoder: Decoder::default(),
            pointer: Pointer::default(),
            new_size: None,
            last_read: Instant::now(),
        }
    }

    pub(super) fn resize(&mut self, size: Size) {
        self.new_size = Some((size, Instant::now()));
    }

    /// The actions that these bytes complete, or that waited only for time to pass.
    pub(super) fn receive(&mut self, bytes: &[u8], emulator: &Emulator) -> Vec<Action> {
        let now = Instant::now();
        let resized = self.new_size.take_if(|(_, since)| !bytes.is_empty() || now - *since >= MIN_SIZE_TIME);
        let decoded = if !bytes.is_empty() {
            self.last_read = now;
            self.decoder.feed(bytes)
        } else if self.decoder_deadline().is_some_and(|deadline| now >= deadline) {
            self.decoder.flush()
        } else {
            Vec::new()
        };
        let resize = resized.map(|(size, _)| Action::Step(Step::Resize(size), None));
        resize
            .into_iter()
            .chain(decoded.into_iter().filter_map(|decoded| self.action_for(decoded, emulator)))
            .collect()
    }

    /// When [`UserInput::receive`] will have an action even if no more bytes come.
    pub(super) fn deadline(&self) -> Option<Instant> {
        self.decoder_deadline().into_iter().chain(self.new_size.map(|(_, since)| since + MIN_SIZE_TIME)).min()
    }

    fn decoder_deadline(&self) -> Option<Instant> {
        let gap = if self.decoder.is_pasting() { MAX_PASTE_GAP } else { MAX_KEY_GAP };
        self.decoder.is_unsure().then(|| self.last_read + gap)
    }

    fn action_for(&mut self, decoded: Decoded, emulator: &Emulator) -> Option<Action> {
        Some(match decoded {
            Decoded::Key(key, _) if key == self.hotkeys.snap => Action::Snap,
            Decoded::Key(key, _) if key == self.hotkeys.stop => Action::Stop,
            Decoded::Key(key, bytes) => {
                let key = meant(key, &bytes, emulator);
                Action::Step(Step::Press(vec![Press::new(key, 1)]), Some(bytes))
            }
            Decoded::Paste(bytes) if bytes.is_empty() => return None,
            Decoded::Paste(bytes) => {
                let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
                Action::Step(Step::Paste(text), None)
            }
            Decoded::Mouse(report) => Action::Gesture(self.pointer.follow(report)?),
            Decoded::Focus(_) if !emulator.modes().focus_events => return None,
            Decoded::Focus(focused) => Action::Step(Step::Focus(focused), None),
            Decoded::Unknown(bytes) => Action::Step(Step::Send(bytes), None),
        })
    }
}
