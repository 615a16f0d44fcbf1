//! From the terminal's mouse reports to the events that a program asked for.

mod event;
mod report;

use std::time::Duration;

use event::Action;
pub use event::{MouseEvent, MouseMask};
pub(crate) use report::switch;
use report::{Format, Report};

use crate::terminfo::Entry;

/// As in ncurses: a sixth of a second, and eight events.
const USUAL_CLICK_INTERVAL: Duration = Duration::from_millis(166);
const MAX_EVENTS: usize = 8;

const MODIFIER_BITS: [(u32, MouseMask); 3] =
    [(4, MouseMask::SHIFT), (8, MouseMask::ALT), (16, MouseMask::CTRL)];
const MOTION_BIT: u32 = 32;
const BUTTON_BITS: u32 = 0b1100_0011;

/// Each action that follows another to make a third.
const COMBINATIONS: [[Action; 3]; 3] = [
    [Action::Press, Action::Release, Action::Click],
    [Action::Click, Action::Click, Action::DoubleClick],
    [Action::DoubleClick, Action::Click, Action::TripleClick],
];

pub(crate) struct Mouse {
    format: Format,
    /// The program has asked for events at some time. Until then reports are left for it to read.
    pub(crate) started: bool,
    pub(crate) wanted: MouseMask,
    pub(crate) click_interval: Duration,
    /// The presses of the buttons that are down.
    held: MouseMask,
    /// Oldest first.
    events: Vec<MouseEvent>,
}

impl Mouse {
    pub(crate) fn new(entry: &Entry) -> Mouse {
        Mouse {
            format: Format::of(entry),
            started: false,
            wanted: MouseMask::empty(),
            click_interval: USUAL_CLICK_INTERVAL,
            held: MouseMask::empty(),
            events: Vec::new(),
        }
    }

    /// A reader of one report. It does not borrow the mouse, since it waits for the bytes.
    pub(crate) fn reader<I: Iterator<Item = u8>>(&self) -> impl FnOnce(I) -> Option<Report> + use<I> {
        let format = self.format;
        move |bytes| format.read(bytes)
    }

    /// Queues a report's event. Returns whether it may be part of a click.
    pub(crate) fn record(&mut self, report: &Report) -> bool {
        let kind = self.action(report);
        let modifiers = MODIFIER_BITS.iter().filter(|(bit, _)| report.code & bit != 0);
        self.push(MouseEvent::new(modifiers.fold(kind, |kind, &(_, key)| kind | key), report.position));
        !kind.intersects(MouseMask::MOTION | MouseMask::BUTTON4_PRESSED | MouseMask::BUTTON5_PRESSED)
    }

    fn action(&mut self, report: &Report) -> MouseMask {
        let released = match (report.code & BUTTON_BITS, report.released) {
            _ if report.code & MOTION_BIT != 0 => return MouseMask::MOTION,
            (64, false) => return MouseMask::BUTTON4_PRESSED,
            (65, false) => return MouseMask::BUTTON5_PRESSED,
            (button @ 0..=2, false) => {
                let press = Action::Press.of(button + 1);
                let was_held = self.held.contains(press);
                self.held |= press;
                return if was_held { MouseMask::MOTION } else { press };
            }
            (button @ 0..=2, true) => self.held & Action::Press.of(button + 1),
            // The X10 format does not say which button came up.
            (3, false) => self.held,
            _ => MouseMask::empty(),
        };
        self.held -= released;
        if released.is_empty() {
            MouseMask::MOTION
        } else {
            Action::Release.of_buttons_with(Action::Press, released)
        }
    }

    pub(crate) fn push(&mut self, event: MouseEvent) {
        if self.events.len() == MAX_EVENTS {
            self.events.remove(0);
        }
        self.events.push(event);
    }

    /// The kinds that are wanted, and those that they are made of.
    fn needed(&self) -> MouseMask {
        COMBINATIONS.iter().rev().fold(self.wanted, |needed, &[first, second, result]| {
            needed | first.of_buttons_with(result, needed) | second.of_buttons_with(result, needed)
        })
    }

    /// Makes clicks of the queued events, and drops those that are not wanted. Returns whether any are left.
    pub(crate) fn resolve_clicks(&mut self) -> bool {
        let (needed, mut resolved) = (self.needed(), Vec::<MouseEvent>::new());
        for mut event in std::mem::take(&mut self.events) {
            while let Some(both) = resolved.last().and_then(|&last| combined(last, event, needed)) {
                resolved.pop();
                event = both;
            }
            resolved.push(event);
        }
        resolved.retain(|event| event.kind.intersects(self.wanted));
        self.events = resolved;
        !self.events.is_empty()
    }

    /// The newest event, as in ncurses.
    pub(crate) fn take(&mut self) -> Option<MouseEvent> {
        let needed = self.needed();
        std::iter::from_fn(|| self.events.pop()).find(|event| event.kind.intersects(needed))
    }
}

/// The one event that two in a row make, if it is needed.
fn combined(earlier: MouseEvent, later: MouseEvent, needed: MouseMask) -> Option<MouseEvent> {
    COMBINATIONS.iter().find_map(|&[first, second, result]| {
        let made =
            result.of_buttons_with(first, earlier.kind) & result.of_buttons_with(second, later.kind) & needed;
        let kind = (later.kind - second.of_buttons_with(result, made)) | made;
        (!made.is_empty() && earlier.position == later.position).then_some(MouseEvent { kind, ..later })
    })
}
