//! The operating system's side of a terminal.

mod signals;
mod tty;

pub(crate) use signals::Guard;
pub(crate) use tty::{Modes, Tty};
