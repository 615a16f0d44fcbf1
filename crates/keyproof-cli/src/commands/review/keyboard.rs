//! The keys that the user presses, without the text that they paste. A paste must never decide anything.

use std::io::{self, Write};
use std::time::Duration;

use keyproof_curses::{Error, Input, InputMode, Result, Screen};
use rustix::process::{Signal, kill_current_process_group};

const PASTE_START: &str = "\x1b[200~";
const PASTE_END: &str = "\x1b[201~";

/// How long the rest of a paste may take to arrive. One with no brackets comes in pieces a moment apart.
const MAX_BRACKETED_GAP: Duration = Duration::from_secs(2);
const MAX_GAP: Duration = Duration::from_millis(100);

/// From this many characters, a paste with no brackets may have been cut into pieces.
const MIN_LONG_PASTE: usize = 64;

pub(super) enum Event {
    Key(Input),
    /// A paste, or several characters at once, which is how a paste comes if the terminal has no brackets.
    Paste,
    /// The terminal has closed.
    End,
}

/// The terminal's input, with bracketed paste on.
pub(super) struct Keyboard<'a>(&'a Screen);

impl<'a> Keyboard<'a> {
    pub(super) fn new(screen: &'a Screen) -> Result<Self> {
        screen.set_echo(false);
        screen.set_escape_delay(Duration::from_millis(50));
        screen.stdscr().configure(|options| options.keypad = true);
        // Ctrl+C and Ctrl+Z come as keys, so that bracketed paste can be turned off before they act.
        screen.set_input_mode(InputMode::Raw)?;
        bracket_pastes(true);
        Ok(Self(screen))
    }

    pub(super) fn next(&self) -> Result<Event> {
        let first = match self.read(None) {
            Err(Error::EndOfInput) => return Ok(Event::End),
            first => first?,
        };
        let Input::Char(character) = first else { return Ok(Event::Key(first)) };
        let mut text = String::from(character);
        while let Ok(next) = self.read(Some(gap_after(&text))) {
            if let Input::Char(character) = next {
                text.push(character);
            } else if text.chars().count() == 1 {
                self.0.unread_key(next);
                break;
            }
        }
        let signal = match text.as_str() {
            "\x03" => Signal::INT,
            "\x1a" => Signal::TSTP,
            _ if text.chars().count() == 1 => return Ok(Event::Key(first)),
            // Alt+a, or a key that terminfo does not know.
            _ if character == '\x1b' && !text.starts_with(PASTE_START) => return Ok(Event::Key(first)),
            // A key that is held down may repeat faster than the screen is drawn.
            _ if "hjklnp".contains(character) && text.chars().all(|other| other == character) => {
                return Ok(Event::Key(first));
            }
            _ => return Ok(Event::Paste),
        };
        bracket_pastes(false);
        let _ = kill_current_process_group(signal);
        bracket_pastes(true);
        Ok(Event::Key(first))
    }

    fn read(&self, timeout: Option<Duration>) -> Result<Input> {
        self.0.stdscr().configure(|options| options.timeout = timeout);
        loop {
            match self.0.stdscr().read_key() {
                Err(Error::Interrupted) => {}
                Err(Error::InvalidByte(_)) => return Ok(Input::Char(char::REPLACEMENT_CHARACTER)),
                key => return key,
            }
        }
    }
}

/// How long to wait for more after this much has come at once.
fn gap_after(text: &str) -> Duration {
    match text.strip_prefix(PASTE_START) {
        Some(rest) if !rest.ends_with(PASTE_END) => MAX_BRACKETED_GAP,
        None if !text.starts_with('\x1b') && text.chars().nth(MIN_LONG_PASTE).is_some() => MAX_GAP,
        _ => Duration::ZERO,
    }
}

impl Drop for Keyboard<'_> {
    fn drop(&mut self) {
        bracket_pastes(false);
    }
}

fn bracket_pastes(on: bool) {
    let mut stdout = io::stdout();
    let _ = stdout.write_all(if on { b"\x1b[?2004h" } else { b"\x1b[?2004l" }).and_then(|()| stdout.flush());
}
