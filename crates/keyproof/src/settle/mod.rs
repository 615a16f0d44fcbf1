//! Knowing, without a sleep, that a program has handled its input.
//!
//! A [`Probe`] asks the kernel what every thread of the program is doing, which gives a [`Look`].
//! The [`Judge`] reads a series of looks and says when a [`Goal`] is met; it does no I/O and reads
//! no clock. docs/settling.md gives the rules and their reasons.

mod judge;
#[cfg(target_os = "linux")]
mod linux;
mod look;
mod polling;
mod routine;
mod timers;

use std::time::Duration;

use crate::error::{Error, Result};
use crate::text::parse_duration;
pub(crate) use judge::{Goal, Judge};
#[cfg(target_os = "linux")]
pub(crate) use linux::Probe;
pub(crate) use look::{Look, Thread};

/// How the harness decides that a program has handled its input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Settle {
    /// Ask the kernel, and fall back to a quiet window only where it cannot tell.
    #[default]
    Kernel,
    /// Wait until the screen has not changed for this long.
    Quiet(Duration),
}

impl Settle {
    /// The quiet window when none is given.
    pub(crate) const WINDOW: Duration = Duration::from_millis(200);

    /// Reads `kernel`, `quiet` or `quiet 300ms`.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        match lower.split_whitespace().collect::<Vec<&str>>()[..] {
            ["kernel"] => Ok(Self::Kernel),
            ["quiet"] => Ok(Self::Quiet(Self::WINDOW)),
            ["quiet", window] => parse_duration(window).map(Self::Quiet),
            _ => Err(Error::invalid(format!("`{text}` is not a way to settle"))
                .help("write `kernel`, `quiet`, or `quiet` and a time such as `300ms`")),
        }
    }

    /// The method that `KEYPROOF_SETTLE` names, if it is set.
    pub(crate) fn from_env() -> Result<Option<Self>> {
        let value = std::env::var_os("KEYPROOF_SETTLE").filter(|value| !value.is_empty());
        let settle = value.map(|value| Self::parse(&value.to_string_lossy())).transpose();
        settle.map_err(|error| error.note("it is the value of KEYPROOF_SETTLE"))
    }
}

/// Systems without Linux's /proc cannot be asked, so every look there is blind.
#[cfg(not(target_os = "linux"))]
#[derive(Debug)]
pub(crate) struct Probe;

#[cfg(not(target_os = "linux"))]
impl Probe {
    pub(crate) fn new(_root: u32, _tty: &std::path::Path) -> Self {
        Self
    }

    pub(crate) fn sample(&mut self, _read_timer: Option<Duration>) -> Option<Vec<Thread>> {
        None
    }

    pub(crate) fn flush_inner_terminals(&self) -> bool {
        true
    }
}
