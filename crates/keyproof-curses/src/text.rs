//! Characters: their widths, their bytes, and how unprintable ones are spelled.

use unicode_width::UnicodeWidthChar;

/// How the terminal and byte strings encode characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8.
    #[default]
    Utf8,
    /// One byte a character. Anything beyond U+00FF is written as `?`.
    Latin1,
}

/// What some bytes begin with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decoded {
    /// A character, which took all the bytes.
    Char(char),
    /// The start of a character.
    Incomplete,
    /// A first byte that belongs to no character.
    Invalid,
}

impl Encoding {
    pub(crate) fn encode(self, character: char, bytes: &mut Vec<u8>) {
        match self {
            Encoding::Utf8 if !character.is_ascii() => {
                bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
            _ => bytes.push(u8::try_from(character).unwrap_or(b'?')),
        }
    }

    pub(crate) fn len(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Latin1 => 1,
        }
    }

    /// Decodes `bytes`, of which all but the last are known to be [`Decoded::Incomplete`].
    pub(crate) fn decode(self, bytes: &[u8]) -> Decoded {
        if let [byte] = *bytes
            && (byte.is_ascii() || self == Encoding::Latin1)
        {
            return Decoded::Char(char::from(byte));
        }
        match str::from_utf8(bytes) {
            Ok(text) => text.chars().next().map_or(Decoded::Incomplete, Decoded::Char),
            Err(error) if error.error_len().is_none() => Decoded::Incomplete,
            Err(_) => Decoded::Invalid,
        }
    }
}

/// How much to read. A character is never split to meet a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// As C's forms without `n`: 2047 characters or bytes of input, or the whole rest of a row.
    Default,
    /// At most this many bytes.
    Bytes(usize),
    /// At most this many `char`s. A combining mark is one.
    Chars(usize),
}

impl Limit {
    /// Whether text of this length is within the limit.
    pub(crate) fn allows(self, chars: usize, bytes: usize) -> bool {
        match self {
            Limit::Default => true,
            Limit::Bytes(most) => bytes <= most,
            Limit::Chars(most) => chars <= most,
        }
    }
}

/// The columns that `character` takes, as `wcwidth` counts them; `None` for a control character.
pub(crate) fn width(character: char) -> Option<usize> {
    match character {
        ' '..='~' | '\u{AD}' => Some(1),
        _ if character.is_control() => None,
        _ => character.width().map(|columns| columns.min(2)),
    }
}

/// A byte in printable ASCII, as C's `unctrl` spells it: `a`, `^A`, `^?`, `~A`, `M-a`, `~?`.
pub fn spell_byte(byte: u8) -> String {
    let low = byte & 0x7F;
    match (byte.is_ascii(), low.is_ascii_control()) {
        (true, false) => char::from(low).to_string(),
        (true, true) => format!("^{}", char::from(low ^ 0x40)),
        (false, true) => format!("~{}", char::from(low ^ 0x40)),
        (false, false) => format!("M-{}", char::from(low)),
    }
}
