//! Reading the screen that xterm prints.

use keyproof_vt::{Emulator, Screen, Size, char_width};

/// What xterm prints for the right half of a wide character.
const RIGHT_HALF: char = '\u{ffff}';

/// The screen in a printout, which is only text, SGR and line ends.
///
/// Editing can leave half of a wide character in xterm, where keyproof leaves a blank. It is read as a blank.
pub(crate) fn read(printout: &[u8], size: Size) -> Screen {
    let mut reader = Emulator::new(Size::new(size.cols + 2, size.rows + 1));
    let (mut after_left_half, mut after_lone_half) = (false, false);
    for c in String::from_utf8_lossy(printout).chars() {
        let is_mark = !c.is_control() && c != RIGHT_HALF && char_width(c) == 0;
        if is_mark && after_lone_half {
            continue;
        }
        if is_mark || reader.mid_sequence() || c == '\x1b' {
            reader.feed(c.to_string().as_bytes());
            continue;
        }
        let text = match (after_left_half, c) {
            (true, RIGHT_HALF) => String::new(),
            (false, RIGHT_HALF) => " ".to_owned(),
            // A right half that has been moved is not printed at the end of a row.
            (true, '\r') if reader.screen().cursor().col <= size.cols => c.to_string(),
            (true, _) => format!("\x08\x08 {c}"),
            (false, _) => c.to_string(),
        };
        reader.feed(text.as_bytes());
        // xterm prints an SGR before every cell that has attributes, and none when they end.
        reader.feed(b"\x1b[22;24;25;27m");
        after_lone_half = c == RIGHT_HALF && !after_left_half;
        after_left_half = c != RIGHT_HALF && char_width(c) == 2;
    }
    reader.screen()
}
