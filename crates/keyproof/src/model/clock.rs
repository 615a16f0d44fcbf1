//! The `clock` directive, and the delays that go with it.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::error::{Error, Result};

/// 2025-01-01T12:00:00Z. Like the delays below, it is in users' snapshots and can never change.
const DEFAULT_START: Duration = Duration::from_secs(1_735_732_800);
const VIRTUAL_KEY_DELAY: Duration = Duration::from_millis(50);
const VIRTUAL_SNAP_DELAY: Duration = Duration::from_secs(1);

/// The start of the year 10000, which RFC 3339 cannot write.
const MAX_START: Duration = Duration::from_secs(253_402_300_800);

/// The clock that a program runs on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// The machine's own.
    #[default]
    Real,
    /// One that only the test moves, which starts at 2025-01-01T12:00:00Z. The program's timers and
    /// randomness are then the same on every run.
    Virtual,
    /// A virtual clock that starts at this time.
    VirtualFrom(SystemTime),
}

impl Clock {
    /// Reads `real`, `virtual` or `virtual 2030-06-01T08:30:00Z`.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let upper = text.to_ascii_uppercase();
        match upper.split_whitespace().collect::<Vec<&str>>()[..] {
            ["REAL"] => Ok(Self::Real),
            ["VIRTUAL"] => Ok(Self::Virtual),
            ["VIRTUAL", time] => parse_time(time)
                .map(Self::VirtualFrom)
                .ok_or_else(|| {
                    Error::invalid(format!("`{time}` is not a date and time from 1970 to 9999"))
                        .help("write it as in `2030-06-01T08:30:00Z` or `2030-06-01T10:30:00+02:00`")
                })?
                .checked(),
            _ => Err(Error::invalid(format!("`{text}` is not a clock"))
                .help("write `real`, `virtual`, or `virtual` and a time such as `2030-06-01T08:30:00Z`")),
        }
    }

    /// The clock, if a program can be started at its time.
    pub(crate) fn checked(self) -> Result<Self> {
        match self {
            Self::VirtualFrom(time)
                if !time.duration_since(UNIX_EPOCH).is_ok_and(|start| start < MAX_START) =>
            {
                Err(Error::invalid("a virtual clock must start in the years 1970 to 9999"))
            }
            _ => Ok(self),
        }
    }

    /// The words that [`Clock::parse`] reads.
    pub(crate) fn words(self) -> String {
        match self {
            Self::Real => "real".to_owned(),
            Self::Virtual => "virtual".to_owned(),
            Self::VirtualFrom(time) => format!("virtual {}", humantime::format_rfc3339(time)),
        }
    }

    /// When a virtual clock starts, as the time since 1970.
    pub(crate) fn virtual_start(self) -> Option<Duration> {
        match self {
            Self::Real => None,
            Self::Virtual => Some(DEFAULT_START),
            Self::VirtualFrom(time) => time.duration_since(UNIX_EPOCH).ok(),
        }
    }

    pub(super) fn default_delays(self) -> Delays {
        match self {
            Self::Real => Delays::default(),
            Self::Virtual | Self::VirtualFrom(_) => {
                Delays { key: VIRTUAL_KEY_DELAY, snap: VIRTUAL_SNAP_DELAY }
            }
        }
    }
}

/// RFC 3339. humantime reads only UTC, so an offset is applied here.
fn parse_time(text: &str) -> Option<SystemTime> {
    if text.ends_with('Z') {
        return humantime::parse_rfc3339(text).ok();
    }
    let (local, offset) = text.split_at_checked(text.len().checked_sub("+00:00".len())?)?;
    let local = humantime::parse_rfc3339(&format!("{local}Z")).ok()?;
    let (sign, clock) = offset.split_at_checked(1)?;
    let offset =
        humantime::parse_rfc3339(&format!("1970-01-01T{clock}:00Z")).ok()?.duration_since(UNIX_EPOCH).ok()?;
    match sign {
        "+" => local.checked_sub(offset),
        "-" => local.checked_add(offset),
        _ => None,
    }
}

/// The time that a test lets pass of its own accord.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Delays {
    /// After each input.
    pub(crate) key: Duration,
    /// From the last input until the screen is judged.
    pub(crate) snap: Duration,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_is_read_with_its_offset_and_shown_in_utc() {
        let shown = |time: &str| Clock::parse(&format!("virtual {time}")).map(Clock::words);
        assert_eq!(shown("2030-06-01t00:30:00+02:00").unwrap(), "virtual 2030-05-31T22:30:00Z");
        assert_eq!(shown("2024-02-29T23:59:59.5-00:30").unwrap(), "virtual 2024-03-01T00:29:59.500000000Z");
        assert_eq!(
            Clock::parse("virtual 2025-01-01T12:00:00Z").unwrap().virtual_start(),
            Clock::Virtual.virtual_start()
        );
    }

    #[test]
    fn a_start_must_be_a_whole_time_that_exists() {
        let bad = [
            "2030-06-01",
            "2030-06-01T08:30:00",
            "2025-02-29T00:00:00Z",
            "1969-12-31T23:59:59Z",
            "1970-01-01T00:00:00+01:00",
            "9999-12-31T23:59:59-01:00",
            "2030-06-01T08:30:00+25:00",
            "2030-06-01T08:30:00é2:00",
            "now",
        ];
        for time in bad {
            assert!(Clock::parse(&format!("virtual {time}")).is_err(), "{time}");
        }
    }
}
