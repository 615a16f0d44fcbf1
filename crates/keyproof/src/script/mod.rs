//! The script language: `.keys` files. docs/scripts.md is its reference.

pub(crate) mod inputs;
pub(crate) mod setup;
mod steps;
pub(crate) mod words;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::command::DEFAULT_TERM;
use crate::error::{Error, ErrorKind, Location, Result};
use crate::files::{folder_of, read_text};
use crate::terminal::launch::find_program;
use crate::{Command, Step};
use words::Words;

const MOST_BYTES: u64 = 8 << 20;
const MOST_FRAMES: usize = 10_000;

/// All frames are held until the script ends, so their total area is bounded too.
const MOST_FRAME_CELLS: usize = 50_000_000;

/// A step and where it was written.
#[derive(Clone, Debug)]
pub struct Line {
    /// From 1.
    pub number: usize,
    /// What the line says.
    pub step: Step,
}

/// A parsed script.
#[derive(Clone, Debug)]
pub struct Script {
    /// The file, as it was named.
    pub path: PathBuf,
    /// Its text, with `\n` line endings.
    pub text: String,
    /// The program and its terminal.
    pub command: Command,
    /// The script runs once for each of these. There is at least one.
    pub terms: Vec<String>,
    /// Its steps, as written.
    pub lines: Vec<Line>,
    pub(crate) needs: Vec<OsString>,
    /// What `copy` and `cwd` name, each with its line.
    pub(crate) paths: Vec<(usize, PathBuf)>,
    /// The line of `run`.
    pub run_line: usize,
}

impl Script {
    /// Reads a script, and gives it the defaults of the nearest keyproof.toml.
    pub fn load(path: &Path) -> Result<Self> {
        let mut script = Self::parse(&read_text(path, MOST_BYTES)?, path)?;
        crate::config::Config::find(folder_of(path))?.apply(&mut script.command)?;
        Ok(script)
    }

    /// Parses text that is, or is going to be, the file `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        let mut command = Command::new("");
        folder_of(path).clone_into(&mut command.base);
        let (path, source) = (path.to_owned(), text.to_owned());
        let script = Self {
            path,
            text: source,
            command,
            terms: Vec::new(),
            lines: Vec::new(),
            needs: Vec::new(),
            paths: Vec::new(),
            run_line: 0,
        };
        let mut parser = Parser { script, seen: Vec::new(), frames: 0, frame_cells: 0, area: None };
        let file = parser.script.path.clone();
        for (number, line) in (1..).zip(text.lines()) {
            let mut words = Words::new(&file, number, line);
            parser.line(number, &mut words).map_err(|error| words.locate(error))?;
        }
        let mut script = parser.script;
        if script.run_line == 0 {
            let location = Location {
                column: Some(1),
                ..script.location(script.lines.first().map_or(1, |line| line.number))
            };
            return Err(Error::invalid("the script has no `run` line")
                .at(location)
                .help("begin it with `run PROGRAM`"));
        }
        if script.terms.is_empty() {
            script.terms.push(DEFAULT_TERM.to_owned());
        }
        Ok(script)
    }

    /// Why the script cannot run here, if a program that it `needs` is not installed.
    pub fn skip_reason(&self) -> Option<String> {
        let missing = self.needs.iter().filter(|name| find_program(&self.command, name).is_err());
        let missing: Vec<String> =
            missing.map(|name| crate::text::printable(&name.to_string_lossy())).collect();
        (!missing.is_empty()).then(|| format!("needs {}", missing.join(", ")))
    }

    /// The same as an error, for where skipping is not allowed.
    pub fn require_needs(&self) -> Result<()> {
        let Some(reason) = self.skip_reason() else { return Ok(()) };
        Err(Error::new(
            ErrorKind::Launch,
            format!("{} {reason}, which is not installed", self.path.display()),
        ))
    }

    pub(crate) fn location(&self, line: usize) -> Location {
        let text = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default().to_owned();
        Location { file: self.path.clone(), line, column: None, text }
    }
}

struct Parser {
    script: Script,
    /// The directives so far that may come only once, with their lines.
    seen: Vec<(String, usize)>,
    frames: usize,
    frame_cells: usize,
    /// The screen's area after the last `resize`.
    area: Option<usize>,
}

impl Parser {
    fn line(&mut self, number: usize, words: &mut Words<'_>) -> Result<()> {
        if !words.more() {
            return Ok(());
        }
        let written = words.text("a directive")?;
        let directive = written.to_ascii_lowercase();
        if setup::NAMES.contains(&directive.as_str()) {
            self.check_place(&directive, number)?;
            setup::parse(&directive, number, words, &mut self.script)?;
        } else if let Some(step) = steps::parse(&directive, words)? {
            self.count_frames(&step)?;
            self.script.lines.push(Line { number, step });
        } else {
            let known = steps::NAMES.into_iter().chain(setup::NAMES);
            return Err(
                Error::invalid(format!("unknown directive `{written:.60}`")).suggest(&directive, known)
            );
        }
        words.end()
    }

    fn check_place(&mut self, directive: &str, number: usize) -> Result<()> {
        if !self.script.lines.is_empty() && !setup::ANYWHERE.contains(&directive) {
            let error = Error::invalid(format!(
                "`{directive}` sets the test up, so it must come before the first step"
            ));
            return Err(if directive == "size" {
                error.help("`resize` changes the size later")
            } else {
                error
            });
        }
        if let Some((_, first)) = self.seen.iter().find(|(name, _)| name == directive) {
            return Err(Error::invalid(format!("there is already a `{directive}` on line {first}")));
        }
        if setup::ONLY_ONCE.contains(&directive) {
            self.seen.push((directive.to_owned(), number));
        }
        if directive == "run" {
            self.script.run_line = number;
        }
        Ok(())
    }

    fn count_frames(&mut self, step: &Step) -> Result<()> {
        let area = |size: keyproof_vt::Size| usize::from(size.cols) * usize::from(size.rows);
        match step {
            Step::Resize(size) => self.area = Some(area(*size)),
            Step::Snap(_) => {
                self.frames += self.script.terms.len().max(1);
                self.frame_cells +=
                    self.script.terms.len().max(1) * self.area.unwrap_or(area(self.script.command.size));
            }
            _ => {}
        }
        if self.frames > MOST_FRAMES || self.frame_cells > MOST_FRAME_CELLS {
            let limit =
                format!("{MOST_FRAMES} frames, or {} million cells in all", MOST_FRAME_CELLS / 1_000_000);
            return Err(Error::new(ErrorKind::Limit, format!("the script passes the limit of {limit}")));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
