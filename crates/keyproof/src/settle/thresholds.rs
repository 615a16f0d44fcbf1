//! Every threshold of settling, each with its reason.
//!
//! Several of the real clock's are deliberately not round numbers, so that a program's own delays do not
//! race with them.

use std::time::Duration;

// Timers.

/// A timer up to this long may be a debounce or a frame tick, so it is always waited for. The value
/// lies between the usual 300 ms debounce and 500 ms blink, so that neither is a borderline case.
pub(crate) const MAX_SHORT_TIMER: Duration = Duration::from_millis(350);

/// The longest timer that can be part of an answer.
pub(crate) const MAX_ANSWER_TIMER: Duration = Duration::from_secs(2);

/// An event loop's longer timer is waited for only if it began this soon after the input, so that
/// one which repeats every second is waited for once.
pub(super) const MAX_ANSWER_TIMER_START: Duration = Duration::from_millis(900);

/// How long a worker is followed through one sleep after another.
pub(super) const MAX_WORKER_TIME: Duration = Duration::from_millis(2400);

/// After an `expect`, a program that reads nothing is waited for through sleeps up to this long, since
/// it may be between two parts of its work. It is the longest that fits in the default timeout, and does
/// not grow with the timeout, so that raising that changes no frame.
pub(super) const MAX_SLEEP_AFTER_EXPECT: Duration = Duration::from_millis(9500);

/// Such a sleep must also end this soon after the `expect`, or waiting for it could only time out.
pub(super) fn max_wait_after_expect(timeout: Duration) -> Duration {
    timeout.mul_f64(0.95)
}

/// When the tty's inter-byte timer has surely fired. It runs on the kernel's coarse timer wheel, which
/// may be an eighth and a tick late.
pub(super) fn inter_byte_wait(timer: Duration) -> Duration {
    timer + timer / 4 + Duration::from_millis(40)
}

/// Covers the one-second escape timer of ncurses and vim, where that timer cannot be seen.
pub(super) const HIDDEN_ESCAPE_TIMER: Duration = Duration::from_millis(1200);

// Ticks.

/// How long a ticking program is watched: a debounce may be counted in ticks, unseen by the kernel.
pub(super) const TICK_WATCH: Duration = Duration::from_millis(150);

/// Ticks asked of a fast timer. They are counted as well as timed, since under load time passes
/// while the program does not run.
pub(super) const MAX_TICKS: u64 = 8;

/// How long new short timers may follow one another. A shell loop starts a new `sleep` for every tick,
/// so none of them is ever seen to wake; two whole ticks show that it is a loop.
pub(super) const MAX_NEW_TIMER_WATCH: Duration = MAX_SHORT_TIMER.saturating_mul(2);

/// Whether a timer is so much longer than the one first seen that it is a new one, not the next tick.
pub(super) fn is_new_timer(first: Duration, now: Duration) -> bool {
    now > first * 2
}

/// How much later than the first a deadline must be to be that of the next tick. Any event wakes an
/// event loop, which then waits again for nearly the same moment.
pub(super) fn min_deadline_advance(timer: Duration) -> Duration {
    timer / 2
}

// Programs that never wait.

/// How long a program must keep up some behaviour before that is taken for its way of waiting. Half
/// the timeout is left for the step itself.
pub(crate) fn patience(timeout: Duration) -> Duration {
    Duration::from_millis(2400).min(timeout / 2)
}

/// The same for a loop that looks more like slow work than like a game's. It is just over half the
/// timeout, so that work which fits in half of it is never cut short.
pub(super) fn long_patience(timeout: Duration) -> Duration {
    timeout.mul_f32(0.55)
}

/// How long a detached job that began after some input may hold a step up. Its end may be the answer, so
/// it gets nearly all the time there is. This is real time, so that load cannot turn it into a timeout.
pub(super) fn max_wait_for_detached_job(timeout: Duration) -> Duration {
    timeout.mul_f64(0.8)
}

/// How long a running program is given to fall asleep before its screen is read anyway.
pub(super) const MAX_WAIT_FOR_PAUSE: Duration = Duration::from_millis(100);

/// The same for a cursor or a count, which passes through many values while the program works.
pub(super) fn max_wait_for_long_pause(timeout: Duration) -> Duration {
    timeout / 2
}

/// How long within one wait a program may run without rest before its screen counts as it stands,
/// half drawn or not. It is early enough that a timeout can still name the cells that keep changing.
pub(crate) fn max_time_without_rest(timeout: Duration) -> Duration {
    timeout / 4
}

/// From this far into a wait the first drawing is long over, so what still changes never stops.
pub(crate) fn late_in_wait(timeout: Duration) -> Duration {
    timeout / 2
}

/// The least of the time passed that counts as the program's own. Its threads queue for a processor
/// at the same time, so the sum of their queueing can overstate what load took from it.
pub(super) fn min_own_time(passed: Duration) -> Duration {
    passed / 4
}

// Queries.

/// The longest that the reply to a query is held for a program that does not go to sleep.
pub(crate) const MAX_REPLY_HOLD: Duration = Duration::from_secs(1);

// The quiet window.

/// The longest that a key waits for a quiet screen, so that an animation cannot hold it up for ever.
pub(super) fn max_quiet_wait_for_key(window: Duration) -> Duration {
    window * 5
}

// Sampling.

/// The kernel announces output and exits, but not that a thread has gone to sleep. So the next sample
/// follows after a pause that grows with the wait. No verdict depends on its length.
pub(super) fn pause_between_samples(waited: Duration) -> Duration {
    (waited / 8).clamp(Duration::from_micros(10), MAX_PAUSE)
}

/// The shortest pause while a program that has written nothing is starting. That takes a millisecond or
/// more, and its first output ends the pause, so sampling faster would only take a processor from it.
pub(super) const MIN_PAUSE_AT_START: Duration = Duration::from_micros(400);

/// The longest pause between two samples.
pub(crate) const MAX_PAUSE: Duration = Duration::from_millis(10);

// The virtual clock. Some of these equal one above, and are kept apart from it: they decide at which
// virtual time a frame is taken, so users' snapshots depend on their exact values.

/// The escape timer of ncurses and vim. It passes after a lone Esc, on top of the key's delay.
pub(crate) const ESCAPE_TIMER: Duration = Duration::from_secs(1);

/// A program that is not asking for input, and has no timer within this, is in a long sleep. A signal
/// goes to it at once.
pub(crate) const MIN_LONG_SLEEP: Duration = Duration::from_secs(2);

/// After an `expect` or a `sleep`, a program that is not asking and has no timer within this is done.
pub(crate) const MIN_IDLE_SLEEP: Duration = Duration::from_millis(9500);

/// How long a signal, or the end of the script, waits for a program that is at work in short sleeps.
pub(crate) const MAX_WAIT_FOR_WORK: Duration = Duration::from_millis(2400);

/// How many timers show that a program which does not ask for input is in a loop, as `watch` is.
pub(crate) const MIN_TIMERS_OF_A_LOOP: u32 = 2;

/// The real time after which a sample is returned although the program has not come to rest.
pub(crate) const MAX_SAMPLE_TIME: Duration = Duration::from_millis(50);
