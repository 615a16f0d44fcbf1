//! What an xterm sends for the mouse, after the sequence of [`Key::MOUSE`](crate::Key::MOUSE).

use crate::Position;
use crate::terminfo::Entry;

/// Turns reports on or off, for an entry with no `XM` to say how.
const USUAL_SWITCH: [&[u8]; 2] = [b"\x1b[?1000l", b"\x1b[?1000h"];
/// No report in decimal numbers is longer.
const MAX_LENGTH: usize = 32;

/// The bytes that turn reports on or off.
pub(crate) fn switch(entry: &Entry, on: bool) -> Vec<u8> {
    if entry.has("XM") {
        entry.template("XM").expand(&[on.into()])
    } else {
        USUAL_SWITCH[usize::from(on)].into()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Format {
    /// Three bytes, each 32 more than its number.
    X10,
    /// Mode 1006: three decimal numbers, and then `M` for a press or `m` for a release.
    Sgr,
}

pub(crate) struct Report {
    /// The button in bits 0, 1, 6 and 7, the modifiers in bits 2 to 4, and motion in bit 5.
    pub(super) code: u32,
    pub(super) position: Position,
    /// Only the SGR format says this, and so which button was released.
    pub(super) released: bool,
}

impl Format {
    pub(super) fn of(entry: &Entry) -> Format {
        let sets_sgr = entry.raw("XM").windows(4).any(|digits| digits == b"1006");
        if sets_sgr || entry.raw("kmous").ends_with(b"<") { Format::Sgr } else { Format::X10 }
    }

    /// `None` if the bytes stop, or are no report.
    pub(super) fn read(self, mut bytes: impl Iterator<Item = u8>) -> Option<Report> {
        let (numbers, released): (Vec<u32>, bool) = match self {
            Format::X10 => (bytes.take(3).map(|byte| byte.wrapping_sub(32).into()).collect(), false),
            Format::Sgr => {
                let mut text = String::new();
                let last = loop {
                    match bytes.next().filter(|_| text.len() < MAX_LENGTH)? {
                        byte @ (b'0'..=b'9' | b';') => text.push(byte.into()),
                        last @ (b'M' | b'm') => break last,
                        _ => return None,
                    }
                };
                (text.split(';').map(|number| number.parse().ok()).collect::<Option<_>>()?, last == b'm')
            }
        };
        let [code, col, row] = numbers.try_into().ok()?;
        let from_zero = |number: u32| number.saturating_sub(1) as usize;
        Some(Report { code, position: Position { row: from_zero(row), col: from_zero(col) }, released })
    }
}
