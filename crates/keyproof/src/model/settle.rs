//! The `settle` directive.

use std::time::Duration;

use super::time::{parse_duration, show_duration};
use crate::error::{Error, Result};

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
    pub(crate) const DEFAULT_WINDOW: Duration = Duration::from_millis(200);

    /// Reads `kernel`, `quiet` or `quiet 300ms`.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        match lower.split_whitespace().collect::<Vec<&str>>()[..] {
            ["kernel"] => Ok(Self::Kernel),
            ["quiet"] => Ok(Self::Quiet(Self::DEFAULT_WINDOW)),
            ["quiet", window] => parse_duration(window).map(Self::Quiet),
            _ => Err(Error::invalid(format!("`{text}` is not a way to settle"))
                .help("write `kernel`, `quiet`, or `quiet` and a time such as `300ms`")),
        }
    }

    /// The words that [`Settle::parse`] reads.
    pub(crate) fn words(self) -> String {
        match self {
            Self::Kernel => "kernel".to_owned(),
            Self::Quiet(window) => format!("quiet {}", show_duration(window)),
        }
    }
}
