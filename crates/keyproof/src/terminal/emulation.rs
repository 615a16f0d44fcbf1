//! The terminal's side of the pty: the emulator, and what is kept of the program's output.

use std::time::Duration;

use keyproof_vt::{Emulator, Screen, Size};

use super::health::OutputTail;
use super::keyboard::Keyboard;
use super::transcript::{EventKind, Transcript};
use super::view::View;
use crate::model::{Masks, Setup};
use crate::process::{Output, Response, Workspace};

#[derive(Debug)]
pub(crate) struct Emulation {
    pub(crate) emulator: Emulator,
    pub(super) keyboard: Keyboard,
    pub(super) tail: OutputTail,
    pub(super) transcript: Option<Transcript>,
    view: View,
    /// The screen just before the last input.
    pub(super) before_input: Screen,
}

impl Emulation {
    pub(super) fn new(setup: &Setup, workspace: &Workspace) -> Self {
        let emulator = Emulator::new(setup.size);
        Self {
            keyboard: Keyboard::new(setup, &workspace.cwd),
            tail: OutputTail::default(),
            transcript: setup.keep_transcript.then(|| Transcript::new(setup.size)),
            view: View::new(Masks { given: setup.masks.clone(), folder: workspace.name() }, &emulator),
            before_input: emulator.screen(),
            emulator,
        }
    }

    pub(crate) fn masks(&self) -> &Masks {
        &self.view.masks
    }

    pub(super) fn screen(&mut self) -> &Screen {
        self.view.screen(&self.emulator)
    }

    pub(crate) fn masked_screen(&mut self) -> &Screen {
        self.view.refresh(&self.emulator);
        &self.view.masked
    }

    /// The masked screen as it was when last asked for, if it looks different now.
    pub(super) fn take_change(&mut self) -> Option<Screen> {
        self.view.refresh(&self.emulator)
    }

    pub(super) fn input_sent(&mut self, label: &str, bytes: &[u8]) {
        self.before_input = self.screen().clone();
        self.tail.input_sent();
        self.record(|| EventKind::Input { label: label.to_owned(), bytes: bytes.to_vec() });
    }

    pub(super) fn resize(&mut self, size: Size) {
        self.emulator.resize(size);
        self.view.invalidate();
        self.record(|| EventKind::Resize(size));
    }

    pub(crate) fn record(&mut self, event: impl FnOnce() -> EventKind) {
        if let Some(transcript) = &mut self.transcript {
            transcript.push(event());
        }
    }

    /// A sentence that lists the sequences the emulator did not know, if there were any.
    pub(super) fn unknown_sequences(&self) -> Option<String> {
        let unknown = self.emulator.unknown_sequences();
        let list: Vec<String> =
            unknown.iter().map(|(sequence, count)| format!("{sequence} ({count}x)")).collect();
        (!list.is_empty())
            .then(|| format!("the emulator ignored sequences it does not know: {}", list.join(", ")))
    }
}

impl Output for Emulation {
    fn receive(&mut self, bytes: &[u8]) -> Response {
        self.emulator.feed(bytes);
        self.view.invalidate();
        self.tail.feed(bytes);
        self.record(|| EventKind::Output(bytes.to_vec()));
        Response { replies: self.emulator.take_replies(), new_size: self.emulator.take_size_request() }
    }

    fn set_time(&mut self, time: Duration) {
        self.transcript.iter_mut().for_each(|transcript| transcript.virtual_time = Some(time));
    }

    fn in_synchronized_update(&self) -> bool {
        self.emulator.modes().synchronized_update
    }

    fn in_sequence(&self) -> bool {
        self.emulator.mid_sequence()
    }
}
