//! How far the virtual clock moves for each step. All times are the program's, from its start.

use std::time::Duration;

use crate::model::Delays;
use crate::settle::thresholds::{
    ESCAPE_TIMER, MAX_WAIT_FOR_WORK, MIN_IDLE_SLEEP, MIN_LONG_SLEEP, MIN_TIMERS_OF_A_LOOP,
};
use crate::settle::{Goal, HeldUp, Settled};

/// The program at one time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    pub(super) now: Duration,
    pub(super) next_timer: Option<Duration>,
    pub(super) asking: bool,
    pub(super) unread_input: bool,
    pub(super) exited: bool,
    /// It has said that its picture is unfinished.
    pub(super) drawing: bool,
}

impl Moment {
    fn sleeps_longer_than(&self, time: Duration) -> bool {
        self.next_timer.is_none_or(|timer| timer > self.now + time)
    }
}

/// Where time goes next in a wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    /// Nothing that the program does before this can end the wait.
    EndOfDelay(Duration),
    Timer(Duration),
    /// No timer is due before the wait runs out.
    Timeout(Duration),
}

#[derive(Debug)]
pub(super) struct Schedule {
    delays: Delays,
    /// The test's own timeout. A wait may have another.
    timeout: Duration,
    /// When the last input was sent or, before the first, when the program first asked for one.
    last_input: Option<Duration>,
    end_of_key_delay: Duration,
    /// An `expect` or a `sleep` is over since the last input.
    expect_passed: bool,
    /// The program has looped for a whole timeout without asking for input, so it is not waited for again.
    never_asks: bool,
    wait: Wait,
}

#[derive(Debug, Default)]
struct Wait {
    /// When it began. The delays do not count toward the timeout, so they move this on.
    began: Duration,
    timeout: Duration,
    timers: u32,
    /// The earliest time at which any goal that was checked at this moment can be met.
    earliest: Option<Duration>,
    now: Duration,
}

impl Schedule {
    pub(super) fn new(delays: Delays, timeout: Duration) -> Self {
        Self {
            delays,
            timeout,
            last_input: None,
            end_of_key_delay: Duration::ZERO,
            expect_passed: false,
            never_asks: false,
            wait: Wait { timeout, ..Wait::default() },
        }
    }

    pub(super) fn input_sent(&mut self, now: Duration, lone_escape: bool) {
        self.last_input = Some(now);
        self.end_of_key_delay =
            now + self.delays.key + if lone_escape { ESCAPE_TIMER } else { Duration::ZERO };
        self.expect_passed = false;
    }

    pub(super) fn expect_passed(&mut self) {
        self.expect_passed = true;
    }

    /// The program asks for input, or has ended.
    pub(super) fn saw_asking(&mut self, now: Duration) {
        self.last_input.get_or_insert(now);
        self.never_asks = false;
    }

    pub(super) fn has_asked(&self) -> bool {
        self.last_input.is_some()
    }

    pub(super) fn end_of_key_delay(&self) -> Duration {
        self.end_of_key_delay
    }

    pub(super) fn wait_began(&mut self, now: Duration, timeout: Duration) {
        self.wait = Wait { began: now.max(self.end_of_key_delay), timeout, now, ..Wait::default() };
    }

    pub(super) fn waited(&self, now: Duration) -> Duration {
        now.saturating_sub(self.wait.began)
    }

    /// When the delays that the goal asks for are over.
    pub(super) fn end_of_delays(&self, goal: Goal) -> Duration {
        match goal {
            // So an `expect` sees what is shown only for a moment after a key.
            Goal::Paused => Duration::ZERO,
            Goal::LongPaused | Goal::Waiting | Goal::Interruptible => self.end_of_key_delay,
            Goal::Stable | Goal::Finished => self
                .last_input
                .map_or(Duration::ZERO, |input| input + self.delays.snap)
                .max(self.end_of_key_delay),
        }
    }

    /// Whether a program at rest meets the goal.
    pub(super) fn check(&mut self, goal: Goal, moment: &Moment) -> Settled {
        let due = self.end_of_delays(goal);
        self.wait.now = moment.now;
        self.wait.earliest = Some(self.wait.earliest.map_or(due, |earliest| earliest.min(due)));
        if moment.now < due {
            self.wait.began = self.wait.began.max(due);
            return Err(HeldUp::Delay);
        }
        let waited = self.waited(moment.now);
        if moment.exited {
            return Ok(());
        }
        let excused = match goal {
            Goal::Interruptible => {
                self.expect_passed
                    || moment.sleeps_longer_than(MIN_LONG_SLEEP)
                    || self.out_of_patience(waited)
            }
            Goal::Finished => {
                self.expect_passed
                    && (moment.sleeps_longer_than(MIN_LONG_SLEEP) || self.out_of_patience(waited))
            }
            _ if moment.unread_input => false,
            Goal::Paused => true,
            Goal::LongPaused => moment.sleeps_longer_than(MIN_LONG_SLEEP) || waited >= self.wait.timeout / 2,
            Goal::Waiting | Goal::Stable => false,
        };
        if excused {
            Ok(())
        } else if moment.unread_input {
            Err(HeldUp::UnreadInput)
        } else if !self.is_waiting(moment) {
            Err(HeldUp::NotAsking)
        } else if goal == Goal::Stable && moment.drawing {
            Err(HeldUp::SynchronizedUpdate)
        } else {
            Ok(())
        }
    }

    fn out_of_patience(&self, waited: Duration) -> bool {
        waited >= MAX_WAIT_FOR_WORK.min(self.wait.timeout / 2)
    }

    fn is_waiting(&mut self, moment: &Moment) -> bool {
        let left = self.wait.timeout.max(self.timeout).saturating_sub(self.waited(moment.now));
        let is_done = self.expect_passed && moment.sleeps_longer_than(MIN_IDLE_SLEEP.min(left));
        let loops = self.wait.timers >= MIN_TIMERS_OF_A_LOOP && moment.next_timer.is_some();
        if !moment.asking && loops && (left.is_zero() || is_done) {
            self.never_asks = true;
            self.last_input.get_or_insert(Duration::ZERO);
        }
        moment.asking || self.never_asks || is_done
    }

    /// Whether a program that has computed for long meets the goal. Its time cannot move, so only what
    /// needs no time can go on.
    pub(super) fn is_met_while_computing(&self, goal: Goal, moment: &Moment) -> bool {
        match goal {
            // What a program leaves behind may run for ever.
            _ if moment.exited => true,
            Goal::Paused | Goal::LongPaused => !moment.unread_input,
            Goal::Interruptible => true,
            Goal::Finished => self.expect_passed,
            Goal::Waiting | Goal::Stable => false,
        }
    }

    /// Where to move time, now that the last moment has not ended the wait.
    pub(super) fn next(&mut self, next_timer: Option<Duration>) -> Next {
        let end = self.wait.began + self.wait.timeout;
        if let Some(earliest) = self.wait.earliest.take().filter(|&earliest| earliest > self.wait.now) {
            return Next::EndOfDelay(earliest);
        }
        let next_timer = next_timer.filter(|&timer| timer <= end);
        // Whatever waits for the key's delay must be checked when that ends, timer or not.
        if self.end_of_key_delay > self.wait.now
            && next_timer.is_none_or(|timer| timer > self.end_of_key_delay)
        {
            return Next::EndOfDelay(self.end_of_key_delay);
        }
        self.wait.timers += u32::from(next_timer.is_some());
        next_timer.map_or(Next::Timeout(end), Next::Timer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }

    fn schedule() -> Schedule {
        Schedule::new(Delays { key: ms(50), snap: ms(1000) }, ms(10_000))
    }

    /// Waits from `now` on a program that has these timers and asks for input from `asks_from` on. Returns
    /// the time at which the goal is met.
    fn wait(
        schedule: &mut Schedule,
        goal: Goal,
        now: u64,
        timers: &[u64],
        asks_from: u64,
    ) -> Result<u64, HeldUp> {
        let mut now = ms(now);
        schedule.wait_began(now, ms(10_000));
        loop {
            let next_timer = timers.iter().copied().map(ms).find(|&timer| timer > now);
            let moment = Moment { now, next_timer, asking: now >= ms(asks_from), ..Moment::default() };
            if moment.asking {
                schedule.saw_asking(now);
            }
            match schedule.check(goal, &moment) {
                Ok(()) => return Ok(now.as_millis() as u64),
                Err(reason) if schedule.waited(now) >= ms(10_000) => return Err(reason),
                Err(_) => {
                    let (Next::EndOfDelay(time) | Next::Timer(time) | Next::Timeout(time)) =
                        schedule.next(next_timer);
                    now = time;
                }
            }
        }
    }

    #[test]
    fn the_first_frame_comes_a_snap_delay_after_the_first_request_for_input() {
        assert_eq!(wait(&mut schedule(), Goal::Waiting, 0, &[100, 300], 300), Ok(300));
        assert_eq!(wait(&mut schedule(), Goal::Stable, 0, &[100, 300], 300), Ok(1300));
    }

    #[test]
    fn the_snap_delay_includes_the_keys_and_an_esc_outlasts_its_timer() {
        let mut schedule = schedule();
        schedule.input_sent(ms(200), false);
        assert_eq!(wait(&mut schedule, Goal::Waiting, 200, &[], 0), Ok(250));
        assert_eq!(wait(&mut schedule, Goal::Stable, 250, &[], 0), Ok(1200));
        assert_eq!(wait(&mut schedule, Goal::Stable, 1200, &[], 0), Ok(1200));
        schedule.input_sent(ms(1200), true);
        assert_eq!(wait(&mut schedule, Goal::Waiting, 1200, &[], 0), Ok(2250));
    }

    #[test]
    fn the_delays_do_not_count_toward_the_timeout() {
        let mut schedule = Schedule::new(Delays { key: ms(20_000), snap: ms(60_000) }, ms(10_000));
        schedule.input_sent(ms(0), false);
        assert_eq!(wait(&mut schedule, Goal::Stable, 0, &[69_000], 69_000), Ok(69_000));
    }

    #[test]
    fn one_long_sleep_is_no_loop() {
        assert_eq!(wait(&mut schedule(), Goal::Stable, 0, &[10_200], u64::MAX), Err(HeldUp::NotAsking));
    }

    #[test]
    fn a_loop_that_never_asks_is_waited_for_once() {
        let (mut schedule, timers) = (schedule(), [2000, 4000, 6000, 8000, 10_000, 12_000]);
        assert_eq!(wait(&mut schedule, Goal::Stable, 0, &timers, u64::MAX), Ok(10_000));
        assert_eq!(wait(&mut schedule, Goal::Stable, 11_000, &timers, u64::MAX), Ok(11_000));
    }

    #[test]
    fn after_an_expect_a_sleep_that_outlasts_the_timeout_is_not_waited_for() {
        let mut schedule = schedule();
        schedule.expect_passed();
        assert_eq!(wait(&mut schedule, Goal::Stable, 0, &[4000, 11_000], u64::MAX), Ok(4000));
    }

    #[test]
    fn a_signal_waits_for_short_sleeps_but_not_for_a_long_one() {
        assert_eq!(wait(&mut schedule(), Goal::Interruptible, 0, &[300, 100_000], u64::MAX), Ok(300));
    }
}
