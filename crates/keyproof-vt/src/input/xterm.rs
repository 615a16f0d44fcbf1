//! Keys as xterm sends them, with Alt as an ESC prefix and Backspace as DEL.

use super::InputModes;
use super::key::{Key, KeyCode, Modifiers, unshifted};

/// The two shapes of a cursor, editing or function key's sequence.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// `CSI A`, `SS3 A` or `CSI 1 ; modifiers A`.
    Letter(char),
    /// `CSI 2 ~` or `CSI 2 ; modifiers ~`.
    Tilde(u8),
}

pub(super) fn form(code: KeyCode) -> Option<Form> {
    Some(match code {
        KeyCode::Up => Form::Letter('A'),
        KeyCode::Down => Form::Letter('B'),
        KeyCode::Right => Form::Letter('C'),
        KeyCode::Left => Form::Letter('D'),
        KeyCode::End => Form::Letter('F'),
        KeyCode::Home => Form::Letter('H'),
        KeyCode::Insert => Form::Tilde(2),
        KeyCode::Delete => Form::Tilde(3),
        KeyCode::PageUp => Form::Tilde(5),
        KeyCode::PageDown => Form::Tilde(6),
        KeyCode::F(number @ 1..=4) => Form::Letter(char::from(b'O' + number)),
        KeyCode::F(number @ 5..=12) => Form::Tilde([15, 17, 18, 19, 20, 21, 23, 24][usize::from(number - 5)]),
        _ => return None,
    })
}

/// `None` if the key cannot be told from another in these modes.
pub(super) fn encode(key: Key, input: InputModes) -> Option<String> {
    // terminfo's kf13 to kf24 are F1 to F12 with Shift.
    if let KeyCode::F(number @ 13..) = key.code {
        return encode(Key::new(KeyCode::F(number - 12), key.modifiers | Modifiers::SHIFT), input);
    }
    let parameter = key.modifiers.bits() + 1;
    let ss3 = input.modes.application_cursor || matches!(key.code, KeyCode::F(_));
    match (form(key.code), parameter) {
        (Some(Form::Letter(letter)), 1) if ss3 => Some(format!("\x1bO{letter}")),
        (Some(Form::Letter(letter)), 1) => Some(format!("\x1b[{letter}")),
        (Some(Form::Letter(letter)), _) => Some(format!("\x1b[1;{parameter}{letter}")),
        (Some(Form::Tilde(number)), 1) => Some(format!("\x1b[{number}~")),
        (Some(Form::Tilde(number)), _) => Some(format!("\x1b[{number};{parameter}~")),
        (None, 1) if key.code == KeyCode::KeypadEnter && input.modes.application_keypad => {
            Some("\x1bOM".into())
        }
        (None, _) if key.code == KeyCode::KeypadEnter && input.modes.application_keypad => {
            Some(format!("\x1bO{parameter}M"))
        }
        (None, _) => ordinary(key, input),
    }
}

/// A key that types a character or a control character.
fn ordinary(key: Key, input: InputModes) -> Option<String> {
    let c = match key.code {
        KeyCode::Char(c) => c,
        KeyCode::Tab => '\t',
        KeyCode::Esc => '\x1b',
        KeyCode::Backspace if input.backspace_sends_bs => '\x08',
        KeyCode::Backspace => '\x7f',
        _ => '\r',
    };
    let mut modifiers = key.modifiers;
    if unshifted(c) != c {
        modifiers |= Modifiers::SHIFT;
    }
    let traditional = traditional(key, c, input);
    let modified = match (input.modes.modify_other_keys, key.code) {
        (0, _) => false,
        // Level 1 leaves alone the keys whose control characters are well known.
        (1, KeyCode::Char('@'..='~') | KeyCode::Esc | KeyCode::Backspace) => false,
        (1, KeyCode::Tab) => modifiers - Modifiers::ALT == Modifiers::CTRL,
        (1, _) => traditional.is_none(),
        (_, KeyCode::Backspace) => !(modifiers - Modifiers::CTRL).is_empty(),
        _ if modifiers == Modifiers::SHIFT => traditional.is_none() || matches!(c, ' ' | '@'..='~'),
        _ => !modifiers.is_empty(),
    };
    let (parameter, code) = (modifiers.bits() + 1, u32::from(c));
    match (modified, input.format_other_keys) {
        (false, _) => traditional,
        (true, false) => Some(format!("\x1b[27;{parameter};{code}~")),
        (true, true) => Some(format!("\x1b[{code};{parameter}u")),
    }
}

/// What the key sends without modifyOtherKeys, unless a modifier would be lost.
fn traditional(key: Key, c: char, input: InputModes) -> Option<String> {
    let mut text = String::from(if key.modifiers.contains(Modifiers::ALT) { "\x1b" } else { "" });
    let shift = key.modifiers.contains(Modifiers::SHIFT);
    match (key.code, key.modifiers.contains(Modifiers::CTRL), shift) {
        (KeyCode::Enter | KeyCode::KeypadEnter, false, false) if input.newline => text.push_str("\r\n"),
        (KeyCode::Tab, false, true) => text.push_str("\x1b[Z"),
        (KeyCode::Char(_), false, _) | (_, false, false) => text.push(c),
        (KeyCode::Backspace, true, false) => text.push(if c == '\x7f' { '\x08' } else { '\x7f' }),
        (KeyCode::Char(_), true, _) if !(shift && c.is_ascii_alphabetic()) => text.push(control(c)?),
        _ => return None,
    }
    Some(text)
}

/// The control character that Ctrl makes of `c`.
fn control(c: char) -> Option<char> {
    match c {
        ' ' | '2' => Some('\0'),
        '3'..='7' => Some(char::from(c as u8 - b'3' + 0x1b)),
        '8' | '?' => Some('\x7f'),
        '/' => Some('\x1f'),
        '@'..='~' => Some(char::from(c as u8 & 0x1f)),
        _ => None,
    }
}
