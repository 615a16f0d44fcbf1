//! The loop that every step waits in: look, judge, and pause until something may have changed.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use keyproof_vt::Position;
use rustix::termios::{LocalModes, SpecialCodeIndex};

use super::Terminal;
use crate::error::{Error, ErrorKind, Result};
use crate::mask::{Mask, differing_cells};
use crate::settle::{Goal, Look, Thread};
use crate::text::show_duration;
use crate::{Expectation, Settle};

/// The kernel announces output and exits, but not that a thread has gone to sleep. So the harness
/// looks again after a pause that grows with the wait. No verdict depends on its length.
const SHORTEST_PAUSE: Duration = Duration::from_micros(10);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

/// The most threads and masks that one error lists.
const MOST_LISTED: usize = 12;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes every step of every terminal in this process fail from now on, so that each unwinds and
/// removes its temporary folder. It may be called from a signal handler.
pub fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

/// Whether [`interrupt`] has been called.
pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

pub(super) fn broken(error: io::Error) -> Error {
    Error::io("use the terminal", error)
}

/// The cells that changed late in a wait, when the first drawing is long over.
#[derive(Default)]
struct LateChanges {
    cells: BTreeSet<Position>,
    count: u32,
}

impl Terminal {
    pub(crate) fn settle(&mut self, goal: Goal) -> Result<()> {
        self.wait(None, |terminal, look| Ok(terminal.judge.met(goal, look)))
    }

    /// Looks at the program until `done` says so. A timeout is blamed on `wanted`, if given.
    pub(super) fn wait(
        &mut self,
        wanted: Option<&Expectation>,
        mut done: impl FnMut(&mut Self, &Look) -> Result<bool>,
    ) -> Result<()> {
        let mut began = Instant::now();
        let mut queued = self.pty.queued();
        let mut last_still = began;
        let mut late = LateChanges::default();
        loop {
            let look = self.look()?;
            // A long paste is timed from when the program last took some of it.
            if self.pty.queued() < queued {
                (began, queued) = (look.at, self.pty.queued());
            }
            let waited = look.at - began;
            let is_late = waited > self.timeout / 2;
            if look.still {
                last_still = look.at;
            }
            // A running program may be halfway through a frame, so its picture counts only if no
            // better one is to be had.
            let never_still = self.judge.is_restless() || look.at - last_still > self.timeout / 4;
            if (look.still || look.blind || never_still)
                && let Some(old) = self.view.repaint(&self.pty)
            {
                self.judge.picture_changed(look.at);
                if is_late {
                    late.cells.extend(differing_cells(&old, &self.view.picture));
                    late.count += 1;
                }
            }
            if done(self, &look)? {
                if look.blind && self.method == Settle::Kernel {
                    announce_fallback();
                }
                return Ok(());
            }
            if waited >= self.timeout {
                return Err(self.timed_out(wanted, &look, &late));
            }
            self.pause(waited / 8)?;
        }
    }

    pub(super) fn pause(&self, length: Duration) -> Result<()> {
        self.pty.pause(self.keeper.exit_notice(), length.clamp(SHORTEST_PAUSE, LONGEST_PAUSE)).map_err(broken)
    }

    /// Moves all bytes that can move, and asks the kernel what the program is doing.
    pub(super) fn look(&mut self) -> Result<Look> {
        if interrupted() {
            return Err(Error::new(ErrorKind::Interrupted, "interrupted"));
        }
        let mut look = self.sample().map_err(broken)?;
        if self.pty.asked.is_some_and(|asked| look.awaits_replies(asked)) {
            self.pty.answer().map_err(broken)?;
            (look.still, look.unread) = (false, true);
        }
        self.judge.observe(&look);
        Ok(look)
    }

    fn sample(&mut self) -> io::Result<Look> {
        let at = Instant::now();
        // The exit comes before the output, so that all that was written before it is read.
        self.exit = self.keeper.exit()?;
        self.pty.has_unread_input()?;
        self.pty.pump()?;
        self.modes = self.pty.modes()?;
        let mut threads = self.threads();
        let mut still = threads.iter().flatten().all(Thread::asleep);
        let mut flushed = true;
        if still {
            flushed = self.probe.flush_inner_terminals();
            // The program may have changed its modes between their reading and its sleep.
            let timer = self.read_timer();
            self.modes = self.pty.modes()?;
            still = timer == self.read_timer();
        }
        let unread = self.pty.has_unread_input()?;
        still = still && !self.pty.pump()?;
        if still && let Some(threads) = &mut threads {
            let first = std::mem::replace(threads, self.threads().unwrap_or_default());
            let state = |thread: &Thread| (thread.tid, thread.runs, thread.activity);
            // A program that has ended is not still until the keeper has said how.
            let alive = |thread: &Thread| thread.pid == self.keeper.program() && !thread.dead();
            still = (self.exit.is_some() || first.iter().any(alive))
                && first.iter().map(state).eq(threads.iter().map(state));
        }
        let emulator = &self.pty.emulator;
        let mut look = Look {
            at,
            blind: threads.is_none() || !flushed,
            threads: threads.unwrap_or_default(),
            still,
            unread,
            exited: self.exit.is_some(),
            raw: !self.modes.local_modes.contains(LocalModes::ICANON),
            drawing: emulator.modes().synchronized_update,
            written: self.pty.written,
        };
        look.blind |= still && look.reader_may_be_hidden();
        look.drawing |= look.blind && emulator.mid_sequence();
        Ok(look)
    }

    fn threads(&mut self) -> Option<Vec<Thread>> {
        if self.method == Settle::Kernel { self.probe.sample(self.read_timer()) } else { None }
    }

    /// How long the tty lets a `read` wait, as under curses' `halfdelay`.
    fn read_timer(&self) -> Option<Duration> {
        let codes = &self.modes.special_codes;
        let timed =
            !self.modes.local_modes.contains(LocalModes::ICANON) && codes[SpecialCodeIndex::VMIN] == 0;
        timed.then(|| Duration::from_millis(100 * u64::from(codes[SpecialCodeIndex::VTIME])))
    }

    fn timed_out(&mut self, wanted: Option<&Expectation>, look: &Look, late: &LateChanges) -> Error {
        let after = format!("timed out after {}", show_duration(self.timeout));
        let unmet = wanted.and_then(|expectation| self.shortfall(expectation));
        let mut error = if let Some(unmet) = unmet {
            Error::new(ErrorKind::Unmet, format!("{after}: {unmet}"))
        } else if late.count > 1 {
            unstable(&after, &late.cells)
        } else if look.drawing {
            Error::new(
                ErrorKind::Timeout,
                format!("{after}: the program never ended its synchronized update"),
            )
        } else if look.unread {
            Error::new(ErrorKind::Timeout, format!("{after}: the program has not read its input"))
        } else {
            let help = if look.still && look.raw {
                "if it is slow, raise `timeout`; if it takes keys without ever blocking, use `settle quiet`"
            } else if look.still {
                "if it never reads the terminal, `expect` what it shows first; if it is slow, raise `timeout`"
            } else {
                "if it is slow, raise `timeout`; if it never sleeps, use `settle quiet`"
            };
            Error::new(ErrorKind::Timeout, format!("{after}: the program is not waiting for input"))
                .help(help)
        };
        // A process's idle helper threads say little, so its first thread and the busy ones come first.
        let mut threads = self.probe.sample(self.read_timer()).unwrap_or_default();
        threads.sort_by_key(|thread| thread.tid != thread.pid && thread.asleep());
        for thread in threads.iter().take(MOST_LISTED) {
            error = error.note(thread.to_string());
        }
        if threads.len() > MOST_LISTED {
            error = error.note(format!("and {} more threads", threads.len() - MOST_LISTED));
        }
        error
    }
}

fn unstable(after: &str, cells: &BTreeSet<Position>) -> Error {
    let masks = Mask::covering(cells);
    if masks.is_empty() {
        return Error::new(ErrorKind::Unstable, format!("{after}: the cursor never stopped changing"));
    }
    let list = |show: fn(&Mask) -> String| {
        masks.iter().take(MOST_LISTED).map(show).collect::<Vec<String>>().join(" and ")
    };
    Error::new(
        ErrorKind::Unstable,
        format!("{after}: the screen never stopped changing at {}", list(Mask::place)),
    )
    .with_changing_cells(cells.iter().copied())
    .help(format!("hide the changing cells with {}", list(|mask| format!("`{mask}`"))))
}

fn announce_fallback() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let window = show_duration(Settle::WINDOW);
        let _ = writeln!(
            io::stderr(),
            "keyproof: the kernel does not say what the program waits for, so settling falls back to a quiet window of {window}"
        );
    });
}
