//! The screen as a test sees it: copied from the emulator only when it may have changed.

use keyproof_vt::{Emulator, Screen};

use crate::model::{Masks, differing_cells};

#[derive(Debug)]
pub(super) struct View {
    pub(super) masks: Masks,
    screen: Screen,
    screen_is_stale: bool,
    /// The screen with its masks applied.
    pub(super) masked: Screen,
    masked_is_stale: bool,
}

impl View {
    pub(super) fn new(masks: Masks, emulator: &Emulator) -> Self {
        let screen = emulator.screen();
        let masked = masks.screen(screen.clone());
        Self { masks, screen, screen_is_stale: false, masked, masked_is_stale: false }
    }

    pub(super) fn invalidate(&mut self) {
        (self.screen_is_stale, self.masked_is_stale) = (true, true);
    }

    pub(super) fn screen(&mut self, emulator: &Emulator) -> &Screen {
        if std::mem::take(&mut self.screen_is_stale) {
            self.screen = emulator.screen();
        }
        &self.screen
    }

    /// Brings the masked screen up to date, and returns the old one if it looked different.
    pub(super) fn refresh(&mut self, emulator: &Emulator) -> Option<Screen> {
        if !std::mem::take(&mut self.masked_is_stale) {
            return None;
        }
        let screen = self.screen(emulator).clone();
        let old = std::mem::replace(&mut self.masked, self.masks.screen(screen));
        let new = &self.masked;
        let cursors_hidden = !old.cursor_visible() && !new.cursor_visible();
        let same = old == *new
            || cursors_hidden && old.size() == new.size() && differing_cells(&old, new).is_empty();
        (!same).then_some(old)
    }
}
