//! The steps of a test, shared by scripts, the Rust API, the recorder and the explorer.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use keyproof_vt::{Key, Position, Size};

use crate::error::{Error, Result};
use crate::text::{quoted, show_duration, word};
use crate::{Exit, Pattern, Signal};

/// The most times that `KEY*N` may repeat a key.
const MOST_REPEATS: u32 = 100_000;

/// One step of a test. It is shown as, and parsed from, a line of a script.
///
/// ```
/// let step: keyproof::Step = "press left*3 RETURN".parse()?;
/// assert_eq!(step.to_string(), "press Left*3 Enter");
/// # Ok::<(), keyproof::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Types text, one character at a time.
    Type(String),
    /// Presses keys in turn.
    Press(Vec<Press>),
    /// Pastes text, bracketed if the program asked for that.
    Paste(String),
    /// Sends bytes as they are.
    Send(Vec<u8>),
    /// Presses and releases the left mouse button.
    Click(Position),
    /// Drags with the left button from one cell to another.
    Drag(Position, Position),
    /// Turns the mouse wheel up one notch.
    ScrollUp(Position),
    /// Turns the mouse wheel down one notch.
    ScrollDown(Position),
    /// Changes the terminal's size.
    Resize(Size),
    /// Sends a signal to the program.
    Signal(Signal),
    /// Lets time pass, for a program that measures it.
    Sleep(Duration),
    /// Waits until something is true.
    Expect(Expectation),
    /// Takes a frame, with or without a name.
    Snap(Option<String>),
}

/// What [`Step::Expect`] waits for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expectation {
    /// The pattern is on the screen.
    Text(Pattern),
    /// The screen is stable, and the pattern is not on it.
    NoText(Pattern),
    /// The cursor is here.
    Cursor(Position),
    /// The bell has rung this many times since the start.
    Bells(u64),
    /// The pattern is in some report.
    Report(Pattern),
    /// The program has ended: in this way, or with `None` in any.
    Exit(Option<Exit>),
    /// The tty's modes, the cursor, the main screen and the mouse mode are as they were at the start.
    Restored,
    /// The program has dealt with its input, and has neither crashed nor panicked. It may have exited.
    Healthy,
}

/// A key on the keyboard, or whichever key the tty has given a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keystroke {
    /// A key with its modifiers.
    Key(Key),
    /// The tty's current erase character.
    Erase,
    /// The tty's current kill character.
    Kill,
    /// The tty's current end-of-file character.
    Eof,
}

/// A key pressed some number of times: `Left*3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Press {
    /// The key.
    pub key: Keystroke,
    /// How many times.
    pub times: u32,
}

impl Press {
    /// `key`, pressed `times` times.
    pub fn new(key: impl Into<Keystroke>, times: u32) -> Self {
        Self { key: key.into(), times }
    }
}

impl From<Key> for Keystroke {
    fn from(key: Key) -> Self {
        Self::Key(key)
    }
}

impl FromStr for Keystroke {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "erase" => Ok(Self::Erase),
            "kill" => Ok(Self::Kill),
            "eof" => Ok(Self::Eof),
            _ => text.parse().map(Self::Key).map_err(|error: <Key as FromStr>::Err| {
                Error::invalid(error.to_string())
                    .help(format!("to type text, use `type {}`", quoted(text)))
                    .suggest(error.name(), Key::NAMES.iter().copied().chain(["Erase", "Kill", "Eof"]))
            }),
        }
    }
}

impl FromStr for Press {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_count = |count: &str| !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
        let Some((key, count)) =
            text.rsplit_once('*').filter(|&(key, count)| !key.is_empty() && is_count(count))
        else {
            return Ok(Self { key: text.parse()?, times: 1 });
        };
        match count.parse() {
            Ok(times @ 1..=MOST_REPEATS) => Ok(Self { key: key.parse()?, times }),
            _ => Err(Error::invalid(format!("a key can be repeated 1 to {MOST_REPEATS} times, not {count}"))),
        }
    }
}

impl fmt::Display for Keystroke {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(key) => key.fmt(f),
            Self::Erase => f.write_str("Erase"),
            Self::Kill => f.write_str("Kill"),
            Self::Eof => f.write_str("Eof"),
        }
    }
}

impl fmt::Display for Press {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.key.fmt(f)?;
        if self.times == 1 { Ok(()) } else { write!(f, "*{}", self.times) }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(pattern) => pattern.fmt(f),
            Self::NoText(pattern) => write!(f, "not {pattern}"),
            Self::Cursor(position) => write!(f, "cursor {position}"),
            Self::Bells(count) => write!(f, "bells {count}"),
            Self::Report(pattern) => write!(f, "report {pattern}"),
            Self::Exit(Some(exit)) => write!(f, "exit {exit}"),
            Self::Exit(None) => f.write_str("exit"),
            Self::Restored => f.write_str("restored"),
            Self::Healthy => f.write_str("healthy"),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Type(text) => write!(f, "type {}", quoted(text)),
            Self::Press(presses) => {
                f.write_str("press")?;
                presses.iter().try_for_each(|press| write!(f, " {}", word(press.to_string())))
            }
            Self::Paste(text) => write!(f, "paste {}", quoted(text)),
            Self::Send(bytes) => write!(f, "send {}", quoted(bytes)),
            Self::Click(position) => write!(f, "click {position}"),
            Self::Drag(from, to) => write!(f, "drag {from} {to}"),
            Self::ScrollUp(position) => write!(f, "scroll up {position}"),
            Self::ScrollDown(position) => write!(f, "scroll down {position}"),
            Self::Resize(size) => write!(f, "resize {size}"),
            Self::Signal(signal) => write!(f, "signal {signal}"),
            Self::Sleep(time) => write!(f, "sleep {}", show_duration(*time)),
            Self::Expect(expectation) => write!(f, "expect {expectation}"),
            Self::Snap(Some(name)) => write!(f, "snap {}", word(name)),
            Self::Snap(None) => f.write_str("snap"),
        }
    }
}
