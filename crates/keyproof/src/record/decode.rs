//! The bytes of the user's terminal, as the keys that they meant.
//!
//! Terminals differ from xterm and from each other, so every common spelling of a key is taken,
//! whatever the modes. The emulator then spells it again for the program.

use keyproof_vt::{Emulator, Key, KeyCode, Modifiers};

use super::mouse::Report;

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// One thing that the user did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Decoded {
    /// A key, and the bytes that it came as.
    Key(Key, Vec<u8>),
    Paste(Vec<u8>),
    Mouse(Report),
    /// The window gained or lost the focus.
    Focus(bool),
    /// Bytes that no key of a script stands for.
    Unknown(Vec<u8>),
}

/// What the bytes at the front of the input are.
enum Token {
    Key(Key),
    Mouse(Report),
    Focus(bool),
    Unknown,
    /// The terminal spoke and not the user: a reply, or a key's release.
    Noise,
}

/// Splits a stream of bytes, however it is cut into reads.
#[derive(Debug, Default)]
pub(super) struct Decoder {
    held: Vec<u8>,
    /// How much of an open paste is known not to hold its end.
    searched: usize,
}

impl Decoder {
    pub(super) fn feed(&mut self, bytes: &[u8]) -> Vec<Decoded> {
        self.held.extend(bytes);
        self.drain(false)
    }

    /// Whether bytes are held that may be a key already, or only the start of one.
    pub(super) fn is_unsure(&self) -> bool {
        !self.held.is_empty()
    }

    /// Whether a paste has begun and not ended.
    pub(super) fn is_pasting(&self) -> bool {
        self.held.starts_with(PASTE_START)
    }

    /// No more has come, so what is held is taken as it stands: a lone ESC is the Esc key.
    pub(super) fn flush(&mut self) -> Vec<Decoded> {
        self.drain(true)
    }

    fn drain(&mut self, ended: bool) -> Vec<Decoded> {
        let mut inputs = Vec::new();
        let mut rest = self.held.as_slice();
        while !rest.is_empty() {
            if let Some(paste) = rest.strip_prefix(PASTE_START) {
                let found = paste[self.searched..].windows(PASTE_END.len()).position(|end| end == PASTE_END);
                let Some(end) = found.map(|at| self.searched + at).or(ended.then_some(paste.len())) else {
                    self.searched = paste.len().saturating_sub(PASTE_END.len());
                    break;
                };
                self.searched = 0;
                inputs.push(Decoded::Paste(paste[..end].to_vec()));
                rest = paste.get(end + PASTE_END.len()..).unwrap_or_default();
                continue;
            }
            let Some((token, length)) = token(rest).or_else(|| ended.then(|| cut_short(rest))) else { break };
            let bytes;
            (bytes, rest) = rest.split_at(length);
            inputs.extend(match token {
                Token::Key(key) => Some(Decoded::Key(key, bytes.to_vec())),
                Token::Mouse(report) => Some(Decoded::Mouse(report)),
                Token::Focus(focused) => Some(Decoded::Focus(focused)),
                Token::Unknown => Some(Decoded::Unknown(bytes.to_vec())),
                Token::Noise => None,
            });
        }
        self.held.drain(..self.held.len() - rest.len());
        inputs
    }
}

/// Which key to record for one that came as `bytes`. BS stands for both Ctrl+h and Ctrl+Backspace, and
/// under modifyOtherKeys only the second still sends it.
pub(super) fn meant(key: Key, bytes: &[u8], emulator: &Emulator) -> Key {
    let candidates = [key, Key::new(KeyCode::Backspace, Modifiers::CTRL)];
    let sends_these = |&key: &Key| emulator.encode_key(key).is_ok_and(|sent| sent == bytes);
    candidates.into_iter().find(sends_these).filter(|_| bytes == b"\x08").unwrap_or(key)
}

/// The first token and its length, or `None` if more bytes could change it.
fn token(bytes: &[u8]) -> Option<(Token, usize)> {
    match *bytes {
        [ESC] | [ESC, b'[' | b'O' | b']' | b'P' | b'_'] | [ESC, b'[', b'['] => None,
        [ESC, ESC, ..] => Some((Token::Key(KeyCode::Esc.into()), 1)),
        [ESC, b'[', b'M', ref rest @ ..] => {
            Some((Report::from_bytes(*rest.first_chunk()?).map_or(Token::Noise, Token::Mouse), 6))
        }
        // The Linux console's F1 to F5.
        [ESC, b'[', b'[', letter @ b'A'..=b'E', ..] => {
            Some((Token::Key(KeyCode::F(letter - b'@').into()), 4))
        }
        [ESC, kind @ (b'[' | b'O'), b' '..=b'~', ..] => {
            let end = 2 + bytes[2..].iter().position(|byte| !(b' '..=b'?').contains(byte))?;
            if !(b'@'..=b'~').contains(&bytes[end]) {
                return Some((Token::Unknown, end));
            }
            Some((sequence(kind, str::from_utf8(&bytes[2..end]).unwrap_or_default(), bytes[end]), end + 1))
        }
        // OSC, DCS and APC replies. With any other start, these are Alt and a key.
        [ESC, b']', b'0'..=b'9' | b'l' | b'L', ..]
        | [ESC, b'P', b'0'..=b'9' | b'>' | b'!', ..]
        | [ESC, b'_', b'G', ..] => {
            let end = (2..bytes.len()).find(|&at| bytes[at] == 0x07 || bytes[at - 1..=at] == *b"\x1b\\")?;
            Some((Token::Noise, end + 1))
        }
        [ESC, ref rest @ ..] => character(rest).map(with_alt),
        _ => character(bytes),
    }
}

/// The first token of bytes that ended in the middle of a sequence.
fn cut_short(bytes: &[u8]) -> (Token, usize) {
    match *bytes {
        [ESC] => (Token::Key(KeyCode::Esc.into()), 1),
        [ESC, b'[' | b'O', _, ..] => (Token::Unknown, bytes.len()),
        [ESC, ref rest @ ..] => character(rest).map_or((Token::Unknown, bytes.len()), with_alt),
        _ => (Token::Unknown, bytes.len()),
    }
}

fn with_alt((token, length): (Token, usize)) -> (Token, usize) {
    match token {
        Token::Key(key) => (Token::Key(Key::new(key.code, key.modifiers | Modifiers::ALT)), length + 1),
        other => (other, length + 1),
    }
}

fn character(bytes: &[u8]) -> Option<(Token, usize)> {
    let head = &bytes[..bytes.len().min(4)];
    match head.utf8_chunks().next()?.valid().chars().next() {
        Some(c) => Some((key_of(c).map_or(Token::Unknown, Token::Key), c.len_utf8())),
        None => Some((Token::Unknown, str::from_utf8(head).err()?.error_len()?)),
    }
}

fn key_of(c: char) -> Option<Key> {
    let control = |c: char| Key::new(KeyCode::Char(c), Modifiers::CTRL);
    Some(match c {
        '\r' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x1b' => KeyCode::Esc.into(),
        '\x7f' => KeyCode::Backspace.into(),
        '\0' => control(' '),
        '\x01'..='\x1f' => control(char::from(c as u8 + b'@').to_ascii_lowercase()),
        _ if c.is_control() => return None,
        _ => c.into(),
    })
}

/// A whole CSI (`kind` is `[`) or SS3 (`O`) sequence.
fn sequence(kind: u8, parameters: &str, action: u8) -> Token {
    if let Some(report) = parameters.strip_prefix('<') {
        return Report::from_sgr(report, action).map_or(Token::Noise, Token::Mouse);
    }
    if kind == b'[' && parameters.is_empty() && matches!(action, b'I' | b'O') {
        return Token::Focus(action == b'I');
    }
    let field = |index: usize, part: usize| {
        parameters.split(';').nth(index)?.split(':').nth(part)?.parse::<u32>().ok()
    };
    // No cursor report was asked for, so the one shape that F3 with modifiers shares with it is F3.
    let is_f3 = field(0, 0) == Some(1) && matches!(field(1, 0), Some(2..=8));
    let is_reply = parameters.starts_with(['?', '>', '='])
        || action == b'R' && !is_f3
        || matches!(action, b'n' | b't' | b'y' | b'x' | b'{' | b'I' | b'O')
        || field(1, 1) == Some(3);
    if kind == b'[' && is_reply {
        return Token::Noise;
    }
    let typed = |code: u32| match code {
        57414 => Some(KeyCode::KeypadEnter.into()),
        57376..=57387 => Some(KeyCode::F((code - 57376) as u8 + 13).into()),
        // The rest of the kitty protocol's own keys.
        0xe000..=0xf8ff => None,
        8 => Some(KeyCode::Backspace.into()),
        _ => key_of(char::from_u32(code)?),
    };
    let key = match (action, field(0, 0)) {
        (b'~', Some(27)) => field(2, 0).and_then(typed),
        (b'u', Some(code)) if kind == b'[' => typed(code),
        (b'~', Some(number)) => numbered_key(number).map(Key::from),
        (b'Z', _) => Some(Key::new(KeyCode::Tab, Modifiers::SHIFT)),
        (b'M', _) if kind == b'O' => Some(KeyCode::KeypadEnter.into()),
        _ => lettered_key(action).map(Key::from),
    };
    let held = if kind == b'O' { field(1, 0).or(field(0, 0)) } else { field(1, 0) };
    // The kitty protocol counts Caps Lock (64) and Num Lock (128) as modifiers.
    let modifiers =
        u8::try_from(held.unwrap_or(1).saturating_sub(1) & !0xc0).ok().and_then(Modifiers::from_bits);
    key.zip(modifiers).map_or(Token::Unknown, |(key, held)| Token::Key(modified(key, held)))
}

/// The key with more modifiers, in the form that a script's parser gives it.
fn modified(key: Key, held: Modifiers) -> Key {
    let modifiers = key.modifiers | held;
    match key.code {
        KeyCode::Char(c) if modifiers.contains(Modifiers::CTRL) => {
            Key::new(KeyCode::Char(c.to_ascii_lowercase()), modifiers)
        }
        KeyCode::Char(c) if modifiers.contains(Modifiers::SHIFT) && c.is_alphabetic() => {
            Key::new(KeyCode::Char(c.to_uppercase().next().unwrap_or(c)), modifiers - Modifiers::SHIFT)
        }
        code => Key::new(code, modifiers),
    }
}

fn lettered_key(letter: u8) -> Option<KeyCode> {
    let arrows = [KeyCode::Up, KeyCode::Down, KeyCode::Right, KeyCode::Left];
    Some(match letter {
        b'A'..=b'D' => arrows[usize::from(letter - b'A')],
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'O'),
        _ => return None,
    })
}

fn numbered_key(number: u32) -> Option<KeyCode> {
    const FUNCTIONS: [u32; 20] =
        [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F((1..).zip(FUNCTIONS).find(|&(_, known)| known == number)?.0),
    })
}

#[cfg(test)]
mod tests;
