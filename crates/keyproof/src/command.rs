//! A program and the terminal to start it in: a script's set-up directives, as a builder.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::Duration;

use keyproof_vt::{Position, Size};

use crate::error::{Error, Result};
use crate::mask::Mask;
use crate::stty::Stty;
use crate::terminal::launch;
use crate::text::LONGEST;
use crate::{Pattern, Settle, Terminal};

/// The terminal type when none is given.
pub(crate) const DEFAULT_TERM: &str = "xterm-256color";

/// A program to test, and the terminal to start it in.
///
/// The program gets a fresh working folder and home, and an environment of only `PATH`, `TERM`,
/// `LANG`, `HOME` and `KEYPROOF_REPORT`. A name with a `/` is relative to the current folder. Any
/// other comes from `PATH`, which under `cargo test` begins with the package's own binaries.
///
/// ```
/// let mut shell = keyproof::Command::new("sh")
///     .args(["-c", "echo $GREETING; stty size"])
///     .env("GREETING", "hello")
///     .size(20, 3)
///     .spawn()?;
/// assert_eq!(shell.screen()?.rows(), ["hello", "3 20", ""]);
/// # Ok::<(), keyproof::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Command {
    pub(crate) program: OsString,
    pub(crate) args: Vec<OsString>,
    /// The folder that relative paths start from.
    pub(crate) base: PathBuf,
    pub(crate) size: Size,
    pub(crate) term: String,
    /// A variable without a value is passed through.
    pub(crate) env: Vec<(OsString, Option<OsString>)>,
    pub(crate) stty: Stty,
    pub(crate) copies: Vec<PathBuf>,
    pub(crate) cwd: Option<PathBuf>,
    pub(crate) masks: Vec<Mask>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) settle: Option<Settle>,
    /// Folders that lead `PATH`.
    pub(crate) bin_folders: Vec<PathBuf>,
    pub(crate) keep_transcript: bool,
    /// The first bad argument, kept for `spawn` so that calls can be chained.
    mistake: Option<Error>,
}

impl Command {
    /// `program` with no arguments, on an 80x24 xterm-256color.
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self {
            program: program.as_ref().to_owned(),
            args: Vec::new(),
            base: PathBuf::from("."),
            size: Size::default(),
            term: DEFAULT_TERM.to_owned(),
            env: Vec::new(),
            stty: Stty::default(),
            copies: Vec::new(),
            cwd: None,
            masks: Vec::new(),
            timeout: None,
            settle: None,
            bin_folders: Vec::new(),
            keep_transcript: false,
            mistake: None,
        }
    }

    /// Adds an argument.
    pub fn arg(&mut self, arg: impl AsRef<OsStr>) -> &mut Self {
        self.args([arg])
    }

    /// Adds arguments.
    pub fn args(&mut self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> &mut Self {
        self.args.extend(args.into_iter().map(|arg| arg.as_ref().to_owned()));
        self
    }

    /// Sets the terminal's size before the program starts.
    pub fn size(&mut self, cols: u16, rows: u16) -> &mut Self {
        match checked_size(cols, rows) {
            Ok(size) => self.size = size,
            Err(error) => _ = self.mistake.get_or_insert(error),
        }
        self
    }

    /// Sets `TERM`, and with it what the keys send.
    pub fn term(&mut self, name: &str) -> &mut Self {
        name.clone_into(&mut self.term);
        self
    }

    /// Sets an environment variable.
    pub fn env(&mut self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> &mut Self {
        self.env.push((name.as_ref().to_owned(), Some(value.as_ref().to_owned())));
        self
    }

    /// Passes one of this process's environment variables through, if it is set.
    pub fn pass_env(&mut self, name: impl AsRef<OsStr>) -> &mut Self {
        self.env.push((name.as_ref().to_owned(), None));
        self
    }

    /// Sets the tty's control characters and flags, in the words of `stty`: `"erase ^H -echo"`.
    pub fn stty(&mut self, settings: &str) -> &mut Self {
        match settings.parse() {
            Ok(stty) => self.stty.extend(stty),
            Err(error) => _ = self.mistake.get_or_insert(error),
        }
        self
    }

    /// Copies a file or a folder into the working folder.
    pub fn copy(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.copies.push(path.as_ref().to_owned());
        self
    }

    /// Runs the program in this folder instead of a fresh one.
    pub fn cwd(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.cwd = Some(path.as_ref().to_owned());
        self
    }

    /// Hides every match of a pattern, in frames and reports.
    pub fn mask(&mut self, pattern: impl Into<Pattern>) -> &mut Self {
        self.masks.push(Mask::Pattern(pattern.into()));
        self
    }

    /// Hides the rectangle with these corners, both included.
    pub fn mask_region(&mut self, first: Position, last: Position) -> &mut Self {
        self.masks.push(Mask::region(first, last));
        self
    }

    /// Sets the longest that any one wait may last. The default is ten seconds.
    pub fn timeout(&mut self, timeout: Duration) -> &mut Self {
        self.timeout = Some(timeout.min(LONGEST));
        self
    }

    /// Chooses how to tell that the program has handled its input.
    pub fn settle(&mut self, settle: Settle) -> &mut Self {
        self.settle = Some(if let Settle::Quiet(window) = settle {
            Settle::Quiet(window.min(LONGEST))
        } else {
            settle
        });
        self
    }

    /// Whether the program can be found, so that a test can skip itself as a script's `needs` does.
    pub fn is_installed(&self) -> bool {
        launch::find_program(self, &self.program).is_ok()
    }

    /// The value that `env` gives a variable.
    pub(crate) fn variable(&self, wanted: &str) -> Option<OsString> {
        let values = self.env.iter().filter(|(name, _)| name == wanted);
        values.filter_map(|(name, value)| value.clone().or(std::env::var_os(name))).next_back()
    }

    /// Starts the program.
    pub fn spawn(&self) -> Result<Terminal> {
        match &self.mistake {
            Some(error) => Err(error.clone()),
            None => Terminal::start(self),
        }
    }
}

/// The size, if it is within the emulator's limits.
pub(crate) fn checked_size(cols: u16, rows: u16) -> Result<Size> {
    format!("{cols}x{rows}").parse::<Size>().map_err(|error| Error::invalid(error.to_string()))
}
