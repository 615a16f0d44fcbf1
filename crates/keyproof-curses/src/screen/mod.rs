//! The terminal as a whole.

mod colors;
mod input;

use std::fmt;
use std::rc::Rc;

use crate::canvas::Canvas;
use crate::panel::Stack;
use crate::session::Session;
use crate::{Encoding, Error, Options, Panel, Position, Result, Size, Visibility, Window};

/// A terminal in curses mode. Dropping it hands the terminal back.
///
/// It starts as ncurses does: in [`InputMode::Cbreak`](crate::InputMode::Cbreak), with echo on, and
/// with Return read as `'\n'`.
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
    pub(crate) session: Rc<Session>,
    stdscr: Window,
    panels: Rc<Stack>,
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
        Ok(Screen { session, panels: Stack::new(stdscr.clone()), stdscr })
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
    /// is [`Key::RESIZE`](crate::Key::RESIZE).
    #[doc(alias = "resizeterm")]
    pub fn resize(&self, size: Size) -> Result<()> {
        self.session.resize_and_tell(size.checked()?);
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
        Ok(self.adopt(Canvas::new(size, at)?))
    }

    /// A window with no place on the screen, shown a part at a time by [`Window::stage_pad`].
    #[doc(alias = "newpad")]
    pub fn new_pad(&self, size: Size) -> Result<Window> {
        let mut canvas = Canvas::new(size, Position::default())?;
        canvas.is_pad = true;
        Ok(self.adopt(canvas))
    }

    fn adopt(&self, mut canvas: Canvas) -> Window {
        canvas.rows_above = self.session.reserved.get().top;
        Window::new(&self.session, canvas)
    }

    /// Puts a window on top of the stack of panels. A pad is refused.
    pub fn new_panel(&self, window: &Window) -> Result<Panel> {
        self.panels.add(window)
    }

    /// The panels that are not hidden, from the bottom of the stack to its top.
    #[doc(alias = "panel_above", alias = "panel_below")]
    pub fn panels(&self) -> Vec<Panel> {
        self.panels.panels()
    }

    /// Gathers the changes of `stdscr` and of the panels for the next [`update`](Screen::update).
    #[doc(alias = "update_panels")]
    pub fn stage_panels(&self) {
        self.panels.stage();
    }

    /// A new window that holds what the terminal shows.
    #[doc(alias = "curscr")]
    pub fn capture(&self) -> Result<Window> {
        let display = self.session.display.borrow();
        let cursor = display.cursor.unwrap_or_default();
        Ok(Window::new(&self.session, Canvas::of_rows(display.size(), cursor, |row| display.shown(row))?))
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
        let before = session.display.borrow_mut().set_visibility(
            &session.entry.borrow(),
            visibility,
            !self.is_ended(),
        )?;
        if before != visibility {
            session.arm();
        }
        session.flush().map(|()| before)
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
