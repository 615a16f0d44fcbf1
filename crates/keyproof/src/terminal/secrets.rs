//! `type env`: typing a value, and keeping it out of the transcript.
//!
//! A program may echo a value in any way, a character at a time and between escape sequences, so it
//! cannot be cut out of the output. A run with secrets records no output at all. It records, whenever a
//! wait ends, the bytes that draw the screen with the secrets hidden.

use std::ffi::OsString;

use keyproof_vt::Screen;

use super::emulation::Emulation;
use super::encode::Input;
use super::transcript::EventKind;
use super::{Terminal, input};
use crate::error::{Error, Result};
use crate::model::{MIN_CUT_CHARS, MIN_PART_CHARS, Setup, Step, Variable};
use crate::snapshot::ansi::repaint;

#[derive(Debug)]
pub(super) struct SecretTyping {
    /// The test's own variables, which come before keyproof's.
    given: Vec<Variable>,
    /// A value is being typed, so the screen may show a part too short to be known.
    pub(super) in_progress: bool,
    /// The screen as the transcript has it.
    pub(super) recorded: Option<Screen>,
}

impl SecretTyping {
    pub(super) fn new(setup: &Setup) -> Self {
        Self { given: setup.env.clone(), in_progress: false, recorded: None }
    }

    pub(super) fn value(&self, name: &str) -> Result<String> {
        let given = self.given.iter().filter(|variable| variable.name == name);
        let value = given.filter_map(|variable| variable.value.clone()).next_back();
        let why = match value.or_else(|| std::env::var_os(name)).map(OsString::into_string) {
            Some(Ok(value)) if !value.is_empty() => return Ok(value),
            // That is what a CI system gives for a secret that it does not have.
            Some(Ok(_)) => "is empty",
            Some(Err(_)) => "is not UTF-8 text",
            None => "is not set",
        };
        Err(Error::invalid(format!("the variable {name} {why}"))
            .help("set it in the environment that keyproof runs in"))
    }
}

pub(super) fn type_env(terminal: &mut Terminal, name: &str) -> Result<()> {
    let value = terminal.emulation.secret_typing.value(name)?;
    terminal.emulation.keep_secret(&value);
    let label = Step::TypeEnv(name.to_owned()).to_string();
    let mut typed = Ok(());
    for (at, character) in value.char_indices() {
        typed = input::wait_until_due(terminal, &Input::typed(character));
        terminal.emulation.secret_typing.in_progress = true;
        typed = typed.and_then(|()| input::give_whole(terminal, &Input::typed(character), &label));
        if typed.is_err() {
            // The program may have echoed any part of what it was given.
            let ends = value[..at].char_indices().map(|(end, _)| end).chain([at]);
            ends.skip(MIN_CUT_CHARS)
                .take(MIN_PART_CHARS)
                .for_each(|end| terminal.emulation.keep_secret(&value[..end]));
            break;
        }
    }
    terminal.emulation.secret_typing.in_progress = false;
    typed
}

impl Emulation {
    pub(super) fn has_secrets(&self) -> bool {
        !self.masks().secrets.is_empty()
    }

    /// The screen without masks, but with the secrets hidden.
    pub(crate) fn screen_without_secrets(&self) -> Screen {
        let mut screen = self.emulator.screen();
        self.masks().secrets.hide_on(&mut screen);
        screen
    }

    /// Brings the transcript's screen up to date, in a run whose output it does not get.
    pub(super) fn record_screen(&mut self) {
        if self.transcript.is_none() || !self.has_secrets() || self.secret_typing.in_progress {
            return;
        }
        let (screen, before) = (self.screen_without_secrets(), self.secret_typing.recorded.take());
        if before.as_ref().is_some_and(|before| before.size() != screen.size()) {
            self.record(|| EventKind::Resize(screen.size()));
        }
        if before.as_ref() != Some(&screen) {
            self.record(|| EventKind::Output(repaint(before.as_ref(), &screen).into_bytes()));
        }
        self.secret_typing.recorded = Some(screen);
    }
}
