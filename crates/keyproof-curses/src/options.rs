//! Opening a screen.

use std::cell::{Cell, RefCell};
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use crate::canvas::USUAL_TAB_SIZE;
use crate::device::Device;
use crate::display::Display;
use crate::input::Keyboard;
use crate::os::{Guard, Tty};
use crate::session::Session;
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
    entry: Option<Entry>,
    size_sources: SizeSources,
}

/// What may give the terminal's size in place of its entry.
#[derive(Clone, Copy, Debug)]
pub struct SizeSources {
    /// The tty.
    pub tty: bool,
    /// `$LINES` and `$COLUMNS`, which come before the tty.
    pub environment: bool,
}

impl Default for SizeSources {
    fn default() -> SizeSources {
        SizeSources { tty: true, environment: true }
    }
}

impl SizeSources {
    /// The size of a terminal whose tty, if it has one, reports `of_tty`.
    pub fn size(self, entry: &Entry, of_tty: Option<Size>) -> Size {
        let side = |variable: &str, of_tty: Option<usize>, capability: &str| {
            let known = [number_in(variable).filter(|_| self.environment), of_tty, entry.number(capability)];
            known.into_iter().flatten().find(|&side| side > 0)
        };
        let of_tty = of_tty.filter(|_| self.tty);
        Size {
            rows: side("LINES", of_tty.map(|size| size.rows), "lines").unwrap_or(24),
            cols: side("COLUMNS", of_tty.map(|size| size.cols), "cols").unwrap_or(80),
        }
    }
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

    /// Uses an entry that the C library has loaded and shown to the program, and sizes the screen as it does.
    #[doc(hidden)]
    pub fn entry(self, entry: Entry, size_sources: SizeSources) -> Options {
        Options { entry: Some(entry), size_sources, ..self }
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
        let entry = self.entry.map_or_else(|| Entry::load(&name), Ok)?;
        let of_tty = device.tty().and_then(Tty::size);
        let size = self.size.unwrap_or_else(|| self.size_sources.size(&entry, of_tty));
        let found = SizeSources { tty: true, environment: false }.size(&entry, of_tty);
        let from_tty = || device.tty().and_then(Tty::editing_characters);
        let [erase, kill] = self.editing_characters.or_else(from_tty).unwrap_or(USUAL_EDITING_CHARACTERS);
        let escape_delay =
            Duration::from_millis(number_in("ESCDELAY").unwrap_or(USUAL_ESCAPE_DELAY_MS) as u64);
        Screen::start(Session {
            display: RefCell::new(Display::new(&entry, size.checked()?, self.encoding)?),
            keyboard: Keyboard::new(&entry, escape_delay),
            name,
            entry: RefCell::new(entry),
            device,
            encoding: self.encoding,
            erase,
            kill,
            echo: Cell::new(true),
            return_is_newline: Cell::new(true),
            dialect: Cell::default(),
            mode: Cell::default(),
            active: Cell::new(false),
            fixed_size: self.size.is_some() || size != found || !self.size_sources.tty,
            reserved: Cell::default(),
            tab_size: Rc::new(Cell::new(USUAL_TAB_SIZE)),
            windows: RefCell::default(),
        })
    }
}

fn number_in(variable: &str) -> Option<usize> {
    std::env::var(variable).ok()?.trim().parse().ok()
}
