//! A screen whose keys are scripted and whose output goes to an emulator.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;

use keyproof_curses::{Error, Limit, Options, Position, Screen, Size, Window};
use keyproof_vt::Emulator;

pub(crate) const ERASE: &str = "\x7f";
pub(crate) const KILL: &str = "\x15";
pub(crate) const LEFT: &str = "\x1bOD";
pub(crate) const DOWN: &str = "\x1bOB";
pub(crate) const F1: &str = "\x1bOP";
pub(crate) const KEYPAD_ENTER: &str = "\x1bOM";

enum Event {
    Byte(u8),
    Failure(ErrorKind),
    Call(Box<dyn FnOnce()>),
}

/// After the last event, the input ends.
#[derive(Clone, Default)]
struct Keys(Rc<RefCell<VecDeque<Event>>>);

impl Read for Keys {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let event = self.0.borrow_mut().pop_front();
        match event {
            None => return Ok(0),
            Some(Event::Byte(byte)) => buffer[0] = byte,
            Some(Event::Failure(kind)) => return Err(kind.into()),
            Some(Event::Call(call)) => {
                call();
                return self.read(buffer);
            }
        }
        Ok(1)
    }
}

#[derive(Clone)]
struct Terminal {
    emulator: Rc<RefCell<Emulator>>,
    sent: Rc<RefCell<Vec<u8>>>,
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.emulator.borrow_mut().feed(bytes);
        self.sent.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Clone)]
pub(crate) struct Rig {
    pub(crate) screen: Rc<Screen>,
    /// The window that lines are read in: `stdscr` unless a test replaces it.
    pub(crate) window: Window,
    keys: Keys,
    terminal: Terminal,
}

pub(crate) fn size(rows: usize, cols: usize) -> Size {
    Size { rows, cols }
}

fn emulator_size(size: Size) -> keyproof_vt::Size {
    keyproof_vt::Size::new(size.cols as u16, size.rows as u16)
}

/// An xterm of 4 rows by 10 columns.
pub(crate) fn rig() -> Rig {
    Rig::with(Options::new(), size(4, 10))
}

impl Rig {
    pub(crate) fn with(options: Options, size: Size) -> Rig {
        Rig::open(options.term("xterm-256color"), size).unwrap()
    }

    /// `None`, with a note, if this machine has no terminfo entry for `term`.
    pub(crate) fn for_term(term: &str, size: Size) -> Option<Rig> {
        match Rig::open(Options::new().term(term), size) {
            Err(Error::UnknownTerminal(_))
                if std::env::var_os("KEYPROOF_STRICT").is_none_or(|on| on != "1") =>
            {
                // Not `eprintln!`, which the test runner hides.
                let _ = writeln!(io::stderr(), "skipped: no terminfo entry for {term}");
                None
            }
            result => Some(result.unwrap()),
        }
    }

    fn open(options: Options, size: Size) -> Result<Rig, Error> {
        let emulator = Rc::new(RefCell::new(Emulator::new(emulator_size(size))));
        let (keys, terminal) = (Keys::default(), Terminal { emulator, sent: Rc::default() });
        let screen = Rc::new(options.size(size).open_streams(keys.clone(), terminal.clone())?);
        Ok(Rig { window: screen.stdscr().clone(), screen, keys, terminal })
    }

    pub(crate) fn at(self, row: usize, col: usize) -> Rig {
        self.window.move_to((row, col)).unwrap();
        self
    }

    pub(crate) fn showing(self, text: &str) -> Rig {
        self.window.add_str(text).unwrap();
        self
    }

    pub(crate) fn keypad(self) -> Rig {
        self.window.configure(|options| options.keypad = true);
        self
    }

    pub(crate) fn scrolling(self) -> Rig {
        self.window.configure(|options| options.scroll = true);
        self
    }

    pub(crate) fn noecho(self) -> Rig {
        self.screen.set_echo(false);
        self
    }

    pub(crate) fn keys(self, bytes: impl AsRef<[u8]>) -> Rig {
        self.keys.0.borrow_mut().extend(bytes.as_ref().iter().map(|&byte| Event::Byte(byte)));
        self
    }

    /// Has the read after the keys so far fail.
    pub(crate) fn failure(self, kind: ErrorKind) -> Rig {
        self.keys.0.borrow_mut().push_back(Event::Failure(kind));
        self
    }

    /// Runs `call` while the engine waits for the key after those so far.
    pub(crate) fn meanwhile(self, call: impl FnOnce(&Rig) + 'static) -> Rig {
        let rig = self.clone();
        self.keys.0.borrow_mut().push_back(Event::Call(Box::new(move || call(&rig))));
        self
    }

    pub(crate) fn resize(&self, size: Size) {
        self.terminal.emulator.borrow_mut().resize(emulator_size(size));
        self.screen.resize(size).unwrap();
    }

    pub(crate) fn terminal(&self) -> keyproof_vt::Screen {
        self.terminal.emulator.borrow().screen()
    }

    pub(crate) fn modes(&self) -> keyproof_vt::Modes {
        self.terminal.emulator.borrow().modes()
    }

    /// Sends the terminal something behind the engine's back.
    pub(crate) fn scribble(&self, text: &str) {
        self.terminal.emulator.borrow_mut().feed(text.as_bytes());
    }

    /// The terminal's rows joined by `/`, without trailing blanks.
    pub(crate) fn shown(&self) -> String {
        self.terminal().rows().join("/").trim_end_matches('/').to_owned()
    }

    pub(crate) fn refreshed(&self) -> String {
        self.window.refresh().unwrap();
        self.shown()
    }

    /// What was sent since this was last called.
    pub(crate) fn sent(&self) -> String {
        String::from_utf8_lossy(&self.terminal.sent.take()).into_owned()
    }

    pub(crate) fn bells(&self) -> u64 {
        self.terminal.emulator.borrow().bells()
    }

    /// `getstr`, or `getnstr` if there is an `n`.
    pub(crate) fn getstr(&self, n: Option<usize>) -> Line {
        match self.window.read_bytes(n.map_or(Limit::Default, Limit::Bytes)) {
            Ok(bytes) => self.line(bytes, None),
            Err(line) => self.line(line.typed, Some(line.cause)),
        }
    }

    /// `get_wstr`, or `getn_wstr` if there is an `n`.
    pub(crate) fn get_wstr(&self, n: Option<usize>) -> Line {
        match self.window.read_line(n.map_or(Limit::Default, Limit::Chars)) {
            Ok(text) => self.line(text.into(), None),
            Err(line) => self.line(line.typed.into(), Some(line.cause)),
        }
    }

    fn line(&self, bytes: Vec<u8>, cause: Option<Error>) -> Line {
        let Position { row, col } = self.window.cursor();
        Line {
            text: String::from_utf8_lossy(&bytes).into_owned(),
            bytes,
            cause: cause.map_or(String::new(), |cause| format!("{cause:?}")),
            shown: self.shown(),
            cursor: (row, col),
            bells: self.bells(),
        }
    }
}

/// What reading a line gave and left behind.
#[derive(Debug, PartialEq)]
pub(crate) struct Line {
    pub(crate) bytes: Vec<u8>,
    pub(crate) text: String,
    /// The name of the error; empty if Enter ended the line.
    pub(crate) cause: String,
    pub(crate) shown: String,
    pub(crate) cursor: (usize, usize),
    pub(crate) bells: u64,
}

impl Line {
    /// Checks that Enter ended the line, and its text, the screen and the bells.
    #[track_caller]
    pub(crate) fn is(&self, text: &str, shown: &str, bells: u64) -> &Line {
        assert_eq!((&*self.cause, &*self.text, &*self.shown, self.bells), ("", text, shown, bells));
        self
    }
}

/// Reads a line with each family, which must agree.
#[track_caller]
pub(crate) fn both(n: Option<usize>, rig: impl Fn() -> Rig) -> Line {
    let line = rig().getstr(n);
    assert_eq!(line, rig().get_wstr(n), "the byte family is on the left");
    line
}

/// Types `keys` and Enter at each family, with no limit.
#[track_caller]
pub(crate) fn enter(keys: &str, rig: impl Fn() -> Rig) -> Line {
    both(None, || rig().keys(keys).keys("\n"))
}

/// A window's rows joined by `/`, without trailing blanks.
pub(crate) fn contents(window: &Window) -> String {
    let copy = window.duplicate();
    let row = |row: usize| copy.move_to((row, 0)).unwrap().row_text(Limit::Default).trim_end().to_owned();
    (0..copy.size().rows).map(row).collect::<Vec<_>>().join("/").trim_end_matches('/').to_owned()
}
