//! Scanning plain text.

/// How many printable ASCII bytes `bytes` begins with, found eight at a time.
#[inline]
pub(super) fn ascii_prefix(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        // Subtracting sets a byte's top bit if it is below space, and adding does if it is DEL or above.
        // A borrow or carry can only disturb the bytes after the first such one.
        let word = u64::from_le_bytes(*word);
        let stops = (word.wrapping_sub(ONES * 0x20) | word.wrapping_add(ONES)) & (ONES * 0x80);
        if stops != 0 {
            return index * 8 + stops.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + rest.iter().take_while(|byte| matches!(byte, b' '..=b'~')).count()
}

/// Decodes the character that `bytes` begins with, whose first byte is not ASCII, and gives its length.
///
/// Bytes that are not UTF-8 give U+FFFD. `None` means that the character is not complete yet.
#[inline(always)]
pub(super) fn decode(bytes: &[u8]) -> Option<(char, usize)> {
    let low = |byte: u8| u32::from(byte & 0x3f);
    let (code, len, least) = match *bytes {
        [a @ 0xe0..=0xef, b @ 0x80..=0xbf, c @ 0x80..=0xbf, ..] => {
            (u32::from(a & 0xf) << 12 | low(b) << 6 | low(c), 3, 0x800)
        }
        [a @ 0xc2..=0xdf, b @ 0x80..=0xbf, ..] => (u32::from(a & 0x1f) << 6 | low(b), 2, 0x80),
        [a @ 0xf0..=0xf4, b @ 0x80..=0xbf, c @ 0x80..=0xbf, d @ 0x80..=0xbf, ..] => {
            (u32::from(a & 7) << 18 | low(b) << 12 | low(c) << 6 | low(d), 4, 0x10000)
        }
        _ => return decode_broken(bytes),
    };
    match char::from_u32(code) {
        Some(c) if code >= least => Some((c, len)),
        _ => decode_broken(bytes),
    }
}

#[cold]
fn decode_broken(bytes: &[u8]) -> Option<(char, usize)> {
    let len = str::from_utf8(&bytes[..bytes.len().min(4)]).err()?.error_len()?;
    Some((char::REPLACEMENT_CHARACTER, len))
}
