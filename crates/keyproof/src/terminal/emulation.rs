//! The terminal's side of the pty: the emulator, and what is kept of the program's output.

use std::time::Duration;

use std::sync::{Mutex, PoisonError, Weak};

use keyproof_vt::{Emulator, Screen, Size, Width};

use super::health::OutputTail;
use super::keyboard::Keyboard;
use super::secrets::SecretTyping;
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
    pub(super) secret_typing: SecretTyping,
    width: Width,
    view: View,
    /// The screen just before the last input.
    pub(super) before_input: Screen,
    /// A copy of the screen to keep up to date, while another thread is showing it.
    pub(crate) mirror: Weak<Mutex<Screen>>,
}

impl Emulation {
    pub(super) fn new(setup: &Setup, workspace: &Workspace) -> Self {
        let mut emulator = Emulator::new(setup.size);
        emulator.set_width(setup.width);
        emulator.set_theme(setup.theme);
        let (mut masks, secret_typing) =
            (Masks::new(setup.masks.clone(), workspace.name()), SecretTyping::new(setup));
        // A variable that cannot be typed is an error only at its step.
        let values = setup.secret_variables.iter().filter_map(|name| secret_typing.value(name).ok());
        values.for_each(|value| masks.secrets.add(&value));
        Self {
            keyboard: Keyboard::new(setup, &workspace.cwd),
            tail: OutputTail::default(),
            transcript: setup.keep_transcript.then(|| Transcript::new(setup)),
            secret_typing,
            width: setup.width,
            view: View::new(masks, &emulator),
            before_input: emulator.screen(),
            mirror: Weak::new(),
            emulator,
        }
    }

    pub(crate) fn masks(&self) -> &Masks {
        &self.view.masks
    }

    pub(super) fn keep_secret(&mut self, value: &str) {
        self.view.masks.secrets.add(value);
        self.view.invalidate();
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
        let bytes = if self.secret_typing.in_progress { &[] } else { bytes };
        self.record(|| EventKind::Input { label: label.to_owned(), bytes: bytes.to_vec() });
    }

    pub(super) fn resize(&mut self, size: Size) {
        self.emulator.resize(size);
        self.view.invalidate();
        self.secret_typing.recorded = None;
        self.record(|| EventKind::Resize(size));
    }

    pub(crate) fn record(&mut self, event: impl FnOnce() -> EventKind) {
        if let Some(transcript) = &mut self.transcript {
            transcript.push(event());
        }
    }

    /// Sentences on what may have spoiled the screen.
    pub(super) fn screen_warnings(&self) -> Vec<String> {
        let emoji = (self.width != Width::Graphemes && self.emulator.had_joined_emoji()).then(|| {
            "the program drew a joined emoji; if the text after it is out of place, add `width graphemes`"
                .to_owned()
        });
        let unknown = self.unknown_sequences().map(|sentence| self.masks().secrets.hide_in(&sentence));
        unknown.into_iter().chain(emoji).collect()
    }

    /// A sentence that lists the sequences the emulator did not know, if there were any.
    fn unknown_sequences(&self) -> Option<String> {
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
        // Half of a secret would not be recognised.
        let is_whole = !self.in_synchronized_update() && !self.secret_typing.in_progress;
        if let Some(mirror) = self.mirror.upgrade().filter(|_| is_whole) {
            *mirror.lock().unwrap_or_else(PoisonError::into_inner) = self.screen_without_secrets();
        }
        if !self.has_secrets() {
            self.record(|| EventKind::Output(bytes.to_vec()));
        }
        Response { replies: self.emulator.take_replies(), new_size: self.emulator.take_size_request() }
    }

    fn receive_captured_stderr(&mut self, bytes: &[u8]) {
        self.tail.feed(bytes);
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
