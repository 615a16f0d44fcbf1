//! Letting time pass as a step of the search, for a program on the virtual clock.

use std::time::Duration;

use proptest::prelude::RngExt;
use proptest::test_runner::TestRunner;

use crate::model::Step;
use crate::model::time::whole_milliseconds;

/// A timer further off than this is not waited for: behind a tick, so much time is slow to pass.
const MAX_SLEEP: Duration = Duration::from_secs(60);

/// A timer sooner than this is likely a tick, which hides the others. Then the sleep is one of
/// [`SLEEPS_MS`], plus up to as much again.
const MIN_AIMED_SLEEP: Duration = Duration::from_millis(110);
const SLEEPS_MS: [u64; 7] = [10, 40, 100, 200, 400, 800, 2000];

/// The lengths that a shrunk sleep is rounded to.
const ROUND_MS: [u64; 3] = [1000, 100, 10];

/// A sleep for a program whose next timer is so far off, or `None` if there is nothing to wait for. It ends
/// at that timer if it can, so that the next input lands between that timer and the one after.
pub(super) fn sleep(next_timer: Option<Duration>, runner: &mut TestRunner) -> Option<Step> {
    let next_timer = next_timer.filter(|&timer| timer <= MAX_SLEEP)?;
    if next_timer >= MIN_AIMED_SLEEP || runner.rng().random_bool(0.25) {
        return Some(Step::Sleep(whole_milliseconds(next_timer).max(Duration::from_millis(1))));
    }
    let length = SLEEPS_MS[runner.rng().random_range(0..SLEEPS_MS.len())];
    Some(Step::Sleep(Duration::from_millis(runner.rng().random_range(length..2 * length))))
}

/// Sleeps of about this length that are easier to read, the roundest first.
pub(super) fn rounder(length: Duration) -> Vec<Step> {
    let length = length.as_millis() as u64;
    let units = ROUND_MS.into_iter().take_while(|&unit| !length.is_multiple_of(unit));
    let lengths = units.flat_map(|unit| [length / unit * unit, length.next_multiple_of(unit)]);
    lengths.filter(|&length| length > 0).map(|length| Step::Sleep(Duration::from_millis(length))).collect()
}

#[cfg(test)]
mod tests {
    use super::super::compare::seeded;
    use super::*;

    #[test]
    fn a_sleep_ends_just_after_the_next_timer() {
        let sleep = |micros: u64| sleep(Some(Duration::from_micros(micros)), &mut seeded(1));
        assert_eq!(sleep(2_459_001), Some(Step::Sleep(Duration::from_millis(2460))));
        assert_eq!(sleep(3_600_000_000), None);
    }

    #[test]
    fn a_sleep_is_only_ever_made_rounder() {
        let rounder =
            |ms: u64| rounder(Duration::from_millis(ms)).iter().map(Step::to_string).collect::<Vec<String>>();
        assert_eq!(rounder(2460), ["sleep 2s", "sleep 3s", "sleep 2400ms", "sleep 2500ms"]);
        assert_eq!(rounder(3000), [""; 0]);
    }
}
