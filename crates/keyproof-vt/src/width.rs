//! How many columns a character takes.

use unicode_width::UnicodeWidthChar;

/// How a terminal measures text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Width {
    /// Each character takes the columns that `wcwidth` gives it, as in xterm.
    #[default]
    Wcwidth,
    /// Each grapheme cluster takes one or two columns, as with mode 2027.
    Graphemes,
}

/// Characters that `unicode-width` gives no width but `wcwidth` gives one column: the soft hyphen, signs
/// that come before a number, and vowel signs and other marks that take space.
#[rustfmt::skip]
const SPACING: &[(u32, u32)] = &[
    (0xad, 0xad), (0x605, 0x605), (0x70f, 0x70f), (0x890, 0x891), (0x8e2, 0x8e2), (0x9be, 0x9be),
    (0x9d7, 0x9d7), (0xb3e, 0xb3e), (0xb57, 0xb57), (0xbbe, 0xbbe), (0xbd7, 0xbd7), (0xcc0, 0xcc0),
    (0xcc2, 0xcc2), (0xcc7, 0xcc8), (0xcca, 0xccb), (0xcd5, 0xcd6), (0xd3e, 0xd3e), (0xd4e, 0xd4e),
    (0xd57, 0xd57), (0xdcf, 0xdcf), (0xddf, 0xddf), (0x1715, 0x1715), (0x1734, 0x1734), (0x1b35, 0x1b35),
    (0x1b3b, 0x1b3b), (0x1b3d, 0x1b3d), (0x1b43, 0x1b44), (0x1baa, 0x1baa), (0x1bf2, 0x1bf3),
    (0xa8fa, 0xa8fa), (0xa953, 0xa953), (0xa9c0, 0xa9c0), (0xff9e, 0xffa0), (0x111c0, 0x111c0),
    (0x111c2, 0x111c3), (0x11235, 0x11235), (0x1133e, 0x1133e), (0x1134d, 0x1134d), (0x11357, 0x11357),
    (0x114b0, 0x114b0), (0x114bd, 0x114bd), (0x115af, 0x115af), (0x116b6, 0x116b6), (0x11930, 0x11930),
    (0x1193d, 0x1193d), (0x1193f, 0x1193f), (0x11941, 0x11941), (0x11a84, 0x11a89), (0x11d46, 0x11d46),
    (0x1d165, 0x1d166), (0x1d16d, 0x1d172),
];

/// The columns a printable character takes, as glibc's `wcwidth` counts them: 0, 1 or 2.
#[inline]
pub fn char_width(c: char) -> usize {
    if is_common_wide(c) { 2 } else { uncommon_width(c) }
}

/// Like [`char_width`], but 0 also for a skin tone, which may join the emoji before it as a mark does.
#[inline]
pub(crate) fn standalone_width(c: char) -> usize {
    if is_common_wide(c) { 2 } else { uncommon_standalone_width(c) }
}

/// The commonest wide characters need no table: ideographs, kana and Hangul syllables.
#[inline]
fn is_common_wide(c: char) -> bool {
    matches!(u32::from(c), 0x4e00..=0x9fff | 0x3041..=0x3096 | 0x30a0..=0x30ff | 0xac00..=0xd7a3)
}

#[inline]
pub(crate) fn is_skin_tone(c: char) -> bool {
    matches!(c, '\u{1f3fb}'..='\u{1f3ff}')
}

#[inline(never)]
fn uncommon_standalone_width(c: char) -> usize {
    if is_skin_tone(c) { 0 } else { uncommon_width(c) }
}

#[inline]
fn uncommon_width(c: char) -> usize {
    match u32::from(c) {
        0x302e | 0x302f | 0x3164 | 0x3248..=0x324f | 0x16ff0 | 0x16ff1 => 2,
        0x17a4 | 0x17d8 => 1,
        0x2d7f | 0xfff9..=0xfffb | 0x13430..=0x13438 => 0,
        code => match c.width() {
            Some(0) | None => usize::from(is_spacing(code)),
            Some(width) => width,
        },
    }
}

fn is_spacing(code: u32) -> bool {
    SPACING.get(SPACING.partition_point(|&(_, last)| last < code)).is_some_and(|&(first, _)| first <= code)
}
