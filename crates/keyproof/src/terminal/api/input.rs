//! The methods that give the program input, or let time pass.

use std::time::Duration;

use keyproof_vt::{Position, Size};

use crate::error::Result;
use crate::model::{Mouse, Pattern, Step};
use crate::terminal::Terminal;

/// Input.
impl Terminal {
    /// Types text, one character at a time. `\n` presses Enter, `\t` Tab and `\x1b` Esc.
    pub fn type_text(&mut self, text: &str) -> Result<()> {
        self.run(Step::Type(text.to_owned()))
    }

    /// Types the value of an environment variable, and from then on hides it in frames and errors.
    pub fn type_env(&mut self, name: &str) -> Result<()> {
        self.run(Step::TypeEnv(name.to_owned()))
    }

    /// Presses keys, named as in a script and parted by spaces: `"Ctrl+A Left*3 Enter"`.
    pub fn press(&mut self, keys: &str) -> Result<()> {
        self.run(Step::Press(keys.split_whitespace().map(str::parse).collect::<Result<_>>()?))
    }

    /// Pastes text, bracketed if the program asked for that.
    pub fn paste(&mut self, text: &str) -> Result<()> {
        self.run(Step::Paste(text.to_owned()))
    }

    /// Sends bytes as they are.
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.run(Step::Send(bytes.as_ref().to_vec()))
    }

    /// Clicks the left mouse button. It is an error if the program has not turned the mouse on.
    pub fn click(&mut self, at: Position) -> Result<()> {
        self.run(Step::Click(at))
    }

    /// Waits until text or a [`Pattern`] is on the screen, and clicks its first cell. It must match only once.
    pub fn click_on(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.mouse(Mouse::click(pattern.into()))
    }

    /// Uses the mouse in any way: with another button or with modifiers, twice, or to hover.
    pub fn mouse(&mut self, mouse: Mouse) -> Result<()> {
        self.run(mouse.into())
    }

    /// Drags with the left mouse button.
    pub fn drag(&mut self, from: Position, to: Position) -> Result<()> {
        self.run(Step::Drag(from, to))
    }

    /// Turns the mouse wheel up one notch.
    pub fn scroll_up(&mut self, at: Position) -> Result<()> {
        self.run(Step::ScrollUp(at))
    }

    /// Turns the mouse wheel down one notch.
    pub fn scroll_down(&mut self, at: Position) -> Result<()> {
        self.run(Step::ScrollDown(at))
    }

    /// Tells the program that its window has gained the focus. It must have asked to be told.
    pub fn focus_in(&mut self) -> Result<()> {
        self.run(Step::Focus(true))
    }

    /// Tells the program that its window has lost the focus.
    pub fn focus_out(&mut self) -> Result<()> {
        self.run(Step::Focus(false))
    }

    /// Changes the terminal's size.
    pub fn resize(&mut self, cols: u16, rows: u16) -> Result<()> {
        self.run(Step::Resize(Size { cols, rows }))
    }

    /// Sends the program a signal, such as `"TERM"`.
    pub fn signal(&mut self, name: &str) -> Result<()> {
        self.run(Step::Signal(name.parse()?))
    }

    /// Lets time pass while the terminal goes on answering. Only a program that measures time needs it.
    pub fn sleep(&mut self, time: Duration) -> Result<()> {
        self.run(Step::Sleep(time))
    }
}
