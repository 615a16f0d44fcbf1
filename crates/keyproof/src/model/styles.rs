//! The styles that `expect` asks of a match, in the words of a snapshot.

use keyproof_vt::{Cell, Screen, Style};

use super::Found;
use crate::error::{Error, Result};

/// Words such as `bold fg=red link=https://example.com`. Whatever they leave out may be anything.
pub(crate) struct Styles<'a>(&'a str);

impl<'a> Styles<'a> {
    /// The commoner words that have no `=`.
    pub(crate) const ATTRIBUTES: [&'static str; 9] =
        ["bold", "dim", "italic", "underline", "blink", "reverse", "hidden", "strike", "overline"];

    pub(crate) fn parse(words: &'a str) -> Result<Self> {
        for word in words.split_whitespace().filter(|word| !word.starts_with("link=")) {
            Style::default().has(word).map_err(|error| Error::invalid(error.to_string()))?;
        }
        Ok(Self(words))
    }

    pub(crate) fn are_on(&self, screen: &Screen, found: &Found) -> bool {
        telling_cells(screen, found).into_iter().all(|cell| {
            self.0.split_whitespace().all(|word| match word.strip_prefix("link=") {
                Some(address) => cell.hyperlink() == Some(address),
                None => cell.style().has(word) == Ok(true),
            })
        })
    }

    /// The styles that a match has, such as "`bold` and plain".
    pub(crate) fn describe(screen: &Screen, found: &Found) -> String {
        let mut styles: Vec<String> = Vec::new();
        for cell in telling_cells(screen, found) {
            let link = cell.hyperlink().map(|address| format!(" link={address}")).unwrap_or_default();
            let words = format!("{}{link}", cell.style());
            let style = if words.is_empty() { "plain".to_owned() } else { format!("`{}`", words.trim()) };
            if !styles.contains(&style) {
                styles.push(style);
            }
        }
        styles.truncate(3);
        styles.join(" and ")
    }
}

/// A blank cannot be seen to be bold or red, so blanks count only in a match that has nothing else.
fn telling_cells<'a>(screen: &'a Screen, found: &Found) -> Vec<Cell<'a>> {
    let cells = found.cells().filter_map(|at| screen.cell(at)).filter(|cell| cell.width() > 0);
    let (blanks, others): (Vec<Cell<'_>>, Vec<Cell<'_>>) = cells.partition(|cell| cell.text() == " ");
    if others.is_empty() { blanks } else { others }
}
