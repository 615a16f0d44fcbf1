//! What a screen and its windows share: the terminal, and whether curses has it.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use crate::canvas::Canvas;
use crate::device::Device;
use crate::display::Display;
use crate::input::{Keyboard, Wait};
use crate::os::{Guard, Tty};
use crate::terminfo::{Entry, split_at_delays};
use crate::{Dialect, Encoding, Error, InputMode, Position, Result, Size};

/// The top or the bottom of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each name says all")]
pub enum Edge {
    Top,
    Bottom,
}

/// How many rows at each edge are kept out of `stdscr`, for C's `ripoffline` and soft labels.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reserved {
    pub(crate) top: usize,
    pub(crate) bottom: usize,
}

impl Reserved {
    pub(crate) fn free_part_of(self, screen: Size) -> Size {
        Size { rows: screen.rows.saturating_sub(self.top + self.bottom).max(1), ..screen }
    }
}

pub(crate) struct Session {
    pub(crate) name: String,
    pub(crate) entry: RefCell<Entry>,
    pub(crate) device: Device,
    pub(crate) display: RefCell<Display>,
    pub(crate) keyboard: Keyboard,
    pub(crate) encoding: Encoding,
    pub(crate) erase: Option<u8>,
    pub(crate) kill: Option<u8>,
    pub(crate) echo: Cell<bool>,
    pub(crate) return_is_newline: Cell<bool>,
    pub(crate) dialect: Cell<Dialect>,
    pub(crate) mode: Cell<InputMode>,
    /// The terminal is in curses mode.
    pub(crate) active: Cell<bool>,
    /// The program chose the size, so the tty's is not followed.
    pub(crate) fixed_size: bool,
    pub(crate) reserved: Cell<Reserved>,
    /// Shared with every window.
    pub(crate) tab_size: Rc<Cell<usize>>,
    /// Oldest first, so a parent comes before its subwindows.
    pub(crate) windows: RefCell<Vec<Weak<RefCell<Canvas>>>>,
}

impl Session {
    pub(crate) fn size(&self) -> Size {
        self.display.borrow().size()
    }

    pub(crate) fn adopt(&self, mut canvas: Canvas) -> Rc<RefCell<Canvas>> {
        canvas.tab_size = Rc::clone(&self.tab_size);
        let canvas = Rc::new(RefCell::new(canvas));
        let mut windows = self.windows.borrow_mut();
        if windows.len() == windows.capacity() {
            windows.retain(|window| window.strong_count() > 0);
        }
        windows.push(Rc::downgrade(&canvas));
        canvas
    }

    pub(crate) fn mode(&self) -> InputMode {
        self.mode.get()
    }

    pub(crate) fn set_mode(&self, mode: InputMode) -> Result<()> {
        if let Some(tty) = self.device.tty().filter(|_| self.active.get()) {
            tty.set_mode(mode)?;
        }
        self.mode.set(mode);
        Ok(())
    }

    /// Puts the terminal in curses mode, unless it is. The next update draws everything.
    pub(crate) fn enter(&self) -> Result<()> {
        if self.active.replace(true) {
            return Ok(());
        }
        self.arm();
        self.set_mode(self.mode())?;
        self.follow_tty_size();
        self.display.borrow_mut().enter(&self.entry.borrow());
        self.flush()
    }

    /// Hands the terminal back, unless that is done.
    pub(crate) fn leave(&self) -> Result<()> {
        let guard = self.device.guard();
        if !self.active.replace(false) {
            // A C program's `reset_prog_mode` can have set the tty up again since.
            return Ok(self.device.tty().filter(|tty| tty.is_set_up()).map_or(Ok(()), Tty::restore)?);
        }
        let mut written = Ok(());
        if !guard.is_some_and(Guard::take_handed_back) {
            match self.display.try_borrow() {
                Ok(display) => written = self.device.write_all(&display.farewell(&self.entry.borrow())),
                // A C program's signal handler called `endwin` in the middle of a refresh.
                Err(_) => guard.into_iter().for_each(Guard::hand_back),
            }
        }
        let restored = self.device.tty().map_or(Ok(()), Tty::restore);
        self.arm();
        Ok(written.and(restored)?)
    }

    /// Tells the signal handlers how to hand the terminal back as it is now.
    pub(crate) fn arm(&self) {
        if let Some(guard) = self.device.guard() {
            guard.arm(self.active.get().then(|| self.display.borrow().farewell(&self.entry.borrow())));
        }
    }

    /// Acts on what the signal handlers noted. Returns whether the terminal was handed back meanwhile.
    fn catch_up(&self) -> bool {
        let Some(guard) = self.device.guard().filter(|guard| guard.has_news()) else { return false };
        if guard.take_resized() {
            self.follow_tty_size();
        }
        guard.take_handed_back() && self.active.replace(false)
    }

    fn follow_tty_size(&self) {
        if let Some(size) = self.device.tty().filter(|_| !self.fixed_size).and_then(Tty::size) {
            self.resize_and_tell(size);
        }
    }

    /// Also queues [`Key::RESIZE`](crate::Key::RESIZE), if the size is a new one.
    pub(crate) fn resize_and_tell(&self, size: Size) {
        if size != self.size() {
            self.resize(size);
            self.keyboard.resized.set(true);
        }
    }

    pub(crate) fn resize(&self, size: Size) {
        let old = self.size();
        if size == old {
            return;
        }
        self.display.borrow_mut().resize(size);
        for window in self.windows.borrow().iter().filter_map(Weak::upgrade) {
            window.borrow_mut().follow_screen(old, size, self.reserved.get());
        }
        self.arm();
    }

    /// Copies what changed in a window to the picture that the next update draws.
    pub(crate) fn stage(&self, canvas: &mut Canvas) {
        let mut display = self.display.borrow_mut();
        canvas.sync_down();
        for row in 0..canvas.size.rows {
            let cols = canvas.touched.take(row);
            if !cols.is_empty() {
                let at = canvas.screen_origin() + Position { row, col: cols.start };
                canvas.read(row, |cells| display.stage(at, &cells[cols]));
            }
        }
        display.repaint |= std::mem::take(&mut canvas.options.repaint);
        display.cursor = (!canvas.options.leave_cursor).then(|| canvas.screen_origin() + canvas.cursor);
        canvas.moved = false;
    }

    pub(crate) fn update(&self) -> Result<()> {
        self.catch_up();
        self.enter()?;
        self.display.borrow_mut().update();
        self.flush()
    }

    pub(crate) fn flush(&self) -> Result<()> {
        let mut display = self.display.borrow_mut();
        if display.bytes().is_empty() {
            return Ok(());
        }
        let written = self.device.write_all(display.bytes());
        display.bytes().clear();
        display.repaint |= written.is_err();
        Ok(written?)
    }

    /// The refresh that input implies. Pads have none. An error is left for the read to report.
    pub(crate) fn refresh_if_changed(&self, canvas: &RefCell<Canvas>) {
        let mut canvas = canvas.borrow_mut();
        if !canvas.is_pad && (canvas.moved || !canvas.touched.is_empty()) {
            self.stage(&mut canvas);
            drop(canvas);
            let _ = self.update();
        }
    }

    /// Shows the window, and has the terminal send keys as the window wants them.
    pub(crate) fn prepare_to_read(&self, canvas: &RefCell<Canvas>) -> Wait {
        let options = canvas.borrow().options;
        self.refresh_if_changed(canvas);
        self.set_keypad(options.keypad);
        let _ = self.flush();
        self.keyboard.wait_for(options)
    }

    /// Takes effect at the next flush.
    pub(crate) fn set_keypad(&self, on: bool) {
        if self.active.get() {
            self.display.borrow_mut().set_keypad(&self.entry.borrow(), on);
        }
    }

    /// Waits for a byte. Returns `None` if there was a resize or a suspension to see to instead.
    pub(crate) fn read_byte(&self, timeout: Option<Duration>) -> Result<Option<u8>> {
        match self.device.read_byte(timeout) {
            Err(Error::Interrupted) if self.device.guard().is_some_and(Guard::has_news) => {}
            result => return result.map(Some),
        }
        if self.catch_up() {
            self.update()?;
        }
        Ok(None)
    }

    pub(crate) fn beep(&self) -> Result<()> {
        self.alert(["bel", "flash"])
    }

    /// Sends the first of these capabilities that the terminal has.
    pub(crate) fn alert(&self, choices: [&str; 2]) -> Result<()> {
        let signal = choices.map(|name| self.entry.borrow().raw(name).to_vec());
        let signal =
            signal.iter().find(|bytes| !bytes.is_empty()).ok_or(Error::Unsupported("beep or flash"))?;
        for (bytes, delay) in split_at_delays(signal) {
            self.display.borrow_mut().bytes().extend_from_slice(bytes);
            self.flush()?;
            std::thread::sleep(delay.length(1));
        }
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.leave();
    }
}
