//! What a test is made of, as plain data. Nothing here does I/O.

mod clock;
mod exit;
mod frame;
mod key;
mod mask;
mod pattern;
mod settle;
mod setup;
mod step;
pub(crate) mod stty;
pub(crate) mod time;

pub use clock::Clock;
pub(crate) use clock::Delays;
pub use exit::{Exit, Signal};
pub use frame::Frame;
pub(crate) use frame::{differing_cells, visible_cursor};
pub use key::{Keystroke, Press};
#[cfg(any(feature = "explore", feature = "record"))]
pub(crate) use mask::HIDDEN;
pub(crate) use mask::{FolderName, Mask, Masks};
pub use pattern::Pattern;
pub use settle::Settle;
pub(crate) use setup::{Directive, Setup, Variable, checked_size};
pub use step::{Expectation, Step};
