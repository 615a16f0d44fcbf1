//! Keys and modifiers.

bitflags::bitflags! {
    /// The modifier keys held down. The bits are those of xterm's modifier parameter.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Modifiers: u8 {
        /// Shift.
        const SHIFT = 1;
        /// Alt, also called Meta or Option.
        const ALT = 2;
        /// Control.
        const CTRL = 4;
    }
}

/// A key, apart from its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyCode {
    /// The key that types this character. The space bar is `Char(' ')`.
    Char(char),
    /// Enter or Return.
    Enter,
    /// Tab.
    Tab,
    /// Escape.
    Esc,
    /// Backspace.
    Backspace,
    /// Delete, which erases forwards.
    Delete,
    /// Insert.
    Insert,
    /// Home.
    Home,
    /// End.
    End,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// A function key, from 1 to 24.
    F(u8),
    /// Enter on the numeric keypad.
    KeypadEnter,
}

/// A key with its modifiers. It is shown and parsed as in scripts: `a`, `Space`, `Ctrl+Alt+Left`.
///
/// ```
/// use keyproof_vt::{Key, KeyCode, Modifiers};
///
/// let interrupt = Key::new(KeyCode::Char('c'), Modifiers::CTRL);
/// assert_eq!(interrupt.to_string(), "Ctrl+c");
/// for spelling in ["Ctrl+C", "ctrl-c", "C-c", "^C"] {
///     assert_eq!(spelling.parse(), Ok(interrupt));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    /// The key itself.
    pub code: KeyCode,
    /// What is held down with it.
    pub modifiers: Modifiers,
}

/// The keys of a US keyboard that are not letters, without Shift and with it.
const UNSHIFTED: &[u8] = b"`1234567890-=[]\\;',./";
const SHIFTED: &[u8] = b"~!@#$%^&*()_+{}|:\"<>?";

impl Key {
    /// The key `code` pressed with `modifiers`.
    pub const fn new(code: KeyCode, modifiers: Modifiers) -> Key {
        Key { code, modifiers }
    }

    /// The same key in the one form the encoders expect: no control characters, and Shift applied.
    pub(super) fn as_pressed(self) -> Key {
        let KeyCode::Char(c) = self.code else { return self };
        let with = |code: KeyCode, more: Modifiers| Key::new(code, self.modifiers | more);
        match c {
            '\r' => with(KeyCode::Enter, Modifiers::empty()),
            '\t' => with(KeyCode::Tab, Modifiers::empty()),
            '\x1b' => with(KeyCode::Esc, Modifiers::empty()),
            '\x7f' => with(KeyCode::Backspace, Modifiers::empty()),
            '\0' => with(KeyCode::Char(' '), Modifiers::CTRL),
            '\x01'..='\x1f' => with(KeyCode::Char(char::from(c as u8 + 0x40)), Modifiers::CTRL).as_pressed(),
            _ if self.modifiers.contains(Modifiers::SHIFT) => Key { code: KeyCode::Char(shifted(c)), ..self },
            _ if self.modifiers.contains(Modifiers::CTRL) => {
                Key { code: KeyCode::Char(c.to_ascii_lowercase()), ..self }
            }
            _ => self,
        }
    }
}

impl From<KeyCode> for Key {
    fn from(code: KeyCode) -> Key {
        Key::new(code, Modifiers::empty())
    }
}

impl From<char> for Key {
    fn from(c: char) -> Key {
        KeyCode::Char(c).into()
    }
}

/// What the key for `c` types with Shift.
fn shifted(c: char) -> char {
    translate(c, UNSHIFTED, SHIFTED).or_else(|| only(c.to_uppercase())).unwrap_or(c)
}

/// What the key for `c` types without Shift.
pub(super) fn unshifted(c: char) -> char {
    translate(c, SHIFTED, UNSHIFTED).or_else(|| only(c.to_lowercase())).unwrap_or(c)
}

fn translate(c: char, from: &[u8], to: &[u8]) -> Option<char> {
    from.iter().position(|&byte| char::from(byte) == c).map(|index| char::from(to[index]))
}

/// The character, if there is exactly one.
pub(super) fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}
