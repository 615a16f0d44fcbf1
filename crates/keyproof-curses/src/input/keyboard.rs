//! Decoding the bytes that arrive into keys and characters.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::keymap::{Keymap, Match};
use super::{Input, Key};
use crate::mouse::Mouse;
use crate::session::Session;
use crate::terminfo::Entry;
use crate::text::Decoded;
use crate::{Error, Result, WindowOptions};

/// How to wait for one key.
#[derive(Clone, Copy)]
pub(crate) struct Wait {
    pub(crate) timeout: Option<Duration>,
    keypad: bool,
    /// For each further byte of what may be a function key.
    escape_timeout: Option<Duration>,
}

/// A character of input, or a byte that is part of none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Char(char),
    Stray(u8),
}

/// Why some input is waiting to be handed out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    /// It was typed, and decoded before it was needed.
    Typed,
    /// The program pushed it back.
    Program,
}

/// Input that has arrived and has not been handed out.
///
/// Nothing here is borrowed during a wait, since C programs call curses from their signal handlers.
pub(crate) struct Keyboard {
    pub(crate) keymap: RefCell<Keymap>,
    pub(crate) mouse: RefCell<Mouse>,
    pub(crate) escape_delay: Cell<Duration>,
    /// Typed bytes lose their eighth bit.
    pub(crate) seven_bits: Cell<bool>,
    /// Read while looking for a function key.
    undecoded: RefCell<Vec<u8>>,
    /// The last comes out first.
    waiting: RefCell<Vec<(Input<u8>, Source)>>,
    /// A [`Key::RESIZE`] is due.
    pub(crate) resized: Cell<bool>,
}

impl Keyboard {
    pub(crate) fn new(entry: &Entry, escape_delay: Duration) -> Keyboard {
        Keyboard {
            keymap: RefCell::new(Keymap::new(entry)),
            mouse: RefCell::new(Mouse::new(entry)),
            escape_delay: Cell::new(escape_delay),
            seven_bits: Cell::new(false),
            undecoded: RefCell::default(),
            waiting: RefCell::default(),
            resized: Cell::new(false),
        }
    }

    pub(crate) fn wait_for(&self, options: WindowOptions) -> Wait {
        let escape_timeout = (!options.no_escape_timeout).then(|| self.escape_delay.get());
        Wait { timeout: options.timeout, keypad: options.keypad, escape_timeout }
    }

    /// Has `input` come out next, as the program asked.
    pub(crate) fn push_back(&self, input: Input<u8>) {
        self.waiting.borrow_mut().push((input, Source::Program));
    }

    /// Whether what comes out next is something that the program pushed back.
    pub(crate) fn has_pushed_back(&self) -> bool {
        self.waiting.borrow().last().is_some_and(|(_, source)| *source == Source::Program)
    }

    fn unread(&self, input: Input<u8>) {
        self.waiting.borrow_mut().push((input, Source::Typed));
    }

    /// Has typed `bytes` come out next, in order.
    pub(crate) fn unread_bytes(&self, bytes: &[u8]) {
        bytes.iter().rev().for_each(|&byte| self.unread(Input::Char(byte)));
    }

    pub(crate) fn has_input(&self) -> bool {
        self.resized.get() || !self.waiting.borrow().is_empty() || !self.undecoded.borrow().is_empty()
    }

    pub(crate) fn discard(&self) {
        self.undecoded.borrow_mut().clear();
        self.waiting.borrow_mut().clear();
    }

    /// The next byte or function key.
    pub(crate) fn next_byte(&self, session: &Session, wait: Wait) -> Result<Input<u8>> {
        loop {
            if !self.has_pushed_back() && self.resized.take() {
                return Ok(Input::Key(Key::RESIZE));
            }
            if let Some((input, _)) = self.waiting.borrow_mut().pop() {
                return Ok(input);
            }
            match self.decode(session, wait) {
                Some(Input::Key(Key::MOUSE)) if !self.read_mouse_reports(session, wait) => {}
                Some(input) => return Ok(input),
                None => self.await_byte(session, wait.timeout)?,
            }
        }
    }

    /// Waits until there is a byte to decode, or a signal has been seen to.
    fn await_byte(&self, session: &Session, timeout: Option<Duration>) -> Result<()> {
        if self.undecoded.borrow().is_empty() {
            let byte = session.read_byte(timeout)?;
            self.undecoded.borrow_mut().extend(byte);
        }
        Ok(())
    }

    /// The byte or function key that has begun to arrive, if any has.
    fn decode(&self, session: &Session, wait: Wait) -> Option<Input<u8>> {
        let first = *self.undecoded.borrow().first()?;
        let mut bytes = self.undecoded.take();
        let key = if wait.keypad { self.function_key(session, &mut bytes, wait) } else { None };
        let byte = if self.seven_bits.get() { first & 0x7F } else { first };
        let (code, length) = key.unwrap_or((byte.into(), 1));
        bytes.drain(..length);
        self.undecoded.replace(bytes);
        Some(u8::try_from(code).map_or(Input::Key(Key(code)), Input::Char))
    }

    /// The code of the key that `bytes` start with and its length, reading more of them while it may be one.
    fn function_key(&self, session: &Session, bytes: &mut Vec<u8>, wait: Wait) -> Option<(i32, usize)> {
        for length in 1.. {
            while bytes.len() < length {
                bytes.extend(session.read_byte(wait.escape_timeout).ok()?);
            }
            match self.keymap.borrow().lookup(&bytes[..length]) {
                Match::Key(code) => return Some((code, length)),
                Match::Prefix => {}
                Match::Nothing => break,
            }
        }
        None
    }

    /// Reads the report that follows [`Key::MOUSE`], and those that come soon enough to make a click with it.
    /// Returns whether the program should get the key.
    fn read_mouse_reports(&self, session: &Session, wait: Wait) -> bool {
        if !self.mouse.borrow().started {
            return true;
        }
        let interval = self.mouse.borrow().click_interval;
        loop {
            let read = self.mouse.borrow().reader();
            let Some(report) = read(std::iter::from_fn(|| self.report_byte(session, wait))) else { break };
            if !self.mouse.borrow_mut().record(&report) {
                return true;
            }
            match self.await_byte(session, Some(interval)).ok().and_then(|()| self.decode(session, wait)) {
                Some(Input::Key(Key::MOUSE)) => continue,
                Some(other) => self.unread(other),
                None => {}
            }
            break;
        }
        self.mouse.borrow_mut().resolve_clicks()
    }

    fn report_byte(&self, session: &Session, wait: Wait) -> Option<u8> {
        while self.undecoded.borrow().is_empty() {
            self.await_byte(session, wait.escape_timeout).ok()?;
        }
        Some(self.undecoded.borrow_mut().remove(0))
    }

    /// The next whole character or function key. If input fails in the middle of a character, its first
    /// bytes are dropped.
    pub(crate) fn next_unit(&self, session: &Session, wait: Wait) -> Result<Input<Unit>, Error> {
        let mut bytes = [0; 4];
        for length in 1..=bytes.len() {
            bytes[length - 1] = match self.next_byte(session, wait)? {
                Input::Char(byte) => byte,
                Input::Key(key) if length == 1 || key == Key::RESIZE => {
                    self.unread_bytes(&bytes[..length - 1]);
                    return Ok(Input::Key(key));
                }
                key => {
                    self.unread(key);
                    self.unread_bytes(&bytes[1..length - 1]);
                    break;
                }
            };
            match session.encoding.decode(&bytes[..length]) {
                Decoded::Char(character) => return Ok(Input::Char(Unit::Char(character))),
                Decoded::Incomplete => {}
                Decoded::Invalid => {
                    self.unread_bytes(&bytes[1..length]);
                    break;
                }
            }
        }
        Ok(Input::Char(Unit::Stray(bytes[0])))
    }
}
