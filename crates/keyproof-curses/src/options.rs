//! Opening a screen.

use std::cell::{Cell, RefCell};
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use crate::display::Display;
use crate::input::Keyboard;
use crate::os::{Guard, Tty};
use crate::session::{Device, Session};
use crate::terminfo::Entry;
use crate::{Encoding, Result, Screen, Size};

/// Erase and kill when there is no tty to ask: DEL and Ctrl+U.
const USUAL_EDITING_CHARACTERS: [Option<u8>; 2] = [Some(0x7F), Some(0x15)];
const USUAL_ESCAPE_DELAY_MS: usize = 1000;

/// How to open a [`Screen`], when [`Screen::new`] will not do.
#[doc(alias = "newterm")]
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    term: Option<String>,
    size: Option<Size>,
    encoding: Encoding,
    editing_characters: Option<[Option<u8>; 2]>,
    leave_signals: bool,
}

impl Options {
    /// The defaults, which each method describes.
    pub fn new() -> Options {
        Options::default()
    }

    /// The terminal type. The default is `$TERM`.
    pub fn term(self, name: impl Into<String>) -> Options {
        Options { term: Some(name.into()), ..self }
    }

    /// A size that only [`Screen::resize`] changes. The default is `$LINES` and `$COLUMNS` where set, or
    /// else the tty's size, which is then followed, or else the terminal type's.
    pub fn size(self, size: Size) -> Options {
        Options { size: Some(size), ..self }
    }

    /// The terminal's encoding. The default is UTF-8.
    pub fn encoding(self, encoding: Encoding) -> Options {
        Options { encoding, ..self }
    }

    /// The bytes that erase a character and kill the line, `None` disabling one. The defaults are the
    /// tty's, or else DEL and Ctrl+U.
    pub fn editing_characters(self, erase: Option<u8>, kill: Option<u8>) -> Options {
        Options { editing_characters: Some([erase, kill]), ..self }
    }

    /// Whether to restore the terminal on a panic, `SIGINT`, `SIGTERM`, `SIGQUIT` and `SIGTSTP`, and to
    /// follow `SIGWINCH`. On by default. A signal that the program handles or ignores is left alone.
    pub fn handle_signals(self, on: bool) -> Options {
        Options { leave_signals: !on, ..self }
    }

    /// Opens a screen on two descriptors, which are duplicated. Either may be a pipe or a file.
    pub fn open(self, input: impl AsFd, output: impl AsFd) -> Result<Screen> {
        let tty = Arc::new(Tty::new(input.as_fd(), output.as_fd())?);
        let guard = (!self.leave_signals).then(|| Guard::new(Arc::clone(&tty)));
        self.start(Device::Tty { tty, guard })
    }

    /// Opens a screen on any reader and writer.
    ///
    /// Timeouts are up to the reader: [`io::ErrorKind::TimedOut`] or [`io::ErrorKind::WouldBlock`] means
    /// that no key came in time. The writer must not turn LF into CR LF.
    pub fn open_streams(self, reader: impl Read + 'static, writer: impl Write + 'static) -> Result<Screen> {
        self.start(Device::Streams {
            reader: RefCell::new(Box::new(reader)),
            writer: RefCell::new(Box::new(writer)),
        })
    }

    pub(crate) fn open_standard(self) -> Result<Screen> {
        io::stdout().flush()?;
        self.open(io::stdin(), io::stdout())
    }

    fn start(self, device: Device) -> Result<Screen> {
        let name = self.term.or_else(|| std::env::var("TERM").ok()).unwrap_or_default();
        let entry = Entry::load(&name)?;
        let found = device.tty().and_then(Tty::size).unwrap_or(Size {
            rows: entry.number("lines").unwrap_or(24),
            cols: entry.number("cols").unwrap_or(80),
        });
        let side =
            |variable: &str, found: usize| number_in(variable).filter(|&side| side > 0).unwrap_or(found);
        let size =
            self.size.unwrap_or(Size { rows: side("LINES", found.rows), cols: side("COLUMNS", found.cols) });
        let from_tty = || device.tty().and_then(Tty::editing_characters);
        let [erase, kill] = self.editing_characters.or_else(from_tty).unwrap_or(USUAL_EDITING_CHARACTERS);
        let escape_delay =
            Duration::from_millis(number_in("ESCDELAY").unwrap_or(USUAL_ESCAPE_DELAY_MS) as u64);
        Screen::start(Session {
            display: RefCell::new(Display::new(&entry, size.checked()?, self.encoding)?),
            keyboard: Keyboard::new(&entry, escape_delay),
            name,
            entry,
            device,
            encoding: self.encoding,
            erase,
            kill,
            echo: Cell::new(true),
            return_is_newline: Cell::new(true),
            dialect: Cell::default(),
            mode: Cell::default(),
            active: Cell::new(false),
            fixed_size: self.size.is_some() || size != found,
            windows: RefCell::default(),
        })
    }
}

fn number_in(variable: &str) -> Option<usize> {
    std::env::var(variable).ok()?.trim().parse().ok()
}
