//! Writing text so that it is safe to show and can be read back.

use std::fmt::Write;
use std::path::Path;

use keyproof_vt::Screen;

/// Whether a character could steer a terminal, or reorder or break the line it is shown in.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

fn push_escaped(out: &mut String, c: char) {
    let _ = match c {
        '\n' => out.write_str("\\n"),
        '\r' => out.write_str("\\r"),
        '\t' => out.write_str("\\t"),
        '\x1b' => out.write_str("\\e"),
        c if !is_unsafe(c) => out.write_char(c),
        c if c.is_ascii() => write!(out, "\\x{:02x}", c as u32),
        c => write!(out, "\\u{{{:x}}}", c as u32),
    };
}

/// One line of text with its control characters spelled out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    text.chars().for_each(|c| push_escaped(&mut out, c));
    out
}

/// A path that is safe to print.
pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// Any bytes as a script's `"..."`.
pub fn quoted(bytes: impl AsRef<[u8]>) -> String {
    let mut out = String::from('"');
    for chunk in bytes.as_ref().utf8_chunks() {
        for c in chunk.valid().chars() {
            if matches!(c, '"' | '\\') {
                out.push('\\');
            }
            push_escaped(&mut out, c);
        }
        for byte in chunk.invalid() {
            let _ = write!(out, "\\x{byte:02x}");
        }
    }
    out + "\""
}

/// Any bytes as one word of a script, quoted only if they need it.
pub(crate) fn word(bytes: impl AsRef<[u8]>) -> String {
    let plain = |c: char| c.is_alphanumeric() || c.is_ascii_punctuation() && !"\"'\\#".contains(c);
    match str::from_utf8(bytes.as_ref()) {
        Ok(text) if !text.is_empty() && text.chars().all(plain) => text.to_owned(),
        _ => quoted(bytes),
    }
}

/// Why the text after a backslash is not one of the escapes that [`quoted`] writes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum BadEscape {
    Byte,
    CodePoint,
    Unknown(Option<char>),
}

/// Adds to `out` what the escape at the start of `text` stands for, and returns the text after it.
/// The backslash has been taken already.
pub(crate) fn read_escape<'a>(text: &'a str, out: &mut Vec<u8>) -> Result<&'a str, BadEscape> {
    let hex = |digits: &str| {
        digits.bytes().all(|b| b.is_ascii_hexdigit()).then(|| u32::from_str_radix(digits, 16).ok())?
    };
    let mut chars = text.chars();
    let (letter, mut rest) = (chars.next(), chars.as_str());
    match letter {
        Some('n') => out.push(b'\n'),
        Some('r') => out.push(b'\r'),
        Some('t') => out.push(b'\t'),
        Some('e') => out.push(0x1b),
        Some(c @ ('\\' | '"')) => push_char(out, c),
        Some('x') => {
            let (digits, after) = rest.split_at_checked(2).ok_or(BadEscape::Byte)?;
            out.push(hex(digits).ok_or(BadEscape::Byte)? as u8);
            rest = after;
        }
        Some('u') => {
            let braced = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (digits, after) = braced.ok_or(BadEscape::CodePoint)?;
            push_char(out, hex(digits).and_then(char::from_u32).ok_or(BadEscape::CodePoint)?);
            rest = after;
        }
        other => return Err(BadEscape::Unknown(other)),
    }
    Ok(rest)
}

pub(crate) fn push_char(out: &mut Vec<u8>, c: char) {
    out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
}

/// The text that [`word`] or [`quoted`] wrote as `written`.
pub(crate) fn unquoted(written: &str) -> Option<String> {
    let Some(inner) = written.strip_prefix('"') else { return Some(written.to_owned()) };
    let (mut rest, mut out) = (inner.strip_suffix('"')?, Vec::new());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        out.extend_from_slice(plain.as_bytes());
        rest = read_escape(escaped, &mut out).ok()?;
    }
    Some(String::from_utf8(out).ok()? + rest)
}

/// "1 script", "2 scripts".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a", "a or b", "a, b or c".
pub(crate) fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// The known word nearest to a mistyped one, if any is near.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let near = (word.chars().count() / 2).clamp(1, 3);
    let scored =
        known.into_iter().map(|name| (strsim::damerau_levenshtein(&word, &name.to_lowercase()), name));
    scored
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= near)
        .map(|(_, name)| name)
}

/// A row's text with its trailing blanks.
pub(crate) fn padded_row(screen: &Screen, row: u16) -> String {
    screen.cells(row).map(|cell| cell.text()).collect()
}

/// The screen inside a border, which keeps blank rows and columns from being trimmed away.
pub(crate) fn bordered(screen: &Screen) -> String {
    let size = screen.size();
    let rule = "─".repeat(size.cols.into());
    let mut out = format!("┌{rule}┐\n");
    for row in 0..size.rows {
        let _ = writeln!(out, "│{}│", printable(&padded_row(screen, row)));
    }
    format!("{out}└{rule}┘")
}

/// Whether an environment variable is set to something that means yes.
pub(crate) fn env_flag(name: &str) -> bool {
    std::env::var(name).is_ok_and(|value| !matches!(value.as_str(), "" | "0" | "false"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_spelled_out() {
        assert_eq!(printable("a\x1b]0;x\x07\u{9b}\u{202e}é"), "a\\e]0;x\\x07\\u{9b}\\u{202e}é");
        assert_eq!(quoted(b"\"\\\xff\n"), r#""\"\\\xff\n""#);
    }

    #[test]
    fn a_word_reads_back() {
        for text in ["plain", "", "a \"b\" \\ \x1b\u{202e}日"] {
            assert_eq!(unquoted(&word(text)).as_deref(), Some(text));
        }
        assert_eq!([unquoted("\"open"), unquoted(r#""\q""#)], [None, None]);
    }
}
