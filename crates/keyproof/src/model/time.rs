//! Times, as scripts and settings write them.

use std::time::Duration;

use crate::error::{Error, Result};

/// The longest time that a script may name.
pub(crate) const MAX_TIME: Duration = Duration::from_secs(24 * 3600);

/// Reads a time such as `200ms`, `1.5s` or `2m`.
pub fn parse_duration(text: &str) -> Result<Duration> {
    let lower = text.to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(|c: char| c.is_alphabetic()).unwrap_or(lower.len()));
    let microseconds = match unit {
        "ms" => Some(1e3),
        "s" => Some(1e6),
        "m" | "min" => Some(60e6),
        "h" => Some(3600e6),
        _ => None,
    };
    let number = number.parse::<f64>().ok().filter(|number| *number >= 0.0);
    let Some((number, microseconds)) = number.zip(microseconds) else {
        return Err(Error::invalid(format!("`{text}` is not a time"))
            .help("give a unit, as in `200ms`, `10s` or `2m`"));
    };
    let time = Duration::from_micros((number * microseconds).round() as u64);
    if time > MAX_TIME {
        return Err(Error::invalid(format!("`{text}` is longer than the limit of 24 hours")));
    }
    Ok(time)
}

/// A time as [`parse_duration`] reads it.
pub(crate) fn show_duration(time: Duration) -> String {
    match time.subsec_nanos() {
        0 => format!("{}s", time.as_secs()),
        _ => format!("{}ms", time.as_micros() as f64 / 1e3),
    }
}

/// Rounded up, so that a script says it briefly.
pub(crate) fn whole_milliseconds(time: Duration) -> Duration {
    Duration::from_millis(time.as_nanos().div_ceil(1_000_000) as u64)
}

/// Reads a time that is not zero.
pub(crate) fn parse_timeout(text: &str) -> Result<Duration> {
    Some(parse_duration(text)?)
        .filter(|time| !time.is_zero())
        .ok_or_else(|| Error::invalid("a timeout cannot be zero"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_need_a_unit_and_have_a_limit() {
        assert_eq!(parse_duration("1.5S").unwrap(), Duration::from_millis(1500));
        assert_eq!(show_duration(Duration::from_millis(1500)), "1500ms");
        for bad in ["10", "-1s", "s", "nans", "25h", "1e99s"] {
            assert!(parse_duration(bad).is_err(), "{bad}");
        }
    }
}
