//! Keys in the kitty keyboard protocol, as typed on a US keyboard.

use super::InputModes;
use super::key::{Key, KeyCode, Modifiers, unshifted};
use super::xterm::{self, Form};

const DISAMBIGUATE: u8 = 1;
const EVENT_TYPES: u8 = 2;
const ALTERNATE_KEYS: u8 = 4;
const ALL_KEYS: u8 = 8;
const ASSOCIATED_TEXT: u8 = 16;

/// A key in the protocol's terms: `CSI number:shifted ; modifiers:event ; text action`.
struct Report {
    number: u32,
    shifted: Option<char>,
    modifiers: Modifiers,
    text: Option<char>,
    action: char,
}

/// The key's press, and its release too if the program asked for event types.
pub(super) fn encode(key: Key, input: InputModes) -> Option<String> {
    let on = |flags: u8| input.modes.kitty_flags & flags != 0;
    let report = Report::new(key);
    let typed = report.text.is_some();
    // These three stay as they were so that `reset` can still be typed after a crash.
    let essential =
        matches!(key.code, KeyCode::Enter | KeyCode::Tab | KeyCode::Backspace) && key.modifiers.is_empty();
    let traditional = match () {
        () if on(ALL_KEYS) => None,
        () if typed || essential => xterm::encode(key, input),
        () if on(DISAMBIGUATE | EVENT_TYPES) => None,
        () => xterm::encode(key, input),
    };
    let mut text =
        traditional.unwrap_or_else(|| report.format(on(ALTERNATE_KEYS), on(ASSOCIATED_TEXT), false));
    if on(EVENT_TYPES) && (on(ALL_KEYS) || !essential) {
        text += &report.format(on(ALTERNATE_KEYS), false, true);
    }
    Some(text)
}

impl Report {
    fn new(key: Key) -> Report {
        let (number, action) = match (key.code, xterm::form(key.code)) {
            // `CSI R` would read as a cursor position report.
            (KeyCode::F(3), _) => (13, '~'),
            (_, Some(Form::Letter(letter))) => (1, letter),
            (_, Some(Form::Tilde(number))) => (number.into(), '~'),
            (KeyCode::F(number), None) => (57376 + u32::from(number - 13), 'u'),
            (KeyCode::Char(c), _) => (unshifted(c).into(), 'u'),
            (KeyCode::KeypadEnter, _) => (57414, 'u'),
            (KeyCode::Tab, _) => (9, 'u'),
            (KeyCode::Esc, _) => (27, 'u'),
            (KeyCode::Backspace, _) => (127, 'u'),
            _ => (13, 'u'),
        };
        let mut report = Report { number, shifted: None, modifiers: key.modifiers, text: None, action };
        if let KeyCode::Char(c) = key.code {
            if unshifted(c) != c {
                report.shifted = Some(c);
                report.modifiers |= Modifiers::SHIFT;
            }
            report.text = (key.modifiers - Modifiers::SHIFT).is_empty().then_some(c);
        }
        report
    }

    fn format(&self, with_shifted: bool, with_text: bool, release: bool) -> String {
        let mut fields = [self.number.to_string(), String::new(), String::new()];
        if let Some(shifted) = self.shifted.filter(|_| with_shifted) {
            fields[0] += &format!(":{}", u32::from(shifted));
        }
        if release || !self.modifiers.is_empty() {
            fields[1] = format!("{}{}", self.modifiers.bits() + 1, if release { ":3" } else { "" });
        }
        if let Some(text) = self.text.filter(|_| with_text) {
            fields[2] = u32::from(text).to_string();
        }
        match fields.join(";").trim_end_matches(';') {
            "1" => format!("\x1b[{}", self.action),
            fields => format!("\x1b[{fields}{}", self.action),
        }
    }
}
