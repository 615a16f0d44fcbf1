//! The keyboard and the mouse.

use std::time::Duration;

use super::Screen;
use crate::{Dialect, Error, Input, InputMode, Key, MouseEvent, MouseMask, Result};

/// The keyboard.
impl Screen {
    /// How keys arrive.
    pub fn input_mode(&self) -> InputMode {
        self.session.mode()
    }

    /// Sets how keys arrive.
    #[doc(alias = "cbreak", alias = "raw", alias = "halfdelay")]
    pub fn set_input_mode(&self, mode: InputMode) -> Result<()> {
        self.session.set_mode(mode)
    }

    /// Whether what is typed is added to the window that reads it.
    #[doc(alias = "echo", alias = "noecho")]
    pub fn set_echo(&self, on: bool) {
        self.session.echo.set(on);
    }

    /// Whether Return is read as `'\n'` and not as `'\r'`.
    #[doc(alias = "nl", alias = "nonl")]
    pub fn set_return_is_newline(&self, on: bool) {
        self.session.return_is_newline.set(on);
    }

    /// Sets what function keys do during line input.
    pub fn set_dialect(&self, dialect: Dialect) {
        self.session.dialect.set(dialect);
    }

    /// How long to wait after Esc for the rest of a function key: `$ESCDELAY` milliseconds, or one second.
    #[doc(alias = "ESCDELAY", alias = "get_escdelay")]
    pub fn escape_delay(&self) -> Duration {
        self.session.keyboard.escape_delay.get()
    }

    /// Sets the [`escape_delay`](Screen::escape_delay).
    #[doc(alias = "set_escdelay")]
    pub fn set_escape_delay(&self, delay: Duration) {
        self.session.keyboard.escape_delay.set(delay);
    }

    /// The byte that erases a character, unless disabled.
    #[doc(alias = "erasechar", alias = "erasewchar")]
    pub fn erase_char(&self) -> Option<u8> {
        self.session.erase
    }

    /// The byte that kills the line, unless disabled.
    #[doc(alias = "killchar", alias = "killwchar")]
    pub fn kill_char(&self) -> Option<u8> {
        self.session.kill
    }

    /// Makes `input` the next thing read. Only line input echoes it.
    #[doc(alias = "unget_wch")]
    pub fn unread_key(&self, input: Input) {
        match input {
            Input::Key(key) => self.unread_byte(Input::Key(key)),
            Input::Char(character) => {
                let mut bytes = Vec::new();
                self.session.encoding.encode(character, &mut bytes);
                bytes.into_iter().rev().for_each(|byte| self.unread_byte(Input::Char(byte)));
            }
        }
    }

    /// Makes one byte or key the next thing read.
    #[doc(alias = "ungetch")]
    pub fn unread_byte(&self, input: Input<u8>) {
        self.session.keyboard.push_back(input);
    }

    /// Throws away what was typed and not yet read.
    #[doc(alias = "flushinp")]
    pub fn discard_input(&self) {
        self.session.keyboard.discard();
        self.session.device.tty().inspect(|tty| tty.discard_input());
    }

    /// Whether the terminal type has this key.
    pub fn has_key(&self, key: Key) -> bool {
        self.session.keyboard.keymap.borrow().has(key)
    }

    /// A key's C name, or for an extended key its terminfo name, such as `kLFT5` for Ctrl+Left.
    #[doc(alias = "keyname")]
    pub fn key_name(&self, key: Key) -> Option<String> {
        self.session.keyboard.keymap.borrow().name(key)
    }
}

/// The mouse. In a window with the `keypad` option, [`Key::MOUSE`] says that there is an event to take.
///
/// ```
/// use keyproof_curses::{Input, Key, MouseEvent, MouseMask, Options};
///
/// let press_and_release: &[u8] = b"\x1b[<0;8;3M\x1b[<0;8;3m";
/// let screen = Options::new().term("xterm-256color").open_streams(press_and_release, std::io::sink())?;
/// screen.stdscr().configure(|options| options.keypad = true);
/// screen.set_mouse_mask(MouseMask::BUTTON1_CLICKED)?;
///
/// assert_eq!(screen.stdscr().read_key()?, Input::Key(Key::MOUSE));
/// assert_eq!(screen.take_mouse_event(), Some(MouseEvent::new(MouseMask::BUTTON1_CLICKED, (2, 7))));
/// # Ok::<(), keyproof_curses::Error>(())
/// ```
impl Screen {
    /// The kinds of event that the program asked for.
    pub fn mouse_mask(&self) -> MouseMask {
        self.session.keyboard.mouse.borrow().wanted
    }

    /// Asks for these kinds of event, or with none turns the mouse off. Fails if the terminal has no mouse.
    #[doc(alias = "mousemask")]
    pub fn set_mouse_mask(&self, wanted: MouseMask) -> Result<()> {
        let session = &self.session;
        if !wanted.is_empty() {
            self.start_mouse()?;
        }
        session.keyboard.mouse.borrow_mut().wanted = wanted;
        session.display.borrow_mut().set_mouse(&session.entry.borrow(), !wanted.is_empty(), !self.is_ended());
        session.arm();
        session.flush()
    }

    fn start_mouse(&self) -> Result<()> {
        let (entry, keyboard) = (self.session.entry.borrow(), &self.session.keyboard);
        if !entry.has("kmous") {
            // As in ncurses, a terminal that calls itself an xterm is taken at its word.
            if !entry.names.contains("xterm") {
                return Err(Error::Unsupported("report the mouse"));
            }
            keyboard.keymap.borrow_mut().bind(b"\x1b[M", Key::MOUSE.code());
        }
        keyboard.mouse.borrow_mut().started = true;
        Ok(())
    }

    /// Whether [`set_mouse_mask`](Screen::set_mouse_mask) has ever turned the mouse on.
    #[doc(hidden)]
    pub fn has_mouse(&self) -> bool {
        self.session.keyboard.mouse.borrow().started
    }

    /// The longest pause within a click, or between the clicks of a double click: at first 166 ms.
    #[doc(alias = "mouseinterval")]
    pub fn click_interval(&self) -> Duration {
        self.session.keyboard.mouse.borrow().click_interval
    }

    /// Sets the [`click_interval`](Screen::click_interval). A press is reported only after it has passed.
    pub fn set_click_interval(&self, interval: Duration) {
        self.session.keyboard.mouse.borrow_mut().click_interval = interval;
    }

    /// Takes the newest event.
    ///
    /// As in ncurses, events that come within the click interval of each other share one [`Key::MOUSE`], and
    /// the wheel and motion give that key even when they were not asked for, with no event to take.
    #[doc(alias = "getmouse")]
    pub fn take_mouse_event(&self) -> Option<MouseEvent> {
        self.session.keyboard.mouse.borrow_mut().take()
    }

    /// Makes [`Key::MOUSE`] the next thing read, and `event` the next one taken.
    #[doc(alias = "ungetmouse")]
    pub fn unread_mouse_event(&self, event: MouseEvent) {
        self.session.keyboard.mouse.borrow_mut().push(event);
        self.unread_key(Input::Key(Key::MOUSE));
    }
}
