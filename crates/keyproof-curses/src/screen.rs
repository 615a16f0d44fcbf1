//! The terminal as a whole.

use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use crate::canvas::Canvas;
use crate::display::Palette;
use crate::session::Session;
use crate::{
    Color, Dialect, Encoding, Error, Input, InputMode, Key, Options, Pair, Position, Result, Size,
    Visibility, Window,
};

/// A terminal in curses mode. Dropping it hands the terminal back.
///
/// It starts as ncurses does: in [`InputMode::Cbreak`], with echo on, and with Return read as `'\n'`.
///
/// ```no_run
/// use keyproof_curses::{Attributes, Color, Input, Key, Screen, Style};
///
/// let screen = Screen::new()?;
/// screen.set_echo(false);
/// let window = screen.stdscr();
/// window.configure(|options| options.keypad = true);
/// window.set_style(Style::new(Attributes::BOLD, screen.pair(Color::GREEN, Color::Default)?));
/// window.move_to((1, 2))?.add_str("Press F1")?;
/// while window.read_key()? != Input::Key(Key::f(1)) {}
/// # Ok::<(), keyproof_curses::Error>(())
/// ```
#[doc(alias = "SCREEN", alias = "delscreen")]
pub struct Screen {
    session: Rc<Session>,
    stdscr: Window,
}

impl Screen {
    /// Takes over the terminal on standard input and output.
    #[doc(alias = "initscr")]
    pub fn new() -> Result<Screen> {
        Options::new().open_standard()
    }

    pub(crate) fn start(session: Session) -> Result<Screen> {
        let session = Rc::new(session);
        let stdscr = Window::new(&session, Canvas::new(session.size(), Position::default())?);
        session.enter()?;
        Ok(Screen { session, stdscr })
    }

    /// Hands the terminal back, for good or to run another program. The next refresh takes it again.
    #[doc(alias = "endwin")]
    pub fn end(&self) -> Result<()> {
        self.session.leave()
    }

    /// Whether [`end`](Screen::end) was called, and nothing was refreshed since.
    #[doc(alias = "isendwin")]
    pub fn is_ended(&self) -> bool {
        !self.session.active.get()
    }

    /// The terminal type.
    #[doc(alias = "termname")]
    pub fn term(&self) -> &str {
        &self.session.name
    }

    /// The terminal's encoding.
    pub fn encoding(&self) -> Encoding {
        self.session.encoding
    }

    /// The terminal's size.
    #[doc(alias = "LINES", alias = "COLS")]
    pub fn size(&self) -> Size {
        self.session.size()
    }

    /// Acts as if the terminal had been resized: windows that spanned it still do, and the next key read
    /// is [`Key::RESIZE`].
    #[doc(alias = "resizeterm")]
    pub fn resize(&self, size: Size) -> Result<()> {
        self.session.resize(size.checked()?);
        Ok(())
    }

    /// The window that covers the screen.
    pub fn stdscr(&self) -> &Window {
        &self.stdscr
    }

    /// A blank window with its top left corner `at`. What lies off the screen is not shown.
    #[doc(alias = "newwin")]
    pub fn new_window(&self, size: Size, at: impl Into<Position>) -> Result<Window> {
        let at = at.into();
        if at.row.max(at.col) > Size::MAX_SIDE {
            return Err(Error::OutOfBounds);
        }
        Ok(Window::new(&self.session, Canvas::new(size, at)?))
    }

    /// A window with no place on the screen, shown a part at a time by [`Window::stage_pad`].
    #[doc(alias = "newpad")]
    pub fn new_pad(&self, size: Size) -> Result<Window> {
        let mut canvas = Canvas::new(size, Position::default())?;
        canvas.is_pad = true;
        Ok(Window::new(&self.session, canvas))
    }

    /// A new window that holds what the terminal shows.
    #[doc(alias = "curscr")]
    pub fn capture(&self) -> Result<Window> {
        let display = self.session.display.borrow();
        let mut canvas = Canvas::new(display.size(), Position::default())?;
        for row in 0..canvas.size.rows {
            canvas.paste(Position { row, col: 0 }, &display.shown(row), |_| true);
        }
        canvas.place(display.cursor.unwrap_or_default());
        Ok(Window::new(&self.session, canvas))
    }

    /// Draws what [`Window::stage`] has gathered.
    #[doc(alias = "doupdate")]
    pub fn update(&self) -> Result<()> {
        self.session.update()
    }

    /// Has the next update clear the terminal and draw everything, as after stray output.
    pub fn invalidate(&self) {
        self.session.display.borrow_mut().repaint = true;
    }

    /// Rings the bell, or else flashes.
    pub fn beep(&self) -> Result<()> {
        self.session.beep()
    }

    /// Flashes the screen, or else rings the bell.
    pub fn flash(&self) -> Result<()> {
        self.session.alert(["flash", "bel"])
    }

    /// Shows or hides the cursor. Returns how it was shown before.
    #[doc(alias = "curs_set")]
    pub fn set_cursor_visibility(&self, visibility: Visibility) -> Result<Visibility> {
        let session = &self.session;
        let before =
            session.display.borrow_mut().set_visibility(&session.entry, visibility, !self.is_ended())?;
        if before != visibility {
            session.arm();
        }
        session.flush().map(|()| before)
    }
}

/// Input.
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

    /// Makes `input` the next thing read.
    #[doc(alias = "unget_wch")]
    pub fn unread_key(&self, input: Input) {
        match input {
            Input::Key(key) => self.unread_byte(Input::Key(key)),
            Input::Char(character) => {
                let mut bytes = Vec::new();
                self.session.encoding.encode(character, &mut bytes);
                self.session.keyboard.unread_bytes(&bytes);
            }
        }
    }

    /// Makes one byte or key the next thing read.
    #[doc(alias = "ungetch")]
    pub fn unread_byte(&self, input: Input<u8>) {
        self.session.keyboard.unread(input);
    }

    /// Throws away what was typed and not yet read.
    #[doc(alias = "flushinp")]
    pub fn discard_input(&self) {
        self.session.keyboard.discard();
        self.session.device.tty().inspect(|tty| tty.discard_input());
    }

    /// Whether the terminal type has this key.
    pub fn has_key(&self, key: Key) -> bool {
        self.session.keyboard.keymap.has(key)
    }

    /// A key's C name, or for an extra key its terminfo name, such as `kLFT5` for Ctrl+Left.
    #[doc(alias = "keyname")]
    pub fn key_name(&self, key: Key) -> Option<String> {
        self.session.keyboard.keymap.name(key)
    }
}

/// Colours. They need no `start_color`, and pair 0 starts as the terminal's own colours.
impl Screen {
    /// How many colours the terminal has; 0 if it is monochrome.
    #[doc(alias = "COLORS", alias = "has_colors", alias = "start_color")]
    pub fn color_count(&self) -> usize {
        self.session.display.borrow_mut().palette().color_count
    }

    /// How many pairs there can be, pair 0 included.
    #[doc(alias = "COLOR_PAIRS")]
    pub fn pair_count(&self) -> usize {
        self.session.display.borrow_mut().palette().pair_count
    }

    /// The pair with these colours, which is defined if there is none yet.
    #[doc(alias = "alloc_pair")]
    pub fn pair(&self, foreground: Color, background: Color) -> Result<Pair> {
        let pair = self.session.display.borrow_mut().palette().find((foreground, background))?;
        if pair != Pair(0) {
            self.define_pair(pair, foreground, background)?;
        }
        Ok(pair)
    }

    /// Gives a pair its colours. Cells that use it change at the next update.
    #[doc(alias = "init_pair", alias = "assume_default_colors", alias = "use_default_colors")]
    pub fn define_pair(&self, pair: Pair, foreground: Color, background: Color) -> Result<()> {
        self.session.display.borrow_mut().define_pair(pair, foreground, background)
    }

    /// A pair's foreground and background.
    #[doc(alias = "pair_content")]
    pub fn pair_colors(&self, pair: Pair) -> (Color, Color) {
        self.session.display.borrow_mut().palette().colors(pair)
    }

    /// Whether [`define_color`](Screen::define_color) works on this terminal.
    #[doc(alias = "can_change_color")]
    pub fn can_define_colors(&self) -> bool {
        Palette::can_redefine(&self.session.entry)
    }

    /// Sets a colour's red, green and blue, each from 0 to 1000, until the terminal is handed back.
    #[doc(alias = "init_color")]
    pub fn define_color(&self, index: u16, rgb: [u16; 3]) -> Result<()> {
        let mut display = self.session.display.borrow_mut();
        let bytes = display.palette().redefine(&self.session.entry, index, rgb)?;
        if !self.is_ended() {
            display.bytes().extend(bytes);
        }
        drop(display);
        self.session.arm();
        self.session.flush()
    }

    /// A colour's red, green and blue as last defined, or else as ncurses assumes them.
    #[doc(alias = "color_content")]
    pub fn color_rgb(&self, index: u16) -> Result<[u16; 3]> {
        self.session.display.borrow_mut().palette().rgb(index)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // Windows keep the session alive, and must not keep the terminal.
        let _ = self.end();
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screen")
            .field("term", &self.term())
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}
