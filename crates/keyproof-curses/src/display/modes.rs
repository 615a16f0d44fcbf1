//! The modes that curses puts the terminal in, and takes it out of again.

use super::Display;
use crate::terminfo::Entry;
use crate::{Error, Pair, Result, mouse};

/// How the terminal shows its cursor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visibility {
    /// Not at all: 0 in C.
    Hidden,
    /// As usual: 1 in C.
    #[default]
    Normal,
    /// More noticeably than usual: 2 in C.
    Strong,
}

impl Visibility {
    fn capability(self) -> &'static str {
        match self {
            Visibility::Hidden => "civis",
            Visibility::Normal => "cnorm",
            Visibility::Strong => "cvvis",
        }
    }
}

impl Display {
    /// Returns the visibility that the cursor had.
    pub(crate) fn set_visibility(
        &mut self,
        entry: &Entry,
        visibility: Visibility,
        send: bool,
    ) -> Result<Visibility> {
        if visibility != self.visibility {
            let bytes = entry.string(visibility.capability());
            if bytes.is_empty() {
                return Err(Error::Unsupported("show its cursor that way"));
            }
            if send {
                self.bytes().extend(bytes);
            }
        }
        Ok(std::mem::replace(&mut self.visibility, visibility))
    }

    /// Tells the terminal whether to send the keypad sequences that its entry lists.
    pub(crate) fn set_keypad(&mut self, entry: &Entry, on: bool) {
        if std::mem::replace(&mut self.keypad, on) != on {
            self.bytes().extend(entry.string(if on { "smkx" } else { "rmkx" }));
        }
    }

    /// Tells the terminal whether to report the mouse: now if `send`, and whenever it is taken over.
    pub(crate) fn set_mouse(&mut self, entry: &Entry, on: bool, send: bool) {
        if std::mem::replace(&mut self.mouse, on) != on && send {
            self.bytes().extend(mouse::switch(entry, on));
        }
    }

    /// Takes over the terminal, assuming nothing about its state.
    pub(crate) fn enter(&mut self, entry: &Entry) {
        let mut bytes = entry.string("smcup");
        bytes.extend(entry.template("csr").expand(&[0, self.size().rows - 1]));
        let cursor = (self.visibility != Visibility::Normal).then(|| self.visibility.capability());
        let keypad = self.keypad.then_some("smkx");
        for name in ["enacs", "sgr0", "rmacs", "rmir", "smam"].into_iter().chain(cursor).chain(keypad) {
            bytes.extend(entry.string(name));
        }
        if self.mouse {
            bytes.extend(mouse::switch(entry, true));
        }
        bytes.extend(self.output.palette.redefinitions(entry));
        self.output.start(&bytes);
        self.repaint = true;
    }

    /// The bytes that hand the terminal back, whatever was being drawn.
    pub(crate) fn farewell(&self, entry: &Entry) -> Vec<u8> {
        let mut bytes = if self.mouse { mouse::switch(entry, false) } else { Vec::new() };
        bytes.extend(entry.string("sgr0"));
        bytes.extend(entry.template("cup").expand(&[self.size().rows - 1, 0]));
        // Without an alternate screen the shell's prompt comes on this row, so it gets the shell's colours.
        if self.output.palette.colors(Pair(0)) != Default::default() {
            bytes.extend(["op", "el"].map(|name| entry.string(name)).concat());
        }
        let cursor = (self.visibility != Visibility::Normal).then_some("cnorm");
        let colors = self.output.palette.is_redefined().then_some("oc");
        for name in cursor.into_iter().chain(colors).chain(["rmkx", "rmcup", "cr"]) {
            bytes.extend(entry.string(name));
        }
        bytes
    }
}
