//! What can go wrong.

use std::{fmt, io};

/// The result of a curses call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. C sees each of these as `ERR`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No terminfo entry has this name.
    #[error("no terminfo entry for terminal type {0:?}; set TERM to an installed one, or to xterm-256color")]
    UnknownTerminal(String),
    /// The terminfo entry could not be read.
    #[error("cannot read the terminfo entry {path}: {reason}")]
    BadTerminfo {
        /// The entry's file.
        path: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The terminal lacks a capability.
    #[error("this terminal type cannot {0}")]
    Unsupported(&'static str),
    /// A position or rectangle lies outside the window, its parent or the screen.
    #[error("the position is outside the window or the screen")]
    OutOfBounds,
    /// The text reached the end of a window that does not scroll. What fitted was written.
    #[error("the text reached the end of a window that does not scroll")]
    WindowFull,
    /// A window would be empty or too large.
    #[error("a window needs 1 to 32767 rows and columns, and at most 33554432 cells")]
    BadSize,
    /// The window was asked to scroll, and its `scroll` option is off.
    #[error("scrolling is off for this window")]
    ScrollingOff,
    /// A line, border or background was given a wide, combining or control character.
    #[error("{0:?} is not one column wide")]
    NotOneColumn(char),
    /// The call is for another kind of window.
    #[error("this call needs {0}")]
    WrongKind(&'static str),
    /// A colour or pair is beyond what the terminal has.
    #[error("the terminal has no such colour or pair")]
    BadColor,
    /// No key came within the window's timeout.
    #[error("no key arrived in time")]
    Timeout,
    /// The input ended, or the terminal hung up.
    #[error("the input ended")]
    EndOfInput,
    /// The program caught a signal whose handler does not restart system calls.
    #[error("a signal interrupted the input")]
    Interrupted,
    /// The terminal changed size during [`Window::read_bytes`](crate::Window::read_bytes).
    #[error("the terminal was resized")]
    Resized,
    /// A byte of input is not part of any character. It was consumed.
    #[error("the byte {0:#04x} is not valid UTF-8")]
    InvalidByte(u8),
    /// The terminal could not be read, written or set up.
    #[error("terminal I/O failed: {0}")]
    Io(#[from] io::Error),
}

/// A line whose input stopped before Enter.
#[derive(Debug)]
#[non_exhaustive]
pub struct Unfinished<T> {
    /// What had been typed.
    pub typed: T,
    /// What stopped the input.
    pub cause: Error,
}

impl<T> fmt::Display for Unfinished<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the line was not finished: {}", self.cause)
    }
}

impl<T: fmt::Debug> std::error::Error for Unfinished<T> {}

impl<T> From<Unfinished<T>> for Error {
    fn from(line: Unfinished<T>) -> Error {
        line.cause
    }
}
