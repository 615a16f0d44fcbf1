//! Splitting a call into words, so that text can be written as reports print it.

use anyhow::{Context as _, bail};

/// Words are parted by spaces, and one in `"..."` may hold spaces and escapes.
pub(super) fn split(source: &[u8]) -> anyhow::Result<Vec<Vec<u8>>> {
    let (mut words, mut rest) = (Vec::new(), source.trim_ascii_start());
    while !rest.is_empty() {
        let mut word = Vec::new();
        while let Some(&byte) = rest.split_off_first().filter(|byte| !byte.is_ascii_whitespace()) {
            if byte == b'"' { quoted(&mut rest, &mut word)? } else { word.push(byte) }
        }
        words.push(word);
        rest = rest.trim_ascii_start();
    }
    Ok(words)
}

fn quoted(rest: &mut &[u8], word: &mut Vec<u8>) -> anyhow::Result<()> {
    loop {
        match *rest.split_off_first().context("a \" is never closed")? {
            b'"' => return Ok(()),
            b'\\' => word.extend(escape(rest)?),
            byte => word.push(byte),
        }
    }
}

fn escape(rest: &mut &[u8]) -> anyhow::Result<Vec<u8>> {
    let hex = |digits: &[u8]| {
        let digits = str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?;
        u32::from_str_radix(digits, 16).ok()
    };
    Ok(match rest.split_off_first() {
        Some(b'n') => vec![b'\n'],
        Some(b'r') => vec![b'\r'],
        Some(b't') => vec![b'\t'],
        Some(b'e') => vec![0x1B],
        Some(&same @ (b'\\' | b'"')) => vec![same],
        Some(b'x') => vec![rest.split_off(..2).and_then(hex).context("`\\x` needs two hex digits")? as u8],
        Some(b'u') => {
            let braced = rest.iter().position(|&byte| byte == b'}').and_then(|end| rest.split_off(..=end));
            let character =
                braced.and_then(|braced| char::from_u32(hex(braced.strip_prefix(b"{")?.split_last()?.1)?));
            character.context("`\\u` needs a code point, as in `\\u{e9}`")?.to_string().into_bytes()
        }
        _ => bail!("unknown escape; the escapes are \\n \\r \\t \\e \\\\ \\\" \\xNN and \\u{{N}}"),
    })
}
