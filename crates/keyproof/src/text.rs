//! Writing text so that it is safe to show and can be read back.

use std::fmt::Write;
use std::time::Duration;

use crate::error::{Error, Result};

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
pub fn word(bytes: impl AsRef<[u8]>) -> String {
    let plain = |c: char| c.is_alphanumeric() || c.is_ascii_punctuation() && !"\"'\\#".contains(c);
    match str::from_utf8(bytes.as_ref()) {
        Ok(text) if !text.is_empty() && text.chars().all(plain) => text.to_owned(),
        _ => quoted(bytes),
    }
}

/// The longest time that a script may name.
pub(crate) const LONGEST: Duration = Duration::from_secs(24 * 3600);

/// Reads a time such as `200ms`, `1.5s` or `2m`.
pub fn parse_duration(text: &str) -> Result<Duration> {
    let lower = text.to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(|c: char| c.is_alphabetic()).unwrap_or(lower.len()));
    let microseconds = match unit {
        "ms" => Some(1e3),
        "s" => Some(1e6),
        "m" | "min" => Some(60e6),
        "h" => Some(3600e6),
        _ => None,
    };
    let number = number.parse::<f64>().ok().filter(|number| *number >= 0.0);
    let Some((number, microseconds)) = number.zip(microseconds) else {
        return Err(Error::invalid(format!("`{text}` is not a time"))
            .help("give a unit, as in `200ms`, `10s` or `2m`"));
    };
    let time = Duration::from_micros((number * microseconds).round() as u64);
    if time > LONGEST {
        return Err(Error::invalid(format!("`{text}` is longer than the limit of 24 hours")));
    }
    Ok(time)
}

/// A time as [`parse_duration`] reads it.
pub(crate) fn show_duration(time: Duration) -> String {
    match time.subsec_nanos() {
        0 => format!("{}s", time.as_secs()),
        _ => format!("{}ms", time.as_micros() as f64 / 1e3),
    }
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
    fn times_need_a_unit_and_have_a_limit() {
        assert_eq!(parse_duration("1.5S").unwrap(), Duration::from_millis(1500));
        assert_eq!(show_duration(Duration::from_millis(1500)), "1500ms");
        for bad in ["10", "-1s", "s", "nans", "25h", "1e99s"] {
            assert!(parse_duration(bad).is_err(), "{bad}");
        }
    }
}
