//! Text or a regular expression to look for.

use std::fmt;
use std::ops::Range;

use regex::{Regex, RegexBuilder};

use super::composed::Composed;
use crate::error::{Error, Result};
use crate::text::{printable, quoted};

/// Something to look for: literal text, which any string converts to, or a regular expression.
///
/// An accented letter matches whether it is one code point or a letter and a combining mark.
///
/// ```
/// let pattern = keyproof::Pattern::regex(r"^\d+ files$")?;
/// assert_eq!(pattern.to_string(), r"/^\d+ files$/");
/// # Ok::<(), keyproof::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern(
    Kind,
    /// The pattern in composed form, if it is not written so.
    Option<Box<Pattern>>,
);

#[derive(Clone, Debug)]
enum Kind {
    Text(String),
    Regex(Regex),
}

impl Pattern {
    /// A regular expression in the syntax of the `regex` crate. `^` and `$` match at each row's ends.
    pub fn regex(expression: &str) -> Result<Self> {
        let build =
            |expression: &str| RegexBuilder::new(expression).multi_line(true).build().map(Kind::Regex);
        let composed = Composed::of(expression).and_then(|composed| build(&composed.text).ok());
        build(expression).map(|kind| Self(kind, composed.map(|kind| Box::new(Self(kind, None))))).map_err(
            |error| {
                // The crate draws the expression above its reason, which an error here shows already.
                let text = error.to_string();
                let reason = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
                Error::invalid(format!("bad regular expression: {reason}"))
            },
        )
    }

    pub(crate) fn is_in(&self, text: &str) -> bool {
        let is_exactly_in = match &self.0 {
            Kind::Text(wanted) => text.contains(wanted),
            Kind::Regex(regex) => regex.is_match(text),
        };
        is_exactly_in || !self.composed_ranges(text).is_empty()
    }

    /// The byte ranges of its matches, whether accents are composed or not. They may overlap.
    pub(crate) fn ranges(&self, text: &str) -> Vec<Range<usize>> {
        let mut ranges = self.exact_ranges(text);
        ranges.extend(self.composed_ranges(text));
        ranges
    }

    /// The byte ranges of its matches, code point for code point.
    pub(super) fn exact_ranges(&self, text: &str) -> Vec<Range<usize>> {
        match &self.0 {
            Kind::Text(wanted) => {
                text.match_indices(wanted).map(|(at, found)| at..at + found.len()).collect()
            }
            Kind::Regex(regex) => regex.find_iter(text).map(|found| found.range()).collect(),
        }
    }

    /// Its matches once both it and the text are composed. There are none if both are so already.
    fn composed_ranges(&self, text: &str) -> Vec<Range<usize>> {
        let pattern = self.1.as_deref().unwrap_or(self);
        match Composed::of(text) {
            Some(composed) => {
                let ranges = pattern.exact_ranges(&composed.text);
                ranges.into_iter().map(|range| composed.original_range(range)).collect()
            }
            None if self.1.is_some() => pattern.exact_ranges(text),
            None => Vec::new(),
        }
    }

    /// The text, unless it is a regular expression.
    pub(crate) fn as_text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.0 { Some(text) } else { None }
    }

    /// The same pattern in any letter case.
    pub(crate) fn ignoring_case(&self) -> Option<Self> {
        let expression = match &self.0 {
            Kind::Text(text) => &regex::escape(text),
            Kind::Regex(regex) => regex.as_str(),
        };
        Self::regex(&format!("(?i){expression}")).ok()
    }

    /// The same text with any blanks or line breaks between its words.
    pub(crate) fn ignoring_spacing(&self) -> Option<Self> {
        let words: Vec<String> = self.as_text()?.split_whitespace().map(regex::escape).collect();
        Self::regex(&words.join(r"\s*")).ok().filter(|_| !words.is_empty())
    }

    /// Whether it is in every text, as `""`, `/x*/` and `/^.*$/` are.
    pub(crate) fn is_in_every_text(&self) -> bool {
        self.is_in("") && self.is_in_every_line()
    }

    /// Whether it is in every line that is not empty, as `/./` is. That is judged by trying each kind of
    /// character, each that the pattern names, and a line longer than any screen is wide.
    pub(crate) fn is_in_every_line(&self) -> bool {
        if !self.is_in("x") || !self.is_in(" ") {
            return false;
        }
        let own = self.to_string();
        let characters: String =
            (' '..='~').chain("éЖ日─░🙂".chars()).chain(own.chars().filter(|c| !c.is_control())).collect();
        characters.chars().all(|c| self.is_in(&c.to_string())) && self.is_in(&characters.repeat(11))
    }
}

impl From<&str> for Pattern {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Pattern {
    fn from(text: String) -> Self {
        let composed = Composed::of(&text).map(|composed| Box::new(Self(Kind::Text(composed.text), None)));
        Self(Kind::Text(text), composed)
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

#[cfg(test)]
mod tests {
    use super::*;

    fn regex(expression: &str) -> Pattern {
        Pattern::regex(expression).unwrap()
    }

    #[test]
    fn composed_and_decomposed_text_match_each_other() {
        for (one, other) in
            [("Zoë", "Zoe\u{308}"), ("한", "\u{1112}\u{1161}\u{11ab}"), ("\u{1e69}", "s\u{307}\u{323}")]
        {
            for (wanted, shown) in [(one, other), (other, one)] {
                for pattern in [Pattern::from(wanted), regex(&format!("{wanted}\\b"))] {
                    let text = format!("é\u{323} {shown}!");
                    let found: Vec<&str> =
                        pattern.ranges(&text).into_iter().map(|range| &text[range]).collect();
                    assert_eq!(found, [shown], "{pattern}");
                }
            }
        }
        assert!(!Pattern::from("Zoë").is_in("Zoe\u{301}"));
    }

    #[test]
    fn a_pattern_that_cannot_fail_is_told_from_one_that_can() {
        assert!(Pattern::from("").is_in_every_text());
        for always in ["", ".*", "x*", "a|", "^", "$", "^.*$", "(error)?", r"\d*"] {
            assert!(regex(always).is_in_every_text(), "{always}");
        }
        for not_always in ["^$", r"^\s*$", "^[^!]*$", "^[^ß]*$", "^.{0,200}$", r"\S", "x| ", r"\b"] {
            assert!(!regex(not_always).is_in_every_line(), "{not_always}");
        }
        assert!(regex(".").is_in_every_line() && !regex(".").is_in_every_text());
    }
}
