//! A program and the terminal to start it in: a script's set-up directives, as a builder.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::time::Duration;

use keyproof_vt::{Position, Theme, Width};

use super::Terminal;
use crate::error::{Error, Result};
use crate::model::time::MAX_TIME;
use crate::model::{Clock, Directive, Mask, Pattern, Settle, Setup, Stdin, Stream, Variable, checked_size};
use crate::process::launch::find_program;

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
    setup: Setup,
    /// The first bad argument, kept for `spawn` so that calls can be chained.
    mistake: Option<Error>,
}

impl Command {
    /// `program` with no arguments, on an 80x24 xterm-256color.
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self { setup: Setup { program: program.as_ref().to_owned(), ..Setup::new(".") }, mistake: None }
    }

    /// Adds an argument.
    pub fn arg(&mut self, arg: impl AsRef<OsStr>) -> &mut Self {
        self.args([arg])
    }

    /// Adds arguments.
    pub fn args(&mut self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> &mut Self {
        self.setup.args.extend(args.into_iter().map(|arg| arg.as_ref().to_owned()));
        self
    }

    /// Sets the terminal's size before the program starts.
    pub fn size(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.try_apply(checked_size(cols, rows).map(Directive::Size))
    }

    /// Sets `TERM`, and with it what the keys send.
    pub fn term(&mut self, name: &str) -> &mut Self {
        name.clone_into(&mut self.setup.term);
        self
    }

    /// Sets an environment variable.
    pub fn env(&mut self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> &mut Self {
        self.variable(name.as_ref(), Some(value.as_ref().to_owned()))
    }

    /// Passes one of this process's environment variables through, if it is set.
    pub fn pass_env(&mut self, name: impl AsRef<OsStr>) -> &mut Self {
        self.variable(name.as_ref(), None)
    }

    /// Sets the tty's control characters and flags, in the words of `stty`: `"erase ^H -echo"`.
    pub fn stty(&mut self, settings: &str) -> &mut Self {
        self.try_apply(settings.parse().map(Directive::Stty))
    }

    /// Copies a file or a folder into the working folder.
    pub fn copy(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.apply(Directive::Copy(vec![path.as_ref().to_owned()]))
    }

    /// Runs the program in this folder instead of a fresh one.
    pub fn cwd(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.apply(Directive::Cwd(path.as_ref().to_owned()))
    }

    /// Makes each call of curses' 32 string functions, such as `getstr` and `instr`, add a report of what it
    /// returned. The program must be linked dynamically to ncurses or to keyproof's curses.
    pub fn trace_curses(&mut self) -> &mut Self {
        self.apply(Directive::TraceCurses)
    }

    /// Chooses how the terminal measures text. ratatui and Textual need [`Width::Graphemes`] for joined emoji.
    pub fn width(&mut self, width: Width) -> &mut Self {
        self.apply(Directive::Width(width))
    }

    /// Chooses what the terminal answers when it is asked for its colours. The default is dark.
    pub fn theme(&mut self, theme: Theme) -> &mut Self {
        self.apply(Directive::Theme(theme))
    }

    /// Makes standard input a pipe with these bytes in it. Keys still go to the terminal.
    pub fn stdin(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.apply(Directive::Stdin(Stdin::Bytes(bytes.as_ref().to_vec())))
    }

    /// Makes standard input a pipe with this file's contents in it.
    pub fn stdin_file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.apply(Directive::Stdin(Stdin::File(path.as_ref().to_owned())))
    }

    /// Makes standard output a pipe, which is read as [`Source::Stdout`](crate::Source::Stdout).
    pub fn capture_stdout(&mut self) -> &mut Self {
        self.apply(Directive::Capture(vec![Stream::Stdout]))
    }

    /// Makes standard error a pipe, which is read as [`Source::Stderr`](crate::Source::Stderr).
    pub fn capture_stderr(&mut self) -> &mut Self {
        self.apply(Directive::Capture(vec![Stream::Stderr]))
    }

    /// Hides every match of a pattern, in frames, reports and attachments.
    pub fn mask(&mut self, pattern: impl Into<Pattern>) -> &mut Self {
        self.apply(Directive::Mask(Mask::Pattern(pattern.into())))
    }

    /// Shows `text` in place of every match of a pattern, whatever its length, and closes up the row.
    pub fn mask_as(&mut self, pattern: impl Into<Pattern>, text: &str) -> &mut Self {
        self.try_apply(Mask::replacing(pattern.into(), text.to_owned()).map(Directive::Mask))
    }

    /// Hides the rectangle with these corners, both included.
    pub fn mask_region(&mut self, first: Position, last: Position) -> &mut Self {
        self.apply(Directive::Mask(Mask::region(first, last)))
    }

    /// Sets the longest that any one wait may last. The default is ten seconds.
    pub fn timeout(&mut self, timeout: Duration) -> &mut Self {
        self.apply(Directive::Timeout(timeout.min(MAX_TIME)))
    }

    /// Chooses how to tell that the program has handled its input.
    pub fn settle(&mut self, settle: Settle) -> &mut Self {
        self.apply(Directive::Settle(match settle {
            Settle::Quiet(window) => Settle::Quiet(window.min(MAX_TIME)),
            Settle::Kernel => settle,
        }))
    }

    /// Chooses the program's clock. On a virtual one, time moves only by the test's steps, so timers,
    /// animations and dates are the same on every run.
    ///
    /// Where there can be none, the real clock is used after one warning, or [`Command::spawn`] fails if
    /// `KEYPROOF_STRICT` is set.
    ///
    /// ```
    /// use keyproof::{Clock, Command};
    ///
    /// # if !cfg!(target_os = "linux") { return Ok(()) }
    /// let mut shell = Command::new("sh").args(["-c", "sleep 5; date +%T"]).clock(Clock::Virtual).spawn()?;
    /// shell.expect("12:00:05")?;
    /// # Ok::<(), keyproof::Error>(())
    /// ```
    pub fn clock(&mut self, clock: Clock) -> &mut Self {
        self.try_apply(clock.checked().map(Directive::Clock))
    }

    /// Seeds the program's randomness under the virtual clock. The default is 0.
    pub fn seed(&mut self, seed: u64) -> &mut Self {
        self.apply(Directive::Seed(seed))
    }

    /// Sets the time that passes after each input: by default 50 ms on the virtual clock, and none on the real one.
    pub fn key_delay(&mut self, delay: Duration) -> &mut Self {
        self.apply(Directive::KeyDelay(delay.min(MAX_TIME)))
    }

    /// Sets the time that has passed since the last input when the screen is judged: by default a second on
    /// the virtual clock, and none on the real one.
    pub fn snap_delay(&mut self, delay: Duration) -> &mut Self {
        self.apply(Directive::SnapDelay(delay.min(MAX_TIME)))
    }

    /// Whether the program can be found, so that a test can skip itself as a script's `needs` does.
    pub fn is_installed(&self) -> bool {
        find_program(&self.setup, &self.setup.program).is_ok()
    }

    /// Starts the program.
    pub fn spawn(&self) -> Result<Terminal> {
        let mut terminal = Terminal::start(self.checked_setup()?)?;
        terminal.checks.due_on_drop = true;
        Ok(terminal)
    }

    pub(crate) fn checked_setup(&self) -> Result<&Setup> {
        self.mistake.clone().map_or(Ok(&self.setup), Err)
    }

    fn variable(&mut self, name: &OsStr, value: Option<OsString>) -> &mut Self {
        self.apply(Directive::Env(vec![Variable { name: name.to_owned(), value }]))
    }

    fn apply(&mut self, directive: Directive) -> &mut Self {
        self.setup.apply(directive);
        self
    }

    fn try_apply(&mut self, directive: Result<Directive>) -> &mut Self {
        match directive {
            Ok(directive) => self.setup.apply(directive),
            Err(error) => _ = self.mistake.get_or_insert(error),
        }
        self
    }
}
