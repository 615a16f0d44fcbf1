//! A record of a run, from which every screen in it can be drawn again.

use std::time::{Duration, Instant};

use keyproof_vt::{Emulator, Size, Theme, Width};

use crate::model::Setup;

/// The memory that one transcript may take. Later events are dropped.
const MAX_BYTES: usize = 32 << 20;

/// Something that happened in a run.
#[derive(Clone, Debug)]
pub(crate) enum EventKind {
    /// The next step of the script began.
    Step,
    /// The program had settled, and was given this input.
    Input {
        /// The key or step, as a script writes it.
        label: String,
        /// What went to the program.
        bytes: Vec<u8>,
    },
    /// The program wrote this.
    Output(Vec<u8>),
    /// The terminal was resized.
    Resize(Size),
    /// The frame of this name was taken.
    Frame(String),
}

impl EventKind {
    /// Does to a screen what the event did.
    pub(crate) fn replay(&self, emulator: &mut Emulator) {
        match self {
            Self::Output(bytes) => {
                emulator.feed(bytes);
                emulator.take_replies();
            }
            Self::Resize(size) => emulator.resize(*size),
            Self::Step | Self::Input { .. } | Self::Frame(_) => {}
        }
    }
}

/// An [`EventKind`] and its time.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    /// The time since the program started, on its own clock.
    pub(crate) at: Duration,
    /// What happened.
    pub(crate) kind: EventKind,
}

/// The events of one run, in order.
#[derive(Clone, Debug)]
pub(crate) struct Transcript {
    /// The terminal's size at the start.
    pub(crate) size: Size,
    /// The terminal's colours.
    pub(crate) theme: Theme,
    width: Width,
    /// The events.
    pub(crate) events: Vec<Event>,
    /// Whether later events were dropped to bound memory.
    pub(crate) truncated: bool,
    began: Instant,
    /// The time on the virtual clock, if the program runs on one.
    pub(super) virtual_time: Option<Duration>,
    bytes: usize,
}

impl Transcript {
    /// The terminal as the run began with it, on which to replay the events.
    pub(crate) fn emulator(&self) -> Emulator {
        let mut emulator = Emulator::with_scrollback(self.size, 0);
        emulator.set_width(self.width);
        emulator.set_theme(self.theme);
        emulator
    }

    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            size: setup.size,
            theme: setup.theme,
            width: setup.width,
            events: Vec::new(),
            truncated: false,
            began: Instant::now(),
            virtual_time: None,
            bytes: 0,
        }
    }

    /// Whether the events' times are those of a virtual clock.
    pub(crate) fn has_virtual_time(&self) -> bool {
        self.virtual_time.is_some()
    }

    pub(super) fn push(&mut self, kind: EventKind) {
        self.bytes += size_of::<Event>();
        if let EventKind::Output(bytes) | EventKind::Input { bytes, .. } = &kind {
            self.bytes += bytes.len();
        }
        self.truncated = self.bytes > MAX_BYTES;
        if !self.truncated {
            self.events.push(Event { at: self.virtual_time.unwrap_or_else(|| self.began.elapsed()), kind });
        }
    }
}
