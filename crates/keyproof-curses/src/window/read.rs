//! Reading from the keyboard, and reading a window back.

use super::Window;
use crate::cell::Part;
use crate::input::{Family, Unit, Wait, edit_line};
use crate::{Cell, Encoding, Error, Input, InputMode, Key, Limit, Position, Result, Style, Unfinished};

/// What is done to a key as it is read. The default is nothing, as for a key that was pushed back.
#[derive(Default)]
struct Handling {
    echo: bool,
    return_is_newline: bool,
}

/// Reading the keyboard. A window that has changed is refreshed first.
impl Window {
    /// Reads a line of text, letting the user edit it.
    ///
    /// Enter ends the line and is not returned. The tty's erase and kill characters take back one character
    /// and all of them, and with the `keypad` option function keys follow the [`Dialect`](crate::Dialect).
    /// A character over the limit, one with no room to be echoed, and a byte that is not UTF-8 each ring the
    /// bell and are dropped. The cursor ends at the start of the next row.
    ///
    /// Input goes on through a resize, and the next key read is then [`Key::RESIZE`].
    ///
    /// # Errors
    ///
    /// A timeout, a signal or the end of input gives [`Unfinished`], with what had been typed.
    #[doc(alias = "get_wstr", alias = "getn_wstr", alias = "wget_wstr", alias = "wgetn_wstr")]
    #[doc(alias = "mvget_wstr", alias = "mvgetn_wstr", alias = "mvwget_wstr", alias = "mvwgetn_wstr")]
    pub fn read_line(&self, limit: Limit) -> Result<String, Unfinished<String>> {
        let (units, outcome) = edit_line(&self.session, &self.canvas, Family::Wide, limit);
        let text = units.into_iter().filter_map(|unit| match unit {
            Unit::Char(character) => Some(character),
            Unit::Stray(_) => None,
        });
        finish(text.collect(), outcome)
    }

    /// Reads a line as [`read_line`](Window::read_line) does, but as bytes in the screen's encoding.
    ///
    /// A character is stored, refused and erased whole. A byte that is part of no character is kept, and a
    /// resize stops the input with [`Error::Resized`].
    #[doc(alias = "getstr", alias = "getnstr", alias = "wgetstr", alias = "wgetnstr")]
    #[doc(alias = "mvgetstr", alias = "mvgetnstr", alias = "mvwgetstr", alias = "mvwgetnstr")]
    pub fn read_bytes(&self, limit: Limit) -> Result<Vec<u8>, Unfinished<Vec<u8>>> {
        let (units, outcome) = edit_line(&self.session, &self.canvas, Family::Bytes, limit);
        let mut bytes = Vec::with_capacity(units.len());
        for unit in units {
            match unit {
                Unit::Char(character) => self.session.encoding.encode(character, &mut bytes),
                Unit::Stray(byte) => bytes.push(byte),
            }
        }
        finish(bytes, outcome)
    }

    /// Waits for one character or function key.
    #[doc(alias = "get_wch", alias = "wget_wch")]
    pub fn read_key(&self) -> Result<Input> {
        let (wait, handling) = self.prepare_for_key()?;
        let character = match self.session.keyboard.next_unit(&self.session, wait)? {
            Input::Key(key) => return Ok(self.took_key(key, handling.echo)),
            Input::Char(Unit::Stray(byte)) => return Err(Error::InvalidByte(byte)),
            Input::Char(Unit::Char(character)) => character,
        };
        self.echo(handling.echo, || self.add_char(character));
        Ok(Input::Char(if character == '\r' && handling.return_is_newline { '\n' } else { character }))
    }

    /// Waits for one byte or function key.
    #[doc(alias = "getch", alias = "wgetch")]
    pub fn read_byte(&self) -> Result<Input<u8>> {
        let (wait, handling) = self.prepare_for_key()?;
        let byte = match self.session.keyboard.next_byte(&self.session, wait)? {
            Input::Key(key) => return Ok(self.took_key(key, handling.echo)),
            Input::Char(byte) => byte,
        };
        self.echo(handling.echo, || self.add_byte(byte, Style::NORMAL));
        Ok(Input::Char(if byte == b'\r' && handling.return_is_newline { b'\n' } else { byte }))
    }

    /// Returns how to wait for the key, and what to do with it.
    fn prepare_for_key(&self) -> Result<(Wait, Handling)> {
        let keyboard = &self.session.keyboard;
        let mut wait = self.session.prepare_to_read(&self.canvas);
        if keyboard.has_pushed_back() {
            return Ok((wait, Handling::default()));
        }
        match self.session.mode() {
            InputMode::HalfDelay(delay) => wait.timeout = Some(delay),
            // A whole line is edited and echoed first, and then handed out a piece at a time.
            InputMode::Cooked => {
                if !keyboard.has_input() {
                    self.queue_line()?;
                }
                return Ok((wait, Handling::default()));
            }
            InputMode::Cbreak | InputMode::Raw => {}
        }
        let echo = self.session.echo.get() && !self.canvas.borrow().is_pad;
        Ok((wait, Handling { echo, return_is_newline: self.session.return_is_newline.get() }))
    }

    fn queue_line(&self) -> Result<()> {
        let keyboard = &self.session.keyboard;
        match self.read_bytes(Limit::Default) {
            Ok(line) => keyboard.unread_bytes(&[&line[..], b"\n"].concat()),
            Err(Unfinished { typed, cause: Error::Resized }) => {
                keyboard.unread_bytes(&typed);
                keyboard.resized.set(true);
            }
            Err(Unfinished { typed, cause }) if typed.is_empty() => return Err(cause),
            Err(Unfinished { typed, .. }) => keyboard.unread_bytes(&typed),
        }
        Ok(())
    }

    fn took_key<T>(&self, key: Key, echo: bool) -> Input<T> {
        self.echo(echo && key == Key::BACKSPACE, || self.add_char('\x08'));
        Input::Key(key)
    }

    fn echo(&self, wanted: bool, add: impl FnOnce() -> Result<()>) {
        if wanted {
            // The key was read, whether or not there is room to show it.
            let _ = add();
            self.session.refresh_if_changed(&self.canvas);
        }
    }
}

fn finish<T>(typed: T, outcome: Result<()>) -> Result<T, Unfinished<T>> {
    match outcome {
        Ok(()) => Ok(typed),
        Err(cause) => Err(Unfinished { typed, cause }),
    }
}

/// Reading the window back, from the cursor to the right margin. The cursor stays.
impl Window {
    /// The row's text, trailing blanks included and styles dropped. A cell comes whole or not at all.
    #[doc(alias = "inwstr", alias = "innwstr", alias = "winwstr", alias = "winnwstr")]
    pub fn row_text(&self, limit: Limit) -> String {
        self.row_within(limit, Encoding::Utf8).collect()
    }

    /// The same as [`row_text`](Window::row_text), in the screen's encoding.
    #[doc(alias = "instr", alias = "innstr", alias = "winstr", alias = "winnstr")]
    #[doc(alias = "mvinstr", alias = "mvinnstr", alias = "mvwinstr", alias = "mvwinnstr")]
    pub fn row_bytes(&self, limit: Limit) -> Vec<u8> {
        let (encoding, mut bytes) = (self.session.encoding, Vec::new());
        self.row_within(limit, encoding).for_each(|character| encoding.encode(character, &mut bytes));
        bytes
    }

    /// The row's characters with their styles. A wide character comes once, and not at all if the cursor is
    /// on its right half.
    #[doc(alias = "in_wchstr", alias = "in_wchnstr", alias = "win_wchstr", alias = "win_wchnstr")]
    pub fn row_cells(&self) -> Vec<Cell> {
        self.rest_of_row(|cell| cell.part != Part::Right)
    }

    /// One cell for each column of the row, so a wide character comes twice. [`Cell::chtype`] gives what C
    /// would.
    #[doc(alias = "inchstr", alias = "inchnstr", alias = "winchstr", alias = "winchnstr")]
    #[doc(alias = "mvinchstr", alias = "mvinchnstr", alias = "mvwinchstr", alias = "mvwinchnstr")]
    pub fn row_columns(&self) -> Vec<Cell> {
        self.rest_of_row(|_| true)
    }

    /// The character under the cursor.
    #[doc(alias = "inch", alias = "winch", alias = "in_wch", alias = "win_wch")]
    pub fn cell(&self) -> Cell {
        let Position { row, col } = self.cursor();
        self.canvas.borrow().read(row, |cells| cells[col].as_part(Part::Whole))
    }

    /// The one row reader, behind all sixteen of C's `instr` and `inchstr` functions.
    fn rest_of_row(&self, keep: impl Fn(&&Cell) -> bool) -> Vec<Cell> {
        let Position { row, col } = self.cursor();
        let whole = |cell: &Cell| cell.as_part(Part::Whole);
        self.canvas.borrow().read(row, |cells| cells[col..].iter().filter(keep).map(whole).collect())
    }

    fn row_within(&self, limit: Limit, encoding: Encoding) -> impl Iterator<Item = char> {
        let (mut chars, mut bytes) = (0, 0);
        let fits = move |cell: &Cell| {
            chars += cell.chars().count();
            bytes += cell.chars().map(|character| encoding.len(character)).sum::<usize>();
            limit.allows(chars, bytes)
        };
        self.row_cells().into_iter().take_while(fits).flat_map(Cell::chars)
    }
}
