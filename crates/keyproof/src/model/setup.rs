//! A program and the terminal to start it in, and the directives that describe them.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::Duration;

use keyproof_vt::{Size, Theme, Width};

use super::stty::Stty;
use super::{Clock, Delays, Mask, Settle, Stdin, Stream};
use crate::error::{Error, Result};

const DEFAULT_TERM: &str = "xterm-256color";
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// One set-up line of a script, or the call of the Rust API that does the same.
#[derive(Clone, Debug)]
pub(crate) enum Directive {
    Run { program: OsString, args: Vec<OsString> },
    Size(Size),
    Term(Vec<String>),
    Env(Vec<Variable>),
    Stty(Stty),
    Copy(Vec<PathBuf>),
    Cwd(PathBuf),
    TraceCurses,
    Mask(Mask),
    Needs(Vec<OsString>),
    Timeout(Duration),
    Settle(Settle),
    Width(Width),
    Theme(Theme),
    Stdin(Stdin),
    Capture(Vec<Stream>),
    Clock(Clock),
    Seed(u64),
    KeyDelay(Duration),
    SnapDelay(Duration),
}

impl Directive {
    /// The files and folders that it names, which must exist.
    pub(crate) fn paths(&self) -> &[PathBuf] {
        match self {
            Self::Copy(paths) => paths,
            Self::Cwd(path) | Self::Stdin(Stdin::File(path)) => std::slice::from_ref(path),
            _ => &[],
        }
    }
}

/// An environment variable. One without a value is passed through.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: OsString,
    pub(crate) value: Option<OsString>,
}

impl Variable {
    /// Reads `NAME=VALUE` or `NAME`.
    pub(crate) fn parse(assignment: OsString) -> Result<Self> {
        let mut name = assignment.into_vec();
        let value = name.iter().position(|&byte| byte == b'=').map(|at| name.split_off(at).split_off(1));
        if name.is_empty() {
            return Err(Error::invalid("this variable has no name")
                .help("write NAME=VALUE, with no spaces around `=`"));
        }
        Ok(Self { name: OsString::from_vec(name), value: value.map(OsString::from_vec) })
    }
}

/// What a test's directives add up to.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) program: OsString,
    pub(crate) args: Vec<OsString>,
    /// The folder that relative paths start from.
    pub(crate) base: PathBuf,
    pub(crate) size: Size,
    /// The terminal type of this run.
    pub(crate) term: String,
    /// The terminal types that a script names. It runs once for each.
    pub(crate) terms: Vec<String>,
    pub(crate) env: Vec<Variable>,
    pub(crate) stty: Stty,
    pub(crate) copies: Vec<PathBuf>,
    pub(crate) cwd: Option<PathBuf>,
    pub(crate) trace_curses: bool,
    pub(crate) masks: Vec<Mask>,
    pub(crate) needs: Vec<OsString>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) settle: Option<Settle>,
    pub(crate) width: Width,
    pub(crate) theme: Theme,
    pub(crate) stdin: Option<Stdin>,
    pub(crate) captures: Vec<Stream>,
    /// The variables that a script is going to type, whose values are hidden from the start.
    pub(crate) secret_variables: Vec<String>,
    pub(crate) clock: Option<Clock>,
    pub(crate) seed: u64,
    pub(crate) key_delay: Option<Duration>,
    pub(crate) snap_delay: Option<Duration>,
    /// Fail, and not just warn, where the test cannot run as it asks to.
    pub(crate) strict: bool,
    /// Folders that lead `PATH`.
    pub(crate) bin_folders: Vec<PathBuf>,
    pub(crate) keep_transcript: bool,
    /// A script that fails leaves its temporary folder.
    pub(crate) keep_failed: bool,
    /// What a warning calls the test, if it is a script.
    pub(crate) name: Option<String>,
}

impl Setup {
    /// The defaults, with no program yet.
    pub(crate) fn new(base: impl Into<PathBuf>) -> Self {
        Self {
            program: OsString::new(),
            args: Vec::new(),
            base: base.into(),
            size: Size::default(),
            term: DEFAULT_TERM.to_owned(),
            terms: Vec::new(),
            env: Vec::new(),
            stty: Stty::default(),
            copies: Vec::new(),
            cwd: None,
            trace_curses: false,
            masks: Vec::new(),
            needs: Vec::new(),
            timeout: None,
            settle: None,
            width: Width::default(),
            theme: Theme::default(),
            stdin: None,
            captures: Vec::new(),
            secret_variables: Vec::new(),
            clock: None,
            seed: 0,
            key_delay: None,
            snap_delay: None,
            strict: false,
            bin_folders: Vec::new(),
            keep_transcript: false,
            keep_failed: false,
            name: None,
        }
    }

    pub(crate) fn apply(&mut self, directive: Directive) {
        match directive {
            Directive::Run { program, args } => (self.program, self.args) = (program, args),
            Directive::Size(size) => self.size = size,
            Directive::Term(terms) => {
                self.terms.extend(terms);
                self.terms.iter().take(1).for_each(|first| self.term.clone_from(first));
            }
            Directive::Env(variables) => self.env.extend(variables),
            Directive::Stty(stty) => self.stty.extend(stty),
            Directive::Copy(paths) => self.copies.extend(paths),
            Directive::Cwd(path) => self.cwd = Some(path),
            Directive::TraceCurses => self.trace_curses = true,
            Directive::Mask(mask) => self.masks.push(mask),
            Directive::Needs(programs) => self.needs.extend(programs),
            Directive::Timeout(timeout) => self.timeout = Some(timeout),
            Directive::Settle(settle) => self.settle = Some(settle),
            Directive::Width(width) => self.width = width,
            Directive::Theme(theme) => self.theme = theme,
            Directive::Stdin(stdin) => self.stdin = Some(stdin),
            Directive::Capture(streams) => {
                for stream in streams {
                    self.captures.retain(|&known| known != stream);
                    self.captures.push(stream);
                }
            }
            Directive::Clock(clock) => self.clock = Some(clock),
            Directive::Seed(seed) => self.seed = seed,
            Directive::KeyDelay(delay) => self.key_delay = Some(delay),
            Directive::SnapDelay(delay) => self.snap_delay = Some(delay),
        }
    }

    /// The terminal types to run under. There is at least one.
    pub(crate) fn terms(&self) -> &[String] {
        if self.terms.is_empty() { std::slice::from_ref(&self.term) } else { &self.terms }
    }

    /// When the virtual clock starts, as the time since 1970, if the test asks for one.
    pub(crate) fn virtual_start(&self) -> Option<Duration> {
        self.clock?.virtual_start()
    }

    pub(crate) fn delays(&self) -> Delays {
        let defaults = self.clock.unwrap_or_default().default_delays();
        Delays { key: self.key_delay.unwrap_or(defaults.key), snap: self.snap_delay.unwrap_or(defaults.snap) }
    }

    /// The longest that any one wait may last.
    pub(crate) fn timeout(&self) -> Duration {
        self.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }
}

/// The size, if it is within the emulator's limits.
pub(crate) fn checked_size(cols: u16, rows: u16) -> Result<Size> {
    format!("{cols}x{rows}").parse::<Size>().map_err(|error| Error::invalid(error.to_string()))
}
