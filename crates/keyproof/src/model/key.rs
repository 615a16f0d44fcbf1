//! Keys, as `press` names them.

use std::fmt;
use std::str::FromStr;

use keyproof_vt::Key;

use crate::error::{Error, Result};
use crate::text::quoted;

/// The most times that `KEY*N` may repeat a key.
const MAX_REPEATS: u32 = 100_000;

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
            Ok(times @ 1..=MAX_REPEATS) => Ok(Self { key: key.parse()?, times }),
            _ => Err(Error::invalid(format!("a key can be repeated 1 to {MAX_REPEATS} times, not {count}"))),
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
