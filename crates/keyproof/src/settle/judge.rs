//! The rules that turn looks at a program into "it has settled".

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::Settle;
use super::look::{Activity, Look, Thread};
use super::polling::{Polling, Proof};
use super::routine::Routine;
use super::timers::{LONGER, SHORT, ShortTimers};

/// How long a program must keep up some behaviour before that is taken for its way of waiting. Like
/// the other limits here it is no round number, so that a program's own delays do not race with it.
const PATIENCE: Duration = Duration::from_millis(2400);

/// An event loop's longer timer is waited for only if it began this soon after the input, so that
/// one which repeats every second is waited for once.
const CHAIN: Duration = Duration::from_millis(900);

/// After an `expect`, a program that reads nothing and has no timer within this is done for now.
const FAR: Duration = Duration::from_millis(9500);

/// Covers the one-second escape timer of ncurses and vim, where timers cannot be seen.
const BLIND_ESCAPE: Duration = Duration::from_millis(1200);

/// How long a running program is given to fall asleep before its screen is read anyway.
const GLIMPSE: Duration = Duration::from_millis(100);

/// What a step needs of the program before it acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// It has read all earlier input and wants more.
    Waiting,
    /// It is waiting, or busy with something that a signal is meant to interrupt.
    Interruptible,
    /// It is waiting, and its screen will not change soon.
    Stable,
    /// It has nothing more to do for now, whatever its screen does.
    Finished,
}

/// What is known since the last input.
#[derive(Debug)]
struct Turn {
    began: Instant,
    /// The input was a lone Esc, whose timer may still be running.
    escape: Option<ShortTimers>,
    /// An `expect` has passed, so the test has seen the answer that it wanted.
    vouched: bool,
    answered: bool,
    /// Time during which the program wanted a processor and had none.
    starved: Duration,
    first_waiting: Option<Instant>,
    /// The program's own time when it was last seen still.
    last_still: Duration,
    /// When the picture last changed, or input was last unread.
    quiet_from: Instant,
    /// Short timers since the picture last changed.
    calm: ShortTimers,
    /// Short timers, whatever the picture did.
    rest: ShortTimers,
}

impl Turn {
    fn new(began: Instant, escape: bool) -> Self {
        Self {
            began,
            escape: escape.then(ShortTimers::default),
            vouched: false,
            answered: false,
            starved: Duration::ZERO,
            first_waiting: None,
            last_still: Duration::ZERO,
            quiet_from: began,
            calm: ShortTimers::default(),
            rest: ShortTimers::default(),
        }
    }

    /// The program's own time: the clock's, less what load took from it.
    fn spent(&self, look: &Look) -> Duration {
        let clock = look.at.saturating_duration_since(self.began);
        // Threads starve at the same time, so the sum can overstate.
        clock.saturating_sub(self.starved).max(clock / 4)
    }

    /// Whether the thread is on a longer timer that began soon after the input.
    fn on_early_timer(&self, thread: &Thread) -> bool {
        let soon = self.first_waiting.is_none_or(|first| thread.since < first + CHAIN);
        soon && thread.wakes_within(LONGER) && !thread.wakes_within(SHORT)
    }

    /// Whether the thread's timer will have run out by the time that an answer may take.
    fn wakes_in_time(&self, thread: &Thread) -> bool {
        let due = thread.timer.filter(|&timer| timer <= LONGER).map(|timer| thread.since + timer);
        due.zip(self.first_waiting).is_some_and(|(due, first)| due <= first + PATIENCE)
    }
}

/// Decides when a program has settled.
#[derive(Debug)]
pub(crate) struct Judge {
    window: Duration,
    timeout: Duration,
    masked: bool,
    turn: Turn,
    polling: Polling,
    /// Some part of the program never sleeps.
    restless: bool,
    routine: Routine,
    starved: HashMap<u32, Duration>,
    exited: bool,
    written: u64,
    last_output: Instant,
}

impl Judge {
    /// `masked` says that the test hides part of the screen, and so expects it to keep changing.
    pub(crate) fn new(settle: Settle, timeout: Duration, masked: bool, now: Instant) -> Self {
        Self {
            window: if let Settle::Quiet(window) = settle { window } else { Settle::WINDOW },
            timeout,
            masked,
            turn: Turn::new(now, false),
            polling: Polling::default(),
            restless: false,
            routine: Routine::default(),
            starved: HashMap::new(),
            exited: false,
            written: 0,
            last_output: now,
        }
    }

    /// Input, a signal or a resize has just gone to the program.
    pub(crate) fn input_sent(&mut self, now: Instant, lone_escape: bool) {
        self.turn = Turn::new(now, lone_escape);
        self.polling.restart();
    }

    /// The masked screen differs from when it was last looked at.
    pub(crate) fn picture_changed(&mut self, now: Instant) {
        self.turn.answered = true;
        self.turn.quiet_from = now;
        self.turn.calm = ShortTimers::default();
    }

    /// An `expect` has passed.
    pub(crate) fn vouch(&mut self) {
        self.turn.vouched = true;
    }

    /// Takes in a look. Every look passes through here before any question is asked about it.
    pub(crate) fn observe(&mut self, look: &Look) {
        if look.exited && !std::mem::replace(&mut self.exited, true) {
            // What the program left running gets its full share of patience.
            self.turn = Turn::new(look.at, false);
        }
        let before = |thread: &Thread| self.starved.get(&thread.tid).copied().unwrap_or_default();
        let lost = look.threads.iter().map(|thread| thread.starved.saturating_sub(before(thread))).max();
        self.turn.starved += lost.unwrap_or_default();
        self.starved.clear();
        self.starved.extend(look.threads.iter().map(|thread| (thread.tid, thread.starved)));
        if std::mem::replace(&mut self.written, look.written) != look.written {
            self.last_output = look.at;
        }
        if look.unread {
            self.turn.quiet_from = look.at;
        }

        let spent = self.turn.spent(look);
        if !look.still {
            self.restless |= spent.saturating_sub(self.turn.last_still) >= self.patience();
            return;
        }
        self.turn.last_still = spent;
        self.restless = false;
        if !look.reading() {
            let proof = Proof {
                likely: self.patience(),
                unlikely: self.timeout.mul_f32(0.55),
                vouched: self.turn.vouched,
            };
            self.polling.saw_no_reader(look, spent, &proof);
        } else if self.turn.escape.is_none() {
            // After Esc even a program that polls blocks, to wait for the rest of a sequence.
            self.polling.saw_reader();
        }
    }

    pub(crate) fn met(&mut self, goal: Goal, look: &Look) -> bool {
        let out_of_patience = self.turn.spent(look) >= self.patience();
        let vouched = self.turn.vouched;
        let excused = match goal {
            // What a program leaves behind may run for ever.
            _ if look.exited && out_of_patience => true,
            Goal::Waiting => {
                self.restless && !look.unread && (look.reading() || look.raw && self.streaming(look))
            }
            Goal::Interruptible => {
                out_of_patience || look.dormant() || vouched && !look.blind && self.paused(look)
            }
            Goal::Stable => {
                let quiet = look.at - self.turn.quiet_from >= self.patience();
                self.restless && self.masked && self.streaming(look) && quiet && !look.drawing
            }
            Goal::Finished => vouched && (out_of_patience || look.dormant()),
        };
        excused
            || if look.blind || self.polling.by_signal(look) {
                self.quiet(goal, look)
            } else {
                self.settled(goal, look)
            }
    }

    /// Whether the program has read its input and its screen is not in the middle of being drawn,
    /// though it may have more to do.
    pub(crate) fn paused(&self, look: &Look) -> bool {
        let lingering = self.turn.spent(look).saturating_sub(self.turn.last_still) >= GLIMPSE;
        !look.unread && (look.still || lingering)
    }

    /// Whether the program has read its input, and will do nothing more for a good while.
    pub(crate) fn parked(&self, look: &Look) -> bool {
        !look.unread && (look.dormant() || self.turn.spent(look) >= self.timeout / 2)
    }

    /// Whether the program has not been still for so long that it may never be.
    pub(crate) fn is_restless(&self) -> bool {
        self.restless
    }

    fn patience(&self) -> Duration {
        PATIENCE.min(self.timeout / 2)
    }

    fn streaming(&self, look: &Look) -> bool {
        look.at - self.last_output < SHORT
    }

    fn waiting(&self, look: &Look) -> bool {
        let idle = look.reading() || self.polling.rests(look) || self.turn.vouched && !look.wakes_within(FAR);
        look.still && (look.exited || idle && !look.unread)
    }

    fn settled(&mut self, goal: Goal, look: &Look) -> bool {
        if !self.waiting(look) {
            return false;
        }
        self.turn.first_waiting.get_or_insert(look.at);
        if !self.escape_timer_ran_out(look) {
            return false;
        }
        if matches!(goal, Goal::Waiting | Goal::Interruptible) {
            self.routine.assume(look);
            return true;
        }
        let answer_due = look.threads.iter().any(|thread| self.may_yet_answer(thread, look));
        let drawing = look.drawing && !look.exited && goal == Goal::Stable;
        let ran_out =
            self.turn.calm.have_run_out(look) || goal == Goal::Finished && self.turn.rest.have_run_out(look);
        let stable = ran_out && !answer_due && !drawing;
        if stable {
            self.routine.learn(look);
        }
        stable
    }

    /// Whether the thread is on a timer that the last input may have started.
    fn may_yet_answer(&self, thread: &Thread, look: &Look) -> bool {
        let sleeps = thread.activity == Activity::Sleep;
        let is_worker = sleeps || thread.activity == Activity::Thread && self.routine.lacks(thread);
        let works = is_worker && look.reading() && self.routine.is_known() && self.turn.wakes_in_time(thread);
        // An event loop's timer that follows an answer is more likely to take a message away than to
        // bring one. In line mode the tty's own echo changes the screen, and that is no answer.
        let answered = self.turn.answered && look.raw;
        (works || self.turn.on_early_timer(thread) && (sleeps || !answered))
            && !self.routine.includes(thread, look)
    }

    fn escape_timer_ran_out(&mut self, look: &Look) -> bool {
        let turn = &mut self.turn;
        let Some(short) = &mut turn.escape else { return true };
        // An event loop shows only its nearest timer, so a tick hides the escape timer. Then only an
        // answer, or enough time, shows that it is over.
        let outwaited = turn.first_waiting.is_some_and(|first| look.at - first >= BLIND_ESCAPE);
        let ticks_done =
            short.have_run_out(look) && outwaited || turn.answered && turn.calm.have_run_out(look);
        let running = |thread: &Thread| thread.since >= turn.began && turn.on_early_timer(thread);
        if (ticks_done || !look.wakes_within(SHORT)) && !look.threads.iter().any(running) {
            turn.escape = None;
        }
        turn.escape.is_none()
    }

    /// The fallback: guess from a screen that has stopped changing.
    fn quiet(&self, goal: Goal, look: &Look) -> bool {
        let busy = look.threads.iter().any(|thread| !thread.asleep());
        if look.exited && !busy {
            return look.still;
        }
        let elapsed = look.at.saturating_duration_since(self.turn.began);
        let started = look.written > 0 || elapsed >= self.patience();
        let escaped = self.turn.escape.is_none() || elapsed >= BLIND_ESCAPE;
        let quiet = look.at - self.turn.quiet_from >= self.window;
        let settled = match goal {
            Goal::Stable => quiet && !look.drawing,
            // An animation must not hold up the next key for ever.
            _ => quiet || elapsed >= self.window * 5,
        };
        started && escaped && settled && !busy && !look.unread
    }
}

#[cfg(test)]
mod tests;
