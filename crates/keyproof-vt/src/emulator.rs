//! The crate's entry point.

use std::fmt;

use crate::geometry::Size;
use crate::input::{self, EncodeError, Key, Mouse};
use crate::modes::{CursorShape, Modes};
use crate::parser::Parser;
use crate::screen::Screen;
use crate::terminal::Terminal;
use crate::theme::Theme;
use crate::width::Width;

/// A terminal with no window: bytes go in, and a screen and replies come out.
pub struct Emulator {
    parser: Parser,
    terminal: Terminal,
}

impl Emulator {
    /// A blank terminal with 1,000 lines of scrollback. Its size is kept within 1x1 and [`Size::MAX`].
    pub fn new(size: Size) -> Emulator {
        Emulator::with_scrollback(size, 1000)
    }

    /// A blank terminal that keeps this many `lines` of scrollback.
    pub fn with_scrollback(size: Size, lines: usize) -> Emulator {
        Emulator { parser: Parser::default(), terminal: Terminal::new(size.clamped(), lines) }
    }

    /// Chooses how text is measured from now on, and after a reset. The program can still set mode 2027.
    pub fn set_width(&mut self, width: Width) {
        self.terminal.set_width(width);
    }

    /// Chooses the default colours that the program is told of, also after a reset.
    pub fn set_theme(&mut self, theme: Theme) {
        self.terminal.set_theme(theme);
    }

    /// Takes in a program's output. How the output is split between calls makes no difference.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.parser.advance(&mut self.terminal, bytes);
    }

    /// Removes and returns the answers to the program's queries, which belong on its input.
    pub fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.terminal.outbox.replies)
    }

    /// Changes the size, within 1x1 and [`Size::MAX`]. As in xterm, text is cut rather than reflowed.
    pub fn resize(&mut self, size: Size) {
        self.terminal.outbox.size_request = None;
        self.terminal.resize(size.clamped());
    }

    /// The present size.
    pub fn size(&self) -> Size {
        self.terminal.size()
    }

    /// The new size, once, if the program has resized the screen itself with DECCOLM or XTWINOPS.
    pub fn take_size_request(&mut self) -> Option<Size> {
        self.terminal.outbox.size_request.take()
    }

    /// A copy of what is shown now.
    pub fn screen(&self) -> Screen {
        self.terminal.screen()
    }

    /// The right-trimmed rows that have scrolled off the top of the main screen, oldest first.
    pub fn scrollback(&self) -> Vec<String> {
        self.terminal.scrollback()
    }

    /// The scrollback as the program wrote it: a row and those that it wrapped onto make one line. The
    /// last line may go on at the top of the screen.
    #[doc(hidden)]
    pub fn scrollback_lines(&self) -> Vec<String> {
        self.terminal.scrollback_lines()
    }

    /// The lines of the scrollback and then of the main screen, even while the alternate one is shown.
    /// Wrapped rows are joined, and empty lines at the end are left out.
    #[doc(hidden)]
    pub fn main_lines(&self) -> Vec<String> {
        self.terminal.main_lines()
    }

    /// The main screen while the alternate one is shown; otherwise what is left of the alternate one.
    #[doc(hidden)]
    pub fn other_screen(&self) -> Screen {
        self.terminal.other_screen()
    }

    /// The shape that the program chose for the cursor; `None` for the terminal's default, a block.
    pub fn cursor_shape(&self) -> Option<CursorShape> {
        self.terminal.cursor_shape()
    }

    /// Whether the output so far had an emoji whose columns depend on the [`Width`]: one made with a
    /// zero-width joiner, a skin tone or variation selector 16.
    #[doc(hidden)]
    pub fn had_joined_emoji(&self) -> bool {
        self.terminal.had_joined_emoji
    }

    /// Everything that would harm a shell that started now, each as a clause such as "the cursor is hidden".
    #[doc(hidden)]
    pub fn leftovers(&self) -> Vec<&'static str> {
        self.terminal.leftovers().chain(self.parser.leftover()).collect()
    }

    /// The modes the program has set.
    pub fn modes(&self) -> Modes {
        self.terminal.input_modes().modes
    }

    /// How often the bell has rung.
    pub fn bells(&self) -> u64 {
        self.terminal.outbox.bells
    }

    /// The window title; empty until the program sets one.
    pub fn title(&self) -> &str {
        self.terminal.title()
    }

    /// The text the program last copied with OSC 52. No real clipboard is touched.
    pub fn clipboard(&self) -> Option<&str> {
        self.terminal.outbox.clipboard.as_deref()
    }

    /// A printable description of each sequence that was not understood, and how often it came.
    pub fn unknown_sequences(&self) -> Vec<(String, u64)> {
        self.terminal.outbox.unknown_sequences()
    }

    /// Whether the output so far ends inside an escape sequence or a UTF-8 character.
    pub fn mid_sequence(&self) -> bool {
        self.parser.mid_sequence()
    }

    /// The bytes that pressing and releasing `key` sends in the present modes.
    ///
    /// # Errors
    ///
    /// If the key has no code of its own in these modes, as `Ctrl+Enter` has none until the program turns
    /// on modifyOtherKeys or the kitty keyboard protocol.
    pub fn encode_key(&self, key: Key) -> Result<Vec<u8>, EncodeError> {
        input::encode_key(key, self.terminal.input_modes())
    }

    /// The bytes that `mouse` sends; none if the program's mouse mode does not report that action.
    ///
    /// # Errors
    ///
    /// If no mouse mode is on, the position is off the screen or too large for the protocol, or the mode
    /// cannot report the modifiers.
    pub fn encode_mouse(&self, mouse: Mouse) -> Result<Vec<u8>, EncodeError> {
        input::encode_mouse(mouse, self.terminal.input_modes(), self.size())
    }

    /// The bytes that the window sends when it gains the focus, or loses it.
    ///
    /// # Errors
    ///
    /// If the program has not turned on focus reports.
    pub fn encode_focus(&self, focused: bool) -> Result<Vec<u8>, EncodeError> {
        input::encode_focus(focused, self.modes())
    }

    /// The bytes that pasting `text` sends: line ends become CR, in brackets if the program asked.
    pub fn encode_paste(&self, text: &str) -> Vec<u8> {
        input::encode_paste(text, self.modes().bracketed_paste)
    }

    /// Panics if the grid, cursor or margins are inconsistent. For property tests and fuzzers.
    #[doc(hidden)]
    pub fn check_invariants(&self) {
        self.terminal.check_invariants();
    }
}

impl fmt::Debug for Emulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Emulator").field("screen", &self.screen()).field("modes", &self.modes()).finish()
    }
}
