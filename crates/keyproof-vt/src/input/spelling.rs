//! How keys are written.

use std::fmt;
use std::str::FromStr;

use super::key::{Key, KeyCode, Modifiers, only};

/// Each named key: its own name, then other spellings in lower case without `_` or `-`.
const NAMED: &[(KeyCode, &str, &[&str])] = &[
    (KeyCode::Enter, "Enter", &["return", "ret", "cr"]),
    (KeyCode::Tab, "Tab", &[]),
    (KeyCode::Esc, "Esc", &["escape"]),
    (KeyCode::Char(' '), "Space", &["spc", "spacebar"]),
    (KeyCode::Backspace, "Backspace", &["bs", "bspace", "bksp"]),
    (KeyCode::Delete, "Delete", &["del", "dc"]),
    (KeyCode::Insert, "Insert", &["ins", "ic"]),
    (KeyCode::Home, "Home", &[]),
    (KeyCode::End, "End", &[]),
    (KeyCode::PageUp, "PageUp", &["pgup", "ppage", "prior"]),
    (KeyCode::PageDown, "PageDown", &["pgdn", "pgdown", "pagedn", "npage", "next"]),
    (KeyCode::Up, "Up", &["arrowup", "uparrow"]),
    (KeyCode::Down, "Down", &["arrowdown", "downarrow"]),
    (KeyCode::Left, "Left", &["arrowleft", "leftarrow"]),
    (KeyCode::Right, "Right", &["arrowright", "rightarrow"]),
    (KeyCode::KeypadEnter, "KeypadEnter", &["kpenter", "kenter", "numpadenter"]),
];

/// Names that stand for a key with Shift, mostly those of curses.
const SHIFTED: &[(KeyCode, &[&str])] = &[
    (KeyCode::Tab, &["backtab", "btab"]),
    (KeyCode::Left, &["sleft"]),
    (KeyCode::Right, &["sright"]),
    (KeyCode::Up, &["sr"]),
    (KeyCode::Down, &["sf"]),
    (KeyCode::Home, &["shome"]),
    (KeyCode::Delete, &["sdc"]),
];

const MODIFIERS: [(Modifiers, &str, &[&str]); 3] = [
    (Modifiers::CTRL, "Ctrl", &["control", "ctl", "c"]),
    (Modifiers::ALT, "Alt", &["meta", "option", "opt", "m", "a"]),
    (Modifiers::SHIFT, "Shift", &["s"]),
];

impl Key {
    /// The name of every key that is not written as its character.
    #[doc(hidden)]
    pub const NAMES: &[&str] = &[
        "Enter",
        "Tab",
        "Esc",
        "Space",
        "Backspace",
        "Delete",
        "Insert",
        "Home",
        "End",
        "PageUp",
        "PageDown", //
        "Up",
        "Down",
        "Left",
        "Right",
        "KeypadEnter",
        "F1",
        "F2",
        "F3",
        "F4",
        "F5",
        "F6",
        "F7",
        "F8",
        "F9", //
        "F10",
        "F11",
        "F12",
        "F13",
        "F14",
        "F15",
        "F16",
        "F17",
        "F18",
        "F19",
        "F20",
        "F21",
        "F22",
        "F23",
        "F24",
    ];
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = if matches!(self.code, KeyCode::Char(c) if c.is_ascii_control()) {
            self.as_pressed()
        } else {
            *self
        };
        for (modifier, name, _) in MODIFIERS {
            if key.modifiers.contains(modifier) {
                write!(f, "{name}+")?;
            }
        }
        match (NAMED.iter().find(|(code, ..)| *code == key.code), key.code) {
            (Some((_, name, _)), _) => f.write_str(name),
            (None, KeyCode::F(number)) => write!(f, "F{number}"),
            (None, KeyCode::Char(c)) if c.is_control() => write!(f, "{}", c.escape_unicode()),
            (None, KeyCode::Char(c)) => write!(f, "{c}"),
            (None, code) => write!(f, "{code:?}"),
        }
    }
}

/// Text that does not name a [`Key`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown key `{}`", .text.escape_debug())]
pub struct ParseKeyError {
    text: String,
    name: String,
}

impl ParseKeyError {
    /// The part that was not understood: the text after any modifiers.
    #[doc(hidden)]
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl FromStr for Key {
    type Err = ParseKeyError;

    /// Names ignore case, and so does a letter with Ctrl. Any other letter is taken as written.
    fn from_str(text: &str) -> Result<Key, ParseKeyError> {
        let bracketed = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let mut name = bracketed.filter(|inner| !inner.is_empty()).unwrap_or(text);
        let mut modifiers = Modifiers::empty();
        while let Some((modifier, rest)) = split_modifier(name) {
            modifiers |= modifier;
            name = rest;
        }
        let key = match only(name.chars()) {
            Some('?') if text == "^?" => return Ok(KeyCode::Backspace.into()),
            Some(c) if modifiers.contains(Modifiers::CTRL) => Some(c.to_ascii_lowercase().into()),
            Some(c) => Some(c.into()),
            None => named(name),
        };
        key.map(|key| Key::new(key.code, key.modifiers | modifiers))
            .ok_or_else(|| ParseKeyError { text: text.to_owned(), name: name.to_owned() })
    }
}

fn is_spelling(word: &str, name: &str, others: &[&str]) -> bool {
    others.iter().chain([&name]).any(|spelling| spelling.eq_ignore_ascii_case(word))
}

/// The modifier that `text` begins with, if a key follows it.
fn split_modifier(text: &str) -> Option<(Modifiers, &str)> {
    let (modifier, rest) = match text.strip_prefix('^') {
        Some(rest) => (Modifiers::CTRL, rest),
        None => {
            let (word, rest) = text.split_once(['+', '-'])?;
            (MODIFIERS.iter().find(|(_, name, others)| is_spelling(word, name, others))?.0, rest)
        }
    };
    (!rest.is_empty()).then_some((modifier, rest))
}

fn named(name: &str) -> Option<Key> {
    let lower = name.to_ascii_lowercase();
    // To curses, KEY_ENTER is the keypad's, and KEY_SEND is End with Shift.
    match lower.as_str() {
        "key_enter" => return Some(KeyCode::KeypadEnter.into()),
        "key_send" => return Some(Key::new(KeyCode::End, Modifiers::SHIFT)),
        _ => {}
    }
    let word = lower.strip_prefix("key_").unwrap_or(&lower).replace(['_', '-', ' '], "");
    if let Some((code, ..)) = NAMED.iter().find(|(_, name, others)| is_spelling(&word, name, others)) {
        return Some((*code).into());
    }
    if let Some((code, _)) = SHIFTED.iter().find(|(_, names)| names.contains(&word.as_str())) {
        return Some(Key::new(*code, Modifiers::SHIFT));
    }
    let digits = word.strip_prefix('f')?;
    let digits = digits.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(digits);
    let number =
        digits.parse().ok().filter(|number| (1..=24).contains(number) && !digits.starts_with('+'))?;
    Some(KeyCode::F(number).into())
}
