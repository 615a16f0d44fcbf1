//! The character sets G0 to G3, which give ASCII bytes other shapes.

/// A set of 94 characters, named by the final byte of the sequence that designates it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Charset {
    #[default]
    Ascii,
    /// DEC Special Graphics: line drawing.
    Graphics,
    /// A national replacement set: what it shows for each byte of [`REPLACEABLE`].
    National(&'static [char; 12]),
}

const REPLACEABLE: &[u8; 12] = b"#@[\\]^_`{|}~";

/// DEC Special Graphics from `_` to `~`.
const GRAPHICS: [char; 32] = [
    ' ', '◆', '▒', '␉', '␌', '␍', '␊', '°', '±', '␤', '␋', '┘', '┐', '┌', '└', '┼', //
    '⎺', '⎻', '─', '⎼', '⎽', '├', '┤', '┴', '┬', '│', '≤', '≥', 'π', '≠', '£', '·',
];

impl Charset {
    /// The set that `name` designates. Of the national ones only the British works without DECNRCM.
    pub(super) fn named(name: u8, national: bool) -> Option<Charset> {
        let replacements = match name {
            b'B' | b'1' => return Some(Charset::Ascii),
            b'0' | b'2' => return Some(Charset::Graphics),
            b'A' => &['£', '@', '[', '\\', ']', '^', '_', '`', '{', '|', '}', '~'],
            _ if !national => return None,
            b'4' => &['£', '¾', 'ĳ', '½', '|', '^', '_', '`', '¨', 'ƒ', '¼', '´'],
            b'C' | b'5' => &['#', '@', 'Ä', 'Ö', 'Å', 'Ü', '_', 'é', 'ä', 'ö', 'å', 'ü'],
            b'R' | b'f' => &['£', 'à', '°', 'ç', '§', '^', '_', '`', 'é', 'ù', 'è', '¨'],
            b'Q' | b'9' => &['#', 'à', 'â', 'ç', 'ê', 'î', '_', 'ô', 'é', 'ù', 'è', 'û'],
            b'K' => &['#', '§', 'Ä', 'Ö', 'Ü', '^', '_', '`', 'ä', 'ö', 'ü', 'ß'],
            b'Y' => &['£', '§', '°', 'ç', 'é', '^', '_', 'ù', 'à', 'ò', 'è', 'ì'],
            b'`' | b'E' | b'6' => &['#', 'Ä', 'Æ', 'Ø', 'Å', 'Ü', '_', 'ä', 'æ', 'ø', 'å', 'ü'],
            b'Z' => &['£', '§', '¡', 'Ñ', '¿', '^', '_', '`', '°', 'ñ', 'ç', '~'],
            b'H' | b'7' => &['#', 'É', 'Ä', 'Ö', 'Å', 'Ü', '_', 'é', 'ä', 'ö', 'å', 'ü'],
            b'=' => &['ù', 'à', 'é', 'ç', 'ê', 'î', 'è', 'ô', 'ä', 'ö', 'ü', 'û'],
            _ => return None,
        };
        Some(Charset::National(replacements))
    }

    fn show(self, c: char) -> char {
        match (self, c) {
            (Charset::Graphics, '_'..='~') => GRAPHICS[c as usize - '_' as usize],
            (Charset::National(replacements), _) => REPLACEABLE
                .iter()
                .position(|&byte| char::from(byte) == c)
                .map_or(c, |index| replacements[index]),
            _ => c,
        }
    }
}

/// The four designated sets and which of them is in use.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Charsets {
    pub(super) sets: [Charset; 4],
    /// The set that a locking shift chose.
    pub(super) locked: u8,
    /// The set that a single shift chose for the next character.
    pub(super) single: Option<u8>,
}

impl Charsets {
    /// Whether ASCII shows as itself.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.single.is_none() && matches!(self.sets[usize::from(self.locked & 3)], Charset::Ascii)
    }

    /// What the next character shows as.
    #[inline]
    pub(super) fn show(&mut self, c: char) -> char {
        let set = self.single.take().unwrap_or(self.locked);
        if c.is_ascii() { self.sets[usize::from(set)].show(c) } else { c }
    }
}
