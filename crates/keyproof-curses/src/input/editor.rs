//! The one line editor, behind all sixteen of C's `getstr` and `get_wstr` functions.

use std::cell::RefCell;

use super::echo::{self, Trace};
use super::{Dialect, Input, InputMode, Key, Unit};
use crate::canvas::Canvas;
use crate::session::Session;
use crate::{Error, Limit, Position, Result};

/// How much is read when the caller names no limit: ncurses' `LINE_MAX - 1`.
const DEFAULT_LIMIT: usize = 2047;

/// Which of C's two sets of functions is being served.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    /// `getstr`: keeps stray bytes, and stops at a resize.
    Bytes,
    /// `get_wstr`: refuses stray bytes, and carries on after a resize.
    Wide,
}

/// What a key asks for.
enum Action {
    Finish,
    Erase,
    Kill,
    Store(Unit),
    Refuse,
    Resize,
}

struct Editor<'a> {
    session: &'a Session,
    canvas: &'a RefCell<Canvas>,
    family: Family,
    limit: Limit,
    echo: bool,
    typed: Vec<(Unit, Trace)>,
    /// The length of `typed` when encoded.
    bytes: usize,
    /// A resize was seen, and is owed to the next read.
    resized: bool,
}

/// Reads a line. Returns what was typed, and what stopped the input if it was not Enter.
pub(crate) fn edit_line(
    session: &Session,
    canvas: &RefCell<Canvas>,
    family: Family,
    limit: Limit,
) -> (Vec<Unit>, Result<()>) {
    let limit = match (limit, family) {
        (Limit::Default, Family::Bytes) => Limit::Bytes(DEFAULT_LIMIT),
        (Limit::Default, Family::Wide) => Limit::Chars(DEFAULT_LIMIT),
        _ => limit,
    };
    let echo = session.echo.get();
    let mut editor =
        Editor { session, canvas, family, limit, echo, typed: Vec::new(), bytes: 0, resized: false };

    // A terminal that cannot be set up or drawn on has hung up, and the read reports that.
    let cooked = session.mode() == InputMode::Cooked;
    if cooked {
        let _ = session.set_mode(InputMode::Cbreak);
    }
    canvas.borrow_mut().scrolled_away = Some(Vec::new());
    let outcome = editor.run();
    editor.leave_line(outcome.is_ok());
    if cooked {
        let _ = session.set_mode(InputMode::Cooked);
    }
    if editor.resized {
        session.keyboard.resized.set(true);
    }
    (editor.typed.into_iter().map(|(unit, _)| unit).collect(), outcome)
}

impl Editor<'_> {
    fn run(&mut self) -> Result<()> {
        let mut size = self.canvas.borrow().size;
        loop {
            let wait = self.session.prepare_to_read(self.canvas);
            match self.action(self.session.keyboard.next_unit(self.session, wait)?) {
                Action::Finish => return Ok(()),
                Action::Erase => drop(self.erase()),
                Action::Kill => while self.erase().is_some() {},
                Action::Store(unit) if self.store(unit) => {}
                Action::Store(_) | Action::Refuse => drop(self.session.beep()),
                Action::Resize if self.family == Family::Bytes => return Err(Error::Resized),
                Action::Resize => {
                    self.resized = true;
                    let now = self.canvas.borrow().size;
                    if std::mem::replace(&mut size, now) != now {
                        self.echo_again();
                    }
                    self.canvas.borrow_mut().moved = true;
                }
            }
        }
    }

    fn action(&self, input: Input<Unit>) -> Action {
        let unit = match input {
            Input::Key(key) => return self.key_action(key),
            Input::Char(unit) => unit,
        };
        let byte = match unit {
            Unit::Char(character) if self.session.encoding.len(character) == 1 => {
                u8::try_from(character).ok()
            }
            Unit::Char(_) => return Action::Store(unit),
            Unit::Stray(byte) => Some(byte),
        };
        match unit {
            Unit::Char('\n' | '\r') => Action::Finish,
            _ if byte == self.session.erase => Action::Erase,
            _ if byte == self.session.kill => Action::Kill,
            Unit::Stray(_) if self.family == Family::Wide => Action::Refuse,
            _ => Action::Store(unit),
        }
    }

    fn key_action(&self, key: Key) -> Action {
        match (self.session.dialect.get(), key) {
            (_, Key::RESIZE) => Action::Resize,
            (_, Key::MOUSE) => Action::Refuse,
            (Dialect::Ncurses, Key::LEFT | Key::BACKSPACE) => Action::Erase,
            (Dialect::Ncurses, Key::DOWN | Key::ENTER) => Action::Finish,
            // ncurses' quirk: only its wide family does this.
            (Dialect::Ncurses, Key::EOL) if self.family == Family::Wide => Action::Kill,
            (Dialect::Manpage, Key::LEFT | Key::BACKSPACE) => Action::Kill,
            (Dialect::Svr3, _) => Action::Store(match key.code() as u8 {
                low @ 0x80.. if self.family == Family::Bytes => Unit::Stray(low),
                low => Unit::Char(char::from(low)),
            }),
            _ => Action::Refuse,
        }
    }

    fn length(&self, unit: Unit) -> usize {
        match unit {
            Unit::Char(character) => self.session.encoding.len(character),
            Unit::Stray(_) => 1,
        }
    }

    /// Returns false if there is no room, under the limit or in the window.
    fn store(&mut self, unit: Unit) -> bool {
        let bytes = self.bytes + self.length(unit);
        if !self.limit.allows(self.typed.len() + 1, bytes) {
            return false;
        }
        let trace =
            if self.echo { echo::draw(&mut self.canvas.borrow_mut(), unit) } else { Some(Trace::Nothing) };
        let Some(trace) = trace else { return false };
        self.typed.push((unit, trace));
        self.bytes = bytes;
        true
    }

    fn erase(&mut self) -> Option<Unit> {
        let (unit, trace) = self.typed.pop()?;
        self.bytes -= self.length(unit);
        echo::undo(&mut self.canvas.borrow_mut(), trace);
        Some(unit)
    }

    /// Lays the line out again in a window of another size. What no longer fits stays typed, unseen.
    fn echo_again(&mut self) {
        if !self.echo {
            return;
        }
        let canvas = &mut *self.canvas.borrow_mut();
        self.typed.iter().rev().for_each(|&(_, trace)| echo::undo(canvas, trace));
        let mut fits = true;
        for (unit, trace) in &mut self.typed {
            let drawn = if fits { echo::draw(canvas, *unit) } else { None };
            fits = drawn.is_some();
            *trace = drawn.unwrap_or(Trace::Nothing);
        }
    }

    /// Moves to the start of the next row. As in ncurses, only an echoed Enter on the last row scrolls.
    fn leave_line(&self, entered: bool) {
        let mut canvas = self.canvas.borrow_mut();
        canvas.scrolled_away = None;
        if entered && self.echo && canvas.options.scroll && canvas.cursor.row + 1 == canvas.size.rows {
            let _ = canvas.add('\n'.into());
        }
        let next = Position { row: canvas.cursor.row + 1, col: 0 };
        canvas.place(next);
        drop(canvas);
        self.session.refresh_if_changed(self.canvas);
    }
}
