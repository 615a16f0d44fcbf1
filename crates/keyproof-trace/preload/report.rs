//! A call's result in the words of `keyproof curses`. tests/trace.rs holds the two to each other.

use core::ffi::c_int;
use core::fmt::{Result, Write};

use crate::system::Text;

pub(crate) const OK: c_int = 0;
pub(crate) const ERR: c_int = -1;
const KEY_RESIZE: c_int = 0o632;
pub(crate) const WEOF: u32 = u32::MAX;

/// The bits of a `chtype`.
const CHARACTER: u32 = 0xFF;
const PAIR: u32 = 0xFF00;
const ATTRIBUTES: [(&str, u32); 9] = [
    ("A_STANDOUT", 1 << 16),
    ("A_UNDERLINE", 1 << 17),
    ("A_REVERSE", 1 << 18),
    ("A_BLINK", 1 << 19),
    ("A_DIM", 1 << 20),
    ("A_BOLD", 1 << 21),
    ("A_ALTCHARSET", 1 << 22),
    ("A_INVIS", 1 << 23),
    ("A_ITALIC", 1 << 31),
];

/// What a call stored in its buffer, without the terminator.
pub(crate) enum Stored<'a> {
    /// It failed before it began, and left the buffer alone.
    Nothing,
    Line(&'a [u8]),
    WideLine(&'a [u32]),
    Row(&'a [u8]),
    StyledRow(&'a [u32]),
}

/// Writes the line for a call of `name` that returned `status`.
pub(crate) fn write(out: &mut Text, name: &str, status: c_int, stored: &Stored<'_>) -> Result {
    write!(out, "{name} ")?;
    match (stored, status) {
        (Stored::Row(_) | Stored::StyledRow(_), count) => write!(out, "{count}"),
        (_, OK) => out.write_str("OK"),
        (_, ERR) => out.write_str("ERR"),
        (_, KEY_RESIZE) => out.write_str("KEY_RESIZE"),
        (_, other) => write!(out, "{other}"),
    }?;
    match *stored {
        Stored::Nothing => Ok(()),
        Stored::Line(bytes) | Stored::Row(bytes) => quoted_bytes(out, bytes),
        Stored::WideLine([WEOF]) => out.write_str(" WEOF"),
        Stored::WideLine(characters) => quoted(out, characters.iter().copied()),
        Stored::StyledRow(cells) => styled(out, cells),
    }?;
    out.write_char('\n')
}

fn quoted_bytes(out: &mut Text, bytes: &[u8]) -> Result {
    out.write_str(" \"")?;
    for chunk in bytes.utf8_chunks() {
        chunk.valid().chars().try_for_each(|character| escaped(out, character.into()))?;
        chunk.invalid().iter().try_for_each(|byte| write!(out, "\\x{byte:02x}"))?;
    }
    out.write_char('"')
}

fn quoted(out: &mut Text, mut codes: impl Iterator<Item = u32>) -> Result {
    out.write_str(" \"")?;
    codes.try_for_each(|code| escaped(out, code))?;
    out.write_char('"')
}

/// A character as a script's `"..."` has it.
fn escaped(out: &mut Text, code: u32) -> Result {
    match char::from_u32(code) {
        Some('\n') => out.write_str("\\n"),
        Some('\r') => out.write_str("\\r"),
        Some('\t') => out.write_str("\\t"),
        Some('\x1b') => out.write_str("\\e"),
        Some(special @ ('"' | '\\')) => write!(out, "\\{special}"),
        Some('\0'..='\x1f' | '\x7f') => write!(out, "\\x{code:02x}"),
        Some('\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}') | None => {
            write!(out, "\\u{{{code:x}}}")
        }
        Some(plain) => out.write_char(plain),
    }
}

/// The text, and then each run of cells that has a style: `"abc" 0-1 A_BOLD|COLOR_PAIR(3)`.
fn styled(out: &mut Text, cells: &[u32]) -> Result {
    quoted(out, cells.iter().map(|cell| cell & CHARACTER))?;
    let shown = ATTRIBUTES.iter().fold(PAIR, |bits, (_, bit)| bits | bit);
    let mut start = 0;
    for run in cells.chunk_by(|a, b| a & !CHARACTER == b & !CHARACTER) {
        if let [style, rest @ ..] = run
            && style & shown != 0
        {
            write!(out, " {start}")?;
            if !rest.is_empty() {
                write!(out, "-{}", start + rest.len())?;
            }
            let mut separator = ' ';
            for (name, _) in ATTRIBUTES.iter().filter(|(_, bit)| style & bit != 0) {
                write!(out, "{separator}{name}")?;
                separator = '|';
            }
            if style & PAIR != 0 {
                write!(out, "{separator}COLOR_PAIR({})", (style & PAIR) >> 8)?;
            }
        }
        start += run.len();
    }
    Ok(())
}
