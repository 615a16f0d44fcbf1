//! What the terminal has for the program and for whoever drives it, apart from the screen.

use std::fmt::{self, Write};

use crate::geometry::Size;
use crate::limits;

#[derive(Default)]
pub(crate) struct Outbox {
    pub(crate) replies: Vec<u8>,
    pub(crate) bells: u64,
    pub(crate) clipboard: Option<String>,
    pub(crate) size_request: Option<Size>,
    /// S8C1T: replies begin and end with single C1 bytes.
    pub(super) eight_bit: bool,
    unknown: Vec<(String, u64)>,
    /// Unknown sequences that came after the list was full and are not on it.
    unlisted: u64,
    scratch: String,
}

impl Outbox {
    /// Queues a reply, which is written with 7-bit controls.
    pub(super) fn reply(&mut self, reply: fmt::Arguments<'_>) {
        if self.is_full() {
            return;
        }
        self.format(reply);
        let mut bytes = self.scratch.bytes();
        while let Some(byte) = bytes.next() {
            let c1 = if byte == 0x1b && self.eight_bit { bytes.next() } else { None };
            self.replies.push(c1.map_or(byte, |second| second + 0x40));
        }
    }

    /// Whether replies are being dropped, so that a costly one need not be worked out.
    pub(super) fn is_full(&self) -> bool {
        self.replies.len() >= limits::REPLY_BYTES
    }

    /// Counts a sequence that was not understood. The description must be short and printable.
    #[cold]
    pub(crate) fn unknown(&mut self, description: fmt::Arguments<'_>) {
        self.format(description);
        if let Some((_, count)) = self.unknown.iter_mut().find(|(known, _)| *known == self.scratch) {
            *count += 1;
        } else if self.unknown.len() < limits::UNKNOWN_KINDS {
            self.unknown.push((self.scratch.clone(), 1));
        } else {
            self.unlisted += 1;
        }
    }

    pub(crate) fn unknown_sequences(&self) -> Vec<(String, u64)> {
        let others = (self.unlisted > 0).then(|| ("others".to_owned(), self.unlisted));
        self.unknown.iter().cloned().chain(others).collect()
    }

    fn format(&mut self, text: fmt::Arguments<'_>) {
        self.scratch.clear();
        // Writing to a `String` cannot fail.
        let _ = self.scratch.write_fmt(text);
    }
}
