//! What a program can leave behind that harms the shell after it.

use super::cursor::TabStops;
use super::{Mode, Terminal};
use crate::modes::{CursorShape, MouseMode};
use crate::style::Style;

impl Terminal {
    /// The title, the cursor's blinking, and a mouse encoding with no mouse mode do no harm and are left out.
    pub(crate) fn leftovers(&self) -> impl Iterator<Item = &'static str> {
        let on = |mode: Mode| self.mode.contains(mode);
        let modes = self.input_modes().modes;
        let main_kitty_flags = self.main_page().kitty.last().copied().unwrap_or(0);
        let (pen, initial_tabs) = (self.cursor.pen, TabStops::default());
        let checks = [
            (!modes.cursor_visible, "the cursor is hidden"),
            // A block is no leftover, since xterm's terminfo entry restores the cursor by asking for one.
            (self.cursor_shape() == Some(CursorShape::Underline), "the cursor is an underline"),
            (self.cursor_shape() == Some(CursorShape::Bar), "the cursor is a bar"),
            (modes.alternate_screen, "the alternate screen is shown"),
            (modes.synchronized_update, "a synchronized update is open"),
            (modes.mouse != MouseMode::Off, "mouse reporting is on"),
            (modes.bracketed_paste, "bracketed paste is on"),
            (modes.focus_events, "focus reports are on"),
            (modes.kitty_flags | main_kitty_flags != 0, "the kitty keyboard protocol is on"),
            (modes.modify_other_keys != 0, "modifyOtherKeys is on"),
            // Home, End and the keypad then send codes that a shell may not have bound.
            (modes.application_cursor, "application cursor keys are on"),
            (modes.application_keypad, "the application keypad is on"),
            (on(Mode::BACKSPACE_SENDS_BS), "Backspace sends Ctrl+H"),
            (on(Mode::KEYBOARD_LOCKED), "the keyboard is locked"),
            (!on(Mode::NO_LOCAL_ECHO), "the terminal's local echo is on"),
            (self.outbox.eight_bit, "8-bit controls are on"),
            (self.margins.rows.len() < self.rows, "top and bottom margins are set"),
            (on(Mode::SIDE_MARGINS), "left and right margins are on"),
            (on(Mode::ORIGIN), "origin mode is on"),
            (!on(Mode::AUTOWRAP), "autowrap is off"),
            (on(Mode::INSERT), "insert mode is on"),
            (on(Mode::NEWLINE), "newline mode is on"),
            (
                (1..self.cols).any(|col| self.tabs.has(col) != initial_tabs.has(col)),
                "the tab stops are changed",
            ),
            (on(Mode::REVERSE_VIDEO), "the screen is in reverse video"),
            (pen.style() != Style::default(), "a text colour or attribute is still set"),
            (pen.is_protected(), "new text is protected from erasing"),
            (pen.link() != 0, "a hyperlink is open"),
            (!self.cursor.charsets.is_plain(), "a line-drawing or national character set is in use"),
            (self.palette.has_changed_indexed(), "the palette is changed"),
            (self.palette.has_changed_dynamic(), "the default colours are changed"),
        ];
        checks.into_iter().filter_map(|(found, words)| found.then_some(words))
    }
}
