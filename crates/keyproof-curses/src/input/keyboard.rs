//! Decoding the bytes that arrive into keys and characters.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::keymap::{Keymap, Match};
use super::{Input, Key};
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

/// Input that has arrived and has not been handed out.
///
/// Nothing here is borrowed during a wait, since C programs call curses from their signal handlers.
pub(crate) struct Keyboard {
    pub(crate) keymap: Keymap,
    pub(crate) escape_delay: Cell<Duration>,
    /// Read while looking for a function key.
    undecoded: RefCell<Vec<u8>>,
    /// Pushed back; the last comes out first.
    unread: RefCell<Vec<Input<u8>>>,
    /// A [`Key::RESIZE`] is due.
    pub(crate) resized: Cell<bool>,
}

impl Keyboard {
    pub(crate) fn new(entry: &Entry, escape_delay: Duration) -> Keyboard {
        Keyboard {
            keymap: Keymap::new(entry),
            escape_delay: Cell::new(escape_delay),
            undecoded: RefCell::default(),
            unread: RefCell::default(),
            resized: Cell::new(false),
        }
    }

    pub(crate) fn wait_for(&self, options: WindowOptions) -> Wait {
        let escape_timeout = (!options.no_escape_timeout).then(|| self.escape_delay.get());
        Wait { timeout: options.timeout, keypad: options.keypad, escape_timeout }
    }

    pub(crate) fn unread(&self, input: Input<u8>) {
        self.unread.borrow_mut().push(input);
    }

    /// Has `bytes` come out next, in order.
    pub(crate) fn unread_bytes(&self, bytes: &[u8]) {
        self.unread.borrow_mut().extend(bytes.iter().rev().map(|&byte| Input::Char(byte)));
    }

    pub(crate) fn has_input(&self) -> bool {
        self.resized.get() || !self.unread.borrow().is_empty() || !self.undecoded.borrow().is_empty()
    }

    pub(crate) fn discard(&self) {
        self.undecoded.borrow_mut().clear();
        self.unread.borrow_mut().clear();
    }

    /// The next byte or function key.
    pub(crate) fn next_byte(&self, session: &Session, wait: Wait) -> Result<Input<u8>> {
        let mut bytes = loop {
            if self.resized.take() {
                return Ok(Input::Key(Key::RESIZE));
            }
            if let Some(input) = self.unread.borrow_mut().pop() {
                return Ok(input);
            }
            if !self.undecoded.borrow().is_empty() {
                break self.undecoded.take();
            }
            if let Some(byte) = session.read_byte(wait.timeout)? {
                self.undecoded.borrow_mut().push(byte);
            }
        };
        let key = if wait.keypad { self.function_key(session, &mut bytes, wait) } else { None };
        let (input, length) =
            key.map_or((Input::Char(bytes[0]), 1), |(key, length)| (Input::Key(key), length));
        bytes.drain(..length);
        self.undecoded.replace(bytes);
        Ok(input)
    }

    /// The key that `bytes` start with and its length, reading more of them while it may be one.
    fn function_key(&self, session: &Session, bytes: &mut Vec<u8>, wait: Wait) -> Option<(Key, usize)> {
        for length in 1.. {
            while bytes.len() < length {
                bytes.extend(session.read_byte(wait.escape_timeout).ok()?);
            }
            match self.keymap.lookup(&bytes[..length]) {
                Match::Key(key) => return Some((key, length)),
                Match::Prefix => {}
                Match::Nothing => break,
            }
        }
        None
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
