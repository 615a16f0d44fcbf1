//! The script language: `.keys` files. docs/scripts.md is its reference.
//!
//! | Module | Job |
//! |---|---|
//! | `words`, `keyword` | A line as words, and the words that have a meaning |
//! | `parse`, `directives`, `steps` | The one parser: a whole script, a set-up line, a step |
//! | `expectations`, `mouse` | The steps that have a grammar of their own |
//! | `growing` | A script that comes a line at a time |
//! | `print` | The one printer |

mod directives;
mod expectations;
mod growing;
mod keyword;
mod mouse;
mod parse;
pub(crate) mod print;
mod steps;
mod words;

use std::path::{Path, PathBuf};

use crate::error::{Location, Result};
use crate::files::read_text;
use crate::model::{Directive, Setup, Step};
pub(crate) use growing::{Added, GrowingScript, Request};
pub use words::split_words;

const MAX_BYTES: u64 = 8 << 20;

/// A directive or a step, and where it was written.
#[derive(Clone, Debug)]
pub struct Line<T> {
    /// From 1.
    pub number: usize,
    /// What the line says.
    pub item: T,
}

/// A parsed script.
#[derive(Clone, Debug)]
pub struct Script {
    /// The file, as it was named.
    pub path: PathBuf,
    /// Its text, with `\n` line endings.
    pub text: String,
    /// Its steps, as written.
    pub steps: Vec<Line<Step>>,
    /// The line of `run`.
    pub run_line: usize,
    /// Its set-up directives as written, and what they add up to.
    pub(crate) directives: Vec<Line<Directive>>,
    pub(crate) setup: Setup,
}

impl Script {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::parse(&read_text(path, MAX_BYTES)?, path)
    }

    /// Parses text that is, or is going to be, the file `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        parse::script(text, path)
    }

    /// The terminal types that it runs under. There is at least one.
    pub fn terms(&self) -> &[String] {
        self.setup.terms()
    }

    /// The line of its last step, or else of `run`.
    pub(crate) fn last_line(&self) -> usize {
        self.steps.last().map_or(self.run_line, |line| line.number)
    }

    pub(crate) fn location(&self, line: usize) -> Location {
        let text = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default().to_owned();
        Location { file: self.path.clone(), line, column: None, text }
    }
}

#[cfg(test)]
mod tests;
