//! The modes that matter to whoever drives the terminal.

use std::fmt;

/// Which mouse actions the program asked to hear of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseMode {
    /// None.
    #[default]
    Off,
    /// Button presses (mode 9).
    X10,
    /// Presses, releases and the wheel (mode 1000).
    Press,
    /// Also motion while a button is down (mode 1002).
    Drag,
    /// Also all other motion (mode 1003).
    Motion,
}

/// The shape of the cursor (DECSCUSR), whether or not it blinks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CursorShape {
    /// It covers the cell.
    #[default]
    Block,
    /// A line under the cell.
    Underline,
    /// A line at the cell's left edge.
    Bar,
}

/// `block`, `underline` or `bar`.
impl fmt::Display for CursorShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            CursorShape::Block => "block",
            CursorShape::Underline => "underline",
            CursorShape::Bar => "bar",
        })
    }
}

/// The modes a program has set. The default is the state of a new terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Modes {
    /// The alternate screen is shown (modes 47, 1047 and 1049).
    pub alternate_screen: bool,
    /// The cursor is shown (DECTCEM).
    pub cursor_visible: bool,
    /// Cursor keys send SS3 sequences (DECCKM).
    pub application_cursor: bool,
    /// Keypad keys send SS3 sequences (DECKPAM).
    pub application_keypad: bool,
    /// Pastes are bracketed (mode 2004).
    pub bracketed_paste: bool,
    /// Focus changes are reported (mode 1004).
    pub focus_events: bool,
    /// The program is in the middle of drawing a frame (mode 2026).
    pub synchronized_update: bool,
    /// Which mouse actions are reported.
    pub mouse: MouseMode,
    /// The kitty keyboard protocol's flags; 0 when it is off.
    pub kitty_flags: u8,
    /// xterm's modifyOtherKeys level; 0 when it is off.
    pub modify_other_keys: u8,
}

impl Default for Modes {
    fn default() -> Modes {
        Modes {
            alternate_screen: false,
            cursor_visible: true,
            application_cursor: false,
            application_keypad: false,
            bracketed_paste: false,
            focus_events: false,
            synchronized_update: false,
            mouse: MouseMode::Off,
            kitty_flags: 0,
            modify_other_keys: 0,
        }
    }
}
