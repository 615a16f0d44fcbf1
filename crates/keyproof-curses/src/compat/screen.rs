//! The state of a screen that C programs reach into.

use std::cell::RefMut;

use super::{Edge, Entry, Keymap};
use crate::canvas::Canvas;
use crate::{Color, Error, Pair, Position, Result, Screen, Size, Style, Window};

/// The terminal and its entry.
#[doc(hidden)]
impl Screen {
    /// Goes on with the entry of another terminal type.
    pub fn replace_entry(&self, entry: Entry) {
        self.session.display.borrow_mut().reload(&entry);
        self.session.entry.replace(entry);
        self.session.arm();
    }

    /// Which sequence is which key. It must be given back before anything is read.
    pub fn keymap(&self) -> RefMut<'_, Keymap> {
        self.session.keyboard.keymap.borrow_mut()
    }

    /// Whether typed bytes keep their eighth bit. The terminal is told too.
    #[doc(alias = "meta")]
    pub fn set_eight_bit_input(&self, on: bool) -> Result<()> {
        self.session.keyboard.seven_bits.set(!on);
        self.send(&self.session.entry.borrow().string(if on { "smm" } else { "rmm" }))
    }

    /// Sends bytes as they are.
    pub fn send(&self, bytes: &[u8]) -> Result<()> {
        self.session.display.borrow_mut().bytes().extend_from_slice(bytes);
        self.session.flush()
    }

    /// Moves the terminal's cursor now, whatever the program has sent behind our back.
    #[doc(alias = "mvcur")]
    pub fn move_terminal_cursor(&self, from: Option<Position>, to: Position) -> Result<()> {
        self.session.display.borrow_mut().move_cursor(from, to);
        self.session.flush()
    }

    /// The bytes that give the terminal this style. The caller must send them.
    #[doc(alias = "vidputs")]
    pub fn style_bytes(&self, style: Style) -> Vec<u8> {
        self.session.display.borrow_mut().style_bytes(style)
    }

    /// Takes the tty's present settings as those of curses mode.
    #[doc(alias = "def_prog_mode")]
    pub fn save_program_modes(&self) {
        self.session.device.tty().inspect(|tty| tty.save_program_modes());
    }

    /// Takes the tty's present settings as those to hand it back with.
    #[doc(alias = "def_shell_mode")]
    pub fn save_shell_modes(&self) {
        self.session.device.tty().inspect(|tty| tty.save_shell_modes());
    }

    /// Gives the tty the settings of curses mode, even if the screen is ended.
    #[doc(alias = "reset_prog_mode")]
    pub fn restore_program_modes(&self) -> Result<()> {
        Ok(self.session.device.tty().map_or(Ok(()), |tty| tty.set_mode(self.input_mode()))?)
    }

    /// Gives the tty the settings that it was found with.
    #[doc(alias = "reset_shell_mode")]
    pub fn restore_shell_modes(&self) -> Result<()> {
        Ok(self.session.device.tty().map_or(Ok(()), |tty| tty.restore())?)
    }
}

/// Layout.
#[doc(hidden)]
impl Screen {
    /// Sets the columns between tab stops, in every window.
    #[doc(alias = "TABSIZE")]
    pub fn set_tab_size(&self, columns: usize) {
        self.session.tab_size.set(columns.clamp(1, Size::MAX_SIDE));
    }

    /// Resizes as [`resize`](Screen::resize) does, and queues no key.
    #[doc(alias = "resize_term")]
    pub fn resize_silently(&self, size: Size) -> Result<()> {
        self.session.resize(size.checked()?);
        Ok(())
    }

    /// Takes rows from `stdscr`, and returns a window on them. Later windows are placed below the rows that
    /// were taken from the top.
    #[doc(alias = "ripoffline")]
    pub fn reserve_rows(&self, edge: Edge, rows: usize) -> Result<Window> {
        let free = self.free_size();
        let left = Size { rows: free.rows.saturating_sub(rows), ..free };
        self.stdscr().resize(left)?;
        let row = if edge == Edge::Top { 0 } else { left.rows };
        let window = self.new_window(Size { rows, ..free }, (row, 0))?;
        window.canvas.borrow_mut().edge = Some(edge);
        let mut reserved = self.session.reserved.get();
        *(if edge == Edge::Top { &mut reserved.top } else { &mut reserved.bottom }) += rows;
        self.session.reserved.set(reserved);
        self.stdscr().canvas.borrow_mut().rows_above = reserved.top;
        Ok(window)
    }

    /// The terminal's size without the reserved rows.
    pub fn free_size(&self) -> Size {
        self.session.reserved.get().free_part_of(self.size())
    }
}

/// `newscr`, the picture that the next update draws, and `curscr`, the one that the terminal shows.
#[doc(hidden)]
impl Screen {
    /// A new window that holds what the next update draws.
    pub fn capture_staged(&self) -> Result<Window> {
        let display = self.session.display.borrow();
        let cursor = display.cursor.unwrap_or_default();
        Ok(Window::new(&self.session, Canvas::of_rows(display.size(), cursor, |row| display.wanted(row))?))
    }

    /// Where the next update leaves the cursor, if that matters.
    pub fn staged_cursor(&self) -> Option<Position> {
        self.session.display.borrow().cursor
    }

    /// Sets the [`staged_cursor`](Screen::staged_cursor).
    pub fn set_staged_cursor(&self, cursor: Option<Position>) {
        self.session.display.borrow_mut().cursor = cursor;
    }

    /// Has the next update draw a picture of the whole screen.
    #[doc(alias = "scr_restore")]
    pub fn stage_picture(&self, picture: &Window) {
        let (canvas, mut display) = (picture.canvas.borrow(), self.session.display.borrow_mut());
        for row in 0..canvas.size.rows {
            canvas.read(row, |cells| display.stage(Position { row, col: 0 }, cells));
        }
    }

    /// Takes it that the terminal shows this picture.
    #[doc(alias = "scr_init")]
    pub fn assume_shown(&self, picture: &Window) -> Result<()> {
        if picture.size() != self.size() {
            return Err(Error::OutOfBounds);
        }
        let (canvas, mut display) = (picture.canvas.borrow(), self.session.display.borrow_mut());
        (0..canvas.size.rows).for_each(|row| canvas.read(row, |cells| display.assume_shown(row, cells)));
        Ok(())
    }
}

/// Pairs.
#[doc(hidden)]
impl Screen {
    /// A pair's colours, if it has been given any.
    pub fn defined_pair_colors(&self, pair: Pair) -> Option<(Color, Color)> {
        self.session.display.borrow_mut().palette().defined_colors(pair)
    }

    /// A pair other than 0 that has these colours.
    pub fn find_pair(&self, foreground: Color, background: Color) -> Option<Pair> {
        self.session.display.borrow_mut().palette().find_defined((foreground, background))
    }

    /// The same, defining one if there is none. When all are in use, one is taken over.
    pub fn allocate_pair(&self, foreground: Color, background: Color) -> Result<Pair> {
        let pair = self.session.display.borrow_mut().palette().allocate((foreground, background))?;
        self.define_pair(pair, foreground, background).map(|()| pair)
    }

    /// Makes a pair other than 0 undefined again.
    pub fn free_pair(&self, pair: Pair) -> Result<()> {
        self.session.display.borrow_mut().free_pair(pair)
    }

    /// Makes all pairs but 0 undefined again.
    pub fn free_pairs(&self) {
        self.session.display.borrow_mut().palette().free_all();
        self.invalidate();
    }

    /// As [`color_rgb`](Screen::color_rgb), for any colour.
    pub fn color_levels(&self, color: Color) -> Result<[u16; 3]> {
        self.session.display.borrow_mut().palette().rgb(color)
    }
}
