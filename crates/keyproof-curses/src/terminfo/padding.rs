//! The `$<5>` delays in a capability.

use std::time::Duration;

/// Bounds the wait that a broken entry can cause.
const MAX_DELAY: Duration = Duration::from_secs(10);

/// A pause that a terminal needs after some bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Delay {
    time: Duration,
    /// `*`: it is needed for each row that is affected.
    per_row: bool,
    /// `/`: it is needed even with flow control.
    pub mandatory: bool,
}

impl Delay {
    /// What stands between `$<` and `>`: milliseconds to one decimal place, and then flags.
    fn parse(text: &[u8]) -> Option<Delay> {
        let length = text.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
        let (number, flags) = text.split_at(length);
        let milliseconds: f64 = str::from_utf8(number).ok()?.parse().ok()?;
        Some(Delay {
            time: Duration::from_micros(((milliseconds * 10.0) as u64).saturating_mul(100)),
            per_row: flags.contains(&b'*'),
            mandatory: flags.contains(&b'/'),
        })
    }

    /// How long it lasts when this many rows are affected.
    pub fn length(self, rows: u32) -> Duration {
        self.time.saturating_mul(if self.per_row { rows } else { 1 }).min(MAX_DELAY)
    }
}

/// The pieces of a string, each with the delay that follows it.
pub fn split_at_delays(mut rest: &[u8]) -> impl Iterator<Item = (&[u8], Delay)> {
    std::iter::from_fn(move || {
        let delay_at = |start: usize| {
            let inside = rest[start..].strip_prefix(b"$<")?;
            let length = inside.iter().position(|&byte| byte == b'>')?;
            Some((&rest[..start], Delay::parse(&inside[..length])?, &inside[length + 1..]))
        };
        let last = (!rest.is_empty()).then_some((rest, Delay::default(), &[][..]));
        let (piece, delay, after) = (0..rest.len()).find_map(delay_at).or(last)?;
        rest = after;
        Some((piece, delay))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn delays_are_split_out_of_a_string() {
        let pieces: Vec<(&[u8], u128, bool)> = split_at_delays(b"on$<100/>off$<2.5*>$<x>$<")
            .map(|(bytes, delay)| (bytes, delay.length(4).as_millis(), delay.mandatory))
            .collect();
        assert_eq!(pieces, [(&b"on"[..], 100, true), (b"off", 10, false), (b"$<x>$<", 0, false)]);
    }
}
