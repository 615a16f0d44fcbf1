//! Text or a regular expression to look for.

use std::fmt;

use keyproof_vt::Screen;
use regex::{Regex, RegexBuilder};

use crate::error::{Error, Result};
use crate::text::{padded_row, printable, quoted};

/// Something to look for: literal text, which any string converts to, or a regular expression.
///
/// ```
/// let pattern = keyproof::Pattern::regex(r"^\d+ files$")?;
/// assert_eq!(pattern.to_string(), r"/^\d+ files$/");
/// # Ok::<(), keyproof::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Text(String),
    Regex(Regex),
}

impl Pattern {
    /// A regular expression in the syntax of the `regex` crate. `^` and `$` match at each row's ends.
    pub fn regex(expression: &str) -> Result<Self> {
        let built = RegexBuilder::new(expression).multi_line(true).build();
        built.map(|regex| Self(Kind::Regex(regex))).map_err(|error| {
            // The crate draws the expression above its reason, which an error here shows already.
            let text = error.to_string();
            let reason = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
            Error::invalid(format!("bad regular expression: {reason}"))
        })
    }

    /// Whether the pattern is on the screen. Rows are joined by newlines, and tried both with and
    /// without their trailing blanks, so that `"Name: "` and `/Name:$/` each find a prompt.
    pub fn is_on(&self, screen: &Screen) -> bool {
        let padded = || {
            let row = |row: u16| padded_row(screen, row);
            (0..screen.size().rows).map(row).collect::<Vec<String>>().join("\n")
        };
        self.is_in(&screen.rows().join("\n")) || self.is_in(&padded())
    }

    pub(crate) fn is_in(&self, text: &str) -> bool {
        match &self.0 {
            Kind::Text(wanted) => text.contains(wanted),
            Kind::Regex(regex) => regex.is_match(text),
        }
    }

    /// The byte ranges of its matches.
    pub(crate) fn ranges(&self, text: &str) -> Vec<std::ops::Range<usize>> {
        match &self.0 {
            Kind::Text(wanted) => {
                text.match_indices(wanted).map(|(at, found)| at..at + found.len()).collect()
            }
            Kind::Regex(regex) => regex.find_iter(text).map(|found| found.range()).collect(),
        }
    }
}

impl From<&str> for Pattern {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Pattern {
    fn from(text: String) -> Self {
        Self(Kind::Text(text))
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Pattern {}

/// As in a script: `"text"` or `/regex/`.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let regex = match &self.0 {
            Kind::Text(text) => return f.write_str(&quoted(text)),
            Kind::Regex(regex) => regex.as_str(),
        };
        let mut out = String::new();
        let mut escaped = false;
        for c in regex.chars() {
            if c == '/' && !escaped {
                out.push('\\');
            }
            escaped = c == '\\' && !escaped;
            out.push(c);
        }
        write!(f, "/{}/", printable(&out.replace('\x1b', "\\x1b")))
    }
}
