//! The script language: `.keys` files. docs/scripts.md is its reference.
//!
//! | Module | Job |
//! |---|---|
//! | `words`, `keyword` | A line as words, and the words that have a meaning |
//! | `parse`, `directives`, `steps` | The one parser: a whole script, a set-up line, a step |
//! | `expectations`, `mouse` | The steps that have a grammar of their own |
//! | `advice` | What to write in place of the words of other tools |
//! | `growing` | A script that comes a line at a time |
//! | `include` | Lines from other files: `include`, and the `setup` of keyproof.toml |
//! | `print` | The one printer |

mod advice;
mod directives;
mod expectations;
mod growing;
mod include;
mod keyword;
mod mouse;
mod parse;
pub(crate) mod print;
mod steps;
mod words;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Location, Result};
use crate::files::read_text;
use crate::model::{Directive, Setup, Step};
pub(crate) use growing::{Added, GrowingScript, Request};
use include::Origin;
pub(crate) use include::SharedSetup;
pub(crate) use parse::Parser;
pub use words::split_words;

const MAX_BYTES: u64 = 8 << 20;

/// A directive or a step, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Line<T> {
    /// The line of the script, from 1. For what the script includes, it is the line of the `include`.
    pub(crate) number: usize,
    origin: Option<Arc<Origin>>,
    /// What the line says.
    pub(crate) item: T,
}

impl<T> Line<T> {
    /// A line of the script itself.
    pub(crate) fn new(number: usize, item: T) -> Self {
        Self { number, origin: None, item }
    }

    /// Something else at the same place.
    pub(crate) fn with<U>(&self, item: U) -> Line<U> {
        Line { number: self.number, origin: self.origin.clone(), item }
    }

    /// The file, the line there and its text, if it was written in another file than the script.
    pub(crate) fn origin(&self) -> Option<(&Path, usize, &str)> {
        self.origin.as_deref().map(|origin| (&*origin.file.path, origin.line, &*origin.text))
    }

    /// Says how the script came to this line.
    fn with_trail(&self, error: Error) -> Error {
        self.origin.iter().fold(error, |error, origin| origin.file.with_trail(error))
    }
}

/// A parsed script.
#[derive(Clone, Debug)]
pub(crate) struct Script {
    /// The file, as it was named.
    pub(crate) path: PathBuf,
    /// Its text, with `\n` line endings.
    pub(crate) text: String,
    /// Its steps, as written.
    pub(crate) steps: Vec<Line<Step>>,
    /// The line of `run`, or 1 if that is in `setup`.
    pub(crate) run_line: usize,
    /// The directives of `setup` that its own have not overridden.
    pub(crate) shared: Vec<Line<Directive>>,
    /// Its own set-up directives, and what they add up to with those. Paths start from the script's folder.
    pub(crate) directives: Vec<Line<Directive>>,
    pub(crate) setup: Setup,
}

impl Script {
    pub(crate) fn read_text(path: &Path) -> Result<String> {
        read_text(path, MAX_BYTES)
    }

    /// Parses text that is, or is going to be, the file `path`. It takes no account of keyproof.toml.
    pub(crate) fn parse(text: &str, path: &Path) -> Result<Self> {
        let mut parser = Parser::new(path);
        parser.text(text)?;
        parser.finish()
    }

    /// The terminal types that it runs under. There is at least one.
    pub(crate) fn terms(&self) -> &[String] {
        self.setup.terms()
    }

    /// Its directives, those of `setup` first.
    pub(crate) fn all_directives(&self) -> impl Iterator<Item = &Line<Directive>> {
        self.shared.iter().chain(&self.directives)
    }

    /// The place of its `run`.
    pub(crate) fn run_place(&self) -> Line<()> {
        let run = self.all_directives().find(|line| matches!(line.item, Directive::Run { .. }));
        run.map_or(Line::new(self.run_line, ()), |line| line.with(()))
    }

    /// The place of its last step, or else of `run`.
    pub(crate) fn last_place(&self) -> Line<()> {
        self.steps.last().map_or_else(|| self.run_place(), |line| line.with(()))
    }

    /// Places an error at a line, in whichever file that was written.
    pub(crate) fn blame<T>(&self, line: &Line<T>, error: Error) -> Error {
        let location = line.origin.as_deref().map_or_else(|| self.location(line.number), Origin::location);
        line.with_trail(error.at(location))
    }

    fn file_and_line<'a, T>(&'a self, line: &'a Line<T>) -> (&'a Path, usize) {
        line.origin().map_or((&self.path, line.number), |(file, number, _)| (file, number))
    }

    pub(crate) fn location(&self, line: usize) -> Location {
        let text = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default().to_owned();
        Location { file: self.path.clone(), line, column: None, text }
    }
}

#[cfg(test)]
mod tests;
