//! How many columns a character takes.

use unicode_width::UnicodeWidthChar;

/// The columns a printable character takes, as `wcwidth` counts them: 0, 1 or 2.
#[inline]
pub fn char_width(c: char) -> usize {
    match c {
        '\u{ad}' => 1,
        _ => c.width().unwrap_or(0).min(2),
    }
}
