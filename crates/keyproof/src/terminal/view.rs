//! The screen as a test sees it: copied from the emulator only when it may have changed.

use keyproof_vt::Screen;

use super::pty::Pty;
use crate::mask::{Masks, differing_cells};

#[derive(Debug)]
pub(super) struct View {
    pub(super) masks: Masks,
    screen: Screen,
    /// How much the program had written when `screen` was taken.
    taken_at: Option<u64>,
    /// The screen just before the last input.
    pub(super) before_input: Screen,
    /// The screen with its masks applied.
    pub(super) picture: Screen,
    picture_is_stale: bool,
}

impl View {
    pub(super) fn new(masks: Masks, pty: &Pty) -> Self {
        let screen = pty.emulator.screen();
        let (before_input, picture) = (screen.clone(), masks.screen(screen.clone()));
        Self { masks, screen, taken_at: None, before_input, picture, picture_is_stale: false }
    }

    /// The screen changed without any output.
    pub(super) fn invalidate(&mut self) {
        self.taken_at = None;
    }

    pub(super) fn screen(&mut self, pty: &Pty) -> &Screen {
        if self.taken_at.replace(pty.written) != Some(pty.written) {
            self.screen = pty.emulator.screen();
            self.picture_is_stale = true;
        }
        &self.screen
    }

    pub(super) fn input_sent(&mut self, pty: &Pty) {
        self.before_input = self.screen(pty).clone();
    }

    /// Brings the picture up to date, and returns the old one if it looked different.
    pub(super) fn repaint(&mut self, pty: &Pty) -> Option<Screen> {
        self.screen(pty);
        if !std::mem::take(&mut self.picture_is_stale) {
            return None;
        }
        let old = std::mem::replace(&mut self.picture, self.masks.screen(self.screen.clone()));
        let new = &self.picture;
        let cursors_hidden = !old.cursor_visible() && !new.cursor_visible();
        let same = old == *new
            || cursors_hidden && old.size() == new.size() && differing_cells(&old, new).is_empty();
        (!same).then_some(old)
    }
}
