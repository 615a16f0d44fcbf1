//! From bytes to keys, characters and edited lines.

mod echo;
mod editor;
mod key;
mod keyboard;
mod keymap;

use std::time::Duration;

pub(crate) use editor::{Family, edit_line};
pub use key::Key;
pub(crate) use keyboard::{Keyboard, Unit, Wait};
pub use keymap::{Keymap, Match};

/// What the user pressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input<T = char> {
    /// A character, or one byte of one. Enter is `'\n'`.
    Char(T),
    /// A function key, if the window's `keypad` option is on; or [`Key::RESIZE`], even if not.
    Key(Key),
}

/// How much the tty does to input before the program sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputMode {
    /// Nothing arrives until a whole line has been typed.
    #[doc(alias = "nocbreak", alias = "noraw")]
    Cooked,
    /// Each key arrives at once. Ctrl+C, Ctrl+Z and flow control still work.
    #[default]
    Cbreak,
    /// As `Cbreak`, but a wait for one key gives up after this long. Line input is not affected.
    HalfDelay(Duration),
    /// Each key arrives at once, Ctrl+C and the like included.
    Raw,
}

/// What function keys do during line input, on which curses implementations and their manuals disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// As ncurses does: Left and Backspace erase one character, Down and the keypad's Enter end the line,
    /// and other keys beep.
    #[default]
    Ncurses,
    /// As the older manual pages say: Left and Backspace kill the line, and other keys beep.
    Manpage,
    /// As System V Release 3 did: every key appends the low eight bits of its code.
    Svr3,
}
